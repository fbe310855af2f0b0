"""A relationship's meetups in some weeks as a path through a directed acyclic graph.

A node is a possible day, and an arc is a gap with that gap's whole cost, so the cheapest path
is the best that the relationship can do. Days carry prices for what they take from others.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import inf
from operator import add
from typing import NamedTuple

from polycal.scheduling.masks import between, days_in, mask_of
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.costs import RouteCosts, Strain
from polycal.scheduling.weeks.timetable import Timetable


class WeekRange(NamedTuple):
    """Whole weeks: the days from the Monday `first` up to the Monday `end`."""

    first: int
    end: int

    def within(self, other: "WeekRange") -> "WeekRange":
        return WeekRange(max(self.first, other.first), min(self.end, other.end))


def weeks_around(troubles: Sequence[Strain], margin: int) -> WeekRange:
    first = max(0, min(trouble.first for trouble in troubles) - margin)
    last = max(trouble.last for trouble in troubles) + margin
    return WeekRange(first - first % 7, last + -last % 7)


def stretch_of(route: list[int], window: WeekRange) -> list[int]:
    """A route's meetups in the window, between the last before it and the first after it."""
    first = bisect_left(route, window.first, 1) - 1
    return route[first : bisect_left(route, window.end, first + 1) + 1]


class Network:
    """Built while the movable meetups in the window are cancelled; `stretch` is how they were.

    A day has a node for each place that it can have among its week's meetups. That lets a path
    keep to weekly caps, and value so many meetups a week.
    """

    def __init__(
        self,
        table: Timetable,
        relationship: int,
        costs: RouteCosts,
        window: WeekRange,
        stretch: list[int],
        banned: int = 0,
    ) -> None:
        self.relationship, self._costs, self._before = relationship, costs, stretch[0]
        self.firm = table.days[relationship] & between(*window)
        self.days: list[int] = []
        self.places: list[int] = []
        # Into each node: the cost from the stretch's start, and from each of a run of nodes.
        self._arcs: list[tuple[float, int, int, list[float]]] = []
        self._own: list[float] = []
        longest = max(map(int.__sub__, stretch[1:], stretch))
        self._reach = max(costs.due + WEEKS.reach_days, *costs.usual_gaps, longest)
        self._last_firm: int | None = None
        days = self._candidates(table, window, banned)
        for day, following in zip(days, [*days[1:], stretch[-1]], strict=False):
            is_firm = bool(self.firm >> day & 1)
            # A bunched gap is worth weighing only beside a firm meetup, or before a long wait.
            may_bunch = is_firm or following - day > costs.due
            self._add_day(day, may_bunch, self._room_in_week(table, day))
            self._last_firm = day if is_firm else self._last_firm
        self._exit = self._arcs_into(stretch[-1], may_bunch=True)
        self.work = WEEKS.work_per_node * (5 + len(self.days)) + WEEKS.work_per_arc * sum(
            end - first for _, first, end, _ in self._arcs
        )

    def cheapest(self, prices: Sequence[float] | None = None) -> list[int]:
        """The nodes of the cheapest path, with each node's price added to its cost."""
        own = list(map(add, self._own, prices)) if prices else self._own
        totals = self._totals(own)
        path, arcs = list[int](), self._exit
        while True:
            entry, first, end, costs = arcs
            through = list(map(add, totals[first:end], costs))
            if not through or entry <= (best := min(through)):
                return path[::-1]
            path.append(first + through.index(best))
            arcs = self._arcs[path[-1]]

    def costs_to_reach(self, days: Sequence[int]) -> list[float]:
        """What the cheapest path would cost if the meetup after the window were on each day."""
        totals = self._totals(self._own)
        return [
            min([entry, *map(add, totals[first:end], costs)])
            for entry, first, end, costs in (self._arcs_into(day, may_bunch=True) for day in days)
        ]

    def _totals(self, own: Sequence[float]) -> list[float]:
        """The cost of the cheapest path up to each node."""
        totals: list[float] = []
        for (entry, first, end, costs), cost in zip(self._arcs, own, strict=True):
            if costs and (through := min(map(add, totals[first:end], costs))) < entry:
                totals.append(through + cost)
            else:
                totals.append(entry + cost)
        return totals

    def mask_of(self, path: Sequence[int]) -> int:
        return mask_of(self.days[node] for node in path)

    def _arcs_into(self, day: int, may_bunch: bool) -> tuple[float, int, int, list[float]]:
        days, costs = self.days, self._costs
        end = len(days) if may_bunch else bisect_right(days, day - costs.shortest)
        # After a long blocked stretch, the last few days before it are all within reach.
        latest = days[end - 1] - costs.due if end else day
        first = bisect_left(days, min(day - self._reach, latest), 0, end)
        entry = inf
        if self._last_firm is None:
            entry = costs.gap(self._before, day)
        else:
            first = max(first, bisect_left(days, self._last_firm))
            end = max(end, bisect_right(days, self._last_firm))
        return entry, first, end, costs.gaps(days[first:end], day)

    def _add_day(self, day: int, may_bunch: bool, room: int) -> None:
        entry, first, end, costs = self._arcs_into(day, may_bunch)
        monday = bisect_left(self.days, day - day % 7, first, end)
        nodes = [(1, (entry, first, monday, costs[: monday - first]))]
        this_week = self.places[monday:end]
        for place in sorted(set(this_week)):
            if place < room:
                from_place = [
                    cost if each == place else inf
                    for each, cost in zip(this_week, costs[monday - first :], strict=True)
                ]
                nodes.append((place + 1, (inf, monday, end, from_place)))
        for place, arcs in nodes:
            self.days.append(day)
            self.places.append(place)
            self._arcs.append(arcs)
            self._own.append(self._costs.meetup(day, place))

    def _room_in_week(self, table: Timetable, day: int) -> int:
        """How many meetups it can have from that day's Monday up to and including the day."""
        room = table.bookings.ledger.room_in_week(self.relationship, day)
        return max(0, room) + (self.firm & between(day - day % 7, day + 1)).bit_count()

    def _candidates(self, table: Timetable, window: WeekRange, banned: int) -> list[int]:
        relationship, has_room = self.relationship, table.bookings.ledger.has_room
        days = days_in(table.open_days(relationship) & between(*window) & ~banned | self.firm)
        return [day for day in days if self.firm >> day & 1 or has_room(relationship, day)]
