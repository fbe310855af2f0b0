import ast
import inspect
import json
import re
from dataclasses import replace
from datetime import UTC, date, datetime, time
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.formats import document
from polycal.formats.document import export_log, writing
from polycal.formats.ics import export_calendar
from polycal.formats.samples import SAMPLES, load_sample
from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP
from polycal.group.model.timeline import Timeline
from polycal.group.planning.explanation import explain
from polycal.group.planning.framing import check_plan
from polycal.group.planning.steps import ready_to_send, with_current_plan
from polycal.group.planning.verdict.account import Account
from polycal.group.values import clock
from polycal.group.values.export_log import ExportOptions, calendar_of
from polycal.group.values.people import relationship_key
from polycal.ui.state.agenda import Agenda, Kind
from tests.groups import MONDAY, assert_keeps_the_rules, day, group_of, planned

FIXTURES = Path(__file__).parents[2] / "fixtures"
VERSION_1 = (FIXTURES / "format-1.polycal").read_bytes()
VERSION_2 = (FIXTURES / "format-2.polycal").read_bytes()
VERSION_3 = (FIXTURES / "format-3.polycal").read_bytes()
# What polycal 1.0 exports from the format 1 file for 14 days from 2027-01-25.
UIDS_OF_1_0 = [
    "7fad84e5ec9e4fb1cfca03c633eeaeb4",
    "6d3426f27e2ec565b91b23c9287de3ac",
    "e1a331ed2bc526a999fa657661cf6b3f",
    "0999ee4a87429d0bf7225e65a9fc756c",
    "0193f453aa5316827c2073b70eecbdcf",
    "78bbd1830970b99b3dee9afd0823053c",
    "8ed3971d7d1418f7baf7329fefac39b4",
]


def edited(change, data=VERSION_1):
    record = json.loads(data)
    change(record)
    return json.dumps(record).encode()


def test_there_is_a_fixture_for_every_format_version():
    versions = {json.loads(path.read_bytes())["version"] for path in FIXTURES.glob("format-*")}
    assert versions == set(range(1, document.VERSION + 1))


def test_format_1_opens_whole_with_its_plan_unchanged():
    opened = document.decode(VERSION_1, "fixture")
    group = opened.group
    ada, bo, cy = map(group.named, ("Ada", "Bo", "Cy 🌳"))
    assert opened.notices == ()
    assert document.decode(document.encode(group), "again").group == group
    assert (ada.weekly_cap, sorted(bo.weekdays), len(cy.busy.intervals)) == (4, [0, 2, 3, 4, 5], 1)
    together = group.relationship[relationship_key(ada.id, bo.id)]
    assert (together.rhythm.rate, together.start, together.place) == (
        Fraction(1, 7),
        time(18, 30),
        "Café",
    )
    agenda = Agenda(Timeline(group), check_plan(group).start)
    kinds = {entry.kind for offset in range(70) for entry in agenda.entries(day(offset))}
    assert kinds == set(Kind) - {Kind.CONTRADICTED, Kind.LEFT_OUT}
    assert group.exports.ever_exported


def test_format_1_keeps_its_calendar_events(tmp_path):
    group, today = document.decode(VERSION_1, "fixture").group, date(2027, 1, 25)
    saved = document.decode(document.encode(group), "again").group
    exported = export_calendar(saved, tmp_path / "a.ics", today, ExportOptions(days=14))
    assert re.findall(r"UID:(\w+)", (tmp_path / "a.ics").read_text("utf-8")) == UIDS_OF_1_0
    assert not exported.checklist


def test_format_1_told_a_pair_s_calendars_apart_by_position():
    def export_to_each(record):
        record["exports"]["pairs"][0]["events"][0]["held_by"] = ["second", "first"]

    source, log = next(
        iter(document.decode(edited(export_to_each), "x").group.exports.sources.items())
    )
    assert tuple(map(calendar_of, source)) in {sent.holders for sent in log.events}


