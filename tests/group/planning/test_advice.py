from dataclasses import replace
from datetime import time

import pytest

from polycal.group.edits.meetup_edits import pin_meetup
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.advice import advice_steps, needs_advice
from polycal.group.planning.advice.trouble import conclusion_steps
from polycal.group.planning.explanation import explain, summary
from polycal.group.planning.framing import check_plan
from polycal.group.planning.inheriting import inherit
from polycal.group.planning.steps import Approach, adopt
from polycal.group.planning.verdict.account import Account, Tone
from polycal.group.values.dates import DateRange
from tests.group.planning.cases import (
    busy,
    night_into_morning,
    on_mondays,
    over_asked,
    roughly_planned,
    strangers,
)
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    assert_keeps_the_rules,
    day,
    group_of,
    planned,
    weekdays,
    with_cycle,
    with_pair,
    with_person,
)


def advice(group, asked=False):
    return [[], *advice_steps(group, MONDAY, asked)][-1]


def offers(group):
    """Each with the group that applying it gives, which must keep every rule."""
    group, found = roughly_planned(group), {}
    for each in advice(group):
        after = adopt(each.remedy.apply(group), each.plan)
        check_plan(after)
        assert (each.effect(group) == "every wish met") == Account(after, MONDAY).all_met
        found[f"{each.remedy.describe(group)}: {each.effect(group)}"] = after
    assert len(found) <= 3
    return found


def manager():
    group = group_of("Mo Ada weekly", "Mo Bo weekly", minutes=30)
    group = with_pair(group, "Mo", "Ada", start=time(9))
    return with_person(group, "Mo", weekdays=weekdays("Mon"))


def with_hours(ada, bo, **options):
    group = group_of("Ada Bo weekly", **options)
    group = with_person(group, "Ada", free_hours=parse_free_hours(ada))
    return with_person(group, "Bo", free_hours=parse_free_hours(bo))


def away_on_their_day():
    group = with_pair(group_of("Ada Bo 11"), *ADA_BO, last_met=day(-7))
    away = (DateRange(day(0), day(0)),)
    return with_person(group, "Bo", weekdays=weekdays("Mon"), away=away)


@pytest.mark.parametrize(
    ("group", "levers"),
    [
        (over_asked, ["Allow Ada 3 a week"]),
        (manager, ["Allow Mo 2 a day"]),
        (night_into_morning, ["Start Brunch at 13:00", "Shorten Overnight to 840 minutes"]),
        (strangers, ["Add Mondays for Bo"]),
        (away_on_their_day, ["Thursdays for Bo, if need be"]),
        (
            lambda: with_hours("09:00-13:00", "12:00-17:00"),
            ["End Ada’s hours 1 hour later", "Shorten Ada & Bo to 60 minutes"],
        ),
        (
            lambda: with_pair(with_hours("09:00-17:00", "09:00-17:00"), *ADA_BO, start=time(16)),
            ["Start Ada & Bo at 15:00"],
        ),
        (
            lambda: with_person(group_of("Ada Bo weekly"), "Ada", busy=busy(range(60), 18, 20)),
            ["Ada & Bo any time 17:00-23:00"],
        ),
    ],
)
def test_each_lever_is_offered_where_it_meets_every_wish(group, levers):
    assert {f"{each}: every wish met" for each in levers} <= offers(group()).keys()


def test_a_higher_daily_cap_is_not_offered_when_all_start_at_once():
    found = offers(with_pair(manager(), "Mo", "Ada", start=None))
    assert found
    assert not any("a day" in offer for offer in found)


def test_an_effect_speaks_of_the_dates_that_follow_from_it():
    group = with_pair(group_of("Ada Bo weekly"), *ADA_BO, last_met=day(-7))
    away = (DateRange(day(0), day(9)),)
    found = offers(with_person(group, "Bo", weekdays=weekdays("Mon"), away=away))
    after = found["Thursdays for Bo, if need be: they wait 17 days, not 21"]
    assert next(after.dated_plan.dates_from(ADA_BO, MONDAY)) == day(10)


def test_nothing_is_offered_where_nothing_is_late_or_nothing_can_help():
    assert offers(group_of("Ada Bo weekly")) == {}
    assert offers(with_pair(group_of("Ada Bo weekly"), *ADA_BO, last_met=day(-20))) == {}


