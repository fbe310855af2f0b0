"""The previous plan, and what it costs to depart from it."""

from itertools import takewhile

from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.negotiation.costs import MovePrices
from polycal.scheduling.masks import mask_of
from polycal.scheduling.problem import Previous, Problem
from polycal.scheduling.schedule import days_from
from polycal.scheduling.tuning.cycles import CALM


class PreviousPlan:
    """Days count from the Monday on or before day 0, which is `today`."""

    def __init__(self, problem: Problem, previous: Previous) -> None:
        self._schedule, self.today = previous.schedule, problem.first_weekday
        self.cycle = Cycle.of(previous.schedule, self.today)
        self.fixed_until = self.today + previous.fixed_days
        self._near_until = max(self.fixed_until, self.today + CALM.near_days)
        rates = zip(problem.relationships, previous.rates, strict=True)
        # The relationships that are new or want another rate, and the others.
        self.changed = {
            index
            for index, (relationship, rate) in enumerate(rates)
            if relationship.rate != rate or not self.cycle.days[index]
        }
        self.kept = [each for each in range(len(previous.rates)) if each not in self.changed]

    def fixed_days(self, relationship: int) -> int:
        """The mask of the relationship's meetups on the fixed days."""
        schedule = self._schedule
        days = days_from(schedule.days[relationship], schedule.lead_in, schedule.cycle, 0)
        return mask_of(takewhile(self.fixed_until.__gt__, (self.today + day for day in days)))

    def move_prices(self, length: int, edited: set[int]) -> list[MovePrices]:
        """The price of moving each of the next `length` days' meetups, by day of such a cycle."""

        def price(relationship: int, day: int) -> float:
            if relationship in edited:
                return CALM.edited_move
            return CALM.near_move if day < self._near_until else CALM.far_move

        stretch = self.today, self.today + length
        return [
            {day % length: price(each, day) for day in self.cycle.unrolled(each, *stretch)}
            for each in range(len(self.cycle.days))
        ]

    def moved_share(self, cycle: Cycle) -> float:
        """The share of the unchanged relationships' coming meetups that `cycle` does not keep."""
        moved = total = 0
        stretch = self.today, self.today + CALM.compared_days
        for relationship in self.kept:
            old = set(self.cycle.unrolled(relationship, *stretch))
            moved += len(old.difference(cycle.unrolled(relationship, *stretch)))
            total += len(old)
        return moved / max(1, total)
