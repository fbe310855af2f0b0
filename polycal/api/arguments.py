"""Turns the public API's arguments into the model's values, or says what is wrong with them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date, datetime, time
from enum import StrEnum
from typing import TypeVar

from polycal.errors import PolycalError
from polycal.group.parsing.times import parse_time
from polycal.group.values.dates import WEEKDAY_CODES
from polycal.group.values.meetups import Setting

T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)


def choice(choices: type[Choice], value: str) -> Choice:
    try:
        return choices(value)
    except ValueError:
        raise PolycalError(f"{value!r} is not one of {', '.join(choices)}.") from None


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise PolycalError(f"{name} is text, not {value!r}.")
    return value


def parsed(name: str, value: object, parse: Callable[[str], T]) -> T | None:
    return None if value is None else parse(text(name, value))


def whole_number(name: str, value: object) -> int:
    if not isinstance(value, int):
        raise PolycalError(f"{name} is a whole number.")
    return value


def day(name: str, value: object) -> date:
    if not isinstance(value, date) or isinstance(value, datetime):
        raise PolycalError(f"{name} is a datetime.date, not {value!r}.")
    return value


def weekdays(days: Iterable[str]) -> frozenset[int]:
    codes = days.split() if isinstance(days, str) else list(days)
    if unknown := [code for code in codes if code not in WEEKDAY_CODES]:
        raise PolycalError(f"{unknown[0]!r} is not one of {', '.join(WEEKDAY_CODES)}.")
    return frozenset(map(WEEKDAY_CODES.index, codes))


def time_of_day(value: time | str) -> time:
    if not isinstance(value, time):
        return parse_time(text("time", value))
    if value.tzinfo or value.second or value.microsecond:
        raise PolycalError("time is a whole minute on the group's clock, with no zone of its own.")
    return value


def setting(usual: Setting, start: time | str | None, minutes: int | None) -> Setting:
    return replace(
        usual,
        start=usual.start if start is None else time_of_day(start),
        minutes=usual.minutes if minutes is None else whole_number("minutes", minutes),
    )
