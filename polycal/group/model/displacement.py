"""Fits one week of the cycle to rules that the planner did not look at so far ahead.

A meetup that is impossible on its real date takes the nearest possible time that day, or else
the nearest possible day of the week, or else is left out. The result depends on no other week's,
so weeks can be worked out in any order.
"""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from polycal.group.availability.circumstances import Circumstances
from polycal.group.availability.diary import Diary
from polycal.group.availability.starts import Availability
from polycal.group.values.clock import time_of
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Setting, Status
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.masks import between, nearest
from polycal.scheduling.problem import MINUTES_PER_DAY


class Slot(NamedTuple):
    key: RelationshipKey
    day: date
    minute: int


def fitted_week(
    group: Circumstances,
    availability: Availability,
    monday: date,
    first: date,
    slots: list[Slot],
    eve: list[Slot],
) -> list[Slot]:
    """The week's `slots`, of which those before `first` stay. `eve` may run on into Monday."""
    days = [monday + DAY * n for n in range(7)]
    one_offs = [each for each in group.one_offs if monday - DAY <= each.day <= days[-1] + DAY]
    recorded = [m for d in days for m in group.history_on.get(d, ()) if m.status != Status.MISSED]
    is_disturbed = one_offs or recorded or any(map(availability.clock.changes_on, days))
    if not (is_disturbed or eve) and all(_is_possible(availability, slot) for slot in slots):
        return slots
    week = _Week(group, availability, [day for day in days if day >= first])
    for meetup in recorded:
        week.bookings.add(meetup.key, meetup.day)
    for one_off in one_offs:
        week.bookings.add(one_off.key, one_off.day, one_off.setting)
    for slot in eve:
        week.bookings.add(slot.key, slot.day, week.setting(slot))
    open_slots = []
    for slot in slots:
        if (slot.key, slot.day) in group.one_off_at:
            week.slots.append(slot)
        elif slot.day < first:
            week.book(slot)
        else:
            open_slots.append(slot)
    for attempt in (week.keep, week.retime, week.move):
        open_slots = [slot for slot in open_slots if not attempt(slot)]
    return week.slots


def _is_possible(availability: Availability, slot: Slot) -> bool:
    return bool(availability.starts(slot.key, slot.day) >> slot.minute & 1)


class _Week:
    """Each attempt books the meetup and says so, or changes nothing."""

    def __init__(
        self, group: Circumstances, availability: Availability, open_days: list[date]
    ) -> None:
        self._group, self._availability, self._open_days = group, availability, open_days
        self.bookings = Diary(group)
        self.slots: list[Slot] = []

    def setting(self, slot: Slot) -> Setting | None:
        group = self._group
        if not group.needs_times:
            return None
        setting = group.own_setting(slot.key, slot.day) or group.usual_setting(slot.key)
        return replace(setting, start=time_of(slot.minute))

    def book(self, slot: Slot) -> None:
        self.bookings.add(slot.key, slot.day, self.setting(slot))
        self.slots.append(slot)

    def keep(self, slot: Slot) -> bool:
        has_room = not self.bookings.why_not(slot.key, slot.day, self.setting(slot))
        if kept := has_room and _is_possible(self._availability, slot):
            self.book(slot)
        return kept

    def retime(self, slot: Slot) -> bool:
        key, day, availability = slot.key, slot.day, self._availability
        starts, length = availability.starts(key, day), availability.length(key, day)
        if self._group.needs_times:
            if day.weekday() == 6:  # The next week must not depend on this one.
                starts &= between(0, MINUTES_PER_DAY - length + 1)
            starts = self.bookings.clear_starts(key, day, length, starts)
        minute = nearest(starts, slot.minute)
        if minute is None or self.bookings.why_not(key, day):
            return False
        self.book(Slot(key, day, minute))
        return True

    def move(self, slot: Slot) -> bool:
        group, reluctant = self._group, self._availability.if_need_be(slot.key)
        days = [
            day
            for day in self._open_days
            if not any(skip.key == slot.key and day in skip.clear for skip in group.skips)
            and not any(pin.key == slot.key and pin.moved_from == day for pin in group.pins)
        ]
        days.sort(key=lambda day: (day.weekday() in reluctant, abs(day - slot.day)))
        return any(self.retime(slot._replace(day=day)) for day in days)
