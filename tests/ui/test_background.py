"""Tasks and jobs: no stale answer arrives, and nothing that must be finished is cut short."""

import threading
from functools import partial
from itertools import count

import pytest

from polycal.ui.state.background import Background, Job, Task
from polycal.worker import Worker


@pytest.fixture
def background(qapp):
    background = Background()
    yield background
    background.shut_down()


def test_only_the_newest_call_is_answered_and_those_between_never_run(background, qtbot):
    task, release, ran, heard = Task(background), threading.Event(), [], []

    def work(number):
        release.wait()
        ran.append((number, task.stopping.is_set()))
        return number

    for number in range(3):
        task.run(partial(work, number), lambda outcome: heard.append(outcome.result()))
    release.set()
    qtbot.waitUntil(lambda: not background.tasks)
    assert (ran, heard) == ([(0, True), (2, False)], [2])


def test_closing_finishes_a_write_but_gives_up_on_a_server(background, qtbot):
    write, release, heard = Task(background), threading.Event(), []
    written = write.run(write.stopping.wait, heard.append)
    synced = Task(background, patience_seconds=0).run(release.wait, heard.append)
    background.shut_down()
    assert (written.done(), synced.done()) == (True, False)
    release.set()
    qtbot.wait(20)
    assert not heard


def test_a_job_that_is_started_again_says_no_more_of_the_first(background, qtbot):
    job, items, ends = Job(background), [], []
    job.start(count, items.append, ends.append)
    threading.Event().wait(0.02)
    job.start(partial(iter, "ab"), items.append, ends.append)
    qtbot.waitUntil(lambda: not background.busy, timeout=60_000)
    assert (items, ends) == (["a", "b"], [None])


def test_a_job_runs_in_a_thread_if_the_system_starts_no_worker(background, qtbot, monkeypatch):
    def refuse(worker):
        raise OSError

    monkeypatch.setattr(Worker, "__init__", refuse)
    items, ends = [], []
    Job(background).start(partial(iter, "ab"), items.append, ends.append)
    qtbot.waitUntil(lambda: not background.busy)
    assert (items, ends) == (["a", "b"], [None])
