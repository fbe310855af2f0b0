"""Stays that span days, gatherings that lack someone, and days of the month, in the window."""

from dataclasses import replace
from datetime import time
from functools import cache

import pytest
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtTest import QTest

from polycal.formats.members.coming import coming_meetups
from polycal.group.edits import history
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.meetups import OneOff, Setting
from polycal.ui import dialogs
from polycal.ui.look.text import short_date
from polycal.ui.look.wording import day_text
from polycal.ui.state.agenda import Agenda, Kind
from polycal.ui.state.session import Selection
from polycal.ui.views.for_good import ForGood
from polycal.ui.views.printing import Printout, _list_html
from tests.groups import ADA_BO, day, group_of, planned, weekdays, with_gathering, with_person
from tests.ui.dialogs.entering import tick
from tests.ui.user import LEFT, PLAIN

GAME, VISIT = ("Ada", "Bo", "Cy"), ("Di", "Ed")


@cache
def house():
    """Di visits Ed from Fri 29 Jan to Tue 2 Feb. Cy is away for the game on Wed 13 Jan."""
    group = group_of("Ada Bo 8 weeks", "Cy Di 8 weeks", "Ada Ed 8 weeks")
    group = with_gathering(group, *GAME, title="Game", at_least=2, weekdays=weekdays("Wed"))
    group = with_person(group, "Cy", away=(DateRange(day(7), day(13)),))
    visit = OneOff(VISIT, day(25), Setting(time(18), 94 * 60), "Visit")
    return planned(replace(group, one_offs=(visit,)))


@pytest.fixture
def at_house(user):
    user.launch(group=house())
    return user


def bar_on(user, offset):
    [(_, part)] = user.workspace.month.cell(day(offset)).stays
    return part.center()


def test_a_stay_is_one_bar_a_week_and_comes_in_from_the_month_before(at_house):
    user, month = at_house, at_house.workspace.month
    assert [each for each in month.days if month.cell(each).stays] == [*map(day, range(25, 30))]
    user.session.set_day(day(35))
    assert month.days[0] == day(28)
    user.click_month(bar_on(user, 29))
    assert (user.session.day, user.session.selected_entry.day) == (day(29), day(25))
    assert month.days[0] == day(28)
    assert "Visit · Fri 29 Jan, 18:00 until Tue 16:00 (4 nights)" in month.describe(0, 1)


def test_a_stay_is_moved_by_any_of_its_days(at_house):
    user, month = at_house, at_house.workspace.month
    user.drag(month.viewport(), bar_on(user, 27), month.cell(day(20)).rect.center())
    assert (user.group.one_offs[0].day, user.session.day) == (day(18), day(20))
    month.setFocus()
    user.press("Escape", "Space", "Shift+Right", "Return")
    assert user.group.one_offs[0].day == day(19)


def test_the_week_has_a_block_a_day_by_which_it_is_resized_and_moved(at_house):
    user = at_house
    user.session.set_day(day(28))
    user.window.run("week")
    grid = user.workspace.week.grid
    pieces = [p for each in grid.page.pieces.values() for p in each if p.entry.key == VISIT]
    assert [(piece.start, piece.end) for piece in pieces] == [(0, 1440), (0, 960)]
    grid.reveal(900, 1080)
    [rect] = [rect for piece, rect in grid.page.columns[1].blocks if piece.entry.key == VISIT]
    end = QPointF(rect.center().x(), rect.bottom() - 1 - grid.verticalOffset())
    user.drag(grid.viewport(), end, end + QPointF(0, grid.page.y_of(60)))
    assert user.group.one_offs[0].setting.minutes == 95 * 60
    monday, tuesday = (QPointF(each.left + 20, 40) for each in grid.page.columns[:2])
    user.drag(grid.viewport(), monday, tuesday)
    moved = user.group.one_offs[0]
    assert (moved.day, moved.setting.start, grid.days[0]) == (day(26), time(18), day(28))


def test_a_stay_under_way_shows_and_is_reviewed_only_once_it_has_ended():
    def awaiting(group, offset):
        return [meetup.key for meetup in history.awaiting_review(group, day(offset))]

    group = history.advance(house(), day(29))
    assert VISIT not in awaiting(group, 29)
    assert "under way" in day_text(Agenda(Timeline(group), day(29)), day(29), "Ed")
    coming = coming_meetups(Timeline(group), group.person["Ed"], DateRange(day(29), day(29)), False)
    assert [each.title for each in coming] == ["Visit"]
    reviewed = history.finish_review(group, set(), day(29))
    assert VISIT in awaiting(reviewed, 30)
    assert VISIT not in awaiting(history.finish_review(reviewed, set(), day(30)), 31)


