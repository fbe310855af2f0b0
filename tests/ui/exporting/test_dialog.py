from dataclasses import replace
from datetime import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLabel, QWidget

from polycal.formats.ics.folder import keep_folder
from polycal.group.edits.meetup_edits import move_meetup, skip_meetup
from polycal.group.edits.membership import put_people, put_relationships, remove_relationships
from polycal.group.edits.one_offs import put_one_off
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.group.values.meetups import OneOff, Setting
from polycal.ui.exporting import dialog as exporting
from polycal.ui.exporting.dialog import ExportDialog
from polycal.ui.state.background import Background
from tests.formats.ics.calendars import (
    ADA_BO,
    MONDAY,
    day,
    export,
    household,
    meetups_in,
    planned_meetups,
    read_events,
)
from tests.groups import planned


class Driver:
    def __init__(self, qtbot, monkeypatch):
        self._qtbot, self._monkeypatch = qtbot, monkeypatch
        self.background = Background()

    def open(self, group, person_id=None):
        self.dialog = ExportDialog(group, MONDAY, self.background, None, person_id)
        # The tests look at it after it has closed.
        self.dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._qtbot.addWidget(self.dialog)
        self.dialog.show()
        self.settle()
        return self.dialog

    def settle(self):
        self._qtbot.waitUntil(lambda: not self.background.busy)

    def __getitem__(self, name):
        found = self.dialog.findChildren(QWidget, name)
        return next((each for each in found if each.isVisible()), found[0])

    def click(self, name):
        assert self[name].isVisible()
        spot = self[name].rect().center()
        spot.setX(10)
        self._qtbot.mouseClick(self[name], Qt.MouseButton.LeftButton, pos=spot)
        self.settle()

    def choose(self, name, text):
        self._qtbot.keyClick(self[name], Qt.Key.Key_Home)
        for _ in range(self[name].findText(text)):
            self._qtbot.keyClick(self[name], Qt.Key.Key_Down)
        assert self[name].currentText() == text
        self.settle()

    def export_to(self, path):
        self._monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        self._monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        self.click("export")

    def preview(self):
        model = self["preview"].model()
        return [
            [model.index(row, column).data() for column in range(model.columnCount())]
            for row in range(model.rowCount())
        ]


@pytest.fixture
def user(qtbot, monkeypatch):
    return Driver(qtbot, monkeypatch)


def test_the_choices_shape_the_preview_and_the_file_and_are_remembered(user, tmp_path):
    group = household()
    dialog = user.open(group)
    assert user.preview()[0] == ["Mon 4 Jan", "19:00–21:00", "Ada & Bo", "The park", ""]
    user.choose("audience", "Only Ada")
    user.choose("days", "The next 4 weeks")
    user.choose("all_day", "All day")
    user.choose("series", "Repeating series")
    user.choose("reminder", "An hour before")
    assert user.preview() == [["Mon 4 Jan", "All day", "Ada & Bo", "The park", "every week, 4×"]]
    assert user["count"].text() == "4 meetups as 1 event"
    user.export_to(tmp_path / "ada")
    user.click("done")
    assert dialog.result() == QDialog.DialogCode.Accepted
    found = meetups_in(read_events(tmp_path / "ada.ics"))
    assert found == planned_meetups(group, MONDAY, 28, "a", all_day=True)
    assert dialog.log.last.options == ExportOptions(28, True, True, 60)
    user.open(replace(group, exports=dialog.log))
    user.click("everything")
    user.click("discreet")
    assert user.preview() == [["Mon 4 Jan", "All day", "Meetup", "", "every week, 4×"]]


def test_exporting_again_lists_what_to_delete(user, tmp_path):
    group, *_ = export(household(), tmp_path / "a.ics", days=45, reminder_minutes=7)
    dialog = user.open(skip_meetup(group, ADA_BO, day(7), MONDAY))
    user.click("everything")
    assert user["days"].currentText() == "The next 45 days"
    user.export_to(tmp_path / "a.ics")
    user.click("copy_list")
    assert QApplication.clipboard().text() == "Mon 11 Jan: Ada & Bo. Delete it."
    assert dialog.log.last.options == group.exports.last.options


