"""The stretch of days that is planned date by date, and the rules that hold on each of them."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property

from polycal.scheduling.cycles.history import History
from polycal.scheduling.masks import days_in, every_week, mask_of
from polycal.scheduling.problem import DAYS_AHEAD, Pace, Problem, Wish
from polycal.scheduling.resources import RoomLedger
from polycal.scheduling.slots import Slots


def dated_days(problem: Problem) -> int:
    """How many days from day 0 have a rule that a cycle knows nothing of."""
    last_days = [problem.hours.dated_days - 1 if problem.hours else -1]
    today = problem.first_weekday
    for resource in problem.resources:
        last_days += resource.used_days
        if resource.weekly_cap is not None and any(-today <= day < 0 for day in resource.used_days):
            last_days.append(6 - today)
    for index, relationship in enumerate(problem.relationships):
        last_days += (relationship.resumes_on - 1, *relationship.pinned_days)
        last_days.append(max(relationship.blocked_days, default=-1))
        last_days.append(relationship.by_month.dated_days - 1 if relationship.by_month else -1)
        if any(problem.resources[each].used_days for each in problem.on_eve(index, 0)):
            last_days.append(0)
    return 1 + max(last_days)


def is_undated(problem: Problem) -> bool:
    """Whether a cycle can start on day 0 just as it is."""
    has_history = any(each.has_met or each.waited != 1 for each in problem.relationships)
    return not (has_history or dated_days(problem))


class Horizon(History):
    """The days from `today` up to the Monday `end`.

    As in a cycle, days count from the Monday on or before day 0, so `day % 7` is the weekday and
    `day // 7` the week. Sets of days are bit masks.
    """

    def __init__(
        self, problem: Problem, at_least: int, margin: int, slots: Sequence[Slots] = ()
    ) -> None:
        """It reaches `margin` days past everything dated, and covers `at_least` so many."""
        super().__init__(problem)
        self.problem = problem
        self.dated_days = dated_days(problem)
        days = max(at_least, self.dated_days + margin)
        self.end = self.today + days + -(self.today + days) % 7
        self.last_day_ahead = self.today + DAYS_AHEAD - 1
        # The heat under which a peak counts as no better.
        self.floor = Fraction(problem.pace is Pace.WISHED)
        given = problem.relationships
        self.relationships = range(len(given))
        # Those whose days are the search's to choose.
        self.flexible = [each for each in self.relationships if not (slots and slots[each])]
        self.resources_of = [each.resources for each in given]
        self.rates = [each.rate for each in given]
        self.possible = []
        for index, each in enumerate(given):
            free = every_week(mask_of(each.weekdays), self.end) & ~self.blocked[index]
            free &= -1 << max(self.resumes[index], self.last_met[index] + 1)
            if each.by_month and not (slots and slots[index]):
                # Even in a group too crowded for its slot, it meets on no other day of the month.
                free &= self.mask_of(each.by_month.days)
            self.possible.append(free | self.pins[index])

    def mask_of(self, days: Iterable[int]) -> int:
        """The mask of days that count from day 0."""
        return mask_of(self.today + day for day in days if 0 <= day < self.end - self.today)

    def allows(self, relationship: int, day: int) -> bool:
        return bool(self.possible[relationship] >> day & 1)

    def open_ledger(self) -> RoomLedger:
        """The room that meetups outside the plan leave. A spare week stands for the one before."""
        resources = self.problem.resources
        ledger = RoomLedger(resources, self.resources_of, self.end + 7, self._eves, self.takes_on)
        for number, resource in enumerate(resources):
            for day in resource.used_days:
                if self.today + day >= -7:
                    ledger.use(number, self.today + day)
        return ledger

    @cached_property
    def takes_on(self) -> dict[int, Callable[[int], tuple[int, ...]]]:
        """For the gatherings that may lack someone, the resources of each day's meetup."""

        def on_day(wish: Wish) -> Callable[[int], tuple[int, ...]]:
            return cache(lambda day: wish.takes(day - self.today))

        return {
            n: on_day(wish) for n, wish in enumerate(self.problem.relationships) if wish.absences
        }

    @cached_property
    def _eves(self) -> list[dict[int, int]]:
        found: list[dict[int, int]] = [{} for _ in self.relationships]
        for each, eves in enumerate(found) if self.problem.hours else ():
            for day in days_in(self.possible[each]):
                for resource in self.problem.on_eve(each, day - self.today):
                    eves[resource] = eves.get(resource, 0) | 1 << day
        return found

    @cached_property
    def relationships_of(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.problem.resources]
        for relationship, resources in enumerate(self.resources_of):
            for resource in resources:
                found[resource].append(relationship)
        return found

    @cached_property
    def _flexible_set(self) -> frozenset[int]:
        return frozenset(self.flexible)

    def longest_gap(self, relationship: int, heat: Fraction) -> int:
        """The longest wait that stays within `heat`."""
        rate = self.rates[relationship]
        return heat.numerator * rate.denominator // (heat.denominator * rate.numerator)

    def peak_ahead(self, relationship: int, days: Iterable[int]) -> Fraction:
        """The highest heat in the weeks ahead, given the relationship's ascending days."""
        longest, last = 0, self.last_met[relationship]
        for day in days:
            if day >= self.last_day_ahead:
                break
            longest, last = max(longest, day - last), day
        return max(longest, self.last_day_ahead - last) * self.rates[relationship]

    def neighbourhood(self, seeds: Iterable[int], size: int) -> list[int]:
        """Up to `size` flexible relationships: each seed in turn, with those nearest to it."""
        found: dict[int, None] = {}
        reached, flexible = set[int](), self._flexible_set
        for seed in seeds:
            queue = [seed]
            for relationship in queue:
                if len(found) == size:
                    return list(found)
                found[relationship] = None
                for resource in self.resources_of[relationship]:
                    if resource not in reached:
                        reached.add(resource)
                        queue += filter(flexible.__contains__, self.relationships_of[resource])
        return list(found)
