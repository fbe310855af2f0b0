"""People and the relationships between them. A value that breaks a rule cannot be made."""

import os
import re
import unicodedata
from dataclasses import dataclass, field
from datetime import date, time
from functools import cached_property

from polycal.errors import PolycalError
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange, check_date
from polycal.group.values.hours import FreeHours, Window
from polycal.group.values.keys import RelationshipKey as RelationshipKey
from polycal.group.values.keys import relationship_key as relationship_key
from polycal.group.values.limits import (
    MAX_DAILY_CAP,
    MAX_MEETUP_MINUTES,
    MAX_NOTE_LENGTH,
    MAX_PEOPLE_PER_MEETUP,
    MAX_SHARES,
    MAX_TEXT_LENGTH,
)
from polycal.group.values.public_holidays import check_region
from polycal.group.values.rhythm import Rhythm
from polycal.group.values.rota import Rota
from polycal.group.values.zones import check_zone
from polycal.language import listed, tr
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY

# Neighbours in this order differ in lightness as well as hue.
COLOURS = (
    "#d9572b", "#2f7ed8", "#2e9e6b", "#a259d9", "#d99a00", "#d6488f",
    "#12a3b4", "#7d8c1f", "#6466e9", "#a8693a", "#64798f", "#c93a4e",
)  # fmt: skip

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def new_id() -> str:
    return os.urandom(6).hex()


def check_members(people: tuple[str, ...]) -> None:
    if len(set(people)) < 2:
        raise PolycalError(tr("A meetup needs at least two different people."))
    if len(set(people)) < len(people):
        raise PolycalError(tr("One person cannot be in a meetup twice."))
    if len(people) > MAX_PEOPLE_PER_MEETUP:
        raise PolycalError(
            tr("A meetup can have at most {most} people.").format(most=MAX_PEOPLE_PER_MEETUP)
        )


def tidy_name(name: str) -> str:
    return unicodedata.normalize("NFC", name.replace("\r\n", "\n").replace("\r", "\n")).strip()


def name_key(name: str) -> str:
    """Names that differ only in letter case or spacing are one person."""
    return " ".join(tidy_name(name).casefold().split())


def thing_key(name: str) -> str:
    """For something that relationships share. It is no person's id."""
    return f"shared\t{name_key(name)}"


def joined_names(names: list[str]) -> str:
    return " & ".join(names) if len(names) <= 5 else listed(names)


def check_text(text: str, most: int = MAX_TEXT_LENGTH) -> None:
    if len(text) > most:
        raise PolycalError(
            tr("“{text}…” is longer than {most} characters.").format(
                text=_UNPRINTABLE.sub("?", text[:30]), most=most
            )
        )
    if _UNPRINTABLE.search(text):
        raise PolycalError(
            tr("“{text}” contains a control character.").format(text=_UNPRINTABLE.sub("?", text))
        )


def check_minutes(minutes: int | None) -> None:
    if minutes is not None and not 1 <= minutes <= MAX_MEETUP_MINUTES:
        raise PolycalError(tr("A meetup lasts between a minute and 14 days."))


def check_window(window: Window | None, minutes: int | None) -> None:
    if window and minutes and window.minutes < minutes <= MINUTES_PER_DAY:
        raise PolycalError(
            tr("The window {window} is shorter than the meetup, which lasts {n} minutes.").format(
                window=window, n=minutes
            )
        )


