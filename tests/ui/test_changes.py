"""Life changes the plan: moves, skips, time away, and days going by."""

from datetime import time

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QFrame, QLabel, QLineEdit, QListView

from polycal.group.values.meetups import Status
from polycal.ui.state.agenda import Entry, Kind
from polycal.ui.state.session import Selection
from tests.groups import ADA_BO, ADA_CY, day, offsets
from tests.ui.user import LEFT, PLAIN


def drag_meetup(user, key, start, end):
    month = user.workspace.month
    user.drag(month.viewport(), user.chip(key, day(start)), month.cell(day(end)).rect.center())


def bars(user):
    user.qtbot.wait(60)
    frames = user.window.notices.findChildren(
        QFrame, options=Qt.FindChildOption.FindDirectChildrenOnly
    )
    return [each.findChild(QLabel).text() for each in frames if each.isVisible()]


def free_day_for_bo(user, near):
    taken = offsets(user.group, "Bo", "Di")
    return next(n for n in (near + 1, near - 1) if n not in taken)


def test_dragging_a_meetup_pins_it_and_undo_brings_it_back(at_home):
    user = at_home
    target = free_day_for_bo(user, 16)
    drag_meetup(user, ADA_BO, 16, target)
    assert offsets(user.group, *ADA_BO, 28) == [2, 9, target, 23]
    assert (ADA_BO, day(target)) in user.group.pin
    user.press("Ctrl+Z")
    assert (offsets(user.group, *ADA_BO, 28), user.group.pins) == ([2, 9, 16, 23], ())


def test_an_impossible_drag_is_refused_with_the_reason(at_home):
    before = at_home.group
    drag_meetup(at_home, ADA_BO, 16, 20)
    assert at_home.notices == "Ada & Bo do not meet on Sundays."
    assert at_home.group is before


def test_a_meetup_moves_unpins_and_skips_by_keyboard(at_home):
    user = at_home
    user.press("Down", "Down", "Right", "Right", "Right", "Right", "Space")
    while user.session.selection.keys != (ADA_CY,):
        user.press("Space")
    user.press("Shift+Right", "Right", "Esc")
    assert not user.group.pins
    user.press("Shift+Right", "Return")
    assert offsets(user.group, *ADA_CY, 28) == [4, 11, 19, 25]
    user.press("Ctrl+Shift+K")
    assert (offsets(user.group, *ADA_CY, 28), user.group.pins) == ([4, 11, 25], ())
    assert user.session.selected_entry.kind is Kind.SKIPPED
    user.press("Ctrl+Shift+K")
    user.settle()
    user.press("Ctrl+K")
    assert len(user.group.pins) == 1
    user.press("Ctrl+K")
    assert not user.group.pins


def test_one_meetup_gets_its_own_time_and_place(at_home):
    user = at_home
    dates = [offsets(user.group, *key, 365) for key in user.group.relationship]
    user.click_month(user.chip(ADA_BO, day(9)))
    user.press("Return")
    user.find("start").setFocus(Qt.FocusReason.TabFocusReason)
    QTest.keyClicks(user.find("start"), "0830")
    user.type("place", "Park")
    user.confirm()
    assert (user.group.setting(ADA_BO, day(9)).start, user.group.setting(ADA_BO, day(9)).place) == (
        time(8, 30),
        "Park",
    )
    assert user.group.setting(ADA_BO, day(16)).place == ""
    assert [offsets(user.group, *key, 365) for key in user.group.relationship] == dates
    assert user.notices == ""


def test_time_away_flags_a_pin_and_shows_what_changed(at_home):
    user = at_home
    user.click_month(user.chip(ADA_CY, day(18)))
    user.press("Ctrl+K")
    user.send_away("Cy", 18, 18)
    assert user.workspace.month.cell(day(18)).notes[0][0].text == "Cy away"
    assert "The pin of Ada & Cy on Fri 22 Jan cannot be kept. Cy is away that day." in user.notices
    assert "Re-planned: 1 moved" in user.notices
    assert len(bars(user)) == 1
    user.click("changes0")
    lines = user.dialog.findChild(QListView).model().stringList()
    assert any(line.startswith("Ada & Cy: moved from Fri 22 Jan") for line in lines)
    user.press("Esc")
    user.click("pin1")
    assert not user.group.pins


