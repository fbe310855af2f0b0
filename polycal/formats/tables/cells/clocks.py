"""A whole column settles whether a time such as "2:30" is before or after noon."""

import re
from collections.abc import Sequence
from contextlib import suppress

from polycal.errors import PolycalError
from polycal.formats.tables.cells.times import find_hours, split_weekdays
from polycal.formats.tables.table import Table
from polycal.group.parsing.times import (
    FIRST_MORNING_HOUR,
    FIRST_SURE_HOUR,
    open_starts,
    parse_time,
    parse_window,
)
from polycal.language import tr

_EVENING = 17 * 60
_EARLIEST_RISER = 5
_SMALL_HOURS = re.compile("0[1-3]:")
# A column's doubts show within so many different cells.
_MOST_TEXTS = 2000


def settle_clock(table: Table, position: int, cells: Sequence[tuple[int, str]]) -> str:
    """For `parse_time`, and empty if the cells need none."""
    rows = {text: row for row, text in reversed(cells)}
    doubtful, clear = [], []
    for text in list(rows)[-_MOST_TEXTS:]:
        is_range = bool(find_hours(text))
        starts = open_starts(text if is_range else split_weekdays(text)[1])
        doubtful += [
            (int(re.split("[:.]", each)[0]), rows[text], text, is_range, each.isdigit())
            for each in starts
            if is_range or not each.isdigit()
        ]
        clear += [] if starts else [text]
    hour, row, text, is_range, _ = min(doubtful, default=(FIRST_SURE_HOUR, 0, "", False, False))
    is_bare = any(each[-1] and each[0] < FIRST_SURE_HOUR for each in doubtful)
    # A spreadsheet takes a typed 2:30 for the night, whatever was meant.
    if table.reading.grid.name and (early := [each for each in clear if _SMALL_HOURS.match(each)]):
        note = tr("The time {text} is read as before dawn.")
        table.doubts.note(note.format(text=early[-1][:60]))
    if hour >= FIRST_SURE_HOUR:
        return ""
    has_halves = any(re.search(r"(?i)\d ?[ap]\.?m?\b", each) for each in clear)
    is_24h = any(re.search(r"(?<![\d:.])(1[3-9]|2[0-3])(\d\d)?(?!\d)", each) for each in clear)
    if has_halves and max(doubtful)[0] < FIRST_SURE_HOUR and all(map(_is_evening, clear)):
        likeliest = "pm"
    elif is_24h and (hour >= _EARLIEST_RISER or not is_range):
        likeliest = "24h"
    elif hour < FIRST_MORNING_HOUR:
        likeliest = "daytime" if is_range or has_halves else ""
    else:
        likeliest = "" if is_bare else "24h"
    labels = {
        "daytime": tr("In the daytime, from 8 am to 7 pm"),
        "pm": tr("After noon"),
        "24h": tr("As written, on the 24-hour clock"),
    }
    first = likeliest or ("pm" if is_bare else "daytime")
    choices = [(labels[unit], unit) for unit in dict.fromkeys([first, *labels])]
    doubt = tr("The time {text} could be before or after noon.").format(text=text[:60])
    if likeliest:
        return table.assume_unit(position, f"{doubt} {tr('It is read:')}", choices)
    return table.ask_unit(position, row, doubt, choices, tr("Write it like 14:30 or 2:30 pm."))


def _is_evening(text: str) -> bool:
    with suppress(PolycalError):
        if hours := find_hours(text):
            return parse_window(hours[0]).start >= _EVENING
        return 60 * parse_time(split_weekdays(text)[1]).hour >= _EVENING
    return True
