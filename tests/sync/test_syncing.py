import random
import re
import shutil
from dataclasses import replace
from datetime import time

import pytest

from polycal.errors import PolycalError
from polycal.group.edits import membership, regrouping
from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import change_setting, move_meetup, skip_meetup
from polycal.group.planning.framing import sent_days
from polycal.group.planning.steps import Approach, Request, adopt, best_plan
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import Setting
from polycal.group.values.rhythm import Rhythm
from polycal.sync import store
from polycal.sync.caldav import connecting
from polycal.sync.caldav.calendars import calendars_of
from tests.formats.ics.calendars import ADA_BO, BO_CY, MONDAY, day, household, with_days
from tests.sync.servers import PASSWORD


def test_events_are_made_moved_and_deleted_in_place(synced):
    before = synced.phone.on(day(7))
    group = move_meetup(household(), ADA_BO, day(7), day(8), MONDAY)
    report = synced.settle(skip_meetup(group, BO_CY, day(2), MONDAY), day(1))
    assert report.summary() == "1 added, 1 changed, 1 deleted"
    after = synced.phone.on(day(8))
    assert (after.uid.value, after.sequence.value) == (before.uid.value, "1")
    assert synced.phone.on(MONDAY), "the past stays"
    assert all({"If-Match", "If-None-Match"} & each.headers.keys() for each in synced.server.writes)


@pytest.mark.parametrize("options", [{}, {"all_day": True, "reminder_minutes": 30}])
def test_an_unchanged_plan_writes_nothing(account, options):
    group = household(("Smith, Ada; PhD", "Bo & <b>", "👩‍👩‍👧 Çy " * 9 + "李", "Dee"))
    account.connect(group, **options).settle(group)
    for requests in (2, 1):
        assert account.settle(group).writes == 0
        assert [each.method for each in account.server.requests] == ["PROPFIND"] * requests


def test_a_persons_calendar_shares_no_uid_and_a_discreet_one_no_name(synced):
    shared = {each.uid.value for each in synced.phone.events()}
    synced.connect(person_id="b", discreet=True).sync(household())
    assert len(synced.phone.events()) == 5
    assert shared.isdisjoint(each.uid.value for each in synced.phone.events())
    assert not re.search("Ada|Bo|Home|park|garden", synced.phone.ask("GET")[1])
    synced.sync(with_days(regrouping.remove_people(household(), ["b"])))
    assert synced.phone.events() == []


def test_other_events_are_never_read_or_touched(synced):
    synced.phone.add_own_event()
    copied = synced.phone.ask("GET", synced.phone.name_on(MONDAY))[1]
    copied = re.sub("UID:.*", "UID:copy\r", copied).encode()
    assert synced.phone.ask("PUT", f"polycal-{'0' * 32}.ics", copied)[0] == 201
    synced.sync(with_days(regrouping.remove_people(household(), ["b", "c"])))
    assert {each.uid.value for each in synced.phone.events()} == {"own", "copy"}
    assert not any(b"own.ics" in each.body or "own" in each.path for each in synced.server.requests)


def test_what_people_add_to_an_event_survives_the_plans_changes(synced):
    alarm = "BEGIN:VALARM\r\nACTION:AUDIO\r\nTRIGGER:-PT5M\r\nEND:VALARM\r\nEND:VEVENT"
    synced.phone.edit(
        day(7),
        ("SUMMARY:.*", "SUMMARY:Our day\r\nDESCRIPTION:Bring cake\r"),
        ("SEQUENCE:0", "SEQUENCE:4"),
        ("END:VEVENT", alarm),
    )
    assert (synced.sync(household()).remote_changes, synced.server.writes) == ([], [])
    group = move_meetup(household(), ADA_BO, day(7), day(8), MONDAY)
    synced.sync(change_setting(group, ADA_BO, day(8), Setting(time(19), 120, "The pier")))
    event = synced.phone.on(day(8))
    parts = event.summary, event.description, event.location, event.valarm.action, event.sequence
    assert [each.value for each in parts] == ["Our day", "Bring cake", "The pier", "AUDIO", "5"]


