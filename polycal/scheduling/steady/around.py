"""A cycle for the flexible relationships, negotiated in the room that the slots leave."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from polycal.scheduling.budget import Budget, finish
from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.calm.previous import PreviousPlan
from polycal.scheduling.cycles.cycle import Cycle, Days, longest_gap
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.negotiation.congestion import Congestion, Place
from polycal.scheduling.cycles.negotiation.costs import Costs
from polycal.scheduling.cycles.negotiation.refining import reduce_lateness, reduce_penalties, tidy
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.cycles.weekdays import fewest_meetups, shortest_gap
from polycal.scheduling.masks import WHOLE_WEEK, days_in, mask_of
from polycal.scheduling.problem import Problem
from polycal.scheduling.slots import Slots
from polycal.scheduling.tuning.cycles import CALM, LENGTHS
from polycal.scheduling.tuning.steady import SLOTS
from polycal.scheduling.weeks.timed_cycle import book_slots, cycle_bookings


class _Reserved(Congestion):
    """The steady relationships hold their days, and are never asked to give way."""

    def __init__(self, demand: Demand, length: int, held: Mapping[int, Days]) -> None:
        super().__init__(demand, length)
        self._held = held
        for relationship, days in held.items():
            self.move(relationship, days)

    def users(self, place: Place) -> list[int]:
        return [each for each in super().users(place) if each not in self._held]


class Around:
    def __init__(
        self,
        problem: Problem,
        demand: Demand,
        slots: Mapping[int, Slots],
        previous: PreviousPlan | None,
    ) -> None:
        self._problem = problem
        self._demand, self._slots, self._previous = demand, slots, previous
        self.flexible = [each for each in demand.relationships if each not in slots]
        self._length = length = self._best_length(lcm(*(own[0].every for own in slots.values())))
        self._held, free = self._held_in(length), self._free_in(length)
        # Each one's longest gap if it had all the free days to itself; 0 if there are none.
        self.least_gaps = {n: longest_gap(days, length) if days else 0 for n, days in free.items()}

    def _held_in(self, length: int) -> dict[int, Days]:
        bookings = cycle_bookings(self._problem, length)
        book_slots(self._problem, bookings, self._slots)
        return {index: tuple(days_in(bookings.days[index])) for index in self._slots}

    def _free_in(self, length: int) -> dict[int, list[int]]:
        board = Board(self._demand, length)
        for index, days in self._held_in(length).items() if self.flexible else ():
            board.take(index, days)
        return {each: days_in(board.free_days(each)) for each in self.flexible}

    def _best_length(self, unit: int) -> int:
        """The earlier one, or else the multiple of `unit` that needs the fewest extra meetups."""
        demand, previous = self._demand, self._previous
        if not self.flexible:
            return unit
        if previous and previous.cycle.length % unit == 0 and not previous.changed:
            return previous.cycle.length
        kinds = {
            (mask_of(day % 7 for day in days) or WHOLE_WEEK, demand.usual_gaps[each])
            for each, days in self._free_in(unit).items()
        }

        def surplus(length: int) -> float:
            shares = (
                fewest_meetups(weekdays, max(gap, shortest_gap(weekdays)), length) * gap / length
                for weekdays, gap in kinds
            )
            return sum(shares) / len(kinds) + SLOTS.per_week_of_cycle * length / 7

        longest = max(unit, LENGTHS.usual_longest, *(gap for _, gap in kinds))
        return min(range(unit, longest + 1, unit), key=surplus)

    def cycle(self, lowest: Fraction, budget: Budget) -> Cycle | None:
        """At the first of ever higher heats at which the conflicts can be settled."""
        days: dict[int, Days] = {}
        for factor in SLOTS.heat_factors if self.flexible else ():
            if found := self._negotiated(lowest * Fraction(factor), budget):
                days = dict(enumerate(found.days))
                break
        if self.flexible and not days:
            return None
        everyone = self._demand.relationships
        slots = tuple(self._slots.get(each, ()) for each in everyone)
        all_days = tuple(self._held.get(each) or days[each] for each in everyone)
        return Cycle(self._length, all_days, slots)

    def _negotiated(self, heat: Fraction, budget: Budget) -> Cycle | None:
        demand, length, previous = self._demand, self._length, self._previous
        prices = previous.move_prices(length, previous.changed) if previous else None
        costs = Costs(demand, length, heat, move_prices=prices)
        for each, gap in self.least_gaps.items():
            costs.limits[each] = max(costs.limits[each], gap)
            costs.aims[each] = max(costs.aims[each], gap)
        negotiation = PathFinder(costs, Budget(SLOTS.attempt_share * budget.allowance))
        negotiation.congestion = _Reserved(demand, length, self._held)
        unbooked = self.flexible
        if previous:
            old = previous.cycle.cut_to(length, previous.today)
            fresh = negotiation.start_from(old, {*self._held, *previous.changed})
            unbooked = [each for each in fresh if each not in self._held]
        if not finish(negotiation.book(unbooked, costs.aims)):
            return None
        negotiation.budget = budget
        finish(tidy(negotiation, self.flexible))
        negotiation.budget = budget.share(CALM.lateness_share)
        finish(reduce_lateness(negotiation, CALM.lateness_patience, movers=self.flexible))
        negotiation.budget = budget
        finish(reduce_penalties(negotiation, CALM.penalty_patience, self.flexible))
        return negotiation.cycle()
