"""Adapting the previous cycle: negotiation from a warm start, with a price on every move.

Cycles within a slack of the best peak known are compared by one cost, which adds the price of the
moved meetups to the other objectives. A fresh cycle moves nearly everything, so it is only worth
making where the adapted one falls short of the ideal by more than that.
"""

from fractions import Fraction
from math import fsum

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.calm.previous import PreviousPlan
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.finishing.local_optimum import locally_optimal
from polycal.scheduling.cycles.first.safety_net import guaranteed_heat
from polycal.scheduling.cycles.negotiation.costs import Costs
from polycal.scheduling.cycles.negotiation.refining import reduce_lateness, reduce_penalties, tidy
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.cycles.score import Score, lateness, score
from polycal.scheduling.cycles.search.covering import cover
from polycal.scheduling.cycles.search.lengths import Lengths
from polycal.scheduling.tuning.cycles import CALM


class Adaptation:
    """The previous cycle under this problem's rules."""

    def __init__(self, demand: Demand, previous: PreviousPlan) -> None:
        self._demand, self._previous, self._lengths = demand, previous, Lengths(demand)
        self._slack = CALM.peak_slack * demand.due
        size = len(demand.relationships)
        self._moving_all = CALM.moving_all + CALM.moving_all_per_relationship * size
        self.work = CALM.work + CALM.work_per_relationship * size
        old = previous.cycle
        self._still_holds = not previous.changed and _is_valid(demand, old)
        # Those whom the edit is about, who move cheaply.
        self._edited = previous.changed
        if self._still_holds and (better := locally_optimal(demand, old)) is not old:
            # The edit lifted a limit or changed a weekly wish, and is meant to take full effect.
            self._edited = {each for each, days in enumerate(old.days) if days != better.days[each]}
            self._slack, self._moving_all = Fraction(), self._moving_all * CALM.after_lifting
            self._still_holds = False

    def first(self, bound: Fraction) -> Steps[Cycle | None]:
        """A valid cycle in which only those whom the edit hit, and those in their way, moved."""
        demand, old, kept = self._demand, self._previous.cycle, self._previous.kept
        lowest = demand.peak_of(map(old.longest_gap, kept), kept)
        highest = None if demand.has_weekly_rule else guaranteed_heat(demand)
        if self._still_holds and lowest <= (highest or lowest):
            return old
        lowest = max(lowest, bound + self._slack * demand.wished)
        for factor in CALM.heat_factors if kept else ():
            heat = min(lowest * factor, highest or lowest * factor)
            budget = Budget(self.work)
            for length in self._suitable_lengths(heat, budget)[:1]:
                if cycle := (yield from self._negotiate(heat, length, budget)):
                    return cycle
        return None

    def ideal(self, bound: Fraction) -> Score:
        """About the best that a fresh cycle could score, known without making one."""
        late = fsum(lateness(self._demand, *each) for each in enumerate(self._demand.due_gaps))
        return Score(bound, late, untidiness=len(self._demand.relationships))

    def holds_against(self, adapted: Score, fresh: Score) -> bool:
        """Whether the fresh cycle is too little better to be worth moving everything for."""
        gain = self._regret(adapted) - self._regret(fresh)
        return adapted.peak <= fresh.peak + self._slack and (
            adapted <= fresh or gain <= self._moving_all
        )

    def approach(self, fresh: Cycle, adapted: Score, budget: Budget) -> Steps[Cycle]:
        """The cheapest cycle found that beats `adapted` and holds against `fresh`."""
        demand, previous = self._demand, self._previous
        target = score(demand, fresh)
        if adapted <= target or not previous.kept:
            return fresh
        heat = min(adapted.peak, target.peak + self._slack)
        lengths = dict.fromkeys([*self._suitable_lengths(heat, budget), fresh.length])
        best, lowest = fresh, self._regret(target) + self._moving_all * previous.moved_share(fresh)
        for seed, length in enumerate(lengths, 1):
            if previous.moved_share(best) <= CALM.few_moved:
                break
            if cycle := (yield from self._negotiate(heat, length, budget, seed)):
                got = score(demand, cycle := locally_optimal(demand, cycle))
                cost = self._regret(got) + self._moving_all * previous.moved_share(cycle)
                if got < adapted and cost < lowest:
                    best, lowest = cycle, cost
        return best

    def _regret(self, got: Score) -> float:
        """All but the peak, as so much summed lateness."""
        weekly = CALM.weekly_wish * (got.missed_count + got.if_need_be)
        return got.lateness + weekly + CALM.untidiness * got.untidiness * self._demand.wished

    def _suitable_lengths(self, heat: Fraction, budget: Budget) -> list[int]:
        """A multiple of the old length moves nobody, and any other only after its first round."""
        old, usual = self._previous.cycle.length, self._lengths.usual()
        lengths = {length for length in usual if length % old == 0 or length > CALM.near_days}
        if old % self._demand.unit == 0 and old <= self._lengths.longest_workable:
            lengths.add(old)

        def price(length: int) -> float:
            return CALM.other_length * (length % old > 0)

        ranked = self._lengths.fairest(heat, lengths, budget, price, CALM.lengths_ranked)
        return ranked[: CALM.lengths_tried]

    def _negotiate(
        self, heat: Fraction, length: int, budget: Budget, seed: int = 0
    ) -> Steps[Cycle | None]:
        """With a seed of 0, only those who had to move go on to seek better days."""
        demand, previous = self._demand, self._previous
        budget = budget.share(CALM.attempt_share)
        gaps = self._lengths.shares(heat, length, budget)
        if not gaps or not budget.left:
            return None
        costs = Costs(demand, length, heat, move_prices=previous.move_prices(length, self._edited))
        cut = previous.cycle.cut_to(length, previous.today)
        share = CALM.booking_share_wished if demand.wished else CALM.booking_share_fastest
        negotiation = PathFinder(costs, budget, seed)
        unbooked = negotiation.start_from(cut, self._edited)
        before, negotiation.budget = negotiation.bookings.copy(), budget.share(share)
        if not (yield from negotiation.book(unbooked, gaps)):
            # Covering moves single meetups, and so squeezes in where whole routes do not.
            negotiation.budget = budget
            negotiation.restore({each: before[each] for each in negotiation.undo_log})
            limits, work = dict(enumerate(costs.limits)), budget.left * CALM.covering_share
            if (yield from cover(negotiation, limits, work, CALM.covering_move)):
                return None
        days = enumerate(negotiation.cycle().days)
        moved = [each for each, own in days if own != cut.days[each] or each in self._edited]
        movers = None if seed else moved
        negotiation.budget = budget
        yield from tidy(negotiation, movers)
        negotiation.budget = budget.share(CALM.lateness_share)
        yield from reduce_lateness(negotiation, CALM.lateness_patience, movers=movers)
        negotiation.budget = budget
        yield from reduce_penalties(negotiation, CALM.penalty_patience, movers)
        return negotiation.cycle()


def _is_valid(demand: Demand, cycle: Cycle) -> bool:
    if cycle.length % demand.unit:
        return False
    board = Board(demand, cycle.length)
    for relationship, days in enumerate(cycle.days):
        if not board.fits(relationship, days):
            return False
        board.take(relationship, days)
    return True
