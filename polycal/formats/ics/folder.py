"""Keeps a folder of calendar files current, for calendars that subscribe to a link to one.

A link points to a file's name, so a file keeps its name for good and is found by its mark.
"""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from polycal.errors import PolycalError
from polycal.formats.ics.events import Scope, days_covered
from polycal.formats.ics.exporting import (
    Exported,
    calendar_name,
    calendar_writer,
    in_date_order,
)
from polycal.formats.ics.files import Folder, family_mark, file_mark, file_stem
from polycal.formats.ics.ledger import ExportLedger, count_meetups
from polycal.formats.storage import write_atomically
from polycal.group.model.group import Group
from polycal.group.values.export_log import (
    KEPT_FOLDER,
    Audience,
    ExportLog,
    ExportOptions,
    KeptFolder,
    Reach,
)
from polycal.language import tr


def keep_folder(
    group: Group, folder: Path, today: date, options: ExportOptions, audience: Audience
) -> Exported:
    """Write the audience's files and keep them current, along with any already kept there."""
    kept, folder = group.exports.folder, folder.absolute()
    earlier = kept.audiences if kept and Path(kept.path) == folder else ()
    audiences = (*(each for each in earlier if each != audience), audience)
    exported = _write_feeds(group, folder, today, options, audiences)
    # From now on the folder is what calendars follow, so an older export is nobody's concern.
    return replace(exported, log=replace(exported.log, last=None, earlier=()))


def refresh_folder(group: Group, today: date) -> ExportLog:
    """Bring the kept folder up to date, if there is one, and return the log to store.

    The log also gets the reach of the sync that follows a save.
    """
    if group.plan and (synced := group.exports.synced):
        log = with_reach(group, today, synced.days)
        group = group if log is group.exports else replace(group, exports=log)
    kept = group.exports.folder
    if kept is None or group.plan is None:
        return group.exports
    folder = Path(kept.path)
    # A document from another computer must not put its files into some folder of the same name.
    if not Folder(folder).marked(family_mark(group, feed=True)):
        raise PolycalError(
            tr(
                "The subscribed calendar files are no longer in {folder}. "
                "Under Export, choose the folder again or stop keeping it."
            ).format(folder=folder)
        )
    return _write_feeds(group, folder, today, kept.options, kept.audiences).log


def with_reach(group: Group, today: date, days: int | None) -> ExportLog:
    """The log, saying that servers are sent so many days from today, or that there are none."""
    log = group.exports
    if days is None or group.plan is None:
        return replace(log, synced=None) if log.synced else log
    covered = days_covered(group.plan, today, ExportOptions(days), group.one_offs)
    reach = Reach(days, covered.last)
    return log if log.synced == reach else replace(log, synced=reach)


def _write_feeds(
    group: Group, folder: Path, today: date, options: ExportOptions, audiences: tuple[Audience, ...]
) -> Exported:
    scope = Scope.checked(group, today, options)
    sources = {owner: scope.sources_of(Audience(owner)) for owner in _owners(group, audiences)}
    events = scope.events(list(dict.fromkeys(s for theirs in sources.values() for s in theirs)))
    ledger, writer, names = ExportLedger(scope, today), calendar_writer(scope), Folder(folder)
    differences = {
        source: ledger.compare(source, events.get(source, []), KEPT_FOLDER)
        for source in {**events, **group.exports.sources}
    }
    existing = names.marked(family_mark(group, feed=True))
    files = []
    for owner, theirs in sources.items():
        mark = file_mark(group, owner, feed=True)
        in_order = in_date_order([each for source in theirs for each in differences[source]])
        data = writer.whole(in_order, calendar_name(scope, owner), mark, feed=True)
        for path in existing.pop(mark, None) or [names.place(file_stem(group, owner), mark)]:
            _write_if_changed(path, data)
            files.append(path)
    # Emptied, not deleted: a calendar whose link goes dead keeps showing the old events.
    for mark, paths in existing.items():
        for path in paths:
            _write_if_changed(path, writer.whole([], tr("Meetups"), mark, feed=True))
    delivered = [each for theirs in differences.values() for each in theirs]
    ledger.acknowledge(delivered)
    kept = KeptFolder(str(folder), audiences, replace(options, fresh_uids=False), scope.days.last)
    log = replace(group.exports, folder=kept, sources=ledger.sources)
    return Exported(log, tuple(files), count_meetups(delivered, scope))


def _owners(group: Group, audiences: tuple[Audience, ...]) -> list[str | None]:
    """The people who get a file, and None if the group does."""
    owners: list[str | None] = [None] if Audience() in audiences else []
    chosen = {audience.person_id for audience in audiences}
    everyone = any(audience.each for audience in audiences)
    return owners + [person.id for person in group.people if everyone or person.id in chosen]


def _write_if_changed(path: Path, data: bytes) -> None:
    """Spares the sync program an upload on every save."""
    with suppress(OSError):
        if path.stat().st_size == len(data) and path.read_bytes() == data:
            return
    write_atomically(path, data)
