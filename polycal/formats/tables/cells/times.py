"""Times of day, on whichever clock the column uses, and time zones as people name them."""

import re
from contextlib import suppress
from datetime import time
from typing import Any

from polycal.errors import PolycalError
from polycal.group.parsing.times import OPEN_TIME, parse_ends, written_ends
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.parsing.words import glossary, unaccented
from polycal.group.values.hours import Window

_WEEKDAY_FIRST = re.compile(r"(\D{2,}?)[ ,]+(?:(?:at|um|a las|om|alle|às|à|@) )?(\d.*)")
# People mean the region by these, summer time and all.
_ZONES = glossary(
    {
        "America/New_York": "et est edt eastern",
        "America/Chicago": "ct cdt central",
        "America/Denver": "mt mst mdt mountain",
        "America/Los_Angeles": "pt pst pdt pacific",
        "Europe/London": "uk bst",
        "Europe/Berlin": "cest mez mesz central_european",
        "Asia/Kolkata": "india",
        "Asia/Tokyo": "jst",
    }
)


def open_hour(text: str) -> int | None:
    """The hour of a time such as "2:30", which could be before or after noon."""
    weekday_first = _WEEKDAY_FIRST.fullmatch(text[:100])
    with suppress(PolycalError):
        match = OPEN_TIME.fullmatch(written_ends(weekday_first[2] if weekday_first else text)[0])
        return int(match[1]) if match and match[2] else None
    return None


def parse_slot(text: str, clock: str) -> dict[str, Any]:
    """A start, perhaps with an end or a weekday: "19:00", "14:00-14:30", "Tue 10 am"."""
    details: dict[str, Any] = {}
    if match := _WEEKDAY_FIRST.fullmatch(text[:100]):
        with suppress(PolycalError):
            details["weekdays"], text = parse_weekdays(match[1]), match[2]
    start, *end = parse_ends(text, clock)
    if end:
        details["minutes"] = length_between(start, end[0])
    return details | {"start": start}


def length_between(start: time, end: time) -> int:
    minutes = Window.between(start, end).minutes
    # No meetup is likely to last from 12:30 until 01:00 at night.
    return (
        minutes - 12 * 60 if minutes > 12 * 60 and end.hour < 12 and start.hour <= 12 else minutes
    )


def zone_meant_by(text: str) -> str | None:
    plain = re.sub(r"^us |( standard| daylight)? time$", "", unaccented(text[:60]))
    if offset := re.fullmatch(r"(?:utc|gmt) ?([-+−]) ?0?(\d\d?)(?::00)?", plain):
        # IANA's signs are the other way round.
        return f"Etc/GMT{'-' if offset[1] == '+' else '+'}{offset[2]}"
    return _ZONES.get(plain)
