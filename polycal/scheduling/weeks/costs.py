"""The one objective of the dated weeks: a cost for each gap and each meetup."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from polycal.scheduling.cycles.cycle import gaps_of
from polycal.scheduling.masks import between, days_in, lowest, reaching
from polycal.scheduling.problem import DAYS_AHEAD, Effort, Pace
from polycal.scheduling.tuning.cycles import RHYTHMS
from polycal.scheduling.tuning.weeks import COSTS, WEEKS
from polycal.scheduling.weeks.timetable import Timetable

_TRIFLE = 1e-9


class Strain(NamedTuple):
    """A gap, a week or a day, and how much more it costs than any in the cycle."""

    first: int
    last: int
    cost: float


class _GapWeights(NamedTuple):
    """All that the cost of a gap's length depends on."""

    # Gaps in days: under the first is bunched, over the second late, over the third too hot.
    shortest: int
    due: int
    longest: int
    overdue_day: float
    meetup: float
    unsteady: float

    def overdue(self, gap: int) -> float:
        """Each day costs more than the last, which shares waiting fairly."""
        days = max(0, gap - self.due)
        return days * (self.overdue_day + COSTS.per_interval_overdue * days / self.due)

    def bunching(self, gap: int) -> float:
        if gap >= self.shortest:
            return 0
        return COSTS.token if gap < COSTS.token_under * self.due else COSTS.bunched

    def cost(self, gap: int) -> float:
        # Over a fixed stretch, the shares by which gaps are early add up to the extra meetups.
        early = 1 - gap / self.due
        return (
            self.overdue(gap)
            + COSTS.too_hot * _excess(gap, self.longest, self.due)
            + self.meetup * (early + COSTS.uneven * max(0, early) ** 2)
            + self.bunching(gap)
            + self.unsteady * (gap % 7 > 0)
        )


def _excess(gap: int, limit: int, due: int) -> float:
    """The days over a limit, each counting for more than the last."""
    over = max(0, gap - limit)
    return over * (1 + over / due)


@lru_cache(maxsize=1024)
def _costs_by_gap(weights: _GapWeights, gaps: int) -> list[float]:
    return [weights.cost(gap) for gap in range(gaps)]


