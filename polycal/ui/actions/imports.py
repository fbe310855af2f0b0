"""Bringing other files in. Each part loads when it is first used."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from polycal.errors import PolycalError
from polycal.formats.document import SUFFIX, is_document
from polycal.formats.storage import read_bytes
from polycal.group.model.group import Group
from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.actions.files import Files
from polycal.ui.actions.syncing import Syncing
from polycal.ui.context import Context
from polycal.ui.look.pickers import choose_open_path
from polycal.ui.state.location import Location

T = TypeVar("T")
_MOST_CHAT_MEGABYTES = 20
_RETRY_MS = 100
_IMPORTS = "*.csv *.xlsx *.xlsm *.xlsb *.xls *.ods *.tsv *.txt *.vcf *.vcard *.ics *.zip"


def _chat_export(path: Path) -> str:
    """The text of a file that may be one. The import reports a file that cannot be read."""
    with suppress(PolycalError, UnicodeError):
        if path.suffix.lower() == ".txt":
            return read_bytes(path, _MOST_CHAT_MEGABYTES).decode()
    return ""


class Imports:
    def __init__(
        self, context: Context, location: Location, files: Files, syncing: Syncing
    ) -> None:
        self._window, self._session, self._say = context.window, context.session, context.say
        self._location, self._files, self._syncing = location, files, syncing

    def _choose(self, title: str, kind: str, patterns: str) -> Path | None:
        return choose_open_path(self._window, title, self._location.folder, kind, patterns)

    def open_any(self) -> None:
        if path := self._choose(tr("Open"), tr("Documents and imports"), f"*{SUFFIX} {_IMPORTS}"):
            self.take_file(path)

    def import_any(self) -> None:
        if path := self._choose(tr("Import"), tr("Spreadsheets, contacts and calendars"), _IMPORTS):
            self.take_file(path)

    def take_file(self, path: Path) -> None:
        """Open a document, or import anything else into this group."""
        if is_document(path):
            self._files.open(path)
            return
        from polycal.ui.importing import import_file

        self._replies_or_table(_chat_export(path), partial(self._import, import_file, path))

    def take_files_later(self, paths: list[Path], delay_ms: int = 0) -> None:
        """For files that the system hands over: each waits until no dialog is open.

        A dialog is about the group that it was opened on, which must not change beneath it.
        """
        if paths:
            QTimer.singleShot(delay_ms, self._window, partial(self._take_next, paths))

    def _take_next(self, paths: list[Path]) -> None:
        if QApplication.activeModalWidget():
            self.take_files_later(paths, _RETRY_MS)
        else:
            self.take_file(paths[0])
            self.take_files_later(paths[1:])

    def paste(self) -> None:
        from polycal.sync.addresses import is_link
        from polycal.ui.importing import import_text

        text = QApplication.clipboard().text()
        if is_link(text):
            self._syncing.controller.add_link(text.strip())
            return
        self._replies_or_table(text, partial(self._import, import_text, text))

    def paste_replies(self) -> None:
        dialogs.RepliesDialog(self._session, self._window, QApplication.clipboard().text()).open()

    def _replies_or_table(self, text: str, import_table: Callable[[], None]) -> None:
        from polycal.formats.members.replies import looks_like_replies

        if looks_like_replies(text, self._session.group):
            dialog = dialogs.RepliesDialog(self._session, self._window, text)
            dialog.add_detour(tr("Read as Names or Cells…"), "as_table", import_table)
            dialog.open()
        else:
            import_table()

    def _import(
        self, preview: Callable[[QWidget, Group, T, date], Group | None], source: T
    ) -> None:
        self._take(preview(self._window, self._session.group, source, self._session.today))

    def import_calendar(self) -> None:
        from polycal.ui.importing import import_busy

        session, person = self._session, self._session.selection.people[0]
        if path := self._choose(tr("Import Busy Times"), tr("Calendars"), "*.ics *.zip"):
            self._take(import_busy(self._window, session.group, person, path, session.today))

    def refresh_calendars(self, people: list[str]) -> None:
        from polycal.ui.importing import refresh_busy

        group = self._session.group
        linked = [each for each in people if (busy := group.person[each].busy) and busy.link_id]
        for person in (each for each in people if each not in linked):
            group = refresh_busy(self._window, group, person, self._session.today) or group
        if group is not self._session.group:
            self._take(group)
            self._say(tr("Busy times read again."))
        if linked:
            self._syncing.controller.linked.refresh()

    def _take(self, imported: Group | None) -> None:
        def change(group: Group) -> Group:
            # The plan may have improved, or a day gone by, while the preview was open.
            assert imported is not None
            return replace(
                group,
                people=imported.people,
                relationships=imported.relationships,
                options=imported.options,
                pins=imported.pins,
                skips=imported.skips,
            )

        if imported:
            self._session.attempt(tr("Import"), change)
