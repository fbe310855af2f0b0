"""Whatever the user does while a file is being written, nothing is lost or misplaced."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from polycal.folders import recovery_folder
from polycal.formats import storage
from polycal.formats.document import load_document, save_document
from polycal.formats.ics import keep_folder
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.ui.app import FinderFiles
from tests.groups import MONDAY, household


class SlowDisk:
    """While held, a write of a file with the given suffix stops half-way."""

    def __init__(self, user, monkeypatch):
        self._user, self._suffix, self.error = user, None, None
        self._reached, self._free = threading.Event(), threading.Event()
        write = storage._replace

        def slowly(path, *arguments, **options):
            if path.suffix == self._suffix:
                assert threading.current_thread() is not threading.main_thread()
                self._reached.set()
                self._free.wait(60)
                if self.error:
                    raise self.error
            write(path, *arguments, **options)

        monkeypatch.setattr(storage, "_replace", slowly)

    def hold(self, suffix, action):
        self._suffix = suffix
        action()
        self._user.qtbot.waitUntil(self._reached.is_set, timeout=20_000)

    def hold_a_save(self):
        self.hold(".polycal", lambda: self._user.press("Ctrl+S"))

    def release(self):
        self._free.set()


@pytest.fixture
def disk(user, monkeypatch):
    disk = SlowDisk(user, monkeypatch)
    yield disk
    disk.release()


@pytest.fixture
def path(user, tmp_path):
    """The open document."""
    save_document(household(), tmp_path / "us.polycal")
    user.launch(tmp_path / "us.polycal")
    return tmp_path / "us.polycal"


@pytest.fixture
def other(tmp_path):
    save_document(replace(household(), name="Others", id="others"), tmp_path / "other.polycal")
    return tmp_path / "other.polycal"


def add_person(user, name):
    user.press("Ctrl+Shift+P")
    user.type("name", name)
    user.click("confirm")


def guests(path):
    return [person.name for person in load_document(path).group.people[4:]]


def test_an_edit_during_a_save_stays_unsaved_and_undoing_it_matches_the_file(user, path, disk):
    add_person(user, "Eve")
    disk.hold_a_save()
    assert user.find("writing").text() == "Saving us.polycal…"
    assert user.window.isWindowModified()
    add_person(user, "Fay")
    disk.release()
    user.settle()
    assert (guests(path), user.group.people[-1].name) == (["Eve"], "Fay")
    assert user.window.isWindowModified()
    assert user.window.statusBar().currentMessage() == "Saved, without the changes made since."
    digest = load_document(path).digest.encode()
    user.qtbot.waitUntil(
        lambda: any(digest in copy.read_bytes() for copy in recovery_folder().glob("*.recovery"))
    )
    user.press("Ctrl+Z")
    assert not user.window.isWindowModified()


@pytest.mark.parametrize("fails", [False, True])
def test_an_undo_during_a_save_is_modified_unless_the_save_fails(user, path, disk, fails):
    add_person(user, "Eve")
    disk.hold_a_save()
    user.press("Ctrl+Z")
    assert user.window.isWindowModified()
    if fails:
        disk.error = OSError(28, "full")
        user.will_answer("Cancel")
    disk.release()
    user.settle()
    assert (guests(path), user.window.isWindowModified()) == (
        ([], False) if fails else (["Eve"], True)
    )
    user.press("Ctrl+Shift+Z")
    assert user.window.isWindowModified() == fails


def test_a_second_save_follows_the_first(user, path, disk):
    add_person(user, "Eve")
    disk.hold_a_save()
    add_person(user, "Fay")
    user.will_answer(disk.release)
    user.save()
    assert (guests(path), user.window.isWindowModified()) == (["Eve", "Fay"], False)
    assert (user.messages, user.notices) == ([], "")


def test_a_kept_folders_record_reaches_an_edit_made_during_the_save(user, tmp_path, disk):
    (tmp_path / "feed").mkdir()
    kept = keep_folder(household(), tmp_path / "feed", MONDAY, ExportOptions(), Audience())
    save_document(replace(household(), exports=kept.log), path := tmp_path / "us.polycal")
    user.today = MONDAY.replace(day=20)
    user.launch(path)
    disk.hold(".ics", lambda: user.press("Ctrl+S"))
    add_person(user, "Eve")
    disk.release()
    user.settle()
    assert user.group.exports == load_document(path).group.exports != kept.log
    assert user.group.find_person("Eve")
    user.press("Ctrl+Z")
    assert (user.group, user.session.modified) == (load_document(path).group, False)


def test_our_own_save_is_not_taken_for_a_change_made_elsewhere(user, path):
    add_person(user, "Eve")
    user.window.does.saving.save()
    # The file is written, and the window has not heard of it yet.
    while not guests(path):
        threading.Event().wait(0.01)
    user.window.does.files.look_for_outside_change()
    assert "outside" not in user.window.notices.texts


def test_opening_another_document_waits_for_the_save(user, path, other, disk):
    add_person(user, "Eve")
    disk.hold_a_save()
    user.will_pick(other)
    user.will_answer(disk.release)
    user.press("Ctrl+O")
    user.settle()
    assert (user.group, user.window.location.path) == (load_document(other).group, other.resolve())
    assert (guests(path), guests(other), user.session.modified) == (["Eve"], [], False)


def test_closing_waits_for_the_save_and_asks_about_later_edits(user, path, disk):
    add_person(user, "Eve")
    disk.hold_a_save()
    add_person(user, "Fay")
    user.will_answer(lambda: user.click("cancel"))
    assert not user.window.close()
    user.will_answer(disk.release, "Save")
    assert user.window.close()
    assert guests(path) == ["Eve", "Fay"]


def test_a_save_that_fails_keeps_the_closing_window_open(user, path, disk):
    add_person(user, "Eve")
    disk.hold_a_save()
    disk.error = OSError(28, "full")
    user.will_answer(disk.release, "Cancel")
    assert not user.window.close()
    assert "the disk is full" in user.messages[0]
    assert (guests(path), user.window.isWindowModified()) == ([], True)


def test_an_export_under_way_is_seen_through_and_recorded_in_its_own_document(
    user, path, other, disk, tmp_path
):
    user.will_pick(tmp_path / "us.ics")
    user.press("Ctrl+E")
    disk.hold(".ics", lambda: user.click("export"))
    FinderFiles(user.window).eventFilter(QApplication.instance(), QFileOpenEvent(str(other)))
    user.press("Esc", "Ctrl+Return")
    assert not user.dialog.close()
    assert not user.window.close()
    assert user.find("progress")
    disk.release()
    user.settle()
    assert user.group.exports.ever_exported
    user.click("done")
    user.qtbot.waitUntil(lambda: user.group.name == "Others")
    assert load_document(path).group.exports.ever_exported
    assert not (user.group.exports.ever_exported or user.session.modified)


def test_undo_does_not_wait_for_the_recovery_copy_nor_leave_it_behind(user, path, disk):
    disk.hold(".recovery", lambda: add_person(user, "Eve"))
    user.press("Ctrl+Z")
    assert not user.window.isWindowModified()
    disk.release()
    user.window.does.files.recovery.flush()
    assert not list(recovery_folder().glob("*.recovery"))
