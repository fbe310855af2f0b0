"""Moving a steady relationship's usual day or time, from one of its meetups on."""

from dataclasses import replace
from datetime import date, time
from math import lcm

from polycal.errors import PolycalError
from polycal.group.availability.diary import Diary
from polycal.group.edits.history import advance
from polycal.group.edits.membership import put_relationships
from polycal.group.edits.moving import Move
from polycal.group.model.group import Group
from polycal.group.model.steadiness import Turn, slots_of, turn_on, turns
from polycal.group.model.timeline import Timeline
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, day_number, day_of
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan, by_the_month
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr, weekday_name
from polycal.scheduling.slots import Slot, Slots, turns_of


def can_move_for_good(group: Group, key: RelationshipKey, day: date) -> bool:
    """Whether moving that meetup should ask "only this one, or from now on"."""
    return (key, day) not in group.one_off_at and turn_on(group, key, day) is not None


def move_for_good(
    group: Group,
    key: RelationshipKey,
    day: date,
    target: date,
    today: date,
    start: time | None = None,
) -> Group:
    """Make `target` the usual day from that meetup on. The plan is left for a calm repair."""
    group = advance(group, today)
    turn = turn_on(group, key, day)
    if turn is None or (key, day) in group.one_off_at:
        raise PolycalError(tr("That meetup has no usual day to change."))
    start = Move(Timeline(group), key, day, target, today).setting(start).start
    new = Slot(day_number(target), turn.slot.every, minute_of(start), is_chosen=True)
    others = [slot for slot in slots_of(group, key) if slot != turn.slot]
    edited, relationship = group, group.relationship[key]
    if monthly := relationship.rhythm.monthly:
        rhythm = Rhythm.by_the_month(monthly.like(target))
        edited = put_relationships(group, [replace(relationship, rhythm=rhythm)])
        new = by_the_month(new, monthly.like(target), target)
    if not group.has_planned_time(key) and start != group.usual_setting(key).start:
        edited = _retimed(edited, key, start, min(day, target))
        others = [slot._replace(start=new.start) for slot in others]
    asked = edited.availability.ideal(key)
    new, others = new._replace(asked=asked), [slot._replace(asked=asked) for slot in others]
    if reason := _why_not_usually(edited, key, new, tuple(others)):
        raise PolycalError(reason)
    return replace(
        edited,
        plan=_without_later_turns(group, turn, min(day, target), (*others, new)),
        pins=tuple(pin for pin in group.pins if (pin.key, pin.day) != (key, day)),
        settings={at: own for at, own in edited.settings.items() if at != (key, day)},
    )


def _retimed(group: Group, key: RelationshipKey, start: time, first: date) -> Group:
    """A fixed time is the relationship's own. Its meetups before `first` keep the old one."""
    earlier = group.dated_plan.dates(key, date.min, first - DAY)
    settings = {**group.settings, **{(key, day): group.setting(key, day) for day in earlier}}
    retimed = replace(group.relationship[key], start=start)
    return put_relationships(replace(group, settings=settings), [retimed])


def _why_not_usually(group: Group, key: RelationshipKey, new: Slot, own: Slots) -> str | None:
    """Other slots never give way, since people keep those for good."""
    weekday, setting = weekday_name(new.first % 7), _setting(group, key, new)
    if not group.availability.ordinary_week.starts(key, new.first % 7) >> new.start & 1:
        text = tr("{weekday}s at {time} do not fit their usual hours.")
        return text.format(weekday=weekday, time=f"{setting.start:%H:%M}")
    near = {each.key for person in key for each in group.relationships_of[person]}
    all_slots = {each: own if each == key else slots_of(group, each) for each in near}
    listed = [new, *(slot for slots in all_slots.values() for slot in slots)]
    first, diary = max(slot.first for slot in listed) + 7, Diary(group)
    end = first + lcm(*(slot.every for slot in listed))
    for other, slots in all_slots.items():
        for number, slot in turns_of(slots, first - 7, end + 7).items():
            diary.add(other, day_of(number), _setting(group, other, slot))
    for number in new.turns(first, end):
        if reason := diary.why_not(key, day_of(number), setting):
            text = tr("That cannot be their usual time, since other usual times would clash.")
            return f"{text} {reason}"
    return None


def _setting(group: Group, key: RelationshipKey, slot: Slot) -> Setting:
    return replace(group.usual_setting(key), start=time_of(slot.start))


def _without_later_turns(group: Group, turn: Turn, first: date, slots: Slots) -> Plan:
    key, usual = turn.key, group.availability.ideal(turn.key)
    plan = group.dated_plan.written_out(first + DAY)
    plan = plan.reframed(plan.start, first)
    later = turns(group, key, first, plan.cycle_start + DAY * plan.cycle)
    gone = {
        (t.day - plan.start).days for t in later if t.slot == turn.slot and t.day and t.day >= first
    }
    planned = plan.relationships[key]
    starts = {day: start for day, start in planned.starts(usual).items() if day not in gone}
    planned = planned.with_starts(starts, usual)._replace(slots=slots)
    return replace(plan, relationships={**plan.relationships, key: planned}, basis="")
