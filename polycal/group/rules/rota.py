"""The busy days of a person's rota."""

from polycal.group.rules.rule import Closed, Rule
from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.rota import Rota
from polycal.language import tr


class RotaRule(Rule[Rota]):
    attribute = "rota"

    def closes(self, value: Rota, stretch: Stretch, clock: Clock) -> Closed:
        return {"": stretch.days(clock, value.is_busy)}

    def sentences(self) -> list[str]:
        return [
            tr("{names} is busy that day, by their rota."),
            tr("{names} are busy that day, by their rotas."),
        ]

    def clauses(self, name: str) -> list[str]:
        return [tr("{names}’s rota is in the way"), tr("the rotas of {names} are in the way")]
