"""Times of day, on whichever clock the column uses."""

import re
from contextlib import suppress
from datetime import time
from typing import Any

from polycal.errors import PolycalError
from polycal.group.parsing.times import WINDOW, open_starts, parse_time, parse_window
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.clock import time_of
from polycal.group.values.hours import Window

_WEEKDAY_FIRST = re.compile(r"(\D{2,}?)[ ,]+(?:(?:at|um|a las|om|alle|às|à|@) )?(\d.*)")


def open_hour(text: str) -> int | None:
    """The hour of a time such as "2:30", which could be before or after noon."""
    weekday_first = _WEEKDAY_FIRST.fullmatch(text[:100])
    starts = open_starts(weekday_first[2] if weekday_first else text)
    return min(
        (int(re.split("[:.]", each)[0]) for each in starts if not each.isdigit()), default=None
    )


def parse_slot(text: str, clock: str) -> dict[str, Any]:
    """A start, perhaps with an end or a weekday: "19:00", "14:00-14:30", "Tue 10 am"."""
    details: dict[str, Any] = {}
    if match := _WEEKDAY_FIRST.fullmatch(text[:100]):
        with suppress(PolycalError):
            details["weekdays"], text = parse_weekdays(match[1]), match[2]
    if not WINDOW.search(text.replace("–", "-")):
        return details | {"start": parse_time(text, clock)}
    window = parse_window(text, clock)
    return details | {"start": time_of(window.start), "minutes": window.minutes}


def length_between(start: time, end: time) -> int:
    minutes = Window.between(start, end).minutes
    # No meetup is likely to last from 12:30 until 01:00 at night.
    return (
        minutes - 12 * 60 if minutes > 12 * 60 and end.hour < 12 and start.hour <= 12 else minutes
    )
