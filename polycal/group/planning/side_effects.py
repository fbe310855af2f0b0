"""What moving one meetup means: its people's waits, and the other meetups that give way."""

from datetime import date
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.model.on_time import on_time_gap
from polycal.group.model.timeline import Timeline
from polycal.group.planning.changes import Shift, last_day_compared, plan_changes
from polycal.group.planning.verdict.waits import Course
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey


class Gaps(NamedTuple):
    """In days on which heat grows. Each is None where there is nothing to count from or to."""

    before: int | None
    after: int | None
    on_time: int | None

    def late(self, days: int | None) -> int:
        return max(0, days - self.on_time) if days and self.on_time is not None else 0


class SideEffects(NamedTuple):
    shifts: list[Shift]
    # How many more days other relationships are overdue, summed.
    days_late: int


def gaps_around(timeline: Timeline, key: RelationshipKey, day: date) -> Gaps:
    """From these people's last meetup, or else the plan's eve, to `day`, and on to their next."""
    relationship = timeline.group.relationship.get(key)
    if relationship is None:
        return Gaps(None, None, None)
    since, upcoming = timeline.waiting_since(key, day), timeline.reading(key, day + DAY).next
    return Gaps(
        relationship.growing_days(since, day) if since else None,
        relationship.growing_days(day, upcoming) if upcoming else None,
        on_time_gap(timeline.group, key),
    )


def side_effects(before: Group, after: Group, moved: Shift) -> SideEffects:
    assert after.plan is not None
    shifts = plan_changes(before, after, moved)
    first, last = after.plan.start, last_day_compared(before, after, moved)
    others = [after.relationship[key] for key in {each.key for each in shifts} - {moved.key}]

    def overdue_days(timeline: Timeline) -> int:
        return sum(Course(timeline, each, first, last + DAY).overdue_days(last) for each in others)

    more = overdue_days(Timeline(after)) - overdue_days(Timeline(before))
    return SideEffects(shifts, max(0, more))
