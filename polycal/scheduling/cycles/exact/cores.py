"""Choosing cores: the few relationships most likely to be what rules a heat out."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import ceil, fsum

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.exact.depth_first import DepthFirst
from polycal.scheduling.cycles.exact.states import Core
from polycal.scheduling.cycles.weekdays import sparsest_rhythm
from polycal.scheduling.tuning.cycles import EXACT


class Cores:
    """Remembers each core's search, so that asking again goes on where it stopped."""

    def __init__(self, demand: Demand, busiest: Sequence[int]) -> None:
        self._demand, self._busiest = demand, busiest[: EXACT.most_seeds]
        self._searches: dict[Core, DepthFirst] = {}

    def at(self, heat: Fraction, members: Sequence[int]) -> Core:
        gaps = self._demand.gaps_at(heat, members)
        return tuple(sorted(zip(members, gaps, strict=True), key=lambda each: each[::-1]))

    def decide(self, core: Core, budget: Budget) -> Steps[DepthFirst]:
        if core not in self._searches:
            self._searches[core] = DepthFirst(self._demand, core, budget)
        budget.spend(5 + len(core))
        yield from self._searches[core].run(budget)
        return self._searches[core]

    def chains(self, heat: Fraction, budget: Budget) -> list[Iterator[Core]]:
        """For each of the fullest people, the fullest first: their own core, then ever wider."""
        demand = self._demand

        @cache
        def load(relationship: int) -> float:
            budget.spend(3)
            (gap,) = demand.gaps_at(heat, [relationship])
            meetups, days = sparsest_rhythm(demand.weekdays[relationship], gap)
            return 7 * meetups / days

        @cache
        def fullness(resource: int) -> float:
            own = demand.relationships_of[resource]
            return fsum(map(load, own)) / demand.room(resource, demand.weekdays_of[resource])

        def weight(relationship: int, inside: set[int]) -> float:
            """Busy relationships matter most, between full people, and if they close a ring."""
            resources = demand.takes[relationship]
            ties = len(inside.intersection(resources))
            return load(relationship) * ties * ties * fsum(map(fullness, resources))

        def chain(seed: int) -> Iterator[Core]:
            members = sorted(demand.relationships_of[seed], key=load, reverse=True)
            del members[EXACT.largest_core :]
            size = len(members)
            while True:
                yield self.at(heat, members)
                if size == EXACT.largest_core or len(members) < size:
                    return
                size = min(EXACT.largest_core, ceil(size * EXACT.core_growth))
                while len(members) < size:
                    inside = {resource for each in members for resource in demand.takes[each]}
                    near = {
                        each for resource in inside for each in demand.relationships_of[resource]
                    }
                    budget.spend(10 + 1.5 * len(near))
                    if not (outside := sorted(near.difference(members))):
                        break
                    members.append(max(outside, key=lambda each: weight(each, inside)))

        return list(map(chain, sorted(self._busiest, key=fullness, reverse=True)))
