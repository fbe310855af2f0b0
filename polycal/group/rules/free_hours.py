"""A person's free hours, which hold the whole of each meetup."""

from functools import lru_cache

from polycal.group.rules.rule import Closed, Owner, Rule
from polycal.group.rules.stretch import Stretch, Week, outside
from polycal.group.values.clock import Clock
from polycal.group.values.dates import DAY
from polycal.group.values.facts import Facts
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY


class HoursRule(Rule[Week]):
    attribute, is_weekly = "free_hours", True

    def value_of(self, group: Facts, owner: Owner) -> Week | None:
        return owner.week if isinstance(owner, Person) and owner.free_hours else None

    def closes(self, value: Week, stretch: Stretch, clock: Clock) -> Closed:
        return {"": outside(value, stretch, clock)}

    def sentences(self) -> list[str]:
        return [
            tr("That does not fit {names}’s free hours."),
            tr("{names} share no free hours for it on {weekday}s."),
        ]


class NotFree(HoursRule):
    """Only words, for people whom different rules keep from a gathering."""

    def sentences(self) -> list[str]:
        return [tr("{names} is not free then."), tr("{names} are not free then.")]

    def clauses(self, name: str) -> list[str]:
        return [tr("{names} is not free"), tr("{names} are not free")]


@lru_cache(maxsize=512)
def small_hours(week: Week, stretch: Stretch, clock: Clock) -> int:
    """Free hours that pass midnight, from the end of the group's day on which they begin."""
    late, own = [], []
    for day in stretch.nearby:
        for window in week[day.weekday()]:
            start, end = clock.instant(day, window.start), clock.instant(day, window.end)
            midnight = stretch.clock.midnight(stretch.clock.moment(start).date() + DAY)
            cut = min(midnight, end) if window.end > MINUTES_PER_DAY else end
            own.append((start, cut))
            late.append((cut, end))
    return stretch.mask(late) & ~stretch.mask(own)
