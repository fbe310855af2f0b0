"""Planning in the background: progress, Stop, crashes and advice."""

import multiprocessing
from datetime import date
from itertools import combinations

import pytest

from polycal.faults import log_path
from polycal.formats.samples import load_sample
from polycal.group.planning.framing import check_plan
from polycal.scheduling.problem import Method, Pace
from tests.groups import MONDAY, day, group_of, planned, with_person
from tests.ui.user import PATIENCE_MS


@pytest.fixture
def searching(user):
    """Trying harder on a clique whose bound no plan reaches, so the search outlasts any test."""
    rates = [6, 12, 2, 6, 3, 4, 1, 8, 6, 2, 6, 2, 3, 4, 8, 12, 2, 3, 4, 1, 3]
    pairs = zip(combinations(range(7), 2), rates, strict=True)
    group = group_of(*(f"p{a} p{b} {rate}" for (a, b), rate in pairs), pace=Pace.FASTEST)
    user.launch().session.open(group)
    user.window.run("harder")
    return user


def wait_for_first_plan(user):
    user.qtbot.waitUntil(lambda: user.group.plan_is_current, timeout=PATIENCE_MS)
    assert user.window.planner.busy
    return user.group.plan


def test_stop_keeps_the_best_plan_so_far(spawned_workers, searching):
    first = wait_for_first_plan(searching)
    searching.click("stop")
    searching.settle()
    assert check_plan(searching.group).peak_heat <= first.peak_heat
    assert searching.notices == ""
    assert not log_path().exists()


@pytest.mark.parametrize("before_any_plan", [True, False])
def test_a_crashed_solver_costs_only_the_improvement(spawned_workers, searching, before_any_plan):
    if not before_any_plan:
        wait_for_first_plan(searching)
    for child in multiprocessing.active_children():
        child.kill()
    searching.settle()
    assert check_plan(searching.group).relationships
    assert "ended early" in searching.notices
    searching.window.run("deadline")
    searching.settle()
    assert searching.group.options.method is Method.DEADLINE
    assert check_plan(searching.group).relationships


def test_saving_waits_for_the_plan_unless_told_to_take_the_best_so_far(searching, tmp_path):
    searching.will_pick(tmp_path / "a.polycal")
    searching.will_answer(lambda: searching.click("confirm"))
    searching.save()
    searching.settle()
    assert (tmp_path / "a.polycal").exists()
    assert not searching.session.modified


def test_a_suggestion_is_applied_and_undone_with_one_click_each(advised):
    user = advised
    assert "Ada is asked for 3 meetups a week" in user.window.banner.sentence.text()
    assert user.find("suggestion0").text() == "Allow Ada 3 a week: every wish met"
    user.click("suggestion0")
    assert check_plan(user.group).peak_heat <= 1
    user.settle()
    assert user.window.banner.sentence.text().startswith("Every wish is met")
    user.press("Ctrl+Z")
    assert user.group.person["Ada"].weekly_cap == 2
    assert check_plan(user.group).peak_heat > 1


@pytest.mark.parametrize(
    ("sample", "all_met"), [("polycule", True), ("friends", False), ("team", True)]
)
def test_each_sample_is_as_its_card_says(user, sample, all_met):
    user.launch().session.open(load_sample(sample))
    user.qtbot.waitUntil(lambda: bool(user.window.planner.verdicts.current), timeout=PATIENCE_MS)
    assert user.window.banner.sentence.text().startswith("Every wish is met") == all_met


def test_a_sample_starts_tomorrow_keeps_the_holidays_and_leaves_nothing_to_save(user):
    user.launch().click("sample_polycule")
    user.qtbot.waitUntil(lambda: user.group.plan_is_current, timeout=PATIENCE_MS)
    assert user.group.plan.start == user.session.day == day(1)
    assert user.session.agenda.is_closed(date(user.today.year, 12, 25))
    assert not user.session.modified


@pytest.fixture
def advised(user):
    group = group_of("Ada Bo weekly", "Ada Cy weekly", "Ada Di weekly")
    user.launch(group=planned(with_person(group, "Ada", weekly_cap=2)))
    return user


def test_suggestions_do_not_outlive_their_group(advised):
    advised.show(planned(group_of("Eve Fay weekly")))
    assert not any(offer.isVisible() for offer in advised.window.banner.offers)


def test_yesterdays_suggestion_cannot_rewrite_the_past(advised):
    past = advised.session.timeline.between(MONDAY, day(9))
    advised.today = day(10)
    for _ in range(2):
        advised.click("suggestion0")
        advised.settle()
        if advised.group.history:
            break
    assert check_plan(advised.group).start == day(10)
    assert {(m.key, m.day) for m in advised.group.history} == {(m.key, m.day) for m in past}
