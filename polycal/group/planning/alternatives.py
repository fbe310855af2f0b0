"""Other times for one meetup, best first, each with the plan that taking it gives."""

import heapq
from collections.abc import Iterator
from datetime import date, time
from itertools import count
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import move_meetup, skip_meetup, unpin_meetup
from polycal.group.edits.moving import Move
from polycal.group.edits.one_offs import free_starts_for
from polycal.group.model.commitments import contradicted_pins
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.planning.changes import Shift
from polycal.group.planning.side_effects import Gaps, SideEffects, gaps_around, side_effects
from polycal.group.planning.steps import Approach, Request, adopt, best_plan
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.scheduling.masks import QUARTER_HOURS, between, nearest
from polycal.scheduling.problem import DAYS_AHEAD

MOST_ALTERNATIVES = 4
_REACH_DAYS = 14
_MOST_REPLANS = 6
# Someone is waiting, and a calm re-plan has little to search for.
_REPLAN_WORK = 50_000
# Where nobody's hours are known, only times this near the planned one are likely to suit.
_NEAR_MINUTES = 120

# Costs, in days overdue.
_PER_OTHER_MOVED = 1.0
_PER_DAY_AWAY = 0.25
_PER_HOUR_AWAY = 0.1
_IF_NEED_BE = 2.0
_PER_PERSON_MISSING = 3.0
# More often than not, it is the day that will not do.
_SAME_DAY = 2.0


class Rescheduling(NamedTuple):
    """Takes the meetup of `key` on `day` to `target`, or without one skips it."""

    key: RelationshipKey
    day: date
    today: date
    target: date | None = None
    # None leaves the time to the move.
    start: time | None = None
    # The day of a pin that cannot be kept, for which the plan has this meetup instead.
    broken_pin: date | None = None

    def apply(self, group: Group) -> Group:
        if self.broken_pin:
            group = unpin_meetup(group, self.key, self.broken_pin)
        if self.target is None:
            return skip_meetup(group, self.key, self.day, self.today)
        return move_meetup(group, self.key, self.day, self.target, self.today, self.start)


class Alternative(NamedTuple):
    change: Rescheduling
    # The changed group's, so that applying both gives exactly what is shown.
    plan: Plan
    # None for a skip.
    setting: Setting | None
    gaps: Gaps
    effects: SideEffects


def alternatives(
    group: Group, key: RelationshipKey, day: date, today: date
) -> Iterator[Alternative]:
    """Up to `MOST_ALTERNATIVES`, one a day, ending with a skip if there are fewer.

    A best-first search: a day's own cost bounds its whole cost, so few days need re-planning.
    While any day is free, none is offered that would cost other people their meetup.
    """
    group = advance(group, today)
    stand_in = _stand_in(group, key, day, today)
    day, broken_pin = (stand_in, day) if stand_in else (day, None)
    order, found, replans = count(), 0, 0
    candidates = list(_Candidates(group, Rescheduling(key, day, today, broken_pin=broken_pin)))
    free = {change for _, is_crowded, change in candidates if not is_crowded}
    queue: list[tuple[float, int, float, Rescheduling | Alternative]] = [
        (cost + _PER_OTHER_MOVED * is_crowded, next(order), cost, change)
        for cost, is_crowded, change in candidates
    ]
    heapq.heapify(queue)
    while queue and found < MOST_ALTERNATIVES:
        *_, own_cost, best = heapq.heappop(queue)
        if isinstance(best, Alternative):
            found += 1
            yield best
            continue
        edited = best.apply(group)
        replans += not edited.plan_is_current
        if not edited.plan_is_current and replans > _MOST_REPLANS:
            continue
        tried = _tried(group, best, edited)
        if tried and not (free and best not in free and _drops_another(tried)):
            # Nobody relies on the far weeks yet.
            moved = sum((each.day - day).days <= DAYS_AHEAD for each in tried.effects.shifts)
            cost = own_cost + _PER_OTHER_MOVED * moved + tried.effects.days_late
            heapq.heappush(queue, (cost, next(order), own_cost, tried))
    can_skip = (key, day) not in group.one_off_at and group.dated_plan.meets(key, day)
    if found < MOST_ALTERNATIVES and can_skip:
        skip = Rescheduling(key, day, today, broken_pin=broken_pin)
        yield from filter(None, [_tried(group, skip, skip.apply(group))])


def _drops_another(alternative: Alternative) -> bool:
    shifts = alternative.effects.shifts
    return any(each.new is None and each.key != alternative.change.key for each in shifts)


