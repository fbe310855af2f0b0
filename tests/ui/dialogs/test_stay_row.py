"""Entering a meetup that lasts several days."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest

from polycal.group.model.timeline import Timeline
from polycal.group.values.meetups import OneOff, Setting
from polycal.ui import dialogs
from tests.groups import ADA_BO, day, household
from tests.ui.dialogs.entering import type_time


def add_meetup(user, offset):
    dialogs.OneOffDialog.adding(user.session, user.window, day(offset), ADA_BO, time(18), 90).open()


def test_a_stay_is_entered_by_its_end_and_shown_so_again(at_home):
    user = at_home
    add_meetup(user, 11)
    user.click("offer_stay")
    user.choose("last_day", "Mon 18 Jan")
    type_time(user, "end", "0900")
    type_time(user, "start", "1700")
    assert user.find("nights").text() == "3 nights"
    user.confirm()
    (one_off,) = user.group.one_offs
    assert one_off.setting == Setting(time(17), 64 * 60)

    dialogs.OneOffDialog(user.session, user.window, one_off).open()
    assert (user.find("last_day").currentText(), user.find("end").value()) == (
        "Mon 18 Jan",
        time(9),
    )
    user.click("drop_stay")
    assert user.find("minutes").value() == user.group.options.minutes


def test_a_stay_of_over_14_days_is_refused_by_name(at_home):
    add_meetup(at_home, 11)
    at_home.click("offer_stay")
    at_home.choose("last_day", "Fri 29 Jan")
    type_time(at_home, "end", "2000")
    assert "14 days" in at_home.refusal()


@pytest.mark.parametrize("friday", [date(2027, 3, 26), date(2027, 10, 29)])
def test_a_stay_ends_as_agreed_when_the_clocks_change(friday):
    group = household()
    group = replace(
        group,
        options=replace(group.options, timezone="Europe/Berlin"),
        one_offs=(OneOff(ADA_BO, friday, Setting(time(18), 46 * 60)),),
    )
    end = Timeline(group).appointment(ADA_BO, friday).end
    assert end.replace(tzinfo=None) == datetime(2027, friday.month, friday.day + 2, 16)
