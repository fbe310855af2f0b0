"""The Calendars dialog: each connected calendar and each link, with how it stands."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from polycal.formats.ics.form import describe_form
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.sync import links
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import button, column, heading, holder, label, restyle, row
from polycal.ui.state.session import Session
from polycal.ui.syncing.connections import Connection, Connections
from polycal.ui.syncing.linked import Linked

_AGE_MS = 30_000


class Commands(Protocol):
    session: Session
    connections: Connections
    linked: Linked

    def connect_calendar(self) -> None: ...
    def sync_now(self) -> None: ...
    def review(self) -> None: ...
    def ask_password(self, connection: Connection) -> None: ...
    def change_options(self, connection: Connection) -> None: ...
    def disconnect_calendar(self, connection: Connection) -> None: ...
    def add_link(self) -> None: ...
    def remove_link(self, person_id: str) -> None: ...


class _StateLine(QFrame):
    def __init__(self, title: str, *buttons: QPushButton) -> None:
        super().__init__()
        self.setObjectName("line")
        self.setStyleSheet("#line { border-top: 1px solid palette(mid); }")
        name, self._state = label(one_line(title)), label(role="muted", wrap=True)
        name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._state.setObjectName("state")
        self.form = label(role="muted")
        self.form.setObjectName("form")
        self.bar = QProgressBar(textVisible=False)
        layout = row(
            holder(column(name, self.form, self._state, self.bar, spacing=2)),
            *buttons,
            spacing=2,
            margins=(0, 8, 0, 8),
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.form.hide()
        self.bar.hide()

    def show_state(self, text: str, is_trouble: bool) -> None:
        self._state.setText(text)
        restyle(self._state, "role", "warning" if is_trouble else "muted")


class CalendarsDialog(Sheet):
    def __init__(self, parent: QWidget, commands: Commands) -> None:
        super().__init__(parent, tr("Calendars"))
        self.setProperty("follows_links", True)
        self._commands = commands
        self._connections, self._linked = commands.connections, commands.linked
        self._listed: object = None
        self._updates: list[Callable[[], None]] = []
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self.body.addWidget(self._scroll, 1)
        timer = QTimer(self, interval=_AGE_MS)
        for signal in (self._connections.changed, self._linked.changed, timer.timeout):
            signal.connect(self._refresh)
        timer.start()
        self._refresh()
        self.resize(720, 480)

    def _refresh(self) -> None:
        listed = (
            list(self._connections.all),
            [(p.id, p.busy and p.busy.source) for p in self._linked.people],
        )
        if listed != self._listed:
            self._listed, self._updates = listed, []
            if old := self._scroll.takeWidget():
                old.deleteLater()
            self._scroll.setWidget(
                holder(column(self._calendars(), self._links(), None, spacing=22))
            )
        for update in self._updates:
            update()
        self.error.say(self._connections.damage)

    def _calendars(self) -> QBoxLayout:
        commands, connections = self._commands, self._connections
        now = button(tr("Save and sync"), commands.sync_now, name="sync_now")
        stop = button(tr("Stop"), connections.stop, name="stop")
        add = button(tr("Connect a calendar…"), commands.connect_calendar, name="connect")
        add.setEnabled(bool(commands.session.group.relationships))

        def update() -> None:
            now.setVisible(bool(connections.all) and not connections.is_writing)
            stop.setVisible(connections.is_writing)

        self._updates.append(update)
        about = tr(
            "Calendars at iCloud, Fastmail, Nextcloud or another CalDAV server follow each save."
        )
        section = _section(tr("Kept current"), about, now, stop, add)
        for connection in connections.all:
            section.addWidget(self._calendar(connection))
        if connections.all:
            how = tr(
                "For Google or Outlook, share the calendar as a public link in its own service. "
                "Then choose Other calendars › From URL in Google, or Add calendar › Subscribe "
                "from web in Outlook. Anyone with the link can read it, and "
                "changes can take a day."
            )
            section.addSpacing(4)
            section.addWidget(label(how, "muted", wrap=True))
        return section

    def _calendar(self, connection: Connection) -> _StateLine:
        commands, connections = self._commands, self._connections
        review = button(tr("Review…"), commands.review, "quiet", "review")
        password, options, disconnect = (
            button(text, partial(command, connection), "quiet", name)
            for text, command, name in (
                (tr("Password…"), commands.ask_password, "enter_password"),
                (tr("Options…"), commands.change_options, "options"),
                (tr("Disconnect…"), commands.disconnect_calendar, "disconnect"),
            )
        )
        title = connection.calendar.describe(commands.session.group)
        line = _StateLine(
            f"{title} ({connection.calendar.user})", review, password, options, disconnect
        )

        def update() -> None:
            activity, (done, total) = connections.activity(connection), connections.progress
            has_changes = bool(connection.report.remote_changes)
            is_trouble = not activity and bool(connection.problem or has_changes)
            line.show_state(activity or connection.state(), is_trouble)
            line.form.setText(tr("Shows {what}.").format(what=describe_form(connection.form)))
            line.form.show()
            line.bar.setVisible(connections.is_running(connection))
            line.bar.setRange(0, total)
            line.bar.setValue(done)
            review.setVisible(has_changes and not activity)
            password.setVisible(connection.needs_password and not activity)
            for each in (options, disconnect):
                each.setEnabled(not activity)

        self._updates.append(update)
        return line

    def _links(self) -> QBoxLayout:
        linked = self._linked
        again = button(tr("Read again"), linked.refresh, name="read_again")
        add = button(tr("Add a link…"), self._commands.add_link, name="add_link")
        self._updates.append(lambda: again.setVisible(bool(linked.people)))
        about = tr("polycal plans around people’s own calendars, and reads each link on opening.")
        section = _section(tr("Busy times from links"), about, again, add)
        for person in linked.people:
            section.addWidget(self._link(person))
        return section

    def _link(self, person: Person) -> _StateLine:
        linked, host = self._linked, links.host_of(person)
        remove = button(
            tr("Remove"), partial(self._commands.remove_link, person.id), "quiet", "remove_link"
        )
        title = tr("{name}, from {host}") if host else "{name}"
        line = _StateLine(title.format(name=person.name, host=host), remove)

        def update() -> None:
            latest = self._commands.session.group.person[person.id]
            failed = any(each.id == person.id for each, _ in linked.failures)
            line.show_state(linked.state(latest), failed and not linked.busy)

        self._updates.append(update)
        return line


def _section(title: str, about: str, *buttons: QPushButton) -> QBoxLayout:
    for each in buttons:
        each.setAutoDefault(False)
    summary = label(about, wrap=True)
    summary.setContentsMargins(0, 4, 0, 10)
    return column(row(heading(title, 1.25), None, *buttons), summary)
