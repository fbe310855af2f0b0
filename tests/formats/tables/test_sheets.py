"""Sheets as organisers keep them, all invented. `sheets/` holds them with the right results.

Each begins with "## pairs", "## people" or "## names" and a title. After its rows come "=>" with
what is read or "!!" with part of the refusal, and a "??" for each thing that a warning must say.
"""

import re
from dataclasses import fields
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts, Refusal
from polycal.formats.importing import merge, people_in
from polycal.formats.source import Source
from polycal.formats.tables.reading import MEANINGS, UNITS, Choices, Column
from polycal.group.model.group import Group
from polycal.group.values.dates import weekday_codes
from polycal.group.values.people import Person, Relationship
from tests.formats.imports import import_pairs, import_people

TODAY = date(2027, 1, 4)
SHEETS = [
    block.splitlines()
    for path in sorted((Path(__file__).parent / "sheets").iterdir())
    for block in re.split("^## ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
]


def described(title, value, plain, names=None):
    words = [title]
    for name in (each.name for each in fields(value) if each.name not in ("id", "colour")):
        if (detail := getattr(value, name)) != getattr(plain, name):
            if name == "needs":
                detail = tuple(map(names.get, detail))
            if isinstance(detail, frozenset | tuple):
                is_days = isinstance(detail, frozenset)
                detail = weekday_codes(detail) if is_days else " ".join(map(str, detail))
            words.append(f"{name} {detail}")
    return ", ".join(words)


def names_of(group, relationship):
    names = (group.person[each].name for each in relationship.people)
    return " & ".join(f'"{name}"' if "&" in name else name for name in names)


def read(kind, path):
    if kind == "names":
        names, warnings = people_in(path, TODAY)
        return " | ".join(names), warnings
    imported = (import_pairs if kind == "pairs" else import_people)(Group(), path, TODAY)
    group = imported.group
    found = [
        described(
            f"{names_of(group, each)} {each.rhythm.describe()}",
            each,
            Relationship(each.people, each.rhythm),
            {person.id: person.name for person in group.people},
        )
        for each in group.relationships
    ]
    unpaired = [each for each in group.people if not group.relationships_of[each.id]]
    found += [described(each.name, each, Person(each.name)) for each in unpaired]
    return " | ".join(found), imported.warnings


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda lines: lines[0])
def test_a_sheet_is_read_rightly_or_refused(tmp_path, sheet):
    kind, path = sheet[0].split(":")[0], tmp_path / "sheet.csv"
    end = next(n for n, line in enumerate(sheet) if line[:2] in ("=>", "!!"))
    path.write_text("\n".join(sheet[1:end]), encoding="utf-8")
    expected, *said = (line[3:] for line in sheet[end:] if line)
    if sheet[end].startswith("!!"):
        with pytest.raises(PolycalError, match=re.escape(expected)):
            read(kind, path)
    else:
        found, warnings = read(kind, path)
        assert found == expected
        assert [each for each in said if each not in "\n".join(warnings)] == []


COLUMNS = st.sampled_from(MEANINGS).flatmap(
    lambda meaning: st.sampled_from([Column(meaning, u) for u in ("", *UNITS.get(meaning, ()))])
)


@settings(max_examples=200)
@given(
    st.sampled_from(SHEETS),
    st.none() | st.integers(0, 4),
    st.dictionaries(st.integers(0, 5), COLUMNS, max_size=4),
)
def test_any_choices_give_a_group_or_a_refusal(sheet, header_row, picks):
    rows = [line for line in sheet[1:] if line[:2] not in ("=>", "!!", "??")]
    source, doubts = Source("sheet", "\n".join(rows).encode()), Doubts("sheet", answers={})
    try:
        table = source.table(Choices(header_row=header_row, picks=picks), TODAY, doubts)
        contents = source.contents(table, doubts)
        group = merge(Group(), contents, doubts)
    except Refusal as refusal:
        assert refusal.problem
    else:
        assert all(group.find_person(name) for each in contents.entries for name in each.names)