def test_a_stay_under_way_is_shortened_and_extended(at_house):
    user = at_house
    user.today = day(27)
    user.session.check_clock()
    user.settle()
    for last, hours in ((27, 46), (31, 142)):
        user.session.select_meetup(VISIT, day(25))
        user.press("F2")
        user.find("last_day").set_day(day(25))
        assert user.refusal() == "A stay must end after it began."
        user.find("last_day").set_day(day(last))
        user.confirm()
        assert user.group.setting(VISIT, day(25)) == Setting(time(18), hours * 60)
        assert user.group.plan_is_current
    user.press("Ctrl+Z")
    assert user.group.setting(VISIT, day(25)).minutes == 46 * 60


def test_a_crowded_day_uses_the_row_of_a_stay_that_has_ended(user):
    stays = [
        OneOff(("A", "B"), day(7), Setting(time(18), 30 * 60)),
        OneOff(("C", "D"), day(8), Setting(time(18), 70 * 60)),
    ]
    calls = [
        OneOff(("E", each), day(10), Setting(time(9 + n), 30)) for n, each in enumerate("ABFGH")
    ]
    group = group_of("A B 8 weeks", "C D 8 weeks", "E F 8 weeks", "G H 8 weeks")
    user.launch(group=planned(replace(group, one_offs=(*stays, *calls))))
    cell = user.workspace.month.cell(day(10))
    [(_, bar)] = cell.stays
    assert cell.chips[0][1].bottom() < bar.top() < bar.bottom() < cell.chips[1][1].top()


def test_clicking_the_gauge_of_a_selected_meetup_selects_the_relationship(at_house):
    user, gauges = at_house, at_house.workspace.gauges.list
    user.session.select_meetup(GAME, day(9))
    user.click_row(gauges, [row.key for row in gauges.rows].index(GAME))
    user.press("Del")
    assert GAME not in user.group.relationship


def test_skipping_and_restoring_a_gathering_is_not_reported_as_a_replan(at_house):
    user = at_house
    for skips in (1, 0):
        user.session.select_meetup(GAME, day(9))
        user.press("Ctrl+Shift+K")
        user.settle()
        assert (len(user.group.skips), user.notices) == (skips, "")


def test_a_new_usual_day_is_not_reported_as_a_replan_and_says_if_only_the_weeks_differ(user):
    user.launch(group=planned(group_of("Ada Bo 4 weeks", steady=True)))
    first = user.group.plan.dates(ADA_BO, day(0), day(27))[0]
    user.session.select_meetup(ADA_BO, first)
    user.press("Ctrl+K")
    later = first + DAY * 7
    offer = ForGood.offered(user.session, user.session.selected_entry, later, time(19))
    assert offer.caption.endswith(f"counted from {short_date(later)}")
    offer.apply()
    user.settle()
    assert user.group.plan.meets(ADA_BO, later + DAY * 28)
    assert user.notices == ""


def test_a_gathering_that_goes_on_without_someone_has_no_added_meetups(at_house):
    at_house.session.select(Selection(people=("Bo",)))
    at_house.window.run("remove")
    at_house.settle()
    assert "Game goes on for Ada & Cy." in at_house.notices
    assert not [each for each in at_house.window.planner.changes if each.old is None]


def test_what_was_replanned_is_not_offered_the_next_day(at_house):
    at_house.send_away("Ada", 14, 20)
    assert "Re-planned" in at_house.notices
    at_house.today = day(1)
    at_house.session.check_clock()
    assert "Re-planned" not in at_house.notices


def test_another_time_for_a_gathering_says_who_would_miss_it(user):
    group = with_gathering(group_of("Ada Bo 8 weeks", "Bo Cy 8 weeks"), *GAME, at_least=2)
    user.launch(group=planned(with_person(group, "Cy", away=(DateRange(day(7), day(40)),))))
    user.session.select_meetup(GAME, user.group.plan.dates(GAME, day(17), day(30))[0])
    user.press("Ctrl+J")
    user.settle()
    assert "Without Cy." in user.dialog.cards[0].text


