"""Changes to single meetups. Where nothing else has to give way, nothing else moves."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from polycal.errors import PolycalError
from polycal.group.availability.ordinary_week import candidate_starts
from polycal.group.edits.history import advance
from polycal.group.edits.moving import Move
from polycal.group.edits.one_offs import put_one_off
from polycal.group.model.commitments import commitments
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_not_on
from polycal.group.model.timeline import Timeline
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.meetups import Pin, Setting, Skip
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.language import tr
from polycal.scheduling.masks import QUARTER_HOURS, nearest


def move_meetup(
    group: Group,
    key: RelationshipKey,
    day: date,
    target: date,
    today: date,
    start: time | None = None,
    minutes: int | None = None,
) -> Group:
    """Move a planned meetup, a one-off or a pin that could not be kept, and pin it there.

    Without a `start`, one whose time is flexible takes the free time nearest its present one.
    """
    group = advance(group, today)
    move, old_pin = Move(Timeline(group), key, day, target, today), group.pin.get((key, day))
    setting = move.setting(start, minutes)
    if one_off := group.one_off_at.get((key, day)):
        return put_one_off(group, replace(one_off, day=target, setting=setting), today)
    if not old_pin:
        _check_planned(group, key, day)
    origin = (old_pin and old_pin.moved_from) or day
    replaced = {(key, day), (key, target)}
    settings = {at: own for at, own in group.settings.items() if at not in replaced}
    is_chosen = (key, day) in group.settings or start is not None or minutes is not None
    if is_chosen and not _goes_without_saying(group, key, setting):
        settings[key, target] = setting
    pins = [pin for pin in group.pins if (pin.key, pin.day) not in replaced]
    edited = replace(
        group,
        pins=(*pins, Pin(key, target, None if origin == target else origin)),
        skips=tuple(skip for skip in group.skips if (skip.key, skip.day) != (key, target)),
        settings=settings,
    )
    plan = group.dated_plan.written_out(max(day, target) + DAY)
    if key not in plan.relationships:
        return edited
    if not (day == target and plan.meets(key, day) and setting == group.setting(key, day)):
        plan = plan.rebooked(
            key, day, target, minute_of(setting.start), group.availability.ideal(key)
        )
    is_crowded = move.others().why_not(key, target, setting)
    return _settled(group, edited, plan, fits=not is_crowded)


def pin_meetup(group: Group, key: RelationshipKey, day: date, today: date) -> Group:
    return move_meetup(group, key, day, day, today)


def unpin_meetup(group: Group, key: RelationshipKey, day: date) -> Group:
    return replace(group, pins=tuple(pin for pin in group.pins if (pin.key, pin.day) != (key, day)))


def skip_meetup(group: Group, key: RelationshipKey, day: date, today: date) -> Group:
    """Leave one meetup out: they next meet at the one after it."""
    group = advance(group, today)
    if (key, day) in group.one_off_at:
        raise PolycalError(tr("A one-off cannot be skipped. Remove it instead."))
    _check_planned(group, key, day)
    earlier, _ = group.dated_plan.around(key, day)
    following = next(group.dated_plan.dates_from(key, day + DAY), day + DAY)
    plan = group.dated_plan.written_out(following)
    clear = DateRange(earlier + DAY if earlier else plan.start, following - DAY)
    edited = replace(unpin_meetup(group, key, day), skips=(*group.skips, Skip(key, day, clear)))
    return _settled(group, edited, plan.rebooked(key, day, None).reframed(plan.start, following))


def restore_meetup(group: Group, key: RelationshipKey, day: date, today: date) -> Group:
    """Take a skip back, and book its day again if that is still possible."""
    group = advance(group, today)
    skips = tuple(
        _short_of(skip, day) if skip.key == key else skip
        for skip in group.skips
        if (skip.key, skip.day) != (key, day)
    )
    plan, availability = group.plan, group.availability
    was_left = any((pin.key, pin.moved_from) == (key, day) for pin in group.pins)
    if plan and key in plan.relationships and day >= plan.start and not was_left:
        others = Move(Timeline(group), key, day, day, today).others()
        setting = group.own_setting(key, day) or group.usual_setting(key)
        starts = others.clear_starts(key, day, setting.minutes, availability.starts(key, day))
        minute = nearest(starts, usual := availability.ideal(key))
        if minute is not None and not (
            why_not_on(group, key, day)
            or others.why_full(key, day, replace(setting, start=time_of(minute)))
        ):
            plan = group.dated_plan.written_out(day + DAY).rebooked(key, None, day, minute, usual)
            return _settled(group, replace(group, skips=skips), plan)
    return replace(group, skips=skips)


def _short_of(skip: Skip, day: date) -> Skip:
    """Skips in a row keep one another's days clear, until one of those is wanted back."""
    if day not in skip.clear:
        return skip
    first, last = skip.clear.first, skip.clear.last
    return skip._replace(
        clear=DateRange(day + DAY, last) if day < skip.day else DateRange(first, day - DAY)
    )


