"""Rip-up and reroute: as an overused day grows dearer, one of its relationships moves."""

from collections.abc import Container, Iterator, Sequence
from math import inf
from random import Random

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.cycle import Cycle, Days
from polycal.scheduling.cycles.negotiation.congestion import CONFLICT, Congestion
from polycal.scheduling.cycles.negotiation.costs import Booking, Costs
from polycal.scheduling.tuning.cycles import NEGOTIATION


class PathFinder:
    """Bookings in a cycle of one length, which may conflict but never wait beyond their limits.

    `urgency` is always the price that a relationship would pay to avoid being 100% late.
    """

    def __init__(self, costs: Costs, budget: Budget, seed: int = 0) -> None:
        self.costs, self.budget = costs, budget
        self.demand, self.length = costs.demand, costs.length
        self.congestion = Congestion(self.demand, self.length)
        self.chance = Random(seed).random
        self.bookings = [Booking()] * len(self.demand.relationships)
        # What each relationship had booked before it first moved, since the log was last emptied.
        self.undo_log: dict[int, Booking] = {}
        budget.spend(len(self.demand.resources) * (6 + self.length / 50) + 3 * len(self.bookings))

    def cycle(self) -> Cycle:
        return Cycle(self.length, tuple(booking.days for booking in self.bookings))

    def start_from(self, cycle: Cycle, without: Container[int] = ()) -> list[int]:
        """Book each relationship whose days in `cycle` keep its own rules; return the others."""
        unbooked = []
        for relationship, days in enumerate(cycle.days):
            self.budget.spend(8 + len(days) / 2)
            if relationship not in without and self.costs.allows(relationship, days):
                self.restore({relationship: self.costs.booking(relationship, days)})
            else:
                unbooked.append(relationship)
        return unbooked

    def restore(self, bookings: dict[int, Booking]) -> None:
        for relationship, booking in bookings.items():
            self.congestion.move(relationship, booking.days)
            self.bookings[relationship] = booking
            self.budget.spend(3 + len(booking.days))

    def book(
        self, relationships: Sequence[int], gaps: Sequence[int], turns: float = inf
    ) -> Steps[bool]:
        """Add relationships that aim at `gaps`; report if `turns` reroutes end all conflicts."""
        first, last = NEGOTIATION.first_urgency * CONFLICT, NEGOTIATION.last_urgency * CONFLICT
        for relationship in sorted(relationships, key=gaps.__getitem__):
            if not self.budget.left:
                return False
            self.reroute(relationship, [gaps[relationship]], first)
            yield
        allowance = self.budget.left
        while self.congestion.conflicts():
            if turns <= 0 or not self.budget.left:
                return False
            left = self.budget.left / allowance
            batch = min(turns, NEGOTIATION.reroutes_per_urgency + len(relationships))
            yield from self.settle(batch, last + first * left * left * left)
            turns -= batch
        return True

    def settle(self, turns: float, urgency: float, favoured: int | None = None) -> Steps[bool]:
        """Reroute one user of a conflict at a time. All but the `favoured` may change their gap."""
        congestion, chance = self.congestion, self.chance
        while conflicts := congestion.conflicts():
            conflicts.sort(key=lambda _: chance())
            self.budget.spend(2 + len(conflicts))
            for place in filter(congestion.is_overused, conflicts):
                if turns <= 0 or not self.budget.left:
                    return False
                turns -= 1
                congestion.raise_price(place)
                users = congestion.users(place)
                self.budget.spend(5 + len(self.demand.relationships_of[place[0]]) / 3)
                user = users[int(chance() * len(users))]
                self.reroute(user, [self.bookings[user].gap], urgency, flexible=user != favoured)
                yield
        return True

    def reroute(
        self,
        relationship: int,
        gaps: list[int],
        urgency: float,
        weight: float = 1.0,
        flexible: bool = False,
        insist: bool = False,
    ) -> None:
        """Give the relationship its cheapest days, its own costs counting `weight` times.

        If `flexible`, it tries one more gap than those given. If it does not `insist`, its present
        days compete too.
        """
        congestion, costs = self.congestion, self.costs
        best = self.bookings[relationship]
        self.undo_log.setdefault(relationship, best)
        congestion.move(relationship, ())
        prices = congestion.prices_for(relationship, costs.meetup_price(relationship, weight))
        costs.adjust_prices(relationship, prices, weight)
        resources = len(self.demand.takes[relationship])
        self.budget.spend(14 + resources * (len(prices) / 16 + 0.9 * len(best.days)))
        best_price = lowest = inf
        if best.days and not insist:
            best_price = congestion.price_of(relationship, best.days)
            lowest = best_price + weight * (best.penalty + urgency * best.lateness)
        for gap in gaps:
            for days in self._candidates(relationship, gap, prices):
                price = congestion.price_of(relationship, days)
                self.budget.spend(3 + len(days) / 2)
                if price > lowest:
                    continue
                booking = costs.booking(relationship, days)
                self.budget.spend(5 + len(days) / 3)
                total = price + weight * (booking.penalty + urgency * booking.lateness)
                if total <= lowest:
                    best, best_price, lowest = booking, price, total
                    if price < CONFLICT and costs.needless_penalty(relationship, booking) <= 0:
                        break
            if flexible:
                flexible = False
                gaps += self._another_gap(relationship, gap, best_price / urgency)
        congestion.move(relationship, best.days)
        self.bookings[relationship] = best

    def _another_gap(self, relationship: int, gap: int, affordable_lateness: float) -> list[int]:
        """A longer gap that could pay for itself by escaping the price, or else a shorter one."""
        aim, limit = self.costs.aims[relationship], self.costs.limits[relationship]
        if aim == limit:
            return []
        longest = min(limit, gap + int(affordable_lateness / self.demand.speeds[relationship]))
        if longest > gap and (gap == aim or self.chance() < NEGOTIATION.chance_longer):
            return [gap + 1 + int(self.chance() * (longest - gap))]
        return [aim + int(self.chance() * (gap - aim))] if gap > aim else []

    def _candidates(self, relationship: int, gap: int, prices: list[float]) -> Iterator[Days]:
        """Cheap days within the gap: an even pattern, which is quick to find, then any route."""
        costs, times = self.costs, self.costs.times_a_week(relationship)
        routes = costs.routes(relationship, costs.steady_gap(relationship, gap))
        self.budget.spend(6 + len(prices) / 10)
        even = routes.weekly(prices, times) if times else routes.steady(prices, self.chance())
        if even:
            yield routes.days_at(even)
            if len(even) == 1:
                return
        # Routes are mostly kept from bunching, but a crowded person may have no other way.
        for spaced in (True, False) if self.chance() < NEGOTIATION.chance_spaced else (False,):
            routes = costs.routes(relationship, gap, spaced)
            self.budget.spend(routes.work)
            if route := routes.cheapest(prices, self.chance()):
                yield routes.days_at(route)
                if times:
                    yield routes.days_at(routes.topped_up(route, prices, times))
                return
