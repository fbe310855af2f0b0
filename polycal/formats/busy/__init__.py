"""Busy times from a person's own calendar: an .ics file, or a zip of them."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime, time
from pathlib import Path
from zoneinfo import ZoneInfo

from polycal.errors import PolycalError
from polycal.formats import storage
from polycal.formats.busy.archive import calendars_in, is_zip
from polycal.formats.busy.budget import ReadingBudget
from polycal.formats.busy.components import (
    calendar_property,
    components,
    joined_calendars,
    zone_definitions,
)
from polycal.formats.busy.event import Interval, Origin
from polycal.formats.busy.events import Events
from polycal.formats.busy.values import instant
from polycal.formats.busy.zones import Zones
from polycal.formats.doubts import Doubts, Refusal
from polycal.formats.text.content_lines import unfolded, with_plain_line_ends
from polycal.formats.text.decoding import narrowed
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY
from polycal.language import counted, tr

HORIZON_DAYS = 366
MAX_CALENDAR_MEGABYTES = 100
_EPOCH, _EPOCH_UTC = datetime(1970, 1, 1), datetime(1970, 1, 1, tzinfo=UTC)


def is_calendar(path: Path) -> bool:
    """Going by its first bytes. Workbooks are zip files too."""
    try:
        with path.open("rb") as file:
            head = file.read(4000)
    except OSError:
        return False
    if is_zip(head):
        is_workbook = re.search(rb"\[Content_Types]|_rels/|xl/|vnd\.oasis", head)
        return not is_workbook and not re.fullmatch(r"\.(xl..?|ods|numbers)", path.suffix.lower())
    return b"BEGIN:VCALENDAR" in head.replace(b"\0", b"").upper()


def read_busy_times(
    path: Path, timezone: str, today: date, checkpoint: Callable[[], None] = lambda: None
) -> tuple[BusyTimes, tuple[str, ...]]:
    """`parse_busy_times` for a file, which a refresh reads again."""
    data = storage.read_bytes(path, MAX_CALENDAR_MEGABYTES)
    busy, warnings = parse_busy_times(data, str(path), timezone, today, checkpoint)
    return replace(busy, source=str(path.absolute())), warnings


def parse_busy_times(
    data: bytes,
    source: str,
    timezone: str,
    today: date,
    checkpoint: Callable[[], None] = lambda: None,
) -> tuple[BusyTimes, tuple[str, ...]]:
    """The busy times from today to the horizon, and warnings. Messages begin with `source`.

    `checkpoint` is called often, and may raise to abandon the reading.
    """
    doubts, budget, home = Doubts(source), ReadingBudget(checkpoint), ZoneInfo(timezone)
    until = today + DAY * HORIZON_DAYS
    first, end = (
        instant(datetime.combine(d, time()), home.utcoffset) for d in (today, until + DAY)
    )
    files = calendars_in(data, MAX_CALENDAR_MEGABYTES) if is_zip(data) else [data]
    intervals: list[Interval] = []
    read = unreadable = 0
    try:
        for data in files:
            data = unfolded(b"\n" + with_plain_line_ends(narrowed(data, doubts)).lstrip())
            events = _events(data, home, (first, end), budget, doubts)
            intervals += events.busy()
            read, unreadable = read + events.read, unreadable + events.unreadable
    except Refusal:
        raise
    except PolycalError as error:
        raise doubts.refusal(error) from None
    if unreadable and read <= 0:
        raise doubts.refusal(tr("None of its events has dates and repeats that can be read."))
    if unreadable:
        doubts.note(
            counted(
                unreadable,
                tr("1 event is left out, because its dates or repeats cannot be read."),
                tr("{n} events are left out, because their dates or repeats cannot be read."),
            )
        )
    if not intervals:
        note = tr("It has no busy times from {first} to {last}.")
        doubts.note(note.format(first=today, last=until))
    return BusyTimes(source, until, _merged(intervals)), doubts.warnings


def _events(
    data: bytes, home: ZoneInfo, window: Interval, budget: ReadingBudget, doubts: Doubts
) -> Events:
    if not re.search(rb"\nBEGIN: ?VCALENDAR", data[:4000], re.IGNORECASE):
        raise PolycalError(tr("This is not a calendar. Export one as an .ics file."))
    if b"END:VCALENDAR" not in data[-4000:].upper():
        raise PolycalError(tr("The calendar is cut short. Export or download it again."))
    events = Events(window, budget)
    calendars = [
        (each, list(zone_definitions(each, budget))) for each in joined_calendars(data, budget)
    ]
    # A calendar may rely on a zone that only its neighbour defines.
    shared = {each.value(b"TZID"): each for _, own in calendars for each in own}
    zones: dict[tuple[bytes, str], Zones] = {}
    for calendar, own in calendars:
        floating = calendar_property(calendar, b"X-WR-TIMEZONE")
        if (key := (floating, repr(own))) not in zones:
            budget.spend(10 * len(shared))
            zones[key] = Zones([*shared.values(), *own], home, floating, window, budget, doubts)
        # Google names a person's main calendar after their address.
        owner = calendar_property(calendar, b"X-WR-CALNAME")
        cancels = calendar_property(calendar, b"METHOD").upper() == b"CANCEL"
        events.add(components(calendar, budget), Origin(zones[key], owner.lower(), cancels))
    return events


def _merged(intervals: list[Interval]) -> tuple[Interval, ...]:
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    # Several times quicker than `replace`.
    return tuple((_EPOCH_UTC + (a - _EPOCH), _EPOCH_UTC + (b - _EPOCH)) for a, b in merged)
