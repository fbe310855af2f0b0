"""Connected calendars and linked busy times. A document that has neither loads none of it."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from polycal.group.model.group import Group
from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.actions.planning import Planning
from polycal.ui.actions.saving import Saving
from polycal.ui.actions.writer import Writer
from polycal.ui.context import Context
from polycal.ui.look.widgets import ask
from polycal.ui.state.location import Location

if TYPE_CHECKING:
    from polycal.ui.syncing.controller import Controller

# After the document has been painted.
_OPENING_DELAY_MS = 300


class Syncing(QObject):
    def __init__(
        self,
        context: Context,
        location: Location,
        writer: Writer,
        saving: Saving,
        planning: Planning,
    ) -> None:
        super().__init__(context.window)
        self._context, self._session, self._location = context, context.session, location
        self._writer, self._saving, self._planning = writer, saving, planning
        self._opening = QTimer(self, singleShot=True, interval=_OPENING_DELAY_MS)
        self._opening.timeout.connect(self._after_opening)
        self._session.opened.connect(self._opening.start)
        self._session.saved.connect(self._after_saving)

    @cached_property
    def controller(self) -> "Controller":
        from polycal.ui.syncing.controller import Controller

        return Controller(
            self._context, self._saving.save, self._prepare, self._planning.show_changes
        )

    def finish(self) -> bool:
        """Whether the window may close, once calendars have had the chance to get the last save."""
        return not self._is_loaded or self.controller.finish()

    @property
    def _is_loaded(self) -> bool:
        return "controller" in vars(self)

    def _after_opening(self) -> None:
        group = self._session.group
        has_links = any(each.busy and each.busy.link_id for each in group.people)
        if has_links or (self._location.path and _has_calendars(group)):
            self.controller.look_around()

    def _after_saving(self, saved: Group) -> None:
        from polycal.sync.link_store import forget_unused

        forget_unused(saved, self._session.group)
        if self._is_loaded or _has_calendars(saved):
            self.controller.send(saved)

    def _prepare(self) -> bool:
        from polycal.formats.document.copies import may_publish

        context, path = self._context, self._location.path
        if path is None:
            text = tr("A connected calendar follows a document, so save this group first.")
            if ask(context.window, tr("Connect a Calendar"), text, tr("Save…"), tr("Cancel")):
                return False
        # Saving turns a document that may not publish into a copy with an identity of its own.
        if not (path and may_publish(self._session.group, path)) and not self._saving.save():
            return False
        return self._writer.finish() and dialogs.wait_for_plan(context.planner, context.window)


def _has_calendars(group: Group) -> bool:
    from polycal.sync.store import calendar_files

    return bool(calendar_files(group.id))
