from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polycal.scheduling.lateness import lateness_ahead
from polycal.scheduling.outcome import InvalidSchedule
from polycal.scheduling.planner import refine, solve
from polycal.scheduling.problem import Method, Previous, Wish
from polycal.scheduling.schedule import Schedule, cycle_gaps
from polycal.scheduling.validation import check_meetups, check_schedule
from tests.scheduling.groups import (
    LITTLE_WORK,
    MON,
    SAT,
    SUN,
    WED,
    MadeUpHours,
    Person,
    at,
    best,
    every,
    free_on,
    group,
    planned,
    problem_of,
    seeded,
    star,
    starts_between,
    with_hours,
)


def times(schedule, relationship, end=84):
    return list(schedule.times_before(relationship, end).values())


def test_eight_one_to_ones_at_their_own_times_fit_at_two_a_day():
    hours = MadeUpHours([at(9 + n) for n in range(8)], [30] * 8)
    problem = with_hours(star(*[7] * 8, hub=free_on(*range(5), daily_cap=2)), hours)
    schedule = planned(problem)
    assert lateness_ahead(problem, schedule) == (1, 0)
    assert [set(times(schedule, n)) for n in range(8)] == [{60 * (9 + n)} for n in range(8)]


def test_meetups_all_at_one_time_leave_room_for_one_a_day_whatever_the_cap():
    problem = with_hours(
        star(*[7] * 8, hub=Person(daily_cap=3)), MadeUpHours([at(19)] * 8, [60] * 8)
    )
    assert best(problem).bound.heat == Fraction(8, 7)


def test_two_that_share_only_one_time_take_different_days():
    hours = MadeUpHours([at(10), at(10), at(14), at(14)], [60] * 4)
    problem = with_hours(star(*[7] * 4, hub=free_on(0, 1, daily_cap=2)), hours)
    assert lateness_ahead(problem, planned(problem), 400) == (1, 0)


def test_a_full_day_is_packed_by_moving_meetups_along():
    # The nth can start at any hour up to the nth, and all would like the earliest.
    hours = MadeUpHours([sum(at(9 + k) for k in range(8 - n)) for n in range(8)], [60] * 8, ideal=0)
    problem = with_hours(star(*[7] * 8, hub=free_on(WED, daily_cap=8)), hours)
    schedule = planned(problem)
    assert [set(times(schedule, n)) for n in range(8)] == [{60 * (16 - n)} for n in range(8)]


def test_a_short_event_moves_the_time_and_not_the_day():
    evening, daily = starts_between(17, 21), free_on(WED)
    hours = MadeUpHours([evening], [60], {(0, 16): evening & ~starts_between(18.25, 19)})
    schedule = planned(with_hours(star(7, hub=daily), hours))
    assert schedule.times_before(0, 30) == {2: 1140, 9: 1140, 16: 1155, 23: 1140}


def test_a_time_that_is_free_every_week_beats_the_ideal_one():
    dated = {(0, 2 + 7 * week): at(10) | at(15 + week % 2) for week in range(12)}
    hours = MadeUpHours([starts_between(9, 16)], [30], dated)
    assert times(planned(with_hours(star(7, hub=free_on(WED)), hours)), 0, 77) == [600] * 11


def test_a_meetup_past_midnight_keeps_the_next_morning_clear():
    hours = MadeUpHours([at(22), starts_between(6, 12)], [11 * 60, 60], ideal=6 * 60)
    pairs = every(0, 1, 7, weekdays=frozenset({4})), every(0, 2, 7, weekdays=frozenset({5}))
    problem = with_hours(group(*pairs), replace(hours, short_day=12))
    assert times(planned(problem), 1, 21) == [9 * 60, 10 * 60, 9 * 60]


def night_and_evening(night, evening, hub=None, eves=(0, 1), **details):
    """One relationship meets at 01:00, and another at 19:00."""
    pairs = (every(0, n, 7, weekdays=frozenset({day})) for n, day in ((1, night), (2, evening)))
    hours = MadeUpHours([at(1), at(19)], [60, 60], eves={0: eves})
    return with_hours(group(*pairs, people={0: hub or Person()}, **details), hours)


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize(
    ("problem", "is_on_time"),
    [
        (night_and_evening(SUN, SUN), True),
        (night_and_evening(SUN, SAT), False),
        (night_and_evening(MON, SUN, first_weekday=WED), False),
        (night_and_evening(SUN, SAT, eves=(1,)), True),
        (night_and_evening(SUN, SUN, eves=(1,)), False),
    ],
)
def test_the_small_hours_count_on_the_evening_before(problem, is_on_time, method):
    result = best(problem, method)
    schedule = result.schedule
    longest = max(max(cycle_gaps(days, schedule.lead_in, schedule.cycle)) for days in schedule.days)
    assert longest == (7 if is_on_time else 14)
    assert result.bound.heat <= Fraction(longest, 7)
    assert result.bound_ahead <= lateness_ahead(problem, schedule).peak
    assert set(result.bound.people) <= {0, 1, 2}


