"""What a calendar shows on each day: meetups of every kind, in order of time."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from polycal.group.model.commitments import contradicted_pins
from polycal.group.model.steadiness import Turn
from polycal.group.model.timeline import Timeline
from polycal.group.values import clock
from polycal.group.values.meetups import Pin, Setting, Status
from polycal.group.values.people import Person, RelationshipKey
from polycal.group.values.public_holidays import holiday_name
from polycal.ui.state.day_notes import DayNotes
from polycal.ui.state.departures import Departures

# Narrows a view to one person (their id) or one relationship.
Focus = str | RelationshipKey | None


class Kind(Enum):
    PLANNED = auto()
    HELD = auto()
    MISSED = auto()
    UNPLANNED = auto()
    SKIPPED = auto()
    LEFT_OUT = auto()  # a usual day on which something is in the way, with no other found
    CONTRADICTED = auto()  # a pin that cannot be kept


class Entry(NamedTuple):
    key: RelationshipKey
    day: date
    kind: Kind

    @property
    def movable(self) -> bool:
        return self.kind in (Kind.PLANNED, Kind.CONTRADICTED)

    @property
    def takes_place(self) -> bool:
        return self.kind in (Kind.PLANNED, Kind.HELD, Kind.UNPLANNED)


def in_focus(key: RelationshipKey, focus: Focus) -> bool:
    return focus is None or focus == key or focus in key


def people_shown(focus: Focus) -> tuple[str, ...]:
    """Their ids, or none for everyone."""
    return (focus,) if isinstance(focus, str) else focus or ()


class Agenda:
    def __init__(self, timeline: Timeline, today: date) -> None:
        self.timeline, self.group, self.today = timeline, timeline.group, today
        self.notes, self.departures = DayNotes(self.group), Departures(self.group)
        self._entries: dict[date, list[Entry]] = {}
        self._settings: dict[tuple[RelationshipKey, date], Setting] = {}
        self._left_out: dict[Entry, Turn] = {}

    @property
    def now(self) -> datetime:
        """On the group's clock."""
        return clock.now().astimezone(self.group.availability.clock.zone)

    @cached_property
    def contradicted(self) -> dict[Pin, str]:
        plan = self.group.plan
        reasons = contradicted_pins(self.group, plan.start if plan else self.today)
        return {pin: reason for pin, reason in reasons.items() if pin.day >= self.today}

    @cached_property
    def _not_booked(self) -> dict[date, list[Entry]]:
        found = defaultdict(list)
        for pin in self.contradicted:
            found[pin.day].append(Entry(pin.key, pin.day, Kind.CONTRADICTED))
        for skip in self.group.skips:
            found[skip.day].append(Entry(skip.key, skip.day, Kind.SKIPPED))
        return dict(found)

    @cached_property
    def earliest(self) -> date:
        """Nothing is known of the days before this one."""
        plan, history = self.group.plan, self.group.history
        known = [each.day for each in history[:1]] + [each.day for each in self.group.one_offs]
        return min([plan.start if plan else self.today, self.today, *known])

    def entries(self, day: date, focus: Focus = None) -> list[Entry]:
        """In order of starting time, with those left out last."""
        if day not in self._entries:
            self._entries[day] = self._gather(day)
        entries = self._entries[day]
        return entries if focus is None else [e for e in entries if in_focus(e.key, focus)]

    def entry(self, key: RelationshipKey, day: date) -> Entry | None:
        return next(iter(self.entries(day, key)), None)

    def _gather(self, day: date) -> list[Entry]:
        kinds = {
            Status.HELD: Kind.HELD,
            Status.MISSED: Kind.MISSED,
            Status.UNPLANNED: Kind.UNPLANNED,
        }
        planned = Kind.HELD if day < self.today else Kind.PLANNED
        entries = {m.key: Entry(m.key, day, kinds[m.status]) for m in self.timeline.recorded(day)}
        entries |= {key: Entry(key, day, planned) for key in self.timeline.planned_keys(day)}
        for entry in self._not_booked.get(day, ()):
            if entry.kind is Kind.CONTRADICTED or entry.key not in entries:
                entries[entry.key] = entry
        found = list(entries.values())
        if self.group.times_differ or self.timeline.recorded(day):
            found.sort(key=lambda entry: self.setting(entry).start)
        # Until a re-plan arrives, a turn with no meetup may just be waiting for it.
        if day >= self.today and self.group.plan_is_current:
            for turn in self.departures.left_out(day, entries):
                found.append(Entry(turn.key, day, Kind.LEFT_OUT))
                self._left_out[found[-1]] = turn
        return found

    def exception(self, entry: Entry) -> Turn | None:
        """The turn of a steady relationship that is moved or left out here."""
        if entry.kind is Kind.PLANNED:
            return self.departures.moved(entry.key, entry.day, self.setting(entry))
        return self._left_out.get(entry)

    def setting(self, entry: Entry) -> Setting:
        at = (entry.key, entry.day)
        if at not in self._settings:
            setting = self.group.setting(*at)
            is_off = entry.kind in (Kind.SKIPPED, Kind.LEFT_OUT) and at not in self.group.settings
            if is_off and (slot := self.departures.slot_on(*at)):
                setting = replace(setting, start=clock.time_of(slot.start))
            self._settings[at] = setting
        return self._settings[at]

    def is_timed(self, entry: Entry) -> bool:
        """A meetup can be logged without a time. Its `setting` is then only the usual one."""
        logged = entry.kind is Kind.UNPLANNED and self.group.recorded(entry.key, entry.day)
        return not logged or logged.setting is not None

    def title(self, entry: Entry) -> str:
        return self.timeline.title(entry.key, entry.day)

    def people(self, entry: Entry) -> tuple[Person, ...]:
        return self.timeline.people(entry.key, entry.day)

    def is_closed(self, day: date) -> bool:
        """Whether it is a day off or a public holiday for the whole group."""
        return self.group.is_day_off(day) or bool(holiday_name(self.group.public_holidays, day))
