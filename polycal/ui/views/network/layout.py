"""Where people sit in the Network view, from -1 to 1 both ways, and gatherings among them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from math import atan2, cos, dist, hypot, pi, sin, sqrt
from statistics import fmean
from typing import TYPE_CHECKING

from polycal.group.values.people import RelationshipKey

if TYPE_CHECKING:
    import networkx as nx

Point = tuple[float, float]

# A small group gets several drafts, and the clearest is kept.
_MOST_COMPARED = 32
_DRAFTS = 8
# From 500 nodes on, networkx's spring layout needs SciPy.
_MOST_IN_ONE_LAYOUT = 400
_GOLDEN_ANGLE = pi * (3 - sqrt(5))
_RINGS = 4
_DIRECTIONS = 8
# Beyond so many shapes or lines there is no clear spot to look for.
_MOST_SHAPES = 120
_MOST_LINES = 40


def layout_steps(
    people: Sequence[str], keys: Sequence[RelationshipKey], placed: dict[str, Point]
) -> Iterator[dict[str, Point]]:
    """Yields once. Those already `placed` stay, unless they are the minority."""
    import networkx as nx

    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(people)
    graph.add_edges_from(pair for key in keys for pair in _ties(key))
    kept = {person: placed[person] for person in people if person in placed}
    yield _extended(graph, kept) if 2 * len(kept) > len(people) else _fresh(graph)


def _ties(key: RelationshipKey) -> Iterator[tuple[str, str]]:
    """A ring holds a gathering together. Tying all to all would outweigh every pair."""
    return pairwise((*key, key[0]))


def _fresh(graph: "nx.Graph[str]") -> dict[str, Point]:
    if len(graph) > _MOST_IN_ONE_LAYOUT:
        return _spread(_by_community(graph))
    if len(graph) > _MOST_COMPARED or graph.number_of_edges() > 3 * _MOST_COMPARED:
        return _spread(_springs(graph))
    drafts = [_ring(list(graph))]
    if len(graph) > 3 and graph.number_of_edges():
        for seed in range(_DRAFTS):
            rough = _springs(graph, seed)
            around = [person for _, person in sorted((atan2(*at), p) for p, at in rough.items())]
            drafts += [_ring(around), _stretched(rough), _stretched(_spread(rough))]
    return min(drafts, key=lambda spots: _clutter(graph, spots))


def _ring(people: list[str]) -> dict[str, Point]:
    if len(people) == 1:
        return {people[0]: (0.0, 0.0)}
    first, turn = pi if len(people) == 2 else -pi / 2, 2 * pi / max(1, len(people))
    return {p: (cos(first + turn * at), sin(first + turn * at)) for at, p in enumerate(people)}


def _stretched(spots: dict[str, Point]) -> dict[str, Point]:
    axes = []
    for values in zip(*spots.values(), strict=True):
        least, size = min(values), (max(values) - min(values)) or 1
        axes.append([2 * (value - least) / size - 1 for value in values])
    return {person: (x, y) for person, x, y in zip(spots, *axes, strict=True)}


def _clutter(graph: "nx.Graph[str]", spots: dict[str, Point]) -> float:
    """Long edges, people close together, and edges that run behind someone else."""
    elbow_room = 1.4 / sqrt(max(1, len(spots)))
    clutter = sum(
        30 * max(0, 1 - dist(one, other) / elbow_room)
        for one, other in combinations(spots.values(), 2)
    )
    for one, other in graph.edges:
        clutter += dist(spots[one], spots[other]) ** 2
        for person, spot in spots.items():
            if person not in (one, other):
                gap = distance_to_segment(spot, spots[one], spots[other])
                clutter += 6 * max(0, 1 - gap / (0.35 * elbow_room))
    return clutter


def distance_to_segment(point: Point, start: Point, end: Point) -> float:
    along_x, along_y = end[0] - start[0], end[1] - start[1]
    x, y = point[0] - start[0], point[1] - start[1]
    length = along_x**2 + along_y**2
    share = min(1.0, max(0.0, (x * along_x + y * along_y) / length)) if length else 0.0
    return hypot(x - share * along_x, y - share * along_y)


def _springs(graph: "nx.Graph[str]", seed: int = 1) -> dict[str, Point]:
    import networkx as nx

    # A weak tie from everyone to an unseen centre keeps separate parts from flying apart.
    tied = graph.copy()
    tied.add_weighted_edges_from(("", person, 0.08) for person in graph)
    spots = nx.spring_layout(tied, seed=seed, iterations=150 if len(graph) < 150 else 60)
    return {person: (float(spots[person][0]), float(spots[person][1])) for person in graph}


def _by_community(graph: "nx.Graph[str]") -> dict[str, Point]:
    """Lay out each close-knit part, and give it a sector of the disc."""
    import networkx as nx

    position = {person: at for at, person in enumerate(graph)}
    rough: dict[str, Point] = {}
    for community in nx.community.louvain_communities(graph, seed=1):
        members = sorted(community, key=position.__getitem__)
        for start in range(0, len(members), _MOST_IN_ONE_LAYOUT):
            part = members[start : start + _MOST_IN_ONE_LAYOUT]
            first, width = 2 * pi * len(rough) / len(graph), 2 * pi * len(part) / len(graph)
            for person, (x, y) in _springs(nx.Graph(graph.subgraph(part))).items():
                angle, radius = first + width * (x + 1) / 2, sqrt(abs(y + 1) / 2)
                rough[person] = radius * cos(angle), radius * sin(angle)
    return rough


def _seats(count: int) -> list[Point]:
    """Evenly spread, and never three in a row, so that no edge hides behind a person."""
    radii = [sqrt((seat + 0.5) / count) for seat in range(count)]
    return [
        (r * cos(at * _GOLDEN_ANGLE), r * sin(at * _GOLDEN_ANGLE)) for at, r in enumerate(radii)
    ]


def _spread(rough: dict[str, Point]) -> dict[str, Point]:
    """Keep each person's direction and order from the centre, but fill the disc evenly."""
    import numpy

    seats = numpy.array(_seats(len(rough) * 3 // 2))
    middle_x, middle_y = (sum(axis) / len(rough) for axis in zip(*rough.values(), strict=True))
    offsets = {person: (x - middle_x, y - middle_y) for person, (x, y) in rough.items()}
    spots = {}
    for rank, person in enumerate(sorted(offsets, key=lambda each: hypot(*offsets[each]))):
        angle, radius = atan2(*offsets[person][::-1]), sqrt((rank + 0.5) / len(rough))
        seat = ((seats - (radius * cos(angle), radius * sin(angle))) ** 2).sum(axis=1).argmin()
        spots[person] = float(seats[seat][0]), float(seats[seat][1])
        seats[seat] = numpy.inf
    return spots


def _extended(graph: "nx.Graph[str]", spots: dict[str, Point]) -> dict[str, Point]:
    """Seat each newcomer where there is most room, leaning towards those they meet."""
    import numpy

    seats = numpy.array(_seats(max(200, 4 * len(graph))))
    room = numpy.full(len(seats), 2.0)

    def occupy(point: Point, allowance: float = 1) -> None:
        numpy.minimum(room, allowance * numpy.hypot(*(seats - point).T), out=room)

    for point in spots.values():
        occupy(point)
    if len(graph) <= _MOST_COMPARED // 2:
        for one, other in graph.subgraph(spots).edges:
            for share in (step / 10 for step in range(1, 10)):
                (x, y), (far_x, far_y) = spots[one], spots[other]
                occupy((x + share * (far_x - x), y + share * (far_y - y)), allowance=3)
    for person in (each for each in graph if each not in spots):
        score = room.copy()
        if partners := [spots[partner] for partner in graph[person] if partner in spots]:
            score /= 1 + numpy.hypot(*(seats - numpy.mean(partners, axis=0)).T)
        x, y = seats[score.argmax()]
        spots[person] = float(x), float(y)
        occupy(spots[person])
    return spots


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
