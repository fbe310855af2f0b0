"""The rhythm that the plan gives a relationship, in words: "Tuesdays 19:30"."""

from collections.abc import Callable
from datetime import time
from fractions import Fraction

from polycal.group.model.group import Group
from polycal.group.model.steadiness import slots_of
from polycal.group.values.clock import time_of
from polycal.group.values.people import RelationshipKey
from polycal.group.values.rhythm import Rhythm
from polycal.language import listed, tr, weekday_name
from polycal.scheduling.schedule import cycle_gaps
from polycal.scheduling.slots import Slots


def planned_rhythm(
    group: Group,
    key: RelationshipKey,
    clock: Callable[[time], str] | None = "{:%H:%M}".format,
    short_day: Callable[[int], str] | None = None,
) -> str:
    """Without a `clock` it names no time. Empty if the plan has no meetups for them."""
    slots = slots_of(group, key)
    if not slots:
        return _gaps(group, key)
    by_time: dict[str, list[int]] = {}
    for slot in sorted(slots, key=lambda each: each.first % 7):
        by_time.setdefault(clock(time_of(slot.start)) if clock else "", []).append(slot.first % 7)
    parts = [f"{_days(slots, days, short_day)} {at}".strip() for at, days in by_time.items()]
    return ", ".join(parts)


def _days(slots: Slots, weekdays: list[int], short_day: Callable[[int], str] | None) -> str:
    weeks = slots[0].every // 7
    if weeks > 1:
        text = tr("every other {weekday}") if weeks == 2 else tr("every {n} weeks on {weekday}")
        return text.format(n=weeks, weekday=(short_day or weekday_name)(weekdays[0]))
    if len(weekdays) == 7:
        return tr("every day")
    if weekdays == [0, 1, 2, 3, 4]:
        return tr("weekdays")
    if short_day:
        return ", ".join(map(short_day, weekdays))
    names = (
        tr("Mondays"),
        tr("Tuesdays"),
        tr("Wednesdays"),
        tr("Thursdays"),
        tr("Fridays"),
        tr("Saturdays"),
        tr("Sundays"),
    )
    return listed([names[each] for each in weekdays], 7)


def _gaps(group: Group, key: RelationshipKey) -> str:
    """Of the cycle, which is all that a flexible relationship keeps to."""
    plan = group.plan
    if not (plan and (gaps := cycle_gaps(plan.days_of(key), plan.lead_in, plan.cycle))):
        return ""
    wish, least, most = group.relationship[key].rhythm, min(gaps), max(gaps)
    if wish.per_week and 7 * len(gaps) == wish.per_week * plan.cycle:
        return wish.describe()
    if least < most:
        return tr("every {least}–{most} days").format(least=least, most=most)
    return Rhythm(Fraction(1, most)).describe()
