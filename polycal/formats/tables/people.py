"""A table with a row for each person, and a bare list of names."""

import re
from functools import cache, partial

from polycal.errors import PolycalError
from polycal.formats.contacts import from_contacts
from polycal.formats.contents import Contents, Subject
from polycal.formats.doubts import Doubts
from polycal.formats.tables import names
from polycal.formats.tables.cells.plain import parse_name
from polycal.formats.tables.details import DetailReader, Details
from polycal.formats.tables.grid import MAX_ROWS, Row
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import OF_PEOPLE, Meaning
from polycal.formats.tables.repeats import with_slots_added_up, without_repeats
from polycal.formats.tables.table import Table
from polycal.formats.tables.time_stamps import time_stamps
from polycal.group.edits.merging import Statement
from polycal.group.values.people import Person, name_key
from polycal.language import listed, tr


def read_people(table: Table) -> Contents:
    reading, doubts = table.reading, table.doubts
    if reading.grid.is_list and not reading.header_row:
        return _read_list(reading.body, doubts)
    (person,) = names.persons_of(table)
    is_literal = reading.is_literal(person.position)
    contacts = []
    for row in table.rows:
        contact = person.contact(row)
        name = contact.full_name or contact.nickname
        if not is_literal and names.is_placeholder(name, is_literal=True):
            doubts.skip(row.number, name, tr("“{text}” is not a name.").format(text=name))
        else:
            contacts.append((name, row, contact))
    if not is_literal:
        _note_oddities([(name, row) for name, row, _ in contacts], doubts)
    if reading.is_address_book:
        return from_contacts((contact for _, _, contact in contacts), doubts)
    renamed, details = names.namesakes(table, [person]), DetailReader(table, OF_PEOPLE)
    entries = []
    for name, row, _ in contacts:
        name = renamed.get((name_key(name), person.address(row)), name)
        with doubts.row(row.number, name):
            name = parse_name(name)
            # Refused here, a contradiction is named with its row.
            stated = details.read(row, partial(_as_person, name))
            entries.append(Statement((name,), stated, row.number))
    answered = cache(partial(time_stamps, table))
    if _has_a_row_for_each_slot(table, entries) and not answered():
        entries = with_slots_added_up(entries)
    entries = without_repeats(entries, doubts, guessed=details.guessed, answered=answered)
    return Contents(Subject.PEOPLE, entries)


def _as_person(name: str, details: Details) -> Person:
    return Person(name, id="", **details)


def _has_a_row_for_each_slot(table: Table, entries: list[Statement]) -> bool:
    """As under "Day", "From" and "To". Two rows under "Days" contradict each other."""
    reading = table.reading
    days = [at for at in reading.positions(Meaning.DAYS) if not reading.columns[at].part]
    if len(days) != 1:
        return False
    ideas = understand(reading.headings[days[0]]).ideas
    is_one_day = bool(ideas & {"day", "weekday"}) and "s" not in ideas
    are_slots = all(
        len(each.details.get("weekdays", ())) == 1 and "free_hours" in each.details
        for each in entries
    )
    return is_one_day or are_slots or reading.has(Meaning.FREE_FROM)


def _note_oddities(people: list[tuple[str, Row]], doubts: Doubts) -> None:
    several = [f"“{name[:40]}”" for name, _ in people if re.search(r"\w (&|\+|and|/) \w|; ", name)]
    if several:
        note = tr("A name may stand for several people, but is read as one: {names}.")
        doubts.note(note.format(names=listed(several)))
    bare = [f"“{name[:40]}”" for name, row in people if name and len(row.filled) == 1]
    if bare and len(bare) <= sum(len(row.filled) > 2 for _, row in people) / 2:
        note = tr("A row with one cell may be a title, but is read as a person: {names}.")
        doubts.note(note.format(names=listed(bare)))


def _read_list(rows: list[Row], doubts: Doubts) -> Contents:
    """One name a line, with or without bullets, or several with commas between."""
    with_commas = [row for row in rows if "," in row[0].rstrip(",")]
    separators = "[,;\t]"
    if with_commas and len(rows) > 1:
        doubt = tr("“{text}” could be one name or several.").format(text=with_commas[0][0][:60])
        choices = [(tr("One name a line"), "[;\t]"), (tr("Commas separate names"), separators)]
        fix = tr("Put “name” above the list.")
        separators = doubts.ask(with_commas[0].number, doubt, fix, choices)
    entries = []
    for row in rows:
        line = re.sub(r"^([-*•–]|\d+[.)])\s+", "", row[0]).rstrip(",")
        for name in filter(None, map(str.strip, re.split(separators, line, maxsplit=MAX_ROWS))):
            with doubts.row(row.number, name):
                if name.isascii() and not any(map(str.isalpha, name)):
                    raise PolycalError(tr("“{text}” is not a name.").format(text=name[:60]))
                if names.is_placeholder(name, is_literal=True):
                    doubts.skip(row.number, name, tr("“{text}” is not a name.").format(text=name))
                else:
                    entries.append(Statement((parse_name(name),), row=row.number))
        if len(entries) + len(doubts.skipped) > MAX_ROWS:
            raise doubts.refusal(tr("A list can have at most {n:,} names.").format(n=MAX_ROWS))
    return Contents(Subject.PEOPLE, without_repeats(entries, doubts))
