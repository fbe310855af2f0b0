"""Proposes a meaning for each column, from its heading and the cells beneath."""

import re
from collections.abc import Collection, Mapping, Sequence

from polycal.formats.tables.cells.days import DayAnswer, parse_answer
from polycal.formats.tables.cells.plain import is_undecided, says_nothing
from polycal.formats.tables.grid import Row
from polycal.formats.tables.names import split_people, split_several
from polycal.formats.tables.proposal import evidence, persons
from polycal.formats.tables.proposal.headings import Sense, despite_remark, understand
from polycal.formats.tables.proposal.lookalikes import EVERYDAY, without_lookalikes
from polycal.formats.tables.proposal.weekday_columns import weekday_columns
from polycal.formats.tables.reading import (
    HOURS,
    OF_PEOPLE,
    OF_RELATIONSHIPS,
    PERSONS,
    RHYTHMS,
    Choices,
    Column,
    Meaning,
    Wanted,
)
from polycal.formats.tables.strictness import ESSENTIAL, is_strict_heading
from polycal.group.parsing.words import bare_letters, spellings, unaccented

_SAMPLE = 25
# Columns further right are left to the user, which bounds the work.
_WIDEST = 120
_SPAN = re.compile(r"(?i)([\d.,]+ ?|last )[^\W\d]+")
# An address book is wider, and may well have a "Manager" and a "Partner".
_WIDEST_ROSTER = 15
_ONLY_OF_RELATIONSHIPS = frozenset(OF_RELATIONSHIPS) - {*OF_PEOPLE, Meaning.PERSON_A}
_KINDS = spellings("""family relative cousin sibling sister brother parent neighbour neighbor
    coworker co-worker work school college uni church ex roommate flatmate acquaintance familie
    nachbar nachbarin famille voisin familia vecino""")


def _is_kind_of_person(text: str) -> bool:
    words = unaccented(text).split()
    return any(word in _KINDS or (len(word) > 4 and understand(word).someone) for word in words)


def samples(rows: Sequence[Row], width: int) -> list[list[str]]:
    """For each column, some of the different things that it says."""
    found: list[dict[str, None]] = [{} for _ in range(width)]
    for row in rows[:2000]:
        for own, text in zip(found, row.cells, strict=False):
            if text and len(own) < _SAMPLE:
                own[text] = None
    return [list(own) for own in found]


def propose_columns(
    headings: Sequence[str], rows: Sequence[Row], choices: Choices, chosen: Mapping[int, Column]
) -> list[Column]:
    """`chosen` holds the user's own, by position."""
    columns = _Proposal(headings[:_WIDEST], rows, choices, chosen).columns()
    columns += [Column()] * (len(headings) - len(columns))
    return with_chosen(columns, chosen, headings, rows)


def with_chosen(
    columns: Sequence[Column],
    chosen: Mapping[int, Column],
    headings: Sequence[str],
    rows: Sequence[Row],
) -> list[Column]:
    """A chosen column replaces any other that says the same."""
    result = [
        chosen.get(at, Column() if any(map(each.says_the_same_as, chosen.values())) else each)
        for at, each in enumerate(columns)
    ]
    settled = list(result)
    persons.settle_name_parts(settled, [understand(each) for each in headings], rows[:200])
    settled = [chosen.get(at, each) for at, each in enumerate(settled)]
    # A matrix has one unit, and the latest choice of it holds.
    for each in chosen.values():
        if each.meaning == Meaning.MATRIX:
            settled = [each if other.meaning == Meaning.MATRIX else other for other in settled]
    return settled


