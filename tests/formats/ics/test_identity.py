from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from hashlib import sha256
from zoneinfo import ZoneInfo

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.formats.document import decode, encode
from polycal.formats.ics import Changes, export_calendar, export_each, export_status
from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import change_setting, move_meetup, skip_meetup
from polycal.group.edits.regrouping import remove_people
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.group.values.meetups import Setting
from tests.formats.ics.calendars import (
    ADA_BO,
    BO_CY,
    CY_DEE,
    MONDAY,
    day,
    deletions,
    export,
    household,
    meetups_in,
    planned_meetups,
    read_events,
    stored,
    ticked_off,
    with_days,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.ics"


def uids(events):
    return {event.uid for event in events}


def on(events, number):
    (event,) = (event for event in events if event.day == day(number))
    return event


def test_a_first_export_is_reproducible_and_unique_to_the_group(path):
    _, first, _ = export(household(), path)
    assert len(uids(first)) == len(first)
    assert export(household(), path)[1] == first
    assert uids(export(household(), path, person_id="b")[1]) < uids(first)
    assert uids(export(replace(household(), id="other"), path)[1]).isdisjoint(uids(first))


def test_only_what_changed_gets_a_higher_sequence(path):
    group, before, _ = export(household(), path)
    group = move_meetup(group, ADA_BO, day(14), day(15), MONDAY)
    group = change_setting(group, BO_CY, day(16), Setting(time(8), 60))
    group, after, to_delete = export(group, path)
    assert (uids(after), to_delete) == (uids(before), ())
    assert on(after, 15).uid == on(before, 14).uid
    assert {event.day: event.sequence for event in after if event.sequence} == {
        day(15): 1,
        day(16): 1,
    }
    assert export(group, path)[1] == after


def test_a_uid_follows_a_meetup_moved_far_and_twice_into_every_file(path):
    group, before, _ = export(household(), path)
    group, *_ = export(move_meetup(group, ADA_BO, day(7), day(40), MONDAY), path, person_id="a")
    _, after, to_delete = export(move_meetup(group, ADA_BO, day(40), day(73), MONDAY), path)
    assert (on(after, 73).uid, on(after, 73).sequence, to_delete) == (on(before, 7).uid, 2, ())


def test_uids_follow_a_re_plan_even_once_the_old_day_has_passed(path):
    group, before, _ = export(household(), path)
    group = advance(with_days(group, {BO_CY: (5, 19)}), day(4))
    _, after, to_delete = export(group, path, day(4))
    assert [on(after, n + 3).uid for n in (2, 16, 30)] == [on(before, n).uid for n in (2, 16, 30)]
    assert to_delete == ()


def test_each_calendar_is_told_what_to_delete_until_it_is_ticked_off(path):
    group, *_ = export(household(), path, days=22)
    group, *_ = export(group, path, person_id="a", days=22)
    group = skip_meetup(group, ADA_BO, day(21), MONDAY)
    skipped = ("Monday 2027-01-25: Ada & Bo",)
    for person_id, expected in ((None, skipped), (None, skipped), ("b", ()), ("a", skipped)):
        group, _, to_delete = export(group, path, person_id=person_id)
        assert to_delete == expected
    group = ticked_off(group)
    assert (export(group, path)[2], export(group, path, person_id="a")[2]) == ((), skipped)


def test_a_deleted_uid_is_never_used_again(path):
    group, before, _ = export(household(), path)
    group, *_ = export(skip_meetup(group, ADA_BO, day(7), MONDAY), path)
    _, after, _ = export(replace(household(), exports=group.exports), path)
    assert uids(before) - uids(after) == {on(before, 7).uid}
    assert len(after) == len(before)


def test_a_document_keeps_no_name_of_someone_removed(path, tmp_path):
    group = stored(household(), export_each(household(), tmp_path, MONDAY, ExportOptions(days=9)))
    group = with_days(remove_people(group, ["d"]))
    assert b"Dee" not in encode(group)
    exported = export_each(decode(encode(group), "").group, tmp_path, MONDAY, ExportOptions())
    assert deletions(exported) == ("Friday 2027-01-08: Cy & someone who has left the group",)


@pytest.mark.parametrize("series", [False, True])
def test_an_unchanged_plan_never_asks_for_deletions(path, series):
    group = household()
    for today, days in ((0, 20), (3, 91), (10, 30), (45, 200), (46, 1)):
        group, events, to_delete = export(
            advance(group, day(today)), path, day(today), days=days, series=series
        )
        assert to_delete == ()
        assert series or not any(event.sequence for event in events)


def test_a_series_keeps_its_uid_when_it_moves_to_another_weekday(path):
    group, before, _ = export(household(), path, series=True)
    _, after, to_delete = export(with_days(group, {BO_CY: (3, 17)}), path, series=True)
    assert (on(after, 3).uid, on(after, 3).sequence, to_delete) == (on(before, 2).uid, 1, ())
    assert on(after, 0) == on(before, 0)


def test_fresh_uids_are_new_shared_and_then_kept(path, tmp_path):
    group, before, _ = export(household(), path, person_id="a")
    exported = export_each(group, tmp_path, MONDAY, ExportOptions(fresh_uids=True))
    ada, bo = map(read_events, exported.files[:2])
    assert uids(ada).isdisjoint(uids(before))
    assert uids(ada) < uids(bo)
    assert len(deletions(exported)) == len(before)
    group = ticked_off(stored(group, exported), person_id="a")
    assert export(group, path, person_id="a")[1:] == (ada, ())


class ImportingCalendar:
    """Replaces an event by UID if its SEQUENCE is higher, and refuses a UID once deleted."""

    def __init__(self):
        self.events, self.deleted = {}, set()

    def take(self, events, only_new):
        for event in events:
            known = self.events.get(event.uid)
            assert event.uid not in self.deleted
            assert not (known and only_new), "Thunderbird stops at a known UID"
            if not known or event.sequence > known.sequence:
                self.events[event.uid] = event

    def do(self, chore, uid, zone):
        """As a person would, from the day and the title that the checklist gives."""
        event = self.events.get(uid)
        if uid in self.deleted:
            assert chore.is_deletion
            return
        assert chore.title == event.title
        assert chore.days[0] in event.days
        assert chore.instruction()
        if chore.is_deletion:
            self.deleted.add(self.events.pop(uid).uid)
        else:
            days, details = chore.wanted.event.days, chore.wanted.event.details
            starts = [datetime.combine(each, details.start, zone) for each in days]
            spans = tuple((s, s + timedelta(minutes=details.minutes)) for s in starts)
            self.events[uid] = replace(event, spans=spans, place=details.place)


def uid_of(chore):
    source, event_id = " ".join(chore.differences[0].source), chore.held.id
    text = f"home {source} {event_id.origin} {event_id.generation}"
    return f"{sha256(text.encode()).hexdigest()[:32]}@polycal"


EDITS = st.tuples(
    st.sampled_from(["move", "move", "skip", "place", "wait", "start over"]),
    st.sampled_from([ADA_BO, BO_CY, CY_DEE]),
    st.integers(0, 30),
    st.integers(-9, 9),
)
EXPORTS = st.fixed_dictionaries(
    {
        "person_id": st.sampled_from([None, "b"]),
        "days": st.sampled_from([12, 30, 60]),
        "series": st.booleans(),
        "only_new": st.booleans(),
        "ticks": st.booleans(),
        "fresh_uids": st.sampled_from([False] * 5 + [True]),
    }
)


def edited(group, today, kind, key, ahead, shift):
    if kind == "wait":
        return advance(group, day(today + ahead // 3)), today + ahead // 3
    if kind == "start over":
        again = with_days(household(), {key: (6 if key == BO_CY else 1, 12 + (key == BO_CY))})
        return advance(replace(again, exports=group.exports), day(today)), today
    meets = next(group.plan.dates_from(key, day(today + ahead)))
    with suppress(PolycalError):
        if kind == "move":
            changed = move_meetup(group, key, meets, meets + (day(shift) - MONDAY), day(today))
        elif kind == "skip":
            changed = skip_meetup(group, key, meets, day(today))
        else:
            changed = change_setting(group, key, meets, Setting(time(12), 60, f"Room {shift}"))
        group = changed if changed.plan_is_current else group
    return group, today


@settings(max_examples=30, phases=[Phase.generate])
@given(st.lists(st.tuples(st.lists(EDITS, max_size=3), EXPORTS), min_size=3, max_size=7))
def test_importing_and_deleting_as_told_leaves_exactly_the_plan(tmp_path_factory, steps):
    path = tmp_path_factory.mktemp("calendar") / "a.ics"
    group, today = household(), 0
    calendars = {None: ImportingCalendar(), "b": ImportingCalendar()}
    for edits, options in steps:
        for edit in edits:
            group, today = edited(group, today, *edit)
        person, days, fresh = options["person_id"], options["days"], options["fresh_uids"]
        only_new = options["only_new"] and not fresh
        chosen = ExportOptions(days, series=options["series"], fresh_uids=fresh)
        exported = export_calendar(group, path, day(today), chosen, person, only_new)
        group, calendar = stored(group, exported), calendars[person]
        calendar.take(read_events(path), only_new)
        for chore in exported.checklist:
            calendar.do(chore, uid_of(chore), ZoneInfo("Europe/Berlin"))
        shown = [
            meetup
            for meetup in meetups_in(calendar.events.values())
            if day(today) <= meetup[0].date() < day(today + days)
        ]
        assert shown == planned_meetups(group, day(today), days, person)
        changes = Changes(group, day(today), replace(chosen, fresh_uids=False), Audience(person))
        assert [each.line() for each in changes.checklist] == [
            each.line() for each in exported.checklist
        ]
        assert bool(export_status(group, day(today))) == bool(exported.checklist)
        # Deletions may safely be left unticked.
        if options["ticks"] or only_new:
            group = replace(group, exports=changes.ticked_off(changes.checklist))
            assert export_status(group, day(today)) is None
