"""What a heading may mean. It is understood only if every word of it is."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from polycal.formats.tables.cells.times import could_be_a_count, split_hours
from polycal.formats.tables.proposal.vocabulary import IDEAS
from polycal.formats.tables.reading import NAME_PARTS, Column, Meaning
from polycal.group.fields import COLUMNS
from polycal.group.parsing.intervals import PERIOD_DAYS
from polycal.group.parsing.words import unaccented

ROLES = ("mentor", "mentee", "manager", "report", "friend", "partner", "person")
_PERIODS = frozenset(PERIOD_DAYS)
# In brackets, "at work" turns free days into busy ones, and "after work" or "not at work" does not.
_OCCUPATIONS = frozenset(("away", "work", "holiday"))
_APART_FROM = re.compile(r"(?i)\b(after|before|outside|off|excl\w*|nach|hors|après)\b")
# "Availability (no mornings)" still lists free days.
_EXCEPTION = re.compile(r"(?i)\b(no|except) (?!free|avail)\w+")
_JOINED = {spelling.replace(" ", ""): ideas for spelling, ideas in IDEAS.items()} | IDEAS
_JOINTS = ("a", "b", "s", "n", "x", "to", "in", "of", "on")
_LONGEST_PHRASE = 5
_BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]?|(?<=\?).+", re.DOTALL)
_EXAMPLE = re.compile(r"\b(e\.? ?g|z\.? ?b|ex|ej|bijv|for example|such as)\b[^)\]]*", re.IGNORECASE)

# The meaning, the ideas of which it needs one from each group, and the further ones it allows.
_RULES: list[tuple[str, str, str]] = [
    (Meaning.GROWTH_RATE, "rate|growth", "per day"),
    (Meaning.LAST_MET, "last", "date when time times to partner dmy mdy"),
    (Meaning.AWAY_FROM, "away|holiday from|start", "date dmy mdy"),
    (Meaning.AWAY_UNTIL, "away|holiday to|end", "date dmy mdy"),
    (Meaning.AWAY, "away|holiday", "date day time when between dmy mdy 1 2 3"),
    (Meaning.AWAY, "away|holiday from to", "date dmy mdy"),
    (Meaning.AWAY, "not free|date", "day when dmy mdy"),
    (Meaning.PUBLIC_HOLIDAYS, "public_holidays|holiday", ""),
    (Meaning.PAUSED, "paused", "date dmy mdy"),
    (Meaning.PAUSED, "paused from to", "date dmy mdy"),
    (Meaning.BUSY_DAYS, "not", "free day weekday daypart when to"),
    ("if_need_be", "if_need_be", "free day weekday"),
    (Meaning.DAYS, "free|day|weekday|when", "daypart to"),
    (Meaning.DAYS, "daypart s|free", "to"),
    (Meaning.TIME, "time|start|when", "day weekday"),
    (Meaning.END, "end", "time"),
    (Meaning.MINUTES, "length|minute", "hour time per"),
    (Meaning.MINUTES, "hour s|per", "time"),
    (Meaning.TIME, "hour", "start"),
    ("between", "between|hour", "time"),
    (Meaning.FREE_HOURS, "free|hour", "time times when day to"),
    (Meaning.FREE_HOURS, "time", ""),
    (Meaning.FREE_FROM, "start|from", "free time hour"),
    (Meaning.FREE_UNTIL, "end|to", "free time hour"),
    ("place", "place", "to"),
    ("rota", "rota", "work"),
]
_RULES += [
    (key, key, "")
    for key, field in COLUMNS.items()
    if field.headings and all(key != meaning for meaning, _, _ in _RULES)
]


@dataclass(frozen=True)
class Someone:
    """A heading that names a person: "Mentor", "Name 2", "Partner's first name"."""

    role: str
    # "1", "2" or "3", which also stands for any later one.
    mark: str
    # One of NAME_PARTS, "whole", "name" for that word alone, or empty.
    part: str
    is_plural: bool


@dataclass(frozen=True)
class Sense:
    ideas: frozenset[str] = frozenset()
    # The likeliest first. The kind of table and the cells decide among them.
    columns: tuple[Column, ...] = ()
    someone: Someone | None = None
    # Words in brackets that are not understood. The cells must then speak for themselves.
    remark: str = ""

    def __bool__(self) -> bool:
        return bool(self.columns or self.someone)


@lru_cache(maxsize=4096)
def understand(heading: str) -> Sense:
    if len(heading) > 200:
        return Sense()
    example = _EXAMPLE.search(heading)
    heading = _EXAMPLE.sub("", heading)
    sense = _sense(ideas_in(heading)) or _slot(heading)
    remark = " ".join(_BRACKETS.findall(heading)).strip()
    if remark and (not sense or _EXCEPTION.search(remark)):
        outside = _sense(ideas_in(_BRACKETS.sub(" ", heading)))
        is_about_days = not outside.ideas.isdisjoint(("day", "weekday", "free", "when", "hour"))
        is_denied = is_about_days and "max" not in outside.ideas and _denies(remark)
        if outside and not is_denied:
            sense = replace(outside, remark=remark)
    # Under "Every (e.g. 2 weeks)", a bare number is no longer sure to be days.
    if example and _PERIODS & {*ideas_in(example[0])} and not _PERIODS & sense.ideas:
        sense = replace(sense, columns=tuple(Column(each.meaning) for each in sense.columns))
    return sense


def _slot(heading: str) -> Sense:
    """A form's column for some hours, such as "Availability [9am-10am]", lists weekdays."""
    hours, rest = split_hours(heading)
    ideas = frozenset(ideas_in(rest)) if hours else frozenset("?")
    is_slot = ideas <= {
        "free",
        "day",
        "weekday",
        "when",
        "time",
        "times",
        "meet",
        "to",
        "s",
        "daypart",
    }
    if not is_slot or (could_be_a_count(hours) and ideas & {"day", "weekday"}):
        return Sense()
    return Sense(frozenset(("when", "slot")), (Column(Meaning.DAYS),))


