"""Saying a day of the month, a stay, another rhythm, One at a time and Enough of us."""

from dataclasses import replace
from datetime import time

import pytest

from polycal.group.edits import membership
from polycal.group.parsing.intervals import parse_interval
from polycal.group.values.monthly import LAST, MonthlyDay
from polycal.group.values.people import Relationship
from polycal.ui.look.wording import rhythm_forms
from polycal.ui.state.session import Selection
from tests.groups import ADA_BO, ADA_CY, group_of, weekdays, with_pair
from tests.ui.dialogs.entering import notes, tick, type_time

BO_DI, TABLE = ("Bo", "Di"), ("Ada", "Bo", "Cy", "Di")


@pytest.fixture
def parents(user):
    group = group_of(
        "Ada Bo weekly", "Ada Cy 2 weeks", "Bo Di 2 weeks", "Cy Di 4 weeks", steady=True
    )
    return user.launch(group=with_pair(group, *BO_DI, place="The flat"))


def edit(user, *keys):
    user.session.select(Selection(keys=keys))
    user.press("F2")


def shares(user):
    return {each.key: each.shares for each in user.group.relationships if each.shares}


def test_a_monthly_weekend_is_added_beside_the_weekly_date(parents):
    user = parents
    edit(user, ADA_BO)
    user.type("place", "Home")
    user.click("another_rhythm")
    assert user.find("other_rhythms").text().startswith("They also meet every week.")
    user.type("interval", "on a day of the month")
    user.choose("nth", "last")
    user.choose("month_weekday", "Friday")
    user.choose("months", "every second month")
    user.click("offer_stay")
    assert "a title of its own" in user.refusal()
    user.type("title", "Weekend")
    user.confirm()
    weekly, weekend = user.group.relationships_between(ADA_BO)
    assert (weekly.place, weekend.rhythm.monthly) == ("Home", MonthlyDay(LAST, 4, 2))
    assert (weekend.minutes, weekend.weekdays) == (45 * 60, weekdays("Fri"))
    assert user.session.selection.keys == (weekend.key,)
    assert {weekly.key, weekend.key} <= {each.key for each in user.workspace.gauges.list.rows}
    assert rhythm_forms(user.group, weekend.key)[-1] == "last Fri every 2 months"

    before = user.group
    user.press("F2")
    user.confirm()
    assert user.group is before
    user.window.run("add_rhythm")
    user.type("title", "weekend")
    assert "already have a relationship called “weekend”" in user.refusal()
    user.type("title", "Visit")
    user.type("interval", "weekly")
    user.click("offer_stay")
    user.choose("last_day", "Second Monday")
    assert "too long to be held every week" in user.refusal()
    assert user.find("title").text() == "Visit"


def test_a_baby_concerns_every_meetup_of_either_parent(parents):
    user = parents
    edit(user, ADA_CY)
    user.click("offer_shares")
    user.type("thing", "Baby")
    assert user.find("sharing").text() == "So this also goes for Ada & Bo, Bo & Di."
    user.choose("other_carer", "Ada")
    assert "two different people" in user.refusal()
    user.choose("other_carer", "Bo")
    user.confirm()
    assert shares(user) == dict.fromkeys((ADA_BO, ADA_CY, BO_DI), ("Baby",))

    user.press("Ctrl+R")
    assert "Ada’s other meetups" in notes(user)
    user.click("offer_shares")
    user.click("thing_Baby")
    user.confirm()
    edit(user, ADA_BO)
    user.click("thing_Baby")
    user.confirm()
    assert shares(user).keys() == {ADA_CY, BO_DI, ("Ada", "Di")}


def test_a_room_is_offered_to_those_who_meet_there(parents):
    user = parents
    edit(user, ADA_CY)
    user.click("offer_shares")
    user.choose("thing_kind", "Only one date at a time at")
    user.type("thing", "the flat")
    tick(user, "Cy & Di", among="sharers")
    user.confirm()
    assert shares(user) == dict.fromkeys((ADA_CY, BO_DI, ("Cy", "Di")), ("the flat",))


def test_enough_of_us_is_for_three_or_more_and_its_contradictions_are_named(parents):
    user = parents
    user.press("Ctrl+R")
    assert not user.dialog.findChild(object, "offer_at_least").isVisible()
    user.click("more_people")
    user.click("tick_all")
    user.click("offer_at_least")
    assert user.find("least").value() == 3
    tick(user, "Di", among="needs")
    user.type("least", "5")
    assert "At least 5 cannot come, since it has only 4 people" in user.refusal()
    user.type("least", "2")
    tick(user, "Di")
    assert "cannot need Di" in user.refusal()
    tick(user, "Di")
    user.confirm()
    table = user.group.relationship[TABLE]
    assert (table.at_least, table.needs) == (2, ("Di",))


def test_editing_several_keeps_what_each_has(user):
    group = group_of("Ada Bo 4 weeks", "Ada Cy last Friday", "Bo Di 2 weeks", steady=True)
    group = with_pair(group, *ADA_BO, start=time(18), minutes=46 * 60, shares=("Baby",))
    table = Relationship(TABLE, parse_interval("4 weeks"), at_least=3, needs=("Di",))
    user.launch(group=membership.add_relationships(group, [table]))
    before = user.group.relationships
    edit(user, *user.group.relationship)
    type_time(user, "start", "2000")
    user.click("offer_shares")
    user.confirm()
    stay, *rest = (replace(each, start=time(20)) for each in before)
    assert user.group.relationships == (replace(stay, minutes=44 * 60), *rest)
