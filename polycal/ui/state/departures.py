"""Where steady relationships depart from their usual day and time, quickly enough for painting."""

from collections import defaultdict
from collections.abc import Container
from datetime import date
from functools import cached_property

from polycal.group.model.group import Group
from polycal.group.model.steadiness import Turn, is_exception, slots_of, turn_on, turns
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import day_number
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.slots import Slot


class Departures:
    """Matching meetups to turns is slow, so only those that are not in their slot are matched."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._moved: dict[tuple[RelationshipKey, date], Turn | None] = {}

    def slot_on(self, key: RelationshipKey, day: date) -> Slot | None:
        number = day_number(day)
        return next((s for s in slots_of(self._group, key) if s.turns(number, number + 1)), None)

    def moved(self, key: RelationshipKey, day: date, setting: Setting) -> Turn | None:
        """The turn that their meetup stands for, if that has another day or time."""
        if not slots_of(self._group, key):
            return None
        if (key, day) not in self._moved:
            slot, turn = self.slot_on(key, day), None
            if not slot or slot.start != minute_of(setting.start):
                turn = turn_on(self._group, key, day)
            self._moved[key, day] = turn if turn and is_exception(self._group, turn) else None
        return self._moved[key, day]

    def left_out(self, day: date, present: Container[RelationshipKey]) -> list[Turn]:
        """That day's turns which found no place at all. Those `present` need no looking at."""
        number = day_number(day)
        due = (key for every, keys in self._by_phase.items() for key in keys[number % every])
        return [
            turn
            for key in (*due, *(key for key in self._monthly if self.slot_on(key, day)))
            if key not in present
            for turn in turns(self._group, key, day, day)
            if turn.usual_day == day and not (turn.day or turn.skipped_on)
        ]

    @cached_property
    def _by_phase(self) -> dict[int, dict[int, list[RelationshipKey]]]:
        found: dict[int, dict[int, list[RelationshipKey]]] = defaultdict(lambda: defaultdict(list))
        for key in self._group.relationship:
            for slot in slots_of(self._group, key):
                if not slot.offsets:
                    found[slot.every][slot.first % slot.every].append(key)
        return found

    @cached_property
    def _monthly(self) -> list[RelationshipKey]:
        """Their turns follow the calendar, and have no phase."""
        group = self._group
        return [key for key in group.relationship if any(s.offsets for s in slots_of(group, key))]
