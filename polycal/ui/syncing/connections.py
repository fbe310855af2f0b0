"""The open document's connected calendars: one sync at a time, and how each one stands."""

from concurrent.futures import Future
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.values.export_log import ExportOptions
from polycal.language import counted, tr
from polycal.sync import passwords
from polycal.sync.caldav.calendars import Calendar, calendars_of
from polycal.sync.caldav.remote_changes import RemoteChange
from polycal.sync.caldav.syncing import Report, sync
from polycal.sync.client import SignInRefused
from polycal.ui.look.text import ago
from polycal.ui.state.background import Background, Task

# On closing, long enough to note what was delivered, and no longer: a keyring may be asking.
PATIENCE_SECONDS = 2


class NoPassword(PolycalError):
    """Neither the keyring nor the user has given one."""


@dataclass(eq=False)
class Connection:
    calendar: Calendar
    report: Report = field(default_factory=Report)
    # The report is of a look, in which nothing was written.
    only_looked: bool = True
    # For the next sync: the events to put back, and a password with whether to keep that.
    put_back: set[str] = field(default_factory=set)
    password: str | None = field(default=None, repr=False)
    holds_password: bool = False

    @property
    def needs_password(self) -> bool:
        return isinstance(self.report.failure, NoPassword | SignInRefused)

    @property
    def form(self) -> ExportOptions:
        """A look stores nothing, but may have found that another computer changed it."""
        seen = self.report.form if self.only_looked else None
        return (seen or self.calendar.options).with_choices(self.calendar.asked)

    @property
    def problem(self) -> str:
        failure = self.report.failure
        return str(failure) if failure else self.calendar.problem

    @property
    def is_behind(self) -> bool:
        return self.only_looked and self.report.writes > 0

    def state(self) -> str:
        report, synced_at = self.report, self.calendar.synced_at
        if self.problem:
            return self.problem
        if changes := len(report.remote_changes):
            return counted(
                changes, tr("1 meetup was changed there."), tr("{n} meetups were changed there.")
            )
        if synced_at is None:
            return tr("Not synced yet.")
        text = tr("Synced {ago}.")
        if self.is_behind:
            text = tr("Synced {ago}. The next save brings it up to date.")
        elif report.writes:
            text = tr("Synced {ago}: {summary}.")
        return text.format(ago=ago(synced_at), summary=report.summary())


class Connections(QObject):
    changed = Signal()
    # With the connection, when a sync that was to write has no password.
    password_wanted = Signal(object)

    def __init__(self, parent: QObject, background: Background) -> None:
        super().__init__(parent)
        self._task = Task(background, PATIENCE_SECONDS)
        self._task.on_progress = self.changed.emit
        self.all: list[Connection] = []
        # Why this computer's record of them cannot be read.
        self.damage = ""
        self._waiting: dict[Path, tuple[Connection, Group, date, bool]] = {}
        self._running: Connection | None = None
        self._is_looking = False

    @property
    def is_writing(self) -> bool:
        running = self._running and not self._is_looking
        return bool(running) or not all(look for *_, look in self._waiting.values())

    @property
    def progress(self) -> tuple[int, int]:
        return self._task.progress if self._running else (0, 0)

    @property
    def remote_changes(self) -> list[tuple[Connection, RemoteChange]]:
        return [(each, change) for each in self.all for change in each.report.remote_changes]

    def is_running(self, connection: Connection) -> bool:
        return self._running is connection

    def activity(self, connection: Connection) -> str | None:
        if self.is_running(connection):
            done, total = self.progress
            if total:
                return tr("Syncing {done:,} of {total:,}…").format(done=done + 1, total=total)
            return tr("Checking…") if self._is_looking else tr("Syncing…")
        return tr("Waiting…") if connection.calendar.path in self._waiting else None

    def load(self, group_id: str) -> None:
        """Another document's syncs run to their end unseen."""
        known, self.all, self.damage = {each.calendar.path: each for each in self.all}, [], ""
        try:
            for calendar in calendars_of(group_id):
                self.all.append(known.get(calendar.path) or Connection(calendar))
                self.all[-1].calendar = calendar
        except PolycalError as error:
            self.damage = str(error)
        self.changed.emit()

    def sync(self, connection: Connection, saved: Group, today: date, look: bool = False) -> None:
        if not (look and connection.calendar.path in self._waiting):
            self._waiting[connection.calendar.path] = connection, saved, today, look
        self._start_next()

    def stop(self) -> None:
        self._waiting.clear()
        self._task.stop()

    def _start_next(self) -> None:
        if self._waiting and not self._running:
            connection, group, today, look = self._waiting.pop(next(iter(self._waiting)))
            put_back = set() if look else set(connection.put_back)
            work = partial(
                _sync,
                connection.calendar,
                group,
                today,
                connection.password,
                look,
                put_back,
                self._task,
            )
            self._running, self._is_looking = connection, look
            self._task.run(work, partial(self._conclude, connection, look, put_back))
        self.changed.emit()

    def _conclude(
        self, connection: Connection, look: bool, put_back: set[str], outcome: Future[Report]
    ) -> None:
        self._running = None
        try:
            report = outcome.result()
            if not (look or connection.holds_password) or isinstance(report.failure, SignInRefused):
                connection.password = None
            if not report.failure:
                connection.put_back -= put_back
            if not (look and isinstance(report.failure, NoPassword)):
                connection.report, connection.only_looked = report, look
            if connection in self.all:
                self.load(connection.calendar.group_id)
                if isinstance(report.failure, NoPassword) and not look:
                    self.password_wanted.emit(connection)
        finally:
            self._start_next()


def _sync(
    calendar: Calendar,
    group: Group,
    today: date,
    given: str | None,
    look: bool,
    put_back: set[str],
    task: Task,
) -> Report:
    try:
        password = given or passwords.find(calendar.account)
    except passwords.Locked as error:
        text = tr("{cause} Unlock it, or enter the password.")
        return Report(failure=NoPassword(text.format(cause=error)))
    if password is None:
        return Report(failure=NoPassword(tr("It needs its password to sync.")))
    report = sync(
        calendar,
        group,
        today,
        password,
        dry_run=look,
        put_back=put_back,
        progress=task.report,
        stop=task.stopping,
    )
    if given and not report.failure:
        passwords.remember(calendar.account, given)
    return report