def test_it_leads_with_what_has_changed_and_keeps_the_checklist(user, tmp_path, qtbot):
    group, before, _ = export(household(), tmp_path / "a.ics", today=day(-7), days=21)
    group = replace(
        group, exports=group.exports.after(replace(group.exports.last, options=ExportOptions(28)))
    )
    group = skip_meetup(
        move_meetup(group, ADA_BO, day(14), day(15), MONDAY), ADA_BO, day(7), MONDAY
    )
    dialog = user.open(group)
    assert (user["new"].text(), user["chores"].text()) == (
        "1 new meetup to import",
        "2 events to put right by hand",
    )
    user.click("copy_changes")
    assert "Cancelled: Monday 2027-01-11, 19:00, with Bo" in QApplication.clipboard().text()
    user.export_to(tmp_path / "new.ics")
    (new,) = read_events(tmp_path / "new.ics")
    assert (new.day, new.uid in {each.uid for each in before}) == (day(21), False)
    rows = user["checklist"]
    first = rows.visualItemRect(rows.topLevelItem(0))
    qtbot.mouseClick(rows.viewport(), Qt.MouseButton.LeftButton, pos=first.center())
    user.click("done")

    dialog = user.open(replace(group, exports=dialog.log))
    rows = user["checklist"]
    assert [rows.topLevelItem(0).text(n) for n in range(3)] == [
        "Mon 18 Jan",
        "Ada & Bo",
        "Move it to Tue 19 Jan, 19:00–21:00",
    ]
    assert not user["export"].isEnabled()
    for key in (Qt.Key.Key_Home, Qt.Key.Key_Space):
        qtbot.keyClick(rows, key)
    user.click("cancel")
    assert dialog.result() == QDialog.DialogCode.Accepted
    user.open(replace(group, exports=dialog.log))
    assert user["chores"].text() == "Nothing to put right by hand"


def test_a_top_up_is_as_discreet_as_the_calendar_that_it_joins(user, tmp_path):
    path = tmp_path / "a.ics"
    group, *_ = export(household(), path, day(-30), "a", days=7, discreet=True)
    group, *_ = export(
        skip_meetup(group, ADA_BO, MONDAY, MONDAY), path, person_id="a", days=7, discreet=True
    )
    group, *_ = export(group, path)
    user.open(replace(household(), exports=group.exports))
    for tab in ("everything", "what_changed"):
        user.click(tab)
    assert user.dialog.height() == 620
    user.choose("changes_for", "Only Ada")
    user.export_to(path)
    assert [each.title for each in read_events(path)] == ["Meetup"]


def test_it_starts_on_me_and_gives_notes_only_when_asked(user, tmp_path):
    group, path = replace(household(), me="b"), tmp_path / "a.ics"
    group = put_relationships(group, [replace(group.relationship[ADA_BO], note="Ask about Tom")])
    for asked in (False, True):
        dialog = user.open(group)
        assert user["audience"].currentText() == "Only Bo"
        if asked:
            user.click("private_notes")
        user.export_to(path)
        assert ("Tom" in path.read_text("utf-8")) == asked
    user.open(replace(group, exports=dialog.log), "a")
    assert not user["private_notes"].isChecked()


def test_fresh_uids_are_a_choice_for_one_export(user, tmp_path):
    group, before, _ = export(household(), tmp_path / "a.ics")
    dialog = user.open(group)
    user.click("everything")
    user.click("fresh")
    user.export_to(tmp_path / "a.ics")
    assert read_events(tmp_path / "a.ics")[0].uid != before[0].uid
    assert not dialog.log.last.options.fresh_uids


def test_a_cancelled_or_failed_export_changes_nothing(user, tmp_path):
    group = household()
    dialog = user.open(group)
    user.export_to("")
    user.export_to(tmp_path / "missing" / "a.ics")
    assert "could not be saved" in user["error"].text()
    user.click("cancel")
    assert (dialog.log, dialog.result()) == (group.exports, QDialog.DialogCode.Rejected)


