"""Finds the meetups of events that have lost their marks, where this computer has no record."""

from collections.abc import Callable
from dataclasses import replace

from polycal.formats.ics.events import Event
from polycal.formats.ics.scope import Scope
from polycal.group.values.export_log import Audience
from polycal.sync.caldav.calendars import Calendar, Fate, SyncedEvent
from polycal.sync.caldav.event_text import has_title
from polycal.sync.caldav.marks import UNKNOWN, Span, tag_of
from polycal.sync.caldav.naming import was_made_for


def match_unmarked(calendar: Calendar, scope: Scope) -> None:
    """Each continues a meetup that has no event. One that fits none is left to be deleted."""
    entries, zone = calendar.entries, scope.zone_rules.zone
    waiting = {
        name: each
        for name, each in entries.items()
        if each.mark.tag == UNKNOWN and each.mark.span.last_day(zone) >= scope.days.first
    }
    if not waiting:
        return
    held = {(each.source, each.mark.day) for each in entries.values()}
    planned = scope.events_for(Audience(calendar.person_id))
    free = [each for each in planned if (each.source, each.days[0]) not in held]

    def is_then(entry: SyncedEvent, event: Event) -> bool:
        is_near = abs((entry.mark.day - event.days[0]).days) <= 1
        return is_near and entry.mark.span.agrees_with(Span.of(event), zone)

    def is_titled(entry: SyncedEvent, event: Event) -> bool:
        return has_title(entry.mark, event.details.title)

    def is_named(name: str, event: Event) -> bool:
        return was_made_for(name, event.source, event.days[0])

    # The surest first.
    tests: list[Callable[[str, SyncedEvent, Event], bool]] = [
        lambda name, entry, event: is_then(entry, event) and is_named(name, event),
        lambda name, entry, event: is_then(entry, event) and is_titled(entry, event),
        lambda name, entry, event: is_then(entry, event),
        lambda name, entry, event: is_named(name, event),
        lambda name, entry, event: is_titled(entry, event),
    ]
    for fits in tests:
        for name, entry in list(waiting.items()):
            if fitting := [event for event in free if fits(name, entry, event)]:
                event = min(fitting, key=lambda each: abs(each.days[0] - entry.mark.day))
                free.remove(event)
                del waiting[name]
                entry.source, entry.people = event.source, scope.members(event.source)
                entry.mark = replace(entry.mark, tag=tag_of(name, event.source))
                # The plan still has it on the day that it was made for, so someone moved it.
                if entry.mark.day != event.days[0] and is_named(name, event):
                    entry.fate, entry.span = entry.fate or Fate.MOVED, entry.mark.span
                    day = event.days[0]
                    entry.mark = replace(entry.mark, origin=day, day=day, span=Span.of(event))
