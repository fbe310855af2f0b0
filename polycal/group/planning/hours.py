"""A group's availability as the scheduler asks for it, by position and day number."""

from collections.abc import Mapping, Sequence
from datetime import date

from polycal.group.model.group import Group
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Pin
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.problem import MINUTES_PER_DAY


class GroupHours:
    """Implements `scheduling.problem.Hours`. A pin keeps the start that it is given here."""

    def __init__(
        self,
        group: Group,
        keys: Sequence[RelationshipKey],
        start: date,
        dated_days: int,
        pins: Mapping[Pin, int],
    ) -> None:
        self._availability = availability = group.availability
        self.dated_days, self.is_exact = dated_days, not group.has_endless_rules
        self._keys, self._first_weekday = keys, start.weekday()
        self._dates = [start + DAY * day for day in range(dated_days + 1)]
        self._midnight_after = availability.instant(self._dates[-1], 0)
        self._pins = {(pin.key, pin.day): 1 << minute for pin, minute in pins.items()}
        self._usual = [[availability.usual_starts(key, day) for day in range(7)] for key in keys]
        self._minutes = [group.usual_setting(key).minutes for key in keys]
        self._ideals = [availability.ideal(key) for key in keys]
        self.varies_by_weekday = any(len(set(week)) > 1 for week in self._usual)

    def starts(self, relationship: int, day: int) -> int:
        if day >= self.dated_days:
            return self._usual[relationship][(self._first_weekday + day) % 7]
        meetup = self._keys[relationship], self._dates[day]
        return self._pins.get(meetup) or self._availability.starts(*meetup)

    def usual_starts(self, relationship: int, weekday: int) -> int:
        return self._usual[relationship][weekday]

    def ideal_start(self, relationship: int) -> int:
        return self._ideals[relationship]

    def minutes(self, relationship: int, day: int | None = None) -> int:
        if day is None or day >= self.dated_days:
            return self._minutes[relationship]
        return self._availability.length(self._keys[relationship], self._dates[day])

    def instant(self, day: int, start: int) -> int:
        if day >= self.dated_days:
            return self._midnight_after + (day - self.dated_days) * MINUTES_PER_DAY + start
        return self._availability.instant(self._dates[day], start)