def test_whoever_is_missing_is_named_and_does_not_have_the_meetup():
    agenda = Agenda(Timeline(house()), day(0))
    assert "Game · without Cy" in day_text(agenda, day(9), None)
    assert [GAME in (e.key for e in agenda.entries(day(9), each)) for each in GAME] == [1, 1, 0]
    printed = _list_html(Printout(agenda, None, day(0), 2, True), [day(-3), day(28)])
    assert "Game (Ada and Bo), without Cy" in printed
    assert printed.count("until Tue 16:00") == 2


def untick_or_tick(tree, item):
    tree.scrollToItem(item)
    QTest.mouseClick(tree.viewport(), LEFT, PLAIN, tree.visualItemRect(item).center())
    QTest.keyClick(tree, Qt.Key.Key_Space)


def test_who_came_is_corrected_in_the_review_and_afterwards(at_house):
    user = at_house
    user.today = day(10)
    user.session.check_clock()
    user.window.does.meetups.review()
    tree = user.find("past_meetups")
    [game] = tree.findItems("without Cy", Qt.MatchFlag.MatchEndsWith)
    game.setExpanded(True)
    untick_or_tick(tree, game.child(0))
    assert "at least two who came" in user.refusal()
    untick_or_tick(tree, game.child(2))
    user.confirm()
    assert user.group.absent(GAME, day(9)) == ("Ada",)

    user.click_month(user.chip(GAME, day(9)))
    user.press("Return")
    tree = user.find("past_meetups")
    untick_or_tick(tree, tree.topLevelItem(0).child(0))
    user.confirm()
    assert user.group.absent(GAME, day(9)) == ()


def test_a_day_of_the_month_is_marked_and_moved_by_the_calendar(user):
    group = group_of("Ada Bo fourth Thursday of the month")
    user.launch(group=planned(with_person(group, "Bo", away=(DateRange(day(95), day(125)),))))
    agenda = user.session.agenda
    shown = [(f"{e.day:%d %b}", e.kind) for n in range(150) for e in agenda.entries(day(n))]
    assert shown == [
        (each, Kind.LEFT_OUT if each == "22 Apr" else Kind.PLANNED)
        for each in ("28 Jan", "25 Feb", "25 Mar", "22 Apr", "27 May")
    ]
    offer = ForGood.offered(user.session, agenda.entry(ADA_BO, day(24)), day(15), time(19))
    assert offer.refusal == ""
    offer.apply()
    user.settle()
    days = user.session.timeline.meeting_dates(ADA_BO, day(0), day(80))
    assert [f"{each:%d %b}" for each in days] == ["19 Jan", "16 Feb", "16 Mar"]


def test_enough_of_a_gathering_can_be_logged_as_it(at_house):
    user = at_house
    dialogs.LogMeetupDialog(user.session, user.window, day(-2), GAME).open()
    tick(user, "Bo")
    assert user.find("counts_for").currentText() == "Game, without Bo"
    user.confirm()
    assert user.group.recorded(GAME, day(-2)).absent == ("Bo",)
    before = user.group
    user.window.does.meetups.change()
    user.confirm()
    assert user.group.history == before.history


def test_two_relationships_of_one_pair_are_told_apart(user):
    group = group_of("Ada Bo weekly")
    group = with_gathering(group, *ADA_BO, every="4 weeks", title="Weekend", minutes=46 * 60)
    user.launch(group=planned(group))
    weekend = group.relationships[-1].key
    dialogs.OneOffDialog.adding(user.session, user.window, day(60), ADA_BO, None, None).open()
    user.choose("counts_for", "Weekend (every 4 weeks)")
    assert user.find("nights").text() == "2 nights"
    user.confirm()
    assert user.group.one_offs[0].key == weekend == user.session.selected_entry.key

    user.window.run("network")
    user.settle()
    network, chosen = user.workspace.network, set()
    line = QLineF(*network.scene.centres.values())
    for side in (-10, 10):
        across = line.normalVector().unitVector()
        point = line.center() + QPointF(across.dx(), across.dy()) * side
        QTest.mouseClick(network, LEFT, PLAIN, point.toPoint())
        chosen.update(user.session.selection.keys)
    assert chosen == {ADA_BO, weekend}
