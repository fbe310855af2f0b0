from collections import Counter
from fractions import Fraction
from math import ceil

import pytest

from benchmarks.edits import meetups
from polycal.scheduling.problem import Pace, Wish
from tests.scheduling.cycles.running import cycled, gaps, last_step, weekdays
from tests.scheduling.groups import (
    FRI,
    MON,
    SAT,
    SUN,
    THU,
    TUE,
    WED,
    Person,
    every,
    free_on,
    group,
    star,
)


def times_a_week(a, b, times, **details):
    return every(a, b, ceil(7 / times), per_week=times, **details)


def weekly_counts(schedule, relationship):
    counts = Counter(day // 7 for day in meetups(schedule, 364)[relationship])
    return {counts[week] for week in range(52)}


def rather_on(*preferred):
    return {"if_need_be": frozenset(range(7)).difference(preferred)}


@pytest.mark.parametrize(
    ("days", "gap"),
    [(1, 1), (7.5, 7), (8, 8), (10, 10), (20, 20), (30, 28), (60, 56), (90, 84), (365, 364)],
)
def test_an_interval_is_rounded_to_whole_weeks_only_for_few_more_meetups(days, gap):
    assert gaps(cycled(group(every(0, 1, days))), 0) == {gap}


def test_a_wish_for_more_than_daily_is_met_daily():
    cycle, bound, _ = last_step(group(Wish((0, 1), Fraction(3))))
    assert (cycle.longest_gaps(), bound.heat) == ([1], 3)


@pytest.mark.parametrize("intervals", [(30, 60, 90, 365), (7, 30, 30), (10, 30), (3, 14, 30, 90)])
def test_monthly_and_the_like_keep_their_weekday_beside_others(intervals):
    schedule = cycled(star(*intervals))
    for each, days in enumerate(intervals):
        assert max(gaps(schedule, each)) <= days
        assert len(schedule.days[each]) * days <= 1.3 * schedule.cycle
        assert days in (3, 10) or len(weekdays(schedule, each)) == 1


def test_weekly_relationships_keep_their_weekday_and_slow_ones_stay_slow():
    schedule = cycled(star(7, 7, 14, 90, 730, hub=Person(weekly_cap=3)))
    assert [gaps(schedule, each) for each in range(3)] == [{7}, {7}, {14}]
    assert 70 <= min(gaps(schedule, 3)) <= max(gaps(schedule, 3)) <= 90
    assert min(gaps(schedule, 4)) >= 600


@pytest.mark.parametrize("times", range(1, 8))
@pytest.mark.parametrize("others", [(), (every(1, 2, 30),)], ids=["alone", "beside another"])
def test_so_many_a_week_means_that_many_in_every_week(times, others):
    schedule = cycled(
        group(times_a_week(0, 1, times), *others, people={1: Person(daily_cap=1 + times // 7)})
    )
    assert weekly_counts(schedule, 0) == {times}
    assert max(gaps(schedule, 0)) <= ceil(7 / times)


@pytest.mark.parametrize(
    ("times", "person", "possible"),
    [
        (6, Person(weekly_cap=4), 4),
        (2, free_on(TUE, THU), 2),
        (3, free_on(FRI, SAT, SUN), 3),
        (5, free_on(MON, TUE, SAT), 3),
        (4, free_on(MON, TUE, WED, THU, FRI), 4),
    ],
)
def test_so_many_a_week_under_limits_gets_all_that_are_possible(times, person, possible):
    schedule = cycled(group(times_a_week(0, 1, times), people={0: person}))
    assert weekly_counts(schedule, 0) == {possible}


@pytest.mark.parametrize("counts", [(3, 3, 1), (2, 2, 3), (4, 3), (5, 2), (2, 2, 2, 1)], ids=str)
def test_weekly_counts_can_fill_a_whole_week(counts):
    schedule = cycled(group(*(times_a_week(0, *each) for each in enumerate(counts, 1))))
    assert [weekly_counts(schedule, each) for each in range(len(counts))] == [{n} for n in counts]


@pytest.mark.parametrize("days", [7, 10, 30])
def test_if_need_be_days_are_left_alone_when_others_will_do(days):
    schedule = cycled(group(every(0, 1, days, **rather_on(SAT)), every(0, 2, 7), every(1, 2, 3)))
    assert weekdays(schedule, 0) == {SAT}
    assert max(gaps(schedule, 0)) <= days


def test_if_need_be_days_are_used_just_enough_to_be_on_time():
    problem = group(*(every(0, other, 7, **rather_on(SAT, SUN)) for other in (1, 2, 3)))
    cycle, bound, _ = last_step(problem)
    assert (cycle.longest_gaps(), bound.heat) == ([7, 7, 7], 1)
    assert sum(day % 7 < SAT for days in cycle.days for day in days) == cycle.length // 7


def test_a_weekly_count_takes_as_few_if_need_be_days_as_it_can():
    schedule = cycled(group(times_a_week(0, 1, 3, **rather_on(TUE, SAT))))
    assert weekly_counts(schedule, 0) == {3}
    assert len(weekdays(schedule, 0) - {TUE, SAT}) == 1


def test_at_the_fastest_pace_if_need_be_days_serve_only_the_peak():
    slow = every(2, 3, 20, **rather_on(WED))
    schedule = cycled(group(every(0, 1, 1, **rather_on(WED)), slow, pace=Pace.FASTEST))
    assert gaps(schedule, 0) == {1}
    assert weekdays(schedule, 1) == {WED}


def test_a_weekday_that_is_always_blocked_is_avoided():
    busy = frozenset(day for day in range(200) if day % 7 != THU and day % 7 != SUN)
    schedule = cycled(star(7, 14, hub=Person(blocked_days=busy)))
    assert weekdays(schedule, 0) | weekdays(schedule, 1) <= {THU, SUN}


def test_only_those_who_would_be_late_get_their_blocked_weekdays_back():
    busy = Person(blocked_days=frozenset(day for day in range(200) if day % 7 != THU))
    schedule = cycled(
        group(every(0, 1, 7), every(0, 2, 7), every(3, 4, 7), people={0: busy, 3: busy})
    )
    assert gaps(schedule, 0) == gaps(schedule, 1) == {7}
    assert weekdays(schedule, 2) == {THU}
