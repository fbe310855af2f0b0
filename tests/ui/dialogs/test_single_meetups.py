"""One meetup at a time: adding, logging, moving, and finding another time."""

from datetime import time

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from polycal.group.edits import membership
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import Approach
from polycal.group.values.dates import DateRange
from polycal.ui.views.grid import Spot
from tests.groups import (
    ADA_BO,
    ADA_CY,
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
from tests.ui.dialogs.entering import notes, tick, type_time


def find_another_time(user, key, offset):
    user.click_month(user.chip(key, day(offset)))
    user.press("Ctrl+J")
    user.settle()
    return [card.text for card in user.dialog.cards]


def from_the_days_menu(user, offset, text):
    user.session.set_day(day(offset))
    user.window.menus.show_context_menu(QPoint(0, 0))
    menu = QApplication.activePopupWidget()
    actions = {each.text().replace("&", ""): each for each in menu.actions() if each.text()}
    menu.close()
    actions[text].trigger()
    return list(actions)


def test_another_time_is_copied_and_then_taken_in_one_undo_step(at_home):
    user, before = at_home, at_home.group
    assert find_another_time(user, ADA_BO, 16)[0].splitlines() == [
        "Tue 19 Jan, 19:00–21:00",
        "After a wait of 6 days, then 8 days (1 late) to the next.",
        "Nothing else moves.",
    ]
    user.click("copy")
    assert "1. Tue 19 Jan, 19:00–21:00\n2. Thu 21 Jan" in QApplication.clipboard().text()
    user.click("take1")
    assert user.dialog is None
    assert offsets(user.group, *ADA_BO, 28) == [2, 9, 17, 23]
    assert user.session.selected_entry.day == day(17)
    user.press("Ctrl+Z")
    assert user.group is before


def test_what_else_moves_is_what_then_does(user):
    group = with_pair(household(), *ADA_BO, weekdays=weekdays("Wed Fri"))
    user.launch().show(planned(group, approach=Approach.CALM))
    texts = find_another_time(user, ADA_BO, 16)
    assert texts[0].startswith("Fri 22 Jan")
    assert "Moves Ada & Cy from Fri 22 Jan" in texts[0]
    promised = user.dialog.cards[0].alternative.plan
    user.press("Return")
    user.settle()
    assert check_plan(user.group) == promised


def test_alternatives_are_found_again_when_the_group_changes_beneath_them(at_home):
    user = at_home
    user.session.select_meetup(ADA_BO, day(16))
    user.press("Ctrl+K")
    assert find_another_time(user, ADA_BO, 16)[0].startswith("Tue 19 Jan")
    away = DateRange(day(15), day(15))
    user.session.edit("", lambda group: membership.add_time_away(group, "Bo", away))
    assert not user.dialog.cards
    user.settle()
    user.settle()
    assert user.dialog.cards[0].text.startswith("Thu 21 Jan")
    user.click("by_hand")
    assert user.dialog.windowTitle() == "Change Meetup"
    user.click("find_time")
    assert user.dialog.windowTitle() == "Find Another Time"


def test_the_days_menu_adds_a_one_off_time_away_and_a_day_off_on_that_date(at_home):
    user = at_home
    offered = from_the_days_menu(user, 20, "Day Off…")
    assert offered == ["Add a Meetup…", "Time Away…", "Day Off…"]
    user.confirm()
    from_the_days_menu(user, 22, "Time Away…")
    user.confirm()
    assert user.group.days_off == (DateRange(day(20), day(20)),)
    assert user.group.person["Ada"].away == (DateRange(day(22), day(22)),)

    from_the_days_menu(user, 20, "Add a Meetup…")
    user.choose("other", "Di")
    user.type("title", "Concert")
    assert "A one-off goes ahead all the same" in notes(user)
    user.confirm()
    assert user.session.timeline.appointment(("Ada", "Di"), day(20)).title == "Concert"

    taken = offsets(user.group, *ADA_CY)[1]
    user.press("F2")
    user.find("day").set_day(day(taken))
    user.qtbot.waitUntil(lambda: "Ada already meets Cy that day" in notes(user))
    user.confirm()
    assert [each.day for each in user.group.one_offs] == [day(taken)]
    assert taken not in offsets(user.group, *ADA_CY)
    user.press("Del")
    assert not user.group.one_offs
    assert "Removed Concert on " in user.notices


def test_a_get_together_counts_for_its_pairs_only_once_that_is_ticked(at_home):
    user = at_home
    user.today = day(7)
    user.session.check_clock()
    user.window.does.meetups.add_meetup(Spot(day(6), None, ADA_BO))
    user.click("more_people")
    tick(user, "Cy")
    user.confirm()
    assert user.session.timeline.reading(ADA_CY, day(7)).last == day(4)
    user.press("F2")
    user.click("counts_within")
    user.confirm()
    assert user.session.timeline.reading(ADA_CY, day(7)).last == day(6)
    user.press("Del")
    assert day(6) not in user.group.history_on


def test_a_moved_meetup_shows_the_time_it_would_get_and_refuses_one_that_is_not_free(user):
    hours = parse_free_hours("Mon-Fri 18:00-22:00; Sat 10:00-14:00")
    group = with_person(group_of("Ada Bo weekly"), "Bo", free_hours=hours)
    user.launch().show(with_cycle(group, 7, {ADA_BO: {4: "19:00"}}))
    user.session.select_meetup(ADA_BO, day(11))
    user.press("F2")
    user.find("day").set_day(day(12))
    assert user.find("start").value() == time(12)
    type_time(user, "start", "1500")
    assert user.refusal() == "That does not fit Bo’s free hours."
    type_time(user, "start", "1030")
    user.confirm()
    assert user.group.setting(ADA_BO, day(12)).start == time(10, 30)
