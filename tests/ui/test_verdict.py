"""The banner, the status bar and Details describe the dates in the calendar."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from polycal.group.model.timeline import Timeline
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import needs_refining
from polycal.group.values.dates import DateRange
from tests.group.planning.cases import busy, on_mondays, strangers
from tests.groups import ADA_BO, day, group_of, planned, with_pair, with_person


def couple(**bo):
    group = with_pair(group_of("Ada Bo weekly"), *ADA_BO, last_met=day(-7))
    return planned(with_person(group, "Bo", **bo))


def banner(user):
    return user.window.banner.property("tone"), user.window.banner.sentence.text()


def test_a_passing_delay_is_told_listed_and_gone_once_it_has_passed(user):
    user.launch(group=couple(away=(DateRange(day(0), day(4)),)))
    tone, text = banner(user)
    assert tone == "plain"
    assert text.startswith("Ada & Bo wait 12 days, until 9 Jan: Bo is away.")
    assert not user.window.banner.findChild(object, "try_harder").isVisible()
    user.click("details")
    table = user.dialog.table
    assert [table.cells(row) for row in range(table.rowCount())] == [
        ("Ada & Bo", "every week", "12 days", "28 Dec – 9 Jan", "Bo is away")
    ]
    view = user.find("delays")
    view.setCurrentIndex(table.index(0, 0))
    view.activated.emit(view.currentIndex())
    assert (user.dialog, user.session.selected_entry.day) == (None, day(5))
    user.today = day(6)
    user.session.check_clock()
    user.settle()
    assert banner(user) == ("good", "Every wish is met: everyone meets as often as they asked.")


def test_a_calendar_that_is_busy_all_year_is_a_lasting_delay_that_advice_ends(user):
    user.launch(group=couple(busy=busy(range(366), 18, 20)))
    assert banner(user)[0] == "warning"
    assert "19:00 never works with Bo’s calendar, but 20:00 does" in banner(user)[1]
    assert user.find("suggestion0").text() == "Start Ada && Bo at 20:00: every wish met"
    user.click("suggestion0")
    user.settle()
    assert banner(user)[0] == "good"


def test_a_skip_is_listed_and_only_details_offers_to_let_the_day_vary(user):
    user.launch(group=on_mondays(away=range(14, 21)))
    assert banner(user)[1].startswith("Bo is away, so a meetup of Ada & Bo is skipped on 18 Jan.")
    assert not any(each.isVisible() for each in user.window.banner.findChildren(QPushButton))
    user.click("details")
    user.settle()
    assert user.dialog.table.cells(0)[2:] == ("1 skipped", "18 Jan", "Bo is away")
    user.click("switch")
    user.settle()
    assert user.dialog is None
    assert banner(user)[1].startswith("Ada & Bo wait 8 days")
    assert user.session.versions.undo_label == "Let the day of Ada & Bo vary"


def test_details_lists_those_left_out(user):
    user.launch(group=planned(strangers()))
    user.click("details")
    assert user.dialog.table.cells(0)[2:] == (
        "left out",
        "always",
        "Ada and Bo have no free weekday in common",
    )
    QTest.keyClick(user.dialog, Qt.Key.Key_Escape)


def test_weeks_that_come_into_reach_are_refined_quietly(user):
    group = couple(busy=busy(range(0, 366, 5)))
    # Weeks that the planner left rough: one meetup is missing.
    dropped = group.dated_plan.dates(ADA_BO, day(125), day(140))[0]
    group = replace(group, plan=group.plan.rebooked(ADA_BO, dropped, None))
    user.today = day(50)
    assert needs_refining(group, user.today)
    user.launch().session.open(group)
    assert not user.window.planner.searching
    user.settle()
    assert not needs_refining(user.group, user.today)
    assert check_plan(user.group)
    assert banner(user)[0] == "good"
    near = (ADA_BO, day(0), day(105))
    assert Timeline(user.group).meeting_dates(*near) == Timeline(group).meeting_dates(*near)
    assert (user.session.modified, user.session.versions.undo_label) == (False, None)
    assert "Re-planned" not in user.notices