def change_setting(
    group: Group, key: RelationshipKey, day: date, setting: Setting, today: date | None = None
) -> Group:
    """Give one meetup its own time or place. A new time pins it."""
    today = today or min(day, group.plan.start if group.plan else day)
    group = advance(group, today)
    current = group.setting(key, day)
    if recorded := group.recorded(key, day):
        history = (replace(m, setting=setting) if m is recorded else m for m in group.history)
        edited = replace(group, history=tuple(history))
        # Last night's may now run on into a planned meetup.
        if group.plan and edited.engagements_of != group.engagements_of:
            return replace(edited, plan=replace(group.plan, basis=""))
        return edited
    if one_off := group.one_off_at.get((key, day)):
        return put_one_off(group, replace(one_off, setting=setting), today)
    if setting == current:
        return group
    if (key, day) not in group.pin:
        _check_planned(group, key, day)
    if (setting.start, setting.minutes) != (current.start, current.minutes):
        group = move_meetup(group, key, day, day, today, setting.start, setting.minutes)
    settings = {**group.settings, (key, day): setting}
    if _goes_without_saying(group, key, setting):
        del settings[key, day]
    return _settled(
        group, replace(group, settings=settings), group.dated_plan.written_out(day + DAY)
    )


def end_stay(group: Group, key: RelationshipKey, day: date, end: datetime, today: date) -> Group:
    """Let the stay that began on `day` end sooner or later. `end` is on the group's clock."""
    setting = group.setting(key, day)
    minutes = (end - datetime.combine(day, setting.start)) // timedelta(minutes=1)
    if minutes <= 0:
        raise PolycalError(tr("A stay must end after it began."))
    return change_setting(group, key, day, replace(setting, minutes=minutes), today)


def with_plan(
    group: Group, plan: Plan, moves: Mapping[tuple[RelationshipKey, date], date]
) -> Group:
    """The group with a new plan, in which some meetups have moved to other days.

    Each takes its own place along.
    """
    planned = replace(group, plan=plan)
    moved = {at: day for at, day in moves.items() if at in group.settings and at[1] != day}
    if not moved:
        return planned
    settings = {at: own for at, own in group.settings.items() if at not in moved}
    for (key, old), day in moved.items():
        settings[key, day] = replace(
            planned.setting(key, day), place=group.settings[key, old].place
        )
    edited = replace(planned, settings=settings)
    return (
        replace(edited, plan=replace(plan, basis=edited.basis))
        if planned.plan_is_current
        else edited
    )


def _goes_without_saying(group: Group, key: RelationshipKey, setting: Setting) -> bool:
    return setting == group.usual_setting(key) and candidate_starts(group, key) != QUARTER_HOURS


def _check_planned(group: Group, key: RelationshipKey, day: date) -> None:
    if not group.dated_plan.meets(key, day):
        raise PolycalError(
            tr("{people} have no planned meetup that day.").format(
                people=group.relationship_name(key)
            )
        )


def _settled(before: Group, edited: Group, plan: Plan, fits: bool = True) -> Group:
    """`plan` takes the edit in, so if that fits it is as current as the plan before it was."""
    # The room left behind may be what another pin was waiting for.
    pins = commitments(replace(edited, plan=plan), plan.start).pins
    is_whole = all(plan.meets(pin.key, pin.day) for pin in pins)
    fits = fits and is_whole and before.needs_times >= edited.needs_times and not edited.quorums
    basis = edited.basis if before.plan_is_current and fits else ""
    return replace(edited, plan=plan if plan.basis == basis else replace(plan, basis=basis))
