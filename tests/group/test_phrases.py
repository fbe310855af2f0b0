from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.group.parsing.intervals import parse_interval, parse_rate
from polycal.group.values.rhythm import Rhythm

SPELLINGS = {
    1: ["daily", "every day", "1", "7 times a week", "once a day"],
    2: ["every other day", "every 2nd day"],
    7: ["Weekly", " every  week ", "once a week", "1w", "７", "7.0", "a week", "1x/week", "7e0"],
    10: ["10", "10d", "ten days", "every 10 days", "3 times a month"],
    14: ["fortnightly", "bi-weekly", "2 wks", "every other week", "two-weekly", "alle 2 Wochen"],
    15: ["twice a month", "2 per month", "semi-monthly", "twice monthly"],
    21: ["once every 3 weeks", "every third week", "3-weekly", "P3W"],
    30: ["monthly", "1 mo", "each month", "monatlich"],
    28: ["1/4 weeks", "vierwöchentlich", "om de 4 weken", "ogni quattro settimane", "1 in 4 weeks"],
    60: ["un mois sur deux", "cada dos meses", "de 2 em 2 meses", "1x per 2 maanden", "bimestral"],
    90: ["quarterly", "3 months"],
    730: ["2 years"],
    Fraction(21, 2): ["1.5 weeks", "1,5 weeks", "21/2"],
}


@pytest.mark.parametrize("days", SPELLINGS)
def test_spellings_of_an_interval(days):
    assert {text: parse_interval(text) for text in SPELLINGS[days]} == dict.fromkeys(
        SPELLINGS[days], Rhythm.every(days)
    )


@pytest.mark.parametrize("text", ["twice a week", "Twice weekly", "2x a week", "2/week", "2x/wk"])
def test_twice_a_week_is_on_time_at_four_days(text):
    assert parse_interval(text) == Rhythm(Fraction(1, 4), per_week=2)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "every",
        "soon",
        "0",
        "-7",
        "1/0",
        "2-3 weeks",
        "2/3 weeks",
        "bimonthly",
        "2m",
        "Mo",
        "1 2",
        "nan",
        "8 times a week",
        "0 times a month",
        "twice a day",
        "6 years",
        "1e999",
        "9" * 5000,
    ],
)
def test_what_is_no_clear_interval_is_refused(text):
    with pytest.raises(PolycalError):
        parse_interval(text)


def test_rates_are_exact():
    rates = [parse_rate(text).rate for text in ("0.1", "0,1", "1/10", "1e-1", ".1")]
    assert rates == [Fraction(1, 10)] * 5


@pytest.mark.parametrize("text", ["0", "-1", "inf", "weekly", "1e999999999", "1e-30"])
def test_what_is_no_usable_rate_is_refused(text):
    with pytest.raises(PolycalError):
        parse_rate(text)


@given(
    st.fractions(Fraction(1, 100), 1830, max_denominator=10**6).map(Rhythm.every)
    | st.integers(1, 1830).map(Rhythm.every)
    | st.integers(1, 7).map(Rhythm.times_a_week)
)
def test_a_description_reads_back(rhythm):
    assert parse_interval(rhythm.describe()) == rhythm
