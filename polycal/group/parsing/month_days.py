"""Reads a day of the month, such as "third Tuesday of the month"."""

import re

from polycal.errors import PolycalError
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.monthly import LAST, MonthlyDay
from polycal.language import tr

_NUMBERS = {
    word: number
    for number, words in (
        (1, "first 1st one 1"),
        (2, "second 2nd other two 2"),
        (3, "third 3rd three 3"),
        (4, "fourth 4th four 4"),
        (5, "fifth 5th five 5"),
        (6, "sixth 6th six 6"),
        (LAST, "last final"),
    )
    for word in words.split()
}
_NUMBER = "|".join(_NUMBERS)
_MONTHS = rf"monthly|quarterly|(?:the|each|every|a) (?:({_NUMBER}) )?(?:months?|quarter)"
_MONTHLY = re.compile(
    rf"(?:(?P<before>{_MONTHS}),? )?(?:on |every )?(?:the )?(?P<nth>{_NUMBER}) (?P<day>[a-z]+)\.?"
    rf"(?:,? (?:of |in )?(?P<after>{_MONTHS}))?"
)


def monthly_day(plain: str) -> MonthlyDay | None:
    """None if the text, in lower case, is of another kind."""
    match = _MONTHLY.fullmatch(plain)
    if not match or not match["day"].startswith(("mo", "tu", "we", "th", "fr", "sa", "su")):
        return None
    period, nth = match["before"] or match["after"], match["nth"]
    try:
        (weekday,) = parse_weekdays(match["day"])
    except (PolycalError, ValueError):
        return None
    if nth == "other" or nth.isdecimal() or nth in ("one", "two", "three", "four"):
        return None
    if not period and plain.startswith("every") and _NUMBERS[nth] > 1:
        text = tr("“{text}” has two meanings. Add “of the month”, or write it like “2 weeks”.")
        raise PolycalError(text.format(text=plain[:60]))
    count = next((_NUMBERS[word] for word in (period or "").split() if word in _NUMBERS), 1)
    return MonthlyDay(_NUMBERS[nth], weekday, count * (3 if "quarter" in (period or "") else 1))
