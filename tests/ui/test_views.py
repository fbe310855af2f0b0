from datetime import date

import pytest
from PySide6.QtCore import QLocale, QPointF, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest

from polycal.ui.look.painting import fitted_names, text_width
from polycal.ui.look.text import short_date
from polycal.ui.state.agenda import Entry
from polycal.ui.state.session import Selection
from polycal.ui.views.pages import days_on_screen, month_days, months_later
from tests.groups import ADA_BO, ADA_CY, MONDAY, day, group_of, planned, with_person
from tests.ui.user import LEFT, PLAIN


def test_gauges_follow_the_selected_day_hottest_first_and_sort_and_filter(at_home):
    user = at_home
    user.click_month(user.workspace.month.cell(day(9)).rect.bottomRight() - QPointF(5, 5))
    assert user.gauges()[0] == ("Ada & Bo", 1)
    user.press("Right", "Right")
    assert user.gauges()[0] == ("Ada & Cy", 1)
    assert [heat for _, heat in user.gauges()] == sorted(
        (h for _, h in user.gauges()), reverse=True
    )
    user.choose("gauge_order", "By name")
    user.type("gauge_search", "bo")
    assert [name for name, _ in user.gauges()] == ["Ada & Bo", "Bo & Di"]


def test_the_filter_narrows_every_view(at_home):
    user = at_home
    user.choose("focus", "Cy")
    assert {name for _, name in user.calendar()} == {"Ada & Cy"}
    assert len(user.gauges()) == 1
    user.choose("focus", "Ada & Bo")
    user.click("agenda_tab")
    meetups = [row.day for row in user.workspace.agenda.list.rows if isinstance(row.content, Entry)]
    assert meetups[:5] == [day(2), day(9), day(16), day(23), day(30)]
    user.click("heat_tab")
    assert user.workspace.heat.rows == [ADA_BO]


def test_more_opens_the_whole_day(user):
    user.launch(group=planned(group_of(*(f"A{n} B{n} daily" for n in range(9)))))
    cell = user.workspace.month.cell(day(1))
    assert len(cell.chips) + cell.hidden == 9 > len(cell.chips)
    user.click_month(cell.corner.center())
    assert len(user.dialog.list.rows) == 9
    user.click_row(user.dialog.list, 8, double=True)
    assert user.find("day").day() == day(1)


def test_every_week_fits_as_many_meetups_at_any_height(user):
    user.launch(group=planned(group_of(*(f"A{n} B{n} daily" for n in range(9)))))
    month = user.workspace.month
    user.window.setUpdatesEnabled(False)
    for height in range(620, 740, 3):
        user.window.resize(1280, height)
        user.settle()
        assert len({len(month.cell(each).chips) for each in month.days[::7]}) == 1


def test_one_selection_is_shared_by_all_views(at_home):
    user, space = at_home, at_home.workspace
    user.click("agenda_tab")
    position = next(
        at
        for at, row in enumerate(space.agenda.list.rows)
        if row.day == day(11) and row.content.key == ADA_CY
    )
    user.click_row(space.agenda.list, position)
    assert user.session.selection == Selection(keys=(ADA_CY,), day=day(11))
    user.click("heat_tab")
    for rows, pair_of in (
        (space.heat, lambda r: r),
        (space.people, lambda r: r.key),
        (space.gauges.list, lambda r: r.key),
    ):
        assert {pair_of(rows.rows[index.row()]) for index in rows.selectedIndexes()} == {ADA_CY}


def test_a_click_in_the_heat_view_chooses_the_pair_and_the_day(at_home):
    user, heat = at_home, at_home.workspace.heat
    user.press("Ctrl+4")
    point = QPointF(heat.x_of(20.5), heat.row_height() * 1.5)
    QTest.mouseClick(heat.viewport(), LEFT, PLAIN, point.toPoint())
    assert (user.session.day, user.session.selection.keys) == (day(20), (ADA_CY,))
    user.press("Left")
    assert user.session.day == day(19)


