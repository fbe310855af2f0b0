"""Thinning the weeks that dated rules have crowded, such as those on either side of a trip.

A week is crowded if it holds more than a person's average, rounded up, plus one. A meetup too
many costs less than an overdue day, so nobody waits longer for this.
"""

from collections import Counter
from functools import partial

from polycal.scheduling.budget import Budget
from polycal.scheduling.masks import WHOLE_WEEK, between, days_in
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.costs import Strain
from polycal.scheduling.weeks.network import WeekRange, weeks_around
from polycal.scheduling.weeks.search import Search
from polycal.scheduling.weeks.timetable import Timetable

_WEEKS_IN_A_YEAR = 52


class Levelling:
    def __init__(self, search: Search) -> None:
        self._search, self._table = search, search.table
        self._horizon = horizon = search.table.horizon
        in_a_year = [_meetups_in_a_year(search.table, each) for each in horizon.relationships]
        self._most = [
            1 - -sum(in_a_year[each] for each in own) // _WEEKS_IN_A_YEAR
            for own in horizon.relationships_of
        ]

    def level(self, budget: Budget) -> None:
        for resource, most in enumerate(self._most):
            for week, meetups in sorted(self._new_weeks(resource).items()):
                if meetups > most:
                    self._thin(resource, week, budget)

    def _new_weeks(self, resource: int) -> dict[int, int]:
        """The meetups in each week, but for weeks that are as an earlier plan had them."""
        table, own = self._table, self._horizon.relationships_of[resource]
        weekly = Counter(day // 7 for each in own for day in days_in(table.days[each]))
        unplanned = (table.days[each] & ~table.promises.planned[each] for each in own)
        return {day // 7: weekly[day // 7] for days in unplanned for day in days_in(days)}

    def _thin(self, resource: int, week: int, budget: Budget) -> None:
        """The slowest go first, since they have most days to choose from."""
        search, horizon = self._search, self._horizon
        for each in sorted(horizon.relationships_of[resource], key=horizon.rates.__getitem__):
            if not budget.left or self._meetups(resource, week) <= self._most[resource]:
                return
            if each in horizon.flexible and self._table.movable(each, 7 * week, 7 * week + 7):
                costs = search.costs(each)
                margin = max(WEEKS.overlap_days, WEEKS.gaps_in_margin * costs.due)
                window = weeks_around([Strain(7 * week, 7 * week + 6, 0)], margin)
                costs.even_room = partial(self._room, each)
                search.reroute(each, window.within(WeekRange(0, horizon.end)), budget)
                costs.even_room = None

    def _room(self, relationship: int, week: int) -> int:
        """How many meetups it can have in the week without crowding anyone."""
        return self._in_week(relationship, week) + min(
            self._most[resource] - self._meetups(resource, week)
            for resource in self._horizon.resources_of[relationship]
        )

    def _meetups(self, resource: int, week: int) -> int:
        return sum(self._in_week(each, week) for each in self._horizon.relationships_of[resource])

    def _in_week(self, relationship: int, week: int) -> int:
        return (self._table.days[relationship] >> 7 * week & WHOLE_WEEK).bit_count()


def _meetups_in_a_year(table: Timetable, relationship: int) -> int:
    horizon = table.horizon
    end = horizon.today + 7 * _WEEKS_IN_A_YEAR
    later = table.usual.unrolled(relationship, end) & -1 << horizon.end
    return ((table.days[relationship] | later) & between(0, end)).bit_count()
