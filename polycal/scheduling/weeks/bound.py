"""A heat under which no plan can keep the weeks ahead.

A relationship stays within a heat exactly when every run of so many days holds one of its
meetups. With people's caps that is a covering problem, and where even its linear relaxation has
no solution, no plan has. Leaving out relationships or times of day only relaxes it further.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil, inf
from typing import NamedTuple

from polycal.scheduling.budget import Budget
from polycal.scheduling.masks import between, days_in
from polycal.scheduling.problem import DAYS_AHEAD
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.horizon import Horizon


class Freedom(NamedTuple):
    """Masks for each relationship: the days that it may have, must have, and should keep."""

    possible: Sequence[int]
    firm: Sequence[int]
    protected: Sequence[int] = ()
    most_moves: int = 0


class _Constraint(NamedTuple):
    least: float
    most: float
    columns: Sequence[int]


def solo_bound(horizon: Horizon, possible: Sequence[int]) -> Fraction:
    """The peak if every flexible relationship met on each day that it can."""
    ahead = between(0, horizon.last_day_ahead)
    peaks = (horizon.peak_ahead(each, days_in(possible[each] & ahead)) for each in horizon.flexible)
    return max(peaks, default=Fraction())


def covering_bound(
    horizon: Horizon,
    freedom: Freedom,
    relationships: Sequence[int],
    low: Fraction,
    reached: Fraction,
    budget: Budget,
) -> Fraction:
    """Raise the bound `low` by bisection, given that some plan has `reached` that heat."""
    if low >= reached:
        return low
    rates = {horizon.rates[each] for each in relationships}
    heats = {low}
    for rate in rates:
        first = low // rate + 1
        heats.update(
            rate * gap for gap in range(first, min(ceil(reached / rate), first + DAYS_AHEAD))
        )
    covering, steps = _Covering(horizon, freedom, relationships), sorted(heats)
    # Most groups can reach the bound that they come with, so that is tried first.
    ruled_out, open_from, probe = 0, len(steps), 0
    while ruled_out < open_from and budget.left:
        if covering.may_stay_within(steps[probe], budget):
            open_from = probe
        else:
            ruled_out = probe + 1
        probe = (ruled_out + open_from) // 2
    return min(rate * (steps[ruled_out - 1] // rate + 1) for rate in rates) if ruled_out else low


class _Covering:
    """A column for each relationship and possible day."""

    def __init__(self, horizon: Horizon, freedom: Freedom, relationships: Sequence[int]) -> None:
        self._horizon, ahead = horizon, between(0, horizon.last_day_ahead)
        self._days = {each: days_in(freedom.possible[each] & ahead) for each in relationships}
        meetups = [(each, day) for each, days in self._days.items() for day in days]
        self._least = [float(freedom.firm[each] >> day & 1) for each, day in meetups]
        ledger, users, protected = horizon.open_ledger(), defaultdict(list), []
        for column, (each, day) in enumerate(meetups):
            if freedom.protected and freedom.protected[each] >> day & 1:
                protected.append(column)
            for period, room in ledger.limits(each, day):
                users[period, max(0, room)].append(column)
        self._limits = [_Constraint(len(protected) - freedom.most_moves, inf, protected)]
        self._limits += (
            _Constraint(0, room, own) for (_, room), own in users.items() if len(own) > room
        )

    def may_stay_within(self, heat: Fraction, budget: Budget) -> bool:
        """False only if that is proved impossible."""
        horizon, runs, offset = self._horizon, [], 0
        for each, days in self._days.items():
            gap = horizon.longest_gap(each, heat)
            # Any other run holds all the possible days of one that follows a possible day.
            for met in (horizon.last_met[each], *days):
                if met + gap < horizon.last_day_ahead:
                    first, end = bisect_right(days, met), bisect_right(days, met + gap)
                    runs.append(_Constraint(1, inf, range(offset + first, offset + end)))
            offset += len(days)
        if not all(run.columns for run in runs):
            return False
        return not (runs and _is_infeasible(self._least, runs + self._limits, budget))


def _is_infeasible(least: list[float], rows: list[_Constraint], budget: Budget) -> bool:
    # Loading HiGHS takes longer than a first plan, and most plans meet the solo bound.
    import highspy

    model, columns = highspy.HighsLp(), [column for row in rows for column in row.columns]
    model.num_col_, model.num_row_ = len(least), len(rows)
    model.col_cost_, model.col_lower_, model.col_upper_ = (
        [0.0] * len(least),
        least,
        [1.0] * len(least),
    )
    model.row_lower_, model.row_upper_ = [row.least for row in rows], [row.most for row in rows]
    matrix = model.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *accumulate(len(row.columns) for row in rows)]
    matrix.index_, matrix.value_ = columns, [1.0] * len(columns)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    per_iteration = WEEKS.work_per_simplex_iteration * (1 + len(rows) / 2_000)
    solver.setOptionValue("simplex_iteration_limit", int(min(1e9, budget.left / per_iteration)))
    solver.passModel(model)
    solver.run()
    budget.spend(len(columns) + per_iteration * max(0, solver.getInfo().simplex_iteration_count))
    return solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible
