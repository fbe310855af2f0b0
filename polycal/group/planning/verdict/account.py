"""The one account of the dates on screen, which every statement about a plan is drawn from."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from operator import attrgetter

from polycal.group.edits.history import is_under_way
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.planning.inheriting import clash_in
from polycal.group.planning.steps import Approach, usual_approach
from polycal.group.planning.verdict.ahead import Ahead, weeks_ahead
from polycal.group.planning.verdict.openings import open_days, unavoidable_days
from polycal.group.planning.verdict.waits import Course, Delay, Wait
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.scheduling.problem import DAYS_AHEAD, Method, Pace

QUARTER_DAYS = 91
YEAR_DAYS = 4 * QUARTER_DAYS
# Delays last if they come in so many of the next four quarters, and their gaps fill so many days.
_LASTING_QUARTERS, _LASTING_DAYS = 3, YEAR_DAYS // 3
# A wait is grave if it is so many times as long as is on time, and over so many days too long.
_GRAVE_SEVERITY, _GRAVE_DAYS = 2, 14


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
        end = self._end()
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

    def _end(self) -> date:
        """Of the weeks that are planned, or of the cycle's first turn if nothing disturbs it."""
        plan = self.plan
        settled = max(self.first, plan.cycle_start) + DAY * plan.cycle
        return max(self.first + DAY * DAYS_AHEAD, plan.dated_until or settled)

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

    @cached_property
    def near(self) -> list[Delay]:
        return list(filter(self.is_ahead, self.delays))

    @cached_property
    def notable(self) -> list[Delay]:
        """What the banner and advice are about: the near, the lasting and the grave."""
        return [
            each
            for each in self.delays
            if self.is_ahead(each) or each.key in self.lasting or self._is_grave(each)
        ]

    @cached_property
    def lead(self) -> Delay | None:
        """The one that the banner names first."""
        return self._worst(self.near) or self.worst_lasting or self.worst_grave

    @property
    def worst_lasting(self) -> Delay | None:
        theirs = [each for each in self.delays if each.key in self.lasting]
        return self._worst([each for each in theirs if each.repeats] or theirs)

    @property
    def worst_grave(self) -> Delay | None:
        return self._worst([each for each in self.waits if self._is_grave(each)])

    def _worst(self, delays: Sequence[Delay]) -> Delay | None:
        """Waits come before short weeks, and of two alike the earlier."""
        witnesses = set(self.plan.bound.relationships)
        if waits := [each for each in delays if isinstance(each, Wait)]:
            return max(waits, key=lambda wait: (wait.severity, wait.key in witnesses))
        return next((each for each in delays if each.repeats), delays[0] if delays else None)

    def _is_grave(self, delay: Delay) -> bool:
        if not isinstance(delay, Wait) or len(delay.skipped) == 1:
            return False
        days_over = delay.days - self.courses[delay.key].on_time
        return delay.severity >= _GRAVE_SEVERITY and days_over > _GRAVE_DAYS

    @cached_property
    def lasting(self) -> set[RelationshipKey]:
        """Those who are late in every cycle, or through much of the coming year."""
        quarters: dict[RelationshipKey, set[int]] = defaultdict(set)
        days = Counter[RelationshipKey]()
        for delay in filter(self.is_within_a_year, self.delays):
            quarters[delay.key].update(self._quarters(delay))
            days[delay.key] += delay.days if isinstance(delay, Wait) else 7
        often = (key for key in days if len(quarters[key]) >= _LASTING_QUARTERS)
        always = {delay.key for delay in self.delays if delay.repeats}
        return always.union(key for key in often if days[key] >= _LASTING_DAYS)

    def _quarters(self, delay: Delay) -> Iterable[int]:
        first = (delay.late_from - self.first).days // QUARTER_DAYS
        last = (delay.until - self.first).days // QUARTER_DAYS
        return range(max(0, first), min(4, last + 1))

    @property
    def all_met(self) -> bool:
        return self.tone is Tone.MET and not self.delays

    @property
    def tone(self) -> Tone:
        if self.has_clash or self.left_out or self.lasting:
            return Tone.LASTING
        is_fair = self.group.options.pace is Pace.WISHED or self.plan.optimal
        return Tone.MET if is_fair and not self.notable else Tone.PASSING

    @cached_property
    def fixed_until(self) -> date:
        """The first day whose meetups re-planning may move."""
        is_relied_on = is_under_way(self.group, self.today)
        return self.first + DAY * self.group.options.fixed_days * is_relied_on

    @property
    def is_all_steady(self) -> bool:
        return {bool(each.slots) for each in self.plan.relationships.values()} == {True}

    @property
    def replans_calmly(self) -> bool:
        """Whether the next edit would move as little as it can."""
        edited = replace(self.group, plan=replace(self.plan, basis=""))
        return usual_approach(edited, self.today) is Approach.CALM

    def is_unavoidable(self, wait: Wait) -> bool:
        return unavoidable_days(self.group, wait, self.first) == wait.days

    @cached_property
    def is_peak_proven(self) -> bool:
        """Whether no plan is cooler than the wait that the banner names."""
        plan, worst = self.plan, self.lead
        if not isinstance(worst, Wait):
            return plan.optimal and self.group.options.pace is Pace.FASTEST
        if self.courses[worst.key].is_steady:
            return False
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
        is_cycle_late = any(each.repeats for each in self.delays)
        if not self.plan.optimal and (is_cycle_late or self.group.options.pace is Pace.FASTEST):
            return True
        return any(map(self._may_be_lessened, self.notable))

    def _may_be_lessened(self, delay: Delay) -> bool:
        if delay.repeats or delay.until <= self.fixed_until or self.courses[delay.key].is_steady:
            return False
        if not isinstance(delay, Wait):
            days = open_days(self.group, delay.key, delay.late_from, delay.until + DAY)
            return delay.late_from < self.plan.cycle_start and len(days) > delay.meetups
        is_dated = delay.since < self.plan.cycle_start
        is_unusual = delay.days > self.plan.longest_gaps[delay.key]
        return is_dated and is_unusual and not self.is_unavoidable(delay)
