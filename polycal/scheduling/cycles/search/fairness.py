"""At a given peak, bringing the other relationships on time with few, evenly spaced meetups.

Counting gives each relationship its share of any shortage, negotiation books those gaps, and local
search then works off what is left of lateness and untidiness.
"""

from fractions import Fraction
from math import fsum

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.negotiation.costs import Costs
from polycal.scheduling.cycles.negotiation.refining import reduce_lateness, reduce_penalties, tidy
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.cycles.score import lateness
from polycal.scheduling.cycles.search.state import SearchState
from polycal.scheduling.tuning.cycles import CYCLE_WORK, FAIRNESS


def share_fairly(search: SearchState, budget: Budget, thorough: bool) -> Steps[None]:
    """Build cycles of the most promising lengths, then refine the best at a length that suits."""
    lengths, peak = search.lengths, search.score.peak
    patience = CYCLE_WORK.thorough_patience if thorough else 1
    ranked = lengths.fairest(peak, lengths.usual(), budget)[: FAIRNESS.lengths[thorough]]
    short = lengths.fairest(peak, (n for n in lengths.usual() if n <= FAIRNESS.short), budget)
    del short[FAIRNESS.short_lengths[thorough] :]
    candidates = dict.fromkeys([*ranked[:1], *short[:1], *ranked[1:2], *short, *ranked])
    building = budget.share(FAIRNESS.building_share)
    share = FAIRNESS.build_share / (1 + thorough)
    for seed, length in enumerate(candidates):
        # A large group can afford one serious try at most, and a crowded one needs twice as long.
        each = (FAIRNESS.least_work + FAIRNESS.least_work_per_day * length) * (1 + (peak > 1))
        least = each * len(search.demand.relationships)
        if least <= building.left:
            part = building.part(max(least, share * building.left))
            if (yield from _build(search, peak, length, part, seed, patience)):
                break
    if negotiation := (yield from _repeated(search, budget)):
        shares = lengths.shares(search.score.peak, negotiation.length, budget)
        yield from _refine(negotiation, budget, shares or search.demand.due_gaps, patience)
        search.offer(negotiation.cycle())


def thinned(search: SearchState, budget: Budget) -> Steps[Cycle]:
    """The best cycle without needless meetups, repeated to a length that suits slow rhythms."""
    negotiation = yield from _repeated(search, budget)
    return negotiation.cycle() if negotiation else search.best


def _repeated(search: SearchState, budget: Budget) -> Steps[PathFinder | None]:
    best, peak = search.best, search.score.peak
    if best.length > search.lengths.longest_workable:
        return None
    multiples = [length for length in search.lengths.usual() if length % best.length == 0]
    length = next(iter(search.lengths.fairest(peak, multiples, budget)), best.length)
    negotiation = PathFinder(Costs(search.demand, length, peak), budget)
    if negotiation.start_from(best.cut_to(length)):
        return None
    yield from tidy(negotiation)
    return negotiation


def _build(
    search: SearchState, peak: Fraction, length: int, budget: Budget, seed: int, patience: int
) -> Steps[bool]:
    """Offer a new cycle of this length; report whether it is as good as counting allows."""
    demand, gaps = search.demand, search.lengths.shares(peak, length, budget)
    if not gaps:
        return False
    costs = Costs(demand, length, peak)
    negotiation = PathFinder(costs, budget.share(FAIRNESS.booking_share), seed)
    if not (yield from negotiation.book(demand.relationships, gaps)):
        return False
    yield from _refine(negotiation, budget, gaps, patience)
    search.offer(negotiation.cycle())
    needed = sum(map(costs.fewest_meetups, demand.relationships, gaps))
    booked = sum(len(booking.days) for booking in negotiation.bookings)
    got = search.score
    return (
        booked <= FAIRNESS.tolerated_surplus * needed
        and got.lateness <= _lateness(demand, gaps) + 1e-6
        and not (got.missed_count or got.if_need_be)
    )


def _lateness(demand: Demand, gaps: list[int]) -> float:
    return fsum(lateness(demand, relationship, gap) for relationship, gap in enumerate(gaps))


def _refine(
    negotiation: PathFinder, budget: Budget, shares: list[int], patience: int
) -> Steps[None]:
    negotiation.budget = budget.share(FAIRNESS.tidying_share)
    yield from tidy(negotiation)
    negotiation.budget = budget.share(FAIRNESS.lateness_share)
    enough = _lateness(negotiation.demand, shares)
    yield from reduce_lateness(negotiation, FAIRNESS.lateness_patience * patience, enough)
    negotiation.budget = budget.share(FAIRNESS.tidying_share)
    yield from tidy(negotiation)
    negotiation.budget = budget
    yield from reduce_penalties(negotiation, FAIRNESS.penalty_patience * patience)
