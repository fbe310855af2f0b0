"""Builds a group from a document's fields, trusting none of them."""

import re
from dataclasses import MISSING, replace
from datetime import UTC, date, datetime
from functools import lru_cache, partial
from typing import Any

from polycal.errors import PolycalError
from polycal.formats.document.export_log import read_export_log
from polycal.formats.document.fields import FieldError, Fields, to_text, typed
from polycal.group.fields import GROUP, OPTIONS, PERSON, RELATIONSHIP, forms
from polycal.group.fields.field import FieldTable
from polycal.group.model.group import Group
from polycal.group.parsing.intervals import parse_interval
from polycal.group.values import limits
from polycal.group.values.busy import BusyTimes
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import check_date, day_number
from polycal.group.values.export_log import ExportLog, Original
from polycal.group.values.meetups import Meetup, OneOff, Pin, Setting, Skip, Status, in_order
from polycal.group.values.monthly import MonthlyDay
from polycal.group.values.options import Options
from polycal.group.values.people import (
    Person,
    Relationship,
    RelationshipKey,
    check_members,
    check_text,
    new_id,
    relationship_key,
)
from polycal.group.values.plan import LowerBound, Plan, RelationshipPlan, by_the_month
from polycal.group.values.rhythm import Rhythm
from polycal.group.values.zones import is_zone, portable_zone
from polycal.language import listed, tr
from polycal.scheduling.outcome import Cause
from polycal.scheduling.slots import Slot, Slots

# Stands for any people with someone who was deleted by hand. Their records are left out.
_NOBODY: RelationshipKey = ()
_MAX_NUMBER = 10**9
_RHYTHMS = ["every", "growth_rate", "times_a_week", "day_of_month"]


class UnknownZone(FieldError):
    """Its message is the name of a zone that may be newer than this computer's rules."""


