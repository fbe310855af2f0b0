"""Choosing where each rhythm starts: turning the cycle as a whole, then each relationship in it.

A turn changes no gap, so the cycle stays as good as it was. Each relationship in turn takes the
cheapest free turn, by one cost: for missing the day on which it should join the cycle, and for
crowding its people's other meetups. Every move lowers the total, so this settles.
"""

from bisect import bisect_left
from collections.abc import Iterable
from math import fsum, inf
from typing import NamedTuple

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.cycle import Cycle, Days, longest_gap, turned
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.history import History
from polycal.scheduling.cycles.score import if_need_be, missed_count
from polycal.scheduling.masks import lowest, mask_of
from polycal.scheduling.tuning.cycles import TURNING


class Target(NamedTuple):
    """The best day for a relationship to join the cycle, and what each day's miss costs."""

    day: int
    earliest: int
    day_early: float
    day_late: float

    def nearest(self, days: Days, length: int, shift: int = 0) -> tuple[float, int]:
        """The cost of joining with the days turned by `shift`, and the day on which it joins."""
        day = (self.day - shift) % length
        place = bisect_left(days, day)
        late, early = (days[place % len(days)] - day) % length, (day - days[place - 1]) % length
        early_cost = self.cost(self.day - early) if early else inf
        return min((late * self.day_late, self.day + late), (early_cost, self.day - early))

    def cost(self, day: int) -> float:
        if day < self.earliest:
            return inf
        return max((day - self.day) * self.day_late, (self.day - day) * self.day_early)


def target_of(
    history: History, relationship: int, gap: int, fixed: int, fixed_until: int
) -> Target:
    """A gap after the last meetup that is held, pinned or among the `fixed` days.

    With none, as soon as possible; but before `fixed_until` only if it would be overdue by then.
    """
    resumes, due = history.resumes[relationship], history.last_met[relationship] + gap
    if settled := history.pins[relationship] | fixed:
        due = settled.bit_length() - 1 + gap
    elif not history.has_met[relationship]:
        first = max(resumes, min(due, fixed_until))
        first = lowest(~history.blocked[relationship] & -1 << first)
        return Target(first, first, 0.0, 1.0)
    return Target(max(resumes, due), resumes, TURNING.day_early, TURNING.day_late)


def turned_as_a_whole(demand: Demand, cycle: Cycle, targets: dict[int, Target]) -> Cycle:
    """The turn that best suits a sample of the targets, the fastest relationships counting most."""
    sample = list(targets)[:: 1 + len(targets) // TURNING.sample]
    stride = demand.unit * (1 + cycle.length // demand.unit * len(sample) // TURNING.trials)

    def misfit(shift: int) -> float:
        return fsum(
            targets[each].nearest(cycle.days[each], cycle.length, shift)[0] * demand.speeds[each]
            for each in sample
        )

    return cycle.turned(min(range(0, cycle.length, stride), key=misfit))


def turned_one_by_one(demand: Demand, cycle: Cycle, targets: dict[int, Target]) -> Cycle:
    """Only the relationships with a target move, those with most to lose first."""
    if not targets:
        return cycle
    board, days = Board.of(demand, cycle), list(cycle.days)
    order = sorted(targets, key=lambda each: (-targets[each].day_late, targets[each].day))
    for _ in range(max(1, min(TURNING.rounds, TURNING.most_turns // len(order)))):
        before = days.copy()
        for each in order:
            board.give(each, days[each])
            days[each] = _best_turn(board, each, days[each], targets[each])
            board.take(each, days[each])
        if days == before:
            break
    return Cycle(cycle.length, tuple(days))


def _best_turn(board: Board, relationship: int, days: Days, target: Target) -> Days:
    demand, length = board.demand, board.length
    own, taken = mask_of(days), ~board.free_days(relationship)
    near = list(_crowded_days(board, relationship)) if demand.wished else []

    def crowding(mask: int) -> float:
        return sum([cost * (mask & others).bit_count() for cost, others in near]) / len(days)

    def keeps_weekly_wishes(moved: Days) -> bool:
        return all(
            fault(demand, relationship, moved, length) <= fault(demand, relationship, days, length)
            for fault in (missed_count, if_need_be)
        )

    least, joins = target.nearest(days, length)
    least += crowding(own)
    best, reach = days, min(TURNING.reach, longest_gap(days, length))
    span = range(max(target.earliest, target.day - reach), max(target.day + reach, joins))
    free = [day for day in span if not taken >> day % length & 1]
    for day in sorted(free[: 2 * reach], key=target.cost):
        if target.cost(day) >= least:
            break
        # Where gaps are uneven, another of its meetups may be the one that fits on that day.
        others = days[: TURNING.other_meetups]
        for shift in dict.fromkeys((day - meetup) % length for meetup in (joins, *others)):
            mask = _rotated(own, shift, length)
            if not mask & taken and (cost := target.cost(day) + crowding(mask)) < least:
                moved = turned(days, shift, length)
                if board.fits(relationship, moved) and keeps_weekly_wishes(moved):
                    best, least = moved, cost
    return best


def _crowded_days(board: Board, relationship: int) -> Iterable[tuple[float, int]]:
    """Masks of the days that lie near its people's meetups, each with the cost of meeting then."""
    demand = board.demand
    for resource in demand.takes[relationship]:
        if demand.daily_room(resource) > 1:
            for other in demand.relationships_of[resource]:
                yield TURNING.sharing_a_day, board.days[other]
        elif busy := board.full_days[resource]:
            for apart, cost in enumerate(TURNING.crowding, 1):
                yield cost, _rotated(busy, apart, board.length)
                yield cost, _rotated(busy, -apart, board.length)


def _rotated(mask: int, shift: int, length: int) -> int:
    shift %= length
    return (mask << shift | mask >> length - shift) & (1 << length) - 1
