"""Alternatives as a message to a meetup's people. It says nothing of anyone's other meetups."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from typing import NamedTuple

from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.planning.alternatives import Alternative
from polycal.group.values.clock import clock_in, minute_of
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey
from polycal.language import listed, tr


class Formats(NamedTuple):
    """How the reader writes dates and times."""

    day: Callable[[date], str] = "{:%a %d %b}".format
    time: Callable[[time], str] = "{:%H:%M}".format


def span_text(begins: datetime, ends: datetime, is_stay: bool, formats: Formats) -> str:
    start, end = (
        f"{formats.day(begins.date())}, {formats.time(begins.time())}",
        formats.time(ends.time()),
    )
    if is_stay:
        return tr("{start} until {day}, {time}").format(
            start=start, day=formats.day(ends.date()), time=end
        )
    return f"{start}–{end}"


def local_times(
    group: Group, key: RelationshipKey, day: date, setting: Setting, formats: Formats
) -> list[str]:
    """The meetup on each clock that its people live by, named unless that is just the group's."""
    span = group.availability.clock.span(day, minute_of(setting.start), setting.minutes)

    def on_clock(zone: str) -> str:
        begins, ends = (clock_in(zone).moment(each) for each in span)
        return span_text(begins, ends, setting.is_stay, formats)

    names: dict[str, list[str]] = {}
    for person in group.people_in(key):
        names.setdefault(on_clock(group.zone_of(person)), []).append(person.name)
    if list(names) == [on_clock(group.options.timezone)]:
        return list(names)
    return [
        tr("{when} for {names}").format(when=when, names=listed(theirs, len(theirs)))
        for when, theirs in names.items()
    ]


def proposal(
    group: Group, key: RelationshipKey, day: date, offered: Sequence[Alternative], formats: Formats
) -> str:
    planned = local_times(group, key, day, group.setting(key, day), formats)
    lines = [
        tr("{title}: instead of {when}, would one of these work?").format(
            title=Timeline(group).appointment(key, day).label, when=" / ".join(planned)
        )
    ]
    times = [
        local_times(group, key, each.change.target, each.setting, formats)
        for each in offered
        if each.change.target and each.setting
    ]
    lines += [f"{number}. " + "\n    ".join(each) for number, each in enumerate(times, 1)]
    return "\n".join(lines)
