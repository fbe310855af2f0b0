"""The .polycal document: versioned JSON that holds a group, its history and its plan."""

import json
import re
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from polycal.errors import PolycalError
from polycal.formats.document.fields import Fields
from polycal.formats.document.migrations import VERSION as VERSION
from polycal.formats.document.migrations import migrate
from polycal.formats.document.places import MAX_MEGABYTES as MAX_MEGABYTES
from polycal.formats.document.places import place_of
from polycal.formats.document.reading import GroupReader, UnknownZone
from polycal.formats.document.writing import group_record, readable_json
from polycal.formats.storage import (
    DOCUMENT_SUFFIX,
    backup_path,
    has_document_name,
    holds_document,
    read_bytes,
    write_document,
)
from polycal.group.model.group import Group
from polycal.group.planning.framing import check_plan
from polycal.group.planning.inheriting import clash_in, inherit
from polycal.group.values.clock import today_in
from polycal.language import tr

SUFFIX = DOCUMENT_SUFFIX


class ForeignDocument(PolycalError):
    """Not a polycal document at all."""


class DamagedDocument(PolycalError):
    """A polycal document that is cut short or was edited into something invalid."""


class NewerDocument(PolycalError):
    """Written by a later polycal."""


class ChangedOnDisk(PolycalError):
    """Something else wrote the file after it was read."""


class Document(NamedTuple):
    """If the stored plan no longer fits, `group.plan_is_current` is false and a notice says so."""

    group: Group
    # Identifies the bytes that were read, for `save_document`.
    digest: str
    notices: tuple[str, ...] = ()
    # Where the file was when it was written, which tells a copy from the original.
    saved_as: str | None = None
    # Written as a copy of another file, and not worked on since.
    is_backup: bool = False


def encode(group: Group, saved_as: str | None = None, is_backup: bool = False) -> bytes:
    place: dict[str, object] = {"saved_as": saved_as} if saved_as else {}
    place |= {"backup": True} if is_backup else {}
    record = {"format": "polycal", "version": VERSION, **place, **group_record(group)}
    return (readable_json(record) + "\n").encode()


def decode(data: bytes, name: str) -> Document:
    record = _parse(data, name)
    try:
        version = Fields({"version": record.pop("version", None)}, "").number("version", 1, 10**9)
        if version > VERSION:
            raise NewerDocument(
                tr(
                    "{file} was saved by a newer polycal (format {version}). "
                    "Update polycal to open it."
                ).format(file=name, version=version)
            )
        migrate(record, version)
        saved_as = Fields({"saved_as": record.pop("saved_as", None)}, "").optional_text("saved_as")
        is_backup = record.pop("backup", None) is True
        reader = GroupReader(Fields(record, ""))
        group = reader.group()
    except NewerDocument:
        raise
    except UnknownZone as error:
        raise PolycalError(
            tr(
                "{file} uses the time zone “{zone}”, which this computer does not know. "
                "Update polycal to get the latest zones, or correct the name in the file."
            ).format(file=name, zone=error)
        ) from None
    except PolycalError as error:
        raise _damaged(name, str(error)) from None
    notices = reader.notices
    if version < 3 and group.plan and group.plan.basis:
        # That digest is of another kind, so only the rules can tell whether the plan fits.
        group = inherit(group)
    if plan := group.plan:
        try:
            check_plan(group)
        except PolycalError as error:
            cause = (
                error if group.plan_is_current else tr("The group has changed since it was made.")
            )
            group = replace(group, plan=replace(plan, basis=""))
            notices.append(tr("The saved plan no longer fits. {cause}").format(cause=cause))
        else:
            if clash := clash_in(group, today_in(group.options.timezone)):
                notices.append(clash)
    return Document(group, _digest(data), tuple(notices), saved_as or None, is_backup)


def load_document(path: Path) -> Document:
    """Just what the file says. To work on the group, use `copies.open_group`."""
    return decode(read_bytes(path, MAX_MEGABYTES), str(path))


def is_document(path: Path) -> bool:
    """Going by its name or its first bytes; other files are imports."""
    return has_document_name(path) or holds_document(path)


def usable_backup(path: Path) -> Path | None:
    """The version before the last save, if it opens."""
    try:
        load_document(backup_path(path))
    except PolycalError:
        return None
    return backup_path(path)


def digest_on_disk(path: Path) -> str | None:
    return _digest(read_bytes(path, MAX_MEGABYTES)) if path.is_file() else None


def save_document(
    group: Group,
    path: Path,
    expected: str | None = None,
    keep_backup: bool = True,
    is_backup: bool = False,
) -> str:
    """Keep the previous version beside it, and return the new digest.

    With `expected`, refuse to replace a file that has any other digest.
    """
    if group.plan:
        check_plan(group)
    data = encode(group, place_of(path), is_backup)
    if len(data) > MAX_MEGABYTES * 2**20:
        raise PolycalError(
            tr("{file} would be larger than the limit of {n} MB.").format(
                file=path, n=MAX_MEGABYTES
            )
        )
    if expected and digest_on_disk(path) not in (expected, None):
        raise ChangedOnDisk(
            tr("{file} was changed by another program since it was opened.").format(file=path)
        )
    write_document(path, data, keep_backup)
    return _digest(data)


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def _damaged(name: str, cause: str) -> DamagedDocument:
    return DamagedDocument(tr("{file} is damaged. {cause}").format(file=name, cause=cause))


def _parse(data: bytes, name: str) -> dict[str, Any]:
    foreign = ForeignDocument(tr("{file} is not a polycal document.").format(file=name))
    # A power cut can leave a file empty or filled with zeros.
    if not data.strip(b"\0 \r\n"):
        raise _damaged(name, tr("It is empty."))
    encoding = json.detect_encoding(data)
    if not re.search(r'"format"\s*:\s*"polycal"', data.decode(encoding, "replace")):
        raise foreign
    try:
        record = json.loads(data.decode(encoding))
    except json.JSONDecodeError as error:
        cause = tr("It is cut short or garbled at line {n}.").format(n=error.lineno)
        raise _damaged(name, cause) from None
    except UnicodeDecodeError:
        raise _damaged(name, tr("It is not saved as UTF-8 text.")) from None
    except (ValueError, RecursionError):
        raise _damaged(name, tr("It holds an absurd number or is nested too deeply.")) from None
    if not isinstance(record, dict) or record.pop("format", None) != "polycal":
        raise foreign
    return record
