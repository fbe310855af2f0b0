"""What the window calls each meaning and unit of a column."""

from polycal.formats.tables.reading import MEANINGS, PERSONS, UNITS, WEEKDAY_UNITS, Meaning
from polycal.group.fields import COLUMNS
from polycal.language import tr, weekday_name


def meanings() -> list[tuple[str, str]]:
    words: dict[str, str] = {
        Meaning.IGNORE: tr("Not read"),
        Meaning.PERSON_A: tr("First person"),
        Meaning.PERSON_B: tr("Second person"),
        Meaning.PERSON_C: tr("Further person"),
        Meaning.PEOPLE: tr("All who meet"),
        Meaning.EVERY: tr("How often"),
        Meaning.GROWTH_RATE: tr("Growth rate"),
        Meaning.MATRIX: tr("How often with them"),
        Meaning.END: tr("End time"),
        Meaning.BUSY_DAYS: tr("Busy on"),
        Meaning.FREE_FROM: tr("Free from"),
        Meaning.FREE_UNTIL: tr("Free until"),
        Meaning.AWAY_FROM: tr("Away from"),
        Meaning.AWAY_UNTIL: tr("Away until"),
    }
    return [(each, words.get(each) or COLUMNS[each].caption()) for each in MEANINGS]


def units(meaning: str) -> list[tuple[str, str]]:
    """Empty for a meaning that has none."""
    words = {
        "": tr("whole name") if meaning in PERSONS else tr("as written"),
        "given": tr("given name"),
        "middle": tr("middle name"),
        "family": tr("family name"),
        "nickname": tr("nickname"),
        "organisation": tr("organisation"),
        "email": tr("e-mail address"),
        "each": tr("several, one by one"),
        "together": tr("several, together"),
        "whole": tr("always one name"),
        "days": tr("every … days"),
        "weeks": tr("every … weeks"),
        "fortnights": tr("every … fortnights"),
        "months": tr("every … months"),
        "quarters": tr("every … quarters"),
        "years": tr("every … years"),
        "per_week": tr("times a week"),
        "per_fortnight": tr("times a fortnight"),
        "per_month": tr("times a month"),
        "per_quarter": tr("times a quarter"),
        "per_year": tr("times a year"),
        "rate": tr("growth rate"),
        "dmy": tr("day first"),
        "mdy": tr("month first"),
        "ymd": tr("year first"),
        "24h": tr("24-hour clock"),
        "daytime": tr("8 am to 7 pm"),
        "pm": tr("after noon"),
        "minutes": tr("in minutes"),
        "hours": tr("in hours"),
        **{unit: weekday_name(day) for day, unit in enumerate(WEEKDAY_UNITS[:7])},
        "weekdays": tr("Monday to Friday"),
        "weekend": tr("the weekend"),
    }
    known = UNITS.get(meaning, ())
    return [(unit, words[unit]) for unit in ("", *known)] if known else []
