"""Single meetups of any people. They stand whatever the usual rules say, and others make way."""

from dataclasses import replace
from datetime import date, time

from polycal.errors import PolycalError
from polycal.group.availability.diary import Diary
from polycal.group.edits.history import advance
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_not_on
from polycal.group.model.timeline import Timeline
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY
from polycal.group.values.limits import MAX_DAYS_AHEAD
from polycal.group.values.meetups import OneOff
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.masks import QUARTER_HOURS, nearest


def put_one_off(group: Group, one_off: OneOff, today: date) -> Group:
    """Add it, or change or move the one with its id."""
    group = advance(group, today)
    edited = replace(group, one_offs=tuple((group.one_off | {one_off.id: one_off}).values()))
    if reason := why_not_one_off(group, one_off, today):
        raise PolycalError(reason)
    at, old = (one_off.key, one_off.day), group.one_off.get(one_off.id)
    if old and (old.key, old.day) != at:
        edited = _unbooked(edited, group, old)
    return replace(edited, skips=tuple(s for s in group.skips if (s.key, s.day) != at))


def remove_one_off(group: Group, one_off_id: str, today: date) -> Group:
    group = advance(group, today)
    if one_off_id not in group.one_off:
        raise PolycalError(tr("That one-off is no longer to come."))
    return _unbooked(_without(group, one_off_id), group, group.one_off[one_off_id])


def why_not_one_off(group: Group, one_off: OneOff, today: date) -> str | None:
    key, day = one_off.key, one_off.day
    if day < today:
        return tr("A one-off cannot be in the past. Log a meetup that has happened instead.")
    if (day - today).days > MAX_DAYS_AHEAD:
        return tr("A one-off can be at most 5 years ahead.")
    if group.recorded(key, day) or group.one_off_at.get((key, day), one_off).id != one_off.id:
        return tr("{people} already have a meetup that day.").format(
            people=group.relationship_name(key)
        )
    return other_one_offs(group, one_off.id).why_taken(key, day, one_off.setting)


def rule_set_aside(group: Group, one_off: OneOff) -> str | None:
    """What would rule out an ordinary meetup at that time, for a warning."""
    return why_not_on(_without(group, one_off.id), one_off.key, one_off.day, one_off.setting)


def likely_start(timeline: Timeline, key: RelationshipKey, day: date, minutes: int) -> time:
    """For a new one-off: the time nearest their usual one at which these people are free."""
    group, diary = timeline.group, Diary(timeline.group)
    if key in timeline.planned_keys(day):
        return group.setting(key, day).start
    for other in timeline.planned_keys(day):
        diary.add(other, day, group.setting(other, day))
    usual = minute_of(group.usual_setting(key).start)
    free = group.availability.free_starts(key, day, minutes, QUARTER_HOURS | 1 << usual)
    minute = nearest(diary.clear_starts(key, day, minutes, free) or free, usual)
    return time_of(usual if minute is None else minute)


def free_starts_for(group: Group, one_off: OneOff, day: date, among: int) -> int:
    """Where it could move to on that day without setting any rule aside."""
    availability = _without(group, one_off.id).availability
    return availability.free_starts(one_off.key, day, one_off.setting.minutes, among)


def other_one_offs(group: Group, one_off_id: str) -> Diary:
    diary = Diary(group)
    for other in group.one_offs:
        if other.id != one_off_id:
            diary.add(other.key, other.day, other.setting)
    return diary


def _without(group: Group, one_off_id: str) -> Group:
    return replace(group, one_offs=tuple(each for each in group.one_offs if each.id != one_off_id))


def _unbooked(edited: Group, before: Group, old: OneOff) -> Group:
    """A calm re-plan would otherwise keep the day as an ordinary meetup."""
    if not before.dated_plan.meets(old.key, old.day):
        return edited
    plan = before.dated_plan.written_out(old.day + DAY).rebooked(old.key, old.day, None)
    return replace(edited, plan=replace(plan, basis=""))
