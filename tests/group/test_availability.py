import pickle
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.group.model.obstacles import why_never, why_not_on
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours, parse_window
from polycal.group.values.busy import BusyTimes
from polycal.group.values.clock import time_of
from polycal.group.values.dates import DateRange
from polycal.group.values.meetups import OneOff, Setting
from polycal.scheduling.masks import minutes_in
from polycal.worker import _FieldsOnly
from tests.groups import ADA_BO, day, group_of, weekdays, with_pair, with_person
from tests.rules import broken_rules, in_small_hours

PAIR = group_of("Ada Bo weekly")
OFFICE = parse_free_hours("Mon-Fri 9-17")
ROTA = parse_rota("4 busy 4 free from 2027-01-04")
# America changes its clocks on 14 March 2027, and Europe on the 28th, which is Easter Day.
SPRING = [date(2027, 3, 12) + timedelta(offset) for offset in range(19)]


def starts(group, when):
    return [f"{time_of(m):%H:%M}" for m in minutes_in(group.availability.starts(ADA_BO, when))]


def busy(*hours):
    origin = datetime(2027, 1, 4, tzinfo=ZoneInfo("Europe/Berlin")).astimezone(UTC)
    return BusyTimes(
        "",
        day(400),
        tuple((origin + timedelta(hours=a), origin + timedelta(hours=b)) for a, b in hours),
    )


def rarely(*values):
    return st.sampled_from([None, None, *values])


people = st.fixed_dictionaries(
    {},
    optional={
        "timezone": st.sampled_from(["America/New_York", "Asia/Kathmandu", "Pacific/Auckland"]),
        "free_hours": st.sampled_from(
            ["9-17", "Fri-Sun 20:00-04:00", "00:00-24:00", "0-13, 13-15"]
        ).map(parse_free_hours),
        "weekdays": st.sampled_from(["Sat Sun", "Mon Tue Wed Thu Fri"]).map(weekdays),
        "if_need_be": st.just(weekdays("Mon Sun")),
        "rota": st.just(ROTA),
        "public_holidays": st.just("DE-BY"),
        "away": st.just((DateRange(SPRING[3], SPRING[5]),)),
        "busy": st.just(busy(*((h, h + 1.4) for h in range(66 * 24, 88 * 24, 7)))),
    },
)


@settings(max_examples=40)
@given(
    people,
    people,
    rarely("17-22", "22:00-05:00"),
    rarely(time(23, 10), time(10)),
    st.sampled_from([30, 100]),
)
def test_the_starts_are_exactly_those_that_break_no_rule(ada, bo, window, fixed, minutes):
    group = with_person(with_person(PAIR, "Ada", **ada), "Bo", **bo)
    group = with_pair(
        group, *ADA_BO, between=window and parse_window(window), start=fixed, minutes=minutes
    )
    is_flexible = window or (fixed is None and "free_hours" in ada | bo)
    candidates = [time_of(m) for m in range(0, 1440, 15)] if is_flexible else [fixed or time(19)]
    availability, zone = group.availability, ZoneInfo("Europe/Berlin")
    avoids_small_hours = availability.ordinary_week.days(ADA_BO).avoiding
    for when in SPRING:
        expected = []
        for candidate in candidates:
            start = datetime.combine(when, candidate, zone).astimezone(UTC)
            exists = start.astimezone(zone).time() == candidate
            is_late = any(in_small_hours(group, person, start) for person in group.people)
            is_offered = exists and not (is_late and avoids_small_hours)
            if is_offered and not any(
                broken_rules(group, ADA_BO, start, start + timedelta(minutes=minutes))
            ):
                expected.append(f"{candidate:%H:%M}")
        assert starts(group, when) == expected, when
        assert (why_not_on(group, ADA_BO, when) is None) == bool(expected)
        is_blocked = not expected and when.weekday() in availability.usual_weekdays(ADA_BO)
        assert (when in availability.blocked_days(ADA_BO, SPRING[0], day(200))) == is_blocked


def test_new_york_and_berlin_share_an_hour_more_while_only_one_has_changed_clocks():
    group = with_person(PAIR, "Ada", timezone="America/New_York", free_hours=OFFICE)
    group = with_person(group, "Bo", free_hours=OFFICE)
    assert starts(group, date(2027, 3, 9)) == starts(group, date(2027, 3, 30)) == ["15:00"]
    assert starts(group, date(2027, 3, 16)) == ["14:00", "14:15", "14:30", "14:45", "15:00"]
    assert group.availability.ordinary_week.starts(ADA_BO, 1) == 1 << 15 * 60
    longer = with_pair(group, *ADA_BO, minutes=180)
    assert longer.availability.usual_weekdays(ADA_BO) == weekdays("Mon Tue Wed Thu Fri")
    too_long = with_pair(group, *ADA_BO, minutes=200)
    assert why_never(too_long, ADA_BO) == "Ada and Bo share no free hours that hold 200 minutes."


