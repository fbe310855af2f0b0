"""A run of days as a mask of real minutes, which is the form in which every rule answers."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import lru_cache

from polycal.group.values.clock import Clock
from polycal.group.values.dates import DAY
from polycal.group.values.hours import Window
from polycal.group.values.limits import MAX_MEETUP_MINUTES
from polycal.scheduling.masks import between, minutes_in
from polycal.scheduling.problem import MINUTES_PER_DAY, is_stay

# Zones lie up to 26 hours apart, and free hours may have opened the day before.
MARGIN_DAYS = 3
# The windows that open on each weekday, from Monday.
Week = tuple[tuple[Window, ...], ...]


class Stretch:
    """So many days of a clock, and more for meetups to end in. Bit 0 is the first midnight."""

    def __init__(self, clock: Clock, first: date, days: int, minutes: int = 1) -> None:
        """For meetups of so many `minutes`."""
        overrun = -(-minutes // MINUTES_PER_DAY)
        self.clock = clock
        self.origin = clock.midnight(first)
        self.end = clock.midnight(first + DAY * days) + MINUTES_PER_DAY * overrun
        self.days_within = [first + DAY * n for n in range(days)]
        self.nearby = [first + DAY * n for n in range(-MARGIN_DAYS, days + overrun + MARGIN_DAYS)]

    def mask(self, intervals: Iterable[tuple[int, int]]) -> int:
        mask = 0
        for start, end in intervals:
            mask |= between(start - self.origin, min(end, self.end) - self.origin)
        return mask

    def days(self, clock: Clock, chosen: Callable[[date], object]) -> int:
        days = filter(chosen, self.nearby)
        return self.mask((clock.midnight(day), clock.midnight(day + DAY)) for day in days)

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


# People and versions of a group mostly share their hours, and so share the work on a stretch.
_shared = lru_cache(maxsize=512)(Stretch)


def stretch_of(clock: Clock, first: date, days: int, minutes: int = 1) -> Stretch:
    return _shared(clock, first, days, MAX_MEETUP_MINUTES if is_stay(minutes) else 1)


@lru_cache(maxsize=2048)
def outside(week: Week, stretch: Stretch, clock: Clock) -> int:
    inside = stretch.mask(
        (clock.instant(day, window.start), clock.instant(day, window.end))
        for day in stretch.nearby
        for window in week[day.weekday()]
    )
    return between(0, stretch.end - stretch.origin) ^ inside
