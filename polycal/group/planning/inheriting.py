"""Plans from formats 1 and 2, whose releases checked less of nights and of hand-chosen times.

People rely on such a plan, so it stands with its clash shown until it is re-planned.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date

from polycal.errors import PolycalError
from polycal.group.availability.diary import Diary
from polycal.group.model.group import Group
from polycal.group.model.obstacles import describe
from polycal.group.model.timeline import Timeline
from polycal.group.planning.framing import check_plan, dated_end
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.meetups import Meetup, Status
from polycal.group.values.plan import Plan
from polycal.language import tr


def inherit(group: Group) -> Group:
    """The group with the basis that its plan would be given today. `check_plan` judges the rest."""
    if group.plan is None:
        return group
    plan = replace(group.plan, basis=group.basis)
    group = replace(group, plan=plan)
    try:
        check_plan(group)
    except PolycalError:
        excused = [_was_unchecked(group, each) for each, _ in _clashes(group, plan, plan.start)]
        # A start in the small hours may clash with nothing, and yet not be the planner's to choose.
        if all(excused) and (excused or any(person.stays_up for person in group.people)):
            return replace(group, plan=replace(plan, is_inherited=True))
    return group


def clash_in(group: Group, today: date, day_text: Callable[[date], str] = str) -> str | None:
    """The first rule that an inherited plan breaks from today on, in words."""
    plan = group.plan
    for meetup, reason in _clashes(group, plan, today) if plan and plan.is_inherited else ():
        return tr("{title} on {day} clashes. {reason}").format(
            title=group.title_of(meetup.key), day=day_text(meetup.day), reason=reason
        )
    return None


def _clashes(group: Group, plan: Plan, today: date) -> Iterator[tuple[Meetup, str]]:
    first, diary = max(today, plan.start), Diary(group)
    last = max(first, plan.cycle_start, dated_end(group)) + DAY * plan.cycle
    for meetup in Timeline(group).between(monday_of(first) - DAY, last):
        key, day, setting = meetup.key, meetup.day, group.setting(meetup.key, meetup.day)
        if day >= first and meetup.status is Status.PLANNED and (key, day) not in group.one_off_at:
            obstacle = group.availability.obstacle(key, day, setting)
            if reason := diary.why_not(key, day, setting):
                yield meetup, reason
            elif obstacle:
                yield meetup, describe(group, key, day, obstacle)
        if meetup.status is not Status.MISSED:
            diary.add(key, day, setting)


def _was_unchecked(group: Group, meetup: Meetup) -> bool:
    near = Timeline(group).between(meetup.day - DAY, meetup.day)
    return any(person.stays_up for person in group.people_in(meetup.key)) or any(
        group.own_setting(each.key, each.day) or group.setting(each.key, each.day).is_overnight
        for each in near
        if not set(each.key).isdisjoint(meetup.key)
    )
