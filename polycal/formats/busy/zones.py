"""Finds the time zone that a calendar means by a name."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from polycal.formats.busy.budget import ReadingBudget
from polycal.formats.busy.components import Component
from polycal.formats.busy.rules import expand
from polycal.formats.busy.values import Moment, Zone, parse_moment, parse_offset, utc
from polycal.formats.doubts import Doubts
from polycal.formats.text.content_lines import split_line, unescaped
from polycal.language import tr

_MARGIN = timedelta(days=400)
# IANA gives these no summer time, but programs use them for zones that have it.
_WINTER_NAMES = ("EST", "MST", "HST", "GMT")


class Zones:
    """One file's zones. Names such as "Customized Time Zone" mean something else in the next."""

    def __init__(
        self,
        definitions: Iterable[Component],
        home: ZoneInfo,
        floating: bytes,
        window: tuple[datetime, datetime],
        budget: ReadingBudget,
        doubts: Doubts,
    ) -> None:
        self._definitions = {_name(each.value(b"TZID")): each for each in definitions}
        self._home, self._window, self._budget, self._doubts = home, window, budget, doubts
        self._home_zone: Zone = home.utcoffset
        self._found: dict[bytes, Zone] = {b"": self._home_zone}
        self._floating = floating

    def moment(
        self, parameters: dict[bytes, bytes], value: bytes, zone: Zone | None = None
    ) -> Moment:
        """`zone` is for a time that names none. An all-day date is always the group's day."""
        if b"TZID" in parameters or zone is None:
            name = parameters.get(b"TZID", self._floating)
            if name not in self._found:
                self._budget.spend(2000)
                self._found[name] = self._find(_name(name))
            zone = self._found[name]
        return parse_moment(value, zone, self._home_zone)

    def _find(self, name: str) -> Zone:
        # Old exports have outdated rules, so a standard name outranks the file's definition.
        known = _iana(name)
        if name in self._definitions and (not known or name.upper() in _WINTER_NAMES):
            with suppress(ValueError):
                return self._defined(self._definitions[name])
        if known:
            return known.utcoffset
        stated = re.search(r"(?:UTC|GMT) ?([-+]\d\d?(?:[:.]?\d\d)?)", name)
        offset = None
        with suppress(ValueError):
            offset = parse_offset(stated[1].replace(".", ":").encode()) if stated else None
        if known := _by_windows_name(name, offset, self._window[0]):
            return known.utcoffset
        taken = stated[0] if stated and offset is not None else self._home.key
        if taken != name and len(self._doubts.notes) < 10:
            note = tr("The time zone “{name}” is unknown, and is read as {zone}.")
            self._doubts.note(note.format(name=name[:60], zone=taken))
        return self._home_zone if offset is None else lambda _: offset

    def _defined(self, definition: Component) -> Zone:
        first, last = self._window[0] - _MARGIN, self._window[1] + _MARGIN
        changes: list[tuple[datetime, timedelta, timedelta]] = []
        for part in definition.parts:
            before, after = (parse_offset(part.value(n)) for n in (b"TZOFFSETFROM", b"TZOFFSETTO"))
            start = Moment(parse_moment(part.value(b"DTSTART"), utc, utc).clock, _fixed(before))
            clocks = [start.clock]
            for _, value in part.items(b"RDATE"):
                self._budget.spend(10)
                clocks.append(parse_moment(value, utc, utc).clock)
            for line in part.lines.get(b"RRULE", ()):
                rule = split_line(line)[1]
                # A rule that has ended still decides the offset if it was the last to apply.
                ended = re.search(rb"UNTIL=(\d{8})", rule)
                since = min(first, parse_moment(ended[1], utc, utc).clock) if ended else first
                since = max(since, datetime.min + _MARGIN) - _MARGIN
                clocks += expand(rule, start, since, last, self._budget)
            # A time that the clocks skip still has the offset from before.
            changes += [
                (clock + max(after - before, timedelta(0)), before, after) for clock in clocks
            ]
        if not changes:
            raise ValueError(definition)
        changes.sort()
        clocks = [clock for clock, _, _ in changes]
        offsets = [changes[0][1], *(after for _, _, after in changes)]
        return lambda clock: offsets[bisect_right(clocks, clock)]


def _fixed(offset: timedelta) -> Zone:
    return lambda _: offset


def _name(raw: bytes) -> str:
    return unescaped(raw[:300].decode(errors="replace")).strip(' "')


@cache
def _iana_names() -> dict[str, str]:
    return {name.casefold(): name for name in sorted(available_timezones())}


def _iana(name: str) -> ZoneInfo | None:
    """Also finds the name at the end of "/mozilla.org/20050126_1/Europe/Berlin"."""
    words = name.casefold().split("/")
    endings = ("/".join(words[-length:]) for length in (3, 2, 1))
    return next((ZoneInfo(_iana_names()[each]) for each in endings if each in _iana_names()), None)


def _by_windows_name(name: str, offset: timedelta | None, when: datetime) -> ZoneInfo | None:
    """By "W. Europe Standard Time", or by a label such as "(UTC+01:00) Amsterdam, Berlin"."""
    from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

    label = re.sub(r"\([^)]*\)", "", name).strip()
    standard = re.sub(r"( Daylight| Standard)? Time$", " Standard Time", label)
    candidates = [WINDOWS_TO_OLSON.get(name, ""), WINDOWS_TO_OLSON.get(standard, "")]
    for city in re.split("[,:]", label.casefold())[:10]:
        ending = "/" + city.strip().replace(" ", "_")
        candidates += [each for each in _iana_names() if each.endswith(ending)]
    for zone in filter(None, map(_iana, candidates)):
        # A label states the winter offset, which tells apart two cities of one name.
        if offset in (
            None,
            min(zone.utcoffset(when.replace(month=m, day=1)) or timedelta(0) for m in (1, 7)),
        ):
            return zone
    return None
