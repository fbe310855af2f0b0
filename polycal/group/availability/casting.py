"""Whom the planner books for each meetup of a gathering that has a least number.

That is everyone who is free, but for as many as it can spare of those who have no room. These are
excused in turn, and still come where their week allows.
"""

from collections import Counter
from datetime import date
from functools import cached_property

from polycal.group.availability.ordinary_week import OrdinaryWeek
from polycal.group.values.dates import day_number
from polycal.group.values.facts import Facts
from polycal.group.values.people import Relationship, RelationshipKey

# Where someone must always be missing, it is the same person for so many meetups. Changing weekday
# costs an extra meetup or a longer wait.
_MEETUPS_PER_TURN = 4


class Casting:
    def __init__(self, group: Facts, week: OrdinaryWeek) -> None:
        self._group, self._week = group, week
        self._pressed: dict[RelationshipKey, list[str]] = {}

    def excused(
        self, gathering: Relationship, free: frozenset[str], day: date | None
    ) -> frozenset[str]:
        """Of those who are free that day, or on a usual one."""
        pressed = [person for person in self._pressed_in(gathering) if person in free]
        if day and pressed:
            turn = day_number(day) // max(1, int(gathering.rhythm.interval)) % len(pressed)
            pressed = pressed[turn:] + pressed[:turn]
        engaged = [
            person.id
            for person in self._group.people_in(gathering.key)
            if day
            and person.id in free.difference(gathering.needs)
            and self._fixed[person.id, day] - ((gathering.key, day) in self._group.pin)
            >= person.daily_cap
        ]
        return frozenset([*dict.fromkeys(engaged + pressed)][: max(0, len(free) - gathering.least)])

    def regret(self, gathering: Relationship, absent: frozenset[str], day: date) -> int:
        """How many are missing, beyond those whose turn it is where no weekday suits everyone."""
        turns = self.absences_in_turn(gathering.key)
        block = day_number(day) // (_MEETUPS_PER_TURN * max(7, int(gathering.rhythm.interval)))
        return len(absent - turns[block % len(turns)]) if turns else len(absent)

    def absences_in_turn(self, key: RelationshipKey) -> list[frozenset[str]]:
        """Who is missing on each of the best weekdays."""
        turnouts = self._week.turnouts(key)
        best = {turnouts[weekday].people for weekday in self._week.days(key).glad}
        return sorted((frozenset(key) - people for people in best), key=sorted)

    @cached_property
    def _fixed(self) -> Counter[tuple[str, date]]:
        """Each person's pins and one-offs on each day."""
        meetups = {*self._group.pin, *self._group.one_off_at}
        return Counter((person, day) for key, day in meetups for person in key)

    def _pressed_in(self, gathering: Relationship) -> list[str]:
        if gathering.key not in self._pressed:
            spare = (person for person in gathering.people if person not in gathering.needs)
            self._pressed[gathering.key] = [p for p in spare if self._is_pressed(p, gathering.key)]
        return self._pressed[gathering.key]

    def _is_pressed(self, person_id: str, key: RelationshipKey) -> bool:
        """Whether they are asked for more than some weekdays hold, the gathering's among them."""
        person, own = self._group.person[person_id], self._week.days(key).offered
        theirs = [
            (self._week.days(each.key).offered, each.rhythm.meetups_per_week)
            for each in self._group.relationships_of[person_id]
        ]
        for weekdays in {own.union(*(days for days, _ in theirs)), *(own | d for d, _ in theirs)}:
            asked = sum(meetups for days, meetups in theirs if days and days <= weekdays)
            room = len(weekdays & person.usable_weekdays) * person.daily_cap
            if round(asked, 6) > min(room, person.room_per_week):
                return True
        return False
