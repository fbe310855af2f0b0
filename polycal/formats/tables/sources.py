"""Picks the grid to read: a text's separator, or a workbook's sheet."""

from collections.abc import Sequence
from dataclasses import replace

from polycal.formats.doubts import Doubts, Refusal
from polycal.formats.tables import delimited
from polycal.formats.tables.grid import HEAD_ROWS, MAX_CELLS, MAX_ROWS, Grid
from polycal.formats.tables.proposal import evidence, propose
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import RHYTHMS, Choices, Column, Meaning, TableReading, Wanted
from polycal.group.parsing.words import unaccented
from polycal.language import tr

_MOST_SHEETS = 50


def grid_in_text(text: str, choices: Choices, doubts: Doubts, pasted: bool) -> Grid:
    heads = [
        Grid(delimited.first_rows(text, each), delimiter=each)
        for each in delimited.delimiters(text)
    ]
    if not any(head.rows for head in heads):
        delimited.all_rows(text, ",", doubts)  # Names the row if quoting is the cause.
        raise doubts.refusal(tr("There is nothing to import: it is empty."))
    # The grid must not change under the window's choices.
    unchosen = replace(choices, header_row=None, picks={})
    best = max((propose(head, unchosen) for head in heads), key=_merit)
    delimiter = best.grid.delimiter
    if best.is_usable and best.header and len(best.header.cells) == 1:
        delimiter = "\t"  # A lone column has no separator, so "Doe, Jo" is one name.
    elif not _is_recognised(best) and _is_list(heads, best, pasted):
        return Grid(delimited.lines(text), is_list=True)
    return Grid(delimited.all_rows(text, delimiter, doubts), delimiter=delimiter)


def _is_recognised(reading: TableReading) -> bool:
    return reading.is_usable and (reading.header_row > 0 or reading.grid.width > 1)


def _merit(reading: TableReading) -> tuple[bool, int, int]:
    read = sum(column != Column() for column in reading.columns) if _is_recognised(reading) else 0
    split_rows = sum(len(row.cells) > 1 for row in reading.grid.rows)
    return _is_recognised(reading), read, split_rows


def _is_list(heads: list[Grid], best: TableReading, pasted: bool) -> bool:
    """Several rows of several cells are a table, even if its headings are unknown."""
    if all(head.width == 1 for head in heads):
        return True
    split = [row for row in best.grid.rows if row[1]]
    has_values = any(
        evidence.is_value(row[at]) or evidence.is_interval_in_words(row[at])
        for row in split
        for at in (1, 2, 3)
    )
    is_table = len(split) > 1 and (best.grid.delimiter == "\t" or has_values)
    return pasted and not is_table and sum(bool(understand(each)) for each in best.headings) < 2


def sheet_among(sheets: Sequence[Grid], choices: Choices, doubts: Doubts) -> Grid:
    """The first that holds what is wanted, among those chosen if there are any."""
    names = {unaccented(name) for name in choices.sheets}
    chosen = [each for each in sheets if unaccented(each.name) in names]
    filled = [each for each in sheets if each.rows or each.is_too_large]
    if not filled:
        raise doubts.refusal(tr("There is nothing to import: it is empty."))
    unchosen = replace(choices, header_row=None, picks={})

    def suitability(sheet: Grid) -> tuple[bool, ...]:
        reading = _glance(sheet, unchosen)
        is_wanted = reading.is_of_relationships == (choices.wanted is Wanted.RELATIONSHIPS)
        is_whole = not reading.is_of_relationships or reading.has(*RHYTHMS, Meaning.MATRIX)
        return (
            not sheet.is_hidden,
            _is_recognised(reading),
            is_wanted,
            is_whole and not (reading.names_one_side and reading.has(*RHYTHMS)),
        )

    # One workbook can give both tables, with only the sheet of relationships named.
    is_for_other = choices.is_second and not any(all(suitability(each)[1:3]) for each in chosen)
    chosen = [] if is_for_other else chosen
    candidates = chosen or filled
    best = max(candidates[:_MOST_SHEETS], key=suitability) if candidates[1:] else candidates[0]
    unseen = [each for each in candidates if each.is_too_large and not each.rows]
    if unseen and not suitability(best)[1]:
        best = unseen[0]
    # The window can show the first rows, and offer the other sheets.
    if best.is_too_large and not (best.rows and doubts.can_ask):
        raise too_large(best, doubts)
    return best


def too_large(sheet: Grid, doubts: Doubts) -> Refusal:
    problem = tr(
        "The sheet “{name}” is too large, or has a stray cell far from its table. "
        "A table can have at most {rows:,} rows and {cells:,} cells."
    )
    return doubts.refusal(problem.format(name=sheet.name, rows=MAX_ROWS, cells=MAX_CELLS))


def companion_sheet(sheets: Sequence[Grid], reading: TableReading) -> Grid | None:
    """The sheet of people beside one of relationships, or the other way round."""
    for sheet in sheets[:_MOST_SHEETS]:
        if (
            sheet.rows
            and not (sheet.is_hidden or sheet.is_too_large)
            and sheet.name != reading.grid.name
        ):
            other = _glance(sheet, Choices())
            if other.is_of_relationships != reading.is_of_relationships and _is_recognised(other):
                return sheet
    return None


def _glance(sheet: Grid, choices: Choices) -> TableReading:
    return propose(replace(sheet, rows=sheet.rows[: 2 * HEAD_ROWS]), choices)
