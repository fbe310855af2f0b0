"""One sync: see what the server holds, compare it with the plan, and write the differences."""

import threading
import time
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager, nullcontext, suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date

from polycal.errors import PolycalError
from polycal.formats.ics.events import Scope
from polycal.formats.ics.writing import CalendarWriter
from polycal.group.model.group import Group
from polycal.group.values.dates import DateRange
from polycal.language import tr
from polycal.sync.addresses import Credentials
from polycal.sync.caldav.calendars import Calendar, Fate, SyncedEvent, opened
from polycal.sync.caldav.collection import Collection, Fetched, Overtaken
from polycal.sync.caldav.event_text import Version
from polycal.sync.caldav.marks import new_name
from polycal.sync.caldav.reconciling import Reconciliation, Write
from polycal.sync.caldav.remote_changes import RemoteChange
from polycal.sync.caldav.survey import survey
from polycal.sync.client import Client, TooBusy

_MOST_ROUNDS = 3

# Called with the writes done, and their number.
Progress = Callable[[int, int], None]


class _Everything:
    def __contains__(self, name: object) -> bool:
        return True


EVERY_EVENT: Container[str] = _Everything()


@dataclass
class Report:
    """What a sync did, or in a dry run would do."""

    added: int = 0
    changed: int = 0
    deleted: int = 0
    remote_changes: list[RemoteChange] = field(default_factory=list)
    # What cut it short. The next sync does the rest.
    failure: PolycalError | None = None

    @property
    def writes(self) -> int:
        return self.added + self.changed + self.deleted

    def count(self, write: Write, is_new: bool) -> None:
        self.added += is_new
        self.changed += bool(write.wanted) and not is_new
        self.deleted += write.wanted is None

    def summary(self) -> str:
        counts = (
            (self.added, tr("{n} added")),
            (self.changed, tr("{n} changed")),
            (self.deleted, tr("{n} deleted")),
        )
        return ", ".join(text.format(n=f"{n:,}") for n, text in counts if n)


def sync(
    calendar: Calendar,
    group: Group,
    today: date,
    password: str,
    *,
    dry_run: bool = False,
    put_back: Container[str] = (),
    progress: Progress = lambda done, total: None,
    stop: threading.Event | None = None,
) -> Report:
    """`put_back` names the events in which the plan is to overrule someone's change.

    A dry run changes nothing, here or there, and goes by `calendar` as it is given.
    """
    report = Report()
    try:
        with (
            nullcontext(deepcopy(calendar)) if dry_run else opened(calendar) as current,
            _noting_failure(current),
            Client(Credentials(current.user, password), stop) as client,
        ):
            run = _Run(
                current, Collection(client, current.url), _scope_of(current, group, today), report
            )
            run.go(today, dry_run, put_back, progress)
    except PolycalError as error:
        report.failure = error
    return report


@contextmanager
def _noting_failure(calendar: Calendar) -> Iterator[None]:
    if (wait := calendar.hold_until - time.time()) > 0:
        raise TooBusy(calendar.host, wait)
    try:
        yield
    except PolycalError as error:
        calendar.problem = str(error)
        if isinstance(error, TooBusy):
            calendar.hold_until = time.time() + error.seconds
        raise


def _scope_of(calendar: Calendar, group: Group, today: date) -> Scope:
    """From today even if the plan starts later, so that nothing stale stands before it."""
    scope = Scope.checked(group, today, replace(calendar.options, series=False, fresh_uids=False))
    return replace(scope, days=DateRange(today, scope.days.last))


class _Run:
    def __init__(self, calendar: Calendar, collection: Collection, scope: Scope, report: Report):
        self._calendar, self._collection, self._scope = calendar, collection, scope
        self._report, self._writer = report, CalendarWriter(scope)

    def go(self, today: date, dry_run: bool, put_back: Container[str], progress: Progress) -> None:
        calendar, report = self._calendar, self._report
        for _ in range(_MOST_ROUNDS):
            if calendar.exists:
                survey(calendar, self._collection, self._scope.group)
            decided = Reconciliation(calendar, self._scope, today, put_back)
            report.remote_changes = decided.remote_changes
            if dry_run:
                for write in decided.writes:
                    report.count(write, self._is_new(write))
                return
            for name in decided.settled:
                del calendar.entries[name]
            if not decided.writes or self._write_all(decided.writes, progress):
                calendar.synced_at, calendar.problem = time.time(), ""
                return
        text = tr("Events at {host} kept changing during the sync (412). Try again later.")
        raise PolycalError(text.format(host=calendar.host))

    def _is_new(self, write: Write) -> bool:
        return write.name is None or self._calendar.entries[write.name].fate is Fate.DELETED

    def _write_all(self, writes: list[Write], progress: Progress) -> bool:
        """False if someone got to an event first, so that the calendar must be looked at again."""
        calendar, done = self._calendar, 0
        # A token may come back once a change is undone, so none outlives a write.
        calendar.token, calendar.problem = "", tr("The last sync was interrupted.")
        for write in writes:
            if write.name and (write.wanted is None or self._is_new(write)):
                calendar.entries[write.name].deleting = True
        calendar.save()
        texts = self._collection.fetch(
            [w.name for w in writes if w.name and w.wanted and not self._is_new(w)]
        )
        for number, write in enumerate(sorted(writes, key=self._day)):
            progress(number, len(writes))
            with suppress(Overtaken):
                is_new = self._is_new(write)
                self._write(write, is_new, texts)
                self._report.count(write, is_new)
                done += 1
        return done == len(writes)

    def _day(self, write: Write) -> date:
        """The nearest days go first, in case the sync is cut short."""
        if write.wanted:
            return write.wanted.event.days[0]
        return self._calendar.entries[write.name or ""].mark.day

    def _write(self, write: Write, is_new: bool, texts: dict[str, Fetched]) -> None:
        entries, name, wanted = self._calendar.entries, write.name or "", write.wanted
        if wanted is None:
            self._collection.delete(name, entries[name].etag)
            del entries[name]
            return
        if is_new:
            entries.pop(name, None)
            name = new_name()
        version = Version(self._writer, wanted, name)
        if is_new:
            etag = self._collection.put(name, version.text(), None)
        elif name in texts and texts[name].etag == entries[name].etag:
            data = version.merged_into(texts[name].text, entries[name].mark, write.restore)
            etag = self._collection.put(name, data, entries[name].etag)
        else:
            entries[name].etag = ""
            raise Overtaken
        entries[name] = SyncedEvent(wanted.event.source, wanted.shown.people, version.mark, etag)
