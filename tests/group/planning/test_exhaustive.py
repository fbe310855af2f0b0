"""Small households against a search of every plan that their rules allow."""

from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from itertools import combinations, product
from math import ceil
from random import Random
from zoneinfo import ZoneInfo

import pytest

from polycal.group.edits import membership
from polycal.group.parsing.times import parse_free_hours
from polycal.group.values.people import Relationship
from polycal.group.values.rhythm import Rhythm
from tests.group.planning.cases import roughly_planned
from tests.groups import assert_keeps_the_rules, day, group_of, with_person
from tests.rules import broken_rules

NAMES = ["Ada", "Bo", "Cy", "Di"]


def random_household(rng):
    group = group_of(steady=rng.random() < 0.4)
    people = membership.new_people(group, NAMES)
    group = membership.put_people(group, [replace(each, id=each.name) for each in people])
    for name in NAMES:
        rules = {
            "weekdays": frozenset(rng.sample(range(7), rng.randint(2, 5))),
            "weekly_cap": rng.randint(1, 3),
            "free_hours": parse_free_hours("Mon-Fri 17:00-23:00; Sat-Sun 10:00-23:00"),
            "daily_cap": 2,
        }
        group = with_person(group, name, **{k: v for k, v in rules.items() if rng.random() < 0.3})
    circles = rng.sample([*combinations(NAMES, 2), *combinations(NAMES, 3), tuple(NAMES)], 2)
    circles.append(rng.choice([circles[0], *combinations(NAMES, 2)]))
    for title, people in zip("ABC", circles, strict=True):
        every = rng.choice([2, 3, 4, 7, 7])
        details = {"title": title, "start": time(rng.choice([12, 19, 19])), "minutes": 120}
        if every > 2 and rng.random() < 0.4:
            details["minutes"] = rng.choice([1500, 2760])
        if rng.random() < 0.5:
            details["shares"] = ("the flat",)
        if len(people) > 2 and rng.random() < 0.7:
            details |= {"at_least": len(people) - 1, "needs": tuple(people[: rng.randrange(2)])}
        group = membership.add_relationships(
            group, [Relationship(people, Rhythm.every(every), **details)]
        )
    return group


def casts(group, wish, weekday):
    """Each smallest set of people with whom it could start on that weekday."""
    start = datetime.combine(day(weekday), wish.start, ZoneInfo(group.options.timezone))
    span = start.astimezone(UTC), start.astimezone(UTC) + timedelta(minutes=wish.minutes)
    return [
        [person.id for person in cast]
        for cast in combinations(group.people_in(wish.key), wish.at_least or len(wish.people))
        if set(wish.needs) <= {person.id for person in cast}
        and not list(broken_rules(group, wish.key, *span, cast))
    ]


def can_keep(group, longest_gaps):
    """Whether some endless plan keeps these gaps, by relationship: a cycle among all states."""
    wishes = sorted((group.relationship[key] for key in longest_gaps), key=lambda each: each.start)
    choices = [list(product(*([*casts(group, w, d), []] for w in wishes))) for d in range(7)]
    weekly_caps = {each.id: each.weekly_cap for each in group.people if each.weekly_cap}

    def following(weekday, waits, taken_until, this_week):
        for choice in choices[weekday]:
            until, today = dict(taken_until), [person for cast in choice for person in cast]
            week = sorted([*this_week, *(each for each in today if each in weekly_caps)])
            fits = all(today.count(each) <= group.person[each].daily_cap for each in today)
            fits &= all(week.count(each) <= weekly_caps[each] for each in week)
            for wish, cast in zip(wishes, choice, strict=True):
                for resource in cast and [*cast, *wish.shares]:
                    fits &= until.get(resource, 0) <= wish.start.hour * 60
                    until[resource] = wish.start.hour * 60 + wish.minutes
            later = tuple(1 if cast else wait + 1 for wait, cast in zip(waits, choice, strict=True))
            if fits and all(n <= longest_gaps[w.key] for n, w in zip(later, wishes, strict=True)):
                left = frozenset((each, end - 1440) for each, end in until.items() if end > 1440)
                yield (weekday + 1) % 7, later, left, tuple(week) if weekday < 6 else ()

    first = 0, (1,) * len(wishes), frozenset(), ()
    path, dead_ends = {first: following(*first)}, set()
    while path:
        state = next(reversed(path))
        step = next((each for each in path[state] if each not in dead_ends), None)
        if step in path:
            return True
        if step:
            path[step] = following(*step)
        else:
            dead_ends.add(path.popitem()[0])
    return False


@pytest.mark.parametrize("seed", range(20))
def test_no_rule_is_broken_and_no_plan_beats_the_bound(seed):
    group = roughly_planned(random_household(Random(seed)))
    plan = group.plan
    assert_keeps_the_rules(group, 70)
    for wish in group.relationships:
        is_possible = any(casts(group, wish, weekday) for weekday in range(7))
        assert bool(plan.days_of(wish.key)) == is_possible
    intervals = {key: group.relationship[key].rhythm.interval for key in plan.relationships}
    kept = {key: int(plan.peak_heat * each) for key, each in intervals.items()}
    assert can_keep(group, kept)
    if plan.bound.heat > 1:
        cooler = {key: ceil(plan.bound.heat * each) - 1 for key, each in intervals.items()}
        assert not can_keep(group, cooler)
