"""Times of day, on whichever clock the column uses, and time zones as people name them."""

import re
from contextlib import suppress
from datetime import time
from typing import Any

from polycal.errors import PolycalError
from polycal.group.parsing.times import parse_time
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.parsing.words import glossary, unaccented
from polycal.group.values.hours import Window

# Neither "02:30" nor "2:30 pm".
_OPEN_TIME = re.compile(r"([1-9]|1[01])(?:[:.]([0-5]\d)(?::00)?)?")
_WEEKDAY_FIRST = re.compile(r"(\D{2,}?)[ ,]+(?:(?:at|um|a las|om|alle|às|à|@) )?(\d.*)")
_LAST_AFTERNOON_HOUR = 7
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
    match = _OPEN_TIME.fullmatch(_ends(weekday_first[2] if weekday_first else text)[0])
    return int(match[1]) if match and match[2] else None


def _ends(text: str) -> list[str]:
    """One time or two. In "2:30-3:00 pm", both are after noon."""
    ends = re.split(r" ?[-–] ?", text[:100], maxsplit=1)
    first, last = _OPEN_TIME.fullmatch(ends[0]), re.fullmatch(r"(?i)(\d\d?).*?([ap]m)", ends[-1])
    if first and last and int(first[1]) <= int(last[1]) % 12:
        ends[0] += last[2]
    return ends


def parse_clock(text: str, unit: str) -> time:
    """`unit` is "24h", "pm", "daytime" for 8 in the morning to 7 at night, or none."""
    if unit and (match := _OPEN_TIME.fullmatch(text)):
        hour = int(match[1])
        is_pm = unit == "pm" or (unit == "daytime" and hour <= _LAST_AFTERNOON_HOUR)
        return time(hour + 12 * is_pm, int(match[2] or 0))
    return parse_time(re.sub(r"(?i)(?<=\d) ?(uur|hrs|hs|horas)$", "h", text[:100]))


def parse_slot(text: str, unit: str) -> dict[str, Any]:
    """A start, perhaps with an end or a weekday: "19:00", "14:00-14:30", "Tue 10 am"."""
    details: dict[str, Any] = {}
    if match := _WEEKDAY_FIRST.fullmatch(text[:100]):
        with suppress(PolycalError):
            details["weekdays"], text = parse_weekdays(match[1]), match[2]
    start, *end = (parse_clock(each, unit) for each in _ends(text))
    if end:
        details["minutes"] = length_between(start, end[0])
    return details | {"start": start}


def length_between(start: time, end: time) -> int:
    minutes = Window.between(start, end).minutes
    # As from 12:30 to 1:00, where the end is after noon.
    return (
        minutes - 12 * 60 if minutes > 12 * 60 and end.hour < 12 and start.hour <= 12 else minutes
    )


def zone_meant_by(text: str) -> str | None:
    plain = re.sub(r"^us |( standard| daylight)? time$", "", unaccented(text[:60]))
    if offset := re.fullmatch(r"(?:utc|gmt) ?([-+−]) ?0?(\d\d?)(?::00)?", plain):
        # IANA's signs are the other way round.
        return f"Etc/GMT{'-' if offset[1] == '+' else '+'}{offset[2]}"
    return _ZONES.get(plain)
