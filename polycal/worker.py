"""Runs the planner in another process, so that the window stays live and Stop is immediate."""

import io
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any, TypeVar

from polycal.errors import PolycalError
from polycal.faults import WorkerLost, describe_fault

T = TypeVar("T")


class Worker:
    """Starts at once, so that it has loaded the solver by the time it is needed."""

    # Forking a process that runs Qt's threads is unsafe.
    context = multiprocessing.get_context("spawn")

    def __init__(self) -> None:
        self._connection, their_end = self.context.Pipe()
        self._process = self.context.Process(target=_serve, args=(their_end,), daemon=True)
        self._process.start()
        their_end.close()
        self._killed = False

    def run(self, steps: Callable[[], Iterator[T]]) -> Iterator[T]:
        """What `steps()` yields there. Exhaust it or `kill` before the next run."""
        try:
            self._connection.send_bytes(_FieldsOnly.dumps(steps))
            while (message := self._connection.recv()) is not None:
                if isinstance(message, Exception):
                    raise message
                yield message
        except (EOFError, OSError) as error:
            raise WorkerLost("the process ended") from error

    def kill(self) -> None:
        """May be called from any thread; a `run` under way then raises WorkerLost."""
        self._killed = True
        self._process.kill()

    @property
    def alive(self) -> bool:
        return not self._killed and self._process.is_alive()

    def close(self) -> None:
        self.kill()
        self._process.join()
        self._connection.close()


class _FieldsOnly(pickle.Pickler):
    """Leaves cached properties out: another thread may add one while a value is being packed."""

    @classmethod
    def dumps(cls, value: object) -> bytes:
        packed = io.BytesIO()
        cls(packed).dump(value)
        return packed.getvalue()

    def reducer_override(self, value: Any) -> Any:
        names = getattr(type(value), "__dataclass_fields__", None)
        if names is None or not hasattr(value, "__dict__"):
            return NotImplemented
        return object.__new__, (type(value),), {name: getattr(value, name) for name in names}


def _serve(connection: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(5)  # On a busy machine the window comes first.
    import_module("polycal.scheduling.planner")
    with suppress(EOFError, OSError):
        while True:
            steps = connection.recv()
            try:
                for step in steps():
                    connection.send(step)
                connection.send(None)
            except PolycalError as error:
                connection.send(error)
            except Exception as error:
                connection.send(WorkerLost(describe_fault(error)))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