class RouteCosts:
    """What one relationship minds, while the weeks ahead are to stay within the heat `peak`."""

    def __init__(
        self, table: Timetable, relationship: int, peak: Fraction, may_turn: bool = False
    ) -> None:
        """If its cycle `may_turn`, the days that the cycle has now are no better than others."""
        horizon = table.horizon
        self._table, self._relationship = table, relationship
        self._given = given = horizon.problem.relationships[relationship]
        self._last_met = horizon.last_met[relationship]
        self.per_week = (horizon.problem.pace is Pace.WISHED and given.per_week) or 0
        self.due = table.due_gaps[relationship]
        self.usual_gaps = set(gaps_of(table.usual.days[relationship], table.usual.length))
        self._limit = max(self.due, horizon.longest_gap(relationship, peak))
        self._is_thorough = table.effort is Effort.THOROUGH
        self._planned = table.promises.planned[relationship]
        self._weights = self._weights_of(table, relationship, peak)
        self.shortest = self._weights.shortest
        # Rounded up to a power of two, so that relationships share their lists.
        gaps = 1 << (horizon.end + max(self.usual_gaps) + WEEKS.furthest_turn).bit_length()
        self._by_gap = _costs_by_gap(self._weights, gaps)
        self._usual = -1 if may_turn else self._planned | table.in_cycle[relationship]
        rejoin_by = horizon.today + max(horizon.dated_days, DAYS_AHEAD)
        near = reaching(table.in_cycle[relationship] << COSTS.near_days, 2 * COSTS.near_days + 1)
        self._near_usual = between(0, rejoin_by) & (near if self.due > COSTS.slow_over else -1)
        # While weeks are being levelled, how many meetups each has room for.
        self.even_room: Callable[[int], int] | None = None
        self._start_on = None
        if not given.has_met:
            resumes = horizon.resumes[relationship]
            usual = table.usual.first_from(relationship, resumes)
            self._start_on = lowest(self._planned) if self._planned else usual

    def _weights_of(self, table: Timetable, relationship: int, peak: Fraction) -> _GapWeights:
        horizon, due = table.horizon, self.due
        possible = days_in(horizon.possible[relationship] & (1 << horizon.last_day_ahead) - 1)
        gaps = pairwise([*possible, horizon.last_day_ahead])
        is_punctual = bool(possible) and all(later - earlier <= due for earlier, later in gaps)
        tidiness = COSTS.tidiness_if_punctual if is_punctual else 1
        unsteady = COSTS.unsteady_if_thorough if self._is_thorough else COSTS.unsteady
        unsteady *= tidiness * (due >= 7)
        if table.times and due <= RHYTHMS.most_surplus_for_a_weekday * (due - due % 7):
            unsteady = (
                COSTS.unsteady_if_all_on_time
                if peak <= table.due
                else tidiness * COSTS.unsteady_with_hours
            )
        # Counting overdue days alone would undo the way in which the cycle shares a shortage out.
        is_short = max(self.usual_gaps) > due
        ceiling = table.cycle_peak if is_short else max(peak, table.cycle_peak)
        # The peak changes with an edit, which is no reason to shorten a wait that people knew of.
        known = (later - earlier for earlier, later in pairwise(days_in(self._planned)))
        overdue = COSTS.overdue_if_thorough if self._is_thorough else COSTS.overdue
        return _GapWeights(
            # A gap that the cycle has, or the weeks ahead keep needing, does not count as bunched.
            min(-(-due // 2), *self.usual_gaps, *table.recurring_gaps.get(relationship, ())),
            due,
            max(due, horizon.longest_gap(relationship, ceiling), *known),
            overdue + COSTS.overdue_with_if_need_be * bool(self._given.if_need_be),
            0 if self.per_week else tidiness * COSTS.meetup,
            unsteady,
        )

    def gaps(self, earlier: Sequence[int], day: int) -> list[float]:
        """The cost of waiting until `day` from each of some ascending planned days."""
        by_gap, table = self._by_gap, self._table
        costs = [by_gap[day - each] for each in earlier]
        until = min(day, table.horizon.last_day_ahead)
        for place in range(bisect_left(earlier, until - self.due)):
            costs[place] += self._ahead(until - earlier[place])
        if table.times and self._weights.unsteady:
            # The same weekday is steady only if the same time is free.
            starts = table.times.clock.starts_of(self._relationship)
            now = starts[day] if day < len(starts) else -1
            for place in [at for at, each in enumerate(earlier) if not (day - each) % 7]:
                if not now & starts[earlier[place]]:
                    costs[place] += self._weights.unsteady
        return costs

    def gap(self, earlier: int, day: int) -> float:
        """The same from any one day, which may be the last meetup before the plan."""
        if earlier != self._last_met:
            return self.gaps([earlier], day)[0]
        ahead = self._ahead(min(day, self._table.horizon.last_day_ahead) - earlier)
        if self._start_on is None:
            return ahead + self._weights.cost(day - earlier)
        other_start = COSTS.other_start * abs(day - self._start_on)
        return ahead + self._weights.overdue(day - earlier) + other_start

    def meetup(self, day: int, place_in_week: int) -> float:
        """The cost of meeting on that day, as the week's first, second… planned meetup."""
        promises, cost = self._table.promises, 0.0
        if not self._usual >> day & 1:
            cost += COSTS.near_cycle if self._near_usual >> day & 1 else COSTS.off_cycle
        if self._planned >> day & 1:
            cost -= COSTS.dropped
        elif day < promises.fixed_until or self._planned >> day:
            cost += COSTS.added
        if day % 7 in self._given.if_need_be:
            cost += COSTS.if_need_be
        if self._given.absences:
            cost += COSTS.someone_missing * self._given.regret(day - self._table.horizon.today)
        if self.even_room and place_in_week > self.even_room(day // 7):
            cost += COSTS.crowded_week
        if self.per_week:
            is_wanted = place_in_week <= self._wanted_in(day // 7)
            cost += -COSTS.weekly_number if is_wanted else COSTS.over_weekly_number
        return cost

    def of_route(self, route: Sequence[int]) -> float:
        """The cost of the meetups between a route's two ends, with all its gaps."""
        total, week, place = sum(self.gap(*gap) for gap in pairwise(route)), -1, 0
        for day in route[1:-1]:
            week, place = day // 7, place + 1 if day // 7 == week else 1
            total += self.meetup(day, place)
        return total

    def troubles(self, route: Sequence[int]) -> list[Strain]:
        usual = max(0, *(self._by_gap[gap] for gap in self.usual_gaps)) + _TRIFLE
        usual += COSTS.rather_later * max(0, max(self.usual_gaps) - self.due)
        found = [
            Strain(*gap, over) for gap in pairwise(route) if (over := self.gap(*gap) - usual) > 0
        ]
        in_cycle = self._table.in_cycle[self._relationship]
        for day in route[1:-1] if self._given.if_need_be else ():
            if day % 7 in self._given.if_need_be and not in_cycle >> day & 1:
                found.append(Strain(day, day, COSTS.if_need_be))
        for day in route[1:-1] if self._given.absences else ():
            if missing := self._given.regret(day - self._table.horizon.today):
                found.append(Strain(day, day, COSTS.someone_missing * missing))
        if self.per_week:
            weekly = Counter(day // 7 for day in route[1:])
            for week in range(max(0, route[0] // 7 + 1), route[-1] // 7):
                wanted = min(self._wanted_in(week), (in_cycle >> 7 * week & 127).bit_count())
                if lacking := max(0, wanted - weekly[week]):
                    found.append(Strain(7 * week, 7 * week + 6, COSTS.weekly_number * lacking))
        return found

    def _wanted_in(self, week: int) -> int:
        """How many meetups it asks for; in a week under way, no more than the rest's share."""
        if week:
            return self.per_week
        left = 7 - self._table.horizon.today
        if not self._given.has_met:
            return self.per_week * left // 7
        return min(self.per_week - self._given.met_this_week, left)

    def _ahead(self, waited: int) -> float:
        """Holds the weeks ahead to their peak, which unlike a later one is known to be in reach."""
        if waited <= self.due:
            return 0.0
        over_peak = COSTS.over_peak * _excess(waited, self._limit, self.due)
        return over_peak + COSTS.rather_later * (waited - self.due)
