"""A relationship's window, which holds the whole of each meetup."""

from polycal.group.rules.rule import Closed, Owner, Rule
from polycal.group.rules.stretch import Stretch, Week, outside
from polycal.group.values.clock import Clock
from polycal.group.values.facts import Facts
from polycal.group.values.people import Relationship
from polycal.language import tr


class WindowRule(Rule[Week]):
    attribute, is_weekly = "between", True

    def value_of(self, group: Facts, owner: Owner) -> Week | None:
        if not (isinstance(owner, Relationship) and owner.between):
            return None
        return tuple((owner.between,) if day in owner.weekdays else () for day in range(7))

    def closes(self, value: Week, stretch: Stretch, clock: Clock) -> Closed:
        return {"": outside(value, stretch, clock)}

    def sentences(self) -> list[str]:
        return [tr("That does not fit their window, {window}.")]
