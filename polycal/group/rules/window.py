"""A relationship's window, which holds the whole of each meetup."""

from polycal.group.rules.rule import Closed, Owner, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.facts import Facts
from polycal.group.values.people import Relationship
from polycal.language import tr


class WindowRule(Rule[Relationship]):
    attribute, is_weekly = "between", True

    def value_of(self, group: Facts, owner: Owner) -> Relationship | None:
        return owner if isinstance(owner, Relationship) and owner.between else None

    def closes(self, value: Relationship, stretch: Stretch, clock: Clock) -> Closed:
        windows = [value.between] if value.between else []
        return {"": stretch.outside(clock, lambda day: windows if day in value.weekdays else [])}

    def sentences(self) -> list[str]:
        return [tr("That does not fit their window, {window}.")]

    def clauses(self, name: str) -> list[str]:
        return [tr("they share no free hours on those days")]
