"""The day on which a plan begins."""

from dataclasses import replace
from datetime import date

from polycal.errors import PolycalError
from polycal.group.edits.history import is_under_way
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY
from polycal.group.values.options import Options
from polycal.language import tr

LATEST_START = DAY * 366


def new_group(today: date) -> Group:
    """Empty and steady. Its plan starts tomorrow, since nobody has been told about tonight."""
    return Group(options=Options(steady=True), starts_on=today + DAY)


def first_day(group: Group, today: date) -> date:
    """The first day from today on that the plan may book."""
    return max(today, group.plan.start if group.plan else group.starts_on or today)


def start_plan_on(group: Group, day: date, today: date) -> Group:
    """The group without its plan, so that the next one is made from that day."""
    if day == first_day(group, today):
        return group
    if is_under_way(group, today):
        raise PolycalError(tr("The plan is in use, so its first day can no longer change."))
    if not today <= day <= today + LATEST_START:
        raise PolycalError(tr("A plan starts between today and a year from now."))
    return replace(group, starts_on=day, plan=None)
