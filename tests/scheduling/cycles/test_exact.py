from hypothesis import given
from hypothesis import strategies as st

from polycal.scheduling.budget import Budget, finish
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.exact.depth_first import DepthFirst
from polycal.scheduling.cycles.weekdays import shortest_gap
from tests.scheduling.cycles.reference import is_achievable
from tests.scheduling.cycles.running import as_schedule, mixed_groups
from tests.scheduling.groups import limited_groups, seeded, star


def search_of(problem, gaps):
    core = tuple(sorted(enumerate(gaps), key=lambda each: each[1]))
    return DepthFirst(Demand(problem), core, Budget(0))


@seeded(100)
@given(
    mixed_groups(people=4, relationships=5)
    | limited_groups(people=4, relationships=4, dated=False),
    st.lists(st.integers(1, 5), min_size=5, max_size=5),
)
def test_the_search_agrees_with_trying_everything(problem, drawn):
    gaps = list(map(max, drawn, map(shortest_gap, Demand(problem).weekdays)))
    search = search_of(problem, gaps)
    finish(search.run(Budget(1e7)))
    assert bool(search.cycle) == is_achievable(problem, gaps) != search.is_impossible
    if search.cycle:
        as_schedule(problem, search.cycle)
        assert all(map(int.__le__, search.cycle.longest_gaps(), gaps))


def test_a_search_that_is_cut_off_claims_nothing_and_can_go_on():
    gaps = (4, 5, 7, 9, 10, 13, 20)
    search = search_of(star(*gaps), gaps)
    finish(search.run(Budget(1_000)))
    assert search.is_open
    assert not (search.cycle or search.is_impossible)
    finish(search.run(Budget(1e6)))
    assert search.is_impossible
