"""What this computer knows of a connected calendar: where it is, and what it was seen to hold."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.values.export_log import Choices, ExportOptions, Source
from polycal.language import tr
from polycal.sync import store
from polycal.sync.addresses import last_segment, site_of
from polycal.sync.caldav.marks import Mark, Span
from polycal.sync.caldav.naming import Owner

# The revision of a form that has yet to be learnt from the calendar.
UNSEEN = -1


class Fate(StrEnum):
    """What someone else has done to an event."""

    UNTOUCHED = ""
    MOVED = "moved"
    CANCELLED = "cancelled"
    DELETED = "deleted"


@dataclass
class SyncedEvent:
    source: Source
    people: tuple[str, ...]
    mark: Mark
    # Empty until the server has told it.
    etag: str = ""
    fate: Fate = Fate.UNTOUCHED
    # Where it was moved to, if that can be read.
    span: Span | None = None
    # Noted before polycal deletes it, so that its absence is not taken for someone's wish.
    deleting: bool = False
    # Of the form that it states.
    revision: int = 0


@dataclass
class Calendar:
    group_id: str
    url: str
    user: str
    # None for the whole group's meetups.
    person_id: str | None
    # Its form, as last seen or written.
    options: ExportOptions
    entries: dict[str, SyncedEvent] = field(default_factory=dict)
    # The server's sync token, if `entries` are known to be right for it.
    token: str = ""
    # In seconds since 1970: the last complete sync, and how long the server asked to be left.
    synced_at: float | None = None
    hold_until: float = 0
    # Why the last sync did not finish.
    problem: str = ""
    # False only in a dry run of connecting.
    exists: bool = True
    # Of its form: 0 if that was only read from the events' looks.
    revision: int = 1
    # Changes of form that the user has asked for here, until a sync has carried them out.
    asked: Choices = field(default_factory=dict)
    # The user's own calendar, which polycal never deletes.
    is_chosen: bool = False
    # The site that the user named, and so gave the password to.
    entered: str = ""

    @property
    def owner(self) -> Owner:
        return Owner(self.group_id, self.person_id)

    @property
    def wanted(self) -> ExportOptions:
        return self.options.with_choices(self.asked)

    def ask(self, choices: Choices) -> None:
        """Refuses a form that cannot be."""
        wanted = self.wanted.with_choices(choices)
        self.asked = {**self.asked, **wanted.choices_since(self.wanted), **choices}

    @property
    def key(self) -> str:
        """The same on every computer, and no clue to its address."""
        return store.digest(f"{self.group_id} {self._identity}")

    @property
    def _identity(self) -> str:
        name = last_segment(self.url)
        return name if name.startswith(self.owner.stem) else f"{self.url} {self.person_id}"

    @property
    def host(self) -> str:
        return site_of(self.url).host

    @property
    def account(self) -> str:
        """Its password's name in the keyring."""
        return f"{self.user} at {self.host}"

    @property
    def path(self) -> Path:
        own = store.digest(f"{self.user} {self._identity}")
        return store.folder("calendars") / f"{store.digest(self.group_id)}-{own}.json"

    def is_at(self, address: str) -> bool:
        """Whether that address names the very site that already has this account's password."""
        own = entered_site(self.url)
        # polycal 1.1 did not note what was entered, and iCloud's calendars are on partition hosts.
        sites = {own, self.entered or re.sub(r"//p\d+-(caldav\.icloud\.com:)", r"//\1", own)}
        return entered_site(address) in sites

    def describe(self, group: Group) -> str:
        text = tr("The group’s calendar at {host}")
        if person := group.person.get(self.person_id or ""):
            return tr("{name}’s calendar at {host}").format(name=person.name, host=self.host)
        if self.person_id is not None:
            text = tr("A removed person’s calendar at {host}")
        return text.format(host=self.host)

    def save(self) -> None:
        record = vars(self) | {"options": asdict(self.options)}
        record["entries"] = {name: _entry_record(each) for name, each in self.entries.items()}
        store.write(self.path, record, version=2)


def entered_site(address: str) -> str:
    """Empty if it names none."""
    address = address.strip()
    with suppress(PolycalError):
        return "{}://{}:{}".format(*site_of(address if "://" in address else f"https://{address}"))
    return ""


def calendars_of(group_id: str | None) -> list[Calendar]:
    """With None, every group's."""
    return [store.read(path, _calendar) for path in store.calendar_files(group_id)]


@contextmanager
def opened(calendar: Calendar) -> Iterator[Calendar]:
    """As it is stored now, for this process alone. It is stored again however the work ends."""
    with store.locked(calendar.path):
        if not calendar.path.exists():
            raise PolycalError(tr("That calendar has been disconnected."))
        current = store.read(calendar.path, _calendar)
        try:
            yield current
        finally:
            current.save()


def _entry_record(entry: SyncedEvent) -> store.Record:
    record = vars(entry) | {"mark": str(entry.mark), "span": entry.span and str(entry.span)}
    return {key: value for key, value in record.items() if value}


def _entry(record: Any) -> SyncedEvent:
    return SyncedEvent(
        tuple(record["source"]),
        tuple(record.get("people", ())),
        Mark.parse(record["mark"]),
        record.get("etag", ""),
        Fate(record.get("fate", "")),
        Span.parse(record["span"]) if "span" in record else None,
        record.get("deleting", False),
        record.get("revision", 0),
    )


def _calendar(record: store.Record) -> Calendar:
    del record["version"]
    record["entries"] = {name: _entry(each) for name, each in record["entries"].items()}
    record["options"] = ExportOptions(**record["options"])
    return Calendar(**record)
