"""Which cycle lengths suit a heat, judged by counting each person's meetups against their days.

A cycle holds a whole number of each relationship's meetups, so a length that its gap does not
divide wastes days. Counting that waste rules most lengths out before any search.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import fsum, inf, lcm
from typing import NamedTuple

from polycal.scheduling.budget import Budget
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.score import lateness
from polycal.scheduling.cycles.search.quotas import (
    quotas_of,
    share_out,
    tightest,
    whole_group_quota,
)
from polycal.scheduling.cycles.weekdays import fewest_meetups
from polycal.scheduling.tuning.cycles import LENGTHS


class _Rhythm(NamedTuple):
    """A gap on some weekdays, which keeps its weekday in a cycle that `step` divides."""

    weekdays: int
    gap: int
    step: int


class Lengths:
    """Rankings of lengths for one group. A large group is judged on a sample."""

    def __init__(self, demand: Demand) -> None:
        self._demand = demand
        self.longest_workable = LENGTHS.most_resource_days // len(demand.resources)
        self.quotas = quotas_of(demand)
        self._sample = tightest(self.quotas, LENGTHS.sample)
        self._sampled = sorted({each for quota in self._sample for each in quota.relationships})
        in_order = (each for quota in self.quotas for each in quota.relationships)
        self.tightest_first = list(dict.fromkeys(in_order))

    def usual(self) -> range:
        unit, longest = self._demand.unit, min(self._demand.longest_cycle, self.longest_workable)
        return range(unit, longest + 1, unit)

    def easiest(self, heat: Fraction, longest: int, budget: Budget) -> list[int]:
        """The lengths up to `longest` with room for `heat`, short and slack ones first."""
        gaps = self._demand.gaps_at(heat)
        unit, year = self._demand.unit, LENGTHS.usual_longest
        ranked = self._with_room(gaps, range(unit, year + 1, unit), budget)
        if not ranked:
            # Slow relationships fit only into a longer cycle, which short gaps should divide.
            longest = min(longest, self.longest_workable)
            step = lcm(unit, LENGTHS.long_step)
            longer = sorted({*range(0, longest, step), max(gaps) // unit * unit})
            ranked = self._with_room(gaps, (n for n in longer if year < n <= longest), budget)
        return [length for _, length in sorted(ranked)]

    def fairest(
        self,
        heat: Fraction,
        lengths: Iterable[int],
        budget: Budget,
        price: Callable[[int], float] = lambda length: 0,
        most: float = inf,
    ) -> list[int]:
        """Those with room for `heat`, by `price` and the lateness and surplus that they force."""
        demand, limits = self._demand, self._demand.gaps_at(heat)
        rhythms, size = self._rhythms(limits), len(demand.relationships)
        # Every day of a cycle adds to the search.
        per_day = LENGTHS.length / demand.longest_cycle
        by_surplus = sorted(
            (_surplus(rhythms, length) + per_day * length + price(length), length)
            for length in lengths
        )
        budget.spend(len(by_surplus) * len(rhythms) * 1.5)
        ranked: list[tuple[float, int]] = []
        for surplus, length in by_surplus:
            if len(ranked) >= most or (ranked and not budget.left):
                break
            if gaps := share_out(demand, self._sample, self._sampled, length, limits, budget):
                late = demand.wished * fsum(lateness(demand, *each) for each in gaps.items())
                ranked.append((surplus + LENGTHS.lateness * late / size, length))
        return [length for _, length in sorted(ranked)]

    def shares(self, heat: Fraction, length: int, budget: Budget) -> list[int] | None:
        """A gap for each relationship that fits every quota with little lateness, if any does."""
        demand, limits = self._demand, self._demand.gaps_at(heat)
        gaps = share_out(demand, self.quotas, demand.relationships, length, limits, budget)
        return list(gaps.values()) if gaps else None

    def _rhythms(self, limits: list[int]) -> Counter[_Rhythm]:
        """What a sample of the relationships, the slowest among them, would like to keep to."""
        demand = self._demand
        aims = list(map(min, demand.usual_gaps, limits)) if demand.wished else limits
        some = demand.relationships[:: 1 + len(demand.relationships) // LENGTHS.sample]
        rhythms: Counter[_Rhythm] = Counter()
        for each in {*some, max(demand.relationships, key=aims.__getitem__)}:
            gap = aims[each]
            is_rounded = demand.wished and gap < demand.due_gaps[each]
            step = 1 if gap % 7 else 7 if is_rounded else gap
            rhythms[_Rhythm(demand.weekdays[each], gap, step)] += 1
        return rhythms

    def _with_room(
        self, gaps: list[int], lengths: Iterable[int], budget: Budget
    ) -> list[tuple[float, int]]:
        """The lengths that fit the tightest quotas, each with a guess at how hard it is."""
        weekdays = self._demand.weekdays
        binding = tightest(self._sample, LENGTHS.sample_for_room) + whole_group_quota(self._demand)
        quotas = [
            ([(weekdays[each], gaps[each]) for each in quota.relationships], quota.weekly)
            for quota in binding
        ]
        ranked = []
        for length in lengths:
            if not budget.left:
                break
            strain = 0.0
            for wishes, weekly in quotas:
                budget.spend(1 + len(wishes) / 3)
                needed = sum([fewest_meetups(mask, gap, length) for mask, gap in wishes])
                slack = 1 - 7 * needed / (length * weekly)
                if slack < 0:
                    break
                strain += 1 / (slack + LENGTHS.least_slack)
            else:
                ranked.append((strain * length * length, length))
        return ranked


def _surplus(rhythms: Counter[_Rhythm], length: int) -> float:
    """Meetups per needed one: overall, and half each for the average and the worst relationship.

    A rhythm of whole weeks that the length breaks counts as meeting once more for each meetup.
    """
    needed = booked = summed = 0.0
    worst = LENGTHS.tolerated_misfit
    for (weekdays, gap, step), count in rhythms.items():
        ratio = fewest_meetups(weekdays, gap, length) * gap / length
        needed += count / gap
        booked += ratio * count / gap
        summed += (ratio + (length % step > 0)) * count
        worst = max(worst, ratio)
    return booked / needed + (summed / rhythms.total() + worst) / 2
