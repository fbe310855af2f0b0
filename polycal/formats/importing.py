"""Reads people and relationships from a file of any supported kind into a group."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from polycal.errors import PolycalError
from polycal.formats import storage
from polycal.formats.contents import Contents, Subject
from polycal.formats.doubts import Doubts, Refusal
from polycal.formats.matching import matches
from polycal.formats.source import MAX_FILE_MEGABYTES, Source
from polycal.formats.tables.options import check_used, share
from polycal.formats.tables.reading import Choices, TableReading, Wanted
from polycal.formats.tables.sources import companion_sheet
from polycal.group.edits.merging import merge_pairs, merge_people
from polycal.group.model.group import Group
from polycal.group.parsing.words import bare_letters, unaccented
from polycal.group.values.people import name_key
from polycal.language import listed, tr
from polycal.scheduling.problem import Pace

_NO_CHOICES = Choices()


@dataclass(frozen=True)
class Imported:
    group: Group
    warnings: tuple[str, ...]


class _File:
    """One that a script reads, with nobody to ask."""

    def __init__(self, path: Path, choices: Choices, today: date) -> None:
        self.doubts = Doubts(str(path))
        self.source = Source(str(path), storage.read_bytes(path, MAX_FILE_MEGABYTES))
        self.table = self.source.table(choices, today, self.doubts)

    def contents(self) -> Contents:
        return self.source.contents(self.table, self.doubts)


def import_files(
    group: Group,
    pairs: Path | None,
    people: Path | None,
    today: date,
    choices: Choices = _NO_CHOICES,
    replace_all: bool = False,
) -> Imported:
    """With `replace_all`, the relationships in `pairs` replace the group's. People always stay."""
    choices = for_group(choices, group)
    of_pairs, of_people = choices, replace(choices, wanted=Wanted.PEOPLE)
    if pairs and people:
        of_pairs, of_people = share(choices)
    first = _File(pairs, of_pairs, today) if pairs else None
    second = _File(people, of_people, today) if people else None
    files = [file for file in (first, second) if file]
    _check_used(choices, files)
    _name_unread_sheets(choices, files)
    if first:
        if not first.table or first.table.lists_people:
            raise _not_pairs(first)
        if choices.partner and first.table.reading.is_usable and not first.table.needs_partner:
            raise first.doubts.refusal("--with is for a list of people, and this names both sides.")
    if second and second.table and second.table.reading.is_of_relationships:
        problem = tr("This lists pairs, not people. People need the heading name.")
        raise second.doubts.refusal(problem, second.table.reading.header_row or 1)
    persons = second.contents() if second else None
    if first and first.table:
        named = {key for entry in persons.entries for key in entry.key} if persons else set()
        first.table = replace(first.table, choices=replace(of_pairs, known=choices.known | named))
        group = merge(group, first.contents(), first.doubts, replace_all)
    if second and persons:
        group = merge(group, persons, second.doubts)
    return Imported(group, tuple(line for file in files for line in file.doubts.warnings))


def for_group(choices: Choices, group: Group) -> Choices:
    """With what the group that a table goes into already settles."""
    known = frozenset(person.name_key for person in group.people)
    return replace(choices, known=known, usual_minutes=group.options.minutes)


def people_in(
    path: Path, today: date, choices: Choices = _NO_CHOICES
) -> tuple[list[str], tuple[str, ...]]:
    """The names that an import would read, and its warnings."""
    file = _File(path, replace(choices, wanted=Wanted.NAMES), today)
    _check_used(choices, [file])
    _name_unread_sheets(choices, [file])
    names: dict[str, str] = {}
    for entry in file.contents().entries:
        for name in entry.names:
            names.setdefault(name_key(name), name)
    return list(names.values()), file.doubts.warnings


def _name_unread_sheets(choices: Choices, files: list[_File]) -> None:
    """One workbook may give both tables. A sheet that was asked for by name is no news."""
    for name in dict.fromkeys(file.source.name for file in files):
        own = [file for file in files if file.source.name == name]
        file, tables = own[0], [each.table for each in own if each.table]
        read = dict.fromkeys(table.reading.grid.name for table in tables)
        filled = [sheet for sheet in file.source.sheets if sheet.rows or sheet.is_too_large]
        unread = [f"“{s.name}”" for s in filled if s.name not in read]
        if not unread or {*map(unaccented, read)} <= {*map(unaccented, choices.sheets)}:
            continue
        names = listed([f"“{each}”" for each in read])
        what = f"sheets {names} are" if len(read) > 1 else f"sheet {names} is"
        note = f"The {what} read, and not {listed(unread, 10)}. --sheet chooses another."
        is_alone = len(files) == 1 and tables[0].choices.wanted is Wanted.RELATIONSHIPS
        if is_alone and (people := companion_sheet(file.source.sheets, tables[0].reading)):
            note += f" For the people in “{people.name}”, give this file to --people too."
        file.doubts.note(note)


def _check_used(choices: Choices, files: list[_File]) -> None:
    readings: list[TableReading] = [file.table.reading for file in files if file.table]
    try:
        check_used(choices, readings, [each.name for file in files for each in file.source.sheets])
    except PolycalError as error:
        raise PolycalError(f"{' and '.join(file.source.name for file in files)}: {error}") from None


def _not_pairs(file: _File) -> Refusal:
    problem = tr(
        "This lists people, not pairs. Pairs need the headings person_a, person_b "
        "and either every or growth_rate."
    )
    if not file.table:
        return file.doubts.refusal(problem, 1)
    fix = (
        'Name such columns with --column "HEADING=person_b" and --column "HEADING=every", '
        "or let everyone meet one person with --with NAME --every INTERVAL."
    )
    return file.doubts.refusal(problem, file.table.reading.header_row or 1, fix)


def merge(group: Group, contents: Contents, doubts: Doubts, replace_all: bool = False) -> Group:
    relationships = [entry for entry in contents.entries if len(entry.names) > 1]
    people = [entry for entry in contents.entries if len(entry.names) == 1]
    newcomers_from = len(group.people)
    try:
        if contents.kind is Subject.PAIRS:
            olds = matches(group, relationships, doubts)
            group = merge_pairs(group, relationships, olds, contents.pace, replace_all)
            if contents.entries and group.options.pace is not contents.pace:
                doubts.note(_other_pace(group.options.pace))
        if people:
            group = merge_people(group, people)
    except PolycalError as error:
        raise doubts.refusal(error) from None
    _note_lookalikes(group, newcomers_from, doubts)
    return group


def _note_lookalikes(group: Group, newcomers_from: int, doubts: Doubts) -> None:
    """“Zoe” beside “Zoë” is more often a slip than a second person."""
    seen: dict[str, str] = {}
    lookalikes = []
    for position, person in enumerate(group.people):
        letters = bare_letters(person.name)
        first = seen.setdefault(letters, person.name)
        if letters and first != person.name and position >= newcomers_from:
            lookalikes.append((first, person.name))
    for one, other in lookalikes[:5]:
        note = tr("“{one}” and “{other}” look alike, but are read as two people.")
        doubts.note(note.format(one=one, other=other))


def _other_pace(pace: Pace) -> str:
    if pace is Pace.WISHED:
        return tr("This group meets as often as wished, so a growth rate of 1/7 means weekly.")
    return tr("This group meets at the fastest pace, so intervals count only against each other.")
