"""Whose date it is, whose zone rules count, and the way back from a wrong date."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, time
from importlib.resources import files
from pathlib import Path

import pytest

import polycal
from polycal.cli import main
from polycal.errors import PolycalError
from polycal.formats.document import DamagedDocument, decode, encode, load_document, save_document
from polycal.group.edits import history, meetup_edits
from polycal.group.edits.one_offs import put_one_off
from polycal.group.planning.rewinding import ahead_notice, rewind
from polycal.group.planning.steps import with_current_plan
from polycal.group.values import clock, zones
from polycal.group.values.meetups import OneOff, Setting, Status
from polycal.group.values.rhythm import Rhythm
from polycal.ui.state.undo import UndoHistory
from tests.groups import (
    ADA_BO,
    MONDAY,
    day,
    group_of,
    household,
    listing,
    offsets,
    planned,
    with_pair,
)

ROOT = Path(__file__).parents[2]


@pytest.fixture
def monday_evening_in_los_angeles(monkeypatch, tmp_path):
    """It is Tuesday in Berlin and in UTC."""
    monkeypatch.setattr(clock, "now", lambda: datetime(2027, 1, 5, 2, tzinfo=UTC))
    monkeypatch.chdir(tmp_path)
    Path("pairs.csv").write_text("person_a,person_b,every\nAda,Bo,1\n", "utf-8")


@pytest.mark.parametrize(
    ("options", "start"),
    [
        (["--timezone", "America/Los_Angeles"], "2027-01-04"),
        (["--timezone", "Europe/Berlin"], "2027-01-05"),
        (["--timezone", "America/Los_Angeles", "--today", "2027-01-09"], "2027-01-09"),
    ],
)
def test_the_command_line_goes_by_the_groups_date(
    monday_evening_in_los_angeles, capsys, options, start
):
    assert main(["plan", "pairs.csv", "--json", *options]) == 0
    assert json.loads(capsys.readouterr().out)["start"] == start


def test_this_evenings_meetup_is_exported_and_not_yet_held(monday_evening_in_los_angeles):
    group = polycal.Group(timezone="America/Los_Angeles")
    group.add_relationship("Ada", "Bo", every=1)
    assert group.plan().start == MONDAY
    group.save("us.polycal")
    assert main(["plan", "us.polycal", "--from-scratch", "--save", "us.polycal"]) == 0
    assert not load_document(Path("us.polycal")).group.history
    assert main(["export", "us.polycal", "-o", "one.ics"]) == 0
    for path in (Path("one.ics"), *group.export("other.ics")):
        assert b"DTSTART:20270105T030000Z" in path.read_bytes()


@pytest.mark.parametrize(
    ("note", "version", "hours"),
    [("tzdata.zi", "# version 2019a", -5), ("+VERSION", "2999a", 9), ("README", "", -5)],
)
def test_the_newer_zone_rules_win(tmp_path, note, version, hours):
    """On this made-up system, Bogotá keeps Tokyo's time."""
    (tmp_path / "America").mkdir()
    shutil.copy(files("tzdata") / "zoneinfo/Asia/Tokyo", tmp_path / "America/Bogota")
    (tmp_path / note).write_text(version, "utf-8")
    script = (
        "from datetime import date; from polycal.group.values.clock import clock_in;"
        "print(clock_in('America/Bogota').offset(date(2027, 1, 4)).total_seconds() / 3600)"
    )
    environment = os.environ | {"PYTHONTZPATH": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)
    assert float(output) == hours


def in_zone(name):
    return decode(encode(household()).replace(b"Europe/Berlin", name.encode()), "us.polycal").group


def test_a_zone_that_this_computer_lacks_is_no_damage():
    with pytest.raises(PolycalError, match="“America/Newtown”, which this computer") as error:
        in_zone("America/Newtown")
    assert not isinstance(error.value, DamagedDocument)


def test_names_that_only_some_systems_take_are_read_but_not_offered():
    assert in_zone("localtime").options.timezone == zones.system_timezone()
    assert in_zone("europe/berlin").options.timezone == "Europe/Berlin"
    assert in_zone("posix/Europe/Berlin").options.timezone == "Europe/Berlin"
    assert not zones.zone_names() & {"localtime", "posixrules", "Factory"}


