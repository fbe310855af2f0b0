"""Finds the columns that each stand for a weekday: "Monday", "Di", "Availability [Sat]"."""

from collections.abc import Sequence
from functools import lru_cache

from polycal.formats.tables.cells.times import split_hours
from polycal.formats.tables.proposal.headings import ideas_in, words_in
from polycal.formats.tables.reading import WEEKDAY_UNITS, Column, Meaning
from polycal.group.parsing.weekdays import WEEKDAY_NAMES

_BESIDE = frozenset(("free", "not", "day", "weekday", "daypart", "when", "time", "times", "hour"))
_BESIDE |= {"meet", "s", "to"}
_OTHER_NAMES = {"weds": "wed", "sonnabend": "sat", "weekdays": "weekdays"}
_OTHER_NAMES |= dict.fromkeys(("weekend", "weekends", "wochenende"), "weekend")
# Spanish marks Wednesday with an X, and some timetables Thursday with an R.
_INITIALS = (
    "lmxjvsd",
    "mtwrfsu",
    *("".join(w[0] for w in names.split()) for names in WEEKDAY_NAMES),
)


def weekday_columns(headings: Sequence[str]) -> dict[int, Column]:
    """In the one language that explains the most, since "Di" and "Do" differ among them."""
    words = [
        [word for word in words_in(split_hours(each[:200])[1]) if word != "feira"]
        for each in headings
    ]
    attempts = [_by_initials(words)]
    for names in WEEKDAY_NAMES:
        found = {at: _column(tuple(each), names) for at, each in enumerate(words)}
        attempts.append({at: column for at, column in found.items() if column})
    best = max(attempts, key=len)
    # Among few, "Mo" and "Sam" are more likely people, and "Weekdays" a list of them.
    clear = [at for at in best if len("".join(words[at])) > 4 or words[at][0] in WEEKDAY_UNITS]
    is_doubtful = len(clear) < len(best) < 3 or [each.unit for each in best.values()] == [
        "weekdays"
    ]
    return {} if is_doubtful else best


@lru_cache(maxsize=4096)
def _column(words: tuple[str, ...], language: str) -> Column | None:
    names = language.split()
    for at, word in reversed(list(enumerate(words))):
        days = [day for day, name in enumerate(names) if len(word) > 1 and name.startswith(word)]
        if unit := WEEKDAY_UNITS[days[0]] if len(days) == 1 else _OTHER_NAMES.get(word):
            ideas = set(ideas_in(" ".join(words[:at] + words[at + 1 :])))
            # In a question, "do" is no Thursday.
            if ideas <= _BESIDE and (len(word) > 2 or len(words) < 3 or at == len(words) - 1):
                return Column(Meaning.BUSY_DAYS if "not" in ideas else Meaning.DAYS, unit)
    return None


def _by_initials(words: list[list[str]]) -> dict[int, Column]:
    """A run such as M T W T F, whose order tells the days apart."""
    letters = "".join(each[0][0] if len(each) == 1 and len(each[0]) < 3 else " " for each in words)
    for days in ((6, 0, 1, 2, 3, 4, 5), range(7), range(6), range(5)):
        for initials in _INITIALS:
            if (start := letters.find("".join(initials[day] for day in days))) >= 0:
                return {
                    start + at: Column(Meaning.DAYS, WEEKDAY_UNITS[day])
                    for at, day in enumerate(days)
                }
    return {}
