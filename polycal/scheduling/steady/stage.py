"""The entry point. Those with no slot are planned as flexible, in the room that the slots leave."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from polycal.scheduling.cycles.board import Board
from polycal.scheduling.cycles.bounds.counting import person_bound
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.finishing.local_optimum import locally_optimal
from polycal.scheduling.cycles.stage import CycleStep, cycle_steps
from polycal.scheduling.masks import every_week, lowest
from polycal.scheduling.problem import Effort, Pace, Previous, Problem
from polycal.scheduling.relaxation import in_whole_days
from polycal.scheduling.slots import Slots, shifted
from polycal.scheduling.steady.periods import common_cycle, slots_wanted, weeks_for
from polycal.scheduling.steady.seating import Seating
from polycal.scheduling.tuning.cycles import CALM, LENGTHS
from polycal.scheduling.tuning.steady import SLOTS
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.timed_cycle import TimedCycle


class _Joint(NamedTuple):
    """A cycle of both kinds, and how its flexible relationships fare."""

    cycle: Cycle
    peak: Fraction
    # Those with no meetup at all, or else the latest.
    worst: list[int]
    is_whole: bool


def steady_steps(
    problem: Problem, earlier: Earlier | None, effort: Effort, work: float | None
) -> Iterator[CycleStep] | None:
    """None if nobody gets a slot."""
    if problem.pace is not Pace.WISHED or not any(each.is_steady for each in problem.relationships):
        return None
    return _SteadyStage(problem, earlier, effort, work).steps()


class _SteadyStage:
    def __init__(
        self, problem: Problem, earlier: Earlier | None, effort: Effort, work: float | None
    ) -> None:
        self._problem, self._earlier, self._effort, self._work = problem, earlier, effort, work
        self._usable = in_whole_days(problem)
        self._demand, self._wishes = Demand(self._usable), problem.relationships
        self._bound = person_bound(self._demand)
        self._former: dict[int, Slots] = {}
        if earlier:
            for index, slots in enumerate(shifted(earlier.schedule.slots, problem.first_weekday)):
                wish = self._wishes[index]
                is_same = index not in earlier.changed and len(slots) == slots_wanted(wish)
                if is_same and slots[0].every // 7 in weeks_for(wish):
                    self._former[index] = slots

    def steps(self) -> Iterator[CycleStep] | None:
        """Slots that starve a flexible relationship, or make it far later, are given up."""
        unseated, best = self._over_asked(), None
        while slots := self._seated(unseated):
            joint = self._around(slots)
            if best and not (joint.is_whole and joint.peak < best.peak - CALM.peak_slack):
                break
            if joint.is_whole:
                best = joint
                if joint.peak <= self._bound.heat + SLOTS.fair_delay:
                    break
            in_the_way = self._neighbours(joint.worst) & slots.keys()
            new = in_the_way - self._former.keys()
            if not (new or not best):
                break
            unseated |= new or in_the_way or slots.keys()
        if best and not self._former and best.peak > self._bound.heat + SLOTS.most_delay:
            return None
        return iter([CycleStep(best.cycle, self._bound, 1.0)]) if best else None

    def _over_asked(self) -> set[int]:
        """More than a slight shortage is shared by waiting, which a fixed slot cannot do."""
        demand, found = self._demand, set[int]()
        for resource, own in enumerate(demand.relationships_of):
            asked = sum(self._wishes[n].per_week or 7 * self._wishes[n].rate for n in own)
            if asked > SLOTS.most_surplus * demand.room(resource, demand.weekdays_of[resource]):
                found.update(own)
        return found

    def _neighbours(self, relationships: Collection[int]) -> set[int]:
        resources = {each for index in relationships for each in self._wishes[index].resources}
        return {
            n for n, wish in enumerate(self._wishes) if not resources.isdisjoint(wish.resources)
        }

    def _seated(self, unseated: set[int]) -> dict[int, Slots]:
        choices = {}
        for index, wish in enumerate(self._wishes):
            if wish.is_steady and index not in unseated and (weeks := weeks_for(wish)):
                former = self._former[index][0].every // 7 if index in self._former else 0
                choices[index] = range(former, former + 1) if former else weeks
        cycle, own = common_cycle(choices)
        periods = {index: 7 * weeks for index, weeks in own.items()}
        seating = Seating(self._problem, 7 * cycle, periods, self._earlier)
        seating.fill(self._former)
        return seating.slots

    def _around(self, slots: Mapping[int, Slots]) -> _Joint:
        """The earlier cycle stands unless a search finds the flexible ones a clearly better one."""
        flexible = [each for each in self._demand.relationships if each not in slots]
        length = lcm(*(own[0].every for own in slots.values()))
        if not flexible:
            return self._joined(slots, length, Cycle(length, ()), flexible)
        found = []
        if self._earlier and not self._earlier.changed.intersection(flexible):
            old = Cycle.of(self._earlier.schedule, self._problem.first_weekday)
            theirs = Cycle(old.length, tuple(old.days[each] for each in flexible))
            found.append(self._joined(slots, length, theirs, flexible))
            if found[0].is_whole and found[0].peak <= self._bound.heat:
                return found[0]
        rest = self._leaving(slots, length, flexible)
        *_, last = cycle_steps(rest, effort=self._effort, work=self._work)
        fresh = self._joined(slots, length, last.cycle, flexible)
        is_better = fresh.is_whole and all(fresh.peak < old.peak - CALM.peak_slack for old in found)
        return fresh if is_better or not (found and found[0].is_whole) else found[0]

    def _board(self, slots: Mapping[int, Slots], length: int) -> Board:
        board = Board(self._demand, length)
        for index, own in slots.items():
            board.take(index, [day for slot in own for day in slot.in_cycle(length)])
        return board

    def _leaving(self, slots: Mapping[int, Slots], length: int, flexible: list[int]) -> Problem:
        """The flexible relationships alone, with about the room that the slots leave in a week."""
        board, usable, wishes = self._board(slots, length), self._usable, []
        for index in flexible:
            wish, free = usable.relationships[index], board.free_days(index)
            counts = {d: (free & every_week(1 << d, length)).bit_count() for d in wish.weekdays}
            weekdays = frozenset(d for d in counts if 2 * counts[d] >= max(counts.values()))
            wishes.append(replace(wish, weekdays=weekdays, if_need_be=wish.if_need_be & weekdays))
        resources = tuple(
            each
            if each.weekly_cap is None
            else replace(each, weekly_cap=max(1, round(sum(room) / len(room))))
            for each, room in zip(usable.resources, board.week_room, strict=True)
        )
        previous = None
        if before := usable.previous:
            days = tuple(before.schedule.days[each] for each in flexible)
            schedule = replace(before.schedule, days=days, times=(), slots=())
            previous = Previous(
                schedule, tuple(before.rates[n] for n in flexible), before.fixed_days
            )
        return Problem(resources, tuple(wishes), usable.pace, usable.first_weekday, previous)

    def _joined(
        self, slots: Mapping[int, Slots], length: int, theirs: Cycle, flexible: list[int]
    ) -> _Joint:
        """The slots with the flexible ones' cycle, mended where the two collide."""
        both = lcm(length, theirs.length)
        length = both if both <= 2 * LENGTHS.usual_longest else -(-theirs.length // length) * length
        board, wishes = self._board(slots, length), self._wishes
        wanted = dict(zip(flexible, theirs.cut_to(length).days, strict=True))
        days = {n: sorted(d for s in own for d in s.in_cycle(length)) for n, own in slots.items()}
        # One meetup each before any has a second, so that nobody is crowded out.
        for index in sorted(flexible, key=lambda each: board.free_days(each).bit_count()):
            free = board.free_days(index)
            days[index] = [d for d in wanted[index] if free >> d & 1][:1] or [lowest(free)][:free]
            board.take(index, days[index])
        for index in flexible:
            for day in wanted[index]:
                if board.free_days(index) >> day & 1:
                    board.take(index, [day])
                    days[index].append(day)
        cycle = Cycle(length, tuple(tuple(sorted(days[n])) for n in range(len(wishes))))
        all_slots = tuple(slots.get(index, ()) for index in range(len(wishes)))
        timed = cycle = replace(cycle, slots=all_slots)
        if flexible and all(cycle.days):
            cycle = replace(locally_optimal(self._demand, cycle, flexible), slots=all_slots)
            timed = TimedCycle(self._problem, cycle, self._earlier and self._earlier.schedule).cycle
        if starved := [each for each in flexible if not timed.days[each]]:
            return _Joint(cycle, Fraction(), starved, False)
        heats = {n: timed.longest_gap(n) / Fraction(self._demand.due_gaps[n]) for n in flexible}
        peak = max([Fraction(1), *heats.values()])
        return _Joint(cycle, peak, [each for each in flexible if heats[each] == peak], True)
