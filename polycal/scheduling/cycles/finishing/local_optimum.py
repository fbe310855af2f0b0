"""Letting each relationship take free days that serve its wishes better, until none can.

Nothing here is left to chance, so a cycle that has been through it once is left alone the next
time. A re-plan therefore sees from a change here that an edit has made room or changed a wish.
"""

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.cycle import Cycle, Days, longest_gap
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.finishing.catching_up import sooner, with_fewer_if_need_be
from polycal.scheduling.cycles.finishing.weekly_counts import with_weekly_count
from polycal.scheduling.cycles.score import if_need_be, missed_count

# A relationship's longest gap, counted as on time at least; its missed count; its if-need-be days.
_Faults = tuple[int, float, float]


def locally_optimal(demand: Demand, cycle: Cycle) -> Cycle:
    """The same cycle if nobody can do better. The latest relationships choose first."""
    length, days = cycle.length, list(cycle.days)
    gaps = (
        demand.due_gaps if demand.wished else demand.gaps_at(demand.peak_of(cycle.longest_gaps()))
    )
    steps = [sooner]
    if demand.has_weekly_wishes and length % 7 == 0:
        steps += [with_weekly_count, with_fewer_if_need_be]
    elif not demand.wished:
        return cycle

    def faults(each: int, own: Days) -> _Faults:
        gap = max(gaps[each], longest_gap(own, length))
        return gap, missed_count(demand, each, own, length), if_need_be(demand, each, own, length)

    now = [faults(each, own) for each, own in enumerate(days)]
    order = sorted(demand.relationships, key=lambda each: -now[each][0] * demand.speeds[each])
    unchecked = {each for each in order if now[each] != (gaps[each], 0, 0)}
    if not unchecked:
        return cycle
    board = Board.of(demand, cycle)
    while unchecked:
        for each in filter(unchecked.__contains__, order):
            unchecked.remove(each)
            if now[each] == (gaps[each], 0, 0):
                continue
            board.give(each, days[each])
            for step in steps:
                found = step(board, each, days[each], gaps[each])
                if found and (better := faults(each, found)) < now[each]:
                    days[each], now[each] = found, better
                    for resource in demand.takes[each]:
                        unchecked.update(demand.relationships_of[resource])
            board.take(each, days[each])
    return cycle if tuple(days) == cycle.days else Cycle(length, tuple(days))