def test_the_heat_view_warms_up_to_a_meetup_and_cools_after_it(at_home):
    heat = at_home.workspace.heat
    at_home.click("heat_tab")
    picture = heat.viewport().grab().toImage()
    lightness = [picture.pixelColor(int(heat.x_of(n + 0.5)), 6).lightnessF() for n in range(3, 11)]
    assert lightness[:7] == sorted(lightness[:7], reverse=True)
    assert lightness[7] == lightness[0] > lightness[6]


def test_drawing_in_the_network_adds_a_relationship_and_moves_nobody(at_home):
    user, network = at_home, at_home.workspace.network
    user.click("network_tab")
    user.settle()
    spots, centres = dict(network.spots), network.scene.centres
    user.drag(network, centres["Cy"], centres["Di"])
    user.type("interval", "3 weeks")
    user.confirm()
    assert user.group.relationship["Cy", "Di"].rhythm.interval == 21
    assert network.spots == spots
    centres = network.scene.centres
    edge = (centres["Ada"] * 0.7 + centres["Bo"] * 0.3).toPoint()
    QTest.mouseClick(network, LEFT, PLAIN, edge)
    user.press("Return")
    assert user.find("interval").currentText() == "every week"
    assert user.session.selection.keys == (ADA_BO,)


def test_the_network_works_by_keyboard_and_says_what_is_selected(at_home):
    user = at_home
    user.press("Ctrl+5")
    user.settle()
    user.press("Right", "Down", "Down")
    assert user.session.selection.keys == (ADA_CY,)
    face = QAccessible.queryAccessibleInterface(user.workspace.network)
    assert face.text(QAccessible.Text.Name) == "Network"
    assert "Ada & Cy, every week\nHeat 14%" in face.text(QAccessible.Text.Value)


def test_painted_rows_and_days_have_names_and_values(at_home):
    space, role = at_home.workspace, Qt.ItemDataRole.AccessibleTextRole
    assert "Ada & Bo · 19:00" in space.month.model().index(0, 2).data(role)
    assert "Heat 14%" in space.gauges.list.index_of(0).data(role)
    assert space.people.index_of(0).data(role) == "Ada: asked for 2 meetups a week, with room for 6"
    assert all(
        view.accessibleName()
        for view in (
            space.month,
            space.week.grid,
            space.agenda.list,
            space.heat,
            space.network,
            space.people,
            space.gauges.list,
        )
    )


def test_people_fold_by_keyboard(at_home):
    people = at_home.workspace.people
    rows = len(people.rows)
    at_home.click_row(people, 1)
    at_home.press("Left")
    assert len(people.rows) == rows - 2
    at_home.press("Right")
    assert len(people.rows) == rows


@pytest.mark.parametrize(
    ("name", "first", "written"),
    [
        ("en_US", 6, "Mon Jan 4"),
        ("de_DE", 0, "Mo. 4. Jan."),
        ("ja_JP", 6, "1月4日"),
    ],
)
def test_dates_and_the_first_weekday_follow_the_locale(user, name, first, written):
    usual = QLocale()
    QLocale.setDefault(QLocale(name))
    try:
        assert user.launch().workspace.month.days[0].weekday() == first
        assert written in short_date(MONDAY)
    finally:
        QLocale.setDefault(usual)


def test_month_arithmetic():
    assert months_later(date(2027, 1, 31), 1) == date(2027, 2, 28)
    assert [len(month_days(date(2027, month, 1), 0)) for month in (1, 2, 5)] == [35, 28, 42]


def test_a_plan_begun_late_in_the_month_is_not_shown_as_blank_weeks():
    begun = date(2027, 1, 27)
    assert days_on_screen(begun, 0, begun)[::34] == [date(2027, 1, 25), date(2027, 2, 28)]
    for other in (date(2027, 1, 20), date(2027, 2, 3)):
        assert days_on_screen(other, 0, begun) == month_days(other, 0)


@pytest.mark.parametrize("width", [30, 45, 70, 110])
def test_both_names_show_however_narrow_the_day(qapp, width):
    group = with_person(
        group_of("Maximiliana Wolfgang weekly"), "Wolfgang", name="Wolfgang Amadeus"
    )
    text = fitted_names(group, group.people, qapp.font(), width)
    assert text.startswith("M")
    assert "W" in text
    assert text_width(qapp.font(), text) <= width
