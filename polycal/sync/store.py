"""polycal's own files about connections, which only the user's account can read."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from polycal.errors import PolycalError
from polycal.folders import make_private, settings_folder
from polycal.formats.storage import read_bytes, reporting_failure, write_atomically
from polycal.language import tr

T = TypeVar("T")
Record = dict[str, Any]
_VERSION = 2
_MOST_MEGABYTES = 256


class Damaged(PolycalError):
    """One of these files cannot be understood."""


def folder(name: str) -> Path:
    return settings_folder() / name


def digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:16]


def calendar_files(group_id: str | None) -> list[Path]:
    """With None, every group's."""
    pattern = "*.json" if group_id is None else f"{digest(group_id)}-*.json"
    return sorted(folder("calendars").glob(pattern))


def read(path: Path, convert: Callable[[Record], T]) -> T:
    try:
        record = json.loads(read_bytes(path, _MOST_MEGABYTES))
        if record["version"] > _VERSION:
            raise PolycalError(tr("{file} was written by a newer polycal.").format(file=path))
        return convert(record)
    except (ValueError, LookupError, TypeError, AttributeError):
        text = tr("{file} is damaged. Delete it, and connect again.")
        raise Damaged(text.format(file=path)) from None


def write(path: Path, record: Record, version: int = 1) -> None:
    """`version` is the oldest that can read the record."""
    with reporting_failure(path):
        make_private(path.parent)
    write_atomically(path, json.dumps({"version": version, **record}).encode())


def remove(path: Path) -> None:
    with reporting_failure(path):
        path.unlink(missing_ok=True)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system lets go of this lock when its process ends, however that happens."""
    with reporting_failure(path):
        file = (make_private(path.parent) / f"{path.stem}.lock").open("ab")
    with file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise PolycalError(tr("Another polycal is syncing this calendar right now.")) from None
        except OSError:
            # Some network drives have no locks. Conditional writes keep the calendar right anyway.
            pass
        yield
