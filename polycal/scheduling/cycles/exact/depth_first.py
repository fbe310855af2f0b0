"""Depth-first search for a loop in the graph of states.

A state dominates another on the same weekday if it has at least as much slack and room everywhere.
So a state that a dead end dominates is one too. And once a state dominates an earlier one on the
path, the days between them can repeat for ever.
"""

from collections import defaultdict
from collections.abc import Iterator
from operator import lshift
from typing import NamedTuple

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.cycle import Cycle, turned
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.exact.lookahead import Lookahead
from polycal.scheduling.cycles.exact.states import Core, DayMove, State, StateGraph
from polycal.scheduling.tuning.cycles import EXACT

_STEPS_PER_CHARGE = 20
_NO_MOVE = DayMove((), 0, ())


class _Visit(NamedTuple):
    """A state on the path. Only states of one `kind` are compared with each other."""

    state: State
    packed: int
    kind: int
    reached_by: DayMove
    untried: Iterator[DayMove]


class DepthFirst:
    """A search that can be resumed. It ends with a `cycle` for the core, or `is_impossible`."""

    def __init__(self, demand: Demand, core: Core, budget: Budget) -> None:
        self.core, self.spent = core, 0.0
        self.cycle: Cycle | None = None
        self.is_impossible = False
        self._demand, self._graph = demand, StateGraph(demand, core)
        graph = self._graph
        budget.spend(60 + 12 * len(core) + graph.tried * (3 + len(core) / 2))
        self._lookahead = Lookahead(graph)
        # A packed state has a field for the weekday, each slack and each room, under a guard bit.
        width = max(7, *graph.gaps, *(limit.weekly for limit in graph.capped)).bit_length() + 1
        self._shifts = range(0, width * (1 + len(core) + len(graph.capped)), width)
        self._guards = sum(1 << shift + width - 1 for shift in self._shifts)
        # A kind is a weekday with the slack of the fastest third.
        self._kind_mask = (1 << width * (1 + len(core) // 3)) - 1
        self._dead_ends: set[int] = set()
        self._dead_by_kind: dict[int, list[int]] = defaultdict(list)
        self._depths_by_kind: dict[int, list[int]] = defaultdict(list)
        self._path: list[_Visit] = []
        if not graph.is_too_wide:
            self._visit(graph.start(), _NO_MOVE)

    @property
    def is_open(self) -> bool:
        """Whether more work could still decide it."""
        return bool(self._path)

    def run(self, budget: Budget) -> Steps[None]:
        path, lookahead = self._path, self._lookahead
        while path and budget.left:
            for _ in range(_STEPS_PER_CHARGE):
                visit = path[-1]
                if move := next(visit.untried, None):
                    self._visit(self._graph.after(visit.state, move), move)
                else:
                    self._backtrack()
                if not path:
                    break
            self.spent += lookahead.work
            budget.spend(lookahead.work)
            lookahead.work = 0
            if not path or self.spent > EXACT.most_work:
                self._close()
            yield

    def _visit(self, state: State, move: DayMove) -> None:
        path, guards = self._path, self._guards
        packed = sum(map(lshift, (state.weekday, *state.slack, *state.room), self._shifts))
        self._lookahead.work += 2 + len(self._shifts) / 6
        if packed in self._dead_ends:
            return
        kind = packed & self._kind_mask
        dead_ends, depths = self._dead_by_kind[kind], self._depths_by_kind[kind]
        self._lookahead.work += 2 + min(len(dead_ends), EXACT.most_compared) / 14 + len(depths) / 6
        for dead_end in dead_ends[: -EXACT.most_compared - 1 : -1]:
            if dead_end - packed & guards == guards:
                return
        for depth in reversed(depths):
            dominates = (packed | guards) - path[depth].packed & guards == guards
            if dominates and (len(path) - depth) % self._demand.unit == 0:
                moves = [*(visit.reached_by for visit in path[depth + 1 :]), move]
                self.cycle = self._as_cycle(moves, depth)
                path.clear()
                return
        depths.append(len(path))
        path.append(_Visit(state, packed, kind, move, self._lookahead.moves_from(state)))

    def _backtrack(self) -> None:
        visit = self._path.pop()
        self._depths_by_kind[visit.kind].pop()
        self._dead_ends.add(visit.packed)
        self._dead_by_kind[visit.kind].append(visit.packed | self._guards)
        self.is_impossible = not self._path

    def _close(self) -> None:
        """Free the memory."""
        for store in (self._path, self._dead_ends, self._dead_by_kind, self._depths_by_kind):
            store.clear()

    def _as_cycle(self, moves: list[DayMove], first_day: int) -> Cycle:
        """Relationships outside the core have no days."""
        days: list[list[int]] = [[] for _ in self._demand.relationships]
        for day, move in enumerate(moves, first_day):
            for member in move.members:
                days[self.core[member][0]].append(day)
        self._lookahead.work += len(days) / 2 + len(moves)
        return Cycle(len(moves), tuple(turned(own, 0, len(moves)) for own in days))
