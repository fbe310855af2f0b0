"""Writes relationships and people as CSV that imports back the same."""

import csv
import io
from dataclasses import replace
from pathlib import Path

from polycal.formats import storage
from polycal.formats.tables.grid import FORMULA_START
from polycal.group.fields import PERSON, RELATIONSHIP
from polycal.group.fields.field import FieldTable, stated
from polycal.group.fields.forms import WEEKDAYS
from polycal.group.model.group import Group
from polycal.group.values.rhythm import Rhythm, exact_text
from polycal.scheduling.problem import Pace

# So many fields always have a column. The later ones only where someone uses them.
_USUAL_OF_RELATIONSHIPS, _USUAL_OF_PEOPLE = 6, 5


def write_pairs_csv(group: Group, path: Path, notes: bool = False) -> None:
    """Private notes are written only with `notes`."""
    wished = group.options.pace is Pace.WISHED
    only_pairs = all(len(key) == 2 for key in group.relationship)
    header = ["person_a", "person_b"] if only_pairs else ["people"]
    header += ["every" if wished else "growth_rate"]
    rows = []
    for each in group.relationships:
        names = [group.person[person_id].name for person_id in each.people]
        who = names if only_pairs else [" & ".join(map(_quoted, names))]
        row = dict(zip(header, [*who, _rhythm(each.rhythm, wished)], strict=True))
        if len(group.relationships_between(each.people)) > 1:
            # An empty cell could pass for more details of the other one.
            row["title"] = group.names_of(each.key)
        row["needs"] = " & ".join(_quoted(group.person[person].name) for person in each.needs)
        if not notes:
            each = replace(each, note="")
        rows.append(row | _cells(RELATIONSHIP, each))
    _write(path, [*header, *RELATIONSHIP, "needs"], len(header) + _USUAL_OF_RELATIONSHIPS, rows)


def write_people_csv(group: Group, path: Path) -> None:
    rows = [
        _cells(PERSON, person) | {"days": WEEKDAYS.write(person.weekdays)}
        for person in group.people
    ]
    _write(path, list(PERSON), _USUAL_OF_PEOPLE, rows)


def _cells(table: FieldTable, owner: object) -> dict[str, str]:
    return {field.key: field.form.write(value) for field, value in stated(table, owner)}


def _quoted(name: str) -> str:
    """For a cell of several names."""
    is_unclear = "&" in name or "\n" in name or name.startswith('"')
    return '"' + name.replace('"', '""') + '"' if is_unclear else name


def _rhythm(rhythm: Rhythm, wished: bool) -> str:
    # Not `describe`, whose words follow the language of the window.
    if rhythm.monthly:
        return str(rhythm.monthly)
    if rhythm.per_week:
        return "twice a week" if rhythm.per_week == 2 else f"{rhythm.per_week} times a week"
    return exact_text(rhythm.interval if wished else rhythm.rate)


def _write(path: Path, keys: list[str], usual: int, rows: list[dict[str, str]]) -> None:
    header = keys[:usual] + [key for key in keys[usual:] if any(row.get(key) for row in rows)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    for row in rows:
        cells = (row.get(key, "") for key in header)
        writer.writerow(f"'{cell}" if FORMULA_START.match(cell) else cell for cell in cells)
    # Without a byte-order mark, Excel takes UTF-8 for the system's code page.
    storage.write_atomically(path, text.getvalue().encode("utf-8-sig"))
