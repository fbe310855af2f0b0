from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import rate_group
from polycal.scheduling.cycles.stage import cycle_steps
from polycal.scheduling.outcome import Bound, Cause
from polycal.scheduling.problem import Method, Pace, Wish
from tests.scheduling.cycles.reference import can_stay_under, is_achievable
from tests.scheduling.cycles.running import SOME, last_step, mixed_groups, peak
from tests.scheduling.groups import (
    MON,
    SAT,
    SUN,
    Person,
    every,
    fastest,
    free_on,
    group,
    limited_groups,
    rate_groups,
    seeded,
    star,
)


def proven(problem, work=SOME):
    """The bound, once the plan is seen to meet it."""
    result = last_step(problem, work=work)
    assert peak(problem, result.cycle) == result.bound.heat
    return result.bound


def test_the_exhaustive_search_knows_the_classic_pinwheels():
    assert is_achievable(star(2, 4, 4), [2, 4, 4])
    assert not is_achievable(star(2, 3, 12), [2, 3, 12])


@seeded(30)
@given(
    rate_groups(people=5, relationships=5, rates=st.sampled_from((2, 3, 4, 6)))
    | limited_groups(people=4, relationships=3, intervals=(2, 3, 4, 5), dated=False)
    | mixed_groups(people=4, relationships=4, intervals=(1, 2, 3))
)
def test_tiny_groups_get_their_optimum_and_no_bound_above_it(problem):
    cycle, bound, _ = last_step(problem)
    reached = peak(problem, cycle)
    if problem.pace is Pace.FASTEST or reached > 1:
        assert bound.heat == reached
        assert not can_stay_under(problem, reached)
    else:
        assert bound.heat == 1


@pytest.mark.parametrize(("name", "heat"), [("clique-7", 36), ("star-9", 48)])
def test_a_cycle_that_is_only_bounded_gets_the_bound_too(name, heat):
    assert last_step(rate_group(name), Method.DEADLINE).bound.heat == heat


def test_a_triangle_with_gaps_2_3_3():
    problem = group(every(0, 1, 2), every(1, 2, 3), every(0, 2, 3))
    assert proven(problem) == Bound(Fraction(4, 3), Cause.ODD_SET, (0, 1, 2), (0, 1, 2))


def test_a_star_with_gaps_2_3_100_has_days_enough_yet_cannot_be_met():
    problem = star(2, 3, 100)
    assert next(cycle_steps(problem)).bound == Bound(Fraction(1))
    assert proven(problem, 4 * SOME) == Bound(Fraction(4, 3), Cause.CLASH, (0, 1, 2, 3), (0, 1, 2))


def test_the_petersen_graph_needs_four_days():
    assert proven(fastest((a, b, 1) for a, b in nx.petersen_graph().edges)).heat == 4


def test_a_ring_of_five_is_an_odd_set():
    bound = proven(fastest((a, b, 1) for a, b in nx.cycle_graph(5).edges))
    assert (bound.heat, bound.cause, len(bound.people)) == (3, Cause.ODD_SET, 5)


def test_an_over_asked_person_is_named_with_only_the_relationships_that_matter():
    bound = proven(star(7, 7, 7, hub=Person(weekly_cap=2)))
    assert bound == Bound(Fraction(11, 7), Cause.PERSON, (0,), (0, 1, 2))
    assert proven(star(1, 2, 400)).relationships == (0, 1)


def test_relationships_that_compete_for_one_weekday_are_named():
    sundays = free_on(SUN)
    problem = group(every(0, 1, 7), every(0, 2, 7), every(0, 3, 7), people={1: sundays, 3: sundays})
    assert proven(problem) == Bound(Fraction(2), Cause.PERSON, (0,), (0, 2))


def test_a_relationship_with_too_few_weekdays_is_named():
    people = {2: free_on(MON, SAT, SUN), 3: free_on(SAT, SUN)}
    problem = group(every(0, 1, 7), every(2, 3, 3), people=people)
    assert proven(problem) == Bound(Fraction(2), Cause.WEEKDAYS, (2, 3), (1,))


def test_a_daily_cap_is_room_and_a_weekly_cap_over_seven_then_binds():
    assert proven(star(1, 1, hub=Person(daily_cap=2))) == Bound(Fraction(1))
    capped = star(1, 1, hub=Person(weekly_cap=8, daily_cap=2))
    assert proven(capped) == Bound(Fraction(2), Cause.PERSON, (0,), (0, 1))


def test_a_triangle_is_no_odd_set_if_its_people_meet_twice_a_day():
    people = dict.fromkeys(range(3), Person(daily_cap=2))
    assert proven(group(every(0, 1, 1), every(1, 2, 1), every(0, 2, 1), people=people)).heat == 1


def test_three_triads_that_overlap_in_turn_clash():
    triads = (Wish(each, Fraction(1, 2)) for each in ((0, 1, 2), (2, 3, 4), (4, 5, 0)))
    bound = proven(group(*triads))
    assert (bound.heat, bound.cause) == (Fraction(3, 2), Cause.CLASH)
