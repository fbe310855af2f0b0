"""Which file the open group belongs to, if any."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QStandardPaths, Signal

from polycal.errors import PolycalError
from polycal.formats.document import SUFFIX, digest_on_disk
from polycal.language import tr
from polycal.ui.state.preferences import Preferences
from polycal.ui.state.session import Session


class FileOrigin(NamedTuple):
    """The user's file, and its digest when it was last read or written."""

    path: Path
    digest: str


def documents_folder() -> Path:
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )
    return folder if folder.is_dir() else Path.home()


class Location(QObject):
    changed = Signal()

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session)
        self._session, self._preferences = session, preferences
        self.origin: FileOrigin | None = None
        # Stays the same when the file is renamed, and is another for a copy.
        self._file: os.stat_result | None = None

    @property
    def path(self) -> Path | None:
        return self.origin.path if self.origin else None

    @property
    def is_missing(self) -> bool:
        return self.path is not None and not os.path.lexists(self.path)

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self._session.group.name or tr("Untitled")

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        known = self.path or next(iter(self._preferences.recent_files()), None)
        if known is None:
            return documents_folder()
        return known.parent if known.parent.is_dir() else Path.home()

    def suggest(self, suffix: str) -> Path:
        """A path for a new file. `suffix` may begin with part of the name, as in "-people.csv"."""
        name = "".join(c if c.isalnum() or c in " -()" else " " for c in self.title).strip()[:60]
        return self.folder / ((name or "polycal") + suffix)

    def follow_rename(self) -> bool:
        """If the file now has another name in its folder, go by that. Says whether it has."""
        origin, known = self.origin, self._file
        if origin is None or known is None or not self.is_missing:
            return False
        with suppress(OSError, PolycalError):
            for path in origin.path.parent.glob("*" + SUFFIX):
                is_same = os.path.samestat(path.lstat(), known)
                # The number of a deleted file is soon given to another.
                if is_same and digest_on_disk(path) == origin.digest:
                    self.set_origin(origin._replace(path=path))
                    return True
        return False

    def set_origin(self, origin: FileOrigin | None) -> None:
        self.origin, self._file = origin, None
        with suppress(OSError):
            self._file = origin.path.stat() if origin else None
        self._preferences.remember("last_document", str(origin.path) if origin else "")
        if origin:
            self._preferences.set_recent_files([origin.path, *self._preferences.recent_files()])
        self.changed.emit()
