"""When people can meet, leaving aside the plan's other meetups.

Days and minutes are on the group's wall clock, and sets of starts are masks (see `masks`).
A key need not be a relationship's: any people can be asked about.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from polycal.group.availability.casting import Casting
from polycal.group.availability.ordinary_week import OrdinaryWeek, candidate_starts
from polycal.group.availability.quorum import Free, best_turnout, free_at, fullest_start, quorate
from polycal.group.availability.whole_days import WholeDays
from polycal.group.rules.free_hours import HoursRule, NotFree, small_hours
from polycal.group.rules.rule import Closure, Obstacle, Owner, closed_starts
from polycal.group.rules.rulebook import Rulebook
from polycal.group.rules.stretch import Stretch, stretch_of
from polycal.group.values.clock import Clock, clock_in, minute_of
from polycal.group.values.facts import Facts
from polycal.group.values.meetups import Setting
from polycal.group.values.people import Person, RelationshipKey
from polycal.scheduling.masks import QUARTER_HOURS, days_in, mask_of

# Starts are worked out for so many days at once.
_BLOCK_DAYS = 28


class _Cast(NamedTuple):
    starts: int
    # The most who are free together, and those whose room it takes.
    free: frozenset[str]
    booked: frozenset[str]


@dataclass(frozen=True, eq=False)
class _Identity:
    """An owner as a key, since hashing one is slow."""

    owner: Owner

    def __hash__(self) -> int:
        return id(self.owner)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.owner is self.owner


class Availability:
    """Use `Group.availability`, which keeps what has been worked out."""

    def __init__(self, group: Facts) -> None:
        self._group, self.rules = group, Rulebook(group)
        self.clock = clock_in(group.options.timezone)
        self.ordinary_week = OrdinaryWeek(group, self.rules)
        self._whole_days, self.casting = WholeDays(self.rules), Casting(group, self.ordinary_week)
        self._casts: dict[tuple[RelationshipKey, date], _Cast] = {}
        self._blocks: dict[tuple[RelationshipKey, int], tuple[int, ...]] = {}
        # Most days have the same starts, so each mask is kept once.
        self._masks: dict[int, int] = {}

    def starts(self, key: RelationshipKey, day: date) -> int:
        """Bit m is set if their meetup may start at minute m of that day."""
        block, position = divmod(day.toordinal(), _BLOCK_DAYS)
        return self._block(key, block)[position]

    def usual_weekdays(self, key: RelationshipKey) -> frozenset[int]:
        """The weekdays on which the planner has a start at some time of year."""
        return self.ordinary_week.days(key).offered

    def if_need_be(self, key: RelationshipKey) -> frozenset[int]:
        """Those of the usual weekdays that someone would rather keep free."""
        return self.usual_weekdays(key) - self.ordinary_week.days(key).glad

    def blocked_days(self, key: RelationshipKey, first: date, end: date) -> frozenset[date]:
        """The days before `end` that are on a usual weekday and yet have no start."""
        weekdays = self.usual_weekdays(key)
        blocks = range(first.toordinal() // _BLOCK_DAYS, (end.toordinal() - 1) // _BLOCK_DAYS + 1)
        days = self._closed_days(key, blocks)
        return frozenset(day for day in days if first <= day < end and day.weekday() in weekdays)

    def ideal(self, key: RelationshipKey) -> int:
        return minute_of(self._group.usual_setting(key).start)

    def length(self, key: RelationshipKey, day: date) -> int:
        """In real minutes."""
        setting = self._group.own_setting(key, day) or self._group.usual_setting(key)
        if not setting.is_stay:
            return setting.minutes
        start, end = self.clock.span(day, minute_of(setting.start), setting.minutes)
        return end - start

    def offered_starts(self, key: RelationshipKey, day: date) -> int:
        """Those that the planner chooses from, before any rule."""
        stretch, candidates = stretch_of(self.clock, day, 1), candidate_starts(self._group, key)
        return stretch.open_starts(self._avoided(key, stretch), day, candidates)

    def free_starts(
        self, key: RelationshipKey, day: date, minutes: int, among: int = QUARTER_HOURS
    ) -> int:
        """The starts that could be chosen by hand for a meetup of this length."""
        if day.weekday() not in self.ordinary_week.days(key).possible:
            return 0
        if gathering := self._group.quorums.get(key):
            return quorate(gathering, self._free(key, day, minutes, among))
        return self._open(self.rules.owners(key), day, minutes, among)

    def may_lack_someone(self, key: RelationshipKey, day: date) -> bool:
        """Whether the plan says who comes to that meetup."""
        group = self._group
        is_fixed = (key, day) in group.one_off_at or group.recorded(key, day)
        return key in group.quorums and not is_fixed

    def cast(self, key: RelationshipKey, day: date) -> Sequence[Person]:
        """Those whose room that meetup takes, or took."""
        people, recorded = self._group.people_in(key), self._group.recorded(key, day)
        if recorded and recorded.absent:
            return [each for each in people if each.id not in recorded.absent]
        if self.may_lack_someone(key, day) and (cast := self._cast(key, day)).starts:
            return [each for each in people if each.id in cast.booked]
        return people

    def turnout(self, key: RelationshipKey, day: date) -> frozenset[str]:
        """The most of a gathering's people who are free together that day."""
        return self._cast(key, day).free

    def regret(self, key: RelationshipKey, day: date) -> int:
        """How many more must miss a gathering on that day than on an ideal one."""
        absent = frozenset(key) - self._cast(key, day).free
        return self.casting.regret(self._group.quorums[key], absent, day)

    def free_people(self, key: RelationshipKey, day: date, setting: Setting) -> frozenset[str]:
        start = 1 << minute_of(setting.start)
        return free_at(self._free(key, day, setting.minutes, start), start)

    def obstacle(
        self, key: RelationshipKey, day: date, setting: Setting | None = None
    ) -> Obstacle | None:
        """What leaves that day without a start, or rules out the given setting."""
        if setting is None and self.starts(key, day):
            return None
        group = self._group
        if setting := setting or group.own_setting(key, day):
            left, minutes = 1 << minute_of(setting.start), setting.minutes
        else:
            left, minutes = self.offered_starts(key, day), group.usual_setting(key).minutes
        stretch, owners = stretch_of(self.clock, day, 1, minutes), self.rules.owners(key)
        if gathering := group.quorums.get(key):
            free = self._free(key, day, minutes, left)
            if setting and quorate(gathering, free):
                owners = []
            elif not all(map(free.__getitem__, gathering.needs)):
                spare = set(key).difference(gathering.needs)
                owners = [o for o in owners if not (isinstance(o, Person) and o.id in spare)]
            elif obstacle := self._too_few(key, day, stretch, left, minutes, free):
                return obstacle
        # Weekly rules first: a trip to another zone leaves only hours that were never free.
        for weekly in (True, False):
            leaves = [
                (each.obstacle, stretch.open_starts(each.starts(minutes), day, left))
                for each in self.rules.closures(stretch, owners, weekly)
            ]
            obstacle, left = _to_blame(leaves, left)
            if obstacle:
                return obstacle
        is_possible = setting and day.weekday() in self.ordinary_week.days(key).possible
        return None if is_possible else Obstacle(HoursRule(), key)

    def closed_times(self, owners: list[Owner], day: date) -> list[tuple[Obstacle, int]]:
        """What each of their rules closes of a day, to the quarter hour."""
        stretch = stretch_of(self.clock, day, 1)
        exist = stretch.open_starts(0, day, QUARTER_HOURS)
        closed = (
            (each.obstacle, exist ^ stretch.open_starts(each.starts(15), day, exist))
            for each in self._closures(stretch, owners)
        )
        return [(obstacle, quarters) for obstacle, quarters in closed if quarters]

    def _closures(self, stretch: Stretch, owners: list[Owner]) -> list[Closure]:
        closures = self.rules.closures
        return [*closures(stretch, owners, weekly=True), *closures(stretch, owners, weekly=False)]

    def _open(self, owners: list[Owner], day: date, minutes: int, among: int) -> int:
        """By the owners' rules, of which each one's are worked out once for a block of days."""
        stretch = _stretch(self.clock, day.toordinal() // _BLOCK_DAYS, minutes)
        return stretch.open_starts(self._closed(owners, stretch, minutes), day, among)

    def _closed(self, owners: list[Owner], stretch: Stretch, minutes: int) -> int:
        return reduce(or_, (_closed_by(self, _Identity(o), stretch, minutes) for o in owners), 0)

    def _free(self, key: RelationshipKey, day: date, minutes: int, among: int) -> Free:
        stretch = _stretch(self.clock, day.toordinal() // _BLOCK_DAYS, minutes)
        return {
            person: stretch.open_starts(closed, day, among)
            for person, closed in _closed_for_each(self, key, stretch, minutes).items()
        }

    def _too_few(
        self, key: RelationshipKey, day: date, stretch: Stretch, left: int, minutes: int, free: Free
    ) -> Obstacle | None:
        """Who is missing at a gathering's best time, with any dated rule that keeps them all."""
        start = fullest_start(self._group.quorums[key], free, left, self.ideal(key))
        if start is None:
            return None
        missing = tuple(person for person in free if not free[person] >> start & 1)
        kept: dict[Obstacle, set[str]] = {}
        for closure in self._closures(stretch, self.rules.owners(key)):
            if not stretch.open_starts(closure.starts(minutes), day, 1 << start):
                obstacle = closure.obstacle
                if not obstacle.people:
                    return obstacle
                kept.setdefault(obstacle._replace(people=()), set()).update(obstacle.people)
        alike = (each for each in kept if kept[each] == set(missing) and not each.rule.is_weekly)
        return next(alike, Obstacle(NotFree()))._replace(people=missing) if missing else None

    def _cast(self, key: RelationshipKey, day: date) -> _Cast:
        """The starts that the most can make, and any that people know of and enough still can."""
        if (key, day) not in self._casts:
            group, gathering = self._group, self._group.quorums[key]
            own, plan = group.own_setting(key, day), group.plan
            among = 1 << minute_of(own.start) if own else self.offered_starts(key, day)
            free = self._free(key, day, self.length(key, day), among)
            best = best_turnout(gathering, free, self.ideal(key))
            excused = self.casting.excused(gathering, best.people, day)
            known = [plan.time_on(key, day), *(s.start for s in plan.slots_of(key))] if plan else []
            kept = mask_of(start for start in known if start is not None)
            starts = best.starts | kept & quorate(gathering, free, excused)
            self._casts[key, day] = _Cast(starts, best.people, free_at(free, starts) - excused)
        return self._casts[key, day]

    def _avoided(self, key: RelationshipKey, stretch: Stretch) -> int:
        avoided = 0
        for person in map(self._group.person.__getitem__, self.ordinary_week.days(key).avoiding):
            avoided |= small_hours(person.week, stretch, self.rules.clock_of(person))
        return avoided

    def _closed_days(self, key: RelationshipKey, blocks: range) -> Iterator[date]:
        """Those with no start, though perhaps not those on a weekday that never has one."""
        is_plain = self.ordinary_week.goes_by_weekday(key) and key not in self._group.own_settings
        owners, usual = self.rules.owners(key), self._group.usual_setting(key)
        for block in blocks:
            stretch = _stretch(self.clock, block, usual.minutes)
            if is_plain:
                closed = self._whole_days.closed(owners, stretch, usual)
            else:
                closed = mask_of(n for n, each in enumerate(self._block(key, block)) if not each)
            yield from map(stretch.days_within.__getitem__, days_in(closed) if closed else ())

    def _block(self, key: RelationshipKey, block: int) -> tuple[int, ...]:
        if (key, block) not in self._blocks:
            group, days = self._group, _stretch(self.clock, block).days_within
            found = self._usual_block(key, block)
            for day, setting in group.own_settings.get(key, {}).items():
                if days[0] <= day <= days[-1]:
                    start = 1 << minute_of(setting.start)
                    if (key, day) not in group.one_off_at:
                        start = self.free_starts(key, day, setting.minutes, start)
                    found[(day - days[0]).days] = start
            self._blocks[key, block] = tuple(self._masks.setdefault(each, each) for each in found)
        return self._blocks[key, block]

    def _usual_block(self, key: RelationshipKey, block: int) -> list[int]:
        usual = self._group.usual_setting(key)
        stretch = _stretch(self.clock, block, usual.minutes)
        days, weekdays = stretch.days_within, self.usual_weekdays(key)
        candidates = candidate_starts(self._group, key)
        if self.ordinary_week.goes_by_weekday(key):
            closed = self._whole_days.closed(self.rules.owners(key), stretch, usual)
            found = [0 if closed >> n & 1 else candidates for n in range(_BLOCK_DAYS)]
        elif key in self._group.quorums:
            found = [day.weekday() in weekdays and self._cast(key, day).starts for day in days]
        else:
            closed = self._closed(self.rules.owners(key), stretch, usual.minutes)
            closed |= self._avoided(key, stretch)
            found = [stretch.open_starts(closed, day, candidates) for day in days]
        return [s if day.weekday() in weekdays else 0 for day, s in zip(days, found, strict=True)]


def _stretch(clock: Clock, block: int, minutes: int = 1) -> Stretch:
    return stretch_of(clock, date.fromordinal(block * _BLOCK_DAYS), _BLOCK_DAYS, minutes)


# One bounded store for all groups, since every step of the undo history is a group.
@lru_cache(maxsize=2048)
def _closed_by(availability: Availability, whose: _Identity, stretch: Stretch, minutes: int) -> int:
    return closed_starts(availability._closures(stretch, [whose.owner]), minutes)


@lru_cache(maxsize=16)
def _closed_for_each(
    availability: Availability, key: RelationshipKey, stretch: Stretch, minutes: int
) -> dict[str, int]:
    """By the id of each of a gathering's people. Its days are asked about one after another."""
    owners = availability.rules.owners
    return {
        each.id: availability._closed(owners(key, each.id), stretch, minutes)
        if each.room_per_week
        else -1
        for each in availability._group.people_in(key)
    }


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
            alike = (each.people for each in involved if each.rule == obstacle.rule)
            people = dict.fromkeys(person for theirs in alike for person in theirs)
            return obstacle._replace(people=tuple(people)), 0
    return None, left
