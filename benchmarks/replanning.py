"""How little a re-plan moves, and at what cost in heat: `python -m benchmarks.replanning`."""

from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import astuple
from math import isnan
from pathlib import Path
from random import Random
from statistics import mean, median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.edits import (
    EDITS,
    Edit,
    change_interval,
    days_later,
    following,
    kept_share,
    send_away,
)
from benchmarks.instances import rate_group, wish_group
from benchmarks.measuring import print_table, quality, timed
from benchmarks.peers import HAS_CP_SAT
from benchmarks.weeks.cases import plan_case
from benchmarks.weeks.peer import cp_sat_ahead
from benchmarks.weeks.scoring import score
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.stage import cycle_steps
from polycal.scheduling.problem import Pace, Problem
from polycal.scheduling.schedule import Schedule

_HEADER = (
    "Group, Edit, Kept: mean, Kept: worst, Cycle over fresh: worst, Median s, Worst s, "
    "Peak over CP-SAT: worst, Overdue (CP-SAT), CP-SAT found none"
)
_IN_A_ROW = "Group, Lead-in, Peak (fresh), Mean (fresh), Meetups per wished (fresh)"
_CP_SAT_SECONDS = 12


class Trial(NamedTuple):
    problem: Problem
    # The relationships that the edit is about.
    concerned: set[int]
    schedule: Schedule
    kept: float
    seconds: float

    def cycle_over_fresh(self) -> float:
        """The cycle's peak less a fresh plan's, as a share of the heat that is due."""
        edited = Problem(self.problem.resources, self.problem.relationships, self.problem.pace)
        *_, fresh = cycle_steps(edited)
        demand = Demand(edited)
        excess = quality(edited, self.schedule).peak - demand.peak_of(fresh.cycle.longest_gaps())
        return float(excess / demand.due)


def trial(problem: Problem, schedule: Schedule, edit: Edit, seed: int) -> Trial:
    random = Random(seed)
    problem, schedule = days_later(problem, schedule, random.randrange(60))
    edited, concerned = edit(problem, random)
    edited = following(edited, problem, schedule)
    calm = timed(edited)
    kept = kept_share(schedule, calm.schedule, concerned)
    return Trial(edited, concerned, calm.schedule, kept, calm.seconds)


def _beside_cp_sat(trials: list[Trial]) -> list[str]:
    """A plan with no overdue day needs no peer. The last cell counts CP-SAT's failures."""
    excess, ours, theirs, failures = [0.0], 0, 0, 0
    for each in trials:
        got = score(each.problem, each.schedule)
        if not got.overdue:
            continue
        best = cp_sat_ahead(each.problem, each.schedule, _CP_SAT_SECONDS, each.concerned)
        if isnan(best.peak):
            failures += 1
        else:
            excess.append(round(got.peak, 3) - best.peak)
            ours, theirs = ours + got.overdue, theirs + best.overdue
    return [f"{max(excess):+.2f}", f"{ours} ({theirs})", str(failures)]


def _groups() -> Iterator[tuple[str, Problem, Schedule]]:
    for name in ("friends-12", "team-25", "mentoring-60", "ring-30"):
        problem = rate_group(name) if name == "ring-30" else wish_group(name)
        yield name, problem, timed(problem).schedule
    with TemporaryDirectory() as folder:
        run = plan_case("irregular-12-1", Path(folder))
    yield "irregular-12-1", run.problem, run.schedule


def _rows(edits: int, compared: int) -> Iterator[list[str]]:
    for name, problem, schedule in _groups():
        for kind, edit in EDITS.items():
            trials = [trial(problem, schedule, edit, seed) for seed in range(edits)]
            kept, seconds = [each.kept for each in trials], [each.seconds for each in trials]
            has_peer = HAS_CP_SAT and compared and problem.pace is Pace.WISHED
            yield [
                *(name, kind, f"{mean(kept):.1%}", f"{min(kept):.1%}"),
                f"{max(each.cycle_over_fresh() for each in trials):+.2f}",
                *(f"{median(seconds):.2f}", f"{max(seconds):.2f}"),
                *(_beside_cp_sat(trials[:compared]) if has_peer else ("", "", "")),
            ]


def _worn_down(name: str) -> list[object]:
    """The cycle after ten edits in a row, beside a fresh plan's."""
    problem, random = wish_group(name), Random(1)
    schedule = timed(problem).schedule
    for edit in [change_interval, send_away] * 5:
        before, schedule = days_later(problem, schedule, random.randrange(5))
        problem, _ = edit(before, random)
        schedule = timed(following(problem, before, schedule)).schedule
    kept, fresh = (astuple(quality(problem, each)) for each in (schedule, timed(problem).schedule))
    figures = zip(kept[:3], fresh, strict=False)
    return [name, schedule.lead_in, *(f"{float(a):.3f} ({float(b):.3f})" for a, b in figures)]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=15, help="random edits of each kind")
    parser.add_argument("--compared", type=int, default=3, help="how many of them CP-SAT plans too")
    options = parser.parse_args()
    print_table("calm re-planning", _HEADER.split(", "), _rows(options.edits, options.compared))
    print_table("ten edits in a row", _IN_A_ROW.split(", "), [_worn_down("mentoring-60")])


if __name__ == "__main__":
    main()
