"""The part of `polycal.Group` that deals with calendars: files, links and CalDAV servers."""

import logging
import os
import warnings
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from polycal.errors import PolycalError
from polycal.formats import ics
from polycal.formats.ics.form import last_form
from polycal.group.edits.membership import with_busy_times
from polycal.group.fields import forms
from polycal.group.fields.field import argument
from polycal.group.model import group as model
from polycal.group.planning.steps import ready_to_send
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.sync.addresses import is_link

if TYPE_CHECKING:
    from polycal.sync.routine import Routine


@dataclass(frozen=True)
class SyncResult:
    """The numbers of events written, over all calendars, and what was left as people changed it."""

    added: int
    changed: int
    deleted: int
    remote_changes: tuple[str, ...]


class Calendars(ABC):
    _group: model.Group
    _file: Path | None

    @abstractmethod
    def save(self, path: str | os.PathLike[str], *, today: date | None = None) -> None: ...

    @abstractmethod
    def _edit(self, edited: model.Group) -> None: ...

    @abstractmethod
    def _today(self, today: date | None) -> date: ...

    @abstractmethod
    def _bring_up_to_date(self, today: date) -> None: ...

    def export(
        self,
        path: str | os.PathLike[str],
        *,
        person: str | None = None,
        today: date | None = None,
        days: int | None = None,
        series: bool = False,
        only_new: bool = False,
        discreet: bool | None = None,
    ) -> list[Path]:
        """Write iCalendar, and return the files: a large calendar is split into several."""
        today, person_id = self._today(today), self._id_of(person)
        self._bring_up_to_date(today)
        group = ready_to_send(self._group, today)
        earlier = last_form(group, Audience(person_id)) or ExportOptions()
        usual = earlier if only_new else ExportOptions()
        options = usual.but(days=days, series=series or None, discreet=discreet)
        if earlier.discreet and not options.discreet and discreet is None:
            logging.getLogger("polycal").warning(
                "Unlike the last export, this one shows names and places. See `discreet`."
            )
        exported = ics.export_calendar(group, Path(path), today, options, person_id, only_new)
        self._group = replace(group, exports=exported.log)
        return list(exported.files)

    def checklist(
        self, *, person: str | None = None, today: date | None = None, tick_off: bool = False
    ) -> list[str]:
        """The events to move, change or delete by hand in a calendar that imports files."""
        today, audience = self._today(today), Audience(self._id_of(person))
        self._bring_up_to_date(today)
        options = last_form(self._group, audience) or ExportOptions()
        changes = ics.Changes(self._group, today, options, audience)
        if tick_off:
            self._group = replace(self._group, exports=changes.ticked_off(changes.checklist))
        return [chore.line() for chore in changes.checklist]

    def changes_for(self, person: str, *, today: date | None = None) -> str:
        """What has changed for them since the last export, as text to send them."""
        today, person_id = self._today(today), self._group.named(person).id
        self._bring_up_to_date(today)
        return ics.changes_texts(self._group, [person_id], today)[0]

    def set_busy_calendar(
        self, person: str, calendar: str | os.PathLike[str], *, today: date | None = None
    ) -> None:
        """Take their busy times from an iCalendar file, or a link that `sync` reads again."""
        from polycal.formats.busy import read_busy_times

        today, who = self._today(today), self._group.named(person)
        if isinstance(calendar, str) and is_link(calendar):
            from polycal.sync import links

            reading = links.read(self._group, who.id, [calendar], today)
            links.check_not_emptied(who, reading, today)
            links.keep(reading)
            busy, doubts = reading.busy, reading.warnings
        else:
            busy, doubts = read_busy_times(Path(calendar), self._group.zone_of(who), today)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=2)
        self._edit(with_busy_times(self._group, who.id, busy))

    def sync(
        self,
        *,
        caldav: str | None = None,
        user: str | None = None,
        calendar: str | None = None,
        password: str | None = None,
        person: str | None = None,
        today: date | None = None,
        days: int | None = None,
        discreet: bool | None = None,
        remote_changes: str = "leave",
        dry_run: bool = False,
    ) -> SyncResult:
        """As `polycal sync`: read links again, save the document, and write to its calendars."""
        from polycal.sync.routine import Policy

        policy = argument("remote_changes", forms.choice(Policy), remote_changes)
        given = {"days": days, "discreet": discreet}
        chosen = {name: each for name, each in given.items() if each is not None}
        routine = replace(self._routine(person, password, today), dry_run=dry_run)
        if caldav is not None or user is not None or calendar is not None:
            address = argument("caldav", forms.TEXT, caldav)
            existing = None if calendar is None else argument("calendar", forms.TEXT, calendar)
            routine.connect(address, argument("user", forms.TEXT, user), existing, chosen)
        reports = [each for _, each in routine.run(chosen, policy)]
        for report in reports:
            if report.failure:
                raise report.failure
        return SyncResult(
            sum(each.added for each in reports),
            sum(each.changed for each in reports),
            sum(each.deleted for each in reports),
            tuple(str(change) for each in reports for change in each.remote_changes),
        )

    def disconnect(
        self,
        *,
        person: str | None = None,
        remove_events: bool = False,
        password: str | None = None,
        today: date | None = None,
    ) -> None:
        """Stop keeping the connected calendars current, or only that person's."""
        self._routine(person, password, today).disconnect(remove_events)

    def _id_of(self, person: str | None) -> str | None:
        return None if person is None else self._group.named(person).id

    def _routine(self, person: str | None, password: str | None, today: date | None) -> "Routine":
        from polycal.sync import passwords
        from polycal.sync.routine import Routine

        file, day = self._file, self._today(today)
        if file is None:
            raise PolycalError("Save the group first: calendars follow a document.")

        def save(group: model.Group) -> model.Group:
            before, self._group = self._group, group
            try:
                self.save(file, today=day)
            except PolycalError:
                self._group = before
                raise
            return self._group

        def password_for(account: str | None, whose: str) -> str:
            if found := password or passwords.find(account):
                return found
            raise PolycalError(f"The password of {whose} is needed.")

        say = logging.getLogger("polycal").info
        return Routine(
            self._group, day, self._id_of(person), save, password_for, say, warnings.warn
        )
