import dataclasses
import pickle
import re
from datetime import date, time, timedelta
from pathlib import Path

import pytest
import vobject

import polycal

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
TODAY = date(2027, 1, 4)


def test_the_documented_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.S)[1], names)
    meetups = names["plan"].meetups(days=28)
    assert capsys.readouterr().out.startswith("Every wish is met")
    assert len(meetups) == 4 + 2 + 1
    events = vobject.readOne(Path("ada.ics").read_text("utf-8")).vevent_list
    assert {e.dtstart.value.date() for e in events} == {
        m.date for m in meetups if "Ada" in m.people
    }
    assert polycal.Group.open("friends.polycal").plan(today=TODAY).meetups(days=28) == meetups


def test_the_documented_household_has_two_rhythms_a_stay_and_a_quorum():
    names = {"polycal": polycal, "date": date, "today": TODAY}
    exec(re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.S)[2], names)
    meetups = names["home"].plan(today=TODAY).meetups(days=28)
    titled = {each.title: each for each in meetups}
    assert [each.date.weekday() for each in meetups if each.title == "Dinner"] == [2] * 4
    assert f"{titled['Weekend'].start:%d %H} {titled['Weekend'].end:%d %H}" == "08 18 10 16"
    assert (titled["Games"].date, titled["Games"].absent) == (date(2027, 1, 28), ("Briar",))


def test_move_skip_and_one_offs_find_the_right_one_of_two_rhythms():
    def dates(title):
        return [m.date.day for m in group.plan(today=TODAY).meetups(14) if m.title == title]

    group = polycal.Group()
    for name in ("Ada", "Bo"):
        group.add_person(name, max_per_day=2)
    group.add_relationship("Ada", "Bo", every=7, title="Run", days="Tue", time="08:00")
    group.add_relationship("Ada", "Bo", every=7, title="Dinner", days="Tue")
    with pytest.raises(polycal.PolycalError, match="have 2 meetups on 2027-01-05"):
        group.skip(polycal.Meetup(date(2027, 1, 5), ("Ada", "Bo")), today=TODAY)
    dinner = group.plan(today=TODAY).meetups(7)[1]
    group.skip(dinner, today=TODAY)
    assert (dates("Run"), dates("Dinner")) == ([5, 12], [12])
    with pytest.raises(polycal.PolycalError, match=r"\(Dinner\) have no planned meetup"):
        group.skip(dinner, today=TODAY)
    group.skip(polycal.Meetup(date(2027, 1, 5), ("Bo", "Ada")), today=TODAY)
    group.add_one_off("Ada", "Bo", on=date(2027, 1, 7), counts_for="dinner", today=TODAY)
    assert (dates("Run"), dates("Dinner")[0]) == ([12], 7)
    with pytest.raises(polycal.PolycalError, match="no relationship called “Zoo”"):
        group.add_one_off("Ada", "Bo", on=date(2027, 1, 8), counts_for="Zoo", today=TODAY)


def test_the_public_names_are_exactly_these():
    assert polycal.__all__ == ["Group", "Meetup", "Plan", "PolycalError", "__version__"]
    public = {name for name in dir(polycal.Group) if not name.startswith("_")}
    assert public == {"open", "add_person", "add_relationship", "plan", "export", "save"} | {
        "move",
        "skip",
        "checklist",
        "changes_for",
        "sync",
        "disconnect",
        "rewind",
        "add_one_off",
        "add_time_away",
        "import_table",
        "set_busy_calendar",
    }


@pytest.mark.parametrize(
    "misuse",
    [
        lambda group: group.add_relationship("Cy", "Cy", every=7),
        lambda group: group.add_relationship("Bo", "Ada", every=7),
        lambda group: group.add_relationship("Ada", "Cy"),
        lambda group: group.add_relationship("Ada", "Cy", growth_rate=0),
        lambda group: group.add_person("Cy", days="Funday"),
        lambda group: group.plan(effort="heroic"),
        lambda group: group.add_person("Cy", timezone="Mars/Olympus"),
        lambda group: group.add_person("Cy", free_hours=9),
        lambda group: group.add_relationship("Ada", "Cy", "ada", every=7),
        lambda group: group.add_relationship("Ada", "Cy", every=7, between="18:00-19:00"),
        lambda group: group.add_relationship(
            "Ada", "Cy", every=28, time="Fri 18:00 until Sun 16:00", minutes=60
        ),
        lambda group: group.add_one_off("Ada", "Cy", on=date(2026, 1, 1), today=TODAY),
        lambda group: group.add_time_away("Ada", TODAY, "tomorrow"),
        lambda group: group.set_busy_calendar("Ada", "missing.ics"),
    ],
)
def test_bad_input_leaves_the_group_as_it_was(misuse):
    group = polycal.Group()
    group.add_relationship("Ada", "Bo", growth_rate=0.1)
    with pytest.raises(polycal.PolycalError):
        misuse(group)
    group.add_person("Cy")
    assert [meetup.people for meetup in group.plan(today=TODAY).meetups(30)] == [("Ada", "Bo")] * 3


