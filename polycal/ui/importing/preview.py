"""What an import would do to a group, line by line and in words."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import Any

from polycal.formats.contents import Contents, Kind
from polycal.formats.doubts import Doubts
from polycal.formats.importing import merge
from polycal.group.edits.merging import DATE_RANGE_DETAILS, Entry
from polycal.group.model.group import Group
from polycal.group.values.people import Person, Relationship, relationship_key
from polycal.group.values.rhythm import exact_text
from polycal.language import counted, listed, tr
from polycal.scheduling.problem import EVERY_WEEKDAY, Pace
from polycal.ui.look.text import date_range_text, one_line, short_date, time_text, weekday_text


class Outcome(Enum):
    # In the order shown: what needs a look comes first.
    SKIPPED = auto()
    REMOVED = auto()
    MERGED = auto()
    ADDED = auto()
    UNCHANGED = auto()


@dataclass(frozen=True, slots=True)
class Line:
    outcome: Outcome
    row: int
    title: str
    reason: str = ""
    entry: Entry | None = None
    # The fields that a merge overwrites, as they were.
    before: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Preview:
    contents: Contents
    # For contacts, the group as it was: nobody is taken until they are ticked.
    group: Group
    lines: list[Line]
    summary: str

    def details(self, line: Line) -> str:
        if line.entry is None:
            return line.reason
        pace, words = self.group.options.pace, []
        for name in sorted(line.entry.details, key=lambda name: name != "rhythm"):
            now = _word(name, line.entry.details[name], pace)
            if now and line.before.get(name) not in (None, "", EVERY_WEEKDAY, frozenset()):
                was = _word(name, line.before[name], pace)
                now = tr("{now} (was {before})").format(now=now, before=was)
            words.append(now)
        return " · ".join(filter(None, words))


def make_preview(group: Group, contents: Contents, doubts: Doubts, replace_all: bool) -> Preview:
    is_contacts = contents.kind is Kind.CONTACTS
    after = group if is_contacts else merge(group, contents, doubts, replace_all)
    lines = [_line(entry, group, after) for entry in contents.entries]
    lines += [Line(Outcome.SKIPPED, each.row, each.title, each.reason) for each in doubts.skipped]
    lines += [
        Line(
            Outcome.REMOVED, 0, group.relationship_name(key), tr("Not listed. Their history stays.")
        )
        for key in group.relationship
        if key not in after.relationship
    ]
    if is_contacts:
        lines.sort(key=lambda line: (line.entry is None, line.title.casefold()))
    else:
        lines.sort(key=lambda line: line.outcome.value)
    return Preview(contents, after, lines, _summary(contents.kind, lines, group, after))


def _find(group: Group, entry: Entry) -> Person | Relationship | None:
    people = [person for name in entry.names if (person := group.find_person(name))]
    if len(people) < len(entry.names):
        return None
    if len(people) == 1:
        return people[0]
    return group.relationship.get(relationship_key(*(person.id for person in people)))


def _line(entry: Entry, before: Group, after: Group) -> Line:
    old = _find(before, entry)
    if old is None:
        return Line(Outcome.ADDED, entry.row, entry.title, entry=entry)
    new = _find(after, entry)
    changed = {
        name: getattr(old, name)
        for name in entry.details
        if getattr(old, name) != getattr(new, name)
    }
    outcome = Outcome.MERGED if changed else Outcome.UNCHANGED
    overwritten = {name: was for name, was in changed.items() if name not in DATE_RANGE_DETAILS}
    return Line(outcome, entry.row, entry.title, entry=entry, before=overwritten)


def _summary(kind: Kind, lines: list[Line], before: Group, after: Group) -> str:
    count = Counter(line.outcome for line in lines)
    people = [one_line(person.name) for person in after.people[len(before.people) :]]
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
        if kind is Kind.PAIRS
        else (tr("Updates 1 person."), tr("Updates {n} people."))
    )
    for outcome, one, several in (
        (Outcome.MERGED, *updates),
        (Outcome.REMOVED, tr("Removes 1 relationship."), tr("Removes {n} relationships.")),
        (Outcome.SKIPPED, tr("Skips 1."), tr("Skips {n}.")),
    ):
        if count[outcome]:
            parts.append(counted(count[outcome], one, several))
    if after == before:
        parts.insert(0, tr("There is nothing new for this group."))
    return " ".join(parts)


def _word(name: str, value: Any, pace: Pace) -> str:
    match name:
        case "rhythm" if pace is Pace.FASTEST:
            return tr("growth rate {rate}").format(rate=exact_text(value.rate))
        case "rhythm":
            return str(value.describe())
        case "last_met":
            return tr("last met {day}").format(day=_day(value))
        case "start":
            return time_text(value)
        case "minutes":
            return tr("{n} min").format(n=value)
        case "place" | "timezone" | "rota":
            return one_line(str(value))
        case "title":
            return f"“{one_line(value)}”"
        case "note":
            return tr("note: {text}").format(text=one_line(value))
        case "between":
            return tr("within {window}").format(window=value)
        case "free_hours":
            return tr("free {hours}").format(hours=value)
        case "daily_cap":
            return tr("at most {n} a day").format(n=value)
        case "if_need_be" if value:
            return tr("{days} if need be").format(days=_word("weekdays", value, pace))
        case "public_holidays":
            return tr("public holidays of {region}").format(region=value)
        case "weekdays" if value == EVERY_WEEKDAY:
            return tr("any day")
        case "weekdays":
            return " ".join(map(weekday_text, sorted(value))) or tr("no days")
        case "weekly_cap":
            return tr("at most {n} a week").format(n=value)
        case "away" | "pauses":
            days = ", ".join(date_range_text(each.first, each.last) for each in value)
            return (tr("away {days}") if name == "away" else tr("paused {days}")).format(days=days)
    return ""


def _day(day: date) -> str:
    return short_date(day, weekday=False, year=True)
