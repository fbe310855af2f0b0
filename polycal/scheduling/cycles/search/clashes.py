"""Lower bounds by exact search: a core whose gaps no endless plan can keep.

Every plan for the group is also one for the core, so this rules out cycles of all lengths at once.
"""

from collections import deque
from fractions import Fraction
from itertools import chain

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.exact.depth_first import DepthFirst
from polycal.scheduling.cycles.search.state import SearchState
from polycal.scheduling.outcome import Bound, Cause
from polycal.scheduling.tuning.cycles import EXACT, PEAK


def raise_bound_by_clashes(search: SearchState, budget: Budget) -> Steps[None]:
    """Rule out heats under the best cycle's peak: the highest, the lowest, then those between."""
    demand = search.demand
    heat = high = demand.heat_below(search.score.peak)
    found = False
    while budget.left and search.bound.heat <= high:
        if proof := (yield from _find_clash(search, heat, budget.share(PEAK.clash_heat_share))):
            yield from record_clash(search, heat, proof)
            found = True
        else:
            high = demand.heat_below(heat)
        heat = (search.bound.heat + high) / 2 if found else search.bound.heat


def record_clash(search: SearchState, heat: Fraction, proof: DepthFirst) -> Steps[None]:
    """Raise the bound above `heat`, naming only the relationships that the proof needs."""
    demand, core = search.demand, proof.core
    each = EXACT.least_work + EXACT.paring_trial * proof.spent
    budget = search.budget.part(EXACT.paring)
    for member in reversed(proof.core):
        rest = tuple(other for other in core if other != member)
        if rest and budget.left:
            trial = yield from search.cores.decide(rest, budget.part(each))
            core = rest if trial.is_impossible else core
    witness = tuple(sorted(relationship for relationship, _ in core))
    resources = tuple(sorted({resource for each in witness for resource in demand.takes[each]}))
    search.bound = Bound(demand.heat_above(heat, witness), Cause.CLASH, resources, witness)


def _find_clash(search: SearchState, heat: Fraction, budget: Budget) -> Steps[DepthFirst | None]:
    """Chains of cores take turns. One widens once its core proves possible, and else waits for
    another turn with twice the work."""
    queue = deque((cores, EXACT.least_work) for cores in search.cores.chains(heat, budget))
    while queue and budget.left:
        cores, work = queue.popleft()
        if core := next(cores, None):
            attempt = yield from search.cores.decide(core, budget.part(work))
            if attempt.is_impossible:
                return attempt
            if attempt.cycle:
                queue.append((cores, work))
            elif attempt.is_open:
                queue.append((chain([core], cores), 2 * work))
    return None
