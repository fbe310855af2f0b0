from datetime import time

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from polycal.group.values.meetups import Setting
from polycal.ui.look import theme
from polycal.ui.state.session import Selection
from tests.groups import ADA_BO, ADA_CY, day, group_of, with_cycle
from tests.ui.user import LEFT, PLAIN
from tests.ui.views.office import CY_DI, NOTE, PARTY, at, office, tooltip_at


@pytest.fixture
def grid(at_work):
    at_work.press("Ctrl+2")
    return at_work.workspace.week.grid


def blocks(grid, offset):
    return {piece.entry.key: rect for piece, rect in grid.page.columns[offset].blocks}


def colour(grid, offset, hour):
    return grid.viewport().grab().toImage().pixelColor(at(grid, offset, hour).toPoint())


def spoken(grid, offset, hour):
    return grid.model().index(int(2 * hour), offset).data(Qt.ItemDataRole.AccessibleTextRole)


def test_meetups_lie_at_their_hours_side_by_side_and_past_midnight(at_work, grid):
    tuesday, y_of = blocks(grid, 1), grid.page.y_of
    assert (tuesday[ADA_CY].top(), tuesday[ADA_CY].bottom()) == (y_of(600) + 1, y_of(660) - 1)
    assert tuesday[ADA_BO].right() < tuesday[CY_DI].left() < tuesday[ADA_CY].right()
    assert blocks(grid, 5)[PARTY].bottom() == y_of(24 * 60) - 1
    assert blocks(grid, 6)[PARTY].bottom() == y_of(2 * 60) - 1
    assert all(grid.in_sight.contains(rect) for rect in tuesday.values())
    assert colour(grid, 0, 14 + 1 / 3) == QColor(theme.LIGHT.danger)
    ((_, _, count),) = grid.out_of_sight(grid.page.columns[5])
    QTest.mouseClick(
        grid.viewport(), LEFT, PLAIN, (count.center() - grid.in_sight.topLeft()).toPoint()
    )
    assert grid.in_sight.contains(blocks(grid, 5)[PARTY])
    at_work.click("next")
    assert (grid.days[0], at_work.find("next").accessibleName()) == (day(7), "Next week")


def test_free_hours_busy_times_and_the_own_clock_of_whoever_is_shown(at_work, grid):
    free = QColor(theme.LIGHT.surface)
    at_work.choose("focus", "Bo")
    assert colour(grid, 3, 14.5) == free != colour(grid, 3, 12.5)
    assert colour(grid, 0, 16.5) == free != colour(grid, 0, 17.5)
    assert spoken(grid, 3, 12).endswith("12:00\nBusy: Bo")
    assert "public holiday: Epiphany" in spoken(grid, 2, 12)
    assert grid.hour_header.times_at(15) == [time(15)]
    at_work.choose("focus", "Cy & Di")
    assert colour(grid, 0, 15.5) == free != colour(grid, 0, 13.5)
    assert spoken(grid, 0, 14).endswith("Outside the free hours of Di")
    assert grid.hour_header.times_at(15) == [time(9), time(15)]


def test_a_tooltip_gives_the_own_clock_and_the_private_note(grid):
    assert tooltip_at(grid.viewport(), at(grid, 1, 15.3, 0.2)) == f"Ada & Bo · 15:00–16:00\n{NOTE}"
    assert "09:30–10:30 in New York, for Di" in tooltip_at(grid.viewport(), at(grid, 1, 16, 0.7))


def test_a_drag_snaps_to_what_is_possible_or_says_why_nothing_is(at_work, grid):
    user, port, held = at_work, grid.viewport(), at(grid, 1, 15.25, 0.2)
    user.drag(port, held, at(grid, 2, 12))
    assert user.notices == "That is a public holiday: Epiphany."
    user.drag(port, at(grid, 1, 15.25, 0.2), at(grid, 3, 9.75))
    assert user.notices == "Bo’s calendar is busy at that time."
    assert user.group == office()
    user.drag(port, at(grid, 1, 15.25, 0.2), at(grid, 3, 12.5))
    assert user.group.setting(ADA_BO, day(3)) == Setting(time(13), 60)
    assert user.session.selection == Selection(keys=(ADA_BO,), day=day(3))
    assert (ADA_BO, day(3)) in user.group.pin


def test_a_drag_shows_the_possible_times_and_escape_leaves_all_as_it_was(at_work, grid):
    at_work.press("PgDown")
    QTest.mousePress(grid.viewport(), LEFT, PLAIN, at(grid, 8, 15.25, 0.2).toPoint())
    QTest.mouseMove(grid.viewport(), at(grid, 8, 10.25).toPoint())
    possible = theme.mix(theme.LIGHT.surface, theme.LIGHT.good, 0.18)
    assert colour(grid, 10, 14.5) == possible != colour(grid, 12, 14.5)
    assert "Ada already meets Cy at that time. Other" in at_work.window.statusBar().currentMessage()
    at_work.press("Esc")
    QTest.mouseRelease(grid.viewport(), LEFT, PLAIN, at(grid, 8, 10.25).toPoint())
    assert at_work.group == office()