@dataclass(frozen=True)
class Person:
    name: str
    colour: str = COLOURS[0]
    weekdays: frozenset[int] = EVERY_WEEKDAY
    weekly_cap: int | None = None
    away: tuple[DateRange, ...] = ()
    busy: BusyTimes | None = None
    id: str = field(default_factory=new_id)
    # Empty for the group's. Weekdays, hours, the rota, holidays and time away are in this zone.
    timezone: str = ""
    free_hours: FreeHours | None = None
    daily_cap: int = 1
    # Used only to keep someone on time, whether or not they are among `weekdays`.
    if_need_be: frozenset[int] = frozenset()
    rota: Rota | None = None
    # The region whose public holidays they keep clear, such as "DE-BY".
    public_holidays: str = ""

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise PolycalError(tr("A person needs a name."))
        check_text(self.name)
        if not re.fullmatch("#[0-9a-fA-F]{6}", self.colour):
            raise PolycalError(tr("A colour is written like #2f7ed8."))
        if self.weekly_cap is not None and self.weekly_cap < 0:
            raise PolycalError(tr("A weekly cap cannot be negative."))
        if not 1 <= self.daily_cap <= MAX_DAILY_CAP:
            raise PolycalError(
                tr("A daily cap is between 1 and {most} meetups.").format(most=MAX_DAILY_CAP)
            )
        if self.timezone:
            check_zone(self.timezone)
        check_region(self.public_holidays)
        if self.free_hours and self.weekdays and not any(map(self.hours_on, range(7))):
            raise PolycalError(
                tr("{name}’s free hours ({hours}) fall on none of their free weekdays.").format(
                    name=self.name, hours=self.free_hours
                )
            )

    @cached_property
    def name_key(self) -> str:
        return name_key(self.name)

    @cached_property
    def starting_weekdays(self) -> frozenset[int]:
        """Those on which a meetup may start, as far as hours and the rota allow."""
        return self.weekdays | self.if_need_be

    @cached_property
    def usable_weekdays(self) -> frozenset[int]:
        """Those with some free time, if need be."""
        weekdays = self.starting_weekdays
        if self.free_hours:
            weekdays = frozenset(filter(self.hours_on, weekdays))
        return weekdays - self.weekdays_on_duty

    @property
    def weekdays_on_duty(self) -> frozenset[int]:
        """Those that their rota never leaves free."""
        return self.rota.busy_weekdays() if self.rota else frozenset()

    @cached_property
    def week(self) -> tuple[tuple[Window, ...], ...]:
        """Their free hours on each weekday."""
        return tuple(map(self.hours_on, range(7)))

    @cached_property
    def stays_up(self) -> bool:
        """Whether some of their free hours pass midnight."""
        return any(window.end > MINUTES_PER_DAY for windows in self.week for window in windows)

    @cached_property
    def glad_weekdays(self) -> frozenset[int]:
        return self.usable_weekdays - self.if_need_be

    def hours_on(self, weekday: int) -> tuple[Window, ...]:
        """An if-need-be day with no free hours of its own has those of all the other days."""
        if self.free_hours is None or weekday not in self.starting_weekdays:
            return ()
        days = self.free_hours.days
        if weekday in self.if_need_be and not days[weekday]:
            return tuple(sorted({window for windows in days for window in windows}))
        return days[weekday]

    @property
    def room_per_week(self) -> int:
        """The most meetups that their weekdays and caps allow in a week."""
        room = len(self.usable_weekdays) * self.daily_cap
        return room if self.weekly_cap is None else min(room, self.weekly_cap)

    def is_away(self, day: date) -> bool:
        return any(day in days for days in self.away)


@dataclass(frozen=True)
class Relationship:
    # Ids, in the order in which the names are shown.
    people: tuple[str, ...]
    rhythm: Rhythm
    # None takes the group's usual time or length.
    start: time | None = None
    minutes: int | None = None
    place: str = ""
    weekdays: frozenset[int] = EVERY_WEEKDAY
    # As entered. A later meetup in the history takes precedence.
    last_met: date | None = None
    pauses: tuple[DateRange, ...] = ()
    title: str = ""
    # On the group's clock. The whole meetup lies within it, and `start` is then only the ideal.
    between: Window | None = None
    # Private: exported only when asked for.
    note: str = ""
    # Set once its people have changed: what its calendar events have always been known by.
    source: tuple[str, ...] = ()
    # None takes the group's choice.
    steady: bool | None = None
    # The names of things that only one meetup at a time may use.
    shares: tuple[str, ...] = ()
    # It goes ahead with so many, if all whom it needs are among them. None is everyone.
    at_least: int | None = None
    needs: tuple[str, ...] = ()
    # Which of these people's relationships it is, whatever its title becomes.
    number: int = 1

    def __post_init__(self) -> None:
        check_members(self.people)
        check_text(self.place)
        check_text(self.title)
        check_text(self.note, MAX_NOTE_LENGTH)
        check_minutes(self.minutes)
        check_window(self.between, self.minutes)
        if self.last_met:
            check_date(self.last_met)
        self._check_quorum()
        if len(self.shares) > MAX_SHARES:
            raise PolycalError(tr("A meetup can share at most {n} things.").format(n=MAX_SHARES))
        for thing in self.shares:
            check_text(thing)

    def _check_quorum(self) -> None:
        everyone = len(self.people)
        if self.at_least is not None and not 2 <= self.at_least <= everyone:
            text = tr("At least {n} cannot come, since it has only {everyone} people.")
            if self.at_least < 2:
                text = tr("A meetup needs at least 2 people, not {n}.")
            raise PolycalError(text.format(n=self.at_least, everyone=everyone))
        if not set(self.needs) <= set(self.people):
            raise PolycalError(tr("Someone whom it needs is not one of its people."))

    @property
    def least(self) -> int:
        """The fewest people with whom it goes ahead."""
        return max(self.at_least or len(self.people), len(set(self.needs)))

    @cached_property
    def things(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(thing_key, self.shares)))

    @cached_property
    def key(self) -> RelationshipKey:
        return relationship_key(*self.people, number=self.number)

    def pause_on(self, day: date) -> DateRange | None:
        return next((pause for pause in self.pauses if day in pause), None)

    def growing_days(self, since: date, day: date) -> int:
        """The days from `since` to `day` on which heat grew: a pause holds it still."""
        days = (day - since).days
        for pause in self.pauses:
            days -= pause.days_within(since, day)
        return days