def test_the_latest_fixture_shows_every_field_that_is_written():
    written = {
        keyword.arg
        for module in (writing, export_log)
        for call in ast.walk(ast.parse(inspect.getsource(module)))
        if getattr(getattr(call, "func", None), "id", "") in ("_record", "_without_defaults")
        for keyword in call.keywords
    }
    written |= {*GROUP, *OPTIONS, *PERSON, *RELATIONSHIP}
    assert len(written) > 50
    # A plan is inherited only with a clash, as in the fixtures of those.
    assert written - {None, *re.findall(r'"(\w+)":', VERSION_3.decode())} == {"inherited"}


def test_format_3_opens_with_its_plan_current_and_is_written_back_the_same():
    opened = document.decode(VERSION_3, "fixture")
    assert opened.notices == ()
    assert json.loads(document.encode(opened.group, opened.saved_as)) == json.loads(VERSION_3)


def test_format_2_opens_whole():
    opened = document.decode(VERSION_2, "fixture")
    group = opened.group
    assert opened.notices == ()
    expected = json.loads(VERSION_2.replace(b'"pauses"', b'"paused"')) | {"version": 3}
    expected["plan"]["basis"] = group.basis
    assert json.loads(document.encode(group, opened.saved_as)) == expected
    assert str(group.named("Cy").rota) == "4 busy 4 free from 2027-01-04"
    assert [each.title for each in group.one_offs] == ["Anniversary"]
    assert {each.title for each in group.history} == {"", "Quiz", "Walk"}
    assert group.plan.dated_until
    assert_keeps_the_rules(group, 500)


@pytest.mark.parametrize(
    ("name", "clash"),
    [
        ("overnight-1", "Ash & Nest on 2027-01-10 clashes. Ash already meets Kai at that time"),
        ("overnight-2", "Brunch on 2027-01-10 clashes. Ash already meets Kai at that time"),
        ("away-1", "Ada & Bo on 2027-03-05 clashes. Ada is away"),
        ("own-time-2", "Ada & Bo on 2027-01-18 clashes. Bo’s calendar is busy"),
        ("small-hours-2", "Ash & Kai on 2027-01-10 clashes. Ash already meets Lee that day"),
    ],
)
def test_a_released_plan_that_breaks_a_newer_rule_stands_with_its_clash_shown(
    monkeypatch, name, clash
):
    monkeypatch.setattr(clock, "now", lambda: datetime(2027, 1, 4, 12, tzinfo=UTC))
    data = (FIXTURES / "clashes" / f"{name}.polycal").read_bytes()
    opened = document.decode(data, name)
    (notice,) = opened.notices
    assert notice.startswith(clash)
    sent = ready_to_send(opened.group, day(60))
    stored = [each["days"] for each in json.loads(data)["plan"]["meetups"]]
    assert [list(each.days) for each in sent.plan.relationships.values()] == stored
    again = document.decode(document.encode(sent), name)
    assert (again.group, again.notices) == (opened.group, opened.notices)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_survives_being_saved_by_notepad(encoding):
    data = VERSION_1.decode().replace("\n", "\r\n").encode(encoding)
    assert document.decode(data, "x").group == document.decode(VERSION_1, "x").group


