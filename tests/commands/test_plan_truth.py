"""Plans that were once wrong or wrongly described, through the command line."""

import json
from datetime import date
from itertools import pairwise

import pytest

from polycal.cli import main
from polycal.formats.document import load_document
from tests.groups import MONDAY, day

ODD_WEEKS = [n for n in range(366) if n // 7 % 2]
EVEN_WEEKS = [n for n in range(366) if not n // 7 % 2]


def evenings(offsets):
    return [f"DTSTART:{day(n):%Y%m%d}T180000Z\nDTEND:{day(n):%Y%m%d}T220000Z" for n in offsets]


@pytest.fixture
def plan(tmp_path, capsys):
    def run(pairs, people="Ada,,\nBo,,", **calendars):
        (tmp_path / "pairs.csv").write_text(f"person_a,person_b,every,last_met\n{pairs}\n", "utf-8")
        (tmp_path / "people.csv").write_text(f"name,days,max_per_week\n{people}\n", "utf-8")
        command = ["plan", str(tmp_path / "pairs.csv"), "--people", str(tmp_path / "people.csv")]
        for name, events in calendars.items():
            body = (f"BEGIN:VEVENT\nUID:{n}\n{each}\nEND:VEVENT\n" for n, each in enumerate(events))
            file = tmp_path / f"{name}.ics"
            file.write_text(
                f"BEGIN:VCALENDAR\nVERSION:2.0\n{''.join(body)}END:VCALENDAR\n", "utf-8"
            )
            command.append(f"--busy={name}={file}")
        command += f"--today {MONDAY} --timezone UTC --days 364 --json --advise".split()
        assert main(command) == 0
        return json.loads(capsys.readouterr().out)

    return run


def days_of(result):
    own = (each["date"] for each in result["meetings"] if each["people"] == ["Ada", "Bo"])
    return [(date.fromisoformat(each) - MONDAY).days for each in own]


def test_calendars_that_are_busy_in_opposite_weeks(plan):
    result = plan("Ada,Bo,weekly,2027-01-01", Ada=evenings(EVEN_WEEKS), Bo=evenings(ODD_WEEKS))
    assert (days_of(result), result["all_met"]) == ([], False)
    assert "their calendars share no free evening" in result["explanation"]
    assert result["advice"][0] == {"change": "Start Ada & Bo at 16:00", "effect": "every wish met"}
    assert result["ahead"] == {
        "days": 84,
        "peak_heat": 86 / 7,
        "lower_bound": 86 / 7,
        "optimal": True,
        "overdue_days": 79,
    }
    assert (result["peak_heat"], result["optimal"]) == (1, True)


def test_a_wait_that_comes_back_all_year(plan):
    result = plan("Ada,Bo,twice a week,2026-12-31", "Ada,,\nBo,Tue Thu,", Bo=evenings(ODD_WEEKS))
    assert max(later - earlier for earlier, later in pairwise(days_of(result))) == 12
    assert "Ada & Bo wait 12 days" in result["explanation"]
    assert "all year" in result["explanation"]


def test_a_usual_time_that_never_works(plan):
    bedtime = "DTSTART:20270104T183000\nDTEND:20270104T191500\nRRULE:FREQ=DAILY"
    result = plan("Ada,Bo,weekly,", Ada=[bedtime])
    assert "19:00 never works with Ada’s calendar, but 19:15 does" in result["explanation"]
    assert result["advice"][0] == {"change": "Start Ada & Bo at 19:15", "effect": "every wish met"}


def test_three_a_week_is_three_in_every_week(plan):
    result = plan("Ada,Bo,3 times a week,")
    assert (len(days_of(result)), result["all_met"]) == (156, True)


def test_six_a_week_is_impossible_with_a_cap_of_four(plan):
    result = plan("Ada,Bo,6 times a week,", "Ada,,4\nBo,,")
    assert (len(days_of(result)), result["all_met"]) == (208, False)
    assert "Meeting 6 times a week is impossible." in result["explanation"]


def test_twice_a_week_on_the_only_two_days_is_met(plan):
    result = plan("Ada,Bo,twice a week,", "Ada,Tue Thu,\nBo,,")
    assert (len(days_of(result)), result["all_met"], result["advice"]) == (104, True, [])


def test_one_busy_evening_makes_nobody_late(plan):
    result = plan("Ada,Bo,monthly,2026-12-20", Ada=evenings([15]))
    assert days_of(result)[0] < 15
    assert result["all_met"]


def test_whoever_is_overdue_meets_on_the_first_free_day(plan):
    result = plan("Ada,Bo,monthly,2026-12-04\nAda,Cy,weekly,2027-01-02")
    assert (days_of(result)[0], result["all_met"], result["ahead"]["overdue_days"]) == (0, False, 1)
    assert "wait 31 days, until today: they are already overdue" in result["explanation"]


def test_a_first_meetup_comes_in_the_first_week(plan):
    result = plan("Ada,Bo,3 months,")
    assert days_of(result)[0] < 7
    assert result["all_met"]


def test_a_column_overrides_the_flag_that_makes_a_group_steady(tmp_path):
    pairs, saved = tmp_path / "pairs.csv", tmp_path / "us.polycal"
    pairs.write_text("people,every,steady\nA & B,7,no\nA & C,7,\nA & D,7,yes\n", encoding="utf-8")
    for flags, expected in (([], [0, 0, 1]), (["--steady"], [0, 1, 1])):
        assert main(["plan", str(pairs), f"--save={saved}", *flags]) == 0
        plan = load_document(saved).group.plan
        assert [len(each.slots) for each in plan.relationships.values()] == expected
