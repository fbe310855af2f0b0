"""Reads times of day, stretches of hours and a week of free hours."""

import re
import unicodedata
from datetime import time

from polycal.errors import PolycalError
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.hours import FreeHours, Window
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY

_MAX_LENGTH = 1000
_HOUR_WORDS = "uhr|uur|hrs|hs|horas|h"
_TIME = rf"(?:\d[\d:.h]*(?: ?(?:[ap]\.?m\b\.?|[ap]\b|(?:{_HOUR_WORDS})\b))?|noon|midnight)"
_WINDOW = re.compile(rf"(?:from |between )?({_TIME}) ?(?:-|to|until|and|bis) ?({_TIME})", re.I)
# It could be before or after noon: neither "02:30" nor "2:30 pm".
OPEN_TIME = re.compile(r"([1-9]|1[01])(?:[:.]([0-5]\d)(?::00)?)?")
_HALF = re.compile(r"[ap]\.?m?\.?$")
_END_OF_DAY = re.compile(r"24([:.h]?00|h)?")
_LAST_AFTERNOON_HOUR = 7
_SEPARATORS = " ,;:&\n"


def parse_time(text: str, clock: str = "") -> time:
    """`clock` settles an open time: "24h", "pm", or "daytime" for 8 am to 7 pm."""
    plain = _plain(text).casefold().replace("noon", "12pm").replace("midnight", "12am")
    if clock and (match := OPEN_TIME.fullmatch(plain)):
        hour = int(match[1])
        is_pm = clock == "pm" or (clock == "daytime" and hour <= _LAST_AFTERNOON_HOUR)
        return time(hour + 12 * is_pm, int(match[2] or 0))
    match = re.fullmatch(
        rf"(\d\d?)(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.?m?\.?|({_HOUR_WORDS}))?", plain, re.ASCII
    )
    if match:
        hour, minute, half = int(match[1]), int(match[2] or 0), match[3]
        # A bare "7" could be morning or evening, and "0.75" is a spreadsheet's 18:00.
        is_clear = 1 <= hour <= 12 if half else hour > 12 or match[2] or match[4]
        if is_clear and hour < 24 and minute < 60 and not plain.startswith("0."):
            return time(hour % 12 + 12 * (half == "p") if half else hour, minute)
    raise PolycalError(
        tr("“{text}” is not a clear time of day. Write it like 19:00 or 7 pm.").format(
            text=text[:60]
        )
    )


def written_ends(text: str) -> list[str]:
    """One time, or the two of a range with what the end says about the start filled in."""
    match = _WINDOW.fullmatch(_plain(text).casefold())
    if not match:
        return [text]
    start, end = match.groups()
    if start.isdecimal() and end.isdecimal() and 12 < int(end) <= 24:
        # An hour over 12 shows that the other one is on the 24-hour clock too.
        start += "h"
    elif OPEN_TIME.fullmatch(start) and (half := _HALF.search(end)):
        # In "6:30-9:00 pm" both are after noon, but not in "11:00-1:00 pm".
        start += half[0] if parse_time(start + half[0]) < parse_time(end) else ""
    return [start, end]


def parse_ends(text: str, clock: str = "") -> list[time]:
    """A time, or the start and end of a range."""
    first, *rest = written_ends(text)
    start = parse_time(first, clock)
    if not rest:
        return [start]
    end = time() if _END_OF_DAY.fullmatch(rest[0]) else parse_time(rest[0], clock)
    # An open end is the next such time, as in "9:00-5:00", unless the clock is of 24 hours.
    may_be_pm = OPEN_TIME.fullmatch(rest[0]) and (start.hour <= 12 or _HALF.search(first))
    if may_be_pm and not clock and end < start < (after_noon := parse_time(rest[0], "pm")):
        end = after_noon
    return [start, end]


def parse_window(text: str) -> Window:
    """Such as "17:00-22:00", "9-17", "6 pm to midnight" or, past midnight, "22:00-02:00"."""
    match = _WINDOW.fullmatch(_plain(text))
    if not match:
        raise PolycalError(
            tr("“{text}” is not a stretch of hours. Write it like 17:00-22:00.").format(
                text=text[:60]
            )
        )
    window = Window.between(*parse_ends(text))
    if window.minutes == MINUTES_PER_DAY and not _END_OF_DAY.fullmatch(match[2]):
        raise PolycalError(
            tr("“{text}” ends when it begins. A whole day is 00:00-24:00.").format(text=text[:60])
        )
    return window


def parse_free_hours(text: str) -> FreeHours:
    """Such as "09:00-17:00" or "Mon-Fri 12:00-13:00, 18:00-22:00; Sat 10:00-23:00"."""
    unreadable = PolycalError(
        tr(
            "“{text}” is not a list of free hours. "
            "Write it like “09:00-17:00” or “Mon-Fri 18:00-22:00; Sat 10:00-23:00”."
        ).format(text=text[:60])
    )
    plain, position = _plain(text), 0
    weekdays = frozenset(range(7))
    entries = []
    for match in _WINDOW.finditer(plain):
        named = plain[position : match.start()].strip(_SEPARATORS)
        if named not in ("", "and"):
            weekdays = parse_weekdays(named)
        entries.append((weekdays, parse_window(match[0])))
        position = match.end()
    if not entries or plain[position:].strip(_SEPARATORS) or len(text) > _MAX_LENGTH:
        raise unreadable
    return FreeHours.of(entries)


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[: _MAX_LENGTH + 1])
    return " ".join(re.sub("[–—−]", "-", text).split())
