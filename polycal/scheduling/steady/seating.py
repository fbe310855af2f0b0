"""Gives steady relationships their slots: greedily, then by local search with ejection chains."""

from collections.abc import Collection, Mapping
from itertools import combinations
from math import inf

from polycal.scheduling.load import Load
from polycal.scheduling.masks import lowest
from polycal.scheduling.problem import MINUTES_PER_DAY, Problem, Wish, is_stay
from polycal.scheduling.slots import Slot, Slots
from polycal.scheduling.steady.periods import slots_wanted, weekdays_needed, weeks_for
from polycal.scheduling.steady.prospects import Prospects
from polycal.scheduling.times.choosing import start_costs
from polycal.scheduling.tuning.steady import SLOTS
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.timed_cycle import book_turns, cycle_bookings


def _needs(wish: Wish, per_day: float) -> dict[int, float]:
    """How sorely a flexible relationship needs each weekday, from 0 to 1."""
    needs = dict.fromkeys(wish.weekdays, min(1, 7 * per_day / len(wish.weekdays)))
    if not weeks_for(wish):
        needed = weekdays_needed(max(1, int(1 / wish.rate)), wish.weekdays)
        needs |= dict.fromkeys(needed, min(1, 7 * per_day))
    return needs


class Seating:
    """`periods` has, in days, those of the relationships that are to be seated."""

    def __init__(
        self, problem: Problem, length: int, periods: Mapping[int, int], earlier: Earlier | None
    ) -> None:
        self._problem, self._length, self._wishes = problem, length, problem.relationships
        self._prospects = {n: Prospects(problem, n, every, earlier) for n, every in periods.items()}
        self._bookings = cycle_bookings(problem, length)
        per_day = [(each.per_week or 0) / 7 or float(each.rate) for each in self._wishes]
        self._load = Load([each.resources for each in self._wishes], per_day, length)
        self._users: list[list[int]] = [[] for _ in problem.resources]
        self._needed = [[0.0] * 7 for _ in problem.resources]
        for index, wish in enumerate(self._wishes):
            for resource in wish.resources:
                if index in periods:
                    self._users[resource].append(index)
                    for weekday in self._prospects[index].weekdays if wish.by_month else ():
                        self._needed[resource][weekday] += SLOTS.needed_by_month
                else:
                    for weekday, need in _needs(wish, per_day[index]).items():
                        self._needed[resource][weekday] += need
        self.slots: dict[int, Slots] = {}
        self._changed = earlier.changed if earlier else frozenset()
        self._evictions = SLOTS.most_evictions

    def fill(self, *formers: Mapping[int, Slots]) -> dict[int, Slots]:
        """Each keeps the first of its former slots that still hold. Some may be left with none."""

        def rank(index: int) -> tuple[bool, bool, bool]:
            is_chosen = any(slot.is_chosen for slot in formers[0].get(index, ()))
            return not self._wishes[index].by_month, index not in formers[0], not is_chosen

        for each in sorted(self._prospects, key=rank):
            for former in formers:
                if each in former and each not in self.slots:
                    self._keep(each, former[each])
            if self._wishes[each].by_month and each not in self.slots:
                self._seat(each)
        kept = set(self.slots)
        order = sorted(self._prospects.keys() - kept, key=self._urgency)
        for each in order:
            self._seat(each)
        for _ in range(SLOTS.rounds if len(order) < SLOTS.most_for_rounds else 1):
            before = dict(self.slots)
            for each in order:
                if each in self.slots:
                    self._seat(each, unless=self._unseat(each))
                elif self._could_sit(each):
                    # One that did without a slot before is no reason for anyone to lose theirs.
                    is_news = each in formers[0] or each in self._changed
                    self._evict_for(each, kept, {each}, () if is_news else kept)
            if self.slots == before:
                break
        return self.slots

    def _urgency(self, index: int) -> tuple[float, ...]:
        """Those with the least choice go first, and then the most frequent and the most overdue."""
        wish, wanted = self._wishes[index], slots_wanted(self._wishes[index])
        every = self._prospects[index].every
        choice = len(wish.weekdays) / wanted if len(wish.weekdays) < 4 else 4
        return choice, every, -len(wish.resources), -wanted, -wish.waited, index

    def _keep(self, index: int, slots: Slots) -> None:
        wish, hours, prospects = self._wishes[index], self._problem.hours, self._prospects[index]
        held = []
        for slot in slots:
            weekday = slot.first % 7
            starts = hours.usual_starts(index, weekday) if hours else 1 << slot.start
            if starts.bit_count() == 1:
                slot = slot._replace(
                    start=lowest(starts), asked=prospects.ideal if hours else slot.asked
                )
            is_open = weekday in wish.weekdays and starts >> slot.start & 1
            is_open &= not hours or slot.asked == prospects.ideal
            is_welcome = (
                wish.by_month or weekday not in wish.if_need_be or wish.weekdays <= wish.if_need_be
            )
            if not (
                is_open and (slot.is_chosen or (is_welcome and prospects.is_worth_keeping(slot)))
            ):
                return
            held.append(slot)
        self._put(index, tuple(held))

    def _seat(self, index: int, unless: Slots = ()) -> bool:
        """Give it the cheapest free slots, or failing that the others."""
        prospects, wish = self._prospects[index], self._wishes[index]
        every, load = prospects.every, self._load.costs(index)
        crowding = {
            phase: sum(load[phase::every]) * every / self._length + self._need(index, phase % 7)
            for phase in range(every)
            if phase % 7 in prospects.weekdays
        }
        ranked = sorted(
            (round(prospects.cost(phases) + sum(map(crowding.__getitem__, phases)), 6), phases)
            for phases in combinations(crowding, slots_wanted(wish))
        )
        timed: dict[int, tuple[float, Slot] | None] = {}
        best, least = unless, inf
        for cost, phases in ranked:
            if cost >= least:
                break
            timed |= {phase: self._best_at(index, phase) for phase in phases if phase not in timed}
            found = [each for phase in phases if (each := timed[phase])]
            if len(found) == len(phases) and self._has_weekly_room(index, phases):
                cost += sum(extra for extra, _ in found)
                if cost < least:
                    best, least = tuple(slot for _, slot in found), cost
        return bool(best) and self._put(index, best)

    def _need(self, index: int, weekday: int) -> float:
        shares = (
            self._needed[each][weekday] / self._problem.resources[each].daily_cap
            for each in self._wishes[index].resources
        )
        return SLOTS.needed_by_others * sum(share**2 for share in shares)

    def _has_weekly_room(self, index: int, phases: Collection[int]) -> bool:
        weeks, ledger = range(0, self._length, 7) if len(phases) > 1 else (), self._bookings.ledger
        return all(ledger.room_in_week(index, monday + 1) >= len(phases) for monday in weeks)

    def _best_at(self, index: int, phase: int) -> tuple[float, Slot] | None:
        """The best free start on those days, with what it costs on top of them."""
        prospects, times = self._prospects[index], self._bookings.times
        meetups = [(index, day) for day in range(phase, self._length, prospects.every)]
        if not all(self._bookings.ledger.has_room(*meetup) for meetup in meetups):
            return None
        # Without hours, start 0 stands for the whole day.
        starts, costs = 1, {0: 0.0}
        if times:
            starts = -1
            for meetup in meetups:
                starts &= times.open_starts(meetup)[0]
            costs = start_costs(times, meetups, starts, prospects.earlier_start(phase))
        options = [
            (costs[start] + SLOTS.missing * (1 - share), start)
            for start, share in prospects.works(phase, starts).items()
            if share >= prospects.least_share
        ]
        if not options:
            return None
        cost, start = min(options)
        return cost, prospects.slot(phase, start)

    def _could_sit(self, index: int) -> bool:
        """Whether it would have slots if it had its people to itself."""
        wish, hours, prospects = self._wishes[index], self._problem.hours, self._prospects[index]
        shares = (
            prospects.works(phase, hours.usual_starts(index, phase % 7) if hours else 1).values()
            for phase in range(prospects.every)
            if phase % 7 in prospects.weekdays
        )
        return sum(
            max(each, default=-1) >= prospects.least_share for each in shares
        ) >= slots_wanted(wish)

    def _evict_for(
        self, index: int, kept: set[int], moving: set[int], spared: Collection[int]
    ) -> bool:
        """Seat it in a neighbour's place, if that one then finds another. Kept slots go last."""
        near = {n for resource in self._wishes[index].resources for n in self._users[resource]}
        for other in sorted(near & self.slots.keys() - moving, key=lambda n: (n in kept, n)):
            if self._evictions <= 0:
                break
            if other in spared or any(s.is_chosen or s.offsets for s in self.slots[other]):
                continue
            self._evictions -= 1
            before = self._unseat(other)
            if self._seat(index):
                may_go_on = len(moving) < SLOTS.rounds and other not in kept
                if self._seat(other) or (
                    may_go_on and self._evict_for(other, kept, moving | {other}, spared)
                ):
                    return True
                self._unseat(index)
            self._put(other, before)
        return False

    def _put(self, index: int, slots: Slots) -> bool:
        if book_turns(self._bookings, index, slots):
            self._bookings.cancel(index, -1)
            return False
        self.slots[index] = slots
        self._load.add(index, self._days(index, slots))
        return True

    def _unseat(self, index: int) -> Slots:
        slots = self.slots.pop(index)
        self._bookings.cancel(index, -1)
        self._load.add(index, self._days(index, slots), -1)
        return slots

    def _days(self, index: int, slots: Slots) -> list[int]:
        """With those that a stay goes on through, which are as full as its first."""
        hours, length = self._problem.hours, self._length
        minutes = hours.minutes(index) if hours else 0
        later = range((slots[0].start + minutes) // MINUTES_PER_DAY + 1 if is_stay(minutes) else 1)
        return [
            (day + n) % length for slot in slots for day in slot.in_cycle(length) for n in later
        ]
