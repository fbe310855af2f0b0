"""Closing a stretch of the Deadline-Driven run into a cycle.

Any stretch of whole weeks can repeat without breaking a rule, and only the gaps across its seam
are new. A run that returns to an earlier state has no seam at all; otherwise the best is sampled.
"""

from bisect import bisect_left
from collections.abc import Iterator
from math import fsum
from operator import sub
from random import Random

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.first.deadline import deadline_driven
from polycal.scheduling.cycles.history import History
from polycal.scheduling.masks import lowest
from polycal.scheduling.problem import Problem
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.tuning.cycles import FIRST_CYCLE


class _RuleRun:
    """The rule's meetups so far, watched for a return to an earlier state."""

    def __init__(self, problem: Problem, demand: Demand, first_start: int) -> None:
        self.days: list[list[int]] = [[] for _ in problem.relationships]
        self.length = 0
        self.natural_cycle: tuple[int, int] | None = None
        self._meetings = deadline_driven(problem, demand)
        self._first_start, self._unit = first_start, demand.unit
        # A random weighting of the waits fingerprints a state without copying it.
        random = Random(0)
        self._weights = [random.getrandbits(64) for _ in problem.relationships]
        self._last_met = [
            relationship.resumes_on - relationship.waited for relationship in problem.relationships
        ]
        self._seen: dict[int, int] = {}

    def extend_to(self, end: int, longest_cycle: int) -> None:
        weights, last_met = self._weights, self._last_met
        total = sum(weights)
        weighted = sum(weight * day for weight, day in zip(weights, last_met, strict=True))
        for day in range(self.length, end):
            if day >= self._first_start and (day - self._first_start) % self._unit == 0:
                state = total * day - weighted
                earlier = self._seen.get(state, day)
                self._seen[state] = day
                if 0 < day - earlier <= longest_cycle:
                    self.natural_cycle = earlier, day
                    return
            for relationship in next(self._meetings):
                self.days[relationship].append(day)
                weighted += weights[relationship] * (day - last_met[relationship])
                last_met[relationship] = day
            self.length = day + 1


def closed_run(problem: Problem, demand: Demand, patient: bool = True) -> Schedule:
    """The rule's run, untouched up to the end of the stretch that then repeats.

    Relationships that the run never reaches are put on free days. Unless `patient`, so is any
    that a stretch of the usual length leaves out.
    """
    first_start = History(problem).ordinary_from - problem.first_weekday
    first_start += -(problem.first_weekday + first_start) % demand.unit
    run = _RuleRun(problem, demand, first_start)
    limit = min(
        FIRST_CYCLE.most_days, FIRST_CYCLE.most_relationship_days // len(problem.relationships)
    )
    longest = demand.longest_cycle
    if patient:
        longest = max(longest, min(limit, max(demand.due_gaps)))
    while True:
        longest += -longest % demand.unit
        run.extend_to(first_start + FIRST_CYCLE.warm_up + longest, longest)
        missing, *_, start, end = min(
            (*_rate_stretch(demand, run.days, start, end), start, end)
            for start, end in _stretches(demand, run, first_start, longest)
        )
        if not missing or not patient or 2 * longest > limit:
            break
        longest *= 2
    days = [met[: bisect_left(met, end)] for met in run.days]
    if missing:
        end = _add_missing(demand, days, start, end)
    return Schedule(start, end - start, tuple(map(tuple, days)))


def _stretches(
    demand: Demand, run: _RuleRun, first_start: int, longest: int
) -> Iterator[tuple[int, int]]:
    """Candidates spread over the run. With a weekly rule, each goes from Monday to Monday."""
    if run.natural_cycle:
        yield run.natural_cycle
        return
    random = Random(0)

    def somewhat_under(days: int, share: float) -> int:
        return days - demand.unit * int(random.random() * share * days / demand.unit)

    yield first_start + FIRST_CYCLE.warm_up, first_start + FIRST_CYCLE.warm_up + longest
    yield first_start, first_start + longest
    affordable = FIRST_CYCLE.seam_trials // len(demand.relationships)
    for _ in range(min(FIRST_CYCLE.most_stretches, affordable) + 1):
        start = first_start + somewhat_under(FIRST_CYCLE.warm_up, FIRST_CYCLE.start_spread)
        yield start, start + somewhat_under(longest, FIRST_CYCLE.length_spread)


def _rate_stretch(
    demand: Demand, days: list[list[int]], start: int, end: int
) -> tuple[int, float, float]:
    """The relationships left out, the peak and the sum of peaks, with the gap across the seam."""
    heats = []
    for met, speed in zip(days, demand.speeds, strict=True):
        if inside := met[bisect_left(met, start) : bisect_left(met, end)]:
            gaps = map(sub, [*inside[1:], inside[0] + end - start], inside)
            heats.append(max(1.0, max(gaps) * speed))
    return len(days) - len(heats), max(heats, default=0.0), fsum(heats)


def _add_missing(demand: Demand, days: list[list[int]], start: int, end: int) -> int:
    """Give each relationship left out its first free day, even past `end`; return the new end."""
    missing = [relationship for relationship, met in enumerate(days) if not met or met[-1] < start]
    # A week for each other relationship of its people always leaves a relationship a free one.
    most_rivals = max(map(len, demand.takes)) * max(map(len, demand.relationships_of))
    board = Board(demand, end - start + 7 * min(len(missing), most_rivals))
    for relationship, met in enumerate(days):
        board.take(relationship, [day - start for day in met[bisect_left(met, start) :]])
    for relationship in missing:
        day = lowest(board.free_days(relationship))
        board.take(relationship, [day])
        days[relationship].append(start + day)
        end = max(end, start + day + 1)
    return end + -(end - start) % demand.unit
