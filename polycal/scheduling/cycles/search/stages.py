"""The steps of the search in order, and how they share the budget."""

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.bounds.odd_sets import odd_set_bound
from polycal.scheduling.cycles.search.clashes import raise_bound_by_clashes
from polycal.scheduling.cycles.search.fairness import share_fairly, thinned
from polycal.scheduling.cycles.search.peak import lower_peak
from polycal.scheduling.cycles.search.state import SearchState
from polycal.scheduling.problem import Effort
from polycal.scheduling.tuning.cycles import CYCLE_WORK


def improve(search: SearchState, effort: Effort) -> Steps[None]:
    """Lower the peak and raise the bound, then improve the other objectives."""
    budget = search.budget
    yield from _count_odd_sets(search, budget.share(CYCLE_WORK.odd_set_share))
    if search.demand.wished:
        yield from lower_peak(search, budget.share(CYCLE_WORK.peak_share_wished))
        yield from share_fairly(search, budget, effort is Effort.THOROUGH)
    else:
        yield from lower_peak(search, budget.share(CYCLE_WORK.peak_share_fastest))
        search.offer((yield from thinned(search, budget)))
    yield from raise_bound_by_clashes(search, budget.part(CYCLE_WORK.bound_alone))


def prove(search: SearchState) -> Steps[None]:
    """Only raise the bound, for a cycle that is to stay as it is."""
    yield from _count_odd_sets(search, search.budget.share(CYCLE_WORK.bound_alone_odd_set_share))
    yield from raise_bound_by_clashes(search, search.budget)


def _count_odd_sets(search: SearchState, budget: Budget) -> Steps[None]:
    if not search.peak_is_optimal:
        search.bound = yield from odd_set_bound(search.demand, search.bound, budget)
