"""Learns a calendar's form from the calendar, so that every computer keeps to the same one.

Each event states the form, with a revision that rises when the user changes it. Where polycal 1.1
wrote the events, or a program has stripped them, the form is read from how they look.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from hashlib import blake2s
from typing import NamedTuple, Self

from polycal.errors import PolycalError
from polycal.formats.ics.form import form_text, parse_form
from polycal.formats.ics.scope import Scope, people_by_source
from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.export_log import MAX_EXPORT_DAYS, Audience, ExportOptions
from polycal.sync.caldav.calendars import UNSEEN, Calendar, SyncedEvent
from polycal.sync.caldav.event_text import Found, description_of, is_discreet
from polycal.sync.caldav.marks import Mark

_USUAL_PERIODS = (91, 28, 182, 365, 730)


class StatedForm(NamedTuple):
    revision: int
    options: ExportOptions

    def text(self, group_id: str, name: str) -> str:
        """Sealed, so that someone who can merely edit the calendar cannot make it tell names."""
        text = f"{self.revision} {form_text(self.options)}"
        return f"{text} {_seal(group_id, name, text)}"

    @classmethod
    def parse(cls, sealed: str, group_id: str, name: str) -> Self | None:
        text, _, seal = sealed.rpartition(" ")
        revision, _, form = text.partition(" ")
        options = parse_form(form) if seal == _seal(group_id, name, text) else None
        return cls(int(revision), options) if options and revision.isdecimal() else None

    @property
    def rank(self) -> tuple[object, ...]:
        """Of two with one revision, every computer takes the one that shows less."""
        options = self.options
        return self.revision, options.discreet, not options.notes, -options.days, form_text(options)


class Sighting(NamedTuple):
    """An event that has changed since this computer last saw it, if it ever did."""

    entry: SyncedEvent
    found: Found
    statement: StatedForm | None
    earlier: Mark | None

    @property
    def has_turned_discreet(self) -> bool:
        """Without saying so, as when polycal 1.1 did it or the server keeps no statements."""
        if self.statement and self.statement.options.discreet:
            return False
        was_discreet = self.earlier is not None and is_discreet(self.earlier)
        return self.found.is_discreet and not was_discreet

    def has_lost_its_note(self, group: Group) -> bool:
        now, was = self.found.mark or self.found.apparent_mark, self.earlier
        if self.statement or not (now and was) or description_of(now) == description_of(was):
            return False
        relationship = group.relationship.get(people_by_source(group).get(self.entry.source, ()))
        note = " ".join(relationship.note.split()) if relationship else ""
        return note not in self.found.words


def learn_form(calendar: Calendar, seen: list[Sighting], group: Group, today: date) -> None:
    """The form changes only as the user asked on some computer, or towards discretion."""
    known = StatedForm(calendar.revision, calendar.options)
    stated = (each.statement for each in seen if each.statement)
    revision, options = max([known, *stated], key=lambda each: each.rank)
    if calendar.revision == UNSEEN and seen:
        # Past events keep the form of their day, so only the last of them says anything.
        last = max(seen, key=lambda each: each.entry.mark.day)
        seen = [each for each in seen if each.entry.mark.day >= today] or [last]
        if not any(each.statement for each in seen):
            revision, options = max(0, revision), _apparent(calendar, seen, group, today)
    if not options.discreet and any(each.has_turned_discreet for each in seen):
        revision, options = revision + 1, options.but(discreet=True, notes=False)
    if options.notes and any(each.has_lost_its_note(group) for each in seen):
        revision, options = revision + 1, options.but(notes=False)
    calendar.revision, calendar.options = revision, options


def take_choices(calendar: Calendar) -> None:
    """Once the calendar has been seen, what the user asked for becomes its newest form."""
    if calendar.wanted != calendar.options:
        calendar.revision, calendar.options = max(1, calendar.revision) + 1, calendar.wanted


def _apparent(calendar: Calendar, seen: list[Sighting], group: Group, today: date) -> ExportOptions:
    names = [" ".join(person.name.split()) for person in group.people]
    # Events that someone has stripped and retitled prove nothing.
    tells = any(e.found.mark or any(name in e.found.words for name in names) for e in seen)
    discreet = not tells or any(each.found.is_discreet for each in seen)
    notes = [" ".join(each.note.split()) for each in group.relationships if each.note.strip()]
    has_notes = any(note in each.found.words for each in seen for note in notes)
    if noted := group.exports.forms.get(calendar.key):
        return noted.but(discreet=discreet or None, notes=noted.notes and has_notes)
    timed = sum(isinstance(each.entry.mark.span.start, datetime) for each in seen)
    options = ExportOptions(
        _period(calendar, seen, group, today),
        all_day=2 * timed < len(seen),
        discreet=discreet,
        notes=has_notes and not discreet,
    )
    ((reminder, _),) = Counter(_reminder(each, group) for each in seen).most_common(1)
    with suppress(PolycalError):
        options = replace(options, reminder_minutes=reminder)
    return options


def _reminder(sighting: Sighting, group: Group) -> int | None:
    minutes, entry = sighting.found.reminder_minutes, sighting.entry
    if minutes is None or isinstance(entry.mark.span.start, datetime):
        return minutes
    key = people_by_source(group).get(entry.source)
    start = group.setting(key, entry.mark.day).start if key else group.options.start
    return minutes + minute_of(start)


def _period(calendar: Calendar, seen: list[Sighting], group: Group, today: date) -> int:
    """A likely number of days that would have given just these events, or else the least."""
    last = max(seen, key=lambda each: each.entry.mark.day)
    end, reach = last.entry.mark.day, group.exports.synced
    written = min(last.found.stamp or today, today, end)
    least = (end - written).days + 1
    likely = [(days, written + DAY * (days - 1)) for days in _USUAL_PERIODS if days >= least]
    if reach and reach.last_day >= end:
        likely.insert(0, (reach.days, reach.last_day))
    if group.plan:
        scope = Scope(group, group.plan, DateRange(today, today), calendar.options)
        sources = scope.sources_of(Audience(calendar.person_id))
        for days, until in likely:
            if until == end or not any(scope.dates(each, end + DAY, until) for each in sources):
                return days
    return min(least, MAX_EXPORT_DAYS)


def _seal(group_id: str, name: str, text: str) -> str:
    return blake2s(f"{group_id} {name} {text}".encode(), digest_size=8).hexdigest()
