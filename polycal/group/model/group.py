"""A group: everything that a document holds, as one immutable value."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from polycal.group.availability.circumstances import Circumstances
from polycal.group.model.basis import basis_of
from polycal.group.model.dated_plan import DatedPlan
from polycal.group.values.clock import time_of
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
        recorded = self.recorded(key, day)
        if setting := (recorded and recorded.setting) or self.own_setting(key, day):
            return setting
        usual, minute = self.usual_setting(key), self.dated_plan.start_on(key, day)
        return usual if minute is None else replace(usual, start=time_of(minute))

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
