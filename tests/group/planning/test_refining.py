"""Weeks that come into reach are improved, and what people rely on is not disturbed."""

from dataclasses import replace

from polycal.formats.ics import export_calendar
from polycal.group.model.timeline import Timeline
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import Approach, needs_refining
from polycal.group.values.export_log import ExportOptions
from tests.groups import ADA_BO, MONDAY, assert_keeps_the_rules, day, group_of, planned


def with_holidays():
    return planned(replace(group_of("Ada Bo weekly", "Ada Cy 2 weeks"), public_holidays="DE"))


def test_a_plain_cycle_and_a_new_plan_need_no_refining():
    assert not needs_refining(planned(group_of("Ada Bo weekly")), day(300))
    assert not needs_refining(with_holidays(), MONDAY)


def test_holidays_stay_planned_for_a_year_ahead_and_nobody_is_late():
    group = with_holidays()
    for today in map(day, range(60, 800, 60)):
        assert needs_refining(group, today)
        near = Timeline(group).between(today, today + (day(55) - MONDAY))
        group = planned(group, today, Approach.ONWARD)
        assert (check_plan(group).dated_until - today).days > 364
        assert Timeline(group).between(today, today + (day(55) - MONDAY)) == near
        assert not needs_refining(group, today)
    assert_keeps_the_rules(group)
    assert max(heat or 0 for heat, _ in Timeline(group).heat_curve(ADA_BO, MONDAY, 1100)) <= 1


def test_what_a_calendar_was_sent_stays(tmp_path):
    group = with_holidays()
    sent = export_calendar(group, tmp_path / "all.ics", MONDAY, ExportOptions(days=700))
    group = replace(group, exports=sent.log)
    refined = planned(group, day(40), Approach.ONWARD)
    assert Timeline(refined).between(day(40), day(690)) == Timeline(group).between(
        day(40), day(690)
    )
    assert refined.plan.dated_until > day(800)
