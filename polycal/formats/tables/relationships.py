"""A table with a row for each relationship."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from polycal.errors import PolycalError
from polycal.formats.contents import Contents, Subject
from polycal.formats.tables.cells.plain import is_undecided
from polycal.formats.tables.cells.rhythms import RhythmColumn, rhythm_column
from polycal.formats.tables.details import DetailReader, Details
from polycal.formats.tables.grid import MAX_ROWS, Row
from polycal.formats.tables.lineups import Lineup, Lineups
from polycal.formats.tables.names import rejoined, split_people
from polycal.formats.tables.proposal.lookalikes import EVERYDAY
from polycal.formats.tables.reading import OF_RELATIONSHIPS, RHYTHMS, Meaning, Wanted
from polycal.formats.tables.repeats import told_apart, without_repeats
from polycal.formats.tables.table import Table
from polycal.formats.tables.time_stamps import time_stamps
from polycal.group.edits.merging import Statement
from polycal.group.parsing.intervals import parse_interval
from polycal.group.values.consistency import check_stay
from polycal.group.values.people import Relationship, check_window, name_key
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr
from polycal.scheduling.problem import Pace


def read_relationships(table: Table) -> Contents:
    doubts, reading = table.doubts, table.reading
    if table.needs_partner and not table.choices.partner:
        problem = tr("It says how often to meet each person, but not whom they all meet.")
        option = table.likely(Meaning.PERSON_B)
        fix = f"Name that person with --with NAME, or their column with {option}."
        raise doubts.refusal(problem, reading.header_row, fix)
    lineups, details = Lineups(table), DetailReader(table, OF_RELATIONSHIPS)
    pace, wish_of = _wishes(table)
    # Under two columns of names, a cell on its own is the title of a section, or a note.
    may_be_remark = len(reading.persons) > 1 and not lineups.is_strict
    rhythms = reading.positions(*RHYTHMS)
    entries: list[Statement] = []
    alone: list[Statement] = []
    for row in table.rows:
        title = lineups.title(row)
        if len(row.filled) == 1 and may_be_remark and title in ("", *row.filled):
            table.skip_remark(row)
        elif table.needs_partner and name_key(title) == name_key(table.choices.partner):
            doubts.skip(row.number, title, tr("This is the one whom the others meet."))
        else:
            with doubts.row(row.number, title):
                meeting, unpaired = lineups.of(row)
                if not meeting or any(is_undecided(row[at]) for at in rhythms):
                    unpaired += [name for each in meeting for name in each]
                    alone += [Statement((name,), row=row.number) for name in unpaired]
                    doubts.skip(row.number, title, _why_unpaired(title, bool(meeting)))
                    continue
                table.check_width(row)
                wish = wish_of(row)
                check = partial(_check, table, meeting, wish["rhythm"], pace)
                stated = wish | details.read(row, check)
                entries += [
                    Statement(each, _resolved(each, stated), row.number) for each in meeting
                ]
        if len(entries) > MAX_ROWS:
            raise doubts.refusal(tr("The table has too many relationships."), row.number)
    surely_titles = any(map(reading.is_literal, reading.positions(Meaning.TITLE)))
    entries = told_apart(entries, details.guessed, surely_titles)
    answered = cache(partial(time_stamps, table))
    entries = without_repeats(entries, doubts, guessed=details.guessed, answered=answered)
    return Contents(Subject.PAIRS, with_unpaired(entries, alone), pace)


def _check(
    table: Table, meeting: list[Lineup], rhythm: Rhythm, pace: Pace, details: Details
) -> None:
    """Refuses a contradiction here, where its row is known."""
    check_window(details.get("between"), details.get("minutes", table.choices.usual_minutes))
    check_stay(rhythm, details.get("minutes", 0), pace)
    for names in meeting if details.keys() & {*EVERYDAY} else ():
        stated = _resolved(names, details)
        Relationship(names, rhythm, **{name: stated[name] for name in EVERYDAY if name in stated})


def _resolved(names: Lineup, details: Details) -> Details:
    """With those whom it needs as the row names them."""
    if "needs" not in details:
        return details
    (text,), known = details["needs"], {name_key(name): name for name in names}
    parts = [text] if name_key(text) in known else rejoined(split_people(text), text, known)
    for name in parts:
        if name and name_key(name) not in known:
            problem = tr("It cannot need {name}, who is not one of its people.")
            raise PolycalError(problem.format(name=name[:60]))
    return details | {"needs": tuple(dict.fromkeys(known[name_key(n)] for n in parts if n))}


def with_unpaired(entries: list[Statement], people: list[Statement]) -> list[Statement]:
    """Someone with no relationship yet is still in the group."""
    paired = {key for entry in entries for key in entry.key}
    unpaired: dict[tuple[str, ...], Statement] = {}
    for person in people:
        if person.key[0] not in paired:
            unpaired.setdefault(person.key, person)
    return [*entries, *unpaired.values()]


def _why_unpaired(title: str, has_names: bool) -> str:
    if has_names:
        return tr("How often {who} meet is not decided yet.").format(who=title[:80])
    return tr("“{who}” does not name two people.").format(who=title[:80])


def _wishes(table: Table) -> tuple[Pace, Callable[[Row], Details]]:
    reading, doubts = table.reading, table.doubts
    present = sorted(reading.positions(*RHYTHMS), key=lambda at: reading.columns[at].meaning)
    usual = {"rhythm": parse_interval(table.choices.every)} if table.choices.every else {}
    if table.choices.wanted is Wanted.NAMES and not any(map(reading.is_exact, present)):
        return Pace.WISHED, lambda row: {"rhythm": Rhythm.every(7)}
    if not present:
        usual = usual or {"rhythm": _ask_how_often(table)}
        return Pace.WISHED, lambda row: usual
    filled = [at for at in present if table.cells(at)]
    columns = {at: rhythm_column(table, at, table.cells(at)) for at in filled or present}
    if len(columns) == 2 and (clash := _first_clash(table, columns)):
        doubt = tr("The interval and the growth rate disagree.")
        uses = [(tr("Use the intervals"), present[0]), (tr("Use the growth rates"), present[1])]
        fix = f"Leave one unread, as with {table.option(present[1], Meaning.IGNORE)}."
        chosen = doubts.ask(clash, doubt, fix, uses)
        columns = {chosen: columns[chosen]}
    first = next(iter(columns))

    def wish_of(row: Row) -> Details:
        at = next((at for at in columns if row[at]), first)
        return usual if usual and not row[at] else columns[at].parse(row[at])

    return columns[first].pace, wish_of


def _ask_how_often(table: Table) -> Rhythm:
    fix = f"Name one with {table.likely(Meaning.EVERY)}, or give one interval with --every."
    choices = [(each.describe(), each) for each in map(Rhythm.every, (7, 14, 21, 30, 42, 60, 90))]
    doubt = tr("No column says how often each pair meets.")
    return table.doubts.ask(table.reading.header_row, doubt, fix, choices)


def _first_clash(table: Table, columns: dict[int, RhythmColumn]) -> int | None:
    for row in table.rows:
        with suppress(PolycalError):
            one, other = (each.parse(row[at])["rhythm"] for at, each in columns.items())
            # A spreadsheet rounds a rate that it works out from the interval.
            if abs(one.rate / other.rate - 1) > 0.05:
                return row.number
    return None
