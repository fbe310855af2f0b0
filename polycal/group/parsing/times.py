"""Reads times of day, stretches of hours and a week of free hours."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import time

from polycal.errors import PolycalError
from polycal.group.parsing.weekdays import parse_weekdays
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.hours import FreeHours, Window
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY

_MAX_LENGTH = 1000
_HOUR_WORDS = "uhr|uur|hrs|hs|horas|h"
_SUFFIX = rf"[ap]\.?m\b\.?|[ap]\b|(?:{_HOUR_WORDS})\b|noon|midnight"
_TIME = rf"(?:\d[\d:.h]{{0,9}}(?: ?(?:{_SUFFIX}))?|noon|midnight)"
_TO = r"-+|~|to|until|'?till?|through|thru|and|bis|tot|[aà]|hasta|alle"
WINDOW = re.compile(
    rf"(?:\b(?:from|between|von|de|van|dalle) )?(?P<start>{_TIME}) ?(?:{_TO}) ?(?P<end>{_TIME})"
    rf"|(?:\bany ?time )?\b(?:not before|after|from|ab|nach|apr[eè]s|vanaf) (?P<after>{_TIME})"
    r"(?: on(?:wards?)?(?! \w)| onwards?| (?:till?|until) late)?"
    rf"|(?P<onwards>{_TIME}) ?(?:\+|onwards?|(?:or|and) later|(?:{_TO}) ?late)"
    rf"|(?:\bany ?time )?\b(?:not after|before|until|till?|bis|vor|avant) (?P<before>{_TIME})"
    r"|\b(?:all day|any ?time)\b",
    re.IGNORECASE,
)
# It could be before or after noon: neither "02:30" nor "2:30 pm".
OPEN_TIME = re.compile(r"([1-9]|1[01])(?:[:.]([0-5]\d)(?::00)?)?")
_OPEN_END = re.compile(rf"([1-9]|1[012])(?:[:.][0-5]\d(?::00)?)?( ?(?:{_HOUR_WORDS}))?")
_AFTER_DAYPART = re.compile(
    r"(?i)\b(?:afternoon|evening)s?,? ((?:after |from )?(?:1[012]|[1-9])(?:[:.]\d\d)?)"
    r"(?![\d:.]| ?[ap]\.?m?\b)"
)
_HALF = re.compile(r"([ap]\.?m?\.?|noon|midnight)$")
_END_OF_DAY = re.compile(rf"24([:.h]?00)? ?({_HOUR_WORDS})?")
_HALF_DAY = MINUTES_PER_DAY // 2
_LAST_AFTERNOON_HOUR = 7
# Hours that begin earlier are taken for the afternoon, and from the second on for the morning.
FIRST_MORNING_HOUR, FIRST_SURE_HOUR = 6, 9
_SEPARATORS = " ,;:&/|().\n"


def parse_time(text: str, clock: str = "") -> time:
    """`clock` settles an open time: "24h", "pm", or "daytime" for 8 am to 7 pm."""
    plain = _plain(text).casefold()
    plain = re.sub("(12(:00)? ?)?noon", "12pm", re.sub("(12(:00)? ?)?midnight", "12am", plain))
    if clock and (match := OPEN_TIME.fullmatch(plain)):
        hour = int(match[1])
        is_pm = clock == "pm" or (clock == "daytime" and hour <= _LAST_AFTERNOON_HOUR)
        return time(hour + 12 * is_pm, int(match[2] or 0))
    match = re.fullmatch(
        rf"(\d\d?)(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.?m?\.?|({_HOUR_WORDS}))?", plain, re.ASCII
    )
    if match:
        hour, minute, half = int(match[1]), int(match[2] or 0), match[3]
        # A bare "7" could be morning or evening, and "0.75" is a spreadsheet's 18:00.
        is_clear = 1 <= hour <= 12 if half else hour > 12 or match[2] or match[4]
        if is_clear and hour < 24 and minute < 60 and not plain.startswith("0."):
            return time(hour % 12 + 12 * (half == "p") if half else hour, minute)
    raise PolycalError(
        tr("“{text}” is not a clear time of day. Write it like 19:00 or 7 pm.").format(
            text=text[:60]
        )
    )


def open_starts(text: str) -> list[str]:
    """The times in it that begin something and could be before or after noon."""
    plain = _plain(text).casefold()
    starts = [_open_start(match) for match in WINDOW.finditer(plain)]
    return [start for start in starts or [plain] if OPEN_TIME.fullmatch(start)]


def _open_start(match: re.Match[str]) -> str:
    """Empty where the rest says which is meant, as in "6-9pm", "9-5" and "after 6"."""
    if lone := match["after"] or match["onwards"] or match["before"]:
        hour = OPEN_TIME.fullmatch(lone)
        return lone if hour and int(hour[1]) > _LAST_AFTERNOON_HOUR else ""
    start, end = OPEN_TIME.fullmatch(match["start"] or ""), _OPEN_END.fullmatch(match["end"] or "")
    if not (start and end):
        return ""
    first, last = int(start[1]), int(end[1])
    passes_noon = last < first or (last == 12 and first > _LAST_AFTERNOON_HOUR)
    return "" if passes_noon and first >= FIRST_MORNING_HOUR else start[0]


def _window(match: re.Match[str], clock: str) -> Window:
    is_open = bool(OPEN_TIME.fullmatch(_open_start(match)))
    if lone := match["after"] or match["onwards"] or match["before"]:
        limit = parse_time(lone, clock if is_open else "pm")
        return Window.between(time(), limit) if match["before"] else Window.between(limit, time())
    if not match["start"]:
        return Window(0, MINUTES_PER_DAY)
    first, last = match["start"], match["end"]
    end = time() if _END_OF_DAY.fullmatch(last) else _as_written(last)
    start = _as_written(first)
    if is_open and (clock or start.hour < FIRST_MORNING_HOUR):
        start = parse_time(first, clock or "pm")
    elif is_open and start.hour < FIRST_SURE_HOUR and first.isdecimal() and last.isdecimal():
        problem = tr("“{text}” could be before or after noon. Write it like 6-9 pm or 18:00-21:00.")
        raise PolycalError(problem.format(text=match[0]))
    elif OPEN_TIME.fullmatch(first) and _HALF.search(last):
        # In "6:30-9:00 pm" both are after noon, but not in "11:00-1:00 pm".
        start = time_of(minute_of(end) - _within_half_a_day(start, end))
    # An open end is the next such time, as in "9:00-5:00", unless the clock is of 24 hours.
    if _OPEN_END.fullmatch(last) and (start.hour <= 12 or is_open or _HALF.search(first)):
        end = time_of(minute_of(start) + _within_half_a_day(start, end))
    if start == end and not _END_OF_DAY.fullmatch(last):
        problem = tr("“{text}” ends when it begins. A whole day is 00:00-24:00.")
        raise PolycalError(problem.format(text=match[0]))
    return Window.between(start, end)


def _as_written(text: str) -> time:
    return parse_time(f"{text}h" if text.isdecimal() and len(text) < 3 else text)


def _within_half_a_day(start: time, end: time) -> int:
    return (minute_of(end) - minute_of(start) - 1) % _HALF_DAY + 1


def parse_window(text: str, clock: str = "") -> Window:
    """Such as "17:00-22:00", "9-5", "after 6 pm" or, past midnight, "22:00-02:00"."""
    match = WINDOW.fullmatch(_plain(text).casefold())
    if not match:
        raise PolycalError(
            tr("“{text}” is not a stretch of hours. Write it like 17:00-22:00.").format(
                text=text[:60]
            )
        )
    return _window(match, clock)


def parse_free_hours(text: str, clock: str = "") -> FreeHours:
    """Such as "9am-5pm Mon-Fri" or "Mon-Fri 12:00-13:00, 18:00-22:00; Sat 10:00-23:00"."""
    plain = _plain(re.sub(r"\s*\n", ";", text[: _MAX_LENGTH + 1]))
    matches = list(WINDOW.finditer(plain))
    if not matches or len(text) > _MAX_LENGTH:
        raise _not_free_hours(text)
    starts, ends = [each.start() for each in matches], [each.end() for each in matches]
    gaps = [plain[end:start] for end, start in zip([0, *ends], [*starts, None], strict=True)]
    windows = [parse_window(match[0], clock) for match in matches]
    return FreeHours.of(zip(list(_weekdays_beside(gaps, text)), windows, strict=True))


def _weekdays_beside(gaps: list[str], text: str) -> Iterator[frozenset[int]]:
    """For each stretch of hours, from the text before it or else after it."""
    weekdays, waiting, is_led = EVERY_WEEKDAY, 0, False
    for number, gap in enumerate(gaps):
        is_last = number == len(gaps) - 1
        after, before = (gap, "") if is_last else ("", gap)
        # In "9-5 Mon-Fri, Sat 10-2" the text between the hours belongs to both.
        if waiting and not (is_led or is_last) and gap.lstrip()[:1] not in ",;":
            after, _, before = gap.rpartition(";" if ";" in gap else ",")
        if _names_days(after):
            if is_led:
                raise _not_free_hours(text)
            yield from [parse_weekdays(after.strip(_SEPARATORS))] * waiting
            weekdays, waiting = EVERY_WEEKDAY, 0
        if is_last or _names_days(before) or (is_led and ";" in gap):
            yield from [weekdays] * waiting
            waiting, is_led = 0, _names_days(before)
            weekdays = parse_weekdays(before.strip(_SEPARATORS)) if is_led else weekdays
        waiting += 1


def _names_days(gap: str) -> bool:
    return gap.strip(_SEPARATORS).casefold() not in ("", "and", "or", "und", "et", "y")


def _not_free_hours(text: str) -> PolycalError:
    return PolycalError(
        tr(
            "“{text}” is not a list of free hours. "
            "Write it like “09:00-17:00” or “Mon-Fri 18:00-22:00; Sat 10:00-23:00”."
        ).format(text=text[:60])
    )


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[: _MAX_LENGTH + 1])
    text = " ".join(re.sub("[–—−‐]", "-", text).split())
    text = re.sub(r"(?i)(?<=\d) in the (afternoon|evening)s?", "pm", text)
    return _AFTER_DAYPART.sub(r"\1pm", text)
