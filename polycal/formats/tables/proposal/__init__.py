"""Proposes a table's reading. What the user has chosen comes first."""

from collections.abc import Sequence
from dataclasses import replace

from polycal.formats.tables.cells.rhythms import is_rhythm
from polycal.formats.tables.grid import HEAD_ROWS, Grid, Row
from polycal.formats.tables.proposal.columns import with_chosen
from polycal.formats.tables.proposal.header import chosen_columns, find_header, likeliest_row, under
from polycal.formats.tables.proposal.matrix import is_matrix, matrix_columns
from polycal.formats.tables.reading import (
    OF_PEOPLE,
    RHYTHMS,
    Choices,
    Column,
    Meaning,
    TableReading,
    headings_key,
)


def propose(grid: Grid, choices: Choices) -> TableReading:
    """The result may not be usable, and is then a start for the user's own choices."""
    number = choices.header_row
    if number is None and choices.remembered:
        known = (
            row for row in grid.rows[:HEAD_ROWS] if headings_key(row.cells) in choices.remembered
        )
        number = next((row.number for row in known), None)
    reading = _found(grid, choices) if number is None else _at(grid, number, choices)
    if columns := choices.remembered.get(reading.key):
        return replace(_with_columns(reading, columns, choices), is_remembered=True)
    return reading


def _with_columns(
    reading: TableReading, columns: Sequence[Column], choices: Choices
) -> TableReading:
    headings = reading.headings
    padded = (*columns, *[Column()] * len(headings))[: len(headings)]
    chosen = with_chosen(padded, chosen_columns(headings, choices), headings, reading.body)
    return replace(reading, columns=tuple(chosen))


def _found(grid: Grid, choices: Choices) -> TableReading:
    head = grid.rows[:HEAD_ROWS]
    header = None if grid.is_list else find_header(grid, choices)
    # People called A and B look like headings, so a thin header is the last resort.
    if not (header and _is_full(header)) and not grid.is_list:
        for position, row in enumerate(head):
            if is_matrix(row, head[position + 1 :]):
                return _at(grid, row.number, choices)
        if head and all(map(_is_bare_pair, head[:3])):
            return _at(grid, 0, choices)
    if header:
        return under(grid, header.header_row, choices)
    return _at(grid, 0 if grid.width == 1 else likeliest_row(grid), choices)


def _is_full(reading: TableReading) -> bool:
    if not reading.is_usable:
        return False
    if reading.is_of_relationships:
        return reading.has(*RHYTHMS) and not reading.names_one_side
    return reading.has(*set(OF_PEOPLE) - {Meaning.NAME, Meaning.MAX_PER_WEEK}) or any(
        map(reading.is_exact, reading.positions(Meaning.MAX_PER_WEEK))
    )


def _at(grid: Grid, number: int, choices: Choices) -> TableReading:
    reading = under(grid, number, choices)
    body = reading.body
    top = reading.header
    if top and not _is_full(reading) and is_matrix(top, body[:HEAD_ROWS]):
        reading = TableReading(
            grid, number, tuple(top[at] for at in range(grid.width)), reading.columns
        )
        columns = matrix_columns(reading.above, top, body, grid.width)
    elif not number and body and all(map(_is_bare_pair, body[:3])):
        columns = [Column(each) for each in (Meaning.PERSON_A, Meaning.PERSON_B, Meaning.EVERY)]
    elif grid.width == 1 and not reading.is_usable:
        columns = [Column(Meaning.NAME)]
    else:
        return reading
    return _with_columns(reading, columns, choices)


def _is_bare_pair(row: Row) -> bool:
    return bool(row[0] and row[1]) and is_rhythm(row[2]) and not any(row.cells[3:])
