"""New and Open, so that no work is lost: neither unsaved work nor what a crash left."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from polycal.errors import PolycalError
from polycal.formats import document
from polycal.formats.document.copies import open_group
from polycal.formats.samples import load_sample
from polycal.group.edits.starting import new_group
from polycal.group.model.group import Group
from polycal.group.planning.steps import with_current_plan
from polycal.language import tr
from polycal.ui.actions.saving import Saving
from polycal.ui.actions.writer import Writer
from polycal.ui.context import Context
from polycal.ui.look.widgets import ask, tell
from polycal.ui.state.location import FileOrigin, Location
from polycal.ui.state.recovery import Orphan, Recovery
from polycal.ui.state.region import likely_region

_WATCH_MS = 2000


class Files(QObject):
    def __init__(
        self, context: Context, location: Location, writer: Writer, saving: Saving
    ) -> None:
        super().__init__(context.window)
        self._window, self._session = context.window, context.session
        self._notices, self._preferences = context.notices, context.preferences
        self._say = context.say
        self._location, self._writer, self._saving = location, writer, saving
        self.recovery = Recovery(context.session, location, context.background)
        self.recovery.failed.connect(self._warn_of_no_recovery)
        self._seen: tuple[int, int] | None = None
        location.changed.connect(self._forget_seen)
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._watch.timeout.connect(self.look_for_outside_change)
        self._watch.start()

    def start(self, path: Path | None) -> bool:
        """Take up unsaved work, `path` or the last document. False if there is nothing to show."""
        orphans = self.recovery.orphans()
        wanted = path and path.resolve()
        for orphan in orphans:
            if not wanted or (orphan.origin and orphan.origin.path == wanted):
                self._restore(orphan)
                return True
        last = Path(self._preferences.text("last_document"))
        opened = bool(path or last.is_file()) and self._load(path or last)
        self._offer_orphan()
        return opened

    def new(self) -> bool:
        if allowed := self.may_leave():
            self._show(self.blank_group(), None)
        return allowed

    def blank_group(self) -> Group:
        return new_group(self._session.today_of(Group()))

    def open_sample(self, name: str) -> None:
        if self.may_leave():
            sample = load_sample(name)
            # It begins as a new group would: tomorrow, and clear of the holidays here.
            first = new_group(self._session.today_of(sample)).starts_on
            region = likely_region(sample.options.timezone)
            self._show(replace(sample, starts_on=first, public_holidays=region), None)

    def open(self, path: Path) -> None:
        if self.may_leave():
            self._load(path)

    def may_leave(self) -> bool:
        """Whether the group may go: nothing is being written, and it is saved or given up."""
        # An open dialog may still have something for this group, such as an export's record.
        if QApplication.activeModalWidget() or not self._writer.finish():
            return False
        if not self._session.modified:
            return True
        choice = ask(
            self._window,
            tr("Unsaved Changes"),
            tr("Save the changes to “{name}”?").format(name=self._location.title),
            tr("Save"),
            tr("Don’t Save"),
            tr("Cancel"),
        )
        if choice == 0:
            return self._saving.save() and self._writer.finish()
        return choice == 1

    def look_for_outside_change(self) -> None:
        origin = self._location.origin
        # Half-way through a save, the file on disk is ours but its digest is not known yet.
        if origin is None or self._writer.busy:
            return
        if self._location.follow_rename():
            self._say(tr("The file was renamed to {name}.").format(name=self._location.title))
            return
        try:
            status = origin.path.stat()
            seen, self._seen = self._seen, (status.st_mtime_ns, status.st_size)
            if seen == self._seen or document.digest_on_disk(origin.path) == origin.digest:
                return
        except (OSError, PolycalError):
            return
        self._notices.post(
            "outside",
            tr("{file} was changed by another window or program.").format(file=origin.path.name),
            (tr("Open That Version"), self._reload),
            (tr("Save Mine As…"), self._saving.save_as),
            warning=True,
        )

    def _forget_seen(self) -> None:
        self._seen = None

    def _reload(self) -> None:
        if not self._writer.finish():
            return
        question = tr("Opening that version gives up the changes made here.")
        if self._session.modified and ask(
            self._window, tr("Unsaved Changes"), question, tr("Open It"), tr("Cancel")
        ):
            return
        if path := self._location.path:
            self._load(path)

    def _show(self, group: Group, origin: FileOrigin | None, modified: bool = False) -> None:
        settled = group.plan_is_current
        if group.plan and not settled:
            # A plan that failed the validator is never shown.
            group, modified = with_current_plan(group, self._session.today_of(group)), True
        self._notices.clear()
        self._location.set_origin(origin)
        self._session.open(group, modified, settled)

    def _load(self, path: Path) -> bool:
        # Saving over a backup would leave the document itself as it was.
        as_copy = path.suffix == ".bak"
        try:
            loaded = open_group(path)
            self._show(
                loaded.group,
                None if as_copy else FileOrigin(path.resolve(), loaded.digest),
                as_copy,
            )
        except PolycalError as error:
            return self._offer_backup(path, error)
        if loaded.notices:
            repaired = [] if loaded.group.plan_is_current else [tr("The plan has been repaired.")]
            self._notices.post("opened", " ".join([*loaded.notices, *repaired]), warning=True)
        return True

    def _offer_backup(self, path: Path, error: PolycalError) -> bool:
        title, backup = tr("Cannot Open"), document.usable_backup(path)
        if backup is None:
            tell(self._window, title, error)
            return False
        offer = tr(
            "The file is untouched. The version before its last save can be opened as a copy."
        )
        choice = ask(self._window, title, f"{error}\n\n{offer}", tr("Open Backup"), tr("Cancel"))
        return choice == 0 and self._load(backup)

    def _restore(self, orphan: Orphan) -> None:
        try:
            self._show(orphan.group, orphan.origin, modified=True)
        except PolycalError:
            # Planning was refused, which the window reports; the rest must not be lost.
            self._show(replace(orphan.group, plan=None), orphan.origin, modified=True)
        self.recovery.take_over(orphan)
        text = tr("polycal did not close properly. Your unsaved work has been recovered.")
        self._notices.post("recovered", text, (tr("Save"), self._saving.save))
        self._offer_orphan()

    def _offer_orphan(self) -> None:
        for orphan in self.recovery.orphans()[:1]:
            name = orphan.origin.path.stem if orphan.origin else orphan.group.name or tr("Untitled")
            self._notices.post(
                "orphan",
                tr("There is unsaved work on “{name}” from an earlier run.").format(name=name),
                (tr("Recover"), partial(self._switch_to, orphan)),
            )

    def _switch_to(self, orphan: Orphan) -> None:
        if self.may_leave():
            self._restore(orphan)

    def _warn_of_no_recovery(self, cause: str) -> None:
        text = tr("Unsaved work is not being backed up, so save often. {cause}")
        self._notices.keep("no_recovery", text.format(cause=cause), warning=True)
