from datetime import date, time
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polycal.group.values.clock import clock_in
from polycal.group.values.meetups import Setting
from polycal.ui.views.week.blocks import Piece, arrange, wall_hours
from polycal.ui.views.week.first_sight import hours_to_show
from tests.groups import group_of
from tests.ui.views.office import office


def pieces(*hours):
    return sorted((Piece(n, *each) for n, each in enumerate(hours)), key=lambda p: p.start)


@given(
    st.lists(st.tuples(st.integers(0, 600), st.integers(1, 240)), max_size=14), st.integers(1, 4)
)
def test_every_meetup_is_placed_or_counted_and_none_covers_another(meetups, most_lanes):
    wanted = pieces(*((start, start + minutes) for start, minutes in meetups))
    blocks, overflows = arrange(wanted, most_lanes, max(1, most_lanes - 1))
    counted = [piece for overflow in overflows for piece in overflow.pieces]
    assert sorted([block.piece for block in blocks] + counted) == sorted(wanted)
    assert all(block.lane + block.width <= block.lanes <= most_lanes for block in blocks)
    for one, other in combinations(blocks, 2):
        if one.piece.start < other.piece.drawn_end and other.piece.start < one.piece.drawn_end:
            assert one.lane + one.width <= other.lane or other.lane + other.width <= one.lane


@pytest.mark.parametrize(
    ("evening", "end"), [(date(2027, 3, 20), 28), (date(2027, 3, 27), 29), (date(2027, 10, 30), 27)]
)
def test_a_night_across_a_clock_change_ends_as_the_wall_clock_says(evening, end):
    hours = wall_hours(clock_in("Europe/Berlin"), evening, Setting(time(23), 300))
    assert hours == (23 * 60, end * 60)


def test_the_first_sight_is_of_most_meetups_and_of_the_free_hours_if_they_fit():
    morning = pieces((600, 660), (660, 720), (1320, 1380))
    assert hours_to_show(office(), None, morning, 600) == (540, 1020)
    assert hours_to_show(office(), None, morning, 300) == (540, 840)
    assert hours_to_show(group_of("Ada Bo weekly"), None, [], 600) == (1140, 1260)
