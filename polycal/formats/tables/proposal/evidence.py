"""Whether a column's cells bear out what its heading suggests."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial

from polycal.errors import PolycalError
from polycal.formats.tables.cells import plain, times
from polycal.formats.tables.cells.days import parse_answer, weekday_reader
from polycal.formats.tables.cells.plain import is_read
from polycal.formats.tables.cells.rhythms import is_rhythm
from polycal.formats.tables.names import split_people
from polycal.formats.tables.proposal.headings import Sense
from polycal.formats.tables.reading import DATES, FIELD_OF, HOURS, WEEKDAY_UNITS, Column, Meaning
from polycal.formats.tables.weekday_answers import parse_cell
from polycal.group.fields import forms
from polycal.group.parsing.amounts import parse_length
from polycal.group.parsing.dates import parse_ranges
from polycal.group.parsing.intervals import parse_number
from polycal.group.parsing.times import parse_free_hours, parse_time, parse_window

_LONGEST = 300
_LIKELY_MINUTES = range(10, 8 * 60 + 1)


def is_number(text: str) -> bool:
    return parse_number(text) is not None


def is_date(text: str) -> bool:
    return any(is_read(parse_ranges, text, each) for each in ("dmy", "mdy"))


@lru_cache(maxsize=4096)
def is_interval_in_words(text: str) -> bool:
    return is_rhythm(text) and not is_number(text)


@lru_cache(maxsize=4096)
def is_value(text: str) -> bool:
    """Never a heading: an address, a number, a date or a time."""
    text = text[:_LONGEST]
    return plain.is_address(text) or (
        any(map(str.isdigit, text)) and (not any(map(str.isalpha, text)) or is_date(text))
    )


# Where a column settles more than the field's own parser could.
_TESTS: dict[str | forms.Form, Callable[[str], bool]] = {
    Meaning.PEOPLE: lambda text: len(split_people(text)) > 1,
    Meaning.EVERY: is_rhythm,
    Meaning.GROWTH_RATE: is_number,
    Meaning.FREE_HOURS: lambda text: is_read(parse_free_hours, text, "daytime"),
    "between": lambda text: is_read(parse_window, text, "daytime"),
    **dict.fromkeys(
        (Meaning.FREE_FROM, Meaning.FREE_UNTIL), lambda text: is_read(parse_time, text, "daytime")
    ),
    forms.DATE: is_date,
    forms.RANGES: is_date,
    forms.TEXT: partial(is_read, plain.parse_text),
    forms.WEEKDAYS: partial(is_read, weekday_reader()),
    forms.TIME: lambda text: is_read(times.parse_slot, text, "" if text.isdigit() else "daytime"),
}


def count_fitting(column: Column, cells: Sequence[str]) -> int:
    if column.unit in WEEKDAY_UNITS:
        return sum(parse_cell(text[:_LONGEST]) is not None for text in cells)
    return sum(_fits(column.meaning, text[:_LONGEST]) for text in cells)


@lru_cache(maxsize=4096)
def _fits(meaning: str, text: str) -> bool:
    if meaning in (Meaning.TIME, *HOURS) and times.could_be_a_count(text):
        return False
    if meaning in _TESTS or meaning not in FIELD_OF:
        return meaning in _TESTS and _TESTS[meaning](text)
    form = FIELD_OF[meaning].form
    return _TESTS[form](text) if form in _TESTS else is_read(form.parse, text)


def is_unlikely(column: Column, sense: Sense, cells: Sequence[str]) -> bool:
    """For a heading that could be about something else: years under "Start", 40 under "Hrs"."""
    ideas, numeric = sense.ideas, [text for text in cells if re.search(r"\d", text)]
    if not numeric:
        return False
    if column.meaning in (Meaning.TIME, Meaning.END, Meaning.FREE_FROM, Meaning.FREE_UNTIL):
        are_years = all(re.fullmatch(r"19[6-9]\d|20\d\d", text) for text in numeric)
        return are_years and "time" not in ideas and not {*numeric} <= {"2000", "2030"}
    if column.meaning in HOURS and not ideas & {"free", "between"}:
        return all(is_number(text) or times.could_be_a_count(text, 12) for text in numeric)
    if column.meaning == Meaning.MAX_PER_WEEK and sense.remark and "week" not in ideas:
        return any((parse_number(text) or 0) > 7 for text in numeric)
    if column.meaning == Meaning.MINUTES and not ideas & {"length", "meet"}:
        for text in cells:
            with suppress(PolycalError):
                if parse_length(text, column.unit) not in _LIKELY_MINUTES:
                    return True
    return False


def holds_something_else(column: Column, cells: Sequence[str]) -> bool:
    """For cells of which none fits: dates under "Start", rather than times written badly."""

    def is_foreign(text: str) -> bool:
        if column.meaning in (Meaning.EVERY, Meaning.GROWTH_RATE):
            return is_date(text) or parse_answer(text) is not None
        if is_number(text):
            return column.meaning in DATES
        if column.meaning == Meaning.DAYS:
            return parse_answer(text) is not None or is_date(text) or is_interval_in_words(text)
        return not re.search(r"\d", text) or is_date(text) or is_interval_in_words(text)

    return all(is_foreign(text[:_LONGEST]) for text in cells)
