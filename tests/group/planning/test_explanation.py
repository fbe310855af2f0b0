"""Each cause is named, with the right colour."""

from dataclasses import replace
from datetime import time

import pytest

from polycal.group.edits import membership
from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import move_meetup, skip_meetup
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.changes import Shift, plan_changes
from polycal.group.planning.explanation import explain, summary
from polycal.group.planning.verdict.account import Account, Tone
from polycal.group.planning.verdict.room import Limit, room_of
from polycal.group.values.dates import DateRange
from polycal.scheduling.problem import Method, Pace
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
    MONDAY,
    day,
    group_of,
    household,
    planned,
    weekdays,
    with_cycle,
    with_gathering,
    with_pair,
    with_person,
)

WORKDAYS = weekdays("Mon Tue Wed Thu Fri")


def couple(every="weekly", **bo):
    return with_person(
        with_pair(group_of(f"Ada Bo {every}"), *ADA_BO, last_met=day(-7)), "Bo", **bo
    )


def hub(partners=6, **each):
    group = group_of(*(f"Mo P{n} weekly" for n in range(partners)))
    for n in range(partners):
        group = with_person(group, f"P{n}", **each)
    return group


def night_and_day():
    group = with_person(couple(), "Ada", free_hours=parse_free_hours("09:00-12:00"))
    return with_person(group, "Bo", free_hours=parse_free_hours("14:00-18:00"))


def opposite_rotas():
    group = with_person(couple(), "Ada", rota=parse_rota("4 busy 4 free from 2027-01-04"))
    return with_person(group, "Bo", rota=parse_rota("4 free 4 busy from 2027-01-04"))


@pytest.mark.parametrize(
    ("group", "words"),
    [
        (over_asked, "Ada is asked for 3 meetups a week and has room for 2 (their weekly limit)."),
        (lambda: hub(weekdays=WORKDAYS), "has room for 5 (1 a day, Monday to Friday)."),
        (lambda: group_of("Ada Bo 2", "Bo Cy 3", "Ada Cy 3"), "one always has to sit out"),
        (
            lambda: with_person(group_of("Ada Bo 3"), "Bo", weekdays=weekdays("Fri Sat Sun")),
            "Ada & Bo regularly wait 5 days: they can meet only on Fridays, Saturdays and Sundays. "
            "No plan can do better",
        ),
        (
            strangers,
            "no free weekday in common, so Ada & Bo are left out. Every other wish is met.",
        ),
        (night_into_morning, "regularly wait 14 days: their meetup would overlap"),
        (night_and_day, "Ada and Bo share no free hours"),
        (opposite_rotas, "no meetup in sight after 28 Dec: the rotas of Ada and Bo are in the way"),
        (
            lambda: couple(rota=parse_rota("10 busy 10 free from 2027-01-05")),
            "Ada & Bo wait 11 days, until 15 Jan: Bo’s rota is in the way.",
        ),
    ],
)
def test_a_lasting_delay_has_its_cause_named(group, words):
    account = Account(roughly_planned(group()), MONDAY)
    assert account.tone is Tone.LASTING
    assert words in explain(account)


@pytest.mark.parametrize(
    ("group", "words"),
    [
        (
            lambda: couple(away=(DateRange(day(0), day(4)),)),
            "Ada & Bo wait 12 days, until 9 Jan: Bo is away. As things stand, no plan can shorten "
            "that wait. After that everyone is on time.",
        ),
        (lambda: couple(busy=busy([0, 1])), "wait 9 days, until 6 Jan: Bo’s calendar is busy."),
        (lambda: couple("5"), "wait 7 days, until today: they are already overdue."),
        (
            lambda: skip_meetup(household(), ADA_BO, day(9), MONDAY),
            ": you skipped a meetup. After that everyone is on time.",
        ),
        (
            lambda: move_meetup(household(), ADA_BO, day(9), day(10), MONDAY),
            "Ada & Bo wait 8 days, until 14 Jan: you moved a meetup.",
        ),
    ],
)
def test_a_passing_delay_has_its_cause_named_until_it_has_passed(group, words):
    group = group()
    group = group if group.plan_is_current else planned(group)
    account = Account(group, MONDAY)
    assert account.tone is Tone.PASSING
    assert words in explain(account)
    assert Account(group, day(40)).tone is Tone.MET


def test_rhythms_that_are_proved_to_clash_are_named():
    group = group_of("Ada Bo 2", "Ada Cy 3", "Ada Di 100")
    account = Account(roughly_planned(group, work=100_000), MONDAY)
    assert account.tone is Tone.LASTING
    assert "keep falling on the same days. Meeting every wish is impossible" in explain(account)


def test_the_fixed_days_are_blamed_for_a_wait_within_them():
    group = with_pair(group_of("Ada Bo weekly"), *ADA_BO, last_met=day(-7))
    group = with_cycle(group, 7, {ADA_BO: {3: ""}})
    group = replace(group, settings={(ADA_BO, day(3)): group.usual_setting(ADA_BO)})
    account = Account(group, MONDAY)
    assert "the plan stays fixed for the next 7 days" in explain(account)
    assert not account.may_improve


def test_weeks_that_are_yet_to_be_planned_are_never_waits():
    group = replace(group_of("Ada Bo weekly"), public_holidays="DE")
    account = Account(with_cycle(group, 7, {ADA_BO: {1: ""}}, dated_until=day(392)), MONDAY)
    assert (account.all_met, account.last_read) == (True, day(391))


