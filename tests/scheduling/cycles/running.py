"""Running the cycle stage alone, and groups with meetups of any size."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from polycal.scheduling.cycles.cycle import gaps_of
from polycal.scheduling.cycles.stage import cycle_steps
from polycal.scheduling.problem import EVERY_WEEKDAY, Pace, Wish
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.validation import check_schedule
from tests.scheduling.groups import SAT, Person, problem_of

# A budget for properties that must hold wherever the search is cut off.
LITTLE = 30_000
# Enough for a small group, whose search would spend all that is left on trifles.
SOME = 100_000


def undated(problem):
    people = (replace(each, used_days=()) for each in problem.resources)
    relationships = (
        replace(each, blocked_days=frozenset(), pinned_days=frozenset(), resumes_on=0)
        for each in problem.relationships
    )
    return replace(problem, resources=tuple(people), relationships=tuple(relationships))


def as_schedule(problem, cycle):
    """The cycle from day 0, once it is seen to keep every rule that has no date."""
    schedule = Schedule(0, cycle.length, cycle.turned(-problem.first_weekday).days)
    check_schedule(undated(problem), schedule)
    return schedule


def last_step(problem, *options, **named):
    *_, last = cycle_steps(problem, *options, **named)
    as_schedule(problem, last.cycle)
    return last


def cycled(problem, **named):
    return as_schedule(problem, last_step(problem, **named).cycle)


def peak(problem, cycle):
    longest = zip(cycle.longest_gaps(), problem.relationships, strict=True)
    return max(gap * relationship.rate for gap, relationship in longest)


def gaps(schedule, relationship):
    return set(gaps_of(schedule.days[relationship], schedule.cycle))


def weekdays(schedule, relationship):
    assert schedule.cycle % 7 == 0
    return {day % 7 for day in schedule.days[relationship]}


@st.composite
def mixed_groups(draw, people=5, relationships=6, intervals=(1, 2, 3.5, 7, 10, 30), limits=True):
    """Meetups of two to four, with daily caps and, given `limits`, weekly rules and one-offs."""
    weekdays = st.just(EVERY_WEEKDAY) | st.frozensets(st.integers(0, 6)).map({SAT}.union)
    everyone = [Person(daily_cap=draw(st.sampled_from((1, 1, 2, 3)))) for _ in range(people)]
    if limits:
        everyone = [
            replace(
                person,
                weekdays=frozenset(draw(weekdays)),
                weekly_cap=draw(st.none() | st.sampled_from((2, 3, 7, 8))),
                used_days=tuple(draw(st.lists(st.integers(0, 20), max_size=3))),
            )
            for person in everyone
        ]
    possible = [each for size in (2, 3, 4) for each in combinations(range(people), size)]
    sets = st.lists(st.sampled_from(possible), min_size=2, max_size=relationships, unique=True)
    chosen = tuple(
        Wish(each, 1 / Fraction(draw(st.sampled_from(intervals)))) for each in draw(sets)
    )
    return problem_of(tuple(everyone), chosen, draw(st.sampled_from(Pace)), draw(st.integers(0, 6)))
