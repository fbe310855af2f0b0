"""Other times for a meetup: each keeps the rules, and gives exactly what it says."""

from dataclasses import replace
from datetime import time

import pytest

from polycal.group.edits import membership
from polycal.group.edits.meetup_edits import pin_meetup
from polycal.group.edits.one_offs import put_one_off
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.alternatives import alternatives
from polycal.group.planning.changes import Shift, plan_changes
from polycal.group.planning.framing import check_plan
from polycal.group.planning.proposal import Formats, proposal
from polycal.group.planning.steps import Approach, adopt
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import OneOff, Setting
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    assert_keeps_the_rules,
    day,
    group_of,
    household,
    offsets,
    planned,
    weekdays,
    with_cycle,
    with_pair,
    with_person,
)


def offered(group, key, offset, today=MONDAY):
    """Each is applied, and compared with the whole calendar before."""

    def calendar(each):
        meetups = Timeline(each).between(today, day(offset + 55))
        return {(m.key, m.day, each.setting(m.key, m.day).start) for m in meetups}

    found = list(alternatives(group, key, day(offset), today))
    for each in found:
        after = adopt(each.change.apply(group), each.plan)
        check_plan(after)
        assert_keeps_the_rules(after)
        expected = calendar(group) - {(key, day(offset), group.setting(key, day(offset)).start)}
        for who, old, new, times in each.effects.shifts:
            was, now = times or (group.setting(who, old or new).start,) * 2
            expected.discard((who, old, was))
            if new:
                expected.add((who, new, now if old else after.setting(who, new).start))
        if each.setting:
            expected.add((key, each.change.target, each.setting.start))
        assert calendar(after) == {at for at in expected if at[1] <= day(offset + 55)}
    return found


def days(found):
    return [each.change.target and (each.change.target - MONDAY).days for each in found]


def across_the_atlantic():
    group = group_of("Ada Bo weekly", start=time(10), minutes=30)
    office = parse_free_hours("Mon-Fri 09:00-17:00")
    group = with_person(group, "Ada", free_hours=office)
    group = with_person(group, "Bo", free_hours=office, timezone="America/New_York")
    return with_cycle(group, 7, {ADA_BO: {3: "15:00"}})


def test_the_nearest_days_come_first_each_with_its_waits():
    found = offered(household(), ADA_BO, 16)
    assert days(found)[:2] == [15, 17]
    assert [each.gaps for each in found[:2]] == [(6, 8, 7), (8, 6, 7)]
    assert not any(each.effects.shifts for each in found[:2])


def test_a_day_on_which_another_meetup_gives_way_says_so():
    group = with_pair(household(), *ADA_BO, weekdays=weekdays("Wed Fri"))
    group = planned(group, approach=Approach.CALM)
    found = offered(group, ADA_BO, 16)
    friday = found[days(found).index(18)]
    assert (ADA_CY, day(18)) in [(s.key, s.old) for s in friday.effects.shifts if s.old]

    assert 18 not in days(offered(pin_meetup(group, ADA_CY, day(18), MONDAY), ADA_BO, 16))


def test_nobody_elses_meetup_is_dropped_while_a_day_is_free():
    group = group_of(*(f"Me Friend{n} monthly" for n in range(9)))
    firsts = [0, 1, 3, 5, 7, 9, 12, 15, 18]
    cycle = {key: {first: None} for key, first in zip(group.relationship, firsts, strict=True)}
    found = offered(with_cycle(group, 28, cycle), next(iter(cycle)), 0)
    assert len(found) == 4
    assert all(shift.new for each in found for shift in each.effects.shifts)


def test_what_else_moves_is_what_the_list_of_changes_will_say():
    group = with_pair(household(), *ADA_BO, weekdays=weekdays("Wed Fri"))
    group = planned(group, approach=Approach.CALM)
    friday = next(alternatives(group, ADA_BO, day(16), MONDAY))
    changes = plan_changes(group, adopt(friday.change.apply(group), friday.plan))
    changes.remove(Shift(ADA_BO, day(16), day(18)))
    assert changes == friday.effects.shifts != []


def test_today_is_not_offered_and_an_if_need_be_day_comes_late():
    assert min(days(offered(household(), ADA_BO, 2))) == 1
    group = with_person(household(), "Bo", if_need_be=weekdays("Tue"))
    assert days(offered(planned(group, approach=Approach.CALM), ADA_BO, 16))[0] == 17


def test_with_no_other_day_only_a_skip_is_left():
    group = with_pair(household(), *ADA_BO, weekdays=weekdays("Wed"))
    (skip,) = offered(planned(group, approach=Approach.CALM), ADA_BO, 16)
    assert (skip.setting, skip.gaps) == (None, (7, 7, 7))


def test_with_hours_another_time_that_day_is_offered_within_them():
    found = offered(across_the_atlantic(), ADA_BO, 10)
    assert [(days([each])[0], f"{each.setting.start:%H:%M}") for each in found] == [
        (9, "15:00"),
        (11, "15:00"),
        (10, "16:30"),
        (8, "15:00"),
    ]


def test_a_one_off_is_offered_only_days_that_break_no_rule():
    group = membership.add_time_away(group_of("Ada Bo 4 weeks"), "Bo", DateRange(day(7), day(9)))
    group = membership.add_people(group, ["Cy"])
    party = OneOff(("Bo", group.named("Cy").id), day(10), Setting(time(20), 60), "Party")
    group = planned(put_one_off(group, party, MONDAY))
    found = offered(group, party.key, 10)
    assert len(found) == 4
    assert not {7, 8, 9, 10} & set(days(found))


def test_a_pin_that_cannot_be_kept_is_given_days_that_can():
    group = pin_meetup(household(), ADA_CY, day(18), MONDAY)
    group = planned(membership.add_time_away(group, "Cy", DateRange(day(18), day(18))))
    found = list(alternatives(group, ADA_CY, day(18), MONDAY))
    assert found
    for each in found:
        after = adopt(each.change.apply(group), each.plan)
        check_plan(after)
        assert after.dated_plan.meets(ADA_CY, each.change.target)
        assert [pin.day for pin in after.pins] == [each.change.target]
        assert len(offsets(after, *ADA_CY, 35)) == len(offsets(group, *ADA_CY, 35))


@pytest.mark.parametrize(
    ("zone", "first"),
    [
        (
            "America/New_York",
            "1. Wed 13 Jan, 15:00–15:30 for Ada\n    Wed 13 Jan, 09:00–09:30 for Bo",
        ),
        ("Europe/Paris", "1. Wed 13 Jan, 15:00–15:30\n2."),
    ],
)
def test_the_message_gives_each_their_own_time_and_keeps_the_note_private(zone, first):
    group = with_pair(with_person(across_the_atlantic(), "Bo", timezone=zone), *ADA_BO, note="Sh")
    group = replace(group, plan=replace(group.plan, basis=group.basis))
    found = list(alternatives(group, ADA_BO, day(10), MONDAY))
    text = proposal(group, ADA_BO, day(10), found, Formats())
    assert text.startswith("Ada & Bo: instead of Thu 14 Jan, 15:00–15:30")
    assert first in text
    assert "Sh" not in text
