"""Other ways to plan a group with no constraints, each giving its peak heat."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from importlib.util import find_spec
from itertools import count, islice

from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.first.deadline import deadline_driven
from polycal.scheduling.problem import Problem

HAS_CP_SAT = find_spec("ortools") is not None
_REDUCE_FASTEST_THRESHOLD = Fraction(2894, 1000)
_CP_SAT_CYCLE, _CP_SAT_SECONDS, _CP_SAT_WORKERS = 84, 10, 2


def deadline_driven_peak(problem: Problem, days: int = 3000) -> Fraction:
    return _peak_of_run(problem, islice(deadline_driven(problem, Demand(problem)), days))


def reduce_fastest_peak(problem: Problem, days: int = 3000) -> Fraction:
    return _peak_of_run(problem, islice(_reduce_fastest(problem), days))


def _peak_of_run(problem: Problem, matchings: Iterable[list[int]]) -> Fraction:
    last_met, longest = [-1] * len(problem.relationships), [0] * len(problem.relationships)
    for day, meeting in enumerate(matchings):
        for relationship in meeting:
            longest[relationship] = max(longest[relationship], day - last_met[relationship])
            last_met[relationship] = day
    return max(
        gap * relationship.rate
        for gap, relationship in zip(longest, problem.relationships, strict=True)
    )


def _reduce_fastest(problem: Problem) -> Iterator[list[int]]:
    """Biktairov et al. (2024): of those past a threshold, the fastest growing meet first."""
    demand = Demand(problem)
    longest_under = demand.gaps_at(_REDUCE_FASTEST_THRESHOLD * demand.g_star)
    order = sorted(demand.relationships, key=demand.rates.__getitem__, reverse=True)
    last_met = [-1] * len(order)
    for day in count():
        busy: set[int] = set()
        meeting = []
        for relationship in order:
            if day - last_met[relationship] > longest_under[relationship] and busy.isdisjoint(
                demand.takes[relationship]
            ):
                busy.update(demand.takes[relationship])
                meeting.append(relationship)
                last_met[relationship] = day
        yield meeting


def cp_sat_peak(problem: Problem) -> int | None:
    """The direct model, for whole rates: an age for each relationship and day of a cycle."""
    from ortools.sat.python import cp_model

    demand, days = Demand(problem), range(_CP_SAT_CYCLE)
    model = cp_model.CpModel()
    peak = model.new_int_var(int(demand.g_star), int(max(demand.rates)) * _CP_SAT_CYCLE, "peak")
    meets = [[model.new_bool_var("") for _ in days] for _ in demand.relationships]
    for own, rate in zip(meets, demand.rates, strict=True):
        ages = [model.new_int_var(1, _CP_SAT_CYCLE, "") for _ in days]
        for day in days:
            model.add(ages[day] == 1).only_enforce_if(own[day - 1])
            model.add(ages[day] == ages[day - 1] + 1).only_enforce_if(~own[day - 1])
            model.add(int(rate) * ages[day] <= peak)
    for relationships in demand.relationships_of:
        for day in days:
            model.add_at_most_one(meets[relationship][day] for relationship in relationships)
    model.minimize(peak)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = _CP_SAT_SECONDS
    solver.parameters.num_workers = _CP_SAT_WORKERS
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return int(solver.value(peak)) if found else None
