"""Stretches of a day, and a week of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import time
from itertools import groupby
from typing import Self

from polycal.errors import PolycalError
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import WEEKDAY_CODES
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY


@dataclass(frozen=True, order=True, slots=True)
class Window:
    """Minutes after midnight. An `end` over 1440 lies in the next day."""

    start: int
    end: int

    def __post_init__(self) -> None:
        if not (0 <= self.start < MINUTES_PER_DAY and 0 < self.minutes <= MINUTES_PER_DAY):
            raise PolycalError(tr("A stretch of hours lasts between a minute and 24 hours."))

    @classmethod
    def between(cls, start: time, end: time) -> Self:
        """An end that is not after the start is on the next day."""
        first = minute_of(start)
        return cls(first, first + (minute_of(end) - first - 1) % MINUTES_PER_DAY + 1)

    @property
    def minutes(self) -> int:
        return self.end - self.start

    def __str__(self) -> str:
        end = "24:00" if self.end == MINUTES_PER_DAY else f"{time_of(self.end):%H:%M}"
        return f"{time_of(self.start):%H:%M}-{end}"


@dataclass(frozen=True, slots=True)
class FreeHours:
    """The windows that open on each weekday, from Monday. A weekday with none is not free."""

    days: tuple[tuple[Window, ...], ...]

    def __post_init__(self) -> None:
        if len(self.days) != 7 or not any(self.days):
            raise PolycalError(tr("Free hours need some hours on at least one weekday."))

    @classmethod
    def of(cls, entries: Iterable[tuple[Iterable[int], Window]]) -> Self:
        """From windows with the weekdays on which each holds."""
        days: list[set[Window]] = [set() for _ in range(7)]
        for weekdays, window in entries:
            for weekday in weekdays:
                days[weekday].add(window)
        return cls(tuple(tuple(sorted(windows)) for windows in days))

    @property
    def weekdays(self) -> frozenset[int]:
        return frozenset(weekday for weekday, windows in enumerate(self.days) if windows)

    def __str__(self) -> str:
        parts = []
        for windows, run in groupby(range(7), self.days.__getitem__):
            codes = [WEEKDAY_CODES[weekday] for weekday in run]
            days = f"{codes[0]}-{codes[-1]}" if len(codes) > 1 else codes[0]
            hours = ", ".join(map(str, windows))
            if windows:
                parts.append(hours if len(codes) == 7 else f"{days} {hours}")
        return "; ".join(parts)
