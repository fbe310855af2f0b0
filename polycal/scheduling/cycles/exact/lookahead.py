"""The moves worth making from a state, best first.

A move is hopeless if afterwards, over the next h days for any h, more meetups fall due at some
person than they have room for: the demand-bound test of real-time scheduling. The counts for all
people and all h are fields of one long integer, so that the test is a few additions.
"""

from collections.abc import Iterator
from functools import cache
from operator import gt

from polycal.scheduling.cycles.exact.states import DayMove, State, StateGraph
from polycal.scheduling.tuning.cycles import EXACT


class Lookahead:
    """Adds the work that it does to `work`, for the search to collect."""

    def __init__(self, graph: StateGraph) -> None:
        self.work = 0.0
        self._graph = graph
        self._horizon = horizon = min(EXACT.horizon, 2 * max(graph.gaps))
        width = (horizon * len(graph.gaps)).bit_length() + 1
        ones = sum(1 << width * day for day in range(horizon))
        # A count of one on each day from a given one, and where each limit's counts lie.
        self._from_day = [ones >> width * day << width * day for day in range(horizon)]
        self._shifts = {limit: at * width * horizon for at, limit in enumerate(graph.limits)}
        # The top bit of each field, which stays set for as long as the field is not overdrawn.
        self._guards = sum(ones << width - 1 + shift for shift in self._shifts.values())
        self._due, self._room = cache(self._count_due), cache(self._count_room)

    def moves_from(self, state: State) -> Iterator[DayMove]:
        graph, due, slack = self._graph, self._due, state.slack
        tomorrow = (state.weekday + 1) % graph.period
        waiting = [due(member, tomorrow, days - 1) for member, days in enumerate(slack)]
        all_waiting = sum(waiting)
        for move in self._candidates(state):
            total = self._room(tomorrow, *graph.room_after(state, move)) - all_waiting
            for member in move.members:
                renewed = graph.steps[member][state.weekday] - 1
                total += waiting[member] - due(member, tomorrow, renewed)
            self.work += 1.2 + len(move.members) * (0.4 + len(graph.limits) / 15)
            if total & self._guards == self._guards:
                yield move

    def _candidates(self, state: State) -> list[DayMove]:
        """Those that leave nobody overdue, by how much of their gaps their members have waited."""
        graph, slack = self._graph, state.slack
        moves = graph.moves[state.weekday]
        self.work += 3 + len(slack) * (0.5 + len(graph.limits) / 25) + len(moves) / 20
        if overdue := sum([1 << member for member, days in enumerate(slack) if not days]):
            moves = [move for move in moves if move.mask & overdue == overdue]
        for a, b in graph.twins:
            both, out_of_turn = 1 << a | 1 << b, 1 << (b if slack[a] <= slack[b] else a)
            self.work += 0.4 + len(moves) / 20
            moves = [move for move in moves if move.mask & both != out_of_turn]
        if state.room:
            self.work += len(moves) / 2
            moves = [move for move in moves if not any(map(gt, move.uses, state.room))]
        self.work += len(moves) / 2
        waited = [1 - days / gap for days, gap in zip(slack, graph.gaps, strict=True)]
        return sorted(moves, key=lambda move: -sum(map(waited.__getitem__, move.members)))

    def _count_due(self, member: int, weekday: int, slack: int) -> int:
        """The meetups that fall due by each day, if the member always waits as long as it can."""
        graph, counts, day = self._graph, 0, slack
        while 0 <= day < self._horizon:
            counts += self._from_day[day]
            day += graph.steps[member][(weekday + day) % 7]
        self.work += 3 + self._horizon / graph.gaps[member] / 4
        return sum(counts << at for limit, at in self._shifts.items() if member in limit.members)

    def _count_room(self, weekday: int, *room: int) -> int:
        """The meetups that each limit has room for by each day, on top of the guard bits."""
        this_week = dict(zip(self._graph.capped, room, strict=True))
        total = self._guards
        for limit, shift in self._shifts.items():
            left, counts = this_week.get(limit, limit.weekly), 0
            for day, from_day in enumerate(self._from_day, weekday):
                if day > weekday and day % 7 == 0:
                    left = limit.weekly
                if left and limit.weekdays >> day % 7 & 1:
                    meetups = min(left, limit.daily)
                    counts, left = counts + meetups * from_day, left - meetups
            total += counts << shift
        self.work += len(self._shifts) * self._horizon / 4
        return total
