from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

from benchmarks.edits import meetups
from benchmarks.instances import rate_group, read_rows
from benchmarks.peers import deadline_driven_peak
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.first.safety_net import safety_net
from polycal.scheduling.cycles.stage import cycle_steps, rule_schedule
from polycal.scheduling.problem import Method, Pace
from polycal.scheduling.validation import check_schedule
from tests.scheduling.cycles.reference import naive_deadline_driven
from tests.scheduling.cycles.running import as_schedule, last_step, mixed_groups, peak
from tests.scheduling.groups import fastest, g_star, limited_groups, rate_groups, seeded


def trap(k):
    """A hub whose k slow friends all reach their deadline on the same day."""
    edges = [(0, 1, k)]
    for friend in range(2, 2 + 3 * k, 3):
        edges += [(friend + 1, friend + 2, k), (friend, friend + 1, k), (0, friend, 1)]
    return fastest(edges)


@seeded(30)
@given(rate_groups(people=6, relationships=8) | limited_groups() | mixed_groups())
def test_the_method_is_the_definition_until_its_cycle_wraps(problem):
    schedule = rule_schedule(problem)
    check_schedule(problem, schedule)
    end = min(1500, schedule.lead_in + schedule.cycle)
    expected = list(naive_deadline_driven(problem, end))
    assert meetups(schedule, end) == [
        [day for day, meeting in enumerate(expected) if relationship in meeting]
        for relationship in range(len(problem.relationships))
    ]


@pytest.mark.parametrize("known", read_rows("rates.csv")[:6], ids=lambda row: row["group"])
def test_the_bare_rule_reproduces_the_recorded_heat(known):
    assert deadline_driven_peak(rate_group(known["group"])) == int(known["deadline_driven"])


@pytest.mark.parametrize(("k", "ratio"), [(8, Fraction(9, 2)), (32, Fraction(33, 2))])
def test_the_bare_rule_breaks_four_g_star_but_the_planner_does_not(k, ratio):
    problem = trap(k)
    assert deadline_driven_peak(problem) == ratio * g_star(problem)
    assert peak(problem, last_step(problem).cycle) == g_star(problem)


@seeded(50)
@given(rate_groups() | mixed_groups(people=6, relationships=15, limits=False))
def test_the_safety_net_and_the_first_cycle_stay_under_twice_g_star_per_person(problem):
    problem = replace(problem, pace=Pace.FASTEST)
    size = max(len(relationship.resources) for relationship in problem.relationships)
    for cycle in safety_net(Demand(problem)), next(cycle_steps(problem)).cycle:
        as_schedule(problem, cycle)
        assert peak(problem, cycle) < 2 * size * g_star(problem)


@seeded(20)
@given(rate_groups())
def test_at_the_wished_pace_the_first_plan_is_on_time_or_under_four_g_star(problem):
    relationships = tuple(
        replace(relationship, rate=relationship.rate / 200)
        for relationship in problem.relationships
    )
    problem = replace(problem, relationships=relationships, pace=Pace.WISHED)
    reached = peak(problem, next(cycle_steps(problem)).cycle)
    assert reached <= 1 or reached < 4 * g_star(problem)


@pytest.mark.parametrize("method", Method)
def test_a_relationship_that_is_all_but_never_due_still_meets(method):
    problem = fastest([(0, 1, 10**9), (0, 2, Fraction(1, 10**9))])
    assert peak(problem, last_step(problem, method).cycle) == 2 * 10**9
