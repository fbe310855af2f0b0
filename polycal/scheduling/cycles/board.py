"""A cycle's ledger, with masks of the full days, so that the free ones cost a few ORs."""

from collections import Counter

from polycal.scheduling.cycles.cycle import Cycle, Days
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.masks import WHOLE_WEEK, every_week, mask_of
from polycal.scheduling.resources import RoomLedger


class Board(RoomLedger):
    """Taking only free days keeps weekdays and caps."""

    def __init__(self, demand: Demand, length: int) -> None:
        super().__init__(demand.capacities, demand.takes, length)
        self.demand = demand
        self.full_days = [0] * len(demand.resources)
        self._full_weeks = [0] * len(demand.resources)

    @staticmethod
    def of(demand: Demand, cycle: Cycle) -> "Board":
        board = Board(demand, cycle.length)
        for relationship, days in enumerate(cycle.days):
            board.take(relationship, days)
        return board

    def free_days(self, relationship: int) -> int:
        """The days on which the relationship could have one more meetup."""
        taken = self.days[relationship]
        for resource in self.demand.takes[relationship]:
            taken |= self.full_days[resource] | self._full_weeks[resource]
        return every_week(self.demand.weekdays[relationship], self.length) & ~taken

    def fits(self, relationship: int, days: Days) -> bool:
        """Whether all the days could be taken together."""
        if mask_of(days) & ~self.free_days(relationship):
            return False
        weeks = Counter(day // 7 for day in days).items()
        return all(n == 1 or n <= self.room_in_week(relationship, 7 * week) for week, n in weeks)

    def use(self, resource: int, day: int, meetups: int = 1) -> None:
        super().use(resource, day, meetups)
        # The room left by a meetup that fills a day or week, or by one that opens it again.
        turning_point = 0 if meetups > 0 else 1
        if self.day_room[resource][day] == turning_point:
            self.full_days[resource] ^= 1 << day
        if self.week_room[resource][day // 7] == turning_point:
            self._full_weeks[resource] ^= WHOLE_WEEK << day - day % 7
