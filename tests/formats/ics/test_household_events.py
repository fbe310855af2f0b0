"""Stays, quorums and monthly days in exported files and in a kept folder."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import time

import pytest

from polycal.errors import PolycalError
from polycal.formats.busy import read_busy_times
from polycal.formats.ics import (
    agenda_text,
    changes_texts,
    export_calendar,
    export_status,
    keep_folder,
)
from polycal.group.edits import meetup_edits
from polycal.group.edits.one_offs import put_one_off
from polycal.group.edits.slot_edits import move_for_good
from polycal.group.model.timeline import Timeline
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.group.values.meetups import OneOff, Setting
from tests.formats.ics.calendars import changes_of, stored, ticked_off
from tests.formats.ics.households import away, calmly, events_in, household, in_plan, shown
from tests.groups import MONDAY, day, weekdays, with_gathering

CY_DI = ("Cy", "Di")


class Imported:
    """An event replaces the one of its UID, and someone deletes what the checklist says."""

    def __init__(self, folder, person=None, **options):
        self._path, self.person, self._events = folder / f"{person}.ics", person, {}
        self.options = ExportOptions(**{"days": 120, **options})

    def delete(self, uid):
        del self._events[uid]

    def take(self, group, today=MONDAY):
        exported = export_calendar(group, self._path, today, self.options, self.person)
        self.text, arrived = self._path.read_text("utf-8"), {}
        for event in events_in(self.text):
            arrived.setdefault(event.uid, []).append(event)
        self.left = {uid: each for uid, each in self._events.items() if uid not in arrived}
        self._events |= arrived
        self.deletions = [each.days for each in exported.checklist if each.is_deletion]
        return ticked_off(stored(group, exported), today, self.person)

    @property
    def events(self):
        return [event for parts in self._events.values() for event in parts]


def chores(group, person=None, today=MONDAY):
    return [each.line() for each in changes_of(group, today, person).checklist]


@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize("all_day", [False, True])
def test_each_file_has_the_plan_across_a_clock_change(tmp_path, series, all_day):
    group = away(household(), "Di", 14, 27)
    for person in (None, "Bo", "Di"):
        calendar = Imported(tmp_path, person, series=series, all_day=all_day)
        group = calendar.take(group)
        assert shown(calendar.events, 0, 200) == in_plan(group, 0, 119, person, all_day)
        assert "baby" not in calendar.text.casefold()
        assert export_status(group, MONDAY) is None
    assert {each[2] for each in in_plan(group, 0, 119)} == {"", "Di"}


@pytest.mark.parametrize(
    ("every", "rule"),
    [
        ("fourth Thursday of the month", "INTERVAL=1;BYDAY=4TH"),
        ("last Thursday of every second month", "INTERVAL=2;BYDAY=-1TH"),
        ("first Monday of every third month", "INTERVAL=3;BYDAY=1MO"),
    ],
)
def test_a_monthly_day_is_one_series_with_its_exceptions(tmp_path, every, rule):
    group, calendar = household(every), Imported(tmp_path, "Cy", series=True, days=500)
    _, second, third, *_ = group.dated_plan.dates(CY_DI, MONDAY, day(499))
    group = meetup_edits.skip_meetup(group, CY_DI, second, MONDAY)
    group = meetup_edits.move_meetup(group, CY_DI, third, third, MONDAY, time(9))
    group = calendar.take(calmly(group))
    series, override = (each for each in calendar.events if each["SUMMARY"] == "Cy & Di")
    assert f"RRULE:FREQ=MONTHLY;{rule};" in calendar.text
    assert ([each.date() for each in series.exdates], override.start.time()) == ([second], time(9))
    assert shown(calendar.events, 0, 600) == in_plan(group, 0, 499, "Cy")


def test_a_lone_top_up_of_a_monthly_series_is_not_doubled_by_a_full_export(tmp_path):
    group = Imported(tmp_path, series=True, days=60).take(household())
    calendar = Imported(tmp_path, series=True, days=90)
    top_up = export_calendar(group, tmp_path / "new.ics", MONDAY, calendar.options, None, True)
    calendar.take(stored(group, top_up))
    assert calendar.deletions == []


def test_another_day_of_the_month_is_one_chore(tmp_path):
    group = Imported(tmp_path, series=True).take(household())
    group = calmly(move_for_good(group, CY_DI, day(24), day(16), MONDAY))
    assert chores(group) == [
        "Thursday 2027-01-28: Cy & Di. Start the series on Wednesday 2027-01-20, 19:00–21:00, "
        "and have it repeat: third Wednesday of the month."
    ]


def test_none_of_it_counts_as_busy_even_without_polycals_properties(tmp_path):
    calendar = Imported(tmp_path, series=True)
    calendar.take(away(household(), "Di", 15, 15))
    path, counts = tmp_path / "busy.ics", []
    stripped = calendar.text.replace("X-POLYCAL-MEETUP", "X-OTHER")
    for text in (stripped, stripped.replace("@polycal", "@example.org")):
        path.write_text(text, "utf-8")
        counts.append(len(read_busy_times(path, "UTC", MONDAY)[0].intervals))
    assert counts[0] == 0 < counts[1]


def test_a_discreet_event_does_not_say_who_is_missing(tmp_path):
    calendar = Imported(tmp_path, "Bo", discreet=True, series=True)
    calendar.take(away(household(), "Di", 15, 15))
    assert "DESCRIPTION" not in calendar.text


@pytest.mark.parametrize(
    ("series", "theirs", "others"),
    [(False, "Delete it", ""), (True, "Take out Tuesday 2027-01-19", "Tuesday 2027-01-19: ")],
)
def test_a_change_in_who_comes_is_in_the_checklist(tmp_path, series, theirs, others):
    group = household()
    for person in ("Cy", "Di"):
        group = Imported(tmp_path, person, series=series).take(group)
    group = away(group, "Di", 15, 15)
    assert chores(group, "Di") == [f"Tuesday 2027-01-19: Game. {theirs}."]
    check = "Check its details (place: none; description: Bo and Cy, without Di)"
    assert chores(group, "Cy") == [f"Tuesday 2027-01-19: Game. {others}{check}."]
    assert [text.splitlines()[1:] for text in changes_texts(group, ["Cy", "Di"], MONDAY)] == [
        ["• Changed: Tuesday 2027-01-19, 19:00, with Bo, without Di"],
        ["• Goes ahead without you: Tuesday 2027-01-19, 19:00, with Bo and Cy"],
    ]


def test_text_for_a_chat_says_when_a_stay_ends_and_who_is_missing():
    group = away(household(), "Di", 1, 1)
    assert agenda_text(group, "Bo", MONDAY).splitlines()[1:3] == [
        "• Tuesday 2027-01-05, 19:00, Game with Cy, without Di",
        "• Friday 2027-01-08, 18:00 until Sunday 2027-01-10, 16:00, with Ada",
    ]
    assert "2027-01-05" not in agenda_text(group, "Di", MONDAY)


def test_exporting_members_in_turn_changes_no_file(tmp_path):
    group, texts = away(household(), "Di", 15, 15), []
    for person in ("Cy", "Di") * 2:
        calendar = Imported(tmp_path, person, series=True)
        group = calendar.take(group)
        texts.append(calendar.text)
    assert texts[:2] == texts[2:]


def test_two_relationships_of_the_same_people_are_separate_series(tmp_path):
    dinner = {"title": "Dinner", "weekdays": weekdays("Wed")}
    calendar = Imported(tmp_path, "Ada", series=True, days=60)
    group = calendar.take(household())
    group = calendar.take(calmly(with_gathering(group, "Ada", "Bo", **dinner)))
    assert [each["SUMMARY"] for each in calendar.events] == ["Ada & Bo", "Dinner"]
    assert shown(calendar.events, 0, 200) == in_plan(group, 0, 59, "Ada")


def kept(group, folder, today, **options):
    """The stored group, and the events of each person's file."""
    options = ExportOptions(**{"days": 120, **options})
    exported = keep_folder(group, folder, today, options, Audience(each=True))
    files = zip(group.person, exported.files, strict=True)
    return stored(group, exported), {p: events_in(path.read_text("utf-8")) for p, path in files}


