"""The heat of the twelve weeks ahead, with a bound that no plan's peak is under."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.model.on_time import gap_within
from polycal.group.planning.verdict.openings import longest_gap, open_days
from polycal.group.planning.verdict.waits import Course
from polycal.group.values.dates import DAY
from polycal.group.values.plan import Plan
from polycal.scheduling.problem import DAYS_AHEAD, Pace


class Ahead(NamedTuple):
    days: int
    # The highest heat on any of those days, read before that day's meetup.
    peak_heat: Fraction
    lower_bound: Fraction
    optimal: bool
    # The days over 100%, summed over relationships. Sentences use `Account.overdue_days` instead.
    overdue_days: int


def weeks_ahead(group: Group, plan: Plan, first: date, courses: Sequence[Course]) -> Ahead:
    last, is_wished = first + DAY * (DAYS_AHEAD - 1), group.options.pace is Pace.WISHED
    due = Fraction(1) if is_wished else plan.bound.heat
    peaks, overdue = [], 0
    for course in courses:
        relationship, dates = course.relationship, course.dates_until(last)
        peaks.append((longest_gap(relationship, dates) * relationship.rhythm.rate, course, dates))
        overdue += course.days_over(gap_within(relationship, due), last)
    peak = max((heat for heat, _, _ in peaks), default=Fraction())
    bound = Fraction(is_wished)
    if plan.ahead_bound and plan.ahead_bound[0] == first:
        bound = max(bound, plan.ahead_bound[1].heat)
    # Nobody does better than by meeting on every day that they can.
    for heat, course, dates in sorted(peaks, key=lambda each: -float(each[0])):
        if heat > bound:
            relationship = course.relationship
            every_chance = sorted({*dates, *open_days(group, relationship.key, first, last)})
            bound = max(bound, longest_gap(relationship, every_chance) * relationship.rhythm.rate)
    return Ahead(DAYS_AHEAD, peak, min(bound, peak), peak <= bound, overdue)
