"""The dated plan: a lead-in from `start`, then a cycle that repeats for ever."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple, Self

from polycal.group.values.dates import DAY, day_number
from polycal.group.values.monthly import MonthlyDay
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.outcome import Cause
from polycal.scheduling.schedule import cycle_gaps, days_from
from polycal.scheduling.slots import Slot, Slots


class RelationshipPlan(NamedTuple):
    # The growth rate that these days were chosen for.
    rate: Fraction
    # Days after the plan's start, over the lead-in and one cycle.
    days: tuple[int, ...]
    # Where heat starts while they have no history: the eve of its first plan.
    counted_from: date
    # The start of each of `days`, in minutes on the group's clock. Empty for the usual time.
    times: tuple[int, ...] = ()
    # If it is steady. Their days are `day_number`s.
    slots: Slots = ()

    def starts(self, usual: int) -> dict[int, int]:
        """Each day's start, given their usual one."""
        return dict(zip(self.days, self.times or [usual] * len(self.days), strict=True))

    def with_starts(self, starts: Mapping[int, int], usual: int) -> "RelationshipPlan":
        days = tuple(sorted(starts))
        is_timed = self.times or any(start != usual for start in starts.values())
        return self._replace(days=days, times=tuple(starts[d] for d in days) if is_timed else ())


def by_the_month(slot: Slot, monthly: MonthlyDay, begins: date) -> Slot:
    """The slot with its real turns from that month on, which a document need not store."""
    days = map(day_number, monthly.days_from(begins))
    return slot._replace(offsets=tuple(day - slot.first for day in days))


class LowerBound(NamedTuple):
    """No plan peaks below `heat`, as these people and relationships show.

    `Cause.PERSON` with no people is about a thing that those relationships share.
    """

    heat: Fraction
    cause: Cause = Cause.NONE
    people: tuple[str, ...] = ()
    relationships: tuple[RelationshipKey, ...] = ()


