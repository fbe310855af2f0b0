"""Folds the rows about one person or pair into one, asking where they disagree."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from polycal.formats.doubts import Doubts
from polycal.formats.tables.cells.times import added_up
from polycal.group.edits.merging import DATE_RANGE_DETAILS, Statement, combined
from polycal.group.values.limits import MAX_NOTE_LENGTH
from polycal.group.values.people import joined_names, name_key
from polycal.language import tr

# Past so many, one answer covers all the remaining disagreements.
_MOST_QUESTIONS = 3


def without_repeats(
    entries: Iterable[Statement],
    doubts: Doubts,
    mirrored: bool = False,
    guessed: Collection[str] = (),
    answered: Callable[[], Mapping[int, datetime]] = dict,
) -> list[Statement]:
    """`mirrored` is for a matrix, which is expected to state each pair twice.

    A disagreement only about `guessed` attributes stops nothing. `answered` tells when each row of
    a form was filled in.
    """
    kept: dict[tuple[tuple[str, ...], str], Statement] = {}
    disagreements = 0
    for entry in entries:
        key = entry.key, entry.which
        first = kept.setdefault(key, entry)
        if first is entry:
            continue
        before = first.details
        first, entry = _with_both_notes(first, entry)
        clashes = _clashes(first, entry)
        weaker, stronger = first, entry
        if clashes and first.row != entry.row and (stamps := answered()):
            older, kept[key] = sorted((first, entry), key=lambda each: stamps[each.row])
            reason = tr("{who} answered again in row {n}, and the later answer is used.")
            doubts.skip(older.row, older.title, reason.format(who=older.title, n=kept[key].row))
            continue
        if clashes and (doubts.can_ask or not clashes.issubset(guessed)):
            disagreements += 1
            if not _prefers_later(first, entry, "rhythm" in clashes, disagreements, doubts):
                weaker, stronger = entry, first
        details = {**weaker.details, **combined(weaker.details, stronger.details)}
        kept[key] = replace(first, details=details)
        if clashes:
            reason = tr("It disagrees with row {n}, which is used.").format(n=stronger.row)
            doubts.skip(weaker.row, weaker.title, reason)
        elif not mirrored and details == before:
            reason = tr("{who} is already listed in row {n}.")
            doubts.skip(entry.row, entry.title, reason.format(who=entry.title, n=first.row))
    return list(kept.values())


def told_apart(
    entries: list[Statement], guessed: Collection[str], surely_titles: bool
) -> list[Statement]:
    """Rows of the same people with different titles are different relationships."""
    rows: dict[tuple[str, ...], list[Statement]] = {}
    for entry in entries:
        rows.setdefault(entry.key, []).append(entry)
    several = {key for key, own in rows.items() if _are_several(own, guessed, surely_titles)}
    return [_on_its_own(entry) if entry.key in several else entry for entry in entries]


def _are_several(rows: list[Statement], guessed: Collection[str], surely_titles: bool) -> bool:
    titles = {name_key(each.own_title) for each in rows}
    if len(titles) < 2:
        return False
    first = next(each for each in rows if each.own_title)
    if any(_clashes(first, each).difference(guessed) for each in rows):
        return True
    # A row with no title may just add details. And where a pair is listed once from each side,
    # a "Title" may be that of the person in front.
    is_mirrored = len(rows) == 2 and rows[0].names != rows[1].names
    return len(titles - {""}) > 1 and (surely_titles or not is_mirrored)


def _on_its_own(entry: Statement) -> Statement:
    """Their names for a title stand for the one that has none, which is how it is exported."""
    if entry.own_title == joined_names(list(entry.names)):
        return replace(entry, details={k: v for k, v in entry.details.items() if k != "title"})
    return replace(entry, which=name_key(entry.own_title))


def _clashes(first: Statement, later: Statement) -> set[str]:
    return {
        name
        for name, value in later.details.items()
        if name not in DATE_RANGE_DETAILS and first.details.get(name, value) != value
    }


def with_slots_added_up(entries: list[Statement]) -> list[Statement]:
    """For a table with a row for each time at which someone is free."""
    rows: dict[tuple[str, ...], list[Statement]] = {}
    for entry in entries:
        rows.setdefault(entry.key, []).append(entry)
    result = []
    for first, *others in rows.values():
        free = added_up(each.details for each in (first, *others)) if others else {}
        result.append(replace(first, details={**first.details, **free}))
        for other in others:
            if rest := {name: value for name, value in other.details.items() if name not in free}:
                result += (
                    [] if rest.items() <= first.details.items() else [replace(other, details=rest)]
                )
    return result


def _with_both_notes(first: Statement, later: Statement) -> tuple[Statement, Statement]:
    """Two notes do not disagree, unless they are too long to keep together."""
    notes = dict.fromkeys(each.details["note"] for each in (first, later) if "note" in each.details)
    if len(notes) < 2 or len(note := "\n".join(notes)) > MAX_NOTE_LENGTH:
        return first, later
    one, other = (replace(each, details={**each.details, "note": note}) for each in (first, later))
    return one, other


def _prefers_later(
    first: Statement, later: Statement, on_rhythm: bool, count: int, doubts: Doubts
) -> bool:
    fix = tr("Keep one of them.")
    if count > _MOST_QUESTIONS:
        choices = [(tr("Use the earlier row"), False), (tr("Use the later row"), True)]
        return doubts.ask(later.row, tr("More rows disagree with each other."), fix, choices)
    if len(later.names) > 1:
        fix = tr("Keep one of them, or give each a title of its own.")
    if on_rhythm:
        doubt = tr("{who} are listed twice with different intervals or rates, in rows {a} and {b}.")
    else:
        doubt = tr("{who} is listed twice with different details, in rows {a} and {b}.")
    choices = []
    for entry in (first, later):
        label = tr("Use row {n}").format(n=entry.row)
        if on_rhythm:
            label += f": {entry.details['rhythm'].describe()}"
        choices.append((label, entry is later))
    return doubts.ask(
        later.row, doubt.format(who=first.title, a=first.row, b=later.row), fix, choices
    )
