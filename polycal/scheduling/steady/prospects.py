"""What the dates say for and against one relationship's slots, whatever the others do."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from polycal.scheduling.masks import days_in
from polycal.scheduling.problem import RELIED_DAYS, Problem
from polycal.scheduling.slots import Slot
from polycal.scheduling.tuning.steady import SLOTS
from polycal.scheduling.weeks.promises import Earlier

_YEAR = 364


class Prospects:
    """Days count from the Monday on or before day 0. A phase is a day modulo `every`."""

    def __init__(self, problem: Problem, index: int, every: int, earlier: Earlier | None) -> None:
        self._hours, self._index, self.every = problem.hours, index, every
        self._wish = wish = problem.relationships[index]
        self._today = today = problem.first_weekday
        self._last_met, self._has_met = today + wish.resumes_on - wish.waited, wish.has_met
        self._earliest = max(today + wish.resumes_on, self._last_met + 1)
        self._before: dict[int, int | None] = {}
        if earlier:
            self._follow(earlier)
        self._turns = cache(self._judged_turns)
        self._masks = cache(self._masks_at)

    def _follow(self, earlier: Earlier) -> None:
        """The fixed days keep their meetups, and gain one only if it falls due in them."""
        schedule, today, end = earlier.schedule, self._today, RELIED_DAYS + self.every
        times = schedule.times_before(self._index, end)
        days = [
            d for d in schedule.days_before(self._index, end) if d not in self._wish.blocked_days
        ]
        self._before = {today + day: times.get(day) for day in days}
        fixed_until = today + earlier.fixed_days
        if fixed := [d for d in self._before if d < fixed_until and d % 7 in self._wish.weekdays]:
            self._last_met, self._has_met = fixed[-1], True
        due = min(fixed_until, self._last_met + int(1 / self._wish.rate))
        self._earliest = max(self._earliest, due)

    def first(self, phase: int) -> int:
        return self._earliest + (phase - self._earliest) % self.every

    def cost(self, phases: Sequence[int]) -> float:
        """Of those days, at any time."""
        firsts, wish = sorted(map(self.first, phases)), self._wish
        cost = self._cost_of_starting(firsts[0])
        for first in firsts:
            cost += SLOTS.if_need_be * (first % 7 in wish.if_need_be)
            if self._before:
                turns = range(first, max(first + 1, self._today + RELIED_DAYS), self.every)
                cost += SLOTS.moving * sum(day not in self._before for day in turns) / len(turns)
        gaps = [b - a for a, b in zip(firsts, [*firsts[1:], firsts[0] + self.every], strict=True)]
        return cost + SLOTS.uneven * sum((gap - self.every / len(gaps)) ** 2 for gap in gaps)

    def _cost_of_starting(self, first: int) -> float:
        share = (first - self._last_met) * float(self._wish.rate)
        if not self._has_met:
            return SLOTS.waiting * share
        if share > 1:
            return SLOTS.late * (share - 1)
        return SLOTS.early * (1 - share) + SLOTS.bunched * (share < 0.5)

    def earlier_start(self, phase: int) -> int | None:
        starts = Counter(start for day, start in self._before.items() if day % 7 == phase % 7)
        return starts.most_common(1)[0][0] if starts else None

    def works(self, phase: int, starts: int) -> dict[int, float]:
        """For each start of a mask, the share of the coming year's turns on which it is free."""
        masks = self._masks(phase)
        turns = masks.total()
        return {
            start: sum(n for mask, n in masks.items() if mask >> start & 1) / turns if turns else 1
            for start in days_in(starts)
        }

    def is_worth_keeping(self, slot: Slot) -> bool:
        """A slot outlasts any trip, but not a rule that mostly closes it."""
        phase = slot.first % self.every
        if len(self._turns(phase)) < SLOTS.turns_to_judge:
            return True
        return self.works(phase, 1 << slot.start)[slot.start] > SLOTS.works_to_keep

    def _judged_turns(self, phase: int) -> list[int]:
        """As days from day 0."""
        first, wish = self.first(phase) - self._today, self._wish
        days = range(first, first + _YEAR, self.every)
        return [day for day in days if day not in wish.excused_days and day not in wish.pinned_days]

    def _masks_at(self, phase: int) -> Counter[int]:
        hours, blocked = self._hours, self._wish.blocked_days
        return Counter(
            0 if day in blocked else hours.starts(self._index, day) if hours else -1
            for day in self._turns(phase)
        )
