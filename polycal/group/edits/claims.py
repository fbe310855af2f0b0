"""What people say about when they are free, and what that makes of their week."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, Self

from polycal.group.values.dates import DateRange, merged
from polycal.group.values.hours import FreeHours, Window
from polycal.group.values.people import Person
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY

WHOLE_DAY = Window(0, MINUTES_PER_DAY)
_ALL_MINUTES = (1 << MINUTES_PER_DAY) - 1


class Stance(Enum):
    # Days replace the free days, and hours the hours of their days.
    FREE = auto()
    # No other day is free, whatever was said before.
    ONLY = auto()
    ALSO = auto()
    BUSY = auto()


class WeeklyTime(NamedTuple):
    """Either part is empty if it was not mentioned."""

    weekdays: frozenset[int]
    windows: tuple[Window, ...]


class Claim(NamedTuple):
    stance: Stance
    times: tuple[WeeklyTime, ...] = ()
    away: tuple[DateRange, ...] = ()


class DayState(NamedTuple):
    # Empty on a day that is not free.
    windows: tuple[Window, ...]
    if_need_be: bool


def day_states(person: Person) -> list[DayState]:
    """From Monday."""
    whole = [(WHOLE_DAY,) if day in person.starting_weekdays else () for day in range(7)]
    week = person.week if person.free_hours else whole
    return [DayState(hours, day in person.if_need_be) for day, hours in enumerate(week)]


@dataclass(frozen=True)
class Hearing:
    """A person, as the claims heard so far leave them.

    Claims add up. "Mondays" and then "Fridays" is both, and "weekdays" does not take back
    "not Tuesdays", though "Tuesdays" does.
    """

    person: Person
    offered: frozenset[int] = frozenset()
    # For each weekday, a bit for each minute that they have ruled out.
    refused: tuple[int, ...] = (0,) * 7

    def after(self, claims: Iterable[Claim]) -> Self:
        hearing = self
        for claim in claims:
            if claim.away:
                away = merged([*hearing.person.away, *claim.away])
                hearing = replace(hearing, person=replace(hearing.person, away=away))
            elif claim.stance is Stance.BUSY:
                hearing = hearing._busy(claim.times)
            else:
                hearing = hearing._free(claim)
        return hearing

    def _busy(self, times: Sequence[WeeklyTime]) -> Self:
        refused = list(self.refused)
        for weekdays, windows in times:
            minutes = _minutes(windows) or _ALL_MINUTES
            for day in weekdays or EVERY_WEEKDAY:
                refused[day] |= minutes
                refused[(day + 1) % 7] |= minutes >> MINUTES_PER_DAY
                if windows:
                    refused[day - 1] |= (minutes & _ALL_MINUTES) << MINUTES_PER_DAY
        week = [free & ~taken for free, taken in zip(_week(self.person), refused, strict=True)]
        return replace(self, person=_with_week(self.person, week), refused=tuple(refused))

    def _free(self, claim: Claim) -> Self:
        week, refused = _week(self.person), self.refused
        named = frozenset(day for time in claim.times for day in time.weekdays)
        stated: dict[int, int] = {}
        for weekdays, windows in claim.times:
            for day in weekdays or [day for day in range(7) if week[day]]:
                usual = week[day] or _minutes(_kept_hours(self.person, day)) or _ALL_MINUTES
                stated[day] = stated.get(day, 0) | (_minutes(windows) or usual)
        if not any(minutes & ~refused[day] for day, minutes in stated.items()):
            refused = tuple(taken & ~stated.get(day, 0) for day, taken in enumerate(refused))
        for day, minutes in stated.items():
            week[day] = (week[day] if claim.stance is Stance.ALSO else 0) | minutes & ~refused[day]
        offered = named if claim.stance is Stance.ONLY else named | self.offered
        lists_days = claim.stance is Stance.FREE and not all(time.windows for time in claim.times)
        if lists_days or claim.stance is Stance.ONLY:
            week = [minutes if day in offered else 0 for day, minutes in enumerate(week)]
        person = _with_week(self.person, week, glad=named)
        return replace(self, person=person, offered=offered, refused=refused)


def _minutes(windows: Iterable[Window]) -> int:
    minutes = 0
    for window in windows:
        minutes |= (1 << window.end) - (1 << window.start)
    return minutes


def _windows(minutes: int) -> tuple[Window, ...]:
    """What is left only of the small hours is dropped."""
    runs = (run.span() for run in re.finditer("1+", f"{minutes:b}"[::-1]))
    return tuple(
        Window(start, min(end, start + MINUTES_PER_DAY))
        for start, end in runs
        if start < MINUTES_PER_DAY
    )


def _week(person: Person) -> list[int]:
    return [_minutes(state.windows) for state in day_states(person)]


def _kept_hours(person: Person, weekday: int) -> tuple[Window, ...]:
    """A day that is not free keeps its hours, for when it is free again."""
    return person.free_hours.days[weekday] if person.free_hours else ()


def _with_week(person: Person, week: list[int], glad: frozenset[int] = frozenset()) -> Person:
    if week == _week(person) and glad.isdisjoint(person.if_need_be):
        return person
    days = list(map(_windows, week))
    free = frozenset(day for day in range(7) if days[day])
    hours = None
    if any(days[day] != (WHOLE_DAY,) for day in free):
        hours = FreeHours(tuple(days[day] or _kept_hours(person, day) for day in range(7)))
    if_need_be = person.if_need_be & free - glad
    weekdays = free - (if_need_be - person.weekdays)
    return replace(person, weekdays=weekdays, if_need_be=if_need_be, free_hours=hours)
