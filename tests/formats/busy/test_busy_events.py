import base64
from datetime import UTC, date, datetime

import icalendar
import pytest
import recurring_ical_events
from hypothesis import given, settings
from hypothesis import strategies as st

EVENING = "DTSTART:20270105T190000Z|DTEND:20270105T200000Z"
DAILY = f"UID:d|{EVENING}|RRULE:FREQ=DAILY;COUNT=4"
CUSTOM_ZONE = (
    "BEGIN:VTIMEZONE|TZID:Custom\\, mine|BEGIN:STANDARD|DTSTART:16010101T020000"
    "|TZOFFSETFROM:-0400|TZOFFSETTO:-0500|RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11|END:STANDARD"
    "|BEGIN:DAYLIGHT|DTSTART:00010101T020000|TZOFFSETFROM:-0500|TZOFFSETTO:-0400"
    "|RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3|END:DAYLIGHT|END:VTIMEZONE"
)
OUR_UID = b"0123abcd@polycal"


def test_only_merged_times_within_the_horizon_are_kept(calendars):
    busy = calendars.read(
        calendars.text(
            "SUMMARY:Therapy|DTSTART:20200101T100000Z|DTEND:20270104T100000Z",
            "DTSTART:20270104T090000Z|DURATION:PT2H|BEGIN:VALARM|DURATION:P9D|END:VALARM",
            "DTSTART:20280101T000000Z|DTEND:99991231T000000Z",
            "DTSTART:20260101T100000Z|DTEND:20260101T110000Z",
            "DTSTART:20270601T100000Z",
        )
    )
    assert busy.intervals == (
        (datetime(2027, 1, 4, tzinfo=UTC), datetime(2027, 1, 4, 11, tzinfo=UTC)),
        (datetime(2028, 1, 1, tzinfo=UTC), datetime(2028, 1, 6, tzinfo=UTC)),
    )
    assert (busy.until, busy.source) == (date(2028, 1, 5), str(calendars.path))
    assert "Therapy" not in repr(busy)


@pytest.mark.parametrize(
    "mark",
    [
        "TRANSP:TRANSPARENT",
        "status:cancelled",
        "X-MICROSOFT-CDO-BUSYSTATUS:FREE",
        "ATTENDEE;PARTSTAT=DECLINED:mailto:Ada@example.org",
        "X-POLYCAL-MEETUP:1",
        f"UID:{OUR_UID.decode()}",
        f"UID:polycal-{'0a' * 20}",
        f"UID:040000008200E00074C5B7101A82E008{(b'polycal-' + b'0a' * 20).hex().upper()}00",
        f"UID:040000008200E00074C5B7101A82E008{b'vCal-Uid'.hex()}01000000{OUR_UID.hex().upper()}00",
        f"UID:_{base64.b32hexencode(OUR_UID).decode().lower().rstrip('=')}@google.com",
    ],
)
def test_what_does_not_block(calendars, mark):
    assert calendars.busy(f"{EVENING}|{mark}", head="X-WR-CALNAME:ada@example.org") == []


@pytest.mark.parametrize(
    "mark",
    [
        "STATUS:TENTATIVE",
        "UID:1@polycal.example",
        "ATTENDEE;PARTSTAT=DECLINED:mailto:b@example.org",
    ],
)
def test_what_still_blocks(calendars, mark):
    found = calendars.busy(f"{EVENING}|{mark}", head="X-WR-CALNAME:ada@example.org")
    assert found == ["01-05 19:00/01-05 20:00"]


def test_all_day_events_block_the_groups_days_across_a_clock_change(calendars):
    events = ("DTSTART;VALUE=DATE:20270327|DTEND;VALUE=DATE:20270329", "DTSTART:20270401")
    text = calendars.text(*events, head="X-WR-TIMEZONE:Asia/Tokyo")
    assert [(str(a), str(b)) for a, b in calendars.read(text, "Europe/Berlin").intervals] == [
        ("2027-03-26 23:00:00+00:00", "2027-03-28 22:00:00+00:00"),
        ("2027-03-31 22:00:00+00:00", "2027-04-01 22:00:00+00:00"),
    ]


def test_floating_times_are_the_groups_unless_the_calendar_names_a_zone(calendars):
    event = "DTSTART:20270105T190000|DURATION:PT1H"
    assert calendars.starts(event, timezone="Europe/Berlin") == ["01-05 18:00"]
    assert calendars.starts(event, head="X-WR-TIMEZONE:Asia/Tokyo") == ["01-05 10:00"]


@pytest.mark.parametrize(
    "zone",
    [
        "America/New_York",
        "Eastern Standard Time",
        '"(UTC-05:00) Eastern Time (US & Canada)"',
        '"(GMT-05:00) Toronto, Ottawa"',
        "/example.org/1/America/New_York",
        '"Custom, mine"',
    ],
)
def test_a_series_keeps_its_local_time_however_its_zone_is_named(calendars, zone):
    event = f"DTSTART;TZID={zone}:20270310T120000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2"
    assert calendars.starts(event, head=CUSTOM_ZONE) == ["03-10 17:00", "03-17 16:00"]
    assert calendars.warnings == ()


