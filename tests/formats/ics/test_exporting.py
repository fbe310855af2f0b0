import json
import re
from dataclasses import replace

import pytest

from polycal.errors import PolycalError
from polycal.formats.document import DamagedDocument, decode, encode
from polycal.formats.ics import agenda_text, export_calendar, export_each, scope, writing
from polycal.group.edits.membership import remove_relationships
from polycal.group.edits.regrouping import remove_people
from polycal.group.model.group import Group
from polycal.group.values.export_log import ExportOptions
from tests.formats.ics.calendars import (
    ADA_BO,
    BO_CY,
    CY_DEE,
    MONDAY,
    NAMES,
    day,
    export,
    household,
    meetups_in,
    planned_meetups,
    read_events,
    with_days,
)


@pytest.mark.parametrize(("today", "first"), [(-10, 0), (9, 9)])
def test_the_period_starts_today_or_with_the_plan(tmp_path, today, first):
    _, found, _ = export(household(), tmp_path / "a.ics", day(today), days=15)
    assert meetups_in(found) == planned_meetups(household(), day(first), 15)


def test_a_persons_file_is_the_same_whatever_the_others_do(tmp_path):
    path = tmp_path / "ada.ics"
    export(with_days(remove_people(household(), ["c", "d"])), path, person_id="a")
    without_the_others = path.read_bytes()
    group, *_ = export(household(), tmp_path / "all.ics")
    group, *_ = export(with_days(group, {BO_CY: (3, 17)}), tmp_path / "all.ics")
    _, found, to_delete = export(group, path, person_id="a")
    assert path.read_bytes() == without_the_others
    assert (len(found), to_delete) == (13, ())


def test_a_discreet_file_has_no_names_or_places(tmp_path):
    path = tmp_path / "a.ics"
    _, found, _ = export(household(), path, person_id="b", discreet=True, reminder_minutes=0)
    assert {(event.title, event.place) for event in found} == {("Meetup", "")}
    assert not re.search("Ada|Bo|Cy|Home|park|garden", path.read_text("utf-8"))


def test_a_file_each_gets_safe_names_and_replaces_nothing_foreign(tmp_path):
    (tmp_path / "a b.ICS").write_text("mine", "utf-8")
    group = household(("../A/B", "A:B", "con", "🙂" * 100))
    for _ in range(2):
        exported = export_each(group, tmp_path, MONDAY, ExportOptions())
    names = ["A B (2).ics", "A B (3).ics", "_con.ics", "🙂" * 30 + ".ics"]
    assert exported.files == tuple(tmp_path / name for name in names)
    assert len(list(tmp_path.iterdir())) == 5
    assert (tmp_path / "a b.ICS").read_text("utf-8") == "mine"
    for person, path in zip("abcd", exported.files, strict=True):
        assert meetups_in(read_events(path)) == planned_meetups(group, MONDAY, 91, person)


def test_a_large_export_is_split_and_leaves_no_stale_part(tmp_path):
    group = with_days(household(), {ADA_BO: (0,), BO_CY: (1,), CY_DEE: (0,)}, cycle=2)
    path = tmp_path / "all.ics"
    exported = export_calendar(group, path, MONDAY, ExportOptions(days=3300))
    assert exported.files == (path, tmp_path / "all (part 2).ics")
    assert all(part.stat().st_size < writing.MAX_FILE_BYTES for part in exported.files)
    uids = [re.findall("UID:.*", part.read_text("utf-8")) for part in exported.files]
    assert len({*uids[0], *uids[1]}) == len(uids[0] + uids[1]) == exported.meetups == 4950
    assert len(read_events(exported.files[1])) == len(uids[1])
    export_calendar(group, path, MONDAY, ExportOptions(days=30))
    assert list(tmp_path.iterdir()) == [path]


def test_a_group_without_meetups_gives_an_empty_calendar(tmp_path):
    _, found, _ = export(with_days(Group()), tmp_path / "a.ics")
    assert found == []


def test_refusals_name_the_cause_and_write_nothing(tmp_path, monkeypatch):
    path = tmp_path / "a.ics"
    with pytest.raises(PolycalError, match="latest changes"):
        export(remove_relationships(household(), [ADA_BO]), path)
    with pytest.raises(PolycalError, match="breaks a rule"):
        export(with_days(household(), {BO_CY: (0, 14)}), path)
    with pytest.raises(PolycalError, match="not in the group"):
        export(household(), path, person_id="nobody")
    with pytest.raises(PolycalError, match="between 1 and"):
        export(household(), path, days=0)
    with pytest.raises(PolycalError, match="does not exist"):
        export(household(), tmp_path / "missing" / "a.ics")
    monkeypatch.setattr(scope, "MAX_MEETUPS", 10)
    with pytest.raises(PolycalError, match="shorter period"):
        export(household(), path)
    assert list(tmp_path.iterdir()) == []


def test_the_log_holds_no_names_and_does_not_grow_with_time(tmp_path):
    group, sizes = household(), []
    for week in (0, 52):
        group, *_ = export(group, tmp_path / "a.ics", day(7 * week))
        text = json.dumps(json.loads(encode(group))["exports"])
        assert not any(word in text for word in (*NAMES, "park", "Home"))
        sizes.append(len(text))
    assert sizes[1] < sizes[0] * 1.2 < 1800


@pytest.mark.parametrize(
    ("old", "new"),
    [('"group"]', '"nobody"]'), ('"for": "group"', '"for": 3'), ('"2027-01-11"', '">"')],
)
def test_a_garbled_log_is_reported_as_damage(tmp_path, old, new):
    group, *_ = export(household(), tmp_path / "a.ics")
    with pytest.raises(DamagedDocument, match="In exports"):
        decode(encode(group).replace(old.encode(), new.encode()), "test")


def test_the_agenda_lists_only_that_persons_next_meetups():
    lines = agenda_text(household(("Ada\nL", "Bo", "Cy", "Dee")), "b", day(1)).splitlines()
    assert lines[:3] == [
        "Bo’s next meetups:",
        "• Wednesday 2027-01-06, 19:00, with Cy (Secret garden)",
        "• Monday 2027-01-11, 19:00, with Ada L (The park)",
    ]
    assert len(lines) == 11
    assert (
        agenda_text(replace(household(), plan=None), "a", MONDAY) == "Ada has no meetups planned."
    )
