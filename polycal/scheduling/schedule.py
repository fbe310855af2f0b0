"""What the planner answers: a lead-in followed by a cycle that repeats for ever."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, takewhile

from polycal.scheduling.slots import Slots


@dataclass(frozen=True, slots=True)
class Schedule:
    """`days[i]` holds relationship i's days below `lead_in + cycle`, ascending.

    Those from `lead_in` on repeat every `cycle` days.
    """

    lead_in: int
    cycle: int
    days: tuple[tuple[int, ...], ...]
    # Where hours are planned, the start of each of those meetups as a minute of its day.
    times: tuple[tuple[int, ...], ...] = ()
    # Where any is steady, each relationship's slots, whose days count from day 0.
    slots: tuple[Slots, ...] = ()

    def listed(self, day: int) -> int:
        """The day below `lead_in + cycle` that `day` repeats."""
        return day if day < self.lead_in else self.lead_in + (day - self.lead_in) % self.cycle

    def days_before(self, relationship: int, end: int) -> list[int]:
        days = days_from(self.days[relationship], self.lead_in, self.cycle, 0)
        return list(takewhile(end.__gt__, days))

    def times_before(self, relationship: int, end: int) -> dict[int, int]:
        """The start of each meetup before `end`, by day; empty if it has no planned times."""
        if not (self.times and self.times[relationship]):
            return {}
        start_on = dict(zip(self.days[relationship], self.times[relationship], strict=True))
        return {day: start_on[self.listed(day)] for day in self.days_before(relationship, end)}


def days_from(days: Sequence[int], lead_in: int, cycle: int, first: int) -> Iterator[int]:
    """One relationship's meeting days from `first` on; endless if it meets in the cycle."""
    seam = bisect_left(days, lead_in)
    yield from days[bisect_left(days, first) : seam]
    if repeating := days[seam:]:
        for shift in count(max(0, (first - lead_in) // cycle) * cycle, cycle):
            for day in repeating[bisect_left(repeating, first - shift) :]:
                yield day + shift


def cycle_gaps(days: Sequence[int], lead_in: int, cycle: int) -> list[int]:
    """The days between one relationship's meetings in the cycle, across the seam too."""
    repeating = days[bisect_left(days, lead_in) :]
    if not repeating:
        return []
    return [later - earlier for earlier, later in pairwise([*repeating, repeating[0] + cycle])]
