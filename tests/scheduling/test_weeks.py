from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from benchmarks.edits import meetups
from benchmarks.instances import read_rows, wish_group
from benchmarks.weeks.cases import plan_case
from benchmarks.weeks.scoring import score
from polycal.scheduling.lateness import lateness_ahead
from polycal.scheduling.planner import refine
from polycal.scheduling.problem import Wish
from polycal.scheduling.schedule import Schedule
from tests.scheduling.groups import (
    MON,
    SAT,
    THU,
    TUE,
    Person,
    every,
    free_on,
    gaps_from_the_start,
    group,
    planned,
    star,
)


def test_with_nothing_dated_there_is_no_lead_in():
    assert planned(replace(wish_group("polycule-6"), first_weekday=THU)).lead_in == 0


@pytest.mark.parametrize(("waited", "first"), [(0, 28), (1, 27), (10, 18), (28, 0), (400, 0)])
def test_a_lone_relationship_continues_from_its_last_meetup(waited, first):
    schedule = planned(group(every(0, 1, 28, waited=waited, has_met=True)))
    assert meetups(schedule, first + 57)[0] == [first, first + 28, first + 56]


def test_overdue_relationships_come_first_and_the_others_stay_on_time():
    waits = [(7, 3), (14, 40), (14, 2), (30, 200), (7, 9)]
    problem = group(*(every(0, n, days, waited=w) for n, (days, w) in enumerate(waits, 1)))
    schedule = planned(problem)
    assert {schedule.days[relationship][0] for relationship in (1, 3, 4)} == {0, 1, 2}
    gaps = gaps_from_the_start(problem, schedule)
    assert max(gaps[0]) <= 8
    assert 7 <= min(gaps[2]) <= max(gaps[2]) <= 14


def test_history_in_a_real_group_brings_neither_bunches_nor_long_waits():
    problem, random = wish_group("mentoring-60"), Random(0)
    relationships = tuple(
        replace(relationship, waited=random.randint(1, int(0.7 / relationship.rate)), has_met=True)
        for relationship in problem.relationships
    )
    problem = replace(problem, relationships=relationships)
    gaps = gaps_from_the_start(problem, planned(problem, work=900_000))
    heats = [
        gap * relationship.rate
        for own, relationship in zip(gaps, relationships, strict=True)
        for gap in own
    ]
    assert 0.5 <= min(heats) <= max(heats) <= 1.3


def test_a_pause_holds_the_heat_still():
    schedule = planned(group(every(0, 1, 14, waited=10, resumes_on=50)))
    assert meetups(schedule, 70)[0] == [54, 68]


def test_the_plan_goes_on_from_a_pin():
    schedule = planned(group(every(0, 1, 7, pinned_days=frozenset({17}))))
    assert meetups(schedule, 32)[0] == [3, 10, 17, 24, 31]


def test_a_blocked_meetup_comes_forward_and_nobody_waits():
    usual = meetups(planned(star(7, 14)), 100)
    blocked = usual[0][3]
    problem = star(7, 14, hub=Person(blocked_days=frozenset({blocked})))
    weekly, fortnightly = gaps_from_the_start(problem, planned(problem))
    assert max(weekly) == 7
    assert sum(gap < 7 for gap in weekly[1:]) <= 1
    assert set(fortnightly[1:]) == {14}


def test_relationships_meet_soon_before_and_after_time_away_without_bunching():
    problem = star(7, 7, 14, hub=Person(blocked_days=frozenset(range(30, 51))))
    schedule = planned(problem)
    assert schedule.lead_in <= 80
    for own, relationship in zip(
        gaps_from_the_start(problem, schedule), problem.relationships, strict=True
    ):
        assert max(own) <= 27
        assert min(own[1:]) * relationship.rate >= 0.5


def test_meetups_already_held_count_against_this_week():
    relationship = every(0, 1, 2, waited=5)
    people = {0: Person(weekly_cap=2, used_days=(-2, -1))}
    assert planned(group(relationship, people=people, first_weekday=THU)).days[0][0] == 4


def test_the_cycle_avoids_weekdays_that_are_busy_every_week():
    busy = frozenset(day for day in range(365) if day % 7 in (MON, TUE, THU, SAT))
    schedule = planned(group(*(every(0, other, 7, blocked_days=busy) for other in (1, 2, 3))))
    assert schedule.lead_in == 0


