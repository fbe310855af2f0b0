"""Every rule that closes times, and those of them that bind one group."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from typing import Any

from polycal.group.rules.busy import BusyRule
from polycal.group.rules.engagements import EngagementRule
from polycal.group.rules.free_hours import HoursRule
from polycal.group.rules.holidays import HolidayRule
from polycal.group.rules.pause import PauseRule
from polycal.group.rules.rota import RotaRule
from polycal.group.rules.rule import Closure, Obstacle, Owner, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.rules.time_away import AwayRule, DayOffRule
from polycal.group.rules.weekdays import WeekdayRule
from polycal.group.rules.window import WindowRule
from polycal.group.values.clock import Clock, clock_in
from polycal.group.values.facts import Facts
from polycal.group.values.people import Person, RelationshipKey

# Of two that are as much to blame, the earlier is named.
RULES: tuple[Rule[Any], ...] = (
    AwayRule(),
    DayOffRule(),
    HolidayRule(),
    RotaRule(),
    BusyRule(),
    EngagementRule(),
    WeekdayRule(),
    HoursRule(),
    WindowRule(),
    PauseRule(),
)


class Rulebook:
    def __init__(self, group: Facts) -> None:
        self._group = group
        # By the owner's identity, since the group keeps each alive and hashing one is slow.
        self._binding: dict[tuple[int, bool], list[tuple[Rule[Any], Any]]] = {}

    def owners(self, key: RelationshipKey, alone: str = "") -> list[Owner]:
        """All whose rules bind a meetup of these people, or bind one of them `alone` to it."""
        relationship = self._group.relationship.get(key)
        people = [self._group.person[alone]] if alone else self._group.people_in(key)
        return [self._group, *people, *filter(None, [relationship])]

    def binding(self, owner: Owner, weekly: bool) -> list[tuple[Rule[Any], Any]]:
        """The owner's weekly or dated rules, each with its value."""
        if (at := (id(owner), weekly)) not in self._binding:
            values = ((r, r.value_of(self._group, owner)) for r in RULES if r.is_weekly is weekly)
            self._binding[at] = [(rule, value) for rule, value in values if value]
        return self._binding[at]

    def clock_of(self, owner: Owner) -> Clock:
        zone = owner.timezone if isinstance(owner, Person) else ""
        return clock_in(zone or self._group.options.timezone)

    def closures(
        self, stretch: Stretch, owners: Iterable[Owner], weekly: bool, clock: Clock | None = None
    ) -> Iterator[Closure]:
        """A `clock` stands in for the owners' own."""
        for owner in owners:
            who = (owner.id,) if isinstance(owner, Person) else ()
            for rule, value in self.binding(owner, weekly):
                closed = rule.closes(value, stretch, clock or self.clock_of(owner))
                for name, minutes in closed.items():
                    yield Closure(Obstacle(rule, who, name), minutes)

    @cached_property
    def last_days(self) -> set[date | None]:
        """Of the dated rules. None stands for any that go on for ever."""
        owners: list[Owner] = [self._group, *self._group.related_people, *self._group.relationships]
        dated = (each for owner in owners for each in self.binding(owner, weekly=False))
        return {rule.last_day(value) for rule, value in dated}

    @property
    def has_endless_rule(self) -> bool:
        return None in self.last_days
