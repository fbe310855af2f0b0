"""Answers questions about a group's past and plan together: who meets when, and how hot."""

from bisect import bisect_left
from collections import defaultdict
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Meetup, Status
from polycal.group.values.people import Person, RelationshipKey, joined_names
from polycal.scheduling.problem import Pace


class HeatReading(NamedTuple):
    """A relationship on one day, just before any meetup of that day."""

    key: RelationshipKey
    # None where nothing is known to count from.
    heat: float | None
    last: date | None
    next: date | None


class Appointment(NamedTuple):
    # In the group's time zone.
    start: datetime
    end: datetime
    place: str
    # Empty if it has none.
    title: str
    # Those who come, and those whom a gathering goes ahead without.
    people: tuple[Person, ...]
    absent: tuple[Person, ...]
    # For a one-off that is still to come.
    one_off_id: str | None

    @property
    def label(self) -> str:
        return self.title or joined_names([person.name for person in self.people])


def keys_within(group: Group, key: RelationshipKey) -> list[RelationshipKey]:
    """The relationships of some, but not all, of these people: the most frequent, if several."""
    theirs = {each.key: None for person in key for each in group.relationships_of[person]}
    return [each for each in theirs if set(each) < set(key) and group.key_for(each) == each]


class Timeline:
    def __init__(self, group: Group) -> None:
        self.group = group
        # Each key's two meetups around the day last asked about, which is seldom far from the next.
        self._gaps: dict[RelationshipKey, tuple[date | None, date | None]] = {}

    @cached_property
    def _met(self) -> dict[RelationshipKey, list[date]]:
        """The dates on which people really met, before the plan takes over."""
        group, found = self.group, defaultdict(list)
        for meetup in group.history:
            if meetup.status is not Status.MISSED:
                found[meetup.key].append(meetup.day)
                for key in keys_within(group, meetup.key) if meetup.counts_within else ():
                    if set(key).isdisjoint(meetup.absent):
                        found[key].append(meetup.day)
        for relationship in group.relationships:
            if relationship.last_met:
                found[relationship.key].append(relationship.last_met)
        return {key: sorted(set(days)) for key, days in found.items()}

    @cached_property
    def _outside_plan(self) -> dict[RelationshipKey, list[date]]:
        """Those dates, and the days of one-offs."""
        found = dict(self._met)
        for key, day in self.group.one_off_at:
            found[key] = sorted({*found.get(key, ()), day})
        return found

    @cached_property
    def _one_offs_on(self) -> dict[date, list[RelationshipKey]]:
        found = defaultdict(list)
        for key, day in self.group.one_off_at:
            found[day].append(key)
        return dict(found)

    @cached_property
    def due_heat(self) -> float:
        """The heat shown as 100%. At the fastest pace rates are relative, so it is the bound."""
        plan = self.group.plan
        if self.group.options.pace is Pace.FASTEST and plan and plan.bound.heat:
            return float(plan.bound.heat)
        return 1.0

    def planned_keys(self, day: date) -> list[RelationshipKey]:
        """Who meets that day by the plan, or at a one-off, whose key may be no relationship's."""
        keys = self.group.dated_plan.keys_on(day)
        if day in self._one_offs_on:
            return list(dict.fromkeys([*keys, *self._one_offs_on[day]]))
        return keys

    def recorded(self, day: date) -> list[Meetup]:
        return self.group.history_on.get(day, [])

    def appointment(self, key: RelationshipKey, day: date) -> Appointment:
        """When, where and what that meetup is, whether past, planned or a one-off."""
        group = self.group
        setting, clock = group.setting(key, day), group.availability.clock
        start, end = clock.span(day, minute_of(setting.start), setting.minutes)
        one_off, absent = group.one_off_at.get((key, day)), group.absent(key, day)
        people = self.people(key, day)
        return Appointment(
            clock.moment(start),
            clock.moment(end),
            setting.place,
            self.title(key, day),
            tuple(each for each in people if each.id not in absent),
            tuple(each for each in people if each.id in absent),
            one_off.id if one_off else None,
        )

    def title(self, key: RelationshipKey, day: date) -> str:
        """That meetup's own, or else its relationship's. It may be empty."""
        group = self.group
        one_off, relationship = group.one_off_at.get((key, day)), group.relationship.get(key)
        titled = (group.recorded(key, day), one_off, relationship)
        return next((each.title for each in titled if each and each.title), "")

    def people(self, key: RelationshipKey, day: date) -> tuple[Person, ...]:
        """In the order in which that meetup names them, with any who are absent."""
        group = self.group
        one_off = group.one_off_at.get((key, day))
        return tuple(group.person[p] for p in one_off.people) if one_off else group.people_in(key)

    def appointments(self, first: date, last: date) -> list[tuple[date, Appointment]]:
        """The planned meetups and one-offs in order of time."""
        days = (first + DAY * offset for offset in range((last - first).days + 1))
        found = [
            (day, self.appointment(key, day)) for day in days for key in self.planned_keys(day)
        ]
        return sorted(found, key=lambda each: each[1].start)

    def on(self, day: date) -> list[Meetup]:
        """That day's meetups, missed ones too, in the order of the relationships."""
        return self.recorded(day) + [Meetup(key, day) for key in self.planned_keys(day)]

    def between(self, first: date, last: date) -> list[Meetup]:
        days = range((last - first).days + 1)
        return [meetup for offset in days for meetup in self.on(first + DAY * offset)]

    def meeting_dates(self, key: RelationshipKey, first: date, last: date) -> list[date]:
        """When they met or will meet."""
        met = self._outside_plan.get(key, [])
        planned = self.group.dated_plan.dates(key, first, last)
        recorded = met[bisect_left(met, first) : bisect_left(met, last + DAY)]
        return sorted({*recorded, *planned}) if recorded else planned

    def last_recorded(self, key: RelationshipKey, before: date = date.max) -> date | None:
        met = self._met.get(key, [])
        index = bisect_left(met, before)
        return met[index - 1] if index else None

    def _around(self, key: RelationshipKey, day: date) -> tuple[date | None, date | None]:
        if gap := self._gaps.get(key):
            last, upcoming = gap
            if upcoming and day <= upcoming and (last is None or last < day):
                return gap
        last, upcoming = self.group.dated_plan.around(key, day)
        if met := self._outside_plan.get(key):
            index = bisect_left(met, day)
            if index:
                last = max(last or date.min, met[index - 1])
            if index < len(met):
                upcoming = min(upcoming or date.max, met[index])
        self._gaps[key] = last, upcoming
        return last, upcoming

    def waiting_since(self, key: RelationshipKey, day: date) -> date | None:
        """Their last meetup before that day, or else the day from which the plan counts."""
        planned = self.group.plan.relationships.get(key) if self.group.plan else None
        return self._around(key, day)[0] or (planned.counted_from if planned else None)

    def reading(self, key: RelationshipKey, day: date) -> HeatReading:
        last, upcoming = self._around(key, day)
        since = last or self.waiting_since(key, day)
        if since is None or since >= day or key not in self.group.relationship:
            return HeatReading(key, None, last, upcoming)
        relationship = self.group.relationship[key]
        rate = relationship.rhythm.rate
        grown = relationship.growing_days(since, day) * rate.numerator / rate.denominator
        return HeatReading(key, grown / self.due_heat, last, upcoming)

    def heat_curve(
        self, key: RelationshipKey, first: date, days: int
    ) -> list[tuple[float | None, bool]]:
        """For each of so many days from `first`: the heat, and whether they meet."""
        relationship, since = self.group.relationship[key], self.waiting_since(key, first)
        meets = set(self.meeting_dates(key, first, first + DAY * (days - 1)))
        per_day = float(relationship.rhythm.rate) / self.due_heat
        curve: list[tuple[float | None, bool]] = []
        day = first
        for _ in range(days):
            heat = None
            if since and since < day:
                heat = relationship.growing_days(since, day) * per_day
            curve.append((heat, day in meets))
            if day in meets:
                since = day
            day += DAY
        return curve
