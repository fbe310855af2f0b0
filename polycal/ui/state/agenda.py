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
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Pin, Setting, Status
from polycal.group.values.people import Person, RelationshipKey
from polycal.group.values.public_holidays import holiday_name
from polycal.scheduling.problem import MINUTES_PER_DAY, is_stay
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
        self._continuing: dict[date, list[Entry]] = {}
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
        """Those that begin that day, in order of time, with those left out last."""
        if day not in self._entries:
            self._entries[day] = self._gather(day)
        return self._narrowed(self._entries[day], focus)

    def continuing(self, day: date, focus: Focus = None) -> list[Entry]:
        """The stays that began on an earlier day, the earliest first."""
        keys, reach = self._stay_bounds
        if day not in self._continuing:
            earlier = (e for back in range(reach, 0, -1) for e in self.entries(day - DAY * back))
            self._continuing[day] = [
                e for e in earlier if e.key in keys and self.last_day(e) >= day
            ]
        return self._narrowed(self._continuing[day], focus)

    def during(self, day: date, focus: Focus = None) -> list[Entry]:
        """All that a day shows: the stays that go on, and then what begins."""
        return self.continuing(day, focus) + self.entries(day, focus)

    def _narrowed(self, entries: list[Entry], focus: Focus) -> list[Entry]:
        if focus is None:
            return entries
        theirs = (entry for entry in entries if in_focus(entry.key, focus))
        return [entry for entry in theirs if focus not in self._absent(entry)]

    @cached_property
    def _stay_bounds(self) -> tuple[set[RelationshipKey], int]:
        """Who ever has a stay, and the most days that one runs on. Others cost a page nothing."""
        group = self.group
        lengths = [(r.key, r.minutes or group.options.minutes) for r in group.relationships]
        lengths += ((key, own.minutes) for (key, _), own in group.settings.items())
        lengths += ((each.key, each.setting.minutes) for each in group.one_offs)
        lengths += ((each.key, each.setting.minutes) for each in group.history if each.setting)
        stays = [(key, minutes) for key, minutes in lengths if is_stay(minutes)]
        reach = max((minutes // MINUTES_PER_DAY + 1 for _, minutes in stays), default=0)
        return {key for key, _ in stays}, reach

    def is_stay(self, entry: Entry) -> bool:
        """Whether it spans several days. One that does not take place marks only its first."""
        if entry.key not in self._stay_bounds[0] or not entry.takes_place:
            return False
        return self.is_timed(entry) and self.setting(entry).is_stay

    def last_day(self, entry: Entry) -> date:
        return self.setting(entry).last_day(entry.day) if self.is_stay(entry) else entry.day

    def is_under_way(self, entry: Entry) -> bool:
        """Whether it is a stay that began before today and lasts into it."""
        return entry.day < self.today <= self.last_day(entry)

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
        """Those who come."""
        everyone, absent = self.timeline.people(entry.key, entry.day), self._absent(entry)
        return tuple(each for each in everyone if each.id not in absent) if absent else everyone

    def absent(self, entry: Entry) -> list[Person]:
        return [self.group.person[each] for each in self._absent(entry)]

    def _absent(self, entry: Entry) -> tuple[str, ...]:
        is_gathering = len(entry.key) > 2 and entry.takes_place
        return self.group.absent(entry.key, entry.day) if is_gathering else ()

    def is_closed(self, day: date) -> bool:
        """Whether it is a day off or a public holiday for the whole group."""
        return self.group.is_day_off(day) or bool(holiday_name(self.group.public_holidays, day))
