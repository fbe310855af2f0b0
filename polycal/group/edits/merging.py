"""Takes imported people and relationships into a group, matching them by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from polycal.group.edits import membership
from polycal.group.fields import BY_ATTRIBUTE, forms
from polycal.group.model.group import Group
from polycal.group.values.dates import merged
from polycal.group.values.people import Relationship, name_key
from polycal.scheduling.problem import Pace

# These add up, where any other detail replaces the one before.
DATE_RANGE_DETAILS = [name for name, field in BY_ATTRIBUTE.items() if field.form is forms.RANGES]


@dataclass(frozen=True, slots=True)
class Statement:
    """What a file says about one person, or about the relationship of several."""

    names: tuple[str, ...]
    # Only the fields of Person or Relationship that the file states, with names in place of ids.
    details: Mapping[str, Any] = field(default_factory=dict)
    row: int = 0
    # Tells it from the file's other relationships of the same people.
    which: str = ""

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(sorted(map(name_key, self.names)))

    @property
    def title(self) -> str:
        return " & ".join(self.names)

    @property
    def own_title(self) -> str:
        return str(self.details.get("title", ""))


def combined(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """The details in `new`, with the date ranges of `old` added to its own."""
    return {
        name: merged([*old.get(name, ()), *value]) if name in DATE_RANGE_DETAILS else value
        for name, value in new.items()
    }


def merge_people(group: Group, entries: Sequence[Statement]) -> Group:
    group = membership.with_names(group, (entry.names[0] for entry in entries))
    stated = ((group.named(entry.names[0]), entry.details) for entry in entries)
    return membership.put_people(
        group,
        [replace(person, **combined(vars(person), details)) for person, details in stated],
    )


def merge_pairs(
    group: Group,
    entries: Sequence[Statement],
    olds: Sequence[Relationship | None],
    pace: Pace,
    replace_all: bool,
) -> Group:
    """Each entry updates its counterpart in `olds`, or else is added.

    With `replace_all`, relationships that no entry names go, and the entries' order holds.
    """
    group = membership.with_names(group, (name for entry in entries for name in entry.names))
    relationships = []
    for entry, old in zip(entries, olds, strict=True):
        people = tuple(group.named(name).id for name in entry.names)
        details = dict(entry.details)
        if "needs" in details:
            details["needs"] = membership.needed(group, people, details["needs"])
        if old:
            order = people if replace_all else old.people
            relationships.append(replace(old, people=order, **combined(vars(old), details)))
        else:
            relationships.append(Relationship(people, **details))
    pairs = list(zip(relationships, olds, strict=True))
    new = iter(membership.numbered(group, (each for each, old in pairs if not old)))
    relationships = [each if old else next(new) for each, old in pairs]
    if group.relationships and not replace_all:
        return membership.put_relationships(group, relationships)
    kept = {relationship.key for relationship in relationships}
    group = membership.remove_relationships(group, group.relationship.keys() - kept)
    options = replace(group.options, pace=pace)
    return replace(group, relationships=tuple(relationships), options=options)
