"""Gatherings, one-offs, times and holidays in the month, the agenda, the gauges and on paper."""

from dataclasses import replace
from datetime import UTC, date, datetime, time

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from polycal.group.edits.history import log_meetup
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.rotas import parse_rota
from polycal.group.values import clock
from polycal.ui.look import theme
from polycal.ui.look.day_wording import day_notes
from polycal.ui.look.painting import fitted_names, text_width
from polycal.ui.look.text import time_range_text
from polycal.ui.state.agenda import Agenda, Entry
from polycal.ui.views.heat.strips import HeatSpan, legible_days, span_around
from tests.groups import ADA_BO, ADA_CY, MONDAY, day, group_of, planned, with_pair, with_person
from tests.ui.user import LEFT, PLAIN
from tests.ui.views.office import CY_DI, NOTE, PARTY, TRIO, office, tooltip_at


def gauge_keys(user):
    return [reading.key for reading in user.workspace.gauges.list.rows]


def test_the_month_orders_by_time_names_holidays_and_shows_the_chosen_ones_busy_times(at_work):
    user, month = at_work, at_work.workspace.month
    assert [entry.key for entry, _ in month.cell(day(1)).chips] == [ADA_CY, ADA_BO, CY_DI]
    assert [note.text for note, _ in month.cell(day(2)).notes] == ["Epiphany"]
    lunch = tooltip_at(month.viewport(), user.chip(TRIO, day(4)))
    assert lunch == "Lunch club · 12:00–13:00 · Canteen\nAda, Bo and Cy"
    for shown, busy in (("Everyone", []), ("Bo", ["Busy 9–13"]), ("Lunch club", ["Bo busy 9–13"])):
        user.choose("focus", shown)
        assert [note.text for note, _ in month.cell(day(3)).busy] == busy
    assert [user.find("focus").itemText(at) for at in range(3)] == ["Everyone", "Cy (me)", "Ada"]


def test_ones_own_holidays_and_rota_are_named_for_whom_they_matter():
    group = with_person(group_of("Ada Bo weekly"), "Ada", public_holidays="DE-BY")
    group = with_person(group, "Bo", rota=parse_rota("4 busy 4 free from 2027-01-04"))
    agenda = Agenda(Timeline(group), MONDAY)
    notes = [[note.text for note in day_notes(agenda, day(2), who)] for who in (None, "Ada", "Bo")]
    assert notes == [["Epiphany (Ada)"], ["Epiphany"], ["Bo on duty"]]


def test_the_month_shows_possible_days_during_a_drag_and_adds_on_an_empty_one(at_work):
    user, month = at_work, at_work.workspace.month
    QTest.mousePress(month.viewport(), LEFT, PLAIN, user.chip(ADA_BO, day(8)).toPoint())
    QTest.mouseMove(month.viewport(), month.cell(day(24)).rect.center().toPoint())
    picture, green = month.viewport().grab().toImage(), QColor(theme.LIGHT.good_fill)
    corners = [month.cell(day(n)).rect.adjusted(0, 0, -8, 0).topRight() for n in range(7)]
    possible = [n for n, at in enumerate(corners) if picture.pixelColor(int(at.x()), 4) == green]
    assert possible == [0, 3, 4]
    user.press("Esc")
    user.choose("focus", "Ada & Cy")
    empty = month.cell(day(12)).rect.center()
    user.click_month(empty)
    QTest.mouseDClick(month.viewport(), LEFT, PLAIN, empty.toPoint())
    assert user.find("day").day() == day(12)
    user.press("Esc")
    month.setFocus()
    user.press("Right", "Return")
    user.confirm()
    assert (ADA_CY, day(13)) in user.group.one_off_at


def test_a_one_off_of_no_relationship_is_selected_in_every_view(at_work):
    user = at_work
    user.click_month(user.chip(PARTY, day(5)))
    for view in user.window.header.tabs:
        user.click(f"{view}_tab")
        user.settle()
        user.window.grab()
        assert user.session.selected_entry.key == PARTY, view


def test_equal_gauges_lead_with_the_soonest_and_titles_are_found(at_work):
    user, gauges = at_work, at_work.workspace.gauges.list
    assert gauge_keys(user) == [ADA_CY, ADA_BO, CY_DI, TRIO]
    second = gauges.visualRect(gauges.index_of(1)).center().toPointF()
    text = tooltip_at(gauges.viewport(), second)
    assert NOTE in text
    assert "First meetup tomorrow at 15:00" in text
    for words, found in (("lunch", [TRIO]), ("cy bo", [TRIO]), ("cy", [ADA_CY, CY_DI, TRIO])):
        user.type("gauge_search", words)
        assert gauge_keys(user) == found


