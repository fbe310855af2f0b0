"""Reads lengths, caps, answers and colours."""

import re
from fractions import Fraction

from polycal.errors import PolycalError
from polycal.group.parsing.intervals import parse_number
from polycal.group.parsing.stays import refuse_nights
from polycal.group.parsing.words import unaccented
from polycal.group.values.limits import MAX_DAILY_CAP
from polycal.group.values.people import check_minutes, name_key, tidy_name
from polycal.language import tr

_HOURS = r"(?:h|hrs?|hours?|std|stunden?|heures?|horas?|uur|or[ae])\.?"
_MINUTES = r"(?:m|mn|mins?|minut(?:e|es|en|os|i)|'|’)\.?"
_COUNTS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_LENGTH_WORDS = {"half an hour": "30 min", "an hour": "1 h", "one hour": "1 h", "two hours": "2 h"}


def parse_length(text: str, unit: str) -> int:
    """In minutes. `unit` is that of a bare number: "minutes", "hours" or none."""
    plain, minutes = unaccented(text[:60]), None
    plain = _LENGTH_WORDS.get(plain, plain)
    if match := re.fullmatch(rf"(\d+) ?(?::|{_HOURS}) ?([0-5]?\d)(?::00| ?{_MINUTES})?", plain):
        minutes = Fraction(int(match[1]) * 60 + int(match[2]))
    elif match := re.fullmatch(rf"([\d.,e+-]+) ?(?:({_HOURS})|({_MINUTES}))?", plain):
        number = parse_number(match[1])
        unit = "hours" if match[2] else "minutes" if match[3] else unit
        if number is not None and (unit or number > 12):
            minutes = number * 60 if unit == "hours" else number
    if minutes is None:
        refuse_nights(text)
        raise PolycalError(
            tr("“{text}” is not a clear length. Write it like “90 min” or “2 hours”.").format(
                text=text[:60]
            )
        )
    check_minutes(round(minutes))
    return round(minutes)


def parse_cap(text: str, per_day: bool = False) -> int | None:
    """None for no limit."""
    plain = unaccented(text[:60])
    if plain in ("any", "unlimited", "no limit", "no cap", "∞", "inf"):
        return None
    plain = re.sub(r"^(max\.?|at most|up to) ?| (max|at most)$", "", plain)
    period = "day" if per_day else "week|wk"
    plain = re.sub(rf" ?(x|times)? ?((/|a |per ) ?({period}))?$", "", plain, count=1)
    plain = {"once": "one", "twice": "two"}.get(plain, plain)
    number = Fraction(_COUNTS.index(plain)) if plain in _COUNTS else parse_number(plain)
    if number is None or number.denominator != 1 or not 0 <= number < 1000:
        problem = (
            tr("“{text}” is not a whole number of meetups a day.")
            if per_day
            else tr("“{text}” is not a whole number of meetups a week.")
        )
        raise PolycalError(problem.format(text=text[:60]))
    return int(number)


def parse_daily_cap(text: str) -> int:
    cap = parse_cap(text, per_day=True)
    return MAX_DAILY_CAP if cap is None else cap


def parse_yes_or_no(text: str) -> bool:
    plain = unaccented(text[:60])
    if plain not in ("yes", "y", "true", "1", "no", "n", "false", "0"):
        raise PolycalError(tr("“{text}” is neither yes nor no.").format(text=text[:60]))
    return plain[0] in "yt1"


def parse_colour(text: str) -> str:
    if not re.fullmatch("#[0-9a-fA-F]{6}", text):
        raise PolycalError(tr("A colour is written like #2f7ed8."))
    return text


def parse_least(text: str) -> int | None:
    """A number of people, as in "4" or "four of five". None for everyone. "2/3" may be a share."""
    plain = unaccented(text[:60])
    if plain in ("all", "all of us", "everyone", "everybody"):
        return None
    plain = " ".join(str(_COUNTS.index(w)) if w in _COUNTS else w for w in plain.split())
    match = re.fullmatch(
        r"(?:at least |any |min\.? |minimum )?(\d{1,4})(?:[.,]0+|\+| or more)?"
        r"(?: (?:out )?of (?:us|(?:the )?\d+))?(?: people| players| members)?",
        plain,
    )
    if not match:
        raise PolycalError(tr("“{text}” is not a whole number of people.").format(text=text[:60]))
    return int(match[1])


def parse_things(text: str) -> tuple[str, ...]:
    """Names between semicolons, each once."""
    names = {name_key(name): tidy_name(name) for name in reversed(re.split("[;\n]", text))}
    return tuple(name for name in reversed(names.values()) if name)
