"""Giving a relationship that asks for so many meetups a week that many in every week."""

from collections.abc import Iterator
from itertools import combinations

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.cycle import Days, gaps_of, longest_gap
from polycal.scheduling.cycles.score import if_need_be, missed_count
from polycal.scheduling.masks import days_in, every_week, mask_of


def with_weekly_count(board: Board, relationship: int, days: Days, due: int) -> Days:
    """The same weekdays in every week if some are free; or else the best days week by week.

    The relationship's own `days` are off the board meanwhile, and no gap grows beyond `due`.
    """
    demand, length = board.demand, board.length
    if not demand.per_week[relationship]:
        return ()
    gap = max(due, longest_gap(days, length))

    def faults(own: Days) -> tuple[float, ...]:
        return (
            missed_count(demand, relationship, own, length),
            if_need_be(demand, relationship, own, length),
            sum(wait * wait for wait in gaps_of(own, length)),
            len(set(days).difference(own)),
        )

    steady = min(_steady_weeks(board, relationship, gap), key=faults, default=())
    if steady and not if_need_be(demand, relationship, steady, length):
        return steady
    mended = days
    for monday in range(0, length, 7):
        mended = _with_best_week(board, relationship, mended, monday, gap)
    return steady if steady and faults(steady)[:2] <= faults(mended)[:2] else mended


def _steady_weeks(board: Board, relationship: int, gap: int) -> Iterator[Days]:
    demand = board.demand
    for week in combinations(days_in(demand.weekdays[relationship]), demand.per_week[relationship]):
        days = tuple(days_in(every_week(mask_of(week), board.length)))
        if longest_gap(week, 7) <= gap and board.fits(relationship, days):
            yield days


def _with_best_week(board: Board, relationship: int, days: Days, monday: int, gap: int) -> Days:
    """`days` with those of one week chosen anew, if that serves the count or "if need be"."""
    wanted, unwelcome = board.demand.per_week[relationship], board.demand.if_need_be[relationship]

    def faults(week: Days) -> tuple[int, int]:
        return abs(wanted - len(week)), sum([unwelcome >> day % 7 & 1 for day in week])

    now = faults(tuple(day for day in days if monday <= day < monday + 7))
    if now == (0, 0):
        return days
    before = tuple(day for day in days if day < monday)
    after = tuple(day for day in days if day >= monday + 7)
    free = [day for day in range(monday, monday + 7) if board.free_days(relationship) >> day & 1]
    options = []
    for count in range(1, min(len(free), board.room_in_week(relationship, monday)) + 1):
        for week in combinations(free, count):
            if faults(week) < now:
                gaps = gaps_of(before + week + after, board.length)
                if max(gaps) <= gap:
                    options.append((faults(week), sum([wait * wait for wait in gaps]), week))
    return before + min(options)[-1] + after if options else days
