"""Turns a row's cells into the fields of a person or a relationship."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date
from functools import cache, partial
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.doubts import Refusal
from polycal.formats.tables.cells import dates, plain, times
from polycal.formats.tables.cells.clocks import settle_clock
from polycal.formats.tables.cells.days import names_daypart, weekday_reader
from polycal.formats.tables.cells.plain import is_read
from polycal.formats.tables.grid import Row
from polycal.formats.tables.proposal.evidence import is_number
from polycal.formats.tables.reading import FIELD_OF, Meaning
from polycal.formats.tables.strictness import is_strict
from polycal.formats.tables.table import MAX_CELL_LENGTH, Table
from polycal.formats.tables.weekday_answers import WeekdayAnswers, note_daypart
from polycal.group.edits.merging import combined
from polycal.group.fields import BY_ATTRIBUTE, forms
from polycal.group.fields.field import Field
from polycal.group.parsing.amounts import parse_length, parse_things
from polycal.group.parsing.dates import parse_date, parse_ranges
from polycal.group.parsing.places import parse_region, parse_zone, region_remark, zone_remark
from polycal.group.parsing.times import parse_free_hours, parse_window
from polycal.group.parsing.words import unaccented
from polycal.group.values.dates import DateRange
from polycal.group.values.hours import FreeHours
from polycal.group.values.limits import (
    MAX_DAYS_AHEAD,
    MAX_NOTE_LENGTH,
    MAX_TEXT_LENGTH,
)
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY, is_stay

Details = dict[str, Any]
_Parser = Callable[[str], Details]

_MAX_DATE_CHARACTERS = 600_000
# Columns that hold the two ends of one value.
_END_OF: dict[str, str] = {
    Meaning.AWAY_FROM: Meaning.AWAY_UNTIL,
    Meaning.FREE_FROM: Meaning.FREE_UNTIL,
    Meaning.TIME: Meaning.END,
}


class DetailReader:
    """For the columns with these `meanings`. Settles each column's doubts as it is made."""

    def __init__(self, table: Table, meanings: Collection[str]) -> None:
        self._table, self._reading = table, table.reading
        columns = self._reading.columns
        own = self._reading.positions(*FIELD_OF.keys() & {*meanings} - {Meaning.NAME})
        self._ends = {
            at: end
            for at in own
            for end in own
            if _END_OF.get(columns[at].meaning) == columns[end].meaning
        }
        self._order = cache(self._settle_order)
        self._joins = cache(partial(is_read, partial(times.parse_slot, clock="daytime")))
        self._parsers = {
            at: cache(parser)
            for at in own
            if not (
                columns[at].part or at in self._ends.values() or columns[at].meaning == Meaning.END
            )
            and (parser := self._settled_parser(at))
        }
        self._answers = WeekdayAnswers(table, with_hours=Meaning.FREE_HOURS in meanings)
        self._guessed = [at for at in own if not is_strict(table, at)]
        firm = {FIELD_OF[columns[at].meaning].attribute for at in own if at not in self._guessed}
        # The attributes that a script cannot have relied on polycal to check.
        self.guessed = BY_ATTRIBUTE.keys() - firm

    def read(self, row: Row, check: Callable[[Details], object]) -> Details:
        """What the row states. An empty cell states nothing. `check` refuses a contradiction."""
        self._table.check_width(row)
        found = {
            at: self._attempt(row, at, parse, text)
            for at, parse in self._parsers.items()
            if (text := self._stated(row, at))
        }
        answers = self._answers.read(row)
        try:
            check(details := self._together(answers, found))
        except PolycalError as error:
            for at in (each for each in found if not is_strict(self._table, each, row[each])):
                with suppress(PolycalError):
                    check(details := self._together(answers, found | {at: {}}))
                    self._table.doubts.pass_over(row.number, self._reading.label(at), str(error))
                    return details
            raise
        return details

    def _together(self, answers: Details, found: dict[int, Details]) -> Details:
        # One column may list the mornings, and another the evenings.
        meanings = {at: self._reading.columns[at].meaning for at in found}
        adding = [at for at in found if meanings[at] in (Meaning.DAYS, Meaning.TIME)]
        details = answers | times.added_up([answers, *(found[at] for at in adding)])
        for at, stated in found.items():
            if meanings[at] == Meaning.TIME:
                details = stated | details
            elif at not in adding:
                details |= combined(details, stated)
        for at in (at for at in adding if is_stay(found[at].get("minutes", 0))):
            if details["minutes"] != found[at]["minutes"]:
                raise PolycalError(tr("The length is not that of the stay which its time gives."))
            # Beside it, "Fri-Sun" are the days that it covers.
            details["weekdays"] = found[at]["weekdays"]
        if busy := details.pop("busy_days", None):
            details["weekdays"] = details.get("weekdays", EVERY_WEEKDAY) - busy
        return details

    def _stated(self, row: Row, position: int) -> str:
        meaning = self._reading.columns[position].meaning
        text, end = row[position], row[self._ends[position]] if position in self._ends else ""
        if meaning in (Meaning.AWAY_FROM, Meaning.AWAY_UNTIL):
            is_empty = plain.says_nothing(text) and plain.says_nothing(end)
            return "" if is_empty else f"{text[:60]}..{end[:60]}"
        if end and not (plain.says_nothing(text) or plain.says_nothing(end)):
            # A spreadsheet makes 05:00 of the 5:00 that ends a day.
            hours = f"{text[:60]}-{re.sub('^0(?=[1-9]:)', '', end[:60])}"
            if meaning == Meaning.FREE_FROM or self._joins(hours):
                return hours
            if not times.find_hours(text):
                problem = tr("“{text}” is not a time at which it could end.").format(text=end[:60])
                label = self._reading.label(self._ends[position])
                self._table.doubts.pass_over(row.number, label, problem)
        elif meaning in (Meaning.FREE_FROM, Meaning.FREE_UNTIL) and position not in self._ends:
            word = "from" if meaning == Meaning.FREE_FROM else "until"
            return "" if plain.says_nothing(text) else f"{word} {text}"
        # "None" is an answer where it means no weekdays, and any word may be a place.
        if meaning == Meaning.DAYS and unaccented(text[:12]) in plain.NEVER:
            return "none"
        if meaning == Meaning.PUBLIC_HOLIDAYS and text in ("NO", "NA"):
            if not self._reading.is_literal(position):
                note = tr("“{text}” is read as a country’s code.")
                self._table.doubts.note(note.format(text=text))
            return text
        if FIELD_OF[meaning].form is forms.FLAG and is_read(forms.FLAG.parse, text):
            return text
        return "" if plain.says_nothing(text) and FIELD_OF[meaning].form != forms.TEXT else text

    def _attempt(self, row: Row, position: int, parse: _Parser, text: str) -> Details:
        try:
            if len(text) > MAX_CELL_LENGTH:
                raise PolycalError(tr("A cell is far too long."))
            return parse(text)
        except PolycalError as error:
            if plain.is_undecided(text) or not is_strict(self._table, position, text):
                self._table.doubts.pass_over(row.number, self._reading.label(position), str(error))
                return {}
            if self._reading.is_exact(position) or self._table.doubts.can_ask:
                raise
            option = self._table.option(position, Meaning.IGNORE)
            raise PolycalError(f"{error} To leave the column unread, add {option}.") from None

    def _settled_parser(self, position: int) -> _Parser | None:
        try:
            return self._parser(position)
        except Refusal as doubt:
            if self._table.doubts.can_ask or is_strict(self._table, position):
                raise
            label = self._reading.label(position)
            self._table.doubts.note(
                f"“{label}” is left unread. {doubt.problem} {doubt.fix}".strip()
            )
            return None

    def _parser(self, position: int) -> _Parser:
        meaning = self._reading.columns[position].meaning
        field = FIELD_OF[meaning]
        if meaning == Meaning.TIME:
            return partial(times.parse_slot, clock=self._clock(position))
        if meaning == Meaning.DAYS:
            return self._days_parser(position)
        name = meaning if meaning == Meaning.BUSY_DAYS else field.attribute
        parse = self._value_parser(position, field)
        return lambda text: {} if (value := parse(text)) is None else {name: value}

    def _days_parser(self, position: int) -> _Parser:
        """In a table of people, the cell or the heading may give the hours on those days."""
        parse = self._value_parser(position, FIELD_OF[Meaning.DAYS])
        if not self._table.lists_people:
            return lambda text: {"weekdays": parse(text)}
        cells = self._table.cells(position)
        timed = {text for text in {text for _, text in cells} if _has_hours(text)}
        clock = settle_clock(self._table, position, [each for each in cells if each[1] in timed])

        def details(text: str) -> Details:
            if text in timed:
                hours = parse_free_hours(text, clock)
                return {"weekdays": hours.weekdays, "free_hours": hours}
            weekdays, slot = parse(text), self._answers.slots.get(position)
            if slot and weekdays:
                return {"weekdays": weekdays, "free_hours": FreeHours.of([(weekdays, slot)])}
            return {"weekdays": weekdays}

        return details

    def _value_parser(self, position: int, field: Field) -> Callable[[str], Any]:
        """The field's own, unless its column has something to settle."""
        if field.key in (Meaning.FREE_HOURS, "between"):
            parse = parse_window if field.key == "between" else parse_free_hours
            return partial(parse, clock=self._clock(position))
        if field.key == Meaning.PUBLIC_HOLIDAYS:
            return self._region
        match field.form:
            case forms.DATE:
                return partial(self._past_date, order=self._order((position,), self._past_date))
            case forms.RANGES:
                alike = self._reading.positions(*(m for m in FIELD_OF if FIELD_OF[m] is field))
                return partial(self._ranges, order=self._order(tuple(alike), self._ranges))
            case forms.LENGTH:
                return partial(self._length, position)
            case forms.TEXT:
                most = MAX_NOTE_LENGTH if field.key == "note" else MAX_TEXT_LENGTH
                return partial(plain.parse_text, most=most)
            case forms.NAMES:
                return self._things
            case forms.ZONE:
                return self._zone
            case forms.WEEKDAYS:
                read = weekday_reader(text for _, text in self._table.cells(position))
                return partial(self._weekdays, read)
        return field.form.parse

    def _weekdays(self, read: Callable[[str], frozenset[int]], text: str) -> frozenset[int]:
        weekdays = read(text)
        if names_daypart(text):
            note_daypart(self._table.doubts)
        return weekdays

    def _length(self, position: int, text: str) -> int:
        """Under "Session hours", 40 is more likely a total than a stay."""
        minutes = parse_length(text, self._reading.columns[position].unit)
        if is_stay(minutes) and is_number(text) and not is_strict(self._table, position):
            problem = tr("“{text}” would be over a day. If it is a stay, write its unit too.")
            raise PolycalError(problem.format(text=text[:60]))
        return minutes

    def _things(self, text: str) -> tuple[str, ...]:
        """polycal's own tables may have a comma within a name."""
        things = parse_things(text if self._reading.is_export else text.replace(",", ";"))
        return tuple(plain.parse_text(each, MAX_TEXT_LENGTH) for each in things)

    def _zone(self, text: str) -> str:
        if remark := zone_remark(text):
            self._table.doubts.note(remark)
        return parse_zone(text)

    def _region(self, text: str) -> str:
        region = parse_region(text)
        if remark := region_remark(region, self._table.today.year):
            self._table.doubts.note(remark)
        return region

    def _clock(self, position: int) -> str:
        cells = [(row.number, self._stated(row, position)) for row in self._table.rows]
        cells = [(number, text[:MAX_CELL_LENGTH]) for number, text in cells if text]
        return self._reading.columns[position].unit or settle_clock(self._table, position, cells)

    def _settle_order(self, positions: tuple[int, ...], parse: Callable[[str, str], Any]) -> str:
        cells = self._table.cells(*positions)
        if sum(map(len, {text for _, text in cells})) > _MAX_DATE_CHARACTERS:
            raise self._table.doubts.refusal(tr("The table has too many dates."))
        stated = max(self._reading.columns[at].unit for at in positions)
        ask = partial(self._table.ask_unit, positions[0], fix=tr("Write it as YYYY-MM-DD."))
        return stated or dates.settle_order(
            cells, parse, self._table.today, ask, self._table.doubts
        )

    def _ranges(self, text: str, order: str) -> tuple[DateRange, ...]:
        ranges = parse_ranges(text, order)
        if (ranges[-1].last - self._table.today).days > MAX_DAYS_AHEAD:
            raise PolycalError(tr("{day} is more than 5 years ahead.").format(day=ranges[-1].last))
        return ranges

    def _past_date(self, text: str, order: str) -> date:
        day, today = parse_date(text, order), self._table.today
        if day > today:
            problem = tr("They cannot have last met on {day}, which is after today ({today}).")
            raise PolycalError(problem.format(day=day, today=today))
        return day


def _has_hours(text: str) -> bool:
    has_digits = any(map(str.isdigit, text)) and not times.could_be_a_count(text)
    return has_digits and is_read(parse_free_hours, text, "daytime")
