"""The planner's heat, bound, time and memory beside its peers: `python -m benchmarks.planner`."""

from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import geometric_mean

from benchmarks.instances import random_rates, random_wishes, rate_group, read_rows, wish_group
from benchmarks.measuring import isolated, print_table, quality, timed
from benchmarks.peers import HAS_CP_SAT, cp_sat_peak, deadline_driven_peak, reduce_fastest_peak
from polycal.scheduling.problem import Effort, Problem, Wish
from polycal.scheduling.resources import Resource

Row = list[object]
# One person's intervals, which can all be kept but leave hardly a day free.
_TIGHT_HUBS = (
    (5, 6, 6, 9, 9, 15, 15, 15),
    (5, 6, 8, 9, 9, 11, 14, 16),
    (3, 4, 5, 20, 22, 36),
    (4, 7, 8, 9, 10, 16, 20, 22, 30, 36),
)


def _rate_rows() -> Iterator[Row]:
    ratios: list[list[Fraction]] = []
    for known in read_rows("rates.csv"):
        problem = rate_group(known["group"])
        quick, memory = isolated(partial(timed, problem))
        thorough, _ = isolated(partial(timed, problem, Effort.THOROUGH))
        heats = [quality(problem, run.schedule).peak for run in (quick, thorough)]
        heats += [deadline_driven_peak(problem), reduce_fastest_peak(problem)]
        ratios.append([heat / Fraction(known["best_known"]) for heat in heats])
        peer = "not installed"
        if HAS_CP_SAT:
            heat, peer_memory = isolated(partial(cp_sat_peak, problem))
            peer = f"{heat or 'none'} ({peer_memory:.0f} MB)"
        yield [
            *(known["group"], len(problem.relationships), thorough.bound.heat, known["best_known"]),
            *(*heats, peer, f"{quick.first_plan_seconds * 1000:.0f}", f"{quick.seconds:.2f}"),
            *(f"{thorough.seconds:.1f}", f"{memory:.0f}"),
        ]
    means = [f"{geometric_mean(map(float, column)):.3f}" for column in zip(*ratios, strict=True)]
    yield ["geometric mean ÷ best known", "", "", "", *means, "", "", "", "", ""]


def _wish_rows() -> Iterator[Row]:
    for known in read_rows("wishes.csv"):
        problem = wish_group(known["group"])
        run, _ = isolated(partial(timed, problem))
        got = quality(problem, run.schedule)
        yield [
            *(known["group"], len(problem.relationships), f"{float(run.bound.heat):.3f}"),
            f"{float(got.peak):.3f} ({float(known['best_known_peak']):.3f})",
            f"{got.mean:.3f} ({float(known['best_known_mean']):.3f})",
            *(f"{got.meetups_per_wished:.3f}", f"{got.bunched_share:.1%}"),
            *(f"{float(deadline_driven_peak(problem, 728)):.2f}", run.schedule.cycle),
            *(f"{run.first_plan_seconds * 1000:.0f}", f"{run.seconds:.2f}"),
        ]


def _hub_rows() -> Iterator[Row]:
    for intervals in _TIGHT_HUBS:
        wishes = (Wish((0, n), Fraction(1, days)) for n, days in enumerate(intervals, 1))
        problem = Problem((Resource(),) * (1 + len(intervals)), tuple(wishes))
        run = timed(problem)
        yield [
            *(" ".join(map(str, intervals)), f"{sum(1 / days for days in intervals):.1%}"),
            *(quality(problem, run.schedule).peak, run.schedule.cycle, f"{run.seconds:.2f}"),
        ]


def _large_groups() -> Iterator[tuple[str, Problem]]:
    sizes = ((100, 500), (1_000, 5_000), (2_000, 20_000))
    for people, relationships in sizes:
        yield "rates", random_rates(people, relationships, seed=1)
    for people, relationships in sizes:
        yield "wishes", random_wishes(people, relationships, 1, (14, 30, 30, 60, 60, 90, 180, 365))
    spread = random_rates(40, 100, seed=1)
    rates = (
        replace(relationship, rate=Fraction(10 ** (n % 4)))
        for n, relationship in enumerate(spread.relationships)
    )
    yield "rates 1 to 1,000", replace(spread, relationships=tuple(rates))
    partners = tuple(Wish((0, other), Fraction(1, 90)) for other in range(1, 301))
    yield "one hub, one meetup a week", Problem((Resource(weekly_cap=1),) * 301, partners)


def _scale_rows() -> Iterator[Row]:
    for name, problem in _large_groups():
        run, memory = isolated(partial(timed, problem))
        yield [
            *(
                name,
                len(problem.resources),
                len(problem.relationships),
                f"{float(run.bound.heat):.5g}",
            ),
            *(f"{float(quality(problem, run.schedule).peak):.5g}", run.schedule.cycle),
            *(f"{run.first_plan_seconds:.2f}", f"{run.seconds:.1f}", f"{memory:.0f}"),
        ]


_TABLES = {
    "rates": (
        "Group, Relationships, Bound, Best known, Quick, Thorough, Deadline-Driven, "
        "Reduce-Fastest, CP-SAT, First plan ms, Quick s, Thorough s, MB",
        _rate_rows,
    ),
    "wishes": (
        "Group, Relationships, Bound, Peak (best known), Mean (best known), "
        "Meetups per wished, Bunched, Deadline-Driven, Cycle, First plan ms, Quick s",
        _wish_rows,
    ),
    "hubs": ("Intervals, Days taken, Peak, Cycle, Quick s", _hub_rows),
    "scale": (
        "Group, People, Relationships, Bound, Peak, Cycle, First plan s, Quick s, MB",
        _scale_rows,
    ),
}


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(_TABLES), help="print just this table")
    only = parser.parse_args().only
    for name, (header, rows) in _TABLES.items():
        if only in (None, name):
            print_table(name, header.split(", "), rows())


if __name__ == "__main__":
    main()
