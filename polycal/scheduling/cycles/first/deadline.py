"""The Deadline-Driven rule (Agarwal, 2026), in exact arithmetic.

It is earliest-deadline-first, a day at a time: quick and usually good, but its heat has no bound.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import ceil, inf

from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.problem import Problem


def deadline_driven(problem: Problem, demand: Demand) -> Iterator[list[int]]:
    """The relationships that meet on each day from day 0 on, for ever.

    Pins and meetups outside the plan take their room first. Then the relationships that are due
    meet in the order in which they would reach twice that heat, each if all its people have room.
    """
    people_in, weekdays = demand.people_in, demand.weekdays
    until_due, deadline_offsets, ticks_per_day = _timing(demand)
    pins = defaultdict(list)
    falls_due = defaultdict(list)
    # The people whose room on a day is spoken for, once for each such meetup.
    reserved = defaultdict(list)
    for index, person in enumerate(problem.resources):
        for day in person.used_days:
            reserved[day].append(index)
    due_on, deadlines, blocked = [], [], []
    for relationship, given in enumerate(problem.relationships):
        last_met = given.resumes_on - given.waited
        due_on.append(max(given.resumes_on, last_met + until_due[relationship], 0))
        falls_due[due_on[relationship]].append(relationship)
        deadlines.append(last_met * ticks_per_day + deadline_offsets[relationship])
        blocked.append(given.blocked_days)
        for day in given.pinned_days:
            pins[day].append(relationship)
            reserved[day] += given.resources

    waiting: set[int] = set()
    daily_caps = [person.daily_cap for person in problem.resources]
    this_week: list[float] = []
    for day in count():
        weekday = (problem.first_weekday + day) % 7
        if day == 0 or weekday == 0:
            days = range(day - weekday, day + 7 - weekday)
            taken = Counter(index for later in days for index in reserved.get(later, ()))
            this_week = _room_this_week(problem, taken)
        waiting.update(each for each in falls_due.pop(day, ()) if due_on[each] == day)
        meeting = list(pins.get(day, ()))
        waiting.difference_update(meeting)
        today = daily_caps.copy()
        for index in reserved.get(day, ()):
            today[index] -= 1
        full = {index for index in demand.people if today[index] <= 0 or this_week[index] <= 0}
        for relationship in sorted(waiting, key=deadlines.__getitem__):
            if not full.isdisjoint(people_in[relationship]):
                continue
            if not weekdays[relationship] >> weekday & 1:
                continue
            if day in blocked[relationship]:
                continue
            meeting.append(relationship)
            for index in people_in[relationship]:
                today[index] -= 1
                this_week[index] -= 1
                if today[index] <= 0 or this_week[index] <= 0:
                    full.add(index)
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


def _room_this_week(problem: Problem, taken: Counter[int]) -> list[float]:
    """Each person's meetups left under the weekly cap, once those `taken` are set aside."""
    return [
        inf if person.weekly_cap is None else person.weekly_cap - taken.get(index, 0)
        for index, person in enumerate(problem.resources)
    ]
