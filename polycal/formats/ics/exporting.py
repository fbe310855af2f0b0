"""Writes calendar files to be imported: for the group, for one person, or one for each."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from polycal.errors import PolycalError
from polycal.formats.ics.checklist import Chore, chores_of
from polycal.formats.ics.files import Folder, family_mark, file_mark, file_stem, mark_of
from polycal.formats.ics.ledger import Change, Difference, ExportLedger, Issued, count_meetups
from polycal.formats.ics.scope import Scope
from polycal.formats.storage import write_atomically
from polycal.group.model.group import Group
from polycal.group.values.export_log import (
    Audience,
    ExportLog,
    ExportOptions,
    LastExport,
    owner_of,
)
from polycal.language import tr

if TYPE_CHECKING:
    from polycal.formats.ics.writing import CalendarWriter


@dataclass(frozen=True)
class Exported:
    # To be stored in the document, or the next export cannot tell what has moved.
    log: ExportLog
    files: tuple[Path, ...]
    meetups: int
    # What importing the new files will not put right.
    checklist: tuple[Chore, ...] = ()


def export_calendar(
    group: Group,
    path: Path,
    today: date,
    options: ExportOptions,
    person_id: str | None = None,
    only_new: bool = False,
) -> Exported:
    """Write the group's or one person's meetups to `path`, and to further parts if too large.

    With `only_new`, just the events that their calendar lacks.
    """
    if person_id is not None and person_id not in group.person:
        raise PolycalError(tr("That person is not in the group."))
    if group.exports.folder and (mark_of(path) or "").startswith(family_mark(group, feed=True)):
        raise PolycalError(
            tr("{file} is kept current for subscribers. Choose another name.").format(file=path)
        )
    export = _Export(group, today, options, Audience(person_id), only_new)
    return export.finished(export.write(person_id, path))


def export_each(
    group: Group, folder: Path, today: date, options: ExportOptions, only_new: bool = False
) -> Exported:
    """Write a file for each person into `folder`."""
    export = _Export(group, today, options, Audience(each=True), only_new)
    names = Folder(folder)
    files = []
    for person in group.people:
        path = names.place(file_stem(group, person.id), file_mark(group, person.id, feed=False))
        files += export.write(person.id, path, names)
    return export.finished(files)


def calendar_writer(scope: Scope) -> "CalendarWriter":
    # Importing icalendar would slow the window's start.
    from polycal.formats.ics.writing import CalendarWriter

    return CalendarWriter(scope)


def calendar_name(scope: Scope, person_id: str | None) -> str:
    if scope.options.discreet:
        return tr("Meetups")
    if person_id is None:
        return scope.group.name.strip() or tr("Meetups")
    return tr("{name}’s meetups").format(name=scope.group.person[person_id].name)


def in_date_order(differences: list[Difference]) -> list[Issued]:
    issued = (each.wanted for each in differences if each.wanted)
    return sorted(issued, key=lambda each: each.event.days[0])


class _Export:
    def __init__(
        self, group: Group, today: date, options: ExportOptions, audience: Audience, only_new: bool
    ) -> None:
        if only_new and options.fresh_uids:
            raise PolycalError(tr("Brand-new events replace all others, so export them all."))
        self._scope = scope = Scope.checked(group, today, options)
        self._audience, self._only_new = audience, only_new
        self._writer = calendar_writer(scope)
        self._ledger = ExportLedger(scope, today, only_new)
        self._differences = self._ledger.compare_all(audience)
        self._in_file: dict[str | None, list[Difference]] = {}
        for each in self._differences:
            if self._is_written(each):
                self._in_file.setdefault(owner_of(each.holder), []).append(each)

    def _is_written(self, difference: Difference) -> bool:
        return difference.change is Change.ADD if self._only_new else bool(difference.wanted)

    def write(self, person_id: str | None, path: Path, names: Folder | None = None) -> list[Path]:
        issued = in_date_order(self._in_file.get(person_id, []))
        name = calendar_name(self._scope, person_id)
        mark = file_mark(self._scope.group, person_id, feed=False)
        if path.exists() and not path.is_file():
            # A pipe has no place beside it for further parts.
            write_atomically(path, self._writer.whole(issued, name, mark))
            return [path]
        first, *rest = self._writer.parts(issued, name, mark)
        write_atomically(path, first)
        names = names or Folder(path.parent)
        files = [path]
        for number, part in enumerate(rest, 2):
            files.append(names.place(f"{path.stem} (part {number})", mark))
            write_atomically(files[-1], part)
        for stale in names.unused_parts(path, mark):
            with suppress(OSError):
                stale.unlink()
        return files

    def finished(self, files: list[Path]) -> Exported:
        scope, ledger = self._scope, self._ledger
        written = [each for theirs in self._in_file.values() for each in theirs]
        left = [each for each in self._differences if not self._is_written(each)]
        ledger.acknowledge([*written, *(each for each in left if each.change is Change.NONE)])
        ledger.list_for_deletion(each for each in left if each.change is Change.DELETE)
        options = replace(scope.options, fresh_uids=False)
        last = LastExport(self._audience, options, scope.days.last, self._only_new)
        return Exported(
            replace(scope.group.exports.after(last), sources=ledger.sources),
            tuple(files),
            count_meetups((each.wanted for each in written), scope),
            chores_of(scope, left),
        )
