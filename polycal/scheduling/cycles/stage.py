"""The cycle stage's entry point: a first cycle at once, then better ones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from polycal.scheduling.budget import Budget, Steps, finish
from polycal.scheduling.cycles.bounds.counting import person_bound
from polycal.scheduling.cycles.calm.adapting import Adaptation
from polycal.scheduling.cycles.calm.previous import PreviousPlan
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.finishing.local_optimum import locally_optimal
from polycal.scheduling.cycles.finishing.turning import (
    target_of,
    turned_as_a_whole,
    turned_one_by_one,
)
from polycal.scheduling.cycles.first.closing import closed_run
from polycal.scheduling.cycles.first.safety_net import guaranteed_heat, safety_net
from polycal.scheduling.cycles.habits import avoiding_habits
from polycal.scheduling.cycles.history import History
from polycal.scheduling.cycles.score import Score, score
from polycal.scheduling.cycles.search.fairness import thinned
from polycal.scheduling.cycles.search.stages import improve, prove
from polycal.scheduling.cycles.search.state import SearchState
from polycal.scheduling.outcome import Bound
from polycal.scheduling.problem import Effort, Method, Problem, Wish
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.tuning.cycles import CALM, CYCLE_WORK


class CycleStep(NamedTuple):
    """The best cycle so far, a bound on any cycle's peak, and the share of the work done."""

    cycle: Cycle
    bound: Bound
    done: float


def cycle_steps(
    problem: Problem,
    method: Method = Method.BEST,
    effort: Effort = Effort.QUICK,
    start: Schedule | None = None,
    work: float | None = None,
) -> Iterator[CycleStep]:
    """Yield a first cycle, then the same object or a better cycle, ending with done == 1.

    `start` is a valid schedule whose cycle comes first. Method.DEADLINE only bounds that cycle,
    which is by default that of `rule_schedule`. `work` replaces the budget that `effort` gives.
    """
    if not problem.relationships:
        yield CycleStep(Cycle(7, ()), Bound(Demand(problem).floor), 1.0)
        return
    stage = _Stage(problem, effort, work)
    if method is Method.DEADLINE:
        steps = stage.only_bounding(start or rule_schedule(problem))
    elif stage.previous and not start:
        steps = stage.calmly(stage.previous)
    else:
        steps = stage.afresh(start)
    budget, reported = stage.budget, None
    for _ in steps:
        if reported is None or budget.spent >= reported + CYCLE_WORK.between_reports:
            reported = budget.spent
            yield CycleStep(stage.cycle, stage.bound, min(0.99, reported / budget.allowance))
    yield CycleStep(stage.cycle, stage.bound, 1.0)


def rule_schedule(problem: Problem) -> Schedule:
    """The Deadline-Driven rule's own dated run, untouched until its cycle first wraps."""
    return closed_run(problem, Demand(problem)) if problem.relationships else Schedule(0, 7, ())


def allowance(demand: Demand, effort: Effort) -> float:
    work, size = CYCLE_WORK, len(demand.relationships)
    ceiling = work.ceiling_wished if demand.wished else work.ceiling_fastest
    quick = min(ceiling, work.base + work.per_relationship * size)
    quick += work.per_relationship_at_scale * min(size, work.largest_scale)
    return quick if effort is Effort.QUICK else max(work.thorough, work.thorough_over_quick * quick)


