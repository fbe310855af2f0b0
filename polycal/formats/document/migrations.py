"""Brings the record of an older format up to the present one, a version at a time.

A record may be damaged in any way. Whatever is not as expected is left for the reader to report.
"""

from collections.abc import Callable
from typing import Any

Record = dict[str, Any]


def migrate(record: Record, version: int) -> None:
    for step in _STEPS[version - 1 :]:
        step(record)


def _beyond_pairs(record: Record) -> None:
    """Format 1 knew only pairs, and told a pair's two calendars apart by position."""
    _rename(_child(_child(record, "plan"), "lower_bound"), "pairs", "relationships")
    exports = _child(record, "exports")
    _rename(exports, "pairs", "sources")
    for source in _items(exports, "sources", dict):
        source["ids"] = ids = sorted(_items(source, "ids", str))
        owners = dict(zip(("first", "second"), ids, strict=False))
        for events in _items(source, "events", dict):
            events["held_by"] = [
                f"person {owners[holder]}" if holder in owners else holder
                for holder in _items(events, "held_by", str)
            ]


def _keys_as_in_tables(record: Record) -> None:
    """Format 2 had a key of its own for pauses."""
    for relationship in _items(record, "relationships", dict):
        _rename(relationship, "pauses", "paused")


def _child(record: Record, key: str) -> Record:
    child = record.get(key)
    return child if isinstance(child, dict) else {}


def _items(record: Record, key: str, kind: type) -> list[Any]:
    items = record.get(key)
    return [item for item in items if isinstance(item, kind)] if isinstance(items, list) else []


def _rename(record: Record, old: str, new: str) -> None:
    if old in record:
        record[new] = record.pop(old)


_STEPS: list[Callable[[Record], None]] = [_beyond_pairs, _keys_as_in_tables]
VERSION = len(_STEPS) + 1
