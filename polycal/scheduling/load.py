"""A person's load as a cost, so that their meetups spread over the days and weeks of a cycle.

Two meetups of one person repel each other, over a distance that grows with the usual spacing of
that person's meetups. So one who has a meetup a month gets them as evenly as one who has five a
week.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import ceil
from operator import add

from polycal.scheduling.tuning.steady import LOAD


class Load:
    def __init__(
        self, takes: Sequence[tuple[int, ...]], per_day: Sequence[float], length: int
    ) -> None:
        """For each relationship, its resources and how many meetups a day it has on average."""
        self._takes, self._length = takes, length
        totals: dict[int, float] = {}
        for resources, meetups in zip(takes, per_day, strict=True):
            for resource in resources:
                totals[resource] = totals.get(resource, 0) + meetups
        self._kernels = {each: _kernel(1 / total, length) for each, total in totals.items()}
        self._costs = {resource: [0.0] * length for resource in totals}

    def add(self, relationship: int, days: Iterable[int], meetups: float = 1) -> None:
        """With -1, take them away again."""
        length, same_week = self._length, LOAD.same_week * meetups
        for day in days:
            for resource in self._takes[relationship]:
                costs = self._costs[resource]
                for apart, cost in self._kernels[resource]:
                    costs[(day + apart) % length] += cost * meetups
                for other in range(day - day % 7, min(length, day - day % 7 + 7)):
                    costs[other] += same_week

    def costs(self, relationship: int) -> list[float]:
        """Of one more meetup on each day. One on the same day as another costs about 1."""
        first, *others = (self._costs[resource] for resource in self._takes[relationship])
        for costs in others:
            first = list(map(add, first, costs))
        return first


@lru_cache(maxsize=64)
def _kernel(spacing: float, length: int) -> list[tuple[int, float]]:
    reach = min(max(LOAD.least_reach, LOAD.spacings * spacing), length / 2)
    days = range(1 - ceil(reach), ceil(reach))
    return [(apart, (1 - abs(apart) / reach) ** 2) for apart in days]
