"""Who comes to a gathering that can go ahead without some of its people."""

from collections.abc import Collection, Iterable, Mapping
from functools import reduce
from operator import and_
from typing import NamedTuple

from polycal.group.values.people import Relationship
from polycal.scheduling.masks import nearest

# Each person's free starts on one day, by their id.
Free = Mapping[str, int]


class Turnout(NamedTuple):
    """The most people who are free together on one day."""

    starts: int
    people: frozenset[str]


def with_at_least(least: int, masks: Iterable[int]) -> int:
    """The starts that so many of the masks have."""
    reached = [-1] + [0] * least
    for mask in masks:
        for count in range(least, 0, -1):
            reached[count] |= reached[count - 1] & mask
    return reached[least]


def quorate(gathering: Relationship, free: Free, without: Collection[str] = ()) -> int:
    """The starts at which enough are free, with all who are needed among them."""
    masks = (mask for person, mask in free.items() if person not in without)
    return reduce(
        and_, map(free.__getitem__, gathering.needs), with_at_least(gathering.least, masks)
    )


def free_at(free: Free, starts: int) -> frozenset[str]:
    """Those who are free at any of them."""
    return frozenset(person for person, mask in free.items() if mask & starts)


def fullest_start(gathering: Relationship, free: Free, among: int, ideal: int) -> int | None:
    """Of those that suit all who are needed, the one that most can make, nearest the ideal."""
    among = reduce(and_, map(free.__getitem__, gathering.needs), among)
    counts = range(len(free), -1, -1) if among else ()
    starts = (among & with_at_least(count, free.values()) for count in counts)
    return nearest(next(filter(None, starts), 0), ideal)


def best_turnout(gathering: Relationship, free: Free, ideal: int) -> Turnout:
    start = fullest_start(gathering, free, quorate(gathering, free), ideal)
    if start is None:
        return Turnout(0, frozenset())
    people = free_at(free, 1 << start)
    return Turnout(reduce(and_, map(free.__getitem__, people)), people)
