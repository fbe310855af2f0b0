"""Lowering the peak: bisect over heats, and at each try the cycle lengths that have room.

A heat fixes each relationship's longest gap, which turns the peak into a question of feasibility.
A failed attempt proves nothing, so the bisection is repeated with growing patience.
"""

from collections import defaultdict
from fractions import Fraction
from math import ceil

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.exact.depth_first import DepthFirst
from polycal.scheduling.cycles.negotiation.costs import Costs
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.cycles.search.clashes import raise_bound_by_clashes, record_clash
from polycal.scheduling.cycles.search.covering import cover
from polycal.scheduling.cycles.search.state import SearchState
from polycal.scheduling.tuning.cycles import COVERING, EXACT, LENGTHS, PEAK


def lower_peak(search: SearchState, budget: Budget) -> Steps[None]:
    """Stop once the peak meets the bound, or no length has room for a lower one."""
    demand, attempts = search.demand, _Attempts(search, budget)
    # Many groups can reach their bound; failing that, the next step down is the best hope.
    heat = search.bound.heat
    while budget.left and not search.peak_is_optimal:
        low = search.bound.heat
        while budget.left and low < search.score.peak:
            if cycle := (yield from attempts.reach(heat)):
                search.offer(cycle)
            else:
                low = max(search.bound.heat, demand.heat_above(heat))
            middle = (low + demand.heat_below(search.score.peak)) / 2
            heat = max(low, demand.peak_of(demand.gaps_at(middle)))
            budget.spend(100 + 2 * len(demand.relationships))
        heat = demand.heat_below(search.score.peak)
        if search.peak_is_optimal or not attempts.lengths_for(heat):
            break
        attempts.patience *= PEAK.patience_growth
    yield from raise_bound_by_clashes(search, budget.share(PEAK.clash_share))


class _Attempts:
    """Each length is tried once at a heat, and the nearest misses get the growing patience."""

    def __init__(self, search: SearchState, budget: Budget) -> None:
        self.patience = PEAK.first_patience
        self._search, self._demand, self._budget = search, search.demand, budget
        self._ranked: dict[Fraction, list[int]] = {}
        # By heat and length: the relationships that an attempt never came to, and its miss.
        self._misses: dict[Fraction, dict[int, tuple[int, float]]] = defaultdict(dict)
        self._seed = 0
        self._longest = LENGTHS.longest_for_room
        if search.best.length > self._longest:
            self._longest = LENGTHS.longest_over_first * search.best.length

    def lengths_for(self, heat: Fraction) -> list[int]:
        if heat not in self._ranked:
            self._ranked[heat] = self._search.lengths.easiest(heat, self._longest, self._budget)
        return self._ranked[heat]

    def reach(self, heat: Fraction) -> Steps[Cycle | None]:
        """A cycle within `heat`, if one is found.

        Once the likeliest length has failed, a core is solved exactly. That may rule the heat out,
        or give a cycle to build on should other lengths fail.
        """
        search, lengths = self._search, self.lengths_for(heat)
        misses = self._misses[heat]
        untried = [n for n in lengths[: ceil(PEAK.lengths * self.patience)] if n not in misses]
        if cycle := (yield from self._try(heat, untried[:1], PEAK.first_patience)):
            return cycle
        exact = yield from self._solve_exactly(heat)
        if exact.is_impossible:
            yield from record_clash(search, heat, exact)
            return None
        if cycle := (yield from self._try(heat, untried[1:], PEAK.first_patience)):
            return cycle
        if (start := exact.cycle) and start.length <= self._longest:
            if all(start.days):
                return start
            multiples = [length for length in lengths if length % start.length == 0]
            if cycle := (yield from self._try(heat, multiples[:1], PEAK.core_patience, start)):
                return cycle
        if self.patience == PEAK.first_patience:
            return None
        nearest = sorted(misses, key=misses.__getitem__)[: PEAK.nearest_misses]
        # Short restarts succeed sooner than one long run.
        restarts = ceil(self.patience / PEAK.restart_patience)
        each = self.patience / restarts
        return (yield from self._try(heat, nearest * restarts, each))

    def _solve_exactly(self, heat: Fraction) -> Steps[DepthFirst]:
        """The fullest person's own relationships and then, if it is small, the whole group."""
        cores, budget, everyone = self._search.cores, self._budget, self._demand.relationships
        core, work = next(cores.chains(heat, budget)[0]), EXACT.work * self.patience
        # For a group round one hub the answer is final, and at the bound it ends the search.
        if len(core) == len(everyone) and heat == self._search.bound.heat:
            work = EXACT.decisive_work
        own = yield from cores.decide(core, budget.part(work))
        if not own.cycle or len(everyone) > EXACT.largest_core:
            return own
        whole = yield from cores.decide(cores.at(heat, everyone), budget.part(work))
        return whole if whole.is_impossible or whole.cycle else own

    def _try(
        self, heat: Fraction, lengths: list[int], patience: float, start: Cycle | None = None
    ) -> Steps[Cycle | None]:
        for length in lengths:
            if not self._budget.left:
                break
            if cycle := (yield from self._negotiate(heat, length, patience, start)):
                return cycle
        return None

    def _negotiate(
        self, heat: Fraction, length: int, patience: float, start: Cycle | None
    ) -> Steps[Cycle | None]:
        """Settle the tightest people first, so that a hopeless attempt fails cheaply."""
        self._seed += 1
        costs = Costs(self._demand, length, heat, peak_only=True)
        negotiation = PathFinder(costs, self._budget, self._seed)
        bookings, unbooked = negotiation.bookings, self._search.lengths.tightest_first
        if start:
            negotiation.start_from(start.cut_to(length))
            unbooked = [each for each in unbooked if not bookings[each].days]
        first, end = 0, PEAK.first_batch
        while batch := unbooked[first:end]:
            turns = PEAK.turns + PEAK.turns_per_relationship * len(batch) * patience
            if not (yield from negotiation.book(batch, costs.limits, turns)):
                gaps = {each: costs.limits[each] for each, own in enumerate(bookings) if own.days}
                if miss := (yield from cover(negotiation, gaps, COVERING.work * patience)):
                    if not start:
                        self._misses[heat][length] = len(bookings) - len(gaps), miss
                    return None
            first, end = end, end * PEAK.batch_growth
        cycle = negotiation.cycle()
        return cycle if all(cycle.days) else None
