"""Says how a table is read, and all that is left unread."""

from polycal.formats.doubts import Doubts
from polycal.formats.tables.grid import MAX_COLUMNS
from polycal.formats.tables.proposal.evidence import count_fitting
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import (
    OF_PEOPLE,
    OF_RELATIONSHIPS,
    PERSONS,
    Column,
    Meaning,
    TableReading,
    column_letter,
)
from polycal.formats.tables.table import Table
from polycal.language import listed, tr

_MOST_NAMED = 30


def give_account(table: Table) -> None:
    reading, doubts = table.reading, table.doubts
    read = read_positions(table)
    # The window shows the same above each column.
    if not doubts.can_ask:
        _note_columns(reading, read, doubts)
    if reading.grid.unsaved:
        note = tr(
            "Formulas with no saved value are read as empty: {cells}. "
            "Open the workbook in a spreadsheet program, and save it."
        )
        cells = [f"{column_letter(at)}{row}" for row, at in reading.grid.unsaved]
        doubts.note(note.format(cells=listed(cells, 5)))
    if above := reading.above:
        texts = listed([f"“{' '.join(row.filled)[:40]}”" for row in above], 3)
        note = tr("The rows above row {n} are not read: {texts}.")
        doubts.note(note.format(n=reading.header_row - reading.is_stacked, texts=texts))
    unread = [_quoted(reading, at) for at in sorted(reading.filled - read) if at < MAX_COLUMNS]
    if max(reading.filled, default=0) >= MAX_COLUMNS:
        unread.append(tr("all after the first {n:,}").format(n=MAX_COLUMNS))
    if unread:
        names = listed(unread, 5 if doubts.can_ask else _MOST_NAMED)
        doubts.note(tr("Columns that are not read: {names}.").format(names=names))
    for at in read & reading.filled & {*reading.positions(Meaning.SHARES)}:
        if not (doubts.can_ask or reading.is_literal(at)):
            doubts.note(
                f"{_quoted(reading, at)} is read as things that only one meetup at a time can use. "
                f"To leave it unread, add {table.option(at, Meaning.IGNORE)}."
            )
    if table.lists_people and not reading.has(Meaning.FREE_HOURS, Meaning.FREE_FROM):
        _offer_hours(table, sorted(reading.filled - read)[:_MOST_NAMED])
    for at in sorted(read - {*reading.positions(*PERSONS, Meaning.MATRIX)}):
        if not reading.columns[at].unit and (remark := understand(reading.headings[at]).remark):
            note = tr("The words “{words}” in a heading are not understood.")
            doubts.note(note.format(words=remark.strip("()[]")[:60]))


def read_positions(table: Table) -> set[int]:
    """Not a column whose meaning belongs to the other kind of table."""
    reading = table.reading
    if reading.has(Meaning.MATRIX):
        return set(reading.positions(Meaning.MATRIX, *reading.persons[:1]))
    suitable = set(OF_PEOPLE if table.lists_people else OF_RELATIONSHIPS) - {*PERSONS}
    suitable -= set() if reading.has(Meaning.TIME) else {Meaning.END}
    is_beside_people = reading.has(Meaning.PEOPLE) and len(reading.persons) < 2
    read = reading.positions(*suitable, *([] if is_beside_people else reading.persons))
    if table.lists_people and reading.is_address_book:
        return {at for at in read if reading.columns[at].unit != "email"}
    return set(read)


def _offer_hours(table: Table, unread: list[int]) -> None:
    """Colleagues meet within their "Working hours" and friends outside them, so it is no guess."""
    reading, doubts = table.reading, table.doubts
    for at in (each for each in unread if each < len(reading.headings)):
        cells = [row[at] for row in reading.body[:_MOST_NAMED] if row[at]]
        if 2 * count_fitting(Column(Meaning.FREE_HOURS), cells) > len(cells):
            note = (
                tr("If people meet within the hours under {heading}, choose “Free hours” above it.")
                if doubts.can_ask
                else "If people meet within the hours under {heading}, add {option}."
            )
            option = table.option(at, Meaning.FREE_HOURS)
            doubts.note(note.format(heading=_quoted(reading, at), option=option))


def _note_columns(reading: TableReading, read: set[int], doubts: Doubts) -> None:
    if across := reading.positions(Meaning.MATRIX):
        option = f"{_quoted(reading, across[0])} as {reading.columns[across[0]]}"
        doubts.note(f"It is read as a matrix, with {option}, and so on for each person.")
    elif reading.grid.width == 1 and not reading.header_row:
        doubts.note("There is no heading “name”, so the first line is a name too.")
    elif inexact := [at for at in sorted(read) if not reading.is_exact(at)]:
        each = (f"{_quoted(reading, at)} as {reading.columns[at]}" for at in inexact)
        doubts.note(f"Columns are read this way: {', '.join(each)}.")


def _quoted(reading: TableReading, position: int) -> str:
    heading = " ".join(reading.headings[position].split())
    return f"“{heading[:80]}”" if heading else reading.label(position)
