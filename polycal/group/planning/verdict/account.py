"""The one account of the dates on screen, which every statement about a plan is drawn from."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from operator import attrgetter

from polycal.group.edits.history import is_under_way
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.planning.inheriting import clash_in
from polycal.group.planning.verdict.ahead import Ahead, weeks_ahead
from polycal.group.planning.verdict.openings import open_days, unavoidable_days
from polycal.group.planning.verdict.waits import Course, Delay, Wait
from polycal.group.values.dates import DAY
from polycal.group.values.limits import MAX_DAYS_AHEAD
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.scheduling.problem import DAYS_AHEAD, Method, Pace

QUARTER_DAYS = 91
YEAR_DAYS = 4 * QUARTER_DAYS
# A relationship that is late in so many of the next four quarters has a lasting delay.
_LASTING_QUARTERS = 3
# Far weeks are slow to fit. Past this size only a group with no delay so far gets a whole year.
_MANY_MEETUPS_A_WEEK = 150


class Tone(Enum):
    MET = auto()
    PASSING = auto()
    LASTING = auto()


def left_out(group: Group, plan: Plan) -> list[RelationshipKey]:
    return [key for key in group.relationship if key not in plan.relationships]


class Account:
    """From today, or the plan's start if that is later. The group's plan is current."""

    def __init__(self, group: Group, today: date) -> None:
        assert group.plan is not None
        self.group, self.plan, self.today = group, group.plan, today
        self.timeline, self.first = Timeline(group), max(today, group.plan.start)
        self.left_out = left_out(group, self.plan)
        self.has_clash = clash_in(group, today) is not None
        for end in self._ends():
            self._read(end)
            if self.delays or self.left_out:
                break

    def _ends(self) -> list[date]:
        """How far to read, and how much further while nobody has been found waiting."""
        plan, group = self.plan, self.group
        settled = max(self.first, plan.cycle_start, plan.dated_until or self.first)
        # Weeks and the cycle line up again only after seven turns, unless it is whole weeks long.
        has_weekly = plan.cycle % 7 and any(each.rhythm.per_week for each in group.relationships)
        once = plan.cycle * (7 if has_weekly else 1) + 7
        end = max(self.first + DAY * DAYS_AHEAD, settled + DAY * once)
        if not group.has_endless_rules:
            return [end]
        year = max(end, settled + DAY * YEAR_DAYS)
        if sum(each.rhythm.meetups_per_week for each in group.relationships) > _MANY_MEETUPS_A_WEEK:
            return [end, year]
        # Clocks change alike every year, but endless rules drift through the weekdays.
        if group.availability.rules.has_endless_rule:
            return [year, max(year, self.first + DAY * MAX_DAYS_AHEAD)]
        return [year]

    def _read(self, end: date) -> None:
        self.last_read = end - DAY
        self.courses = {
            each.key: Course(self.timeline, each, self.first, end)
            for each in self.group.relationships
        }
        planned = [self.courses[key] for key in self.courses if key in self.plan.relationships]
        self.waits = [wait for course in planned for wait in course.waits()]
        self.short_weeks = [week for course in planned for week in course.short_weeks()]
        self.delays: list[Delay] = [*self.waits, *self.short_weeks]
        self.delays.sort(key=attrgetter("late_from"))

    @cached_property
    def ahead(self) -> Ahead:
        return weeks_ahead(self.group, self.plan, self.first, list(self.courses.values()))

    @cached_property
    def overdue_days(self) -> int:
        """In the weeks ahead, summed over relationships."""
        last = self.first + DAY * (DAYS_AHEAD - 1)
        return sum(course.overdue_days(last) for course in self.courses.values())

    def is_ahead(self, delay: Delay) -> bool:
        return (delay.late_from - self.first).days < DAYS_AHEAD

    def is_within_a_year(self, delay: Delay) -> bool:
        return (delay.late_from - self.first).days < YEAR_DAYS

    @cached_property
    def delayed(self) -> set[RelationshipKey]:
        """Those who are planned, but not always as they wish."""
        return {delay.key for delay in self.delays}

    @property
    def on_time(self) -> int:
        return len(self.group.relationships) - len(self.delayed) - len(self.left_out)

    @cached_property
    def lasting(self) -> set[RelationshipKey]:
        """Those who are late in every cycle, or through most of the coming year."""
        quarters: dict[RelationshipKey, set[int]] = defaultdict(set)
        for delay in self.delays:
            quarters[delay.key].update(range(4) if delay.repeats else self._quarters(delay))
        return {key for key, late in quarters.items() if len(late) >= _LASTING_QUARTERS}

    def _quarters(self, delay: Delay) -> Iterable[int]:
        first = (delay.late_from - self.first).days // QUARTER_DAYS
        last = (delay.until - self.first).days // QUARTER_DAYS
        return range(max(0, first), min(4, last + 1))

    @property
    def all_met(self) -> bool:
        is_fair = self.group.options.pace is Pace.WISHED or self.plan.optimal
        return is_fair and not (self.delays or self.left_out or self.has_clash)

    @property
    def on_time_until(self) -> date | None:
        """The first late day, if it is over a year off and in weeks yet to be planned."""
        if self._is_lasting or not (self.delays and self.plan.dated_until):
            return None
        first = self.delays[0]
        is_provisional = first.late_from >= self.plan.dated_until
        return first.late_from if is_provisional and not self.is_within_a_year(first) else None

    @property
    def _is_lasting(self) -> bool:
        return bool(self.has_clash or self.left_out or self.lasting)

    @property
    def tone(self) -> Tone:
        if self._is_lasting:
            return Tone.LASTING
        return Tone.MET if self.all_met or self.on_time_until else Tone.PASSING

    @cached_property
    def fixed_until(self) -> date:
        """The first day whose meetups re-planning may move."""
        is_relied_on = is_under_way(self.group, self.today)
        return self.first + DAY * self.group.options.fixed_days * is_relied_on

    def is_unavoidable(self, wait: Wait) -> bool:
        return unavoidable_days(self.group, wait, self.first) == wait.days

    @cached_property
    def is_peak_proven(self) -> bool:
        """Whether no plan is cooler than this one's hottest wait, wherever that lies."""
        plan = self.plan
        # Fractions are slow, so only each relationship's longest is weighed.
        longest = {wait.key: wait for wait in sorted(self.waits, key=attrgetter("days"))}
        if not (worst := max(longest.values(), key=self.heat_of, default=None)):
            return plan.optimal
        heat = self.heat_of(worst)
        return (
            heat <= plan.bound.heat or heat <= self.ahead.lower_bound or self.is_unavoidable(worst)
        )

    def heat_of(self, wait: Wait) -> Fraction:
        return wait.days * self.group.relationship[wait.key].rhythm.rate

    @cached_property
    def may_improve(self) -> bool:
        """Whether a longer search has anything to gain, in the cycle or in the dated weeks."""
        if self.tone is Tone.MET or self.group.options.method is not Method.BEST:
            return False
        if not self.plan.optimal:
            return True
        return any(map(self._may_be_lessened, self.delays))

    def _may_be_lessened(self, delay: Delay) -> bool:
        if delay.repeats or delay.until <= self.fixed_until:
            return False
        if not isinstance(delay, Wait):
            days = open_days(self.group, delay.key, delay.late_from, delay.until + DAY)
            return delay.late_from < self.plan.cycle_start and len(days) > delay.meetups
        is_dated = delay.since < self.plan.cycle_start
        is_unusual = delay.days > self.plan.longest_gaps[delay.key]
        return is_dated and is_unusual and not self.is_unavoidable(delay)
