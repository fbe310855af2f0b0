"""Sharing out each person's days in a cycle of one length, by counting alone."""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from math import fsum
from typing import NamedTuple

from polycal.scheduling.budget import Budget
from polycal.scheduling.cycles.bounds.counting import unions_of
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.weekdays import fewest_meetups, sparsest_rhythm
from polycal.scheduling.tuning.cycles import LENGTHS


class Quota(NamedTuple):
    """Relationships of one person that are confined to weekdays with room for `weekly` meetups."""

    resource: int
    relationships: list[int]
    weekly: int


class _Drop(NamedTuple):
    """A longer gap for a relationship, which saves some meetups."""

    lateness_per_saved: float
    relationship: int
    gap: int
    saved: int


def quotas_of(demand: Demand) -> list[Quota]:
    """The quotas that can bind, the most over-asked first."""
    rhythms = map(sparsest_rhythm, demand.weekdays, demand.due_gaps)
    loads = [7 * meetups / days for meetups, days in rhythms]
    ranked: list[tuple[float, int, Quota]] = []
    for resource, own in enumerate(demand.relationships_of):
        for weekdays in unions_of(demand.weekdays[each] for each in own):
            room, whole = demand.room(resource, weekdays), weekdays == demand.weekdays_of[resource]
            if whole or room < demand.room(resource):
                confined = [each for each in own if not demand.weekdays[each] & ~weekdays]
                asked = fsum([loads[each] for each in confined]) / room
                if whole or (asked > LENGTHS.binding_load and len(confined) > 1):
                    ranked.append((-asked, len(ranked), Quota(resource, confined, room)))
    return [quota for _, _, quota in sorted(ranked)]


def whole_group_quota(demand: Demand) -> list[Quota]:
    """One more for a small group whose meetups cannot seat everyone on any day."""
    if len(demand.relationships) > LENGTHS.sample_for_room:
        return []
    resources = [resource for resource in demand.resources if demand.relationships_of[resource]]
    seats = sum(demand.daily_room(resource) for resource in resources)
    meetups, spare = divmod(seats, min(map(len, demand.takes)))
    return [Quota(resources[0], list(demand.relationships), 7 * meetups)] if spare else []


def tightest(quotas: list[Quota], relationships: int) -> list[Quota]:
    """The first quotas, with about so many relationships between them."""
    for count, quota in enumerate(quotas, 1):
        relationships -= len(quota.relationships)
        if relationships <= 0:
            return quotas[:count]
    return quotas


def share_out(
    demand: Demand,
    quotas: list[Quota],
    relationships: Sequence[int],
    length: int,
    limits: list[int],
    budget: Budget,
) -> dict[int, int] | None:
    """Gaps within `limits` that fit the quotas, if there are any.

    All start on time, and an overfull quota greedily drops the meetups that cost least lateness.
    """
    weekdays, aims = demand.weekdays, demand.due_gaps if demand.wished else limits
    gaps = {each: min(aims[each], limits[each], length) for each in relationships}
    counts = {each: fewest_meetups(weekdays[each], gap, length) for each, gap in gaps.items()}
    budget.spend(len(relationships) + len(quotas))

    def next_drop(each: int) -> _Drop | None:
        if counts[each] > 1:
            first = max(gaps[each] + 1, -(-length // (counts[each] - 1)))
            # Fewer meetups fit within a week of the gap that an even split gives.
            for gap in range(first, min(limits[each], length, first + 7) + 1):
                budget.spend(1)
                if saved := counts[each] - fewest_meetups(weekdays[each], gap, length):
                    return _Drop((gap - gaps[each]) * demand.speeds[each] / saved, each, gap, saved)
        return None

    for quota in quotas:
        over = sum([counts[each] for each in quota.relationships]) - length * quota.weekly // 7
        drops = list(filter(None, map(next_drop, quota.relationships))) if over > 0 else []
        heapify(drops)
        while over > 0:
            if not drops or not budget.left:
                return None
            drop = heappop(drops)
            gaps[drop.relationship] = drop.gap
            counts[drop.relationship] -= drop.saved
            over -= drop.saved
            budget.spend(3)
            if further := next_drop(drop.relationship):
                heappush(drops, further)
    return gaps
