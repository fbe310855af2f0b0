import os
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given

from benchmarks.instances import random_wishes, rate_group, wish_group
from benchmarks.measuring import quality
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.score import score
from polycal.scheduling.cycles.stage import cycle_steps, rule_schedule
from polycal.scheduling.problem import Method, Wish
from tests.scheduling.cycles.running import (
    LITTLE,
    SOME,
    as_schedule,
    cycled,
    gaps,
    last_step,
    mixed_groups,
    peak,
)
from tests.scheduling.groups import (
    Person,
    every,
    fastest,
    group,
    limited_groups,
    problem_of,
    rate_groups,
    seeded,
    star,
)


@pytest.mark.parametrize("method", Method)
def test_no_relationships_give_an_empty_cycle(method):
    (only,) = cycle_steps(problem_of((Person(),), ()), method)
    assert (only.cycle.days, only.done) == ((), 1)


@seeded(30)
@given(rate_groups(relationships=12) | limited_groups() | mixed_groups())
def test_every_step_is_valid_and_none_goes_back(problem):
    steps, demand = list(cycle_steps(problem, work=LITTLE)), Demand(problem)
    assert steps[-1].done == 1
    for step in steps:
        as_schedule(problem, step.cycle)
        assert step.bound.heat <= score(demand, step.cycle).peak
    for earlier, later in pairwise(steps):
        assert earlier.done <= later.done
        assert earlier.bound.heat <= later.bound.heat
        if later.cycle is not earlier.cycle:
            assert score(demand, later.cycle) < score(demand, earlier.cycle)


def test_a_hard_group_shows_better_cycles_on_the_way():
    steps = list(cycle_steps(random_wishes(12, 28, seed=0), work=5 * SOME))
    assert len({step.done for step in steps}) >= 3
    assert len({step.cycle for step in steps}) >= 3


@pytest.mark.parametrize("name", ["sparse-8", "ring-30", "hubs-40"])
def test_the_search_brings_the_peak_down_to_the_bound(name):
    problem = rate_group(name)
    first, last = next(cycle_steps(problem)), last_step(problem)
    assert peak(problem, first.cycle) > peak(problem, last.cycle) == last.bound.heat


@pytest.mark.parametrize(("name", "mean"), [("polycule-6", 1), ("overloaded-8", 17 / 14)])
def test_a_shortage_is_shared_out_and_the_rest_is_tidy(name, mean):
    problem = wish_group(name)
    schedule = cycled(problem)
    got = quality(problem, schedule)
    assert got.mean == pytest.approx(mean)
    assert got.meetups_per_wished <= 1.05
    assert got.bunched_share == 0
    assert schedule.cycle <= 364


def test_near_misses_are_tried_again_with_more_patience():
    problem = rate_group("clique-7")
    assert peak(problem, last_step(problem).cycle) == 40


def test_a_tight_hub_is_on_time_among_others():
    hub = star(5, 6, 6, 9, 9, 15, 15, 15).relationships
    # Too many for the exact search, so that they are booked round its cycle for the hub.
    others = (every(n, n + 1, 30) for n in range(9, 19))
    problem = group(*hub, every(1, 2, 10), every(3, 9, 7), *others)
    assert peak(problem, last_step(problem).cycle) == 1


def test_a_manager_fits_twelve_weekly_meetups_into_three_days():
    problem = star(*[7] * 12, hub=Person(frozenset({0, 1, 2}), daily_cap=4))
    schedule = cycled(problem)
    assert [gaps(schedule, each) for each in range(12)] == [{7}] * 12


def test_a_triad_takes_the_day_of_all_three():
    triad = Wish((0, 1, 2), Fraction(1, 2))
    problem = group(triad, every(0, 1, 2), every(2, 3, 2))
    assert cycled(problem).days in (((0,), (1,), (1,)), ((1,), (0,), (0,)))


def test_a_start_is_shown_first_and_only_improved():
    problem = wish_group("polycule-6")
    rough = rule_schedule(problem)
    first, *_, last = cycle_steps(problem, start=rough)
    assert first.cycle == Cycle.of(rough, 0)
    assert peak(problem, last.cycle) == 1 < peak(problem, first.cycle)
    assert last_step(problem, start=as_schedule(problem, last.cycle)).cycle == last.cycle


def test_an_over_asked_person_drags_down_nobody_else():
    crowded = [every(0, other, 7) for other in range(1, 5)]
    others = [every(1, 5, 7), every(5, 6, 14), every(7, 8, 7), every(8, 9, 28)]
    schedule = cycled(group(*crowded, *others, people={0: Person(weekly_cap=1)}))
    assert [gaps(schedule, each) for each in range(4, 8)] == [{7}, {14}, {7}, {28}]


def test_the_cycle_grows_for_a_hub_with_a_small_cap():
    problem = star(*[30] * 80, hub=Person(weekly_cap=1))
    cycle, bound, _ = last_step(problem, work=SOME)
    assert (cycle.length, peak(problem, cycle)) == (80 * 7, bound.heat)


def test_rates_a_thousandfold_apart():
    problem = fastest([(0, 1, 1000), (0, 2, 500), (0, 3, 1), (1, 2, 30), (2, 3, 1), (3, 4, 1000)])
    cycle = last_step(problem).cycle
    assert peak(problem, cycle) == 2000
    assert cycle.length <= 364


def test_the_first_step_loads_no_library_and_the_last_is_the_same_in_any_process():
    problem = random_wishes(8, 14, seed=3)
    script = (
        "import sys; from fractions import Fraction;"
        "from polycal.scheduling.problem import *;"
        "from polycal.scheduling.cycles.stage import cycle_steps;"
        f"steps = cycle_steps(Problem({problem.resources}, {problem.relationships}), work={SOME});"
        "next(steps);"
        "assert not {'networkx', 'numpy', 'highspy'} & sys.modules.keys();"
        "print(list(steps)[-1].cycle)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "12345"}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=environment, encoding="locale"
    )
    assert printed.strip() == str(last_step(problem, work=SOME).cycle)
