"""Changing how a table is read, in the preview."""

from datetime import date

import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

from polycal.cli import main
from polycal.formats.preview.draft import Draft
from polycal.formats.source import Source
from polycal.group.edits.membership import with_names
from polycal.group.model.group import Group
from polycal.ui.importing import import_file
from polycal.ui.importing.preview_dialog import PreviewDialog

TODAY = date(2027, 1, 4)
LEFT = Qt.MouseButton.LeftButton
POLISH = "Osoba;Znajomy;Jak często;Uwagi\nOla;Jan;2;miła\nOla;Ewa;3;\n"


class Importer:
    def __init__(self, qtbot):
        self.qtbot = qtbot

    def open(self, data, group=None):
        source = Source("table", data if isinstance(data, bytes) else data.encode())
        self.dialog = PreviewDialog(None, Draft(source, group or Group(), TODAY))
        self.dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self.qtbot.addWidget(self.dialog)
        self.dialog.show()
        self.dialog.activateWindow()
        QApplication.processEvents()
        return self.dialog

    def picker(self, position):
        return self.dialog.reading.view.pickers[position]

    def choose(self, box, text):
        self.qtbot.mouseClick(box, LEFT)
        index = box.model().index(box.findText(text, Qt.MatchFlag.MatchStartsWith), 0)
        box.view().scrollTo(index)
        where = box.view().visualRect(index).center()
        # A press beside the one that opened the list would be taken for a double click.
        self.qtbot.mouseMove(box.view().viewport(), where)
        box.view().setCurrentIndex(index)
        self.qtbot.keyClick(box.view(), Qt.Key.Key_Return)

    def meanings(self):
        return [each.meaning.currentText() for each in self.dialog.reading.view.pickers.values()]

    def lines(self):
        model = self.dialog.lines
        return [
            " / ".join(filter(None, (model.index(row, column).data() for column in (0, 2))))
            for row in range(model.rowCount())
        ]

    def confirm(self):
        self.qtbot.mouseClick(self.dialog.confirm, LEFT)
        assert not self.dialog.isVisible()
        return self.dialog.group


@pytest.fixture
def importer(qtbot):
    return Importer(qtbot)


def read_polish(importer):
    dialog = importer.open(POLISH)
    assert not dialog.confirm.isEnabled() and "No column is recognised" in dialog.summary.text()
    for position, meaning in enumerate(["First person", "Second person", "How often"]):
        importer.choose(importer.picker(position).meaning, meaning)
    assert not dialog.confirm.isEnabled()
    importer.choose(importer.picker(2).unit, "every … weeks")
    assert importer.lines() == ["Ola & Jan / every 2 weeks", "Ola & Ewa / every 3 weeks"]
    assert "“Uwagi”" in dialog.findChild(QLabel, "notes").text()
    return importer.confirm()


def test_any_language_can_be_read_and_the_window_alone_remembers_how(importer, tmp_path, capsys):
    assert len(read_polish(importer).relationships) == 2
    again = "Wiosna\n" + POLISH.replace("Jan", "Piotr")
    dialog = importer.open(again)
    assert dialog.reading.remembered.isVisible()
    assert importer.lines()[0] == "Ola & Piotr / every 2 weeks"
    importer.qtbot.mouseClick(dialog.reading.start_over, LEFT)
    assert importer.meanings() == ["Not read"] * 4
    (tmp_path / "again.csv").write_text(again, encoding="utf-8")
    assert main(["people", str(tmp_path / "again.csv")]) == 2
    assert "--column" in capsys.readouterr().err


def test_the_memory_holds_no_words_of_the_table_and_may_be_damaged(importer, private_home):
    read_polish(importer)
    path = private_home / "readings.json"
    assert "osoba" not in path.read_text("utf-8").lower()
    path.write_text('{"x": 3', "utf-8")
    importer.open(POLISH)
    assert importer.meanings() == ["Not read"] * 4


def test_keys_pass_through_other_meanings_without_harm(importer, qtbot):
    dialog = importer.open("Mentor,Mentee,Frequency,Kawiarnia\nAda,Bo,weekly,Park\n")
    importer.picker(2).unit.setFocus()
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
    box = importer.picker(3).meaning
    assert dialog.focusWidget() is box
    for _ in range(box.findText("Place")):
        qtbot.keyClick(box, Qt.Key.Key_Down)
    assert importer.lines() == ["Ada & Bo / every week · Park"]


def test_a_list_with_frequencies_asks_whom_they_meet(importer, qtbot):
    dialog = importer.open("Friend,How often\nBo,weekly\nCy,monthly\n")
    assert not dialog.confirm.isEnabled()
    qtbot.keyClicks(dialog.focusWidget(), "Ada")
    assert importer.lines() == ["Ada & Bo / every week", "Ada & Cy / every month"]
    importer.choose(importer.picker(1).meaning, "Not read")
    assert not dialog.partner.isVisible()
    assert [person.name for person in importer.confirm().people] == ["Bo", "Cy"]


def test_namesakes_can_be_told_apart(importer):
    dialog = importer.open("Name,Email,Days\nSam,q@example.org,Mon\nSam,v@example.org,\n")
    importer.choose(dialog.questions.findChild(QComboBox), "Different people")
    assert importer.lines() == ["Sam (q@example.org) / Mon", "Sam (v@example.org)"]


@pytest.mark.parametrize(("go_on", "cap"), [(True, 3), (False, 1)])
def test_a_workbook_goes_on_to_its_sheet_of_people(qtbot, tmp_path, go_on, cap):
    def confirm():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, PreviewDialog):
            dialog.go_on.setChecked(go_on)
            qtbot.mouseClick(dialog.confirm, LEFT)

    book = openpyxl.Workbook()
    for name, text in (("Staff", "Name,Max per day Mo,3"), ("Pairs", "A,B,Every Mo,Jo,7")):
        sheet = book.create_sheet(name)
        for line in text.rsplit(" ", 1):
            sheet.append(line.split(","))
    book.save(tmp_path / "team.xlsx")
    user = QTimer(interval=10)
    user.timeout.connect(confirm)
    user.start()
    group = import_file(None, Group(), tmp_path / "team.xlsx", TODAY)
    user.stop()
    assert (len(group.relationships), group.named("Mo").daily_cap) == (1, cap)


def test_choosing_the_sheet_and_the_header_row(importer, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["a", "b", "every"])
    book.active.append(["Ada", "Bo", 7])
    guests = book.create_sheet("Guests")
    guests.append(["Goście"])
    guests.append(["Di"])
    book.save(tmp_path / "book.xlsx")
    dialog = importer.open((tmp_path / "book.xlsx").read_bytes())
    assert importer.lines() == ["Ada & Bo / every week"]
    importer.choose(dialog.reading.sheet, "Guests")
    assert importer.lines() == ["Goście", "Di"]
    importer.choose(dialog.reading.header, "Row 1")
    assert importer.lines() == ["Di"]


def test_hours_with_two_meanings_are_asked_about(importer):
    dialog = importer.open("Name,Free hours\nAda,6-9\nBo,9-5\n")
    assert not dialog.confirm.isEnabled()
    importer.choose(dialog.questions.findChild(QComboBox), "After noon")
    hours = [str(each.free_hours) for each in importer.confirm().people]
    assert hours == ["18:00-21:00", "09:00-17:00"]


def test_someone_in_the_group_is_not_split(importer):
    importer.open("Name,Partner,Every\nAda,Kit & Lou,7\n", with_names(Group(), ["Kit & Lou"]))
    assert [each.name for each in importer.confirm().people] == ["Kit & Lou", "Ada"]
