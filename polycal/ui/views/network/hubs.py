"""Where the shape of each gathering sits: among its people, and clear of everything else."""

from collections.abc import Iterator, Mapping, Sequence
from math import cos, dist, pi, sin
from statistics import fmean

from polycal.group.values.people import RelationshipKey
from polycal.ui.views.network.layout import Point, distance_to_segment

_RINGS = 4
_DIRECTIONS = 8
# Beyond so many shapes or lines there is no clear spot to look for.
_MOST_SHAPES = 120
_MOST_LINES = 40


def place_hubs(
    keys: Sequence[RelationshipKey], people: Mapping[str, Point], room: float
) -> dict[RelationshipKey, Point]:
    """For those `keys` of three or more. Each would like to be `room` away from the next shape."""
    lines = [(people[key[0]], people[key[1]]) for key in keys if len(key) == 2]
    lines = lines if len(lines) <= _MOST_LINES else []
    taken, hubs = list(people.values()), {}

    def clutter(spot: Point) -> float:
        shapes = sum(max(0, 1 - dist(spot, other) / room) for other in taken)
        crossings = sum(max(0, 1 - 3 * distance_to_segment(spot, *line) / room) for line in lines)
        return 6 * shapes + crossings + 0.25 * dist(spot, middle) / room

    for key in (each for each in keys if len(each) > 2):
        middle = (fmean(people[each][0] for each in key), fmean(people[each][1] for each in key))
        hubs[key] = middle if len(taken) > _MOST_SHAPES else min(_around(middle, room), key=clutter)
        taken.append(hubs[key])
    return hubs


def _around(middle: Point, room: float) -> Iterator[Point]:
    yield middle
    for ring in range(1, _RINGS + 1):
        for direction in range(_DIRECTIONS):
            angle, radius = 2 * pi * (direction + ring / 2) / _DIRECTIONS, 0.35 * ring * room
            yield middle[0] + radius * cos(angle), middle[1] + radius * sin(angle)
