"""What was fixed by hand, sorted into what a plan can keep and what it cannot."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from polycal.group.availability.circumstances import Circumstances
from polycal.group.availability.diary import Diary
from polycal.group.model.obstacles import why_never, why_not_on
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.limits import MAX_MEETUP_DAYS
from polycal.group.values.meetups import OneOff, Pin, Skip, Status
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.masks import nearest


class Commitments(NamedTuple):
    # Each pin that can be kept, with a start in minutes at which all of them fit together.
    # One-offs that count for a relationship are among them.
    pins: dict[Pin, int]
    # The other one-offs from the Monday before on. They use up room but are not in the plan.
    engagements: list[OneOff]
    # The pins that cannot be kept, each with the reason.
    contradicted: dict[Pin, str]
    # Each relationship's days that a skip, or a move away from them, keeps clear.
    cleared: dict[RelationshipKey, dict[date, Pin | Skip]]


def commitments(group: Circumstances, start: date) -> Commitments:
    """For a plan from `start`. One-offs win over pins, and older pins over newer ones."""
    found = Commitments({}, [], {}, {})
    if group.pins or group.one_offs:
        _sort_pins(group, start, found)
    for pin in group.pins:
        was_kept = pin.day >= start or group.recorded(pin.key, pin.day)
        if pin.moved_from and was_kept and pin not in found.contradicted:
            found.cleared.setdefault(pin.key, {})[pin.moved_from] = pin
    for skip in group.skips:
        found.cleared.setdefault(skip.key, {}).update(dict.fromkeys(skip.clear, skip))
    return found


def _sort_pins(group: Circumstances, start: date, found: Commitments) -> None:
    pins = [p for p in group.pins if p.day >= start and (p.key, p.day) not in group.one_off_at]
    diary, availability, monday = (
        Diary(group),
        group.availability,
        monday_of(start) - DAY * MAX_MEETUP_DAYS,
    )
    for meetup in group.history:
        if meetup.day >= monday and meetup.status is not Status.MISSED:
            diary.add(meetup.key, meetup.day, meetup.setting)
    one_offs = [one_off for one_off in group.one_offs if one_off.day >= monday]
    overlapping = set()
    for one_off in one_offs:
        if diary.why_taken(one_off.key, one_off.day, one_off.setting):
            overlapping.add(one_off.id)
        diary.add(one_off.key, one_off.day, one_off.setting)
    for one_off in one_offs:
        key, day = one_off.key, one_off.day
        fits = one_off.id not in overlapping and diary.within_caps(key, day, one_off.setting)
        if fits and _can_count(group, one_off, start):
            found.pins[Pin(key, day)] = minute_of(one_off.setting.start)
        else:
            found.engagements.append(one_off)
    # Those with a single possible start choose first.
    for pin in sorted(pins, key=lambda pin: availability.starts(pin.key, pin.day).bit_count() > 1):
        key, day = pin.key, pin.day
        setting, starts = group.own_setting(key, day), availability.starts(key, day)
        setting = setting or group.usual_setting(key)
        starts = diary.clear_starts(key, day, setting.minutes, starts)
        planned = group.plan.time_on(key, day) if group.plan else None
        minute = nearest(starts, availability.ideal(key) if planned is None else planned)
        setting = setting if minute is None else replace(setting, start=time_of(minute))
        reason = why_not_on(group, key, day) or diary.why_full(key, day, setting)
        if reason or minute is None:
            found.contradicted[pin] = reason or tr("Other pins leave no time for it that day.")
        else:
            found.pins[pin] = minute
            diary.add(key, day, setting)


def contradicted_pins(group: Circumstances, start: date) -> dict[Pin, str]:
    return commitments(group, start).contradicted


def _can_count(group: Circumstances, one_off: OneOff, start: date) -> bool:
    relationship = group.relationship.get(one_off.key)
    if relationship is None or one_off.day < start or why_never(group, one_off.key):
        return False
    return not any(one_off.day <= pause.last for pause in relationship.pauses)