def _denies(remark: str) -> bool:
    ideas = set(ideas_in(_EXCEPTION.sub("", remark)))
    if ideas & _OCCUPATIONS:
        return "not" not in ideas and not _APART_FROM.search(remark)
    return bool(ideas & {"not", "if_need_be"})


def despite_remark(column: Column, sense: Sense) -> Column | None:
    """For a column of bare numbers, whose unit the unknown words could be."""
    ideas = set(ideas_in(sense.remark))
    units = ideas & {*_PERIODS, "per", "times", "hour", "minute"}
    if column.meaning == Meaning.GROWTH_RATE:
        return column if units <= {"per", "day"} else None
    if column.meaning == Meaning.MAX_PER_WEEK:
        # A limit of days is one of meetups.
        return column if units <= {"day", "times"} else None
    if sense.ideas & {*_PERIODS, "hour", "minute"} or column.meaning != Meaning.EVERY:
        return None if units else column
    if len(units) > 1 or units - _PERIODS:
        return None
    return Column(Meaning.EVERY, f"{units.pop()}s" if units else "")


def words_in(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).replace("×", " x ")
    # German writes "Mentor/in" and "Mitarbeiter*innen" for any gender.
    plain = re.sub(r"[/*:]-?in(nen)?\b", "", unaccented(spaced))
    return re.findall(r"[^\W\d_]+|\d+|/(?= ?[^\W\d_]{2})", plain)


def ideas_in(heading: str) -> list[str]:
    """In order, with "?" for each word that is unknown."""
    words, ideas, at = words_in(heading), [], 0
    while at < len(words):
        for end in range(min(at + _LONGEST_PHRASE, len(words)), at, -1):
            phrase = " ".join(word for word in words[at:end] if word != "/")
            if phrase in IDEAS and "/" not in (words[at], words[end - 1]):
                ideas += IDEAS[phrase].split()
                break
        else:
            ideas += ["/"] if words[at] == "/" else _compound(words[at]) or ["?"]
        at = end
    return _with_per(ideas)


def _compound(word: str, is_start: bool = True) -> list[str] | None:
    """The ideas of words that are run together: "maxperweek", "Mitarbeitername"."""
    if not word:
        return []
    for end in range(len(word), 0, -1) if len(word) < 40 else ():
        piece = word[:end]
        is_long = end > 2 or not piece.isascii() or (piece in _JOINTS and not is_start)
        is_piece = is_long and piece in _JOINED
        if is_piece and (rest := _compound_rest(word[end:])) is not None:
            return [*_JOINED[piece].split(), *rest]
    return None


@lru_cache(maxsize=4096)
def _compound_rest(word: str) -> list[str] | None:
    return _compound(word, is_start=False)