class _Proposal:
    def __init__(
        self,
        headings: Sequence[str],
        rows: Sequence[Row],
        choices: Choices,
        chosen: Mapping[int, Column],
    ) -> None:
        self._headings, self._rows, self._wanted = headings, rows[:2000], choices.wanted
        self._has_partner = bool(choices.partner) and choices.wanted is Wanted.RELATIONSHIPS
        self._chosen = {column.meaning for column in chosen.values()}
        self._all_cells = samples(rows, len(headings))
        self._cells = [
            [text for text in own if not says_nothing(text) and not is_undecided(text)]
            for own in self._all_cells
        ]
        self._weekdays = self._weekday_columns(chosen)
        self._senses = {
            at: understand(heading)
            for at, heading in enumerate(headings)
            if at not in chosen and at not in self._weekdays
        }

    def _weekday_columns(self, chosen: Collection[int]) -> dict[int, Column]:
        found = {
            at: each for at, each in weekday_columns(self._headings).items() if at not in chosen
        }
        # "Weekdays" may head a list of them.
        for at in [at for at in found if found[at].unit == "weekdays"]:
            if evidence.count_fitting(
                Column(Meaning.DAYS), self._cells[at]
            ) > evidence.count_fitting(found[at], self._cells[at]):
                del found[at]
        texts = [text for at in found for text in self._all_cells[at]]
        fitting = sum(evidence.count_fitting(found[at], self._all_cells[at]) for at in found)
        return {} if 2 * fitting < len(texts) or self._is_aside(found) else found

    def _is_aside(self, found: Mapping[int, Column]) -> bool:
        """Yes or no under "Weekends" alone says nothing of the other days."""
        units = {each.unit for each in found.values() if each.meaning == Meaning.DAYS}
        if not 0 < len(units) < 3 or "weekdays" in units:
            return False
        rows = [{parse_answer(row[at]) for at in found if row[at]} for row in self._rows]
        is_plain = all(None not in answers for answers in rows)
        return is_plain and (len(found) == 1 or {DayAnswer.NO} in rows)

    def columns(self) -> list[Column]:
        of_relationships, of_people = self._details(OF_RELATIONSHIPS), self._details(OF_PEOPLE)
        of_people = self._without_loose_hours(of_people)
        of_relationships |= self._unheaded_interval(of_relationships)
        has_rhythm = self._has_rhythm(of_relationships)
        together = self._together(has_rhythm)
        named = {
            at: sense
            for at, sense in self._senses.items()
            if at not in together and not self._holds_values(at)
        }
        parties = persons.find_parties(self._headings, named, self._all_cells)
        is_sure = has_rhythm or not self._chosen.isdisjoint(_ONLY_OF_RELATIONSHIPS)
        couple, person = persons.as_relationship(parties, is_sure), persons.as_person(parties)
        # A table may use both forms, but beside two names "Relationship" is their kind.
        if couple and not all(self._is_exact(*each) for each in together.items()):
            together = {}
        if not together and self._lists_people(parties, bool(couple), is_sure, of_people):
            found = (of_relationships if self._has_partner else of_people) | person
        else:
            found = of_relationships | together | (couple or ({} if together else person))
        found = without_lookalikes(found, self._headings, self._rows, self._cells)
        found = self._without_titles(found) | self._weekdays
        return [found.get(at, Column()) for at in range(len(self._headings))]

    def _without_loose_hours(self, found: dict[int, Column]) -> dict[int, Column]:
        """ "Start", "End" and "Time" are free hours only beside the day that they are on."""
        meanings = {*self._chosen, *(each.meaning for each in found.values())}
        ends = {Meaning.FREE_FROM, Meaning.FREE_UNTIL}

        def is_loose(at: int, meaning: str) -> bool:
            ideas = self._senses[at].ideas
            if meaning in ends and (not ends <= meanings or Meaning.FREE_HOURS in meanings):
                return not self._is_exact(at, found[at])
            is_vague = meaning in ends or (meaning in HOURS and "hour" not in ideas)
            return is_vague and "free" not in ideas and Meaning.DAYS not in meanings

        return {at: each for at, each in found.items() if not is_loose(at, each.meaning)}

    def _lists_people(
        self,
        parties: list[persons.Party],
        has_two: bool,
        is_sure: bool,
        of_people: Mapping[int, Column],
    ) -> bool:
        """ "Name, Manager" may be pairs, or people with a column of no concern to polycal."""
        if not has_two:
            return not is_sure or self._wanted is not Wanted.RELATIONSHIPS
        if not any(each.is_subject for each in parties):
            return False
        if self._wanted is Wanted.PEOPLE:
            has_superior = any(each.role in ("mentor", "manager") for each in parties)
            return not is_sure or has_superior or bool(of_people or self._weekdays)
        return not is_sure and (
            self._wanted is Wanted.NAMES
            or any(each.meaning != Meaning.DAYS for each in of_people.values())
            or len(self._headings) > _WIDEST_ROSTER
        )

    def _has_rhythm(self, found: Mapping[int, Column]) -> bool:
        return not {*self._chosen, *(each.meaning for each in found.values())}.isdisjoint(RHYTHMS)

    def _holds_values(self, at: int) -> bool:
        """ "From" over dates names nobody, and neither does "Mentor" over yes and no."""
        cells, someone = self._cells[at], self._senses[at].someone
        if not someone or not cells or someone.part:
            return False
        if self._senses[at].ideas == {"meet"} and all(map(evidence.is_value, cells)):
            return True
        if self._senses[at].ideas <= {"from", "to"}:
            return all(
                evidence.is_value(text) and not text.isdigit() and "@" not in text for text in cells
            )
        is_flag = all(text.casefold() in ("yes", "y", "n", "true", "false", "x") for text in cells)
        return is_flag and not someone.mark

    def _is_exact(self, at: int, column: Column) -> bool:
        return bare_letters(self._headings[at]) == bare_letters(column.meaning)

    def _details(self, meanings: Collection[str]) -> dict[int, Column]:
        """Of two columns that say the same, the better one. Two of intervals are both kept."""
        offers = [
            (at, column)
            for at, sense in self._senses.items()
            if (column := self._pick(at, sense, set(meanings) - {*PERSONS, Meaning.PEOPLE}))
        ]
        offers.sort(key=lambda offer: self._strength(*offer), reverse=True)
        found: dict[int, Column] = {}
        for at, column in offers:
            rivals = [each for each in found if found[each].says_the_same_as(column)]
            if column.meaning == Meaning.DAYS and not self._senses[at].ideas & {"daypart", "slot"}:
                rivals = [
                    each
                    for each in found
                    if found[each] == column and not self._are_one_question(at, each)
                ]
            is_clash = column.meaning in RHYTHMS and all(self._strength(at, column)[:3])
            if column.meaning in RHYTHMS or is_strict_heading(self._headings[at], column):
                is_clash |= any(self._headings[each] == self._headings[at] for each in rivals)
            is_lesser = column.meaning in RHYTHMS and not self._strength(at, column)[2]
            if (not rivals or is_clash) and not (is_lesser and self._has_rhythm(found)):
                found[at] = column
        return found

    def _are_one_question(self, at: int, other: int) -> bool:
        """A form heads each row of a grid with the question, and the row's label in brackets."""
        one, two = (self._headings[each].partition("[") for each in (at, other))
        return bool(one[1] and two[1]) and one[0] == two[0] and one != two

    def _strength(self, at: int, column: Column) -> tuple[bool, ...]:
        is_outspoken = bool(self._senses[at].ideas & {"every", "often", "rate", "growth"})
        fits = evidence.count_fitting(column, self._cells[at]) > 0
        return (
            bool(self._cells[at]),
            fits,
            is_outspoken,
            is_strict_heading(self._headings[at], column),
            self._is_exact(at, column),
            not self._senses[at].remark,
        )

    def _pick(self, at: int, sense: Sense, meanings: Collection[str]) -> Column | None:
        cells, options = (
            self._cells[at],
            [each for each in sense.columns if each.meaning in meanings],
        )
        # "Weekly" above "monthly" is a row of data.
        is_interval = "s" not in sense.ideas and evidence.is_interval_in_words(self._headings[at])
        if is_interval and not any(map(evidence.is_number, cells)):
            options = [each for each in options if each.meaning != Meaning.EVERY]
        if sense.remark and ("max" in sense.ideas or any(map(evidence.is_number, cells))):
            options = list(filter(None, (despite_remark(each, sense) for each in options)))
        if cells:
            options = [
                each
                for each in options
                if not evidence.is_unlikely(each, sense, cells)
                or (each.meaning == Meaning.MINUTES and is_strict_heading(self._headings[at], each))
            ]
        for column in options:
            if self._headings[at] == column.meaning and column.meaning != Meaning.DAYS:
                return column
        for column in options:
            if evidence.count_fitting(column, cells):
                return column
        for column in options:
            is_needed = column.meaning in (*ESSENTIAL, *RHYTHMS)
            if not cells or self._headings[at] == column.meaning:
                return column
            is_dated = all(map(evidence.is_date, cells))
            if (
                (is_needed or column.meaning in HOURS)
                and self._is_exact(at, column)
                and not is_dated
            ):
                return column
            if (
                is_needed
                and sense.ideas - {"when", "last", "slot"}
                and not evidence.holds_something_else(column, cells)
            ):
                return column
        return None

    def _unheaded_interval(self, found: Mapping[int, Column]) -> dict[int, Column]:
        """Under any heading at all, "weekly" and "every 2 weeks" can mean only one thing."""
        if self._has_rhythm(found):
            return {}
        candidates = [
            at
            for at, sense in self._senses.items()
            if (not sense or (self._cells[at] and sense.ideas & {*EVERYDAY}))
            and all(map(evidence.is_interval_in_words, self._cells[at]))
            # "6 months" alone could be how long a scheme lasts, and "last Friday" is a date.
            and not all(_SPAN.fullmatch(text) for text in self._cells[at])
        ]
        return {candidates[0]: Column(Meaning.EVERY)} if len(candidates) == 1 else {}

    def _together(self, has_rhythm: bool) -> dict[int, Column]:
        """A column with everyone of a relationship in one cell."""
        column = Column(Meaning.PEOPLE)
        for at, sense in self._senses.items():
            if column not in sense.columns or (self._wanted is Wanted.PEOPLE and not has_rhythm):
                continue
            cells, is_pair = self._cells[at], "pair" in sense.ideas
            if is_pair and self._holds_kinds(at):
                continue
            if has_rhythm and (self._headings[at] == column.meaning or (is_pair and not cells)):
                return {at: column}
            if "s" in sense.ideas or is_pair:
                several = evidence.count_fitting(column, cells)
            elif self._names_another(at):
                continue
            else:
                several = sum(len(split_several(text, False)[0]) > 1 for text in cells)
            if (has_rhythm or is_pair) and several and 2 * several >= len(cells):
                return {at: column}
        return {}

    def _names_another(self, at: int) -> bool:
        return any(
            sense.someone and sense.someone.part != "email" and not self._holds_values(other)
            for other, sense in self._senses.items()
            if other != at
        )

    def _holds_kinds(self, at: int) -> bool:
        """Beside a name, "Relationship" may be "Family/neighbour"."""
        names = [other for other, sense in self._senses.items() if sense.someone]
        has_name = any(other < at or "name" in self._senses[other].ideas for other in names)
        if not (has_name and re.match("(?i)relation|bezieh", self._headings[at])):
            return False
        parts = [part for text in self._cells[at] for part in split_people(text[:300])]
        has_slashes = any("/" in text for text in self._cells[at])
        kinds = [part for part in parts if has_slashes or _is_kind_of_person(part)]
        return 2 * len(kinds) >= len(parts) > 0 or len(parts) < 2 * len(self._cells[at])

    def _without_titles(self, found: dict[int, Column]) -> dict[int, Column]:
        """Beside "Employee" or "Mentor", a plain "Title" is somebody's job."""
        names = [at for at, each in found.items() if each.meaning in PERSONS]
        has_roles = any((each := self._senses[at].someone) and not each.mark for at in names)
        return {
            at: column
            for at, column in found.items()
            if not (
                has_roles
                and column.meaning == Meaning.TITLE
                and self._headings[at] != "title"
                and "meet" not in self._senses[at].ideas
            )
        }
