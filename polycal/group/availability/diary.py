"""Meetups that will not give way, and the room that they leave for one more."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from polycal.group.rules.caps import CAPS, DAILY, Cap, counting_day
from polycal.group.values.clock import clock_in, minute_of, time_of
from polycal.group.values.dates import DAY
from polycal.group.values.facts import Facts
from polycal.group.values.meetups import Setting
from polycal.group.values.people import Person, RelationshipKey
from polycal.language import counted, listed, tr
from polycal.scheduling.masks import mask_of, minutes_in


class _Booking(NamedTuple):
    key: RelationshipKey
    # Instants. They are equal for a meetup whose time is not known.
    start: int
    end: int


class Diary:
    """A meetup without a setting counts against caps on its own day, but holds no time."""

    def __init__(self, group: Facts) -> None:
        self._group, self._clock = group, clock_in(group.options.timezone)
        self._starting: dict[tuple[str, date], list[_Booking]] = defaultdict(list)
        self._counted: dict[tuple[Cap, str, date], list[RelationshipKey]] = defaultdict(list)

    def add(self, key: RelationshipKey, day: date, setting: Setting | None = None) -> None:
        booking = _Booking(key, *self._instants(day, setting))
        for person in self._group.people_in(key):
            self._starting[person.id, day].append(booking)
        for *_, meetups in self._periods(key, day, setting):
            meetups.append(key)

    def count(self, cap: Cap, person_id: str, day: date) -> int:
        """The person's meetups in the cap's period around that day."""
        return len(self._counted.get((cap, person_id, cap.period(day)), ()))

    def why_not(
        self, key: RelationshipKey, day: date, setting: Setting | None = None
    ) -> str | None:
        """Why the caps leave no room that day or, given a setting, why its time is taken."""
        reason = self.why_full(key, day, setting)
        return reason or (self.why_taken(key, day, setting) if setting else None)

    def why_full(
        self, key: RelationshipKey, day: date, setting: Setting | None = None
    ) -> str | None:
        is_twice = any(each.key == key for each in self._starting.get((key[0], day), ()))
        for cap, person, meetups in self._periods(key, day, setting):
            is_full = (most := cap.of(person)) is not None and len(meetups) >= most
            if is_twice or (is_full and cap is DAILY and most == 1):
                return tr("{name} already meets {others} that day.").format(
                    name=person.name,
                    others=self._others(key if is_twice else meetups[0], person.id),
                )
            if is_full:
                number = counted(len(meetups), tr("1 meetup"), tr("{n} meetups"))
                return cap.sentence().format(name=person.name, meetups=number)
        return None

    def within_caps(self, key: RelationshipKey, day: date, setting: Setting) -> bool:
        """Whether these people keep to their caps around a meetup that is booked already."""
        return all(
            (most := cap.of(person)) is None or len(meetups) <= most
            for cap, person, meetups in self._periods(key, day, setting)
        )

    def why_taken(self, key: RelationshipKey, day: date, setting: Setting) -> str | None:
        start, end = self._instants(day, setting)
        for person, booking in self._around(key, day):
            if booking.start < end and start < booking.end:
                return tr("{name} already meets {others} at that time.").format(
                    name=self._group.person[person].name, others=self._others(booking.key, person)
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

    def open_starts(self, key: RelationshipKey, day: date, minutes: int, among: int) -> int:
        """Those of the clear starts that the caps have room for."""
        clear = self.clear_starts(key, day, minutes, among)
        if not any(person.stays_up for person in self._group.people_in(key)):
            return 0 if self.why_full(key, day) else clear
        settings = {start: Setting(time_of(start), minutes) for start in minutes_in(clear)}
        return mask_of(
            at for at, setting in settings.items() if not self.why_full(key, day, setting)
        )

    def _periods(
        self, key: RelationshipKey, day: date, setting: Setting | None
    ) -> Iterator[tuple[Cap, Person, list[RelationshipKey]]]:
        """Each day and week that such a meetup counts in, with the meetups that do so far."""
        start = 1 << minute_of(setting.start) if setting else 0
        for person in self._group.people_in(key):
            counts_on = counting_day(self._group, person, day, start)
            for cap in CAPS:
                yield cap, person, self._counted[cap, person.id, cap.period(counts_on)]

    def _around(self, key: RelationshipKey, day: date) -> Iterator[tuple[str, _Booking]]:
        for near in (day, day - DAY, day + DAY):
            for person in key:
                for booking in self._starting.get((person, near), ()):
                    yield person, booking

    def _instants(self, day: date, setting: Setting | None) -> tuple[int, int]:
        if setting is None:
            return 0, 0
        start = self._clock.instant(day, minute_of(setting.start))
        return start, start + setting.minutes

    def _others(self, key: RelationshipKey, person_id: str) -> str:
        return listed([p.name for p in self._group.people_in(key) if p.id != person_id])
