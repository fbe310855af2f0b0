"""The weekdays on which a person's or a relationship's meetups may start."""

from polycal.group.rules.rule import Closed, Owner, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.facts import Facts
from polycal.group.values.people import Person, Relationship
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY


class WeekdayRule(Rule[frozenset[int]]):
    """Its value is the other weekdays."""

    attribute, is_weekly, only_starts = "weekdays", True, True

    def value_of(self, group: Facts, owner: Owner) -> frozenset[int] | None:
        if isinstance(owner, Person):
            return EVERY_WEEKDAY - owner.starting_weekdays
        return EVERY_WEEKDAY - owner.weekdays if isinstance(owner, Relationship) else None

    def closes(self, value: frozenset[int], stretch: Stretch, clock: Clock) -> Closed:
        return {"": stretch.days(clock, lambda day: day.weekday() in value)}

    def sentences(self) -> list[str]:
        return [
            tr("{names} is not free on {weekday}s."),
            tr("{names} are not free together on {weekday}s."),
        ]

    def shared_sentence(self) -> str:
        return tr("{people} do not meet on {weekday}s.")
