"""A cycle for the flexible relationships, negotiated in the room that the slots leave."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from polycal.scheduling.budget import Budget, finish
from polycal.scheduling.cycles.calm.previous import PreviousPlan
from polycal.scheduling.cycles.cycle import Cycle, Days, longest_gap
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.negotiation.congestion import CONFLICT, Congestion, Place
from polycal.scheduling.cycles.negotiation.costs import Costs
from polycal.scheduling.cycles.negotiation.refining import reduce_lateness, reduce_penalties, tidy
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.cycles.negotiation.routes import slots_of
from polycal.scheduling.cycles.weekdays import fewest_meetups, shortest_gap
from polycal.scheduling.masks import WHOLE_WEEK, days_in, mask_of
from polycal.scheduling.problem import Problem
from polycal.scheduling.slots import Slots
from polycal.scheduling.tuning.cycles import CALM, LENGTHS
from polycal.scheduling.tuning.steady import SLOTS
from polycal.scheduling.weeks.bookings import Bookings
from polycal.scheduling.weeks.timed_cycle import book_slots, cycle_bookings

# The price of a day on which the slots leave no time, which no conflict comes to cost.
_TAKEN = 1_000 * CONFLICT


class _Reserved(Congestion):
    """The steady relationships hold their days, and are never asked to give way."""

    def __init__(
        self, demand: Demand, length: int, held: Mapping[int, Days], free: Mapping[int, list[int]]
    ) -> None:
        super().__init__(demand, length)
        self._held, self._free = held, {each: set(days) for each, days in free.items()}
        for relationship, days in held.items():
            self.move(relationship, days)

    def users(self, place: Place) -> list[int]:
        return [each for each in super().users(place) if each not in self._held]

    def prices_for(self, relationship: int, base: float) -> list[float]:
        days = slots_of(self._demand.weekdays[relationship], self._length)
        prices, free = super().prices_for(relationship, base), self._free[relationship]
        return [price + _TAKEN * (day not in free) for day, price in zip(days, prices, strict=True)]

    def price_of(self, relationship: int, days: Days) -> float:
        taken = sum(day not in self._free[relationship] for day in days)
        return super().price_of(relationship, days) + _TAKEN * taken


class Around:
    def __init__(
        self,
        problem: Problem,
        demand: Demand,
        slots: Mapping[int, Slots],
        previous: PreviousPlan | None,
        weeks: int,
    ) -> None:
        """The cycle is a multiple of so many `weeks`."""
        self._problem = problem
        self._demand, self._slots, self._previous = demand, slots, previous
        self.flexible = [each for each in demand.relationships if each not in slots]
        unit = lcm(7 * weeks, *(own[0].every for own in slots.values()))
        self._length = length = self._best_length(unit)
        self._held, self._free = self._days_in(length)
        # Each one's longest gap if it had all the free days to itself; 0 if there are none.
        self.least_gaps = {
            each: longest_gap(days, length) if days else 0 for each, days in self._free.items()
        }

    def _days_in(self, length: int) -> tuple[dict[int, Days], dict[int, list[int]]]:
        """Those that the steady ones hold, and those that they leave to each of the others."""
        bookings = cycle_bookings(self._problem, length)
        book_slots(self._problem, bookings, self._slots)
        held = {each: tuple(days_in(bookings.days[each])) for each in self._slots}
        return held, {each: self._left_to(each, bookings) for each in self.flexible}

    def _left_to(self, relationship: int, bookings: Bookings) -> list[int]:
        """Where a stay makes one wait long anyway, the others need not be: it is an exception."""
        ledger, times, length = bookings.ledger, bookings.times, bookings.ledger.length
        days = slots_of(self._demand.weekdays[relationship], length)
        roomy = [day for day in days if ledger.has_room(relationship, day)]
        free = [day for day in roomy if not times or times.open_starts((relationship, day))[0]]
        if not free:
            return free
        usual = max(self._demand.due_gaps[relationship], longest_gap(roomy, length))
        return free if longest_gap(free, length) <= usual else roomy

    def _best_length(self, unit: int) -> int:
        """The earlier one, or else the multiple of `unit` that needs the fewest extra meetups."""
        demand, previous = self._demand, self._previous
        if not self.flexible:
            return unit
        if previous and previous.cycle.length % unit == 0 and not previous.changed:
            return previous.cycle.length
        kinds = {
            (mask_of(day % 7 for day in days) or WHOLE_WEEK, demand.usual_gaps[each])
            for each, days in self._days_in(unit)[1].items()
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
            found = self._negotiated(lowest * Fraction(factor), budget)
            if found and all(set(found.days[n]) <= set(free) for n, free in self._free.items()):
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
        negotiation.congestion = _Reserved(demand, length, self._held, self._free)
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
