"""What a reply changes for a person, in words."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from polycal.group.edits.claims import WHOLE_DAY, Claim, DayState, day_states
from polycal.group.values.clock import time_of
from polycal.group.values.hours import Window
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.ui.look.text import (
    brief_time,
    date_range_text,
    time_range_text,
    weekday_text,
    zone_text,
)


def reply_effects(claims: Sequence[Claim], before: Person, after: Person) -> list[str]:
    lines = []
    for run in (run for claim in claims for run in claim.away):
        is_known = any(run.first in days and run.last in days for days in before.away)
        text = tr("Already away {dates}") if is_known else tr("Adds time away: {dates}")
        lines.append(text.format(dates=date_range_text(run.first, run.last)))
    if any(claim.times for claim in claims):
        lines += _week_changes(before, after) or [tr("Their week is like that already")]
        if after.timezone and after.free_hours != before.free_hours:
            lines.append(tr("Hours are {zone} time").format(zone=zone_text(after.timezone)))
    return lines


def _week_changes(before: Person, after: Person) -> list[str]:
    changes: dict[tuple[DayState, DayState], list[int]] = defaultdict(list)
    kept = []
    for day, (old, new) in enumerate(zip(day_states(before), day_states(after), strict=True)):
        if old != new:
            changes[old, new].append(day)
        elif new.windows:
            kept.append(day)
    lines = [
        tr("{days}: {new}, instead of {old}").format(
            days=_days_text(days), new=_state_text(new), old=_state_text(old)
        )
        for (old, new), days in changes.items()
    ]
    if lines and kept:
        lines.append(tr("Still free as before: {days}").format(days=_days_text(kept)))
    return lines


def _days_text(days: list[int]) -> str:
    if len(days) == 7:
        return tr("Every day")
    parts = []
    for _, run in groupby(enumerate(days), lambda each: each[1] - each[0]):
        names = [weekday_text(day) for _, day in run]
        parts += [f"{names[0]}–{names[-1]}"] if len(names) > 2 else names
    return ", ".join(parts)


def _state_text(state: DayState) -> str:
    if not state.windows:
        return tr("not free")
    text = tr("free {hours} if need be") if state.if_need_be else tr("free {hours}")
    return text.format(hours=tr(" and ").join(map(_window_text, state.windows)))


def _window_text(window: Window) -> str:
    if window == WHOLE_DAY:
        return tr("all day")
    if window.end == WHOLE_DAY.end:
        return tr("from {time}").format(time=brief_time(time_of(window.start)))
    if window.start == 0:
        return tr("until {time}").format(time=brief_time(time_of(window.end)))
    return time_range_text(time_of(window.start), window.minutes)
