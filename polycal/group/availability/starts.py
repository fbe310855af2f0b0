"""When people can meet, leaving aside the plan's other meetups.

Days and minutes are on the group's wall clock, and sets of starts are masks (see `masks`).
A key need not be a relationship's: any people can be asked about.
"""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from polycal.group.availability.ordinary_week import OrdinaryWeek, candidate_starts
from polycal.group.availability.whole_days import WholeDays
from polycal.group.rules.closures import (
    Closure,
    Kind,
    Obstacle,
    Stretch,
    closed_starts,
    dated_closures,
    holiday_closures,
    relationship_closures,
    weekly_closures,
)
from polycal.group.values.clock import Clock, clock_in, minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.facts import Facts
from polycal.group.values.masks import QUARTER_HOURS
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey

# Starts are worked out for so many days at once.
_BLOCK_DAYS = 28


class Availability:
    """Use `Group.availability`, which keeps what has been worked out."""

    def __init__(self, group: Facts) -> None:
        self._group = group
        self.clock = clock_in(group.options.timezone)
        self._ordinary = OrdinaryWeek(group)
        self._whole_days = WholeDays(group)
        self._blocks: dict[tuple[RelationshipKey, int], tuple[int, ...]] = {}
        # Most days have the same starts, so each mask is kept once.
        self._masks: dict[int, int] = {}

    def starts(self, key: RelationshipKey, day: date) -> int:
        """Bit m is set if their meetup may start at minute m of that day."""
        block, position = divmod(day.toordinal(), _BLOCK_DAYS)
        if (key, block) not in self._blocks:
            self._blocks[key, block] = self._block(key, block)
        return self._blocks[key, block][position]

    def usual_starts(self, key: RelationshipKey, weekday: int, on: date | None = None) -> int:
        """The starts in a week with nothing dated in it.

        Clocks stand as they do `on` that date, or else as for most of the time that has a start.
        """
        return self._ordinary.starts(key, weekday, on)

    def usual_weekdays(self, key: RelationshipKey) -> frozenset[int]:
        """The weekdays with a start at some time of year. Only a one-off falls on any other."""
        return self._ordinary.weekdays(key)

    def if_need_be(self, key: RelationshipKey) -> frozenset[int]:
        """Those of the usual weekdays that someone would rather keep free."""
        return self._ordinary.reluctant_weekdays(key)

    def blocked_days(self, key: RelationshipKey, first: date, end: date) -> frozenset[date]:
        """The days before `end` that are on a usual weekday and yet have no start."""
        weekdays = self.usual_weekdays(key)
        if not self._group.uses_hours:
            blocked = self._whole_days.blocked(key, first, end)
            return frozenset(day for day in blocked if day.weekday() in weekdays)
        days = (first + DAY * number for number in range((end - first).days))
        return frozenset(d for d in days if d.weekday() in weekdays and not self.starts(key, d))

    def ideal(self, key: RelationshipKey) -> int:
        return minute_of(self._group.usual_setting(key).start)

    def length(self, key: RelationshipKey, day: date) -> int:
        """In real minutes."""
        return (self._group.own_setting(key, day) or self._group.usual_setting(key)).minutes

    def instant(self, day: date, minute: int) -> int:
        """Real minutes since 1970, in which a meetup ends at its start plus its length."""
        return self.clock.instant(day, minute)

    def free_starts(
        self, key: RelationshipKey, day: date, minutes: int, among: int = QUARTER_HOURS
    ) -> int:
        """The starts that could be chosen by hand for a meetup of this length."""
        if day.weekday() not in self.usual_weekdays(key) or self._is_paused(key, day):
            return 0
        stretch = Stretch(self.clock, day, 1)
        closures = [*self._weekly(stretch, key), *self._dated(stretch, key)]
        return stretch.open_starts(closed_starts(closures, minutes), day, among)

    def obstacle(
        self, key: RelationshipKey, day: date, setting: Setting | None = None
    ) -> Obstacle | None:
        """What leaves that day without a start, or rules out the given setting."""
        if setting is None:
            if self.starts(key, day):
                return None
            setting = self._group.own_setting(key, day)
        minutes = (setting or self._group.usual_setting(key)).minutes
        left = 1 << minute_of(setting.start) if setting else candidate_starts(self._group, key)
        stretch = Stretch(self.clock, day, 1)
        # Weekly rules first: a trip to another zone leaves only hours that were never free.
        for closures in (self._weekly(stretch, key), self._dated(stretch, key)):
            leaves = [
                (each.obstacle, stretch.open_starts(each.starts(minutes), day, left))
                for each in closures
            ]
            obstacle, left = _to_blame(leaves, left)
            if obstacle:
                return obstacle
        if self._is_paused(key, day):
            return Obstacle(Kind.PAUSE)
        return None if day.weekday() in self.usual_weekdays(key) else Obstacle(Kind.HOURS, key)

    def closed_times(self, person_id: str, day: date) -> list[tuple[Obstacle, int]]:
        """What each of a person's and the group's rules closes of a day, to the quarter hour."""
        stretch = Stretch(self.clock, day, 1)
        closures = [*self._weekly(stretch, (person_id,)), *self._dated(stretch, (person_id,))]
        exist = stretch.open_starts(0, day, QUARTER_HOURS)
        closed = (
            (each.obstacle, exist ^ stretch.open_starts(each.starts(15), day, exist))
            for each in closures
        )
        return [(obstacle, quarters) for obstacle, quarters in closed if quarters]

    def _is_paused(self, key: RelationshipKey, day: date) -> bool:
        relationship = self._group.relationship.get(key)
        return bool(relationship and relationship.pauses and day <= relationship.pauses[-1].last)

    def _block(self, key: RelationshipKey, block: int) -> tuple[int, ...]:
        group, weekdays = self._group, self.usual_weekdays(key)
        stretch = _stretch(self.clock, block)
        days, candidates = stretch.days_within, candidate_starts(group, key)
        if group.uses_hours:
            closures = [each for person in key for each in _merged(self, person, block)]
            if relationship := group.relationship.get(key):
                closures += relationship_closures(stretch, relationship)
            closed = closed_starts(closures, group.usual_setting(key).minutes)
            found = [
                stretch.open_starts(closed, day, candidates)
                if day.weekday() in weekdays and not self._is_paused(key, day)
                else 0
                for day in days
            ]
        else:
            blocked = self._whole_days.blocked(key, days[0], days[-1] + DAY)
            found = [
                candidates if d.weekday() in weekdays and d not in blocked else 0 for d in days
            ]
        for day, setting in group.own_settings.get(key, {}).items():
            if days[0] <= day <= days[-1]:
                position, start = (day - days[0]).days, 1 << minute_of(setting.start)
                if (key, day) in group.one_off_at or (found[position] and not group.uses_hours):
                    found[position] = start
                elif group.uses_hours:
                    found[position] = self.free_starts(key, day, setting.minutes, start)
        return tuple(self._masks.setdefault(mask, mask) for mask in found)

    def _weekly(self, stretch: Stretch, key: RelationshipKey) -> Iterator[Closure]:
        group = self._group
        for person in group.people_in(key):
            clock = clock_in(group.zone_of(person))
            yield from weekly_closures(stretch, person, clock, person.starting_weekdays)
        if relationship := group.relationship.get(key):
            yield from relationship_closures(stretch, relationship)

    def _dated(self, stretch: Stretch, key: RelationshipKey) -> Iterator[Closure]:
        group, may_run_on = self._group, not self._group.uses_hours
        if group.days_off:
            yield Closure(
                Obstacle(Kind.DAY_OFF), stretch.days(self.clock, group.is_day_off), may_run_on
            )
        yield from holiday_closures(stretch, group.public_holidays, self.clock)
        for person in group.people_in(key):
            yield from dated_closures(stretch, person, clock_in(group.zone_of(person)), may_run_on)
        for one_off in group.one_offs:
            shared = tuple(person for person in one_off.people if person in key)
            if shared and stretch.nearby[0] <= one_off.day <= stretch.nearby[-1]:
                start = self.instant(one_off.day, minute_of(one_off.setting.start))
                minutes = stretch.mask([(start, start + one_off.setting.minutes)])
                yield Closure(Obstacle(Kind.ONE_OFF, shared, one_off.title), minutes)


