"""What an import would do to a group, line by line and in words."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from polycal.formats.contents import Contents, Subject
from polycal.formats.doubts import Doubts
from polycal.formats.importing import merge
from polycal.formats.matching import matches
from polycal.group.edits.merging import DATE_RANGE_DETAILS, Statement
from polycal.group.fields import BY_ATTRIBUTE
from polycal.group.fields.forms import TIME, Form
from polycal.group.model.group import Group
from polycal.group.parsing.words import bare_letters
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.people import Relationship
from polycal.group.values.rhythm import Rhythm, exact_text
from polycal.language import counted, listed, tr, weekday_name
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY, Pace

# How the window spells the values that depend on the locale.
Spellings = Mapping[Form, Callable[[Any], str]]


class Effect(Enum):
    # In the order shown: what needs a look comes first.
    SKIPPED = auto()
    REMOVED = auto()
    MERGED = auto()
    ADDED = auto()
    UNCHANGED = auto()


@dataclass(frozen=True, slots=True)
class Line:
    effect: Effect
    row: int
    title: str
    reason: str = ""
    entry: Statement | None = None
    # The fields that a merge overwrites, as they were.
    before: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Preview:
    contents: Contents
    # For contacts, the group as it was: nobody is taken until they are ticked.
    group: Group
    lines: list[Line]
    summary: str

    def matching(self, text: str) -> list[Line]:
        """The lines whose names have all these words in them."""
        words = list(filter(None, map(bare_letters, text.split())))
        if not words:
            return self.lines
        titles = ((line, bare_letters(line.title)) for line in self.lines)
        return [line for line, title in titles if all(word in title for word in words)]

    def can_tick(self, line: Line) -> bool:
        return self.contents.kind is Subject.CONTACTS and line.effect is Effect.ADDED

    def details(self, line: Line, spellings: Spellings) -> str:
        if line.entry is None:
            return line.reason
        words = []
        for name in sorted(line.entry.details, key=lambda name: name != "rhythm"):
            now = self._phrase(name, line.entry.details[name], spellings)
            if name == "minutes":
                now = _stay_text(line.entry.details, spellings) or now
            if now and line.before and name in line.before:
                was = self._phrase(name, line.before[name], spellings)
                now = tr("{now} (was {before})").format(now=now, before=was)
            words.append(now)
        return " · ".join(filter(None, words))

    def _phrase(self, attribute: str, value: Any, spellings: Spellings) -> str:
        if not isinstance(value, Rhythm):
            field = BY_ATTRIBUTE[attribute]
            if not value and value == field.default:
                return ""
            return field.phrase().format(value=spellings.get(field.form, field.form.write)(value))
        if self.group.options.pace is Pace.FASTEST:
            return tr("growth rate {rate}").format(rate=exact_text(value.rate))
        return value.describe()


def _stay_text(details: Mapping[str, Any], spellings: Spellings) -> str:
    """Empty for any other meetup."""
    minutes, weekdays = details["minutes"], details.get("weekdays", ())
    if minutes <= MINUTES_PER_DAY:
        return ""
    if "start" not in details or len(weekdays) != 1 or minutes > 7 * MINUTES_PER_DAY:
        return tr("{n:.4g} hours").format(n=minutes / 60)
    days, end = divmod(minute_of(details["start"]) + minutes, MINUTES_PER_DAY)
    return tr("until {weekday} {time}").format(
        weekday=weekday_name((min(weekdays) + days) % 7),
        time=spellings.get(TIME, TIME.write)(time_of(end)),
    )


def make_preview(group: Group, contents: Contents, doubts: Doubts, replace_all: bool) -> Preview:
    is_contacts = contents.kind is Subject.CONTACTS
    after = group if is_contacts else merge(group, contents, doubts, replace_all)
    olds = matches(group, contents.entries, doubts)
    lines = [_line(*each, group, after) for each in zip(contents.entries, olds, strict=True)]
    lines += [Line(Effect.SKIPPED, each.row, each.title, each.reason) for each in doubts.skipped]
    lines += [
        Line(
            Effect.REMOVED, 0, group.relationship_name(key), tr("Not listed. Their history stays.")
        )
        for key in group.relationship
        if key not in after.relationship
    ]
    if is_contacts:
        lines.sort(key=lambda line: (line.entry is None, line.title.casefold()))
    else:
        lines.sort(key=lambda line: line.effect.value)
    return Preview(contents, after, lines, _summary(contents.kind, lines, group, after))


def _line(entry: Statement, match: Relationship | None, before: Group, after: Group) -> Line:
    old = before.find_person(entry.names[0]) if len(entry.names) == 1 else match
    if old is None:
        return Line(Effect.ADDED, entry.row, entry.title, entry=entry)
    new = after.relationship[match.key] if match else after.named(entry.names[0])
    changed = {
        name: getattr(old, name)
        for name in entry.details
        if getattr(old, name) != getattr(new, name)
    }
    effect = Effect.MERGED if changed else Effect.UNCHANGED
    overwritten = {
        name: was
        for name, was in changed.items()
        if name not in DATE_RANGE_DETAILS and was not in (None, "", EVERY_WEEKDAY, frozenset(), ())
    }
    if "needs" in overwritten:
        overwritten["needs"] = [before.person[each].name for each in overwritten["needs"]]
    return Line(effect, entry.row, entry.title, entry=entry, before=overwritten)


def _summary(kind: Subject, lines: list[Line], before: Group, after: Group) -> str:
    count = Counter(line.effect for line in lines)
    people = [person.name for person in after.people[len(before.people) :]]
    pairs = len(after.relationship.keys() - before.relationship.keys())
    added = []
    if pairs:
        added.append(counted(pairs, tr("1 relationship"), tr("{n} relationships")))
    if people:
        names = f" ({listed(people)})" if pairs and sum(map(len, people[:5])) < 80 else ""
        added.append(counted(len(people), tr("1 person"), tr("{n} people")) + names)
    parts = [tr("Adds {what}.").format(what=listed(added))] if added else []
    updates = (
        (tr("Updates 1 relationship."), tr("Updates {n} relationships."))
        if kind is Subject.PAIRS
        else (tr("Updates 1 person."), tr("Updates {n} people."))
    )
    for effect, one, several in (
        (Effect.MERGED, *updates),
        (Effect.REMOVED, tr("Removes 1 relationship."), tr("Removes {n} relationships.")),
        (Effect.SKIPPED, tr("Skips 1."), tr("Skips {n}.")),
    ):
        if count[effect]:
            parts.append(counted(count[effect], one, several))
    if after == before:
        parts.insert(0, tr("There is nothing new for this group."))
    return " ".join(parts)
