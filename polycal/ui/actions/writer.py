"""Writes one file at a time in the background, while the user carries on."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from polycal.ui import dialogs
from polycal.ui.context import Context
from polycal.ui.state.background import Task

T = TypeVar("T")

# Most writes end sooner than this, and need no dialog to flash by.
_PATIENCE_SECONDS = 0.05


class _Write(NamedTuple):
    caption: str
    outcome: Future[Any]
    conclude: Callable[[Future[Any]], bool]


class Writer(QObject):
    """Whatever starts another write, or leaves the document, calls `finish` first.

    So a write's outcome always meets the document that it came from, and writes keep their order.
    """

    # What is being written, or "" once nothing is.
    state_changed = Signal(str)

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self._context = context
        self._write: _Write | None = None
        self._awaited = False

    @property
    def busy(self) -> bool:
        return self._write is not None

    def start(
        self, caption: str, work: Callable[[], T], conclude: Callable[[Future[T]], bool]
    ) -> None:
        """`conclude` takes the outcome in or reports it, and returns False for a failure.

        It may start another write instead.
        """
        assert not self.busy
        outcome = Task(self._context.background).run(work, self._on_end)
        self._write = _Write(caption, outcome, conclude)
        self.state_changed.emit(caption)

    def finish(self) -> bool:
        """Wait until nothing is being written. False if that failed, or the user would not wait."""
        while write := self._write:
            if not wait([write.outcome], _PATIENCE_SECONDS).done:
                self._awaited = True
                waited = dialogs.wait_for_task(write.outcome, write.caption, self._context.window)
                self._awaited = False
                if not waited:
                    self._on_end(write.outcome)
                    return False
            if not self._conclude(write):
                return False
        return True

    def _on_end(self, outcome: Future[Any]) -> None:
        write = self._write
        if write and write.outcome is outcome and outcome.done() and not self._awaited:
            self._conclude(write)

    def _conclude(self, write: _Write) -> bool:
        self._write = None
        self.state_changed.emit("")
        return write.conclude(write.outcome)
