"""Meetups and free hours that pass midnight keep the same rules in every group."""

from dataclasses import replace
from datetime import UTC, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.group.edits import meetup_edits, membership
from polycal.group.edits.history import advance
from polycal.group.model.commitments import contradicted_pins
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.framing import check_plan
from polycal.group.planning.inheriting import clash_in, inherit
from polycal.group.planning.steps import Approach, with_current_plan
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import Setting
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    assert_keeps_the_rules,
    day,
    group_of,
    listing,
    planned,
    weekdays,
    with_cycle,
    with_pair,
    with_person,
)

VEE = group_of("Ada Bo weekly", "Ada Cy weekly")


def overnight_and_brunch(brunch_days="Sun"):
    group = with_pair(VEE, *ADA_BO, start=time(19), minutes=17 * 60, weekdays=weekdays("Sat"))
    return with_pair(group, *ADA_CY, start=time(10), weekdays=weekdays(brunch_days))


def night_owl(*wishes):
    return with_person(group_of(*wishes), "Ada", free_hours=parse_free_hours("Fri-Sat 18:00-02:00"))


def test_brunch_keeps_clear_of_an_overnight():
    assert listing(planned(overnight_and_brunch("Sat Sun Mon")), MONDAY, 7) == [
        "Mon 01-04 10:00 Ada & Cy",
        "Sat 01-09 19:00 Ada & Bo",
    ]
    group = planned(overnight_and_brunch())
    assert_keeps_the_rules(group, 400)
    assert len(listing(group, MONDAY, 28)) == 4


def test_last_night_s_meetup_still_holds_this_morning():
    group = with_pair(overnight_and_brunch(), *ADA_CY, weekdays=weekdays("Mon"))
    group = advance(planned(group), day(6))
    group = planned(with_pair(group, *ADA_CY, weekdays=weekdays("Sun")), day(6), Approach.FRESH)
    assert listing(group, day(6), 1) == []


def test_an_overnight_does_not_run_into_time_away():
    group = membership.add_time_away(overnight_and_brunch("Mon"), "Bo", DateRange(day(6), day(6)))
    assert listing(planned(group), day(5), 1) == []


@pytest.mark.parametrize("rules", [{}, {"public_holidays": "FR"}, {"daily_cap": 2}])
def test_a_time_chosen_by_hand_is_checked_whatever_rules_a_third_person_has(rules):
    group = planned(with_pair(with_person(VEE, "Cy", **rules), *ADA_BO, weekdays=weekdays("Wed")))
    group = meetup_edits.change_setting(group, ADA_BO, day(16), Setting(time(10), 60), MONDAY)
    morning = (datetime(2027, 1, 20, 8, tzinfo=UTC), datetime(2027, 1, 20, 11, tzinfo=UTC))
    group = with_person(group, "Bo", busy=BusyTimes("", day(30), (morning,)))
    assert [*contradicted_pins(group, MONDAY).values()] == ["Bo’s calendar is busy at that time."]


@settings(max_examples=12)
@given(st.lists(st.tuples(st.integers(0, 23), st.integers(1, 24)), min_size=3, max_size=3))
def test_planning_in_whole_days_keeps_every_rule_that_planning_times_does(hours):
    group = group_of("Ada Bo 3", "Ada Cy 3", "Bo Cy 3")
    for key, (start, length) in zip(group.relationship, hours, strict=True):
        group = with_pair(group, *key, start=time(start), minutes=60 * length)
    group = with_current_plan(replace(group, days_off=(DateRange(day(9), day(10)),)), MONDAY)
    assert_keeps_the_rules(group)
    timed = replace(group)
    vars(timed)["needs_times"] = True
    vars(timed)["has_endless_rules"] = False
    check_plan(timed)


def test_the_small_hours_are_no_second_evening():
    group = planned(night_owl("Ada Bo twice a week", "Ada Cy weekly"))
    assert_keeps_the_rules(group)
    assert [line[:3] + line[9:15] for line in listing(group, day(7), 7)] == [
        "Fri 19:00",
        "Sat 19:00",
    ]


def test_a_meetup_that_can_only_be_in_the_small_hours_counts_for_their_evening():
    group = with_pair(night_owl("Ada Bo weekly", "Ada Cy weekly"), *ADA_BO, start=time(0))
    group = planned(with_pair(group, *ADA_CY, weekdays=weekdays("Sat")))
    assert_keeps_the_rules(group)
    assert listing(group, MONDAY, 7) == ["Sat 01-09 00:00 Ada & Bo", "Sat 01-09 19:00 Ada & Cy"]


def test_a_move_into_the_small_hours_takes_their_evening_s_room():
    group = night_owl("Ada Bo weekly", "Ada Cy weekly")
    group = with_cycle(group, 7, {ADA_BO: {4: "19:00"}, ADA_CY: {5: "19:00"}})
    moved = meetup_edits.move_meetup(group, ADA_BO, day(4), day(5), MONDAY, time(0))
    assert listing(planned(moved), day(4), 3) == [
        "Sat 01-09 00:00 Ada & Bo",
        "Sat 01-09 19:00 Ada & Cy",
    ]
    pinned = meetup_edits.pin_meetup(group, ADA_CY, day(5), MONDAY)
    with pytest.raises(PolycalError, match="Ada already meets Cy that day"):
        meetup_edits.move_meetup(pinned, ADA_BO, day(4), day(6), MONDAY, time(0))


def test_a_released_plan_with_a_clash_stands_until_it_is_repaired():
    group = inherit(with_cycle(overnight_and_brunch(), 7, {ADA_BO: {5: ""}, ADA_CY: {6: ""}}))
    assert check_plan(group).is_inherited
    assert len(listing(group, MONDAY, 28)) == 8
    assert "Ada already meets Bo at that time." in clash_in(group, MONDAY)
    repaired = planned(group, approach=Approach.CALM)
    assert clash_in(repaired, MONDAY) is None
    assert_keeps_the_rules(repaired)
