"""What has been exported, so that exporting again updates the same calendar events."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, time
from functools import reduce
from typing import Any, NamedTuple

from polycal.errors import PolycalError
from polycal.language import tr

MAX_EXPORT_DAYS = 36_600
MAX_REMINDER_MINUTES = 28 * 24 * 60

# The fields of ExportOptions that the user has set on purpose, by name.
Choices = Mapping[str, Any]


@dataclass(frozen=True)
class ExportOptions:
    days: int = 91
    all_day: bool = False
    series: bool = False
    reminder_minutes: int | None = None
    # Leaves names and places out.
    discreet: bool = False
    # For a calendar program that refuses events which were once deleted from it.
    fresh_uids: bool = False
    # Puts each relationship's private note into its events.
    notes: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.days <= MAX_EXPORT_DAYS:
            raise PolycalError(
                tr("An export covers between 1 and {most:,} days.").format(most=MAX_EXPORT_DAYS)
            )
        if not 0 <= (self.reminder_minutes or 0) <= MAX_REMINDER_MINUTES:
            raise PolycalError(tr("A reminder comes at most 4 weeks before its meetup."))

    def but(self, **chosen: Any) -> "ExportOptions":
        """With those choices that are not None. So no other choice ever undoes `discreet`."""
        return self.with_choices({name: each for name, each in chosen.items() if each is not None})

    def with_choices(self, choices: Choices) -> "ExportOptions":
        """Asking for names again is not asking for private notes."""
        notes = self.notes and not (self.discreet and "discreet" in choices)
        return replace(self, **{"notes": notes, **choices})

    def choices_since(self, earlier: "ExportOptions") -> Choices:
        return {name: each for name, each in vars(self).items() if each != getattr(earlier, name)}

    def within(self, other: "ExportOptions") -> "ExportOptions":
        """Showing no names, notes or days that `other` does not."""
        discreet = self.discreet or other.discreet
        notes = self.notes and (self.discreet or (other.notes and not other.discreet))
        return replace(self, days=min(self.days, other.days), discreet=discreet, notes=notes)


# What a run of calendar events stands for: a relationship's first key, or a one-off's id alone.
Source = tuple[str, ...]

# A calendar that can hold events. Each is as old as its own last export.
Holder = str
GROUP_CALENDAR: Holder = "group"
KEPT_FOLDER: Holder = "folder"
# A calendar on a CalDAV server. What it holds is recorded outside the document.
SERVER: Holder = "server"
_PERSON = "person "


def calendar_of(person_id: str) -> Holder:
    return _PERSON + person_id


def owner_of(holder: Holder) -> str | None:
    """The person's id, for a calendar that is one person's."""
    return holder.removeprefix(_PERSON) if holder.startswith(_PERSON) else None


@dataclass(frozen=True)
class Audience:
    """Whom an export is for: the whole group, unless it names a person or asks for a file each."""

    person_id: str | None = None
    each: bool = False

    def holders_of(self, people: Iterable[str], log: "SourceLog") -> list[Holder]:
        """The calendars that get these people's events, or have them from an earlier export."""
        if self.person_id is None and not self.each:
            return [GROUP_CALENDAR]
        earlier = (owner_of(h) for sent in log.events for h in (*sent.holders, *sent.to_delete))
        return [
            calendar_of(person)
            for person in dict.fromkeys([*people, *earlier])
            if person is not None and (self.each or person == self.person_id)
        ]


@dataclass(frozen=True, order=True, slots=True)
class EventId:
    """With the group's id and the source, this makes an event's UID."""

    # The day that the meetup had at first, wherever it has moved since.
    origin: date
    generation: int


@dataclass(frozen=True, slots=True)
class Shown:
    """How an event looks in a calendar, so that people can find it there."""

    people: tuple[str, ...]
    # On the group's clock. None for an all-day event.
    start: time | None
    minutes: int
    # Its UTC offset, or a digest of a series' offsets. New zone data can change it.
    offsets: str
    # A document leaves it out once one of its people has been removed.
    title: str = field(compare=False)


