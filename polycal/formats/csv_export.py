"""Writes relationships and people as CSV that imports back the same."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import compress
from pathlib import Path

from polycal.formats import storage
from polycal.formats.tables.grid import FORMULA_START
from polycal.group.model.group import Group
from polycal.group.values.dates import DateRange, weekday_codes
from polycal.group.values.rhythm import Rhythm, exact_text
from polycal.scheduling.problem import EVERY_WEEKDAY, Pace


def write_pairs_csv(group: Group, path: Path, notes: bool = False) -> None:
    """Private notes are written only with `notes`."""
    wished = group.options.pace is Pace.WISHED
    only_pairs = all(len(key) == 2 for key in group.relationship)
    header = ["person_a", "person_b"] if only_pairs else ["people"]
    header += ["every" if wished else "growth_rate"]
    header += ["last_met", "time", "minutes", "place", "days", "paused"]
    rows = []
    for each in group.relationships:
        names = [group.person[person_id].name for person_id in each.people]
        rows.append(
            [
                *(names if only_pairs else [" & ".join(map(_quoted, names))]),
                _rhythm(each.rhythm, wished),
                str(each.last_met or ""),
                "" if each.start is None else f"{each.start:%H:%M}",
                str(each.minutes or ""),
                each.place,
                "" if each.weekdays == EVERY_WEEKDAY else _weekdays(each.weekdays),
                _ranges(each.pauses),
                each.title,
                str(each.between or ""),
                each.note if notes else "",
            ]
        )
    _write(path, header, ["title", "between", "note"], rows)


def write_people_csv(group: Group, path: Path) -> None:
    rows = [
        [
            person.name,
            _weekdays(person.weekdays),
            "" if person.weekly_cap is None else str(person.weekly_cap),
            _ranges(person.away),
            person.colour,
            str(person.free_hours or ""),
            person.timezone,
            str(person.daily_cap) if person.daily_cap > 1 else "",
            weekday_codes(person.if_need_be),
            str(person.rota or ""),
            person.public_holidays,
        ]
        for person in group.people
    ]
    optional = ["free_hours", "timezone", "max_per_day", "if_need_be", "rota", "public_holidays"]
    _write(path, ["name", "days", "max_per_week", "away", "colour"], optional, rows)


def _quoted(name: str) -> str:
    """For a cell of several names."""
    is_unclear = "&" in name or "\n" in name or name.startswith('"')
    return '"' + name.replace('"', '""') + '"' if is_unclear else name


def _rhythm(rhythm: Rhythm, wished: bool) -> str:
    # Not `describe`, whose words follow the language of the window.
    if rhythm.per_week:
        return "twice a week" if rhythm.per_week == 2 else f"{rhythm.per_week} times a week"
    return exact_text(rhythm.interval if wished else rhythm.rate)


def _weekdays(weekdays: frozenset[int]) -> str:
    return weekday_codes(weekdays) or "none"


def _ranges(ranges: Iterable[DateRange]) -> str:
    return " ".join(map(str, ranges))


def _write(
    path: Path, header: list[str], optional: list[str], rows: Sequence[Sequence[str]]
) -> None:
    """The `optional` columns come last, and are left out where they would be empty."""
    used = [True] * len(header)
    used += [any(row[len(header) + column] for row in rows) for column in range(len(optional))]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(compress(header + optional, used))
    writer.writerows(
        [f"'{cell}" if FORMULA_START.match(cell) else cell for cell in compress(row, used)]
        for row in rows
    )
    # Without a byte-order mark, Excel takes UTF-8 for the system's code page.
    storage.write_atomically(path, text.getvalue().encode("utf-8-sig"))
