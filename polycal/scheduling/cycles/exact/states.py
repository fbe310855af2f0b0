"""The graph of states for a core: a few relationships, each with a longest gap."""

from collections.abc import Iterator
from functools import reduce
from itertools import islice
from operator import or_
from typing import NamedTuple

from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.weekdays import longest_steps
from polycal.scheduling.masks import WHOLE_WEEK
from polycal.scheduling.tuning.cycles import EXACT

# Relationships with their longest gaps, the shortest first. Here they go by position in it.
Core = tuple[tuple[int, int], ...]


class State(NamedTuple):
    """The morning of a day. More slack or room is never worse."""

    weekday: int
    slack: list[int]  # the days by which each relationship can put off its next meetup
    room: list[int]  # the meetups that each person with a binding weekly cap has left


class SharedRoom(NamedTuple):
    """Relationships that share room for so many meetups a day and a week."""

    members: tuple[int, ...]
    weekdays: int
    daily: int
    weekly: int

    @property
    def is_capped(self) -> bool:
        return self.weekly < self.daily * self.weekdays.bit_count()


class DayMove(NamedTuple):
    """The relationships that meet on one day, and what that takes from each weekly cap."""

    members: tuple[int, ...]
    mask: int
    uses: tuple[int, ...]


class StateGraph:
    """Weekdays count modulo `period`, which is 1 unless the week matters to the core."""

    def __init__(self, demand: Demand, core: Core) -> None:
        self.gaps = [gap for _, gap in core]
        self.weekdays = [demand.weekdays[relationship] for relationship, _ in core]
        self.steps = list(map(longest_steps, self.weekdays, self.gaps))
        self.limits = self._limits(demand, core)
        self.capped = [limit for limit in self.limits if limit.is_capped]
        self.period = 7 if self.capped or set(self.weekdays) != {WHOLE_WEEK} else 1
        self._limits_of = [
            [place for place, limit in enumerate(self.limits) if member in limit.members]
            for member in range(len(core))
        ]
        self._may_pass = [any(self.limits[at].is_capped for at in own) for own in self._limits_of]
        self.tried = 0
        self.moves = [
            list(islice(self._moves(weekday), EXACT.most_moves + 1))
            for weekday in range(self.period)
        ]
        kinds = list(zip(self.gaps, self.weekdays, self._limits_of, strict=True))
        # Interchangeable relationships may as well take turns.
        self.twins = [(a, b) for b, kind in enumerate(kinds) for a in range(b) if kinds[a] == kind]

    @property
    def is_too_wide(self) -> bool:
        return any(len(moves) > EXACT.most_moves for moves in self.moves)

    def start(self) -> State:
        """A Monday on which everyone met the day before, which no other Monday can beat."""
        slack = [steps[6] - 1 for steps in self.steps]
        return State(0, slack, [limit.weekly for limit in self.capped])

    def after(self, state: State, move: DayMove) -> State:
        slack = [days - 1 for days in state.slack]
        for member in move.members:
            slack[member] = self.steps[member][state.weekday] - 1
        return State((state.weekday + 1) % self.period, slack, self.room_after(state, move))

    def room_after(self, state: State, move: DayMove) -> list[int]:
        if state.weekday == 6:
            return [limit.weekly for limit in self.capped]
        return [left - used for left, used in zip(state.room, move.uses, strict=True)]

    def _limits(self, demand: Demand, core: Core) -> list[SharedRoom]:
        """One for each person who constrains the core."""
        members_of: dict[int, list[int]] = {}
        for member, (relationship, _) in enumerate(core):
            for resource in demand.takes[relationship]:
                members_of.setdefault(resource, []).append(member)
        limits = []
        for resource, members in members_of.items():
            weekdays = reduce(or_, (self.weekdays[member] for member in members))
            daily = min(demand.daily_room(resource), len(members))
            weekly = min(demand.room(resource), daily * weekdays.bit_count())
            limit = SharedRoom(tuple(members), weekdays, daily, weekly)
            if limit.is_capped or daily < len(members):
                limits.append(limit)
        return list(dict.fromkeys(limits))

    def _moves(self, weekday: int) -> Iterator[DayMove]:
        """The ways to fill a day. Meeting never hurts unless it uses up a weekly cap, so a way
        that could take in another relationship without one is left out."""
        possible = [member for member, mask in enumerate(self.weekdays) if mask >> weekday & 1]
        left = [limit.daily for limit in self.limits]

        def fits(member: int) -> bool:
            return all(map(left.__getitem__, self._limits_of[member]))

        def extend(first: int, chosen: tuple[int, ...]) -> Iterator[DayMove]:
            self.tried += 1
            fitting = list(filter(fits, possible))
            if all(member in chosen or self._may_pass[member] for member in fitting):
                uses = (len(set(chosen).intersection(limit.members)) for limit in self.capped)
                yield DayMove(chosen, sum(1 << member for member in chosen), tuple(uses))
            for member in fitting:
                if member >= first:
                    for place in self._limits_of[member]:
                        left[place] -= 1
                    yield from extend(member + 1, (*chosen, member))
                    for place in self._limits_of[member]:
                        left[place] += 1
                    # One that nothing can shut out is in every way that is worth having.
                    if not self._limits_of[member]:
                        return

        return extend(0, ())
