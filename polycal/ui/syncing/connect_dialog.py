"""Asks for an account, and makes polycal's calendar in it."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit, QWidget

from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.language import tr
from polycal.sync.addresses import Credentials
from polycal.sync.caldav import connecting
from polycal.sync.caldav.calendars import Calendar
from polycal.ui.dialogs.waiting import carry_out
from polycal.ui.exporting.form import audiences, periods, reminders
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import check_box, label
from polycal.ui.state.background import Task
from polycal.ui.syncing.account_dialogs import AccountSheet


class _Service(NamedTuple):
    address: str
    example: str
    hint: str


def _services() -> list[tuple[_Service, str]]:
    apple = tr("Make one at account.apple.com, under Sign-In and Security.")
    fastmail = tr("Make one in Fastmail, under Settings › Privacy & Security.")
    nextcloud = tr("Make one in Nextcloud, under Personal settings › Security.")
    other = tr("Google and Outlook cannot be connected, but can subscribe.")
    return [
        (_Service("https://caldav.icloud.com/", "", apple), "iCloud"),
        (_Service("https://caldav.fastmail.com/", "", fastmail), "Fastmail"),
        (_Service("", "https://cloud.example.org/", nextcloud), "Nextcloud"),
        (
            _Service("", tr("The server’s address, or your email address"), other),
            tr("Another CalDAV server"),
        ),
    ]


class _OptionsSheet(AccountSheet):
    def add_options(self, group: Group, options: ExportOptions) -> None:
        self._options = options
        self._days = ChoiceBox(periods(options.days), options.days)
        self._reminder = ChoiceBox(reminders(options.reminder_minutes), options.reminder_minutes)
        self._discreet = check_box(
            tr("&Discreet titles: just “Meetup”, with no names or places"), options.discreet
        )
        self._private = check_box(tr("Include private n&otes"), options.notes)
        self._private.setDisabled(options.discreet)
        self._discreet.toggled.connect(self._private.setDisabled)
        self.add(tr("P&eriod"), self._days, "days")
        self.add(tr("&Reminder"), self._reminder, "reminder")
        self.add("", self._discreet, "discreet")
        if any(each.note for each in group.relationships):
            self.add("", self._private, "private_notes")

    def options(self) -> ExportOptions:
        return replace(
            self._options,
            days=self._days.value(),
            reminder_minutes=self._reminder.value(),
            discreet=self._discreet.isChecked(),
            notes=self._private.isChecked(),
        )


class ConnectDialog(_OptionsSheet):
    """Once it is accepted, `connected` and `password` are set."""

    def __init__(self, parent: QWidget, group: Group, today: date) -> None:
        super().__init__(parent, tr("Connect a Calendar"), tr("Connect"))
        self._group, self._today = group, today
        self.connected: connecting.Connected | None = None
        self.password = ""
        self.add_heading(tr("Keep a calendar current")).setText(
            tr(
                "polycal makes a calendar of its own in your account, and brings it up to date "
                "after each save. It never touches your other calendars."
            )
        )
        self._service = ChoiceBox(_services())
        self._address, self._user, self._password = QLineEdit(), QLineEdit(), QLineEdit()
        self._password.setEchoMode(QLineEdit.EchoMode.Password)
        self._hint = label(role="muted")
        calendars = [each for each in audiences(group) if not each[0].each]
        self._audience = ChoiceBox(calendars, Audience(group.me), 20)
        self.add(tr("&Service"), self._service, "service")
        self.add(tr("&Address"), self._address, "address")
        self.add(tr("&User name"), self._user, "user")
        self.add(tr("App &password"), self._password, "password")
        self._hint.setContentsMargins(0, 0, 0, 10)
        self.form.addRow("", self._hint)
        self.add(tr("&For"), self._audience, "audience")
        self.add_options(group, ExportOptions())
        self._service.currentIndexChanged.connect(self._show_service)
        self._show_service()
        self.resize(660, 0)

    def _show_service(self) -> None:
        service = self._service.value()
        self._address.setText(service.address)
        self._address.setPlaceholderText(service.example)
        self._user.setPlaceholderText(tr("The account’s email address") if service.address else "")
        self._hint.setText(service.hint)

    def submit(self) -> None:
        group, today, address = self._group, self._today, self._address.text()
        credentials = Credentials(self._user.text().strip(), self._password.text())
        person_id, options = self._audience.value().person_id, self.options()

        def connect(task: Task) -> connecting.Connected:
            return connecting.connect(
                group, today, address, credentials, person_id, options, stop=task.stopping
            )

        self.connected = carry_out(self, self.windowTitle(), tr("Finding the account…"), connect)
        self.password = credentials.password


class OptionsDialog(_OptionsSheet):
    def __init__(self, parent: QWidget, group: Group, calendar: Calendar) -> None:
        super().__init__(parent, tr("Calendar Options"), tr("Save and Sync"))
        self._calendar = calendar
        self.add_heading(calendar.describe(group)).setText(
            tr("These apply to the meetups to come. Past events stay as they are.")
        )
        self.add_options(group, calendar.options)

    def submit(self) -> None:
        connecting.set_options(self._calendar, self.options())
