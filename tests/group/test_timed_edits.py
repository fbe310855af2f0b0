from dataclasses import replace
from datetime import time

import pytest

from polycal.errors import PolycalError
from polycal.group.edits import history, meetup_edits, membership, one_offs, regrouping
from polycal.group.edits.moving import Move
from polycal.group.model.commitments import commitments
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.times import parse_free_hours
from polycal.group.values.clock import time_of
from polycal.group.values.meetups import OneOff, Pin, Setting, Status
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    day,
    group_of,
    household,
    listing,
    with_cycle,
    with_gathering,
    with_pair,
    with_person,
)

TRIAD = ("Ada", "Bo", "Cy")


def office():
    group = group_of("Ada Bo weekly", "Ada Cy weekly", minutes=60, fixed_days=0)
    group = with_person(group, "Ada", free_hours=parse_free_hours("Mon-Fri 9-13"), daily_cap=2)
    group = with_gathering(group, *TRIAD, title="Stand-up")
    meetups = {ADA_BO: {0: "10:00"}, ADA_CY: {1: "10:00"}, TRIAD: {2: "09:00"}}
    return with_cycle(group, 7, meetups, dated_until=day(84))


def test_a_moved_meetup_takes_the_nearest_free_time_and_nothing_else_changes():
    group = meetup_edits.move_meetup(office(), ADA_BO, day(7), day(8), MONDAY)
    assert listing(group, day(7), 2) == ["Tue 01-12 09:00 Ada & Bo", "Tue 01-12 10:00 Ada & Cy"]
    assert listing(group, day(14), 70) == listing(office(), day(14), 70)
    assert group.plan_is_current
    assert commitments(group, MONDAY).pins == {Pin(ADA_BO, day(8), day(7)): 9 * 60}


def test_a_chosen_time_asks_an_unpinned_meetup_to_make_way_but_not_a_pinned_one():
    group = meetup_edits.move_meetup(office(), ADA_BO, day(7), day(8), MONDAY, time(10, 30), 90)
    assert group.setting(ADA_BO, day(8)) == Setting(time(10, 30), 90)
    assert not group.plan_is_current
    pinned = meetup_edits.pin_meetup(office(), ADA_CY, day(8), MONDAY)
    with pytest.raises(PolycalError, match="Ada already meets Cy at that time"):
        meetup_edits.move_meetup(pinned, ADA_BO, day(7), day(8), MONDAY, time(10, 30))
    with pytest.raises(PolycalError, match="Ada’s free hours"):
        meetup_edits.change_setting(pinned, ADA_BO, day(7), Setting(time(12, 30), 60))


@pytest.mark.parametrize("target", [1, 2, 5, 7, 8])
@pytest.mark.parametrize("make", [office, household])
def test_a_drag_is_offered_exactly_the_starts_that_a_move_accepts(make, target):
    group = make()
    first, second = (next(group.dated_plan.dates_from(key, MONDAY)) for key in (ADA_BO, ADA_CY))
    timeline = Timeline(meetup_edits.pin_meetup(group, ADA_CY, second, MONDAY))
    offered = Move(timeline, ADA_BO, first, day(target), MONDAY).possible_starts()
    for minute in range(0, 1440, 30):
        reason = Move(timeline, ADA_BO, first, day(target), MONDAY).refusal(time_of(minute))
        assert (reason is None) == bool(offered >> minute & 1)


def test_a_daily_cap_refuses_one_more():
    group = with_person(office(), "Bo", daily_cap=2)
    group = meetup_edits.move_meetup(group, ADA_BO, day(0), day(2), MONDAY)
    group = meetup_edits.pin_meetup(group, TRIAD, day(2), MONDAY)
    reason = Move(Timeline(group), ADA_CY, day(1), day(2), MONDAY).refusal()
    assert reason == "Ada already has 2 meetups that day, which is their limit."


def test_held_meetups_keep_their_times_when_the_usual_ones_change():
    group = with_pair(history.advance(office(), day(3)), *ADA_BO, start=time(12), minutes=15)
    assert group.setting(ADA_BO, day(0)) == Setting(time(10), 60)


PICNIC = OneOff(("Bo", "Ada"), day(5), Setting(time(15), 180, "Park"), "Anniversary")


def test_a_one_off_counts_for_its_relationship_even_on_a_day_that_is_not_free():
    group = one_offs.put_one_off(office(), PICNIC, MONDAY)
    assert listing(group, day(5), 1) == ["Sat 01-09 15:00 Anniversary"]
    assert Timeline(group).reading(ADA_BO, day(7)).last == day(5)
    assert commitments(group, MONDAY).pins == {Pin(ADA_BO, day(5)): 15 * 60}
    assert one_offs.rule_set_aside(group, PICNIC) == "That does not fit Ada’s free hours."


