"""Past `dated_until` the cycle is fitted, a week at a time, to rules that never end."""

import re
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

import polycal
from polycal.group.edits.history import advance
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    day,
    group_of,
    listing,
    weekdays,
    with_cycle,
    with_pair,
    with_person,
)
from tests.rules import assert_keeps_the_rules

TRIO = group_of("Ada Bo weekly", "Ada Cy weekly")
CHRISTMAS_WEEK = date(2030, 12, 23)


def on_wednesday_and_tuesday(group):
    group = replace(group, public_holidays="DE")
    return with_cycle(group, 7, {ADA_BO: {2: ""}, ADA_CY: {1: ""}}, dated_until=day(14))


def test_a_meetup_on_a_holiday_takes_the_nearest_day_with_room():
    group = on_wednesday_and_tuesday(TRIO)
    assert listing(group, CHRISTMAS_WEEK, 7) == [
        "Mon 12-23 19:00 Ada & Bo",
        "Tue 12-24 19:00 Ada & Cy",
    ]
    reading = Timeline(group).reading(ADA_BO, date(2030, 12, 25))
    assert (reading.last, reading.next) == (CHRISTMAS_WEEK, date(2031, 1, 2))


def test_it_is_left_out_if_the_week_has_no_other_day():
    group = on_wednesday_and_tuesday(with_person(TRIO, "Bo", weekdays=weekdays("Wed")))
    assert listing(group, CHRISTMAS_WEEK, 7) == ["Tue 12-24 19:00 Ada & Cy"]
    assert Timeline(group).reading(ADA_BO, date(2031, 1, 8)).heat == 3


def test_a_call_follows_the_clocks_of_both_ends():
    group = with_pair(group_of("Ada Bo weekly"), *ADA_BO, minutes=60)
    group = with_person(
        group, "Ada", timezone="America/New_York", free_hours=parse_free_hours("9:00-11:00")
    )
    group = with_cycle(group, 7, {ADA_BO: {1: "16:00"}}, dated_until=day(14))
    assert [line[4:15] for line in listing(group, date(2027, 3, 8), 28)] == [
        "03-09 16:00",
        "03-16 15:00",
        "03-23 15:00",
        "03-30 16:00",
    ]


def test_a_meetup_that_is_never_possible_again_has_no_next_date():
    group = with_person(
        group_of("Ada Bo 2 weeks"), "Ada", rota=parse_rota("7 busy 7 free from 2027-01-04")
    )
    group = with_cycle(group, 14, {ADA_BO: {2: ""}}, dated_until=MONDAY)
    assert Timeline(group).reading(ADA_BO, day(30))[2:] == (None, None)


def night_shifts():
    group = with_person(
        TRIO, "Ada", daily_cap=2, weekly_cap=3, rota=parse_rota("2 busy 3 free from 2027-01-01")
    )
    group = with_person(
        group, "Bo", free_hours=parse_free_hours("20:00-04:00"), public_holidays="FR"
    )
    group = with_person(
        group, "Cy", free_hours=parse_free_hours("16-22"), timezone="America/New_York"
    )
    return with_cycle(
        group, 7, {ADA_BO: {3: "20:00", 6: "23:00"}, ADA_CY: {0: "01:00"}}, dated_until=MONDAY
    )


def test_no_rule_is_broken_however_far_ahead():
    group = night_shifts()
    assert_keeps_the_rules(group, 800)
    assert len(listing(group, MONDAY, 364)) > 140


@settings(max_examples=15)
@given(st.lists(st.integers(1, 40), min_size=1, max_size=3))
def test_the_passing_of_days_changes_no_meetup_and_no_heat(steps):
    def seen(group):
        timeline = Timeline(group)
        meetups = [timeline.appointment(m.key, m.day) for m in timeline.between(MONDAY, day(150))]
        readings = [timeline.reading(ADA_BO, day(offset)) for offset in range(150)]
        return sorted(meetups, key=lambda each: each.start), readings

    later, today = night_shifts(), MONDAY
    for step in steps:
        today += timedelta(step)
        later = advance(later, today)
    assert seen(later) == seen(night_shifts())
    assert later.plan_is_current


def test_only_the_model_and_planning_read_the_planner_s_own_dates():
    root = Path(polycal.__file__).parent
    raw = re.compile(r"\bplan\.(dates|dates_from|days_from|meets|around|time_on)\(")
    readers = {
        p.relative_to(root).parts[0] for p in root.rglob("*.py") if raw.search(p.read_text("utf-8"))
    }
    assert readers == {"group"}
