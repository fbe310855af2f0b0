"""The entry point. Those with no slot are planned as flexible, in the room that the slots leave."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import count, filterfalse
from typing import NamedTuple

from polycal.scheduling.budget import Budget
from polycal.scheduling.cycles.bounds.counting import person_bound
from polycal.scheduling.cycles.calm.previous import PreviousPlan
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.finishing.turning import target_of, turned_one_by_one
from polycal.scheduling.cycles.habits import avoiding_habits
from polycal.scheduling.cycles.history import History
from polycal.scheduling.cycles.stage import CycleStep, allowance
from polycal.scheduling.problem import Effort, Pace, Previous, Problem, Wish
from polycal.scheduling.relaxation import in_whole_days
from polycal.scheduling.slots import Slot, Slots, shifted
from polycal.scheduling.steady.around import Around
from polycal.scheduling.steady.periods import common_cycle, slots_wanted, weeks_for
from polycal.scheduling.steady.seating import Seating
from polycal.scheduling.tuning.cycles import CALM
from polycal.scheduling.tuning.steady import SLOTS
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.timed_cycle import TimedCycle, book_slots, cycle_bookings


class _Joint(NamedTuple):
    """A cycle of both kinds, and how its flexible relationships fare."""

    # None if some would never meet.
    cycle: Cycle | None
    # Those, or else the ones that are far too late.
    wronged: list[int]
    # Their heat over the bound, summed.
    delay: Fraction = Fraction()


def steady_cycle(
    problem: Problem, earlier: Earlier | None, effort: Effort, work: float | None
) -> CycleStep | None:
    """None if nobody gets a slot."""
    everyone = range(len(problem.relationships))
    if problem.pace is not Pace.WISHED or not any(_is_seated(problem, each) for each in everyone):
        return None
    return _SteadyStage(problem, earlier, effort, work).best()


def _is_seated(problem: Problem, index: int) -> bool:
    """A flexible stay is too, until the cycle is found: no other search sees its later days."""
    return problem.relationships[index].is_steady or problem.has_right_of_way(index)


def _still_suits(slot: Slot, wish: Wish, today: int) -> bool:
    turns = {turn - today for turn in slot.turns(today, today + 366)} if slot.offsets else None
    if wish.by_month:
        return bool(turns and turns <= set(wish.by_month.days)) and slot.every // 7 in weeks_for(
            wish
        )
    return turns is None and slot.every // 7 in weeks_for(wish)


class _SteadyStage:
    def __init__(
        self, problem: Problem, earlier: Earlier | None, effort: Effort, work: float | None
    ) -> None:
        self._problem, self._earlier, self._wishes = problem, earlier, problem.relationships
        usable = in_whole_days(problem)
        self._demand, self._history = Demand(usable), History(usable)
        self._bound, self._work = (
            person_bound(self._demand),
            work or allowance(self._demand, effort),
        )
        self._usable = usable
        self._previous = None
        self._former: dict[int, Slots] = {}
        if earlier:
            rates = tuple(each.rate for each in self._wishes)
            previous = problem.previous or Previous(earlier.schedule, rates, earlier.fixed_days)
            self._previous = PreviousPlan(usable, previous)
            for index, slots in enumerate(shifted(earlier.schedule.slots, problem.first_weekday)):
                wish = self._wishes[index]
                is_same = index not in earlier.changed and len(slots) == slots_wanted(wish)
                if is_same and _still_suits(slots[0], wish, problem.first_weekday):
                    self._former[index] = slots

    def best(self) -> CycleStep | None:
        """Slots that starve a flexible relationship, or make it far later, are given up."""
        slots, best = self._seated(self._over_asked()), None
        for attempt in count(1):
            if not slots:
                break
            joint = self._joint(slots)
            if not joint.cycle and all(map(self._problem.has_right_of_way, slots)):
                joint = self._joint(slots, SLOTS.weeks_to_share)
            if joint.cycle and (best is None or joint.delay < best.delay - CALM.peak_slack):
                best = joint
            in_the_way = self._neighbours(joint.wronged) & slots.keys()
            # People keep a slot that they have, unless it leaves someone no day at all.
            given_up = set(
                filterfalse(self._problem.has_right_of_way, in_the_way - set(self._former))
            )
            if best and (not given_up or attempt >= SLOTS.attempts):
                break
            by_week = {each for each in slots if not self._wishes[each].by_month}
            given_up = given_up or in_the_way & by_week or by_week or in_the_way or set(slots)
            slots = {index: own for index, own in slots.items() if index not in given_up}
        if best and best.cycle and (slots or self._former or best.delay <= SLOTS.most_delay):
            return CycleStep(best.cycle, self._bound, 1.0)
        return None

    def _over_asked(self) -> set[int]:
        """More than a slight shortage is shared by waiting, which a fixed slot cannot do."""
        demand, found = self._demand, set[int]()
        for resource, own in enumerate(demand.relationships_of):
            asked = sum(self._wishes[n].per_week or 7 * self._wishes[n].rate for n in own)
            if asked > SLOTS.most_surplus * demand.room(resource, demand.weekdays_of[resource]):
                found.update(filterfalse(self._problem.has_right_of_way, own))
        return found

    def _neighbours(self, relationships: Collection[int]) -> set[int]:
        resources = {each for index in relationships for each in self._wishes[index].resources}
        return {n for n, wish in enumerate(self._wishes) if resources.intersection(wish.resources)}

    def _seated(self, unseated: set[int]) -> dict[int, Slots]:
        choices = {}
        for index, wish in enumerate(self._wishes):
            if (
                _is_seated(self._problem, index)
                and index not in unseated
                and (weeks := weeks_for(wish))
            ):
                former = self._former[index][0].every // 7 if index in self._former else 0
                choices[index] = range(former, former + 1) if former else weeks
        cycle, own = common_cycle(choices)
        periods = {index: 7 * weeks for index, weeks in own.items()}
        slots = Seating(self._problem, 7 * cycle, periods, self._earlier).fill(self._former)
        kept = (n in slots and slots[n] == self._former.get(n, slots[n]) for n in periods)
        return slots if all(kept) else self._giving_way(7 * cycle, periods, slots)

    def _giving_way(
        self, length: int, periods: Mapping[int, int], clear: dict[int, Slots]
    ) -> dict[int, Slots]:
        """A slot that a stay or a day of the month takes now and then is better than none."""
        problem, slots = self._problem, dict[int, Slots]()
        steady = (each for each in periods if self._wishes[each].is_steady)
        rare = {each: periods[each] for each in steady if problem.has_right_of_way(each)}
        if not rare:
            return clear
        for layer in (rare, {n: every for n, every in periods.items() if n not in rare}):
            slots |= Seating(problem, length, layer, self._earlier).fill(self._former, clear)
        missed = book_slots(problem, cycle_bookings(problem, length), slots)
        turns = {n: len(own) * length // periods[n] for n, own in slots.items()}
        is_seldom = all(1 - missed[n] / turns[n] >= SLOTS.works_to_choose for n in slots)
        return slots if is_seldom else clear

    def _joint(self, slots: Mapping[int, Slots], weeks: int = 1) -> _Joint:
        demand, bound = self._demand, self._bound
        if len(slots) < len(self._wishes):
            demand = avoiding_habits(self._usable, self._history, demand, bound)
        around = Around(self._problem, demand, slots, self._previous, weeks)
        flexible = around.flexible
        if starved := [each for each in flexible if not around.least_gaps[each]]:
            return _Joint(None, starved)
        cycle = around.cycle(bound.heat, Budget(self._work))
        if cycle is None or not (flexible or any(not self._wishes[n].is_steady for n in slots)):
            return _Joint(cycle, flexible)
        kept = (slots.get(n, ()) if wish.is_steady else () for n, wish in enumerate(self._wishes))
        cycle = replace(self._turned(demand, cycle, flexible), slots=tuple(kept))
        timed = TimedCycle(self._problem, cycle, self._earlier and self._earlier.schedule).cycle
        if starved := [each for each, days in enumerate(timed.days) if not days]:
            return _Joint(None, starved)
        gaps = self._demand.due_gaps
        over = {n: Fraction(timed.longest_gap(n), gaps[n]) - bound.heat for n in flexible}
        delay = sum((each for each in over.values() if each > 0), Fraction())
        return _Joint(cycle, [each for each in flexible if over[each] > SLOTS.fair_delay], delay)

    def _turned(self, demand: Demand, cycle: Cycle, flexible: list[int]) -> Cycle:
        """The new flexible relationships go on from their history, or else start soon."""
        previous, history, targets = self._previous, self._history, {}
        for each in (n for n in flexible if not previous or n in previous.changed):
            fixed = previous.fixed_days(each) if previous else 0
            until = previous.fixed_until if previous else history.today
            targets[each] = target_of(history, each, cycle.longest_gap(each), fixed, until)
        return turned_one_by_one(demand, cycle, targets)
