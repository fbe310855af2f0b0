"""Rows of cells, wherever they came from."""

import re
from dataclasses import dataclass
from functools import cached_property

MAX_ROWS = 60_000
MAX_CELLS = 5_000_000
# Those further right are named as unread.
MAX_COLUMNS = 1_000
# How far down a header may stand, below titles and notes.
HEAD_ROWS = 30

_PADDING = " \t\r\n\0\x1a\xa0\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"
_WEB_SPACE = re.compile("&(nbsp|#160|#xa0);", re.IGNORECASE)
# A spreadsheet runs a cell that begins like this, unless an apostrophe comes first.
FORMULA_START = re.compile(r"'*[=+\-@]")


@dataclass(frozen=True, slots=True)
class Row:
    # As a spreadsheet would number it.
    number: int
    cells: list[str]
    # The columns of each merged cell, whose text stands in the first.
    merged: tuple[range, ...] = ()

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def spanning(self, column: int) -> str:
        return self[next((each[0] for each in self.merged if column in each), column)]

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


@dataclass(frozen=True)
class Grid:
    # Without the empty ones.
    rows: list[Row]
    # That of its sheet, in a workbook.
    name: str = ""
    is_hidden: bool = False
    # In text.
    delimiter: str = ""
    # Lines of names, which may have bullets or commas.
    is_list: bool = False
    # A sheet of which at most the first rows were read.
    is_too_large: bool = False
    # The row number and column of each formula that was never worked out.
    unsaved: tuple[tuple[int, int], ...] = ()

    @cached_property
    def width(self) -> int:
        return min(max((len(row.cells) for row in self.rows), default=0), MAX_COLUMNS)


def tidied(cell: str) -> str:
    cell = _WEB_SPACE.sub(" ", cell) if "&" in cell else cell
    cell = cell.strip(_PADDING).strip().replace("\xa0", " ")
    return cell[1:] if cell[:1] == "'" and FORMULA_START.match(cell) else cell
