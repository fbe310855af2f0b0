"""Steady relationships on real dates: their usual days, and the meetups that depart from them."""

from datetime import date
from typing import NamedTuple

from polycal.group.availability.diary import Diary
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_not_on
from polycal.group.model.timeline import Timeline
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, day_number, day_of, monday_of
from polycal.group.values.meetups import Setting, Status
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.slots import Slot, Slots, matching, turns_of


class Turn(NamedTuple):
    """One turn of a slot, and what became of it."""

    key: RelationshipKey
    slot: Slot
    usual_day: date
    # Of the meetup that stands for it. None if it is skipped.
    day: date | None
    # The day of a meetup that was skipped by hand.
    skipped_on: date | None = None


def slots_of(group: Group, key: RelationshipKey) -> Slots:
    """Empty unless the plan has them as steady."""
    return group.plan.slots_of(key) if group.plan else ()


def turns(group: Group, key: RelationshipKey, first: date, last: date) -> list[Turn]:
    """Those whose usual day or meetup lies in these days, from the plan's start and any pause."""
    if not (group.plan and (slots := slots_of(group, key))):
        return []
    reach, pauses = DAY * slots[0].every, group.relationship[key].pauses
    first = max([first, group.plan.start, *(pause.last + DAY for pause in pauses)])
    near = first - 2 * reach, last + 2 * reach
    skipped = {skip.day for skip in group.skips if skip.key == key}
    days = {*group.dated_plan.dates(key, *near), *skipped, *group.days_held.get(key, ())}
    days.update(day for day in group.own_settings.get(key, ()) if (key, day) in group.one_off_at)
    days.update(pin.day for pin in group.dated_plan.commitments.pins if pin.key == key)
    by_origin = {day_number(group.origin_of(key, day)): day for day in sorted(days)}
    stands_for = {turn: by_origin[day] for day, turn in matching(slots, list(by_origin)).items()}
    found = []
    for number, slot in turns_of(slots, *map(day_number, (first - reach, last + reach))).items():
        usual_day, day = day_of(number), stands_for.get(number)
        if day is None and (logged := group.recorded(key, usual_day)):
            day = logged.day
        if any(each and first <= each <= last for each in (usual_day, day)):
            by_hand = day if day in skipped else None
            found.append(Turn(key, slot, usual_day, None if by_hand else day, by_hand))
    return found


def is_exception(group: Group, turn: Turn) -> bool:
    """Whether it is skipped, or on another day or at another time than usual."""
    if turn.day != turn.usual_day:
        return True
    return minute_of(group.setting(turn.key, turn.usual_day).start) != turn.slot.start


def turn_on(group: Group, key: RelationshipKey, day: date) -> Turn | None:
    """The one that their meetup of that day stands for."""
    return next((each for each in turns(group, key, day, day) if each.day == day), None)


def why_exception(timeline: Timeline, turn: Turn) -> str:
    """One sentence. "That day" in it is the usual one."""
    group, key, day = timeline.group, turn.key, turn.day
    if turn.skipped_on:
        return tr("You skipped it.")
    if day and (key, day) in group.one_off_at:
        return tr("A one-off takes its place.")
    if day and (group.origin_of(key, day) != day or (key, day) in group.settings):
        return tr("You moved it.")
    usual = Setting(time_of(turn.slot.start), group.usual_setting(key).minutes)
    if reason := why_not_on(group, key, turn.usual_day, usual):
        return reason
    diary, monday, reach = Diary(group), monday_of(turn.usual_day), group.longest_meetup_days
    for meetup in timeline.between(monday - DAY * reach, monday + DAY * (6 + reach)):
        if meetup.status is not Status.MISSED and (meetup.key, meetup.day) != (key, day):
            diary.add(meetup.key, meetup.day, group.setting(meetup.key, meetup.day))
    return diary.why_not(key, turn.usual_day, usual) or tr("It stays as it was planned.")
