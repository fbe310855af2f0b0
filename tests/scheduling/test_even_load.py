"""A year as one person lives it: no crowded week, no empty season and no seam."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from math import ceil

import pytest

from benchmarks.edits import meetups
from tests.scheduling.groups import (
    LITTLE_WORK,
    SAT,
    SUN,
    THU,
    WED,
    MadeUpHours,
    Person,
    every,
    free_on,
    group,
    planned,
    star,
    starts_between,
)

YEAR = 364
HOLIDAYS = frozenset({81, 84, 117, 122, 133, 272, 355, 356, 362})
SLOW_FRIENDS = [180, 365] * 6
THIRTY_FRIENDS = [30] * 3 + [60] * 4 + [90] * 7 + [180] * 8 + [365] * 8


def year_of(problem):
    return meetups(planned(problem, work=LITTLE_WORK), YEAR)


def gaps(days):
    return [later - earlier for earlier, later in pairwise(days)]


def assert_even(own):
    days = sorted(day for each in own for day in each)
    assert max(Counter(day // 7 for day in days).values()) <= ceil(len(days) / 52) + 1
    assert max(gaps([0, *days, YEAR])) <= 3 * YEAR / len(days)


@pytest.mark.parametrize("intervals", [SLOW_FRIENDS, THIRTY_FRIENDS], ids=["slow", "thirty"])
@pytest.mark.parametrize("blocked", [frozenset(), HOLIDAYS.union(range(40, 47))])
def test_friends_are_spread_over_the_year(intervals, blocked):
    own = year_of(star(*intervals, hub=Person(blocked_days=blocked)))
    assert_even(own)
    assert min(days[0] for days in own) == 0
    assert sum(map(len, own)) <= 1.1 * sum(YEAR / each for each in intervals)
    for interval, days in zip(intervals, own, strict=True):
        assert max(gaps([-1, *days])) <= interval


def test_friends_last_seen_in_one_week_are_not_all_seen_in_one_week_again():
    own = year_of(group(*(every(0, n, 180, waited=10 + n) for n in range(1, 8))))
    assert max(Counter(day // 7 for days in own for day in days).values()) == 1
    for n, days in enumerate(own, 1):
        assert all(84 <= gap <= 180 for gap in gaps([-10 - n, *days]))


def test_the_week_before_a_trip_is_not_crowded():
    own = year_of(star(*[30] * 8, hub=Person(blocked_days=frozenset(range(70, 81)))))
    assert max(Counter(day // 7 for days in own for day in days).values()) <= 3
    assert max(max(gaps(days)) for days in own) <= 30


def test_daytime_meetings_have_breaks_and_do_not_crowd_the_end_of_the_day():
    problem = star(7, 7, 7, hub=free_on(WED, daily_cap=3))
    hours = MadeUpHours([starts_between(9, 16.5)] * 3, [30] * 3)
    starts = sorted(own[0] for own in planned(replace(problem, hours=hours)).times)
    assert min(gaps(starts)) >= 60
    assert starts[0] < 12 * 60


def test_two_days_running_is_no_way_to_shorten_a_long_wait():
    closed = frozenset(day for day in range(400) if day % 14 not in (WED, THU))
    (days,) = year_of(group(every(0, 1, 7, blocked_days=closed)))
    assert set(gaps(days)) <= {13, 14}


def test_what_shortens_the_waits_of_the_weeks_ahead_goes_on_after_them():
    closed = frozenset(day for day in range(400) if day % 14 not in (THU, SAT))
    (days,) = year_of(group(every(0, 1, 7, blocked_days=closed)))
    assert set(gaps(days)) == {2, 12}


@pytest.mark.parametrize("away", [35, 77, 84, 91, 161, 168, 196])
def test_a_trip_costs_the_same_wait_wherever_it_falls(away):
    weekend = frozenset({SAT, SUN})
    problem = group(
        every(0, 1, 7, weekdays=weekend | {WED}),
        every(0, 2, 14, weekdays=weekend),
        people={0: Person(blocked_days=frozenset(range(away, away + 7)))},
    )
    weekly, fortnightly = year_of(problem)
    assert [gap for gap in gaps(weekly) if gap > 7] == [10]
    assert max(gaps(fortnightly)) == 14
