"""Brings the record of a calendar up to date with the server, and writes nothing there."""

from datetime import date
from typing import NamedTuple
from zoneinfo import ZoneInfo

from polycal.errors import PolycalError
from polycal.formats.ics.scope import people_by_source
from polycal.group.model.group import Group
from polycal.sync.caldav import event_text
from polycal.sync.caldav.calendars import UNSEEN, Calendar, Fate, SyncedEvent
from polycal.sync.caldav.collection import Collection, Fetched
from polycal.sync.caldav.forms import Sighting, StatedForm, learn_form
from polycal.sync.caldav.marks import Mark, tag_of
from polycal.sync.caldav.naming import uid_of


class Unread(NamedTuple):
    """polycal's events that the server lists and did not hand over."""

    etags: dict[str, str]
    # Why not, for those that it does not say are gone.
    causes: dict[str, PolycalError]


def survey(calendar: Calendar, collection: Collection, group: Group, today: date) -> Unread:
    """Events that polycal did not name for this calendar are not even read."""
    token, entries = collection.token(), calendar.entries
    if token and token == calendar.token:
        return Unread({}, {})
    listed = {
        name: etag
        for name, etag in collection.etags().items()
        if calendar.owner.has_named(name, calendar.url)
    }
    changed = [
        name
        for name, etag in listed.items()
        if not (etag and name in entries and entries[name].etag == etag)
    ]
    # A list may lag behind, so an event counts as deleted only if asking for it fails too.
    missing = [
        n for n, each in entries.items() if n not in listed and each.fate is not Fate.DELETED
    ]
    fetched, withheld = collection.fetch(changed + missing)
    if withheld and not fetched and calendar.revision == UNSEEN:
        # Nothing tells whether it is discreet.
        raise next(iter(withheld.values()))
    for name in (listed.keys() - changed) & entries.keys():
        entries[name].deleting = False
    seen = []
    for name in changed + missing:
        if name in fetched:
            seen.append(_note(calendar, group, name, fetched[name]))
        elif name in withheld or name not in entries:
            continue
        elif entries[name].deleting:
            del entries[name]
        else:
            entries[name].fate, entries[name].etag = Fate.DELETED, ""
    learn_form(calendar, [each for each in seen if each], group, today)
    unread = {name: listed[name] for name in changed if name not in fetched}
    calendar.token = "" if unread or withheld else token
    return Unread(unread, withheld)


def _note(calendar: Calendar, group: Group, name: str, fetched: Fetched) -> Sighting | None:
    zone = ZoneInfo(group.options.timezone)
    found, known = event_text.read(fetched.text, group), calendar.entries.pop(name, None)
    # Some programs drop the properties that they do not know.
    mark = found.mark or (known.mark if known else found.apparent_mark)
    if mark is None or found.uid != uid_of(name):
        return None
    entry = (
        _recognised(group, name, mark)
        if not known or known.mark.tag != mark.tag
        else SyncedEvent(known.source, known.people, mark, revision=known.revision)
    )
    entry.etag = fetched.etag
    if statement := StatedForm.parse(found.statement, group.id, name):
        entry.revision = statement.revision
    if found.is_cancelled:
        entry.fate = Fate.CANCELLED
    elif not (found.span and found.span.agrees_with(mark.span, zone)):
        entry.fate, entry.span = Fate.MOVED, found.span
    calendar.entries[name] = entry
    return Sighting(entry, found, statement, known.mark if known else None)


def _recognised(group: Group, name: str, mark: Mark) -> SyncedEvent:
    """An event from a sync that was killed, or from another computer. Its source may have ended."""
    for source, people in people_by_source(group).items():
        if tag_of(name, source) == mark.tag:
            return SyncedEvent(source, tuple(people), mark)
    return SyncedEvent((name,), (), mark)
