"""Runs of days, and the matching of one list of meetup dates to its successor."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from polycal.errors import PolycalError
from polycal.group.values.limits import FIRST_DATE, LAST_DATE
from polycal.language import tr

DAY = timedelta(days=1)
# As files spell them, whatever the language of the window.
WEEKDAY_CODES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def monday_of(day: date) -> date:
    return day - DAY * day.weekday()


def day_number(day: date) -> int:
    """Days since a Monday long ago."""
    return day.toordinal() - 1


def day_of(number: int) -> date:
    return date.fromordinal(number + 1)


def check_date(day: date) -> date:
    if not FIRST_DATE <= day <= LAST_DATE:
        raise PolycalError(
            tr("{day} is outside the dates that polycal handles ({first} to {last}).").format(
                day=day, first=FIRST_DATE, last=LAST_DATE
            )
        )
    return day


@dataclass(frozen=True, order=True, slots=True)
class DateRange:
    """The days from `first` to `last`, both included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if check_date(self.last) < check_date(self.first):
            raise PolycalError(
                tr("The dates {first} to {last} end before they begin.").format(
                    first=self.first, last=self.last
                )
            )

    def __str__(self) -> str:
        return f"{self.first}..{self.last}"

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return (self.first + DAY * offset for offset in range((self.last - self.first).days + 1))

    def days_within(self, first: date, end: date) -> int:
        """How many of these days lie from `first` up to, but not including, `end`."""
        return max(0, (min(self.last + DAY, end) - max(self.first, first)).days)


def weekday_codes(weekdays: Iterable[int]) -> str:
    return " ".join(WEEKDAY_CODES[weekday] for weekday in sorted(weekdays))


def merged(ranges: Iterable[DateRange]) -> tuple[DateRange, ...]:
    """The same days as the fewest ranges, in order."""
    result: list[DateRange] = []
    for days in sorted(ranges):
        if result and days.first <= result[-1].last + DAY:
            result[-1] = DateRange(result[-1].first, max(result[-1].last, days.last))
        else:
            result.append(days)
    return tuple(result)


def match_dates(old: Iterable[date], new: Iterable[date], reach: int) -> dict[date, date]:
    """Say which new date each old one became: itself, or else the nearest within `reach` days.

    Old dates left out were dropped, and new dates that nothing maps to were added.
    """
    before, after = set(old), set(new)
    matches = {day: day for day in before & after}
    arrivals = sorted(after - before)
    candidates = []
    for day in before - after:
        middle = bisect_left(arrivals, day)
        candidates += [
            (abs((arrival - day).days), day, arrival)
            for arrival in arrivals[max(0, middle - 2) : middle + 2]
        ]
    taken: set[date] = set()
    for distance, day, arrival in sorted(candidates):
        if distance <= reach and day not in matches and arrival not in taken:
            matches[day] = arrival
            taken.add(arrival)
    return matches
