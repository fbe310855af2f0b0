from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import cycle, islice
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.edits import (
    add_relationship,
    change_interval,
    days_later,
    following,
    kept_share,
    meetups,
)
from benchmarks.instances import rate_group, wish_group
from benchmarks.measuring import quality
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.stage import cycle_steps
from polycal.scheduling.schedule import Schedule
from tests.scheduling.cycles.running import (
    LITTLE,
    cycled,
    gaps,
    mixed_groups,
    peak,
    undated,
    weekdays,
)
from tests.scheduling.groups import (
    SAT,
    WED,
    Person,
    every,
    fastest,
    free_on,
    group,
    limited_groups,
    seeded,
    star,
)


@cache
def under_way(name):
    problem = rate_group(name) if name == "ring-30" else wish_group(name)
    return problem, cycled(problem)


def adapted(before, after, schedule=None, fixed_days=7, **named):
    return cycled(following(after, before, schedule or cycled(before), fixed_days), **named)


def with_relationship(problem, index, **changes):
    relationships = list(problem.relationships)
    relationships[index] = replace(relationships[index], **changes)
    return replace(problem, relationships=tuple(relationships))


@seeded(20)
@given(limited_groups(dated=False) | mixed_groups().map(undated), st.integers(0, 70))
def test_an_unchanged_problem_keeps_its_cycle(problem, days):
    problem, schedule = days_later(problem, cycled(problem, work=LITTLE), days)
    assert adapted(problem, problem, schedule, work=LITTLE) == schedule


# The second edit raises the adapted peak so far that a fresh cycle has to be approached.
@pytest.mark.parametrize(
    ("name", "edit", "seed"),
    [("mentoring-60", change_interval, 3), ("ring-30", add_relationship, 7)],
)
def test_one_edit_moves_little_and_stays_near_a_fresh_cycle(name, edit, seed):
    random = Random(seed)
    problem, schedule = days_later(*under_way(name), random.randrange(60))
    edited, concerned = edit(problem, random)
    calm = adapted(problem, edited, schedule)
    assert kept_share(schedule, calm, concerned) >= 0.9
    excess = quality(edited, calm).peak - quality(edited, cycled(edited)).peak
    assert excess <= Demand(edited).due / 7


@pytest.mark.parametrize(
    ("old", "new"), [(7, 10), (14, 30), (30, 45), (60, 80), (90, 365), (7, 730)]
)
def test_a_longer_interval_thins_the_relationship_and_moves_nobody_else(old, new):
    before, after = star(7, 14, old), star(7, 14, new)
    schedule = cycled(before)
    thinned = adapted(before, after, schedule)
    assert meetups(thinned, 365)[:2] == meetups(schedule, 365)[:2]
    assert len(meetups(thinned, 7300)[2]) <= 1.15 * 7300 / new + 1
    assert quality(after, thinned).peak == 1


def test_a_lone_relationship_follows_its_new_interval_exactly():
    before, after = (group(every(0, 1, days, waited=10, has_met=True)) for days in (20, 31))
    assert meetups(adapted(before, after), 90)[0] == [21, 52, 83]


def test_a_new_relationship_starts_soon_after_the_fixed_days():
    assert 7 <= adapted(star(7, 14), star(7, 14, 90)).days[2][0] < 14


def test_a_slower_rate_thins_the_relationship_at_the_fastest_pace():
    before = fastest([(0, 1, 4), (0, 2, 4), (3, 4, 4)])
    thinned = adapted(before, with_relationship(before, 2, rate=Fraction(1)))
    assert [len(days) for days in meetups(thinned, 808)][:2] == [404, 404]
    assert len(meetups(thinned, 808)[2]) <= 110


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (star(7, 7, 7, hub=Person(weekly_cap=2)), star(7, 7, 7)),
        (star(7, 7, 7, hub=free_on(WED, SAT)), star(7, 7, 7)),
        (star(*[7] * 9), star(*[7] * 9, hub=Person(daily_cap=2))),
    ],
    ids=["weekly cap", "weekdays", "daily cap"],
)
def test_lifting_a_limit_brings_relationships_back_on_time(before, after):
    assert quality(after, adapted(before, after)).peak == 1


def test_removing_a_relationship_lets_the_others_catch_up():
    before, after = (star(*[7] * size, hub=Person(weekly_cap=2)) for size in (3, 2))
    schedule = cycled(before)
    schedule = adapted(after, after, replace(schedule, days=schedule.days[:2]))
    assert gaps(schedule, 0) == gaps(schedule, 1) == {7}


def test_a_wandering_rhythm_leaves_a_weekday_that_becomes_if_need_be():
    before = group(every(0, 1, 10))
    schedule = adapted(before, with_relationship(before, 0, if_need_be=frozenset({WED})))
    assert WED not in weekdays(schedule, 0)


def test_a_weekday_that_becomes_if_need_be_is_left_by_that_relationship_alone():
    before, schedule = star(7, 7), Schedule(0, 7, ((WED,), (SAT,)))
    after = with_relationship(before, 0, if_need_be=frozenset({WED}))
    schedule = adapted(before, after, schedule)
    assert WED not in weekdays(schedule, 0)
    assert (gaps(schedule, 0), weekdays(schedule, 1)) == ({7}, {SAT})


@pytest.mark.parametrize(("old", "new"), [(4, 6), (6, 4)])
def test_another_weekly_count_at_the_same_rate_takes_effect(old, new):
    before, after = (group(every(0, 1, 2, per_week=times)) for times in (old, new))
    assert len(meetups(adapted(before, after), 364)[0]) == 52 * new


def test_even_the_first_step_stays_under_four_g_star():
    after, sparse = fastest([(0, 1, 1), (1, 2, 1)]), Schedule(0, 50, ((0,), (1,)))
    first = next(cycle_steps(following(after, after, sparse, fixed_days=0)))
    assert peak(after, first.cycle) < 8


def test_many_edits_in_a_row_do_not_wear_the_cycle_down():
    problem, schedule = under_way("mentoring-60")
    random = Random(1)
    for edit in islice(cycle([change_interval, add_relationship]), 4):
        problem, schedule = days_later(problem, schedule, random.randrange(5))
        edited, _ = edit(problem, random)
        problem, schedule = edited, adapted(problem, edited, schedule)
    kept, fresh = quality(problem, schedule), quality(problem, cycled(problem))
    assert kept.peak <= fresh.peak + Fraction(1, 7)
    assert kept.mean <= fresh.mean + 0.03
    assert kept.meetups_per_wished <= 1.12
