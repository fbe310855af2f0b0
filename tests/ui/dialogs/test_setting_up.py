"""A new group: quick entry, its first day and holidays, people's availability and gatherings."""

from dataclasses import replace
from datetime import date, time
from itertools import pairwise

import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QScreen
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QRadioButton, QWidget

from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP
from polycal.group.model.group import Group
from polycal.group.parsing.times import parse_free_hours
from polycal.group.values.options import Options
from polycal.ui import dialogs
from polycal.ui.dialogs.tab_order import tab_stops
from polycal.ui.state.region import likely_region
from polycal.ui.state.session import Selection
from tests.groups import (
    ADA_BO,
    day,
    group_of,
    planned,
    weekdays,
    with_gathering,
    with_pair,
    with_person,
)
from tests.ui.dialogs.entering import notes, tick, type_time
from tests.ui.user import LEFT, PLAIN


@pytest.fixture
def in_berlin(user):
    user.launch().show(Group(options=Options(timezone="Europe/Berlin")))
    return user


def edit_person(user, *people):
    user.session.select(Selection(people=people))
    user.press("F2")


def edit_relationship(user, key):
    user.session.select(Selection(keys=(key,)))
    user.press("F2")


def test_a_new_group_starts_tomorrow_and_keeps_its_holidays_clear(user):
    user.today = date(2026, 12, 20)
    user.launch().show(Group(options=Options(timezone="Europe/Berlin")))
    user.click("first_people")
    user.type("names", "Ann, Ben")
    user.type("interval", "daily")
    assert user.find("keep_holidays").isChecked()
    assert user.find("country").currentText() == "Germany"
    user.confirm()
    december = sorted(when.day for when, _ in user.calendar() if when.month == 12)
    assert december == [21, 22, 23, 24, 27, 28, 29, 30, 31]


def test_the_region_comes_from_the_zone_or_else_the_locale(qapp):
    assert [likely_region(zone) for zone in ("Asia/Tokyo", "UTC")] == ["JP", "GB"]


def test_each_meets_me_from_a_chosen_day_that_can_change_until_the_plan_is_in_use(in_berlin):
    user = in_berlin
    user.click("first_people")
    user.type("names", "Ann, Ben, Cat")
    user.click("each_meets_me")
    assert "your own name" in user.refusal()
    user.type("me", "Mo")
    user.click("keep_holidays")
    user.find("starts_on").set_day(day(35))
    user.confirm()
    assert user.group.me == user.group.named("Mo").id
    assert {name for _, name in user.calendar()} == {"Mo & Ann", "Mo & Ben", "Mo & Cat"}
    assert min(user.calendar())[0] >= day(35)
    assert user.group.public_holidays == ""

    user.press("Ctrl+,")
    user.choose("me", "Ann")
    user.find("starts_on").set_day(day(0))
    user.confirm()
    assert (user.group.plan.start, user.group.me) == (day(0), user.group.named("Ann").id)
    first = user.session.timeline.between(day(0), day(14))[0]
    user.session.select_meetup(first.key, first.day)
    user.press("Ctrl+K", "Ctrl+,")
    assert not user.dialog.findChild(QWidget, "starts_on").isVisible()


def test_an_import_that_makes_the_first_plan_offers_the_holidays(in_berlin):
    user = in_berlin
    QApplication.clipboard().setText("person_a\tperson_b\tevery\nAda\tBo\t7")
    user.will_answer(lambda: user.dialog.confirm.click())
    user.press("Ctrl+V")
    user.settle()
    assert "may fall on public holidays" in user.notices
    assert user.group.public_holidays == ""
    user.click("holidays0")
    assert user.group.public_holidays == "DE"
    assert "holidays" not in user.notices


