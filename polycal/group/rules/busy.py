"""The times at which a person's own calendar has them busy."""

from bisect import bisect_right
from datetime import date
from operator import itemgetter

from polycal.group.rules.rule import Closed, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.busy import BusyTimes
from polycal.group.values.clock import Clock
from polycal.language import tr


class BusyRule(Rule[BusyTimes]):
    attribute = "busy"

    def closes(self, value: BusyTimes, stretch: Stretch, clock: Clock) -> Closed:
        first = bisect_right(value.instants, stretch.origin, key=itemgetter(1))
        end = bisect_right(value.instants, stretch.end, key=itemgetter(0))
        return {"": stretch.mask(value.instants[first:end])}

    def last_day(self, value: BusyTimes) -> date:
        return max((end.date() for _, end in value.intervals), default=date.min)

    def sentences(self) -> list[str]:
        return [
            tr("{names}’s calendar is busy at that time."),
            tr("The calendars of {names} leave no time free for it."),
        ]

    def clauses(self, name: str) -> list[str]:
        return [tr("{names}’s calendar is busy"), tr("the calendars of {names} are busy")]
