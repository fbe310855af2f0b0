"""Fits one week of the cycle to rules that the planner did not look at so far ahead.

The result depends on no other week's, so weeks can be worked out in any order.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date

from polycal.group.availability.circumstances import Circumstances
from polycal.group.availability.diary import Diary
from polycal.group.model.posing import Posing
from polycal.group.values.dates import DAY, DateRange, monday_of
from polycal.group.values.meetups import Meetup
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.problem import Problem
from polycal.scheduling.weeks.displacement import fit

# Each relationship's meetups, as a start in minutes by day.
Starts = dict[RelationshipKey, dict[date, int]]


def fitted_week(
    group: Circumstances,
    first: date,
    wanted: Starts,
    fixed: list[Meetup],
    cleared: Mapping[RelationshipKey, Iterable[date]],
) -> Starts:
    """From `first` to the end of its week, around the `fixed` meetups in and beside that week."""
    availability, end = group.availability, monday_of(first) + DAY * 7
    drifts = any(key in group.quorums or group.relationship[key].rhythm.monthly for key in wanted)
    is_disturbed = (
        fixed or drifts or any(availability.clock.changes_on(end - DAY * n) for n in range(1, 8))
    )
    meetups = ((key, day, start) for key in wanted for day, start in wanted[key].items())
    if not is_disturbed and all(availability.starts(k, d) >> at & 1 for k, d, at in meetups):
        return wanted
    keys = [key for key in group.relationship if key in wanted]
    keys.sort(key=lambda key: not group.relationship[key].rhythm.monthly)
    posing, diary, closed, narrowed = Posing(group, keys, first, end), Diary(group), {}, {}
    for meetup in fixed:
        diary.add(meetup.key, meetup.day, meetup.setting)
    for key in keys:
        closed[key] = {*cleared.get(key, ()), *(each.day for each in fixed if each.key == key)}
        for day in DateRange(first, end - DAY) if fixed else ():
            starts, length = availability.starts(key, day), availability.length(key, day)
            narrowed[key, day] = diary.clear_starts(key, day, length, starts)
            if not narrowed[key, day]:
                closed[key].add(day)
    problem = Problem(
        posing.resources(fixed),
        tuple(posing.relationship(key, closed[key]) for key in keys),
        first_weekday=first.weekday(),
        hours=posing.hours(narrowed),
    )
    numbered = [{posing.number(day): start for day, start in wanted[key].items()} for key in keys]
    placed: Starts = defaultdict(dict)
    for key, starts_by_day in zip(keys, fit(problem, numbered, posing.number(end)), strict=True):
        for number, start in starts_by_day.items():
            placed[key][first + DAY * number] = availability.ideal(key) if start is None else start
    return placed
