"""How each kind of value is spelt, in a document, a table's cell or a script's argument."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime, time
from enum import StrEnum
from functools import partial
from typing import Any

from polycal.errors import PolycalError
from polycal.group.parsing.amounts import (
    parse_cap,
    parse_daily_cap,
    parse_least,
    parse_length,
    parse_things,
    parse_yes_or_no,
)
from polycal.group.parsing.places import parse_zone
from polycal.group.parsing.times import parse_time
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.dates import DateRange, check_date, weekday_codes
from polycal.language import tr


def _only_text(value: object) -> None:
    raise TypeError


@dataclass(frozen=True, eq=False)
class Form:
    parse: Callable[[str], Any]
    # The one spelling that polycal writes, which `parse` reads back.
    write: Callable[[Any], str] = str
    # For a value that is given as something else than text, and what that should be.
    take: Callable[[Any], Any] = _only_text
    expected: Callable[[], str] = lambda: tr("text")
    # As JSON, where that is not its text.
    store: Callable[[Any], object] | None = None

    def read(self, given: object) -> Any:
        try:
            # JSON can spell half a character, which could not be saved again.
            return (
                self.parse(given.encode().decode()) if isinstance(given, str) else self.take(given)
            )
        except (TypeError, ValueError):
            problem = tr("It should be {expected}.").format(expected=self.expected())
            raise PolycalError(problem) from None


def _whole(value: object) -> int:
    if not isinstance(value, int) or isinstance(value, bool):
        raise TypeError
    return value


def _number(parse: Callable[[str], int | None]) -> Form:
    return Form(parse, str, _whole, lambda: tr("a whole number"), int)


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise TypeError
    return value


def _things(names: Iterable[str]) -> tuple[str, ...]:
    return parse_things(";".join(names))


def _day(value: object) -> date:
    day = date.fromisoformat(value) if isinstance(value, str) else value
    if not isinstance(day, date) or isinstance(day, datetime):
        raise TypeError
    return check_date(day)


def _range(text: str) -> DateRange:
    first, last = str.split(text, "..")
    return DateRange(_day(first), _day(last))


def _time(value: object) -> time:
    if not isinstance(value, time) or value.tzinfo or value.second or value.microsecond:
        raise TypeError
    return value


def _weekdays(texts: Iterable[str]) -> frozenset[int]:
    return frozenset().union(*map(parse_weekdays, filter(str.strip, texts)))


def choice(choices: type[StrEnum]) -> Form:
    return Form(choices, expected=lambda: " / ".join(choices))


TEXT = Form(str)
FLAG = Form(
    parse_yes_or_no, lambda flag: "yes" if flag else "no", _flag, lambda: tr("yes or no"), bool
)
NAMES = Form(parse_things, "; ".join, _things, lambda: tr("names such as “Baby; Spare room”"), list)
ZONE = Form(parse_zone)
COUNT = _number(int)
PEOPLE_COUNT = _number(parse_least)
LENGTH = _number(partial(parse_length, unit="minutes"))
WEEKLY_CAP = _number(parse_cap)
DAILY_CAP = _number(parse_daily_cap)
DATE = Form(_day, str, _day, lambda: tr("a date such as 2027-01-04"))
TIME = Form(
    parse_time,
    lambda start: start.isoformat("minutes"),
    _time,
    lambda: tr("a whole minute on the group’s clock, such as 19:00"),
)
WEEKDAYS = Form(
    lambda text: _weekdays([text]),
    lambda weekdays: weekday_codes(weekdays) or "none",
    _weekdays,
    lambda: tr("weekdays such as “Mon Wed Sat”"),
)
RANGE = Form(_range, expected=lambda: tr("dates such as 2027-02-01..2027-02-07"))
RANGES = Form(
    lambda text: tuple(sorted(map(_range, text.split()))),
    lambda ranges: " ".join(map(str, ranges)),
    lambda texts: tuple(sorted(map(_range, texts))),
    RANGE.expected,
    lambda ranges: list(map(str, ranges)),
)
