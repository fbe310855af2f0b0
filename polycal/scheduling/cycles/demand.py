"""The part of a problem that holds for ever, which is all that a cycle has to satisfy."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import ceil
from operator import or_

from polycal.scheduling.cycles.weekdays import shortest_gap
from polycal.scheduling.masks import WHOLE_WEEK, mask_of
from polycal.scheduling.problem import Pace, Problem
from polycal.scheduling.resources import Resource
from polycal.scheduling.tuning.cycles import LENGTHS, RHYTHMS
from polycal.scheduling.validation import has_weekly_rule


class Demand:
    """Relationships, rates, weekdays and caps, as flat lists for the inner loops."""

    def __init__(self, problem: Problem, weekdays: Sequence[int] | None = None) -> None:
        """`weekdays` narrows each relationship's weekdays to a mask of the planner's choosing."""
        given = problem.relationships
        self.wished = problem.pace is Pace.WISHED
        self.relationships, self.resources = range(len(given)), range(len(problem.resources))
        self.takes = [each.resources for each in given]
        self.relationships_of: list[list[int]] = [[] for _ in self.resources]
        for relationship, resources in enumerate(self.takes):
            for resource in resources:
                self.relationships_of[resource].append(relationship)
        self.weekdays = list(weekdays or (mask_of(each.weekdays) for each in given))
        is_narrowed = any(mask != WHOLE_WEEK for mask in self.weekdays)
        self.has_weekly_rule = is_narrowed or has_weekly_rule(problem)
        self._read_caps(problem)
        self._read_weekly_wishes(problem)
        # Cycle lengths are multiples of this.
        self.unit = 7 if self.has_weekly_rule or self.has_weekly_wishes else 1
        self._read_rates(problem)

    def _read_caps(self, problem: Problem) -> None:
        # The most meetups that each resource can serve. A relationship meets once a day at most.
        self._daily_caps: list[int] = []
        self._weekly_caps: list[int] = []
        # The weekdays of all its relationships, and whether the weekly cap can bind on those.
        self.weekdays_of: list[int] = []
        self.is_capped: list[bool] = []
        for resource, own in zip(problem.resources, self.relationships_of, strict=True):
            daily = max(1, min(resource.daily_cap, len(own)))
            weekly = (
                7 * daily if resource.weekly_cap is None else min(7 * daily, resource.weekly_cap)
            )
            weekdays = reduce(or_, map(self.weekdays.__getitem__, own), 0)
            self._daily_caps.append(daily)
            self._weekly_caps.append(weekly)
            self.weekdays_of.append(weekdays)
            self.is_capped.append(weekly < daily * weekdays.bit_count())
        # What a cycle's ledger starts from.
        self.capacities = list(map(Resource, self._daily_caps, self._weekly_caps))

    def _read_weekly_wishes(self, problem: Problem) -> None:
        # Meetups in every week, as many of those wished as weekdays and caps allow; or 0.
        self.per_week: list[int] = []
        # The weekdays to avoid. A relationship with no others has nothing to prefer.
        self.if_need_be: list[int] = []
        for each, weekdays in zip(problem.relationships, self.weekdays, strict=True):
            times = (self.wished and each.per_week) or 0
            caps = map(self.room, each.resources)
            self.per_week.append(times and min(times, weekdays.bit_count(), *caps))
            unwelcome = mask_of(each.if_need_be) & weekdays
            self.if_need_be.append(0 if unwelcome == weekdays else unwelcome)
        self.has_weekly_wishes = any(self.per_week) or any(self.if_need_be)

    def _read_rates(self, problem: Problem) -> None:
        self.rates = [each.rate for each in problem.relationships]
        self._all_ratios = [rate.as_integer_ratio() for rate in self.rates]
        sums = (sum(map(self.rates.__getitem__, own), Fraction()) for own in self.relationships_of)
        self.g_star = max(sums, default=Fraction())
        # The heat at which a relationship is due, and that under which a peak counts as no better.
        self.due = Fraction(1) if self.wished else self.g_star
        self.floor = Fraction(self.wished)
        # Heat per day as a share of `due`. Floats only steer; they never decide a peak or a bound.
        self.speeds = [float(rate / self.due) for rate in self.rates]
        # The longest wait that is on time, or else the shortest that the weekdays allow.
        self.due_gaps = list(map(max, self.gaps_at(self.due), map(shortest_gap, self.weekdays)))
        # The wait to keep to: whole weeks, and so one weekday, where that adds few meetups.
        self.usual_gaps = list(map(_in_whole_weeks, self.due_gaps))
        # A shorter wait is bunched, unless a number of meetups a week asks for it.
        self.least_gaps = [
            1 if times else ceil(RHYTHMS.bunched_under / speed - 1e-9)
            for speed, times in zip(self.speeds, self.per_week, strict=True)
        ]

    @property
    def longest_cycle(self) -> int:
        """A year, or as long as the slowest wish. Only lack of room justifies a longer cycle."""
        slowest = max(self.due_gaps) if self.wished else 0
        return max(LENGTHS.usual_longest, min(slowest, LENGTHS.longest_wish))

    def room(self, resource: int, weekdays: int = WHOLE_WEEK) -> int:
        """The most meetups a week that the resource can serve on the weekdays of a mask."""
        return min(self._weekly_caps[resource], self._daily_caps[resource] * weekdays.bit_count())

    def daily_room(self, resource: int) -> int:
        return self.room(resource, weekdays=0b1)

    def least_gap(self, relationship: int, gap: int) -> int:
        """The shortest wait to allow a relationship that waits `gap` days at most."""
        return max(1, min(self.least_gaps[relationship], gap // 2 + 1))

    def gaps_at(self, heat: Fraction, relationships: Iterable[int] | None = None) -> list[int]:
        """Each relationship's longest wait that stays within `heat`."""
        top, bottom = heat.as_integer_ratio()
        return [top * days // (bottom * growth) for growth, days in self._ratios(relationships)]

    def peak_of(self, gaps: Iterable[int], relationships: Iterable[int] | None = None) -> Fraction:
        """The highest heat that those waits reach."""
        return max(self._heats(gaps, relationships), default=Fraction())

    def heat_above(self, heat: Fraction, relationships: Sequence[int] | None = None) -> Fraction:
        """The next heat that whole days allow."""
        return min(
            self._heats([gap + 1 for gap in self.gaps_at(heat, relationships)], relationships)
        )

    def heat_below(self, heat: Fraction, relationships: Sequence[int] | None = None) -> Fraction:
        """The highest heat under `heat` that whole days allow."""
        top, bottom = heat.as_integer_ratio()
        gaps = [
            (top * days - 1) // (bottom * growth) for growth, days in self._ratios(relationships)
        ]
        return self.peak_of(gaps, relationships)

    def lowest_heat(
        self,
        fits: Callable[[Fraction], bool],
        start: Fraction,
        relationships: Sequence[int] | None = None,
    ) -> Fraction:
        """The lowest heat from `start` up that `fits`, which must hold for all higher ones too."""
        if fits(start):
            return start
        low, high = start, start * 2
        while not fits(high):
            low, high = high, high * 2
        while True:
            high = self.peak_of(self.gaps_at(high, relationships), relationships)
            step = self.heat_above(low, relationships)
            if step >= high:
                return high
            middle = (step + high) / 2
            low, high = (low, middle) if fits(middle) else (middle, high)

    def _heats(self, gaps: Iterable[int], relationships: Iterable[int] | None) -> list[Fraction]:
        distinct = set(zip(self._ratios(relationships), gaps, strict=True))
        return [Fraction(growth * gap, days) for (growth, days), gap in distinct]

    def _ratios(self, relationships: Iterable[int] | None) -> list[tuple[int, int]]:
        ratios = self._all_ratios
        return ratios if relationships is None else [ratios[each] for each in relationships]


def _in_whole_weeks(gap: int) -> int:
    rounded = gap - gap % 7
    return rounded if gap <= rounded * RHYTHMS.most_surplus_for_a_weekday else gap
