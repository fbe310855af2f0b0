"""The benchmark groups as problems: the stored ones, and generated ones of the same kinds."""

import csv
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from random import Random

import networkx as nx

from polycal.scheduling.problem import Pace, Problem, Wish
from polycal.scheduling.resources import Resource

GROUPS = Path(__file__).parent / "groups"
_WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def read_rows(name: str) -> list[dict[str, str]]:
    with (GROUPS / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def rate_group(name: str) -> Problem:
    numbers: dict[str, int] = {}
    relationships = tuple(
        Wish(
            tuple(numbers.setdefault(row[end], len(numbers)) for end in ("person_a", "person_b")),
            Fraction(row["growth_rate"]),
        )
        for row in read_rows(f"rates/{name}.csv")
    )
    return Problem((Resource(),) * len(numbers), relationships, Pace.FASTEST)


def wish_group(name: str) -> Problem:
    rows = read_rows(f"wishes/{name}.people.csv")
    numbers = {row["name"]: number for number, row in enumerate(rows)}
    people = [
        (frozenset(map(_WEEKDAYS.index, row["days"].split())), int(row["max_per_week"]))
        for row in rows
    ]
    wishes = [
        (numbers[row["person_a"]], numbers[row["person_b"]], Fraction(row["every"]))
        for row in read_rows(f"wishes/{name}.pairs.csv")
    ]
    return _wishes(people, wishes)


def _wishes(
    people: list[tuple[frozenset[int], int]], wishes: list[tuple[int, int, Fraction]]
) -> Problem:
    """People have free weekdays and a weekly cap, and a wish names two with their interval."""
    weekdays, caps = zip(*people, strict=True)
    relationships = (
        Wish((a, b), 1 / days, weekdays=weekdays[a] & weekdays[b]) for a, b, days in wishes
    )
    return Problem(tuple(Resource(weekly_cap=cap) for cap in caps), tuple(relationships))


def random_rates(people: int, relationships: int, seed: int, shape: str = "sparse") -> Problem:
    """Whole growth rates from 1 to 12 on a `sparse`, `ring` or `hubs` graph."""
    random = Random(seed)
    return Problem(
        (Resource(),) * people,
        tuple(
            Wish((a, b), Fraction(random.choice((1, 2, 3, 4, 6, 8, 12))))
            for a, b in _edges(shape, people, relationships, seed)
        ),
        Pace.FASTEST,
    )


def random_wishes(
    people: int,
    relationships: int,
    seed: int,
    intervals: Sequence[int] = (7, 14, 14, 21, 30, 30, 60, 90),
) -> Problem:
    """Friends with three to six free weekdays and a cap of two to four meetups a week."""
    random = Random(seed)
    friends = [
        (frozenset(random.sample(range(7), random.randint(3, 6))), random.randint(2, 4))
        for _ in range(people)
    ]
    wishes = [
        (a, b, Fraction(random.choice(intervals)))
        for a, b in _edges("sparse", people, relationships, seed)
        if friends[a][0] & friends[b][0]
    ]
    return _wishes(friends, wishes)


def _edges(shape: str, people: int, relationships: int, seed: int) -> list[tuple[int, int]]:
    each = max(1, round(relationships / people))
    if shape == "ring":
        return list(nx.watts_strogatz_graph(people, 2 * each, 0.3, seed).edges)
    if shape == "hubs":
        return list(nx.barabasi_albert_graph(people, each, seed).edges)
    return list(nx.gnm_random_graph(people, relationships, seed).edges)
