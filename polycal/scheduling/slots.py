"""A steady relationship's usual day and time, and which meetup stands for each turn of it.

Days count from some Monday, so that `day // 7` is the week.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple


class Slot(NamedTuple):
    """It has a turn on day `first`, and then every so many days, which are whole weeks."""

    first: int
    every: int
    # In minutes.
    start: int
    # By hand, so that it gives way to no other.
    is_chosen: bool = False
    # The ideal start when it was chosen. Asking for another is a reason to choose again.
    asked: int = 0
    # For a day of the month, the days from `first` to each turn. No cycle has such days, so `first`
    # and `every` then only hold a place in it.
    offsets: tuple[int, ...] = ()

    @property
    def begins(self) -> int:
        """The day of its first turn."""
        return self.first + (self.offsets[0] if self.offsets else 0)

    def shifted(self, days: int) -> "Slot":
        return self._replace(first=self.first + days)

    def turns(self, first: int, end: int) -> Sequence[int]:
        if offsets := self.offsets:
            low, high = (bisect_left(offsets, day - self.first) for day in (first, end))
            return [self.first + offset for offset in offsets[low:high]]
        return range(max(self.first, first + (self.first - first) % self.every), end, self.every)

    def in_cycle(self, length: int) -> range:
        return range(self.first % self.every, length, self.every)

    def reach(self, turn: int) -> range:
        """Where that turn's meetup may go: its week, or else within half the interval."""
        if self.every == 7:
            return range(turn - turn % 7, turn - turn % 7 + 7)
        return range(turn - self.every // 2 + 1, turn + self.every // 2)


Slots = tuple[Slot, ...]


def shifted(all_slots: Iterable[Slots], days: int) -> tuple[Slots, ...]:
    return tuple(tuple(slot.shifted(days) for slot in slots) for slots in all_slots)


def turns_of(slots: Slots, first: int, end: int) -> dict[int, Slot]:
    """By ascending day."""
    return dict(sorted((turn, slot) for slot in slots for turn in slot.turns(first, end)))


def matching(slots: Slots, days: Sequence[int], taken: Collection[int] = ()) -> dict[int, int]:
    """The turn that each of those days stands for, if one within reach is not `taken`."""
    if not (slots and days):
        return {}
    every, ordered = slots[0].every, sorted(days)
    if len(slots) > 1:
        # In a week that began before all of them did, the first meetups stand for the rest.
        slots = tuple(slot._replace(first=slot.first % 7 + ordered[0] // 7 * 7) for slot in slots)
    pairs = []
    for turn, slot in turns_of(slots, ordered[0] - every, ordered[-1] + every).items():
        reach = slot.reach(turn)
        near = ordered[bisect_left(ordered, reach.start) : bisect_left(ordered, reach.stop)]
        pairs += [(abs(day - turn), turn, day) for day in near]
    found: dict[int, int] = {}
    served = set(taken)
    for _, turn, day in sorted(pairs):
        if day not in found and turn not in served:
            found[day] = turn
            served.add(turn)
    return found
