"""Typed access to a JSON object, with errors that say where the fault is."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from typing import Any, TypeVar

from polycal.errors import PolycalError
from polycal.group.fields import forms
from polycal.language import tr

T = TypeVar("T")
to_date: Callable[[Any], date] = forms.DATE.parse


class FieldError(PolycalError):
    """Already says where it is, or has no need to."""


class Fields:
    """Each method reads one required field; ask `key in fields` first for an optional one."""

    def __init__(self, record: dict[str, Any], where: str) -> None:
        self._record, self._where = record, where
        self._unread = set(record)

    def __contains__(self, key: str) -> bool:
        if self._record.get(key) is None:
            self._unread.discard(key)
            return False
        return True

    def _path(self, key: str) -> str:
        return f"{self._where}, {key}" if self._where and key else self._where or key

    def _error(self, key: str, cause: object) -> FieldError:
        path = self._path(key)
        return FieldError(
            tr("In {path}: {cause}").format(path=path, cause=cause) if path else cause
        )

    def value(self, key: str, convert: Callable[[Any], T], expected: str) -> T:
        """`convert` raises ValueError, TypeError or PolycalError for what it cannot take."""
        if key not in self:
            raise self._error(key, tr("It is missing."))
        self._unread.discard(key)
        try:
            return convert(self._record[key])
        except FieldError:
            raise
        except PolycalError as error:
            raise self._error(key, error) from None
        except (ValueError, TypeError, ArithmeticError):
            raise self._error(
                key, tr("It should be {expected}.").format(expected=expected)
            ) from None

    def values(self, key: str, convert: Callable[[Any], T], expected: str) -> list[T]:
        """A list, which is empty if the field is absent."""
        if key not in self:
            return []
        return self.value(key, lambda items: [convert(x) for x in typed(items, list)], expected)

    def text(self, key: str) -> str:
        return self.value(key, to_text, tr("text"))

    def optional_text(self, key: str) -> str:
        return self.text(key) if key in self else ""

    def optional_day(self, key: str) -> date | None:
        return self.day(key) if key in self else None

    def flag(self, key: str) -> bool:
        return key in self and self.value(key, lambda flag: typed(flag, bool), tr("true or false"))

    def number(self, key: str, least: int, most: int) -> int:
        def convert(number: Any) -> int:
            if not least <= typed(number, int) <= most:
                raise ValueError
            return int(number)

        expected = tr("a whole number from {least} to {most}").format(least=least, most=most)
        return self.value(key, convert, expected)

    def fraction(self, key: str) -> Fraction:
        return self.value(key, _to_fraction, tr("a number such as 3 or 1/14"))

    def day(self, key: str) -> date:
        return self.value(key, to_date, forms.DATE.expected())

    def days(self, key: str) -> list[date]:
        return self.values(key, to_date, tr("a list of dates such as 2027-01-04"))

    def read(self, key: str, form: forms.Form) -> Any:
        return self.value(key, form.read, form.expected())

    def child(self, key: str, read: Callable[["Fields"], T]) -> T:
        record = self.value(key, lambda record: typed(record, dict), tr("an object"))
        return Fields(record, self._path(key)).whole(read)

    def children(self, key: str, read: Callable[["Fields"], T]) -> Iterator[T]:
        records = self.values(key, lambda record: typed(record, dict), tr("a list of objects"))
        for position, record in enumerate(records, 1):
            yield Fields(record, f"{self._path(key)} {position}").whole(read)

    def whole(self, read: Callable[["Fields"], T]) -> T:
        """Read this object, refusing a field that `read` left: saving would lose it."""
        try:
            result = read(self)
        except FieldError:
            raise
        except PolycalError as error:
            raise self._error("", error) from None
        if self._unread:
            raise self._error(ascii(min(self._unread)[:40]), tr("polycal has no such field."))
        return result


def typed(value: Any, kind: type[T]) -> T:
    if type(value) is not kind:
        raise TypeError
    return value


def to_text(value: Any) -> str:
    return str(forms.TEXT.read(value))


def _to_fraction(value: Any) -> Fraction:
    if not re.fullmatch(r"-?\d{1,60}([./]\d{1,60})?", str(value)):
        raise ValueError
    return Fraction(str(value))
