"""The public holidays that a person or the whole group keeps clear."""

from polycal.group.rules.rule import Closed, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.public_holidays import holiday_name
from polycal.language import tr


class HolidayRule(Rule[str]):
    attribute = "public_holidays"

    def closes(self, value: str, stretch: Stretch, clock: Clock) -> Closed:
        closed: Closed = {}
        for day in stretch.nearby:
            if name := holiday_name(value, day):
                closed[name] = closed.get(name, 0) | stretch.days(clock, day.__eq__)
        return closed

    def sentences(self) -> list[str]:
        return [tr("That is a public holiday for {names}: {name}.")]

    def shared_sentence(self) -> str:
        return tr("That is a public holiday: {name}.")

    def clauses(self, name: str) -> list[str]:
        return [tr("{name} is a public holiday") if name else tr("public holidays take their days")]
