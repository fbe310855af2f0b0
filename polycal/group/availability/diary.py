"""Meetups that will not give way, and the room that they leave for one more."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from polycal.group.availability.circumstances import Circumstances
from polycal.group.rules.caps import CAPS, DAILY, Cap, counting_day
from polycal.group.values.clock import clock_in, minute_of, time_of
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Setting
from polycal.group.values.people import Person, RelationshipKey
from polycal.language import counted, listed, tr
from polycal.scheduling.masks import mask_of, minutes_in
from polycal.scheduling.problem import MINUTES_PER_DAY


class _Booking(NamedTuple):
    key: RelationshipKey
    # Instants. They are equal for a meetup whose time is not known.
    start: int
    end: int


class Diary:
    """A meetup without a setting counts against caps on its own day, but holds no time."""

    def __init__(self, group: Circumstances) -> None:
        self._group, self._clock = group, clock_in(group.options.timezone)
        self._starting: dict[tuple[str, date], list[_Booking]] = defaultdict(list)
        self._held: set[tuple[RelationshipKey, date]] = set()
        # The most days later than it began on which a meetup here ends.
        self._reach = 1
        self._counted: dict[tuple[Cap, str, date], list[RelationshipKey]] = defaultdict(list)

    def add(self, key: RelationshipKey, day: date, setting: Setting | None = None) -> None:
        booking = _Booking(key, *self._instants(day, setting))
        for resource in self._resources(key, day):
            self._starting[resource, day].append(booking)
        self._held.add((key, day))
        self._reach = max(self._reach, setting.days_on if setting else 0)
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
        is_twice = len(key) > 1 and (key, day) in self._held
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
        if not (clash := self.clash(key, day, setting)):
            return None
        resource, other = clash
        title = self._group.title_of(other)
        if thing := self._group.thing_names.get(resource):
            text = tr("That time is taken by {name}, and “{thing}” means one meetup at a time.")
            return text.format(name=title, thing=thing)
        if self._group.usual_setting(other).is_stay:
            text = tr("{name} is on a stay then ({title}).")
            return text.format(name=self._group.person[resource].name, title=title)
        return tr("{name} already meets {others} at that time.").format(
            name=self._group.person[resource].name, others=self._others(other, resource)
        )

    def clash(
        self, key: RelationshipKey, day: date, setting: Setting
    ) -> tuple[str, RelationshipKey] | None:
        """A person's id or a thing's key, with a meetup that has them at that time."""
        start, end = self._instants(day, setting)
        for resource, booking in self._around(key, day, setting.minutes):
            if booking.start < end and start < booking.end:
                return resource, booking.key
        return None

    def clear_starts(self, key: RelationshipKey, day: date, minutes: int, among: int) -> int:
        """Those starts from which so many minutes overlap nothing, whatever the caps say."""
        taken = {(booking.start, booking.end) for _, booking in self._around(key, day, minutes)}
        for minute in minutes_in(among if taken else 0):
            start, end = self._clock.span(day, minute, minutes)
            if any(since < end and start < until for since, until in taken):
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
        for person in self._group.availability.cast(key, day):
            counts_on = counting_day(self._group, person, day, start)
            for cap in CAPS:
                yield cap, person, self._counted[cap, person.id, cap.period(counts_on)]

    def _resources(self, key: RelationshipKey, day: date) -> list[str]:
        people = self._group.availability.cast(key, day)
        return [*(person.id for person in people), *self._group.things_of(key)]

    def _around(
        self, key: RelationshipKey, day: date, minutes: int
    ) -> Iterator[tuple[str, _Booking]]:
        resources = self._resources(key, day)
        for apart in sorted(range(-self._reach, minutes // MINUTES_PER_DAY + 3), key=abs):
            for resource in resources:
                for booking in self._starting.get((resource, day + DAY * apart), ()):
                    yield resource, booking

    def _instants(self, day: date, setting: Setting | None) -> tuple[int, int]:
        if setting is None:
            return 0, 0
        return self._clock.span(day, minute_of(setting.start), setting.minutes)

    def _others(self, key: RelationshipKey, person_id: str) -> str:
        """A gathering that may lack some of them goes by its name."""
        if key in self._group.quorums and self._group.relationship[key].title:
            return tr("the others for {title}").format(title=self._group.title_of(key))
        return listed([p.name for p in self._group.people_in(key) if p.id != person_id])