class _Stage:
    """Each way of planning has a `cycle` before its first step."""

    cycle: Cycle

    def __init__(self, problem: Problem, effort: Effort, work: float | None) -> None:
        self._problem, self._effort = problem, effort
        self._demand, self._history = Demand(problem), History(problem)
        self.bound = person_bound(self._demand)
        self.budget = Budget(work or allowance(self._demand, effort))
        # Cycles are planned for this, while bounds must hold for all that the problem allows.
        self._wanted = avoiding_habits(problem, self._history, self._demand, self.bound)
        self.previous = PreviousPlan(problem, problem.previous) if problem.previous else None
        self._score: Score | None = None
        self._is_finished = True

    def only_bounding(self, schedule: Schedule) -> Steps[None]:
        self.cycle = Cycle.of(schedule, self._problem.first_weekday)
        yield
        yield from self._raise_bound(self.cycle)

    def afresh(self, start: Schedule | None) -> Steps[None]:
        budget, size = self.budget, len(self._problem.relationships)
        finish_early = size <= CYCLE_WORK.most_relationships_finished_early
        if start:
            self.cycle = cycle = Cycle.of(start, self._problem.first_weekday)
            self._score = score(self._wanted, cycle)
        else:
            cycle = first_cycle(self._problem, self._wanted)
            self._offer(cycle, finish_early)
        yield
        pause = CYCLE_WORK.between_reports + CYCLE_WORK.between_cycles_per_relationship * size
        search, shown_at = SearchState(self._wanted, cycle, self.bound, budget), 0.0
        for _ in self._improve(search):
            if budget.spent > shown_at + pause and search.best is not cycle:
                shown_at, cycle = budget.spent, search.best
                tidier = finish(thinned(search, Budget(CYCLE_WORK.interim_thinning)))
                self._offer(tidier, finish_early)
            yield
        self._offer(search.best)
        if not self._is_finished:
            self._offer(self.cycle)

    def calmly(self, previous: PreviousPlan) -> Steps[None]:
        problem, wanted = self._problem, self._wanted
        adaptation = Adaptation(wanted, previous)
        adapted = finish(adaptation.first(self.bound.heat))
        shown = self._offer(adapted or first_cycle(problem, wanted))
        yield
        if adapted and adaptation.holds_against(shown, adaptation.ideal(self.bound.heat)):
            if shown.peak > self.bound.heat:
                yield from self._raise_bound(self.cycle)
            return
        search = SearchState(wanted, first_cycle(problem, wanted), self.bound, self.budget)
        yield from self._improve(search)
        fresh = locally_optimal(wanted, search.best)
        if not adapted or not adaptation.holds_against(shown, score(wanted, fresh)):
            budget = Budget(CALM.approach_over_first * adaptation.work, self.budget)
            self._offer((yield from adaptation.approach(fresh, shown, budget)))

    def _offer(self, cycle: Cycle, finishing: bool = True) -> Score:
        """Turn and finish the cycle, and take it if it is better; return the best score."""
        wanted = self._wanted
        if finishing:
            cycle = locally_optimal(wanted, cycle)
        turned = self._turned(cycle, finishing)
        cycle = locally_optimal(wanted, turned) if finishing and turned != cycle else turned
        offered = score(wanted, cycle)
        if self._score is None or (offered, not finishing) < (self._score, not self._is_finished):
            self.cycle, self._score, self._is_finished = cycle, offered, finishing
        return self._score

    def _turned(self, cycle: Cycle, one_by_one: bool) -> Cycle:
        """After an edit, only the changed relationships are turned."""
        wanted, history, previous = self._wanted, self._history, self.previous
        fixed_until = previous.fixed_until if previous else history.today
        targets = {}
        for each in sorted(previous.changed) if previous else wanted.relationships:
            fixed = previous.fixed_days(each) if previous else 0
            targets[each] = target_of(history, each, cycle.longest_gap(each), fixed, fixed_until)
        if not (previous and previous.kept):
            cycle = turned_as_a_whole(wanted, cycle, targets)
        return turned_one_by_one(wanted, cycle, targets) if one_by_one else cycle

    def _improve(self, search: SearchState) -> Steps[None]:
        # What the search proves about fewer weekdays than the problem has is no bound for it.
        bounds_hold = self._wanted is self._demand
        for _ in chain(improve(search, self._effort), [None]):
            self.bound = search.bound if bounds_hold else self.bound
            yield
        if not bounds_hold:
            yield from self._raise_bound(search.best)

    def _raise_bound(self, cycle: Cycle) -> Steps[None]:
        work = CYCLE_WORK.bound_alone + CYCLE_WORK.bound_alone_per_relationship * len(cycle.days)
        search = SearchState(self._demand, cycle, self.bound, Budget(work))
        yield from prove(search)
        self.bound = search.bound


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