@pytest.mark.parametrize(
    ("hub", "days", "rule", "day"),
    [
        (Person(), ((7,), (6,)), "one day", 7),
        (Person(used_days=(-1,)), ((0,), ()), "one day", 0),
        (Person(weekly_cap=1, used_days=(-4,)), ((0,), ()), "weekly", 0),
        (Person(daily_cap=2, weekly_cap=1), ((7,), (6,)), "weekly", 7),
    ],
)
def test_the_validator_counts_the_small_hours_on_the_evening_before(hub, days, rule, day):
    meetups = [dict.fromkeys(own, start) for own, start in zip(days, (60, 1140), strict=True)]
    check_meetups(night_and_evening(MON, SUN, hub, eves=()), meetups)
    with pytest.raises(InvalidSchedule, match=rule) as caught:
        check_meetups(night_and_evening(MON, SUN, hub), meetups)
    assert caught.value.day == day


def test_a_shared_room_holds_one_meetup_at_a_time():
    pairs = (Wish((n, n + 1, 4), Fraction(1, 7), weekdays=frozenset({SAT})) for n in (0, 2))
    hours = MadeUpHours([starts_between(19, 21)] * 2, [120] * 2)
    schedule = planned(with_hours(group(*pairs, people={4: Person(daily_cap=24)}), hours))
    assert sorted(schedule.times) == [(19 * 60,), (21 * 60,)]


def test_an_edit_leaves_the_times_of_others_alone():
    hours = MadeUpHours([starts_between(9, 16)] * 3, [60] * 3, ideal=12 * 60)
    before = with_hours(star(7, 7, hub=free_on(WED, daily_cap=3)), hours)
    old = planned(before)
    previous = Previous(
        replace(old, days=(*old.days, ()), times=(*old.times, ())),
        (Fraction(1, 7),) * 2 + (None,),
        7,
    )
    after = with_hours(star(7, 7, 7, hub=free_on(WED, daily_cap=3)), hours)
    new = planned(replace(after, previous=previous))
    assert [times(new, n, 400) for n in (0, 1)] == [times(old, n, 400) for n in (0, 1)]
    assert lateness_ahead(after, new) == (1, 0)


@pytest.mark.parametrize(
    ("starts", "rule", "day"),
    [
        ((), "no times", None),
        (((600,), (1440,)), "no sensible time", None),
        (((600,), (480,)), "not free", 0),
        (((600,), (645,)), "at once", 0),
        (((540,), (660,)), "not free", 14),
    ],
)
def test_the_validator_names_a_wrong_time(starts, rule, day):
    hours = MadeUpHours([starts_between(9, 12)] * 2, [60] * 2, {(0, 14): at(10)})
    problem = with_hours(star(7, 7, hub=Person(daily_cap=2)), hours)
    check_schedule(problem, Schedule(0, 7, ((0,), (0,)), ((600,), (660,))))
    with pytest.raises(InvalidSchedule) as caught:
        check_schedule(problem, Schedule(0, 7, ((0,), (0,)), starts))
    assert (rule in caught.value.rule, caught.value.day) == (True, day)


@st.composite
def groups_with_hours(draw):
    sets = [people for size in (2, 3) for people in combinations(range(4), size)]
    chosen = draw(st.lists(st.sampled_from(sets), min_size=1, max_size=5, unique=True))
    starts = st.sampled_from(
        [at(0), at(1.5), at(19), at(23), starts_between(3, 9), starts_between(17, 22)]
    )
    people = tuple(
        Person(
            weekly_cap=draw(st.none() | st.integers(1, 9)),
            daily_cap=draw(st.integers(1, 3)),
            used_days=tuple(draw(st.lists(st.integers(-1, 30), max_size=2))),
        )
        for _ in range(4)
    )
    weekdays = st.frozensets(st.integers(0, 6), min_size=1) | st.just(frozenset(range(7)))
    relationships = tuple(
        Wish(each, Fraction(1, draw(st.sampled_from((1, 3, 7, 10, 30)))), weekdays=draw(weekdays))
        for each in chosen
    )
    meetups = st.tuples(st.integers(0, len(chosen) - 1), st.integers(0, 30))
    hours = MadeUpHours(
        [draw(starts) for _ in chosen],
        [draw(st.sampled_from((30, 120, 600, 1440))) for _ in chosen],
        draw(st.dictionaries(meetups, starts | st.just(0), max_size=8)),
        short_day=draw(st.none() | st.integers(1, 20)),
        eves={n: draw(st.sets(st.sampled_from(each))) for n, each in enumerate(chosen)},
    )
    return with_hours(
        problem_of(people, relationships, first_weekday=draw(st.integers(0, 6))), hours
    )


@seeded(10)
@given(groups_with_hours(), st.sampled_from(Method))
def test_every_way_of_planning_keeps_the_hours(problem, method):
    reports = list(solve(problem, method, work=LITTLE_WORK))
    schedule = reports[-1].schedule
    slower = [
        replace(each, rate=each.rate / (1 + (n == 0)))
        for n, each in enumerate(problem.relationships)
    ]
    previous = Previous(schedule, tuple(each.rate for each in problem.relationships), 7)
    edited = replace(problem, relationships=tuple(slower), previous=previous)
    check_schedule(edited, planned(edited, work=LITTLE_WORK))
    refined = refine(problem, schedule, 14, LITTLE_WORK)
    for each in (refined, *(report.schedule for report in reports)):
        check_schedule(problem, each)
    for index in range(len(slower)):
        assert refined.times_before(index, 14) == schedule.times_before(index, 14)
