"""What an earlier plan has settled, and how far it may still change."""

from dataclasses import dataclass, field
from typing import NamedTuple

from polycal.scheduling.problem import RELIED_DAYS, Problem
from polycal.scheduling.schedule import Schedule


class Earlier(NamedTuple):
    """A plan to start from. Its days count from day 0."""

    schedule: Schedule
    # The relationships that are new, or that want another rate.
    changed: frozenset[int]
    fixed_days: int
    # Moving a meetup within so many days has a price. With none, the plan is being improved
    # rather than repaired: the fixed days stay exactly as they are, and the rest is free.
    relied_days: int

    @staticmethod
    def of(problem: Problem) -> "Earlier | None":
        """The problem's previous plan, to be repaired."""
        if not (previous := problem.previous):
            return None
        rates = zip(problem.relationships, previous.rates, strict=True)
        changed = frozenset(index for index, (each, rate) in enumerate(rates) if each.rate != rate)
        relied_days = max(RELIED_DAYS, previous.fixed_days, previous.sent_days)
        return Earlier(previous.schedule, changed, previous.fixed_days, relied_days)


@dataclass
class Promises:
    """Masks of the horizon's days, one for each relationship."""

    # Meetups that stay, and days on which none may be added.
    firm: list[int]
    closed: list[int]
    # The earlier plan's meetups that are worth keeping.
    planned: list[int]
    # Those of them in the next weeks that an edit is not about, of which few may move.
    protected: list[int]
    most_moves: int = 0
    fixed_until: int = 0
    relied_until: int = 0
    # The relationships with a new rate or new days in the cycle, and whether any lost a meetup.
    is_any_hit: bool = False
    renewed: set[int] = field(default_factory=set)

    def moves(self, relationship: int, days: int) -> int:
        """How many of the relationship's protected meetups are not among `days`."""
        return (self.protected[relationship] & ~days).bit_count()
