"""Leaves "Quorum", "Needs" and "Shares" unread where their cells are about something else."""

from collections.abc import Mapping, Sequence

from polycal.formats.tables.cells.days import parse_answer
from polycal.formats.tables.grid import Row
from polycal.formats.tables.names import split_people
from polycal.formats.tables.proposal import evidence
from polycal.formats.tables.reading import PERSONS, Column, Meaning
from polycal.group.values.people import name_key

EVERYDAY = (Meaning.AT_LEAST, Meaning.NEEDS, Meaning.SHARES)


def without_lookalikes(
    found: Mapping[int, Column],
    headings: Sequence[str],
    rows: Sequence[Row],
    cells: Sequence[Sequence[str]],
) -> dict[int, Column]:
    """`cells` are some of the things that each column says."""
    position = {found[at].meaning: at for at in found if cells[at]}
    if position.keys().isdisjoint(EVERYDAY):
        return dict(found)
    naming = [at for at, each in found.items() if each.meaning in (*PERSONS, Meaning.PEOPLE)]
    lineups = [{name for at in naming for name in _names(row[at])} for row in rows]
    unread = []
    if (least := position.get(Meaning.AT_LEAST)) is not None:
        can_apply = headings[least] == Meaning.AT_LEAST or any(len(each) > 2 for each in lineups)
        if not (can_apply and evidence.count_fitting(found[least], cells[least])):
            unread.append(least)
    if (needs := position.get(Meaning.NEEDS)) is not None:
        everyone = set[str]().union(*lineups)
        is_expected = least is not None and not unread and headings[least] == Meaning.AT_LEAST
        if not (is_expected or any(_names(text) & everyone for text in cells[needs])):
            unread.append(needs)
    if (shares := position.get(Meaning.SHARES)) is not None:
        things = sum(map(_could_be_a_thing, cells[shares]))
        unread += [shares] if 2 * things <= len(cells[shares]) else []
    return {at: each for at, each in found.items() if at not in unread}


def _names(text: str) -> set[str]:
    return {name_key(name) for name in split_people(text[:300]) if name}


def _could_be_a_thing(text: str) -> bool:
    """Not an amount, a date, yes or no, or a rhythm."""
    is_other = evidence.is_value(text) or evidence.is_interval_in_words(text)
    return text[:1].isalpha() and not is_other and parse_answer(text) is None
