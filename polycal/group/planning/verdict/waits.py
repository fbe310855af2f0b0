"""Where one relationship's dates fall short of its wish."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from polycal.group.model.on_time import is_excused, on_time_gap
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.scheduling.problem import Pace

# How much further than its usual gap the meetup that ends a displaced wait is looked for.
_DISPLACED_DAYS = 56


class Wait(NamedTuple):
    """A gap between meetups that is longer than was wished."""

    key: RelationshipKey
    since: date
    # The meetup that ends it or, if it `is_open`, the last day that was looked at.
    until: date
    # Not counting pauses.
    days: int
    # As a share of the longest gap that is on time.
    severity: float
    # Its first overdue day, which may be past.
    late_from: date
    # Whether it comes back with every cycle. Only its first turn is listed.
    repeats: bool = False
    is_open: bool = False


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
    """One relationship's meetups as people see them, from `first` until `end` or just after."""

    def __init__(
        self, timeline: Timeline, relationship: Relationship, first: date, end: date
    ) -> None:
        group, key, plan = timeline.group, relationship.key, timeline.group.plan
        assert plan is not None
        self.relationship, self._plan, self._first, self._end = relationship, plan, first, end
        self._timeline = timeline
        self.since = min(timeline.waiting_since(key, first) or plan.start - DAY, first - DAY)
        self.dates = timeline.meeting_dates(key, first, end - DAY)
        reach = plan.longest_gaps.get(key, 0) + _DISPLACED_DAYS * group.has_endless_rules
        self._last_seen = end + DAY * reach
        if key in plan.relationships:
            self.dates += _first_between(timeline, key, end, self._last_seen)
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
        relationship, plan, key = self.relationship, self._plan, self.relationship.key
        dates, turns, rate = [self.since, *self.dates], set(), float(relationship.rhythm.rate)
        if is_open := dates[-1] < self._end:
            dates.append(self._last_seen)
        for since, until in pairwise(dates):
            if (until - since).days <= self.on_time:
                continue
            if (days := relationship.growing_days(since, until)) <= self.on_time:
                continue
            if is_excused(self._timeline, key, since):
                continue
            repeats = since >= plan.cycle_start and plan.around(key, until) == (since, until)
            if repeats:
                if (turn := plan.position((since - plan.start).days)) in turns:
                    continue
                turns.add(turn)
            severity = days / self.on_time if self.per_week else days * rate
            late_from = _first_day_over(relationship, since, self.on_time, until)
            ends_open = is_open and until == self._last_seen
            yield Wait(key, since, until, days, severity, late_from, repeats, ends_open)

    def short_weeks(self) -> Iterator[ShortWeek]:
        if not self.per_week:
            return
        plan, key, pauses = self._plan, self.relationship.key, self.relationship.pauses
        counts, turns = Counter(map(monday_of, self.dates)), set()
        first = max([self._first, *(pause.last + DAY for pause in pauses)])
        monday = monday_of(first + 6 * DAY)
        while (sunday := monday + 6 * DAY) < self._end:
            if (count := counts[monday]) < self.per_week:
                in_cycle = monday >= plan.cycle_start
                repeats = in_cycle and len(plan.dates(key, monday, sunday)) == count
                turn = plan.position((monday - plan.start).days) if repeats else None
                if turn is None or turn not in turns:
                    turns.add(turn)
                    yield ShortWeek(key, monday, sunday, count, repeats)
            monday += 7 * DAY


def _first_between(timeline: Timeline, key: RelationshipKey, first: date, last: date) -> list[date]:
    """A month at a time, since weeks far ahead are only fitted to the rules when asked for."""
    while first <= last:
        if found := timeline.meeting_dates(key, first, min(last, first + 27 * DAY)):
            return found[:1]
        first += 28 * DAY
    return []
