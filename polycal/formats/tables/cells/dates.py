"""Reads dates and runs of days. A whole column settles whether day or month comes first."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, timedelta

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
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
_NAME = r"[^\W\d]{3,10}"
_DATE = re.compile(
    r"(?P<y1>\d{4})[-/.年] ?(?P<m1>\d\d?)[-/.月] ?(?P<d1>\d\d?)日?(?!\d)"
    r"|(?P<a>\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d{4}|\d\d)(?!\d)"
    rf"|(?P<d2>\d\d?)\.?[- /]?(?:of |de )?(?P<m2>{_NAME})\.?,?[- /]?(?:de )?(?P<y2>\d{{4}}|\d\d)\b"
    rf"|(?P<m3>{_NAME})\.?[- /](?P<d3>\d\d?)(?:, ?|[- /])(?P<y3>\d{{4}})\b"
    r"|(?P<y4>\d{4})(?P<m4>\d\d)(?P<d4>\d\d)\b"
    r"|(?P<serial>[3-6]\d{4})(?:\.\d+)?\b"
)
# Runs that state their year, or their month and year, once: "1–7 Feb 2027".
_SHORTHANDS = (
    (rf"(?<![\w/.-])(\d\d?)\.{_TO}(\d\d?)(\.\d\d?\.\d{{4}})", r"\1\3..\2\3"),
    (rf"(?<![\w/.-])(\d\d?\.\d\d?\.){_TO}(\d\d?\.\d\d?\.)(\d{{4}})", r"\1\3..\2\3"),
    (rf"(?<![\w/.-])(\d\d?)\.?{_TO}(\d\d?) ({_NAME}) (\d{{4}})", r"\1 \3 \4..\2 \3 \4"),
    (rf"\b(\d\d? {_NAME}){_TO}(\d\d? {_NAME}) (\d{{4}})", r"\1 \3..\2 \3"),
    (rf"\b({_NAME}) (\d\d?){_TO}(\d\d?),? (\d{{4}})", r"\1 \2 \4..\1 \3 \4"),
    (rf"\b({_NAME} \d\d?){_TO}({_NAME} \d\d?),? (\d{{4}})", r"\1 \3..\2 \3"),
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


def _date(match: re.Match[str], order: str) -> date:
    if match["serial"]:
        return _SPREADSHEET_EPOCH + timedelta(int(match["serial"]))
    if match["a"]:
        parts = dict(zip(order, match.group("a", "b", "c"), strict=True))
    else:
        form = next(digit for digit in "1234" if match[f"y{digit}"])
        parts = {part: match[part + form] for part in "ymd"}
    year = int(parts["y"])
    if len(parts["y"]) == 2:
        year += 2000 if year < 70 else 1900
    return date(year, _month(parts["m"]), int(parts["d"]))


def parse_ranges(text: str, order: str) -> tuple[DateRange, ...]:
    """Dates and runs of dates. `order` is that of an all-number date: "dmy", "mdy" or "ymd"."""
    plain, position = _plain(text), 0
    if re.search(
        r"(?i)^(from|since|after|ab|seit|desde|vanaf|dal|du|[aà] partir)\b|\.\.$", text
    ) and (len(_DATE.findall(plain)) == 1):
        problem = tr("“{text}” has no end. Write the last day too, like 2027-02-01..2027-02-07.")
        raise PolycalError(problem.format(text=text[:60].rstrip(".")))
    runs: list[list[date]] = []
    with suppress(ValueError):
        for match in _DATE.finditer(plain):
            between, position = plain[position : match.start()], match.end()
            if runs and len(runs[-1]) == 1 and re.fullmatch(_TO, between):
                runs[-1].append(_date(match, order))
            elif re.fullmatch(r"[ ,;|&+]*((and|und|et|y|en|e) )?", between):
                runs.append([_date(match, order)])
            else:
                raise ValueError
        if runs and re.fullmatch(r"[ ,;]*\.?", plain[position:]):
            return merged(DateRange(run[0], run[-1]) for run in runs)
    raise PolycalError(
        tr(
            "“{text}” is not a date. Write it like 2027-02-01, "
            "or a run of days like 2027-02-01..2027-02-07."
        ).format(text=text[:60])
    )


def parse_date(text: str, order: str) -> date:
    first, *others = parse_ranges(text, order)
    if others or first.first != first.last:
        raise PolycalError(tr("“{text}” is more than one date.").format(text=text[:60]))
    return check_date(first.first)


def settle_order(
    cells: Iterable[tuple[int, str]],
    parse: Callable[[str, str], object],
    today: date,
    ask: Callable[[int, str, list[tuple[str, str]]], str],
    doubts: Doubts,
) -> str:
    """The order in which `parse` accepts the most of these numbered cells; a tie is asked."""
    doubtful: dict[str, tuple[int, re.Match[str]]] = {}
    for text, row in {text: row for row, text in reversed(list(cells))}.items():
        numeric = [match for match in _DATE.finditer(_plain(text)) if match["a"]]
        if numeric:
            doubtful[text] = (row, max(numeric, key=lambda m: int(m["a"]) != int(m["b"])))
    if not doubtful:
        return "dmy"
    matches = [match for _, match in doubtful.values()]
    orders = ["dmy", "mdy"]
    # 26-12-20 is a candidate for year first only if that brings it nearer to today.
    if all(
        len(m["c"]) == 2
        and abs(int(m["a"]) - today.year % 100) < abs(int(m["c"]) - today.year % 100)
        for m in matches
    ):
        orders.append("ymd")
    results: dict[str, dict[str, object]] = {order: {} for order in orders}
    for order, values in results.items():
        for text in doubtful:
            with suppress(PolycalError):
                values[text] = parse(text, order)
    most = max(map(len, results.values()))
    orders = [order for order in orders if len(results[order]) == most]
    if "dmy" in orders and "mdy" in orders and all(match["mark"] == "." for match in matches):
        orders.remove("mdy")  # Those who write dots put the day first.
    differing = [
        doubtful[text] for text in doubtful if len({results[o].get(text) for o in orders}) > 1
    ]
    if not differing:
        _note_order(matches, orders[0], doubts)
        return orders[0]
    row, match = min(differing, key=lambda found: found[0])
    choices = [(_example(match, order), order) for order in orders]
    doubt = tr("The date {text} is ambiguous: the day or the month could come first.")
    return ask(row, doubt.format(text=match[0]), choices)


def _example(match: re.Match[str], order: str) -> str:
    name = {"dmy": tr("Day first"), "mdy": tr("Month first"), "ymd": tr("Year first")}[order]
    try:
        day = _date(match, order)
    except ValueError:
        return name
    return f"{name}: {day.day} {day:%B %Y}"


def _note_order(matches: list[re.Match[str]], order: str, doubts: Doubts) -> None:
    """Say so when no number above 12 settled the order."""
    if all(int(match["a"]) <= 12 and int(match["b"]) <= 12 for match in matches):
        for match in [match for match in matches if int(match["a"]) != int(match["b"])][-1:]:
            note = tr("{text} is read this way. {example}.")
            doubts.note(note.format(text=match[0], example=_example(match, order)))
