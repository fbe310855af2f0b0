"""Asks for an account, and makes polycal's calendar in it or takes one of the user's."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple, NoReturn

from PySide6.QtWidgets import QLineEdit, QWidget

from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, Choices, ExportOptions
from polycal.language import tr
from polycal.sync.addresses import Credentials
from polycal.sync.caldav import connecting
from polycal.sync.caldav.home import ChoiceNeeded
from polycal.ui.dialogs.waiting import carry_out
from polycal.ui.exporting.form import audiences, periods, reminders
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import check_box, label
from polycal.ui.state.background import Cancelled, Task
from polycal.ui.syncing.account_dialogs import AccountSheet
from polycal.ui.syncing.connections import Connection

# In place of the address of one of the user's calendars, until they are listed.
_PICK = ""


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


def _kinds() -> list[tuple[str | None, str]]:
    return [(None, tr("One of polycal’s own")), (_PICK, tr("One that I already have…"))]


class _OptionsSheet(AccountSheet):
    def add_options(self, group: Group, options: ExportOptions) -> None:
        self._options = options = replace(options, notes=options.notes and not options.discreet)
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

    def choices(self) -> Choices:
        """Only what was changed here, since another computer may have changed the rest."""
        chosen = replace(
            self._options,
            days=self._days.value(),
            reminder_minutes=self._reminder.value(),
            discreet=self._discreet.isChecked(),
            notes=self._private.isChecked() and not self._discreet.isChecked(),
        )
        return chosen.choices_since(self._options)


class ConnectDialog(_OptionsSheet):
    """Once it is accepted, `connected` and `password` are set."""

    def __init__(self, parent: QWidget, group: Group, today: date) -> None:
        super().__init__(parent, tr("Connect a Calendar"), tr("Connect"))
        self._group, self._today = group, today
        self.connected: connecting.Connected | None = None
        self.password = ""
        self.add_heading(tr("Keep a calendar current")).setText(
            tr(
                "After each save, polycal brings a calendar in your account up to date. "
                "It touches no events but its own."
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
        self._calendar = ChoiceBox(_kinds(), None, 20)
        self.add(tr("&Calendar"), self._calendar, "calendar")
        self.add(tr("&For"), self._audience, "audience")
        self.add_options(group, ExportOptions())
        kept = tr("If it was connected before, it keeps its settings unless you change them.")
        self.form.addRow("", label(kept, "muted"))
        for field in (self._address, self._user):
            field.textChanged.connect(self._forget_calendars)
        self._service.currentIndexChanged.connect(self._show_service)
        self._show_service()
        self.resize(660, 0)

    def _show_service(self) -> None:
        service = self._service.value()
        self._address.setText(service.address)
        self._address.setPlaceholderText(service.example)
        self._user.setPlaceholderText(tr("The account’s email address") if service.address else "")
        self._hint.setText(service.hint)

    def _forget_calendars(self) -> None:
        self._calendar.set_choices(_kinds(), None if self._calendar.value() is None else _PICK)
        self.show_notes([])

    def submit(self) -> None:
        group, today, address = self._group, self._today, self._address.text()
        credentials = Credentials(self._user.text().strip(), self._password.text())
        person_id, choices = self._audience.value().person_id, self.choices()
        existing = self._calendar.value()

        def connect(task: Task) -> connecting.Connected:
            stop = task.stopping
            if existing == _PICK:
                raise ChoiceNeeded("", connecting.calendars_in(address, credentials, stop))
            return connecting.connect(
                group, today, address, credentials, person_id, choices, existing=existing, stop=stop
            )

        try:
            self.connected = carry_out(
                self, self.windowTitle(), tr("Finding the account…"), connect
            )
        except ChoiceNeeded as error:
            self._offer(error)
        self.password = credentials.password

    def _offer(self, needed: ChoiceNeeded) -> NoReturn:
        """None is chosen for the user, since the first may be one that others can read."""
        own, calendars = _kinds()[0], zip(needed.calendars, needed.labels(), strict=True)
        listed = [(calendar.url, text) for calendar, text in calendars]
        self._calendar.set_choices([own, (_PICK, tr("Choose one of yours…")), *listed], _PICK)
        self._calendar.setFocus()
        advice = tr("Under Calendar, choose one of yours. Whoever can read it will see the events.")
        if not listed:
            advice = tr("Make a calendar in the service itself, and then connect again.")
        self.show_notes([f"{needed} {advice}".strip()])
        raise Cancelled


class OptionsDialog(_OptionsSheet):
    def __init__(self, parent: QWidget, group: Group, connection: Connection) -> None:
        super().__init__(parent, tr("Calendar Options"), tr("Save and Sync"))
        self._calendar = calendar = connection.calendar
        self.add_heading(calendar.describe(group)).setText(
            tr("These apply to the meetups to come. Past events stay as they are.")
        )
        self.add_options(group, connection.form)

    def submit(self) -> None:
        connecting.choose_form(self._calendar, self.choices())
