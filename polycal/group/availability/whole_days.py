"""The days that are ruled out in a group whose meetups all have fixed times in one zone.

There a day is either possible or not, so thousands of relationships need no masks.
"""

from collections.abc import Iterable
from datetime import date

from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.facts import Facts
from polycal.group.values.meetups import Setting
from polycal.group.values.people import Person, RelationshipKey
from polycal.group.values.public_holidays import holiday_name


class WholeDays:
    def __init__(self, group: Facts) -> None:
        self._group = group
        self._closed: dict[tuple[str, date, date, bool], set[date]] = {}

    def blocked(self, key: RelationshipKey, first: date, end: date) -> set[date]:
        group = self._group
        blocked = self._for_setting(key, group.usual_setting(key), first, end)
        relationship = group.relationship.get(key)
        for day, setting in group.own_settings.get(key, {}).items():
            if day not in self._for_setting(key, setting, first, end):
                blocked.discard(day)
            # Format 1 never checked a time chosen by hand, and its groups must plan as they did.
            elif group.has_endless_rules:
                blocked.add(day)
        if relationship and relationship.pauses:
            blocked.update(_days(first, min(end, relationship.pauses[-1].last + DAY)))
        return blocked

    def _for_setting(
        self, key: RelationshipKey, setting: Setting, first: date, end: date
    ) -> set[date]:
        zone, blocked = self._group.options.timezone, set[date]()
        overnight = setting.is_overnight
        for person in self._group.people_in(key):
            at = (person.id, first, end, overnight)
            if at not in self._closed:
                self._closed[at] = self._closed_to(person, first, end, overnight)
            blocked |= self._closed[at]
            if person.busy:
                clashes = person.busy.clashing_days(zone, setting.start, setting.minutes)
                blocked.update(day for day in clashes if first <= day < end)
        return blocked

    def _closed_to(self, person: Person, first: date, end: date, overnight: bool) -> set[date]:
        closed = _within((*self._group.days_off, *person.away), first, end)
        regions = {self._group.public_holidays, person.public_holidays} - {""}
        for day in _days(first, end + DAY) if regions or person.rota else ():
            on_duty = person.rota and person.rota.is_busy(day)
            if on_duty or any(holiday_name(region, day) for region in regions):
                closed.update((day - DAY, day) if overnight else (day,))
        return closed - {first - DAY, end}


def _days(first: date, end: date) -> list[date]:
    return [first + DAY * number for number in range((end - first).days)]


def _within(ranges: Iterable[DateRange], first: date, end: date) -> set[date]:
    return {d for days in ranges for d in _days(max(first, days.first), min(end, days.last + DAY))}
