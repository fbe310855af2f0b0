"""Start times that never overlap.

A new meetup takes a free start. Where there is none it displaces others, which look for new
starts in turn. For meetups of one length that is the augmenting path of bipartite matching,
which finds room whenever there is any.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from polycal.scheduling.masks import between, nearest
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.scheduling.times.clocks import CycleClock, listed_starts
from polycal.scheduling.tuning.weeks import TIMES

# A relationship and a day.
Occurrence = tuple[int, int]


class _Placement(NamedTuple):
    start: int
    # Elapsed minutes, counted from the start of the meetup's own day.
    begins: int
    ends: int


class DayBook:
    def __init__(
        self,
        resources_of: Sequence[tuple[int, ...]],
        clock: CycleClock,
        takes_on: Mapping[int, Callable[[int], tuple[int, ...]]] | None = None,
        may_displace: bool = True,
    ) -> None:
        """For a relationship that takes only some of its resources, `takes_on` has a day's."""
        self._takes_on = takes_on or {}
        self._most_displaced = TIMES.most_displaced if may_displace else 0
        self._end: int | None = None
        self._resources_of, self.clock = resources_of, clock
        self._spans: dict[Occurrence, _Placement] = {}
        self._of_resource: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._log: list[tuple[Occurrence, _Placement | None]] = []
        # The most days later than it began on which any meetup has ended.
        self._reach = 0
        # Starts to take where they are free. People rely on some, and some may not change.
        self.preferred: dict[Occurrence, int] = {}
        self.relied_on: set[Occurrence] = set()
        self.locked: set[Occurrence] = set()
        # Meetups at the same time as the one a whole number of weeks before or after.
        self.steady: set[Occurrence] = set()

    def prefer(self, meetup: Occurrence, start: int, is_relied_on: bool = False) -> None:
        self.preferred[meetup] = start
        if is_relied_on:
            self.relied_on.add(meetup)

    def carry_over(self, meetup: Occurrence, day: int) -> None:
        """Prefer its start on another day too."""
        if meetup in self.preferred:
            self.preferred[meetup[0], day] = self.preferred[meetup]

    def lock(self, meetup: Occurrence) -> None:
        self.locked.add(meetup)

    def confine_to(self, end: int) -> None:
        """A meetup that has to find a new start is over before that day."""
        self._end = end

    def start(self, relationship: int, day: int) -> int:
        return self._spans[relationship, day].start

    def keep(self, meetup: Occurrence) -> bool:
        """Give the meetup its preferred start, if that is free."""
        start = self.preferred.get(meetup)
        if start is None or not self.clock.starts_of(meetup[0])[meetup[1]] >> start & 1:
            return False
        if is_free := not any(self._neighbours(*meetup, 1 << start)):
            self.put(*meetup, start)
        return is_free

    def place(self, meetup: Occurrence) -> Collection[Occurrence]:
        """Give it a start, moving others if need be, or return those that cannot all fit."""
        tried: dict[Occurrence, None] = {}
        return () if self._augment(meetup, tried) else tried

    def put(self, relationship: int, day: int, start: int) -> None:
        """Set a start that is known to be free."""
        begins = self.clock.instant(day, start) - self.clock.midnights[day]
        span = _Placement(start, begins, begins + self.clock.minutes(relationship, day))
        self._change((relationship, day), span)
        self._reach = max(self._reach, self.days_on(relationship, day))

    def days_on(self, relationship: int, day: int) -> int:
        """How many days later the meetup ends."""
        midnights, days = self.clock.midnights, 0
        while self._spans[relationship, day].ends > midnights[day + days + 1] - midnights[day]:
            days += 1
        return days

    def _takes(self, relationship: int, day: int) -> tuple[int, ...]:
        takes_on = self._takes_on.get(relationship)
        return takes_on(day) if takes_on else self._resources_of[relationship]

    def remove(self, relationship: int, day: int) -> None:
        self._change((relationship, day), None)

    def open_starts(self, meetup: Occurrence) -> tuple[int, int]:
        """Its free starts, and those that are free or held by meetups with little to lose."""
        free = obtainable = self.clock.starts_of(meetup[0])[meetup[1]]
        for other, overlapping in self._neighbours(*meetup, free):
            free &= ~overlapping
            if self._holds_its_time(other):
                obtainable &= ~overlapping
        return free, obtainable

    def spans_beside(self, meetup: Occurrence) -> set[tuple[int, int]]:
        """When its people's other meetups of that day begin and end."""
        relationship, day = meetup
        resources = self._takes(relationship, day)
        others = {other for each in resources for other in self._of_resource.get((each, day), ())}
        return {self._spans[other, day][1:] for other in others - {relationship}}

    def move(self, meetup: Occurrence, start: int) -> bool:
        """Give a meetup that start, if those in the way have little to lose and somewhere to go."""
        if start == self.start(*meetup):
            return True
        rivals, mark = list(dict(self._neighbours(*meetup, 1 << start))), len(self._log)
        if any(map(self._holds_its_time, rivals)):
            return False
        for other in rivals:
            self.remove(*other)
        self.put(*meetup, start)
        for other in rivals:
            elsewhere = nearest(self.open_starts(other)[0], self._ideal(other))
            if elsewhere is None:
                self.undo(mark)
                return False
            self.put(*other, elsewhere)
        return True

    def _holds_its_time(self, meetup: Occurrence) -> bool:
        return meetup in self.steady or meetup in self.relied_on or meetup in self.locked

    def _ideal(self, meetup: Occurrence) -> int:
        return self.preferred.get(meetup, self.clock.hours.ideal_start(meetup[0]))

    def checkpoint(self) -> None:
        self._log.clear()

    def undo(self, mark: int = 0) -> None:
        """Take back the changes since the checkpoint, but for the first `mark` of them."""
        while len(self._log) > mark:
            self._set(*self._log.pop())

    def _augment(self, meetup: Occurrence, tried: dict[Occurrence, None]) -> bool:
        tried[meetup] = None
        starts = self.clock.starts_of(meetup[0])[meetup[1]]
        if self._end is not None:
            starts &= between(
                0, MINUTES_PER_DAY * (self._end - meetup[1]) - self.clock.minutes(*meetup) + 1
            )
        free = starts
        neighbours: dict[Occurrence, int] = defaultdict(int)
        # In a short cycle a stay can meet the same meetup from either side.
        for other, overlapping in self._neighbours(*meetup, starts):
            neighbours[other] |= overlapping
            free &= ~overlapping
        ideal = self._ideal(meetup)
        if (start := nearest(free, ideal)) is not None:
            self.put(*meetup, start)
            return True
        for start in sorted(listed_starts(starts), key=lambda start: abs(start - ideal)):
            rivals = [
                other for other, overlapping in neighbours.items() if overlapping >> start & 1
            ]
            if len(tried) > self._most_displaced or any(other in tried for other in rivals):
                continue
            if not self.locked.isdisjoint(rivals):
                tried.update(dict.fromkeys(rivals))
                continue
            mark = len(self._log)
            for other in rivals:
                self.remove(*other)
            self.put(*meetup, start)
            if all(self._augment(other, tried) for other in rivals):
                return True
            self.undo(mark)
        return False

    def _neighbours(
        self, relationship: int, day: int, starts: int
    ) -> Iterator[tuple[Occurrence, int]]:
        """Each other meetup of these people around that day, with the starts that overlap it."""
        clock = self.clock
        minutes, midnight = clock.minutes(relationship, day), clock.midnights[day]
        clocks_change = clock.midnights[day + 1] - midnight != MINUTES_PER_DAY
        last = starts.bit_length() + minutes
        # A clock change can add an hour to a meetup's end.
        runs_on = (last + 60 * (clocks_change or last > MINUTES_PER_DAY)) // MINUTES_PER_DAY
        resources = self._takes(relationship, day)
        for near in range(day - self._reach, day + 1 + runs_on):
            listed, offset = (
                near % clock.days if clock.repeats else near,
                clock.midnights[near] - midnight,
            )
            for resource in resources:
                for other in self._of_resource.get((resource, listed), ()):
                    span = self._spans[other, listed]
                    after, before = offset + span.begins - minutes, offset + span.ends
                    if clocks_change:
                        overlapping = sum(
                            1 << start
                            for start in listed_starts(starts)
                            if after < clock.instant(day, start) - midnight < before
                        )
                    else:
                        overlapping = between(after + 1, before)
                    if overlapping & starts and (other, near) != (relationship, day):
                        yield (other, listed), overlapping

    def _change(self, meetup: Occurrence, span: _Placement | None) -> None:
        self._log.append((meetup, self._spans.get(meetup)))
        self._set(meetup, span)

    def _set(self, meetup: Occurrence, span: _Placement | None) -> None:
        relationship, day = meetup
        if self._spans.pop(meetup, None):
            for resource in self._takes(relationship, day):
                self._of_resource[resource, day].remove(relationship)
        if span:
            self._spans[meetup] = span
            for resource in self._takes(relationship, day):
                self._of_resource[resource, day].append(relationship)
