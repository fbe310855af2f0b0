import os
import shutil
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from polycal.folders import recovery_folder
from polycal.formats.document import load_document, save_document
from polycal.formats.ics import keep_folder
from polycal.group.edits.regrouping import remove_people
from polycal.group.values import clock
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.ui.app import FinderFiles
from polycal.ui.main_window import MainWindow
from tests.groups import MONDAY, day, household, listing


@pytest.fixture
def path(tmp_path):
    """A document with a kept folder, last saved on MONDAY."""
    (tmp_path / "feed").mkdir()
    log = keep_folder(household(), tmp_path / "feed", MONDAY, ExportOptions(), Audience()).log
    save_document(replace(household(), exports=log), path := tmp_path.resolve() / "us.polycal")
    noon = datetime(2027, 1, 4, 12).timestamp()
    os.utime(path, (noon, noon))
    return path


def events(path):
    return next((path.parent / "feed").iterdir()).read_bytes().count(b"BEGIN:VEVENT")


def rename_group(user, name):
    user.session.edit("Rename", lambda group: replace(group, name=name))


def test_save_as_leaves_the_feed_alone_until_the_copy_replaces_the_original(user, path):
    user.launch(path).session.edit("Remove", lambda group: remove_people(group, ["Ada"]))
    user.settle()
    user.will_pick(path.with_name("what-if.polycal"))
    user.press("Ctrl+Shift+S")
    user.settle()
    assert "This is a copy. Calendars go on following the original, us.polycal." in user.notices
    assert (events(path), user.session.modified) == (33, False)
    user.press("Ctrl+Z")
    assert user.group.id != household().id and not user.group.exports.ever_exported
    user.press("Ctrl+Shift+Z")
    user.will_answer("Replace")
    user.click("copy0")
    user.settle()
    assert (events(path), user.group.id, user.session.modified) == (7, household().id, False)
    assert "copy" not in user.notices
    user.window.does.files.open(path)
    assert "following the original, what-if.polycal" in user.notices


def test_a_file_copied_by_hand_opens_as_a_copy_with_nothing_to_save(user, path):
    user.launch(shutil.copy(path, path.with_name("us copy.polycal")))
    assert "This is a copy" in user.notices
    assert not (user.session.modified or user.group.exports.folder)


def test_replacing_a_version_from_elsewhere_keeps_it(user, path):
    rename_group(user.launch(path), "Mine")
    save_document(replace(household(), name="Theirs"), path)
    user.will_answer("Replace That Version")
    user.save()
    kept = path.with_name("us.replaced-2027-01-04.polycal")
    assert f"is kept as {kept.name}" in user.notices
    assert [load_document(each).group.name for each in (path, kept)] == ["Mine", "Theirs"]


def test_a_document_renamed_while_open_is_followed(user, path):
    rename_group(user.launch(path), "Ours")
    renamed = path.rename(path.with_name("ours.polycal"))
    user.save()
    assert not path.exists()
    assert (load_document(renamed).group.name, user.group.id) == ("Ours", household().id)
    assert user.window.windowTitle().startswith("ours")


@pytest.mark.parametrize("answer", ["Find It…", "Save It There Again", "Cancel"])
def test_a_document_moved_away_while_open_is_asked_about(user, path, answer):
    rename_group(user.launch(path), "Ours")
    user.will_pick(moved := path.rename(path.parent / "feed" / path.name))
    user.will_answer(answer)
    user.save()
    assert "was moved, renamed or deleted" in user.messages[0]
    assert path.exists() == (answer == "Save It There Again")
    assert (load_document(moved).group.name == "Ours") == (answer == "Find It…")
    assert user.session.modified == (answer == "Cancel")


def test_an_empty_lock_hides_no_work_and_a_live_one_is_respected(user, path):
    rename_group(user.launch(path), "Unsaved")
    assert user.window.does.files.recovery.flush()
    (copy,) = recovery_folder().glob("*.recovery")
    assert user.launch().group.name == ""
    shutil.copy(copy, copy.with_stem("crashed"))
    copy.with_name("crashed.lock").touch()
    assert user.launch().group.name == "Unsaved"


def test_a_file_from_finder_waits_for_any_dialog(user, path):
    save_document(replace(household(), name="Others", id="x"), other := path.with_stem("others"))
    user.launch(path).press("Ctrl+Shift+P")
    FinderFiles(user.window).eventFilter(QApplication.instance(), QFileOpenEvent(str(other)))
    user.qtbot.wait(150)
    assert user.window.location.path == path
    user.press("Esc")
    user.qtbot.waitUntil(lambda: user.group.name == "Others")
    assert not user.group.exports.ever_exported


def test_a_save_under_a_clock_a_year_ahead_is_noticed_and_can_be_taken_back(user, path):
    user.today = day(364)
    user.launch(path)
    assert "3 Jan 2028, 364 days on" in user.notices
    rename_group(user, "Ours")
    user.save()
    assert len(load_document(path).group.history) == 130
    user.today = MONDAY
    user.launch(path)
    assert "130 meetups that are still to come are recorded as past" in user.notices
    user.click("ahead0")
    user.settle()
    user.save()
    group = load_document(path).group
    assert (group.name, group.history, user.session.day) == ("Ours", (), MONDAY)
    assert listing(group, MONDAY, 400) == listing(household(), MONDAY, 400)
    assert events(path) == 33
    assert "recorded as past" not in user.notices


def test_a_leap_while_open_is_noticed_until_it_is_corrected(at_home):
    for offset, is_noticed in ((7, False), (400, True), (8, False)):
        at_home.today = day(offset)
        at_home.session.check_clock()
        assert ("days on" in at_home.notices) == is_noticed


def test_the_window_goes_by_the_groups_date(user, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: datetime(2027, 1, 5, 2, tzinfo=UTC))
    user.windows.append(window := MainWindow())
    window.session.open(household())
    assert window.session.today == day(1)
    in_los_angeles = replace(household().options, timezone="America/Los_Angeles")
    window.session.edit("Zone", lambda group: replace(group, options=in_los_angeles))
    assert window.session.today == MONDAY
    window.session.step(-1)
    assert window.session.today == day(1)
