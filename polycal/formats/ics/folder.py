"""Keeps a folder of calendar files current, for calendars that subscribe to a link to one.

A link points to a file's name, so a file keeps its name for good and is found by its mark.
"""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import reduce
from pathlib import Path

from polycal.errors import PolycalError
from polycal.formats.ics.exporting import (
    Exported,
    calendar_name,
    calendar_writer,
    in_date_order,
)
from polycal.formats.ics.files import Folder, family_mark, file_mark, file_stem
from polycal.formats.ics.form import PROPERTY, form_text, newly_revealed, parse_form
from polycal.formats.ics.ledger import ExportLedger, count_meetups
from polycal.formats.ics.scope import Scope, days_covered
from polycal.formats.storage import write_atomically
from polycal.group.model.group import Group
from polycal.group.values.export_log import (
    KEPT_FOLDER,
    MAX_EXPORT_DAYS,
    Audience,
    ExportLog,
    ExportOptions,
    KeptFolder,
    Reach,
)
from polycal.language import tr

_HEAD_BYTES = 4096


class WouldReveal(PolycalError):
    """Subscribers would see more than they do, so the user must say that they mean it."""

    def __init__(self, text: str, reserved: ExportOptions) -> None:
        super().__init__(text)
        # The options that were asked for, as far as they show nothing new.
        self.reserved = reserved


def keep_folder(
    group: Group,
    folder: Path,
    today: date,
    options: ExportOptions,
    audience: Audience,
    may_reveal: bool = False,
) -> Exported:
    """Write the audience's files and keep them current, along with any already kept there.

    A folder's files all have one form, so `options` become that of the others too.
    """
    log, folder = group.exports, folder.absolute()
    kept = log.folder if log.folder and Path(log.folder.path) == folder else None
    reserved = _within_files(options.within(kept.options) if kept else options, group, folder)
    if not may_reveal and (news := newly_revealed(options, reserved)):
        text = tr("Everyone who subscribes to a file in {folder} would also see {news}.")
        raise WouldReveal(text.format(folder=folder, news=news), reserved)
    audiences = (*(each for each in (kept.audiences if kept else ()) if each != audience), audience)
    exported = _write_feeds(group, folder, today, options, audiences)
    # From now on calendars follow the folder. Older exports matter only to a top-up's form.
    return replace(exported, log=replace(exported.log, last=None, earlier=log.imports))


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
    # The document may be an older version, from before the folder was made to show less.
    options = _within_files(kept.options, group, folder)
    return _write_feeds(group, folder, today, options, kept.audiences).log


def _within_files(options: ExportOptions, group: Group, folder: Path) -> ExportOptions:
    files = Folder(folder).marked(family_mark(group, feed=True)).values()
    forms = (_form_of(path) for paths in files for path in paths)
    return reduce(ExportOptions.within, filter(None, forms), options)


def _form_of(path: Path) -> ExportOptions | None:
    """As the file states it. Those of polycal 1.0 and 1.1 tell only whether they are discreet."""
    with suppress(OSError), path.open("rb") as file:
        head = file.read(_HEAD_BYTES).decode(errors="replace")
        if stated := re.search(rf"\n{PROPERTY}:(.*)", head):
            return parse_form(stated[1])
        titles = set(re.findall(r"\nSUMMARY:(.*)\r", head))
        names_people = re.search(r"\nSUMMARY:.*\n(LOCATION|DESCRIPTION):", head)
        if titles == {tr("Meetup")} and not names_people:
            return ExportOptions(MAX_EXPORT_DAYS, discreet=True)
    return None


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
    files, written = [], []
    for owner, theirs in sources.items():
        mark = file_mark(group, owner, feed=True)
        issued = [
            replace(each, event=event)
            for each in in_date_order([each for source in theirs for each in differences[source]])
            if (event := scope.attended(each.event, owner))
        ]
        written += issued
        data = writer.whole(issued, calendar_name(scope, owner), mark, feed=True)
        data = data.replace(mark.encode(), f"{mark}\r\n{PROPERTY}:{form_text(options)}".encode(), 1)
        stem = file_stem(group, owner, options.discreet)
        for path in existing.pop(mark, None) or [names.place(stem, mark)]:
            _write_if_changed(path, data)
            files.append(path)
    # Emptied, not deleted: a calendar whose link goes dead keeps showing the old events.
    for mark, paths in existing.items():
        for path in paths:
            _write_if_changed(path, writer.whole([], tr("Meetups"), mark, feed=True))
    ledger.acknowledge(each for theirs in differences.values() for each in theirs)
    kept = KeptFolder(str(folder), audiences, replace(options, fresh_uids=False), scope.days.last)
    log = replace(group.exports, folder=kept, sources=ledger.sources)
    return Exported(log, tuple(files), count_meetups(written, scope))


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
