"""A column for each weekday, whose cells say yes, no, maybe or the hours."""

from contextlib import suppress
from functools import cache
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
from polycal.formats.tables.cells.days import DayAnswer, names_daypart, parse_answer
from polycal.formats.tables.grid import Row
from polycal.formats.tables.reading import WEEKDAY_UNITS, Meaning
from polycal.formats.tables.table import Table
from polycal.group.parsing.times import parse_free_hours, parse_time
from polycal.group.values.hours import FreeHours, Window
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY

_WEEKDAYS = dict(
    zip(WEEKDAY_UNITS, [*({day} for day in range(7)), {0, 1, 2, 3, 4}, {5, 6}], strict=True)
)
_TICKS = "✓✔☑✅√"
_ALL_DAY = (Window(0, MINUTES_PER_DAY),)


def parse_cell(text: str) -> DayAnswer | tuple[Window, ...] | None:
    if answer := parse_answer(text):
        return answer
    with suppress(PolycalError):
        return max(parse_free_hours(text).days)
    with suppress(PolycalError):
        parse_time(text.casefold().removeprefix("after ").removeprefix("from ").removeprefix("ab "))
        return DayAnswer.PARTLY
    return None


def note_daypart(doubts: Doubts) -> None:
    doubts.note(tr("A part of the day, such as “evening”, counts for that whole day."))


class WeekdayAnswers:
    def __init__(self, table: Table, with_hours: bool) -> None:
        self._table, self._with_hours, self._parse = table, with_hours, cache(parse_cell)
        reading = table.reading
        days = reading.positions(Meaning.DAYS, Meaning.BUSY_DAYS)
        self._columns = {at: reading.columns[at] for at in days if reading.columns[at].part}
        texts = {text for _, text in table.cells(*self._columns)}
        self._cross = DayAnswer.NO if any(text[0] in _TICKS for text in texts) else DayAnswer.YES
        # Where people mark only the days that they cannot do, the others are free.
        self._marks_busy = all(
            self._parse(text) in (DayAnswer.NO, DayAnswer.MAYBE) for text in texts
        )
        self._marks_busy |= any(
            each.meaning == Meaning.BUSY_DAYS for each in self._columns.values()
        )
        if any(names_daypart(reading.headings[at]) for at in self._columns):
            note_daypart(table.doubts)

    def read(self, row: Row) -> dict[str, Any]:
        """A row with no answer at all states nothing."""
        days: dict[DayAnswer, set[int]] = {
            DayAnswer.YES: set(),
            DayAnswer.NO: set(),
            DayAnswer.MAYBE: set(),
        }
        hours: list[tuple[set[int], Window]] = []
        for position, column in self._columns.items():
            answer = self._answer(row, position)
            if column.meaning == Meaning.BUSY_DAYS and answer not in (None, DayAnswer.MAYBE):
                answer = DayAnswer.YES if answer is DayAnswer.NO else DayAnswer.NO
            if answer is DayAnswer.YES or isinstance(answer, tuple):
                windows = answer if isinstance(answer, tuple) else _ALL_DAY
                hours += [(_WEEKDAYS[column.unit], window) for window in windows]
            if answer:
                days[DayAnswer.YES if isinstance(answer, tuple) else answer] |= _WEEKDAYS[
                    column.unit
                ]
        free, busy, maybe = days.values()
        if not (free or busy or maybe):
            return {}
        if self._marks_busy:
            free = set(EVERY_WEEKDAY - busy - maybe)
        if not self._with_hours:
            return {"weekdays": frozenset(free | maybe)}
        details: dict[str, Any] = {"weekdays": frozenset(free)}
        if maybe - free:
            details["if_need_be"] = frozenset(maybe - free)
        if any(window not in _ALL_DAY for _, window in hours):
            details["free_hours"] = FreeHours.of(hours)
        return details

    def _answer(self, row: Row, position: int) -> DayAnswer | tuple[Window, ...] | None:
        if not (text := row.spanning(position)):
            return None
        answer = self._parse(text)
        if answer is None:
            problem = tr("“{text}” is not yes, no, maybe or a stretch of hours.")
            label = self._table.reading.label(position)
            self._table.doubts.pass_over(row.number, label, problem.format(text=text[:60]))
        elif answer is DayAnswer.PARTLY or (isinstance(answer, tuple) and not self._with_hours):
            note_daypart(self._table.doubts)
            return DayAnswer.YES
        return self._cross if answer is DayAnswer.CROSS else answer
