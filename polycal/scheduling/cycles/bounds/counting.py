"""Lower bounds by counting: whole-day gaps against the days that people have.

To stay within a heat, a relationship must meet at some least frequency, its load. No plan keeps
to a heat at which the loads confined to some weekdays exceed the room on those days.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from math import fsum

from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.weekdays import shortest_gap, sparsest_rhythm
from polycal.scheduling.outcome import Bound, Cause

# One meetup a week. Loads are rounded down to whole parts, which keeps every bound valid.
ONE_A_WEEK = 1 << 60

# How many meetups a week some relationships can have in all, on the weekdays of a mask.
Capacity = Callable[[int], int]


def person_bound(demand: Demand) -> Bound:
    """The best bound from a single relationship's weekdays or a single person's days and cap."""
    bound = Bound(demand.floor)
    shortest = [shortest_gap(weekdays) for weekdays in demand.weekdays]
    heat = demand.peak_of(shortest)
    if heat > bound.heat:
        relationship = next(
            relationship
            for relationship in demand.relationships
            if shortest[relationship] * demand.rates[relationship] == heat
        )
        bound = Bound(heat, Cause.WEEKDAYS, demand.takes[relationship], (relationship,))
    # The busiest go first, after which one test settles most of the others.
    asked = [
        fsum(demand.speeds[relationship] for relationship in own) for own in demand.relationships_of
    ]
    for resource in sorted(demand.resources, key=lambda p: -asked[p] / max(1, demand.room(p))):
        capacity = partial(demand.room, resource)
        bound = raised(
            demand, bound, Cause.PERSON, (resource,), demand.relationships_of[resource], capacity
        )
    return bound


def loads_at(demand: Demand, heat: Fraction, relationships: Sequence[int]) -> list[int]:
    """The least that each relationship must meet to stay within a heat that its weekdays allow."""
    rhythms = map(
        sparsest_rhythm,
        [demand.weekdays[relationship] for relationship in relationships],
        demand.gaps_at(heat, relationships),
    )
    return [7 * ONE_A_WEEK * meetups // days for meetups, days in rhythms]


def unions_of(masks: Iterable[int]) -> list[int]:
    """Every set of weekdays that some of the masks make up, smallest first."""
    unions: set[int] = set()
    for mask in set(masks):
        unions |= {mask, *(mask | union for union in unions)}
    return sorted(unions, key=lambda union: (union.bit_count(), union))


def raised(
    demand: Demand,
    bound: Bound,
    cause: Cause,
    resources: tuple[int, ...],
    relationships: Sequence[int],
    capacity: Capacity,
) -> Bound:
    """`bound`, or a higher one if `relationships` do not fit their capacity at its heat."""
    overfull = partial(_overfull, demand, relationships, capacity)
    if not overfull(bound.heat):
        return bound
    heat = demand.lowest_heat(lambda heat: not overfull(heat), bound.heat, relationships)
    just_under = max(bound.heat, demand.heat_below(heat, relationships))
    return Bound(heat, cause, resources, overfull(just_under))


def _overfull(
    demand: Demand, relationships: Sequence[int], capacity: Capacity, heat: Fraction
) -> tuple[int, ...]:
    """The fewest relationships that need more meetups than their weekdays hold."""
    loads = loads_at(demand, heat, relationships)
    by_weekdays: dict[int, int] = {}
    for relationship, load in zip(relationships, loads, strict=True):
        mask = demand.weekdays[relationship]
        by_weekdays[mask] = by_weekdays.get(mask, 0) + load
    total = sum(loads)
    for weekdays in unions_of(by_weekdays):
        room = capacity(weekdays) * ONE_A_WEEK
        if total <= room:
            break
        if sum(load for mask, load in by_weekdays.items() if not mask & ~weekdays) <= room:
            continue
        witness = []
        for load, relationship in sorted(zip(loads, relationships, strict=True), reverse=True):
            if room >= 0 and not demand.weekdays[relationship] & ~weekdays:
                witness.append(relationship)
                room -= load
        return tuple(sorted(witness))
    return ()
