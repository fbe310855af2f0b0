"""What is said and advised about stays, shared things, quorums and monthly days."""

from datetime import timedelta

import pytest

import polycal
from polycal.commands.report import plan_text
from polycal.group.model.obstacles import why_not_on
from polycal.group.model.on_time import is_overdue
from polycal.group.model.steadiness import turns, why_exception
from polycal.group.planning.advice import advice_steps
from polycal.group.planning.explanation import explain, summary
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.room import asked_per_week, is_over_asked, room_of
from tests.groups import MONDAY, day

TABLE = ("Ann", "Bo", "Cy", "Di", "Ed")
WEEKEND = {"days": "Fri", "time": "18:00", "minutes": 46 * 60, "title": "Weekend"}
either_kind = pytest.mark.parametrize("steady", [True, False])


def household(steady=False):
    return polycal.Group(steady=steady, timezone="UTC")


def account_of(group):
    group.plan(today=MONDAY)
    return Account(group._group, MONDAY)


def offers(account):
    group = account.group
    found = [[], *advice_steps(group, MONDAY)][-1]
    return [f"{each.remedy.describe(group)}: {each.effect(group)}" for each in found]


def table(steady=False, **details):
    group = household(steady)
    group.add_relationship(*TABLE, every="weekly", title="Game", **details)
    group.add_time_away("Ed", day(10), day(35))
    return group


def test_a_lasting_shortage_names_the_thing_and_advice_lets_them_follow_one_another():
    group = household()
    for pair in (("Ash", "Kai"), ("Nest", "Lee")):
        group.add_relationship(*pair, every="weekly", days="Sat", shares="the baby", minutes=180)
    account = account_of(group)
    assert "as “the baby” means one meetup at a time. No plan can do better" in explain(account)
    assert any(each.endswith(" at 16:00: every wish met") for each in offers(account))


@either_kind
def test_a_single_delay_names_the_thing_and_who_has_it(steady):
    group = household(steady)
    group.add_relationship("Ash", "Kai", every="weekly", days="Fri Sat", shares="the flat")
    group.add_relationship("Nest", "Lee", every="4 weeks", shares="the flat")
    group.add_one_off("Nest", "Lee", on=day(17), minutes=4000, title="Visit", today=MONDAY)
    account = account_of(group)
    said = "time is taken by Visit, and “the flat” means one meetup at a time"
    assert said in explain(account)
    assert said in why_not_on(account.group, account.lead.key, day(19))


@either_kind
def test_a_stay_is_the_reason_on_the_days_that_it_covers(steady):
    group = household(steady)
    group.add_relationship("Ash", "Nest", every="weekly")
    group.add_one_off("Ash", "Kai", on=day(12), minutes=10 * 1440, title="Visit", today=MONDAY)
    assert "Ash is on a stay (Visit)" in explain(account_of(group))


def test_time_away_on_a_stay_s_last_day_is_not_put_on_its_first():
    group = household(steady=True)
    group.add_relationship("Ash", "Kai", every="weekly", **WEEKEND)
    group.add_time_away("Kai", day(13), day(13))
    account = account_of(group)
    assert explain(account).startswith("Kai is away on days that the stay needs, so a meetup")
    (turn,) = turns(account.group, account.lead.key, day(11), day(11))
    assert why_exception(account.timeline, turn) == "During the stay, Kai is away."
    assert not any(word in each for each in offers(account) for word in ("Shorten", "any time"))


def test_a_stay_takes_the_room_of_the_days_that_it_covers():
    group = household()
    group.add_relationship("Ash", "Kai", every="weekly", **WEEKEND | {"minutes": 4 * 1440})
    for name in TABLE[:4]:
        group.add_relationship("Ash", name, every="weekly")
    account = account_of(group)
    # Saturday to Monday are lost, and Tuesday evening is not.
    assert room_of(account.group, account.group.named("Ash").id).meetups == 4
    assert "room for 4 (what their stays leave)" in explain(account)


