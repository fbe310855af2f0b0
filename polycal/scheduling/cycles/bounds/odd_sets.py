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
    for relationship, people in enumerate(demand.people_in):
        if len(people) == 2 and all(demand.daily_caps[person] == 1 for person in people):
            a, b = people
            pairs[a][b] = pairs[b][a] = relationship
    budget.spend(8 * len(demand.relationships))
    for people in _odd_sets(demand, pairs, [load / ONE_A_WEEK for load in loads], budget):
        relationships = [pairs[a][b] for a, b in combinations(people, 2) if b in pairs[a]]
        budget.spend(4 + len(people) ** 2 / 6)
        capacity = partial(_capacity, [demand.weekly_caps[person] for person in people])
        narrowest = min((demand.weekdays[each] for each in relationships), key=int.bit_count)
        if (
            len(relationships) >= len(people)
            and sum(loads[each] for each in relationships) > capacity(narrowest) * ONE_A_WEEK
        ):
            bound = raised(demand, bound, Cause.ODD_SET, people, relationships, capacity)
            budget.spend(20 + 3 * len(relationships))
            yield
        if not budget.left:
            break
    return bound


def _capacity(caps: list[int], weekdays: int) -> int:
    days = weekdays.bit_count()
    return min(len(caps) // 2 * days, sum(min(cap, days) for cap in caps) // 2)


def _odd_sets(
    demand: Demand, pairs: _Pairs, loads: list[float], budget: Budget
) -> Iterator[tuple[int, ...]]:
    """Triangles come first, since of two equal bounds the first is the one explained."""
    caps = demand.weekly_caps
    strain = {
        (a, b): loads[each] / min(demand.weekdays[each].bit_count(), caps[a], caps[b])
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
    asked = {a: fsum(loads[each] for each in pairs[a].values()) / caps[a] for a in sorted(pairs)}
    for seed in sorted(asked, key=asked.__getitem__, reverse=True)[: ODD_SETS.most_seeds]:
        yield from _grown_from(seed, pairs, loads, budget)


def _grown_from(
    seed: int, pairs: _Pairs, loads: list[float], budget: Budget
) -> Iterator[tuple[int, ...]]:
    """Keep adding the person who is most tied to those already in."""
    people, ties = [seed], dict[int, float]()
    while len(people) < ODD_SETS.largest:
        for other, relationship in pairs[people[-1]].items():
            if other not in people:
                ties[other] = ties.get(other, 0) + loads[relationship]
        budget.spend(5 + len(ties) / 2)
        if not ties:
            return
        people.append(max(ties, key=ties.__getitem__))
        del ties[people[-1]]
        if len(people) % 2 and len(people) >= 5:
            yield tuple(sorted(people))
