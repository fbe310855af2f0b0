from datetime import time

import pytest

from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.edits.membership import add_time_away, remove_relationships
from polycal.group.planning.steps import with_current_plan
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import Status
from polycal.sync.caldav.remote_changes import take_all
from polycal.sync.caldav.syncing import EVERY_EVENT
from tests.formats.ics.calendars import ADA_BO, BO_CY, MONDAY, day, household, with_days
from tests.groups import with_gathering


def taken(account, group, today=MONDAY):
    group, refused = take_all(group, account.sync(group, today).remote_changes, today)
    assert not refused
    return with_current_plan(group, today)


def meddle(phone):
    phone.move(day(7), day(8), "18:00", "19:30")
    phone.delete(day(2))
    phone.edit(day(4), ("END:VEVENT", "STATUS:CANCELLED\r\nEND:VEVENT"))


def test_they_are_offered_and_not_overwritten_even_when_the_plan_moves_on(synced):
    meddle(synced.phone)
    assert list(map(str, synced.sync(household()).remote_changes)) == [
        "Wednesday 2027-01-06: Bo & Cy. Deleted in the calendar.",
        "Friday 2027-01-08: Cy & Dee. Deleted in the calendar.",
        "Monday 2027-01-11: Ada & Bo. Moved to Tuesday 2027-01-12, 18:00–19:30 in the calendar.",
    ]
    group = move_meetup(household(), ADA_BO, day(7), day(10), MONDAY)
    group = move_meetup(group, BO_CY, day(2), day(3), MONDAY)
    assert [each.day for each in synced.sync(group).remote_changes] == [day(3), day(4), day(10)]
    assert synced.server.writes == []


def test_taking_them_makes_a_move_and_skips(synced):
    uid = synced.phone.on(day(7)).uid.value
    meddle(synced.phone)
    group = taken(synced, household())
    assert [skip.day for skip in group.skips] == [day(2), day(4)]
    assert group.setting(ADA_BO, day(8)).start == time(18)
    synced.settle(group)
    assert synced.phone.on(day(8)).uid.value == uid
    assert synced.settle(group).writes == 0


def test_putting_them_back_restores_the_plan(synced):
    meddle(synced.phone)
    assert synced.settle(household(), put_back=EVERY_EVENT).summary() == "1 added, 2 changed"
    assert "status" not in synced.phone.on(day(4)).contents


def test_a_move_is_seen_although_the_phone_dropped_polycals_properties(synced):
    synced.phone.edit(day(7), ("X-POLYCAL.*\n", ""))
    synced.phone.move(day(7), day(8))
    synced.settle(taken(synced, household()))


def test_a_meetup_put_off_after_its_day_becomes_missed_and_a_one_off(synced):
    synced.phone.move(day(7), day(10))
    group = taken(synced, advance(household(), day(9)), day(9))
    assert group.recorded(ADA_BO, day(7)).status is Status.MISSED
    assert [each.day for each in group.one_offs] == [day(10)]
    synced.settle(group, day(9))


def test_a_move_stays_with_its_own_rhythm_however_often_it_is_put_off(synced):
    group = with_gathering(household(), *ADA_BO, every="4 weeks", title="Zoo")
    zoo = group.relationships[-1].key
    synced.settle(group := with_days(group, {zoo: (5,)}))
    for was, today in ((5, 6), (8, 9)):
        synced.phone.move(day(was), day(today + 2))
        group = taken(synced, advance(group, day(today)), day(today))
        assert group.recorded(zoo, day(was)).status is Status.MISSED
        assert [(each.key, each.day) for each in group.one_offs] == [(zoo, day(today + 2))]
        synced.settle(group, day(today))


def test_a_meetup_brought_forward_into_the_past_is_logged(synced):
    synced.phone.move(day(7), day(5))
    group = taken(synced, household(), day(6))
    assert group.recorded(ADA_BO, day(5)).status is Status.UNPLANNED
    synced.settle(group, day(6))
    assert synced.phone.on(day(5))


def test_a_moved_event_that_the_plan_drops_waits_for_a_decision(synced):
    synced.phone.move(day(2), day(3))
    group = with_days(remove_relationships(household(), [BO_CY]))
    report = synced.sync(group)
    assert (report.deleted, [each.planned for each in report.remote_changes]) == (1, [False])
    synced.settle(group, put_back=EVERY_EVENT)


def test_a_deletion_that_polycal_gave_up_does_not_hide_someone_elses(synced):
    synced.server.intercept = lambda request: request.method == "DELETE" and (403, {}, b"")
    assert synced.sync(with_days(remove_relationships(household(), [BO_CY]))).failure
    synced.settle(household())
    synced.phone.delete(day(2))
    assert len(synced.sync(household()).remote_changes) == 1


def test_a_move_that_breaks_a_rule_is_refused_with_the_reason(synced):
    synced.phone.move(day(7), day(8))
    group = with_days(add_time_away(household(), "a", DateRange(day(8), day(8))))
    same, refused = take_all(group, synced.sync(group).remote_changes, MONDAY)
    assert same is group
    assert "away" in "".join(refused.values())


@pytest.mark.parametrize("deletes", [False, True])
def test_a_change_made_during_a_sync_is_not_overwritten(synced, deletes):
    def phone_is_quicker(request):
        if request.method in ("PUT", "DELETE"):
            synced.server.intercept = lambda request: None
            synced.phone.move(day(2), day(5))

    synced.server.intercept = phone_is_quicker
    group = move_meetup(household(), BO_CY, day(2), day(3), MONDAY)
    report = synced.sync(
        with_days(remove_relationships(household(), [BO_CY])) if deletes else group
    )
    assert (report.failure, len(report.remote_changes)) == (None, 1)
    assert synced.phone.on(day(5))
