"""Text and names, and cells that only stand in for a value."""

import re
from collections.abc import Callable

from polycal.errors import PolycalError
from polycal.group.parsing.words import spellings, unaccented
from polycal.group.values.limits import MAX_NOTE_LENGTH, MAX_TEXT_LENGTH
from polycal.group.values.people import check_text, tidy_name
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


def says_nothing(text: str) -> bool:
    # Programs write NaN for an empty cell, but Nan is a name.
    return text == "NaN" or (len(text) < 12 and unaccented(text) in _NOTHING)


def is_undecided(text: str) -> bool:
    return unaccented(text[:30]).strip("()[]") in UNDECIDED


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text[:60].casefold()))


def is_address(text: str) -> bool:
    return "@" in text and bool(re.fullmatch(r"[^@\s]+@[^@\s]+", text[:200]))


def parse_text(text: str, most: int = MAX_NOTE_LENGTH) -> str:
    text = tidy_name(text)
    check_text(text, most)
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise PolycalError(tr("{text} is a spreadsheet’s error. Mend that cell.").format(text=text))
    return text


def parse_name(text: str) -> str:
    if not text:
        raise PolycalError(tr("A name is missing."))
    return parse_text(text, MAX_TEXT_LENGTH)


def is_read(parse: Callable[..., object], text: str, *settled: object) -> bool:
    try:
        parse(text, *settled)
    except PolycalError:
        return False
    return True
