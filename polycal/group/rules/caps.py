"""A person's day and week, of which each meetup takes one."""

from collections.abc import Callable
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from polycal.group.rules.free_hours import small_hours
from polycal.group.rules.stretch import stretch_of
from polycal.group.values.clock import clock_in
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.facts import Facts
from polycal.group.values.people import Person
from polycal.language import tr


class Cap(NamedTuple):
    # None for no limit.
    of: Callable[[Person], int | None]
    # The first day of the period that a day counts in.
    period: Callable[[date], date]
    # Why there is no room, with the person's {name} and their number of {meetups}.
    sentence: Callable[[], str]
    # Why people wait, for one person and for several, with {names} and the first one's {cap}.
    clauses: Callable[[], list[str]]


DAILY = Cap(
    attrgetter("daily_cap"),
    lambda day: day,
    lambda: tr("{name} already has {meetups} that day, which is their limit."),
    lambda: [tr("{names} has other meetups"), tr("{names} have other meetups")],
)
WEEKLY = Cap(
    attrgetter("weekly_cap"),
    monday_of,
    lambda: tr("{name} already has {meetups} that week, which is their limit."),
    lambda: [
        tr("{names} is at their limit of {cap} a week"),
        tr("{names} are at their weekly limits"),
    ],
)
CAPS = (DAILY, WEEKLY)


def counting_day(group: Facts, person: Person, day: date, starts: int) -> date:
    """The day whose room a meetup takes: the eve, if one of those starts is in the small hours."""
    if not person.stays_up:
        return day
    stretch = stretch_of(clock_in(group.options.timezone), day, 1)
    late = small_hours(person.week, stretch, clock_in(group.zone_of(person)))
    return day if stretch.open_starts(late, day, starts) == starts else day - DAY
