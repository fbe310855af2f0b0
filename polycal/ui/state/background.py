"""Work beside the interface: a task runs in a thread, and a job in another process."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

if TYPE_CHECKING:
    from polycal.worker import Worker

T = TypeVar("T")

_MOST_IDLE_WORKERS = 2


class Cancelled(Exception):
    """The user chose not to wait."""


class Background(QObject):
    """Knows the tasks under way, and keeps a spare worker so that a job need not wait for one."""

    # From any thread, with a call to make on the interface thread.
    posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.tasks: set[Task] = set()
        self.is_held = False
        self._idle: list[Worker] = []
        self.posted.connect(self._invoke, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return any(task.busy for task in self.tasks)

    def hold(self) -> None:
        """New work waits for `release`, so as not to slow the window's first paint."""
        self.is_held = True

    def release(self) -> None:
        self.is_held = False
        for task in list(self.tasks):
            task.begin()

    def warm_up(self) -> None:
        from polycal.worker import Worker

        self._idle = [worker for worker in self._idle if worker.alive]
        if not self._idle:
            with suppress(OSError):
                self._idle.append(Worker())

    def lend_worker(self) -> "Worker | None":
        """None if the system will not start one."""
        self.warm_up()
        worker = self._idle.pop() if self._idle else None
        self.warm_up()
        return worker

    def take_back(self, worker: "Worker") -> None:
        if worker.alive and len(self._idle) < _MOST_IDLE_WORKERS:
            self._idle.append(worker)
        else:
            worker.close()

    def shut_down(self) -> None:
        for task in self.tasks:
            task.cancel()
        for task in self.tasks:
            task.join()
        for worker in self._idle:
            worker.close()
        self.tasks, self._idle = set(), []

    def _invoke(self, call: Callable[[], None]) -> None:
        call()


class _Call(NamedTuple):
    work: Callable[[], Any]
    on_end: Callable[[Future[Any]], object]
    outcome: Future[Any]


class Task:
    """Makes one call at a time in a thread, on values that nothing can change.

    A newer call cancels the last, and begins once that has ended, so no stale answer arrives.
    Closing the window waits for the thread, but no longer than `patience_seconds` if given.
    """

    def __init__(self, background: Background, patience_seconds: float | None = None) -> None:
        self._background, self._patience_seconds = background, patience_seconds
        # Work that can end early watches this, or calls `checkpoint`.
        self.stopping = threading.Event()
        # Steps done, and their number once that is known.
        self.progress = (0, 0)
        self.on_progress: Callable[[], object] = lambda: None
        self._wanted: _Call | None = None
        self._running: _Call | None = None

    @property
    def busy(self) -> bool:
        """Whether an answer is still to come."""
        return self._wanted is not None

    def run(
        self, work: Callable[[], T], on_end: Callable[[Future[T]], object] = lambda _: None
    ) -> Future[T]:
        """`on_end` gets the outcome on the interface thread."""
        self.cancel()
        self._wanted = call = _Call(work, on_end, Future())
        self._background.tasks.add(self)
        self.begin()
        return call.outcome

    def stop(self) -> None:
        """Ask the work to end. Its outcome still arrives."""
        self.stopping.set()

    def cancel(self) -> None:
        """Stop, and hear no more of it."""
        self._wanted = None
        self.stop()

    def join(self) -> None:
        if self._running:
            self._thread.join(self._patience_seconds)

    def checkpoint(self) -> None:
        if self.stopping.is_set():
            raise Cancelled

    def report(self, done: int, total: int) -> None:
        self.progress = done, total
        self._post(self.on_progress)

    def begin(self) -> None:
        if self._wanted and not (self._running or self._background.is_held):
            self._running, self.progress = self._wanted, (0, 0)
            self.stopping.clear()
            self._prepare()
            self._thread = threading.Thread(target=self._work, args=[self._running], daemon=True)
            self._thread.start()

    def _prepare(self) -> None:
        """On the interface thread, just before the work."""

    def _post(self, tell: Callable[[], object]) -> None:
        """From the work to the interface thread, unless it is cancelled by then."""
        self._background.posted.emit(lambda: self._running is self._wanted and tell())

    def _work(self, call: _Call) -> None:
        try:
            call.outcome.set_result(call.work())
        except Exception as error:
            call.outcome.set_exception(error)
        self._background.posted.emit(partial(self._finish, call))

    def _finish(self, call: _Call) -> None:
        self._running = None
        if self._wanted not in (None, call):
            self.begin()
            return
        self._background.tasks.discard(self)
        if self._wanted:
            self._wanted = None
            call.on_end(call.outcome)


class Job(Task):
    """A task whose work is done by a worker, so that it spares the window and stops at once."""

    _worker: "Worker | None" = None

    def start(
        self,
        steps: Callable[[], Iterator[T]],
        on_item: Callable[[T], object],
        on_end: Callable[[BaseException | None], object],
    ) -> None:
        """`steps` must pickle. `on_end` gets what cut the job short, if anything did."""
        self.run(partial(self._relay, steps, on_item), lambda outcome: on_end(outcome.exception()))

    def stop(self) -> None:
        super().stop()
        if self._worker:
            self._worker.kill()

    def join(self) -> None:
        super().join()
        if self._worker:
            self._worker.close()

    def _prepare(self) -> None:
        self._worker = self._background.lend_worker()

    def _relay(self, steps: Callable[[], Iterator[T]], on_item: Callable[[T], object]) -> None:
        try:
            # With no worker to be had, the thread does the work itself.
            for item in self._worker.run(steps) if self._worker else steps():
                self._post(partial(on_item, item))
                self.checkpoint()
        except Exception:
            if self._worker:
                self._worker.close()
            raise

    def _finish(self, call: _Call) -> None:
        if self._worker:
            self._background.take_back(self._worker)
        self._worker = None
        super()._finish(call)
