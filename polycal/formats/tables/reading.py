"""A table's reading: its sheet, its header row, and each column's meaning and unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from functools import cached_property
from hashlib import sha256
from itertools import chain, compress, count

from polycal.formats.tables.grid import Grid, Row
from polycal.group.fields import COLUMNS, PERSON, RELATIONSHIP, forms
from polycal.group.parsing.intervals import PERIOD_DAYS
from polycal.group.parsing.words import bare_letters


class Meaning(StrEnum):
    """What a column holds: its exact heading, and its name on the command line.

    Every field's key is a meaning. These are the others, and the keys that need special care.
    """

    IGNORE = auto()
    NAME = auto()
    PERSON_A = auto()
    PERSON_B = auto()
    PERSON_C = auto()
    PEOPLE = auto()
    EVERY = auto()
    GROWTH_RATE = auto()
    # How often the person of the row meets the person of the heading.
    MATRIX = auto()
    LAST_MET = auto()
    TIME = auto()
    END = auto()
    MINUTES = auto()
    TITLE = auto()
    PAUSED = auto()
    SHARES = auto()
    AT_LEAST = auto()
    NEEDS = auto()
    DAYS = auto()
    BUSY_DAYS = auto()
    FREE_HOURS = auto()
    FREE_FROM = auto()
    FREE_UNTIL = auto()
    MAX_PER_DAY = auto()
    MAX_PER_WEEK = auto()
    AWAY = auto()
    AWAY_FROM = auto()
    AWAY_UNTIL = auto()
    PUBLIC_HOLIDAYS = auto()
    COLOUR = auto()


# Columns that say a field's value in another way, or a part of it, with that field's key.
_PARTS: Mapping[str, str] = {
    Meaning.END: Meaning.TIME,
    Meaning.BUSY_DAYS: Meaning.DAYS,
    Meaning.FREE_FROM: Meaning.FREE_HOURS,
    Meaning.FREE_UNTIL: Meaning.FREE_HOURS,
    Meaning.AWAY_FROM: Meaning.AWAY,
    Meaning.AWAY_UNTIL: Meaning.AWAY,
}


def _with_parts(keys: Iterable[str]) -> list[str]:
    return [each for key in keys for each in (key, *(p for p in _PARTS if _PARTS[p] == key))]


PERSONS = (Meaning.PERSON_A, Meaning.NAME, Meaning.PERSON_B, Meaning.PERSON_C)
RHYTHMS = (Meaning.EVERY, Meaning.GROWTH_RATE)
OF_PEOPLE = _with_parts(PERSON)
OF_RELATIONSHIPS = _with_parts(
    [*PERSONS, Meaning.PEOPLE, *RHYTHMS, Meaning.MATRIX, *RELATIONSHIP, Meaning.NEEDS]
)
READ = tuple(dict.fromkeys([Meaning.NAME, *OF_RELATIONSHIPS, *OF_PEOPLE]))
MEANINGS = (Meaning.IGNORE, *READ)
FIELD_OF = {each: COLUMNS[_PARTS.get(each, each)] for each in _with_parts(COLUMNS)}

WEEKDAY_UNITS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun", "weekdays", "weekend")
NAME_PARTS = ("given", "middle", "family", "nickname", "organisation", "email")
# What several names in one cell stand for: a relationship each, one for all, or one person.
SEVERAL = ("each", "together", "whole")
_INTERVALS = (
    *(f"{period}s" for period in PERIOD_DAYS),
    *(f"per_{period}" for period in PERIOD_DAYS if period != "day"),
    "rate",
)
DATES = [each for each, field in FIELD_OF.items() if field.form in (forms.DATE, forms.RANGES)]
HOURS = ("between", Meaning.FREE_HOURS, Meaning.FREE_FROM, Meaning.FREE_UNTIL)
# Beside these, a column may have no unit: its cells then speak for themselves.
UNITS: Mapping[str, tuple[str, ...]] = {
    **dict.fromkeys(PERSONS, NAME_PARTS + SEVERAL),
    **dict.fromkeys((Meaning.EVERY, Meaning.MATRIX), _INTERVALS),
    **dict.fromkeys(DATES, ("dmy", "mdy", "ymd")),
    **dict.fromkeys((Meaning.TIME, Meaning.END, *HOURS), ("24h", "daytime", "pm")),
    **dict.fromkeys((Meaning.DAYS, Meaning.BUSY_DAYS), WEEKDAY_UNITS),
    Meaning.MINUTES: ("minutes", "hours"),
}


@dataclass(frozen=True)
class Column:
    meaning: str = Meaning.IGNORE
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.meaning}:{self.unit}" if self.unit else str(self.meaning)

    @classmethod
    def parse(cls, text: str) -> "Column | None":
        """The reverse of `str`."""
        meaning, _, unit = text.strip().lower().partition(":")
        if meaning not in MEANINGS or unit not in ("", *UNITS.get(meaning, ())):
            return None
        return cls(meaning, unit)

    @property
    def part(self) -> str:
        """Which piece of a name, or which weekday, it holds. Empty for the whole."""
        return self.unit if self.unit in NAME_PARTS + WEEKDAY_UNITS else ""

    def says_the_same_as(self, other: "Column") -> bool:
        """Such columns cannot both be read. Others, such as two of time away, add up."""
        may_repeat = (Meaning.IGNORE, Meaning.MATRIX, Meaning.PERSON_C, Meaning.AWAY, Meaning.DAYS)
        is_same = (self.meaning, self.part) == (other.meaning, other.part)
        return is_same and self.meaning not in may_repeat and self.part not in WEEKDAY_UNITS


class Wanted(Enum):
    """What the table is opened for, which settles whether "Name, Manager" lists pairs."""

    RELATIONSHIPS = auto()
    PEOPLE = auto()
    NAMES = auto()


@dataclass(frozen=True)
class Choices:
    """What the user has decided. polycal proposes the rest."""

    wanted: Wanted = Wanted.RELATIONSHIPS
    sheets: Sequence[str] = ()
    # 0 for a table without one.
    header_row: int | None = None
    # Each for the column with that heading, or else with that letter.
    columns: Sequence[tuple[str, Column]] = ()
    # Of two tables that share these choices. Letters are for the first.
    is_second: bool = False
    # By position, whatever the heading.
    picks: Mapping[int, Column] = field(default_factory=dict)
    # Whom everyone meets, in a list that names one person a row.
    partner: str = ""
    # For relationships that state no interval.
    every: str = ""
    fill_down: bool = False
    # The `name_key` of each person who is known from elsewhere. Such a name is never split.
    known: frozenset[str] = frozenset()
    # The length of the group's meetups, where a row gives none.
    usual_minutes: int | None = None
    # Earlier choices, by `headings_key`.
    remembered: Mapping[str, Sequence[Column]] = field(default_factory=dict)


def headings_key(headings: Sequence[str]) -> str:
    """A digest, since headings can be people's names."""
    plain = "\n".join(" ".join(heading.casefold().split()) for heading in headings)
    return sha256(plain.rstrip().encode(errors="replace")).hexdigest()[:24]