def test_a_removal_gives_one_notice_whose_undo_no_warning_hides(at_home):
    user = at_home
    user.click_month(user.chip(ADA_CY, day(18)))
    user.press("Ctrl+K")
    user.session.select(Selection(keys=(ADA_BO,)))
    user.window.run("remove")
    user.settle()
    assert bars(user) == ["Removed Ada & Bo."]
    for topic in ("folder", "sync"):
        user.window.notices.post(topic, "A warning.", warning=True)
    user.click("removed0")
    assert ADA_BO in user.group.relationship


def test_removing_a_relationship_says_that_its_pins_go_too(at_home):
    user = at_home
    user.click_month(user.chip(ADA_BO, day(16)))
    user.press("Ctrl+K")
    user.click_row(user.workspace.people, 0)
    user.press("Del")
    assert "1 pinned meetup went with its relationship" in user.notices
    user.click("removed0")
    assert len(user.group.pins) == 1


@pytest.mark.parametrize("key", ["Del", "Backspace"])
def test_either_delete_key_removes_the_selection_but_not_from_a_text_field(at_work, key):
    user, before = at_work, at_work.group
    user.click_row(user.workspace.people, 0)
    search = user.workspace.gauges.findChild(QLineEdit)
    search.show()
    search.setFocus()
    search.setText("Bo")
    search.setCursorPosition(1)
    user.press(key, key)
    assert (len(search.text()), user.group) == (1, before)
    user.workspace.people.setFocus()
    user.press(key)
    assert "Ada" not in user.group.person
    user.press("Ctrl+Z")

    user.session.set_day(day(5))
    user.workspace.month.setFocus()
    user.press("Return")
    user.click_row(user.dialog.list, 0)
    user.press(key)
    assert not user.group.one_offs
    assert not any(isinstance(row.content, Entry) for row in user.dialog.list.rows)


def test_days_off_and_a_pause_clear_the_calendar(at_home):
    user = at_home
    user.send_away("Everyone (days off)", 14, 20)
    assert not [each for each, _ in user.calendar() if day(14) <= each <= day(20)]
    user.click_row(user.workspace.people, 1, double=True)
    QTest.keyClick(user.find("paused").findChild(QCheckBox), " ")
    user.confirm()
    assert offsets(user.group, *ADA_BO)[0] >= 28


def test_days_go_by_and_a_missed_meetup_is_reviewed(at_home):
    user = at_home
    user.today = day(5)
    user.session.check_clock()
    assert (user.session.today, user.session.day) == (day(5), day(5))
    assert "have passed since your last review" in user.notices
    user.click("review0")
    past = user.find("past_meetups")
    row = next(at for at in range(9) if "Ada & Bo" in past.model().index(at, 0).data())
    box = past.visualRect(past.model().index(row, 0))
    QTest.mouseClick(
        past.viewport(), LEFT, PLAIN, QPointF(box.left() + 9, box.center().y()).toPoint()
    )
    user.confirm()
    assert [(m.key, m.day) for m in user.group.history if m.status is Status.MISSED] == [
        (ADA_BO, day(2))
    ]
    assert dict(user.gauges())["Ada & Bo"] == 6 / 7
    assert "review" not in user.notices


def test_an_unplanned_meetup_is_logged(at_home):
    user = at_home
    user.today = day(7)
    user.session.check_clock()
    user.press("Ctrl+L")
    user.choose("one", "Ada")
    user.choose("other", "Cy")
    user.find("day").set_day(day(6))
    user.confirm()
    assert user.session.selected_entry.kind is Kind.UNPLANNED
    user.press("Ctrl+T")
    assert dict(user.gauges())["Ada & Cy"] == 1 / 7


def test_the_window_says_when_an_export_is_out_of_date(at_home, tmp_path):
    user = at_home
    user.export(tmp_path / "us.ics")
    assert "export" not in user.window.notices.texts
    user.send_away("Cy", 18, 18)
    user.qtbot.waitUntil(lambda: "export" in user.window.notices.texts)
    user.press("Ctrl+Z")
    assert user.group.exports.ever_exported
    user.qtbot.waitUntil(lambda: "export" not in user.window.notices.texts)


def test_a_persons_next_meetups_are_copied_for_a_chat(at_home):
    at_home.click_row(at_home.workspace.people, 0)
    at_home.press("Ctrl+C")
    text = QApplication.clipboard().text()
    assert "Bo" in text
    assert "Di" not in text