def test_a_one_off_under_way_stays_as_it_is_until_it_is_over(tmp_path):
    visit = OneOff(("Di", "Ada"), day(9), Setting(time(12), 26 * 60))
    group, before = kept(calmly(put_one_off(household(), visit, MONDAY)), tmp_path, MONDAY)
    group, during = kept(calmly(group, day(10)), tmp_path, day(10))
    assert during["Ada"][0] == before["Ada"][1]
    assert during["Ada"][0] not in kept(calmly(group, day(11)), tmp_path, day(11))[1]["Ada"]


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_calendars_follow_random_edits_as_the_days_go_by(tmp_path, seed):
    chance, now, series = random.Random(seed), 0, seed % 4 > 0
    group = household(steady=seed % 4 < 3)
    calendars = [Imported(tmp_path, each, series=series) for each in ("Bo", "Di")]
    (folder := tmp_path / "kept").mkdir()
    for _ in range(6):
        today = day(now)
        group, files = kept(group, folder, today, series=series)
        for person, events in files.items():
            assert shown(events, now, 400) == in_plan(group, now, now + 119, person)
        for calendar in calendars:
            group = calendar.take(group, today)
            for uid, parts in calendar.left.items():
                starts = [
                    each[0].date() for each in shown(parts, now, 400) if each[0].date() >= today
                ]
                if starts:
                    assert tuple(starts) in calendar.deletions
                    calendar.delete(uid)
            wanted = in_plan(group, now + 2, now + 119, calendar.person)
            assert shown(calendar.events, now + 2, 400) == wanted
            assert len(shown(calendar.events, now, now)) <= len(
                in_plan(group, now, now, calendar.person)
            )
        now += chance.choice([0, 5, 6, 12, 21])
        group = _edited(calmly(group, day(now)), now, chance)


def _edited(group, now, chance):
    today, first = day(now), now + chance.randrange(1, 40)
    meetup = chance.choice(Timeline(group).between(day(now + 1), day(now + 60)))
    at = group, meetup.key, meetup.day
    with suppress(PolycalError):
        match chance.randrange(5):
            case 0:
                group = meetup_edits.skip_meetup(*at, today)
            case 1:
                group = meetup_edits.move_meetup(*at, meetup.day + (day(1) - MONDAY), today)
            case 2:
                group = move_for_good(*at, meetup.day + (day(8) - MONDAY), today)
            case 3:
                group = replace(group, people=tuple(replace(p, away=()) for p in group.people))
    return away(group, chance.choice(list(group.person)), first, first + chance.randrange(9), today)
