import json
import shlex

import pytest

from polycal import Group
from polycal.cli import main


@pytest.fixture
def polycal(tmp_path, monkeypatch, capsys):
    """Runs a command line on tables given by name, and returns what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0, **tables):
        for name, text in tables.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        assert main([*shlex.split(line), "--json", "--today", "2027-01-04"]) == status
        out, err = capsys.readouterr()
        return json.loads(out or "null"), err

    return run


def pairs(plan):
    return sorted({" & ".join(each["people"]) for each in plan["meetings"]})


def test_columns_by_heading_reach_either_table(polycal):
    plan, err = polycal(
        "plan p --people q --column Osoba=person_a --column znajomy=person_b --column Kto=name "
        "--column 'Co ile=every:weeks' --column Dni=days --column Where=ignore",
        p="Lista\nOsoba;Znajomy;Co ile;Where\nOla;Jan;2;x\n",
        q="Kto;Dni\nOla;Sat\n",
    )
    assert [each["date"] for each in plan["meetings"][:2]] == ["2027-01-09", "2027-01-23"]
    assert "“Co ile” as every:weeks" in err and "not read: “Where”" in err


def test_columns_by_letter_and_in_words(polycal):
    line = "people p --header-row 0 --column B=given_name --column 'A=last name'"
    assert polycal(line, p="Nowak,Ola\nLis,Jan\n")[0] == [
        {"name": "Ola Nowak"},
        {"name": "Jan Lis"},
    ]


@pytest.mark.parametrize(
    "table",
    [
        "Name,Partner,Frequency\nAda,Bo,2\n",
        "Name,Partner,Every,Time\nAda,Bo,7,2:30\n",
        "Name,Partner,Every,Last met\nAda,Bo,7,03/04/2026\n",
        "Name,Partner,Every,Interval\nAda,Bo,7,14\n",
        "Name,Partner,Every,Free days\nAda,Bo,7,Funday\n",
        "Name,Bob's $ pal,Every\nAda,Bo,7\n",
        ",Ada,Bo\nAda,,2\n",
    ],
)
def test_the_fix_that_a_refusal_names_works(polycal, table):
    _, err = polycal("plan p", status=2, p=table)
    flag, argument, *_ = shlex.split(err[err.index("--column") :])
    plan, _ = polycal(f"plan p {flag} {shlex.quote(argument.rstrip('.,'))}")
    assert pairs(plan) == ["Ada & Bo"]


def test_whom_they_meet_how_often_and_empty_names(polycal):
    assert "--with" in polycal("plan p", status=2, p="Friend,Every\nBo,7\nCy,9\nAda,7\n")[1]
    assert pairs(polycal("plan p --with Ada")[0]) == ["Ada & Bo", "Ada & Cy"]
    assert pairs(polycal("plan p --with Ada --every 9", p="Bo\nCy\n")[0]) == [
        "Ada & Bo",
        "Ada & Cy",
    ]
    assert "--fill-down" in polycal("plan p", status=2, p="Manager,Report\nMo,Bo\n,Cy\n")[1]
    assert pairs(polycal("plan p --fill-down --every weekly")[0]) == ["Mo & Bo", "Mo & Cy"]


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--column Evry=every", "no column “Evry”. The headings are “person_a”"),
        ("--column every=sometimes", "not a column's meaning"),
        ("--column every=every:moons", "unknown unit"),
        ("--column every", "HEADING=MEANING"),
        ("--sheet Pairs", "Only a workbook has sheets"),
        ("--with Ada", "names both sides"),
    ],
)
def test_a_choice_that_would_do_nothing_is_refused(polycal, option, cause):
    assert cause in polycal(f"plan p {option}", 2, p="person_a,person_b,every\nAda,Bo,7\n")[1]


def test_exact_headings_need_no_words(polycal):
    assert polycal("plan p", p="Person A,person_b,Every\nAda,Bo,7\n")[1] == ""


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("Kit & Lou", "Name,Partner,Every\nAda,Kit & Lou,7\n"),
        ("Ray, Bo", 'Mentor,Mentee,Every\nAda,"Ray, Bo",7\n'),
        ("Kit & Lou", "people,every\nAda & Kit & Lou,7\n"),
        ("Kit and Lou", 'Mentor,Mentees,Every\nAda,"Cy, Kit and Lou",7\n'),
    ],
)
def test_a_name_that_the_people_table_or_the_document_has_is_never_split(polycal, name, table):
    plan, _ = polycal("plan p --people q --save us.polycal", p=table, q=f'name,days\n"{name}",Sun')
    assert ["Ada", name] in [each["people"] for each in plan["meetings"]]
    assert polycal("plan us.polycal --pairs p")[0]["meetings"] == plan["meetings"]


@pytest.mark.parametrize("heading", ["Last Contacted", "last_met", "Last contact"])
def test_a_list_of_contacts_says_who_is_overdue(polycal, heading):
    table = f'Name,{heading}\nAda,"October 20, 2026"\nBo,"April 13, 2026 12:00 AM"\n'
    first = polycal("plan p --with Me --every 90", p=table)[0]["meetings"][0]
    assert (first["people"], first["date"]) == (["Me", "Bo"], "2027-01-04")


def test_a_zone_means_the_same_as_an_option_and_as_an_argument(polycal, caplog):
    said = "“EST” is read as America/New_York"
    assert said in polycal("plan p --timezone EST", p="a,b,every\nAda,Bo,7\n")[1]
    Group().add_person("Ada", timezone="EST", public_holidays="UK")
    assert said in caplog.text and "Easter Monday" in caplog.text
