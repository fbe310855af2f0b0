"""A steady meetup is in its slot whenever the slot is possible, and only what is hit changes."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, time
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.group.edits import meetup_edits, membership
from polycal.group.edits.history import advance
from polycal.group.edits.slot_edits import move_for_good
from polycal.group.model.steadiness import is_exception, slots_of, turns, why_exception
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.steps import Approach
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    assert_keeps_the_rules,
    day,
    group_of,
    listing,
    offsets,
    planned,
    weekdays,
    with_pair,
    with_person,
)

OFFICE = parse_free_hours("Mon-Fri 09:00-17:00")


def steady(*wishes, **options):
    return group_of(*wishes, steady=True, **options)


def calmly(group, today=MONDAY):
    group = planned(group, today, Approach.CALM)
    assert_keeps_the_rules(group)
    return group


def away(group, person, first, last):
    return membership.add_time_away(group, person, DateRange(day(first), day(last)))


def on_wednesdays(*others, every="weekly"):
    group = with_pair(steady(f"Ada Bo {every}", *others), *ADA_BO, weekdays=weekdays("Wed"))
    return calmly(with_pair(planned(group), *ADA_BO, weekdays=frozenset(range(7))))


def team():
    group = steady(*(f"Ada {name} weekly" for name in ("Bo", "Cy", *"DEFG")), minutes=30)
    return with_person(group, "Ada", free_hours=OFFICE, daily_cap=3)


def test_a_trip_moves_one_meetup_to_the_nearest_day_and_the_next_is_back():
    group = calmly(away(on_wednesdays(), "Bo", 14, 16))
    assert offsets(group, *ADA_BO, 35) == [2, 9, 17, 23, 30]
    (turn,) = (each for each in turns(group, ADA_BO, day(0), day(90)) if is_exception(group, each))
    assert (turn.usual_day, turn.day) == (day(16), day(17))
    assert why_exception(Timeline(group), turn) == "Bo is away that day."
    assert offsets(calmly(with_person(group, "Bo", away=())), *ADA_BO, 35) == [2, 9, 16, 23, 30]


def test_a_week_away_skips_a_weekly_meetup_and_moves_a_fortnightly_one():
    assert offsets(calmly(away(on_wednesdays(), "Bo", 14, 20)), *ADA_BO, 35) == [2, 9, 23, 30]
    group = calmly(away(on_wednesdays(every="2 weeks"), "Bo", 14, 20))
    assert offsets(group, *ADA_BO, 35) == [2, 13, 30]


def test_a_meetup_that_was_held_early_is_not_held_again():
    group = calmly(away(on_wednesdays(), "Bo", 16, 20))
    assert offsets(group, *ADA_BO, 28) == [2, 9, 15, 23]
    back = calmly(with_person(advance(group, day(16)), "Bo", away=()), day(16))
    assert offsets(back, *ADA_BO, 28) == [2, 9, 15, 23]


def test_a_busy_hour_changes_only_that_meetup_s_time():
    group = planned(team())
    when = group.dated_plan.dates(ADA_BO, day(21), day(27))[0]
    start = Timeline(group).appointment(ADA_BO, when).start.astimezone(UTC)
    busy = BusyTimes("", day(90), ((start, start.replace(minute=59)),))
    after = calmly(with_person(group, "Bo", busy=busy))
    changed = set(listing(after, MONDAY, 200)) ^ set(listing(group, MONDAY, 200))
    assert [line[4:9] for line in changed] == [f"{when:%m-%d}"] * 2


def test_daytime_meetings_spread_over_the_week_with_breaks():
    meetups = [each for _, each in Timeline(planned(team())).appointments(day(7), day(13))]
    assert len({each.start.date() for each in meetups}) == 5
    assert all((b.start - a.end).total_seconds() >= 3600 for a, b in pairwise(meetups))
    assert all(time(9, 30) <= each.start.time() <= time(15, 30) for each in meetups)


def test_slow_friends_are_staggered_and_the_first_comes_soon():
    wishes = [f"Me F{n} {'yearly' if n % 2 else '6 months'}" for n in range(12)]
    group = planned(steady(*wishes))
    days = [when for when, _ in Timeline(group).appointments(MONDAY, day(700))]
    assert days[0] < day(3)
    assert all(10 <= (later - earlier).days <= 40 for earlier, later in pairwise(days))
    assert len(days) <= 1.1 * 18 * 700 / 365


def test_so_many_a_week_keep_even_days():
    group = planned(steady("Ada Bo twice a week", "Ada Cy 3 times a week"))
    for key, gaps in ((ADA_BO, {3, 4}), (ADA_CY, {2, 3})):
        assert {b - a for a, b in pairwise(offsets(group, *key))} == gaps


@pytest.mark.parametrize(
    "group",
    [
        steady("Ada Bo 10"),
        with_person(steady("Ada Bo weekly"), "Bo", rota=parse_rota("4 on 4 off from 2027-01-04")),
        with_person(steady("Ada Bo weekly", "Ada Cy weekly"), "Ada", weekly_cap=1),
        with_pair(steady("Ada Bo weekly"), *ADA_BO, steady=False),
    ],
)
def test_with_no_slot_that_mostly_works_it_is_planned_as_flexible(group):
    plan = planned(group).plan
    assert not plan.slots_of(ADA_BO)
    flexible = planned(replace(group, options=replace(group.options, steady=False))).plan
    assert plan.relationships == flexible.relationships


def test_a_flexible_relationship_is_on_time_around_steady_ones():
    group = with_person(
        steady("Ada Bo weekly", "Ada Cy 10", "Ada Di 2 weeks"), "Cy", weekdays=weekdays("Mon Thu")
    )
    group = planned(group)
    assert slots_of(group, ADA_BO)
    assert max(b - a for a, b in pairwise(offsets(group, *ADA_CY, 400))) <= 10


def test_a_long_trip_keeps_the_slot_and_a_new_rule_changes_it():
    group = on_wednesdays("Ada Cy weekly")
    slots = [slots_of(group, key) for key in (ADA_BO, ADA_CY)]
    assert slots_of(calmly(away(group, "Bo", 10, 300)), ADA_BO) == slots[0]
    ruled = calmly(with_person(group, "Bo", weekdays=weekdays("Thu Fri Sat")))
    assert {each % 7 for each in offsets(ruled, *ADA_BO)[1:]} in ({3}, {4}, {5})
    assert slots_of(ruled, ADA_CY) == slots[1]


def test_a_new_relationship_gets_its_only_day_from_one_that_has_others():
    group = membership.add_people(on_wednesdays(), ["Cy"])
    cy = group.named("Cy").id
    group = with_person(group, cy, weekdays=weekdays("Wed"))
    group = calmly(membership.connect(group, [("Ada", cy)], group.relationships[0].rhythm))
    assert [slots_of(group, key)[0].first % 7 == 2 for key in group.relationship] == [False, True]


def test_moving_only_this_one_or_from_now_on():
    group = on_wednesdays()
    once = calmly(
        away(meetup_edits.move_meetup(group, ADA_BO, day(16), day(21), MONDAY), "Bo", 99, 99)
    )
    assert offsets(once, *ADA_BO, 35) == [2, 9, 21, 23, 30]
    always = calmly(move_for_good(group, ADA_BO, day(23), day(25), MONDAY, time(20)))
    expected = ["Wed 19:00"] * 3 + ["Fri 20:00"] * 3
    for each in (always, calmly(away(always, "Bo", 99, 99))):
        assert [line[:3] + line[9:15] for line in listing(each, MONDAY, 42)] == expected


def test_from_now_on_never_takes_another_s_usual_day():
    group = on_wednesdays("Ada Cy weekly")
    theirs = group.dated_plan.dates(ADA_CY, day(14), day(20))[0]
    with pytest.raises(PolycalError, match="Ada already meets Cy that day"):
        move_for_good(group, ADA_BO, day(16), theirs, MONDAY)


def test_a_skipped_meetup_stays_skipped():
    group = meetup_edits.skip_meetup(on_wednesdays(), ADA_BO, day(16), MONDAY)
    assert offsets(calmly(away(group, "Bo", 30, 30)), *ADA_BO, 35) == [2, 9, 23, 29]


@settings(max_examples=6)
@given(
    st.booleans(),
    st.lists(st.tuples(*(st.integers(0, most) for most in (12, 6, 30, 9))), min_size=2, max_size=4),
)
def test_no_meetup_changes_while_it_is_still_possible(is_timed, trips):
    group = team() if is_timed else steady("Ada Bo twice a week", "Ada Cy weekly", "Bo Cy 2 weeks")
    group, elapsed = planned(replace(group, public_holidays="US")), 0
    for days, who, ahead, length in trips:
        elapsed += days
        today, person = day(elapsed), group.people[who % len(group.people)].id
        first = elapsed + ahead
        edited = away(advance(group, today), person, first, first + length)
        group = calmly(edited, today)
        before, after = (Timeline(each).appointments(today, day(200)) for each in (edited, group))
        for when, meetup in set(before) - set(after):
            assert person in [each.id for each in meetup.people]
            assert day(first) <= when <= day(first + length)
    for key, relationship in group.relationship.items():
        weeks = Counter(each // 7 for each in offsets(group, *key, 200))
        assert max(weeks.values()) <= (relationship.rhythm.per_week or 1)
