"""A steady relationship as one repeating event with its exceptions."""

from dataclasses import replace
from datetime import UTC, datetime, time
from functools import cache

import icalendar
import pytest
import recurring_ical_events

from polycal.formats.ics import changes_texts, export_calendar, export_status
from polycal.group.edits import meetup_edits, membership
from polycal.group.edits.history import advance
from polycal.group.edits.slot_edits import move_for_good
from polycal.group.model.timeline import Timeline
from polycal.group.planning.steps import Approach
from polycal.group.values.dates import DateRange
from polycal.group.values.export_log import ExportOptions
from tests.formats.ics.calendars import changes_of, stored, ticked_off
from tests.groups import ADA_BO, MONDAY, day, group_of, planned, weekdays, with_pair


@cache
def pair(every="weekly", days="Tue", steady=True):
    """On those days, though any would do. Berlin's clocks change on day 83."""
    group = group_of(f"Ada Bo {every}", steady=steady)
    group = planned(with_pair(group, *ADA_BO, weekdays=weekdays(days)))
    return calmly(with_pair(group, *ADA_BO, weekdays=frozenset(range(7))))


def calmly(group, today=MONDAY):
    return planned(advance(group, today), today, Approach.CALM)


def away(group, first, last, today=MONDAY):
    days = DateRange(day(first), day(last))
    return calmly(membership.add_time_away(group, "Bo", days), today)


class Calendar:
    """Takes files in as a calendar program does: an event replaces the one of its UID."""

    def __init__(self, path):
        self._path, self.events = path, {}

    def take(self, group, today=MONDAY, only_new=False, **options):
        options = ExportOptions(**{"days": 105, "series": True, **options})
        exported = export_calendar(group, self._path, today, options, None, only_new)
        self.text, self.checklist = self._path.read_text("utf-8"), exported.checklist
        arrived = {}
        for event in icalendar.Calendar.from_ical(self.text).events:
            arrived.setdefault(event.uid, []).append(event)
        self.events |= arrived
        self.arrived = list(arrived)
        return stored(group, exported)

    def starts(self, first, last, uids=None):
        calendar = icalendar.Calendar()
        for uid in uids or self.events:
            calendar.subcomponents += self.events[uid]
        found = recurring_ical_events.of(calendar).between(day(first), day(last + 1))
        return sorted(
            each.start.astimezone(UTC) if isinstance(each.start, datetime) else each.start
            for each in found
        )


def planned_starts(group, first, last):
    return [a.start.astimezone(UTC) for _, a in Timeline(group).appointments(day(first), day(last))]


def chores(group, today=MONDAY):
    return [each.line() for each in changes_of(group, today).checklist]


@pytest.fixture
def calendar(tmp_path):
    return Calendar(tmp_path / "plan.ics")


@pytest.mark.parametrize("all_day", [False, True])
def test_skips_and_moves_are_exceptions_of_one_event_across_a_clock_change(calendar, all_day):
    group = away(away(pair(), 14, 20), 84, 85)
    group = meetup_edits.move_meetup(group, ADA_BO, day(1), day(0), MONDAY)
    group = meetup_edits.move_meetup(group, ADA_BO, day(29), day(29), MONDAY, time(9))
    group = calendar.take(group, all_day=all_day)
    counts = [calendar.text.count(f"\n{name}") for name in ("EXDATE", "RECURRENCE-ID")]
    assert (len(calendar.events), counts) == (1, [1, 2 if all_day else 3])
    wanted = planned_starts(group, 0, 104)
    assert calendar.starts(0, 200) == [each.date() if all_day else each for each in wanted]
    assert (chores(group), export_status(group, MONDAY)) == ([], None)


def test_twice_a_week_is_one_event(calendar):
    group = calendar.take(away(pair("twice a week", "Tue Fri"), 11, 11))
    assert len(calendar.events) == 1
    assert "BYDAY=TU,FR" in calendar.text
    assert calendar.starts(0, 200) == planned_starts(group, 0, 104)


