from datetime import date, time

import pytest

from polycal.errors import PolycalError
from polycal.formats.tables.cells.dates import parse_date, parse_ranges
from polycal.group.parsing.amounts import parse_cap, parse_length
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