def test_a_persons_hours_zone_rota_and_holidays_are_entered_and_taken_back(at_home):
    user, before = at_home, at_home.group.person["Di"]
    edit_person(user, "Di")
    for name in ("weekday5", "weekday6", "offer_free_hours"):
        user.click(name)
    type_time(user, "closes", "0100")
    for name in ("offer_if_need_be", "if_need_be6", "offer_rota", "offer_timezone"):
        user.click(name)
    user.type("timezone", "lisbon")
    user.click("offer_public_holidays")
    user.type("max_per_day", "2")
    user.choose("pattern", "Alternate weeks")
    assert user.find("rota_preview").text().startswith("Busy Mon 4 Jan – Sun 10 Jan, then Mon 18")
    user.confirm()
    di = user.group.person["Di"]
    assert (str(di.free_hours), di.if_need_be) == ("Mon-Fri 18:00-01:00", weekdays("Sun"))
    assert (di.timezone, di.public_holidays, di.daily_cap) == ("Europe/Lisbon", "PT", 2)
    assert str(di.rota) == "7 busy 7 free from 2027-01-04"

    edit_person(user, "Di")
    for name in (
        "drop_if_need_be",
        "drop_rota",
        "drop_timezone",
        "drop_public_holidays",
        "drop_max_per_day",
    ):
        user.click(name)
    user.click("close")
    user.confirm()
    assert user.group.person["Di"] == replace(before, weekdays=weekdays("Mon Tue Wed Thu Fri"))


def test_saving_an_untouched_dialog_changes_nothing(user):
    hours = parse_free_hours("Mon-Fri 12:00-13:00, 18:00-24:00; Sat 20:00-02:00")
    group = group_of("Ada Bo weekly")
    group = with_person(group, "Ada", free_hours=hours, weekdays=weekdays("Tue Sat"), weekly_cap=9)
    group = with_person(group, "Bo", if_need_be=weekdays("Mon"), timezone="Europe/Berlin")
    user.launch().show(with_pair(group, *ADA_BO, start=time(19), minutes=120, note="One\nTwo"))
    before = user.group
    for selection in (Selection(("Ada",)), Selection(("Bo",)), Selection(keys=(ADA_BO,))):
        user.session.select(selection)
        user.press("F2")
        user.confirm()
    user.press("Ctrl+,")
    user.confirm()
    assert user.group is before


def test_every_field_has_an_editor(at_home):
    session, window = at_home.session, at_home.window
    for dialog, table, elsewhere in (
        (dialogs.PersonDialog(session, window, "Ada"), PERSON, set()),
        (dialogs.RelationshipDialog(session, window), RELATIONSHIP, {"minutes", "between"}),
        # The method is in a menu. The other exceptions are edited with the time.
        (dialogs.GroupSettingsDialog(session, window), GROUP | OPTIONS, {"minutes", "method"}),
    ):
        names = {each.objectName() for each in dialog.findChildren(QWidget)}
        assert table.keys() - names <= elsewhere


def test_several_people_are_given_the_same_hours_and_keep_the_rest(user):
    user.launch().show(with_person(group_of("Ada Bo weekly", start=time(10)), "Bo", weekly_cap=3))
    edit_person(user, "Ada", "Bo")
    user.click("offer_free_hours")
    user.click("hours6")
    user.confirm()
    assert {str(person.free_hours) for person in user.group.people} == {"Mon-Sat 09:00-17:00"}
    assert [person.weekly_cap for person in user.group.people] == [None, 3]


def test_a_bad_rule_is_named_and_nothing_typed_is_lost(at_home):
    user, before = at_home, at_home.group
    for offer, field, text, cause in (
        ("timezone", "timezone", "Atlantis", "“Atlantis” is not a time zone"),
        ("rota", "pattern", "some days", "“some days” is not a rota"),
        ("rota", "pattern", "4 on", "needs both busy and free days"),
    ):
        edit_person(user, "Ada")
        user.type("name", "Adah")
        user.click(f"offer_{offer}")
        user.type(field, text)
        assert cause in user.refusal()
        assert (user.find("name").text(), user.find(field).currentText()) == ("Adah", text)
        assert user.group is before
        user.click("cancel")


def test_hours_that_rule_a_relationship_out_are_pointed_out_before_saving(at_home):
    user = at_home
    edit_person(user, "Di")
    user.click("offer_free_hours")
    type_time(user, "closes", "1900")
    assert "Bo and Di" in notes(user)
    user.click("add_hours")
    assert "are on no weekday" in user.refusal()


