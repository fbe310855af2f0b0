"""What makes a new version of an event, and what must stay as it was."""

import re
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import pytest

from polycal.formats.document import load_document
from polycal.formats.ics import export_status, keep_folder, ledger, refresh_folder
from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.values.export_log import Audience, ExportOptions
from tests.formats.ics.calendars import (
    ADA_BO,
    MONDAY,
    changes_of,
    day,
    export,
    household,
    meetups_in,
    planned_meetups,
    read_events,
    stored,
    with_days,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.ics"


def with_sent(group, change):
    sources = {
        source: replace(log, events=tuple(map(change, log.events)))
        for source, log in group.exports.sources.items()
    }
    return replace(group, exports=replace(group.exports, sources=sources))


def as_released(group):
    return with_sent(group, lambda sent: replace(sent, stamp=None, shown=None))


def texts_by_uid(path):
    events = re.findall("BEGIN:VEVENT.*?END:VEVENT", path.read_text("utf-8"), re.DOTALL)
    return {re.search("UID:(.*)", each)[1]: each for each in events}


@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize("released", [False, True])
def test_new_zone_data_raises_the_sequence_of_the_events_that_it_moves(
    path, monkeypatch, series, released
):
    # The old data had Berlin keep its winter time all year, as Lagos does.
    offsets_of, lagos = ledger.offsets_of, ZoneInfo("Africa/Lagos")
    with monkeypatch.context() as old_data:
        old_data.setattr(ledger, "offsets_of", lambda _, *rest: offsets_of(lagos, *rest))
        group, *_ = export(household(), path, series=series)
    if released:
        group = as_released(group)
        monkeypatch.setattr(ledger, "system_zone", lambda _: lagos)
    assert "out of date" in export_status(group, MONDAY)
    assert all(chore.is_move for chore in changes_of(group).checklist)
    group, events, to_delete = export(group, path, series=series)
    assert [each.sequence for each in events] == [each.days[-1] >= day(83) for each in events]
    assert any(each.sequence for each in events)
    assert (export(group, path, series=series)[1], to_delete) == (events, ())


@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize(
    ("minutes", "rings"),
    [(30, datetime(2027, 1, 4, 18, 30)), (1440, datetime(2027, 1, 3, 19))],
)
def test_an_all_day_reminder_counts_from_the_meetups_own_time(path, series, minutes, rings):
    export(household(), path, all_day=True, series=series, reminder_minutes=minutes)
    event = icalendar.Calendar.from_ical(path.read_bytes()).events[0]
    trigger = event.subcomponents[0]["TRIGGER"].dt
    assert datetime.combine(event.start, time()) + trigger == rings


@pytest.mark.parametrize("released", [False, True])
def test_only_a_changed_event_is_stamped_anew(path, released):
    group, *_ = export(household(), path)
    if released:
        group, *_ = export(as_released(group), path)
    group, *_ = export(group, path, day(3))
    before = texts_by_uid(path)
    group = move_meetup(group, ADA_BO, day(14), day(15), day(5))
    group, *_ = export(group, path, day(5), days=89)
    after = texts_by_uid(path)
    (changed,) = (text for uid, text in after.items() if text != before[uid])
    assert "DTSTAMP:20270109T000001Z" in changed
    export(move_meetup(group, ADA_BO, day(15), day(17), day(5)), path, day(4))
    assert "DTSTAMP:20270109T000002Z" in path.read_text("utf-8")


def test_a_kept_file_is_the_same_file_the_next_day(tmp_path):
    exported = keep_folder(household(), tmp_path, day(5), ExportOptions(days=20), Audience("a"))
    before = exported.files[0].read_bytes()
    refresh_folder(stored(household(), exported), day(6))
    assert exported.files[0].read_bytes() == before


def test_what_the_release_exported_is_not_sent_again(path):
    group = load_document(Path(__file__).parents[2] / "fixtures" / "format-1.polycal").group
    today, options = day(14), {"person_id": "Bo", "days": 28, "reminder_minutes": 30}
    _, events, to_delete = export(group, path, today, only_new=True, series=True, **options)
    assert (events, to_delete, changes_of(group, today, "Bo").checklist) == ([], (), ())


@pytest.mark.parametrize("all_day", [False, True])
def test_a_series_keeps_its_past_dates(path, all_day):
    group, before, _ = export(household(), path, series=True, all_day=all_day)
    for today, days in ((30, 61), (40, 91), (125, 2)):
        group = advance(group, day(today))
        group, after, _ = export(group, path, day(today), days=days, series=True, all_day=all_day)
        if today == 30:
            assert after == before
        assert (after[0].uid, after[0].days[:13]) == (before[0].uid, before[0].days)
    assert len(after[0].days) == 19


def test_a_series_that_changes_once_it_has_begun_ends_and_another_begins(path):
    group, before, _ = export(household(), path, person_id="a", series=True)
    group = advance(with_days(group, {ADA_BO: (1, 8, 15, 22)}), day(10))
    group, (after,), _ = export(group, path, day(10), person_id="a", series=True)
    assert (after.uid != before[0].uid, after.day) == (True, day(15))
    assert [each.line() for each in changes_of(group, day(10), "a").checklist] == [
        "Monday 2027-01-18: Ada & Bo, and the rest of that series. "
        "Delete this and following events."
    ]


def test_a_subscribed_series_keeps_its_past_dates(tmp_path):
    options = ExportOptions(days=28, series=True)
    group = stored(household(), keep_folder(household(), tmp_path, MONDAY, options, Audience("a")))
    refresh_folder(group, day(14))
    found = meetups_in(read_events(tmp_path / "Ada.ics"))
    assert found == planned_meetups(group, MONDAY, 42, "a")
