"""A group's rules and resources as the scheduler asks for them, by position and day number."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from polycal.group.availability.circumstances import Circumstances
from polycal.group.rules.caps import counting_day
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.limits import MAX_DAILY_CAP
from polycal.group.values.meetups import Meetup
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.problem import MINUTES_PER_DAY, Absences, Wish
from polycal.scheduling.resources import Resource

# The starts left to single meetups, where those are fewer than the rules allow.
Narrowed = Mapping[tuple[RelationshipKey, date], int]


class Posing:
    """These relationships from `start`, with the dated rules before `until`."""

    def __init__(
        self, group: Circumstances, keys: Sequence[RelationshipKey], start: date, until: date
    ) -> None:
        self.group, self.keys, self.start, self.until = group, keys, start, until
        involved = {person for key in keys for person in key}
        self.people = [person for person in group.people if person.id in involved]
        self._things = list(dict.fromkeys(each for key in keys for each in group.things_of(key)))
        resources = [*(person.id for person in self.people), *self._things]
        self.position = {each: number for number, each in enumerate(resources)}

    def number(self, day: date) -> int:
        return (day - self.start).days

    def resources(self, outside: Iterable[Meetup]) -> tuple[Resource, ...]:
        """Each person's room, less what those meetups outside the plan take; then the things."""
        used = defaultdict(list)
        for meetup in outside:
            start = 1 << minute_of(meetup.setting.start) if meetup.setting else 0
            for person in self.group.availability.cast(meetup.key, meetup.day):
                day = counting_day(self.group, person, meetup.day, start)
                # The first day's small hours take their room from the day before.
                if day >= monday_of(self.start - DAY * person.stays_up):
                    used[person.id].append(self.number(day))
        people = (Resource(p.daily_cap, p.weekly_cap, tuple(used[p.id])) for p in self.people)
        return (*people, *[Resource(MAX_DAILY_CAP)] * len(self._things))

    def relationship(
        self, key: RelationshipKey, closed: Iterable[date], first: date | None = None
    ) -> Wish:
        """With no past and no pins. Its rules block days from `first`, besides those `closed`."""
        availability, relationship = self.group.availability, self.group.relationship[key]
        blocked = {*closed, *availability.blocked_days(key, first or self.start, self.until)}
        wish = Wish(
            tuple(self.position[each] for each in (*relationship.people, *relationship.things)),
            relationship.rhythm.rate,
            relationship.rhythm.per_week,
            availability.usual_weekdays(key),
            frozenset(self.number(day) for day in blocked if day >= self.start),
            if_need_be=availability.if_need_be(key),
        )
        return self._with_absences(key, wish) if key in self.group.quorums else wish

    def _with_absences(self, key: RelationshipKey, wish: Wish) -> Wish:
        availability, gathering = self.group.availability, self.group.quorums[key]
        turnouts = availability.ordinary_week.turnouts(key)
        # On any usual weekday the rest are enough.
        excused = [availability.casting.excused(gathering, t.people, None) for t in turnouts]
        booked = frozenset[str]().union(
            *(t.people - e for t, e in zip(turnouts, excused, strict=True))
        )
        absent, regrets = {}, {}
        for number in range(self.number(self.until)):
            if availability.starts(key, day := self.start + DAY * number):
                cast = {person.id for person in availability.cast(key, day)}
                absent[number] = frozenset(self.position[p] for p in key if p not in cast)
                if availability.may_lack_someone(key, day) and day.weekday() in wish.weekdays:
                    regrets[number] = availability.regret(key, day)
        usually = frozenset(self.position[person] for person in key if person not in booked)
        return replace(wish, absences=Absences(usually, absent, regrets))

    def hours(self, narrowed: Narrowed) -> "GroupHours | None":
        return GroupHours(self, narrowed) if self.group.needs_times else None


class GroupHours:
    """Implements `scheduling.problem.Hours`."""

    def __init__(self, posing: Posing, narrowed: Narrowed) -> None:
        group, keys, start = posing.group, posing.keys, posing.start
        self._posing, self._keys, self._narrowed = posing, keys, narrowed
        self._availability = availability = group.availability
        self.dated_days = max(0, posing.number(posing.until))
        self.is_exact = not group.has_endless_rules
        self._dates = [start + DAY * day for day in range(self.dated_days + 1)]
        self._midnight_after = availability.clock.instant(self._dates[-1], 0)
        self._usual = [
            [availability.ordinary_week.starts(key, day) for day in range(7)] for key in keys
        ]
        self._minutes = [group.usual_setting(key).minutes for key in keys]
        self._ideals = [availability.ideal(key) for key in keys]
        self._owls = [[each for each in group.people_in(key) if each.stays_up] for key in keys]
        self.varies_by_weekday = any(len(set(week)) > 1 for week in self._usual)

    def starts(self, relationship: int, day: int) -> int:
        if day >= self.dated_days:
            return self._usual[relationship][(self._posing.start.weekday() + day) % 7]
        meetup = self._keys[relationship], self._dates[day]
        starts = self._narrowed.get(meetup)
        return self._availability.starts(*meetup) if starts is None else starts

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
        return self._availability.clock.instant(self._dates[day], start)

    def on_eve(self, relationship: int, day: int | None = None) -> frozenset[int]:
        posing, key, owls = self._posing, self._keys[relationship], self._owls[relationship]
        if not owls:
            return frozenset()
        late = self._availability.ordinary_week.days(key).in_small_hours
        if day is not None and day < self.dated_days:
            when = self._dates[day]
            if (key, when) in self._narrowed or posing.group.own_setting(key, when):
                starts = self.starts(relationship, day)
                late = frozenset(
                    each.id
                    for each in owls
                    if counting_day(posing.group, each, when, starts) < when
                )
        return frozenset(posing.position[person] for person in late)
