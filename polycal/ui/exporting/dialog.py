"""The Export dialog: choose and preview, write the files, then say what is left to do."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from datetime import date
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QApplication,
    QDialogButtonBox,
    QFileDialog,
    QProgressBar,
    QSizePolicy,
    QWidget,
)

from polycal.errors import PolycalError
from polycal.formats import ics
from polycal.formats.ics.files import SUFFIX, file_stem
from polycal.formats.ics.folder import WouldReveal
from polycal.formats.ics.form import last_form
from polycal.formats.ics.scope import Scope, days_covered
from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, ExportLog, ExportOptions, KeptFolder
from polycal.language import tr
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.exporting.changes import ChangesPage, NewsRow, exported_audiences
from polycal.ui.exporting.checklist import Checklist
from polycal.ui.exporting.form import ExportForm
from polycal.ui.exporting.outcome import ExportOutcome
from polycal.ui.exporting.preview import EventPreview, Listing, list_events
from polycal.ui.exporting.steps import Steps
from polycal.ui.look.pickers import choose_save_path
from polycal.ui.look.text import tooltip
from polycal.ui.look.widgets import Tabs, ask, button, column, holder, label, row
from polycal.ui.state.background import Background, Task
from polycal.ui.state.location import documents_folder

# With what is left to do by hand, if anything is.
_Written = tuple[ics.Exported, ics.Changes | None]


class ExportDialog(Sheet):
    """It is accepted whenever it did anything, and stays open while files are being written."""

    # The log to store, as soon as there is a new one.
    recorded = Signal(object)
    # The user would rather connect an account. The dialog has closed.
    connect_wanted = Signal()

    def __init__(
        self,
        group: Group,
        today: date,
        background: Background,
        parent: QWidget | None,
        person_id: str | None = None,
    ) -> None:
        super().__init__(parent, tr("Export to a calendar"), tr("Export…"))
        self._group, self._today = group, today
        # One page is shown at a time, so both are filled by one task.
        self._filling, self._copying, self._writing = (Task(background) for _ in range(3))
        self.finished.connect(self._filling.cancel)
        self.finished.connect(self._copying.cancel)
        self._acted = self._written = False
        audience = _first_audience(group, person_id)
        self._form = ExportForm(group, audience, _first_options(group, audience))
        has_changes = bool(group.exports.last and group.exports.options_of(audience))
        captions = {"what_changed": tr("What has changed"), "everything": tr("Everything")}
        self._tabs = Tabs(captions, 0 if has_changes else 1)
        self._changes = ChangesPage(group, audience, self._filling)
        self._changes.checklist.ticked.connect(self._store)
        self._changes.compared.connect(self._show_comparison)
        self._news = NewsRow(group, today, self._copying)
        self._preview, self._steps = EventPreview(), Steps()
        self._page = self._choices()
        self._copy = button("", self._copy_agenda, name="copy")
        self._copy.setToolTip(tooltip(tr("Choose one person to copy their meetups for a chat.")))
        self.buttons.addButton(self._copy, QDialogButtonBox.ButtonRole.ResetRole)
        self.confirm.setObjectName("export")
        bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._progress = holder(row(label(tr("Writing the files…"), "muted"), bar), "progress")
        self._progress.hide()
        self.body.setSpacing(14)
        self._connect = button(
            tr("Use iCloud, Fastmail or Nextcloud instead…"), self._leave, "quiet", "connect"
        )
        self._top = holder(row(self._tabs, None, self._connect))
        self.body.addWidget(self._top)
        self._tabs.setVisible(bool(exported_audiences(group)))
        self.body.addWidget(self._changes, 1)
        self.body.addWidget(self._page, 1)
        self.body.addWidget(self._news)
        self.body.addWidget(self._steps)
        self.body.addWidget(self._progress)
        self.resize(900, 620)
        # Checking a large plan is slow, and no choice here can change the answer.
        self._checked = cache(partial(Scope.checked, group, today, self._form.options()))
        for signal in (self._form.changed, self._tabs.changed, self._changes.chosen):
            signal.connect(self._refresh)
        self._refresh()
        (self._changes if has_changes else self._form).setFocus()

    @property
    def log(self) -> ExportLog:
        return self._group.exports

    @property
    def _only_new(self) -> bool:
        return self._tabs.current == 0

    def _leave(self) -> None:
        self.reject()
        self.connect_wanted.emit()

    def accept(self) -> None:
        if self._written:
            super().accept()
        else:
            self._export()

    def reject(self) -> None:
        # Files that are written must be recorded, and what is left to delete must be seen.
        if not self._writing.busy:
            self.done(self.DialogCode.Accepted if self._acted else self.DialogCode.Rejected)

    def _choices(self) -> QWidget:
        self._form.setFixedWidth(self.fontMetrics().averageCharWidth() * 48)
        columns = row(self._form, self._preview, spacing=24)
        columns.setStretch(1, 1)
        layout = column(columns, spacing=6)
        layout.setStretch(0, 1)
        if kept := self.log.folder:
            self._kept = label(tr("Kept current: {folder}").format(folder=kept.path), "muted")
            self._kept.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            self._kept.setToolTip(tooltip(kept.path))
            self._stop = button(tr("Stop keeping it"), self._stop_keeping, "quiet", "stop")
            line = row(self._kept, self._stop)
            line.setStretch(0, 1)
            layout.addLayout(line)
        return holder(layout)

    def _refresh(self) -> None:
        audience, options, only_new = self._form.audience(), self._form.options(), self._only_new
        pages: list[Sequence[QWidget]] = [
            (self._changes, self._news),
            (self._page, self._steps, self._copy),
        ]
        # Hiding comes first, or the dialog would grow to hold both.
        for shown, page in zip((False, True), pages[::-1] if only_new else pages, strict=True):
            for part in page:
                part.setVisible(shown)
        self._steps.set_purpose(self._form.keeps_folder(), only_new)
        self._copy.setText(tr("Copy as text"))
        self._copy.setEnabled(audience.person_id is not None and not only_new)
        self.error.say("")
        self.confirm.setText(tr("Export the New Meetups…") if only_new else tr("Export…"))
        self.confirm.setEnabled(not only_new)
        if only_new:
            self._changes.compare(self._group, self._today)
        else:
            self._preview.expect_listing()
            listing = partial(_listing, self._checked, self._today, options, audience)
            self._filling.run(listing, self._show_listing)

    def _show_comparison(self, error: PolycalError | None) -> None:
        self.error.say(error or "")
        self.confirm.setEnabled(self._changes.new_meetups > 0)

    def _show_listing(self, outcome: Future[Listing]) -> None:
        try:
            self._preview.show_listing(outcome.result())
        except PolycalError as error:
            self._preview.clear(tr("Nothing to export"))
            if not (self._writing.busy or self._written):
                self.error.say(error)
                self.confirm.setEnabled(False)

    def _store(self, log: ExportLog) -> None:
        self._group, self._acted = replace(self._group, exports=log), True
        self.dismiss.setText(tr("Close"))
        self.recorded.emit(log)

    def _stop_keeping(self) -> None:
        self._store(replace(self.log, folder=None))
        self._kept.setText(tr("The folder is no longer kept current. Its files are still there."))
        self._stop.hide()

    def _copy_agenda(self) -> None:
        if (person_id := self._form.audience().person_id) is not None:
            QApplication.clipboard().setText(ics.agenda_text(self._group, person_id, self._today))
            self._copy.setText(tr("Copied"))

    def _export(self) -> None:
        group, today = self._group, self._today
        audience, options = self._form.audience(), self._form.options()
        keep, only_new = self._form.keeps_folder(), self._only_new
        if only_new:
            audience, options, keep = self._changes.audience(), self._changes.options, False
        if keep or audience.each:
            path = ask_folder(self, self.log.folder if keep else None)
        else:
            path = ask_file(self, group, audience, options, today if only_new else None)
        if path is not None:
            self._write(path, audience, options, keep)

    def _write(
        self,
        path: Path,
        audience: Audience,
        options: ExportOptions,
        keep: bool,
        may_reveal: bool = False,
    ) -> None:
        group, today, only_new = self._group, self._today, self._only_new

        def write() -> _Written:
            if keep:
                return ics.keep_folder(group, path, today, options, audience, may_reveal), None
            if audience.each:
                exported = ics.export_each(group, path, today, options, only_new)
            else:
                person_id = audience.person_id
                exported = ics.export_calendar(group, path, today, options, person_id, only_new)
            if not exported.checklist:
                return exported, None
            after, same = replace(group, exports=exported.log), replace(options, fresh_uids=False)
            return exported, ics.Changes(after, today, same, audience)

        def conclude(outcome: Future[_Written]) -> None:
            self._set_writing(False)
            if not isinstance(error := outcome.exception(), WouldReveal):
                self._conclude(outcome)
                return
            answers = tr("Show No More Than Before"), tr("Show More"), tr("Cancel")
            if (answer := ask(self, self.windowTitle(), str(error), *answers)) < 2:
                self._write(path, audience, options if answer else error.reserved, keep, True)

        self.error.say("")
        self._set_writing(True)
        self._writing.run(write, conclude)

    def _set_writing(self, writing: bool) -> None:
        self._progress.setVisible(writing)
        for part in (self._top, self._changes, self._page, self.buttons):
            part.setEnabled(not writing)

    def _conclude(self, outcome: Future[_Written]) -> None:
        try:
            exported, changes = outcome.result()
        except PolycalError as error:
            self.error.say(error)
        else:
            self._store(exported.log)
            checklist = None
            if changes:
                checklist = Checklist()
                checklist.show_changes(changes)
                checklist.ticked.connect(self._store)
            kept = self._form.keeps_folder() and not self._only_new
            self._show(ExportOutcome(exported, kept, checklist), fills=bool(changes))
        self.confirm.setDefault(True)
        self.confirm.setFocus()

    def _show(self, outcome: ExportOutcome, fills: bool) -> None:
        self._written = True
        self.confirm.setText(tr("Done"))
        self.confirm.setObjectName("done")
        for part in (self._top, self._changes, self._page, self.dismiss):
            part.hide()
        self.body.insertWidget(0, outcome, 1)
        outcome.show()
        self._steps.show()
        self._copy.setVisible(self._copy.isEnabled())
        self._layout.activate()
        if not fills:
            self.resize(self.width(), min(self.height(), self._layout.heightForWidth(self.width())))


def _first_audience(group: Group, person_id: str | None) -> Audience:
    """The person in focus, or else whom the last export or the folder was for, or else the user."""
    log = group.exports
    earlier = (log.last.audience,) if log.last else log.folder.audiences if log.folder else ()
    if person_id is None and earlier and earlier[-1].person_id in (None, *group.person):
        return earlier[-1]
    return Audience(person_id or group.me)


def _first_options(group: Group, audience: Audience) -> ExportOptions:
    log, own = group.exports, last_form(group, audience)
    if log.last and own and log.options_of(audience):
        return own
    latest = log.last or log.folder
    usual = replace(latest.options, notes=False) if latest else ExportOptions()
    return usual.but(discreet=True) if own and own.discreet else usual


def _listing(
    checked: Callable[[], Scope], today: date, options: ExportOptions, audience: Audience
) -> Listing:
    scope = checked()
    days = days_covered(scope.plan, today, options, scope.group.one_offs)
    return list_events(replace(scope, days=days, options=options), audience)


def ask_folder(dialog: QWidget, kept: KeptFolder | None) -> Path | None:
    """`kept` is the folder that the choice would take the place of."""
    start = kept.path if kept else str(documents_folder())
    chosen = QFileDialog.getExistingDirectory(dialog, tr("Choose a folder"), start)
    if chosen and kept and Path(chosen) != Path(kept.path):
        text = tr(
            "Only one folder can be kept current. Calendars that subscribe to files in "
            "{folder} will get no more changes."
        ).format(folder=kept.path)
        if ask(dialog, dialog.windowTitle(), text, tr("Use the new folder"), tr("Cancel")):
            return None
    return Path(chosen) if chosen else None


def ask_file(
    dialog: QWidget,
    group: Group,
    audience: Audience,
    options: ExportOptions,
    top_up_on: date | None,
) -> Path | None:
    """A top-up is dated, so that it replaces no file that is still to be imported."""
    stem = file_stem(group, audience.person_id, options.discreet)
    stem += f" {top_up_on}" if top_up_on else ""
    suggestion = documents_folder() / (stem + SUFFIX)
    return choose_save_path(dialog, dialog.windowTitle(), suggestion, tr("Calendar files"))
