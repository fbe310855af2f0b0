"""What each relationship minds about its own days, in the same units as congestion."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from math import fsum
from typing import NamedTuple

from polycal.scheduling.cycles.cycle import Days, gaps_of, longest_gap
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.negotiation.congestion import CONFLICT
from polycal.scheduling.cycles.negotiation.routes import Routes, routes_for, slots_of
from polycal.scheduling.cycles.score import bunched, if_need_be, lateness, missed_count, untidiness
from polycal.scheduling.cycles.weekdays import fewest_meetups
from polycal.scheduling.tuning.cycles import NEGOTIATION

# The price, in conflicts, of giving up each of a relationship's previous days.
MovePrices = dict[int, float]


class Booking(NamedTuple):
    """A relationship's days, and the longest gap that it has settled for."""

    days: Days = ()
    gap: int = 0
    lateness: float = 0.0
    penalty: float = 0.0  # everything else that it minds, as a price


class Costs:
    """Each relationship must stay within `heat`, and aims to be on time unless `peak_only`."""

    def __init__(
        self,
        demand: Demand,
        length: int,
        heat: Fraction,
        peak_only: bool = False,
        move_prices: Sequence[MovePrices] | None = None,
    ) -> None:
        self.demand, self.length, self._move_prices = demand, length, move_prices
        self.limits = [min(gap, length) for gap in demand.gaps_at(heat)]
        self._wished = demand.wished and not peak_only
        self._has_weekly_wishes = demand.has_weekly_wishes and not peak_only and length % 7 == 0
        self.aims = list(map(min, demand.due_gaps, self.limits)) if self._wished else self.limits
        # The price of being 100% late, in judging an outcome.
        self.lateness_price = NEGOTIATION.lateness * CONFLICT
        if self._has_weekly_wishes:
            self.lateness_price *= NEGOTIATION.lateness_over_weekly_wishes

    def allows(self, relationship: int, days: Days) -> bool:
        weekdays = self.demand.weekdays[relationship]
        return (
            bool(days)
            and longest_gap(days, self.length) <= self.limits[relationship]
            and all(weekdays >> day % 7 & 1 for day in days)
        )

    def routes(self, relationship: int, gap: int, spaced: bool = True) -> Routes:
        least = self.demand.least_gap(relationship, gap) if self._wished and spaced else 1
        return routes_for(self.demand.weekdays[relationship], self.length, least, gap)

    def steady_gap(self, relationship: int, gap: int) -> int:
        """The gap to keep to, given leave to wait `gap` days: 28 for a monthly one on time."""
        if self._wished and gap <= self.aims[relationship] and self.length % 7 == 0:
            return min(gap, self.demand.usual_gaps[relationship])
        return gap

    def times_a_week(self, relationship: int) -> int:
        return self.demand.per_week[relationship] if self._has_weekly_wishes else 0

    def booking(self, relationship: int, days: Days) -> Booking:
        demand, length = self.demand, self.length
        penalty, gap, late = NEGOTIATION.meetup * len(days), self.limits[relationship], 0.0
        if self._wished:
            gaps = gaps_of(days, length)
            gap = max(self.aims[relationship], *gaps)
            late = lateness(demand, relationship, gap)
            penalty += untidiness(demand, relationship, gaps)
            penalty += NEGOTIATION.bunched_meetup * bunched(demand, relationship, gaps)
        if self._has_weekly_wishes:
            unwelcome = if_need_be(demand, relationship, days, length)
            penalty += NEGOTIATION.if_need_be * self._per_meetup(relationship) * unwelcome
            penalty += NEGOTIATION.missed_count * missed_count(demand, relationship, days, length)
        if self._move_prices:
            prices = self._move_prices[relationship]
            penalty += fsum([prices[day] for day in prices.keys() - days])
        return Booking(days, gap, late, round(penalty * CONFLICT))

    def fewest_meetups(self, relationship: int, gap: int) -> int:
        """How many the relationship needs for that gap, a steady weekday and its weekly count."""
        weekdays = self.demand.weekdays[relationship]
        count = fewest_meetups(weekdays, self.steady_gap(relationship, gap), self.length)
        return max(count, self.times_a_week(relationship) * self.length // 7)

    def needless_penalty(self, relationship: int, booking: Booking) -> float:
        """What the relationship minds beyond the fewest meetups that it needs, bar a trifle."""
        count = self.fewest_meetups(relationship, booking.gap)
        needed = count * self._per_meetup(relationship) + NEGOTIATION.trifle
        return booking.penalty - needed * CONFLICT

    def meetup_price(self, relationship: int, weight: float) -> float:
        """The penalty that any meetup adds, counted `weight` times."""
        return float(round(weight * self._per_meetup(relationship) * CONFLICT))

    def adjust_prices(self, relationship: int, prices: list[float], weight: float) -> None:
        """Make previous days cheaper and "if need be" days dearer, for `weight` times the cost."""
        slots = slots_of(self.demand.weekdays[relationship], self.length)
        if self._move_prices:
            for day, price in self._move_prices[relationship].items():
                slot = bisect_left(slots, day)
                if slot < len(slots) and slots[slot] == day:
                    prices[slot] -= round(weight * price * CONFLICT)
        if self._has_weekly_wishes and (unwelcome := self.demand.if_need_be[relationship]):
            extra = self.meetup_price(relationship, weight * NEGOTIATION.if_need_be)
            for slot, day in enumerate(slots):
                prices[slot] += extra * (unwelcome >> day % 7 & 1)

    def _per_meetup(self, relationship: int) -> float:
        wished_meetups = self.length * min(1.0, self.demand.speeds[relationship])
        return NEGOTIATION.meetup + self._wished / wished_meetups
