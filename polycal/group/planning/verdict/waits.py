"""Where one relationship's dates fall short of its wish."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import chain, pairwise
from math import lcm
from typing import NamedTuple

from polycal.group.model.on_time import is_excused, on_time_gap
from polycal.group.model.steadiness import Turn, turns
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.scheduling.problem import Pace

# How much further than its usual gap the meetup that ends a displaced wait is looked for.
_DISPLACED_DAYS = 56


class Wait(NamedTuple):
    """A gap between meetups that is longer than was wished or, if they are steady, has a skip."""

    key: RelationshipKey
    since: date
    # The meetup that ends it or, if it `is_open`, the last day that was looked at.
    until: date
    # Not counting pauses.
    days: int
    # As a share of the longest gap that is on time.
    severity: float
    # Its first overdue or skipped day, which may be past.
    late_from: date
    # Whether it comes back with every cycle. Unless it has skips, only its first turn is listed.
    repeats: bool = False
    is_open: bool = False
    skipped: tuple[Turn, ...] = ()


class ShortWeek(NamedTuple):
    """A whole week, from Monday to Sunday, with fewer meetups than "so many a week" asks."""

    key: RelationshipKey
    late_from: date
    until: date
    meetups: int
    repeats: bool = False


Delay = Wait | ShortWeek


def _first_day_over(relationship: Relationship, since: date, gap: int, until: date) -> date:
    """The first day on which they have waited longer than `gap`, as they have by `until`."""
    if not relationship.pauses:
        return since + DAY * (gap + 1)
    days = range((until - since).days)
    return since + DAY * bisect_left(
        days, gap + 1, key=lambda n: relationship.growing_days(since, since + DAY * n)
    )


class Course:
    """One relationship's meetups as people see them from `first` until `end`, then the cycle's."""

    def __init__(
        self, timeline: Timeline, relationship: Relationship, first: date, end: date
    ) -> None:
        group, key, plan = timeline.group, relationship.key, timeline.group.plan
        assert plan is not None
        self.relationship, self._plan, self._first, self._end = relationship, plan, first, end
        self._timeline, self.is_steady = timeline, bool(plan.slots_of(key))
        self.since = min(timeline.waiting_since(key, first) or plan.start - DAY, first - DAY)
        self.dates = timeline.meeting_dates(key, first, end - DAY)
        self.on_time = on_time_gap(group, key)
        self.per_week = (group.options.pace is Pace.WISHED and relationship.rhythm.per_week) or 0

    def dates_until(self, last: date) -> list[date]:
        """The ends of every gap that begins before that day, the last one cut off there."""
        return [self.since, *self.dates[: bisect_left(self.dates, last)], last]

    def overdue_days(self, last: date) -> int:
        return self.days_over(self.on_time, last, excusing=True)

    def days_over(self, gap: int, last: date, excusing: bool = False) -> int:
        """On how many days, from the first through `last`, they have waited longer than `gap`."""
        relationship, days = self.relationship, 0
        for since, until in pairwise(self.dates_until(last)):
            if (until - since).days > gap and relationship.growing_days(since, until) > gap:
                if excusing and is_excused(self._timeline, relationship.key, since):
                    continue
                late_from = max(self._first, _first_day_over(relationship, since, gap, until))
                days += (until - late_from).days + 1
        return days

    def waits(self) -> Iterator[Wait]:
        listed = set()
        for wait in chain(self._dated_waits(), self._cycle_waits()):
            if wait.repeats and not wait.skipped:
                if (position := self._position(wait.since)) in listed:
                    continue
                listed.add(position)
            yield wait

    def _dated_waits(self) -> Iterator[Wait]:
        timeline, key, last = self._timeline, self.relationship.key, self._end - DAY
        coming = turns(timeline.group, key, self._first, last)
        skips = [turn for turn in coming if not turn.day and self._first <= turn.usual_day <= last]
        dates, is_open = [self.since, *self.dates], False
        if self._is_long(dates[-1], last) or (skips and skips[-1].usual_day >= dates[-1]):
            reach = self._plan.longest_gaps[key] + _DISPLACED_DAYS
            ending = _first_between(timeline, key, self._end, self._end + DAY * reach)
            is_open = not ending
            dates += ending or [self._end + DAY * reach]
        for since, until in pairwise(dates):
            skipped = tuple(turn for turn in skips if since <= turn.usual_day < until)
            if skipped or (self._is_long(since, until) and not is_excused(timeline, key, since)):
                wait = self._wait(since, until, skipped)
                yield wait._replace(is_open=is_open and until == dates[-1])

    def _cycle_waits(self) -> Iterator[Wait]:
        """Of one turn after the end. It is not fitted to the rules, so it has only its own."""
        plan, key = self._plan, self.relationship.key
        if self.is_steady or (longest := plan.longest_gaps[key]) <= self.on_time:
            return
        first = max(plan.cycle_start, self._end - DAY * longest)
        for gap in pairwise(plan.dates(key, first, first + DAY * (plan.cycle + 2 * longest))):
            if self._is_long(*gap) and (wait := self._wait(*gap)).late_from >= self._end:
                yield wait

    def _is_long(self, since: date, until: date) -> bool:
        if (until - since).days <= self.on_time:
            return False
        return self.relationship.growing_days(since, until) > self.on_time

    def _wait(self, since: date, until: date, skipped: tuple[Turn, ...] = ()) -> Wait:
        relationship, plan, key = self.relationship, self._plan, self.relationship.key
        days = relationship.growing_days(since, until)
        severity = days / self.on_time if self.per_week else days * float(relationship.rhythm.rate)
        repeats = since >= plan.cycle_start and plan.around(key, until) == (since, until)
        if skipped:
            late_from, severity = skipped[0].usual_day, max(1, severity)
            return Wait(key, since, until, days, severity, late_from, repeats, skipped=skipped)
        late_from = _first_day_over(relationship, since, self.on_time, until)
        return Wait(key, since, until, days, severity, late_from, repeats)

    def _position(self, day: date) -> int:
        return self._plan.position((day - self._plan.start).days)

    def short_weeks(self) -> Iterator[ShortWeek]:
        if self.is_steady or not self.per_week:
            return
        plan, key, pauses = self._plan, self.relationship.key, self.relationship.pauses
        counts, listed = Counter(map(monday_of, self.dates)), set()
        first = max([self._first, *(pause.last + DAY for pause in pauses)])
        # Weeks and the cycle line up again only after seven turns, unless it is whole weeks long.
        end = max(self._end, plan.cycle_start) + DAY * (lcm(plan.cycle, 7) + 7)
        monday = monday_of(first + 6 * DAY)
        while (sunday := monday + 6 * DAY) < end:
            usual = len(plan.dates(key, monday, sunday)) if monday >= plan.cycle_start else None
            count = counts[monday] if sunday < self._end else usual
            if count is not None and count < self.per_week:
                position = self._position(monday) if count == usual else None
                if position is None or position not in listed:
                    listed.add(position)
                    yield ShortWeek(key, monday, sunday, count, count == usual)
            monday += 7 * DAY


def _first_between(timeline: Timeline, key: RelationshipKey, first: date, last: date) -> list[date]:
    """A month at a time, since weeks far ahead are only fitted to the rules when asked for."""
    while first <= last:
        if found := timeline.meeting_dates(key, first, min(last, first + 27 * DAY)):
            return found[:1]
        first += 28 * DAY
    return []
