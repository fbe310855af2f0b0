"""Choosing where each rhythm starts: turning the cycle as a whole, then each relationship in it.

A turn changes no gap, so the cycle stays as good as it was. Each relationship in turn takes the
cheapest free turn, by one cost: for missing the day on which it should join the cycle, and for
crowding its people's other meetups. Every move lowers the total, so this settles.
"""

from bisect import bisect_left
from math import fsum, inf
from typing import NamedTuple

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.cycle import Cycle, Days, turned
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.history import History
from polycal.scheduling.cycles.score import if_need_be, missed_count
from polycal.scheduling.load import Load
from polycal.scheduling.masks import lowest, mask_of
from polycal.scheduling.tuning.cycles import TURNING

_TRIFLE = 1e-9


class Target(NamedTuple):
    """The best day for a relationship to join the cycle, and the last that is on time."""

    day: int
    due: int
    earliest: int
    # Its interval. A day early, or a day's wait that is not late, counts as a share of this.
    gap: int

    def nearest(self, days: Days, length: int, shift: int = 0) -> tuple[float, int]:
        """The cost of joining with the days turned by `shift`, and the day on which it joins."""
        day = (self.day - shift) % length
        place = bisect_left(days, day)
        late, early = (days[place % len(days)] - day) % length, (day - days[place - 1]) % length
        return min((self.cost(joins), joins) for joins in (self.day + late, self.day - early))

    def cost(self, day: int) -> float:
        if day < self.earliest:
            return inf
        if day < self.day:
            return TURNING.early * (self.day - day) / self.gap
        late = max(0, day - self.due)
        return TURNING.waiting * (day - self.day) / self.gap + TURNING.day_late * late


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
        return Target(first, max(first, due), first, gap)
    return Target(max(resumes, due), max(resumes, due), max(resumes, due - gap // 2), gap)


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
    """Only the relationships with a target move: those with a history, then the most frequent."""
    if not targets:
        return cycle
    board, days, length = Board.of(demand, cycle), list(cycle.days), cycle.length
    load = Load(demand.takes, [len(own) / length for own in days], length)
    # In the first round nobody makes way for those whose turn is yet to come.
    waiting = set(targets)
    for each in demand.relationships if demand.wished else ():
        if each not in waiting:
            load.add(each, days[each])

    def urgency(each: int) -> tuple[int, int]:
        return targets[each].due - targets[each].day, targets[each].day

    order = sorted(targets, key=urgency)
    for _ in range(max(1, min(TURNING.rounds, TURNING.most_turns // len(order)))):
        before, is_first = days.copy(), bool(waiting)
        for each in order:
            board.give(each, days[each])
            if demand.wished and not is_first:
                load.add(each, days[each], -1)
            days[each] = _best_turn(board, each, days[each], targets[each], load.costs(each))
            board.take(each, days[each])
            if demand.wished:
                load.add(each, days[each])
        waiting.clear()
        if days == before and not is_first:
            break
    return Cycle(length, tuple(days))


def _best_turn(
    board: Board, relationship: int, days: Days, target: Target, loads: list[float]
) -> Days:
    demand, length = board.demand, board.length
    own, taken = mask_of(days), ~board.free_days(relationship)

    def crowding(shift: int) -> float:
        return sum([loads[(day + shift) % length] for day in days]) / len(days)

    def keeps_weekly_wishes(moved: Days) -> bool:
        return all(
            fault(demand, relationship, moved, length) <= fault(demand, relationship, days, length)
            for fault in (missed_count, if_need_be)
        )

    least, joins = target.nearest(days, length)
    least += crowding(0)
    best, tried = days, {0}
    span = range(target.earliest, max(target.due + min(TURNING.reach, target.gap), joins))
    for day in sorted((day for day in span if not taken >> day % length & 1), key=target.cost):
        if (missing := target.cost(day)) >= least:
            break
        # Where gaps are uneven, another of its meetups may be the one that fits on that day.
        for meetup in (joins, *days[: TURNING.other_meetups]):
            if (shift := (day - meetup) % length) in tried:
                continue
            tried.add(shift)
            is_free = not _rotated(own, shift, length) & taken
            if is_free and (cost := missing + crowding(shift)) < least - _TRIFLE:
                moved = turned(days, shift, length)
                if board.fits(relationship, moved) and keeps_weekly_wishes(moved):
                    best, least = moved, cost
    return best


def _rotated(mask: int, shift: int, length: int) -> int:
    shift %= length
    return (mask << shift | mask >> length - shift) & (1 << length) - 1
