"""The limits that several relationships' paths share, as the rows of a packing problem."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from polycal.scheduling.resources import Period
from polycal.scheduling.weeks.network import Network
from polycal.scheduling.weeks.timetable import Timetable

# A period, or relationships that share no times on a day.
_Limit = Period | tuple[tuple[int, ...], int]


class Rows:
    """Built while the networks' movable meetups are cancelled. A limit that cannot bind has no row.

    Row 0 stands for no limit at all.
    """

    def __init__(self, table: Timetable, networks: Sequence[Network]) -> None:
        users: dict[_Limit, list[tuple[int, list[int]]]] = defaultdict(list)
        rooms: dict[_Limit, int] = {}
        for index, network in enumerate(networks):
            for day, on_day in groupby(range(len(network.days)), network.days.__getitem__):
                if not network.firm >> day & 1:
                    user = index, list(on_day)
                    for limit, room in _limits(table, network.relationship, day):
                        users[limit].append(user)
                        rooms[limit] = room
        self.room = [1]
        self.weekly: set[int] = set()
        # The rows that each node of each network takes room from.
        self.of_node: list[list[list[int]]] = [[[] for _ in each.days] for each in networks]
        for limit, meetups in users.items():
            if len(meetups) > rooms[limit]:
                for index, nodes in meetups:
                    for node in nodes:
                        self.of_node[index][node].append(len(self.room))
                if isinstance(limit, Period) and limit.is_week:
                    self.weekly.add(len(self.room))
                self.room.append(rooms[limit])
        # Each reads one row for every node. An itemgetter needs two items to return a tuple.
        self._readers = [
            [
                itemgetter(*(rows[place] if place < len(rows) else 0 for rows in nodes), 0, 0)
                for place in range(max([1, *map(len, nodes)]))
            ]
            for nodes in self.of_node
        ]

    def sums(self, index: int, by_row: Sequence[float]) -> list[float]:
        """For each node of a network, the sum over its rows."""
        columns = (read(by_row) for read in self._readers[index])
        totals: Iterator[float] = map(sum, zip(*columns, strict=True))
        return list(totals)[:-2]


def _limits(table: Timetable, relationship: int, day: int) -> Iterator[tuple[_Limit, int]]:
    yield from table.bookings.ledger.limits(relationship, day)
    # Of relationships that share no times, one must stay out.
    for rivals in table.bookings.clashes.get(day, ()):
        if relationship in rivals:
            yield (rivals, day), sum(not table.days[each] >> day & 1 for each in rivals) - 1
