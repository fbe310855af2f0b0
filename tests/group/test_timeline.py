from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.group.edits.history import advance
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DateRange
from polycal.group.values.plan import LowerBound, Plan, RelationshipPlan
from tests.groups import MONDAY, day, group_of, with_pair

PAIR = ("Ada", "Bo")


def with_days(group, lead_in, cycle, days):
    pairs = {PAIR: RelationshipPlan(Fraction(1, 7), tuple(sorted(days)), day(-1))}
    return replace(group, plan=Plan(MONDAY, lead_in, cycle, pairs, LowerBound(Fraction(1)), ""))


@settings(max_examples=60)
@given(st.integers(0, 9), st.integers(1, 9), st.integers(0, 30), st.data())
def test_readings_equal_counting_day_by_day_before_and_after_time_passes(
    lead_in, cycle, passed, data
):
    days = data.draw(st.sets(st.integers(0, lead_in + cycle - 1)))
    days.add(data.draw(st.integers(lead_in, lead_in + cycle - 1)))
    meets = [
        n for n in range(80) if (n if n < lead_in else lead_in + (n - lead_in) % cycle) in days
    ]
    group = with_days(group_of("Ada Bo weekly"), lead_in, cycle, days)
    for timeline in (Timeline(group), Timeline(advance(group, day(passed)))):
        curve = timeline.heat_curve(PAIR, MONDAY, 50)
        for n in range(50):
            last = max((m for m in meets if m < n), default=-1)
            reading = timeline.reading(PAIR, day(n))
            assert reading.heat == pytest.approx((n - last) / 7) == curve[n][0]
            assert reading.next == day(min(m for m in meets if m >= n))
            assert bool(timeline.on(day(n))) == (n in meets) == curve[n][1]


def test_heat_runs_from_the_day_they_last_met():
    group = with_pair(group_of("Ada Bo weekly"), *PAIR, last_met=day(-14))
    assert Timeline(with_days(group, 0, 7, [2])).reading(PAIR, MONDAY).heat == 2


def test_heat_holds_still_during_a_pause():
    group = with_pair(group_of("Ada Bo weekly"), *PAIR, pauses=(DateRange(day(3), day(22)),))
    timeline = Timeline(with_days(group, 23, 7, [0, 27]))
    heats = [round(7 * timeline.reading(PAIR, day(n)).heat) for n in (2, 3, 10, 23, 24, 27)]
    assert heats == [2, 3, 3, 3, 4, 7]
