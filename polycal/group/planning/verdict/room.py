"""How many meetups a week a person is asked for, and how many they have room for."""

from enum import Enum, auto
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.people import Person
from polycal.scheduling.relaxation import most_in_a_day


class Limit(Enum):
    WEEKLY_CAP = auto()
    DAYS = auto()  # the daily cap, on each usable day
    HOURS = auto()  # fewer meetups than the daily cap fit into a day
    ROTA = auto()


class Room(NamedTuple):
    # An average, for someone with a rota.
    meetups: float
    limit: Limit
    # Those on which one of their relationships can meet.
    weekdays: frozenset[int]


def asked_per_week(group: Group, person_id: str) -> float:
    return sum(each.rhythm.meetups_per_week for each in group.relationships_of[person_id])


def room_of(group: Group, person_id: str) -> Room:
    person = group.person[person_id]
    keys = [each.key for each in group.relationships_of[person_id]]
    weekdays = person.usable_weekdays
    if keys:
        weekdays = frozenset().union(*map(group.availability.usual_weekdays, keys))
    held = {weekday: fitting(group, person_id, weekday, person.daily_cap) for weekday in weekdays}
    meetups = sum(count * _share_off_duty(person, weekday) for weekday, count in held.items())
    if person.weekly_cap is not None and person.weekly_cap <= meetups:
        return Room(person.weekly_cap, Limit.WEEKLY_CAP, weekdays)
    if meetups < sum(held.values()):
        return Room(meetups, Limit.ROTA, weekdays)
    is_full = all(count == person.daily_cap for count in held.values())
    return Room(meetups, Limit.DAYS if is_full else Limit.HOURS, weekdays)


def is_over_asked(group: Group, person_id: str) -> bool:
    """By enough to show in one decimal, and leaving aside relationships that can never meet."""
    theirs = group.relationships_of[person_id]
    asked = sum(
        each.rhythm.meetups_per_week
        for each in theirs
        if group.availability.usual_weekdays(each.key)
    )
    return asked > room_of(group, person_id).meetups + 0.05


def fitting(group: Group, person_id: str, weekday: int, cap: int) -> int:
    """How many of a person's meetups, up to `cap`, could follow one another on that weekday."""
    keys = [each.key for each in group.relationships_of[person_id]]
    if cap == 1 or not keys:
        return cap
    starts_of = group.availability.ordinary_week.starts
    choices = ((starts_of(key, weekday), group.usual_setting(key).minutes) for key in keys)
    return most_in_a_day(choices, cap)


def _share_off_duty(person: Person, weekday: int) -> float:
    if not (rota := person.rota):
        return 1
    weeks, first = sum(run.days for run in rota.runs), monday_of(rota.start) + DAY * weekday
    return sum(not rota.is_busy(first + DAY * 7 * week) for week in range(weeks)) / weeks
