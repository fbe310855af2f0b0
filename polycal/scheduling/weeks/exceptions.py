"""The dated meetups of steady relationships: in their slots, but for those that something hits.

Only a meetup that is hit changes, and an exception that people have seen stays while it must.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from polycal.scheduling.masks import between, days_in
from polycal.scheduling.slots import Slot, Slots, matching, shifted, turns_of
from polycal.scheduling.times.choosing import start_costs
from polycal.scheduling.weeks.displacement import book_nearby
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.timetable import Timetable


class _Turn(NamedTuple):
    relationship: int
    day: int
    slot: Slot
    # The day and the start of the earlier plan's meetup for it.
    before: tuple[int, int | None] | None


class Exceptions:
    """Make it once the pins and the fixed days are booked, and call each method in turn."""

    def __init__(self, table: Timetable, earlier: Earlier | None) -> None:
        self._table, self._horizon, self._earlier = table, table.horizon, earlier
        self._steady = {each: slots for each, slots in enumerate(table.usual.slots) if slots}
        self._open = [turn for each in self._steady.items() for turn in self._turns(*each)]
        gives_way = {
            each: not self._horizon.problem.has_right_of_way(each) for each in self._steady
        }
        self._open.sort(key=lambda turn: (gives_way[turn.relationship], turn.slot.every, turn.day))

    def book_unchanged(self) -> None:
        """Those that can be in their slots, and then those that can stay where they were."""
        self._open = [t for t in self._open if not self._keep(t.relationship, t.day, t.slot.start)]
        self._open = [t for t in self._open if not (t.before and self._keep(t[0], *t.before))]

    def book_displaced(self) -> None:
        """Another time that day, or else the nearest day within reach, or else none."""
        table = self._table
        table.promises.is_any_hit |= any(turn.before for turn in self._open)
        for turn in [turn for turn in self._open if not self._retime(turn)]:
            self._move(turn)
        for each in self._steady:
            table.promises.firm[each], table.promises.closed[each] = table.days[each], -1

    def _turns(self, index: int, slots: Slots) -> Iterator[_Turn]:
        """Those that no meetup stands for yet."""
        horizon, booked = self._horizon, self._table.days[index]
        today, wish = horizon.today, horizon.problem.relationships[index]
        settled = [today + day for day in wish.settled_days] + days_in(
            booked & ~horizon.pins[index]
        )
        served = set(matching(slots, settled).values())
        before = {day: at for day, at in self._before(index).items() if not booked >> day & 1}
        stood_for = matching(slots, list(before), served)
        was_on = {turn: (day, before[day]) for day, turn in stood_for.items()}
        first = max(today + wish.resumes_on, horizon.last_met[index] + 1)
        turns = turns_of(slots, today - slots[0].every, horizon.end)
        for day, slot in turns.items():
            if day not in served and (day >= first or day in was_on):
                yield _Turn(index, day, slot, was_on.get(day))
        # A slot that was chosen from some meetup on leaves those before that one as they were.
        former = self._earlier.schedule.slots[index : index + 1] if self._earlier else ()
        latest = max(slot.begins for slot in slots) if shifted(former, today) == (slots,) else 0
        for day, start in before.items():
            if day < latest and stood_for.get(day) not in turns:
                yield _Turn(index, day, Slot(day, slots[0].every, start or 0), None)

    def _before(self, index: int) -> dict[int, int | None]:
        if not self._earlier:
            return {}
        schedule, today = self._earlier.schedule, self._horizon.today
        times = schedule.times_before(index, self._horizon.end - today)
        days = schedule.days_before(index, self._horizon.end - today)
        return {today + day: times.get(day) for day in days}

    def _is_open(self, index: int, day: int) -> bool:
        table = self._table
        return day >= 0 and bool((table.open_days(index) & ~table.days[index]) >> day & 1)

    def _keep(self, index: int, day: int, start: int | None) -> bool:
        """Book exactly that, and let nothing move it."""
        table, times = self._table, self._table.times
        if not self._is_open(index, day):
            return False
        if times and start is not None:
            times.prefer((index, day), start)
        is_booked = table.bookings.add(index, day, may_retime=False)
        if times and is_booked:
            times.lock((index, day))
        return is_booked

    def _retime(self, turn: _Turn) -> bool:
        times = self._table.times
        if not (times and self._is_open(turn.relationship, turn.day)):
            return False
        return self._keep(turn.relationship, turn.day, self._best_start(turn, turn.day))

    def _best_start(self, turn: _Turn, day: int) -> int | None:
        if not (times := self._table.times):
            return None
        meetup = turn.relationship, day
        costs = start_costs(times, [meetup], times.open_starts(meetup)[0], turn.slot.start)
        return min(costs, key=costs.__getitem__, default=None)

    def _move(self, turn: _Turn) -> None:
        table, index, days = self._table, turn.relationship, turn.slot.reach(turn.day)
        reach = table.open_days(index) & between(days.start, days.stop)
        wish, tiers = (
            self._horizon.problem.relationships[index],
            defaultdict[tuple[int, bool], int](int),
        )
        for day in days_in(reach):
            tiers[wish.regret(day - self._horizon.today), self._is_crowded(index, day // 7)] |= (
                1 << day
            )
        for among in map(tiers.__getitem__, sorted(tiers)):
            if book_nearby(
                table.bookings,
                (index, turn.day),
                among,
                wish.if_need_be,
                book=lambda day: self._keep(index, day, self._best_start(turn, day)),
            ):
                return

    def _is_crowded(self, index: int, week: int) -> bool:
        """Whether one more would give someone over their weekly average, rounded up, plus one."""
        table, length = self._table, self._table.usual.length
        for resource in self._horizon.resources_of[index]:
            theirs = self._horizon.relationships_of[resource]
            average = 7 * sum(len(table.usual.days[each]) for each in theirs) / length
            booked = sum((table.days[each] >> 7 * week & 127).bit_count() for each in theirs)
            if booked > ceil(average):
                return True
        return False
