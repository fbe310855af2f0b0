"""Turning a relationship's cycle to carry on from its dated meetups.

A busy evening brings a weekly meetup forward a day. To get back to the old weekday takes a late
or an extra meetup, whereas staying on the new one costs nothing if the cycle has room there.
"""

from polycal.scheduling.budget import Budget
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.costs import RouteCosts
from polycal.scheduling.weeks.network import Network, WeekRange
from polycal.scheduling.weeks.search import Search


def rejoin(search: Search, relationship: int, window: WeekRange, budget: Budget) -> None:
    """`window` runs to the horizon's end. The cycle's gaps do not change."""
    table = search.table
    costs = RouteCosts(table, relationship, search.peak, may_turn=True)
    # The timetable has set room aside for the small hours that follow its last day.
    if costs.per_week or table.horizon.problem.on_eve(relationship):
        return
    usual, stretch = table.usual, search.stretch(relationship, window)
    with table.bookings.trial():
        table.bookings.cancel(relationship, table.movable(relationship, *window))
        network = Network(table, relationship, costs, window, stretch)
    budget.spend(WEEKS.building * network.work)
    furthest = min(WEEKS.furthest_turn, costs.due)
    shifts = sorted(range(-furthest, furthest + 1), key=abs)
    ends = [usual.first_from(relationship, window.end, shift) for shift in shifts]
    totals = dict(zip(shifts, network.costs_to_reach(ends), strict=True))
    for shift in sorted(shifts, key=lambda shift: round(totals[shift], 6)):
        if totals[shift] > totals[0] - WEEKS.least_gain_from_turn:
            return
        if usual.turn(relationship, shift):
            table.follow_cycle(relationship)
            search.forget(relationship)
            search.reroute(relationship, window, budget)
            return
