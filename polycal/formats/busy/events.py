"""Works out when a calendar's events, with their repeats and exceptions, make its owner busy."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from itertools import chain
from typing import NamedTuple

from polycal.formats.busy.budget import ReadingBudget
from polycal.formats.busy.components import Component
from polycal.formats.busy.event import (
    BusyEvent,
    Interval,
    Origin,
    read_event,
    read_moment,
    read_period,
    read_sequence,
)
from polycal.formats.busy.rules import expand, nearest_midnight
from polycal.formats.busy.values import NO_TIME, Moment, utc
from polycal.formats.busy.zones import Zones
from polycal.formats.text.content_lines import split_line

_SLACK = timedelta(days=2)


class _Repeating(NamedTuple):
    event: BusyEvent
    component: Component
    zones: Zones


class _Override(NamedTuple):
    replaces: Moment
    event: BusyEvent
    and_later: bool


class Events:
    def __init__(self, window: Interval, budget: ReadingBudget) -> None:
        self._window, self._budget = window, budget
        self._long_ago = f"{window[0] - _SLACK:%Y%m%d}".encode()
        self._singles: list[tuple[bytes, BusyEvent, Interval]] = []
        # The rest are by UID.
        self._repeating: dict[bytes, list[_Repeating]] = defaultdict(list)
        self._overrides: dict[bytes, list[_Override]] = defaultdict(list)
        self._latest: dict[bytes, int] = {}
        self._cancelled: dict[bytes, int] = {}
        self._periods: list[Interval] = []
        self.read = self.unreadable = 0

    def add(self, components: Iterable[Component], origin: Origin) -> None:
        for component in components:
            try:
                if component.kind == b"VEVENT":
                    self._add_event(component, origin)
                elif component.kind == b"VFREEBUSY" and not origin.cancels:
                    self._add_periods(component, origin.zones)
                else:
                    continue
                self.read += 1
            except (ValueError, OverflowError):
                self._budget.spend(50)
                self.unreadable += 1

    def _add_periods(self, component: Component, zones: Zones) -> None:
        for parameters, value in component.items(b"FREEBUSY"):
            self._budget.spend(15)
            if parameters.get(b"FBTYPE", b"").upper() != b"FREE":
                self._periods += self._within([read_period(parameters, value, zones)])

    def _add_event(self, component: Component, origin: Origin) -> None:
        lines, zones = component.lines, origin.zones
        whole_uid = component.value(b"UID")[:1000]
        uid = whole_uid[:300] or b"\n%d" % (self.read + self.unreadable)
        if b"RECURRENCE-ID" in lines:
            self._budget.spend(10)
            replaces = read_moment(component, b"RECURRENCE-ID", zones)
            # A cancelled occurrence need not repeat its start.
            start = read_moment(component, b"DTSTART", zones) if b"DTSTART" in lines else replaces
            event = read_event(component, start, whole_uid, origin)
            and_later = b"THISANDFUTURE" in lines[b"RECURRENCE-ID"][0].upper()
            self._overrides[uid].append(_Override(replaces, event, and_later))
            return
        sequence = read_sequence(component)
        if origin.cancels:
            self._cancelled[uid] = max(sequence, self._cancelled.get(uid, 0))
            return
        if sequence and sequence > self._latest.get(uid, 0):
            self._latest[uid] = sequence
        repeats = b"RRULE" in lines or b"RDATE" in lines
        if not repeats and self._is_past(lines, b"DTEND") and self._is_past(lines, b"DTSTART"):
            return
        event = read_event(component, read_moment(component, b"DTSTART", zones), whole_uid, origin)
        if repeats:
            self._budget.spend(60)
            self._repeating[uid].append(_Repeating(event, component, zones))
        elif event.blocks:
            interval = event.interval(event.start)
            if interval[0] < self._window[1] and interval[1] > self._window[0]:
                self._budget.spend(15)
                self._singles.append((uid, event, interval))

    def _is_past(self, lines: dict[bytes, list[bytes]], name: bytes) -> bool:
        """Most of a calendar is, and its dates can be compared without being parsed."""
        day = lines[name][0].rpartition(b":")[2][:8] if name in lines else b""
        return day < self._long_ago and day.isdigit()

    def _within(self, intervals: Iterable[Interval]) -> Iterator[Interval]:
        first, last = self._window
        for start, end in intervals:
            start, end = start if start > first else first, end if end < last else last
            if start < end:
                self._budget.count_interval()
                yield start, end

    def _is_current(self, uid: bytes, event: BusyEvent) -> bool:
        return self._latest.get(uid, 0) <= event.sequence > self._cancelled.get(uid, -1)

    def busy(self) -> list[Interval]:
        plain: list[Interval] = []
        singles: dict[bytes, list[BusyEvent]] = defaultdict(list)
        for uid, event, interval in self._singles:
            if self._is_current(uid, event):
                if uid in self._overrides:
                    singles[uid].append(event)
                else:
                    plain.append(interval)
        found = [*self._periods, *self._within(plain)]
        for uid in dict.fromkeys([*self._repeating, *self._overrides]):
            try:
                found += self._within(self._of_series(uid, singles[uid]))
            except (ValueError, OverflowError):
                self.read, self.unreadable = self.read - 1, self.unreadable + 1
        return found

    def _of_series(self, uid: bytes, singles: list[BusyEvent]) -> Iterator[Interval]:
        masters = [each for each in self._repeating[uid] if self._is_current(uid, each.event)]
        all_day = any(each.start.is_date for each in [*singles, *(each.event for each in masters)])
        overrides = {
            _identity(each.replaces, all_day): each
            for each in sorted(self._overrides[uid], key=lambda each: each.event.sequence)
            if each.event.sequence > self._cancelled.get(uid, -1)
        }
        self._budget.spend((5 + 5 * len(overrides)) * (len(masters) + len(singles)))
        for master in masters:
            # An occurrence that was moved, and later deleted, leaves its old override behind.
            for deleted in self._listed(master, b"EXDATE") if overrides else ():
                override = overrides.get(key := _identity(deleted, all_day))
                is_stale = override and override.event.sequence < master.event.sequence
                if override and is_stale and not override.and_later:
                    del overrides[key]
        for override in overrides.values():
            if override.event.blocks:
                yield override.event.interval(override.event.start)
        for event in singles:
            if overrides.keys().isdisjoint(_identities(event.start)):
                yield event.interval(event.start)
        for master in masters:
            yield from self._repeats(master, overrides)

    def _listed(self, master: _Repeating, name: bytes) -> Iterator[Moment]:
        for parameters, value in master.component.items(name):
            self._budget.spend(8)
            if b"/" not in value:
                yield master.zones.moment(parameters, value, master.event.start.zone)

    def _repeats(self, master: _Repeating, overrides: dict[date, _Override]) -> Iterator[Interval]:
        start, component = master.event.start, master.component
        onward = sorted(
            (each for each in overrides.values() if each.and_later),
            key=lambda each: each.replaces.instant,
        )
        if not master.event.blocks and not onward:
            return
        takeovers = [each.replaces.instant for each in onward]
        # On the series' own clock, so that a move across a change of offset keeps its hour.
        moves = [NO_TIME] + [
            each.event.start.clock_in(start.zone) - each.replaces.clock_in(start.zone)
            for each in onward
        ]
        events = [master.event, *(each.event for each in onward)]
        reach = max(abs(each.days) + abs(each.exact) for each in events) + max(map(abs, moves))
        first = self._window[0] - min(reach + _SLACK, self._window[0] - datetime(2, 1, 1))
        last = self._window[1] - min(moves) + _SLACK

        def generated(name: bytes) -> Iterator[Moment]:
            for line in component.lines.get(name, ()):
                self._budget.spend(15)
                for clock in expand(split_line(line)[1], start, first, last, self._budget):
                    yield Moment(clock, start.zone, start.is_date)

        taken = set(overrides)
        taken.update(
            _identity(each, start.is_date)
            for each in chain(self._listed(master, b"EXDATE"), generated(b"EXRULE"))
        )
        for moment in chain([start], generated(b"RRULE"), self._listed(master, b"RDATE")):
            if moment.is_date and not start.is_date:
                moment = Moment(datetime.combine(moment.clock, start.clock.time()), start.zone)
            if not taken or taken.isdisjoint(_identities(moment)):
                index = bisect_right(takeovers, moment.instant) if onward else 0
                if index:
                    moment = Moment(moment.clock + moves[index], moment.zone)
                if events[index].blocks:
                    yield events[index].interval(moment)
        for parameters, value in component.items(b"RDATE"):
            if (
                b"/" in value
                and (period := read_period(parameters, value, master.zones))[0] not in taken
            ):
                yield period


def _identity(moment: Moment, all_day: bool) -> date:
    """What an EXDATE or RECURRENCE-ID points at: a day, or else an instant."""
    if moment.is_date or not all_day:
        return moment.clock.date() if moment.is_date else moment.instant
    return (nearest_midnight(moment.clock) if moment.zone is utc else moment.clock).date()


def _identities(occurrence: Moment) -> tuple[date, datetime]:
    return occurrence.clock.date(), occurrence.instant
