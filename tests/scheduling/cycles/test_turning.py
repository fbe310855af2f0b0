from collections import Counter
from itertools import combinations

import pytest

from polycal.scheduling.cycles.cycle import gaps_of
from polycal.scheduling.cycles.stage import cycle_steps
from tests.scheduling.cycles.running import as_schedule, cycled
from tests.scheduling.groups import SAT, Person, every, free_on, group, star


def first_days(schedule):
    return [days[0] for days in schedule.days]


@pytest.mark.parametrize("weekday", [0, 3, 6])
@pytest.mark.parametrize("days", [7, 30, 90, 365])
def test_a_lone_relationship_with_no_history_starts_at_once(days, weekday):
    problem = group(every(0, 1, days), first_weekday=weekday)
    for step in cycle_steps(problem):
        assert first_days(as_schedule(problem, step.cycle)) == [0]


def test_it_starts_on_the_first_day_that_is_possible():
    assert first_days(cycled(star(90, hub=free_on(SAT)))) == [SAT]
    assert first_days(cycled(group(every(0, 1, 90, resumes_on=10)))) == [10]
    assert first_days(cycled(star(90, hub=Person(blocked_days=frozenset(range(4)))))) == [4]


def test_with_no_history_one_starts_at_once_and_the_rest_are_staggered():
    schedule = cycled(star(*[90] * 5))
    assert min(first_days(schedule)) == 0
    assert all(12 <= gap <= 22 for gap in gaps_of(sorted(first_days(schedule)), schedule.cycle))


def test_the_most_frequent_start_first():
    yearly, quarterly, monthly = first_days(cycled(star(365, 90, 30)))
    assert 0 == monthly < quarterly < yearly


@pytest.mark.parametrize("interval", [14, 30, 90])
def test_five_friends_never_meet_two_evenings_running(interval):
    pairs = list(combinations(range(5), 2))
    schedule = cycled(group(*(every(a, b, interval) for a, b in pairs)))
    assert min(first_days(schedule)) == 0
    for person in range(5):
        theirs = zip(pairs, schedule.days, strict=True)
        days = sorted(day for pair, days in theirs if person in pair for day in days)
        assert min(gaps_of(days, schedule.cycle)) >= 2


def test_several_a_day_are_spread_over_the_week():
    schedule = cycled(star(*[7] * 8, hub=Person(frozenset(range(5)), daily_cap=8)))
    assert max(Counter(first_days(schedule)).values()) == 2


def test_history_and_pins_decide_where_a_rhythm_goes_on():
    problem = group(
        every(0, 1, 14, waited=4, has_met=True),
        every(0, 2, 14, waited=30, has_met=True),
        every(0, 3, 14, pinned_days=frozenset({5})),
    )
    assert first_days(cycled(problem)) == [10, 0, 5]