def test_a_dry_run_changes_nothing(synced, private_home):
    stored = synced.calendar.path.read_bytes()
    (synced.calendar,) = calendars_of("home")
    report = synced.sync(skip_meetup(household(), BO_CY, day(2), MONDAY), day(1), dry_run=True)
    assert (report.summary(), synced.server.writes) == ("1 added, 1 deleted", [])
    assert synced.calendar.path.read_bytes() == stored


def test_another_computer_takes_over_the_same_calendar(synced, private_home):
    url = synced.calendar.url
    shutil.rmtree(private_home / "calendars")
    group = with_days(membership.remove_relationships(household(), [BO_CY]))
    assert synced.connect().settle(group).summary() == "2 deleted"
    assert synced.calendar.url == url


def test_a_deleted_calendar_is_reported_and_connecting_makes_another(synced):
    synced.phone.ask("DELETE")
    assert "no longer at 127.0.0.1" in str(synced.sync(household()).failure)
    assert synced.connect().settle(household()).added == 6
    assert len(calendars_of("home")) == 1


def test_a_sync_under_a_wrong_date_loses_nothing(synced):
    before = synced.phone.meetups(MONDAY)
    synced.settle(advance(household(), day(365)), day(365))
    assert synced.settle(household()).added == 0
    assert synced.phone.meetups(MONDAY) == before


def test_only_one_sync_runs_at_a_time(synced):
    with store.locked(synced.calendar.path):
        assert "Another polycal" in str(synced.sync(household()).failure)


@pytest.mark.parametrize("others", [0, 1])
def test_disconnecting_can_remove_what_was_written(account, ring, private_home, others):
    account.connect().settle(household())
    assert list(ring.values()) == [PASSWORD]
    assert PASSWORD not in "".join(p.read_text("utf-8") for p in private_home.rglob("*.json"))
    if others:
        account.phone.add_own_event()
    assert connecting.remove_events(account.calendar, household(), PASSWORD) == others
    connecting.disconnect(account.calendar)
    assert (calendars_of("home"), ring) == ([], {})
    assert len(account.phone.events()) == 1 if others else account.phone.ask("GET")[0] == 404
    assert "disconnected" in str(account.sync(household()).failure)


def test_a_damaged_record_is_named(synced):
    synced.calendar.path.write_text('{"version": 1, "entries": 3}', "utf-8")
    with pytest.raises(PolycalError, match="json is damaged"):
        calendars_of("home")


def test_the_planner_knows_how_far_a_server_reaches(synced):
    group = replace(household(), exports=connecting.log_with_reach(household(), MONDAY))
    assert (sent_days(group, MONDAY), group.exports.ever_exported) == (21, True)


def test_after_two_years_of_re_plans_the_server_holds_exactly_the_plan(account):
    chance, group, changed = random.Random(1), household(), 0
    account.connect(days=49)
    fortnightly = replace(group.relationship[ADA_BO], rhythm=Rhythm.every(14))
    group = membership.put_relationships(group, [fortnightly])
    for week in range(0, 105, 4):
        today = day(7 * week)
        group = advance(group, today)
        for person in "abcd":
            first = 7 * week + chance.randrange(3, 20)
            away = DateRange(day(first), day(first + chance.randrange(6)))
            group = membership.add_time_away(group, person, away)
        group = adopt(group, best_plan(Request(group, today, Approach.CALM, work=5_000)))
        report = account.settle(group, today) if week % 52 == 0 else account.sync(group, today)
        assert (report.failure, report.remote_changes) == (None, [])
        changed += report.changed
    held = [(each.day, group.relationship_name(each.key)) for each in group.history]
    past = [(m[0].date(), m[2]) for m in account.phone.meetups(MONDAY) if m[0].date() < today]
    assert sorted(past) == sorted(held)
    assert changed > 20
    assert account.settle(group, today).writes == 0
