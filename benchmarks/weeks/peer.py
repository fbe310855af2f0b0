"""CP-SAT on the same 84 days: the lowest peak, then the fewest overdue days.

So that it wins nothing by spending more or by leaving debts, it may have no more meetups than
the plan that it is compared with, no bunching that the plan does not have, and must hand each
relationship over to that plan's next meetup no later than the plan does, or on time.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from polycal.scheduling.problem import DAYS_AHEAD, Problem
from polycal.scheduling.schedule import Schedule, days_from

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

_LAST_DAY = DAYS_AHEAD - 1
_MOST_MOVED, _RELIED_DAYS = 0.09, 56


class Result(NamedTuple):
    peak: float
    overdue: int
    is_proven: bool


def cp_sat_ahead(
    problem: Problem, plan: Schedule, seconds: float, concerned: Collection[int] = ()
) -> Result:
    """With `problem.previous`, it keeps the fixed days and moves few meetups of the others."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    meets = [_meetups(model, problem, plan, index) for index in range(len(problem.relationships))]
    _limit_people(model, problem, meets)
    planned = [plan.days_before(index, DAYS_AHEAD) for index in range(len(meets))]
    model.add(sum(meetup for own in meets for meetup in own.values()) <= sum(map(len, planned)))
    if problem.previous:
        _limit_moves(model, problem, meets, planned, concerned)
    # The peak counts in thousandths.
    peak, overdue = model.new_int_var(1000, 1_000_000, ""), []
    for relationship, own, days in zip(problem.relationships, meets, planned, strict=True):
        last, listed = relationship.resumes_on - relationship.waited, list(own)
        for day in range(DAYS_AHEAD):
            if (since := day - 1 // relationship.rate - 1) >= last:
                overdue.append(model.new_bool_var(""))
                model.add_bool_or([overdue[-1], *(own[each] for each in own if since < each < day)])
        for met in (last, *listed):
            later = listed[bisect_right(listed, met) :]
            for place, day in enumerate([*later, _LAST_DAY]):
                if (heat := (day - met) * relationship.rate) > 1 and place < 40:
                    waits = [~own[each] for each in later[:place]]
                    model.add(peak >= round(1000 * heat)).only_enforce_if(waits)
        for day, meetup in own.items():
            model.add_hint(meetup, day in days)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds / 2, 2
    statuses = []
    for objective in (peak, sum(overdue)):
        model.minimize(objective)
        statuses.append(solver.solve(model))
        if statuses[-1] not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Result(float("nan"), 0, False)
        model.add(peak <= solver.value(peak))
        model.clear_hints()  # type: ignore[no-untyped-call, unused-ignore]
        for meetup in (meetup for own in meets for meetup in own.values()):
            model.add_hint(meetup, solver.value(meetup))
    is_proven = set(statuses) == {cp_model.OPTIMAL}
    return Result(solver.value(peak) / 1000, round(solver.objective_value), is_proven)


def _meetups(model: "CpModel", problem: Problem, plan: Schedule, index: int) -> "dict[int, IntVar]":
    relationship = problem.relationships[index]
    weekdays, blocked = relationship.weekdays, relationship.blocked_days
    last, due = relationship.resumes_on - relationship.waited, 1 // relationship.rate
    own = {
        day: model.new_bool_var("")
        for day in range(max(relationship.resumes_on, last + 1), DAYS_AHEAD)
        if (problem.first_weekday + day) % 7 in weekdays and day not in blocked
    }
    planned, half = plan.days_before(index, DAYS_AHEAD), Fraction(1, 2) / relationship.rate
    for day, meetup in own.items():
        if relationship.has_met and day - last < half and day not in planned:
            model.add(meetup == 0)
        for later in (each for each in own if 0 < each - day < half):
            if not (day in planned and later in planned):
                model.add_bool_or([~meetup, ~own[later]])
    following = next(days_from(plan.days[index], plan.lead_in, plan.cycle, DAYS_AHEAD))
    if (no_earlier := min([last, *planned][-1], following - due)) > last:
        model.add_bool_or([meetup for day, meetup in own.items() if day >= no_earlier])
    return own


def _limit_people(model: "CpModel", problem: Problem, meets: "list[dict[int, IntVar]]") -> None:
    daily, weekly = defaultdict(list), defaultdict(list)
    for relationship, own in zip(problem.relationships, meets, strict=True):
        for day, meetup in own.items():
            for person in relationship.resources:
                daily[person, day].append(meetup)
                weekly[person, (problem.first_weekday + day) // 7].append(meetup)
    for (person, _), meetups in daily.items():
        model.add(sum(meetups) <= problem.resources[person].daily_cap)
    for (person, week), meetups in weekly.items():
        if (cap := problem.resources[person].weekly_cap) is not None:
            used = problem.resources[person].used_days
            cap -= sum((problem.first_weekday + day) // 7 == week for day in used)
            model.add(sum(meetups) <= max(0, cap))


def _limit_moves(
    model: "CpModel",
    problem: Problem,
    meets: "list[dict[int, IntVar]]",
    planned: list[list[int]],
    concerned: Collection[int],
) -> None:
    assert problem.previous
    others = []
    for index, own in enumerate(meets):
        for day in own.keys() & problem.previous.schedule.days_before(index, _RELIED_DAYS):
            if day < problem.previous.fixed_days and day in planned[index]:
                model.add(own[day] == 1)
            if index not in concerned:
                others.append(own[day])
    model.add(sum(others) >= len(others) - int(_MOST_MOVED * len(others)))
