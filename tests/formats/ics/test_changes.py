from dataclasses import replace
from datetime import time

import pytest

from polycal.errors import PolycalError
from polycal.formats.document import decode, encode
from polycal.formats.ics import changes_texts, export_status
from polycal.group.edits.meetup_edits import change_setting, move_meetup, skip_meetup
from polycal.group.edits.membership import put_people, put_relationships, remove_relationships
from polycal.group.values.meetups import Setting
from tests.formats.ics.calendars import (
    ADA_BO,
    BO_CY,
    MONDAY,
    changes_of,
    day,
    export,
    household,
    meetups_in,
    planned_meetups,
    with_days,
)
from tests.formats.ics.test_versions import as_released


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.ics"


def lines(group, today=MONDAY):
    reopened = decode(encode(group), "test").group
    return [each.line() for each in changes_of(reopened, today).checklist]


def changes_text(group, person_id, today):
    return changes_texts(group, [person_id], today)[0]


def eventful(group):
    group = move_meetup(group, ADA_BO, day(14), day(15), MONDAY)
    group = change_setting(group, ADA_BO, day(7), Setting(time(19), 120, "The pier"))
    return skip_meetup(group, BO_CY, day(16), MONDAY)


@pytest.mark.parametrize("series", [False, True])
def test_top_ups_add_up_to_the_plan_and_repeat_no_event(path, series):
    group, held = household(), []
    for today in (0, 0, 7, 30, 31, 80):
        group, events, _ = export(group, path, day(today), only_new=True, days=60, series=series)
        held += events
        assert lines(group, day(today)) == []
    assert len({each.uid for each in held}) == len(held)
    assert meetups_in(held) == planned_meetups(group, MONDAY, 140)


def test_the_checklist_lasts_until_each_line_is_ticked_off(path):
    group = eventful(export(household(), path)[0])
    expected = [
        "Monday 2027-01-11: Ada & Bo. Check its details (place: The pier).",
        "Monday 2027-01-18: Ada & Bo. Move it to Tuesday 2027-01-19, 19:00–21:00.",
        "Wednesday 2027-01-20: Bo & Cy. Delete it.",
    ]
    for _ in range(2):
        group, events, _ = export(group, path, only_new=True)
        assert (events, lines(group)) == ([], expected)
    assert export_status(group, MONDAY).startswith("3 events in your calendar are still")
    while expected:
        changes = changes_of(group)
        group = replace(group, exports=changes.ticked_off(changes.checklist[-1:]))
        expected.pop()
        assert lines(group) == expected
    assert export_status(group, MONDAY) is None


def test_a_move_that_is_not_ticked_off_follows_the_plan(path):
    group = move_meetup(export(household(), path)[0], ADA_BO, day(14), day(15), MONDAY)
    group = move_meetup(export(group, path, only_new=True)[0], ADA_BO, day(15), day(17), MONDAY)
    assert lines(group) == [
        "Monday 2027-01-18: Ada & Bo. Move it to Thursday 2027-01-21, 19:00–21:00."
    ]
    assert lines(move_meetup(group, ADA_BO, day(17), day(14), MONDAY)) == []


@pytest.mark.parametrize(
    ("details", "discreet", "released", "title"),
    [
        ({}, False, False, "Cy & Bo"),
        ({"place": ""}, False, True, "Cy & Bo"),
        ({}, True, False, "Meetup"),
        ({}, True, True, "Meetup"),
        ({"title": "Chess"}, False, False, "Chess"),
    ],
)
def test_the_checklist_uses_the_title_that_the_calendar_shows(
    path, details, discreet, released, title
):
    group = household()
    pair = replace(group.relationship[BO_CY], people=("c", "b"), **details)
    group, *_ = export(with_days(put_relationships(group, [pair])), path, days=7, discreet=discreet)
    group = with_days(remove_relationships(as_released(group) if released else group, [BO_CY]))
    assert lines(group) == [f"Wednesday 2027-01-06: {title}. Delete it."]


def test_a_renamed_persons_events_go_by_their_old_title(path):
    group, *_ = export(household(), path, days=1)
    group = put_people(group, [replace(group.person["a"], name="Adam")])
    assert lines(group) == ["Monday 2027-01-04: Ada & Bo. Rename it “Adam & Bo”."]


def test_each_person_is_told_only_their_own_changes_on_their_own_clock(path):
    group = eventful(export(household(), path, days=21)[0])
    assert changes_text(group, "b", MONDAY).splitlines() == [
        "Changes to Bo’s meetups:",
        "• Changed: Monday 2027-01-11, 19:00, with Ada (The pier)",
        "• Moved: Tuesday 2027-01-19, 19:00, with Ada (The park), "
        "instead of Monday 2027-01-18, 19:00",
        "• Cancelled: Wednesday 2027-01-20, 19:00, with Cy",
    ]
    assert changes_text(group, "d", day(1)) == "Nothing has changed for Dee."
    assert "• New: Friday 2027-02-05, 19:00, with Cy" in changes_text(group, "d", day(14))
    group, *_ = export(household(), path, days=21, series=True)
    abroad = put_people(group, [replace(group.person["a"], timezone="Europe/London")])
    text = changes_text(skip_meetup(with_days(abroad), ADA_BO, day(7), MONDAY), "a", MONDAY)
    assert text.splitlines()[1:] == ["• Cancelled: Monday 2027-01-11, 18:00, with Bo"]


def test_brand_new_events_cannot_be_a_top_up(path):
    with pytest.raises(PolycalError, match="export them all"):
        export(household(), path, only_new=True, fresh_uids=True)
