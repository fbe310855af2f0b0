"""Decides what a sync writes, and what it leaves alone because someone else has changed it."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from polycal.formats.ics.events import Event
from polycal.formats.ics.ledger import Change, ExportLedger, Issued
from polycal.formats.ics.scope import Scope
from polycal.group.values.dates import DAY
from polycal.group.values.export_log import (
    SERVER,
    Audience,
    EventId,
    Sent,
    Shown,
    Source,
    SourceLog,
)
from polycal.language import tr
from polycal.sync.caldav.calendars import Calendar, Fate, SyncedEvent
from polycal.sync.caldav.marks import Span
from polycal.sync.caldav.remote_changes import RemoteChange

# An older event is history, and no meetup to come is taken for it.
_LOOK_BACK = 31 * DAY


class Write(NamedTuple):
    """Without a name it adds an event, and without `wanted` it deletes one."""

    name: str | None
    wanted: Issued | None
    # It takes someone's change back.
    restore: bool = False
    # It leaves the event where someone has moved it.
    words_only: bool = False


class Reconciliation:
    def __init__(self, calendar: Calendar, scope: Scope, today: date, put_back: Container[str]):
        self._entries, self._scope, self._today = calendar.entries, scope, today
        self._zone, self._put_back = scope.zone_rules.zone, put_back
        self._audience = Audience(calendar.person_id)
        self.writes: list[Write] = []
        self.remote_changes: list[RemoteChange] = []
        # Events whose times stay, because they are right or because someone has changed them.
        self.right: list[Write] = []
        self.left: list[Write] = []
        # Deleted by someone, and no longer in the plan either.
        self.settled: list[str] = []
        self._agreed = self._moves_that_the_plan_has()
        names = sorted(n for n, each in self._entries.items() if self._is_recent(each))
        unmatched = set(names)
        ledger = ExportLedger(scope, today, sources=self._as_log(names))
        for each in ledger.compare_all(self._audience, SERVER):
            if each.held is None:
                self.writes.append(Write(None, each.wanted))
                continue
            name = names[each.held.id.generation]
            unmatched.remove(name)
            if each.wanted:
                self._planned(name, each.wanted, each.change)
            else:
                self._dropped(name)
        for name in sorted(unmatched):
            if self._is_moved_ahead(self._entries[name]):
                self._dropped(name)
        self.remote_changes.sort(key=lambda each: (each.day, each.title))

    def _is_recent(self, entry: SyncedEvent) -> bool:
        return entry.mark.day >= self._today - _LOOK_BACK or self._is_moved_ahead(entry)

    def _is_moved_ahead(self, entry: SyncedEvent) -> bool:
        day = entry.span.last_day(self._zone) if entry.span else entry.mark.day
        return entry.fate is Fate.MOVED and day >= self._today

    def _moves_that_the_plan_has(self) -> dict[str, Event]:
        """Each moved event that stands where the plan now has those people, with that meetup."""
        moved = {n: e.span for n, e in self._entries.items() if e.span and self._is_recent(e)}
        taken = {(e.source, e.mark.day) for n, e in self._entries.items() if n not in moved}
        agreed = {}
        for name, span in moved.items():
            for event in self._meetups_of(self._entries[name]):
                at = event.source, event.days[0]
                if at not in taken and span.agrees_with(Span.of(event), self._zone):
                    agreed[name] = event
                    taken.add(at)
                    break
        return agreed

    def _meetups_of(self, entry: SyncedEvent) -> list[Event]:
        """Its people's one-offs too, which is what a meetup becomes once its day has passed."""
        scope = self._scope
        sources = [
            source
            for source in scope.sources_of(self._audience)
            if source == entry.source
            or (
                set(scope.people[source]) == set(entry.people)
                and (scope.one_off(source) or entry.source not in scope.people)
            )
        ]
        return [event for theirs in scope.events(sources).values() for event in theirs]

    def _as_log(self, names: list[str]) -> dict[Source, SourceLog]:
        """An event's place among `names` serves as its generation."""
        events: dict[Source, list[Sent]] = defaultdict(list)
        for number, name in enumerate(names):
            entry = self._entries[name]
            source, mark = entry.source, entry.mark
            if event := self._agreed.get(name):
                source, mark = event.source, replace(mark, day=event.days[0], content="")
            shown = Shown(entry.people, None, 0, mark.offsets, "")
            event_id = EventId(mark.origin, number)
            sent = Sent(event_id, mark.sequence, (mark.day,), mark.content, (SERVER,), shown=shown)
            # Of two events on one day, the meetup continues the first.
            events[source].insert(0 if event else len(events[source]), sent)
        return {source: SourceLog(tuple(sent), len(names)) for source, sent in events.items()}

    def _planned(self, name: str, wanted: Issued, change: Change) -> None:
        entry, day = self._entries[name], wanted.event.days[0]
        if entry.fate is Fate.UNTOUCHED or name in self._agreed:
            if change is Change.UPDATE:
                self.writes.append(Write(name, wanted))
            else:
                self.right.append(Write(name, wanted))
        elif name not in self._put_back:
            if entry.fate is not Fate.DELETED:
                self.left.append(Write(name, wanted, words_only=True))
            if entry.fate is not Fate.MOVED:
                # It stands for the meetup wherever a re-plan takes that, until someone decides.
                entry.mark = replace(entry.mark, day=day)
            self._offer(name, self._scope.people[wanted.event.source], day, planned=True)
        else:
            self.writes.append(Write(name, wanted, restore=True))

    def _dropped(self, name: str) -> None:
        entry = self._entries[name]
        if entry.fate is Fate.DELETED:
            self.settled.append(name)
        elif entry.fate is not Fate.MOVED or name in self._put_back or name in self._agreed:
            self.writes.append(Write(name, None))
        elif self._is_moved_ahead(entry):
            past = (m.key for m in self._scope.group.history if (m.one_off_id,) == entry.source)
            key = self._scope.people.get(entry.source) or next(past, tuple(sorted(entry.people)))
            self._offer(name, key, entry.mark.day, planned=False)

    def _offer(self, name: str, key: tuple[str, ...], day: date, planned: bool) -> None:
        entry, group = self._entries[name], self._scope.group
        one_off, title = self._scope.one_off(entry.source), tr("Meetup")
        if key and all(person in group.person for person in key):
            title = " ".join(((one_off and one_off.title) or group.title_of(key)).split())
        is_deletion = entry.fate is not Fate.MOVED
        self.remote_changes.append(
            RemoteChange(
                name, title, key, day, planned, is_deletion, entry.span, group.options.timezone
            )
        )
