"""The rhythm that the plan gives a relationship, in words: "Tuesdays 19:30"."""

from collections.abc import Callable
from dataclasses import replace
from datetime import time
from fractions import Fraction

from polycal.group.model.group import Group
from polycal.group.model.steadiness import slots_of
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.meetups import Setting
from polycal.group.values.monthly import LAST, MonthlyDay
from polycal.group.values.people import RelationshipKey
from polycal.group.values.rhythm import Rhythm
from polycal.language import counted, listed, tr, weekday_name
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.scheduling.schedule import cycle_gaps
from polycal.scheduling.slots import Slots

ClockText = Callable[[time], str]
DayText = Callable[[int], str]


def planned_rhythm(group: Group, key: RelationshipKey, clock: ClockText = "{:%H:%M}".format) -> str:
    """When they meet, and with how many. Empty if the plan has no meetups for them."""
    when = usual_time(group, key, clock)
    return when and ", ".join(filter(None, (when, quorum_text(group, key))))


def usual_time(
    group: Group, key: RelationshipKey, clock: ClockText | None, short_day: DayText | None = None
) -> str:
    """Without a `clock` it names no time."""
    slots, usual = slots_of(group, key), group.usual_setting(key)
    if not slots:
        return _flexible(group, key, clock, short_day)
    if monthly := group.relationship[key].rhythm.monthly:
        setting, days = replace(usual, start=time_of(slots[0].start)), _monthly(monthly, short_day)
        if usual.is_stay:
            return f"{days}, {_stay(setting, monthly.weekday, clock, short_day, False)}"
        return f"{days}, {clock(setting.start)}" if clock else days
    if usual.is_stay and len(slots) == 1:
        setting = replace(usual, start=time_of(slots[0].start))
        stay = _stay(setting, slots[0].first % 7, clock, short_day)
        return f"{Rhythm.every(slots[0].every).describe()}, {stay}"
    by_time: dict[str, list[int]] = {}
    for slot in sorted(slots, key=lambda each: each.first % 7):
        by_time.setdefault(clock(time_of(slot.start)) if clock else "", []).append(slot.first % 7)
    parts = [f"{_days(slots, days, short_day)} {at}".strip() for at, days in by_time.items()]
    return ", ".join([*parts, _nights(usual)] if usual.is_stay else parts)


def quorum_text(group: Group, key: RelationshipKey, brief: bool = False) -> str:
    """Empty if everyone must come."""
    if not (gathering := group.quorums.get(key)):
        return ""
    text = tr("if {n} of {everyone} can come")
    if brief:
        text = tr("at least {n} come")
    elif gathering.needs:
        text = tr("if {n} of {everyone} can come, including {names}")
    names = listed([group.person[each].name for each in gathering.needs])
    return text.format(n=gathering.least, everyone=len(gathering.people), names=names)


def _monthly(day: MonthlyDay, short_day: DayText | None) -> str:
    if not short_day:
        return tr("the {day}").format(day=day.describe())
    nth = {1: tr("1st"), 2: tr("2nd"), 3: tr("3rd"), 4: tr("4th"), LAST: tr("last")}[day.nth]
    text = tr("{nth} {weekday}") if day.months == 1 else tr("{nth} {weekday} every {n} months")
    return text.format(nth=nth, weekday=short_day(day.weekday), n=day.months)


def _stay(
    setting: Setting,
    weekday: int,
    clock: ClockText | None,
    short_day: DayText | None,
    names_first_day: bool = True,
) -> str:
    nights, end = divmod(minute_of(setting.start) + setting.minutes, MINUTES_PER_DAY)
    first, last = map(short_day or weekday_name, (weekday, (weekday + nights) % 7))
    if not clock:
        return f"{first}–{last}" if names_first_day and nights < 7 else _nights(setting)
    begins = f"{first} {clock(setting.start)}" if names_first_day else clock(setting.start)
    # After a week, a weekday would not say which is meant.
    if nights >= 7:
        return f"{begins} {_nights(setting)}"
    text = tr("{begins} until {weekday} {time}")
    return text.format(begins=begins, weekday=last, time=clock(time_of(end)))


def _nights(setting: Setting) -> str:
    nights = (minute_of(setting.start) + setting.minutes) // MINUTES_PER_DAY
    return counted(nights, tr("for 1 night"), tr("for {n} nights"))


def _flexible(
    group: Group, key: RelationshipKey, clock: ClockText | None, short_day: DayText | None
) -> str:
    gaps, usual = _gaps(group, key), group.usual_setting(key)
    if not (gaps and usual.is_stay):
        return gaps
    weekdays = group.relationship[key].weekdays
    if len(weekdays) > 1:
        return f"{gaps}, {_nights(usual)}"
    clock = None if group.has_planned_time(key) else clock
    return f"{gaps}, {_stay(usual, min(weekdays), clock, short_day)}"


def _days(slots: Slots, weekdays: list[int], short_day: DayText | None) -> str:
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
