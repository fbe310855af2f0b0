from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.edits import (
    EDITS,
    change_interval,
    days_later,
    following,
    kept_share,
    meetups,
    send_away,
)
from benchmarks.instances import rate_group, wish_group
from benchmarks.measuring import quality
from polycal.scheduling.lateness import lateness_ahead
from polycal.scheduling.problem import Pace
from polycal.scheduling.resources import Resource
from polycal.scheduling.schedule import Schedule
from tests.scheduling.groups import (
    LITTLE_WORK,
    SAT,
    WED,
    Person,
    every,
    free_on,
    gaps_from_the_start,
    group,
    limited_groups,
    planned,
    seeded,
    star,
)


@cache
def under_way(name):
    problem = rate_group(name) if name == "ring-30" else wish_group(name)
    return problem, planned(problem)


def replanned(before, after, schedule=None, fixed_days=7, work=None):
    return planned(following(after, before, schedule or planned(before), fixed_days), work=work)


def with_relationship(problem, index, **changes):
    relationships = list(problem.relationships)
    relationships[index] = replace(relationships[index], **changes)
    return replace(problem, relationships=tuple(relationships))


@seeded(12)
@given(limited_groups(), st.integers(0, 70))
def test_an_unchanged_problem_keeps_its_fixed_days_and_gets_no_hotter(problem, days):
    problem, schedule = days_later(problem, planned(problem, work=LITTLE_WORK), days)
    again = planned(following(problem, problem, schedule), work=LITTLE_WORK)
    for before, after in zip(meetups(schedule, 7), meetups(again, 7), strict=True):
        assert set(before) <= set(after)
    if problem.pace is Pace.WISHED:
        assert lateness_ahead(problem, again).peak <= lateness_ahead(problem, schedule).peak


@pytest.mark.parametrize("name", ["polycule-6", "friends-12", "ring-30"])
def test_an_unchanged_group_keeps_every_meetup(name):
    problem, schedule = days_later(*under_way(name), 17)
    assert meetups(replanned(problem, problem, schedule), 800) == meetups(schedule, 800)


@pytest.mark.parametrize("kind", EDITS)
def test_an_edit_in_a_crowded_group_keeps_to_the_limit_on_moves(kind):
    problem, schedule = days_later(*under_way("friends-12"), 10)
    edited, concerned = EDITS[kind](problem, Random(3))
    after = replanned(problem, edited, schedule, work=4 * LITTLE_WORK)
    assert kept_share(schedule, after, concerned) >= 0.91


def test_the_fixed_days_stay_and_gain_only_a_meetup_that_is_needed():
    problem, schedule = under_way("polycule-6")
    for days, added in ((3, True), (60, False)):
        bigger = replace(
            problem,
            resources=(*problem.resources, Resource()),
            relationships=(*problem.relationships, every(3, 6, days)),
        )
        *others, new = meetups(replanned(problem, bigger, schedule, 14, LITTLE_WORK), 14)
        assert others == meetups(schedule, 14)
        assert bool(new) == added


def test_a_fixed_meetup_goes_only_if_it_is_impossible():
    before, schedule = star(7, 7), Schedule(0, 7, ((1,), (4,)))
    after = star(7, 7, hub=Person(blocked_days=frozenset({4})))
    first, second = meetups(replanned(before, after, schedule), 20)
    assert first == [1, 8, 15]
    assert second in ([3, 11, 18], [5, 11, 18])


@pytest.mark.parametrize(
    ("days", "details"),
    [
        ((0, 9, 14, 21), {"pinned_days": frozenset({9})}),
        ((0, 13, 14, 21), {"pinned_days": frozenset({13})}),
        ((0, 14, 21), {"blocked_days": frozenset(range(1, 14))}),
    ],
)
def test_odd_gaps_from_moving_or_skipping_survive_another_edit(days, details):
    before = group(every(0, 1, 7, **details), every(1, 2, 14))
    schedule = Schedule(15, 14, ((*days, 28), (3, 17)))
    after = with_relationship(before, 1, rate=Fraction(1, 28))
    assert meetups(replanned(before, after, schedule), 60)[0] == meetups(schedule, 60)[0]


@pytest.mark.parametrize(
    "before",
    [
        star(7, 7, 7, hub=Person(weekly_cap=2)),
        star(7, 7, 7, hub=free_on(WED, SAT)),
        star(7, 7, 7, hub=Person(blocked_days=frozenset(range(20, 60)))),
        with_relationship(star(7, 7, 7), 0, resumes_on=60),
    ],
    ids=["cap", "weekdays", "away", "pause"],
)
def test_lifting_a_limit_brings_relationships_back_on_time(before):
    after = star(7, 7, 7)
    schedule = replanned(before, after, fixed_days=0)
    assert max(map(max, gaps_from_the_start(after, schedule))) <= 8
    assert quality(after, schedule).peak == 1


def test_removing_a_relationship_lets_the_others_catch_up():
    before, after = (star(*[7] * size, hub=Person(weekly_cap=2)) for size in (3, 2))
    schedule = planned(before)
    schedule = replanned(after, after, replace(schedule, days=schedule.days[:2]))
    assert quality(after, schedule).peak == 1
    for days in meetups(schedule, 200):
        assert max(later - earlier for earlier, later in pairwise(days[2:])) == 7


def test_a_missed_meetup_is_made_up_for():
    schedule = Schedule(0, 28, ((26,),))
    missed = group(every(0, 1, 28, waited=30))
    assert meetups(replanned(missed, missed, schedule), 60)[0] == [0, 26, 54]


def test_many_edits_in_a_row_do_not_lengthen_the_lead_in():
    problem, schedule = under_way("polycule-6")
    random = Random(1)
    for edit in [change_interval, send_away] * 3:
        problem, schedule = days_later(problem, schedule, random.randrange(5))
        edited, _ = edit(problem, random)
        problem, schedule = edited, replanned(problem, edited, schedule, work=LITTLE_WORK)
        assert schedule.lead_in <= 200


def on_a_rota(*away):
    """Four days on and four off, with a partner, a parent, a friend and the gym."""
    blocked = frozenset(day for day in range(200) if day % 8 < 4).union(away)
    return group(
        every(0, 1, 4, per_week=2),
        every(0, 2, 14),
        every(0, 3, 30, weekdays=frozenset({4, 5, 6})),
        every(0, 4, 7, weekdays=frozenset(range(5))),
        people={0: Person(blocked_days=blocked)},
    )


@cache
def rota_plan():
    return planned(on_a_rota())


@pytest.mark.parametrize("away", [range(28, 31), range(37, 40), range(44, 47)])
def test_a_small_group_makes_way_to_spare_someone_a_long_wait(away):
    before, schedule = days_later(on_a_rota(), rota_plan(), 14)
    after, _ = days_later(on_a_rota(*away), rota_plan(), 14)
    repaired = replanned(before, after, schedule)
    fresh = lateness_ahead(after, planned(after, work=LITTLE_WORK)).peak
    assert lateness_ahead(after, repaired).peak <= fresh + Fraction(1, 4)
    assert meetups(repaired, 7) == meetups(schedule, 7)
    for was, now in zip(meetups(schedule, 300), meetups(repaired, 300), strict=True):
        assert [day for day in was if day > 70] == [day for day in now if day > 70]
