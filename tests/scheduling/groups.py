"""Small named groups, random ones, and ways to read a schedule."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, pairwise

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from benchmarks.edits import meetups
from polycal.scheduling.masks import between
from polycal.scheduling.planner import solve
from polycal.scheduling.problem import EVERY_WEEKDAY, Pace, Problem, Wish
from polycal.scheduling.resources import Resource

# A small budget, for properties that must hold wherever the search is cut off.
LITTLE_WORK = 50_000
MON, TUE, WED, THU, FRI, SAT, SUN = range(7)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        # Shrinking a failure takes minutes of planning.
        phases=[Phase.explicit, Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


def every(a, b, days, **details):
    details.setdefault("has_met", "waited" in details)
    return Wish((a, b), 1 / Fraction(days), **details)


@dataclass(frozen=True)
class Person:
    """A resource, with days that hold for all the relationships that it is in."""

    weekdays: frozenset = EVERY_WEEKDAY
    weekly_cap: int | None = None
    blocked_days: frozenset = frozenset()
    used_days: tuple = ()
    daily_cap: int = 1


def problem_of(people, relationships, *options, **details):
    narrowed = (
        replace(
            each,
            weekdays=each.weekdays.intersection(*(people[n].weekdays for n in each.resources)),
            blocked_days=each.blocked_days.union(*(people[n].blocked_days for n in each.resources)),
        )
        for each in relationships
    )
    resources = (Resource(each.daily_cap, each.weekly_cap, each.used_days) for each in people)
    return Problem(tuple(resources), tuple(narrowed), *options, **details)


def free_on(*weekdays, **details):
    return Person(frozenset(weekdays), **details)


def group(*relationships, people=None, **details):
    """`people` gives the limits of some people by number; the others have none."""
    size = 1 + max(max(relationship.resources) for relationship in relationships)
    everyone = tuple((people or {}).get(number, Person()) for number in range(size))
    return problem_of(everyone, relationships, **details)


def fastest(edges):
    return group(*(Wish((a, b), Fraction(rate)) for a, b, rate in edges), pace=Pace.FASTEST)


def star(*intervals, hub=None):
    relationships = (every(0, other, days) for other, days in enumerate(intervals, 1))
    return group(*relationships, people={0: hub or Person()})


def g_star(problem):
    people = range(len(problem.resources))
    return max(
        sum(p.rate for p in problem.relationships if person in p.resources) for person in people
    )


def best(problem, *options, **named):
    return list(solve(problem, *options, **named))[-1]


def planned(problem, **named):
    return best(problem, **named).schedule


def gaps_from_the_start(problem, schedule):
    """Each relationship's gaps, from its last meetup through the lead-in and two cycles."""
    days = meetups(schedule, schedule.lead_in + 2 * schedule.cycle)
    return [
        [
            later - earlier
            for earlier, later in pairwise([relationship.resumes_on - relationship.waited, *met])
        ]
        for relationship, met in zip(problem.relationships, days, strict=True)
    ]


def peak_with_lead_in(problem, schedule):
    gaps = gaps_from_the_start(problem, schedule)
    return max(
        max(own) * relationship.rate
        for own, relationship in zip(gaps, problem.relationships, strict=True)
    )


QUARTERS = sum(1 << minute for minute in range(0, 1440, 15))


def starts_between(first, last):
    """The quarter hours from one hour of the day to another, both included."""
    return QUARTERS & between(round(60 * first), round(60 * last) + 1)


def at(hour):
    return starts_between(hour, hour)


@dataclass
class MadeUpHours:
    """Each relationship's usual starts, others on some days, and a night that loses an hour."""

    usual: list
    lengths: list
    dated: dict = field(default_factory=dict)
    ideal: int = 19 * 60
    short_day: int | None = None
    # For some relationships, the people for whom their meetups count on the day before.
    eves: dict = field(default_factory=dict)
    is_exact = True
    varies_by_weekday = False

    @property
    def dated_days(self):
        return max([self.short_day or -2, *(day for _, day in self.dated)]) + 2

    def starts(self, relationship, day):
        return self.dated.get((relationship, day), self.usual[relationship])

    def usual_starts(self, relationship, weekday):
        return self.usual[relationship]

    def ideal_start(self, relationship):
        return self.ideal

    def minutes(self, relationship, day=None):
        return self.lengths[relationship]

    def on_eve(self, relationship, day=None):
        return frozenset(self.eves.get(relationship, ()))

    def instant(self, day, start):
        is_after = self.short_day is not None and (day, start) >= (self.short_day, 180)
        return day * 1440 + start - 60 * is_after


def with_hours(problem, hours):
    """A day without a start is blocked."""
    relationships = tuple(
        replace(
            each,
            blocked_days=each.blocked_days.union(
                day for (own, day), starts in hours.dated.items() if own == index and not starts
            ),
        )
        for index, each in enumerate(problem.relationships)
    )
    return replace(problem, relationships=relationships, hours=hours)


def _edges(people, most):
    possible = st.sampled_from(list(combinations(range(people), 2)))
    return st.lists(possible, min_size=1, max_size=most, unique=True)


@st.composite
def rate_groups(draw, people=9, relationships=20, rates=None):
    if rates is None:
        rates = st.builds(Fraction, st.integers(1, 40), st.integers(1, 5))
    return fastest((a, b, draw(rates)) for a, b in draw(_edges(people, relationships)))


@st.composite
def limited_groups(
    draw, people=5, relationships=6, intervals=(2, 3.5, 7, 10, 14, 30, 90), dated=True
):
    """Groups with weekdays and caps and, if `dated`, history, time away, pauses and a pin."""
    weekdays = st.just(EVERY_WEEKDAY) | st.frozensets(st.integers(0, 6)).map({SAT}.union)
    days = st.frozensets(st.integers(0, 40), max_size=12 * dated)
    first_weekday = draw(st.integers(0, 6))
    everyone = tuple(
        Person(
            frozenset(draw(weekdays)),
            draw(st.none() | st.integers(1, 3)),
            draw(days),
            (-1,) * draw(st.integers(0, min(2, first_weekday) * dated)),
        )
        for _ in range(people)
    )
    chosen = []
    for a, b in draw(_edges(people, relationships)):
        details = {}
        if dated:
            details["blocked_days"] = draw(days)
            details["waited"] = draw(st.integers(0, 60))
            details["resumes_on"] = draw(st.sampled_from((0, 0, 9)))
            if not chosen and draw(st.booleans()):
                details["pinned_days"] = frozenset({49 + SAT - first_weekday})
        chosen.append(every(a, b, draw(st.sampled_from(intervals)), **details))
    return problem_of(everyone, tuple(chosen), draw(st.sampled_from(Pace)), first_weekday)