def test_a_meetup_moved_past_the_next_is_an_event_of_its_own(calendar):
    group = meetup_edits.move_meetup(
        pair("twice a week", "Tue Fri"), ADA_BO, day(8), day(12), MONDAY
    )
    group = calendar.take(group)
    assert (len(calendar.events), "RECURRENCE-ID" in calendar.text) == (2, False)
    assert calendar.starts(0, 200) == planned_starts(group, 0, 104)


def test_time_away_changes_only_what_it_hits_and_the_past_stays(calendar):
    group = calendar.take(away(pair(), 7, 8))
    before, today = calendar.starts(0, 20), day(21)
    group = away(away(group, 35, 41, today), 49, 50, today)
    assert chores(group, today) == [
        "Tuesday 2027-02-09: Ada & Bo. Take out Tuesday 2027-02-09. "
        "Move Tuesday 2027-02-23 to Wednesday 2027-02-24, 19:00–21:00."
    ]
    assert changes_texts(group, ["Ada"], today)[0].splitlines()[1:3] == [
        "• Cancelled: Tuesday 2027-02-09, 19:00, with Bo",
        "• Moved: Wednesday 2027-02-24, 19:00, with Bo, instead of Tuesday 2027-02-23, 19:00",
    ]
    assert chores(ticked_off(group, today), today) == []
    group = calendar.take(group, today)
    assert (len(calendar.events), calendar.checklist) == (1, ())
    assert calendar.starts(0, 200) == before + planned_starts(group, 21, 125)


@pytest.mark.parametrize(("every", "days"), [("weekly", "Tue"), ("twice a week", "Tue Sat")])
def test_from_now_on_ends_the_series_and_begins_another(calendar, every, days):
    group = calendar.take(away(pair(every, days), 22, 22))
    before, today = calendar.starts(0, 13), day(14)
    group = calmly(move_for_good(group, ADA_BO, day(36), day(37), today), today)
    (chore,) = chores(group, today)
    assert chore.endswith("and following events.")
    group = calendar.take(group, today)
    assert (len(calendar.events), calendar.checklist) == (2, ())
    assert calendar.starts(0, 200) == before + planned_starts(group, 14, 118)


def test_a_later_meetup_that_strays_onto_the_old_day_does_not_prolong_the_old_series(calendar):
    group = calendar.take(pair("twice a week", "Tue Sat"))
    group = calmly(move_for_good(group, ADA_BO, day(19), day(17), MONDAY))
    group = meetup_edits.move_meetup(group, ADA_BO, day(50), day(54), MONDAY)
    assert chores(group) == [
        "Tuesday 2027-01-19: Ada & Bo. Delete Tuesday 2027-01-19 and following events."
    ]


def test_a_series_that_has_not_begun_moves_as_a_whole(calendar):
    group = calmly(move_for_good(calendar.take(pair()), ADA_BO, day(1), day(3), MONDAY))
    assert chores(group) == [
        "Tuesday 2027-01-05: Ada & Bo. Start the series on Thursday 2027-01-07, 19:00–21:00."
    ]


def test_a_top_up_adds_a_series_and_leaves_the_last_meetup_in_the_first(calendar):
    group = away(calendar.take(pair(), days=28), 21, 22)
    group = calendar.take(group, only_new=True, days=56)
    assert [each.instruction() for each in calendar.checklist] == [
        "Move Tuesday 2027-01-26 to Wednesday 2027-01-27, 19:00–21:00"
    ]
    group = calendar.take(group, days=56)
    assert len(calendar.events) == 2
    assert calendar.starts(0, 200) == planned_starts(group, 0, 55)


def test_the_series_of_a_flexible_plan_carry_on_once_it_is_steady(calendar):
    group = pair("twice a week", "Tue Fri", steady=False)
    group = calendar.take(meetup_edits.move_meetup(group, ADA_BO, day(29), day(30), MONDAY))
    held, before, today = set(calendar.events), calendar.starts(0, 13), day(14)
    group = calmly(replace(group, options=replace(group.options, steady=True)), today)
    group = calendar.take(group, today)
    assert group.plan.slots_of(ADA_BO)
    assert (set(calendar.events), len(held), calendar.checklist) == (held, 3, ())
    assert calendar.starts(0, 200) == before + planned_starts(group, 14, 118)
