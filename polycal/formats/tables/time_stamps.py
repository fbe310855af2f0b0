"""When each row of a form's answers was filled in."""

import re
from contextlib import suppress
from datetime import datetime

from polycal.formats.tables.reading import Meaning
from polycal.formats.tables.table import Table
from polycal.group.parsing.words import bare_letters

_HEADING = re.compile(
    "timestamp|zeitstempel|horodateur|marcatemporal|tijdstempel|informazionicronologiche|carimbo"
    "|submi(t|ssion)|completiontime|^created|^responded"
)
_DATE_AND_TIME = re.compile(r"\d[-/.]\d+[-/.]\d+,?[ T]\d\d?:\d\d")


def time_stamps(table: Table) -> dict[int, datetime]:
    """By row. Empty unless a column that is otherwise unread says so for every row."""
    reading = table.reading
    for at in reading.positions(Meaning.IGNORE):
        is_first = at == 0 and all(_DATE_AND_TIME.search(row[0][:60]) for row in table.rows)
        if is_first or _HEADING.search(bare_letters(reading.headings[at])):
            texts = {row.number: row[at][:60] for row in table.rows}
            readings = [each for first in (True, False) if (each := _read(texts, first))]
            orders = [sorted(each, key=each.__getitem__) for each in readings]
            for stamps, order in zip(readings, orders, strict=True):
                # Where day and month could be swapped, a form lists its answers as they came.
                if orders[0] == orders[-1] or order == list(texts):
                    return stamps
    return {}


def _read(texts: dict[int, str], is_day_first: bool) -> dict[int, datetime]:
    from dateutil.parser import parse

    stamps = {}
    with suppress(ValueError, OverflowError):
        for row, text in texts.items():
            numbers = re.match(r"(\d\d?)[-/.](\d\d?)[-/.]", text)
            if numbers and int(numbers[2 if is_day_first else 1]) > 12:
                return {}
            stamps[row] = parse(text, dayfirst=is_day_first and bool(numbers), ignoretz=True)
        return stamps
    return {}
