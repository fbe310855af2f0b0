"""When people can meet in a week that has nothing dated in it. `Availability` is the way in."""

from datetime import date, timedelta
from functools import lru_cache

from polycal.group.rules.closures import (
    Stretch,
    closed_starts,
    relationship_closures,
    weekly_closures,
)
from polycal.group.values.clock import clock_in, minute_of, seasons, unchanging_clock
from polycal.group.values.facts import Facts
from polycal.group.values.masks import QUARTER_HOURS
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.problem import EVERY_WEEKDAY

_ANY_MONDAY = date(2024, 1, 1)
_Offsets = tuple[timedelta, ...]


def candidate_starts(group: Facts, key: RelationshipKey) -> int:
    """The starts that a meetup chooses from, before any rule."""
    relationship, usual = group.relationship.get(key), group.usual_setting(key)
    if relationship and (window := relationship.between):
        holds_a_quarter = -window.start % 15 + usual.minutes <= window.minutes
        return QUARTER_HOURS if holds_a_quarter else 1 << window.start
    is_fixed = relationship is not None and relationship.start is not None
    if is_fixed or not any(group.person[person].free_hours for person in key):
        return 1 << minute_of(usual.start)
    return QUARTER_HOURS


class OrdinaryWeek:
    def __init__(self, group: Facts) -> None:
        self._group = group
        self._weeks: dict[tuple[RelationshipKey, _Offsets, bool], list[int]] = {}
        self._weekdays: dict[RelationshipKey, frozenset[int]] = {}

    def starts(self, key: RelationshipKey, weekday: int, on: date | None) -> int:
        if weekday not in self.weekdays(key):
            return 0
        if self._goes_by_weekday(key):
            return candidate_starts(self._group, key)
        zones = self._zones(key)
        chosen = [tuple(clock_in(zone).offset(on) for zone in zones)] if on else seasons(zones)
        return next(filter(None, (self._week(key, each, False)[weekday] for each in chosen)), 0)

    def weekdays(self, key: RelationshipKey) -> frozenset[int]:
        if key not in self._weekdays:
            self._weekdays[key] = self._possible(key, gladly=False)
        return self._weekdays[key]

    def reluctant_weekdays(self, key: RelationshipKey) -> frozenset[int]:
        people = self._group.people_in(key)
        if not any(person.if_need_be or person.free_hours for person in people):
            return frozenset()
        return self.weekdays(key) - self._possible(key, gladly=True)

    def _possible(self, key: RelationshipKey, gladly: bool) -> frozenset[int]:
        if not self._goes_by_weekday(key):
            weeks = [self._week(key, offsets, gladly) for offsets in seasons(self._zones(key))]
            return frozenset(day for day in range(7) if any(week[day] for week in weeks))
        relationship = self._group.relationship.get(key)
        weekdays = relationship.weekdays if relationship else EVERY_WEEKDAY
        for person in self._group.people_in(key):
            weekdays &= person.glad_weekdays if gladly else person.usable_weekdays
        return weekdays

    def _goes_by_weekday(self, key: RelationshipKey) -> bool:
        group = self._group
        relationship = group.relationship.get(key)
        return not (relationship and relationship.between) and not any(
            person.free_hours or group.zone_of(person) != group.options.timezone
            for person in group.people_in(key)
        )

    def _zones(self, key: RelationshipKey) -> tuple[str, ...]:
        """The group's comes first."""
        own = self._group.options.timezone
        return (own, *sorted(set(map(self._group.zone_of, self._group.people_in(key))) - {own}))

    def _week(self, key: RelationshipKey, offsets: _Offsets, gladly: bool) -> list[int]:
        if (key, offsets, gladly) not in self._weeks:
            group, stretch = self._group, _week_at(offsets[0])
            clocks = dict(zip(self._zones(key), map(unchanging_clock, offsets), strict=True))
            relationship = group.relationship.get(key)
            closures = list(relationship_closures(stretch, relationship)) if relationship else []
            for person in group.people_in(key):
                weekdays = person.glad_weekdays if gladly else person.starting_weekdays
                if person.rota:
                    weekdays -= person.rota.busy_weekdays()
                clock = clocks[group.zone_of(person)]
                closures += weekly_closures(stretch, person, clock, weekdays)
            closed = closed_starts(closures, group.usual_setting(key).minutes)
            candidates = candidate_starts(group, key)
            self._weeks[key, offsets, gladly] = [
                stretch.open_starts(closed, day, candidates) for day in stretch.days_within
            ]
        return self._weeks[key, offsets, gladly]


@lru_cache
def _week_at(offset: timedelta) -> Stretch:
    return Stretch(unchanging_clock(offset), _ANY_MONDAY, 7)
