"""The first cycle: the closed Deadline-Driven run or the safety net, whichever is better."""

from dataclasses import replace

from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.first.closing import closed_run
from polycal.scheduling.cycles.first.safety_net import guaranteed_heat, safety_net
from polycal.scheduling.cycles.score import score
from polycal.scheduling.problem import Problem, Wish


def first_cycle(problem: Problem, demand: Demand) -> Cycle:
    """A valid cycle without any search, within the guaranteed heat where there is one."""
    undated = Problem(
        tuple(replace(each, used_days=()) for each in problem.resources),
        tuple(Wish(each.resources, each.rate) for each in problem.relationships),
        problem.pace,
    )
    run = Cycle.of(closed_run(undated, demand, patient=False), 0)
    if demand.has_weekly_rule:
        return run
    # The safety net is no whole number of weeks, so it cannot serve wishes about the week.
    if demand.has_weekly_wishes and score(demand, run).peak <= guaranteed_heat(demand):
        return run
    return min(run, safety_net(demand), key=lambda cycle: score(demand, cycle))
