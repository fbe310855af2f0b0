"""Save and Save As, so that no file is silently overwritten and no failure goes unreported."""

from concurrent.futures import Future
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from polycal.errors import PolycalError
from polycal.formats import document
from polycal.formats.document.copies import copy_notice
from polycal.formats.storage import same_file
from polycal.group.planning.steps import with_current_plan
from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.actions.writer import Writer
from polycal.ui.context import Context
from polycal.ui.look.pickers import choose_open_path, choose_save_path
from polycal.ui.look.widgets import ask
from polycal.ui.state.location import FileOrigin, Location

if TYPE_CHECKING:
    from polycal.formats.saving import Saved


class Saving:
    """Each way to save returns whether it has begun; `Writer.finish` tells how it ended."""

    def __init__(self, context: Context, location: Location, writer: Writer) -> None:
        self._context, self._location, self._writer = context, location, writer
        context.session.changed.connect(self._tell_of_copy)

    def save(self) -> bool:
        if not self._writer.finish():
            return False
        return self._save_in_place() if self._location.origin else self.save_as()

    def replace_original(self) -> bool:
        """Make this copy the document that the original's calendars follow."""
        context = self._context
        if not self._writer.finish() or not (original := context.session.group.original):
            return False
        question = tr(
            "The calendars that follow {file} will follow this document instead, and show its "
            "plan. If that file is still there, it keeps all that it holds and becomes the copy."
        ).format(file=PurePosixPath(original.path).name)
        if ask(context.window, tr("Replace the Original"), question, tr("Replace"), tr("Cancel")):
            return False
        if self._location.origin:
            return self._save_in_place(replace_original=True)
        return self.save_as(replace_original=True)

    def _save_in_place(self, replace_original: bool = False) -> bool:
        location = self._location
        location.follow_rename()
        assert location.origin
        path, digest = location.origin
        if location.is_missing:
            text = tr("{file} was moved, renamed or deleted while it was open.")
            choices = tr("Find It…"), tr("Save It There Again"), tr("Save As…"), tr("Cancel")
            window = self._context.window
            match ask(window, tr("File Not Found"), text.format(file=path), *choices):
                case 0 if found := self._find():
                    path = found
                case 1:
                    pass
                case 2:
                    return self.save_as(replace_original)
                case _:
                    return False
        return self._write(path, digest, replace_original)

    def _find(self) -> Path | None:
        window, kind, folder = self._context.window, tr("polycal documents"), self._location.folder
        return choose_open_path(
            window, tr("Find the Document"), folder, kind, f"*{document.SUFFIX}"
        )

    def save_as(self, replace_original: bool = False) -> bool:
        if not self._writer.finish():
            return False
        self._location.follow_rename()
        suggestion, origin = self._location.suggest(document.SUFFIX), self._location.origin
        path = choose_save_path(
            self._context.window, tr("Save As"), suggestion, tr("polycal documents")
        )
        if path is None:
            return False
        expected = origin.digest if origin and same_file(origin.path, path) else None
        return self._write(path, expected, replace_original)

    def _write(self, path: Path, expected: str | None, replace_original: bool) -> bool:
        context, session = self._context, self._context.session
        if not dialogs.wait_for_plan(context.planner, context.window):
            return False
        group, today, source = session.begin_save(), session.today, self._location.path

        def work() -> "Saved":
            from polycal.formats.saving import save_group

            planned = with_current_plan(group, today)
            return save_group(
                planned, path, today, expected, source=source, replace_original=replace_original
            )

        caption = tr("Saving {file}…").format(file=path.name)
        self._writer.start(caption, work, partial(self._conclude, path, replace_original))
        return True

    def _conclude(self, path: Path, replace_original: bool, outcome: Future["Saved"]) -> bool:
        context = self._context
        try:
            saved = outcome.result()
        except Exception as error:
            context.session.end_save(None)
            if isinstance(error, PolycalError):
                return self._offer_another_way(path, error, replace_original)
            raise
        self._location.set_origin(FileOrigin(path.resolve(), saved.digest))
        context.session.end_save(saved.group, saved.complete)
        for topic in ("outside", "recovered", "opened"):
            context.notices.withdraw(topic)
        context.notices.keep("folder", saved.warning, warning=True)
        context.notices.keep("replaced", " ".join(saved.notes))
        edited_since = context.session.modified and saved.complete
        context.say(tr("Saved, without the changes made since.") if edited_since else tr("Saved."))
        return True

    def _tell_of_copy(self) -> None:
        offer = tr("Replace the Original…"), self.replace_original
        self._context.notices.keep("copy", copy_notice(self._context.session.group), offer)

    def _offer_another_way(self, path: Path, error: PolycalError, replace_original: bool) -> bool:
        window = self._context.window
        if isinstance(error, document.ChangedOnDisk):
            choices = tr("Save Mine As…"), tr("Replace That Version"), tr("Cancel")
            choice = ask(window, tr("Changed Elsewhere"), str(error), *choices)
            if choice == 1:
                return self._write(path, None, replace_original)
            return choice == 0 and self.save_as(replace_original)
        kept = tr("Your work is still open here, and the file is as it was.")
        elsewhere = tr("Save Somewhere Else…"), tr("Cancel")
        choice = ask(window, tr("Not Saved"), f"{error}\n\n{kept}", *elsewhere)
        return choice == 0 and self.save_as(replace_original)
