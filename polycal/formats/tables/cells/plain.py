"""Text, lengths and caps: cells that need no help from the rest of their column."""

import re
from fractions import Fraction

from polycal.errors import PolycalError
from polycal.group.parsing.intervals import parse_number
from polycal.group.parsing.words import spellings, unaccented
from polycal.group.values.limits import MAX_TEXT_LENGTH
from polycal.group.values.people import check_minutes, check_text, tidy_name
from polycal.language import tr

NEVER = spellings(
    "none never no nie keine jamais aucun nunca ninguno nooit geen mai nessuno nenhum"
)
# Stands in for something that is still to be decided.
UNDECIDED = spellings("""tbd tbc tba t.b.d. t.b.c. t.b.a. ? ?? ??? to_be_decided to_be_confirmed
    to_be_determined to_be_assigned to_be_matched unassigned unmatched not_assigned not_matched
    not_yet not_yet_assigned none_yet vacant vacancy pending unknown waitlist waiting_list n.n.
    noch_offen unbekannt à_définir à_confirmer por_definir por_asignar por_confirmar pendiente
    sin_asignar n.t.b. ntb onbekend da_definire da_assegnare a_definir""")
BLANKS = spellings("- -- --- – — n/a n.a. k.a. n.v.t.")
_NOTHING = NEVER | BLANKS | {"", "na", "null"}
_TOTAL = re.compile(
    r"((grand |sub-? ?)?totals?|gesamt(summe)?|summe|insgesamt|totaal|total[ei]|average|anzahl)"
    r"($|[: (].*)|(sum|count|somme|suma):?|合計"
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|ERROR!)")
_HOURS = r"(?:h|hrs?|hours?|std|stunden?|heures?|horas?|uur|or[ae])\.?"
_MINUTES = r"(?:m|mn|mins?|minut(?:e|es|en|os|i)|'|’)\.?"
_LENGTH_WORDS = {"half an hour": "30 min", "an hour": "1 h", "one hour": "1 h", "two hours": "2 h"}


def says_nothing(text: str) -> bool:
    return len(text) < 12 and unaccented(text) in _NOTHING


def is_undecided(text: str) -> bool:
    return unaccented(text[:30]).strip("()[]") in UNDECIDED


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text[:60].casefold()))


def is_address(text: str) -> bool:
    return "@" in text and bool(re.fullmatch(r"[^@\s]+@[^@\s]+", text[:200]))


def parse_text(text: str, most: int = MAX_TEXT_LENGTH) -> str:
    text = tidy_name(text)
    check_text(text, most)
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise PolycalError(tr("{text} is a spreadsheet’s error. Mend that cell.").format(text=text))
    return text


def parse_name(text: str) -> str:
    if not text:
        raise PolycalError(tr("A name is missing."))
    return parse_text(text)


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
    if plain in ("any", "unlimited", "no limit", "no cap", "∞"):
        return None
    words = ("zero", "one", "two", "three", "four", "five", "six", "seven")
    period = "day" if per_day else "week|wk"
    plain = re.sub(rf" ?(x|times)? ?((/|a |per ) ?({period}))?$", "", plain, count=1)
    plain = {"once": "one", "twice": "two"}.get(plain, plain)
    number = Fraction(words.index(plain)) if plain in words else parse_number(plain)
    if number is None or number.denominator != 1 or not 0 <= number < 1000:
        problem = (
            tr("“{text}” is not a whole number of meetups a day.")
            if per_day
            else tr("“{text}” is not a whole number of meetups a week.")
        )
        raise PolycalError(problem.format(text=text[:60]))
    return int(number)


def parse_colour(text: str) -> str:
    if not re.fullmatch("#[0-9a-fA-F]{6}", text):
        raise PolycalError(tr("A colour is written like #2f7ed8."))
    return text