class GroupReader:
    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        self._ids: dict[str, str] = {}
        self._strangers: set[str] = set()
        self.notices: list[str] = []

    def group(self) -> Group:
        group = self._fields.whole(self._group)
        if self._strangers:
            self.notices.append(
                tr("Meetups with {names}, not in the list of people, were left out.").format(
                    names=listed(sorted(self._strangers))
                )
            )
        return group

    def _group(self, fields: Fields) -> Group:
        people = tuple(fields.children("people", _person))
        self._ids = {person.name: person.id for person in people}
        group = Group(
            id=fields.text("id"),
            people=people,
            relationships=tuple(fields.children("relationships", self._relationship)),
            options=fields.child("options", lambda each: Options(**_attributes(OPTIONS, each))),
            me=fields.value("me", self._to_id, tr("a name")) if "me" in fields else None,
            one_offs=tuple(fields.children("one_offs", self._one_off)),
            **_attributes(GROUP, fields),
        )
        history = (each for alike in fields.children("history", self._history) for each in alike)
        settings = fields.children("meetup_settings", self._own_setting)
        related = group.relationship
        return replace(
            group,
            pins=tuple(pin for pin in fields.children("pins", self._pin) if pin.key in related),
            skips=tuple(s for s in fields.children("skips", self._skip) if s.key in related),
            settings={at: setting for at, setting in settings if at[0] != _NOBODY},
            history=in_order(dict.fromkeys(each for each in history if each.key != _NOBODY)),
            review_from=fields.optional_day("review_from"),
            plan=fields.child("plan", partial(self._plan, group)) if "plan" in fields else None,
            exports=_exports(fields, group),
            originals=tuple(fields.children("copy_of", lambda each: _original(each, group))),
        )

    def _to_people(self, value: Any) -> tuple[str, ...]:
        names = tuple(map(to_text, typed(value, list)))
        check_members(names)
        if unknown := {name[:60] for name in names if name not in self._ids}:
            self._strangers |= unknown
            return _NOBODY
        return tuple(self._ids[name] for name in names)

    def _to_key(self, value: Any) -> RelationshipKey:
        """The names, and after them any number."""
        names, number = typed(value, list), 1
        if names and type(names[-1]) is int:
            *names, number = names
        people = self._to_people(names)
        return people and relationship_key(*people, number=number)

    def _key(self, fields: Fields) -> RelationshipKey:
        people, number = (
            fields.value("people", self._to_people, tr("a list of names")),
            _number(fields),
        )
        return people and relationship_key(*people, number=number)

    def _to_id(self, name: Any) -> str:
        if to_text(name) not in self._ids:
            raise PolycalError(tr("“{name}” is not in the list of people.").format(name=name[:60]))
        return self._ids[name]

    def _members(self, fields: Fields) -> tuple[str, ...]:
        return tuple(fields.values("people", self._to_id, tr("a list of names")))

    def _relationship(self, fields: Fields) -> Relationship:
        return Relationship(
            self._members(fields),
            _rhythm(fields),
            source=tuple(fields.values("source", to_text, tr("a list of ids"))),
            needs=tuple(fields.values("needs", self._to_id, tr("a list of names"))),
            number=_number(fields),
            **_attributes(RELATIONSHIP, fields),
        )

    def _one_off(self, fields: Fields) -> OneOff:
        return OneOff(
            self._members(fields),
            fields.day("date"),
            _setting(fields),
            fields.optional_text("title"),
            fields.optional_text("id") or new_id(),
            _number(fields),
        )

    def _pin(self, fields: Fields) -> Pin:
        return Pin(self._key(fields), fields.day("date"), fields.optional_day("moved_from"))

    def _skip(self, fields: Fields) -> Skip:
        return Skip(self._key(fields), fields.day("date"), fields.read("clear", forms.RANGE))

    def _own_setting(self, fields: Fields) -> tuple[tuple[RelationshipKey, date], Setting]:
        return (self._key(fields), fields.day("date")), _setting(fields)

    def _history(self, fields: Fields) -> list[Meetup]:
        key, setting = self._key(fields), _setting(fields) if "time" in fields else None
        title, counts_within = fields.optional_text("title"), fields.flag("counts_within")
        one_off_id = fields.optional_text("one_off")
        check_text(title)
        names = fields.values("absent", to_text, tr("a list of names"))
        absent = tuple(self._ids[name] for name in names if self._ids.get(name) in key)
        return [
            Meetup(key, day, status, setting, title, counts_within, one_off_id, absent)
            for status in (Status.HELD, Status.MISSED, Status.UNPLANNED)
            for day in fields.days(status)
        ]

    def _plan(self, group: Group, fields: Fields) -> Plan:
        lead_in = fields.number("lead_in_days", 0, limits.MAX_PLAN_DAYS)
        cycle = fields.number("cycle_days", 1, limits.MAX_PLAN_DAYS)

        def planned(each: Fields) -> tuple[RelationshipKey, RelationshipPlan]:
            relationship = group.relationship.get(key := self._key(each))
            monthly = relationship.rhythm.monthly if relationship else None
            return key, _days(each, lead_in + cycle)._replace(slots=_slots(each, monthly))

        relationships = dict(fields.children("meetups", planned))
        relationships.pop(_NOBODY, None)
        return Plan(
            fields.day("start"),
            lead_in,
            cycle,
            relationships,
            fields.child("lower_bound", self._bound),
            fields.text("basis"),
            fields.optional_day("dated_until"),
            fields.optional_day("refined_until"),
            fields.child("ahead_bound", lambda each: (each.day("from"), self._bound(each)))
            if "ahead_bound" in fields
            else None,
            fields.flag("inherited"),
            was_stored=True,
        )

    def _bound(self, fields: Fields) -> LowerBound:
        heat, cause = fields.fraction("heat"), fields.read("cause", forms.choice(Cause))
        names = fields.values("people", to_text, tr("a list of names"))
        keys = fields.values("relationships", self._to_key, tr("lists of names"))
        if _NOBODY in keys or any(name not in self._ids for name in names):
            return LowerBound(heat)
        return LowerBound(heat, cause, tuple(self._ids[name] for name in names), tuple(keys))


def _attributes(table: FieldTable, fields: Fields) -> dict[str, Any]:
    return {
        field.attribute: fields.read(key, _STORED_ZONE if field.form is forms.ZONE else field.form)
        for key, field in table.items()
        if key in fields or field.default is MISSING
    }


