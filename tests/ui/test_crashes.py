"""A real process is killed at random moments while it edits and saves."""

import random
import subprocess
import sys
import time
from pathlib import Path

import pytest

from polycal.folders import recovery_folder
from polycal.formats.document import load_document, save_document
from tests.groups import household

ROOT = Path(__file__).parents[2]


@pytest.fixture
def path(tmp_path):
    save_document(household(), tmp_path / "us.polycal")
    return tmp_path / "us.polycal"


def editor(path, saves_every):
    command = [sys.executable, "-m", "tests.ui.endless_editor", str(path), str(saves_every)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8")


def test_the_document_is_always_whole_and_holds_every_finished_save(path):
    chance = random.Random(1)
    for saves_every in (1, 2, 5):
        with editor(path, saves_every) as process:
            lines = [process.stdout.readline() for _ in range(chance.randint(5, 25))]
            time.sleep(chance.random() * 0.03)
            process.kill()
        last_saved = max(int(line.split()[1]) for line in lines if line.startswith("saved"))
        opened = load_document(path)
        assert len(opened.group.people) >= last_saved
        assert (opened.group.plan, opened.notices) == (household().plan, ())
        assert load_document(path.with_name("us.polycal.bak")).group.plan_is_current


def test_unsaved_work_comes_back_once_its_window_is_gone(user, path):
    def copies():
        return list(recovery_folder().glob("*.recovery"))

    with editor(path, 10**9) as process:
        try:
            while not (copies() and b'"Guest 20"' in copies()[0].read_bytes()):
                assert process.stdout.readline()
            assert user.launch(path).group == household()
        finally:
            process.kill()
        # On Windows that was the environment's launcher, and Python itself goes a moment later.
        process.stdout.read()
    user.launch(path)
    assert user.group.find_person("Guest 20")
    assert "has been recovered" in user.notices
    assert load_document(path).group == household()
    user.save()
    assert load_document(path).group == user.group
    user.qtbot.waitUntil(lambda: not copies())
