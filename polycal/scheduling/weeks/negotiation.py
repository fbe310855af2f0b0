"""Choosing several relationships' days together, by an augmented Lagrangian.

Relationships share only people's days and weeks. Those limits are lifted and priced instead: in
each sweep, every relationship takes its cheapest path at the present prices, and then the price
of whatever is overbooked rises. At first a clash costs little besides that price, so prices
settle near the duals of the linear relaxation, which is tight for this problem. A growing penalty
on clashes then leads to paths that fit together.
"""

from collections.abc import Sequence
from random import Random

from polycal.scheduling.budget import Budget
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.network import Network
from polycal.scheduling.weeks.rows import Rows
from polycal.scheduling.weeks.timetable import Timetable


class Negotiation:
    """The duals carry over from one attempt to the next."""

    def __init__(self, table: Timetable, networks: Sequence[Network], to_keep: int) -> None:
        """The paths must include `to_keep` protected meetups, which is the limit on moves."""
        self._networks, self._rows = networks, Rows(table, networks)
        self._duals = [0.0] * len(self._rows.room)
        self._later_in_week = [
            [node for node, place in enumerate(each.places) if place > 1] for each in networks
        ]
        protected = table.promises.protected
        self._protected = [
            {node for node, day in enumerate(each.days) if protected[each.relationship] >> day & 1}
            for each in networks
        ]
        self._to_keep, self._keeping_dual = to_keep, 0.0

    def settle(self, sweeps: int, random: Random, budget: Budget) -> list[int]:
        """Each relationship's days as a mask. They may still clash, after twice so many sweeps."""
        networks, duals = self._networks, self._duals
        excess = [-room for room in self._rows.room]
        paths: list[list[int]] = [[] for _ in networks]
        order, penalty = list(range(len(networks))), WEEKS.first_penalty
        for sweep in range(2 * sweeps):
            random.shuffle(order)
            self._sweep(order, paths, excess, penalty, sweep >= sweeps, budget)
            kept = sum(map(len, map(set.intersection, self._protected, paths)))
            fits = max(excess) <= 0 and kept >= self._to_keep
            if fits and (2 * sweep >= sweeps or not (any(duals) or self._keeping_dual)):
                break
            step = max(penalty, WEEKS.least_step)
            duals[:] = [
                max(0.0, dual + step * each) for dual, each in zip(duals, excess, strict=True)
            ]
            lacking = max(-1.0, min(1.0, (self._to_keep - kept) / 2))
            self._keeping_dual = max(0.0, self._keeping_dual + step * lacking)
            penalty *= (WEEKS.last_penalty / WEEKS.first_penalty) ** (1 / sweeps)
        return [each.mask_of(path) for each, path in zip(networks, paths, strict=True)]

    def _sweep(
        self,
        order: list[int],
        paths: list[list[int]],
        excess: list[int],
        penalty: float,
        only_clashing: bool,
        budget: Budget,
    ) -> None:
        duals = self._duals
        # What one more meetup adds to a row's term of the augmented Lagrangian.
        prices = [
            max(0.0, dual + penalty * (each + 0.5))
            for dual, each in zip(duals, excess, strict=True)
        ]
        budget.spend(WEEKS.work_per_row * len(prices))

        def load(rows: list[int], change: int) -> None:
            for row in rows:
                excess[row] += change
                price = duals[row] + penalty * (excess[row] + 0.5)
                prices[row] = price if price > 0 else 0.0

        for index in order:
            network, rows_of = self._networks[index], self._rows.of_node[index]
            used = [row for node in paths[index] for row in rows_of[node]]
            is_content = not self._protected[index] and all(excess[row] <= 0 for row in used)
            if only_clashing and is_content:
                continue
            load(used, -1)
            by_node = self._rows.sums(index, prices)
            # A second meetup in a week also pays for the room that the first has taken.
            for node in self._later_in_week[index]:
                for row in self._rows.weekly.intersection(rows_of[node]):
                    price = duals[row] + penalty * (excess[row] + network.places[node] - 0.5)
                    by_node[node] += max(0.0, price) - prices[row]
            for node in self._protected[index]:
                by_node[node] -= self._keeping_dual
            paths[index] = network.cheapest(by_node)
            load([row for node in paths[index] for row in rows_of[node]], 1)
            budget.spend(network.work)