def _stand_in(group: Group, key: RelationshipKey, day: date, today: date) -> date | None:
    """Where a pin cannot be kept, the meetup that was planned near it instead."""
    if (key, day) not in group.pin or group.dated_plan.meets(key, day):
        return None
    reach = DAY * ((gaps_around(Timeline(group), key, day).on_time or 0) // 2)
    near = group.dated_plan.dates(key, max(today, day - reach), day + reach)
    unpinned = (each for each in near if (key, each) not in {*group.pin, *group.one_off_at})
    return min(unpinned, key=lambda each: abs(each - day), default=None)


def _tried(group: Group, change: Rescheduling, edited: Group) -> Alternative | None:
    """None if it would cost a pin."""
    plan, key, target = edited.plan, change.key, change.target
    if plan and edited.plan_is_current:
        after, effects = edited, SideEffects([], 0)
    else:
        plan = best_plan(Request(edited, change.today, Approach.CALM, work=_REPLAN_WORK))
        after = adopt(edited, plan)
        effects = side_effects(group, after, Shift(key, change.day, target))
    if contradicted_pins(after, plan.start).keys() - contradicted_pins(group, plan.start).keys():
        return None
    return Alternative(
        change,
        plan,
        after.setting(key, target) if target else None,
        gaps_around(Timeline(after), key, target or change.day),
        effects,
    )


class _Candidates:
    """The best time of each possible day between the meetups before and after this one."""

    def __init__(self, group: Group, meetup: Rescheduling) -> None:
        self._group, self._timeline, self._meetup = group, Timeline(group), meetup
        key, day, today = meetup.key, meetup.day, meetup.today
        # A stand-in's own time has not been turned down.
        self._declined = None if meetup.broken_pin else day
        self._key, self._day, self._today = key, day, today
        self._setting, self._one_off = group.setting(key, day), group.one_off_at.get((key, day))
        self._gaps = gaps_around(self._timeline, key, day)

    def __iter__(self) -> Iterator[tuple[float, bool, Rescheduling]]:
        """With each its cost to these people, and whether another meetup must make way."""
        before, after = (min(gap or 99, _REACH_DAYS + 1) for gap in self._gaps[:2])
        for offset in range(1 - before, after):
            target = self._day + DAY * offset
            # Today is too short notice, and its hours may be gone.
            if target > self._today or target == self._day:
                move = Move(self._timeline, self._key, self._day, target, self._today)
                if (minute := self._best_start(move, target)) is not None:
                    yield self._candidate(move, target, minute)

    def _best_start(self, move: Move, target: date) -> int | None:
        group, planned, minutes = self._group, minute_of(self._setting.start), self._setting.minutes
        relationship = group.relationship.get(self._key)
        has_hours = any(person.free_hours for person in group.people_in(self._key))
        if has_hours or (relationship and relationship.between):
            likely = QUARTER_HOURS | 1 << planned
        else:
            near = between(planned - _NEAR_MINUTES, planned + _NEAR_MINUTES + 1)
            likely = (QUARTER_HOURS & near if target != self._declined else 0) | 1 << planned
        if target == self._declined:
            # An hour clear of the time that will not do, and today only later.
            since = 0 if target == self._today else planned - minutes - 59
            likely &= ~between(since, planned + minutes + 60)
        starts = move.possible_starts() & likely
        if self._one_off and starts:
            is_full = move.others(only_firm=True).why_not(self._key, target)
            starts = 0 if is_full else free_starts_for(group, self._one_off, target, starts)
        clear = move.staying().clear_starts(self._key, target, minutes, starts)
        return nearest(clear or starts, planned)

    def _candidate(self, move: Move, target: date, minute: int) -> tuple[float, bool, Rescheduling]:
        group, key, start = self._group, self._key, time_of(minute)
        offset, (before, after, on_time) = (target - self._day).days, self._gaps
        gaps = Gaps(before and before + offset, after and after - offset, on_time)
        cost = (
            gaps.late(gaps.before)
            + gaps.late(gaps.after)
            + _PER_DAY_AWAY * abs(offset)
            + _PER_HOUR_AWAY * abs(minute - minute_of(self._setting.start)) / 60
            + _SAME_DAY * (target == self._declined)
            + _IF_NEED_BE * (target.weekday() in group.availability.if_need_be(key))
        )
        setting = Setting(start, self._setting.minutes)
        if key in group.quorums and not self._one_off:
            free = group.availability.free_people(key, target, setting)
            cost += _PER_PERSON_MISSING * (len(key) - len(free))
        is_crowded = move.others().why_not(key, target, setting) is not None
        try:
            is_implied = move.setting().start == start
        except PolycalError:
            is_implied = False
        change = self._meetup._replace(target=target, start=None if is_implied else start)
        return cost, is_crowded, change
