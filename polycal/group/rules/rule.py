"""What a rule is: the times that it closes, and the words that say why."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import or_
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from polycal.group.rules.stretch import Stretch
from polycal.group.values.clock import Clock
from polycal.group.values.facts import Facts
from polycal.group.values.people import Person, Relationship
from polycal.language import tr
from polycal.scheduling.masks import reaching
from polycal.scheduling.problem import is_stay

Owner = Facts | Person | Relationship
Value = TypeVar("Value")
# Masks of closed minutes, by the name of what closes them. Most have no name.
Closed = dict[str, int]


@dataclass(frozen=True)
class Rule(ABC, Generic[Value]):
    """It binds whichever of the group, a person and a relationship has a value for it."""

    attribute: ClassVar[str]
    # Whether it closes the same times in every week.
    is_weekly: ClassVar[bool] = False
    # Whether a meetup that started earlier may run on into its minutes.
    only_starts: ClassVar[bool] = False

    def value_of(self, group: Facts, owner: Owner) -> Value | None:
        return getattr(owner, self.attribute, None)

    @abstractmethod
    def closes(self, value: Value, stretch: Stretch, clock: Clock) -> Closed:
        """`clock` is the owner's."""

    def last_day(self, value: Value) -> date | None:
        """Of a rule that is not weekly. None if it goes on for ever."""
        return None

    @abstractmethod
    def sentences(self) -> list[str]:
        """Why a day will not do: for one person's rule, and for several people's if that differs.

        They may use {names} for those people, {people} for all who would meet, {name} for what
        closes the time, {weekday}, and the relationship's {window} and shared {thing}.
        """

    def shared_sentence(self) -> str:
        """The same where the rule is the group's or the relationship's."""
        return self.sentences()[0]

    def clauses(self, name: str) -> list[str]:
        """Why people wait, to follow a colon: for one person and for several, with {names}."""
        return [tr("they share no free hours on those days")]


class Obstacle(NamedTuple):
    rule: Rule[Any]
    # Whose rule it is: nobody's for one of the group or the relationship.
    people: tuple[str, ...] = ()
    # Of the holiday or the one-off.
    name: str = ""


class Closure(NamedTuple):
    obstacle: Obstacle
    minutes: int

    def starts(self, length: int) -> int:
        """Those that it closes to a meetup so long. Weekly rules bind only a stay's start."""
        rule = self.obstacle.rule
        only_starts = rule.only_starts or (rule.is_weekly and is_stay(length))
        return self.minutes if only_starts else reaching(self.minutes, length)


def closed_starts(closures: Iterable[Closure], length: int) -> int:
    return reduce(or_, (closure.starts(length) for closure in closures), 0)
