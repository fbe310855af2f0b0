"""A group: everything that a document holds, as one immutable value."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from polycal.group.availability.circumstances import Circumstances
from polycal.group.model.attendance import Attendance
from polycal.group.model.basis import basis_of
from polycal.group.model.dated_plan import DatedPlan
from polycal.group.values.consistency import check_group
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey


@dataclass(frozen=True)
class Group(Circumstances):
    """The facts, checked against one another, with what follows from their rules."""

    def __post_init__(self) -> None:
        check_group(self)

    def setting(self, key: RelationshipKey, day: date) -> Setting:
        """A meetup's real time and place, as held, chosen or planned, as edits take it."""
        return self.dated_plan.setting(key, day)

    def absent(self, key: RelationshipKey, day: date) -> tuple[str, ...]:
        """The ids of those who miss that meetup, past or planned."""
        if recorded := self.recorded(key, day):
            return recorded.absent
        return self._attendance.absent(key, day) if key in self.quorums else ()

    @cached_property
    def _attendance(self) -> Attendance:
        return Attendance(self, self.dated_plan)

    @cached_property
    def dated_plan(self) -> DatedPlan:
        return DatedPlan(self)

    @cached_property
    def basis(self) -> str:
        """A digest of all that affects scheduling."""
        return basis_of(self)

    @property
    def plan_is_current(self) -> bool:
        return self.plan is not None and self.plan.basis == self.basis
