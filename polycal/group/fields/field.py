"""A field: something that a user can set, and all that the program needs to know about it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from polycal.errors import PolycalError
from polycal.group.fields.forms import Form


@dataclass(frozen=True)
class Field:
    # Its name in a document, above a column and as an argument.
    key: str
    form: Form
    caption: Callable[[], str]
    # Where it is not the key.
    attribute: str = ""
    # Says a value among others, as in the import preview.
    phrase: Callable[[], str] = lambda: "{value}"
    # Further words that head its column. "_" joins those of a phrase.
    headings: str = ""
    affects_plan: bool = True
    # Stored even when it is the default, which a later polycal may change.
    is_always_stored: bool = False
    # Its owner's, which is `dataclasses.MISSING` if a value is required.
    default: Any = None

    def read(self, given: object) -> Any:
        return argument(self.key, self.form, given)


def argument(name: str, form: Form, given: object) -> Any:
    """The value of a script's argument."""
    try:
        return form.read(given)
    except PolycalError as error:
        raise PolycalError(f"{name}: {error}") from None


FieldTable = Mapping[str, Field]


def table_of(owner: type, *rows: Field) -> FieldTable:
    """The fields of a dataclass, by key."""
    defaults = {each.name: each.default for each in fields(owner)}
    named = (replace(row, attribute=row.attribute or row.key) for row in rows)
    return {row.key: replace(row, default=defaults[row.attribute]) for row in named}


def stated(table: FieldTable, owner: object) -> Iterator[tuple[Field, Any]]:
    """The fields that have something to say, each with its value."""
    for field in table.values():
        value = getattr(owner, field.attribute)
        if value != field.default or field.is_always_stored:
            yield field, value


def attributes(table: FieldTable, **given: object) -> dict[str, Any]:
    """From arguments by key to values by attribute. None leaves a field out."""
    return {
        table[key].attribute: table[key].read(value)
        for key, value in given.items()
        if value is not None
    }
