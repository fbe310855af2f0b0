"""Small changes to a group that might let more wishes be met."""

from dataclasses import dataclass, replace
from datetime import time
from typing import Any

from polycal.group.edits.membership import put_people, put_relationships
from polycal.group.model.group import Group
from polycal.group.values.hours import FreeHours, Window
from polycal.group.values.people import RelationshipKey
from polycal.group.values.rhythm import Rhythm
from polycal.language import counted, tr, weekday_name
from polycal.scheduling.problem import MINUTES_PER_DAY


@dataclass(frozen=True)
class _ForPerson:
    person: str

    def _changed(self, group: Group, **changes: Any) -> Group:
        return put_people(group, [replace(group.person[self.person], **changes)])

    def _words(self, group: Group, text: str, **details: object) -> str:
        return text.format(name=group.person[self.person].name, **details)

    def touches(self, group: Group) -> list[RelationshipKey]:
        return [each.key for each in group.relationships_of[self.person]]


@dataclass(frozen=True)
class _ForRelationship:
    key: RelationshipKey

    def _changed(self, group: Group, **changes: Any) -> Group:
        return put_relationships(group, [replace(group.relationship[self.key], **changes)])

    def _words(self, group: Group, text: str, **details: object) -> str:
        return text.format(name=group.title_of(self.key), **details)

    def touches(self, group: Group) -> list[RelationshipKey]:
        return [self.key]


@dataclass(frozen=True)
class RaiseWeeklyCap(_ForPerson):
    cap: int

    def apply(self, group: Group) -> Group:
        return self._changed(group, weekly_cap=self.cap)

    def describe(self, group: Group) -> str:
        return self._words(group, tr("Allow {name} {n} a week"), n=self.cap)


@dataclass(frozen=True)
class RaiseDailyCap(_ForPerson):
    cap: int

    def apply(self, group: Group) -> Group:
        return self._changed(group, daily_cap=self.cap)

    def describe(self, group: Group) -> str:
        return self._words(group, tr("Allow {name} {n} a day"), n=self.cap)


@dataclass(frozen=True)
class AddWeekday(_ForPerson):
    weekday: int

    def apply(self, group: Group) -> Group:
        return self._changed(group, weekdays=group.person[self.person].weekdays | {self.weekday})

    def describe(self, group: Group) -> str:
        return self._words(group, tr("Add {day}s for {name}"), day=weekday_name(self.weekday))


@dataclass(frozen=True)
class AddIfNeedBe(_ForPerson):
    weekday: int

    def apply(self, group: Group) -> Group:
        reluctant = group.person[self.person].if_need_be
        return self._changed(group, if_need_be=reluctant | {self.weekday})

    def describe(self, group: Group) -> str:
        text = tr("{day}s for {name}, if need be")
        return self._words(group, text, day=weekday_name(self.weekday))


@dataclass(frozen=True)
class WidenHours(_ForPerson):
    # Each day's first free time begins so much earlier or, if positive, its last ends later.
    hours: int

    def apply(self, group: Group) -> Group:
        free = group.person[self.person].free_hours
        assert free is not None
        return self._changed(group, free_hours=FreeHours(tuple(map(self._widened, free.days))))

    def _widened(self, windows: tuple[Window, ...]) -> tuple[Window, ...]:
        if not windows:
            return ()
        first, last, minutes = windows[0], windows[-1], 60 * self.hours
        if minutes < 0:
            start = max(0, first.end - MINUTES_PER_DAY, first.start + minutes)
            return (Window(start, first.end), *windows[1:])
        end = max(last.end, min(MINUTES_PER_DAY, last.end + minutes))
        return (*windows[:-1], Window(last.start, end))

    def describe(self, group: Group) -> str:
        text = tr("Start {name}’s hours {span} earlier")
        if self.hours > 0:
            text = tr("End {name}’s hours {span} later")
        span = counted(abs(self.hours), tr("1 hour"), tr("{n} hours"))
        return self._words(group, text, span=span)


@dataclass(frozen=True)
class AddRelationshipWeekday(_ForRelationship):
    weekday: int

    def apply(self, group: Group) -> Group:
        return self._changed(group, weekdays=group.relationship[self.key].weekdays | {self.weekday})

    def describe(self, group: Group) -> str:
        return self._words(group, tr("Add {day}s for {name}"), day=weekday_name(self.weekday))


@dataclass(frozen=True)
class StartAt(_ForRelationship):
    start: time

    def apply(self, group: Group) -> Group:
        return self._changed(group, start=self.start)

    def describe(self, group: Group) -> str:
        return self._words(group, tr("Start {name} at {time}"), time=f"{self.start:%H:%M}")


@dataclass(frozen=True)
class AllowWindow(_ForRelationship):
    window: Window

    def apply(self, group: Group) -> Group:
        return self._changed(group, between=self.window)

    def describe(self, group: Group) -> str:
        return self._words(group, tr("{name} any time {window}"), window=self.window)


@dataclass(frozen=True)
class Shorten(_ForRelationship):
    minutes: int

    def apply(self, group: Group) -> Group:
        return self._changed(group, minutes=self.minutes)

    def describe(self, group: Group) -> str:
        return self._words(group, tr("Shorten {name} to {n} minutes"), n=self.minutes)


@dataclass(frozen=True)
class MeetLessOften(_ForRelationship):
    rhythm: Rhythm

    def apply(self, group: Group) -> Group:
        return self._changed(group, rhythm=self.rhythm)

    def describe(self, group: Group) -> str:
        return f"{group.title_of(self.key)} {self.rhythm.describe()}"


@dataclass(frozen=True)
class StartAfresh:
    def apply(self, group: Group) -> Group:
        return group

    def describe(self, group: Group) -> str:
        return tr("Re-plan from scratch")

    def touches(self, group: Group) -> list[RelationshipKey]:
        return []


Remedy = (
    RaiseWeeklyCap
    | RaiseDailyCap
    | AddWeekday
    | AddIfNeedBe
    | WidenHours
    | AddRelationshipWeekday
    | StartAt
    | AllowWindow
    | Shorten
    | MeetLessOften
    | StartAfresh
)
