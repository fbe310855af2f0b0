"""Reads sets of weekdays: "Mon Wed Sat", "Mo–Fr", "weekends", "any day but Tuesday"."""

import re
from collections.abc import Sequence

from polycal.errors import PolycalError
from polycal.group.parsing.words import glossary, unaccented
from polycal.language import tr

# English first, since it wins where an abbreviation fits several.
WEEKDAY_NAMES = (
    "mondays tuesdays wednesdays thursdays fridays saturdays sundays",
    "montags dienstags mittwochs donnerstags freitags samstags sonntags",
    "lundis mardis mercredis jeudis vendredis samedis dimanches",
    "lunes martes miercoles jueves viernes sabados domingos",
    "maandagen dinsdagen woensdagen donderdagen vrijdagen zaterdagen zondagen",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segundas tercas quartas quintas sextas sabados domingos",
)
_SETS = {"weekend": (5, 6), "weekday": range(5), "all": range(7), "weds": (2,), "sonnabend": (5,)}
_WORDS = glossary(
    {
        "weekend": """weekends week-end week-ends week_end week_ends wochenende wochenenden
            fin_de_semana fines_de_semana fine_settimana fim_de_semana fins_de_semana weekenden""",
        "weekday": """weekdays week_days week-days week_day workdays work_days weeknights werktags
            werktage wochentags unter_der_woche en_semaine entre_semana laborables doordeweeks
            werkdagen feriali dias_úteis durante_a_semana""",
        "all": """any anyday anytime any_time always daily everyday every_day all_week flexible
            whenever immer täglich jeden_tag alle_tage egal flexibel tous_les_jours toujours
            todos_los_días siempre elke_dag altijd tutti_i_giorni sempre todos_os_dias""",
        "except": "but_not but not no außer nicht sauf excepto menos salvo behalve tranne exceto",
        "-": "to through thru bis au a al t/m tot_en_met tot até",
        "": """and or on only from the day days every und oder nur am von et ou le les du y o de los
            el en op van e il dal giorni aos as feira feiras""",
    }
)
_WORD = re.compile(rf"\b({'|'.join(sorted(_WORDS, key=len, reverse=True))})\b")
_MAX_LENGTH = 200
_INITIALS = {"M": 0, "T": 1, "Tu": 1, "W": 2, "Th": 3, "R": 3, "F": 4, "Sa": 5, "Su": 6}


def parse_weekdays(text: str, languages: Sequence[str] = WEEKDAY_NAMES) -> frozenset[int]:
    """`languages` are some of WEEKDAY_NAMES."""
    if len(text) > _MAX_LENGTH:
        raise _not_weekdays(text)
    initials = re.findall("Tu|Th|Sa|Su|[MTWRF]", text)
    if len(initials) > 1 and "".join(initials) == re.sub("[ ,/]", "", text):
        named = frozenset(_INITIALS[initial] for initial in initials)
        # A lone T is Tuesday only where Thursday is written another way.
        if len(named) == len(initials) and ("T" not in initials or 3 in named):
            return named
    plain = re.sub("-feiras?", "", unaccented(re.sub("[–—]", "-", text)))
    if plain in ("none", "never", "no days"):
        return frozenset()
    plain = re.sub(r" *(-|\.\.+) *", "-", _WORD.sub(lambda word: _WORDS[word[0]], plain))
    if WEEKDAY_NAMES[0] in languages and (english := _read(plain, WEEKDAY_NAMES[0])) is not None:
        return english
    # A lone "S" or "T" is unclear English rather than clear Spanish.
    others = () if re.search(r"\b[a-z]\b", plain) else languages
    found = {days for names in others if (days := _read(plain, names)) is not None}
    if len(found) == 1:
        return found.pop()
    raise _not_weekdays(text)


def _not_weekdays(text: str) -> PolycalError:
    return PolycalError(
        tr("“{text}” is not a list of weekdays. Write it like “Mon Wed Sat” or “weekends”.").format(
            text=text[:60]
        )
    )


def _read(plain: str, names: str) -> frozenset[int] | None:
    wanted, *unwanted = re.split(r"\bexcept\b", plain, maxsplit=1)
    days = _listed(wanted if wanted.strip() or not unwanted else "all", names)
    left_out = _listed(unwanted[0], names) if unwanted else frozenset()
    return None if days is None or left_out is None else days - left_out


def _listed(text: str, names: str) -> frozenset[int] | None:
    days: set[int] = set()
    for item in re.findall(r"[^ ,;/|&+.()]+", text.replace(".-", "-")):
        if item in _SETS:
            days.update(_SETS[item])
            continue
        ends = []
        for word in item.split("-"):
            matching = [day for day, name in enumerate(names.split()) if name.startswith(word)]
            if len(matching) != 1:
                return None
            ends += matching
        if len(ends) == 2:
            ends = [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)]
        days.update(ends)
    return frozenset(days) or None
