"""The columns' meanings that the user chose, kept for the next table with the same headings."""

import json
from contextlib import suppress
from pathlib import Path

from polycal.errors import PolycalError
from polycal.folders import make_private, settings_folder
from polycal.formats import storage
from polycal.formats.tables.reading import Column

_MOST_TABLES = 100


def _path() -> Path:
    return settings_folder() / "readings.json"


def _stored() -> dict[str, list[str]]:
    """A damaged file costs only the convenience."""
    with suppress(PolycalError, ValueError, AttributeError, TypeError):
        found = json.loads(storage.read_bytes(_path(), most_megabytes=5))
        return {key: list(map(str, columns)) for key, columns in found.items()}
    return {}


def recall() -> dict[str, tuple[Column, ...]]:
    return {
        key: tuple(Column.parse(text) or Column() for text in columns)
        for key, columns in _stored().items()
    }


def remember(key: str, columns: tuple[Column, ...] | None) -> None:
    """With None, forget them."""
    kept = [each for each in _stored().items() if each[0] != key]
    if columns is not None:
        kept.append((key, list(map(str, columns))))
    with suppress(PolycalError, OSError):
        make_private(settings_folder())
        storage.write_atomically(_path(), json.dumps(dict(kept[-_MOST_TABLES:])).encode())
