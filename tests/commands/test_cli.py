import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import vobject

from polycal.cli import main
from polycal.formats.document import load_document

ROOT = Path(__file__).parents[2]
PAIRS = "person_a,person_b,every\nAda,Bo,weekly\nAda,Cy,2 weeks\nBo,Cy,twice a week\n"
TODAY = ("--today", "2027-01-04")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pairs.csv").write_text(PAIRS, "utf-8")


@pytest.fixture
def plan(capsys):
    def run(*arguments):
        capsys.readouterr()
        assert main(["plan", *TODAY, "--days", "56", "--json", *arguments]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def dates(result, *people):
    return [each["date"] for each in result["meetings"] if set(people) <= set(each["people"])]


def test_the_json_has_what_scripts_rely_on(plan):
    result = plan("pairs.csv")
    assert (result["start"], result["days"], result["cycle"]["start"]) == (
        "2027-01-04",
        56,
        "2027-01-04",
    )
    assert (result["peak_heat"], result["lower_bound"], result["optimal"]) == (1.0, 1.0, True)
    assert [len(dates(result, *key)) for key in (("Ada", "Bo"), ("Ada", "Cy"), ("Bo", "Cy"))] == [
        8,
        4,
        16,
    ]


def test_growth_rates_default_to_the_fastest_pace(plan):
    Path("rates.csv").write_text("person_a,person_b,growth_rate\nAda,Bo,0.1\nAda,Cy,0.1\n", "utf-8")
    assert len(plan("rates.csv")["meetings"]) == 56
    assert len(plan("rates.csv", "--pace", "wished")["meetings"]) <= 12


def test_availability_and_calendars_are_honoured(plan):
    Path("people.csv").write_text(
        "name,days,max_per_week,away\nAda,Mon Tue,2,2027-01-11..2027-01-17\n", "utf-8"
    )
    Path("a=b.ics").write_text(
        "BEGIN:VCALENDAR\nVERSION:2.0\nBEGIN:VEVENT\nUID:1\nDTSTART;VALUE=DATE:20270104\n"
        "DTEND;VALUE=DATE:20270106\nEND:VEVENT\nEND:VCALENDAR\n",
        "utf-8",
    )
    result = plan("pairs.csv", "--people", "people.csv", "--busy", "ada=a=b.ics")
    assert dates(result, "Ada")[:2] == ["2027-01-18", "2027-01-19"]


def test_a_document_shows_its_saved_plan_whatever_the_day(plan):
    saved = plan("pairs.csv", "--save", "us.polycal", "--time", "07:30", "--timezone", "Asia/Tokyo")
    before = Path("us.polycal").read_bytes()
    assert plan("us.polycal", "--today", "2028-03-01") == saved
    assert Path("us.polycal").read_bytes() == before


def test_a_document_is_recognised_under_any_name(plan):
    assert plan("pairs.csv", "--save", "us.json") == plan("us.json")


def test_new_pairs_keep_the_history_and_move_little(plan):
    before = plan("pairs.csv", "--save", "us.polycal")
    Path("more.csv").write_text(PAIRS + "Ada,Di,monthly\n", "utf-8")
    after = plan(
        "us.polycal", "--pairs", "more.csv", "--today", "2027-01-18", "--save", "us.polycal"
    )
    kept = [each for each in before["meetings"] if each["date"] >= "2027-01-18"]
    assert all(each in after["meetings"] for each in kept)
    assert dates(after, "Di")
    assert len(load_document(Path("us.polycal")).group.history) == len(before["meetings"]) - len(
        kept
    )


def test_new_pairs_that_drop_a_pinned_relationship_say_so(capsys):
    Path("other.csv").write_text("person_a,person_b,every\nAda,Di,7\n", "utf-8")
    fixture = ROOT / "tests" / "fixtures" / "format-1.polycal"
    assert main(["plan", str(fixture), "--pairs", "other.csv", "--today", "2027-01-18"]) == 0
    assert "The pin of Ada & Bo on 2027-01-30 goes with" in capsys.readouterr().err


def test_export_writes_a_persons_meetups_and_remembers_it(plan):
    result = plan("pairs.csv", "--save", "us.polycal", "--time", "07:30", "--timezone", "UTC")
    assert (
        main(["export", "us.polycal", "-o", "ada.ics", "--person", "Ada", "--days", "56", *TODAY])
        == 0
    )
    events = vobject.readOne(Path("ada.ics").read_text("utf-8")).vevent_list
    starts = sorted(f"{event.dtstart.value:%Y-%m-%d %H:%M}" for event in events)
    assert starts == [f"{day} 07:30" for day in dates(result, "Ada")]
    assert load_document(Path("us.polycal")).group.exports.ever_exported


def test_the_text_explains_and_advises(capsys):
    Path("people.csv").write_text("name,max_per_week\nAda,1\n", "utf-8")
    assert main(["plan", "pairs.csv", "--people", "people.csv", "--advise", *TODAY]) == 0
    text = capsys.readouterr().out
    assert "Ada is asked for 1.5 meetups a week and has room for 1" in text
    assert "Allow Ada 2 a week: every wish met" in text


def test_people_lists_the_names(capsys):
    Path("people.csv").write_text("name\nZoë\nAda\n", encoding="utf-8")
    assert main(["people", "people.csv", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == [{"name": "Zoë"}, {"name": "Ada"}]


def test_an_empty_group_has_an_empty_plan(plan):
    Path("empty.csv").write_text("person_a,person_b,every\n", "utf-8")
    assert plan("empty.csv")["meetings"] == []


@pytest.mark.parametrize("row", ["Ada,Ada,7", "Bo,Ada,9", "Ada,Di,0", "Ada,Di,-1", "Ada,Di,often"])
def test_a_bad_row_is_named_and_nothing_is_written(capsys, row):
    Path("pairs.csv").write_text(f"{PAIRS}{row}\n", "utf-8")
    assert main(["plan", "pairs.csv", "--save", "us.polycal"]) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert "pairs.csv" in error
    assert "5" in error
    assert not Path("us.polycal").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("plan missing.csv", "missing.csv cannot be read"),
        ("plan pairs.csv --save nowhere/us.polycal", "could not be saved"),
        ("plan pairs.csv --save pairs.csv", "would be overwritten"),
        ("plan pairs.csv --pairs pairs.csv", "goes with a .polycal document"),
        ("plan pairs.csv --today soon", "not a date"),
        ("plan pairs.csv --days 0", "whole number from 1"),
        ("plan pairs.csv --time 25:00", "not a time"),
        ("plan pairs.csv --timezone Mars/Base", "not a time zone"),
        ("plan pairs.csv --busy Zed=z.ics", "Nobody in the group is called “Zed”"),
        ("export pairs.csv -o a.ics", "not a polycal document"),
    ],
)
def test_bad_arguments_name_the_cause(capsys, arguments, words):
    assert main(arguments.split()) == 2
    assert words in capsys.readouterr().err
    assert Path("pairs.csv").read_text("utf-8") == PAIRS


def test_a_damaged_document_points_to_its_backup(plan, capsys):
    plan("pairs.csv", "--save", "us.polycal")
    plan("us.polycal", "--time", "08:00", "--save", "us.polycal")
    Path("us.polycal").write_bytes(Path("us.polycal").read_bytes()[:300])
    assert main(["plan", "us.polycal"]) == 2
    assert "us.polycal.bak" in capsys.readouterr().err
    assert plan("us.polycal.bak")["meetings"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_points_to_plan(capsys, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main([]) == 2
    assert "polycal plan FILE" in capsys.readouterr().err


def test_the_self_test_passes_from_any_folder():
    # One sample takes every step. `.ci/run` has the installed wheel plan them all.
    one_sample = "from polycal.formats import samples; samples.SAMPLES = samples.SAMPLES[:1]"
    script = f"{one_sample}; import runpy; runpy.run_module('polycal', run_name='__main__')"
    result = subprocess.run(
        [sys.executable, "-c", script, "self-test"],
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        encoding="locale",
    )
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "self-test passed")