def test_a_wait_in_every_cycle_is_told_though_the_cycle_is_far_off():
    group = replace(group_of("Ada Bo weekly"), public_holidays="DE")
    days = dict.fromkeys(range(1, 400, 7), "")
    group = with_cycle(group, 14, {ADA_BO: days}, dated_until=day(392))
    account = Account(replace(group, plan=replace(group.plan, lead_in=392)), MONDAY)
    assert account.tone is Tone.LASTING
    assert "next 12 weeks. Later, Ada & Bo regularly wait 14 days" in explain(account)


@pytest.mark.parametrize(
    ("days_away", "tone", "later"),
    [
        (10, Tone.MET, ""),
        (
            24,
            Tone.PASSING,
            " Later, Ada & Bo wait 25 days, until 17 Jun: Bo is away. "
            "As things stand, no plan can shorten that wait.",
        ),
    ],
)
def test_a_later_wait_is_told_only_if_it_is_grave(days_away, tone, later):
    group = planned(couple(away=(DateRange(day(140), day(139 + days_away)),)))
    account = Account(group, MONDAY)
    assert explain(account) == "Everyone is on time for the next 12 weeks." + later
    assert (account.tone, account.all_met) == (tone, False)
    assert "with changes to fit the dates · everyone on time for the next 12" in summary(account)
    assert explain(Account(group, day(100))).startswith("Ada & Bo wait")


def boss_away():
    group = group_of(*(f"Boss {name} weekly" for name in ("Ann", "Ben", "Cat")), steady=True)
    return planned(with_person(group, "Boss", away=(DateRange(day(42), day(48)),)))


@pytest.mark.parametrize(
    ("group", "words"),
    [
        (boss_away, "Boss is away, so 3 meetups are skipped in the week of 15 Feb."),
        (
            lambda: on_mondays(range(14, 21)),
            "Bo is away, so a meetup of Ada & Bo is skipped on 18 Jan.",
        ),
        (
            lambda: on_mondays(range(14, 28)),
            "Bo is away, so 2 meetups of Ada & Bo are skipped from 18 Jan to 25 Jan.",
        ),
        (
            lambda: skip_meetup(on_mondays(), ADA_BO, day(14), MONDAY),
            "You skipped a meetup of Ada & Bo on 18 Jan.",
        ),
    ],
)
def test_a_skip_is_told_with_its_cause_and_no_false_hope(group, words):
    account = Account(group(), MONDAY)
    assert explain(account) == words + " Nothing else is skipped or late."
    assert (account.tone, account.may_improve) == (Tone.PASSING, False)
    assert summary(account).endswith(" skipped in the next 12 weeks")


def test_a_skip_that_is_past_reads_the_same_whether_or_not_the_plan_has_moved_on():
    group = on_mondays(range(14, 21))
    texts = {explain(Account(each, day(21))) for each in (group, advance(group, day(21)))}
    (text,) = texts
    assert "wait 14 days, until today: their usual day went by without a meetup." in text


def test_a_steady_meetup_that_moves_is_an_exception_and_no_wait():
    account = Account(on_mondays(range(14, 18)), MONDAY)
    assert explain(account).startswith("Every wish is met")
    assert summary(account) == "Repeats every week, with exceptions · everyone on time"


def test_a_pause_holds_heat_still():
    group = with_pair(couple(), *ADA_BO, last_met=day(-2), pauses=(DateRange(day(0), day(40)),))
    account = Account(planned(group), MONDAY)
    assert account.all_met
    assert account.ahead.overdue_days == 0


def test_room_counts_usable_days_daily_caps_and_hours():
    def room(group, **mo):
        return room_of(with_person(group, "Mo", **mo), "Mo")[:2]

    workdays, mornings = hub(weekdays=WORKDAYS), parse_free_hours("08:00-12:00")
    assert room(workdays) == (5, Limit.DAYS)
    assert room(workdays, weekly_cap=4) == (4, Limit.WEEKLY_CAP)
    assert room(workdays, daily_cap=3) == (5, Limit.HOURS)
    assert room(workdays, daily_cap=3, free_hours=mornings) == (10, Limit.HOURS)
    assert room(workdays, daily_cap=2, free_hours=mornings) == (10, Limit.DAYS)
    assert room(hub(), rota=parse_rota("4 busy 4 free from 2027-01-04")) == (3.5, Limit.ROTA)


def test_an_unproven_plan_is_never_called_the_best():
    wishes = "Ada Bo 2", "Ada Cy 4", "Ada Di 4", "Bo Cy 4", "Bo Di 5", "Cy Di 3"
    account = Account(planned(group_of(*wishes, method=Method.DEADLINE)), MONDAY)
    assert not account.plan.optimal
    assert "fairer plan may exist" in explain(account)
    assert "best possible" not in summary(account)


def test_the_fastest_pace_speaks_of_no_wishes():
    group = planned(group_of("Ada Bo 1", "Ada Cy 1", pace=Pace.FASTEST))
    assert "no plan can be fairer" in explain(Account(group, MONDAY))


def test_an_empty_group_and_a_lone_person_have_an_empty_plan():
    for group in (group_of(), membership.add_people(group_of(), ["Ada"])):
        assert "nothing to plan" in explain(Account(planned(group), MONDAY))


def test_a_new_time_on_the_same_day_is_a_change_for_any_number_of_people():
    group = membership.add_people(group_of("Ada Bo weekly"), ["Cy"])
    trio = tuple(sorted(group.person))
    group = with_gathering(group, *trio, every="10 weeks")
    group = with_person(group, "Ada", free_hours=parse_free_hours("17:00-22:00"))
    old, new = (
        with_cycle(group, 70, {ADA_BO: {0: "19:00"}, trio: {1: start}})
        for start in ("19:00", "17:30")
    )
    assert plan_changes(old, new) == [Shift(trio, day(1), day(1), (time(19), time(17, 30)))]
