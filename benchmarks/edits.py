"""Time passing, and the everyday edits after which a group is planned again."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

from polycal.scheduling.problem import Pace, Previous, Problem, Wish
from polycal.scheduling.schedule import Schedule

# An edit gives the new problem, and the relationships that it is about.
Edit = Callable[[Problem, Random], tuple[Problem, set[int]]]


def meetups(schedule: Schedule, end: int) -> list[list[int]]:
    """Each relationship's meeting days before `end`."""
    return [schedule.days_before(index, end) for index in range(len(schedule.days))]


def days_later(problem: Problem, schedule: Schedule, days: int) -> tuple[Problem, Schedule]:
    """Both as seen from day `days`, all meetups before it having been held."""

    def ahead(dated: frozenset[int]) -> frozenset[int]:
        return frozenset(day - days for day in dated if day >= days)

    lead_in, weekday = max(0, schedule.lead_in - days), (problem.first_weekday + days) % 7
    used = [list(each.used_days) for each in problem.resources]
    relationships, future = [], []
    for relationship, met in zip(
        problem.relationships, meetups(schedule, days + lead_in + schedule.cycle), strict=True
    ):
        held = met[: bisect_left(met, days)]
        future.append(tuple(day - days for day in met[len(held) :]))
        for person in relationship.resources:
            used[person] += held
        relationships.append(
            replace(
                relationship,
                met_this_week=sum(day >= days - weekday for day in held),
                blocked_days=ahead(relationship.blocked_days),
                pinned_days=ahead(relationship.pinned_days),
                waited=days - held[-1]
                if held
                else relationship.waited + max(0, days - relationship.resumes_on),
                resumes_on=max(0, relationship.resumes_on - days),
                has_met=relationship.has_met or bool(held),
            )
        )
    people = tuple(
        replace(person, used_days=tuple(day - days for day in own if day >= days - weekday))
        for person, own in zip(problem.resources, used, strict=True)
    )
    later = Problem(people, tuple(relationships), problem.pace, weekday)
    return later, Schedule(lead_in, schedule.cycle, tuple(future))


def following(edited: Problem, before: Problem, schedule: Schedule, fixed_days: int = 7) -> Problem:
    """`edited` with the schedule of `before` as its previous one. New relationships come last."""
    added = len(edited.relationships) - len(before.relationships)
    rates = (*(relationship.rate for relationship in before.relationships), *[None] * added)
    schedule = replace(schedule, days=schedule.days + ((),) * added)
    return replace(edited, previous=Previous(schedule, rates, fixed_days))


def _usual_rates(problem: Problem) -> list[Fraction]:
    if problem.pace is Pace.FASTEST:
        return sorted({relationship.rate for relationship in problem.relationships})
    return [Fraction(1, days) for days in (7, 10, 14, 21, 28, 30, 42, 60, 90)]


def change_interval(problem: Problem, random: Random) -> tuple[Problem, set[int]]:
    relationships, index = list(problem.relationships), random.randrange(len(problem.relationships))
    rate = random.choice(
        [rate for rate in _usual_rates(problem) if rate != relationships[index].rate]
    )
    relationships[index] = replace(relationships[index], rate=rate)
    return replace(problem, relationships=tuple(relationships)), {index}


def add_relationship(problem: Problem, random: Random) -> tuple[Problem, set[int]]:
    """Two strangers, on the weekdays that both are known to use."""
    given, weekdays = problem.relationships, [frozenset[int]() for _ in problem.resources]
    for relationship in given:
        for person in relationship.resources:
            weekdays[person] |= relationship.weekdays
    linked = [set(relationship.resources) for relationship in given]
    pairs = combinations(range(len(weekdays)), 2)
    a, b = random.choice(
        [(a, b) for a, b in pairs if {a, b} not in linked and weekdays[a] & weekdays[b]]
    )
    rate = random.choice(_usual_rates(problem))
    new = Wish((a, b), rate, weekdays=weekdays[a] & weekdays[b])
    return replace(problem, relationships=(*given, new)), {len(given)}


def send_away(problem: Problem, random: Random) -> tuple[Problem, set[int]]:
    person, first = random.randrange(len(problem.resources)), random.randrange(35)
    relationships = list(problem.relationships)
    own = {index for index, each in enumerate(relationships) if person in each.resources}
    for index in own:
        away = relationships[index].blocked_days.union(range(first, first + 7))
        relationships[index] = replace(relationships[index], blocked_days=away)
    return replace(problem, relationships=tuple(relationships)), own


EDITS: dict[str, Edit] = {
    "change an interval": change_interval,
    "add a relationship": add_relationship,
    "a week away": send_away,
}


def kept_share(old: Schedule, new: Schedule, ignored: set[int], days: int = 56) -> float:
    """The share of the other relationships' meetups in so many days that keep their dates."""
    both = enumerate(zip(meetups(old, days), meetups(new, days), strict=False))
    kept = [
        day in now
        for relationship, (was, now) in both
        if relationship not in ignored
        for day in was
    ]
    return sum(kept) / len(kept)