def test_rewinding_gives_back_exactly_the_plan():
    ahead = history.advance(household(), day(364))
    assert "130 meetups that are still to come" in ahead_notice(ahead, MONDAY)
    assert ahead_notice(ahead, day(364)) is None
    back = with_current_plan(rewind(ahead, MONDAY), MONDAY)
    assert (back.history, back.plan_is_current, back.plan.lead_in) == ((), True, 0)
    assert listing(back, MONDAY, 500) == listing(household(), MONDAY, 500)


def test_rewinding_keeps_the_true_past_and_brings_back_pins_times_and_one_offs():
    group = load_document(ROOT / "tests/fixtures/format-2.polycal").group
    lunch = OneOff(("Ada", "Di"), day(40), Setting(time(12), 60, "Café"), "Lunch")
    group = planned(put_one_off(planned(group), lunch, MONDAY))
    true = history.advance(group, day(20))
    back = rewind(decode(encode(history.advance(group, day(400))), "us").group, day(20))
    assert (back.history, back.pins, set(back.one_off)) == (
        true.history,
        true.pins,
        set(true.one_off),
    )
    back = with_current_plan(back, day(20))
    assert listing(back, day(20), 200) == listing(true, day(20), 200)


def test_what_was_edited_under_the_wrong_date_applies_from_today():
    ahead = planned(with_pair(household(), *ADA_BO, rhythm=Rhythm.every(3)), day(364))
    back = planned(rewind(ahead, MONDAY))
    assert (back.history, back.plan.start) == ((), MONDAY)
    assert len(offsets(back, *ADA_BO)) >= 17


def test_a_plan_first_made_under_the_wrong_date_starts_again():
    ahead = planned(group_of("Ada Bo weekly"), day(364))
    assert ahead_notice(ahead, MONDAY)
    assert len(offsets(planned(rewind(ahead, MONDAY)), *ADA_BO)) == 8
    assert ahead_notice(replace(ahead, starts_on=day(364)), MONDAY) is None


def test_the_command_line_tells_of_a_leap_and_goes_back(tmp_path, capsys):
    save_document(household(), path := tmp_path / "us.polycal")

    def warnings(today, *options):
        assert main(["plan", str(path), "--today", str(today), "--save", str(path), *options]) == 0
        return capsys.readouterr().err

    assert "If that date is wrong, --rewind" in warnings(day(364), "--from-scratch")
    assert "130 meetups that are still to come" in warnings(MONDAY)
    assert warnings(MONDAY, "--rewind") == ""
    group = load_document(path).group
    assert (group.history, offsets(group, *ADA_BO, 14)) == ((), [2, 9])


def test_the_api_tells_of_a_plan_that_is_ahead_and_goes_back(tmp_path, caplog):
    save_document(history.advance(household(), day(364)), tmp_path / "us.polycal")
    group = polycal.Group.open(tmp_path / "us.polycal")
    assert group.plan(today=MONDAY).start == day(364)
    assert "130 meetups that are still to come" in caplog.text
    group.rewind(today=MONDAY)
    meetups = group.plan(today=MONDAY).meetups(14)
    assert [each.date for each in meetups if each.people == ADA_BO] == [day(2), day(9)]


def moved_and_undoable():
    versions = UndoHistory(household())
    versions.push(meetup_edits.move_meetup(household(), ADA_BO, day(2), day(3), MONDAY), "Move")
    return versions


def test_a_date_that_goes_forward_back_and_forward_records_each_meetup_once():
    versions = moved_and_undoable()
    for first, today in ((0, 6), (6, 1), (1, 6)):
        versions.pass_days(day(first), day(today))
    versions.step(-1)
    met = [(m.day, m.status) for m in versions.current.group.history if m.key == ADA_BO]
    assert met == [(day(3), Status.HELD)]


def test_a_date_that_was_wrong_for_a_while_leaves_no_trace_in_undo():
    versions = moved_and_undoable()
    versions.pass_days(MONDAY, day(364))
    versions.pass_days(day(364), MONDAY)
    versions.step(-1)
    assert versions.current.group is household()
