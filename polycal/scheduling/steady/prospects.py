"""What the dates say for and against one relationship's slots, whatever the others do."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from polycal.scheduling.masks import days_in
from polycal.scheduling.problem import DAYS_AHEAD, RELIED_DAYS, Problem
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
        self.weekdays = {(today + wish.by_month.days[0]) % 7} if wish.by_month else wish.weekdays
        self.ideal = self._hours.ideal_start(index) if self._hours else 0
        # Every day of the month was asked for, however often it works.
        self.least_share = 0 if wish.by_month else SLOTS.works_to_choose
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
        slots = schedule.slots[self._index] if schedule.slots else ()
        if self._hours and any(
            each.asked != self._hours.ideal_start(self._index) for each in slots
        ):
            self._before = dict.fromkeys(self._before)
        fixed_until = today + earlier.fixed_days
        if fixed := [d for d in self._before if d < fixed_until and d % 7 in self._wish.weekdays]:
            self._last_met, self._has_met = fixed[-1], True
        due = min(fixed_until, self._last_met + int(1 / self._wish.rate))
        self._earliest = max(self._earliest, due)

    def slot(self, phase: int, start: int = 0) -> Slot:
        first = self._earliest + (phase - self._earliest) % self.every
        offsets: tuple[int, ...] = ()
        if by_month := self._wish.by_month:
            days = [day for day in by_month.days if self._today + day >= self._earliest]
            month = (first - self._earliest) * by_month.months // self.every
            offsets = tuple(self._today + day - first for day in days[month :: by_month.months])
        return Slot(first, self.every, start, asked=self.ideal, offsets=offsets)

    def cost(self, phases: Sequence[int]) -> float:
        """Of those days, at any time."""
        slots, wish = sorted(map(self.slot, phases)), self._wish
        firsts = [slot.begins for slot in slots]
        cost = self._cost_of_starting(firsts[0])
        for slot, phase in zip(slots, phases, strict=True):
            cost += SLOTS.if_need_be * (slot.first % 7 in wish.if_need_be)
            if not (self._before or slot.offsets):
                cost += SLOTS.opening_closed * (slot.begins - self._today in wish.blocked_days)
            if self._before:
                turns = slot.turns(0, max(slot.begins + 1, self._today + RELIED_DAYS))
                cost += SLOTS.moving * sum(day not in self._before for day in turns) / len(turns)
            if wish.absences and (judged := self._turns(phase)):
                cost += SLOTS.someone_missing * sum(map(wish.regret, judged)) / len(judged)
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
        if self._wish.by_month or len(self._turns(phase)) < SLOTS.turns_to_judge:
            return True
        return self.works(phase, 1 << slot.start)[slot.start] > SLOTS.works_to_keep

    def _judged_turns(self, phase: int) -> list[int]:
        """As days from day 0."""
        slot, wish = self.slot(phase).shifted(-self._today), self._wish
        days = slot.turns(0, slot.begins + _YEAR)
        return [day for day in days if day not in wish.excused_days and day not in wish.pinned_days]

    def _masks_at(self, phase: int) -> Counter[int]:
        hours, blocked = self._hours, self._wish.blocked_days
        masks: Counter[int] = Counter()
        for day in self._turns(phase):
            starts = 0 if day in blocked else hours.starts(self._index, day) if hours else -1
            masks[starts] += SLOTS.weight_ahead if day < DAYS_AHEAD else 1
        return masks
