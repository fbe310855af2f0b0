import csv
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.formats.csv_export import write_pairs_csv, write_people_csv
from polycal.formats.doubts import Doubts
from polycal.formats.preview.effects import make_preview
from polycal.formats.source import Source
from polycal.formats.tables.reading import Choices
from polycal.group.edits import membership
from polycal.group.model.group import Group
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours, parse_window
from polycal.group.values.dates import DateRange, merged
from polycal.group.values.options import Options
from polycal.group.values.people import COLOURS, Person, Relationship, name_key
from polycal.group.values.rhythm import Rhythm
from polycal.scheduling.problem import Pace
from tests.formats.imports import import_pairs, import_people

TODAY = date(2027, 1, 4)
FORMULAS = ["=1+1", "+Ada", "-Bo", "@cy"]
TEXTS = st.sampled_from(
    [
        *FORMULAS,
        "'=x",
        "'t Hooft",
        'Di "D", Jr; x',
        "two\nlines",
        "a\tb|c",
        "Zoë 🌻",
        "None",
        "Total",
        "name",
        "A",
        "B",
        "7",
        "-",
        "n/a",
        "Mum & Dad",
        '"Q" and R',
    ]
)
TITLES = st.just("") | TEXTS
WEEKDAYS = st.frozensets(st.integers(0, 6))
RANGES = st.lists(
    st.dates(date(2026, 1, 1), date(2029, 1, 1)).map(lambda d: DateRange(d, d + timedelta(d.day))),
    max_size=3,
).map(merged)
RHYTHMS = st.integers(1, 7).map(Rhythm.times_a_week) | (
    st.fractions(Fraction(1, 1000), 2000, max_denominator=2000).map(Rhythm)
)


@st.composite
def groups(draw):
    people = [
        Person(
            name,
            draw(st.sampled_from(COLOURS)),
            draw(WEEKDAYS),
            draw(st.none() | st.integers(0, 7)),
            draw(RANGES),
            timezone=draw(st.sampled_from(["", "Asia/Tokyo"])),
            daily_cap=draw(st.integers(1, 2)),
            if_need_be=draw(WEEKDAYS),
            rota=draw(st.none() | st.just(parse_rota("4 busy 3 free 1 busy from 2027-01-04"))),
            public_holidays=draw(st.sampled_from(["", "DE-BY", "NO", "NA"])),
            free_hours=draw(st.none() | st.just(parse_free_hours("9-17; Sat 22:00-02:00"))),
        )
        for name in draw(st.lists(TEXTS, max_size=4, unique_by=name_key))
    ]
    relationships = [
        Relationship(
            tuple(person.id for person in reversed(members)),
            draw(RHYTHMS),
            draw(st.none() | st.times().map(lambda t: t.replace(second=0, microsecond=0))),
            draw(st.none() | st.integers(1, 1440)),
            draw(st.just("") | TEXTS),
            draw(WEEKDAYS),
            draw(st.none() | st.dates(date(2000, 1, 1), TODAY)),
            draw(RANGES),
            title=draw(TITLES),
            between=draw(st.none() | st.just(parse_window("00:00-24:00"))),
            note=draw(TITLES),
        )
        for size in range(2, draw(st.integers(3, 4)))
        for members in combinations(people, size)
    ]
    options = Options(draw(st.sampled_from(Pace)), timezone="UTC")
    return Group(people=tuple(people), relationships=tuple(relationships), options=options)


def without_ids(group):
    return (
        group.options.pace,
        [replace(person, id="") for person in group.people],
        [
            replace(each, people=tuple(group.person[one].name for one in each.people))
            for each in group.relationships
        ],
    )


@settings(max_examples=40)
@given(groups())
def test_an_export_reads_back_the_same(tmp_path, group):
    write_people_csv(group, tmp_path / "people.csv")
    write_pairs_csv(group, tmp_path / "pairs.csv", notes=True)
    back = import_people(Group(), tmp_path / "people.csv", TODAY).group
    back = import_pairs(back, tmp_path / "pairs.csv", TODAY).group
    assert without_ids(back) == without_ids(group)


def test_no_cell_is_a_formula_to_a_spreadsheet(tmp_path):
    write_people_csv(membership.add_people(Group(), FORMULAS), tmp_path / "people.csv")
    with (tmp_path / "people.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["name"] for row in csv.DictReader(file)] == [f"'{name}" for name in FORMULAS]


HOUSEHOLD = """people,every,title,time,shares,at_least,needs
Ada & Bo,4 weeks,Weekend,Friday 18:00 until Sunday 16:00,Baby; Flat,,
Ada & Bo,weekly,Dinner,,Flat,,
\"\"\"Mum & Dad\"\" & Ada & Bo",last Friday of every second month,,,,2 of 3,Mum & Dad
"""


def household(path):
    path.write_text(HOUSEHOLD, "utf-8")
    return import_pairs(Group(), path, TODAY).group


def test_a_household_reads_back(tmp_path):
    group = household(path := tmp_path / "pairs.csv")
    write_pairs_csv(group, path)
    assert import_pairs(group, path, TODAY).group == group
    again = import_pairs(Group(people=group.people), path, TODAY).group.relationships
    assert again == group.relationships


def test_the_preview_says_a_households_values(tmp_path):
    group, doubts = household(tmp_path / "pairs.csv"), Doubts("pairs", answers={})
    source = Source("pairs", HOUSEHOLD.replace("3,Mum & Dad", "3,Bo").encode())
    contents = source.contents(source.table(Choices(), TODAY, doubts), doubts)
    preview = make_preview(group, contents, doubts, replace_all=False)
    assert [preview.details(line, {}) for line in preview.lines[:2]] == [
        "last Friday of every second month · at least 2 come · needs Bo (was needs Mum & Dad)",
        "every 4 weeks · Fri · 18:00 · until Sunday 16:00 · “Weekend” · shares Baby; Flat",
    ]
