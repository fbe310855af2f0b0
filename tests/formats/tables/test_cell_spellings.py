from datetime import date, time

import pytest

from polycal.errors import PolycalError
from polycal.group.parsing.amounts import parse_cap, parse_length
from polycal.group.parsing.dates import parse_date, parse_ranges
from polycal.group.parsing.times import parse_time
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.dates import DateRange

FIRST_WEEK = DateRange(date(2027, 2, 1), date(2027, 2, 7))


@pytest.mark.parametrize(
    "text",
    [
        "2026-12-03",
        "2026/12/3",
        "3.12.2026",
        "03/12/26",
        "3 Dec 2026",
        "3-Dec-26",
        "20261203",
        "Thursday, December 3rd, 2026",
        "3. Dezember 2026",
        "2026-12-03T19:00:00Z",
        "46359",
        "3/12/2026 7:00 PM",
        "2026年12月3日",
    ],
)
def test_spellings_of_a_date(text):
    assert parse_date(text, "dmy") == date(2026, 12, 3)


@pytest.mark.parametrize(
    "text",
    [
        "2027-02-01..2027-02-07",
        "2027-02-01 to 2027-02-07",
        "2027-02-01/2027-02-07",
        "1-7 Feb 2027",
        "1.2.2027-7.2.2027",
        "Feb 1–7, 2027",
        "from 1 Feb until 7 Feb 2027",
        "Feb 1 - Feb 7, 2027",
        "2027-02-01..2027-02-03; 2027-02-04, 2027-02-05 - 2027-02-07",
    ],
)
def test_spellings_of_a_run_of_days(text):
    assert parse_ranges(text, "dmy") == (FIRST_WEEK,)


@pytest.mark.parametrize(
    "text",
    [
        "2027-02-30",
        "3 Dec",
        "next week",
        "2027-02-07..2027-02-01",
        "2027-02-01..",
        "7",
        "not 2027-02-01",
        "0001-01-01",
        "1 jui 2027",
        "2027-02-01..2027-02-03..2027-02-07",
    ],
)
def test_unclear_dates_are_refused(text):
    with pytest.raises(PolycalError):
        parse_ranges(text, "dmy")


@pytest.mark.parametrize(
    ("days", "spellings"),
    [
        ({0, 2, 4}, ["Mon Wed Fri", "mondays, wednesdays and fridays", "MWF", "Mo/Mi/Fr"]),
        ({0, 1, 2, 3, 4}, ["weekdays", "Mon–Fri", "Monday to Friday", "Mo.-Fr.", "not weekends"]),
        ({5, 6}, ["Weekends only", "Sa+So", "week-end", "samedi et dimanche"]),
        ({4, 5, 6, 0}, ["Fri-Mon", "Mon, Fri & weekends"]),
        ({1, 3}, ["Tues; Thurs", "TTh", "every Tue or Thu", "Di Do"]),
        ({0, 2, 3, 4, 5, 6}, ["any day but Tuesday", "every day except Tue"]),
        (set(), ["none"]),
    ],
)
def test_spellings_of_weekdays(days, spellings):
    assert {text: parse_weekdays(text) for text in spellings} == dict.fromkeys(spellings, days)


@pytest.mark.parametrize("text", ["1 3 5", "S", "T", "Do", "Mon mornings", "Funday", "except"])
def test_unclear_weekdays_are_refused(text):
    with pytest.raises(PolycalError, match="weekdays"):
        parse_weekdays(text)


def test_times_lengths_and_caps():
    assert {parse_time(t) for t in ("19:30", "7:30 PM", "19.30", "19h30", "19:30:00")} == {
        time(19, 30)
    }
    assert (parse_time("12am"), parse_time("noon")) == (time(0), time(12))
    assert {parse_length(t, "") for t in ("90", "90 min", "1,5 hours", "1h30", "1:30")} == {90}
    assert parse_length("2", "hours") == 120
    assert [parse_cap(t) for t in ("2", "2.0", "two", "2 a week", "no limit")] == [2] * 4 + [None]


@pytest.mark.parametrize(
    "parse",
    [
        lambda: parse_time("7"),
        lambda: parse_time("25:00"),
        lambda: parse_time("0.75"),
        lambda: parse_length("2", ""),
        lambda: parse_cap("2.5"),
        lambda: parse_cap("-1"),
    ],
)
def test_unclear_numbers_are_refused(parse):
    with pytest.raises(PolycalError):
        parse()


@pytest.mark.parametrize(
    "text",
    [
        "20 Dec - 2 Jan 2029",
        "20 Dec-2 Jan 2029",
        "Dec 20 – Jan 2, 2029",
        "20 December 2028 to 2 January",
        "20.12.-2.1.2029",
        "20/12 - 2/1/2029",
        "20 Dec 28 - 2 Jan 29",
        "20. Dez. bis 2. Jan. 2029",
    ],
)
def test_a_run_over_new_year_states_its_year_once(text):
    assert parse_ranges(text, "dmy") == (DateRange(date(2028, 12, 20), date(2029, 1, 2)),)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("3-7 Feb", "2027-02-03..2027-02-07"),
        ("Feb 3rd to 7th", "2027-02-03..2027-02-07"),
        ("3.-7.2.", "2027-02-03..2027-02-07"),
        ("10 Feb-17 Feb", "2027-02-10..2027-02-17"),
        ("2 Jan", "2028-01-02..2028-01-02"),
        ("28 Dec - 6 Jan", "2026-12-28..2027-01-06"),
        ("13/2", "2027-02-13..2027-02-13"),
    ],
)
def test_a_date_without_a_year_is_the_next_one_if_today_is_given(text, meant):
    assert [str(each) for each in parse_ranges(text, today=date(2027, 1, 4))] == [meant]
    with pytest.raises(PolycalError, match="not a date"):
        parse_ranges(text)
