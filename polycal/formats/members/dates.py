"""Dates as a reply gives them: in lists, and with weekdays that must fit."""

import re
from collections.abc import Iterator
from datetime import date

from polycal.errors import PolycalError
from polycal.group.parsing.dates import numeric_dates, parse_ranges
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.dates import DateRange
from polycal.group.values.limits import MAX_DAYS_AHEAD
from polycal.language import tr, weekday_name

_WEEKDAY = re.compile(r"\b((?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\.?,? ?")
_MONTH = re.compile(r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*")
_DAYS = r"\d\d?(?:(?: ?- ?| to )\d\d?)?"
# What a table's cell may mean by these, a reply does not: "3 Feb 18:00", "3/7 Feb", "3 Feb-27"
# and "6.30-8.30".
_MISLEADING = re.compile(
    rf":|/.*{_MONTH.pattern}|{_MONTH.pattern}.*/|\d {_MONTH.pattern}[- ]\d\d$"
    r"|^\d+\.\d+(?:(?: ?- ?| to )\d+\.\d+)?$"
)
_BETWEEN_ITEMS = re.compile(r",? (?:and|or|&|\+) |(?<![a-z]{3}day),(?! ?\d{4}(?!-\d\d-)) ?")


def names_date(text: str) -> bool:
    return bool(
        _MONTH.search(text) or re.search(r"\d(/\d|\.\d\d?\.|st\b|nd\b|rd\b|th\b)|\d{4}-\d", text)
    )


def read_dates(text: str, today: date) -> tuple[DateRange, ...]:
    """Each is the next that is not over. `text` is in lower case."""
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|\b(?:the|of|on|for) | inclusive$", "", text)
    text = _WEEKDAY.sub(r"\1 ", text)
    if text.startswith(("until ", "till ", "through ")):
        return (DateRange(today, _read_run(text.partition(" ")[2], today).last),)
    return tuple(_read_run(item, today) for item in _with_months(_BETWEEN_ITEMS.split(text)))


def _with_months(items: list[str]) -> Iterator[str]:
    """As in "3, 5 and 7 Feb" or "Feb 3 and 5"."""
    for at, item in enumerate(items):
        if re.fullmatch(_DAYS, _WEEKDAY.sub("", item)):
            later = (re.search(rf"\d ({_MONTH.pattern}.*)", each) for each in items[at:])
            earlier = (re.search(rf"({_MONTH.pattern}) \d", each) for each in items[at::-1])
            if month := next(filter(None, earlier), None):
                item = re.sub(r"(?=\d)", f"{month[1]} ", item, count=1)
            elif month := next(filter(None, later), None):
                item = f"{item} {month[1]}"
        yield item


def _read_run(item: str, today: date) -> DateRange:
    text = _WEEKDAY.sub("", item)
    if _MISLEADING.search(text):
        raise _not_days(item)
    numeric = numeric_dates(text)
    # One end of a run settles the other, as in "28/12-3/1".
    order = ""
    if any(int(each["a"]) > 12 for each in numeric):
        order = "dmy"
    elif any(int(each["b"]) > 12 for each in numeric):
        order = "mdy"
    try:
        run, *others = parse_ranges(text, order, today)
    except PolycalError:
        if numeric:
            problem = tr("“{text}” is not a clear date. Name the month, like 3 April.")
            raise PolycalError(problem.format(text=item)) from None
        raise _not_days(item) from None
    if others:
        raise _not_days(item)
    if run.last < today:
        raise PolycalError(tr("“{text}” is in the past.").format(text=item))
    if (run.last - today).days > MAX_DAYS_AHEAD:
        raise PolycalError(tr("“{text}” is more than 5 years ahead.").format(text=item))
    for word in _WEEKDAY.finditer(item):
        _check_weekday(word[1], run.last if re.search(r"\d", item[: word.start()]) else run.first)
    return run


def _not_days(text: str) -> PolycalError:
    problem = tr("“{text}” is not a whole day or a run of days. Write it like 3-7 Feb.")
    return PolycalError(problem.format(text=text))


def _check_weekday(word: str, day: date) -> None:
    if word.endswith("days"):
        raise PolycalError(tr("Weekdays cannot be limited to some dates. List the dates."))
    if parse_weekdays(word) != {day.weekday()}:
        raise PolycalError(
            tr("The weekday does not fit: {day} is a {weekday}.").format(
                day=day, weekday=weekday_name(day.weekday())
            )
        )
