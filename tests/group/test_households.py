"""The dates of stays, shared things, quorums and days of the month, as their people read them."""

from collections import Counter
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import polycal
from polycal.group.planning.alternatives import alternatives
from tests.groups import MONDAY, assert_keeps_the_rules, day

TABLE = ["Ann", "Bo", "Cy", "Di", "Ed"]
WEEKEND = {"title": "Weekend", "days": "Fri", "time": "18:00", "minutes": 46 * 60}
either_kind = pytest.mark.parametrize("steady", [True, False])


def household(steady=True):
    return polycal.Group(steady=steady, timezone="Europe/Berlin")


def meetups(group, title, days=84):
    plan = group.plan(today=MONDAY)
    assert_keeps_the_rules(group._group, days)
    return [each for each in plan.meetups(days) if each.title == title]


def offsets(group, title, days=84):
    return [(each.date - MONDAY).days for each in meetups(group, title, days)]


@either_kind
def test_time_away_on_its_last_day_rules_a_stay_out(steady):
    group = household(steady)
    group.add_relationship("Ash", "Kai", every="2 weeks", **WEEKEND)
    second = offsets(group, "Weekend")[1]
    group.add_time_away("Kai", day(second + 2), day(second + 2))
    moved = offsets(group, "Weekend")
    assert second not in moved
    # A steady one is skipped, since the next Friday is halfway to its next turn.
    assert len(moved) == (5 if steady else 6)


def test_free_hours_bind_only_the_start_of_a_stay_which_ends_by_the_wall_clock():
    group = household()
    group.add_person("Ash", free_hours="Fri 17:00-20:00")
    group.add_relationship("Ash", "Kai", every="weekly", **WEEKEND)
    clocks_change = meetups(group, "Weekend")[-1]
    assert clocks_change.end == datetime(2027, 3, 28, 16, tzinfo=ZoneInfo("Europe/Berlin"))


def test_a_usual_day_gives_way_to_a_monthly_weekend_and_is_kept(tmp_path):
    group = household()
    group.add_relationship("Ash", "Nest", every="weekly", days="Thu Sat", title="Date")
    group.add_relationship("Nest", "Lee", every="weekly", days="Thu")
    before = offsets(group, "Date")
    group.save(tmp_path / "us.polycal")
    group.add_relationship("Ash", "Kai", every="4 weeks", **WEEKEND)
    saturdays = [friday + 1 for friday in offsets(group, "Weekend")]
    assert len(saturdays) == 3
    assert offsets(group, "Date") == [each for each in before if each not in saturdays]


@either_kind
def test_the_others_keep_their_rhythm_in_the_days_that_a_weekly_stay_leaves(steady):
    group = household(steady)
    group.add_relationship("Ash", "Kai", every="weekly", **WEEKEND | {"minutes": 4 * 24 * 60})
    for name in TABLE[:3]:
        group.add_relationship("Ash", name, every="weekly")
    assert group.plan(today=MONDAY).peak_heat == 1


@either_kind
def test_the_parents_are_never_out_at_once(steady):
    group = household(steady)
    for people in ("Ash", "Kai"), ("Nest", "Lee"):
        group.add_relationship(*people, every="weekly", days="Fri Sat", shares="Baby", title="Out")
    out = offsets(group, "Out")
    assert len(out) == len(set(out)) == 24


@either_kind
def test_a_table_plays_without_one_but_prefers_the_day_that_suits_all(steady):
    group = household(steady)
    group.add_person("Di", days="Wed")
    group.add_relationship(*TABLE, every="weekly", title="Game", at_least=4)
    group.add_time_away("Ed", day(14), day(20))
    games = {(each.date - MONDAY).days: each.absent for each in meetups(group, "Game")}
    assert games == dict.fromkeys(range(2, 84, 7), ()) | {16: ("Ed",)}


