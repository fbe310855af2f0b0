"""Reads a column of intervals or growth rates, settling what its bare numbers mean."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
from polycal.formats.tables.reading import Meaning
from polycal.formats.tables.table import Table
from polycal.group.parsing.intervals import (
    PERIOD_DAYS,
    interval_range,
    parse_interval,
    parse_number,
    parse_rate,
    times_in,
)
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr
from polycal.scheduling.problem import Pace

_NUMERAL = re.compile(r"\d[\d.,]*\d")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?"
_WITH_WEEKDAY = re.compile(rf"(.*?)(?:,| on| -)?(?:^| )\(?({_WEEKDAY})\)?", re.IGNORECASE)


@dataclass(frozen=True)
class RhythmColumn:
    pace: Pace
    # The rhythm, and the weekday if the cell names one.
    parse: Callable[[str], dict[str, Any]]


def parse_wish(text: str) -> dict[str, Any]:
    """An interval in words, perhaps with its weekday: "every other Tuesday"."""
    match = _WITH_WEEKDAY.fullmatch(text[:100])
    # "Every second Tuesday" could be the second of each month.
    if match and match[1] and not re.search(r"(?i)(second|third|\d(st|nd|rd|th))$", match[1]):
        is_cut_short = re.fullmatch("(?i)(every|each)( other)?", match[1])
        with suppress(PolycalError):
            rhythm = parse_interval(f"{match[1]} week" if is_cut_short else match[1])
            return {"rhythm": rhythm, "weekdays": parse_weekdays(match[2])}
    return {"rhythm": parse_interval(text)}


def is_rhythm(text: str) -> bool:
    try:
        return parse_number(text) is not None or bool(interval_range(text) or parse_wish(text))
    except PolycalError:
        return False


def rhythm_column(table: Table, position: int, cells: list[tuple[int, str]]) -> RhythmColumn:
    """`cells` are the column's, each with its row number."""
    rows: dict[str, int] = {}
    for row, text in cells:
        if text:
            rows.setdefault(text, row)
    thousands = _thousands_mark(rows, table.reading.grid.delimiter, table.doubts)

    def ungrouped(text: str) -> str:
        grouped = rf"(?<![\d.,])[1-9]\d{{0,2}}([{thousands} '’\xa0\u202f]\d{{3}})+(?!\d)"
        return re.sub(grouped, lambda match: re.sub(r"\D", "", match[0]), text[:200])

    numbers = {text: n for text in rows if (n := parse_number(ungrouped(text))) is not None}
    column = table.reading.columns[position]
    unit = "rate" if column.meaning == Meaning.GROWTH_RATE else column.unit
    if numbers and not unit:
        unit = _unit(table, position, numbers, rows)
    end = _end_of_ranges(rows, unit, table.doubts)

    @cache
    def parse(text: str) -> dict[str, Any]:
        if not text:
            raise PolycalError(tr("The interval or growth rate is missing."))
        if text in numbers:
            return {"rhythm": _in_unit(numbers[text], unit)}
        if unit == "rate" and "week" not in text.casefold():
            return {"rhythm": parse_rate(text)}
        if ends := interval_range(_spelt_out(text, unit)):
            return {"rhythm": ends[end]}
        return parse_wish(ungrouped(_spelt_out(text, unit)))

    return RhythmColumn(Pace.FASTEST if unit == "rate" else Pace.WISHED, parse)


def _in_unit(number: Fraction, unit: str) -> Rhythm:
    if unit == "rate":
        return Rhythm(number)
    days = PERIOD_DAYS[unit.removeprefix("per_").removesuffix("s")]
    return times_in(number, days) if unit.startswith("per_") else Rhythm.every(number * days)


def _spelt_out(text: str, unit: str) -> str:
    """With the column's unit, for "2x", "twice" and "2-3"."""
    if unit.startswith("per_") and re.fullmatch(r"(?i)[-–\d ]+(x|×|times)?|once|twice", text):
        return f"{text} {unit.replace('_', ' ')}"
    return f"{text} {unit}" if re.fullmatch(r"\d+ ?[-–] ?\d+", text) else text


def _end_of_ranges(rows: dict[str, int], unit: str, doubts: Doubts) -> int:
    """Which end to take of every range such as "2-3 times a month"."""
    for text, row in rows.items():
        if ends := interval_range(_spelt_out(text, unit)):
            choices = [
                (tr("The more frequent: {interval}").format(interval=ends[0].describe()), 0),
                (tr("The less frequent: {interval}").format(interval=ends[1].describe()), 1),
            ]
            doubt = tr("“{text}” is a range.").format(text=text[:60])
            return doubts.ask(row, doubt, tr("Write one number."), choices)
    return 0


def _unit(table: Table, position: int, numbers: dict[str, Fraction], rows: dict[str, int]) -> str:
    text = max(numbers, key=numbers.__getitem__)
    choices = [
        (tr("Every {n} days").format(n=text), "days"),
        (tr("Every {n} weeks").format(n=text), "weeks"),
        (tr("Every {n} months").format(n=text), "months"),
        (tr("{n} times a week").format(n=text), "per_week"),
        (tr("{n} times a month").format(n=text), "per_month"),
        (tr("{n} times a year").format(n=text), "per_year"),
        (tr("A growth rate of {n}").format(n=text), "rate"),
    ]
    if numbers[text] >= 7 and not any(0 < number < 1 for number in numbers.values()):
        assumption = tr("The numbers have no unit. {n} is read as:").format(n=text)
        return table.assume_unit(position, assumption, choices)
    doubt = tr("The numbers have no unit, so {n} could mean several things.").format(n=text)
    return table.ask_unit(position, rows[text], doubt, choices)


def _thousands_mark(rows: dict[str, int], delimiter: str, doubts: Doubts) -> str:
    """Whichever of "." and "," groups digits in this column, or "" if neither does."""
    decimal_marks: set[str] = set()
    doubtful: dict[str, tuple[int, str]] = {}
    for text, row in rows.items():
        for numeral in _NUMERAL.findall(text[:200]):
            marks = re.sub(r"\d", "", numeral)
            if not _GROUPED.fullmatch(numeral):
                decimal_marks.update(marks[-1:])
            elif len(marks) > 1:
                decimal_marks.add("," if marks[0] == "." else ".")
            else:
                doubtful.setdefault(marks, (row, numeral))
    if len(decimal_marks) == 1:
        return "," if "." in decimal_marks else "."
    # Semicolons separate cells where the comma is the decimal mark.
    usual = "," if delimiter == ";" else "."
    for mark, (row, numeral) in doubtful.items():
        if mark != usual:
            whole, decimal = numeral.replace(mark, ""), numeral.replace(mark, ".").rstrip("0")
            doubt = tr("The number {text} is ambiguous: “{mark}” could mark decimals or thousands.")
            fix = tr("Write it without a thousands mark, or with fewer or more decimals.")
            choices = [(decimal.rstrip("."), ""), (whole, mark)]
            return doubts.ask(row, doubt.format(text=numeral, mark=mark), fix, choices)
    return ""