def test_a_gathering_is_added_given_other_members_and_outlives_one(at_home):
    user = at_home
    user.press("Ctrl+R")
    user.choose("one", "Ada")
    user.choose("other", "Bo")
    user.click("more_people")
    tick(user, "Cy")
    user.type("title", "House dinner")
    user.click("offer_note")
    user.type("note", "No nuts")
    user.choose("time_rule", "Within a window, near")
    type_time(user, "closes", "1800")
    assert "17:30-18:00 is shorter than the meetup" in user.refusal()
    type_time(user, "closes", "2200")
    user.confirm()
    dinner = user.group.relationship["Ada", "Bo", "Cy"]
    assert (dinner.title, dinner.note, str(dinner.between)) == (
        "House dinner",
        "No nuts",
        "17:30-22:00",
    )
    assert "Ada & Bo & Cy" in {name for _, name in user.calendar()}

    user.press("F2")
    tick(user, "Bo", "Cy")
    assert "at least two" in user.refusal()
    tick(user, "Cy")
    user.type("title", "")
    assert "Ada & Cy already have a relationship" in user.refusal()
    user.type("title", "House dinner")
    tick(user, "Di")
    user.confirm()
    assert user.group.relationship["Ada", "Cy", "Di"].note == "No nuts"

    user.session.select(Selection(people=("Ada",)))
    user.press("Del")
    assert "Removed Ada. House dinner goes on for Cy & Di." in user.notices


def test_typing_a_time_fixes_it_even_at_the_groups_usual_one(at_home):
    user = at_home
    edit_relationship(user, ADA_BO)
    type_time(user, "start", "0830")
    assert user.find("time_rule").currentText() == "Always at"
    type_time(user, "start", "1900")
    user.confirm()
    assert user.group.relationship[ADA_BO].start == time(19)


def test_a_full_dialog_stays_on_a_small_screen_and_tab_reaches_every_named_field(user, monkeypatch):
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: QRect(0, 0, 1093, 566))
    group = with_gathering(group_of("Ada Bo weekly", "Bo Cy weekly"), "Ada", "Bo", "Cy")
    user.launch().show(group)
    for selection, command in (
        (Selection(("Ada",)), "edit"),
        (Selection(("Ada", "Bo")), "edit"),
        (Selection(keys=(("Ada", "Bo", "Cy"),)), "edit"),
        *((Selection(), name) for name in ("add_people", "connect", "settings", "log", "away")),
        (Selection(("Ada", "Bo", "Cy")), "add_meetup"),
    ):
        user.session.select(selection)
        user.window.run(command)
        dialog = user.dialog
        for widget in dialog.findChildren(QWidget):
            if widget.objectName().startswith(("offer_", "add_range")) and widget.isVisible():
                QTest.mouseClick(widget, LEFT, PLAIN)
        user.qtbot.wait(30)
        assert dialog.height() <= 566 - 38
        assert dialog.width() <= 1093
        dialog.dismiss.setFocus()
        user.press("Tab")
        visited = []
        while not dialog.buttons.isAncestorOf(field := QApplication.focusWidget()):
            assert field.accessibleName() or field.text(), (command, field)
            assert not field.visibleRegion().isEmpty(), (command, field)
            visited.append(field)
            QTest.keyClick(field, Qt.Key.Key_Tab)
            assert len(visited) < 80, (command, field)
        stops = [each for each in tab_stops(dialog.form.parentWidget()) if each.isEnabled()]
        assert all(each in visited or isinstance(each, QRadioButton) for each in stops), command
        heights = [each.mapTo(dialog, each.rect().center()).y() for each in visited]
        assert all(later > earlier - 12 for earlier, later in pairwise(heights))
        user.press("Esc")


def test_free_hours_take_the_keyboard_at_their_first_weekday(at_home):
    edit_person(at_home, "Di")
    at_home.click("offer_free_hours")
    assert at_home.dialog.focusWidget().text() == "Mon"


def test_where_every_pair_is_related_a_new_relationship_is_a_gathering(user):
    user.launch().show(planned(group_of("Ada Bo weekly", "Ada Cy weekly", "Bo Cy weekly")))
    user.press("Ctrl+R")
    user.confirm()
    assert ("Ada", "Bo", "Cy") in user.group.relationship
