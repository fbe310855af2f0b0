"""Plans a group in this process. `polycal.worker` runs the same in another."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from polycal.group.edits.history import advance, is_under_way
from polycal.group.edits.meetup_edits import with_plan
from polycal.group.edits.starting import first_day
from polycal.group.model.group import Group
from polycal.group.planning.changes import relationship_changes
from polycal.group.planning.framing import Framing, check_reach, sent_days
from polycal.group.values.dates import DAY, check_date
from polycal.group.values.plan import LowerBound, Plan
from polycal.scheduling.problem import DAYS_AHEAD, RELIED_DAYS, Effort, Method

# A new plan is worked on so far past the weeks ahead, and needs no refining until then.
_DAYS_TO_SPARE = 28


class Approach(Enum):
    FRESH = auto()  # ignore the existing plan
    CALM = auto()  # move as little of it as possible
    FURTHER = auto()  # improve a current plan; under way, its fixed days stay
    ONWARD = auto()  # improve the weeks of a current plan that nobody relies on yet


class Request(NamedTuple):
    group: Group
    today: date
    approach: Approach
    effort: Effort = Effort.QUICK
    # Replaces the budget that the effort gives, for a rougher answer sooner.
    work: float | None = None


class Step(NamedTuple):
    """The share of the work done, with the plan if it is better than the last."""

    done: float
    plan: Plan | None = None


def usual_approach(group: Group, today: date, before: Group | None = None) -> Approach:
    """How every front end plans a group, which an edit may have made from `before`."""
    plan, before = group.plan, before or group
    if plan is None or group.options.aim != before.options.aim:
        return Approach.FRESH
    if group.plan_is_current:
        return Approach.CALM if plan.is_inherited else Approach.FURTHER
    # Taking back the last pin or skip is no reason to start afresh.
    is_relied_on = plan.was_stored or is_under_way(group, today) or is_under_way(before, today)
    # Usual days are read as a promise from the first look, once all the wishes are in and may fit.
    is_built = group.relationship.keys() <= plan.relationships.keys() and plan.bound.heat <= 1
    return Approach.CALM if is_relied_on or (plan.is_steady and is_built) else Approach.FRESH


def needs_refining(group: Group, today: date) -> bool:
    """Whether weeks that got less than the planner's full effort are coming into reach."""
    plan = group.plan
    if not (plan and plan.refined_until and plan.relationships and group.plan_is_current):
        return False
    if plan.is_inherited:
        # Refining would mend its clash, and so change dates that nobody asked to change.
        return False
    settled = today + DAY * _settled_days(group, today)
    is_dated = group.has_endless_rules or plan.cycle_start > settled
    in_reach = max(today + DAY * DAYS_AHEAD, settled + 7 * DAY)
    return is_dated and group.options.method is Method.BEST and plan.refined_until < in_reach


def _settled_days(group: Group, start: date) -> int:
    """So many days from `start` are near, or in people's calendars."""
    return max(RELIED_DAYS, group.options.fixed_days, sent_days(group, start))


def plan_steps(request: Request) -> Iterator[Step]:
    """The first step has a plan, and every plan has passed the validator."""
    # The planner takes longer to import than the window does to open.
    from polycal.scheduling.planner import solve

    today = check_date(request.today)
    check_reach(request.group, today)
    group = advance(request.group, today)
    if group.plan and request.approach is Approach.ONWARD:
        yield Step(1.0, _refined(group, group.plan))
        return
    start = first_day(group, today)
    framing = Framing(group, start)
    problem, incumbent, fixed_days = framing.problem, None, 0
    refined_until = start + DAY * (DAYS_AHEAD + _DAYS_TO_SPARE)
    if group.plan and request.approach is Approach.CALM:
        # A repair looks only at what the edit has damaged.
        problem, refined_until = (
            framing.starting_from(group.plan),
            group.plan.refined_until or start,
        )
    elif group.plan and request.approach is Approach.FURTHER:
        incumbent = framing.present_schedule()
        fixed_days = group.options.fixed_days if is_under_way(group, today) else 0
    last = None
    method, effort = group.options.method, request.effort
    for progress in solve(problem, method, effort, incumbent, fixed_days, request.work):
        if (
            last
            and progress.schedule is last.schedule
            and replace(progress, done=last.done) == last
        ):
            yield Step(progress.done)
        else:
            plan = framing.plan_of(progress.schedule, framing.witness(progress.bound))
            is_proved = progress.bound_ahead and framing.counts_every_meetup
            ahead = (start, LowerBound(progress.bound_ahead)) if is_proved else None
            yield Step(progress.done, replace(plan, refined_until=refined_until, ahead_bound=ahead))
        last = progress


def _refined(group: Group, plan: Plan) -> Plan:
    from polycal.scheduling.planner import refine

    settled = _settled_days(group, plan.start)
    framing = Framing(group, plan.start)
    schedule = refine(framing.problem, framing.present_schedule(), settled)
    refined_until = plan.start + DAY * (settled + DAYS_AHEAD)
    refined = framing.plan_of(schedule, plan.bound)
    return replace(refined, refined_until=refined_until, ahead_bound=plan.ahead_bound)


def adopt(group: Group, plan: Plan) -> Group:
    """The group with this plan. A meetup that moved takes its own time and place along."""
    group = advance(group, plan.start)
    moves = {
        (key, day): change.new
        for key, day in group.settings
        if group.plan and day >= plan.start and (key, day) not in group.pin
        for change in relationship_changes(group.plan, plan, key, day)
        if change.old == day and change.new
    }
    return with_plan(group, plan, moves)


def best_plan(request: Request) -> Plan:
    plans = [step.plan for step in plan_steps(request) if step.plan]
    return plans[-1]


def with_current_plan(group: Group, today: date) -> Group:
    """The group as it is if its plan is current, or else with the quickest repair of it."""
    if group.plan_is_current:
        return group
    steps = plan_steps(Request(group, today, Approach.CALM))
    return adopt(group, next(step.plan for step in steps if step.plan))


def ready_to_send(group: Group, today: date) -> Group:
    """Repaired calmly if it must be, and with the weeks that were not yet sent at their best."""
    if not group.plan_is_current:
        group = adopt(group, best_plan(Request(group, today, Approach.CALM)))
    if needs_refining(group, today):
        group = adopt(group, best_plan(Request(group, today, Approach.ONWARD)))
    return group
