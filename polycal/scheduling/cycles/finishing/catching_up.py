"""Better free days for one relationship, whose own `days` are off the board meanwhile.

Each function gives days that fit the board, or none. A wait of `due` days is on time.
"""

from bisect import bisect_left, bisect_right
from functools import cache, partial
from math import inf

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.cycle import Days, longest_gap, turned
from polycal.scheduling.cycles.negotiation.routes import routes_for
from polycal.scheduling.cycles.score import if_need_be
from polycal.scheduling.masks import days_in
from polycal.scheduling.tuning.cycles import CATCHING_UP


def sooner(board: Board, relationship: int, days: Days, due: int) -> Days:
    """The shortest gap that the free days allow, if that is shorter than now."""
    now = longest_gap(days, board.length)
    if now <= due:
        return ()
    free = days_in(board.free_days(relationship))
    gaps = range(max(due, longest_gap(free, board.length)), now)
    strides = cache(partial(_longest_strides, board, relationship, free))
    if not gaps or not strides(gaps[-1]):
        return ()
    gap = gaps[0 if strides(gaps[0]) else bisect_left(gaps, True, key=lambda g: bool(strides(g)))]
    return _evenly(board, relationship, gap, free, days, strides(gap)[0]) or strides(gap)


def with_fewer_if_need_be(board: Board, relationship: int, days: Days, due: int) -> Days:
    """No longer a gap, with no meetup on an "if need be" weekday, or else with few."""
    demand, length = board.demand, board.length
    count = partial(if_need_be, demand, relationship, length=length)
    if not count(days) or demand.per_week[relationship]:
        return ()
    gap, free = max(due, longest_gap(days, length)), days_in(board.free_days(relationship))
    welcome = [day for day in free if not demand.if_need_be[relationship] >> day % 7 & 1]
    if strides := _longest_strides(board, relationship, welcome, gap):
        return _evenly(board, relationship, gap, welcome, days, strides[0]) or strides
    # A route is the best through its start, so one that is welcome leaves most to gain.
    starts = [day for day in days if day in welcome] or welcome or days
    routes = (
        _evenly(board, relationship, gap, free, days, start, spaced=False)
        for start in starts[: CATCHING_UP.most_starts]
    )
    return min(filter(None, routes), key=count, default=())


def _longest_strides(board: Board, relationship: int, free: list[int], gap: int) -> Days:
    """Some way round the cycle that always waits as long as it may, within the weekly caps."""
    length = board.length
    if not free or longest_gap(free, length) > gap:
        return ()
    laps = free + [day + length for day in free]
    for start in free:
        day, route, used = start, [start], {start // 7: 1}
        while start + length - day > gap:
            day = laps[bisect_right(laps, day + gap) - 1]
            week = day % length // 7
            used[week] = used.get(week, 0) + 1
            if used[week] > 1 and used[week] > board.room_in_week(relationship, 7 * week):
                break
            route.append(day)
        else:
            return turned(route, 0, length)
    return ()


def _evenly(
    board: Board,
    relationship: int,
    gap: int,
    free: list[int],
    old: Days,
    start: int,
    spaced: bool = True,
) -> Days:
    """Few and evenly spaced of the `free` days, `start` among them, preferring the `old` ones."""
    demand, unwelcome = board.demand, board.demand.if_need_be[relationship]
    least = demand.least_gap(relationship, gap) if spaced else 1
    routes = routes_for(demand.weekdays[relationship], board.length, least, gap)
    prices = {
        day: (CATCHING_UP.old_day if day in old else CATCHING_UP.new_day)
        + CATCHING_UP.if_need_be_day * (unwelcome >> day % 7 & 1)
        for day in free
    }
    by_slot = [prices.get(day, inf) for day in routes.slots]
    days = routes.days_at(routes.cheapest_through(by_slot, bisect_left(routes.slots, start)) or [])
    return days if board.fits(relationship, days) else ()
