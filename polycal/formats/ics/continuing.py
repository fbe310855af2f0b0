"""Fits a series to the one that a calendar already holds, so that no date of it is lost."""

from bisect import bisect_left
from dataclasses import replace
from datetime import datetime
from itertools import groupby
from math import gcd

from polycal.formats.ics.events import Event, Scope
from polycal.formats.ics.series import MOST_DAYS
from polycal.group.values.export_log import Sent


def continued(scope: Scope, event: Event, held: Sent, only_new: bool) -> Event | None:
    """The event with the held series' past dates, and for `only_new` those beyond the period.

    None if one rule cannot say both. The held series must then end, and a new one begin.
    """
    if len(held.days) == 1:
        return event
    past = tuple(day for day in held.days if day < scope.days.first)
    beyond = tuple(
        day
        for day in held.days
        if only_new and day > scope.days.last and scope.meets(event.source, day)
    )
    if not (past or beyond):
        return event
    days, details = (*past, *event.days, *beyond), event.details
    step = event.step or gcd(*((day - held.days[0]).days for day in held.days))
    fits = step <= MOST_DAYS and all((day - days[0]).days % step == 0 for day in days)
    if held.shown:
        fits &= (held.shown.start, held.shown.minutes) == (details.start, details.minutes)
    else:
        fits &= held.content == details.digest
    if fits and details.start is not None:
        starts = (datetime.combine(day, details.start) for day in days)
        fits = all(scope.zone_rules.are_right_for(start, details.minutes) for start in starts)
    if fits:
        return replace(event, days=days, step=step)
    return None if past else event


def cut_where_held(events: list[Event], held: list[Sent], only_new: bool) -> list[Event]:
    """Split each series where the calendar's own events end.

    A top-up cannot lengthen a series, so it adds another, and the two stay apart from then on.
    """
    pieces = []
    for event in events:
        days = set(event.days)
        parts = [s for s in held if (only_new or len(s.days) > 1) and not days.isdisjoint(s.days)]
        ends = sorted(
            part.days[-1]
            for part in parts
            if only_new or any(other.days[0] > part.days[-1] for other in parts)
        )
        numbered = [(bisect_left(ends, day), day) for day in event.days]
        for _, run in groupby(numbered, key=lambda each: each[0]):
            piece = tuple(day for _, day in run)
            pieces.append(replace(event, days=piece, step=event.step if len(piece) > 1 else None))
    return pieces
