"""The peak of the weeks ahead and its bound, against a search of every possible calendar."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from polycal.scheduling.lateness import lateness_ahead
from polycal.scheduling.problem import DAYS_AHEAD, Wish
from tests.scheduling.groups import Person, best, every, group, problem_of, seeded

LAST_DATED_DAY = 20


def can_stay_under(problem, heat):
    """Follows every reachable vector of waits and weekly counts through the days."""
    relationships, people = problem.relationships, problem.resources
    everyone = range(len(relationships))
    choices = [each for size in range(len(everyone) + 1) for each in combinations(everyone, size)]
    states = {(tuple(each.waited for each in relationships), (0,) * len(people))}
    last_monday = None
    for day in range(DAYS_AHEAD):
        if day > LAST_DATED_DAY and day % 7 == 0:
            if states == last_monday:
                break
            last_monday = states
        states = {
            (waits, used if day % 7 else (0,) * len(people))
            for waits, used in states
            if all(wait * each.rate < heat for wait, each in zip(waits, relationships, strict=True))
        }
        reached = set()
        for chosen in choices:
            met = Counter(person for index in chosen for person in relationships[index].resources)
            taken = [met[n] + person.used_days.count(day) for n, person in enumerate(people)]
            if any(taken[n] > people[n].daily_cap for n in met) or any(
                day in relationships[index].blocked_days
                or day % 7 not in relationships[index].weekdays
                for index in chosen
            ):
                continue
            for waits, used in states:
                now = tuple(
                    used[n] + taken[n] if people[n].weekly_cap else 0 for n in range(len(people))
                )
                if all(now[n] <= (person.weekly_cap or 0) for n, person in enumerate(people)):
                    reached.add((tuple(1 if n in chosen else waits[n] + 1 for n in everyone), now))
        states = reached
    return bool(states)


@st.composite
def tiny_groups(draw):
    sets = st.sampled_from([(0, 1), (0, 2), (1, 2), (0, 1, 2), (0, 3)])
    hub = Person(
        weekly_cap=draw(st.none() | st.integers(2, 4)),
        daily_cap=draw(st.integers(1, 2)),
        used_days=tuple(draw(st.lists(st.integers(0, 10), max_size=1))),
    )
    relationships = tuple(
        Wish(
            people,
            Fraction(1, draw(st.integers(2, 6))),
            weekdays=draw(st.frozensets(st.integers(0, 6), min_size=4)),
            blocked_days=draw(st.frozensets(st.integers(0, LAST_DATED_DAY), max_size=6)),
            waited=draw(st.integers(1, 6)),
            has_met=True,
        )
        for people in draw(st.lists(sets, min_size=2, max_size=3, unique=True))
    )
    return problem_of((hub, Person(), Person(), Person()), relationships)


@seeded(12)
@given(tiny_groups())
def test_no_calendar_stays_under_the_bound(problem):
    result = best(problem, work=150_000)
    peak = lateness_ahead(problem, result.schedule).peak
    assert result.bound_ahead <= peak
    assert can_stay_under(problem, peak + Fraction(1, 1000))
    assert result.bound_ahead <= 1 or not can_stay_under(problem, result.bound_ahead)


def test_a_queue_after_time_away_is_bounded_and_reached():
    away = Person(blocked_days=frozenset(range(7, 14)))
    problem = group(*(every(0, other, 7, waited=other) for other in (1, 2, 3)), people={0: away})
    result = best(problem)
    assert lateness_ahead(problem, result.schedule).peak == result.bound_ahead == Fraction(10, 7)
