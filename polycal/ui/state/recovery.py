"""Keeps a copy of unsaved work apart from the user's file, and finds those that a crash left."""

import json
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from polycal.errors import PolycalError
from polycal.faults import log_failure
from polycal.folders import make_private, recovery_folder
from polycal.formats import document
from polycal.formats.storage import read_bytes, write_atomically
from polycal.group.model.group import Group
from polycal.group.values.people import new_id
from polycal.ui.state.background import Background, Task
from polycal.ui.state.location import FileOrigin, Location
from polycal.ui.state.session import Session

_DELAY_MS = 700
_SUFFIX = ".recovery"


class Orphan(NamedTuple):
    copy: Path
    group: Group
    origin: FileOrigin | None


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, session: Session, location: Location, background: Background) -> None:
        super().__init__(session)
        self._session, self._location = session, location
        self._copy = recovery_folder() / (new_id() + _SUFFIX)
        self._lock = _lock_for(self._copy)
        self._writer = Task(background)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._update)
        for signal in (session.changed, session.save_ended):
            signal.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._session.modified:
            self._remove()
        elif not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        if self._writer.busy:
            self._timer.start()
        else:
            store = partial(self._store_while_wanted, self._session.group, self._location.origin)
            self._writer.run(store, lambda outcome: log_failure(outcome.exception()))

    def _store_while_wanted(self, group: Group, origin: FileOrigin | None) -> None:
        self._store(group, origin)
        if self._writer.stopping.is_set():
            self._unlink()

    def _stop_writing(self) -> None:
        self._timer.stop()
        self._writer.join()

    def _remove(self) -> None:
        """Does not wait for a copy that is being written: its writer removes that."""
        self._timer.stop()
        self._writer.stop()
        self._unlink()

    def _unlink(self) -> None:
        with suppress(OSError):
            self._copy.unlink()

    def flush(self) -> bool:
        """Write the copy now, and say whether the work is safe."""
        self._stop_writing()
        return not self._session.modified or self._store(self._session.group, self._location.origin)

    def _store(self, group: Group, origin: FileOrigin | None) -> bool:
        try:
            make_private(self._copy.parent)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            header = json.dumps(origin and [str(origin.path), origin.digest])
            write_atomically(self._copy, header.encode() + b"\n" + document.encode(group))
        except (OSError, PolycalError) as error:
            self.failed.emit(str(error))
            return False
        return True

    def discard(self) -> None:
        """The window is closing, and its work was saved or given up."""
        self._stop_writing()
        self._unlink()
        self._lock.unlock()

    def take_over(self, orphan: Orphan) -> None:
        """The session now holds the orphan's work."""
        if self.flush():
            orphan.copy.unlink(missing_ok=True)

    def orphans(self) -> list[Orphan]:
        """Copies whose window is no longer running, the latest first."""
        found = []
        with suppress(OSError):
            copies = recovery_folder().glob("*" + _SUFFIX)
            for copy in sorted(copies, key=lambda path: -path.stat().st_mtime):
                if copy != self._copy and _is_abandoned(copy):
                    # One that cannot be read may be a later polycal's: leave it be.
                    with suppress(PolycalError, ValueError, TypeError, LookupError):
                        found.append(_read(copy))
        return found


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # Stale only when its process is gone, however long a window stays open.
    lock.setStaleLockTime(0)
    return lock


def _is_abandoned(copy: Path) -> bool:
    lock = _lock_for(copy)
    # A power cut can leave the lock empty, and Qt then cannot tell that its process is gone.
    # The system refuses to remove a lock that a running window holds.
    is_free = lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))
    lock.unlock()
    return is_free


def _read(copy: Path) -> Orphan:
    header, _, data = read_bytes(copy, 2 * document.MAX_MEGABYTES).partition(b"\n")
    source = json.loads(header)
    origin = FileOrigin(Path(source[0]), source[1]) if source else None
    return Orphan(copy, document.decode(data, copy.name).group, origin)
