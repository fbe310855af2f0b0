import sys
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from polycal.faults import log_path
from polycal.folders import recovery_folder
from polycal.formats.document import load_document, save_document
from polycal.group.planning.framing import check_plan
from polycal.ui.app import FaultHandler
from tests.groups import ADA_BO, day, household, offsets
from tests.ui.user import LEFT, PLAIN


@pytest.fixture
def path(tmp_path):
    save_document(household(), tmp_path / "us.polycal")
    return (tmp_path / "us.polycal").resolve()


def add_person(user, name):
    user.press("Ctrl+Shift+P")
    user.type("name", name)
    user.confirm()


def names(path):
    return [person.name for person in load_document(path).group.people]


def test_a_year_later_it_opens_on_the_right_day_without_replanning(user, path):
    user.today = day(364)
    user.launch(path)
    assert (user.session.day, user.group) == (day(364), household())
    assert dict(user.gauges())["Ada & Bo"] == 5 / 7
    assert "130 meetups have passed" in user.notices
    assert not user.session.modified


def test_an_unwritable_path_keeps_the_work_and_claims_nothing(at_home, tmp_path):
    user = at_home
    add_person(user, "Eve")
    user.will_pick(tmp_path / "gone" / "us.polycal")
    user.will_answer("Cancel")
    user.save()
    assert "could not be saved: the file or its folder does not exist" in user.messages[0]
    assert user.window.isWindowModified()
    assert user.window.statusBar().currentMessage() == ""


def test_closing_asks_about_unsaved_work(user, path):
    add_person(user.launch(path), "Eve")
    user.will_answer("Cancel", "Save")
    assert not user.window.close()
    assert user.window.close()
    assert "Eve" in names(path)
    assert not list(recovery_folder().glob("*"))


def test_a_change_made_elsewhere_is_noticed_and_never_silently_overwritten(user, path, tmp_path):
    add_person(user.launch(path), "Eve")
    save_document(replace(household(), name="Theirs"), path)
    user.qtbot.waitUntil(lambda: "changed by another window" in user.notices, timeout=20_000)
    user.will_pick(tmp_path / "mine.polycal")
    user.will_answer("Save Mine As…")
    user.save()
    assert load_document(path).group.name == "Theirs"
    assert "Eve" in names(tmp_path / "mine.polycal")


def test_a_damaged_document_is_left_alone_and_its_backup_offered(user, path):
    save_document(replace(household(), name="Later"), path)
    path.write_bytes(damaged := path.read_bytes()[:500])
    user.will_answer("Open Backup")
    user.launch(path)
    assert "is damaged" in user.messages[0]
    assert (user.group, user.window.location.path) == (household(), None)
    assert path.read_bytes() == damaged


def test_a_document_edited_by_hand_is_replanned_with_a_notice(user, path):
    path.write_text(path.read_text("utf-8").replace('"every": 7', '"every": 3', 1), "utf-8")
    user.launch(path)
    assert "no longer fits" in user.notices
    assert check_plan(user.group).relationships[ADA_BO].rate.denominator == 3
    assert len(offsets(user.group, *ADA_BO)) > 15


def test_recent_files_and_the_layout_are_remembered(user, path):
    user.launch(path).press("Ctrl+4", "F9", "Ctrl+N")
    user.window.run("appearance_dark")
    assert user.window.close()
    user.launch()
    assert (user.workspace.view_name, user.workspace.people_panel.isHidden()) == ("heat", True)
    assert user.window.palette().window().color().lightness() < 80
    recent = user.window.menus.recent
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    assert user.group == household()


def drop(user, file):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(file))])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            user.window, kind(QPoint(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
        )
    user.qtbot.wait(50)
    user.settle()


# Older PySide6 has only the constructor that newer ones deprecate.
@pytest.mark.filterwarnings("ignore:.*QDr.*Event:DeprecationWarning")
def test_dropped_files_open_or_import_as_one_undo_step(user, path, tmp_path):
    drop(user.launch(), path)
    assert user.group == household()
    (tmp_path / "more.csv").write_text("person_a,person_b,every\nEve,Ada,30\nEve,Fay,7\n", "utf-8")
    user.will_answer(lambda: user.press("Return"))
    drop(user, tmp_path / "more.csv")
    assert len(check_plan(user.group).relationships) == 5
    user.press("Ctrl+Z")
    assert user.group == household()


@pytest.mark.parametrize(("layout", "landscape"), [("Month calendar", True), ("Agenda", False)])
def test_a_month_or_a_persons_agenda_is_saved_as_a_pdf(at_home, tmp_path, layout, landscape):
    user = at_home
    user.will_pick(tmp_path / "plan.pdf")
    user.window.run("pdf")
    user.choose("who", "Cy")
    user.choose("layout", layout)
    user.confirm()
    (page,) = PdfReader(tmp_path / "plan.pdf").pages
    text = " ".join(page.extract_text().split())
    assert (page.mediabox.width > page.mediabox.height) == landscape
    assert "January 2027" in text
    assert (text.count("Ada"), text.count("Bo")) == (5, 0)
    assert "every week" in text


def test_a_fault_in_painting_one_row_is_told_and_the_others_are_painted(at_home, monkeypatch):
    user, people, painted = at_home, at_home.workspace.people, []

    def paint_row(painter, rect, row):
        painted.append(row)
        assert row != people.rows[0]

    monkeypatch.setattr(people, "paint_row", paint_row)
    monkeypatch.setattr(sys, "excepthook", FaultHandler(user.window))
    user.will_answer("OK")
    people.grab()
    user.qtbot.waitUntil(lambda: bool(user.messages) and not user.dialog)
    assert "Your work is still here" in user.messages[0]
    assert people.rows[1] in painted


def test_an_unexpected_exception_keeps_the_work_and_logs_no_names(at_home):
    user = at_home
    add_person(user, "Eve")
    user.will_answer("OK")
    try:
        {}[user.group.people[-1].name]
    except KeyError:
        FaultHandler(user.window)(*sys.exc_info())
    user.qtbot.waitUntil(lambda: bool(user.messages) and not user.dialog)
    assert "Your work is still here" in user.messages[0]
    assert "KeyError" in log_path().read_text("utf-8")
    assert "Eve" not in log_path().read_text("utf-8")
    assert b"Eve" in next(recovery_folder().glob("*.recovery")).read_bytes()
