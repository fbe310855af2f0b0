"""Small changes to a group that might let more wishes be met."""

from dataclasses import replace
from typing import Any, NamedTuple

from polycal.group.edits.membership import put_people, put_relationships
from polycal.group.model.group import Group
from polycal.group.values.clock import time_of
from polycal.group.values.hours import FreeHours, Window
from polycal.group.values.people import Person, Relationship, RelationshipKey
from polycal.group.values.rhythm import Rhythm
from polycal.language import counted, tr, weekday_name
from polycal.scheduling.problem import MINUTES_PER_DAY


class Remedy(NamedTuple):
    """Gives an attribute of a person, a relationship or the options a value, or only re-plans."""

    # With their {name} and the {value}.
    words: str
    whose: str | RelationshipKey = ()
    attribute: str = ""
    value: Any = None
    # The value in words, where it does not speak for itself.
    shown: str = ""

    @property
    def kind(self) -> tuple[type, str]:
        return type(self.whose), self.attribute

    def apply(self, group: Group) -> Group:
        change = {self.attribute: self.value}
        if isinstance(self.whose, str):
            return put_people(group, [replace(group.person[self.whose], **change)])
        if self.attribute and not self.whose:
            return replace(group, options=replace(group.options, **change))
        changed = [replace(group.relationship[key], **change) for key in self.touches(group)]
        return put_relationships(group, changed) if changed else group

    def describe(self, group: Group) -> str:
        if isinstance(self.whose, str):
            name = group.person[self.whose].name
        else:
            name = group.title_of(self.whose) if self.whose else ""
        return self.words.format(name=name, value=self.shown or self.value)

    def touches(self, group: Group) -> list[RelationshipKey]:
        if isinstance(self.whose, str):
            return [each.key for each in group.relationships_of[self.whose]]
        return [self.whose] if self.whose else []


def add_weekday(whose: str | RelationshipKey, weekdays: frozenset[int], day: int) -> Remedy:
    words = tr("Add {value}s for {name}")
    return Remedy(words, whose, "weekdays", weekdays | {day}, weekday_name(day))


def free_weekday(person: Person, day: int, for_good: bool = True) -> Remedy:
    # Only an if-need-be day borrows the hours of the others.
    if for_good and not person.free_hours:
        return add_weekday(person.id, person.weekdays, day)
    words = tr("{value}s for {name}, if need be")
    return Remedy(words, person.id, "if_need_be", person.if_need_be | {day}, weekday_name(day))


def widen_hours(person: Person, hours: int) -> Remedy:
    """Each day's first free time begins so much earlier or, if positive, its last ends later."""
    assert person.free_hours is not None
    wider = FreeHours(tuple(_widened(day, 60 * hours) for day in person.free_hours.days))
    words = tr("Start {name}’s hours {value} earlier")
    if hours > 0:
        words = tr("End {name}’s hours {value} later")
    span = counted(abs(hours), tr("1 hour"), tr("{n} hours"))
    return Remedy(words, person.id, "free_hours", wider, span)


def _widened(windows: tuple[Window, ...], minutes: int) -> tuple[Window, ...]:
    if not windows:
        return ()
    first, last = windows[0], windows[-1]
    if minutes < 0:
        start = max(0, first.end - MINUTES_PER_DAY, first.start + minutes)
        return (Window(start, first.end), *windows[1:])
    end = max(last.end, min(MINUTES_PER_DAY, last.end + minutes))
    return (*windows[:-1], Window(last.start, end))


def start_at(key: RelationshipKey, minute: int) -> Remedy:
    return Remedy(tr("Start {name} at {value:%H:%M}"), key, "start", time_of(minute))


def allow_window(key: RelationshipKey, window: Window) -> Remedy:
    return Remedy(tr("{name} any time {value}"), key, "between", window)


def shorten(key: RelationshipKey, minutes: int) -> Remedy:
    return Remedy(tr("Shorten {name} to {value} minutes"), key, "minutes", minutes)


def make_steady(whose: RelationshipKey, steady: bool) -> Remedy:
    """For one relationship or, with no key, as the group's default."""
    words = tr("Keep usual days") if steady else tr("Let days vary")
    if whose:
        words = tr("Keep a usual day for {name}") if steady else tr("Let the day of {name} vary")
    return Remedy(words, whose, "steady", steady)


def go_ahead_with(gathering: Relationship, least: int) -> Remedy:
    shown = tr("{least} of {all}").format(least=least, all=len(gathering.people))
    return Remedy(tr("Let {name} go ahead with {value}"), gathering.key, "at_least", least, shown)


def meet_less_often(key: RelationshipKey, rhythm: Rhythm) -> Remedy:
    return Remedy("{name} {value}", key, "rhythm", rhythm, rhythm.describe())
