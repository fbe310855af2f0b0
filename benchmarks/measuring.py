"""Running the planner in a process of its own, and scoring a schedule."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from multiprocessing import get_context
from typing import TypeVar

from polycal.scheduling.outcome import Bound
from polycal.scheduling.planner import solve
from polycal.scheduling.problem import Effort, Problem
from polycal.scheduling.schedule import Schedule, cycle_gaps

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Quality:
    peak: Fraction
    mean: float
    meetups_per_wished: float
    bunched_share: float


def quality(problem: Problem, schedule: Schedule) -> Quality:
    rates = [relationship.rate for relationship in problem.relationships]
    gaps = [cycle_gaps(days, schedule.lead_in, schedule.cycle) for days in schedule.days]
    peaks = [max(own) * rate for own, rate in zip(gaps, rates, strict=True)]
    meetups = sum(map(len, gaps))
    bunched = sum(2 * gap * rate < 1 for own, rate in zip(gaps, rates, strict=True) for gap in own)
    return Quality(
        max(peaks),
        float(sum(max(peak, Fraction(1)) for peak in peaks) / len(peaks)),
        float(meetups / (schedule.cycle * sum(rates))),
        bunched / meetups,
    )


@dataclass(frozen=True)
class Run:
    """Times are CPU seconds."""

    schedule: Schedule
    bound: Bound
    first_plan_seconds: float
    seconds: float


def timed(problem: Problem, effort: Effort = Effort.QUICK, only_first: bool = False) -> Run:
    began = time.process_time()
    steps = solve(problem, effort=effort)
    first = next(steps)
    first_plan_seconds = time.process_time() - began
    last = first if only_first else [first, *steps][-1]
    return Run(last.schedule, last.bound, first_plan_seconds, time.process_time() - began)


def isolated(job: Callable[[], _Result]) -> tuple[_Result, float]:
    """The job's result and peak memory in MB, from a new process with nothing cached.

    Windows has no `resource` module, so there the memory is NaN.
    """
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_memory, job).result()


def _with_memory(job: Callable[[], _Result]) -> tuple[_Result, float]:
    result, peak = job(), float("nan")
    if sys.platform != "win32":
        import resource

        unit = 2**20 if sys.platform == "darwin" else 2**10
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
    return result, peak


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, each row as soon as it is measured."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
