"""A column for each weekday, whose cells say yes, no, maybe or the hours."""

from contextlib import suppress
from functools import cache, partial
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts, Refusal
from polycal.formats.tables.cells.clocks import settle_clock
from polycal.formats.tables.cells.days import DayAnswer, names_daypart, parse_answer
from polycal.formats.tables.cells.times import ALL_DAY, added_up, split_hours
from polycal.formats.tables.grid import Row
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import WEEKDAY_UNITS, Meaning
from polycal.formats.tables.table import Table
from polycal.group.parsing.times import parse_free_hours, parse_time, parse_window
from polycal.group.values.hours import FreeHours, Window
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY

_WEEKDAYS = dict(
    zip(WEEKDAY_UNITS, [*({day} for day in range(7)), {0, 1, 2, 3, 4}, {5, 6}], strict=True)
)
_TICKS = "✓✔☑✅√"
_Answer = DayAnswer | tuple[Window, ...] | None


def parse_cell(text: str, clock: str = "daytime") -> _Answer:
    if answer := parse_answer(text):
        return answer
    with suppress(PolycalError):
        return max(parse_free_hours(text, clock).days)
    with suppress(PolycalError):
        parse_time(text)
        return DayAnswer.PARTLY
    return None


def note_daypart(doubts: Doubts) -> None:
    doubts.note(tr("A part of the day, such as “evening”, counts for that whole day."))


class WeekdayAnswers:
    def __init__(self, table: Table, with_hours: bool) -> None:
        self._table, self._with_hours = table, with_hours
        reading = table.reading
        days = reading.positions(Meaning.DAYS, Meaning.BUSY_DAYS)
        self._columns = {at: reading.columns[at] for at in days if reading.columns[at].part}
        cells = table.cells(*self._columns)
        texts = {text for _, text in cells}
        slots = {
            at: hours
            for at in days
            if (hours := split_hours(reading.headings[at])[0])
            and (at in self._columns or "slot" in understand(reading.headings[at]).ideas)
        }
        timed = [*cells, *((reading.header_row, hours) for hours in slots.values())]
        clock = self._settle_clock(days[0], timed) if with_hours and timed else "daytime"
        self._parse = cache(partial(parse_cell, clock=clock))
        # The hours that a column's heading gives.
        self.slots: dict[int, Window] = {}
        for at, hours in slots.items():
            with suppress(PolycalError):
                self.slots[at] = parse_window(hours, clock)
        self._cross = DayAnswer.NO if any(text[0] in _TICKS for text in texts) else DayAnswer.YES
        # Where people mark only the days that they cannot do, the others are free.
        answers = set(filter(None, map(self._parse, texts)))
        self._marks_busy = bool(answers) and answers <= {DayAnswer.NO, DayAnswer.MAYBE}
        self._marks_busy |= any(
            each.meaning == Meaning.BUSY_DAYS for each in self._columns.values()
        )
        untimed = {*days} - {*(self.slots if with_hours else ())}
        if any(names_daypart(reading.headings[at]) or at in slots for at in untimed):
            note_daypart(table.doubts)

    def _settle_clock(self, position: int, cells: list[tuple[int, str]]) -> str:
        try:
            return settle_clock(self._table, position, [c for c in cells if split_hours(c[1])[0]])
        except Refusal as doubt:
            self._table.doubts.note(f"{doubt.problem} {doubt.fix}")
            return ""

    def read(self, row: Row) -> dict[str, Any]:
        """A row with no answer at all states nothing."""
        days: dict[DayAnswer, set[int]] = {
            DayAnswer.YES: set(),
            DayAnswer.NO: set(),
            DayAnswer.MAYBE: set(),
        }
        hours: list[dict[str, Any]] = []
        unread: set[int] = set()
        for position, column in self._columns.items():
            weekdays, answer = _WEEKDAYS[column.unit], self._answer(row, position)
            if answer is None:
                unread |= weekdays if row.spanning(position) else set()
                continue
            if column.meaning == Meaning.BUSY_DAYS and answer is not DayAnswer.MAYBE:
                answer = DayAnswer.YES if answer is DayAnswer.NO else DayAnswer.NO
            if answer is DayAnswer.YES or isinstance(answer, tuple):
                slot = self.slots.get(position, ALL_DAY)
                windows = answer if isinstance(answer, tuple) else (slot,)
                own = FreeHours.of((weekdays, window) for window in windows)
                hours.append({"free_hours": own} if ALL_DAY not in windows else {})
                hours[-1]["weekdays"] = weekdays
            days[DayAnswer.YES if isinstance(answer, tuple) else answer] |= weekdays
        free, busy, maybe = days.values()
        # Someone who wrote only beside Monday is not free all week.
        if not (free or self._marks_busy):
            free = unread
        if not (free or busy or maybe):
            return {}
        if self._marks_busy:
            free = set(EVERY_WEEKDAY - busy - maybe)
        if not self._with_hours:
            return {"weekdays": frozenset(free | maybe)}
        details: dict[str, Any] = {"weekdays": frozenset(free)}
        if maybe - free:
            details["if_need_be"] = frozenset(maybe - free)
        return added_up(hours) | details

    def _answer(self, row: Row, position: int) -> _Answer:
        if not (text := row.spanning(position)):
            return None
        # Hours that could be before or after noon still say that the day is free.
        answer = self._parse(text) or (DayAnswer.PARTLY if parse_cell(text) else None)
        if answer is None:
            problem = tr("“{text}” is not yes, no, maybe or a stretch of hours.")
            label = self._table.reading.label(position)
            self._table.doubts.pass_over(row.number, label, problem.format(text=text[:60]))
        elif answer is DayAnswer.PARTLY or (isinstance(answer, tuple) and not self._with_hours):
            note_daypart(self._table.doubts)
            return DayAnswer.YES
        return self._cross if answer is DayAnswer.CROSS else answer
