"""Each event says which version of which meetup polycal wrote into it.

So the server itself is the record of what was delivered, and a sync that is killed between a
write and its note of that write can tell afterwards.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from hashlib import blake2s
from typing import NamedTuple, Self
from zoneinfo import ZoneInfo

from polycal.formats.ics.events import Event
from polycal.group.values.export_log import Source
from polycal.scheduling.problem import is_stay

# In place of what an event that has lost its mark cannot tell.
UNKNOWN = "?"


def tag_of(name: str, source: Source) -> str:
    """Different for each event, so that a discreet calendar does not show which belong together."""
    return blake2s(" ".join((name, *source)).encode(), digest_size=8).hexdigest()


class Span(NamedTuple):
    """When an event is: a start in UTC and a length, or a day and how far off its last day is."""

    start: datetime | date
    minutes: int = 0

    @classmethod
    def of(cls, event: Event) -> Self:
        day, details = event.days[0], event.details
        if details.start is None:
            return cls(day, details.minutes)
        return cls.between(*details.instants(day))

    @classmethod
    def between(cls, start: date, end: date) -> Self:
        return cls(start, (end - start) // timedelta(minutes=1))

    @classmethod
    def parse(cls, text: str) -> Self:
        start, _, minutes = text.partition("/")
        if "T" not in start:
            return cls(date.fromisoformat(start), int(minutes or 0))
        return cls(datetime.fromisoformat(start).replace(tzinfo=UTC), int(minutes))

    def __str__(self) -> str:
        if isinstance(self.start, datetime):
            return f"{self.start.replace(tzinfo=None).isoformat('T', 'minutes')}/{self.minutes}"
        return f"{self.start}/{self.minutes}" if self.minutes else str(self.start)

    def local_start(self, zone: ZoneInfo) -> datetime | None:
        return self.start.astimezone(zone) if isinstance(self.start, datetime) else None

    def day(self, zone: ZoneInfo) -> date:
        local = self.local_start(zone)
        return local.date() if local else self.start

    def length(self, zone: ZoneInfo) -> int:
        """In minutes, which for a stay are those of the wall clock."""
        if not isinstance(self.start, datetime):
            return self.minutes
        end = self.start + timedelta(minutes=self.minutes)
        by_the_clock = self.between(self.start.astimezone(zone), end.astimezone(zone)).minutes
        return by_the_clock if is_stay(max(by_the_clock, self.minutes)) else self.minutes

    def last_day(self, zone: ZoneInfo) -> date:
        """As in `Setting`."""
        local, length = self.local_start(zone), self.length(zone)
        if local and is_stay(length):
            return (local + timedelta(minutes=length - 1)).date()
        return local.date() if local else self.start + timedelta(minutes=length)

    def agrees_with(self, other: "Span", zone: ZoneInfo) -> bool:
        """An all-day event agrees with any times on its days."""
        if isinstance(self.start, datetime) and isinstance(other.start, datetime):
            return self == other
        return (self.day(zone), self.last_day(zone)) == (other.day(zone), other.last_day(zone))


@dataclass(frozen=True)
class Mark:
    tag: str
    origin: date
    day: date
    sequence: int
    content: str
    offsets: str
    span: Span
    # A digest of each part as polycal wrote it, to tell its own changes from other people's.
    parts: str

    def __str__(self) -> str:
        words = (self.tag, self.origin, self.day, self.sequence, self.content)
        return " ".join(map(str, (*words, self.offsets or "-", self.span, self.parts)))

    @classmethod
    def parse(cls, text: str) -> Self:
        tag, origin, day, sequence, content, offsets, span, parts = text.split()
        return cls(
            tag,
            date.fromisoformat(origin),
            date.fromisoformat(day),
            int(sequence),
            content,
            "" if offsets == "-" else offsets,
            Span.parse(span),
            parts,
        )
