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
_TIME = r"(?:\d[\d:.h]*(?: ?(?:[ap]\.?m\b\.?|[ap]\b|uhr\b|h\b))?|noon|midnight)"
_WINDOW = re.compile(rf"(?:from |between )?({_TIME}) ?(?:-|to|until|and|bis) ?({_TIME})", re.I)
_SEPARATORS = " ,;:&\n"


def parse_time(text: str) -> time:
    plain = _plain(text).casefold().replace("noon", "12pm").replace("midnight", "12am")
    match = re.fullmatch(
        r"(\d\d?)(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.?m?\.?|(h|uhr))?", plain, re.ASCII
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


def parse_window(text: str) -> Window:
    """Such as "17:00-22:00", "9-17", "6 pm to midnight" or, past midnight, "22:00-02:00"."""
    match = _WINDOW.fullmatch(_plain(text))
    if not match:
        raise PolycalError(
            tr("“{text}” is not a stretch of hours. Write it like 17:00-22:00.").format(
                text=text[:60]
            )
        )
    start, end = match.groups()
    # An hour over 12 shows that the other one is on the 24-hour clock too.
    if start.isdecimal() and end.isdecimal() and 12 < int(end) <= 24:
        start += ":00"
    ends_the_day = re.fullmatch(r"24([:.h]?00|h)?", end)
    window = Window.between(parse_time(start), time() if ends_the_day else parse_time(end))
    if window.minutes == MINUTES_PER_DAY and not ends_the_day:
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
