"""What the steps of the search share: the best cycle so far, the bound, and what is worked out."""

from polycal.scheduling.budget import Budget
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.exact.cores import Cores
from polycal.scheduling.cycles.score import score
from polycal.scheduling.cycles.search.lengths import Lengths
from polycal.scheduling.outcome import Bound


class SearchState:
    """The best cycle only gets better, and the bound only rises."""

    def __init__(self, demand: Demand, cycle: Cycle, bound: Bound, budget: Budget) -> None:
        self.demand, self.bound, self.budget = demand, bound, budget
        self.best, self.score = cycle, score(demand, cycle)
        self.lengths = Lengths(demand)
        busiest = dict.fromkeys(quota.resource for quota in self.lengths.quotas)
        self.cores = Cores(demand, list(busiest))
        budget.spend(25 * len(demand.relationships))

    @property
    def peak_is_optimal(self) -> bool:
        return self.score.peak <= self.bound.heat

    def offer(self, cycle: Cycle) -> None:
        """Keep the cycle only if it is better."""
        self.budget.spend(6 * len(cycle.days) + sum(map(len, cycle.days)) / 3)
        offered = score(self.demand, cycle)
        if offered < self.score:
            self.best, self.score = cycle, offered
