"""Recognises a who-by-whom table, and the unit that its corner or title gives."""

import re
from collections.abc import Sequence

from polycal.formats.tables.cells.plain import is_total
from polycal.formats.tables.cells.rhythms import is_rhythm
from polycal.formats.tables.grid import HEAD_ROWS, Row
from polycal.formats.tables.matrix import is_blank
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import RHYTHMS, Column, Meaning
from polycal.group.values.people import name_key

# The parts of a title that could stand alone as a heading.
_PHRASES = (
    r"[^()\[\],:;–—]+",
    r"(?i)\b(?:in|en|every [nx]|(?:times )?(?:per|pro|par|a)) \w+\W*$",
    r"(?i)\b\w+ between\b|\b(?:growth.)?(?:rate|weight)(?=s?\b)",
)


def _side(rows: Sequence[Row]) -> int:
    """The column with the names, after any empty margin."""
    return min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)


def is_matrix(top: Row, body: Sequence[Row]) -> bool:
    if not body:
        return False
    side = _side(body)
    names = [name for name in top.cells[side + 1 : 200] if name]
    shared = len({*map(name_key, names)} & {name_key(row[side]) for row in body})
    if len(names) < 2 or not (shared or not top[side] or _unit_of(top[side]) is not None):
        return False
    inner = [cell for row in body for cell in row.cells[side + 1 : 200] if not is_blank(cell)]
    inner = [cell for cell in inner[:200] if cell.casefold() != "x"]
    if 2 * sum(map(is_rhythm, inner)) < len(inner):
        return False
    # Mentors by mentees share no names, so then the headings must not be columns.
    is_two_sided = inner and not any(map(understand, names))
    return shared >= 2 or bool((shared or is_two_sided) and not any(map(is_rhythm, names)))


def matrix_columns(above: Sequence[Row], top: Row, body: Sequence[Row], width: int) -> list[Column]:
    side = _side(body[:HEAD_ROWS])
    captions = [top[side], *(cell for row in reversed(above) for cell in row.filled)]
    phrases = (each for text in captions for p in _PHRASES for each in re.findall(p, text[:300]))
    unit = next(filter(None, map(_unit_of, phrases)), "")
    down = {name_key(row[side]) for row in body}
    columns = []
    for at in range(width):
        cells = [row[at] for row in body[:HEAD_ROWS] if row[at] and not is_blank(row[at])]
        is_other = cells and name_key(top[at]) not in down and not any(map(is_rhythm, cells))
        is_person = at > side and (top[at] or cells) and not is_total(top[at]) and not is_other
        columns.append(Column(Meaning.MATRIX, unit) if is_person else Column())
    columns[side] = Column(Meaning.NAME)
    return columns


def _unit_of(phrase: str) -> str | None:
    """None if it says nothing of how often, and empty if it gives no unit."""
    for column in understand(re.sub(r"(?i)(rate|weight)s\b", r"\1", phrase)).columns:
        if column.meaning in RHYTHMS:
            return "rate" if column.meaning == Meaning.GROWTH_RATE else column.unit
    return None
