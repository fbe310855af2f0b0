"""What the commands about connected calendars and links do."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QApplication, QWidget

from polycal.errors import PolycalError
from polycal.group.edits.membership import put_people
from polycal.group.model.group import Group
from polycal.language import counted, tr
from polycal.sync import links
from polycal.sync.caldav.connecting import log_with_reach
from polycal.ui.context import Context
from polycal.ui.dialogs.waiting import WaitDialog
from polycal.ui.look.widgets import ask, tell
from polycal.ui.syncing.account_dialogs import DisconnectDialog, PasswordDialog
from polycal.ui.syncing.connect_dialog import ConnectDialog, OptionsDialog
from polycal.ui.syncing.connections import Connection, Connections
from polycal.ui.syncing.indicator import Indicator
from polycal.ui.syncing.link_dialog import LinkDialog
from polycal.ui.syncing.linked import Linked
from polycal.ui.syncing.overview import CalendarsDialog
from polycal.ui.syncing.remote_dialog import RemoteChangesDialog

# What only the window's other actions can do.
_Hook = Callable[[], object]


class Controller:
    """Calendars are only ever sent a saved plan, so syncing by hand is saving."""

    def __init__(
        self, context: Context, save: _Hook, prepare: _Hook, show_replanned: _Hook
    ) -> None:
        """`prepare` gives the group a file and a finished plan. False if the user would not."""
        window, session, notices = context.window, context.session, context.notices
        self._window, self.session, self._notices = window, session, notices
        self._say, self._save, self._prepare = context.say, save, prepare
        self._saved: Group | None = None
        self.connections = Connections(window, context.background)
        self.linked = Linked(session, context.planner, context.background)
        self.connections.password_wanted.connect(self.ask_password)
        offer = tr("Show"), show_replanned
        self.linked.clashed.connect(lambda text: notices.post("clash", text, offer))
        for signal in (session.edited, session.stepped):
            signal.connect(lambda *_: notices.withdraw("clash"))
        session.opened.connect(self._leave_document)
        Indicator(window, notices, self, (tr("Calendars…"), self.show_overview))

    @property
    def _parent(self) -> QWidget:
        return QApplication.activeModalWidget() or self._window

    def look_around(self) -> None:
        """On opening: see what has changed elsewhere, and write nothing."""
        session = self.session
        self.connections.load(session.group.id)
        if session.group.plan_is_current and not (session.modified or self._saved):
            for each in self.connections.all:
                self.connections.sync(each, session.group, session.today, look=True)
        self.linked.refresh()

    def send(self, saved: Group) -> None:
        self._saved = saved
        self.connections.load(saved.id)
        for each in self.connections.all if saved.plan else ():
            self.connections.sync(each, saved, self.session.today)

    def finish(self) -> bool:
        """Before quitting. False if the user stays, or ought to see that a sync has failed."""
        connections = self.connections
        if not connections.is_writing:
            return True
        wait = WaitDialog(
            self._window,
            tr("One Moment"),
            tr("Sending the plan to your calendars. If you quit, the next sync does the rest."),
            lambda: not connections.is_writing,
            lambda: connections.progress,
            tr("Quit Anyway"),
        )
        if not wait.exec():
            return False
        failed = [each for each in connections.all if each.problem]
        if connections.is_writing or not failed:
            return True
        text = tr("The document is saved, but {calendar} is not up to date. {cause}").format(
            calendar=failed[0].calendar.host, cause=failed[0].problem
        )
        return ask(self._window, tr("Not Synced"), text, tr("Quit Anyway"), tr("Stay")) == 0

    def show_overview(self) -> None:
        self.connections.load(self.session.group.id)
        CalendarsDialog(self._window, self).open()

    def sync_now(self) -> None:
        self._save()

    def connect_calendar(self) -> None:
        if not self._prepare():
            return
        session = self.session
        dialog = ConnectDialog(self._parent, session.group, session.today)
        if dialog.exec() and (connected := dialog.connected):
            self.connections.load(session.group.id)
            for each in self.connections.all:
                if each.calendar.path == connected.calendar.path:
                    each.password = dialog.password
            self._save_reach()

    def change_options(self, connection: Connection) -> None:
        group = self.session.group
        if OptionsDialog(self._parent, group, connection).exec():
            self._save_reach()

    def disconnect_calendar(self, connection: Connection) -> None:
        session, was_saved = self.session, not self.session.modified
        dialog = DisconnectDialog(self._parent, session.group, connection)
        if dialog.exec():
            self.connections.load(session.group.id)
            self._save_reach(save=was_saved)
            self._say(dialog.outcome)
            if dialog.warning:
                tell(self._parent, tr("Disconnect"), dialog.warning)

    def ask_password(self, connection: Connection) -> None:
        if not PasswordDialog(self._parent, self.session.group, connection).exec():
            return
        if self._saved:
            self.connections.sync(connection, self._saved, self.session.today)
        else:
            self.sync_now()

    def review(self) -> None:
        dialog = RemoteChangesDialog(self._parent, self.session, self.connections.remote_changes)
        dialog.exec()
        if dialog.decided:
            self.sync_now()

    def add_link(self, link: str = "") -> None:
        session = self.session
        chosen = session.selection.people[0] if session.selection.people else None
        dialog = LinkDialog(self._parent, session, chosen, link)
        if dialog.exec() and (reading := dialog.reading):
            self.linked.take([reading])
            count = len(reading.busy.intervals)
            self._say(counted(count, tr("Read 1 busy time."), tr("Read {n} busy times.")))
            self._notices.keep("link_doubts", " ".join(reading.warnings), warning=True)

    def remove_link(self, person_id: str) -> None:
        """Undo brings the busy times back, but the secret is gone for good."""
        person = self.session.group.person[person_id]
        text = tr("Forget the link to {name}’s calendar, and the busy times from it?")
        text = text.format(name=person.name)
        if ask(self._parent, tr("Remove Link"), text, tr("Forget"), tr("Cancel")):
            return

        def change(group: Group) -> Group:
            links.forget(person)
            return put_people(group, [replace(group.person[person_id], busy=None)])

        self.session.attempt(tr("Remove Link"), change)
        self.linked.changed.emit()

    def _save_reach(self, save: bool = True) -> None:
        # A record that cannot be read is reported with the calendars.
        with suppress(PolycalError):
            self.session.record_export(log_with_reach(self.session.group, self.session.today))
        if save:
            self._save()

    def _leave_document(self) -> None:
        self._saved, self.connections.all = None, []
        self.connections.load(self.session.group.id)
