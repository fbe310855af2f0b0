"""Finds the header among titles, notes and rows of data."""

from collections.abc import Sequence
from dataclasses import replace

from polycal.formats.tables.grid import HEAD_ROWS, Grid, Row
from polycal.formats.tables.proposal import evidence
from polycal.formats.tables.proposal.columns import propose_columns, samples
from polycal.formats.tables.proposal.headings import understand
from polycal.formats.tables.reading import (
    PERSONS,
    Choices,
    Column,
    Meaning,
    TableReading,
    column_letter,
)
from polycal.group.parsing.words import bare_letters, unaccented

_MOST_CANDIDATES = 12
_ANY_TEXT = ("place", Meaning.TITLE, "note", Meaning.IGNORE, *PERSONS)


def chosen_columns(headings: Sequence[str], choices: Choices) -> dict[int, Column]:
    """By position: each choice that names one of these columns."""
    found = {}
    for label, column in choices.columns:
        for plain in (unaccented, bare_letters):
            matches = [at for at, each in enumerate(headings) if plain(each) == plain(label) != ""]
            if matches:
                break
        letters = (
            at
            for at in range(len(headings))
            if column_letter(at) == label and not choices.is_second
        )
        found.update(dict.fromkeys(matches or letters, column))
    return found | dict(choices.picks)


def under(grid: Grid, number: int, choices: Choices) -> TableReading:
    """The reading with this header row, or none for 0."""
    rows = {row.number: row for row in grid.rows[: max(number, 0)] if row.number <= number}
    own, upper = rows.get(number, Row(number, [])), rows.get(number - 1)
    body = grid.rows[len(rows) :]

    def reading(headings: list[str], is_stacked: bool) -> TableReading:
        columns = propose_columns(headings, body, choices, chosen_columns(headings, choices))
        return TableReading(grid, number, tuple(headings), tuple(columns), is_stacked)

    plain = reading([own[at] for at in range(grid.width)], False)
    if upper and (headings := _stacked(upper, own, grid.width)):
        return max(plain, reading(headings, True), key=_understood)
    return plain


def _understood(reading: TableReading) -> tuple[bool, int, int]:
    """The last part prefers "Busy Monday" to "Monday"."""
    read = [at for at, column in enumerate(reading.columns) if column != Column()]
    return reading.is_usable, len(read), sum(len(reading.headings[at]) for at in read)


def _stacked(upper: Row, lower: Row, width: int) -> list[str]:
    """ "Mentor" merged over "Name" and "Email" heads both. Empty if `upper` groups nothing."""
    is_title = len(upper.filled) == 1 and upper[0] and lower[0]
    groups = any(lower[at] and not upper[at] for at in range(1, width))
    if is_title or not groups or any(map(evidence.is_value, upper.filled + lower.filled)):
        return []
    headings, group = [], ""
    for at in range(width):
        group = upper[at] or (group if lower[at] else "")
        heading = lower[at] if lower[at] == group else f"{group} {lower[at]}".strip()
        # A group such as "Details" adds nothing, and must not hide what is under it.
        headings.append(heading if understand(group) or not lower[at] else lower[at])
        group = "" if upper[at] == lower[at] or not lower[at] else group
    return headings


def find_header(grid: Grid, choices: Choices) -> TableReading | None:
    """A row of data can look like a header, so the first wins unless the cells back a later one."""
    head = replace(grid, rows=grid.rows[: 2 * HEAD_ROWS])
    best: tuple[int, TableReading] | None = None
    widest = best_width = tried = 0
    labels = {unaccented(label) for label, _ in choices.columns}
    for position, row in enumerate(head.rows[:HEAD_ROWS]):
        filled, is_widest = row.filled, len(row.filled) > widest
        widest = max(widest, len(filled))
        chosen = sum(unaccented(cell) in labels for cell in filled)
        nearby = [*filled, *(head.rows[position - 1].filled if position else ())]
        if not chosen and not any(map(_names_someone, nearby[:200])):
            continue
        if (tried := tried + 1) > _MOST_CANDIDATES:
            break
        reading = under(head, row.number, choices)
        if not reading.is_usable and not chosen:
            continue
        support = 10 * chosen + _support(reading, row)
        is_data = any(map(evidence.is_value, filled[:200])) and support < 2
        # "Mentor, Mentee" could be data too, but not where a table begins.
        is_after_gap = position > 0 and head.rows[position - 1].number < row.number - 1
        support += (best is None or is_after_gap) and _is_all_roles(reading, row)
        if widest == 1 and not support:
            is_plausible = _could_head_a_list(filled[0], is_first=not position)
        else:
            is_plausible = is_widest or (support > 0 and not is_data)
        if is_plausible and (best is None or (support, len(filled)) > (best[0], best_width)):
            best, best_width = (support, reading), len(filled)
    return best[1] if best else None


def _could_head_a_list(cell: str, is_first: bool) -> bool:
    """Short words for a person in one language are names in another: Ami, Chi, Pate."""
    someone = understand(cell).someone
    is_long = len(cell) > 4 or cell.casefold() in ("who", "user")
    return is_long and someone is not None and (is_first or someone.role in ("person", "friend"))


def _is_all_roles(reading: TableReading, row: Row) -> bool:
    recurs = any(row[at] == each[at] for each in reading.body for at in reading.positions(*PERSONS))
    is_understood = len(reading.persons) > 1 and all(map(understand, row.filled[:200]))
    return is_understood and bool(reading.body) and not recurs


def _names_someone(cell: str) -> bool:
    if cell.isdigit():
        return False
    return bool(understand(cell).someone) or Column(Meaning.PEOPLE) in understand(cell).columns


def _support(reading: TableReading, row: Row) -> int:
    """A point for each heading that no data would say, or that the cells beneath bear out."""
    cells, points = samples(reading.body, len(reading.columns)), 0
    for at, column in enumerate(reading.columns):
        someone = understand(reading.headings[at]).someone
        if column.meaning in PERSONS and someone:
            points += bool(someone.part or (someone.mark and someone.role))
        elif column.meaning not in _ANY_TEXT and not evidence.count_fitting(column, [row[at]]):
            points += evidence.count_fitting(column, cells[at]) > 0
    return points


def likeliest_row(grid: Grid) -> int:
    """For headings that mean nothing to polycal: the first full row, unless it holds data."""
    head = grid.rows[:HEAD_ROWS]
    widths = sorted(len(row.filled) for row in head)
    row = next((row for row in head if len(row.filled) >= widths[len(widths) // 2]), None)
    if row is None or len(head) < 2:
        return row.number if row else 0
    is_data = any(
        evidence.is_value(cell) or evidence.is_interval_in_words(cell) for cell in row.filled[:200]
    )
    return 0 if is_data else row.number