@pytest.mark.parametrize(
    ("data", "kind", "words"),
    [
        (b"person_a,person_b\n", document.ForeignDocument, "not a polycal document"),
        (b'{"format": "other"}', document.ForeignDocument, "not a polycal document"),
        (b"\x89PNG\xff", document.ForeignDocument, "not a polycal document"),
        (b"", document.DamagedDocument, "empty"),
        (VERSION_1[:700], document.DamagedDocument, "cut short or garbled at line"),
        (b'{"format": "polycal", "a": ' + b"[" * 10**5, document.DamagedDocument, "nested"),
        (b'{"format": "polycal", "a": ' + b"9" * 10**5, document.DamagedDocument, "absurd number"),
        (
            edited(lambda r: r.update(version=document.VERSION + 1, novel=1)),
            document.NewerDocument,
            "newer polycal",
        ),
        (
            edited(lambda r: r["relationships"][0].update(every=0)),
            document.DamagedDocument,
            "relationships 1: An interval must be more than zero",
        ),
        (
            edited(lambda r: r["people"][0].update(name="Adele")),
            document.DamagedDocument,
            "“Ada” is not in the list of people",
        ),
        (
            edited(lambda r: r["people"][1].update(dayz="Mon")),
            document.DamagedDocument,
            "people 2, 'dayz'",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_bad_file_has_its_own_message(data, kind, words):
    with pytest.raises(kind, match=words):
        document.decode(data, "ours.polycal")


@pytest.mark.parametrize(
    "change",
    [
        lambda r: r["relationships"][0].update(every=5),
        lambda r: r["relationships"].pop(),
        lambda r: r["people"][1].update(days="Sun"),
        lambda r: r["plan"]["meetups"][0].update(days=[]),
        lambda r: r["plan"]["meetups"][1].update(days=r["plan"]["meetups"][0]["days"]),
        lambda r: r["plan"].update(cycle_days=5),
    ],
)
def test_a_plan_that_no_longer_fits_is_replanned_with_a_notice(change):
    opened = document.decode(edited(change), "x")
    assert "no longer fits" in opened.notices[0]
    repaired = with_current_plan(opened.group, date(2027, 1, 20))
    assert check_plan(repaired).relationships
    assert repaired.history[: len(opened.group.history)] == opened.group.history


def test_a_file_changed_meanwhile_is_not_overwritten(tmp_path):
    group, path = planned(group_of("Ada Bo weekly")), tmp_path / "a.polycal"
    digest = document.save_document(group, path)
    document.save_document(replace(group, name="Theirs"), path, digest)
    with pytest.raises(document.ChangedOnDisk):
        document.save_document(replace(group, name="Mine"), path, digest)
    assert document.load_document(path).group.name == "Theirs"
    assert document.load_document(document.usable_backup(path)).group == group


def test_an_invalid_plan_is_never_saved(tmp_path):
    group = planned(group_of("Ada Bo weekly", "Ada Cy weekly"))
    same_days = dict.fromkeys(group.plan.relationships, group.plan.relationships["Ada", "Bo"])
    with pytest.raises(PolycalError, match="breaks a rule"):
        document.save_document(
            replace(group, plan=replace(group.plan, relationships=same_days)), tmp_path / "a"
        )
    assert not list(tmp_path.iterdir())


def leaves(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 3)):
            yield from leaves(value[key], (*path, key))


ODD_VALUES = [None, True, -1, 0, 3, 1.5, 10**40, float("nan"), "", "x", "\ud800", "1/0", "Ada"]
ODD_VALUES += ["9999-12-31", "2199-12-31", "1970-01-02", "25:00", [], [[]], ["Ada"], {}, {"a": 1}]


def opens_or_explains(data):
    try:
        group = document.decode(data, "mutant.polycal").group
    except PolycalError as error:
        assert "mutant.polycal" in str(error)
        return
    assert document.decode(document.encode(group), "again").group.people == group.people
    if group.plan_is_current:
        assert explain(Account(group, check_plan(group).start))


FIELDS = [
    (data, path) for data in (VERSION_1, VERSION_3) for path in leaves(json.loads(data)) if path
]
# All that format 2's migration touches.
FIELDS += [
    (VERSION_2, path) for path in leaves(json.loads(VERSION_2)) if "relationships" in path[:1]
]


@settings(max_examples=300)
@given(st.sampled_from(FIELDS), st.sampled_from(ODD_VALUES))
def test_any_field_can_be_garbled_without_a_traceback(field, value):
    data, path = field

    def garble(record):
        if path[0] in ("exports", "copy_of"):
            del record["plan"]  # It has no bearing on these, and takes longest to check.
        for key in path[:-1]:
            record = record[key]
        record[path[-1]] = value

    opens_or_explains(edited(garble, data))


@settings(max_examples=200)
@given(st.integers(0, len(VERSION_1)), st.integers(0, 40), st.binary(max_size=4))
def test_any_bytes_can_be_garbled_without_a_traceback(at, lost, inserted):
    opens_or_explains(VERSION_1[:at] + inserted + VERSION_1[at + lost :])


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_is_plainly_fictional_and_is_a_new_group_each_time(name):
    sample = load_sample(name)
    assert "fictional" in sample.name
    assert sample.id != load_sample(name).id
    assert len(check_plan(with_current_plan(sample, MONDAY)).relationships) == len(
        sample.relationships
    )
