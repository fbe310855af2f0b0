"""The planner's entry point: a first plan at once, then better ones.

The data passes through one folder after another: `cycles` finds the usual rhythm, and `weeks` puts
it on dates, asking `times` for each meetup's hour. `validation` checks whatever is shown.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import inf

from polycal.scheduling.budget import Budget, finish
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.stage import CycleStep, cycle_steps, rule_schedule
from polycal.scheduling.lateness import Lateness, lateness_ahead
from polycal.scheduling.outcome import Progress
from polycal.scheduling.problem import Effort, Method, Problem
from polycal.scheduling.relaxation import in_whole_days
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.slots import shifted
from polycal.scheduling.steady.stage import steady_cycle
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.validation import check_schedule
from polycal.scheduling.weeks.horizon import is_undated
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.stage import DatedWeeks, allowance
from polycal.scheduling.weeks.timed_cycle import TimedCycle


def solve(
    problem: Problem,
    method: Method = Method.BEST,
    effort: Effort = Effort.QUICK,
    start: Schedule | None = None,
    fixed_days: int = 0,
    work: float | None = None,
) -> Iterator[Progress]:
    """Yield a first plan, then progress with the same or a better one, ending with done == 1.

    `start` is a valid schedule to improve on, whose first `fixed_days` stay as they are.
    Method.DEADLINE is the rule's own run, so it takes no notice of `start` or `problem.previous`.
    `work` replaces the budget that `effort` gives each stage.
    """
    if not problem.relationships:
        yield Progress(Schedule(0, 7, ()), next(cycle_steps(problem)).bound, Fraction(), 1.0)
        return
    if method is Method.DEADLINE:
        reports = _by_the_rule(problem, work)
    else:
        earlier = Earlier(start, frozenset(), fixed_days, 0) if start else Earlier.of(problem)
        reports = _BestMethod(problem, earlier, effort, work).steps()
    for report in reports:
        # The cycle stage takes someone's small hours for a resource of their own.
        people = dict.fromkeys(each % len(problem.resources) for each in report.bound.people)
        yield replace(report, bound=replace(report.bound, people=tuple(people)))


def refine(
    problem: Problem, schedule: Schedule, fixed_days: int, work: float | None = None
) -> Schedule:
    """Improve the weeks that follow the first `fixed_days`, keeping those and the cycle."""
    slots = shifted(schedule.slots, problem.first_weekday)
    cycle = replace(Cycle.of(schedule, problem.first_weekday), slots=slots)
    weeks = DatedWeeks(problem, cycle, Earlier(schedule, frozenset(), fixed_days, 0))
    weeks.mend(Budget(inf))
    finish(weeks.refine(fixed_days, Budget(work or allowance(problem, Effort.QUICK))))
    return _checked(problem, weeks.schedule())


def _checked(problem: Problem, schedule: Schedule) -> Schedule:
    check_schedule(problem, schedule)
    return schedule


def _by_the_rule(problem: Problem, work: float | None) -> Iterator[Progress]:
    usable = in_whole_days(problem)
    schedule = run = rule_schedule(usable)
    if problem.hours:
        cycle = Cycle.of(run, problem.first_weekday)
        earlier = Earlier(run, frozenset(), 0, 0)
        schedule = DatedWeeks(problem, cycle, earlier, moves_displaced=True).schedule()
    check_schedule(problem, schedule)
    for step in cycle_steps(usable, Method.DEADLINE, start=run, work=work):
        yield Progress(schedule, step.bound, Fraction(), step.done)


class _BestMethod:
    """Shows a plan only if its weeks ahead are no worse than those of the last one shown."""

    _shown: Schedule
    _lateness: Lateness

    def __init__(
        self, problem: Problem, earlier: Earlier | None, effort: Effort, work: float | None
    ) -> None:
        self._problem, self._earlier, self._effort, self._work = problem, earlier, effort, work
        self._start = earlier.schedule if earlier and not earlier.relied_days else None
        # With nothing dated and nothing to keep, the cycle is the whole plan.
        keeps_days = bool(earlier and (earlier.relied_days or earlier.fixed_days))
        self._is_cycle_alone = is_undated(problem) and not keeps_days

    def steps(self) -> Iterator[Progress]:
        if step := steady_cycle(self._problem, self._earlier, self._effort, self._work):
            return self._with_dates(iter([step]))
        usable = in_whole_days(self._problem)
        cycles = cycle_steps(usable, Method.BEST, self._effort, self._start, self._work)
        return self._cycle_alone(cycles) if self._is_cycle_alone else self._with_dates(cycles)

    def _cycle_alone(self, cycles: Iterator[CycleStep]) -> Iterator[Progress]:
        problem, cycle = self._problem, None
        for step in cycles:
            if self._start and not cycle:
                self._shown = self._start
            elif step.cycle is not cycle:
                self._shown = _checked(
                    problem, TimedCycle(problem, step.cycle, self._start).schedule()
                )
            cycle = step.cycle
            yield Progress(self._shown, step.bound, Fraction(), step.done)

    def _with_dates(self, cycles: Iterator[CycleStep]) -> Iterator[Progress]:
        problem = self._problem
        first = step = next(cycles)
        weeks = DatedWeeks(problem, first.cycle, self._earlier, self._effort)
        if not self._start:
            weeks.mend(Budget(WEEKS.first_plan_work))
        self._shown = _checked(problem, self._start or weeks.schedule(is_final=False))
        self._lateness = lateness_ahead(problem, self._shown)
        yield Progress(self._shown, first.bound, weeks.bound, 0.0)
        for step in cycles:
            yield Progress(self._shown, step.bound, weeks.bound, WEEKS.cycle_progress * step.done)
        if step.cycle is not first.cycle:
            weeks = DatedWeeks(problem, step.cycle, self._earlier, self._effort)
        weeks.mend(Budget(inf))
        budget, reported = Budget(self._work or allowance(problem, self._effort)), 0.0
        for _ in weeks.improve(budget):
            if (done := min(0.99, budget.spent / budget.allowance)) > reported + 1 / WEEKS.reports:
                reported = done
                self._offer(weeks.schedule(is_final=bool(self._start)))
                done = WEEKS.cycle_progress + (1 - WEEKS.cycle_progress) * done
                yield Progress(self._shown, step.bound, weeks.bound, done)
        # Dates that people have seen change only for a fairer plan.
        days = replace(step.cycle, slots=())
        if self._start and days == Cycle.of(self._start, problem.first_weekday):
            self._offer(weeks.schedule())
        else:
            self._shown = _checked(problem, weeks.schedule())
        yield Progress(self._shown, step.bound, weeks.bound, 1.0)

    def _offer(self, schedule: Schedule) -> None:
        if (lateness := lateness_ahead(self._problem, schedule)) < self._lateness:
            self._shown, self._lateness = _checked(self._problem, schedule), lateness
