"""A problem's hours as the planner reads them: round a cycle, or on real dates.

Days count from the Monday on or before day 0.
"""

from functools import lru_cache

from polycal.scheduling.masks import days_in
from polycal.scheduling.problem import MINUTES_PER_DAY, Hours

# No meetup reaches so many days past the one on which it begins.
REACH_DAYS = 17
# Most days have one of a few masks of starts.
listed_starts = lru_cache(maxsize=1 << 14)(days_in)


class CycleClock:
    """The usual hours, on so many days that repeat."""

    repeats = True

    def __init__(self, hours: Hours, days: int) -> None:
        self.hours, self.days = hours, days
        self._starts: dict[int, list[int]] = {}
        # Each day's midnight in elapsed minutes, with those before the first at negative indexes.
        around = (*range(days + REACH_DAYS), *range(-REACH_DAYS, 0))
        self.midnights = [self.instant(day, 0) for day in around]

    def starts_of(self, relationship: int) -> list[int]:
        """The mask of starts on each day."""
        if relationship not in self._starts:
            self._starts[relationship] = [self._on(relationship, day) for day in range(self.days)]
        return self._starts[relationship]

    def minutes(self, relationship: int, day: int) -> int:
        return self.hours.minutes(relationship)

    def instant(self, day: int, start: int) -> int:
        return day * MINUTES_PER_DAY + start

    def _on(self, relationship: int, day: int) -> int:
        return self.hours.usual_starts(relationship, day % 7)


class DatedClock(CycleClock):
    repeats = False

    def __init__(self, hours: Hours, days: int, today: int) -> None:
        self._today = today
        super().__init__(hours, days)

    def minutes(self, relationship: int, day: int) -> int:
        return self.hours.minutes(relationship, day - self._today)

    def instant(self, day: int, start: int) -> int:
        past = min(0, day - self._today)
        return self.hours.instant(day - self._today - past, start) + past * MINUTES_PER_DAY

    def _on(self, relationship: int, day: int) -> int:
        return self.hours.starts(relationship, day - self._today) if day >= self._today else 0
