"""The rows under a header, with what every kind of table needs in order to read them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
from polycal.formats.tables.cells.plain import is_total, says_nothing
from polycal.formats.tables.grid import Row
from polycal.formats.tables.reading import (
    PERSONS,
    READ,
    RHYTHMS,
    UNITS,
    Choices,
    Column,
    Meaning,
    TableReading,
    Wanted,
)
from polycal.group.parsing.intervals import parse_number
from polycal.language import tr

MAX_CELL_LENGTH = 5_000
_EXAMPLE = re.compile(r"\(?(e\.g\.|example:|z\. ?b\.)", re.IGNORECASE)
# A footnote, a label with a colon, or a sentence.
_REMARK = re.compile(r"[*#†].+|.*:( .*)?|[A-Z](.*?\s[a-z]{4,}\b){2}.*", re.DOTALL)


def column_option(label: str, meaning: object) -> str:
    """As it would be typed in a shell."""
    argument = f"{label}={meaning}"
    if re.search('["$`\\\\!]', argument):
        return "--column '{}'".format(argument.replace("'", "'\\''"))
    return f'--column "{argument}"'


@dataclass(frozen=True)
class Table:
    reading: TableReading
    choices: Choices
    today: date
    doubts: Doubts
    # By position: the units that were asked about or assumed.
    settled: dict[int, str] = field(default_factory=dict)

    @property
    def columns(self) -> tuple[Column, ...]:
        """The reading's, with the units that have been settled."""
        return tuple(
            Column(each.meaning, each.unit or self.settled.get(at, ""))
            for at, each in enumerate(self.reading.columns)
        )

    @cached_property
    def needs_partner(self) -> bool:
        """True of a list of people who all meet one person that it does not name."""
        reading, choices = self.reading, self.choices
        if choices.wanted is not Wanted.RELATIONSHIPS:
            return False
        return reading.names_one_side and (
            reading.has(*RHYTHMS, Meaning.LAST_MET) or bool(choices.partner)
        )

    @property
    def lists_people(self) -> bool:
        return self.reading.names_one_side and not self.needs_partner

    @cached_property
    def rows(self) -> list[Row]:
        """Without totals, titles and footnotes, each of which is named as skipped."""
        header, rows = self.reading.header, []
        for row in self.reading.body:
            if header and row.cells == header.cells:
                continue  # Tables pasted one under another repeat their header.
            filled = row.filled
            if self._is_of_totals(row, filled):
                self.doubts.skip(row.number, filled[0], tr("It is a row of totals."))
            elif self._is_informal and _EXAMPLE.match(filled[0]):
                self.doubts.skip(row.number, filled[0], tr("It is an example."))
            elif self._is_informal and len(filled) == 1 and _is_remark(row):
                self.skip_remark(row)
            else:
                rows.append(row)
        return rows

    @cached_property
    def _is_informal(self) -> bool:
        names = self.reading.positions(*PERSONS, Meaning.PEOPLE)
        return len(self.reading.columns) > 1 and not any(map(self.reading.is_literal, names))

    def _is_of_totals(self, row: Row, filled: list[str]) -> bool:
        """Someone may be called Sum, so the rest of the row has to look the part."""
        if not is_total(filled[0]) or (self.reading.is_export and row[1]):
            return False
        if filled[0].casefold() in ("sum", "suma", "count") and row is not self.reading.body[-1]:
            return False
        return all(cell[0].isdigit() or says_nothing(cell) for cell in filled[1:2])

    def skip_remark(self, row: Row) -> None:
        reason = tr("“{text}” stands alone, like a title or a note.")
        self.doubts.skip(row.number, row.filled[0], reason.format(text=row.filled[0][:60]))

    def cells(self, *positions: int) -> list[tuple[int, str]]:
        """Those that are filled, each with its row number."""
        return [
            (row.number, row[at][:MAX_CELL_LENGTH])
            for at in positions
            for row in self.rows
            if row[at]
        ]

    def check_width(self, row: Row) -> None:
        """A stray separator shifts every cell after it."""
        delimiter = self.reading.grid.delimiter
        if delimiter and any(row.cells[self._width :]):
            problem = tr(
                "There are more cells than headings. "
                "Put quotation marks around a value that contains “{mark}”."
            )
            raise PolycalError(problem.format(mark=delimiter))

    @cached_property
    def _width(self) -> int:
        first = next(row for row in self.reading.grid.rows if row.number >= self.reading.header_row)
        read = self.reading.positions(*READ)
        return max(len(first.cells), read[-1] + 1)

    def option(self, position: int, meaning: object) -> str:
        return column_option(self.reading.label(position), meaning)

    def likely(self, meaning: str) -> str:
        """The option that gives this meaning to the first unread column that could have it."""
        body = self.reading.body[:20]
        for at in self.reading.positions(Meaning.IGNORE):
            cells = [row[at] for row in body if row[at]]
            if meaning in PERSONS:
                could_be = not any(re.search(r"[\d@]", cell) for cell in cells)
            else:
                could_be = at > 0 and all(map(parse_number, cells))
            if cells and could_be:
                return self.option(at, meaning)
        return column_option("HEADING", meaning)

    def ask_unit(
        self, position: int, row: int, doubt: str, choices: Sequence[tuple[str, str]], fix: str = ""
    ) -> str:
        fix = f"{fix} {self._unit_options(position, choices)}".strip()
        unit = self.doubts.ask(row, doubt, fix, choices)
        if doubt in (self.doubts.answers or ()) and self._takes(position, unit):
            self.settled[position] = unit
        return unit

    def assume_unit(
        self, position: int, assumption: str, choices: Sequence[tuple[str, str]]
    ) -> str:
        fix = self._unit_options(position, choices)
        unit = self.doubts.assume(assumption, choices, fix)
        return self.settled.setdefault(position, unit) if self._takes(position, unit) else unit

    def _takes(self, position: int, unit: str) -> bool:
        """A column of weekdays may hold hours too, but has no clock for a unit."""
        return unit in UNITS.get(self.reading.columns[position].meaning, ())

    def _unit_options(self, position: int, choices: Sequence[tuple[str, str]]) -> str:
        first, *others = (unit for _, unit in choices)
        if not self._takes(position, first):
            return ""
        option = self.option(position, Column(self.reading.columns[position].meaning, first))
        return f"Choose with {option}, or :{', :'.join(others)}."


def _is_remark(row: Row) -> bool:
    return bool(row.merged or _REMARK.fullmatch(row.filled[0][:300]))
