"""Decides which exported event each event continues, so that UIDs last."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property

from polycal.formats.ics.events import Event
from polycal.formats.ics.scope import Scope
from polycal.group.values.dates import match_dates
from polycal.group.values.export_log import EventId, Holder, Sent, Source
from polycal.group.values.keys import as_texts
from polycal.group.values.limits import MAX_DAYS_AHEAD


class Lineage:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def origin(self, event: Event) -> date:
        scope, key = self._scope, self._scope.people[event.source]
        pin = None if scope.one_off(event.source) else scope.group.pin.get((key, event.days[0]))
        return pin.moved_from if pin and pin.moved_from else event.days[0]

    def is_spent(self, source: Source, sent: Sent) -> bool:
        """Whether no new meetup can have this origin, so the id cannot come up again."""
        origin = sent.id.origin
        is_over = len(source) == 1 or (source, origin) in self._settled
        return origin < self._scope.first_day(source) and is_over

    @cached_property
    def _settled(self) -> set[tuple[Source, date]]:
        """The meetups that have left the plan without moving anywhere."""
        group = self._scope.group
        left = [(m.key, m.day) for m in group.history] + [(s.key, s.day) for s in group.skips]
        return {(group.source_of.get(key, as_texts(key)), day) for key, day in left}

    def inherited(
        self, source: Source, events: list[Event], known: tuple[Sent, ...], holder: Holder
    ) -> dict[date, EventId]:
        """The id that each event takes over, by its first day. The holder's own come first."""
        if not known:
            return {}
        own = [sent for sent in known if holder in sent.holders]
        own_ids = {sent.id for sent in own}
        newest = {sent.id: sent for sent in known}.values()
        own_newest = [sent for sent in newest if sent.id in own_ids]
        others = [sent for sent in newest if sent.id not in own_ids and not sent.deleted]
        others.sort(key=lambda sent: -sent.id.generation)
        claims = _Claims(events)
        claims.by_shared_day(own_newest)
        # A calendar's own series may become a single event, or the reverse.
        claims.by_shared_day(own, any_form=True)
        claims.by_shared_day(others)
        for candidates in (own_newest, others):
            self._claim_moved(source, claims, candidates)
        return claims.ids

    def _claim_moved(self, source: Source, claims: "_Claims", candidates: list[Sent]) -> None:
        scope = self._scope
        if not claims.open_events():
            return
        lost: dict[date, Sent] = {}
        for sent in claims.unclaimed(candidates):
            for day in sent.days:
                if (source, day) not in self._settled and not scope.meets(source, day):
                    lost.setdefault(day, sent)
                    break
        for event in claims.open_events():
            if (origin := self.origin(event)) != event.days[0]:
                for day, sent in lost.items():
                    if origin in (day, sent.id.origin):
                        claims.claim(event, sent)
        for series in (False, True):
            open_ids = {sent.id for sent in claims.unclaimed(lost.values())}
            old = [
                d for d, sent in lost.items() if sent.id in open_ids and _repeats(sent) == series
            ]
            new = {e.days[0]: e for e in claims.open_events() if _repeats(e) == series}
            reach = scope.plan.cycle if series else self._reach(source)
            for day, arrival in match_dates(old, new, reach).items():
                claims.claim(new[arrival], lost[day])

    def _reach(self, source: Source) -> int:
        """The most days by which a single event is taken to have moved."""
        scope = self._scope
        return (
            MAX_DAYS_AHEAD
            if scope.one_off(source)
            else scope.plan.longest_gaps[scope.people[source]]
        )


class _Claims:
    """Pairs events with earlier ones, each at most once."""

    def __init__(self, events: list[Event]) -> None:
        self._events = events
        self._taken: set[EventId] = set()
        self.ids: dict[date, EventId] = {}

    def open_events(self) -> list[Event]:
        return [event for event in self._events if event.days[0] not in self.ids]

    def unclaimed(self, candidates: Iterable[Sent]) -> list[Sent]:
        return [sent for sent in candidates if sent.id not in self._taken]

    def claim(self, event: Event, sent: Sent) -> None:
        if event.days[0] not in self.ids and sent.id not in self._taken:
            self.ids[event.days[0]] = sent.id
            self._taken.add(sent.id)

    def by_shared_day(self, candidates: list[Sent], any_form: bool = False) -> None:
        on_day: dict[date, list[Sent]] = {}
        for sent in self.unclaimed(candidates):
            for day in {*sent.days, *(each.usual_day for each in sent.overrides)}:
                on_day.setdefault(day, []).append(sent)
        for event in self.open_events():
            days = (*event.days, *(each.usual_day for each in event.overrides))
            for sent in (sent for day in days for sent in on_day.get(day, ())):
                if any_form or _repeats(sent) == _repeats(event):
                    self.claim(event, sent)


def _repeats(event: Event | Sent) -> bool:
    return len(event.days) > 1
