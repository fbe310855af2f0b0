"""Reads dates and runs of days."""

import re
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.group.parsing.weekdays import WEEKDAY_NAMES
from polycal.group.parsing.words import unaccented
from polycal.group.values.dates import DateRange, check_date, merged
from polycal.language import tr

_MONTH_NAMES = (
    "january januar janvier enero januari gennaio janeiro",
    "february februar fevrier febrero februari febbraio fevereiro",
    "march marz maerz mrz mars marzo maart marco",
    "april avril abril aprile",
    "may mai mayo mei maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_WEEKDAY = r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? "
_FROM = re.compile(r"(?:^|(?<=[,;] ))(?:from|vom|von|du|del|desde(?: el)?|de|van|dal) ")
_CLOCK = r"(?:t|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?: ?z| utc|[-+]\d\d:?\d\d)?"
_TO = (
    r" ?(?:\.{2,3}|[-–—~/]|--|->|→|to|until|till|through|thru"
    r"|bis(?: zum)?|au|al|a|ate|hasta(?: el)?|t/m|tot(?: en met)?) ?"
)
_MONTH = "(?:{})[a-z]*".format("|".join({name[:3] for name in " ".join(_MONTH_NAMES).split()}))
_DATE = re.compile(
    r"(?P<y1>\d{4})[-/.年] ?(?P<m1>\d\d?)[-/.月] ?(?P<d1>\d\d?)日?(?!\d)"
    r"|(?P<a>\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)"
    r"(?:(?P=mark) ?(?P<c>\d{4}|\d\d)|(?<!-\d)(?<!-\d\d)(?:\.(?!\.))?)(?!\d)"
    rf"|(?P<d2>\d\d?)\.?[- /]?(?:of |de )?(?P<m2>{_MONTH})"
    rf"(?:\.?,?[- /]?(?:de )?(?P<y2>\d{{4}}|\d\d(?! {_MONTH}))\b|\.(?!\.))?"
    rf"|(?P<m3>{_MONTH})\.?[- /](?P<d3>\d\d?)(?:(?:, ?|[- /])(?P<y3>\d{{4}}))?\b"
    r"|(?P<y4>\d{4})(?P<m4>\d\d)(?P<d4>\d\d)\b"
    r"|(?P<serial>[3-6]\d{4})(?:\.\d+)?\b"
)
# Runs that state their month once: "1–7 Feb".
_SHORTHANDS = (
    (rf"(?<![\w/.-])(\d\d?)\.{_TO}(\d\d?)(\.\d\d?\.)", r"\1\3-\2\3"),
    (
        rf"(^|[,;|&+] ?|(?:\d{{4}}|\b(?:and|und|et|y|en|e)) )(\d\d?)\.?{_TO}(\d\d?) ?({_MONTH})",
        r"\1\2 \4..\3 \4",
    ),
    (rf"(?<!\d )\b({_MONTH})\.? (\d\d?){_TO}(\d\d?)\b(?! {_MONTH})", r"\1 \2..\1 \3"),
)
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def _plain(text: str) -> str:
    text = _FROM.sub("", unaccented(text))
    text = re.sub(rf"{_WEEKDAY}|(?<=\d)(?:{_CLOCK}|(?:st|nd|rd|th|er|o)\b)", "", text)
    text = re.sub(r"\b([a-z]{2,})(?:-feira)?\.?,? (?=\d)", _without_weekday, text)
    text = re.sub(r"(?<=\d)\. (?=[a-z]{3})(?!bis)| de (?=\w)", " ", text)
    for shorthand, in_full in _SHORTHANDS:
        text = re.sub(shorthand, in_full, text)
    return text


def _without_weekday(match: re.Match[str]) -> str:
    """ "Mar" is March, though it is also a Tuesday."""
    is_month = len(match[1]) > 2 and any(f" {match[1]}" in f" {names}" for names in _MONTH_NAMES)
    is_weekday = any(f" {match[1]}" in f" {names}" for names in WEEKDAY_NAMES)
    return "" if is_weekday and not is_month else match[0]


def _month(word: str) -> int:
    if word.isdigit():
        return int(word)
    # No month, or more than one, is a ValueError.
    (number,) = (n for n, names in enumerate(_MONTH_NAMES, 1) if f" {word}" in f" {names}")
    return number


class _Written(NamedTuple):
    year: int | None
    month: int
    day: int

    def in_year(self, year: int) -> date:
        return date(year, self.month, self.day)


def _written(match: re.Match[str], order: str) -> _Written:
    if match["serial"]:
        return _Written(*(_SPREADSHEET_EPOCH + timedelta(int(match["serial"]))).timetuple()[:3])
    if match["a"]:
        parts = dict(zip(order or _only_order(match), match.group("a", "b", "c"), strict=True))
    else:
        form = next(digit for digit in "1234" if match[f"d{digit}"])
        parts = {part: match[part + form] for part in "ymd"}
    year = int(parts["y"]) if parts["y"] else None
    if year is not None and len(parts["y"]) == 2:
        year += 2000 if year < 70 else 1900
    return _Written(year, _month(parts["m"]), int(parts["d"] or 0))


def _only_order(match: re.Match[str]) -> str:
    first, second = int(match["a"]), int(match["b"])
    if second > 12:
        return "mdy"
    # Those who write dots put the day first.
    if first > 12 or first == second or match["mark"] == ".":
        return "dmy"
    doubt = tr("The date {text} is ambiguous: the day or the month could come first.")
    raise PolycalError(doubt.format(text=match[0]))


def _run(first: _Written, last: _Written, today: date | None) -> DateRange:
    """One end may take its year from the other, as in "20 Dec - 2 Jan 2029"."""
    passes_new_year = first.month > last.month
    if last.year is not None:
        year = last.year
    elif first.year is not None:
        year = first.year + passes_new_year
    elif today:
        year = today.year + ((last.month, last.day) < (today.month, today.day))
    else:
        raise ValueError
    first_year = year - passes_new_year if first.year is None else first.year
    return DateRange(first.in_year(first_year), last.in_year(year))


def numeric_dates(text: str) -> list[re.Match[str]]:
    """Those whose meaning depends on the order, with the groups a, b, c and mark."""
    return [match for match in _DATE.finditer(_plain(text)) if match["a"]]


def parse_ranges(text: str, order: str = "", today: date | None = None) -> tuple[DateRange, ...]:
    """Dates and runs of dates.

    `order` is that of an all-number date: "dmy", "mdy" or "ymd". Without it, one that could be
    either is refused. With `today`, a run with no year is the next one that is not over.
    """
    plain, position = _plain(text), 0
    if re.search(
        r"(?i)^(from|since|after|ab|seit|desde|vanaf|dal|du|[aà] partir)\b|\.\.$", text
    ) and (len(_DATE.findall(plain)) == 1):
        problem = tr("“{text}” has no end. Write the last day too, like 2027-02-01..2027-02-07.")
        raise PolycalError(problem.format(text=text[:60].rstrip(".")))
    runs: list[list[_Written]] = []
    with suppress(ValueError):
        for match in _DATE.finditer(plain):
            between, position = plain[position : match.start()], match.end()
            if runs and len(runs[-1]) == 1 and re.fullmatch(_TO, between):
                runs[-1].append(_written(match, order))
            elif re.fullmatch(r"[ ,;|&+]*((and|und|et|y|en|e) )?", between):
                runs.append([_written(match, order)])
            else:
                raise ValueError
        if runs and re.fullmatch(r"[ ,;]*\.?", plain[position:]):
            return merged(_run(run[0], run[-1], today) for run in runs)
    raise PolycalError(
        tr(
            "“{text}” is not a date. Write it like 2027-02-01, "
            "or a run of days like 2027-02-01..2027-02-07."
        ).format(text=text[:60])
    )


def parse_date(text: str, order: str = "", today: date | None = None) -> date:
    first, *others = parse_ranges(text, order, today)
    if others or first.first != first.last:
        raise PolycalError(tr("“{text}” is more than one date.").format(text=text[:60]))
    return check_date(first.first)