@dataclass(frozen=True)
class Plan:
    """The planner's days and times. What people see and export comes from `Timeline`.

    The two differ by one-offs, and from `dated_until` on by meetups that rules have displaced.
    """

    start: date
    lead_in: int
    cycle: int
    relationships: Mapping[RelationshipKey, RelationshipPlan]
    bound: LowerBound
    # The group's `basis` when this plan was made.
    basis: str
    # The planner knew every dated rule before this day. None where no rule is endless.
    dated_until: date | None = None
    # The end of the weeks that got the planner's full effort.
    refined_until: date | None = None
    # A bound for the 84 days from that date.
    ahead_bound: tuple[date, LowerBound] | None = None
    # Made by a release that checked fewer rules. It stands, clash and all, until it is re-planned.
    is_inherited: bool = False
    # It, or one that it follows, was read from a document. So people may have seen its dates.
    was_stored: bool = field(default=False, compare=False)

    @property
    def cycle_start(self) -> date:
        return self.start + DAY * self.lead_in

    @cached_property
    def is_steady(self) -> bool:
        """Whether any of its relationships is."""
        return any(each.slots for each in self.relationships.values())

    def days_of(self, key: RelationshipKey) -> tuple[int, ...]:
        return self.relationships[key].days if key in self.relationships else ()

    def slots_of(self, key: RelationshipKey) -> Slots:
        return self.relationships[key].slots if key in self.relationships else ()

    def days_from(self, key: RelationshipKey, first: int) -> Iterator[int]:
        return days_from(self.days_of(key), self.lead_in, self.cycle, first)

    def dates_from(self, key: RelationshipKey, first: date) -> Iterator[date]:
        return (self.start + DAY * day for day in self.days_from(key, (first - self.start).days))

    def dates(self, key: RelationshipKey, first: date, last: date) -> list[date]:
        return list(takewhile(lambda day: day <= last, self.dates_from(key, first)))

    def meets(self, key: RelationshipKey, day: date) -> bool:
        return next(self.dates_from(key, day), None) == day

    def around(self, key: RelationshipKey, day: date) -> tuple[date | None, date | None]:
        """Their last day before `day`, and their first from `day` on."""
        before, after = _around(
            self.days_of(key), self.lead_in, self.cycle, (day - self.start).days
        )
        return (
            None if before is None else self.start + DAY * before,
            None if after is None else self.start + DAY * after,
        )

    def position(self, number: int) -> int:
        """The day of the lead-in or the first cycle that this day number repeats."""
        if number < self.lead_in:
            return number
        return self.lead_in + (number - self.lead_in) % self.cycle

    def time_on(self, key: RelationshipKey, day: date) -> int | None:
        """The planned start in minutes. None for the usual time, or if they do not meet."""
        planned = self.relationships.get(key)
        if planned is None or not planned.times:
            return None
        position = self.position((day - self.start).days)
        index = bisect_left(planned.days, position)
        return planned.times[index] if planned.days[index : index + 1] == (position,) else None

    @cached_property
    def longest_gaps(self) -> dict[RelationshipKey, int]:
        """Of the cycle or, for a day of the month, of the calendar."""
        return {
            key: int(1 / planned.rate)
            if any(slot.offsets for slot in planned.slots)
            else max(cycle_gaps(planned.days, self.lead_in, self.cycle), default=0)
            for key, planned in self.relationships.items()
        }

    @cached_property
    def peak_heat(self) -> Fraction:
        """The cycle's. Fractions are slow, and most relationships share a few gaps and rates."""
        alike = {
            (gap, self.relationships[key].rate.as_integer_ratio())
            for key, gap in self.longest_gaps.items()
        }
        return max((gap * Fraction(*rate) for gap, rate in alike), default=Fraction(0))

    @property
    def optimal(self) -> bool:
        return self.peak_heat <= self.bound.heat

    def reframed(self, start: date, cycle_start: date) -> Self:
        """The same meetups from `start` on, with the cycle starting no sooner than given."""
        shift = (start - self.start).days
        lead_in = (max(start, cycle_start, self.cycle_start) - start).days
        if (shift, lead_in) == (0, self.lead_in):
            return self
        end = shift + lead_in + self.cycle
        relationships = {}
        for key, planned in self.relationships.items():
            days = list(takewhile(end.__gt__, self.days_from(key, shift)))
            times = dict(zip(planned.days, planned.times, strict=False))
            relationships[key] = planned._replace(
                days=tuple(day - shift for day in days),
                times=tuple(times[self.position(day)] for day in days) if times else (),
            )
        return replace(self, start=start, lead_in=lead_in, relationships=relationships)

    def rebooked(
        self,
        key: RelationshipKey,
        drop: date | None,
        add: date | None,
        minute: int | None = None,
        usual: int = 0,
    ) -> Self:
        """This plan with one meetup dropped, added or moved, and every later cycle as it was.

        The added one starts at `minute`, or else at `usual`, which is their usual start.
        """
        last = max(day for day in (drop, add) if day)
        plan = self.reframed(self.start, last + DAY)
        starts = plan.relationships[key].starts(usual)
        if drop:
            starts.pop((drop - plan.start).days, None)
        if add:
            starts[(add - plan.start).days] = usual if minute is None else minute
        changed = plan.relationships[key].with_starts(starts, usual)
        return replace(plan, relationships={**plan.relationships, key: changed}, ahead_bound=None)


def _around(
    days: tuple[int, ...], lead_in: int, cycle: int, day: int
) -> tuple[int | None, int | None]:
    """A relationship's last planned day before `day`, and its first from `day` on."""
    seam = bisect_left(days, lead_in)
    repeats = seam < len(days)
    shift = max(0, (day - lead_in) // cycle) * cycle if repeats else 0
    index = bisect_left(days, day - shift)
    before = after = None
    if index > seam or (index and not shift):
        before = days[index - 1] + shift
    elif shift:
        before = days[-1] + shift - cycle
    if index < len(days):
        after = days[index] + shift
    elif repeats:
        after = days[seam] + shift + cycle
    return before, after
