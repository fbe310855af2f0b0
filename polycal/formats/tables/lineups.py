"""Who meets whom, for each row of a table of relationships."""

from itertools import product
from math import prod

from polycal.errors import PolycalError
from polycal.formats.tables import names
from polycal.formats.tables.cells.plain import is_undecided, parse_name
from polycal.formats.tables.grid import Row
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import Meaning
from polycal.formats.tables.several import Several
from polycal.formats.tables.table import MAX_CELL_LENGTH, Table
from polycal.group.values.people import check_members, name_key
from polycal.language import tr

Lineup = tuple[str, ...]

_MOST_IN_A_ROW = 200


def lineup(cells: list[str]) -> Lineup:
    if len(cells) < 2:
        raise PolycalError(tr("A relationship takes two names or more, such as “Ada & Bo”."))
    found = tuple(map(parse_name, cells))
    keys = tuple(map(name_key, found))
    if len(set(keys)) == 1:
        problem = tr("{name} is paired with themselves. A relationship needs two different people.")
        raise PolycalError(problem.format(name=found[0]))
    check_members(keys)
    return found


class Lineups:
    def __init__(self, table: Table) -> None:
        self._table, reading = table, table.reading
        self._together = reading.positions(Meaning.PEOPLE)
        persons = names.persons_of(table)
        self._persons = persons if len(persons) > 1 or not self._together else []
        positions = [*self._together, *(person.position for person in self._persons)]
        self.is_literal = all(map(reading.is_literal, positions))
        # Under these, an empty name is a fault and not someone who is yet to be matched.
        self.is_strict = self.is_literal or all(map(reading.is_exact, positions))
        self._is_export = reading.is_export
        renamed = names.namesakes(table, self._persons)
        self._cells = {
            row.number: [
                renamed.get((name_key(name), person.address(row)), name) if renamed else name
                for person in self._persons
                for name in [person.name(row)]
            ]
            for row in table.rows
        }
        self._fill_down()
        named = [
            [cells[at] for cells in self._cells.values() if cells[at]]
            for at in range(len(self._persons))
        ]
        everyone = [name for own in named for name in own]
        self._whole = table.choices.known | self._beside_their_parts()
        self._several = [
            Several(table, *each, everyone, self._whole)
            for each in zip(self._persons, named, strict=True)
        ]
        self._last_name_first = self._pairs_with_commas()

    def _beside_their_parts(self) -> set[str]:
        """Bo does not meet Bo, so beside him "Bo & Cy" is a name of its own."""
        found = set()
        for cells in self._cells.values():
            for text in (each for each in cells if not each.isalpha()):
                parts = names.split_several(text[:300], True)[0]
                if len(parts) > 1 and {*map(name_key, parts)} & {*map(name_key, cells)}:
                    found.add(name_key(text))
        return found

    def _pairs_with_commas(self) -> dict[str, list[str]]:
        """Under "Pair", "Lee, Ann & Bo" is two people, unless Lee and Ann are named elsewhere."""
        table = self._table
        at = self._together[0] if self._together else None
        if at is None or "pair" not in understand(table.reading.headings[at]).ideas:
            return {}
        sides = {text: names.split_people(text, at_commas=False) for _, text in table.cells(at)}
        alone = self._whole | {name_key(name) for each in sides.values() for name in each}
        found = {
            text: two
            for text, two in sides.items()
            if len(two) == 2
            and len(parts := self._split_people(text)) > 2
            and all(name.count(",") < 2 for name in two)
            and not alone.issuperset(name_key(name) for name in parts if name not in two)
        }
        if not found:
            return {}
        doubt = tr("“{text}” is read as:").format(text=next(iter(found))[:60])
        choices = [(tr("Two people"), found), (tr("More than two"), {})]
        return table.doubts.assume(doubt, choices, tr("If they are more, put & between them all."))

    def _split_people(self, text: str) -> list[str]:
        parts = names.split_people(text[:MAX_CELL_LENGTH], self._is_export)
        joined = parts if self._is_export else names.rejoined(parts, text, self._whole)
        is_of_the_parts = len(joined) == 1 and self._whole.issuperset(map(name_key, parts))
        return parts if is_of_the_parts else joined

    def title(self, row: Row) -> str:
        return " & ".join(
            filter(None, [*self._cells[row.number], *(row[at] for at in self._together)])
        )

    def of(self, row: Row) -> tuple[list[Lineup], list[str]]:
        """The row's relationships, and the names that it leaves without one."""
        cells = self._cells[row.number]
        if self._together and (row[self._together[0]] or not any(cells)):
            text = row[self._together[0]]
            found = self._last_name_first.get(text) or self._split_people(text)
            if len(found) < 2 and self.is_literal:
                lineup(found)
            sides = [[[name]] for name in self._people_among(found)]
        else:
            found, sides = cells, self._sides(cells)
        if self._table.needs_partner and sides:
            sides.insert(0, [[self._table.choices.partner]])
        if len(sides) < 2:
            return [], [parse_name(name) for side in sides for each in side for name in each]
        if open_places := list(filter(is_undecided, found)):
            note = tr("“{text}” in row {n} is not a name, and the others meet without it.")
            self._table.doubts.note(note.format(text=open_places[0], n=row.number))
        if prod(map(len, sides)) > _MOST_IN_A_ROW:
            raise PolycalError(tr("The row names too many people."))
        return [lineup([name for each in pick for name in each]) for pick in product(*sides)], []

    def _sides(self, cells: list[str]) -> list[list[list[str]]]:
        """For each column that names anyone, its alternatives, each a list of names."""
        sides: list[list[list[str]]] = []
        for at, text in enumerate(cells):
            if not text and self.is_strict and at < 2 and not self._table.needs_partner:
                parse_name(text)
            found = self._people_among(self._several[at].names_in(text))
            side = [[name] for name in found] if self._several[at].unit == "each" else [found]
            if found and at > 1 and self._persons[at].unit == "each" and len(sides) > 1:
                sides[-1] += side
            elif found:
                sides.append(side)
        return sides

    def _people_among(self, found: list[str]) -> list[str]:
        if self._is_export:
            return found
        return [name for name in found if name and not names.is_placeholder(name, self.is_literal)]

    def _fill_down(self) -> None:
        """A mentor written once beside several mentees, or merged cells saved as CSV."""
        if len(self._persons) < 2 or (self.is_strict and not self._table.choices.fill_down):
            return
        at = min(range(2), key=lambda each: self._persons[each].position)
        above, gaps = "", {}
        for row in self._table.rows:
            cells = self._cells[row.number]
            if above and not cells[at] and cells[1 - at]:
                gaps[row.number] = above
            above = cells[at] or above
        if not gaps:
            return
        first, name = next(iter(gaps.items()))
        doubt = tr("Some cells under “{heading}” are empty, and may stand for the name above.")
        doubt = doubt.format(heading=self._table.reading.label(self._persons[at].position))
        choices = [
            (tr("The name above, such as {name}").format(name=name[:30]), True),
            (tr("Nobody yet"), False),
        ]
        fix = "Add --fill-down if they do, or write TBD in them."
        if self._table.choices.fill_down or self._table.doubts.ask(first, doubt, fix, choices):
            for number, name in gaps.items():
                self._cells[number][at] = name
