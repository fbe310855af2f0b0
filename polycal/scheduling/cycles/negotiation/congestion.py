"""The use and the price of each resource's days and weeks.

As in PathFinder, a price has a history cost, which every past conflict there has raised, and a
present cost while it is full.
"""

from operator import add

from polycal.scheduling.cycles.cycle import Days
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.negotiation.routes import slots_of
from polycal.scheduling.resources import RoomLedger
from polycal.scheduling.tuning.cycles import NEGOTIATION

# The price of one conflict. Prices are whole numbers held in floats, so that ties stay ties.
CONFLICT = 1e7

# A resource, with a day of the cycle or with the cycle's length plus one of its weeks.
Place = tuple[int, int]


class Congestion:
    """Each relationship's days, which may overuse a resource. That is a conflict."""

    def __init__(self, demand: Demand, length: int) -> None:
        self._demand, self._length = demand, length
        self._days: list[Days] = [()] * len(demand.relationships)
        # A ledger's days and weeks end to end, so that one loop both counts and prices them.
        empty = RoomLedger(demand.capacities, (), length)
        self._room: list[list[int]] = list(map(add, empty.day_room, empty.week_room))
        self._prices = [[0.0] * len(room) for room in self._room]
        self._present_costs = [[CONFLICT] * len(room) for room in self._room]
        self._history: dict[Place, float] = {}
        self._week_of = [length + day // 7 for day in range(length)]
        self._suspects: list[Place] = []

    def move(self, relationship: int, days: Days) -> None:
        old, self._days[relationship] = self._days[relationship], days
        for resource in self._demand.takes[relationship]:
            room, prices = self._room[resource], self._prices[resource]
            present, capped = self._present_costs[resource], self._demand.is_capped[resource]
            for period in self._with_weeks(old) if capped else old:
                room[period] += 1
                if room[period] == 1:
                    prices[period] -= present[period]
            for period in self._with_weeks(days) if capped else days:
                room[period] -= 1
                if room[period] == 0:
                    prices[period] += present[period]
                elif room[period] < 0:
                    self._suspects.append((resource, period))

    def prices_for(self, relationship: int, base: float) -> list[float]:
        """What each of the relationship's possible days costs it, on top of `base`."""
        demand, week_of = self._demand, self._week_of
        resources = demand.takes[relationship]
        first, second, *others = map(self._prices.__getitem__, resources)
        for prices in others:
            second = list(map(add, second, prices))
        slots = slots_of(demand.weekdays[relationship], self._length)
        if not any(map(demand.is_capped.__getitem__, resources)):
            return [base + first[day] + second[day] for day in slots]
        return [
            base + first[day] + second[day] + first[week_of[day]] + second[week_of[day]]
            for day in slots
        ]

    def price_of(self, relationship: int, days: Days) -> float:
        """What the days cost a ripped-up relationship, also where it overfills a week by itself."""
        total = 0.0
        for resource in self._demand.takes[relationship]:
            prices = self._prices[resource]
            total += sum([prices[day] for day in days])
            if self._demand.is_capped[resource]:
                room, last, used = self._room[resource], 0, 0
                for day in days:
                    week = self._week_of[day]
                    used, last = used + 1 if week == last else 1, week
                    total += prices[week]
                    if 0 < room[week] < used:
                        total += self._present_costs[resource][week]
        return total

    def conflicts(self) -> list[Place]:
        self._suspects = list(filter(self.is_overused, dict.fromkeys(self._suspects)))
        return self._suspects.copy()

    def is_overused(self, place: Place) -> bool:
        return self._room[place[0]][place[1]] < 0

    def users(self, place: Place) -> list[int]:
        resource, period = place
        own = self._demand.relationships_of[resource]
        if period < self._length:
            return [each for each in own if period in self._days[each]]
        monday = (period - self._length) * 7
        week = set(range(monday, monday + 7))
        return [each for each in own if not week.isdisjoint(self._days[each])]

    def raise_price(self, place: Place) -> None:
        self._set_history(place, self._history.get(place, 0) + 1)

    def fade_history(self, share: float) -> int:
        """Keep only a share of past conflicts; return how many places had any."""
        history = list(self._history.items())
        for place, conflicts in history:
            kept = conflicts * share
            self._set_history(place, kept if kept > NEGOTIATION.least_history else 0)
        return len(history)

    def _set_history(self, place: Place, conflicts: float) -> None:
        resource, period = place
        past = float(round(conflicts * CONFLICT))
        present = self._present_costs[resource][period] = CONFLICT + past
        self._prices[resource][period] = past + present * (self._room[resource][period] <= 0)
        self._history[place] = conflicts
        if not conflicts:
            del self._history[place]

    def _with_weeks(self, days: Days) -> list[int]:
        return [*days, *map(self._week_of.__getitem__, days)]
