"""Waiting for the plan, a file or a server, while the window stays live."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache, partial
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from polycal.language import tr
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.widgets import label
from polycal.ui.state.background import Background, Cancelled, Task
from polycal.ui.state.planner import Planner

T = TypeVar("T")

# Most work ends sooner than this, and needs no dialog to flash by.
_PATIENCE_SECONDS = 0.25


class WaitDialog(Sheet):
    """Accepted once the work `is_done`, or by the button of its `action`."""

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        caption: str,
        is_done: Callable[[], bool],
        progress: Callable[[], tuple[int, int]] = lambda: (0, 0),
        action: str | None = None,
    ) -> None:
        super().__init__(parent, title, action)
        self._is_done, self._progress = is_done, progress
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self.dismiss.setText(tr("Cancel"))
        self.body.addWidget(label(caption, wrap=True))
        self.body.addWidget(self._bar)
        timer = QTimer(self, interval=20)
        timer.timeout.connect(self._follow)
        self.finished.connect(timer.stop)
        timer.start()

    def _follow(self) -> None:
        done, total = self._progress()
        self._bar.setMaximum(total)
        self._bar.setValue(done)
        if self._is_done():
            self.accept()


def wait_for_plan(planner: Planner, parent: QWidget) -> bool:
    """So that it does not change just after it is saved or sent. False if the user gave up."""
    if not planner.busy:
        return True
    dialog = WaitDialog(
        parent,
        tr("Finishing the Plan"),
        tr("polycal is still looking for a fairer plan."),
        lambda: not planner.busy,
        lambda: (round(100 * planner.progress), 100),
        tr("Use the Best So Far"),
    )
    # The plan is final only once the search has stopped, so the button itself closes nothing.
    dialog.buttons.accepted.disconnect()
    dialog.buttons.accepted.connect(planner.stop)
    return bool(dialog.exec())


def wait_for_task(outcome: Future[Any], caption: str, parent: QWidget) -> bool:
    """False if the user would not wait. The task goes on either way."""
    dialog = WaitDialog(parent, tr("One Moment"), caption, outcome.done)
    dialog.dismiss.setText(tr("Back to the Calendar"))
    return bool(dialog.exec())


def carry_out(parent: QWidget | None, title: str, caption: str, work: Callable[[Task], T]) -> T:
    """What `work` returns or raises, or else Cancelled. It is given its task, to stop early."""
    task = Task(_unheld_background())
    outcome = task.run(partial(work, task))
    if (
        not wait([outcome], _PATIENCE_SECONDS).done
        and not WaitDialog(parent, title, caption, outcome.done, lambda: task.progress).exec()
    ):
        task.cancel()
        raise Cancelled
    return outcome.result()


def wait_for(parent: QWidget | None, source: str, read: Callable[[Callable[[], None]], T]) -> T:
    """Carries out a `read` of a file, which is given a checkpoint that raises after a cancel."""
    caption = tr("Reading {file}…").format(file=source)
    return carry_out(parent, tr("Import"), caption, lambda task: read(task.checkpoint))


@cache
def _unheld_background() -> Background:
    """Not the window's: work that the user gave up on must not hold up closing it."""
    return Background(QCoreApplication.instance())
