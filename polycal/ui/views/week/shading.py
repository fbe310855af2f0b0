"""When the people shown are not free, and why: what lies behind the week's meetups."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property, reduce
from itertools import groupby
from operator import and_, or_
from typing import NamedTuple

from polycal.group.model.obstacles import describe
from polycal.group.rules.busy import BusyRule
from polycal.group.rules.engagements import EngagementRule
from polycal.group.rules.free_hours import HoursRule
from polycal.group.rules.rule import Obstacle
from polycal.group.rules.weekdays import WeekdayRule
from polycal.group.values.people import Person
from polycal.language import listed, tr
from polycal.scheduling.masks import QUARTER_HOURS, minutes_in
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.state.agenda import Agenda

QUARTER = 15
# With more ways of living a week than this, hardly an hour is closed to all.
_MOST_WEEKS_COMPARED = 12


class Shade(NamedTuple):
    start: int
    end: int
    # From the fullest wording to the briefest.
    forms: tuple[str, ...] = ()


class DayShading(NamedTuple):
    closed: list[Shade]
    busy: list[Shade]
    # Each rule with the quarter hours that it closes.
    rules: list[tuple[Obstacle, int]]


class Shading:
    """`shown` is some people's ids. With none, it shades the hours that are closed to everyone."""

    def __init__(self, agenda: Agenda) -> None:
        self._agenda, self._group = agenda, agenda.group
        self._days: dict[tuple[tuple[str, ...], date], DayShading] = {}

    def on(self, day: date, shown: tuple[str, ...]) -> DayShading:
        if (shown, day) not in self._days:
            self._days[shown, day] = self._of_people(day, shown) if shown else self._of_all(day)
        return self._days[shown, day]

    def reasons(self, day: date, minute: int, shown: tuple[str, ...]) -> list[str]:
        quarter, group = minute - minute % QUARTER, self._group
        rules = (rule for rule, quarters in self.on(day, shown).rules if quarters >> quarter & 1)
        whose: dict[Obstacle, list[str]] = {}
        for rule in rules:
            whose.setdefault(rule._replace(people=rule.people[:0]), []).extend(rule.people)
        reasons = []
        for rule, people in whose.items():
            names = listed([group.person[person].name for person in people])
            if _is_busy(rule):
                reasons.append(tr("Busy: {names}").format(names=names))
            elif isinstance(rule.rule, HoursRule):
                reasons.append(tr("Outside the free hours of {names}").format(names=names))
            else:
                reasons.append(describe(group, shown, day, rule._replace(people=tuple(people))))
        return reasons

    def _rules(self, person: Person, day: date) -> list[tuple[Obstacle, int]]:
        # One-offs are drawn as meetups. Free hours know the weekdays, and may pass midnight.
        ignored = (EngagementRule, WeekdayRule) if person.free_hours else EngagementRule
        rules = self._group.availability.closed_times([self._group, person], day)
        return [(rule, quarters) for rule, quarters in rules if not isinstance(rule.rule, ignored)]

    def _of_people(self, day: date, shown: tuple[str, ...]) -> DayShading:
        group = self._group
        rules = [rule for person in group.people_in(shown) for rule in self._rules(person, day)]
        if relationship := group.relationship.get(shown):
            own = group.availability.closed_times([relationship], day)
            rules += [(rule, quarters) for rule, quarters in own if rule.rule.is_weekly]
        closed = reduce(or_, (mask for rule, mask in rules if not _is_busy(rule)), 0)
        # Several people's calendars would fill every hour, so only those that matter are shown.
        matters = QUARTER_HOURS if len(shown) == 1 else ~closed
        busy = {rule.people[0]: mask & matters for rule, mask in rules if _is_busy(rule)}
        return DayShading(covered(closed), list(self._busy(busy, len(shown) == 1)), rules)

    def _busy(self, quarters_of: dict[str, int], alone: bool) -> Iterator[Shade]:
        short = self._group.short_name
        quarters = range(0, MINUTES_PER_DAY, QUARTER) if quarters_of else ()
        for people, run in groupby(
            quarters, lambda at: [each for each, mask in quarters_of.items() if mask >> at & 1]
        ):
            if people:
                starts, names = list(run), listed([short[person] for person in people], 3)
                forms = [
                    tr("{names} busy").format(names=names),
                    tr("{n} busy").format(n=len(people)),
                ]
                yield Shade(
                    starts[0], starts[-1] + QUARTER, (tr("Busy"),) if alone else tuple(forms)
                )

    @cached_property
    def _one_of_each_week(self) -> list[Person]:
        people = {
            (each.free_hours, each.timezone, each.starting_weekdays): each
            for each in self._group.people
        }
        return list(people.values()) if len(people) <= _MOST_WEEKS_COMPARED else []

    def _of_all(self, day: date) -> DayShading:
        masks = [
            reduce(or_, (mask for rule, mask in self._rules(each, day) if rule.rule.is_weekly), 0)
            for each in self._one_of_each_week
        ]
        closed = reduce(and_, masks) if masks else 0
        return DayShading(covered(QUARTER_HOURS if self._agenda.is_closed(day) else closed), [], [])


def covered(starts: int, minutes: int = QUARTER) -> list[Shade]:
    """The stretches that meetups of this length would take up, from any of these starts."""
    shades: list[Shade] = []
    for start in minutes_in(starts):
        first = shades.pop().start if shades and start <= shades[-1].end else start
        shades.append(Shade(first, start + minutes))
    return shades


def _is_busy(obstacle: Obstacle) -> bool:
    return isinstance(obstacle.rule, BusyRule)
