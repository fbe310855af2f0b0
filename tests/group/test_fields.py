"""A field that is left out anywhere fails one of these."""

import inspect
import pkgutil
from dataclasses import fields, replace
from datetime import date, time
from importlib import import_module
from pathlib import Path

import pytest

import polycal
from polycal.errors import PolycalError
from polycal.formats.csv_export import write_pairs_csv, write_people_csv
from polycal.formats.document import VERSION, load_document
from polycal.group import rules
from polycal.group.edits import membership
from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP
from polycal.group.model.group import Group
from polycal.group.rules.rule import Rule
from polycal.group.rules.rulebook import RULES
from polycal.group.values.options import Options
from polycal.group.values.people import Person, Relationship
from polycal.scheduling.problem import Method, Pace
from tests.formats.imports import import_pairs, import_people
from tests.groups import ADA_BO, group_of, with_pair

TABLES = {"person": PERSON, "relationship": RELATIONSHIP, "group": GROUP, "options": OPTIONS}
FULL = load_document(Path(__file__).parents[1] / "fixtures" / f"format-{VERSION}.polycal").group
OWNERS = {
    "person": FULL.people,
    "relationship": FULL.relationships,
    "group": [FULL],
    "options": [Options(Pace.FASTEST, Method.DEADLINE, "Asia/Tokyo", time(9), 45, 3, True)],
}
each_field = pytest.mark.parametrize(
    ("owner", "field"),
    [pytest.param(o, f, id=f"{o}-{key}") for o in TABLES for key, f in TABLES[o].items()],
)


def example(owner, field):
    """The latest fixture uses every field."""
    values = (getattr(each, field.attribute) for each in reversed(OWNERS[owner]))
    return next(value for value in values if value != field.default)


def attributes_of(*tables):
    return {field.attribute for table in tables for field in table.values()}


@pytest.mark.parametrize(
    ("kind", "table", "others"),
    [
        (Person, PERSON, "id busy"),
        (Relationship, RELATIONSHIP, "people rhythm source needs number"),
        (Options, OPTIONS, ""),
        (
            Group,
            GROUP,
            """id me people relationships options history review_from pins skips settings one_offs
            plan exports originals""",
        ),
    ],
)
def test_every_attribute_is_a_field_or_has_a_record_of_its_own(kind, table, others):
    assert {each.name for each in fields(kind)} - attributes_of(table) == set(others.split())


def test_every_rule_is_listed_and_reads_a_field_that_affects_the_plan():
    for module in pkgutil.iter_modules(rules.__path__, f"{rules.__name__}."):
        import_module(module.name)
    assert set(Rule.__subclasses__()) <= set(map(type, RULES))
    telling = {
        field.attribute
        for table in (PERSON, RELATIONSHIP, GROUP)
        for field in table.values()
        if field.affects_plan
    }
    ruled = {rule.attribute for rule in RULES}
    assert ruled - telling == {"busy", "one_offs"}
    closing_nothing = (
        "weekly_cap daily_cap timezone if_need_be last_met start minutes starts_on steady"
        " shares at_least"
    )
    assert telling - ruled == set(closing_nothing.split())


@pytest.mark.parametrize(
    ("table", "method", "others"),
    [
        (PERSON, polycal.Group.add_person, {"away", "colour"}),
        (RELATIONSHIP, polycal.Group.add_relationship, {"paused", "note"}),
        (GROUP | OPTIONS, polycal.Group, {"days_off", "method", "fixed_days"}),
    ],
)
def test_a_script_can_set_every_field(table, method, others):
    assert table.keys() - inspect.signature(method).parameters.keys() == others


@each_field
def test_a_value_reads_back_from_its_text_and_refuses_another_type(owner, field):
    value = example(owner, field)
    assert field.read(field.form.write(value)) == value
    with pytest.raises(PolycalError, match=f"{field.key}: It should be"):
        field.read(1.5)


@each_field
def test_the_basis_changes_with_just_the_fields_that_affect_the_plan(owner, field):
    group, change = group_of("Ada Bo weekly"), {field.attribute: example(owner, field)}
    changed = {
        "person": lambda: membership.put_people(group, [replace(group.people[0], **change)]),
        "relationship": lambda: with_pair(group, *ADA_BO, **change),
        "group": lambda: replace(group, **change),
        "options": lambda: replace(group, options=replace(group.options, **change)),
    }[owner]()
    assert changed != group
    is_label = field.key in ("name", "colour", "title", "place", "note", "fixed_days")
    assert (changed.basis == group.basis) == is_label


def test_every_field_survives_export_and_import(tmp_path):
    write_people_csv(FULL, tmp_path / "people.csv")
    write_pairs_csv(FULL, tmp_path / "pairs.csv", notes=True)
    back = import_people(Group(), tmp_path / "people.csv", date(2027, 1, 20)).group
    back = import_pairs(back, tmp_path / "pairs.csv", date(2027, 1, 20)).group
    for table, before, after in (
        (PERSON, FULL.people, back.people),
        (RELATIONSHIP, FULL.relationships, back.relationships),
    ):
        for name in attributes_of(table):
            assert [getattr(e, name) for e in after] == [getattr(e, name) for e in before]
