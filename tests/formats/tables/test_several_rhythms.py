from dataclasses import replace

import pytest

from polycal.errors import PolycalError
from polycal.formats.csv_export import write_pairs_csv
from polycal.formats.preview.draft import Draft
from polycal.formats.preview.effects import Effect
from polycal.formats.source import Source
from polycal.group.model.group import Group
from tests.formats.imports import import_pairs
from tests.groups import ADA_BO, MONDAY, group_of, with_gathering

HEADER = "person_a,person_b,every,title\n"


@pytest.fixture
def read(tmp_path):
    def read(rows, group=None, header=HEADER, replace_all=False):
        (tmp_path / "a.csv").write_text(header + rows, "utf-8")
        return import_pairs(group or Group(), tmp_path / "a.csv", MONDAY, replace_all)

    return read


def rows_of(*wishes):
    return "".join(f"Ada,Bo,{wish}\n" for wish in wishes)


def wishes(group):
    """In the order in which they were first added, which is what their history goes by."""
    in_order = sorted(group.relationships, key=lambda each: each.number)
    return [f"{each.rhythm.interval},{each.title}" for each in in_order]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["7,Dinner", "28,Weekend"], ["7,Dinner", "28,Weekend"]),
        (["7,Dinner", "7,Climbing", "7,Dinner"], ["7,Dinner", "7,Climbing"]),
        (["7,", "28,Weekend"], ["7,", "28,Weekend"]),
        (["7,Dinner", "7,"], ["7,Dinner"]),
    ],
)
def test_rows_are_told_apart_by_title(read, rows, expected):
    assert wishes(read(rows_of(*rows)).group) == expected


def test_a_pair_listed_from_each_side_with_each_one_s_title_is_one(read):
    group = read("Ada,Bo,7,Dr\nBo,Ada,7,Mr\n", header="person_a,person_b,every,Title\n").group
    assert len(group.relationships) == 1


def test_two_rhythms_with_one_title_are_refused(read):
    with pytest.raises(PolycalError, match=r"rows 2 and 3.*a title of its own"):
        read(rows_of("7,Dinner", "28,dinner"))


@pytest.mark.parametrize("replace_all", [False, True])
@pytest.mark.parametrize(
    ("before", "rows", "after", "renames"),
    [
        ("7,Dinner 28,Trip", "21,Trip 5,Dinner", "5,Dinner 21,Trip", 0),
        ("7,Dinner", "14,", "14,Dinner", 0),
        ("7,Dinner", "14,Supper", "14,Supper", 1),
        ("7,Dinner 28,Trip", "21,Away 7,Dinner", "7,Dinner 21,Away", 1),
        ("7,Dinner 28,Trip", "28,Away 7,Supper", "7,Supper 28,Away", 2),
        ("7,Dinner 28,Trip", "21,Away 7,Supper", "7,Supper 21,Away", 2),
        ("7,", "28,Trip 7,Dinner", "7,Dinner 28,Trip", 1),
        ("7,Dinner", "28,Trip 7,Dinner", "7,Dinner 28,Trip", 0),
    ],
)
def test_importing_again_keeps_each_history(read, before, rows, after, renames, replace_all):
    group = read(rows_of(*before.split())).group
    again = read(rows_of(*rows.split()), group, replace_all=replace_all)
    assert wishes(again.group) == after.split()
    assert sum("keeps its history" in each for each in again.warnings) == renames


def test_a_row_that_could_be_either_stops_a_script_and_is_asked_about_in_the_window(read):
    group, row = read(rows_of("7,Dinner", "28,Trip")).group, rows_of("14,Zoo")
    with pytest.raises(PolycalError, match=r"change Ada & Bo \(Dinner\) or Ada & Bo \(Trip\)"):
        read(row, group)
    draft = Draft(Source("a.csv", (HEADER + row).encode()), group, MONDAY)
    [question] = draft.attempt().doubts.questions
    assert draft.attempt().problem
    for answer, effect, expected in [
        (1, Effect.MERGED, "7,Dinner 14,Zoo"),
        (2, Effect.ADDED, "7,Dinner 28,Trip 14,Zoo"),
    ]:
        draft.answers[question.text] = answer
        preview = draft.attempt().preview
        assert (wishes(preview.group), preview.lines[0].effect) == (expected.split(), effect)


def test_an_export_reads_back_the_same_even_if_only_titles_differ(tmp_path):
    group = with_gathering(group_of("Ada Bo weekly"), "Bo", "Ada", title="Climbing")
    write_pairs_csv(group, tmp_path / "a.csv")
    for into in (group, replace(group, relationships=())):
        again = import_pairs(into, tmp_path / "a.csv", MONDAY)
        assert (again.group, again.warnings) == (group, ())
    assert len(group.relationships_between(ADA_BO)) == 2
