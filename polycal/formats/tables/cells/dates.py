"""A whole column of dates settles whether the day or the month comes first."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
from polycal.group.parsing.dates import numeric_dates, parse_date
from polycal.language import tr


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
        numeric = numeric_dates(text)
        if numeric:
            doubtful[text] = (
                row,
                max(numeric, key=lambda m: (int(m["a"]) != int(m["b"]), bool(m["c"]))),
            )
    if not doubtful:
        return "dmy"
    matches = [match for _, match in doubtful.values()]
    orders = ["dmy", "mdy"]
    # 26-12-20 is a candidate for year first only if that brings it nearer to today.
    if all(
        len(m["c"] or "") == 2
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
        day = parse_date(match[0], order)
    except PolycalError:
        return name
    return f"{name}: {day.day} {day:%B %Y}"


def _note_order(matches: list[re.Match[str]], order: str, doubts: Doubts) -> None:
    """Say so when no number above 12 settled the order."""
    if all(int(match["a"]) <= 12 and int(match["b"]) <= 12 for match in matches):
        for match in [match for match in matches if int(match["a"]) != int(match["b"])][-1:]:
            note = tr("{text} is read this way. {example}.")
            doubts.note(note.format(text=match[0], example=_example(match, order)))