def test_a_pair_s_meetup_is_still_just_a_date_and_two_names():
    group = polycal.Group(timezone="Europe/Berlin", time="18:30")
    group.add_relationship("Ada", "Bo", every=1, title="Tea")
    (meetup,) = group.plan(today=TODAY).meetups(1)
    by_hand = polycal.Meetup(TODAY, ("Ada", "Bo"))
    assert {meetup} == {by_hand} == {dataclasses.replace(meetup)}
    assert repr(meetup) == repr(by_hand)
    assert dataclasses.astuple(meetup) == (TODAY, ("Ada", "Bo"))
    assert (meetup.start.isoformat(), meetup.title) == ("2027-01-04T18:30:00+01:00", "Tea")
    assert pickle.loads(pickle.dumps(meetup)).end == meetup.start + timedelta(hours=2)


def test_the_documented_team_gets_times_a_gathering_and_a_one_off():
    names = {"polycal": polycal, "date": date, "today": TODAY}
    exec(re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.S)[1], names)
    meetups = names["team"].plan(today=TODAY).meetups(days=35)
    assert [(m.date.day, m.start.hour) for m in meetups if m.title == "Lunch"] == [(15, 12)]
    assert {m.people for m in meetups if m.title == "Review"} == {("Ada", "Bo", "Cy")}
    with_bo = [m for m in meetups if "Bo" in m.people]
    assert all(time(15) <= m.start.time() < m.end.time() <= time(17) for m in with_bo)
    assert max(m.date for m in with_bo) < date(2027, 2, 1)


def test_a_busy_calendar_moves_a_meetup_within_its_window(tmp_path):
    event = "UID:1\nDTSTART:20270105T183000Z\nDTEND:20270105T193000Z"
    (tmp_path / "bo.ics").write_text(
        f"BEGIN:VCALENDAR\nBEGIN:VEVENT\n{event}\nEND:VEVENT\nEND:VCALENDAR\n", "utf-8"
    )
    group = polycal.Group(timezone="UTC", starts_on=date(2027, 1, 5))
    group.add_relationship("Ada", "Bo", every=1, between="17:00-22:00")
    group.set_busy_calendar("Bo", tmp_path / "bo.ics", today=TODAY)
    (meetup,) = group.plan(today=TODAY).meetups(1)
    assert meetup.start.isoformat() == "2027-01-05T19:30:00+00:00"


def test_a_plan_tells_of_the_weeks_from_today():
    group = polycal.Group(timezone="UTC")
    group.add_relationship("Ada", "Bo", every="weekly", last_met=TODAY - timedelta(7))
    group.add_time_away("Bo", TODAY, TODAY + timedelta(6))
    plan = group.plan(today=TODAY)
    assert (plan.all_met, plan.peak_heat, plan.optimal) == (False, 1, True)
    assert tuple(plan.ahead) == (84, 2, 2, True, 7)
    assert plan.explanation.startswith("Ada & Bo wait 14 days, until 11 Jan: Bo is away.")
    assert group.plan(today=TODAY + timedelta(8)).all_met


def test_importing_tables(tmp_path):
    (tmp_path / "pairs.csv").write_text("Osoba,Co ile\nJan,2\n", "utf-8")
    (tmp_path / "people.csv").write_text("name,days\nJan,Sat\n", "utf-8")
    group, columns = polycal.Group(timezone="UTC"), {"Osoba": "name", "Co ile": "every:weeks"}
    with pytest.warns(UserWarning, match="“Co ile” as every:weeks"):
        group.import_table(tmp_path / "pairs.csv", columns=columns, with_person="Ola", today=TODAY)
    group.import_table(tmp_path / "people.csv", people=True, today=TODAY)
    meetups = group.plan(today=TODAY).meetups(days=28)
    assert [(each.people, f"{each.date:%a}") for each in meetups] == [(("Ola", "Jan"), "Sat")] * 2
