"""Turns a row's cells into the fields of a person or a relationship."""

from collections.abc import Callable, Collection
from datetime import date
from functools import cache, partial
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.doubts import Refusal
from polycal.formats.tables.cells import dates, plain, times
from polycal.formats.tables.cells.days import names_daypart, weekday_reader
from polycal.formats.tables.cells.plain import is_read
from polycal.formats.tables.grid import Row
from polycal.formats.tables.reading import FIELD_OF, Meaning
from polycal.formats.tables.strictness import is_strict
from polycal.formats.tables.table import MAX_CELL_LENGTH, Table
from polycal.formats.tables.weekday_answers import WeekdayAnswers, note_daypart
from polycal.group.edits.merging import combined
from polycal.group.fields import forms
from polycal.group.fields.field import Field
from polycal.group.parsing.amounts import parse_length
from polycal.group.parsing.dates import parse_date, parse_ranges
from polycal.group.parsing.places import parse_zone, zone_remark
from polycal.group.parsing.times import parse_free_hours, parse_time
from polycal.group.parsing.words import unaccented
from polycal.group.values.dates import DateRange
from polycal.group.values.limits import (
    MAX_DAYS_AHEAD,
    MAX_NOTE_LENGTH,
    MAX_TEXT_LENGTH,
)
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY

Details = dict[str, Any]
_Parser = Callable[[str], Details]

_MAX_DATE_CHARACTERS = 600_000
_EARLIEST_USUAL_HOUR, _EARLIEST_SURE_HOUR = 6, 9


class DetailReader:
    """For the columns with these `meanings`. Settles each column's doubts as it is made."""

    def __init__(self, table: Table, meanings: Collection[str]) -> None:
        self._table, self._reading = table, table.reading
        self._ends = self._reading.positions(*{Meaning.AWAY_FROM, Meaning.AWAY_UNTIL} & {*meanings})
        self._ends.sort(key=lambda at: self._reading.columns[at].meaning)
        self._order = cache(self._settle_order)
        self._parsers = {
            at: cache(parser)
            for at in self._reading.positions(*FIELD_OF.keys() & {*meanings} - {Meaning.NAME})
            if not (self._reading.columns[at].part or at in self._ends[1:])
            and (parser := self._settled_parser(at))
        }
        self._answers = WeekdayAnswers(table, with_hours=Meaning.FREE_HOURS in meanings)

    def read(self, row: Row) -> Details:
        """What the row states. An empty cell states nothing."""
        self._table.check_width(row)
        details = self._answers.read(row)
        for position, parse in self._parsers.items():
            if text := self._stated(row, position):
                stated = combined(details, self._attempt(row, position, parse, text))
                # One column may list the mornings, and another the evenings.
                if "weekdays" in stated:
                    stated["weekdays"] |= details.get("weekdays", frozenset())
                details |= stated
        if busy := details.pop("busy_days", None):
            details["weekdays"] = details.get("weekdays", EVERY_WEEKDAY) - busy
        if (end := details.pop("end", None)) and "start" in details:
            details.setdefault("minutes", times.length_between(details["start"], end))
        return details

    def _stated(self, row: Row, position: int) -> str:
        meaning = self._reading.columns[position].meaning
        if position in self._ends:
            ends = [row[at][:60] for at in self._ends]
            return "" if all(map(plain.says_nothing, ends)) else "..".join([*ends, ""][:2])
        text = row[position]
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
            if plain.is_undecided(text) or not is_strict(self._table, position):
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
        name = meaning if meaning in (Meaning.END, Meaning.BUSY_DAYS) else field.attribute
        parse = self._value_parser(position, field)
        may_have_hours = meaning == Meaning.DAYS and self._table.lists_people

        def details(text: str) -> Details:
            if may_have_hours and any(map(str.isdigit, text)) and is_read(parse_free_hours, text):
                hours = parse_free_hours(text)
                return {name: hours.weekdays, "free_hours": hours}
            return {} if (value := parse(text)) is None else {name: value}

        return details

    def _value_parser(self, position: int, field: Field) -> Callable[[str], Any]:
        """The field's own, unless its column has something to settle."""
        match field.form:
            case forms.DATE:
                return partial(self._past_date, order=self._order((position,), self._past_date))
            case forms.RANGES:
                alike = self._reading.positions(*(m for m in FIELD_OF if FIELD_OF[m] is field))
                return partial(self._ranges, order=self._order(tuple(alike), self._ranges))
            case forms.TIME:
                return partial(parse_time, clock=self._clock(position))
            case forms.LENGTH:
                return partial(parse_length, unit=self._reading.columns[position].unit)
            case forms.TEXT:
                most = MAX_NOTE_LENGTH if field.key == "note" else MAX_TEXT_LENGTH
                return partial(plain.parse_text, most=most)
            case forms.ZONE:
                return partial(self._zone, position)
            case forms.WEEKDAYS:
                read = weekday_reader(text for _, text in self._table.cells(position))
                return partial(self._weekdays, read)
        return field.form.parse

    def _weekdays(self, read: Callable[[str], frozenset[int]], text: str) -> frozenset[int]:
        weekdays = read(text)
        if names_daypart(text):
            note_daypart(self._table.doubts)
        return weekdays

    def _zone(self, position: int, text: str) -> str:
        if remark := zone_remark(text):
            self._table.doubts.note(remark)
        return parse_zone(text)

    def _clock(self, position: int) -> str:
        if unit := self._reading.columns[position].unit:
            return unit
        cells = self._table.cells(position)
        doubtful = [(hour, row, text) for row, text in cells if (hour := times.open_hour(text))]
        hour, row, text = min(doubtful, default=(_EARLIEST_SURE_HOUR, 0, ""))
        is_24h = any("13" <= each[:2] <= "23" and each[:2].isdigit() for _, each in cells)
        if hour >= (_EARLIEST_USUAL_HOUR if is_24h else _EARLIEST_SURE_HOUR):
            return ""
        choices = [
            (tr("As written, on the 24-hour clock"), "24h"),
            (tr("In the daytime, from 8 am to 7 pm"), "daytime"),
            (tr("After noon"), "pm"),
        ]
        doubt = tr("The time {text} could be before or after noon.").format(text=text)
        if hour >= _EARLIEST_USUAL_HOUR:
            return self._table.assume_unit(position, f"{doubt} {tr('It is read:')}", choices)
        fix = tr("Write it like 14:30 or 2:30 pm.")
        return self._table.ask_unit(position, row, doubt, [*choices[1:], choices[0]], fix)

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
