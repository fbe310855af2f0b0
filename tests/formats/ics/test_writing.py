import re
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, time

import icalendar
import pytest
import recurring_ical_events

from polycal.group.edits.meetup_edits import change_setting, move_meetup, skip_meetup
from polycal.group.edits.membership import remove_relationships
from polycal.group.values.meetups import Setting
from tests.formats.ics.calendars import (
    ADA_BO,
    BO_CY,
    CY_DEE,
    MONDAY,
    day,
    export,
    household,
    meetups_in,
    planned_meetups,
    with_days,
)

AWKWARD_NAMES = ("Smith, Ada; PhD", "Bo\nEND:VEVENT", "👩‍👩‍👧 Çy " * 12 + "李", "C:\\New\\name")
ZONES = ["Europe/Berlin", "America/New_York", "Australia/Sydney", "America/Sao_Paulo"]


def lived_in(group):
    group = move_meetup(group, ADA_BO, day(14), day(15), MONDAY)
    group = skip_meetup(group, BO_CY, day(30), MONDAY)
    return change_setting(group, ADA_BO, day(35), Setting(time(9, 30), 45, "Café, upstairs"))


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize("all_day", [False, True])
def test_an_independent_reader_finds_exactly_the_plan(tmp_path, zone, series, all_day):
    group = lived_in(household(AWKWARD_NAMES, timezone=zone))
    _, events, _ = export(group, tmp_path / "a.ics", days=400, series=series, all_day=all_day)
    assert meetups_in(events) == planned_meetups(group, MONDAY, 400, all_day=all_day)
    # Three series, the moved meetup and the one with its own time.
    assert len(events) == (5 if series else len(meetups_in(events)))


@pytest.mark.parametrize("zone", ZONES)
def test_a_reader_with_its_own_zone_database_agrees(tmp_path, zone):
    group = lived_in(household(timezone=zone))
    export(group, tmp_path / "a.ics", days=400, series=True)
    calendar = icalendar.Calendar.from_ical((tmp_path / "a.ics").read_bytes())
    found = recurring_ical_events.of(calendar).between(day(-30), day(900))
    assert sorted(event["DTSTART"].dt.astimezone(UTC) for event in found) == [
        start for start, *_ in planned_meetups(group, MONDAY, 400)
    ]


@pytest.mark.parametrize(
    "zone", [*ZONES[:3], "America/Santiago", "Africa/Casablanca", "Europe/Dublin", "Asia/Jerusalem"]
)
@pytest.mark.parametrize("start", [time(0, 30), time(2, 30), time(23, 30)])
def test_a_daily_series_is_right_even_during_a_clock_change(tmp_path, zone, start):
    group = remove_relationships(household(timezone=zone, start=start), [BO_CY, CY_DEE])
    group = with_days(group, {ADA_BO: (0,)}, cycle=1)
    _, events, _ = export(group, tmp_path / "a.ics", days=650, series=True)
    assert meetups_in(events) == planned_meetups(group, MONDAY, 650)
    assert max(len(event.spans) for event in events) > 550


@pytest.mark.parametrize(
    ("cycle", "rule"),
    [
        (10, "DAILY;INTERVAL=10"),
        (693, "WEEKLY;INTERVAL=99"),
        (700, "DAILY;INTERVAL=700"),
        (1001, ""),
    ],
)
def test_intervals_stay_within_outlooks_limits(tmp_path, cycle, rule):
    group = with_days(remove_relationships(household(), [BO_CY, CY_DEE]), {ADA_BO: (0,)}, cycle)
    _, events, _ = export(group, tmp_path / "a.ics", days=2100, series=True, all_day=True)
    assert meetups_in(events) == planned_meetups(group, MONDAY, 2100, all_day=True)
    rules = re.findall(
        r"RRULE:FREQ=(\w+;INTERVAL=\d+).*;WKST=MO", (tmp_path / "a.ics").read_text("utf-8")
    )
    assert rules == ([rule] if rule else [])


def test_an_uneven_cycle_becomes_few_series(tmp_path):
    group = with_days(household(), {ADA_BO: (0, 3, 7, 10, 14, 17, 21, 25)})
    _, events, _ = export(group, tmp_path / "a.ics", person_id="a", days=112, series=True)
    assert meetups_in(events) == planned_meetups(group, MONDAY, 112, "a")
    assert sorted(len(event.spans) for event in events) == [4, 4, 8, 16]


def test_the_text_keeps_the_rules_that_importers_depend_on(tmp_path):
    path = tmp_path / "a.ics"
    export(lived_in(household(AWKWARD_NAMES)), path, series=True, reminder_minutes=90)
    data = path.read_bytes()
    lines = data.removesuffix(b"\r\n").split(b"\r\n")
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in lines)
    assert not re.search(rb"RDATE|ATTENDEE|ORGANIZER", data)
    assert b"EXDATE;TZID=Europe/Berlin:20270118T190000" in lines
    assert b"RRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU" in lines
    events = lines.count(b"BEGIN:VEVENT")
    assert data.count(b"@polycal\r\n") == events
    assert data.count(b"X-POLYCAL-MEETUP:1\r\nBEGIN:VALARM") == events
    assert data.count(b"TRIGGER:-PT1H30M\r\nEND:VALARM\r\nEND:VEVENT") == events


def test_abolished_summer_time_is_not_written(tmp_path):
    export(household(timezone="America/Sao_Paulo"), tmp_path / "a.ics", series=True)
    text = (tmp_path / "a.ics").read_text("utf-8")
    assert "TZOFFSETTO:-0300" in text
    assert "DAYLIGHT" not in text


def test_a_lone_event_has_no_calendar_name(tmp_path):
    path = tmp_path / "a.ics"
    export(household(), path, days=1)
    assert "X-WR-CALNAME" not in path.read_text("utf-8")
    export(replace(household(), name="Us, all"), path, days=3)
    assert "X-WR-CALNAME:Us\\, all" in path.read_text("utf-8")


def test_icalendar_is_not_imported_until_a_file_is_written():
    check = "import sys, polycal.formats.ics; sys.exit('icalendar' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
