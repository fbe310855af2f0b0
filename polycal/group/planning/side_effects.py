"""What moving one meetup means: its people's waits, and the other meetups that give way."""

from datetime import date, time
from math import floor
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, match_dates
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.problem import DAYS_AHEAD


class Wait(NamedTuple):
    """In days on which heat grows. Each is None where there is nothing to count from or to."""

    before: int | None
    after: int | None
    # The longest wait that is still on time.
    due: int | None

    def late(self, days: int | None) -> int:
        return max(0, days - self.due) if days and self.due else 0

    @property
    def days_late(self) -> int:
        return self.late(self.before) + self.late(self.after)


class Slot(NamedTuple):
    day: date
    start: time


class Shift(NamedTuple):
    """A meetup that is added has no `old` slot, and one that is dropped no `new` one."""

    key: RelationshipKey
    old: Slot | None
    new: Slot | None

    @property
    def day(self) -> date:
        return min(slot.day for slot in (self.old, self.new) if slot)


class SideEffects(NamedTuple):
    # In order of date, until `DAYS_AHEAD` after the meetup.
    shifts: list[Shift]
    # How many more days other relationships are overdue, summed.
    days_late: int


def wait_around(timeline: Timeline, key: RelationshipKey, day: date) -> Wait:
    """From these people's last meetup, or else the plan's eve, to `day`, and on to their next."""
    last, upcoming = timeline.reading(key, day).last, timeline.reading(key, day + DAY).next
    relationship = timeline.group.relationship.get(key)
    if relationship is None:
        return Wait(None, None, None)
    plan = timeline.group.plan
    if last is None and plan and key in plan.relationships:
        last = plan.relationships[key].counted_from
    return Wait(
        relationship.growing_days(last, day) if last else None,
        relationship.growing_days(day, upcoming) if upcoming else None,
        max(1, floor(timeline.due_heat / relationship.rhythm.rate + 1e-9)),
    )


def side_effects(
    before: Group, after: Group, key: RelationshipKey, day: date, target: date | None, today: date
) -> SideEffects:
    """How the groups differ, apart from the meetup that went from `day` to `target`."""
    last = max(day, target or day) + DAY * DAYS_AHEAD
    # Looking past the end keeps a meetup that crosses it from seeming dropped or added.
    end = last + DAY * DAYS_AHEAD
    old, new = Timeline(before), Timeline(after)
    shifts, days_late = [], 0
    for each in before.relationship:
        was, now = _slots(old, each, today, end), _slots(new, each, today, end)
        if each == key:
            was.pop(day, None)
            now.pop(target or day, None)
        found = [shift for shift in _shifts(each, was, now) if shift.day <= last]
        shifts += found
        if found and each != key:
            days_late += _overdue_days(new, each, today, last)
            days_late -= _overdue_days(old, each, today, last)
    return SideEffects(sorted(shifts, key=lambda shift: shift.day), max(0, days_late))


def _slots(timeline: Timeline, key: RelationshipKey, first: date, last: date) -> dict[date, Slot]:
    days = timeline.meeting_dates(key, first, last)
    return {day: Slot(day, timeline.group.setting(key, day).start) for day in days}


def _shifts(key: RelationshipKey, was: dict[date, Slot], now: dict[date, Slot]) -> list[Shift]:
    if was == now:
        return []
    became = match_dates(was, now, DAYS_AHEAD)
    shifts = [Shift(key, slot, now[became[d]] if d in became else None) for d, slot in was.items()]
    shifts += [Shift(key, None, now[day]) for day in now.keys() - became.values()]
    return [shift for shift in shifts if shift.old != shift.new]


def _overdue_days(timeline: Timeline, key: RelationshipKey, first: date, last: date) -> int:
    curve = timeline.heat_curve(key, first, (last - first).days + 1)
    return sum(heat is not None and heat > 1 + 1e-9 for heat, _ in curve)