def test_a_one_off_moves_with_its_id_and_ends_in_the_history():
    group = one_offs.put_one_off(office(), PICNIC, MONDAY)
    group = meetup_edits.move_meetup(group, ADA_BO, day(5), day(6), MONDAY, time(16))
    assert [(each.id, each.day) for each in group.one_offs] == [(PICNIC.id, day(6))]
    group = replace(group, plan=replace(group.plan, basis=group.basis))
    later = history.advance(group, day(7))
    held = Timeline(later).appointment(ADA_BO, day(6))
    assert (held.title, held.start.hour, held.place) == ("Anniversary", 16, "Park")
    assert later.plan_is_current
    assert not later.one_offs


def test_a_removed_one_off_leaves_no_meetup_behind():
    group = one_offs.put_one_off(office(), replace(PICNIC, day=day(7)), MONDAY)
    assert listing(group, day(7), 1) == ["Mon 01-11 15:00 Anniversary"]
    group = one_offs.remove_one_off(group, PICNIC.id, MONDAY)
    assert listing(group, day(7), 1) == []
    assert not group.plan_is_current


def test_nobody_is_at_two_one_offs_at_once():
    group = one_offs.put_one_off(office(), PICNIC, MONDAY)
    with pytest.raises(PolycalError, match="Bo already meets Ada at that time"):
        one_offs.put_one_off(group, OneOff(("Bo", "Cy"), day(5), Setting(time(17), 60)), MONDAY)


@pytest.mark.parametrize(("counts", "last"), [(False, 0), (True, 5)])
def test_a_get_together_counts_for_its_pairs_only_if_asked(counts, last):
    group = history.log_meetup(office(), ["Cy", "Ada", "Bo"], day(5), day(6), counts_within=counts)
    timeline = Timeline(group)
    assert [(each.key, each.status) for each in timeline.on(day(5))] == [(TRIAD, Status.UNPLANNED)]
    assert timeline.reading(ADA_BO, day(6)).last == day(last)
    assert timeline.reading(TRIAD, day(6)).last == day(5)


def under_way():
    group = history.advance(office(), day(7))
    return meetup_edits.pin_meetup(group, TRIAD, day(9), day(7))


def test_a_gathering_goes_on_for_the_rest_with_its_history_plan_and_pins():
    assert regrouping.removal_effects(under_way(), ["Ada"]) == ["Stand-up goes on for Bo & Cy."]
    group = regrouping.remove_people(replace(under_way(), me="Ada"), ["Ada"])
    rest = ("Bo", "Cy")
    assert (list(group.relationship), group.pins, group.me) == ([rest], (Pin(rest, day(9)),), None)
    assert Timeline(group).meeting_dates(rest, MONDAY, day(13)) == [day(2), day(9)]
    assert membership.pins_lost(under_way(), group, day(7)) == []


def test_where_the_rest_have_a_relationship_it_gains_the_history():
    (effect,) = regrouping.removal_effects(under_way(), ["Cy"])
    assert effect == "Stand-up ends, and its history joins the relationship of Ada & Bo."
    group = regrouping.remove_people(under_way(), ["Cy"])
    assert group.relationships == (office().relationship[ADA_BO],)
    assert [(each.day, each.title) for each in group.history] == [
        (day(0), ""),
        (day(2), "Stand-up"),
    ]
    assert membership.pins_lost(under_way(), group, day(7)) == [Pin(TRIAD, day(9))]


def test_members_cannot_change_into_a_relationship_with_the_same_title():
    untitled = replace(office().relationship[TRIAD], title="")
    with pytest.raises(PolycalError, match="Ada & Bo already have a relationship"):
        regrouping.change_members(membership.put_relationships(office(), [untitled]), TRIAD, ADA_BO)


def test_an_inherited_meetup_that_was_logged_without_a_time_gets_none():
    logged = history.log_meetup(under_way(), TRIAD, day(5), day(7))
    assert regrouping.remove_people(logged, ["Cy"]).recorded(ADA_BO, day(5)).setting is None


def test_a_moved_meetup_does_not_dodge_one_that_must_leave_the_day():
    group = with_person(office(), "Ada", daily_cap=1)
    group = meetup_edits.move_meetup(group, ADA_BO, day(7), day(8), MONDAY)
    assert group.setting(ADA_BO, day(8)).start == time(10)
