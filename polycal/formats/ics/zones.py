"""A time zone's current clock changes as yearly rules, the only form that Outlook reads well."""

import os
import sysconfig
from calendar import monthrange
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from hashlib import blake2s
from pathlib import Path
from zoneinfo import ZoneInfo

from polycal.group.values.dates import DAY

_MINUTE = timedelta(minutes=1)
# Enough years to tell "the fourth Sunday" from "the last Sunday".
_YEARS_COMPARED = 12
LAST_WEEK = -1


@dataclass(frozen=True)
class ClockChange:
    month: int
    weekday: int
    # 1 to 4, or LAST_WEEK.
    week: int
    # By the clock before it changes.
    after_midnight: timedelta
    before: timedelta
    after: timedelta

    def moment(self, year: int) -> datetime:
        first_weekday, length = monthrange(year, self.month)
        days = range(1 + (self.weekday - first_weekday) % 7, length + 1, 7)
        day = days[-1 if self.week == LAST_WEEK else self.week - 1]
        return datetime(year, self.month, day) + self.after_midnight


@dataclass(frozen=True)
class ZoneRules:
    zone: ZoneInfo
    # Two in order of date, or none where `offset` holds all year.
    changes: tuple[ClockChange, ...]
    offset: timedelta

    def are_right_for(self, start: datetime, minutes: int) -> bool:
        """Whether every reader puts this local time where the real zone has it.

        Not so during a clock change, nor where the changes follow no yearly rule.
        """
        return all(
            moment.replace(tzinfo=self.zone, fold=fold).utcoffset() == self._offset_at(moment)
            and self._offset_at(moment) == self._offset_at(start)
            for moment in (start, start + _MINUTE * minutes)
            for fold in (0, 1)
        )

    def _offset_at(self, moment: datetime) -> timedelta:
        if not self.changes:
            return self.offset
        spring, autumn = self.changes
        between = spring.moment(moment.year) <= moment < autumn.moment(moment.year)
        return spring.after if between else autumn.after


@lru_cache(maxsize=8)
def zone_rules(name: str, first: date) -> ZoneRules:
    """The rules in force from `first` on."""
    zone = ZoneInfo(name)
    start = datetime(first.year, first.month, first.day, tzinfo=UTC)
    found = _changes_between(zone, start, start + DAY * 366 + DAY * 7)[:2]
    changes: tuple[ClockChange, ...] = ()
    if len(found) == 2 and _offset(zone, found[1]) == _offset(zone, start):
        rules = [_yearly_rule(zone, instant) for instant in found]
        changes = tuple(sorted(rules, key=lambda change: change.moment(first.year)))
    return ZoneRules(zone, changes, _offset(zone, start))


@lru_cache(maxsize=4096)
def offsets_of(zone: ZoneInfo, days: tuple[date, ...], start: time | None) -> str:
    """What places these local times in UTC: one offset such as "+0100", or a digest of several."""
    if start is None:
        return ""
    offsets = [datetime.combine(day, start, zone).strftime("%z") for day in days]
    if len(set(offsets)) == 1:
        return offsets[0]
    return blake2s(" ".join(offsets).encode(), digest_size=4).hexdigest()


@lru_cache(maxsize=8)
def system_zone(name: str) -> ZoneInfo:
    """The zone by the system's own data, however old, which is what polycal 1.0 exported by."""
    folders = os.environ.get("PYTHONTZPATH", sysconfig.get_config_var("TZPATH")) or ""
    for folder in filter(None, folders.split(os.pathsep)):
        with suppress(OSError, ValueError), Path(folder, name).open("rb") as file:
            return ZoneInfo.from_file(file, name)
    return ZoneInfo(name)


def _offset(zone: ZoneInfo, instant: datetime) -> timedelta:
    return instant.astimezone(zone).utcoffset() or timedelta()


def _changes_between(zone: ZoneInfo, start: datetime, end: datetime) -> list[datetime]:
    """The instants at which the offset changes. zoneinfo does not list them, so bisect."""
    minutes = (end - start) // _MINUTE
    if end - start <= DAY * 7 and _offset(zone, start) == _offset(zone, end):
        return []
    if minutes == 1:
        return [end]
    middle = start + _MINUTE * (minutes // 2)
    return _changes_between(zone, start, middle) + _changes_between(zone, middle, end)


def _yearly_rule(zone: ZoneInfo, instant: datetime) -> ClockChange:
    before, after = _offset(zone, instant - _MINUTE), _offset(zone, instant)
    local = instant.replace(tzinfo=None) + before
    after_midnight = timedelta(hours=local.hour, minutes=local.minute)

    def years_right(change: ClockChange) -> list[bool]:
        years = range(local.year, local.year + _YEARS_COMPARED)
        instants = [change.moment(year).replace(tzinfo=UTC) - before for year in years]
        return [_offset(zone, at - _MINUTE) != _offset(zone, at) for at in instants]

    rules = [
        ClockChange(local.month, local.weekday(), week, after_midnight, before, after)
        for week in (LAST_WEEK, 1, 2, 3, 4)
    ]
    return max(rules, key=years_right)
