"""How many meetups a week a person is asked for, and how many they have room for."""

from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.people import Person, Relationship, RelationshipKey
from polycal.scheduling.masks import lowest
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.scheduling.relaxation import most_in_a_day


class Limit(Enum):
    WEEKLY_CAP = auto()
    DAYS = auto()  # the daily cap, on each usable day
    HOURS = auto()  # fewer meetups than the daily cap fit into a day
    ROTA = auto()
    STAYS = auto()  # they cover days after their first


class Room(NamedTuple):
    # An average, for someone with a rota.
    meetups: float
    limit: Limit
    # Those on which one of their relationships can meet.
    weekdays: frozenset[int]


def needed_in(group: Group, key: RelationshipKey) -> tuple[str, ...]:
    """Those without whom they cannot meet."""
    return group.quorums[key].needs if key in group.quorums else key


def obligations(group: Group, person_id: str) -> list[Relationship]:
    """Their relationships that cannot meet without them."""
    theirs = group.relationships_of[person_id]
    return [each for each in theirs if person_id in needed_in(group, each.key)]


def asked_per_week(group: Group, person_id: str) -> float:
    """A gathering that can go ahead without them asks only for the room that is left."""
    everything = _per_week(group.relationships_of[person_id])
    if (needed := _per_week(obligations(group, person_id))) == everything:
        return needed
    return max(needed, min(everything, room_of(group, person_id).meetups))


def _per_week(relationships: Iterable[Relationship]) -> float:
    return sum(each.rhythm.meetups_per_week for each in relationships)


def room_of(group: Group, person_id: str) -> Room:
    person = group.person[person_id]
    keys = [each.key for each in group.relationships_of[person_id]]
    weekdays = person.usable_weekdays
    if keys:
        weekdays = frozenset().union(*(_weekdays(group, key, person_id) for key in keys))
    held = {weekday: fitting(group, person_id, weekday, person.daily_cap) for weekday in weekdays}
    meetups = sum(count * _share_off_duty(person, weekday) for weekday, count in held.items())
    covered = _covered_by_stays(group, person_id, held)
    if person.weekly_cap is not None and person.weekly_cap <= meetups - covered:
        return Room(person.weekly_cap, Limit.WEEKLY_CAP, weekdays)
    if covered:
        return Room(max(0, meetups - covered), Limit.STAYS, weekdays)
    if meetups < sum(held.values()):
        return Room(meetups, Limit.ROTA, weekdays)
    is_full = all(count == person.daily_cap for count in held.values())
    return Room(meetups, Limit.DAYS if is_full else Limit.HOURS, weekdays)


def _weekdays(group: Group, key: RelationshipKey, person_id: str) -> frozenset[int]:
    """Those on which that relationship can meet with this person."""
    weekdays, week = group.availability.usual_weekdays(key), group.availability.ordinary_week
    if key not in group.quorums:
        return weekdays
    return frozenset(day for day in weekdays if week.free(key, day)[person_id])


def _covered_by_stays(group: Group, person_id: str, held: Mapping[int, int]) -> float:
    """The least room a week that their stays take on later days, which they leave no start on."""
    starts_of, theirs = group.availability.ordinary_week.starts, group.relationships_of[person_id]

    def covered(key: RelationshipKey, first: int) -> int:
        end = lowest(starts_of(key, first)) + group.usual_setting(key).minutes
        return sum(
            held.get(day := (first + later) % 7, 0)
            * all(starts_of(each.key, day) >> end - later * MINUTES_PER_DAY == 0 for each in theirs)
            for later in range(1, end // MINUTES_PER_DAY + 1)
        )

    return sum(
        each.rhythm.meetups_per_week
        * min((covered(each.key, day) for day in range(7) if starts_of(each.key, day)), default=0)
        for each in obligations(group, person_id)
        if group.usual_setting(each.key).is_stay
    )


def is_over_asked(group: Group, person_id: str) -> bool:
    """By enough to show in one decimal, and leaving aside relationships that can never meet."""
    theirs = obligations(group, person_id)
    asked = _per_week(each for each in theirs if group.availability.usual_weekdays(each.key))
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
