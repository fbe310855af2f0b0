"""Meetups that will not give way, and the room that they leave for one more."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from polycal.group.values.clock import clock_in, minute_of
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.facts import Facts
from polycal.group.values.masks import minutes_in
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey
from polycal.language import counted, listed, tr


class _Booking(NamedTuple):
    key: RelationshipKey
    # Instants. They are equal for a meetup whose time is still open.
    start: int
    end: int


class Diary:
    def __init__(self, group: Facts) -> None:
        self._group, self._clock = group, clock_in(group.options.timezone)
        self._daily: dict[tuple[str, date], list[_Booking]] = defaultdict(list)
        self._weekly: Counter[tuple[str, date]] = Counter()

    def add(self, key: RelationshipKey, day: date, setting: Setting | None = None) -> None:
        """Without a setting, it counts against caps but holds no time."""
        booking, monday = _Booking(key, *self._instants(day, setting)), monday_of(day)
        for person in key:
            self._daily[person, day].append(booking)
            self._weekly[person, monday] += 1

    def why_not(
        self, key: RelationshipKey, day: date, setting: Setting | None = None
    ) -> str | None:
        """Why the caps leave no room that day or, given a setting, why its time is taken."""
        for person in self._group.people_in(key):
            that_day = self._daily.get((person.id, day), [])
            same = [booking for booking in that_day if booking.key == key]
            if same or (that_day and person.daily_cap == 1):
                return tr("{name} already meets {others} that day.").format(
                    name=person.name, others=self._others((same or that_day)[0], person.id)
                )
            if len(that_day) >= person.daily_cap:
                return tr("{name} already has {n} meetups that day, which is their limit.").format(
                    name=person.name, n=len(that_day)
                )
            count = self._weekly[person.id, monday_of(day)]
            if person.weekly_cap is not None and count >= person.weekly_cap:
                return tr("{name} already has {meetups} that week, which is their limit.").format(
                    name=person.name,
                    meetups=counted(person.weekly_cap, tr("1 meetup"), tr("{n} meetups")),
                )
        return self.why_taken(key, day, setting) if setting else None

    def within_caps(self, key: RelationshipKey, day: date) -> bool:
        """Whether what is booked already keeps to these people's caps for that day and week."""
        return all(
            len(self._daily.get((person.id, day), ())) <= person.daily_cap
            and (
                person.weekly_cap is None
                or self._weekly[person.id, monday_of(day)] <= person.weekly_cap
            )
            for person in self._group.people_in(key)
        )

    def why_taken(self, key: RelationshipKey, day: date, setting: Setting) -> str | None:
        start, end = self._instants(day, setting)
        for person, booking in self._around(key, day):
            if booking.start < end and start < booking.end:
                return tr("{name} already meets {others} at that time.").format(
                    name=self._group.person[person].name, others=self._others(booking, person)
                )
        return None

    def clear_starts(self, key: RelationshipKey, day: date, minutes: int, among: int) -> int:
        """Those starts from which so many minutes overlap nothing, whatever the caps say."""
        taken = {(booking.start, booking.end) for _, booking in self._around(key, day)}
        for minute in minutes_in(among if taken else 0):
            start = self._clock.instant(day, minute)
            if any(since < start + minutes and start < until for since, until in taken):
                among ^= 1 << minute
        return among

    def _around(self, key: RelationshipKey, day: date) -> Iterator[tuple[str, _Booking]]:
        for near in (day, day - DAY, day + DAY):
            for person in key:
                for booking in self._daily.get((person, near), ()):
                    yield person, booking

    def _instants(self, day: date, setting: Setting | None) -> tuple[int, int]:
        if setting is None:
            return 0, 0
        start = self._clock.instant(day, minute_of(setting.start))
        return start, start + setting.minutes

    def _others(self, booking: _Booking, person_id: str) -> str:
        return listed([p.name for p in self._group.people_in(booking.key) if p.id != person_id])
