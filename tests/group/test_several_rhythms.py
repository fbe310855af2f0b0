import pickle
import re
from contextlib import suppress
from dataclasses import replace
from datetime import time
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.formats import document
from polycal.formats.ics import export_calendar
from polycal.group.edits import membership, regrouping
from polycal.group.edits.history import advance, log_meetup
from polycal.group.edits.one_offs import put_one_off
from polycal.group.model.timeline import Timeline
from polycal.group.values.export_log import ExportOptions
from polycal.group.values.keys import number_of, relationship_key
from polycal.group.values.meetups import OneOff, Setting
from tests.groups import (
    ADA_BO,
    ADA_CY,
    MONDAY,
    day,
    group_of,
    planned,
    weekdays,
    with_gathering,
    with_pair,
)

WEEKEND = relationship_key(*ADA_BO, number=2)
TRIAD = ("Ada", "Bo", "Cy")
NOON = Setting(time(12), 60)


def dinners():
    return with_pair(group_of("Ada Bo weekly", "Cy Di 2 weeks"), *ADA_BO, title="Dinner")


def with_weekend(group, people=ADA_BO, title="Weekend"):
    away = {"start": time(10), "minutes": 30 * 60, "weekdays": weekdays("Sat")}
    return with_gathering(group, *people, every="4 weeks", title=title, **away)


@cache
def lived():
    return advance(planned(with_weekend(dinners())), day(28))


def past(group, people, title):
    key = group.titled(people, title).key
    return [meetup.day for meetup in group.history if meetup.key == key]


def test_a_further_key_is_its_people_and_yet_only_itself():
    third = relationship_key(*ADA_BO, number=3)
    assert list(WEEKEND) == list(ADA_BO)
    assert len({ADA_BO, WEEKEND, third, pickle.loads(pickle.dumps(WEEKEND))}) == 3
    assert sorted([ADA_CY, third, TRIAD, WEEKEND, ADA_BO]) == [
        ADA_BO,
        WEEKEND,
        third,
        TRIAD,
        ADA_CY,
    ]
    assert repr(WEEKEND) != repr(ADA_BO)


def test_each_has_its_own_name_history_and_heat():
    group = lived()
    assert group.relationship_name(WEEKEND) == "Ada & Bo (Weekend)"
    assert (len(past(group, ADA_BO, "dinner")), len(past(group, ADA_BO, "weekend"))) == (4, 1)
    logged = log_meetup(group, ADA_BO, day(28), day(28), counts_for=WEEKEND)
    before, after = (
        [Timeline(each).reading(key, day(29)).last for key in (ADA_BO, WEEKEND)]
        for each in (group, logged)
    )
    assert after == [before[0], day(28)] != before


def test_a_title_that_other_people_use_too_says_whose_it_is():
    group = with_weekend(lived(), ("Cy", "Di"))
    assert list(map(group.title_of, group.relationship)) == [
        "Dinner",
        "Cy & Di",
        "Ada & Bo (Weekend)",
        "Cy & Di (Weekend)",
    ]


@pytest.mark.parametrize(
    ("people", "title", "message"),
    [
        (ADA_BO, " DINNER", "Ada & Bo already have a relationship called “ DINNER”"),
        (("Di", "Cy"), "", "Di & Cy already have a relationship. Give a further one a title"),
    ],
)
def test_two_with_one_title_are_refused(people, title, message):
    with pytest.raises(PolycalError, match=message):
        with_weekend(dinners(), people, title)


def test_a_meetup_counts_by_its_title_or_else_for_the_most_frequent():
    group = with_gathering(with_weekend(group_of("Ada Cy 2 weeks", "Bo Cy 9")), *ADA_BO)
    weekend, weekly = (each.key for each in group.relationships_between(ADA_BO))
    assert (group.key_for(ADA_BO, "weekend"), group.key_for(ADA_BO, "Zoo")) == (weekend, weekly)
    party = Timeline(log_meetup(group, TRIAD, MONDAY, MONDAY, counts_within=True))
    assert [party.last_recorded(key) for key in (weekend, weekly)] == [None, MONDAY]


