"""History, time away, pins and skips, through the real planner."""

from dataclasses import replace
from datetime import time

import pytest

from polycal.errors import PolycalError
from polycal.formats.samples import load_sample
from polycal.group.edits import history, meetup_edits, membership
from polycal.group.model.timeline import Timeline
from polycal.group.planning.changes import Shift, plan_changes
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import Approach
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import Setting
from polycal.group.values.rhythm import Rhythm
from polycal.ui.state.agenda import Agenda, Kind
from polycal.ui.state.undo import UndoHistory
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
    with_pair,
    with_person,
)


@pytest.fixture(name="household")
def _household():
    return household()


def test_a_year_passes_without_changing_a_date(household):
    later = history.advance(household, day(400))
    check_plan(later)
    assert offsets(later, *ADA_BO, 500) == offsets(household, *ADA_BO, 500)
    assert len(history.awaiting_review(later, day(400))) == len(later.history) > 100


def test_replanning_never_rewrites_the_past(household):
    changed = with_pair(household, *ADA_BO, rhythm=Rhythm.every(3))
    after = planned(changed, day(20), Approach.FRESH)
    assert offsets(after, *ADA_BO, 20) == [2, 9, 16]
    assert len(offsets(after, *ADA_BO, 50)) > 10


def test_a_missed_meetup_leaves_the_heat_running_and_is_made_up_soon(household):
    group = planned(history.mark_missed(household, ADA_BO, day(9), True, day(10)), day(10))
    assert Timeline(group).reading(ADA_BO, day(10)).heat == pytest.approx(8 / 7)
    assert offsets(group, *ADA_BO)[1] <= 12
    assert offsets(group, *ADA_CY) == offsets(household, *ADA_CY)


def test_a_logged_meetup_resets_the_heat_and_can_be_forgotten(household):
    group = planned(history.log_meetup(household, ADA_BO, day(7), day(7)), day(7))
    assert Timeline(group).reading(ADA_BO, day(8)).heat == pytest.approx(1 / 7)
    assert 7 not in offsets(history.forget_logged_meetup(group, ADA_BO, day(7)), *ADA_BO)
    with pytest.raises(PolycalError, match="has happened"):
        history.log_meetup(household, ADA_BO, day(8), day(7))


def test_the_overdue_pair_comes_first_without_starving_the_others():
    group = group_of("Ada Bo weekly", "Ada Cy weekly", "Ada Di weekly")
    group = planned(with_pair(group, "Ada", "Di", last_met=day(-90)))
    assert offsets(group, "Ada", "Di")[0] == 0
    assert offsets(group, *ADA_BO)[0] <= 6
    assert offsets(group, *ADA_CY)[0] <= 6


def test_a_pair_that_met_yesterday_is_not_booked_again_at_once():
    group = planned(with_pair(group_of("Ada Bo 2 weeks"), *ADA_BO, last_met=day(-1)))
    assert offsets(group, *ADA_BO, 28) == [13, 27]


def test_time_away_days_off_and_pauses_are_kept_and_move_little(household):
    group = membership.add_time_away(household, "Cy", DateRange(day(10), day(19)))
    group = planned(group, approach=Approach.CALM)
    changes = plan_changes(household, group)
    assert len([change for change in changes if change.key != ADA_CY and change.old]) <= 1
    assert min(change.day for change in changes) >= day(7)
    group = membership.add_days_off(group, DateRange(day(28), day(34)))
    group = membership.put_relationships(
        group, [membership.paused(group.relationship[ADA_BO], MONDAY, day(21))]
    )
    group = planned(group, approach=Approach.CALM)
    assert_keeps_the_rules(group)
    assert 21 <= offsets(group, *ADA_BO)[0] <= 27


def test_a_move_pins_one_meetup_and_changes_nothing_else(household):
    moved = meetup_edits.move_meetup(household, ADA_BO, day(16), day(17), MONDAY)
    assert check_plan(moved)
    assert plan_changes(household, moved) == [Shift(ADA_BO, day(16), day(17))]
    fresh = planned(moved, approach=Approach.FRESH)
    assert 17 in offsets(fresh, *ADA_BO)
    assert 16 not in offsets(fresh, *ADA_BO)


