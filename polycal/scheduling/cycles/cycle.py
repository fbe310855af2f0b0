"""A cycle, and the gaps in it.

Inside the planner, days count from the Monday on or before day 0, so that `day % 7` is the
weekday and `day // 7` the week.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from operator import sub

from polycal.scheduling.schedule import Schedule
from polycal.scheduling.slots import Slots

Days = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Cycle:
    """Relationship i meets on every day that, modulo `length`, is in the ascending `days[i]`."""

    length: int
    days: tuple[Days, ...]
    # Where any relationship is steady, each one's slots. Its days are then just theirs.
    slots: tuple[Slots, ...] = ()

    @staticmethod
    def of(schedule: Schedule, first_weekday: int) -> "Cycle":
        """Its days alone: whether anyone keeps a slot is for the steady stage to say."""
        return Cycle(
            schedule.cycle,
            tuple(
                turned(days[bisect_left(days, schedule.lead_in) :], first_weekday, schedule.cycle)
                for days in schedule.days
            ),
        )

    def unrolled(self, relationship: int, first: int, end: int) -> list[int]:
        """The relationship's meeting days from `first` up to `end`."""
        rounds = range(first - first % self.length, end, self.length)
        days = [start + day for start in rounds for day in self.days[relationship]]
        return days[bisect_left(days, first) : bisect_left(days, end)]

    def cut_to(self, length: int, first: int = 0) -> "Cycle":
        """`length` days from `first` as a cycle, which may leave a relationship no meetup."""
        stretches = (
            self.unrolled(relationship, first, first + length)
            for relationship in range(len(self.days))
        )
        return Cycle(length, tuple(turned(days, 0, length) for days in stretches))

    def turned(self, shift: int) -> "Cycle":
        return Cycle(self.length, tuple(turned(days, shift, self.length) for days in self.days))

    def longest_gap(self, relationship: int) -> int:
        return longest_gap(self.days[relationship], self.length)

    def longest_gaps(self) -> list[int]:
        return [longest_gap(days, self.length) for days in self.days]


def turned(days: Sequence[int], shift: int, length: int) -> Days:
    return tuple(sorted([(day + shift) % length for day in days]))


def gaps_of(days: Sequence[int], length: int) -> list[int]:
    return [*map(sub, days[1:], days), days[0] + length - days[-1]]


def longest_gap(days: Sequence[int], length: int) -> int:
    return max(gaps_of(days, length))