def _with_per(ideas: list[str]) -> list[str]:
    """Before "week", the words "a", "x" and "/" mean "per". Before "weeks" they do not."""
    result = []
    for at, idea in enumerate(ideas):
        following = [*ideas[at + 1 : at + 3], "", ""]
        if idea not in ("a", "x", "/"):
            result.append(idea)
        elif following[0] in _PERIODS and following[1] != "s" and ideas[:at][-1:] != ["every"]:
            result.append("per")
        elif idea == "a" and not following[0]:
            result.append("1")
    return result


def _sense(ordered: list[str]) -> Sense:
    ideas = frozenset(ordered)
    core = ideas - {"meet", "s", "target"}
    columns = [*_caps(core, ideas), *_intervals(core, ordered)]
    for meaning, needed, allowed in _RULES:
        groups = [set(group.split("|")) for group in needed.split()]
        if all(ideas & group for group in groups) and core <= set(allowed.split()).union(*groups):
            columns.append(Column(meaning, _unit(meaning, ideas)))
    if core == {"hour"} and "s" in ideas:
        columns.remove(Column(Meaning.TIME))
    if core == {"day"}:
        columns.reverse()  # "Days" are weekdays, unless they turn out to be numbers.
    if core == {"rate"}:
        columns.append(Column(Meaning.EVERY))  # It also heads "weekly" and "monthly".
    someone = _someone(ideas)
    is_group = "s" in ideas or ideas == {"person"}
    if core in ({"pair"}, {"pair", "name"}) or (is_group and core <= {"person", "name"} and core):
        columns.append(Column(Meaning.PEOPLE))
    return Sense(ideas, tuple(columns), None if "last" in ideas and columns else someone)


def _unit(meaning: str, ideas: frozenset[str]) -> str:
    if meaning == Meaning.MINUTES:
        stated = ideas & {"minute", "hour"}
        return f"{min(stated)}s" if len(stated) == 1 else ""
    return min(ideas & {"dmy", "mdy"}, default="")


def _caps(core: frozenset[str], ideas: frozenset[str]) -> list[Column]:
    periods = core & _PERIODS
    is_cap = "max" in core or ("per" in core and "times" not in core and len(periods) == 1)
    if not is_cap or core - periods - {"max", "per", "times", "number"}:
        return []
    if periods in (set(), {"week"}, {"day", "week"}):
        return [Column(Meaning.MAX_PER_WEEK)]
    return [Column(Meaning.MAX_PER_DAY)] if periods == {"day"} and "s" not in ideas else []


def _intervals(core: frozenset[str], ordered: list[str]) -> list[Column]:
    periods = [idea for idea in ordered if idea in _PERIODS]
    is_gap, is_count = core & {"every", "between"}, core & {"per", "times"}
    allowed = {"every", "often", "between", "per", "times", "number", "to", "partner", "person"}
    allowed |= {"max", "time"} if is_gap else {"rate"} if is_count else set()
    if core - _PERIODS - allowed or not (core & {"every", "often"} or periods):
        return []
    if is_count and len(periods) == 2 and periods[0] == "day" and ordered.count("per") == 1:
        periods = periods[1:]  # "Days per week"
    if len(set(periods)) != 1:
        unit = "days" if is_gap and not periods and not is_count else ""
    elif is_count:
        unit = "" if periods[0] == "day" else f"per_{periods[0]}"
    else:
        unit = f"{periods[0]}s"
    is_plain = core & {"every", "often", "between"} or unit.startswith("per") or "s" in ordered
    return [Column(Meaning.EVERY, unit)] if is_plain else []


def _someone(ideas: frozenset[str]) -> Someone | None:
    if ideas == {"meet"}:
        return Someone("partner", "", "", False)
    if ideas in ({"from"}, {"to"}, {"target"}):
        return Someone("", "1" if "from" in ideas else "2", "", False)
    core = ideas - {"s", "meet", "to"}
    roles = [role for role in ROLES if role in core]
    marks, parts = core & {"1", "2", "3"}, core & {"name", "whole", *NAME_PARTS}
    is_two_people = len([role for role in roles if role not in ("person", "partner")]) > 1
    if not core or core - {*roles, *marks, *parts} or len(marks) > 1 or is_two_people:
        return None
    if "meet" in ideas and not roles:
        return None
    if len(parts) > 1:
        if not parts <= {"name", "whole", "given", "family"}:
            return None
        parts = frozenset({"whole"})
    role = roles[0] if roles else ""
    return Someone(role, min(marks, default=""), min(parts, default=""), "s" in ideas)