def test_if_need_be_days_are_usable_and_reluctant_whether_or_not_they_are_free_days():
    group = with_person(PAIR, "Ada", weekdays=weekdays("Mon Tue"), if_need_be=weekdays("Tue Sun"))
    for each in (group, with_person(group, "Ada", free_hours=OFFICE)):
        assert each.availability.usual_weekdays(ADA_BO) == weekdays("Mon Tue Sun")
        assert each.availability.if_need_be(ADA_BO) == weekdays("Tue Sun")


def test_a_meetup_starts_in_the_small_hours_only_if_it_has_no_other_time():
    group = with_person(PAIR, "Ada", free_hours=parse_free_hours("Fri 20:00-02:00"))
    assert starts(group, day(4))[-1] == "23:45"
    assert starts(group, day(5)) == []
    assert why_not_on(group, ADA_BO, day(5), Setting(time(0), 120)) is None
    group = with_person(group, "Bo", free_hours=parse_free_hours("00:00-06:00"))
    assert starts(group, day(5)) == ["00:00"]


@settings(max_examples=25)
@given(people, people, st.sampled_from([time(0), time(2, 30), time(22)]), st.integers(1, 1440))
def test_whole_days_are_the_same_as_the_minutes_that_they_stand_for(ada, bo, start, minutes):
    group = replace(PAIR, days_off=(DateRange(SPRING[8], SPRING[8]),))
    for name, rules in {"Ada": ada, "Bo": bo}.items():
        group = with_person(group, name, **rules | {"timezone": "", "free_hours": None})
    group = with_pair(group, *ADA_BO, start=start, minutes=minutes)
    availability, at = group.availability, 1 << 60 * start.hour + start.minute
    assert availability.ordinary_week.goes_by_weekday(ADA_BO)
    for when in SPRING:
        assert availability.starts(ADA_BO, when) == availability.free_starts(
            ADA_BO, when, minutes, at
        )


EVENING = with_pair(PAIR, *ADA_BO, between=parse_window("17-22"))


def test_a_short_event_costs_a_window_only_the_times_that_it_touches():
    group = with_person(EVENING, "Ada", busy=busy((19, 19.5)))
    assert starts(group, day(0)) == ["17:00", "19:30", "19:45", "20:00"]


@pytest.mark.parametrize(
    ("group", "words"),
    [
        (with_person(PAIR, "Bo", rota=ROTA), "Bo is busy that day, by their rota."),
        (
            with_person(
                with_person(EVENING, "Ada", busy=busy((17, 19))), "Bo", busy=busy((20, 22))
            ),
            "The calendars of Ada and Bo leave no time free for it.",
        ),
        (
            with_person(EVENING, "Ada", free_hours=parse_free_hours("Mon 9-18; Tue 9-22")),
            "That does not fit their window, 17:00-22:00.",
        ),
    ],
)
def test_an_obstacle_names_its_cause(group, words):
    assert why_not_on(group, ADA_BO, day(0)) == words


def test_holidays_have_names():
    group = with_person(replace(PAIR, public_holidays="FR"), "Bo", public_holidays="DE-BY")
    assert group.holidays_on(date(2027, 12, 25)) == {"Christmas Day": ()}
    assert group.holidays_on(day(2)) == {"Epiphany": ("Bo",)}
    assert why_not_on(group, ADA_BO, day(2)) == "That is a public holiday for Bo: Epiphany."


def test_every_scheduling_rule_and_nothing_else_is_in_the_basis():
    rules = [{"timezone": "UTC"}, {"free_hours": OFFICE}, {"daily_cap": 2}, {"rota": ROTA}]
    rules += [{"if_need_be": weekdays("Mon")}, {"public_holidays": "FR"}]
    groups = [PAIR, EVENING, *(with_person(PAIR, "Ada", **rule) for rule in rules)]
    groups += [replace(PAIR, public_holidays="FR"), replace(PAIR, starts_on=day(1))]
    groups += [replace(PAIR, one_offs=(OneOff(ADA_BO, day(3), Setting(time(9), 60)),))]
    groups += [
        with_pair(EVENING, *ADA_BO, **change) for change in ({"start": time(19)}, {"minutes": 5})
    ]
    groups += [replace(EVENING, settings={(ADA_BO, day(1)): Setting(time(18), 60)})]
    assert len({group.basis for group in groups}) == len(groups)
    renamed = with_pair(replace(PAIR, me="Ada"), *ADA_BO, title="Tea", note="Bring cake")
    assert with_person(renamed, "Ada", timezone="Europe/Berlin").basis == PAIR.basis
    assert not (renamed.needs_times or renamed.has_endless_rules)


def test_a_group_travels_between_processes_without_what_was_worked_out():
    assert starts(EVENING, day(0))
    copy = pickle.loads(_FieldsOnly.dumps(EVENING))
    assert copy == EVENING
    assert "availability" not in vars(copy)