@either_kind
def test_a_quorum_s_delay_says_that_too_few_or_someone_needed_can_come(steady):
    few, needy = table(steady, at_least=4), table(steady, at_least=3, needs="Di")
    for group in (few, needy):
        group.add_time_away("Di", day(13), day(28))
    assert "oo few can come while Di and Ed are away" in explain(account_of(few))
    assert "omeone needed cannot come, as Di is away" in explain(account_of(needy))


def test_everyone_who_is_missing_is_named_though_different_things_keep_them():
    group = household()
    group.add_person("Di", days="Mon Tue")
    group.add_relationship(*TABLE, every="weekly", at_least=4)
    group.add_time_away("Ed", day(10), day(35))
    planned = account_of(group).group
    reason = why_not_on(planned, planned.relationships[0].key, day(16))
    assert reason == "Di and Ed are not free then. That leaves too few."


def test_a_gathering_that_can_spare_someone_does_not_over_ask_them():
    group = household(steady=True)
    group.add_person("Ed", max_per_week=1)
    group.add_relationship(*TABLE, every="weekly", title="Game", at_least=4)
    group.add_relationship("Ed", "Flo", every="weekly")
    account = account_of(group)
    ed = account.group.named("Ed").id
    assert (asked_per_week(account.group, ed), is_over_asked(account.group, ed)) == (1, False)
    assert explain(account).startswith("Every wish is met. Ed misses 12 of 12 meetups of Game")


@either_kind
def test_advice_offers_a_least_number_with_who_would_miss_how_many(steady):
    offer = f"Let Game go ahead with 4 of 5: every wish met; Ed misses {3 + steady} of 52 in a year"
    assert offer in offers(account_of(table(steady)))


@pytest.mark.parametrize("limit", [{"max_per_week": 1}, {"days": "Sun"}])
def test_advice_does_not_offer_a_least_number_that_drops_someone(limit):
    group = household()
    group.add_person("Ed", **limit)
    group.add_relationship(*TABLE, every="weekly", days="Mon Tue")
    group.add_relationship("Ed", "Flo", every="weekly")
    found = offers(account_of(group))
    assert found
    assert not any("go ahead" in each for each in found)


def test_a_monthly_day_is_on_time_and_does_not_repeat_in_weeks():
    group = household(steady=True)
    group.add_relationship("Ann", "Bo", "Cy", every="fourth Thursday")
    group.add_relationship("Ann", "Bo", every="weekly")
    # These move one meetup 12 days earlier, and the next, five weeks on, 13 days later.
    group.add_time_away("Cy", day(97), day(121))
    group.add_time_away("Cy", day(130), day(155))
    account = account_of(group)
    key = account.group.relationships[0].key
    assert account.timeline.meeting_dates(key, day(90), day(160)) == [day(96), day(156)]
    assert account.all_met
    assert not any(is_overdue(account.timeline, key, MONDAY + timedelta(n)) for n in range(200))
    assert summary(account) == "Repeats every week, besides monthly days · everyone on time"
    assert "besides monthly days. Peak heat 1," in plan_text(account.group, MONDAY, None, [])


def test_advice_leaves_a_monthly_day_as_it_is():
    group = household()
    group.add_relationship("Ann", "Bo", every="fourth Thursday", days="Thu")
    for first in range(7, 364, 91):
        group.add_time_away("Bo", day(first), day(first + 55))
    account = account_of(group)
    assert account.lasting
    assert all(each.startswith("Add ") for each in offers(account))


def test_relationships_of_the_same_people_or_with_one_title_are_told_apart():
    group = household()
    group.add_relationship("Ash", "Kai", every="weekly", days="Fri Sat", title="Date")
    group.add_relationship("Ash", "Kai", every="4 weeks", **WEEKEND)
    group.add_relationship("Nest", "Lee", every="weekly", title="Date")
    account = account_of(group)
    assert explain(account).startswith(
        "Ash & Kai (Date) regularly wait 13 days: Ash and Kai are on a stay (Weekend)."
    )
    assert offers(account)[0].endswith("for Ash & Kai (Date): every wish met")