def test_a_weekday_that_is_needed_is_not_given_up_for_ever():
    busy = frozenset(range(TUE, 56, 7))
    problem = star(7, 7, hub=free_on(MON, TUE, blocked_days=busy))
    for own in gaps_from_the_start(problem, planned(problem)):
        assert max(own) <= 14
        assert own[-1] == 7


def test_one_busy_evening_makes_no_monthly_meetup_late():
    for busy in (12, 13, 14, 15):
        problem = group(every(0, 1, 30, waited=15, blocked_days=frozenset({busy})))
        assert lateness_ahead(problem, planned(problem), 400) == (1, 0)


def test_an_overdue_relationship_takes_the_first_free_day():
    problem = group(every(0, 1, 30, waited=31), every(0, 2, 7, waited=2))
    assert meetups(planned(problem), 6) == [[0], [5]]


def test_monthly_keeps_its_weekday_around_busy_evenings():
    busy = frozenset(Random(1).sample(range(364), 40))
    (days,) = meetups(planned(group(every(0, 1, 30, waited=9, blocked_days=busy))), 364)
    gaps = [later - earlier for earlier, later in pairwise(days)]
    assert max(gaps) <= 30
    assert gaps.count(28) >= len(gaps) - 2


def test_a_new_relationship_starts_soon_in_a_group_with_history():
    problem = group(every(0, 1, 7, waited=3), every(0, 2, 90), every(1, 2, 365))
    weekly, quarterly, yearly = (days[0] for days in planned(problem).days)
    assert weekly == 4
    assert quarterly < 7
    assert 14 < yearly < 70


@pytest.mark.parametrize("times", [2, 3, 4, 5, 6])
def test_so_many_a_week_holds_around_busy_evenings(times):
    busy = frozenset(range(3, 200, 8))
    wish = every(0, 1, -(-7 // times), per_week=times, waited=1, blocked_days=busy)
    (days,) = meetups(planned(group(wish)), 364)
    assert set(Counter(day // 7 for day in days).values()) == {times}


def test_an_if_need_be_day_is_used_only_to_stay_on_time():
    weekdays, reluctant = frozenset({TUE, THU, SAT}), frozenset({THU})
    busy = frozenset({7 + SAT, 35 + SAT})
    wish = every(0, 1, 10, weekdays=weekdays, if_need_be=reluctant, waited=2, blocked_days=busy)
    crowded = replace(wish, blocked_days=busy | {14 + TUE})
    for relationship, used in ((wish, 0), (crowded, 1)):
        problem = group(relationship)
        schedule = planned(problem)
        assert lateness_ahead(problem, schedule, 400) == (1, 0)
        assert sum(day % 7 == THU for day in meetups(schedule, 400)[0]) == used


def test_a_gathering_and_an_engagement_share_out_the_days():
    busy = Person(used_days=(0, 7, 14), weekly_cap=2)
    trio = Wish((0, 1, 2), Fraction(1, 7), waited=7, has_met=True)
    problem = group(trio, every(1, 2, 7, waited=6), people={0: busy})
    assert meetups(planned(problem), 2) == [[1], [0]]


def test_a_planted_plan_is_matched(tmp_path):
    case = "wednesday-11-1"
    (known,) = (row for row in read_rows("hours.csv") if row["case"] == case)
    run = plan_case(case, tmp_path)
    got = score(run.problem, run.schedule)
    assert got.overdue == 0
    assert got.meetups <= 1.1 * int(known["planted_meetups"])
    assert got.steady >= 0.9 * float(known["planted_steady"])


def test_refining_keeps_the_settled_days_and_the_cycle_and_improves_the_rest():
    busy = frozenset(range(100, 160, 7))
    problem = group(every(0, 1, 7, waited=5, blocked_days=busy))
    rough = Schedule(161, 7, (tuple(day for day in range(2, 168, 7) if day not in busy),))
    refined = refine(problem, rough, 91)
    assert meetups(refined, 91) == meetups(rough, 91)
    assert meetups(refined, 900)[0][-9:] == meetups(rough, 900)[0][-9:]
    assert lateness_ahead(problem, refined, 400).overdue_days == 0


def test_one_long_wait_is_no_licence_to_starve_an_over_asked_persons_partner():
    crowded = [every(0, 1, 7, waited=9), *(every(0, n, 28, waited=9 * n) for n in (2, 3, 4))]
    problem = group(*crowded, every(5, 6, 7, waited=300), people={0: Person(weekly_cap=1)})
    schedule = planned(problem)
    weekly = gaps_from_the_start(problem, schedule)[0]
    assert max(weekly) <= 18
