"""A relationship's pause. They next meet after the last one that was entered."""

from datetime import date

from polycal.group.rules.rule import Closed, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.dates import DAY, DateRange
from polycal.language import tr


class PauseRule(Rule[tuple[DateRange, ...]]):
    attribute, only_starts = "pauses", True

    def closes(self, value: tuple[DateRange, ...], stretch: Stretch, clock: Clock) -> Closed:
        return {"": stretch.mask([(stretch.origin, clock.midnight(value[-1].last + DAY))])}

    def last_day(self, value: tuple[DateRange, ...]) -> date:
        # The scheduler is told when they resume, so it need not look at the days before.
        return date.min

    def sentences(self) -> list[str]:
        return [tr("{people} are paused that day.")]

    def clauses(self, name: str) -> list[str]:
        return [tr("they are paused")]
