"""Reads numbers, intervals and growth rates as people type them."""

import re
import unicodedata
from fractions import Fraction

from polycal.errors import PolycalError
from polycal.group.parsing.interval_words import in_english
from polycal.group.parsing.month_days import monthly_day
from polycal.group.parsing.words import unaccented
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr

PERIOD_DAYS = {"day": 1, "week": 7, "fortnight": 14, "month": 30, "quarter": 90, "year": 365}
_TWO_MEANINGS = ("bimonthly", "biannual", "biannually", "triweekly", "bimensual", "bisettimanale")

_NUMBER = re.compile(
    r"[-+]?(\d{1,40}/0{0,9}[1-9]\d{0,40}|(\d{1,40}[.,]?|\d{0,40}[.,]\d{1,40})(e[-+]?\d{1,3})?)",
    re.ASCII,
)
_SPAN = re.compile(r"(?:every ?)?(?:(?:an|per) (?=\D))?([-+\d.,/e]*\d)? ?([a-z]+)?")
_TIMES = re.compile(
    r"(\d{1,3}) ?(?:times ?(?:/|per |in |every )?|(?:day ?)?(?:/|per )|in |every ) ?(.*[a-z])"
)
_RANGE = re.compile(r"(\D*)(\d+)(?: times)? ?(?:[-–]|to|per) ?(\d+)(\D+)")


def _plain(text: str) -> str:
    """Lower case with single spaces, and with full-width digits and "½" in ASCII."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text[:200])
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-")
    return " ".join(text.casefold().split())


def parse_number(text: str) -> Fraction | None:
    """The exact value of "3", "0.25", "0,25", "2e-3" or "1/14", or None if it is no number."""
    text = _plain(text).replace(" / ", "/")
    return Fraction(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def parse_rate(text: str) -> Rhythm:
    rate = parse_number(text)
    if rate is None:
        raise PolycalError(
            tr("“{text}” is not a growth rate. Use a number, such as 3, 0.25 or 1/14.").format(
                text=text[:60]
            )
        )
    return Rhythm(rate)


def parse_interval(text: str) -> Rhythm:
    """A bare number is in days. A month is 30 days, a quarter 90 and a year 365."""
    words = re.sub(r"\b(bi|tri|semi|half)[- ](?=[wmays])", r"\1", unaccented(_plain(text)))
    if monthly := monthly_day(words):
        return Rhythm.by_the_month(monthly)
    if rhythm := _interval(words):
        return rhythm
    if words in _TWO_MEANINGS or re.fullmatch(r"\d+ ?/ ?\d+ ?[a-z]+", words):
        problem = tr("“{text}” has two meanings. Write it like “2 months” or “twice a month”.")
    elif interval_range(text):
        problem = tr("“{text}” is a range. Write one number.")
    else:
        problem = tr("“{text}” is not an interval. Try “weekly”, “2 weeks” or a number of days.")
    raise PolycalError(problem.format(text=text.strip()[:60]))


def interval_range(text: str) -> tuple[Rhythm, Rhythm] | None:
    """The more and the less frequent end of "2-3 weeks" or "once or twice a month"."""
    match = _RANGE.fullmatch(in_english(unaccented(_plain(text))))
    if not match or " times per " in match[0][: match.start(3)]:
        return None
    one, other = (_interval(f"{match[1]}{number}{match[4]}") for number in match.group(2, 3))
    if not (one and other):
        return None
    return (one, other) if one.meetups_per_week > other.meetups_per_week else (other, one)


def _interval(plain: str) -> Rhythm | None:
    # On their own, "Mo" and "An" are names rather than a month and a year.
    if re.fullmatch(r"[a-z]{1,2}\.?", plain):
        return None
    words = in_english(re.sub(r"^p(?=\d+[dw]$)", "", plain))  # ISO 8601
    # As "1/week" is once a week, "1/2 weeks" is once in two. "1/2 week" is half of one.
    fraction = re.fullmatch(r"(\d+) ?/ ?(\d+) [a-z]+", words)
    is_plural = plain.endswith(("s", "en", "e", "i"))
    if fraction and int(fraction[1]) < int(fraction[2]) and is_plural:
        if fraction[1] != "1":
            return None
    elif (span := _span(words)) is not None:
        return Rhythm.every(span)
    match = _TIMES.fullmatch(words)
    if match and (span := _span(match[2].strip(), needs_unit=True)):
        return times_in(int(match[1]), span)
    return None


def times_in(times: int | Fraction, days: int | Fraction) -> Rhythm:
    if times <= 0:
        raise PolycalError(tr("People must meet more than zero times."))
    if days == 7 and times == int(times):
        return Rhythm.times_a_week(int(times))
    if times > days:
        raise PolycalError(tr("People can meet at most once a day."))
    return Rhythm.every(Fraction(days) / times)


def _span(words: str, needs_unit: bool = False) -> Fraction | None:
    match = _SPAN.fullmatch(words)
    if not match or not (match[2] or (match[1] and not needs_unit)):
        return None
    number, unit = parse_number(match[1] or "1"), PERIOD_DAYS.get(match[2] or "day")
    return None if number is None or unit is None else number * unit
