"""The one comparison of the plan with a calendar, for files, the kept folder and servers alike.

`compare` says what differs and delivers nothing. Each difference is acknowledged by itself, once
the calendar has it.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from typing import Self

from polycal.formats.ics.continuing import continued, cut_where_held, shaped_as_held
from polycal.formats.ics.events import Event
from polycal.formats.ics.identity import Lineage
from polycal.formats.ics.scope import Scope
from polycal.formats.ics.zones import offsets_of, system_zone
from polycal.group.values.export_log import (
    KEPT_FOLDER,
    SERVER,
    Audience,
    EventId,
    Holder,
    Sent,
    Shown,
    Source,
    SourceLog,
    owner_of,
)

# These hold exactly the period. An import removes nothing.
_MIRRORS = (KEPT_FOLDER, SERVER)


@dataclass(frozen=True, slots=True)
class Issued:
    """An event as a calendar should have it."""

    event: Event
    id: EventId
    sequence: int
    stamp: date
    shown: Shown


class Change(Enum):
    NONE = auto()
    ADD = auto()
    UPDATE = auto()
    DELETE = auto()


@dataclass(frozen=True, slots=True)
class Difference:
    """What one calendar has of one event, and what it should have."""

    source: Source
    holder: Holder
    change: Change
    held: Sent | None
    wanted: Issued | None

    @property
    def is_listed(self) -> bool:
        """Whether an export has already asked for it to be deleted."""
        return self.held is not None and self.holder in self.held.to_delete


def count_meetups(issued: Iterable[Issued | None], scope: Scope) -> int:
    """Those of the period, each once however many calendars get it."""
    events = (each.event for each in issued if each)
    return len(
        {
            (event.source, day)
            for event in events
            for day in event.days
            if scope.first_day(event.source) <= day <= scope.days.last
        }
    )


class ExportLedger:
    def __init__(
        self,
        scope: Scope,
        today: date,
        only_new: bool = False,
        sources: Mapping[Source, SourceLog] | None = None,
    ) -> None:
        """`only_new` leaves held series as long as they are. `sources` default to the group's."""
        self._scope, self._today, self._only_new = scope, today, only_new
        self._lineage, self._zone = Lineage(scope), scope.zone_rules.zone
        self.sources = dict(scope.group.exports.sources if sources is None else sources)
        self._renewed: dict[Source, int] = {}
        # Calendars that are compared together get the same id and sequence for the same event.
        self._offered: dict[Source, list[Sent]] = defaultdict(list)

    def copy(self) -> Self:
        """For acknowledging without changing this one."""
        other = copy(self)
        other.sources = dict(self.sources)
        return other

    def compare_all(
        self, audience: Audience, holder: Holder | None = None, but: Container[Source] = ()
    ) -> list[Difference]:
        """For the audience's imported calendars, or else for `holder`."""
        scope, found = self._scope, []
        events = scope.events([each for each in scope.sources_of(audience) if each not in but])
        # The log's own sources too: a relationship may have ended since it was exported.
        for source in (each for each in {**events, **self.sources} if each not in but):
            people, log = scope.people.get(source, ()), self.sources.get(source, SourceLog())
            for each in [holder] if holder else audience.holders_of(people, log):
                person = owner_of(each) or audience.person_id
                theirs = events.get(source, []) if person in (None, *people) else []
                found += self.compare(source, theirs, each, person)
        return found

    def compare(
        self, source: Source, events: list[Event], holder: Holder, person_id: str | None = None
    ) -> list[Difference]:
        """How `holder` differs from having exactly these events, as far as that person comes."""
        log, first = self.sources.get(source, SourceLog()), self._scope.days.first
        own = {sent.id: sent for sent in log.events if holder in sent.holders}
        events = [theirs for each in events if (theirs := self._scope.attended(each, person_id))]
        issued, generation = self._issue(source, events, holder, own, person_id)
        differences = []
        for each in issued:
            held, change = own.pop(each.id, None), Change.ADD
            if held:
                change = (
                    Change.NONE if self._is_same(held, each.event, each.shown) else Change.UPDATE
                )
            differences.append(Difference(source, holder, change, held, each))
        gone = [sent for sent in own.values() if not self._lies_ahead(source, sent, holder)]
        gone += [sent for sent in log.events if holder in sent.to_delete]
        differences += [
            Difference(source, holder, Change.DELETE, sent, None)
            for sent in gone
            if sent.days[-1] >= first
        ]
        self._offered[source] += [_version(each, ()) for each in issued]
        self._store(source, log.events, generation)
        return differences

    def acknowledge(self, differences: Iterable[Difference]) -> None:
        """Record that each one's calendar now has what it should."""
        self._record(differences, listed=False)

    def list_for_deletion(self, differences: Iterable[Difference]) -> None:
        """Keep these on the checklist. They may be gone already, so nothing continues them."""
        self._record(differences, listed=True)

    def _issue(
        self,
        source: Source,
        events: list[Event],
        holder: Holder,
        own: dict[EventId, Sent],
        person_id: str | None,
    ) -> tuple[list[Issued], int]:
        scope, log = self._scope, self.sources.get(source, SourceLog())
        known = usable = log.events
        if offered := self._offered[source]:
            versions = {(sent.id, sent.sequence): sent for sent in (*offered, *log.events)}
            known = usable = _in_order(versions, {sent.id for sent in log.events if sent.deleted})
        generation = log.generation
        under_way = [each for each in events if each.days[0] < scope.days.first]
        events = [each for each in events if each not in under_way]
        if scope.options.fresh_uids:
            generation = self._renewed.setdefault(source, generation + 1)
            usable = tuple(sent for sent in known if sent.id.generation >= generation)
        elif scope.options.series:
            if own and scope.is_steady(source):
                events = shaped_as_held(events, list(own.values()))
            events = cut_where_held(events, list(own.values()), self._only_new)
        ids = self._lineage.inherited(source, events, usable, holder)
        newest = {sent.id: sent for sent in known}
        in_use, issued = set(newest), list[Issued]()
        # A stay under way comes last, since a series may have kept it among its past dates.
        for event in (*events, *under_way):
            event_id = ids.get(event.days[0])
            if event in under_way:
                alone = (sent.id for sent in own.values() if sent.days == event.days)
                event_id = next((each for each in alone if each not in ids.values()), None)
                is_kept = any(event.days[0] in each.event.days for each in issued)
                # An imported calendar keeps its past, whatever has become of the series.
                if is_kept or (own and not event_id and holder not in _MIRRORS):
                    continue
            elif event_id in own:
                whole = continued(scope, event, own[event_id], self._only_new, person_id)
                event, event_id = (whole, event_id) if whole else (event, None)
            if event_id is None:
                origin = self._lineage.origin(event)
                while EventId(origin, generation) in in_use:
                    generation += 1
                event_id = EventId(origin, generation)
                in_use.add(event_id)
            version = self._issued(event.simplified(), event_id, newest.get(event_id))
            # Each member's series of a gathering has its own holes, so none is the newest.
            held = own.get(event_id) if scope.people[source] in scope.group.quorums else None
            if held and self._is_same(held, version.event, version.shown):
                version = self._issued(version.event, event_id, held)
            issued.append(version)
        return issued, generation

    def _issued(self, event: Event, event_id: EventId, newest: Sent | None) -> Issued:
        details, today = event.details, self._today
        offsets = offsets_of(self._zone, event.days, details.start)
        people = self._scope.members(event.source)
        shown = Shown(people, details.start, details.minutes, offsets, details.title)
        if newest is None:
            return Issued(event, event_id, 0, today, shown)
        stamp = newest.stamp or today
        if self._is_same(newest, event, shown):
            return Issued(event, event_id, newest.sequence, stamp, shown)
        return Issued(event, event_id, newest.sequence + 1, max(stamp, today), shown)

    def _is_same(self, sent: Sent, event: Event, shown: Shown) -> bool:
        if (sent.days, sent.content) != (event.days, event.details.digest):
            return False
        if sent.overrides != tuple(each.as_sent for each in event.overrides):
            return False
        if sent.shown:
            return sent.shown.offsets == shown.offsets
        zone = system_zone(event.details.timezone)
        return offsets_of(zone, event.days, shown.start) == shown.offsets

    def _lies_ahead(self, source: Source, sent: Sent, holder: Holder) -> bool:
        """Whether an imported event is merely beyond this period, and still planned."""
        scope = self._scope
        if holder in _MIRRORS or owner_of(holder) not in (None, *scope.people.get(source, ())):
            return False
        coming = (day for day in sent.days if day >= scope.days.first)
        return all(
            day > scope.days.last and scope.meets(source, day, owner_of(holder)) for day in coming
        )

    def _record(self, differences: Iterable[Difference], listed: bool) -> None:
        by_source = defaultdict(list)
        for each in differences:
            by_source[each.source].append(each)
        for source, theirs in by_source.items():
            log = self.sources.get(source, SourceLog())
            versions = {(sent.id, sent.sequence): sent for sent in log.events}
            deleted = {sent.id for sent in log.events if sent.deleted}
            for each in theirs:
                if each.held and (at := (each.held.id, each.held.sequence)) in versions:
                    versions[at] = _released(versions[at], each.holder, listed)
                    if each.change is Change.DELETE and each.holder not in _MIRRORS:
                        deleted.add(each.held.id)
                if each.wanted:
                    at = each.wanted.id, each.wanted.sequence
                    shared = versions.get(at)
                    holders = tuple(sorted({each.holder, *(shared.holders if shared else ())}))
                    versions[at] = _version(
                        each.wanted, holders, shared.to_delete if shared else ()
                    )
            self._store(source, _in_order(versions, deleted), log.generation)

    def _store(self, source: Source, versions: Iterable[Sent], generation: int) -> None:
        """Forget the versions that no calendar holds, and the past."""
        first, versions = self._scope.first_day(source), list(versions)
        # Another calendar may still hold a moved event on a day that has passed.
        current = {sent.id for sent in self._offered[source]}
        kept = tuple(
            sent
            for sent in versions
            if (sent.holders or sent.to_delete) and (sent.days[-1] >= first or sent.id in current)
        )
        left = {sent.id for sent in kept}
        if any(s.id not in left and not self._lineage.is_spent(source, s) for s in versions):
            generation += 1
        if kept or generation:
            self.sources[source] = SourceLog(kept, generation)
        else:
            self.sources.pop(source, None)


def _in_order(versions: dict[tuple[EventId, int], Sent], deleted: set[EventId]) -> tuple[Sent, ...]:
    in_order = (versions[at] for at in sorted(versions))
    return tuple(replace(each, deleted=True) if each.id in deleted else each for each in in_order)


def _version(
    issued: Issued, holders: tuple[Holder, ...], to_delete: tuple[Holder, ...] = ()
) -> Sent:
    days, content = issued.event.days, issued.event.details.digest
    return Sent(
        issued.id,
        issued.sequence,
        days,
        content,
        holders,
        False,
        to_delete,
        issued.stamp,
        issued.shown,
        tuple(each.as_sent for each in issued.event.overrides),
    )


def _released(sent: Sent, holder: Holder, listed: bool) -> Sent:
    to_delete = {*sent.to_delete, holder} if listed else set(sent.to_delete) - {holder}
    holders = tuple(each for each in sent.holders if each != holder)
    return replace(sent, holders=holders, to_delete=tuple(sorted(to_delete)))
