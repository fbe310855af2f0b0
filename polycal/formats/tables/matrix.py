"""A who-by-whom table: names along the top and down the side, and how often where they cross."""

import re

from polycal.formats.contents import Contents, Subject
from polycal.formats.tables.cells.plain import parse_name, says_nothing
from polycal.formats.tables.cells.rhythms import rhythm_column
from polycal.formats.tables.grid import MAX_ROWS
from polycal.formats.tables.lineups import lineup
from polycal.formats.tables.names import persons_of
from polycal.formats.tables.reading import Meaning
from polycal.formats.tables.relationships import with_unpaired
from polycal.formats.tables.repeats import without_repeats
from polycal.formats.tables.table import Table
from polycal.group.edits.merging import Statement
from polycal.group.values.people import name_key
from polycal.language import tr


def is_blank(text: str) -> bool:
    return says_nothing(text) or bool(re.fullmatch("0([.,]0+)?", text))


def read_matrix(table: Table) -> Contents:
    reading, doubts = table.reading, table.doubts
    side, across = persons_of(table)[0], reading.positions(Meaning.MATRIX)
    crossings = []
    for row in table.rows:
        for at in across:
            if (text := row[at]) and not is_blank(text):
                names = [side.name(row), reading.headings[at]]
                if name_key(names[0]) != name_key(names[1]):
                    crossings.append((row.number, names, text))
        if len(crossings) > MAX_ROWS:
            raise doubts.refusal(tr("The table has too many relationships."), row.number)
    rhythms = rhythm_column(table, across[0], [(row, text) for row, _, text in crossings])
    if across[0] in table.settled:
        table.settled.update(dict.fromkeys(across, table.settled[across[0]]))
    entries, people = [], []
    for number, names, text in crossings:
        with doubts.row(number, " & ".join(names)):
            entries.append(Statement(lineup(names), rhythms.parse(text), number))
    everyone = [(reading.header_row, reading.headings[at]) for at in across]
    for number, name in everyone + [(row.number, side.name(row)) for row in table.rows]:
        with doubts.row(number, name):
            people += [Statement((parse_name(name),), row=number)] if name else []
    entries = without_repeats(entries, doubts, mirrored=True)
    return Contents(Subject.PAIRS, with_unpaired(entries, people), rhythms.pace)