def test_a_table_waits_for_someone_whom_it_needs():
    group = household()
    group.add_relationship(*TABLE, every="weekly", title="Game", at_least=3, needs="Ed")
    group.add_time_away("Ed", day(14), day(20))
    assert [each // 7 for each in offsets(group, "Game", 28)] == [0, 1, 3]


def test_two_who_share_no_weekday_take_turns_to_miss():
    group = household()
    group.add_person("Di", days="Mon")
    group.add_person("Ed", days="Tue")
    group.add_relationship(*TABLE, every="weekly", title="Game", at_least=4)
    missed = Counter(each.absent for each in meetups(group, "Game", 364))
    assert missed.keys() == {("Di",), ("Ed",)}
    assert min(missed.values()) >= 20


@pytest.mark.parametrize(
    ("rhythm", "dates"),
    [
        ("fourth Thursday", [(1, 28), (2, 25), (3, 25), (4, 22), (5, 27), (6, 24), (7, 22)]),
        ("last Thursday", [(1, 28), (2, 25), (3, 25), (4, 29), (5, 27), (6, 24), (7, 29)]),
        ("last Friday of every third month", [(1, 29), (4, 30), (7, 30)]),
    ],
)
def test_a_day_of_the_month_is_kept_even_in_a_flexible_group(rhythm, dates):
    group = household(steady=False)
    group.add_relationship(*TABLE[:3], every=rhythm, title="Books")
    group.add_relationship("Ann", "Di", every="3 days")
    found = [each.date for each in meetups(group, "Books", 3 * 364)]
    assert found[: len(dates)] == [date(2027, *each) for each in dates]
    assert len(found) == (12 if "third" in rhythm else 36)


@pytest.mark.parametrize(
    ("details", "cause"),
    [
        ({"at_least": 6}, "At least 6 cannot come, since it has only 5"),
        ({"at_least": 3, "needs": "Zed"}, "Zed"),
        ({"minutes": 8 * 24 * 60}, "stay of 8 days is too long"),
        ({"minutes": 15 * 24 * 60, "every": "4 weeks"}, "14 days"),
    ],
)
def test_a_contradiction_is_named_and_changes_nothing(details, cause):
    group = household()
    group.add_relationship("Ann", "Zed", every="weekly")
    before = group._group
    with pytest.raises(polycal.PolycalError, match=cause):
        group.add_relationship(*TABLE, **{"every": "weekly"} | details)
    assert group._group is before


def test_a_dinner_keeps_its_distance_from_both_ends_of_the_weekend():
    group = household()
    group.add_relationship("Ash", "Kai", every="weekly", title="Dinner")
    group.add_relationship("Ash", "Kai", every="4 weeks", **WEEKEND)
    assert {each % 7 for each in offsets(group, "Dinner")} <= {1, 2}


def test_a_skip_that_comes_with_every_weekend_is_not_said_to_pass():
    group = household()
    group.add_relationship("Ash", "Kai", every="weekly", title="Dinner", days="Sat")
    group.add_relationship("Ash", "Kai", every="4 weeks", **WEEKEND)
    assert group.plan(today=MONDAY).explanation.endswith("Such skips come back regularly.")


def test_a_group_that_is_being_built_clears_the_weekday_of_a_new_monthly_day():
    group = household()
    group.add_relationship("Ann", "Bo", every="weekly", days="Wed Thu", title="Date")
    (usual,) = {each % 7 for each in offsets(group, "Date")}
    group.add_relationship(*TABLE, every=f"fourth {day(usual):%A}")
    assert {each % 7 for each in offsets(group, "Date")} == {2, 3} - {usual}


def test_a_stay_is_refused_by_the_day_on_which_it_would_begin():
    group = household()
    group.add_relationship("Ash", "Kai", every="4 weeks", **WEEKEND)
    first = meetups(group, "Weekend")[0]
    with pytest.raises(polycal.PolycalError, match="does not begin on Saturdays"):
        group.move(first, first.date + timedelta(1), today=MONDAY)


def test_another_time_for_a_gathering_is_first_sought_where_all_can_come():
    group = household()
    group.add_relationship(*TABLE, every="2 weeks", title="Game", at_least=4)
    second = meetups(group, "Game")[1].date
    group.add_time_away("Ed", second - timedelta(2), second + timedelta(2))
    group.plan(today=MONDAY)
    (key,) = group._group.relationship
    best = next(alternatives(group._group, key, second, MONDAY))
    assert abs((best.change.target - second).days) == 3
