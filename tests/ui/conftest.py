import gc
import multiprocessing
from datetime import UTC, datetime

import pytest

from polycal.group.values import clock
from polycal.ui.look import theme
from polycal.worker import Worker
from tests.groups import household
from tests.ui.user import User
from tests.ui.views.office import office

# What each worker would otherwise load for itself, which takes longer than most tests do.
PRELOADED = [
    "pytest",
    "highspy",
    "holidays.countries",
    "polycal.worker",
    "polycal.group.planning.advice",
    "polycal.scheduling.planner",
]


@pytest.fixture(autouse=True)
def forked_workers(request, monkeypatch):
    """Workers are real processes, copied from one that has the planner loaded."""
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    if can_fork and "spawned_workers" not in request.fixturenames:
        multiprocessing.set_forkserver_preload(PRELOADED)
        monkeypatch.setattr(Worker, "context", multiprocessing.get_context("forkserver"))


@pytest.fixture(autouse=True)
def no_collecting_in_threads():
    """As in the program, no background thread may free a Qt object."""
    gc.disable()
    yield
    gc.enable()


@pytest.fixture
def spawned_workers():
    """For a test whose workers are to start from nothing, as the program's do."""


@pytest.fixture
def user(qtbot, monkeypatch):
    user = User(qtbot, monkeypatch)
    yield user
    user.leave()
    theme.apply(theme.LIGHT)


@pytest.fixture
def at_home(user):
    """A user looking at the household's plan."""
    user.launch(group=household())
    return user


@pytest.fixture
def at_work(user, monkeypatch):
    """A user looking at the office's plan, on its first Monday at 14:20 in Berlin."""
    monkeypatch.setattr(clock, "now", lambda: datetime(2027, 1, 4, 13, 20, tzinfo=UTC))
    user.launch(group=office())
    assert user.group.plan == office().plan
    return user
