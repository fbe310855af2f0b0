"""Reads a stay as people say it: "Friday 18:00 until Sunday 16:00"."""

import re
from contextlib import suppress
from datetime import time
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.group.parsing.times import FIRST_SURE_HOUR, OPEN_TIME, parse_time
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.parsing.words import unaccented
from polycal.group.values.clock import minute_of, time_of
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY

_TO = re.compile(r" ?(?:->|[-–—→]+) ?|,? (?:to|until|'?till?|through|thru|bis|au|tot|hasta) ")
_DAY_FIRST = re.compile(r"(?P<day>\D+?)[ ,]+(?:(?:at|um|om|a|@) )?(?P<time>\d.*|noon|midnight)")
_TIME_FIRST = re.compile(r"(?:from )?(?P<time>\d.*|noon|midnight),? (?P<day>[a-z]{3,}\.?)")
_NIGHTS = re.compile(r"(?i)(\d|\b(a|one|two|three)) ?nights?\b")


class Stay(NamedTuple):
    weekday: int
    start: time
    minutes: int


def parse_stay(text: str) -> Stay | None:
    """None unless it has a weekday and a time at both ends. It lasts a week at most."""
    plain = " ".join(unaccented(text[:100]).split())
    parts = _TO.split(plain)
    ends = list(filter(None, map(_day_and_time, parts)))
    if not len(ends) == len(parts) == 2:
        refuse_nights(text)
        return None
    is_24h = any(re.match(r"1[3-9]|2[0-4]", clock) for _, clock in ends)
    start, end = (day * MINUTES_PER_DAY + _minute(clock, is_24h) for day, clock in ends)
    minutes = (end - start - 1) % (7 * MINUTES_PER_DAY) + 1
    return Stay(start // MINUTES_PER_DAY % 7, time_of(start), minutes)


def refuse_nights(text: str) -> None:
    if _NIGHTS.search(text[:100]):
        problem = tr(
            "“{text}” does not say when the stay ends. "
            "Write its time like “Friday 18:00 until Sunday 16:00”."
        )
        raise PolycalError(problem.format(text=text[:60]))


def _day_and_time(text: str) -> tuple[int, str] | None:
    if match := _TIME_FIRST.fullmatch(text) or _DAY_FIRST.fullmatch(text):
        with suppress(PolycalError, ValueError):
            (weekday,) = parse_weekdays(match["day"])
            return weekday, match["time"].removesuffix(" on")
    return None


def _minute(clock: str, is_24h: bool) -> int:
    # "Sunday midnight" is the end of Sunday.
    if clock in ("midnight", "24:00"):
        return MINUTES_PER_DAY
    if (hour := OPEN_TIME.fullmatch(clock)) and int(hour[1]) < FIRST_SURE_HOUR and not is_24h:
        problem = tr("The time {text} could be before or after noon.").format(text=clock)
        raise PolycalError(f"{problem} {tr('Write it like 14:30 or 2:30 pm.')}")
    return minute_of(parse_time(clock))
