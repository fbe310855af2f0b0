"""Brings the record of a calendar up to date with the server, and writes nothing there."""

from zoneinfo import ZoneInfo

from polycal.formats.ics.events import people_by_source
from polycal.group.model.group import Group
from polycal.sync.caldav import event_text
from polycal.sync.caldav.calendars import Calendar, Fate, SyncedEvent
from polycal.sync.caldav.collection import Collection, Fetched
from polycal.sync.caldav.marks import Mark, tag_of, uid_of


def survey(calendar: Calendar, collection: Collection, group: Group) -> None:
    """Events that polycal did not name are not even read."""
    token, entries = collection.token(), calendar.entries
    if token and token == calendar.token:
        return
    listed = {name: etag for name, etag in collection.etags().items() if uid_of(name)}
    changed = [
        name
        for name, etag in listed.items()
        if not (etag and name in entries and entries[name].etag == etag)
    ]
    for name in listed.keys() & entries.keys():
        entries[name].deleting = False
    # A list may lag behind, so an event counts as deleted only if asking for it fails too.
    missing = [
        n for n, each in entries.items() if n not in listed and each.fate is not Fate.DELETED
    ]
    fetched = collection.fetch(changed + missing)
    if any(name not in fetched for name in changed):
        raise collection.withheld()
    for name in changed + missing:
        if name in fetched:
            _note(calendar, group, name, fetched[name])
        elif entries[name].deleting:
            del entries[name]
        else:
            entries[name].fate, entries[name].etag = Fate.DELETED, ""
    calendar.token = token


def _note(calendar: Calendar, group: Group, name: str, fetched: Fetched) -> None:
    zone = ZoneInfo(group.options.timezone)
    found, known = event_text.read(fetched.text, zone), calendar.entries.pop(name, None)
    # Some programs drop the properties that they do not know.
    mark = found.mark or (known.mark if known else None)
    if mark is None or found.uid != uid_of(name):
        return
    entry = (
        _recognised(group, name, mark)
        if not known or known.mark.tag != mark.tag
        else SyncedEvent(known.source, known.people, mark)
    )
    entry.etag = fetched.etag
    if found.is_cancelled:
        entry.fate = Fate.CANCELLED
    elif not (found.span and found.span.agrees_with(mark.span, zone)):
        entry.fate, entry.span = Fate.MOVED, found.span
    calendar.entries[name] = entry


def _recognised(group: Group, name: str, mark: Mark) -> SyncedEvent:
    """An event from a sync that was killed, or from another computer. Its source may have ended."""
    for source, people in people_by_source(group).items():
        if tag_of(name, source) == mark.tag:
            return SyncedEvent(source, people, mark)
    return SyncedEvent((name,), (), mark)
