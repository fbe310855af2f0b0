"""Sending the plan out. Each part loads when it is first used."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.planning.framing import check_plan
from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.actions.saving import Saving
from polycal.ui.actions.syncing import Syncing
from polycal.ui.actions.writer import Writer
from polycal.ui.context import Context
from polycal.ui.look.pickers import choose_save_path
from polycal.ui.look.widgets import tell
from polycal.ui.state.location import Location


class Exports:
    def __init__(
        self, context: Context, location: Location, writer: Writer, saving: Saving, syncing: Syncing
    ) -> None:
        self._context, self._window, self._session = context, context.window, context.session
        self._location, self._writer, self._saving = location, writer, saving
        self._syncing = syncing

    def export_calendar(self) -> None:
        from polycal.ui.exporting.dialog import ExportDialog

        # A save may bring the kept folder's record up to date, which this export builds on.
        if not (self._writer.finish() and self._plan_is_ready(checked_later=True)):
            return
        session = self._session
        person = session.focus if isinstance(session.focus, str) else None
        dialog = ExportDialog(
            session.group, session.today, self._context.background, self._window, person
        )
        dialog.recorded.connect(session.record_export)
        dialog.connect_wanted.connect(lambda: self._syncing.controller.connect_calendar())
        if self._location.path and not session.modified:
            # The next export depends on this one's record, which is not a change of the user's.
            dialog.accepted.connect(lambda: session.modified and self._saving.save())
        dialog.open()

    def copy_agenda(self) -> None:
        from polycal.formats.ics import agenda_text

        session, person = self._session, self._session.selection.people[0]
        if self._plan_is_ready():
            QApplication.clipboard().setText(agenda_text(session.group, person, session.today))
            name = session.group.person[person].name
            self._context.say(tr("Copied {name}’s next meetups.").format(name=name))

    def copy_picture(self) -> None:
        session = self._session
        shown = session.focus if isinstance(session.focus, str) else None
        if self._plan_is_ready():
            person = next(iter(session.selection.people), shown)
            dialogs.PictureDialog(session, self._window, person).open()

    def copy_question(self) -> None:
        from polycal.formats.members.question import question_text

        QApplication.clipboard().setText(question_text(self._session.today))
        self._context.say(tr("Copied a question for your chat. Paste the replies here."))

    def export_pairs(self) -> None:
        from polycal.formats.csv_export import write_pairs_csv

        self._export_table("-pairs.csv", write_pairs_csv)

    def export_people(self) -> None:
        from polycal.formats.csv_export import write_people_csv

        self._export_table("-people.csv", write_people_csv)

    def print_out(self) -> None:
        if self._plan_is_ready():
            dialogs.PrintDialog(self._session, self._window).open()

    def save_pdf(self) -> None:
        if self._plan_is_ready():
            choose = partial(self._choose_target, tr("Save as PDF"), ".pdf", tr("PDF files"))
            dialogs.PrintDialog(self._session, self._window, choose).open()

    def _plan_is_ready(self, checked_later: bool = False) -> bool:
        """With `checked_later`, the slow check of a current plan is left to the caller."""
        if not dialogs.wait_for_plan(self._context.planner, self._window):
            return False
        try:
            if not (checked_later and self._session.group.plan_is_current):
                check_plan(self._session.group)
        except PolycalError as error:
            tell(self._window, tr("No Plan Yet"), error)
            return False
        return True

    def _choose_target(self, title: str, suffix: str, kind: str) -> Path | None:
        return choose_save_path(self._window, title, self._location.suggest(suffix), kind)

    def _export_table(self, suffix: str, write: Callable[[Group, Path], None]) -> None:
        if not self._writer.finish():
            return
        if path := self._choose_target(tr("Export as CSV"), suffix, tr("CSV files")):
            self._writer.start(
                tr("Exporting {file}…").format(file=path.name),
                partial(write, self._session.group, path),
                partial(self._report_table, path),
            )

    def _report_table(self, path: Path, outcome: Future[None]) -> bool:
        try:
            outcome.result()
        except PolycalError as error:
            tell(self._window, tr("Not Exported"), error)
            return False
        self._context.say(tr("Exported {file}.").format(file=path.name))
        return True
