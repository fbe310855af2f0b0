"""The days on which a relationship could meet if it had its people to itself."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from operator import sub

from polycal.group.model.group import Group
from polycal.group.planning.verdict.waits import Wait
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Pin, Skip
from polycal.group.values.people import Relationship, RelationshipKey


def cleared_days(group: Group, key: RelationshipKey) -> dict[date, Pin | Skip]:
    return group.dated_plan.commitments.cleared.get(key, {})


def open_days(group: Group, key: RelationshipKey, first: date, end: date) -> list[date]:
    if end <= first:
        return []
    closed = group.availability.blocked_days(key, first, end).union(cleared_days(group, key))
    return [
        day
        for day in _days_on(group.availability.usual_weekdays(key), first, end)
        if day not in closed
    ]


@lru_cache(maxsize=128)
def _days_on(weekdays: frozenset[int], first: date, end: date) -> tuple[date, ...]:
    days = map(date.fromordinal, range(first.toordinal(), end.toordinal()))
    return tuple(day for day in days if day.weekday() in weekdays)


def longest_gap(relationship: Relationship, dates: Sequence[date]) -> int:
    if relationship.pauses:
        return max(relationship.growing_days(*gap) for gap in pairwise(dates))
    longest: timedelta = max(map(sub, dates[1:], dates))
    return longest.days


def unavoidable_days(group: Group, wait: Wait, first: date) -> int:
    """Some wait of this length lies within that one in every plan that starts on `first`."""
    between = open_days(group, wait.key, max(first, wait.since + DAY), wait.until)
    return longest_gap(group.relationship[wait.key], [wait.since, *between, wait.until])