def test_either_edge_resizes_as_far_as_is_possible(at_work, grid):
    user, edge = at_work, QPointF(0, 3)
    user.drag(grid.viewport(), at(grid, 1, 16, 0.2) - edge, at(grid, 1, 17.6, 0.2))
    assert user.group.setting(ADA_BO, day(1)) == Setting(time(15), 120)
    user.drag(grid.viewport(), at(grid, 1, 15, 0.2) + edge, at(grid, 1, 14.5, 0.2))
    assert user.group.setting(ADA_BO, day(1)) == Setting(time(14, 30), 150)


def test_a_night_is_moved_and_resized_by_its_morning(at_work, grid):
    grid.verticalScrollBar().setValue(0)
    at_work.drag(grid.viewport(), at(grid, 6, 2) - QPointF(0, 3), at(grid, 6, 3))
    assert at_work.group.setting(PARTY, day(5)) == Setting(time(22), 300)
    at_work.drag(grid.viewport(), at(grid, 6, 1), at(grid, 5, 2))
    assert at_work.group.one_off_at[PARTY, day(4)].setting == Setting(time(23), 300)


def test_a_meetup_is_moved_and_resized_by_keyboard(at_work, grid):
    user = at_work
    user.press("Right", "Space", "Space")
    assert user.session.selection.keys == (ADA_BO,)
    user.press("Shift+Right")
    assert user.window.statusBar().currentMessage() == "That is a public holiday: Epiphany."
    user.press("Right", *["Up"] * 9)
    assert user.window.statusBar().currentMessage().endswith("Bo’s calendar is busy at that time.")
    user.press("Ctrl+Shift+Down", "Ctrl+Shift+Down", "Return")
    assert user.group.setting(ADA_BO, day(3)) == Setting(time(13), 90)


def test_an_empty_hour_adds_a_meetup_by_mouse_by_keys_and_from_its_menu(at_work, grid):
    user, port = at_work, grid.viewport()

    def offered():
        found = user.find("day").day(), user.find("start").value(), user.find("minutes").value()
        user.press("Esc")
        return found

    user.choose("focus", "Ada & Cy")
    QTest.mouseClick(port, LEFT, PLAIN, at(grid, 3, 11.6).toPoint())
    QTest.mouseDClick(port, LEFT, PLAIN, at(grid, 3, 11.6).toPoint())
    assert offered() == (day(3), time(11, 30), 60)
    user.press("Right", "Down", "Down", "Down", "Return")
    assert offered() == (day(4), time(13), 60)
    point = at(grid, 0, 16.1).toPoint()
    QTest.mouseClick(port, Qt.MouseButton.RightButton, PLAIN, point)
    reason = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(port, QContextMenuEvent(reason, point, port.mapToGlobal(point)))
    menu = QApplication.activePopupWidget()
    actions = {action.objectName(): action for action in menu.actions()}
    assert {"add_meetup", "away", "day_off"} <= actions.keys()
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(actions["add_meetup"]).center())
    assert offered() == (day(0), time(16), 60)
    user.drag(port, at(grid, 3, 14.45), at(grid, 3, 14.55))
    assert user.dialog is None
    user.drag(port, at(grid, 3, 14.1), at(grid, 3, 15.4))
    user.confirm()
    assert user.group.one_off_at[ADA_CY, day(3)].setting == Setting(time(14), 90)


def test_a_crowded_day_counts_the_rest_then_widens_then_lists_them(user):
    group = group_of(*(f"A{n} B{n} weekly" for n in range(12)))
    user.launch(group=with_cycle(group, 7, {key: {1: ""} for key in group.relationship}))
    user.click("week_tab")
    grid = user.workspace.week.grid

    def click_count():
        ((overflow, rect),) = grid.page.columns[1].overflows
        assert len(overflow.pieces) + len(blocks(grid, 1)) == 12
        point = rect.center() - grid.in_sight.topLeft()
        QTest.mouseClick(grid.viewport(), LEFT, PLAIN, point.toPoint())
        return len(overflow.pieces)

    assert click_count() > click_count()
    assert len(user.dialog.list.rows) == 12
    user.press("Esc", "-", "Space", "Shift+Space")
    assert len(blocks(grid, 1)) == 1
    assert grid.entry_at(at(grid, 1, 20)).key == ("A11", "B11")
