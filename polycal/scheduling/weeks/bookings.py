"""Meetups on a run of days, kept within the ledger's room and, with hours, at times that fit."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from polycal.scheduling.masks import days_in
from polycal.scheduling.resources import RoomLedger
from polycal.scheduling.times.day_book import DayBook


@dataclass(slots=True)
class Trial:
    is_kept: bool = False


class Bookings:
    """`days` holds each relationship's meetups as a bit mask."""

    def __init__(self, ledger: RoomLedger, times: DayBook | None) -> None:
        self.ledger, self.times, self.days = ledger, times, ledger.days
        # For each day, sets of relationships that could not all be given a time on it.
        self.clashes: dict[int, dict[tuple[int, ...], None]] = defaultdict(dict)
        self._before: dict[int, int] = {}

    def add(self, relationship: int, day: int, may_retime: bool = True) -> bool:
        """Book the day if there is room and a free time; say whether the relationship has it."""
        if self.days[relationship] >> day & 1:
            return True
        if not self.ledger.has_room(relationship, day):
            return False
        if self.times and not self.times.keep((relationship, day)):
            if not may_retime:
                return False
            if in_the_way := self.times.place((relationship, day)):
                if all(on == day for _, on in in_the_way):
                    self.clashes[day][tuple(sorted(each for each, _ in in_the_way))] = None
                return False
        self._before.setdefault(relationship, self.days[relationship])
        self.ledger.take(relationship, [day])
        return True

    def book(self, relationship: int, days: int) -> int:
        """Add those of the days that have room and a free time; return the others."""
        for day in days_in(days & ~self.days[relationship]):
            self.add(relationship, day)
        return days & ~self.days[relationship]

    def cancel(self, relationship: int, days: int) -> None:
        listed = days_in(days & self.days[relationship])
        self._before.setdefault(relationship, self.days[relationship])
        self.ledger.give(relationship, listed)
        if self.times:
            for day in listed:
                self.times.remove(relationship, day)

    @contextmanager
    def trial(self) -> Iterator[Trial]:
        """Changes made inside are taken back, unless the trial is marked as kept."""
        trial = Trial()
        self._before.clear()
        if self.times:
            self.times.checkpoint()
        yield trial
        if not trial.is_kept:
            for relationship, old in self._before.items():
                new = self.days[relationship]
                self.ledger.give(relationship, days_in(new & ~old))
                self.ledger.take(relationship, days_in(old & ~new))
            if self.times:
                self.times.undo()
