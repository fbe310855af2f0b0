"""One event of a calendar: when it starts, how long it lasts, and whether it makes anyone busy."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from polycal.formats.busy.components import Component
from polycal.formats.busy.values import NO_TIME, Moment, instant, parse_duration
from polycal.formats.busy.zones import Zones
from polycal.formats.text.content_lines import split_line

# In UTC, without a tzinfo.
Interval = tuple[datetime, datetime]

_ONE_DAY = timedelta(days=1)
_FREE_VALUES = {
    b"TRANSP": (b"TRANSPARENT",),
    b"STATUS": (b"CANCELLED", b"CANCELED"),
    b"X-MICROSOFT-CDO-BUSYSTATUS": (b"FREE",),
}
# The first form is that of files, and the second that of connected calendars.
_OUR_UID = re.compile(rb"(@|%40)polycal(?![a-z0-9.-])|polycal-[0-9a-f]{40}", re.IGNORECASE)
# Outlook wraps a foreign UID in hexadecimal, and Google in base 32.
_OUTLOOK_WRAPPED = re.compile(rb"040000008200E0(?:[0-9A-F]{2})+", re.IGNORECASE)
_GOOGLE_WRAPPED = re.compile(rb"_([0-9a-v]{13,400})(?:_\w+)?(?:@google\.com)?")


class Origin(NamedTuple):
    """What a calendar says about all its events."""

    zones: Zones
    # Its owner's address, in lower case.
    owner: bytes
    cancels: bool


class BusyEvent(NamedTuple):
    start: Moment
    # Whole days, which follow the clock, and then exact time.
    days: timedelta
    exact: timedelta
    sequence: int
    blocks: bool

    def interval(self, start: Moment) -> Interval:
        begins = start.instant
        ends = (instant(start.clock + self.days, start.zone) if self.days else begins) + self.exact
        return (begins, ends) if begins <= ends else (ends, begins)


def read_event(component: Component, start: Moment, uid: bytes, origin: Origin) -> BusyEvent:
    days, exact = _ONE_DAY if start.is_date else NO_TIME, NO_TIME
    parameters, value = split_line(component.lines.get(b"DTEND", (b":",))[0])
    if value := value.strip():
        end = origin.zones.moment(parameters, value, start.zone)
        if start.is_date and end.is_date:
            days = max(end.clock - start.clock, days)
        else:
            days, exact = NO_TIME, end.instant - start.instant
    elif duration := component.value(b"DURATION"):
        length = parse_duration(duration)
        days, exact = length if any(length) else (days, exact)
    blocks = not (origin.cancels or _is_ours(uid) or _is_free(component, origin.owner))
    return BusyEvent(start, days, exact, read_sequence(component), blocks)


def read_moment(component: Component, name: bytes, zones: Zones) -> Moment:
    parameters, value = split_line(component.lines.get(name, (b":",))[0])
    return zones.moment(parameters, value.strip())


def read_period(parameters: dict[bytes, bytes], value: bytes, zones: Zones) -> Interval:
    first, second = value.split(b"/")
    start = zones.moment(parameters, first)
    if b"P" in second.upper():
        return BusyEvent(start, *parse_duration(second), 0, True).interval(start)
    return start.instant, zones.moment(parameters, second).instant


def read_sequence(event: Component) -> int:
    digits = event.value(b"SEQUENCE")[:9] if b"SEQUENCE" in event.lines else b""
    return int(digits) if digits.isdigit() else 0


def _is_ours(uid: bytes) -> bool:
    if wrapped := _GOOGLE_WRAPPED.fullmatch(uid):
        bits = len(wrapped[1]) * 5
        uid = (int(wrapped[1], 32) >> bits % 8).to_bytes(bits // 8)
    elif _OUTLOOK_WRAPPED.fullmatch(uid):
        uid = bytes.fromhex(uid.decode())
    return bool(_OUR_UID.search(uid))


def _is_free(event: Component, owner: bytes) -> bool:
    for name, lines in event.lines.items():
        if name in _FREE_VALUES and event.value(name).upper() in _FREE_VALUES[name]:
            return True
        if name == b"ATTENDEE":
            for line in map(bytes.lower, lines):
                if line.strip().endswith(b":mailto:" + owner) and b"partstat=declined" in line:
                    return True
    return b"X-POLYCAL-MEETUP" in event.lines
