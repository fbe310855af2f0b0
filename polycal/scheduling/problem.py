"""What the planner is asked. Days count from 0, and resources and relationships go by position."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, Protocol

from polycal.scheduling.resources import Resource
from polycal.scheduling.schedule import Schedule

EVERY_WEEKDAY = frozenset(range(7))
MINUTES_PER_DAY = 24 * 60
# The weeks ahead, whose peak heat is minimised, bounded and reported.
DAYS_AHEAD = 84
# People count on the dates of so many days, which an edit therefore moves few of.
RELIED_DAYS = 56


def is_stay(minutes: int) -> bool:
    """Whether a meetup of that length lasts over a day."""
    return minutes > MINUTES_PER_DAY


class Pace(StrEnum):
    WISHED = "wished"
    FASTEST = "fastest"


class Method(StrEnum):
    BEST = "best"
    DEADLINE = "deadline"


class Effort(StrEnum):
    QUICK = "quick"
    THOROUGH = "thorough"


class Absences(NamedTuple):
    """For a gathering that goes ahead without some of its people."""

    # The resources that it does not take: in the cycle, and on each dated day that it can have.
    usually: frozenset[int]
    on: Mapping[int, frozenset[int]]
    # How many more must miss it on each of those days than on the best.
    regrets: Mapping[int, int]


class ByMonth(NamedTuple):
    """For a relationship that meets on a day such as the fourth Thursday."""

    # That day of every month from day 0 on, of which it takes one in so many.
    days: tuple[int, ...]
    months: int
    # No cycle has those days, so they are planned one by one at least until this one.
    dated_days: int


@dataclass(frozen=True, slots=True)
class Wish:
    """What a relationship asks for. It meets at most once a day.

    Its heat on a day is `rate` × the days since they met.
    """

    # What each of their meetups takes: the people, and anything else that it needs.
    resources: tuple[int, ...]
    rate: Fraction
    # "Twice a week" is rate 1/4 (gaps of 3 and 4 are on time) and asks for two in every week.
    per_week: int | None = None
    # Weekdays count from Monday as 0.
    weekdays: frozenset[int] = EVERY_WEEKDAY
    blocked_days: frozenset[int] = frozenset()
    pinned_days: frozenset[int] = frozenset()
    # Days since they met, as read on day `resumes_on`; before that day they are paused.
    waited: int = 1
    resumes_on: int = 0
    # Tells those who really met yesterday from those with no history, who should start soon.
    has_met: bool = False
    # Those of `weekdays` to use only to keep someone on time.
    if_need_be: frozenset[int] = frozenset()
    # Meetups between the last Monday and day 0, which count towards `per_week`.
    met_this_week: int = 0
    # It wants a usual day and time. The next two matter only then.
    is_steady: bool = False
    # Blocked days that say nothing against a slot, such as those of a trip.
    excused_days: frozenset[int] = frozenset()
    # For each meetup that is past, skipped or pinned, the day that it was planned for.
    settled_days: tuple[int, ...] = ()
    by_month: ByMonth | None = None
    absences: Absences | None = None

    def takes(self, day: int | None = None) -> tuple[int, ...]:
        """The resources of that day's meetup, or of a usual one."""
        if not (absences := self.absences):
            return self.resources
        absent = absences.usually if day is None else absences.on.get(day, absences.usually)
        return tuple(each for each in self.resources if each not in absent)

    def regret(self, day: int) -> int:
        return self.absences.regrets.get(day, 0) if self.absences else 0


class Hours(Protocol):
    """When in the day each relationship can meet, leaving aside the plan's other meetups.

    A time is a minute on the group's clock, and a set of times is a bit mask of those. A day
    with no start is among the relationship's blocked days, or is not one of its weekdays.
    """

    # From this day on, every day is a usual one and the clocks do not change.
    dated_days: int
    # If not, real dates after those days may differ from the usual, which the caller sees to.
    is_exact: bool
    varies_by_weekday: bool

    def starts(self, relationship: int, day: int) -> int: ...

    def usual_starts(self, relationship: int, weekday: int) -> int: ...

    def ideal_start(self, relationship: int) -> int: ...

    def minutes(self, relationship: int, day: int | None = None) -> int:
        """The length of that day's meetup, or of a usual one."""

    def instant(self, day: int, start: int) -> int:
        """That time in minutes really elapsed since some fixed moment."""

    def on_eve(self, relationship: int, day: int | None = None) -> frozenset[int]:
        """The resources for which that day's meetup, or a usual one, counts on the day before."""


@dataclass(frozen=True, slots=True)
class Previous:
    """The schedule that people already rely on, in this problem's numbering.

    It may break this problem's rules. A relationship that it did not plan has no days and no rate.
    """

    schedule: Schedule
    rates: tuple[Fraction | None, ...]
    fixed_days: int
    # So many days from day 0 are in people's own calendars.
    sent_days: int = 0


@dataclass(frozen=True, slots=True)
class Problem:
    """Every relationship has a weekday in common, and the pins break no rule."""

    resources: tuple[Resource, ...]
    relationships: tuple[Wish, ...]
    pace: Pace = Pace.WISHED
    first_weekday: int = 0
    previous: Previous | None = None
    # Without hours, only days are planned.
    hours: Hours | None = None

    def has_right_of_way(self, relationship: int) -> bool:
        """A day of the month or a stay is harder to move than the slot that it runs into."""
        stays = self.hours and is_stay(self.hours.minutes(relationship))
        return bool(stays or self.relationships[relationship].by_month)

    def on_eve(self, relationship: int, day: int | None = None) -> frozenset[int]:
        return self.hours.on_eve(relationship, day) if self.hours else frozenset()
