"""Changes to a timetable that are kept only if they lower its cost."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.masks import between
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.costs import RouteCosts
from polycal.scheduling.weeks.negotiation import Negotiation
from polycal.scheduling.weeks.network import Network, WeekRange, stretch_of, weeks_around
from polycal.scheduling.weeks.timetable import Timetable

_TRIFLE = 1e-6


class Search:
    """Aims to keep the weeks ahead within the heat `peak`."""

    def __init__(self, table: Timetable, peak: Fraction) -> None:
        self.table, self.peak = table, peak
        self._costs: dict[int, RouteCosts] = {}
        self._spare_moves = table.spare_moves()

    def costs(self, relationship: int) -> RouteCosts:
        if relationship not in self._costs:
            self._costs[relationship] = RouteCosts(self.table, relationship, self.peak)
        return self._costs[relationship]

    def forget(self, relationship: int) -> None:
        self._costs.pop(relationship, None)

    def stretch(self, relationship: int, window: WeekRange) -> list[int]:
        return stretch_of(self.table.route(relationship), window)

    def cost(self, relationships: Sequence[int], window: WeekRange) -> float:
        return sum(self.costs(each).of_route(self.stretch(each, window)) for each in relationships)

    def trouble(self, relationship: int, window: WeekRange) -> float:
        troubles = self.costs(relationship).troubles(self.stretch(relationship, window))
        return sum(trouble.cost for trouble in troubles)

    def troubled_weeks(self, relationship: int) -> WeekRange | None:
        """The weeks in which it is in trouble, with a few gaps on either side to work with."""
        costs, end = self.costs(relationship), self.table.horizon.end
        if not (troubles := costs.troubles(self.table.route(relationship))):
            return None
        return weeks_around(troubles, max(WEEKS.overlap_days, 2 * costs.due)).within(
            WeekRange(0, end)
        )

    def reroute(
        self, relationship: int, window: WeekRange, budget: Budget, unprotect: bool = False
    ) -> None:
        """Give one relationship the best days that the others leave, if those are better.

        With `unprotect`, a relationship that gains no longer counts towards the limit on moves.
        """
        table, before = self.table, self.cost([relationship], window)
        old_moves = self._moves([relationship])
        with table.bookings.trial() as trial:
            self._book_cheapest(relationship, window, budget)
            moves = (0 if unprotect else self._moves([relationship])) - old_moves
            is_better = self.cost([relationship], window) < before - _TRIFLE
            trial.is_kept = is_better and moves <= max(0, self._spare_moves)
        if trial.is_kept:
            self._spare_moves -= moves
            if unprotect:
                table.promises.protected[relationship] = 0

    def renegotiate(
        self,
        relationships: Sequence[int],
        window: WeekRange,
        sweeps: int,
        rounds: int,
        budget: Budget,
        random: Random,
    ) -> Steps[None]:
        """Choose all their days in the window anew, keeping the best of some attempts."""
        table, negotiation, clashes = self.table, None, 0
        for _ in range(rounds):
            if not budget.left:
                return
            known = sum(map(len, table.bookings.clashes.values()))
            if not negotiation or known > clashes:
                negotiation, clashes = self._negotiation(relationships, window, budget), known
            self.adopt(relationships, negotiation.settle(sweeps, random, budget), window, budget)
            yield

    def adopt(
        self, relationships: Sequence[int], days: Sequence[int], window: WeekRange, budget: Budget
    ) -> None:
        """Take those days in the window, with others for any that clash, if that is better."""
        table, before = self.table, self.cost(relationships, window)
        peak, moves = max(self.peak, table.peak_ahead(relationships)), self._moves(relationships)
        with table.bookings.trial() as trial:
            for each, new in zip(relationships, days, strict=True):
                table.bookings.cancel(each, table.movable(each, *window) & ~new)
            refused = [
                each
                for each, new in zip(relationships, days, strict=True)
                if table.bookings.book(each, new)
            ]
            for each in refused:
                self._book_cheapest(each, window, budget)
            moves = self._moves(relationships) - moves
            new_peak = max(self.peak, table.peak_ahead(relationships))
            is_better = (new_peak, self.cost(relationships, window)) < (peak, before - _TRIFLE)
            trial.is_kept = is_better and moves <= max(0, self._spare_moves)
        self._spare_moves -= moves * trial.is_kept

    def _moves(self, relationships: Sequence[int]) -> int:
        return sum(self.table.promises.moves(each, self.table.days[each]) for each in relationships)

    def _negotiation(
        self, relationships: Sequence[int], window: WeekRange, budget: Budget
    ) -> Negotiation:
        table = self.table
        stretches = [self.stretch(each, window) for each in relationships]
        inside = between(*window)
        kept = sum(
            (table.promises.protected[each] & table.days[each] & inside).bit_count()
            for each in relationships
        )
        with table.bookings.trial():
            for each in relationships:
                table.bookings.cancel(each, table.movable(each, *window))
            networks = [
                Network(table, each, self.costs(each), window, stretch)
                for each, stretch in zip(relationships, stretches, strict=True)
            ]
            budget.spend(2 * WEEKS.building * sum(each.work for each in networks))
            return Negotiation(table, networks, kept - max(0, self._spare_moves))

    def _book_cheapest(self, relationship: int, window: WeekRange, budget: Budget) -> None:
        table, stretch, banned = self.table, self.stretch(relationship, window), 0
        while True:
            table.bookings.cancel(relationship, table.movable(relationship, *window))
            network = Network(
                table, relationship, self.costs(relationship), window, stretch, banned
            )
            budget.spend(WEEKS.building * network.work)
            # Only booking a day shows whether it has a free time.
            refused = table.bookings.book(relationship, network.mask_of(network.cheapest()))
            if not refused:
                return
            banned |= refused