def test_a_gathering_is_a_shape_in_the_network_for_mouse_and_keys(at_work):
    user = at_work
    user.press("Ctrl+5")
    user.settle()
    network = user.workspace.network
    user.press("Right", "Down", "Up")
    assert user.session.selection.keys == (TRIO,)
    assert network.value().startswith("Lunch club, every week\nAda, Bo and Cy")
    user.press("Esc")
    assert network.scene.person_at(network.scene.hubs[TRIO]) is None
    QTest.mouseClick(network, LEFT, PLAIN, network.scene.hubs[TRIO].toPoint())
    user.press("Return")
    assert user.find("title").text() == "Lunch club"


def test_the_agenda_runs_on_and_back_by_keyboard(at_work):
    user = at_work
    user.press("PgDown", "Ctrl+3")
    rows = user.workspace.agenda.list
    assert rows.rows[0].day == date(2027, 2, 5)
    user.press("Up")
    assert user.session.day == date(2027, 2, 2)
    end = rows.rows[-1].day
    user.press("End", "End")
    assert user.session.day > end > date(2027, 4, 1)
    meetups = [row.content for row in rows.rows if isinstance(row.content, Entry)]
    assert len(set(meetups)) == len(meetups)


def test_the_agenda_is_headed_by_what_is_next_and_who_is_overdue(at_work, monkeypatch):
    user = at_work
    monkeypatch.setattr(clock, "now", lambda: datetime(2027, 1, 5, 10, 30, tzinfo=UTC))
    user.click("agenda_tab")
    user.today = day(1)
    user.session.check_clock()
    assert user.workspace.agenda.list.rows[0].day == day(1)
    assert user.find("next_up").accessibleName() == "Next: Ada & Bo. Today · 15:00–16:00"
    assert user.find("overdue").accessibleName() == "Overdue today: Nobody."
    user.click("next_up")
    assert user.session.selected_entry[:2] == (ADA_BO, day(1))
    user.show(planned(with_pair(group_of("Ada Bo weekly"), *ADA_BO, last_met=day(-13)), day(1)))
    assert user.find("overdue").accessibleName().startswith("Overdue today: Ada & Bo · 200%")
    user.click("overdue")
    assert user.session.selection.keys == (ADA_BO,)


def test_a_meetup_logged_without_a_time_is_given_none(at_home):
    user = at_home
    user.session.edit("Log", lambda group: log_meetup(group, CY_DI, MONDAY, MONDAY))
    spoken = user.workspace.month.model().index(0, 0).data(Qt.ItemDataRole.AccessibleTextRole)
    assert "Cy & Di · logged" in spoken
    user.session.edit("Log", lambda group: log_meetup(group, ADA_CY, MONDAY, MONDAY))
    reading = user.session.timeline.reading(ADA_CY, MONDAY)
    assert "Met today" in user.workspace.gauges.list.describe(reading).splitlines()


def test_heat_shows_a_legible_stretch_of_a_long_lead_in():
    group = planned(group_of("Ada Bo weekly"))
    plan = replace(group.plan, lead_in=371)
    most = legible_days(Timeline(group))
    assert span_around(plan, day(100), MONDAY, most) == HeatSpan(day(91), 91)
    assert legible_days(Timeline(group_of("Ada Bo 90"))) == 371


def test_the_views_read_well_before_the_plan_starts(user):
    user.launch(group=planned(replace(group_of("Ada Bo weekly"), starts_on=day(10))))
    user.click("today")
    assert user.find("not_begun").text() == "The plan starts on Thu 14 Jan."
    assert user.workspace.month.days[0] == MONDAY
    assert user.workspace.month.cell(day(10)).notes[0][0].text == "The plan starts"
    user.click("heat_tab")
    assert user.workspace.heat.span.first == MONDAY


@pytest.mark.parametrize("layout", ["Month calendar", "Agenda"])
def test_paper_has_times_titles_and_holidays_but_notes_only_if_asked(at_work, tmp_path, layout):
    def printed(*ticks):
        at_work.will_pick(tmp_path / "plan.pdf")
        at_work.window.run("pdf")
        at_work.choose("who", "Bo")
        at_work.choose("layout", layout)
        for name in ticks:
            at_work.click(name)
        at_work.confirm()
        pages = PdfReader(tmp_path / "plan.pdf").pages
        return " ".join(" ".join(page.extract_text() for page in pages).split())

    text = printed()
    assert all(words in text for words in ("Lunch club", "12:00", "Party", "22:00", "Epiphany"))
    assert not any(words in text for words in ("Rome", "Busy"))
    assert NOTE in printed("notes")


@pytest.mark.parametrize("width", [36, 70, 110, 400])
def test_a_gathering_too_long_for_its_place_counts_the_rest(qapp, width):
    text = fitted_names(office(), office().people, qapp.font(), width)
    named, _, rest = text.partition("+")
    assert len(named.split(",")) + int(rest or 0) == 4
    assert text_width(qapp.font(), text) <= width


def test_times_follow_the_locale(qapp):
    usual = QLocale()
    QLocale.setDefault(QLocale("en_US"))
    try:
        assert time_range_text(time(23), 90) == "11pm–12:30am"
    finally:
        QLocale.setDefault(usual)
    assert time_range_text(time(23), 90) == "23:00–00:30"