def _number(fields: Fields) -> int:
    return fields.number("number", 1, _MAX_NUMBER) if "number" in fields else 1


def _zone(text: str) -> str:
    name = text and portable_zone(text)
    if re.fullmatch(r"[A-Za-z]{1,20}(/[\w+-]{1,30}){1,2}", name) and not is_zone(name):
        raise UnknownZone(name)
    return name


_STORED_ZONE = forms.Form(_zone)


def _person(fields: Fields) -> Person:
    return Person(
        id=fields.optional_text("id") or new_id(),
        busy=fields.child("busy", _busy) if "busy" in fields else None,
        **_attributes(PERSON, fields),
    )


def _setting(fields: Fields) -> Setting:
    start, minutes = fields.read("time", forms.TIME), fields.read("minutes", forms.LENGTH)
    return Setting(start, minutes, fields.optional_text("place"))


@lru_cache(maxsize=2048)
def _to_minute(text: Any) -> int:
    return minute_of(forms.TIME.read(text))


def _exports(fields: Fields, group: Group) -> ExportLog:
    if "exports" not in fields:
        return ExportLog()
    return fields.child("exports", lambda log: read_export_log(log, group.person))


def _original(fields: Fields, group: Group) -> Original:
    return Original(fields.text("id"), fields.text("path"), _exports(fields, group))


def _days(fields: Fields, end: int) -> RelationshipPlan:
    days = fields.values("days", lambda day: typed(day, int), tr("a list of day numbers"))
    times = fields.values("times", _to_minute, tr("a list of times such as 19:00"))
    if times and len(times) != len(days):
        raise PolycalError(tr("It needs as many times as days."))
    starts = dict(zip(days, times, strict=False))
    within = tuple(sorted({day for day in days if 0 <= day < end}))
    return RelationshipPlan(
        Rhythm(fields.fraction("growth_rate")).rate,
        within,
        fields.day("counted_from"),
        tuple(starts[day] for day in within) if times else (),
    )


def _slots(fields: Fields, monthly: MonthlyDay | None) -> Slots:
    slots = tuple(fields.children("slots", partial(_slot, monthly)))
    if len({slot.every for slot in slots}) > 1 or any(slot.every % 7 for slot in slots):
        raise PolycalError(tr("Its slots must all repeat in the same whole number of weeks."))
    return slots


def _slot(monthly: MonthlyDay | None, fields: Fields) -> Slot:
    every = fields.number("every", 7, limits.MAX_INTERVAL_DAYS)
    start = minute_of(fields.read("time", forms.TIME))
    asked = minute_of(fields.read("asked", forms.TIME)) if "asked" in fields else start
    slot = Slot(day_number(fields.day("from")), every, start, fields.flag("chosen"), asked)
    begins = fields.optional_day("begins")
    return by_the_month(slot, monthly, begins) if monthly and begins else slot


def _rhythm(fields: Fields) -> Rhythm:
    if sum(key in fields for key in _RHYTHMS) != 1:
        raise PolycalError(tr("It needs exactly one of {keys}.").format(keys=listed(_RHYTHMS)))
    if "day_of_month" in fields:
        return parse_interval(fields.text("day_of_month"))
    if "times_a_week" in fields:
        return Rhythm.times_a_week(fields.number("times_a_week", 1, 7))
    if "growth_rate" in fields:
        return Rhythm(fields.fraction("growth_rate"))
    interval = fields.fraction("every")
    if interval <= 0:
        raise PolycalError(tr("An interval must be more than zero days."))
    return Rhythm(1 / interval)


def _busy(fields: Fields) -> BusyTimes:
    until = fields.day("until")

    def to_interval(text: Any) -> tuple[datetime, datetime]:
        start, end = map(datetime.fromisoformat, typed(text, str).split("/"))
        days = (check_date(end.date()) - check_date(start.date())).days
        if not (start.tzinfo and end.tzinfo) or not 0 <= days <= limits.MAX_DAYS_AHEAD:
            raise ValueError
        return start.astimezone(UTC), end.astimezone(UTC)

    intervals = fields.values("intervals", to_interval, tr("a list of UTC intervals"))
    return BusyTimes(fields.text("source"), until, tuple(intervals))
