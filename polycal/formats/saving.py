"""Saving as people mean it: the document, and the folder of calendars that follows it."""

import json
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from polycal.errors import PolycalError
from polycal.formats.document import copies, encode, load_document, save_document
from polycal.formats.document.places import note_saved
from polycal.formats.ics import refresh_folder
from polycal.formats.storage import same_file, set_aside
from polycal.group.model.group import Group
from polycal.language import tr


@dataclass(frozen=True)
class Saved:
    # It may have become a copy, or gained the record of a refreshed folder.
    group: Group
    digest: str
    # What went wrong after the document was safe.
    warning: str | None = None
    # Where the file that this one replaced is kept.
    replaced: Path | None = None
    # False if the file lacks the record of the refreshed folder.
    complete: bool = True

    @property
    def notes(self) -> list[str]:
        """What else the user should hear of."""
        if self.replaced is None:
            return []
        return [tr("The file that was replaced is kept as {file}.").format(file=self.replaced.name)]


def save_group(
    group: Group,
    path: Path,
    today: date,
    expected: str | None = None,
    *,
    source: Path | None = None,
    replace_original: bool = False,
) -> Saved:
    """Subscribers never see a plan that was not saved, and a failing folder loses no save.

    `expected` is the digest of `path` as this group knows it; any file that it does not know is
    kept for good. `source` is the file that the group came from, if that may be another.
    """
    source = source or (path if expected else None)
    group, former = copies.as_saved_to(group, path, source, unchanged=bool(expected)), None
    if replace_original:
        group, former = copies.in_place_of_original(group, path)
    is_at_stake = not expected and _holds_something_else(path, group)
    is_backup = bool(group.original and source and not same_file(source, path))
    with set_aside(path, today) if is_at_stake else nullcontext() as replaced:
        digest = save_document(group, path, expected, is_backup=is_backup)
        saved = Saved(group, digest, replaced=replaced)
    if former:
        _make_copy_of(path, former)
    saved = _with_folder(saved, path, today)
    if (source or group.exports.ever_exported) and path.is_file():
        note_saved(group.id, path)
    return saved


def _with_folder(saved: Saved, path: Path, today: date) -> Saved:
    group = saved.group
    try:
        exports = refresh_folder(group, today) if group.plan else group.exports
    except PolycalError as error:
        warning = tr("The document was saved, but its calendar folder was not updated. {cause}")
        return replace(saved, warning=warning.format(cause=error))
    if exports == group.exports:
        return saved
    saved = replace(saved, group=replace(group, exports=exports))
    try:
        digest = save_document(saved.group, path, saved.digest, keep_backup=False)
    except PolycalError as error:
        warning = tr(
            "Your changes were saved, but not the record of what calendars were sent. "
            "Save once more. {cause}"
        )
        return replace(saved, warning=warning.format(cause=error), complete=False)
    return replace(saved, digest=digest)


def _make_copy_of(original: Path, file: Path) -> None:
    """So that other computers know too. This one goes by where it last saved the group."""
    with suppress(PolycalError):
        old = load_document(file)
        save_document(copies.as_copy(old.group, original), file, old.digest, keep_backup=False)


def _holds_something_else(path: Path, group: Group) -> bool:
    """A script that is run again, to back up a group or to plan it anew, loses nothing."""
    try:
        if not (path.is_file() and path.stat().st_size):
            return False
        old = load_document(path)
        is_own_backup = old.is_backup and old.group.id == group.id
        return not is_own_backup and _gist(old.group) != _gist(group)
    except PolycalError:
        return True
    except OSError:
        return False


def _gist(group: Group) -> object:
    """All but the plan and the ids, which can be made again until they have been exported."""
    left_out = () if group.exports.ever_exported else ("id", "plan", "review_from")
    return json.loads(
        encode(group), object_hook=lambda each: {k: each[k] for k in each if k not in left_out}
    )
