"""What a re-plan moved, added and dropped."""

from collections.abc import Iterator
from datetime import date, time
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, match_dates
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan

_WEEKS_COMPARED = 8


class Shift(NamedTuple):
    """A meetup that was added has no `old` day, and one that was dropped no `new` day."""

    key: RelationshipKey
    old: date | None
    new: date | None
    # The old start and the new, if they differ. The day may then be the same.
    times: tuple[time, time] | None = None

    @property
    def day(self) -> date:
        return min(day for day in (self.old, self.new) if day)


def last_day_compared(old: Group, new: Group, moved: Shift | None = None) -> date:
    """Eight weeks on, or the end of the lead-in, so that a far-off holiday's effect shows."""
    assert old.plan is not None
    assert new.plan is not None
    latest = max(filter(None, (moved.old, moved.new))) if moved else new.plan.start
    return max(latest + DAY * 7 * _WEEKS_COMPARED, old.plan.cycle_start, new.plan.cycle_start) - DAY


def relationship_changes(old: Plan, new: Plan, key: RelationshipKey, last: date) -> list[Shift]:
    """How the planner moved one relationship's days, from the new plan's start until `last`."""
    reach = _reach(old, new, key)
    before, after = (plan.dates(key, new.start, last + DAY * reach) for plan in (old, new))
    matched = _matched(key, before, after, reach)
    return [change for change in matched if change.old != change.new and change.day <= last]


def plan_changes(old: Group, new: Group, moved: Shift | None = None) -> list[Shift]:
    """Between the meetups that people saw and those they see now, but for the one `moved`."""
    assert old.plan is not None
    assert new.plan is not None
    first, last = new.plan.start, last_day_compared(old, new, moved)
    timelines, changes = (Timeline(old), Timeline(new)), []
    for key in {**old.plan.relationships, **new.plan.relationships}:
        reach = _reach(old.plan, new.plan, key)
        before, after = (each.meeting_dates(key, first, last + DAY * reach) for each in timelines)
        if moved and key == moved.key:
            before = [day for day in before if day != moved.old]
            after = [day for day in after if day != (moved.new or moved.old)]
        if before == after and not _may_be_retimed(old, new, key):
            continue
        for change in _matched(key, before, after, reach):
            if change.old and change.new:
                times = old.setting(key, change.old).start, new.setting(key, change.new).start
                change = change._replace(times=times if times[0] != times[1] else None)
            if (change.old != change.new or change.times) and change.day <= last:
                changes.append(change)
    return sorted(changes, key=lambda change: change.day)


def change_steps(old: Group, new: Group) -> Iterator[list[Shift]]:
    """`plan_changes` in the form that a worker runs."""
    yield plan_changes(old, new)


def _reach(old: Plan, new: Plan, key: RelationshipKey) -> int:
    """How far to look past the end, or a meetup that crosses it would seem dropped or added."""
    return max(old.longest_gaps.get(key, 0), new.longest_gaps.get(key, 0))


def _may_be_retimed(old: Group, new: Group, key: RelationshipKey) -> bool:
    if any(group.has_planned_time(key) or key in group.own_settings for group in (old, new)):
        return True
    return old.usual_setting(key).start != new.usual_setting(key).start


def _matched(
    key: RelationshipKey, before: list[date], after: list[date], reach: int
) -> list[Shift]:
    """Every meetup of either list, changed or not."""
    became = match_dates(before, after, reach)
    added = sorted(set(after) - set(became.values()))
    return [
        *(Shift(key, day, became.get(day)) for day in before),
        *(Shift(key, None, day) for day in added),
    ]
