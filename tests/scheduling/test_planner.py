import os
import subprocess
import sys
from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given

from benchmarks.edits import meetups
from benchmarks.instances import random_wishes, wish_group
from benchmarks.measuring import quality
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.score import score
from polycal.scheduling.lateness import lateness_ahead
from polycal.scheduling.planner import solve
from polycal.scheduling.problem import Method
from polycal.scheduling.schedule import cycle_gaps
from polycal.scheduling.validation import check_schedule
from tests.scheduling.groups import (
    LITTLE_WORK,
    Person,
    best,
    every,
    group,
    limited_groups,
    planned,
    problem_of,
    rate_groups,
    seeded,
)


def gaps(schedule, relationship):
    return set(cycle_gaps(schedule.days[relationship], schedule.lead_in, schedule.cycle))


def score_of(problem, schedule):
    return score(Demand(problem), Cycle.of(schedule, problem.first_weekday))


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("people", [(), (Person(),)])
def test_no_relationships_give_an_empty_plan(method, people):
    problem = problem_of(people, ())
    (only,) = solve(problem, method)
    check_schedule(problem, only.schedule)
    assert only.done == 1


@seeded(30)
@given(rate_groups(relationships=12) | limited_groups())
def test_every_report_is_valid_and_none_is_a_step_back(problem):
    reports = list(solve(problem, work=LITTLE_WORK))
    assert reports[-1].done == 1
    for report in reports:
        check_schedule(problem, report.schedule)
        assert report.bound.heat <= score_of(problem, report.schedule).peak
    for earlier, later in pairwise(reports):
        assert earlier.done <= later.done
        assert earlier.bound.heat <= later.bound.heat
        assert later.bound_ahead <= lateness_ahead(problem, later.schedule).peak
    first, last = (score_of(problem, report.schedule) for report in (reports[0], reports[-1]))
    assert last.peak <= first.peak


def test_a_start_is_shown_first_and_only_improved():
    problem = wish_group("polycule-6")
    rough = best(problem, Method.DEADLINE).schedule
    first, *_, last = solve(problem, start=rough)
    assert first.schedule is rough
    assert quality(problem, last.schedule).peak == 1 < quality(problem, rough).peak
    assert best(problem, start=last.schedule).schedule is last.schedule


@pytest.mark.parametrize(("times", "gap"), [(2, 4), (3, 3), (4, 2), (5, 2)])
def test_so_many_a_week_means_that_many_in_every_week(times, gap):
    schedule = planned(group(every(0, 1, gap, per_week=times), every(1, 2, 30)))
    assert list(Counter(day // 7 for day in meetups(schedule, 70)[0]).values()) == [times] * 10
    assert max(gaps(schedule, 0)) <= gap


def test_the_plan_does_not_depend_on_the_process():
    problem = "random_wishes(8, 14, seed=3)"
    script = (
        "from benchmarks.instances import random_wishes;"
        "from polycal.scheduling.planner import solve;"
        f"print(list(solve({problem}))[-1].schedule)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "12345"}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=environment, encoding="locale"
    )
    assert printed.strip() == str(planned(random_wishes(8, 14, seed=3)))
