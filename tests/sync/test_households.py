"""Stays and quorums on a server."""

from datetime import time

import pytest

from polycal.group.values.meetups import Status
from polycal.sync.caldav.remote_changes import take_all
from tests.formats.ics.households import away, calmly, events_in, household, in_plan, shown
from tests.groups import ADA_BO, MONDAY, day


def settle(account, group, now=0):
    report = account.sync(group, day(now))
    assert (report.failure, report.remote_changes) == (None, [])
    form, text = report.form, account.phone.ask("GET")[1]
    wanted = in_plan(group, now, now + form.days - 1, account.calendar.person_id, form.all_day)
    assert shown(events_in(text), now, 400) == wanted
    assert "Baby" not in text
    return report.summary()


def end_on(account, first, value):
    account.phone.edit(day(first), ("DTEND[:;][^\r]*", f"DTEND;{value}"))


def taken(account, group, now=0):
    group, refused = take_all(group, account.sync(group, day(now)).remote_changes, day(now))
    assert not refused
    return calmly(group, day(now))


@pytest.mark.parametrize(
    ("person", "leaving", "returning"),
    [("Cy", "1 changed", "1 changed"), ("Di", "1 deleted", "1 added")],
)
def test_a_change_in_who_comes(account, person, leaving, returning):
    settle(account.connect(household(), person), household())
    assert settle(account, away(household(), "Di", 8, 8)) == leaving
    assert settle(account, household()) == returning


def test_a_stay_over_a_clock_change_ends_by_the_clock_and_takes_a_new_length(account):
    group = calmly(household(), day(77))
    settle(account.connect(group, "Ada", days=7), group, 77)
    assert settle(account.forget().connect(group, "Ada", days=7), group, 77) == ""
    end_on(account, 81, "TZID=Europe/Berlin:20270329T090000")
    assert account.sync(group, day(77)).remote_changes[0].change_text() == (
        "Moved to Friday 2027-03-26, 18:00 until Monday 2027-03-29, 09:00"
    )
    group = taken(account, group, 77)
    assert group.setting(ADA_BO, day(81)).minutes == 63 * 60
    settle(account, group, 77)


def test_an_all_day_stay_takes_more_days_and_keeps_its_times(account):
    settle(account.connect(household(), "Ada", all_day=True), household())
    end_on(account, 4, "VALUE=DATE:20270112")
    group = taken(account, household())
    stay = group.setting(ADA_BO, day(4))
    assert (stay.start, stay.minutes) == (time(18), 70 * 60)
    settle(account, group)
    end_on(account, 11, "VALUE=DATE:20270116")
    _, refused = take_all(group, account.sync(group).remote_changes, MONDAY)
    assert "does not say when it ends" in next(iter(refused.values()))


def test_a_stay_under_way_is_sent_and_can_be_prolonged_or_called_off(account):
    group = calmly(household(), day(5))
    assert settle(account.connect(group, "Ada", days=7), group, 5) == "2 added"
    assert settle(account, calmly(group, day(6)), 6) == ""
    end_on(account, 4, "TZID=Europe/Berlin:20270111T080000")
    group = taken(account, group, 6)
    assert group.setting(ADA_BO, day(4)).minutes == 62 * 60
    settle(account, group, 6)
    account.phone.delete(day(4))
    group = taken(account, group, 6)
    assert group.recorded(ADA_BO, day(4)).status is Status.MISSED
    assert account.sync(group, day(6)).remote_changes == []
