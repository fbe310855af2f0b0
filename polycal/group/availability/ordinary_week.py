"""When people can meet in a week that has nothing dated in it."""

from datetime import date, timedelta
from typing import NamedTuple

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
        holds_a_quarter = -window.start % 15 + usual.minutes <= window.minutes
        return QUARTER_HOURS if holds_a_quarter else 1 << window.start
    return QUARTER_HOURS if group.has_planned_time(key) else 1 << minute_of(usual.start)


class OrdinaryWeek:
    def __init__(self, group: Facts, rules: Rulebook) -> None:
        self._group, self._rules = group, rules
        self._weeks: dict[tuple[RelationshipKey, _Offsets, bool, frozenset[str]], list[int]] = {}
        self._days: dict[RelationshipKey, UsualDays] = {}

    def starts(self, key: RelationshipKey, weekday: int) -> int:
        """With the clocks as they stand for most of the time that has a start."""
        days = self.days(key)
        if weekday not in days.offered:
            return 0
        if self.goes_by_weekday(key):
            return candidate_starts(self._group, key)
        weeks = (self._week(key, each, False, days.avoiding) for each in seasons(self._zones(key)))
        return next(filter(None, (week[weekday] for week in weeks)), 0)

    def days(self, key: RelationshipKey) -> UsualDays:
        if key not in self._days:
            is_simple = self.goes_by_weekday(key)
            self._days[key] = self._common_days(key) if is_simple else self._days_with_starts(key)
        return self._days[key]

    def goes_by_weekday(self, key: RelationshipKey) -> bool:
        """Whether its weekly rules are only weekdays, all on the group's clock."""
        rules, clock = self._rules, self._rules.clock_of(self._group)
        return all(
            rules.clock_of(owner).zone == clock.zone
            and all(isinstance(rule, WeekdayRule) for rule, _ in rules.binding(owner, weekly=True))
            for owner in rules.owners(key)
        )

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
        self, key: RelationshipKey, offsets: _Offsets, gladly: bool, avoiding: frozenset[str]
    ) -> list[int]:
        if (at := (key, offsets, gladly, avoiding)) not in self._weeks:
            group, stretch, closed = (
                self._group,
                stretch_of(unchanging_clock(offsets[0]), _ANY_MONDAY, 7),
                0,
            )
            clocks = dict(zip(self._zones(key), map(unchanging_clock, offsets), strict=True))
            for owner in self._rules.owners(key):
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
