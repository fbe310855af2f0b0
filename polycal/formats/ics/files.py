"""Names calendar files, and tells those that polycal wrote by a mark inside them."""

import re
import unicodedata
from collections.abc import Iterator
from hashlib import sha256
from itertools import count
from pathlib import Path

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.language import tr

SUFFIX = ".ics"
_MARK = re.compile(rb"\r\n(X-POLYCAL-FILE:[0-9a-f]{16}-[0-9a-f]{16})\r\n")
_HEAD_BYTES = 256
_MAX_STEM_BYTES = 120
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\u202a-\u202e\u2066-\u2069]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.I)


def family_mark(group: Group, feed: bool) -> str:
    """How the marks begin of a group's subscribed files, or of its files for importing."""
    return f"X-POLYCAL-FILE:{_digest(f'{group.id} {feed}')}-"


def file_mark(group: Group, person_id: str | None, feed: bool) -> str:
    """The line that says whose calendar a file is, without saying it to anyone else."""
    return family_mark(group, feed) + _digest(f"{group.id} {person_id!r}")


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:16]


def file_stem(group: Group, person_id: str | None, discreet: bool = False) -> str:
    """The group's or the person's name, as far as every file system can hold it.

    A person's file has their name even if it is `discreet`, or it might be handed to another.
    """
    name = ("" if discreet else group.name) if person_id is None else group.person[person_id].name
    stem = " ".join(_FORBIDDEN.sub(" ", name).split())
    stem = stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore").strip(". ") or tr("Meetups")
    return f"_{stem}" if _WINDOWS_DEVICE.match(stem) else stem


def mark_of(path: Path) -> str | None:
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            found = _MARK.search(file.read(_HEAD_BYTES))
    except OSError:
        return None
    return found[1].decode() if found else None


class Folder:
    """Hands out file names that replace nothing but an earlier copy of the same calendar."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._existing = {_comparable(entry.name): entry for entry in sorted(path.iterdir())}
        except (OSError, ValueError) as error:
            raise PolycalError(
                tr("The folder {folder} cannot be opened.").format(folder=path)
            ) from error
        self._given: set[str] = set()

    def marked(self, start: str) -> dict[str, list[Path]]:
        """The calendar files whose mark begins so, by mark."""
        found: dict[str, list[Path]] = {}
        for name, path in self._existing.items():
            if name.endswith(SUFFIX) and (mark := mark_of(path)) and mark.startswith(start):
                found.setdefault(mark, []).append(path)
        return found

    def place(self, stem: str, mark: str) -> Path:
        for name in _numbered(stem):
            key = _comparable(name)
            existing = self._existing.get(key)
            if key not in self._given and (existing is None or mark_of(existing) == mark):
                break
        self._given.add(key)
        return existing or self._path / name

    def unused_parts(self, first: Path, mark: str) -> list[Path]:
        """Further parts of the file `first`, left over from an export that needed more."""
        start = _comparable(f"{first.stem} (part ")
        return [
            path
            for name, path in self._existing.items()
            if name.startswith(start) and name not in self._given and mark_of(path) == mark
        ]


def _numbered(stem: str) -> Iterator[str]:
    yield stem + SUFFIX
    yield from (f"{stem} ({number}){SUFFIX}" for number in count(2))


def _comparable(name: str) -> str:
    """Windows and macOS take names that differ in case or composition for one file."""
    return unicodedata.normalize("NFC", name).casefold()
