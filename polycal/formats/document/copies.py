"""Tells a copy of a document from one that has moved.

A group's id makes its UIDs, marks its kept files and finds its connected calendars. So only one
file may bear it: a copy gets an id of its own, and starts with nothing exported.
"""

from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path, PurePosixPath

from polycal.errors import PolycalError
from polycal.formats.document import SUFFIX, Document, digest_on_disk, load_document
from polycal.formats.document.places import label_of, last_saved, path_at, place_of
from polycal.formats.storage import same_file
from polycal.group.model.group import Group
from polycal.group.values.export_log import ExportLog, Original
from polycal.group.values.people import new_id
from polycal.language import tr

_MOST_ORIGINALS = 8


def open_group(path: Path) -> Document:
    """Load a document to work on. If the file was copied, its group is a copy from here on."""
    document = load_document(path)
    group, saved_as = document.group, document.saved_as
    if original := _rival(group.id, path, *_former_paths(path, saved_as)) or _elder_twin(
        path, document
    ):
        # The same at each opening, so that a copy need not be saved to keep its UIDs.
        own_id = sha256(f"{place_of(path)} {document.digest}".encode()).hexdigest()[:24]
        return document._replace(group=as_copy(group, original, own_id))
    for each in group.originals:
        # Moved over its original, as by a script that writes a new file and renames it.
        if each.path == place_of(path) != saved_as and not _rival(each.id, path):
            return document._replace(group=_as_original(group, each.id, each.exports))
    return document


def may_publish(group: Group, path: Path) -> bool:
    """False if another file has become this group's document since `path` was opened."""
    return _rival(group.id, path) is None


def as_copy(group: Group, original: Path, own_id: str | None = None) -> Group:
    earlier = group.originals[1 - _MOST_ORIGINALS :]
    return replace(
        group,
        id=own_id or new_id() + new_id(),
        exports=ExportLog(),
        originals=(Original(group.id, place_of(original), group.exports), *earlier),
    )


def as_saved_to(group: Group, path: Path, source: Path | None, unchanged: bool) -> Group:
    """What the group from the file `source` is once it is saved as `path`.

    `unchanged` says that `path` is as this group last read or wrote it.
    """
    in_place = source is not None and same_file(source, path)
    if not (in_place and unchanged) and (replaced := _group_in(path)):
        # Saving over the original, or over an earlier copy, takes that file's place.
        for each in group.originals:
            if each.id == replaced.id:
                return _as_original(group, each.id, (each if unchanged else replaced).exports)
        # A copy in format 1 has its original's id, and a new backup over it stays a copy.
        if replaced.id == group.id and not (
            source and not in_place and _bears(source, group.id, path)
        ):
            knows_more = replaced.exports.ever_exported and not unchanged
            return replace(group, exports=replaced.exports) if knows_more else group
        if any(each.id == group.id for each in replaced.originals):
            return with_identity_of(group, replaced)
    if original := _rival(group.id, path):
        return as_copy(group, original)
    # A copy that was never saved still has its original's id in its file.
    ids = {group.id, *(each.id for each in group.originals[:1])}
    if source and not in_place and any(_bears(source, each, path) for each in ids):
        return as_copy(group, source)
    return group


def in_place_of_original(group: Group, path: Path) -> tuple[Group, Path | None]:
    """The copy at `path` as the original, and the file that it takes over from, if that is left."""
    original = group.original
    if original is None:
        return group, None
    known = (last_saved(original.id, path), path_at(original.path, path))
    for file in filter(None, known):
        old = None if same_file(file, path) else _group_in(file)
        if old and old.id == original.id:
            return _as_original(group, old.id, old.exports), file
    return _as_original(group, original.id, original.exports), None


def with_identity_of(group: Group, other: Group) -> Group:
    """All that makes `other` the document that it is to calendars."""
    return replace(group, id=other.id, exports=other.exports, originals=other.originals)


def copy_notice(group: Group) -> str | None:
    """For a copy of a document that calendars follow, until it has calendars of its own."""
    original = group.original
    if not (original and original.exports.ever_exported) or group.exports.ever_exported:
        return None
    return tr("This is a copy. Calendars go on following the original, {file}.").format(
        file=PurePosixPath(original.path).name
    )


def _as_original(group: Group, group_id: str, exports: ExportLog) -> Group:
    return replace(group, id=group_id, exports=exports, originals=())


def _group_in(path: Path) -> Group | None:
    with suppress(PolycalError):
        if label_of(path):
            return open_group(path).group
    return None


def _former_paths(path: Path, saved_as: str | None) -> list[Path]:
    """Where it was saved, and that name in its folder now: a shared folder has many paths."""
    if saved_as is None:
        return []
    paths = (path_at(saved_as, path), path.parent / PurePosixPath(saved_as).name)
    return [each for each in paths if each]


def _rival(group_id: str, path: Path, *candidates: Path) -> Path | None:
    """The file other than `path` that is this group's document, if there is one."""
    noted = last_saved(group_id, path)
    if noted and same_file(noted, path):
        return None
    files = (noted, *candidates) if noted else candidates
    return next((f for f in files if not same_file(f, path) and _bears(f, group_id, path)), None)


def _bears(file: Path, group_id: str, path: Path) -> bool:
    """A backup of `path`, or any file that was saved as `path`, is no rival to it."""
    label = label_of(file)
    if label is None or label.group_id != group_id or file.suffix == ".bak":
        return False
    return label.saved_as != place_of(path)


def _elder_twin(path: Path, document: Document) -> Path | None:
    """For a file that does not say that it belongs here: an older one beside it, just like it."""
    noted = last_saved(document.group.id, path)
    if document.saved_as == place_of(path) or (noted and same_file(noted, path)):
        return None
    with suppress(OSError, PolycalError):
        size = path.stat().st_size
        twins = [
            file
            for file in path.parent.glob("*" + SUFFIX)
            if file.is_file()
            and file.stat().st_size == size
            and digest_on_disk(file) == document.digest
        ]
        eldest = min([path, *twins], key=_seniority)
        return None if same_file(eldest, path) else eldest
    return None


def _seniority(file: Path) -> tuple[float, ...]:
    """Some file managers give a copy the original's time of change, but none its time of birth."""
    status = file.stat()
    return status.st_mtime, getattr(status, "st_birthtime", status.st_ctime), len(file.name)
