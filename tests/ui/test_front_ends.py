"""The API, the command line and the window make the same plan from the same document and edit."""

import json
from dataclasses import replace
from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polycal
from polycal.cli import main
from polycal.formats.document import load_document, save_document
from polycal.group.edits import meetup_edits, membership
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DateRange
from tests.groups import ADA_BO, MONDAY, day, group_of, household, planned

GROUP = group_of("Ada Bo weekly", "Ada Cy 4", "Bo Cy 2 weeks", "Cy Di weekly")


def seen(group):
    meetups = Timeline(group).appointments(group.plan.start, group.plan.start + (day(55) - MONDAY))
    return [(each.start, tuple(p.name for p in each.people)) for _, each in meetups]


def by_script(group, today=MONDAY):
    return [(each.start, each.people) for each in group.plan(today=today).meetups(56)]


@settings(max_examples=4)
@given(st.sampled_from(list(GROUP.person)), st.integers(0, 20), st.sampled_from([0, 0, 9]))
def test_time_away_gives_one_plan(user, tmp_path, capsys, who, first, elapsed):
    path, people, today = tmp_path / "us.polycal", tmp_path / "people.csv", day(elapsed)
    save_document(planned(GROUP), path)
    away = DateRange(day(elapsed + first), day(elapsed + first + 5))

    group = polycal.Group.open(path)
    group.add_time_away(who, away.first, away.last)
    expected = by_script(group, today)

    people.write_text(f"name,away\n{who},{away}\n", encoding="utf-8")
    main(["plan", str(path), f"--people={people}", f"--today={today}", "--days=56", "--json"])
    meetings = json.loads(capsys.readouterr().out)["meetings"]
    assert [(m["start"], tuple(m["people"])) for m in meetings] == [
        (start.isoformat(), names) for start, names in expected
    ]

    user.today = today
    user.launch(group=load_document(path).group)
    user.session.edit("Away", lambda each: membership.add_time_away(each, who, away))
    user.settle()
    assert seen(user.group) == expected


@pytest.fixture
def opened(tmp_path):
    save_document(household(), tmp_path / "us.polycal")
    return polycal.Group.open(tmp_path / "us.polycal")


def meetup_on(group, offset):
    return next(each for each in group.plan(today=MONDAY).meetups(56) if each.date == day(offset))


def test_an_opened_document_is_repaired_calmly(opened):
    before = by_script(opened)
    opened.add_relationship("Ada", "Di", every="twice a week")
    assert set(before) <= set(by_script(opened))


def test_a_script_moves_and_skips_as_the_window_does(opened):
    opened.move(meetup_on(opened, 16), day(18), time="12:00", today=MONDAY)
    opened.skip(meetup_on(opened, 30), today=MONDAY)
    group = replace(household(), plan=replace(household().plan, was_stored=True))
    group = planned(meetup_edits.move_meetup(group, ADA_BO, day(16), day(18), MONDAY, time(12)))
    assert by_script(opened) == seen(meetup_edits.skip_meetup(group, ADA_BO, day(30), MONDAY))
    assert meetup_on(opened, 18).start.time() == time(12)


@pytest.mark.parametrize(
    ("meetup", "to", "today", "words"),
    [
        (polycal.Meetup(day(16), ADA_BO), day(20), 0, "do not meet on Sundays"),
        (polycal.Meetup(day(17), ADA_BO), day(15), 0, "no planned meetup on 2027-01-21"),
        (polycal.Meetup(day(16), ("Ada", "Zed")), day(15), 0, "Nobody in the group is called"),
        (polycal.Meetup(day(2), ADA_BO), day(15), 3, "in the past"),
        (polycal.Meetup(day(16), ADA_BO), 5, 0, "to: It should be a date"),
        ("Ada & Bo", day(15), 0, "one of those from Plan.meetups"),
    ],
)
def test_a_refused_move_names_its_cause_and_changes_nothing(opened, meetup, to, today, words):
    before = by_script(opened)
    with pytest.raises(polycal.PolycalError, match=words):
        opened.move(meetup, to, today=day(today))
    assert by_script(opened) == before


def test_the_text_lists_from_today_unless_days_are_given(tmp_path, capsys):
    save_document(household(), path := tmp_path / "us.polycal")
    for flags, first in (([], "2027-03-1"), (["--days=7"], "2027-01-0")):
        main(["plan", str(path), "--today=2027-03-15", *flags])
        assert capsys.readouterr().out.split("\n\n")[1][4:].startswith(first)
