"""When people can meet in a week that has nothing dated in it."""

from datetime import date, timedelta
from typing import NamedTuple

from polycal.group.availability.quorum import Free, Turnout, best_turnout
from polycal.group.rules.free_hours import small_hours
from polycal.group.rules.rule import closed_starts
from polycal.group.rules.rulebook import Rulebook
from polycal.group.rules.stretch import Stretch, stretch_of
from polycal.group.rules.weekdays import WeekdayRule
from polycal.group.values.clock import Clock, minute_of, seasons, unchanging_clock
from polycal.group.values.facts import Facts
from polycal.group.values.people import Person, RelationshipKey
from polycal.scheduling.masks import QUARTER_HOURS
from polycal.scheduling.problem import EVERY_WEEKDAY

_ANY_MONDAY = date(2024, 1, 1)
_Offsets = tuple[timedelta, ...]


class UsualDays(NamedTuple):
    """Weekdays with a start at some time of year."""

    # For a time chosen by hand, for the planner, and for the planner without need.
    possible: frozenset[int]
    offered: frozenset[int]
    glad: frozenset[int]
    # The people whose small hours the planner avoids, and if it cannot, those whose it uses.
    avoiding: frozenset[str] = frozenset()
    in_small_hours: frozenset[str] = frozenset()


def candidate_starts(group: Facts, key: RelationshipKey) -> int:
    """The starts that a meetup chooses from, before any rule."""
    relationship, usual = group.relationship.get(key), group.usual_setting(key)
    if relationship and (window := relationship.between):
        holds_a_quarter = (
            -window.start % 15 + (1 if usual.is_stay else usual.minutes) <= window.minutes
        )
        return QUARTER_HOURS if holds_a_quarter else 1 << window.start
    return QUARTER_HOURS if group.has_planned_time(key) else 1 << minute_of(usual.start)


