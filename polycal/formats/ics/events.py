"""A calendar event: a single one, or a repeating series with its exceptions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time
from functools import cached_property
from hashlib import blake2s
from typing import NamedTuple

from polycal.formats.ics.recurrence import Step
from polycal.group.values.clock import clock_in, minute_of
from polycal.group.values.export_log import Occurrence, Source


@dataclass(frozen=True)
class Details:
    """All that an event says besides its days."""

    title: str
    place: str
    # None for an all-day event.
    start: time | None
    # Of an all-day event, those from the start of its first day to the start of its last.
    minutes: int
    timezone: str
    # Before the event begins. Negative for a time within an all-day event.
    reminder_minutes: int | None
    description: str = ""

    @cached_property
    def digest(self) -> str:
        """Documents store it: changing this text would mark every exported event as changed."""
        when = self.start and f"{self.start} {self.minutes} {self.timezone}"
        if self.minutes and not when:
            when = str(self.minutes)
        text = f"{self.title}\0{self.place}\0{when}\0{self.reminder_minutes}"
        if self.description:
            text += f"\0{self.description}"
        return blake2s(text.encode(), digest_size=4).hexdigest()

    def instants(self, day: date) -> tuple[datetime, datetime]:
        """The start and the end, in UTC, of an event that has a time."""
        assert self.start is not None
        start, end = clock_in(self.timezone).span(day, minute_of(self.start), self.minutes)
        return datetime.fromtimestamp(60 * start, UTC), datetime.fromtimestamp(60 * end, UTC)


class Instance(NamedTuple):
    """One meetup of an event, as RFC 5545 calls it."""

    usual_day: date
    day: date
    details: Details

    @property
    def as_sent(self) -> Occurrence:
        details = self.details
        return Occurrence(self.usual_day, self.day, details.digest, details.start, details.minutes)

    def is_as(self, sent: Occurrence) -> bool:
        return (self.day, self.details.digest) == (sent.day, sent.content)


@dataclass(frozen=True, slots=True)
class Event:
    source: Source
    days: tuple[date, ...]
    details: Details
    # For a series.
    step: Step | None = None
    # Those of `days` that depart from the series' rule or its details.
    overrides: tuple[Instance, ...] = ()

    @property
    def instances(self) -> dict[date, Instance]:
        """By usual day."""
        own = {each.day: each for each in self.overrides}
        found = (own.get(day) or Instance(day, day, self.details) for day in self.days)
        return {each.usual_day: each for each in found}

    def having(self, instances: Iterable[Instance]) -> "Event":
        """The same series with just these."""
        ordered = sorted(instances, key=lambda each: each.day)
        own = tuple(each for each in ordered if each != (each.day, each.day, self.details))
        step = self.step if len(ordered) > 1 else None
        return replace(self, days=tuple(each.day for each in ordered), step=step, overrides=own)

    def simplified(self) -> "Event":
        """A lone meetup has no rule to depart from."""
        if self.overrides and len(self.days) == 1:
            return Event(self.source, self.days, self.overrides[0].details)
        return self
