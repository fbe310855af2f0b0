"""Finds the evenly spaced runs in a cycle, which calendars can hold as repeating events."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from polycal.formats.ics.recurrence import MOST_DAYS
from polycal.group.values.plan import Plan


def split_into_runs(
    plan: Plan, positions: set[int], days: Iterable[date]
) -> list[tuple[int, tuple[date, ...]]]:
    """Runs of two or more of these days, each with its step. A run may have holes.

    The runs come from the meetups' `positions` in the cycle and not from the days given, so that
    they stay the same from one export to the next.
    """
    steps = _steps(plan.cycle, positions)
    runs: dict[tuple[int, int], list[date]] = {}
    for day in days:
        position = (day - plan.cycle_start).days % plan.cycle
        if step := steps.get(position):
            runs.setdefault((step, position % step), []).append(day)
    return [(step, tuple(run)) for (step, _), run in runs.items() if len(run) > 1]


def _steps(cycle: int, positions: set[int]) -> dict[int, int]:
    """For each of these days of the cycle, the shortest step at which it always recurs."""
    left = set(positions)
    steps: dict[int, int] = {}
    for repeats in range(len(left), 0, -1):
        step, remainder = divmod(cycle, repeats)
        if remainder == 0 and step <= MOST_DAYS:
            filled = Counter(position % step for position in left)
            steps |= {position: step for position in left if filled[position % step] == repeats}
            left -= steps.keys()
    return steps
