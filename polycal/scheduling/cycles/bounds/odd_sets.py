"""Lower bounds from odd sets of people, in which someone sits out every day.

Among 2n + 1 people with one meetup a day each, at most n pairs meet on a day: Edmonds' odd-set
constraints on matchings. Larger meetups and people with a higher daily cap are left out of the
count, which only weakens the bound.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import fsum

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.bounds.counting import ONE_A_WEEK, loads_at, raised
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.outcome import Bound, Cause
from polycal.scheduling.tuning.cycles import ODD_SETS

# The relationship between two people, under either one and then the other.
_Pairs = dict[int, dict[int, int]]


def odd_set_bound(demand: Demand, bound: Bound, budget: Budget) -> Steps[Bound]:
    """Raise `bound` by triangles, and by larger sets round the busiest people."""
    loads = loads_at(demand, bound.heat, demand.relationships)
    pairs: _Pairs = defaultdict(dict)
    for relationship, resources in enumerate(demand.takes):
        if len(resources) == 2 and all(demand.daily_room(resource) == 1 for resource in resources):
            a, b = resources
            pairs[a][b] = pairs[b][a] = relationship
    budget.spend(8 * len(demand.relationships))
    for resources in _odd_sets(demand, pairs, [load / ONE_A_WEEK for load in loads], budget):
        relationships = [pairs[a][b] for a, b in combinations(resources, 2) if b in pairs[a]]
        budget.spend(4 + len(resources) ** 2 / 6)
        capacity = partial(_capacity, demand, resources)
        narrowest = min((demand.weekdays[each] for each in relationships), key=int.bit_count)
        if (
            len(relationships) >= len(resources)
            and sum(loads[each] for each in relationships) > capacity(narrowest) * ONE_A_WEEK
        ):
            bound = raised(demand, bound, Cause.ODD_SET, resources, relationships, capacity)
            budget.spend(20 + 3 * len(relationships))
            yield
        if not budget.left:
            break
    return bound


def _capacity(demand: Demand, resources: tuple[int, ...], weekdays: int) -> int:
    seats = sum(demand.room(resource, weekdays) for resource in resources)
    return min(len(resources) // 2 * weekdays.bit_count(), seats // 2)


def _odd_sets(
    demand: Demand, pairs: _Pairs, loads: list[float], budget: Budget
) -> Iterator[tuple[int, ...]]:
    """Triangles come first, since of two equal bounds the first is the one explained."""
    room, weekdays = demand.room, demand.weekdays
    strain = {
        (a, b): loads[each] / min(room(a, weekdays[each]), room(b, weekdays[each]))
        for a, others in pairs.items()
        for b, each in others.items()
        if a < b
    }
    # An overfull triangle has a side that takes over a third of its room.
    for a, b in sorted(strain, key=strain.__getitem__, reverse=True):
        if strain[a, b] > 1 / 3:
            budget.spend(6)
            for third in sorted(pairs[a].keys() & pairs[b].keys()):
                yield tuple(sorted((a, b, third)))
    asked = {a: fsum(loads[each] for each in pairs[a].values()) / room(a) for a in sorted(pairs)}
    for seed in sorted(asked, key=asked.__getitem__, reverse=True)[: ODD_SETS.most_seeds]:
        yield from _grown_from(seed, pairs, loads, budget)


def _grown_from(
    seed: int, pairs: _Pairs, loads: list[float], budget: Budget
) -> Iterator[tuple[int, ...]]:
    """Keep adding the person who is most tied to those already in."""
    resources, ties = [seed], dict[int, float]()
    while len(resources) < ODD_SETS.largest:
        for other, relationship in pairs[resources[-1]].items():
            if other not in resources:
                ties[other] = ties.get(other, 0) + loads[relationship]
        budget.spend(5 + len(ties) / 2)
        if not ties:
            return
        resources.append(max(ties, key=ties.__getitem__))
        del ties[resources[-1]]
        if len(resources) % 2 and len(resources) >= 5:
            yield tuple(sorted(resources))