class OrdinaryWeek:
    def __init__(self, group: Facts, rules: Rulebook) -> None:
        self._group, self._rules = group, rules
        self._weeks: dict[
            tuple[RelationshipKey, _Offsets, bool, frozenset[str], str], list[int]
        ] = {}
        self._turnouts: dict[RelationshipKey, list[Turnout]] = {}
        self._days: dict[RelationshipKey, UsualDays] = {}

    def starts(self, key: RelationshipKey, weekday: int) -> int:
        """With the clocks as they stand for most of the time that has a start."""
        days = self.days(key)
        if weekday not in days.offered:
            return 0
        if key in self._group.quorums:
            return self.turnouts(key)[weekday].starts
        if self.goes_by_weekday(key):
            return candidate_starts(self._group, key)
        weeks = (self._week(key, each, False, days.avoiding) for each in seasons(self._zones(key)))
        return next(filter(None, (week[weekday] for week in weeks)), 0)

    def days(self, key: RelationshipKey) -> UsualDays:
        if key not in self._days:
            if key in self._group.quorums:
                self._days[key] = self._quorate_days(key)
            elif self.goes_by_weekday(key):
                self._days[key] = self._common_days(key)
            else:
                self._days[key] = self._days_with_starts(key)
        return self._days[key]

    def goes_by_weekday(self, key: RelationshipKey) -> bool:
        """Whether its weekly rules are only weekdays, all on the group's clock."""
        rules, clock = self._rules, self._rules.clock_of(self._group)
        return key not in self._group.quorums and all(
            rules.clock_of(owner).zone == clock.zone
            and all(isinstance(rule, WeekdayRule) for rule, _ in rules.binding(owner, weekly=True))
            for owner in rules.owners(key)
        )

    def free(self, key: RelationshipKey, weekday: int) -> Free:
        """Each of a gathering's people on their own, with the clocks as they mostly stand."""
        offsets = seasons(self._zones(key))[0]
        weeks = {p: self._week(key, offsets, False, frozenset(key), p) for p in key}
        return {p: self._group.person[p].room_per_week and weeks[p][weekday] for p in key}

    def turnouts(self, key: RelationshipKey) -> list[Turnout]:
        """On each weekday, of a gathering that has a least number."""
        if key not in self._turnouts:
            gathering, ideal = (
                self._group.quorums[key],
                minute_of(self._group.usual_setting(key).start),
            )
            self._turnouts[key] = [
                best_turnout(gathering, self.free(key, d), ideal) for d in range(7)
            ]
        return self._turnouts[key]

    def _quorate_days(self, key: RelationshipKey) -> UsualDays:
        """Those that leave out more people than need be are used only to keep them on time."""
        person = self._group.person
        sizes = {
            weekday: (
                len(each.people),
                all(weekday not in person[p].if_need_be for p in each.people),
            )
            for weekday, each in enumerate(self.turnouts(key))
            if each.starts
        }
        best = frozenset(weekday for weekday in sizes if sizes[weekday] == max(sizes.values()))
        owls = frozenset(each for each in key if person[each].stays_up)
        return UsualDays(frozenset(sizes), frozenset(sizes), best, avoiding=owls)

    def _common_days(self, key: RelationshipKey) -> UsualDays:
        relationship = self._group.relationship.get(key)
        usable = glad = relationship.weekdays if relationship else EVERY_WEEKDAY
        for person in self._group.people_in(key):
            usable, glad = usable & person.usable_weekdays, glad & person.glad_weekdays
        return UsualDays(usable, usable, glad)

    def _days_with_starts(self, key: RelationshipKey) -> UsualDays:
        def weekdays(gladly: bool, avoiding: frozenset[str]) -> frozenset[int]:
            weeks = [self._week(key, each, gladly, avoiding) for each in seasons(self._zones(key))]
            return frozenset(day for day in range(7) if any(week[day] for week in weeks))

        owls = frozenset(person.id for person in self._group.people_in(key) if person.stays_up)
        possible, early = weekdays(False, frozenset()), weekdays(False, owls)
        if early:
            return UsualDays(possible, early, weekdays(True, owls), avoiding=owls)
        offsets = seasons(self._zones(key))[0]
        week = self._week(key, offsets, False, frozenset())
        late = frozenset(p for p in owls if self._week(key, offsets, False, frozenset([p])) != week)
        return UsualDays(possible, possible, weekdays(True, frozenset()), in_small_hours=late)

    def _zones(self, key: RelationshipKey) -> tuple[str, ...]:
        """The group's comes first."""
        own = self._group.options.timezone
        return (own, *sorted(set(map(self._group.zone_of, self._group.people_in(key))) - {own}))

    def _week(
        self,
        key: RelationshipKey,
        offsets: _Offsets,
        gladly: bool,
        avoiding: frozenset[str],
        alone: str = "",
    ) -> list[int]:
        """With `alone`, no other person's rules count."""
        if (at := (key, offsets, gladly, avoiding, alone)) not in self._weeks:
            group, stretch, closed = (
                self._group,
                stretch_of(unchanging_clock(offsets[0]), _ANY_MONDAY, 7),
                0,
            )
            clocks = dict(zip(self._zones(key), map(unchanging_clock, offsets), strict=True))
            for owner in self._rules.owners(key, alone):
                clock = stretch.clock
                if isinstance(owner, Person):
                    clock = clocks[group.zone_of(owner)]
                    closed |= _unwanted(owner, stretch, clock, gladly, owner.id in avoiding)
                closures = self._rules.closures(stretch, [owner], weekly=True, clock=clock)
                closed |= closed_starts(closures, group.usual_setting(key).minutes)
            candidates = candidate_starts(group, key)
            self._weeks[at] = [
                stretch.open_starts(closed, day, candidates) for day in stretch.days_within
            ]
        return self._weeks[at]


def _unwanted(person: Person, stretch: Stretch, clock: Clock, gladly: bool, avoiding: bool) -> int:
    """The starts that a person leaves out in every week, beyond what their weekly rules close."""
    weekdays = person.weekdays_on_duty | (person.if_need_be if gladly else frozenset())
    late = small_hours(person.week, stretch, clock) if avoiding else 0
    return late | stretch.days(clock, lambda day: day.weekday() in weekdays)