class Occurrence(NamedTuple):
    """One meetup of an event."""

    # The day that the series' rule gives it.
    usual_day: date
    day: date
    content: str
    start: time | None
    minutes: int


@dataclass(frozen=True, order=True, slots=True)
class Sent:
    """One version of a calendar event. A repeating series has several days."""

    id: EventId
    sequence: int
    days: tuple[date, ...]
    # A digest of the title, time, place, description and reminder.
    content: str
    holders: tuple[Holder, ...]
    # Some calendar was told to delete it and may refuse its UID, so it gets no new holders.
    deleted: bool = False
    # The calendars on whose checklist it stands, to be deleted by hand.
    to_delete: tuple[Holder, ...] = ()
    # The day of its DTSTAMP. polycal 1.0 recorded neither this nor how it is shown.
    stamp: date | None = None
    shown: Shown | None = None
    # Those of a series' `days` that depart from its rule or its content.
    overrides: tuple[Occurrence, ...] = ()

    @property
    def occurrences(self) -> dict[date, Occurrence]:
        """By usual day."""
        start, minutes = (self.shown.start, self.shown.minutes) if self.shown else (None, 0)
        own = {each.day: each for each in self.overrides}
        found = (own.get(d) or Occurrence(d, d, self.content, start, minutes) for d in self.days)
        return {each.usual_day: each for each in found}


@dataclass(frozen=True, slots=True)
class SourceLog:
    """The versions that some calendar still holds, in order."""

    events: tuple[Sent, ...] = ()
    # Given to new events. It rises when an id goes out of use, so that none is used twice.
    generation: int = 0


@dataclass(frozen=True)
class LastExport:
    audience: Audience
    options: ExportOptions
    last_day: date
    # It left changed events to the checklist.
    only_new: bool = False


@dataclass(frozen=True)
class Reach:
    """How far calendars on servers go: so many days from each save, which is now to `last_day`."""

    days: int
    last_day: date


@dataclass(frozen=True)
class KeptFolder:
    """A folder whose files are rewritten on every save."""

    path: str
    audiences: tuple[Audience, ...]
    options: ExportOptions
    last_day: date


@dataclass(frozen=True)
class ExportLog:
    """It outlives the people that it refers to, and holds no address or secret."""

    last: LastExport | None = None
    folder: KeptFolder | None = None
    sources: Mapping[Source, SourceLog] = field(default_factory=dict)
    synced: Reach | None = None
    # The last export for each other audience, the newest first.
    earlier: tuple[LastExport, ...] = ()
    # Each connected calendar's, by a digest, for when its events cannot tell another computer.
    forms: Mapping[str, ExportOptions] = field(default_factory=dict)

    @property
    def imports(self) -> tuple[LastExport, ...]:
        return (self.last, *self.earlier) if self.last else self.earlier

    def options_of(self, audience: Audience) -> ExportOptions | None:
        """How its calendars were last exported. A top-up must give away no more than that."""
        matching = (audience, Audience(each=True)) if audience.person_id else (audience,)
        since: list[ExportOptions] = []
        for each in self.imports:
            if each.audience in matching:
                return reduce(ExportOptions.within, since, each.options)
            if audience.each and each.audience.person_id:
                since.append(each.options)
        return None

    def after(self, export: LastExport) -> "ExportLog":
        earlier = tuple(each for each in self.imports if each.audience != export.audience)
        return replace(self, last=export, earlier=earlier)

    @property
    def ever_exported(self) -> bool:
        return bool(self.last or self.folder or self.sources or self.synced)

    @property
    def last_day_sent(self) -> date | None:
        """The last day that any calendar has been sent."""
        days = [sent.days[-1] for log in self.sources.values() for sent in log.events]
        return max([*days, self.synced.last_day] if self.synced else days, default=None)


@dataclass(frozen=True)
class Original:
    """What a copy keeps, to take its original's place later even if that file is gone."""

    id: str
    # Where it was when the copy was made.
    path: str
    exports: ExportLog
