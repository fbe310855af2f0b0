from dataclasses import replace

import pytest

from polycal.scheduling.outcome import InvalidSchedule
from polycal.scheduling.weeks.displacement import fit
from tests.scheduling.groups import (
    SAT,
    THU,
    TUE,
    MadeUpHours,
    Person,
    at,
    every,
    group,
    star,
    starts_between,
    with_hours,
)

EVENING = starts_between(17, 22)


def weekly(*blocked, other=1, **details):
    return every(0, other, 7, blocked_days=frozenset(blocked), **details)


@pytest.mark.parametrize(
    ("relationship", "days"),
    [
        (weekly(), [2]),
        (weekly(2), [1]),
        (weekly(1, 2), [3]),
        (weekly(2, if_need_be=frozenset({TUE, THU})), [0]),
        (weekly(2, weekdays=frozenset({2, SAT}), if_need_be=frozenset({SAT})), [5]),
        (weekly(*range(7)), []),
    ],
)
def test_a_meetup_takes_the_nearest_day_of_its_week_or_is_left_out(relationship, days):
    assert fit(group(relationship), [{2: None}], 14) == [dict.fromkeys(days)]


def test_pins_go_first_and_then_all_that_can_stay():
    problem = group(
        weekly(2), weekly(other=2), weekly(other=3, pinned_days=frozenset({3})), first_weekday=TUE
    )
    assert fit(problem, [{2: None}, {1: None}, {}], 6) == [{0: None}, {1: None}, {3: None}]


def test_room_that_is_used_already_is_not_taken():
    problem = star(7, 7, hub=Person(weekly_cap=2, used_days=(2,)))
    assert fit(problem, [{2: None}, {}], 7) == [{1: None}, {}]
    assert fit(problem, [{2: None}, {4: None}], 7) == [{}, {4: None}]


def test_another_time_comes_before_another_day_and_moves_nobody_else():
    hours = MadeUpHours([EVENING] * 2, [60] * 2, {(0, 2): at(19) | at(21), (0, 9): at(19)})
    problem = with_hours(star(7, 7, hub=Person(daily_cap=2)), hours)
    placed = fit(problem, [{2: 1080, 9: 1080}, {2: 1140, 9: 1140}], 14)
    assert placed == [{2: 1260, 8: 1080}, {2: 1140, 9: 1140}]


def test_only_a_meetup_that_stays_may_run_past_the_last_day():
    hours = MadeUpHours([EVENING], [240])
    assert fit(with_hours(star(7), hours), [{6: 1320}], 7) == [{6: 1320}]
    assert fit(with_hours(star(7), hours), [{6: 1380}], 7) == [{6: 1200}]


def test_the_first_small_hours_count_on_the_day_before():
    hours = MadeUpHours([at(1)], [60], eves={0: {0}})
    problem = with_hours(star(7, hub=Person(used_days=(-1,))), hours)
    assert fit(problem, [{0: 60}], 7) == [{1: 60}]


def test_pins_that_break_a_rule_are_reported():
    pinned = weekly(pinned_days=frozenset({3}))
    with pytest.raises(InvalidSchedule, match="pinned"):
        fit(group(pinned, replace(pinned, resources=(0, 2))), [{}, {}], 7)
