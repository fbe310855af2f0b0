"""A script's choices: reads them from text, and checks that none of them is in vain."""

from collections.abc import Sequence
from dataclasses import replace

from polycal.errors import PolycalError
from polycal.formats.tables.proposal.header import chosen_columns
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import (
    MEANINGS,
    NAME_PARTS,
    OF_PEOPLE,
    OF_RELATIONSHIPS,
    UNITS,
    Choices,
    Column,
    Meaning,
    TableReading,
    Wanted,
)
from polycal.group.parsing.words import unaccented
from polycal.language import listed


def parse_column(text: str) -> Column:
    """A meaning with its unit, such as "every:weeks", or any heading that polycal understands."""
    if column := Column.parse(text):
        return column
    name = text.partition(":")[0].strip().lower()
    if ":" in text and (known := Column.parse(name)):
        units = ", ".join(UNITS.get(known.meaning, ())) or "none"
        raise PolycalError(f"{text!r} has an unknown unit. Those of {name} are: {units}.")
    sense = understand(text)
    columns = sorted(sense.columns, key=lambda each: each.meaning != Meaning.EVERY)
    if (someone := sense.someone) and not sense.remark:
        first, second = ("mentor", "manager"), ("mentee", "report", "partner")
        mark = someone.mark or (
            "1" if someone.role in first else "2" if someone.role in second else ""
        )
        meaning = {"1": Meaning.PERSON_A, "2": Meaning.PERSON_B, "3": Meaning.PERSON_C}
        part = someone.part if someone.part in NAME_PARTS else ""
        return Column(meaning.get(mark, Meaning.NAME), part)
    if columns and not sense.remark:
        return columns[0]
    raise PolycalError(f"{text!r} is not a column's meaning. Use one of: {', '.join(MEANINGS)}.")


def share(choices: Choices) -> tuple[Choices, Choices]:
    """Those for a table of relationships, and those for the table of people read beside it."""

    def among(meanings: Sequence[str]) -> list[tuple[str, Column]]:
        return [each for each in choices.columns if each[1].meaning in (Meaning.IGNORE, *meanings)]

    people = Choices(Wanted.PEOPLE, choices.sheets, columns=among(OF_PEOPLE), is_second=True)
    return replace(choices, columns=among(OF_RELATIONSHIPS)), people


def check_used(choices: Choices, readings: Sequence[TableReading], sheets: Sequence[str]) -> None:
    """`sheets` are the names of all those in the workbooks that were read."""
    for name in choices.sheets:
        if unaccented(name) not in map(unaccented, sheets):
            found = listed([f"“{each}”" for each in dict.fromkeys(sheets)], 20)
            others = f"The sheets are {found}." if sheets else "Only a workbook has sheets."
            raise PolycalError(f"There is no sheet “{name}”. {others}")
    for choice in choices.columns:
        alone = replace(choices, columns=[choice])
        if not any(chosen_columns(reading.headings, alone) for reading in readings):
            headings = [
                f"“{each[:40]}”" for reading in readings for each in reading.headings if each
            ]
            others = f"The headings are {listed(headings, 30)}." if headings else ""
            raise PolycalError(f"There is no column “{choice[0]}”. {others}".strip())
