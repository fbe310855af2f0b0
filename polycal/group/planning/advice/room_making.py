"""Remedies for people who have too little room, and for wishes that ask too much."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from polycal.group.model.group import Group
from polycal.group.planning.advice.remedies import (
    Remedy,
    free_weekday,
    meet_less_often,
    widen_hours,
)
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.room import Limit, asked_per_week, fitting, obligations, room_of
from polycal.group.values.limits import MAX_DAILY_CAP, MAX_INTERVAL_DAYS
from polycal.group.values.people import Person, RelationshipKey
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY

# A limit is worth raising for someone who is asked for this share of it.
_TIGHT = 0.7
# Nobody is advised to wait more than so many times as long as they wished.
_MOST_SLOWING = 3


def higher_caps(group: Group, people: list[Person]) -> Iterator[Remedy]:
    for person in people:
        room, asked = room_of(group, person.id), asked_per_week(group, person.id)
        if asked <= _TIGHT * room.meetups:
            continue
        if room.limit is Limit.WEEKLY_CAP:
            cap, most = int(room.meetups), len(room.weekdays) * person.daily_cap
            for higher in (cap + 1, ceil(asked - 1e-9)):
                if cap < (higher := min(higher, most)):
                    yield Remedy(tr("Allow {name} {value} a week"), person.id, "weekly_cap", higher)
        elif room.meetups:
            enough = max(person.daily_cap + 1, ceil(person.daily_cap * asked / room.meetups - 1e-9))
            enough = min(enough, len(group.relationships_of[person.id]), MAX_DAILY_CAP)
            fit = max(fitting(group, person.id, weekday, enough) for weekday in room.weekdays)
            if fit > person.daily_cap:
                yield Remedy(tr("Allow {name} {value} a day"), person.id, "daily_cap", fit)


def more_time(group: Group, people: list[Person]) -> Iterator[Remedy]:
    for person in people:
        room = room_of(group, person.id)
        if room.limit is Limit.WEEKLY_CAP or asked_per_week(group, person.id) <= room.meetups:
            continue
        if room.limit is Limit.HOURS and person.free_hours:
            yield from (widen_hours(person, hours) for hours in (1, -1))
        theirs = group.relationships_of[person.id]
        partners = [each for tie in theirs for each in group.people_in(tie.key)]
        welcome = {
            day: sum(day in partner.usable_weekdays for partner in partners)
            for day in sorted(EVERY_WEEKDAY - person.starting_weekdays)
        }
        if any(welcome.values()):
            yield free_weekday(person, max(welcome, key=welcome.__getitem__))


def slower_rhythms(
    account: Account, late: list[RelationshipKey], people: list[Person]
) -> Iterator[Remedy]:
    """Only for lasting delays: one that passes is no reason to wish for less."""
    group = account.group
    for person in people if account.lasting else ():
        # The one relationship whose slowing down would bring this person within their room.
        excess = asked_per_week(group, person.id) - room_of(group, person.id).meetups
        theirs = [each for each in obligations(group, person.id) if not each.rhythm.monthly]
        for stay in (each for each in theirs if group.usual_setting(each.key).is_stay):
            yield from _every(group, stay.key, 2 * ceil(stay.rhythm.interval)) if excess > 0 else ()
        if not (busiest := max(theirs, key=lambda each: each.rhythm.rate, default=None)):
            continue
        left = Fraction(busiest.rhythm.meetups_per_week - excess).limit_denominator(10**6)
        if excess > 0 and busiest.rhythm.per_week and left >= 1:
            yield meet_less_often(busiest.key, Rhythm.times_a_week(int(left)))
        elif excess > 0 and left > 0:
            yield from _every(group, busiest.key, ceil(7 / left - Fraction(1, 10**4)))
    for key in [key for key in late if key in account.lasting][:2]:
        weeks = [week for week in account.short_weeks if week.key == key]
        in_reach = min((week.meetups for week in weeks if week.repeats), default=0)
        if in_reach := in_reach or max((week.meetups for week in weeks), default=0):
            yield meet_less_often(key, Rhythm.times_a_week(in_reach))
        elif waits := [wait.days for wait in account.waits if wait.key == key]:
            in_cycle = any(wait.repeats for wait in account.waits if wait.key == key)
            days = account.plan.longest_gaps[key] if in_cycle else 7 * ceil(max(waits) / 7)
            yield from _every(group, key, days)


def _every(group: Group, key: RelationshipKey, days: int) -> Iterator[Remedy]:
    rhythm = group.relationship[key].rhythm
    # Only whole weeks have a usual day.
    days = 7 * ceil(days / 7) if group.wants_steady(key) and days > 7 else days
    most = min(_MOST_SLOWING * ceil(rhythm.interval), MAX_INTERVAL_DAYS)
    if rhythm.interval < days <= most and not rhythm.monthly:
        yield meet_less_often(key, Rhythm.every(days))
