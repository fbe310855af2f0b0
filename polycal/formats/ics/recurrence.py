"""The rule by which a series repeats: every so many days, or on a day of the month."""

from collections.abc import Collection
from datetime import date
from itertools import takewhile
from math import gcd

from polycal.group.values.dates import DAY
from polycal.group.values.monthly import LAST, MonthlyDay
from polycal.group.values.rhythm import Rhythm

# At 7 days a series may have several weekdays.
Step = int | MonthlyDay

# The longest intervals that Outlook accepts.
_MOST_WEEKS = 99
MOST_DAYS = 999


def is_weekly(step: int) -> bool:
    return step % 7 == 0 and step <= 7 * _MOST_WEEKS


def keep_to(step: Step, days: Collection[date]) -> bool:
    """Whether one rule, with one weekday, gives all these days."""
    first = min(days)
    if isinstance(step, int):
        return step <= MOST_DAYS and all((day - first).days % step == 0 for day in days)
    return set(takewhile(max(days).__ge__, step.days_from(first))).issuperset(days)


def holes(step: Step, days: Collection[date]) -> list[date]:
    """The other days that the rule gives between the first of these and the last."""
    first, last = min(days), max(days)
    if isinstance(step, int):
        phases, length = {(day - first).days % step for day in days}, (last - first).days
        every = {first + DAY * offset for phase in phases for offset in range(phase, length, step)}
    else:
        every = set(takewhile(last.__ge__, step.days_from(first)))
    return sorted(every.difference(days))


def step_of(days: Collection[date]) -> Step:
    """Of a series that was sent, whose rule the log does not keep."""
    first = min(days)
    step = gcd(*((day - first).days for day in days))
    if step and step % 7 == 0 and holes(step, days):
        nths = dict.fromkeys([min(4, (first.day + 6) // 7), LAST])
        for months in (3, 2, 1):
            for monthly in (MonthlyDay(nth, first.weekday(), months) for nth in nths):
                if keep_to(monthly, days):
                    return monthly
    # Days with no common step are several weekdays.
    return 7 if step == 1 else step


def describe(step: Step, days: Collection[date]) -> str:
    if isinstance(step, MonthlyDay):
        return step.describe()
    weekdays = len({day.weekday() for day in days})
    return (Rhythm.times_a_week(weekdays) if step == 7 else Rhythm.every(step)).describe()
