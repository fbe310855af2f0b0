"""Steady relationships in the window: their rhythm, their exceptions, and moving them."""

from dataclasses import replace
from datetime import time
from functools import cache
from io import BytesIO

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from polycal.group.planning.steps import Approach
from polycal.ui import dialogs
from polycal.ui.look.painting import draw_detour, mark_of
from polycal.ui.look.text import brief_time, short_date
from polycal.ui.look.wording import day_text, relationship_text
from polycal.ui.state.agenda import Kind
from polycal.ui.views.printing import Printout, pdf_bytes
from tests.groups import ADA_BO, ADA_CY, day, group_of, offsets, planned, weekdays, with_pair


@cache
def steady_home():
    """Ada & Bo are on Tuesdays and Ada & Cy on Fridays, though any day would do."""
    group = group_of("Ada Bo weekly", "Ada Cy weekly", steady=True)
    group = with_pair(group, *ADA_BO, weekdays=weekdays("Tue"))
    group = planned(with_pair(group, *ADA_CY, weekdays=weekdays("Fri")))
    for key in (ADA_BO, ADA_CY):
        group = with_pair(group, *key, weekdays=frozenset(range(7)))
    return planned(group, approach=Approach.CALM)


@pytest.fixture
def steady(user):
    return user.launch(group=steady_home())


def drag_to(user, target):
    month = user.workspace.month
    user.drag(month.viewport(), user.chip(ADA_BO, day(15)), month.cell(day(target)).rect.center())
    return QApplication.activePopupWidget()


def answer(user, key):
    QTest.keyClick(QApplication.activePopupWidget(), key)
    user.settle()
    assert not (QApplication.activePopupWidget() or user.workspace.month.carry)


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        (Qt.Key.Key_Return, [1, 8, 16, 22, 29]),
        (Qt.Key.Key_F, [1, 8, 16, 23, 30]),
        (Qt.Key.Key_Escape, [1, 8, 15, 22, 29]),
    ],
)
def test_a_dragged_meetup_moves_once_for_good_or_not_at_all(steady, key, expected):
    question = drag_to(steady, 16)
    assert question.actions()[1].text() == f"&From now on: Wednesdays {brief_time(time(19))}"
    assert steady.group == steady_home()
    answer(steady, key)
    assert offsets(steady.group, *ADA_BO, 35) == expected
    steady.press("Ctrl+Z")
    assert steady.group == steady_home()


def test_the_question_says_why_a_day_cannot_become_the_usual_one(steady):
    question = drag_to(steady, 18)
    assert not question.actions()[1].isEnabled()
    assert "Ada already meets Cy" in question.actions()[2].defaultWidget().text()
    answer(steady, Qt.Key.Key_Escape)


def test_the_keys_ask_too_but_not_on_the_way_back_to_the_usual_day(steady):
    steady.click_month(steady.chip(ADA_BO, day(15)))
    steady.press("Shift+Right", "Return")
    answer(steady, Qt.Key.Key_Return)
    steady.press("Shift+Left", "Return")
    assert not QApplication.activePopupWidget()
    assert offsets(steady.group, *ADA_BO, 28) == [1, 8, 15, 22]


def test_the_dialog_asks_once_the_day_has_changed(steady):
    steady.click_month(steady.chip(ADA_BO, day(15)))
    steady.press("Return")
    with pytest.raises(AssertionError):
        steady.find("from_now_on")
    steady.find("day").set_day(day(16))
    steady.click("from_now_on")
    steady.confirm()
    assert offsets(steady.group, *ADA_BO, 35) == [1, 8, 16, 23, 30]
    assert "Usually Wednesdays" in relationship_text(steady.group, ADA_BO)


def test_exceptions_are_marked_with_their_reason_but_printed_without(steady):
    steady.today = day(2)
    steady.send_away("Bo", 14, 22)
    agenda = steady.session.agenda
    skipped, moved, usual = (agenda.entry(ADA_BO, day(n)) for n in (15, 23, 29))
    assert (skipped.kind, skipped.movable) == (Kind.LEFT_OUT, False)
    assert (day(15), "Ada & Bo") in steady.calendar()
    assert [mark_of(agenda, each) for each in (moved, usual)] == [draw_detour, None]
    assert "Skipped. Bo is away that day." in day_text(agenda, day(15), None)
    reason = f"Usually {short_date(day(22))}, {brief_time(time(19))}. Bo is away that day."
    assert reason in day_text(agenda, day(23), None)
    pdf = pdf_bytes(Printout(agenda, None, day(0), 1, as_list=True))
    text = " ".join(PdfReader(BytesIO(pdf)).pages[0].extract_text().split())
    for words in ("Skipped Ada & Bo", f"instead of {short_date(day(22))}", "Ada & Cy Fridays"):
        assert words in text
    assert "away" not in text


def test_a_relationship_can_differ_from_its_group(steady):
    def edit():
        shown = steady.group.relationship[ADA_BO]
        dialogs.RelationshipDialog(steady.session, steady.window, shown=shown).open()

    edit()
    steady.click("offer_steady")
    steady.confirm()
    assert [bool(steady.group.plan.slots_of(key)) for key in (ADA_BO, ADA_CY)] == [False, True]
    edit()
    steady.click("drop_steady")
    steady.confirm()
    assert steady.group.relationship[ADA_BO].steady is None
    dialogs.GroupSettingsDialog(steady.session, steady.window).open()
    steady.click("steady")
    steady.confirm()
    assert steady.group.options == replace(steady_home().options, steady=False)


def test_the_dialog_says_why_there_is_no_usual_day(user):
    user.launch(group=planned(group_of("Ada Bo 10 days", steady=True)))
    dialogs.RelationshipDialog(user.session, user.window, shown=user.group.relationships[0]).open()
    assert (
        user.find("planned_rhythm")
        .text()
        .endswith("with no usual day. Meeting every 10 days does not come to whole weeks.")
    )


def test_a_table_imported_into_a_new_group_is_steady(user, tmp_path):
    (tmp_path / "pairs.csv").write_text("person_a,person_b,every\nAda,Bo,7\n", "utf-8")
    user.launch().will_pick(tmp_path / "pairs.csv")
    user.will_answer(lambda: user.click("confirm"))
    user.window.run("import")
    user.settle()
    assert user.group.plan.slots_of(user.group.relationships[0].key)
