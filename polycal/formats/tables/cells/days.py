"""Weekdays as a list in one cell, or as an answer in the column of each."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import Enum, auto

from polycal.errors import PolycalError
from polycal.formats.tables.cells.plain import NEVER, is_read
from polycal.group.parsing.weekdays import WEEKDAY_NAMES, parse_weekdays
from polycal.group.parsing.words import spellings, unaccented

_DAYPART = re.compile(
    r"\b(?:(?:in the|at|le|l'|en|por la|a la|de|di|la|'s|a) ?)?"
    r"(mornings?|afternoons?|evenings?|eves?|nights?|lunch(time)?|daytime|[ap]m|after work"
    r"|matins?|apres-midi|soirs?|soirees?|midi|mananas?|tardes?|noches?"
    r"|mattina|pomeriggio|sera|manha|noite)\b"
    r"|((vor|nach)?mittags?|abends?|morgens|ochtends?|middags?|avonds?)\b"
)
_YES = spellings("""yes y true 1 ✓ ✔ ☑ ✅ √ • ● + ok free available any anytime any_time all_day
    ja j wahr frei ganztags oui o vrai libre dispo disponible sí s verdadero waar vrij sì vero
    libero sim verdadeiro livre""")
_NO = NEVER | spellings("""n false 0 - – — ✗ ✘ ❌ ☐ n/a busy unavailable not_available not_free nein
    falsch belegt non faux occupé falso ocupado nee onwaar bezet occupato não""")
_MAYBE = spellings("""maybe ? (x) (yes) (✓) ~ if_need_be if_needed if_necessary possibly sometimes
    vielleicht evtl. notfalls (ja) peut-être si_besoin quizás tal_vez misschien forse talvez""")


class DayAnswer(Enum):
    YES = auto()
    NO = auto()
    MAYBE = auto()
    # A tick, unless other cells have real ticks.
    CROSS = auto()
    # Yes, for a part of the day that has no definite hours.
    PARTLY = auto()


def parse_answer(text: str) -> DayAnswer | None:
    plain = unaccented(text[:80])
    for answer, words in ((DayAnswer.YES, _YES), (DayAnswer.NO, _NO), (DayAnswer.MAYBE, _MAYBE)):
        if plain in words:
            return answer
    if re.match(r"(yes|ja|oui|si|sim)[ ,(-]", plain):
        return DayAnswer.PARTLY
    if plain in ("x", "×"):
        return DayAnswer.CROSS
    rest = re.sub(r"\b(only|and|or|yes)\b|[ ,;/&+()]", "", _DAYPART.sub("", plain))
    return DayAnswer.PARTLY if names_daypart(text) and not rest else None


def names_daypart(text: str) -> bool:
    return bool(_DAYPART.search(unaccented(text[:400])))


def weekday_reader(cells: Iterable[str] = ()) -> Callable[[str], frozenset[int]]:
    """Parts of the day are passed over. The column's `cells` say whose "Di" or "Do" is meant."""
    languages = list(WEEKDAY_NAMES)
    for text in list(dict.fromkeys(cells))[:200]:
        fitting = [each for each in languages if is_read(parse_weekdays, text, [each])]
        languages = fitting or languages

    def read(text: str) -> frozenset[int]:
        days = _DAYPART.sub(" ", unaccented(text)) if names_daypart(text) else text
        if not re.search(r"\w", days) and names_daypart(text):
            days = "any"
        for attempt in (WEEKDAY_NAMES, languages):
            with suppress(PolycalError):
                return parse_weekdays(days, attempt)
        return parse_weekdays(text)

    return read
