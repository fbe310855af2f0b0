"""How calendars and links stand, in the status bar and in notices."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QMainWindow, QWidget

from polycal.language import counted, listed, tr
from polycal.ui.look.text import ago
from polycal.ui.look.widgets import button
from polycal.ui.panels.notices import Notices, Offer
from polycal.ui.syncing.overview import Commands

_AGE_MS = 30_000


class Indicator(QObject):
    def __init__(
        self, window: QWidget, notices: Notices, commands: Commands, details: Offer
    ) -> None:
        super().__init__(window)
        self._notices, self._commands, self._details = notices, commands, details
        self._connections, self._linked = commands.connections, commands.linked
        self._button = button("", details[1], "quiet", "calendars_state")
        assert isinstance(window, QMainWindow)
        window.statusBar().addPermanentWidget(self._button)
        timer = QTimer(self, interval=_AGE_MS)
        changes = self._connections.changed, self._linked.changed, commands.session.changed
        for signal in (*changes, timer.timeout):
            signal.connect(self._refresh)
        timer.start()
        self._refresh()

    def _refresh(self) -> None:
        self._button.setText(self._summary())
        self._button.setVisible(bool(self._button.text()))
        if not self._connections.is_writing:
            self._tell_of_calendars()
        if not self._linked.busy:
            self._tell_of_links()

    def _summary(self) -> str:
        connections, linked = self._connections, self._linked
        for each in filter(connections.is_running, connections.all):
            return connections.activity(each) or ""
        if linked.busy:
            return tr("Reading busy times…")
        if any(each.problem for each in connections.all) or connections.damage:
            return tr("Not synced")
        if connections.all:
            oldest = min(each.calendar.synced_at or 0 for each in connections.all)
            return tr("Synced {ago}").format(ago=ago(oldest)) if oldest else tr("Not synced")
        if linked.people:
            return tr("Busy times read {ago}").format(ago=ago(linked.oldest_read))
        return ""

    def _tell_of_calendars(self) -> None:
        commands, connections = self._commands, self._connections
        text, offer = connections.damage, self._details
        for each in [each for each in connections.all if each.problem][:1]:
            name = each.calendar.describe(commands.session.group)
            text = tr("{calendar} is not up to date. {cause}").format(
                calendar=name, cause=each.problem
            )
            offer = tr("Save and Sync"), commands.sync_now
            if each.needs_password:
                offer = self._details
        self._notices.keep("sync", text, offer, warning=True)
        count = len(connections.remote_changes)
        text = counted(
            count,
            tr("1 meetup was moved or deleted in a connected calendar."),
            tr("{n} meetups were moved or deleted in a connected calendar."),
        )
        self._notices.keep("remote", text if count else None, (tr("Review…"), commands.review))

    def _tell_of_links(self) -> None:
        failures, text = self._linked.failures, None
        if failures:
            names = listed([person.name for person, _ in failures])
            text = tr("The busy times of {names} stay as they were. {cause}")
            text = text.format(names=names, cause=failures[0][1])
        self._notices.keep("links", text, self._details, warning=True)
