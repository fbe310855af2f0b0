"""Fits a series to the one that a calendar already holds, so that no date of it is lost."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import partial

from polycal.formats.ics.events import Event, Instance
from polycal.formats.ics.recurrence import keep_to, step_of
from polycal.formats.ics.scope import Scope
from polycal.group.values.export_log import Occurrence, Sent


def continued(
    scope: Scope, event: Event, held: Sent, only_new: bool, person_id: str | None
) -> Event | None:
    """The event with the held series' past dates, and for `only_new` those beyond the period.

    None if one rule cannot say both. The held series must then end, and a new one begin.
    """
    if len(held.days) == 1:
        return event
    wanted, had, details = event.instances, held.occurrences, event.details
    rest = [each for day, each in had.items() if day not in wanted]
    past = [each for each in rest if each.day < scope.days.first]
    beyond = [
        each
        for each in rest
        if only_new
        and each.day > scope.days.last
        and scope.meets(event.source, each.day, person_id)
    ]
    if not (past or beyond):
        return event
    kept = [_as_it_stands(scope, event, held, each) for each in (*past, *beyond)]
    days, step = [*wanted, *(each.usual_day for each in kept)], event.step or step_of(had)
    fits = keep_to(step, days)
    if step == 7:
        fits |= _weekdays(days) == _weekdays(wanted) or wanted.keys() <= had.keys()
    if held.shown:
        fits &= (held.shown.start, held.shown.minutes) == (details.start, details.minutes)
    else:
        fits &= held.content == details.digest
    if fits and all(scope.can_repeat(day, details) for day in days):
        return replace(event, step=step).having([*wanted.values(), *kept])
    return None if past else event


def _as_it_stands(scope: Scope, event: Event, held: Sent, occurrence: Occurrence) -> Instance:
    """The log has only a digest of its words, so they are those that it would get today."""
    details, source, day = event.details, event.source, occurrence.day
    if occurrence.content != held.content:
        details = scope.details_on(source, day)
        details = replace(details, start=occurrence.start, minutes=occurrence.minutes)
    return Instance(occurrence.usual_day, day, details)


def _weekdays(days: Iterable[date]) -> set[int]:
    return {day.weekday() for day in days}


def shaped_as_held(events: list[Event], held: list[Sent]) -> list[Event]:
    """A steady relationship's events, divided as the calendar has them so that none is doubled.

    A flexible plan gave each weekday a series, and each stray meetup an event of its own. And
    meetups that come before a change of the usual day stay in the series of the old one.
    """
    series = [sent for sent in held if len(sent.days) > 1]
    alone = {sent.days[0] for sent in held if len(sent.days) == 1}
    singles, shaped = {event.days[0]: event for event in events if event.step is None}, []
    change = min((event.days[0] for event in events if event.step), default=date.max)
    for sent in series:
        staying = [
            Instance(each.usual_day, each.day, singles[each.day].details)
            for each in sent.occurrences.values()
            if each.day < change and each.day in singles
            if singles[each.day].details.digest == each.content
        ]
        if same := [each.details for each in staying if each.details.digest == sent.content]:
            whole = Event(events[0].source, (), same[0], step_of(sent.occurrences))
            shaped.append(whole.having(staying))
            singles = {day: each for day, each in singles.items() if day not in shaped[-1].days}
    for event in (each for each in events if each.step):
        parts = _sharing_days(event, series)
        if not parts:
            shaped.append(event)
            continue
        apart = [each for each in event.instances.values() if each.day in alone]
        singles |= {each.day: event.having([each]).simplified() for each in apart}
        event = event.having(each for each in event.instances.values() if each not in apart)
        by_weekday = all(len(_weekdays(part.occurrences)) == 1 for part in parts)
        shaped += _split(event, date.weekday if by_weekday else lambda day: 0)
    return [*shaped, *singles.values()]


def cut_where_held(events: list[Event], held: list[Sent], only_new: bool) -> list[Event]:
    """Split each series where the calendar's own events end.

    A top-up cannot lengthen a series, so it adds another, and the two stay apart from then on.
    """
    pieces, held = [], [sent for sent in held if only_new or len(sent.days) > 1]
    for event in events:
        parts = _sharing_days(event, held)
        ends = sorted(
            max(part.occurrences)
            for part in parts
            if only_new or any(other.days[0] > part.days[-1] for other in parts)
        )
        pieces += _split(event, partial(bisect_left, ends))
    return pieces


def _sharing_days(event: Event, held: list[Sent]) -> list[Sent]:
    days = {*event.days, *(each.usual_day for each in event.overrides)}
    return [sent for sent in held if not days.isdisjoint(sent.days)]


def _split(event: Event, part_of: Callable[[date], int]) -> list[Event]:
    parts = defaultdict(list)
    for usual_day, instance in event.instances.items():
        parts[part_of(usual_day)].append(instance)
    return [event.having(part) for part in parts.values()]
