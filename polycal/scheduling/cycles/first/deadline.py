"""The Deadline-Driven rule (Agarwal, 2026), in exact arithmetic.

It is earliest-deadline-first, a day at a time: quick and usually good, but its heat has no bound.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import ceil

from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.problem import Problem
from polycal.scheduling.resources import RoomLedger


def deadline_driven(problem: Problem, demand: Demand) -> Iterator[list[int]]:
    """The relationships that meet on each day from day 0 on, for ever.

    Pins and meetups outside the plan take their room first. Then the relationships that are due
    meet in the order in which they would reach twice that heat, each if all its people have room.
    """
    takes, weekdays = demand.takes, demand.weekdays
    until_due, deadline_offsets, ticks_per_day = _timing(demand)
    pins = defaultdict(list)
    falls_due = defaultdict(list)
    # The resources whose room on a day is spoken for, once for each such meetup.
    reserved = defaultdict(list)
    for resource in demand.resources:
        for day in problem.resources[resource].used_days:
            reserved[day].append(resource)
    due_on, deadlines = [], []
    for relationship, given in enumerate(problem.relationships):
        last_met = given.resumes_on - given.waited
        due_on.append(max(given.resumes_on, last_met + until_due[relationship], 0))
        falls_due[due_on[relationship]].append(relationship)
        deadlines.append(last_met * ticks_per_day + deadline_offsets[relationship])
        for day in given.pinned_days:
            pins[day].append(relationship)
            reserved[day] += given.resources

    waiting: set[int] = set()
    for day in count():
        weekday = (problem.first_weekday + day) % 7
        if day == 0 or weekday == 0:
            week = RoomLedger(problem.resources, (), 7)
            for offset in range(7):
                for resource in reserved.get(day - weekday + offset, ()):
                    week.use(resource, offset)
        waiting.update(each for each in falls_due.pop(day, ()) if due_on[each] == day)
        meeting = list(pins.get(day, ()))
        waiting.difference_update(meeting)
        full = {resource for resource in demand.resources if _is_full(week, resource, weekday)}
        for relationship in sorted(waiting, key=deadlines.__getitem__):
            if not full.isdisjoint(takes[relationship]):
                continue
            if not weekdays[relationship] >> weekday & 1:
                continue
            if day in problem.relationships[relationship].blocked_days:
                continue
            meeting.append(relationship)
            for resource in takes[relationship]:
                week.use(resource, weekday)
                if _is_full(week, resource, weekday):
                    full.add(resource)
        for relationship in meeting:
            waiting.discard(relationship)
            due_on[relationship] = day + until_due[relationship]
            falls_due[due_on[relationship]].append(relationship)
            deadlines[relationship] = day * ticks_per_day + deadline_offsets[relationship]
        yield meeting


def _timing(demand: Demand) -> tuple[list[int], list[int], int]:
    """Days from a meetup until each is due, ticks until its deadline, and the ticks in a day.

    A tick stands for a rank among the deadlines' fractions of a day, with ties in the order of the
    relationships, so that comparing integers gives exactly the order of the rational deadlines.
    """
    intervals = {rate: demand.due / rate for rate in set(demand.rates)}
    split = {rate: divmod(2 * interval, 1) for rate, interval in intervals.items()}
    fractions: list[Fraction] = sorted({fraction for _, fraction in split.values()})
    rank = {fraction: place for place, fraction in enumerate(fractions)}
    timing = {
        rate: (ceil(intervals[rate]), whole * len(rank) + rank[fraction])
        for rate, (whole, fraction) in split.items()
    }
    each = [timing[rate] for rate in demand.rates]
    offsets = [ticks * len(each) + relationship for relationship, (_, ticks) in enumerate(each)]
    return [days for days, _ in each], offsets, len(rank) * len(each)


def _is_full(week: RoomLedger, resource: int, weekday: int) -> bool:
    return week.day_room[resource][weekday] <= 0 or week.week_room[resource][0] <= 0
