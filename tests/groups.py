"""Small groups for tests."""

from dataclasses import replace
from datetime import date, time, timedelta
from fractions import Fraction
from functools import cache

from polycal.group.edits import membership
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.intervals import parse_interval
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import Approach, Request, adopt, best_plan, usual_approach
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import WEEKDAY_CODES
from polycal.group.values.options import Options
from polycal.group.values.people import Relationship, relationship_key
from polycal.group.values.plan import LowerBound, Plan, RelationshipPlan
from tests.rules import assert_keeps_the_rules as assert_keeps_the_rules

MONDAY = date(2027, 1, 4)
ADA_BO, ADA_CY = ("Ada", "Bo"), ("Ada", "Cy")


def day(offset):
    return MONDAY + timedelta(offset)


def weekdays(codes):
    return frozenset(WEEKDAY_CODES.index(code) for code in codes.split())


def group_of(*wishes, **options):
    """From wishes such as "Ada Bo 2 weeks". Each person's id is their name."""
    group = Group(options=Options(timezone="Europe/Berlin", **options), id="test")
    for wish in wishes:
        one, other, interval = wish.split(maxsplit=2)
        new = membership.new_people(
            group, [name for name in (one, other) if name not in group.person]
        )
        group = membership.put_people(group, [replace(person, id=person.name) for person in new])
        group = membership.add_relationships(
            group, [Relationship((one, other), parse_interval(interval))]
        )
    return group


def with_person(group, person_id, **changes):
    return membership.put_people(group, [replace(group.person[person_id], **changes)])


def with_pair(group, one, other, **changes):
    return membership.put_relationships(
        group, [replace(group.relationship[relationship_key(one, other)], **changes)]
    )


def stale(plan):
    return plan and replace(plan, basis="")


def planned(group, today=MONDAY, approach=None):
    approach = approach or usual_approach(replace(group, plan=stale(group.plan)), today)
    group = adopt(group, best_plan(Request(group, today, approach)))
    check_plan(group)
    return group


def offsets(group, one, other, days=56):
    """When the pair met or will meet, in days after MONDAY."""
    dates = Timeline(group).meeting_dates(relationship_key(one, other), MONDAY, day(days - 1))
    return [(each - MONDAY).days for each in dates]


@cache
def household():
    """Ada & Bo are on Wednesdays and Ada & Cy on Fridays, though any day but Sunday would do."""
    group = group_of("Ada Bo weekly", "Ada Cy weekly", "Bo Di 2 weeks")
    group = with_pair(group, *ADA_BO, weekdays=weekdays("Wed"))
    group = planned(with_pair(group, *ADA_CY, weekdays=weekdays("Fri")))
    for key in (ADA_BO, ADA_CY):
        group = with_pair(group, *key, weekdays=weekdays("Mon Tue Wed Thu Fri Sat"))
    group = planned(group, approach=Approach.CALM)
    assert (offsets(group, *ADA_BO, 14), offsets(group, *ADA_CY, 14)) == ([2, 9], [4, 11])
    return group


def with_gathering(group, *people, every="weekly", **details):
    return membership.add_relationships(
        group, [Relationship(people, parse_interval(every), **details)]
    )


def with_cycle(group, cycle, meetups, **details):
    """A plan made by hand, from MONDAY: `meetups` maps each key to {day number: "19:00"}."""
    relationships = {
        key: RelationshipPlan(
            group.relationship[key].rhythm.rate,
            tuple(starts),
            day(-1),
            tuple(minute_of(time.fromisoformat(each)) for each in starts.values() if each),
        )
        for key, starts in meetups.items()
    }
    plan = Plan(MONDAY, 0, cycle, relationships, LowerBound(Fraction(1)), group.basis, **details)
    return replace(group, plan=plan)


def listing(group, first, days):
    """Such as "Wed 01-06 19:00 Ada & Bo"."""
    found = Timeline(group).appointments(first, first + timedelta(days - 1))
    return [f"{each.start:%a %m-%d %H:%M} {each.label}" for _, each in found]
