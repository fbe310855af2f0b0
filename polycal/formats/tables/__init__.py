"""Tables: CSV, pasted cells and workbooks.

`sources` picks a grid of cells, `proposal` gives it a reading, and `read_table` follows that.
"""

from itertools import combinations

from polycal.formats.contents import Contents
from polycal.formats.doubts import Refusal
from polycal.formats.tables.account import give_account
from polycal.formats.tables.matrix import read_matrix
from polycal.formats.tables.people import read_people
from polycal.formats.tables.reading import READ, Meaning
from polycal.formats.tables.relationships import read_relationships
from polycal.formats.tables.sources import too_large
from polycal.formats.tables.table import Table
from polycal.language import listed, tr


def read_table(table: Table) -> Contents:
    reading = table.reading
    if reading.grid.is_too_large:
        raise too_large(reading.grid, table.doubts)
    if not reading.is_usable or (reading.has(Meaning.MATRIX) and not reading.persons):
        raise _nobody_named(table)
    _refuse_twins(table)
    give_account(table)
    if reading.has(Meaning.MATRIX):
        return read_matrix(table)
    return read_people(table) if table.lists_people else read_relationships(table)


def _refuse_twins(table: Table) -> None:
    reading = table.reading
    read = reading.positions(*{*READ} - {Meaning.MATRIX})
    for one, other in combinations(read, 2):
        column = reading.columns[one]
        if column.says_the_same_as(reading.columns[other]) and not column.part:
            problem = tr("The columns “{one}” and “{other}” mean the same.")
            problem = problem.format(one=reading.label(one), other=reading.label(other))
            fix = f"Leave one unread, as with {table.option(other, Meaning.IGNORE)}."
            raise table.doubts.refusal(problem, reading.header_row, fix)


def _nobody_named(table: Table) -> Refusal:
    reading, doubts = table.reading, table.doubts
    if doubts.can_ask:
        return doubts.refusal(
            tr("No column is recognised as names. Say above each one what it holds.")
        )
    found = listed([f"“{heading[:30]}”" for heading in reading.headings if heading], 10)
    example = table.likely(Meaning.PERSON_A)
    return doubts.refusal(
        f"The columns are not recognised ({found or 'there is no header'}). Pairs need person_a, "
        "person_b and either every or growth_rate, and people need name.",
        reading.header_row or 1,
        f"Head them so, or say which is which, as with {example}.",
    )
