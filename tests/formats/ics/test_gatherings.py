"""Exports of planned times, gatherings, one-offs and weeks that a rule has displaced."""

from dataclasses import replace
from datetime import UTC, time

import pytest

from polycal.formats.ics import agenda_text, export_status
from polycal.group.edits import membership, one_offs, regrouping
from polycal.group.model.timeline import Timeline
from polycal.group.parsing.times import parse_free_hours
from polycal.group.values.meetups import OneOff, Setting
from tests.formats.ics.calendars import export, meetups_in
from tests.groups import (
    ADA_BO,
    MONDAY,
    day,
    group_of,
    with_cycle,
    with_gathering,
    with_pair,
    with_person,
)

TRIAD = ("Ada", "Cy", "Di")
PICNIC = OneOff(("Bo", "Di"), day(5), Setting(time(15), 180, "Park"), "Picnic")


def current(group):
    """With the same cycle, whoever is now in the gathering."""
    (gathering,) = group.relationship.keys() - {ADA_BO}
    meetups = {ADA_BO: {2: "16:00", 9: "15:00"}, gathering: {3: ""}}
    return with_cycle(group, 14, meetups, dated_until=day(14))


def house():
    group = membership.remove_relationships(
        group_of("Ada Bo 7", "Cy Di 7", minutes=60), [("Cy", "Di")]
    )
    group = with_person(
        group, "Bo", timezone="America/New_York", free_hours=parse_free_hours("9:00-11:00")
    )
    group = with_gathering(group, *TRIAD, every="14", title="House dinner", note="Di is vegan")
    return current(replace(group, public_holidays="DE"))


@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize("person", [None, "Bo", "Di"])
def test_each_member_gets_what_the_calendar_shows(tmp_path, person, series):
    group = current(replace(house(), one_offs=(PICNIC,)))
    _, events, _ = export(group, tmp_path / "a.ics", person_id=person, series=series, days=1200)
    assert meetups_in(events) == sorted(
        (each.start.astimezone(UTC), each.end.astimezone(UTC), each.label, each.place)
        for _, each in Timeline(group).appointments(MONDAY, day(1199))
        if person in (None, *(member.id for member in each.people))
    )
    assert "Picnic" in {event.title for event in events}
    assert (len(events) < 30) == series


@pytest.mark.parametrize(
    ("options", "shown"),
    [({}, False), ({"notes": True}, True), ({"notes": True, "discreet": True}, False)],
)
def test_a_note_leaves_the_document_only_when_asked_for(tmp_path, options, shown):
    export(house(), tmp_path / "a.ics", **options)
    assert ("vegan" in (tmp_path / "a.ics").read_text("utf-8")) == shown


def uids(events, title="House dinner"):
    return [event.uid for event in events if event.title == title]


def test_a_gathering_keeps_its_events_when_a_member_is_removed(tmp_path):
    group, before, _ = export(house(), tmp_path / "a.ics", person_id="Cy")
    smaller = current(regrouping.remove_people(group, ["Di"]))
    assert "changed" in export_status(smaller, MONDAY)
    _, after, to_delete = export(smaller, tmp_path / "a.ics", person_id="Cy")
    assert (uids(after), to_delete) == (uids(before), ())
    assert {event.sequence for event in after} == {1}


def test_someone_who_leaves_a_gathering_is_told_to_delete_its_events(tmp_path):
    group, before, _ = export(house(), tmp_path / "a.ics", person_id="Di")
    smaller = current(regrouping.change_members(group, TRIAD, ["Ada", "Cy"]))
    _, after, to_delete = export(smaller, tmp_path / "a.ics", person_id="Di")
    assert (after, len(to_delete)) == ([], len(before))


def test_a_new_relationship_of_the_same_people_does_not_take_over_the_old_one_s_events():
    group = regrouping.change_members(house(), TRIAD, ["Ada", "Cy"])
    assert len(set(with_gathering(group, *TRIAD).source_of.values())) == 3


def test_a_one_off_keeps_its_uid_however_far_it_moves(tmp_path):
    group, before, _ = export(
        current(one_offs.put_one_off(house(), PICNIC, MONDAY)), tmp_path / "a.ics"
    )
    moved = current(one_offs.put_one_off(group, replace(PICNIC, day=day(76)), MONDAY))
    group, after, to_delete = export(moved, tmp_path / "a.ics")
    assert (uids(after, "Picnic"), to_delete) == (uids(before, "Picnic"), ())
    removed = current(one_offs.remove_one_off(group, PICNIC.id, MONDAY))
    assert export(removed, tmp_path / "a.ics")[2] == ("Sunday 2027-03-21: Picnic",)


def test_text_for_a_chat_is_on_that_person_s_clock():
    group = current(replace(with_pair(house(), *ADA_BO, place="Phone"), one_offs=(PICNIC,)))
    assert agenda_text(group, "Bo", MONDAY).splitlines()[1:3] == [
        "• Wednesday 2027-01-06, 10:00, with Ada (Phone)",
        "• Saturday 2027-01-09, 09:00, Picnic with Di (Park)",
    ]
