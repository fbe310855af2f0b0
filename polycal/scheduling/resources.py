"""What meetups compete for, and the one ledger of the room that is left."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# More meetups than anyone can have in a week.
_NO_CAP = 30_000


@dataclass(frozen=True, slots=True)
class Resource:
    """A person, or anything else that only one meetup at a time may use."""

    daily_cap: int = 1
    weekly_cap: int | None = None
    # The day that each meetup outside the plan counts on: a one-off, or one before day 0.
    used_days: tuple[int, ...] = ()


class Period(NamedTuple):
    """One resource's day or week."""

    resource: int
    is_week: bool
    number: int


class RoomLedger:
    """Room on `length` days from a Monday, which is negative where too much has been taken.

    A meetup takes one of the day and one of the week of each of its relationship's resources.
    The eve of day 0 has the index -1, which in a cycle is its last day.
    """

    def __init__(
        self,
        resources: Sequence[Resource],
        takes: Sequence[tuple[int, ...]],
        length: int,
        eves: Sequence[Mapping[int, int]] | None = None,
        takes_on: Mapping[int, Callable[[int], tuple[int, ...]]] | None = None,
    ) -> None:
        """`eves[relationship][resource]` masks the days whose meetups count on the day before.

        For a relationship that takes only some of its resources, `takes_on` gives those of a day.
        """
        self._takes_on = takes_on or {}
        self.length = length
        self._takes = [
            [(resource, eves[index].get(resource, 0) if eves else 0) for resource in own]
            for index, own in enumerate(takes)
        ]
        # Each relationship's meetups, as a mask.
        self.days = [0] * len(takes)
        self.day_room = [[each.daily_cap] * length for each in resources]
        caps = (_NO_CAP if each.weekly_cap is None else each.weekly_cap for each in resources)
        self.week_room = [[cap] * -(-length // 7) for cap in caps]

    def _taken(self, relationship: int, day: int) -> list[tuple[int, int]]:
        if relationship not in self._takes_on:
            return self._takes[relationship]
        taken = self._takes_on[relationship](day)
        return [each for each in self._takes[relationship] if each[0] in taken]

    def has_room(self, relationship: int, day: int) -> bool:
        for resource, eves in self._taken(relationship, day):
            on = day - (eves >> day & 1) if eves else day
            if self.day_room[resource][on] <= 0 or self.week_room[resource][on // 7] <= 0:
                return False
        return True

    def room_in_week(self, relationship: int, day: int) -> int:
        """How many more meetups fit into the week that one on this day counts in."""
        return min(
            self.week_room[resource][(day - (eves >> day & 1)) // 7]
            for resource, eves in self._taken(relationship, day)
        )

    def limits(self, relationship: int, day: int) -> Iterator[tuple[Period, int]]:
        """What a meetup on that day would take from, with the room that is left there."""
        for resource, eves in self._taken(relationship, day):
            on = day - (eves >> day & 1)
            yield Period(resource, False, on), self.day_room[resource][on]
            yield Period(resource, True, on // 7), self.week_room[resource][on // 7]

    def take(self, relationship: int, days: Iterable[int]) -> None:
        self._change(relationship, days, 1)

    def give(self, relationship: int, days: Iterable[int]) -> None:
        self._change(relationship, days, -1)

    def use(self, resource: int, day: int, meetups: int = 1) -> None:
        self.day_room[resource][day] -= meetups
        self.week_room[resource][day // 7] -= meetups

    def _change(self, relationship: int, days: Iterable[int], meetups: int) -> None:
        for day in days:
            self.days[relationship] ^= 1 << day
            for resource, eves in self._taken(relationship, day):
                self.use(resource, day - (eves >> day & 1) if eves else day, meetups)
