"""Weekdays and hours as a reply gives them. The words allowed are fewer than in a table."""

import re
from collections.abc import Iterator

from polycal.errors import PolycalError
from polycal.group.edits.claims import WHOLE_DAY, WeeklyTime
from polycal.group.parsing.times import WINDOW, open_starts, parse_window
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.hours import Window
from polycal.language import tr

DAY_NAME = (
    r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun|week)days?|weekends?"
    r"|mon|tues?|weds?|thu(?:rs?)?|fri|sat|sun)\b"
)
_ANY_DAY = r"(?:any|every) ?day|daily"
_EXCEPT = re.compile(r",? ?\b(?:except(?: for)?|but|apart from|other than) ")
_LINKS = r"\b(?:on|at|the|and|or|nor|every|each|any|from(?= \w+ to )|to|through)\b|[-,/&+ ]"
_JOINT = re.compile(r"[ ,;]*(?:(?:and|or|&)\b)?[ ,]*")
# "Until 2am" says nothing of when they begin.
_EARLIEST_LIMIT = 5 * 60


def read_weekly(text: str) -> tuple[WeeklyTime, ...]:
    """Days before their hours, or hours before their days. `text` is in lower case."""
    if re.match(rf"(on |at )?{DAY_NAME}", text):
        text = re.sub(rf"(,| and) (all day|any ?time) (?:on |at )?({DAY_NAME})$", r"\1 \3 \2", text)
    hours = list(WINDOW.finditer(text))
    starts, ends = [each.start() for each in hours], [each.end() for each in hours]
    gaps = [text[end:start] for end, start in zip([0, *ends], [*starts, None], strict=True)]
    named = [not _JOINT.fullmatch(gap) for gap in gaps]
    days = [
        _weekdays(gap.lstrip(";")) if is_named else frozenset()
        for gap, is_named in zip(gaps, named, strict=True)
    ]
    windows = [_window(each, any(named)) for each in hours]
    hours_first = not named[0]
    if hours and not _pairs_clearly(gaps, named, windows):
        raise PolycalError(tr("It is not clear which hours go with which days."))
    if not (hours or named[0]):
        raise PolycalError(tr("It does not say when."))
    if hours_first and _EXCEPT.search(text):
        return (WeeklyTime(days[-1], ()),)
    if hours_first:
        return tuple(_paired(days[::-1], windows[::-1]))[::-1]
    return tuple(_paired(days, windows))


def _pairs_clearly(gaps: list[str], named: list[bool], windows: list[Window]) -> bool:
    """Not "after 6pm and weekends", "Mondays or after 6pm" or "any day but Monday after 6pm"."""
    days = [gap.strip() for gap, is_named in zip(gaps, named, strict=True) if is_named]
    if any(map(_EXCEPT.search, days)):
        return windows == [WHOLE_DAY] and not named[0]
    if not named[0]:
        return not days or (named[-1] and not any(re.match(r"[,;&]|(and|or)\b", d) for d in days))
    if named[-1] and not re.match(r"[,;&]|(and|or)\b", days[-1]):
        return False
    return not any(re.search(r"(\b(and|n?or)|&)$|^[^,]+, (and|or) ", each) for each in days)


def _paired(days: list[frozenset[int]], windows: list[Window]) -> Iterator[WeeklyTime]:
    """Each list of days takes the hours that follow it, up to the next list."""
    starts = [at for at, weekdays in enumerate(days) if weekdays or at == 0]
    for start, end in zip(starts, [*starts[1:], len(days)], strict=True):
        yield WeeklyTime(days[start], tuple(windows[start:end]))


def single_days(text: str) -> list[str]:
    """The names that might mean one day, such as "Tuesday", rather than that day every week."""
    if re.search(r"\b(every|each|any(?! ?time))", text):
        return []
    text = re.sub(r"\bmon(day)?( ?- ?| to | through )fri(day)?\b", "", text)
    return [name for name in re.findall(rf"\b{DAY_NAME}", text) if not re.search("(y|nd)s$", name)]


def _weekdays(text: str) -> frozenset[int]:
    wanted, *unwanted = _EXCEPT.split(text, maxsplit=1)
    days = _listed(wanted if wanted.strip() else "any day")
    left_out = _listed(unwanted[0]) if unwanted else frozenset()
    if not left_out < days:
        raise PolycalError(tr("It is not clear which days are meant."))
    return days - left_out


def _listed(text: str) -> frozenset[int]:
    text = re.sub(r"\b(?:during|in) the week\b", "weekdays", text)
    if unknown := re.sub(rf"\b(?:{_ANY_DAY}|{DAY_NAME})|{_LINKS}", " ", text).split():
        raise PolycalError(tr("“{text}” is not understood.").format(text=" ".join(unknown)))
    text = re.sub(r"\b(?:at|nor|each|any|every)\b", " ", re.sub(_ANY_DAY, "all", text))
    return parse_weekdays(text)


def _window(match: re.Match[str], on_weekdays: bool) -> Window:
    """Where a table's column would settle the hours, a reply has nothing to go by."""
    text, limit = match[0], match["after"] or match["onwards"] or match["before"]
    # "10.02-14.02" may be dates, and without weekdays so may "18-22".
    last = limit or match["end"] or ""
    is_bare = not on_weekdays and last.isdecimal() and int(last) > 12
    may_be_dates = is_bare or re.fullmatch(r"\d+\.(0[1-9]|1[0-2])", last)
    if not (may_be_dates or open_starts(text) or " and " in text):
        window = parse_window(text)
        if not limit or (window.start or window.end) % WHOLE_DAY.end >= _EARLIEST_LIMIT:
            return window
    problem = tr("“{text}” could mean several things. Write hours like 6-9pm, dates like 3-7 Feb.")
    raise PolycalError(problem.format(text=text))
