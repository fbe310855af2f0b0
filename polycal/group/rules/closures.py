"""What each rule closes of a run of days, as a mask of real minutes."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from enum import Enum, auto
from operator import itemgetter
from typing import NamedTuple

from polycal.group.values.clock import Clock
from polycal.group.values.dates import DAY
from polycal.group.values.hours import Window
from polycal.group.values.masks import minutes_in, reaching
from polycal.group.values.people import Person, Relationship
from polycal.group.values.public_holidays import holiday_name
from polycal.scheduling.masks import between
from polycal.scheduling.problem import MINUTES_PER_DAY

# Zones lie up to 26 hours apart, and free hours may have opened the day before.
_MARGIN_DAYS = 3


class Kind(Enum):
    DAY_OFF = auto()
    HOLIDAY = auto()
    AWAY = auto()
    ROTA = auto()
    WEEKDAY = auto()
    HOURS = auto()  # the meetup fits nowhere in these people's free hours
    WINDOW = auto()
    PAUSE = auto()
    BUSY = auto()
    ONE_OFF = auto()


class Obstacle(NamedTuple):
    kind: Kind
    # Whose rule it is: nobody's for one of the group or the relationship.
    people: tuple[str, ...] = ()
    # Of the holiday or the one-off.
    name: str = ""


class Closure(NamedTuple):
    obstacle: Obstacle
    minutes: int
    # Whether a meetup that started earlier may run on into these minutes.
    only_starts: bool = False

    def starts(self, length: int) -> int:
        return self.minutes if self.only_starts else reaching(self.minutes, length)


class Stretch:
    """So many days of a clock, and one more for meetups to end in. Bit 0 is the first midnight."""

    def __init__(self, clock: Clock, first: date, days: int) -> None:
        self.clock = clock
        self.origin = clock.midnight(first)
        self.end = clock.midnight(first + DAY * days) + MINUTES_PER_DAY
        self.days_within = [first + DAY * n for n in range(days)]
        self.nearby = [first + DAY * n for n in range(-_MARGIN_DAYS, days + _MARGIN_DAYS)]

    def mask(self, intervals: Iterable[tuple[int, int]]) -> int:
        mask = 0
        for start, end in intervals:
            mask |= between(start - self.origin, min(end, self.end) - self.origin)
        return mask

    def days(self, clock: Clock, chosen: Callable[[date], object]) -> int:
        days = filter(chosen, self.nearby)
        return self.mask((clock.midnight(day), clock.midnight(day + DAY)) for day in days)

    def outside(self, clock: Clock, windows: Callable[[int], Iterable[Window]]) -> int:
        """All but the windows that open on each weekday."""
        inside = self.mask(
            (clock.instant(day, window.start), clock.instant(day, window.end))
            for day in self.nearby
            for window in windows(day.weekday())
        )
        return between(0, self.end - self.origin) ^ inside

    def open_starts(self, closed: int, day: date, candidates: int) -> int:
        """Those of the day's candidates, which are on the wall clock, that are not closed."""
        clock = self.clock
        if not clock.changes_on(day):
            return candidates ^ (closed >> (clock.midnight(day) - self.origin) & candidates)
        is_fixed = candidates.bit_count() == 1
        starts = 0
        for minute in minutes_in(candidates):
            instant = clock.instant(day, minute)
            exists = clock.moment(instant).hour == minute // 60
            if (exists or is_fixed) and not closed >> (instant - self.origin) & 1:
                starts |= 1 << minute
        return starts


def closed_starts(closures: Iterable[Closure], length: int) -> int:
    starts = minutes = 0
    for closure in closures:
        if closure.only_starts:
            starts |= closure.minutes
        else:
            minutes |= closure.minutes
    return starts | reaching(minutes, length)


def weekly_closures(
    stretch: Stretch, person: Person, clock: Clock, weekdays: frozenset[int]
) -> Iterator[Closure]:
    who = (person.id,)
    if len(weekdays) < 7:
        others = stretch.days(clock, lambda day: day.weekday() not in weekdays)
        yield Closure(Obstacle(Kind.WEEKDAY, who), others, only_starts=True)
    if person.free_hours:
        yield Closure(Obstacle(Kind.HOURS, who), stretch.outside(clock, person.hours_on))


def dated_closures(
    stretch: Stretch, person: Person, clock: Clock, may_run_on: bool
) -> Iterator[Closure]:
    """With `may_run_on`, a meetup may end on the first day of time away."""
    who = (person.id,)
    if person.away:
        yield Closure(Obstacle(Kind.AWAY, who), stretch.days(clock, person.is_away), may_run_on)
    yield from holiday_closures(stretch, person.public_holidays, clock, who)
    if person.rota:
        yield Closure(Obstacle(Kind.ROTA, who), stretch.days(clock, person.rota.is_busy))
    if person.busy:
        instants = person.busy.instants
        first = bisect_right(instants, stretch.origin, key=itemgetter(1))
        end = bisect_right(instants, stretch.end, key=itemgetter(0))
        yield Closure(Obstacle(Kind.BUSY, who), stretch.mask(instants[first:end]))


def holiday_closures(
    stretch: Stretch, region: str, clock: Clock, who: tuple[str, ...] = ()
) -> Iterator[Closure]:
    for day in stretch.nearby if region else ():
        if name := holiday_name(region, day):
            yield Closure(Obstacle(Kind.HOLIDAY, who, name), stretch.days(clock, day.__eq__))


def relationship_closures(stretch: Stretch, relationship: Relationship) -> Iterator[Closure]:
    weekdays, window = relationship.weekdays, relationship.between
    if len(weekdays) < 7:
        others = stretch.days(stretch.clock, lambda day: day.weekday() not in weekdays)
        yield Closure(Obstacle(Kind.WEEKDAY), others, only_starts=True)
    if window:
        outside = stretch.outside(stretch.clock, lambda day: [window] if day in weekdays else [])
        yield Closure(Obstacle(Kind.WINDOW), outside)
