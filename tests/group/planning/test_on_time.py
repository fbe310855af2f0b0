"""No two statements about one plan disagree on who is late."""

import json
import re
from dataclasses import replace

import pytest

from polycal.commands.report import plan_json, plan_text
from polycal.group.model.on_time import is_ever_overdue, is_overdue
from polycal.group.planning.advice import needs_advice
from polycal.group.planning.advice.trouble import Trouble
from polycal.group.planning.explanation import explain, summary
from polycal.group.planning.side_effects import gaps_around
from polycal.group.planning.verdict.account import Account
from polycal.group.values.plan import LowerBound
from polycal.scheduling.problem import Pace
from tests.group.planning.cases import on_mondays, weekenders
from tests.groups import ADA_BO, ADA_CY, MONDAY, day, group_of, with_cycle

WEEKENDS = {ADA_BO: {5: "", 6: ""}}


@pytest.mark.parametrize(
    ("group", "cycle", "meetups", "overdue"),
    [
        (weekenders(), 7, WEEKENDS, 0),
        (weekenders(), 7, {ADA_BO: {6: ""}}, 12),
        (weekenders("Ada Cy 6"), 7, WEEKENDS | {ADA_CY: {2: ""}}, 11),
        (group_of("Ada Bo weekly"), 7, {ADA_BO: {6: ""}}, 0),
        (group_of("Ada Bo 2.5"), 3, {ADA_BO: {2: ""}}, 28),
        (group_of("Ada Bo 1", pace=Pace.FASTEST), 3, {ADA_BO: {2: ""}}, 0),
    ],
)
def test_all_count_the_same_overdue_days(group, cycle, meetups, overdue):
    group = with_cycle(group, cycle, meetups)
    account = Account(group, MONDAY)
    timeline, days = account.timeline, [(key, day(n)) for key in meetups for n in range(84)]
    gauges = sum(is_overdue(timeline, key, on) for key, on in days)
    gaps = [gaps_around(timeline, *each) for each in days if group.dated_plan.meets(*each)]
    printed = re.search(r"Overdue days: (\d+)", plan_text(group, MONDAY, None, []))
    assert gauges == sum(each.late(each.before) for each in gaps) == int(printed[1]) == overdue
    assert Trouble.of(account).overdue_ahead == overdue
    assert bool(re.search(r"wait \d+ days", explain(account))) == bool(overdue)
    if group.options.pace is Pace.WISHED:
        assert ("Every wish is met" in explain(account)) == (not overdue)
        assert summary(account).endswith("everyone on time") == (not overdue)
        assert needs_advice(account) == bool(overdue)


@pytest.mark.parametrize(("days_away", "overdue"), [(4, 0), (7, 7)])
def test_a_steady_meetup_is_late_only_if_it_is_skipped(days_away, overdue):
    group = on_mondays(away=range(14, 14 + days_away))
    account = Account(group, MONDAY)
    assert sum(is_overdue(account.timeline, ADA_BO, day(n)) for n in range(84)) == overdue
    assert is_ever_overdue(account.timeline, ADA_BO, MONDAY, day(83)) == bool(overdue)
    assert (account.overdue_days, account.all_met) == (overdue, not overdue)
    assert account.ahead.overdue_days == days_away


def test_the_json_goes_by_heat():
    result = json.loads(plan_json(with_cycle(weekenders(), 7, WEEKENDS), MONDAY, None, []))
    assert (result["all_met"], result["ahead"]["overdue_days"]) == (True, 24)


def test_a_heat_that_is_on_time_does_not_prove_another_wish_impossible():
    meetups = {ADA_BO: dict.fromkeys([5, 6, 12, 13], ""), ADA_CY: {0: "", 8: ""}}
    group = with_cycle(weekenders("Ada Cy weekly"), 14, meetups)
    bound = LowerBound(group.plan.peak_heat, relationships=(ADA_BO,))
    text = explain(Account(replace(group, plan=replace(group.plan, bound=bound)), MONDAY))
    assert "Ada & Cy regularly wait 8 days" in text
    assert "impossible" not in text