@pytest.mark.parametrize("title", ["Dinner", "Weekend"])
def test_a_removed_one_finds_its_history_again_and_no_other_takes_it(title):
    old = lived().titled(ADA_BO, title)
    group = with_weekend(membership.remove_relationships(lived(), [old.key]), title="Climbing")
    assert past(group, ADA_BO, "Climbing") == []
    group = with_weekend(group, title=title.upper())
    assert past(group, ADA_BO, title) == past(lived(), ADA_BO, title)


def test_one_goes_to_people_who_have_another_with_its_history_and_events():
    group = regrouping.change_members(lived(), WEEKEND, ("Cy", "Di"))
    assert past(group, ("Cy", "Di"), "Weekend") == past(lived(), ADA_BO, "Weekend")
    assert past(group, ("Cy", "Di"), "") == past(lived(), ("Cy", "Di"), "")
    assert group.source_of[group.titled(("Cy", "Di"), "Weekend").key] == lived().source_of[WEEKEND]


def test_both_go_on_when_a_third_person_leaves():
    group = lived()
    for title in ("Weekend", "Dinner"):
        group = regrouping.change_members(group, group.titled(ADA_BO, title).key, TRIAD)
    number = number_of(group.titled(TRIAD, "Dinner").key)
    group = put_one_off(group, OneOff(TRIAD, day(40), NOON, number=number), day(28))
    group = regrouping.remove_people(group, ["Cy"])
    for title in ("Weekend", "Dinner"):
        assert past(group, ADA_BO, title) == past(lived(), ADA_BO, title)
    assert group.one_offs[0].key == group.titled(ADA_BO, "Dinner").key


def test_a_further_one_has_its_own_events_and_leaves_the_first_its_uids(tmp_path):
    def uids(group):
        path, options = tmp_path / "bo.ics", ExportOptions(days=28)
        exported = export_calendar(group, path, MONDAY, options, "Bo")
        found = re.findall(r"UID:(\w+).*?SUMMARY:(\w+)", path.read_text("utf-8"), re.DOTALL)
        return replace(group, exports=exported.log), dict(found)

    group, before = uids(planned(with_pair(dinners(), *ADA_BO, weekdays=weekdays("Tue"))))
    group, after = uids(planned(with_weekend(group)))
    assert [title for uid, title in after.items() if uid not in before] == ["Weekend"]
    assert before.items() < after.items()
    assert uids(document.decode(document.encode(group), "again").group)[1] == after


PEOPLE = st.sampled_from([ADA_BO, ("Bo", "Ada"), TRIAD, ("Cy", "Di")])
TITLES = st.sampled_from(["", "Dinner", "dinner", "Weekend", "Zoo"])
EDITS = {
    "add": lambda group, key, people, title: with_weekend(group, people, title),
    "remove": lambda group, key, *_: membership.remove_relationships(group, [key]),
    "regroup": lambda group, key, people, _: regrouping.change_members(group, key, people),
    "leave": lambda group, *_: regrouping.remove_people(group, ["Cy"]),
    "log": lambda group, key, *_: log_meetup(group, key, day(3), day(28), counts_for=key),
    "one-off": lambda group, key, *_: put_one_off(
        group, OneOff(tuple(key), day(40), NOON, number=number_of(key)), day(28)
    ),
}


@settings(max_examples=60)
@given(st.lists(st.tuples(st.sampled_from(list(EDITS)), st.integers(0, 5), PEOPLE, TITLES)))
def test_the_document_keeps_them_apart_after_any_edits(edits):
    group = replace(lived(), plan=None)
    for name, position, people, title in edits:
        if keys := list(group.relationship):
            with suppress(PolycalError):
                group = EDITS[name](group, keys[position % len(keys)], people, title)
    assert len({*group.source_of.values()}) == len(group.relationships)
    assert document.decode(document.encode(group), "again").group == group