def test_a_plan_that_is_not_current_cannot_be_exported(user):
    user.open(remove_relationships(household(), [ADA_BO]))
    assert "latest changes" in user["error"].text()
    assert not user["export"].isEnabled()


def test_a_file_each(user, tmp_path):
    dialog = user.open(household())
    user.choose("audience", "Everyone, a file each")
    user.export_to(tmp_path)
    assert user["files"].toPlainText().splitlines() == sorted(map(str, tmp_path.iterdir()))
    assert (len(list(tmp_path.iterdir())), dialog.log.folder) == (4, None)


def test_a_folder_is_kept_until_stopped(user, tmp_path):
    dialog = user.open(household())
    user.click("outlook")
    assert "Upload from file" in user["steps"].text()
    user.click("keep")
    assert "Subscribe from web" in user["steps"].text()
    user.export_to(tmp_path)
    assert dialog.log.folder.path == str(tmp_path)
    dialog = user.open(replace(household(), exports=dialog.log))
    user.click("stop")
    user.click("cancel")
    assert (dialog.log.folder, dialog.result()) == (None, QDialog.DialogCode.Accepted)


def test_choosing_a_discreet_calendar_ticks_discreet(user, tmp_path):
    group, *_ = export(household(), tmp_path / "a.ics", person_id="a", days=7, discreet=True)
    user.open(export(group, tmp_path / "b.ics", person_id="b", days=7)[0])
    user.click("everything")
    assert not user["discreet"].isChecked()
    user.choose("audience", "Only Ada")
    assert user["discreet"].isChecked()


@pytest.mark.parametrize(("answer", "title"), [(0, "Meetup"), (1, "Ada & Bo"), (2, "Meetup")])
def test_a_kept_folder_shows_more_only_after_a_question(user, tmp_path, monkeypatch, answer, title):
    form, asked = ExportOptions(7, discreet=True), []
    kept = keep_folder(household(), tmp_path, MONDAY, form, Audience("a"))
    monkeypatch.setattr(exporting, "ask", lambda *texts: asked.append(texts[2]) or answer)
    user.open(replace(household(), exports=kept.log))
    assert (user["audience"].currentText(), user["discreet"].isChecked()) == ("Only Ada", True)
    user.choose("audience", "Only Bo")
    user.click("keep")
    user.click("discreet")
    user.export_to(tmp_path)
    assert asked[0].endswith("would also see names and places.")
    assert read_events(tmp_path / "Ada.ics")[0].title == title
    assert (tmp_path / "Bo.ics").exists() == (answer != 2)


def test_a_persons_meetups_are_copied_as_text(user):
    user.open(household(), "d")
    user.click("copy")
    assert QApplication.clipboard().text().startswith("Dee’s next meetups:\n• Friday 2027-01-08")


def test_long_names_do_not_push_it_off_a_small_screen(user, tmp_path):
    dialog = user.open(household(("W" * 200, "<b>Bo</b>", "Cy\n" * 50 + "C", "Dee")), "a")
    assert user.preview()[0][2] == "W" * 200 + " & <b>Bo</b>"
    sizes = [dialog.size()]
    user.export_to(tmp_path / ("W" * 200))
    assert all(size.width() <= 1280 and size.height() <= 660 for size in (*sizes, dialog.size()))


def test_the_preview_is_in_order_of_time_and_names_its_zone(user):
    group = household()
    for hour, people in ((23, ("a", "c")), (6, ("b", "c")), (12, ("a", "b", "c"))):
        one_off = OneOff(people, day(1), Setting(time(hour), 30), f"At {hour}")
        group = put_one_off(group, one_off, MONDAY)
    group = put_people(group, [replace(group.person["a"], timezone="America/New_York")])
    dialog = user.open(planned(group))
    assert [row[2] for row in user.preview() if "At " in row[2]] == ["At 6", "At 12", "At 23"]
    assert any(each.text().endswith(", Berlin time") for each in dialog.findChildren(QLabel))
