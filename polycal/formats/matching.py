"""Finds the relationship that each row of a table is about, where people may have several."""

from collections.abc import Sequence

from polycal.formats.doubts import Doubts
from polycal.group.edits.merging import Statement
from polycal.group.model.group import Group
from polycal.group.values.people import Relationship, name_key
from polycal.language import tr


def matches(
    group: Group, entries: Sequence[Statement], doubts: Doubts
) -> list[Relationship | None]:
    """For each entry the relationship that it updates, or None if it adds one."""
    alike: dict[frozenset[str], dict[int, Statement]] = {}
    for index, entry in enumerate(entries):
        people = [person.id for name in entry.names if (person := group.find_person(name))]
        if len(people) == len(entry.names):
            alike.setdefault(frozenset(people), {})[index] = entry
    found: dict[int, Relationship | None] = {}
    for ids, rows in alike.items():
        found |= _paired(group, rows, group.relationships_between(ids), doubts)
    return list(map(found.get, range(len(entries))))


def _paired(
    group: Group, rows: dict[int, Statement], theirs: list[Relationship], doubts: Doubts
) -> dict[int, Relationship | None]:
    """By title, then by rhythm, then as the only ones left. Anything else is a question."""
    left = {name_key(each.title): each for each in theirs}
    found = {at: left.pop(name_key(row.own_title), None) for at, row in rows.items()}
    waiting = {at: row for at, row in rows.items() if not found[at]}
    rhythms = [row.details["rhythm"] for row in waiting.values()] if left else []

    def in_step(at: int) -> list[Relationship]:
        rhythm = rows[at].details["rhythm"]
        same = [each for each in left.values() if each.rhythm == rhythm]
        return same if len(same) == rhythms.count(rhythm) == 1 else []

    for at in sorted(waiting, key=lambda at: not (left and in_step(at))):
        if not left:
            break
        likely = in_step(at) or (list(left.values()) if len(left) == len(waiting) == 1 else [])
        row = waiting.pop(at)
        old = _assumed(row, likely[0], doubts) if likely else _asked(group, row, left, doubts)
        if old:
            found[at] = left.pop(name_key(old.title))
    return found


def _assumed(row: Statement, old: Relationship, doubts: Doubts) -> Relationship | None:
    if not row.own_title:
        return old
    text = tr("Row {n} has a new title for {who}, “{new}”.")
    same = tr("It renames “{old}”, which keeps its history")
    if not old.title:
        same = tr("It names the relationship that they have, which keeps its history")
    return doubts.assume(
        text.format(n=row.row, who=row.title, new=row.own_title),
        [(same.format(old=old.title), old), (tr("It is one more relationship"), None)],
        tr("To add one instead, give the present one a row as well."),
    )


def _asked(
    group: Group, row: Statement, left: dict[str, Relationship], doubts: Doubts
) -> Relationship | None:
    olds = [(group.relationship_name(each.key), each) for each in left.values()]
    doubt = tr("Row {n} could change {olds}, or be one more relationship of theirs.")
    fix = tr("Give each a row with its present title, or change a title and a rhythm separately.")
    named = tr(" or ").join(name for name, _ in olds)
    choices = [*olds, (tr("One more relationship"), None)]
    return doubts.ask(row.row, doubt.format(n=row.row, olds=named), fix, choices)