def test_a_move_displaces_an_unpinned_meetup_beyond_the_fixed_days(household):
    group = planned(meetup_edits.move_meetup(household, ADA_BO, day(16), day(18), MONDAY))
    assert 18 in offsets(group, *ADA_BO)
    assert len(offsets(group, *ADA_CY)) >= len(offsets(household, *ADA_CY))
    assert_keeps_the_rules(group)


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        (6, "Ada & Bo do not meet on Sundays"),
        (-1, "cannot move into the past"),
        (9, "Ada already meets Bo that day"),
        (11, "Ada already meets Cy that day"),
        (24, "Bo is away that day"),
        (9000, "at most 5 years ahead"),
    ],
)
def test_an_impossible_move_is_refused_with_the_reason(household, target, cause):
    group = meetup_edits.pin_meetup(household, ADA_CY, day(11), MONDAY)
    group = membership.add_time_away(group, "Bo", DateRange(day(24), day(24)))
    with pytest.raises(PolycalError, match=cause):
        meetup_edits.move_meetup(group, ADA_BO, day(2), day(target), MONDAY)


def test_a_contradicted_pin_is_flagged_and_returns_when_it_can(household):
    pinned = meetup_edits.pin_meetup(household, ADA_BO, day(16), MONDAY)
    away = planned(membership.add_time_away(pinned, "Bo", DateRange(day(16), day(16))))
    agenda = Agenda(Timeline(away), MONDAY)
    assert agenda.entry(ADA_BO, day(16)).kind is Kind.CONTRADICTED
    assert list(agenda.contradicted.values()) == ["Bo is away that day."]
    assert 16 in offsets(planned(with_person(away, "Bo", away=())), *ADA_BO)


def test_a_skip_is_not_booked_again_until_it_is_restored(household):
    skipped = meetup_edits.skip_meetup(household, ADA_BO, day(16), MONDAY)
    check_plan(skipped)
    assert offsets(planned(skipped), *ADA_BO, 30) == [2, 9, 23]
    restored = planned(
        meetup_edits.restore_meetup(skipped, ADA_BO, day(16), MONDAY), approach=Approach.CALM
    )
    assert offsets(restored, *ADA_BO) == offsets(household, *ADA_BO)


def test_a_meetups_own_place_follows_it_when_a_replan_moves_it(household):
    picnic = Setting(time(19), 120, "Park")
    group = meetup_edits.change_setting(household, ADA_BO, day(16), picnic)
    assert group.plan_is_current
    group = planned(membership.add_time_away(group, "Bo", DateRange(day(16), day(16))))
    ((key, moved_to),) = group.settings
    assert group.plan.meets(key, moved_to)
    assert abs((moved_to - day(16)).days) <= 3


def test_a_plan_is_under_way_once_a_meetup_has_passed(household):
    assert not history.is_under_way(household, MONDAY)
    assert history.is_under_way(household, day(3))


def test_undoing_an_old_edit_keeps_what_happened_since(household):
    versions = UndoHistory(household)
    moved = meetup_edits.move_meetup(household, ADA_BO, day(2), day(3), MONDAY)
    versions.push(replace(moved, name="Moved"), "Move")
    versions.pass_days(MONDAY, day(6))
    versions.step(-1)
    assert versions.current.group.name == ""
    assert offsets(versions.current.group, *ADA_BO, 6) == [3]


def test_losing_a_weekday_moves_a_pair_to_another_without_a_long_wait():
    group = planned(load_sample("polycule"))
    briar, key = group.named("Briar"), group.relationships[0].key
    lost = group.plan.dates(key, day(7), day(13))[-1].weekday()
    group = with_person(group, briar.id, weekdays=briar.weekdays - {lost})
    group = planned(group, day(44), Approach.CALM)
    assert max(heat for heat, _ in Timeline(group).heat_curve(key, day(52), 120)) <= 1


@pytest.mark.parametrize(("restored", "days"), [(16, [2, 9, 16, 30]), (23, [2, 9, 23, 30])])
def test_one_of_two_skips_in_a_row_can_be_restored(household, restored, days):
    group = meetup_edits.skip_meetup(household, ADA_BO, day(16), MONDAY)
    group = meetup_edits.skip_meetup(group, ADA_BO, day(23), MONDAY)
    group = meetup_edits.restore_meetup(group, ADA_BO, day(restored), MONDAY)
    check_plan(group)
    assert offsets(group, *ADA_BO, 31) == days
