"""What is known about single meetups: what happened, and what people chose by hand."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, time
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY, DateRange, check_date
from polycal.group.values.people import (
    RelationshipKey,
    check_members,
    check_minutes,
    check_text,
    new_id,
    relationship_key,
)
from polycal.scheduling.problem import MINUTES_PER_DAY, is_stay


class Status(StrEnum):
    PLANNED = "planned"
    HELD = "held"
    MISSED = "missed"
    UNPLANNED = "unplanned"


@dataclass(frozen=True, slots=True)
class Setting:
    """When and where a meetup takes place. The start is on the group's clock."""

    start: time
    minutes: int
    place: str = ""

    def __post_init__(self) -> None:
        check_minutes(self.minutes)
        check_text(self.place)

    @property
    def is_overnight(self) -> bool:
        return minute_of(self.start) + self.minutes > MINUTES_PER_DAY

    @property
    def is_stay(self) -> bool:
        return is_stay(self.minutes)

    @property
    def days_on(self) -> int:
        """How many days later it may end. A clock change can add an hour."""
        return (minute_of(self.start) + self.minutes + 59) // MINUTES_PER_DAY

    def last_day(self, first: date) -> date:
        """Of a stay. Any other meetup belongs to the day on which it begins."""
        days = (minute_of(self.start) + self.minutes - 1) // MINUTES_PER_DAY
        return first + DAY * days if self.is_stay else first


@dataclass(frozen=True, slots=True)
class Meetup:
    key: RelationshipKey
    day: date
    status: Status = Status.PLANNED
    # Only in the history, which keeps them as they were. Ask `Timeline.appointment` for either.
    setting: Setting | None = None
    title: str = ""
    # Whether it also counts for the smaller relationships among its people.
    counts_within: bool = False
    # If it was a one-off, so that it can become one again after a wrong clock.
    one_off_id: str = ""
    # Only in the history. Ask `Group.absent` for either.
    absent: tuple[str, ...] = ()


def in_order(meetups: Iterable[Meetup]) -> tuple[Meetup, ...]:
    """The one order in which a history is kept."""
    return tuple(sorted(meetups, key=attrgetter("day", "key")))


class Engagement(NamedTuple):
    """Time that is taken, whatever the plan does."""

    day: date
    setting: Setting
    title: str


class Pin(NamedTuple):
    """Keeps a meetup on its day. The day it was first moved from stays clear."""

    key: RelationshipKey
    day: date
    moved_from: date | None = None


class Skip(NamedTuple):
    """A meetup left out. The days around it stay `clear`, or it would just be booked again."""

    key: RelationshipKey
    day: date
    clear: DateRange


@dataclass(frozen=True)
class OneOff:
    """A single meetup of any people. It stands whatever their usual rules say.

    It counts for their relationship if they have one, and joins the history once its day is over.
    """

    # Ids, in the order in which the names are shown.
    people: tuple[str, ...]
    day: date
    setting: Setting
    title: str = ""
    id: str = field(default_factory=new_id)
    # That of the relationship which it counts for.
    number: int = 1

    def __post_init__(self) -> None:
        check_members(self.people)
        check_date(self.day)
        check_text(self.title)

    @property
    def key(self) -> RelationshipKey:
        return relationship_key(*self.people, number=self.number)