def test_an_unknown_zone_is_said(calendars):
    assert calendars.starts("DTSTART;TZID=Atlantis:20270105T120000|DURATION:PT1H") == [
        "01-05 12:00"
    ]
    assert "“Atlantis” is unknown" in calendars.warnings[0]


def test_exceptions_and_overrides_in_any_order(calendars):
    assert calendars.starts(
        "UID:d|RECURRENCE-ID;TZID=Europe/Berlin:20270106T200000|DTSTART:20270201T080000Z|DURATION:PT1H",
        "UID:d|RECURRENCE-ID:20270107T190000Z|STATUS:CANCELLED",
        f"{DAILY}|EXDATE;VALUE=DATE:20270105|RDATE:20270301T100000Z",
    ) == ["01-08 19:00", "02-01 08:00", "03-01 10:00"]


def test_an_override_of_this_and_future_events(calendars):
    moved = "UID:d|RECURRENCE-ID;RANGE=THISANDFUTURE:20270107T190000Z|DTSTART:20270107T080000Z"
    found = calendars.starts(DAILY, f"{moved}|DURATION:PT1H")
    assert found == ["01-05 19:00", "01-06 19:00", "01-07 08:00", "01-08 08:00"]


def test_the_latest_version_of_an_event_counts(calendars):
    assert calendars.busy(DAILY, f"{DAILY}|SEQUENCE:1|STATUS:CANCELLED") == []


def test_exchange_gives_all_day_repeats_as_midnights(calendars):
    assert calendars.starts(
        "UID:x|DTSTART;VALUE=DATE:20270105|RRULE:FREQ=WEEKLY;UNTIL=20270118T230000Z",
        "UID:x|RECURRENCE-ID;TZID=W. Europe Standard Time:20270112T000000|DTSTART:20270114",
    ) == ["01-05 00:00", "01-14 00:00", "01-19 00:00"]


def test_free_busy_periods(calendars):
    periods = (
        "BEGIN:VFREEBUSY|DTSTART:20270101T000000Z|DTEND:20270201T000000Z"
        "|FREEBUSY:20270105T100000Z/PT1H,| 20270106T100000Z/20270106T120000Z"
        "|FREEBUSY;FBTYPE=FREE:20270107T100000Z/PT1H|END:VFREEBUSY"
    )
    assert calendars.busy(head=periods) == ["01-05 10:00/01-05 11:00", "01-06 10:00/01-06 12:00"]


def test_slips_of_real_programs_are_forgiven(calendars):
    assert calendars.starts(
        'DTSTART;TZID="Asia/Tokyo:20270105T190000"|DURATION:PT1H'
        "|RRULE:FREQ=DAILY;BYDAY=TU, TH;UNTIL=20270107;COUNT=-1;"
    ) == ["01-05 10:00", "01-07 10:00"]


def test_an_unreadable_event_is_counted_and_the_rest_are_read(calendars):
    assert calendars.starts("DTSTART:soon", f"{EVENING}|RRULE:FREQ=OFTEN", EVENING) == [
        "01-05 19:00"
    ]
    assert "2 events are left out" in calendars.warnings[0]


RULES = [
    "DAILY", "WEEKLY", "WEEKLY;BYDAY=MO,SU;WKST=SU", "WEEKLY;BYDAY=TU,SA;BYSETPOS=1", "MONTHLY",
    "MONTHLY;BYDAY=-1FR", "MONTHLY;BYDAY=MO,TU,WE;BYSETPOS=2", "MONTHLY;BYMONTHDAY=31,-2", "YEARLY",
    "YEARLY;BYMONTH=2,11", "YEARLY;BYWEEKNO=1,53;BYDAY=TH", "YEARLY;BYYEARDAY=60",
]  # fmt: skip


@settings(max_examples=100)
@given(
    st.dates(date(2019, 1, 1), date(2027, 9, 1)),
    st.sampled_from(RULES),
    st.integers(1, 5),
    st.sampled_from(["", ";COUNT=40", ";UNTIL=20271001T000000Z"]),
    st.sampled_from(["Europe/Berlin", "America/New_York", "America/Sao_Paulo"]),
)
def test_repeats_agree_with_an_independent_library(calendars, day, rule, interval, end, zone):
    text = calendars.text(
        f"UID:r|DTSTART;TZID={zone}:{day:%Y%m%d}T120000|DURATION:PT1H"
        f"|RRULE:FREQ={rule};INTERVAL={interval}{end}"
    )
    events = recurring_ical_events.of(icalendar.Calendar.from_ical(text))
    expected = sorted(each["DTSTART"].dt for each in events.between((2027, 1, 4), (2028, 1, 6)))
    assert [start for start, _ in calendars.read(text).intervals] == expected
