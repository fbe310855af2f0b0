"""One sync: see what the server holds, compare it with the plan, and write the differences."""

import threading
import time
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager, nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date

from polycal.errors import PolycalError
from polycal.formats.ics.ledger import Issued
from polycal.formats.ics.scope import Scope, days_covered
from polycal.formats.ics.writing import CalendarWriter
from polycal.group.model.group import Group
from polycal.group.values.dates import DateRange
from polycal.group.values.export_log import ExportOptions
from polycal.language import tr
from polycal.sync.addresses import Credentials
from polycal.sync.caldav.calendars import Calendar, Fate, SyncedEvent, opened
from polycal.sync.caldav.collection import Collection, Fetched, Overtaken, Refused
from polycal.sync.caldav.event_text import Version
from polycal.sync.caldav.forms import StatedForm, take_choices
from polycal.sync.caldav.naming import was_made_for
from polycal.sync.caldav.reconciling import Reconciliation, Write
from polycal.sync.caldav.remote_changes import RemoteChange
from polycal.sync.caldav.survey import survey
from polycal.sync.caldav.troubles import Troubles
from polycal.sync.caldav.unmarked import match_unmarked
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
    # The calendar's form, once it has been seen.
    form: ExportOptions | None = None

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
            run = _Run(current, Collection(client, current.url), group, today, report)
            run.go(dry_run, put_back, progress)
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


class _Run:
    def __init__(
        self, calendar: Calendar, collection: Collection, group: Group, today: date, report: Report
    ) -> None:
        self._calendar, self._collection, self._report = calendar, collection, report
        self._group, self._today = group, today
        self._checked = Scope.checked(group, today, calendar.wanted)
        self._writer, self._troubles = CalendarWriter(self._checked), Troubles(calendar, group)

    def go(self, dry_run: bool, put_back: Container[str], progress: Progress) -> None:
        calendar, report = self._calendar, self._report
        for tries_left in reversed(range(_MOST_ROUNDS)):
            decided, writes = self._decide(put_back)
            report.remote_changes, report.form = decided.remote_changes, calendar.options
            if dry_run:
                for write in writes:
                    report.count(write, self._is_new(write))
                break
            for name in decided.settled:
                del calendar.entries[name]
            if self._write_all(writes, progress, tries_left) and self._restate(decided, tries_left):
                break
        if self._is_stated or not calendar.entries:
            calendar.asked = {}
        self._troubles.check()
        calendar.synced_at, calendar.problem = time.time(), ""

    def _decide(self, put_back: Container[str]) -> tuple[Reconciliation, list[Write]]:
        calendar, withheld = self._calendar, {}
        if calendar.exists:
            withheld = survey(calendar, self._collection, self._group, self._today).causes
        take_choices(calendar)
        scope = self._scope()
        match_unmarked(calendar, scope)
        decided = Reconciliation(calendar, scope, self._today, put_back)
        for name, cause in withheld.items():
            self._troubles.add(name, cause)

        def is_blocked(write: Write) -> bool:
            if write.name is None and (new := write.wanted):
                # An event that cannot be read may be this very meetup.
                is_held = any(
                    was_made_for(n, new.event.source, new.event.days[0]) for n in withheld
                )
                return is_held or self._troubles.has(new)
            return self._troubles.has(write.name or "")

        # Words follow the plan and the form, even where the times are someone else's.
        reworded = [
            each
            for each in decided.left
            if each.name and each.wanted
            if self._version(each.wanted, each.name).leave_times(calendar.entries[each.name].mark)
        ]
        return decided, [each for each in (*decided.writes, *reworded) if not is_blocked(each)]

    def _scope(self) -> Scope:
        """From today even if the plan starts later, so that nothing stale stands before it."""
        checked, options = self._checked, self._calendar.options
        options = replace(options, series=False, fresh_uids=False)
        last = days_covered(checked.plan, self._today, options, self._group.one_offs).last
        return replace(checked, days=DateRange(self._today, last), options=options)

    @property
    def _is_stated(self) -> bool:
        """Whether another computer can learn the form. The first is told by the events' looks."""
        calendar = self._calendar
        return calendar.revision <= 1 or any(
            each.revision == calendar.revision
            for each in calendar.entries.values()
            if each.fate is not Fate.DELETED and each.mark.day >= self._today
        )

    def _restate(self, decided: Reconciliation, tries_left: int) -> bool:
        """A change of form that changes no event, such as a shorter period, is written into one."""
        usable = [each for each in decided.right if not self._troubles.has(each.name or "")]
        if self._is_stated or not usable:
            return True
        return self._write_all([max(usable, key=self._day)], None, tries_left)

    def _is_new(self, write: Write) -> bool:
        return write.name is None or self._calendar.entries[write.name].fate is Fate.DELETED

    def _write_all(self, writes: list[Write], progress: Progress | None, tries_left: int) -> bool:
        """False if someone got to an event first, so that the calendar must be looked at again.

        Without `progress`, they are not counted.
        """
        calendar, is_done = self._calendar, True
        if not writes:
            return True
        # A token may come back once a change is undone, so none outlives a write.
        calendar.token, calendar.problem = "", tr("The last sync was interrupted.")
        for write in writes:
            if write.name and (write.wanted is None or self._is_new(write)):
                calendar.entries[write.name].deleting = True
        calendar.save()
        texts, withheld = self._collection.fetch(
            [w.name for w in writes if w.name and w.wanted and not self._is_new(w)]
        )
        for number, write in enumerate(sorted(writes, key=self._day)):
            if progress:
                progress(number, len(writes))
            is_new = self._is_new(write)
            try:
                if write.name in withheld:
                    raise Refused(withheld[write.name])
                self._write(write, is_new, texts)
            except (Overtaken, Refused) as error:
                if isinstance(error, Overtaken) and tries_left:
                    is_done = False
                else:
                    new = write.wanted if is_new else None
                    self._troubles.add(new or write.name or "", error)
            else:
                if progress:
                    self._report.count(write, is_new)
        return is_done

    def _day(self, write: Write) -> date:
        """The nearest days go first, in case the sync is cut short."""
        if write.wanted:
            return write.wanted.event.days[0]
        return self._calendar.entries[write.name or ""].mark.day

    def _version(self, wanted: Issued, name: str) -> Version:
        calendar = self._calendar
        statement = StatedForm(calendar.revision, calendar.options).text(calendar.group_id, name)
        return Version(self._writer, wanted, name, statement)

    def _write(self, write: Write, is_new: bool, texts: dict[str, Fetched]) -> None:
        calendar, name, wanted = self._calendar, write.name or "", write.wanted
        entries = calendar.entries
        if wanted is None:
            self._collection.delete(name, entries[name].etag)
            del entries[name]
            return
        if is_new:
            entries.pop(name, None)
            name = calendar.owner.new_name(wanted.event.source, wanted.event.days[0])
        version = self._version(wanted, name)
        entry = SyncedEvent(wanted.event.source, wanted.shown.people, version.mark)
        if is_new:
            etag = self._collection.put(name, version.text(), None)
        elif name in texts and texts[name].etag == entries[name].etag:
            if write.words_only:
                entry = entries[name]
                version.leave_times(entry.mark)
            data = version.merged_into(texts[name].text, entries[name].mark, write.restore)
            etag = self._collection.put(name, data, entries[name].etag)
        else:
            entries[name].etag = ""
            raise Overtaken
        entries[name] = replace(entry, mark=version.mark, etag=etag, revision=calendar.revision)