def column_letter(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True)
class TableReading:
    grid: Grid
    # 0 if there is none.
    header_row: int
    headings: tuple[str, ...]
    columns: tuple[Column, ...]
    # Whether the row above the header groups its headings, and is part of them.
    is_stacked: bool = False
    is_remembered: bool = False

    @property
    def above(self) -> list[Row]:
        top = self.header_row - self.is_stacked
        return [row for row in self.grid.rows[:top] if row.number < top]

    @cached_property
    def body(self) -> list[Row]:
        return [row for row in self.grid.rows if row.number > self.header_row]

    @cached_property
    def filled(self) -> frozenset[int]:
        """The positions of the columns that have anything under the header."""
        return frozenset(chain.from_iterable(compress(count(), row.cells) for row in self.body))

    @property
    def header(self) -> Row | None:
        head = self.grid.rows[: self.header_row]
        return next((row for row in head if row.number == self.header_row), None)

    @property
    def key(self) -> str:
        """What its columns are remembered by."""
        return headings_key(self.header.cells) if self.header else ""

    def positions(self, *meanings: str) -> list[int]:
        return [at for at, column in enumerate(self.columns) if column.meaning in meanings]

    def has(self, *meanings: str) -> bool:
        return any(column.meaning in meanings for column in self.columns)

    @cached_property
    def persons(self) -> list[str]:
        """The meanings that name someone, in the order in which the names are shown."""
        named = {each.meaning for each in self.columns if each.unit != "email"}
        if {Meaning.PERSON_A, Meaning.PERSON_B} <= named:
            named.discard(Meaning.NAME)
        return [meaning for meaning in PERSONS if meaning in named]

    @property
    def is_usable(self) -> bool:
        return bool(self.persons) or self.has(Meaning.PEOPLE)

    @property
    def is_of_relationships(self) -> bool:
        return (self.is_usable and not self.names_one_side) or self.has(Meaning.MATRIX, *RHYTHMS)

    @cached_property
    def names_one_side(self) -> bool:
        further = [at for at in self.positions(Meaning.PERSON_C) if not self.columns[at].part]
        is_one = len(self.persons) == 1 and len(further) < 2
        return is_one and not self.has(Meaning.PEOPLE, Meaning.MATRIX)

    @property
    def is_export(self) -> bool:
        """polycal writes each name as it is, so in its own tables "Mum & Dad" or "-" is one."""
        is_literal = all(map(self.is_literal, range(len(self.columns))))
        return is_literal and self.has(Meaning.PAUSED, Meaning.COLOUR) and len(self.columns) > 4

    @property
    def is_address_book(self) -> bool:
        """Of which only a few are likely to be wanted, and only their names."""
        if not self.names_one_side or self.has(*{*READ} - {*PERSONS, Meaning.COLOUR}):
            return False
        has_contact_column = any(column.unit in ("given", "email") for column in self.columns)
        return has_contact_column or bool(re.search("(?i)mail|phone", " ".join(self.headings)))

    def label(self, position: int) -> str:
        """What `--column` calls it: its heading, or its letter if that would not be clear."""
        heading = self.headings[position]
        is_clear = heading and len(heading) < 200 and self.headings.count(heading) == 1
        return " ".join(heading.split()) if is_clear else column_letter(position)

    def is_exact(self, position: int) -> bool:
        column = self.columns[position]
        is_named = bare_letters(self.headings[position]) == bare_letters(column.meaning)
        return is_named and not column.part

    def is_literal(self, position: int) -> bool:
        """Headed letter for letter as polycal and scripts write it, so held to the letter."""
        return self.headings[position] in (self.columns[position].meaning, "a", "b")