@lru_cache(maxsize=256)
def _stretch(clock: Clock, block: int) -> Stretch:
    return Stretch(clock, date.fromordinal(block * _BLOCK_DAYS), _BLOCK_DAYS)


# One bounded store for all groups, since every step of the undo history is a group.
@lru_cache(maxsize=2048)
def _merged(availability: Availability, person_id: str, block: int) -> tuple[Closure, Closure]:
    """All that is closed to one person in a block: to starts, and to any part of a meetup."""
    stretch, who = _stretch(availability.clock, block), (person_id,)
    closures = [*availability._weekly(stretch, who), *availability._dated(stretch, who)]
    starts = closed_starts((each for each in closures if each.only_starts), 1)
    minutes = closed_starts((each for each in closures if not each.only_starts), 1)
    obstacle = Obstacle(Kind.HOURS, who)
    return Closure(obstacle, starts, only_starts=True), Closure(obstacle, minutes)


def _to_blame(leaves: list[tuple[Obstacle, int]], left: int) -> tuple[Obstacle | None, int]:
    """Given the starts that each obstacle leaves: the one that takes the last, or what is left."""
    for obstacle, starts in leaves:
        if not starts:
            return obstacle, 0
    involved = []
    for obstacle, starts in leaves:
        if left & ~starts:
            involved.append(obstacle)
            left &= starts
        if not left:
            alike = (each.people for each in involved if each.kind is obstacle.kind)
            people = dict.fromkeys(person for theirs in alike for person in theirs)
            return obstacle._replace(people=tuple(people)), 0
    return None, left
