from dataclasses import replace
from datetime import date, time

import pytest

from polycal.commands.report import plan_text
from polycal.formats.samples import load_sample
from polycal.group.model.rhythm_words import planned_rhythm
from polycal.group.parsing.rotas import parse_rota
from polycal.group.planning.unsteady import why_flexible
from polycal.group.planning.verdict.account import Account, Tone
from polycal.scheduling.problem import Method, Pace
from tests.groups import (
    ADA_BO,
    MONDAY,
    group_of,
    planned,
    weekdays,
    with_cycle,
    with_pair,
    with_person,
)


@pytest.mark.parametrize(
    ("every", "days", "words"),
    [
        ("weekly", "Tue", "Tuesdays 19:00"),
        ("2 weeks", "Sat", "every other Saturday 19:00"),
        ("3 weeks", "Sun", "every 3 weeks on Sunday 19:00"),
        ("twice a week", "Tue Fri", "Tuesdays and Fridays 19:00"),
        ("5 times a week", "Mon Tue Wed Thu Fri", "weekdays 19:00"),
        ("daily", "Mon Tue Wed Thu Fri Sat Sun", "every day 19:00"),
    ],
)
def test_a_steady_relationship_names_its_days(every, days, words):
    group = group_of(f"Ada Bo {every}", steady=True)
    group = planned(with_pair(group, *ADA_BO, weekdays=weekdays(days)))
    assert (planned_rhythm(group, ADA_BO), why_flexible(group, ADA_BO)) == (words, None)
    assert plan_text(group, MONDAY, None, []).endswith(f"\n\nAda & Bo: {words}")


@pytest.mark.parametrize(
    ("every", "days", "words"),
    [
        ("weekly", (0, 7), "every week"),
        ("weekly", (0, 6), "every 6–8 days"),
        ("twice a week", (0, 3, 7, 11), "twice a week"),
        ("twice a week", (0, 4, 9), "every 4–5 days"),
    ],
)
def test_a_flexible_one_names_the_gaps_that_it_gets(every, days, words):
    group = with_cycle(group_of(f"Ada Bo {every}"), 14, {ADA_BO: dict.fromkeys(days)})
    assert (planned_rhythm(group, ADA_BO), why_flexible(group, ADA_BO)) == (words, None)


@pytest.mark.parametrize(
    ("every", "nights", "steady", "words"),
    [
        ("fourth Friday", 0, False, "the fourth Friday of the month, 18:00"),
        ("last Friday", 2, True, "the last Friday of the month, 18:00 until Sunday 16:00"),
        ("4 weeks", 2, True, "every 4 weeks, Friday 18:00 until Sunday 16:00"),
        ("4 weeks", 2, False, "every 4 weeks, Friday 18:00 until Sunday 16:00"),
        ("8 weeks", 9, True, "every 8 weeks, Friday 18:00 for 9 nights"),
    ],
)
def test_a_day_of_the_month_and_a_stay_are_said_as_such(every, nights, steady, words):
    setting = {"start": time(18), "minutes": (nights * 24 - 2) * 60 if nights else None}
    group = group_of(f"Ada Bo {every}", steady=steady)
    group = planned(with_pair(group, *ADA_BO, weekdays=weekdays("Fri"), **setting))
    assert planned_rhythm(group, ADA_BO) == words


def test_a_quorum_is_said_with_whom_it_needs():
    group = group_of("Ada Bo weekly", "Bo Cy weekly", steady=True)
    table = replace(group.relationships[0], people=("Ada", "Bo", "Cy"), weekdays=weekdays("Tue"))
    group = planned(replace(group, relationships=(replace(table, at_least=2, needs=("Bo",)),)))
    assert planned_rhythm(group, table.key) == "Tuesdays 19:00, if 2 of 3 can come, including Bo"


@pytest.mark.parametrize(
    ("options", "ada", "reason"),
    [
        ({"pace": Pace.FASTEST}, {}, "as often as possible"),
        ({"method": Method.DEADLINE}, {}, "Deadline-Driven Only"),
        ({}, {"weekly_cap": 1}, "Ada is asked for more"),
        ({}, {"rota": "4 busy 4 free from 2027-01-04"}, "Ada’s rota"),
    ],
)
def test_the_reason_for_having_no_usual_day(options, ada, reason):
    ada = {key: parse_rota(each) if key == "rota" else each for key, each in ada.items()}
    group = group_of("Ada Bo weekly", "Ada Cy 2 weeks", steady=True, **options)
    assert reason in why_flexible(planned(with_person(group, "Ada", **ada)), ADA_BO)


@pytest.mark.parametrize("region", ["DE", "AU-NSW"])
def test_the_household_sample_is_steady_and_on_time_over_christmas(region):
    sample = load_sample("polycule", "Europe/Berlin")
    today = date(2026, 12, 20)
    group = planned(replace(sample, public_holidays=region, starts_on=date(2026, 12, 21)), today)
    assert all(group.plan.slots_of(key) for key in group.relationship)
    assert Account(group, today).tone is Tone.MET
