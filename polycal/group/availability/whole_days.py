"""The fast path for a meetup at a fixed time, whose weekly rules are only weekdays.

A day is then possible or not, so each person's dated rules are asked once for all their
relationships at that time, and thousands of relationships need no masks of minutes.
"""

from collections.abc import Iterable

from polycal.group.rules.rule import Owner, closed_starts
from polycal.group.rules.rulebook import Rulebook
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import minute_of
from polycal.group.values.meetups import Setting


class WholeDays:
    def __init__(self, rules: Rulebook) -> None:
        self._rules = rules
        self._closed: dict[tuple[int, int, int, int], int] = {}

    def closed(self, owners: Iterable[Owner], stretch: Stretch, setting: Setting) -> int:
        """Bit n is set if a dated rule closes that time on day n of the stretch."""
        days, start = 0, minute_of(setting.start)
        for owner in owners:
            if self._rules.binding(owner, weekly=False):
                if (at := (id(owner), stretch.origin, start, setting.minutes)) not in self._closed:
                    self._closed[at] = self._of_owner(owner, stretch, start, setting.minutes)
                days |= self._closed[at]
        return days

    def _of_owner(self, owner: Owner, stretch: Stretch, start: int, minutes: int) -> int:
        closed = closed_starts(self._rules.closures(stretch, [owner], weekly=False), minutes)
        days = enumerate(stretch.days_within if closed else ())
        return sum(1 << n for n, day in days if not stretch.open_starts(closed, day, 1 << start))
