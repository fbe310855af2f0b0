"""A person's time away, and the whole group's days off."""

from datetime import date

from polycal.group.rules.rule import Closed, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.dates import DAY, DateRange
from polycal.language import tr


class AwayRule(Rule[tuple[DateRange, ...]]):
    attribute = "away"

    def closes(self, value: tuple[DateRange, ...], stretch: Stretch, clock: Clock) -> Closed:
        spans = ((clock.midnight(days.first), clock.midnight(days.last + DAY)) for days in value)
        return {"": stretch.mask(spans)}

    def last_day(self, value: tuple[DateRange, ...]) -> date:
        return max(days.last for days in value)

    def sentences(self) -> list[str]:
        return [tr("{names} is away that day."), tr("{names} are away that day.")]

    def clauses(self, name: str) -> list[str]:
        return [tr("{names} is away"), tr("{names} are away")]


class DayOffRule(AwayRule):
    attribute = "days_off"

    def sentences(self) -> list[str]:
        return [tr("That is a day off for the whole group.")]

    def clauses(self, name: str) -> list[str]:
        return [tr("the group has days off")]
