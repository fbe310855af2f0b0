"""Imports in the window. Each shows its own errors, and returns the new group or None."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from polycal.errors import PolycalError
from polycal.formats import storage
from polycal.formats.busy import is_calendar, read_busy_times
from polycal.formats.preview.draft import Draft
from polycal.formats.source import MAX_FILE_MEGABYTES, Source
from polycal.group.edits.membership import with_busy_times
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.language import tr
from polycal.ui.dialogs.waiting import wait_for
from polycal.ui.importing.busy_dialog import BusyDialog
from polycal.ui.importing.preview_dialog import PreviewDialog
from polycal.ui.look.widgets import tell
from polycal.ui.state.background import Cancelled


def import_file(parent: QWidget | None, group: Group, path: Path, today: date) -> Group | None:
    """Pairs, a matrix, people, contacts or a calendar, whichever the file holds."""
    if is_calendar(path):
        return import_busy(parent, group, None, path, today)

    try:
        source = Source(path.name, storage.read_bytes(path, MAX_FILE_MEGABYTES))
    except PolycalError as error:
        tell(parent, tr("Import"), error)
        return None
    first = Draft(source, group, today)
    imported = _confirmed(parent, lambda: PreviewDialog(parent, first))
    if not (imported and first.next_sheet):
        return imported
    second = Draft(source, imported, today, is_last=True)
    second.choose_sheet(first.next_sheet)
    return _confirmed(parent, lambda: PreviewDialog(parent, second)) or imported


def import_text(parent: QWidget | None, group: Group, text: str, today: date) -> Group | None:
    """Cells pasted from a spreadsheet, or a list of names."""
    source = Source(tr("Pasted text"), text.encode(errors="replace"), pasted=True)
    return _confirmed(parent, lambda: PreviewDialog(parent, Draft(source, group, today)))


def import_busy(
    parent: QWidget | None, group: Group, person_id: str | None, path: Path, today: date
) -> Group | None:
    """With no `person_id`, the preview asks whose calendar it is."""

    def read(owner: str | None) -> tuple[BusyTimes, list[str]]:
        return _read_calendar(parent, group, owner, path, today)

    def dialog() -> BusyDialog:
        if not group.people:
            raise PolycalError(tr("This is a calendar. First add the person it belongs to."))
        return BusyDialog(parent, group, person_id, read)

    return _confirmed(parent, dialog)


def refresh_busy(parent: QWidget | None, group: Group, person_id: str, today: date) -> Group | None:
    """Read the person's calendar file again. It speaks up only if something is amiss."""
    before = group.person[person_id].busy
    if before is None:
        return None
    try:
        busy, notes = _read_calendar(parent, group, person_id, Path(before.source), today)
    except Cancelled:
        return None
    except PolycalError as error:
        tell(parent, tr("Import"), f"{error}\n\n" + tr("The busy times stay as they were."))
        return None
    if notes:
        tell(parent, tr("Import"), "\n".join(notes))
    return with_busy_times(group, person_id, busy)


def _read_calendar(
    parent: QWidget | None, group: Group, person_id: str | None, path: Path, today: date
) -> tuple[BusyTimes, list[str]]:
    """Whole days, and times with no zone, are those of its owner."""
    zone = group.zone_of(group.person[person_id]) if person_id else group.options.timezone
    read = partial(read_busy_times, path, zone, today)
    busy, warnings = wait_for(parent, path.name, read)
    return busy, [warning.removeprefix(f"{path}: ") for warning in warnings]


def _confirmed(
    parent: QWidget | None, make: Callable[[], PreviewDialog | BusyDialog]
) -> Group | None:
    try:
        dialog = make()
    except Cancelled:
        return None
    except PolycalError as error:
        tell(parent, tr("Import"), error)
        return None
    return dialog.group if dialog.exec() else None
