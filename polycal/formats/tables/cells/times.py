"""Times of day and hours, on whichever clock their column uses."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from polycal.errors import PolycalError
from polycal.group.parsing.stays import parse_stay
from polycal.group.parsing.times import WINDOW, parse_time, parse_window
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.clock import time_of
from polycal.group.values.hours import FreeHours, Window
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY

ALL_DAY = Window(0, MINUTES_PER_DAY)
_WEEKDAY_FIRST = re.compile(r"(\D{2,}?)[ ,]+(?:(?:at|um|a las|om|alle|às|à|@) )?(\d.*)")


def split_weekdays(text: str) -> tuple[frozenset[int] | None, str]:
    """Those that "Tue 10 am" begins with, and the rest."""
    if match := _WEEKDAY_FIRST.fullmatch(text[:100]):
        with suppress(PolycalError):
            return parse_weekdays(match[1]), match[2]
    return None, text


def parse_slot(text: str, clock: str) -> dict[str, Any]:
    """A start, perhaps with an end or a weekday: "19:00", "14:00-14:30", "Tue 10 am", a stay."""
    if stay := parse_stay(text):
        return {"weekdays": frozenset([stay.weekday]), "start": stay.start, "minutes": stay.minutes}
    weekdays, text = split_weekdays(text)
    details: dict[str, Any] = {} if weekdays is None else {"weekdays": weekdays}
    match = find_hours(text)
    if not match or not match["start"]:
        return details | {"start": parse_time(text, clock)}
    window = parse_window(text, clock)
    return details | {"start": time_of(window.start), "minutes": window.minutes}


def find_hours(text: str) -> re.Match[str] | None:
    return WINDOW.search(re.sub("[–—−‐]", "-", text[:200]))


def split_hours(heading: str) -> tuple[str, str]:
    """The hours in a heading such as "Availability [9am-10am]", and the rest of it."""
    match = find_hours(heading)
    if not match or not re.search(r"\d", match[0]):
        return "", heading
    try:
        parse_window(match[0], "daytime")
    except PolycalError:
        return "", heading
    return match[0], f"{heading[: match.start()]} {heading[match.end() :]}"


def could_be_a_count(text: str, most: int = 8) -> bool:
    """ "2-4" is as likely an amount of hours, or weekdays by number, as a time."""
    ends = re.fullmatch(r"(\d|1\d) ?[-–] ?([1-9]\d?)", text)
    return ends is not None and int(ends[1]) < int(ends[2]) <= most


def added_up(statements: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """The weekdays and hours on which any of these statements says that someone is free."""
    weekdays: frozenset[int] = frozenset()
    windows: list[list[Window]] = [[] for _ in range(7)]
    stated = [each for each in statements if "weekdays" in each or "free_hours" in each]
    for each in stated:
        hours = each.get("free_hours")
        for day in each.get("weekdays", EVERY_WEEKDAY):
            own = hours.days[day] if hours else (ALL_DAY,)
            windows[day] += own
            weekdays |= {day} if own else set()
    if not (weekdays and any("free_hours" in each for each in stated)):
        return {"weekdays": weekdays} if stated else {}
    return {"weekdays": weekdays, "free_hours": FreeHours(tuple(map(_joined, windows)))}


def _joined(windows: list[Window]) -> tuple[Window, ...]:
    """Slots that touch are one stretch."""
    result: list[Window] = []
    for each in sorted(windows):
        if result and each.start <= result[-1].end and each.end <= result[-1].start + ALL_DAY.end:
            result[-1] = Window(result[-1].start, max(result[-1].end, each.end))
        else:
            result.append(each)
    return tuple(result)