def test_advice_says_which_wait_it_means_if_not_the_banner_s():
    group = group_of("Ada Bo weekly", "Cy Di weekly")
    away = (DateRange(day(21), day(30)),)
    group = with_person(group, "Di", weekdays=weekdays("Mon"), away=away)
    group = with_pair(group, *ADA_BO, last_met=day(-30))
    assert explain(Account(roughly_planned(group), MONDAY)).startswith("Ada & Bo wait 30 days")
    effect = "Cy & Di wait 14 days, not the 21 that end on 8 Feb"
    assert f"Thursdays for Di, if need be: {effect}" in offers(group)


def test_no_advice_is_about_a_wait_that_the_banner_passes_over():
    away = (DateRange(day(140), day(140)),)
    group = with_person(group_of("Ada Bo weekly"), "Bo", weekdays=weekdays("Mon"), away=away)
    assert not needs_advice(Account(roughly_planned(group), MONDAY))


def test_a_stored_plan_is_advised_on_calmly():
    group = roughly_planned(over_asked())
    stored = replace(group, plan=replace(group.plan, was_stored=True))
    first = advice(stored)[0]
    assert first.plan == planned(first.remedy.apply(stored), approach=Approach.CALM).plan


def test_flexible_days_are_offered_for_a_skip_to_those_who_ask():
    group = on_mondays(range(14, 21))
    assert advice(group) == []
    (switch,) = advice(group, asked=True)
    assert switch.remedy.describe(group) == "Let the day of Ada & Bo vary"
    assert switch.effect(group).endswith(
        "none skipped in a year, not 1; they wait up to 8 days, not 14"
    )
    after = adopt(switch.remedy.apply(group), switch.plan)
    assert [wait.days for wait in Account(after, MONDAY).waits] == [8]


def test_usual_days_are_offered_where_days_wander_to_those_who_ask():
    group = with_cycle(
        group_of("Ada Bo weekly"), 35, {ADA_BO: dict.fromkeys([0, 6, 12, 18, 24, 30], "")}
    )
    assert advice(group) == []
    (switch,) = advice(group, asked=True)
    assert switch.remedy.describe(group) == "Keep usual days"
    assert switch.effect(group).startswith(
        "100% of meetups in their usual slot, not 17%; none skipped"
    )
    assert adopt(switch.remedy.apply(group), switch.plan).plan.slots_of(ADA_BO)
    assert advice(planned(group_of("Ada Bo weekly")), asked=True) == []


def test_a_released_plan_s_clash_comes_first_and_its_repair_is_offered():
    group = inherit(with_cycle(night_into_morning(), 7, {ADA_BO: {5: ""}, ADA_CY: {6: ""}}))
    account = Account(group, MONDAY)
    assert explain(account).startswith("Brunch on 10 Jan clashes. Ada already meets Bo")
    assert (account.all_met, account.tone) == (False, Tone.LASTING)
    assert summary(account) == "Repeats every week · meetups clash"
    (repair,) = advice(group)
    assert repair.effect(group) == "no clash, but some wait longer"
    repaired = adopt(repair.remedy.apply(group), repair.plan)
    assert_keeps_the_rules(repaired)
    assert not Account(repaired, MONDAY).has_clash


def test_starting_afresh_is_suggested_when_it_is_clearly_better():
    group = planned(group_of("Ada Bo weekly"))
    first = next(group.plan.dates_from(ADA_BO, MONDAY))
    group = pin_meetup(group, ADA_BO, first, MONDAY)
    plan = group.plan.reframed(MONDAY, MONDAY)
    half_as_often = replace(group, plan=replace(plan, cycle=2 * plan.cycle))
    assert advice(half_as_often)[0].remedy.describe(group) == "Re-plan from scratch"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (10, 10, "No fairer plan was found."),
        (10, 8, "Found a fairer plan: Ada & Bo wait 8 days, not 10."),
        (10, 7, "Found a fairer plan: every wish met."),
        (6, 7, "Every wish was already met."),
    ],
)
def test_trying_harder_ends_with_what_it_changed(old, new, words):
    before, after = (with_cycle(group_of("Ada Bo 7"), n, {ADA_BO: {0: ""}}) for n in (old, new))
    assert list(conclusion_steps(before, after, MONDAY)) == [words]
