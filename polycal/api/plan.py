"""What the public API hands back: a plan, its meetups and the score of its next weeks."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from typing import cast

from polycal.group.model import group as model
from polycal.group.model.timeline import Timeline
from polycal.group.planning.explanation import explain
from polycal.group.planning.framing import check_plan
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.ahead import Ahead
from polycal.group.values.dates import DAY


@dataclass(frozen=True)
class Meetup:
    """Its value is its date and people. One made by hand has no times, title or place."""

    date: date
    people: tuple[str, ...]

    # Not fields, so that comparing, hashing, `astuple` and `asdict` see only the two above.
    start = cast(datetime | None, None)
    end = cast(datetime | None, None)
    title = ""
    place = ""
    absent = cast(tuple[str, ...], ())


class Plan:
    """A group's plan as it was when `Group.plan` returned it."""

    def __init__(self, group: model.Group, today: date | None = None) -> None:
        plan = check_plan(group)
        account = Account(group, today or plan.start)
        self._group = group
        self.start: date = plan.start
        self.cycle_start: date = plan.cycle_start
        self.cycle_days: int = plan.cycle
        self.peak_heat: Fraction = plan.peak_heat
        self.lower_bound: Fraction = plan.bound.heat
        self.optimal: bool = plan.optimal
        self.all_met: bool = account.all_met
        self.ahead: Ahead = account.ahead
        self.explanation: str = explain(account)

    def meetups(self, days: int) -> list[Meetup]:
        """The meetups in so many days from the plan's start."""
        found, last = [], self.start + DAY * (days - 1)
        for day, each in Timeline(self._group).appointments(self.start, last):
            found.append(Meetup(day, tuple(person.name for person in each.people)))
            absent = tuple(person.name for person in each.absent)
            vars(found[-1]).update(
                start=each.start, end=each.end, title=each.title, place=each.place, absent=absent
            )
        return found
