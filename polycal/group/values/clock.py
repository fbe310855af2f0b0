"""Wall clocks and real time. An instant is a count of minutes since 1970 began in UTC."""

from collections import Counter
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

from polycal.group.values.dates import DAY
from polycal.scheduling.problem import MINUTES_PER_DAY, is_stay

# Past every announced change of law, so that it shows each zone's standing rules.
_ORDINARY_YEAR = [date(2035, 1, 1) + DAY * number for number in range(365)]


def minute_of(start: time) -> int:
    return start.hour * 60 + start.minute


def time_of(minute: int) -> time:
    return time(*divmod(minute % MINUTES_PER_DAY, 60))


def now() -> datetime:
    return datetime.now(UTC)


def today_in(zone: str) -> date:
    """A group's days begin and end in its own zone, wherever the computer is."""
    return now().astimezone(ZoneInfo(zone)).date()


class Clock:
    """One zone's wall clock. A time that it skips or repeats is read as before the change."""

    def __init__(self, zone: tzinfo) -> None:
        self.zone = zone
        self._midnights: dict[date, int] = {}

    def midnight(self, day: date) -> int:
        if day not in self._midnights:
            self._midnights[day] = self._exact(day, 0)
        return self._midnights[day]

    def changes_on(self, day: date) -> bool:
        return self.midnight(day + DAY) - self.midnight(day) != MINUTES_PER_DAY

    def instant(self, day: date, minute: int) -> int:
        """`minute` may lie past the end of the day."""
        if minute >= MINUTES_PER_DAY:
            return self.instant(day + DAY, minute - MINUTES_PER_DAY)
        return self._exact(day, minute) if self.changes_on(day) else self.midnight(day) + minute

    def span(self, day: date, minute: int, minutes: int) -> tuple[int, int]:
        """A meetup's first and last instants. A stay ends by the wall clock, as it was agreed."""
        start = self.instant(day, minute)
        return start, self.instant(day, minute + minutes) if is_stay(minutes) else start + minutes

    def moment(self, instant: int) -> datetime:
        return datetime.fromtimestamp(60 * instant, self.zone)

    def offset(self, day: date) -> timedelta:
        return datetime.combine(day, time(12), self.zone).utcoffset() or timedelta()

    def _exact(self, day: date, minute: int) -> int:
        return int(datetime.combine(day, time_of(minute), self.zone).timestamp()) // 60


@lru_cache(maxsize=128)
def clock_in(zone: str) -> Clock:
    return Clock(ZoneInfo(zone))


@cache
def unchanging_clock(offset: timedelta) -> Clock:
    return Clock(timezone(offset))


@lru_cache(maxsize=1024)
def seasons(zones: tuple[str, ...]) -> list[tuple[timedelta, ...]]:
    """Each way in which these zones' clocks stand during a year, the longest-lasting first."""
    days = Counter(zip(*map(_offsets, zones), strict=True))
    return [offsets for offsets, _ in days.most_common()]


@cache
def _offsets(zone: str) -> list[timedelta]:
    return [clock_in(zone).offset(day) for day in _ORDINARY_YEAR]
