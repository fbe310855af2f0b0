"""The frame of an account's dialogs, asking for its password, and disconnecting it."""

from contextlib import suppress

from PySide6.QtWidgets import QLineEdit, QRadioButton, QWidget

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.language import tr
from polycal.sync import passwords
from polycal.sync.caldav import connecting
from polycal.sync.client import SignInRefused
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.dialogs.waiting import carry_out
from polycal.ui.look.widgets import check_box, form_layout, holder, label, named
from polycal.ui.state.background import Cancelled, Task
from polycal.ui.syncing.connections import Connection, NoPassword


class AccountSheet(Sheet):
    """Its button asks something of a server."""

    def __init__(self, parent: QWidget, title: str, action: str) -> None:
        super().__init__(parent, title, action)
        self.form = form_layout(14, 8)
        self.body.addWidget(holder(self.form))
        self.body.addStretch()

    def add(self, caption: str, field: QWidget, name: str) -> None:
        field.setObjectName(name)
        if caption:
            field.setAccessibleName(caption.replace("&", ""))
        self.form.addRow(caption, field)

    def accept(self) -> None:
        """It stays open, with what was entered, if `submit` is cancelled."""
        self.error.say("")
        with suppress(Cancelled):
            super().accept()


class PasswordDialog(Sheet):
    """Hands the password to the connection, for its next sync."""

    def __init__(self, parent: QWidget, group: Group, connection: Connection) -> None:
        super().__init__(parent, tr("Password"), tr("Sync"))
        self._connection = connection
        self._password = QLineEdit(echoMode=QLineEdit.EchoMode.Password)
        named(self._password, "password", tr("App password"))
        self._hold = check_box(tr("&Don’t ask again while this document is open"), name="hold")
        self.add_heading(connection.calendar.describe(group)).setText(
            tr("Enter the app password of {user}.").format(user=connection.calendar.user)
        )
        where = tr(
            "It is kept in the system’s keyring. Without one, or while that is locked, polycal "
            "asks at each sync."
        )
        for part in (self._password, label(where, "muted", wrap=True), self._hold):
            self.body.addWidget(part)

    def submit(self) -> None:
        if not self._password.text():
            raise PolycalError(tr("Enter the password."))
        self._connection.password = self._password.text()
        self._connection.holds_password = self._hold.isChecked()


class DisconnectDialog(AccountSheet):
    """Once it is accepted, `outcome` says what became of the calendar, and perhaps `warning`."""

    def __init__(self, parent: QWidget, group: Group, connection: Connection) -> None:
        super().__init__(parent, tr("Disconnect"), tr("Disconnect"))
        self._group, self._connection, self.outcome = group, connection, ""
        self.warning: str | None = None
        self.add_heading(connection.calendar.describe(group)).setText(
            tr("polycal will stop keeping it up to date.")
        )
        leave = QRadioButton(tr("&Leave its events as they are"))
        leave.setChecked(True)
        self._remove = QRadioButton(tr("&Remove all that polycal wrote, past meetups too"))
        self._remove.setObjectName("remove")
        self.form.addRow(leave)
        self.form.addRow(self._remove)
        self._password = QLineEdit(echoMode=QLineEdit.EchoMode.Password)
        self.add(tr("App &password"), self._password, "password")
        self.form.setRowVisible(self._password, False)

    def submit(self) -> None:
        calendar, group, remove = self._connection.calendar, self._group, self._remove.isChecked()
        given = self._password.text() or self._connection.password

        def work(task: Task) -> tuple[str, str | None]:
            outcome = tr("Disconnected. Its events are still there.")
            if remove:
                if (password := given or passwords.find(calendar.account)) is None:
                    raise NoPassword(tr("Removing the events needs the password."))
                stays = connecting.remove_events(
                    calendar, group, password, task.report, task.stopping
                )
                outcome = tr("Disconnected, and the calendar is removed.")
                if stays:
                    outcome = tr("Disconnected. The calendar stays, without polycal’s events.")
            return outcome, connecting.disconnect(calendar)

        try:
            self.outcome, self.warning = carry_out(
                self, self.windowTitle(), tr("Disconnecting…"), work
            )
        except (NoPassword, SignInRefused, passwords.Locked):
            self.form.setRowVisible(self._password, True)
            self._password.setFocus()
            raise
