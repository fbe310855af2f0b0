"""Expands a recurrence rule with dateutil, at a cost that is known beforehand."""

import calendar
import re
from collections.abc import Iterator
from datetime import MAXYEAR, datetime, timedelta
from functools import lru_cache
from itertools import islice
from math import prod

from dateutil.rrule import rrulestr

from polycal.errors import PolycalError
from polycal.formats.busy.budget import ReadingBudget
from polycal.formats.busy.values import Moment, instant, parse_moment, utc
from polycal.language import tr

_DAY = 86_400
_SECONDS = {"SECONDLY": 1, "MINUTELY": 60, "HOURLY": 3600, "DAILY": _DAY, "WEEKLY": 7 * _DAY}
_MONTHS = {"MONTHLY": 1, "YEARLY": 12}
_TIME_PARTS = ("BYHOUR", "BYMINUTE", "BYSECOND")
_DAY_PARTS = ("BYDAY", "BYMONTHDAY", "BYYEARDAY", "BYWEEKNO")
_PARTS = ("FREQ", "INTERVAL", "WKST", "BYMONTH", "BYSETPOS", *_DAY_PARTS, *_TIME_PARTS)
_MOST_A_DAY = 96


def expand(
    rule: bytes, start: Moment, first: datetime, last: datetime, budget: ReadingBudget
) -> Iterator[datetime]:
    """The rule's clock readings from `first` to `last`. A malformed rule is a ValueError."""
    if len(rule) > 2000:
        raise ValueError(rule)
    text = re.sub(r"\s", "", rule.decode("ascii").upper())
    stated = dict(part.split("=", 1) for part in text.split(";") if part)
    until = _until(stated["UNTIL"].encode(), start) if stated.get("UNTIL") else None
    if until:
        last = min(last, until + timedelta(1))
    if last < max(first, start.clock):
        return
    parts = {name: stated[name] for name in _PARTS if stated.get(name)}
    if (
        parts.get("FREQ") not in _SECONDS | _MONTHS
        or stated.get("RSCALE", "GREGORIAN") != "GREGORIAN"
    ):
        raise ValueError(rule)
    # Some programs write 0 or -1 for a count or an interval that they do not have.
    count = max(int(stated.get("COUNT") or 0), 0) or None
    parts["INTERVAL"] = str(min(max(int(parts.get("INTERVAL", 1)), 1), 10**9))
    _refuse_dense(parts, count, start.clock)
    _state_defaults(parts, start.clock)
    if count and _ends_before(parts, count, start.clock, first):
        return
    begin = start.clock if count else _skip_ahead(parts, start.clock, first)
    clocks = _with_skips(parts, stated.get("SKIP", "OMIT"), begin, last, budget)
    for clock in islice(clocks, count and min(count, 10**9)):
        if clock >= first and not (until and instant(clock, start.zone) > until):
            yield clock


def _with_skips(
    parts: dict[str, str], skip: str, begin: datetime, last: datetime, budget: ReadingBudget
) -> Iterator[datetime]:
    """RFC 7529 moves a day that its month lacks to the day before or after."""
    days = [int(day) for day in parts.get("BYMONTHDAY", "1").split(",")]
    if skip not in ("FORWARD", "BACKWARD") or max(map(abs, days)) <= 28:
        return _clocks(parts, begin, last, budget)
    is_one_month = parts["FREQ"] == "MONTHLY" or parts.get("BYMONTH", "").isdigit()
    others = {name for name in parts if name.startswith("BY")} - {"BYMONTH", "BYMONTHDAY"}
    if others or not is_one_month or len(days) > 1 or not 28 < days[0] <= 31:
        raise ValueError(skip)
    latest = {"BYMONTHDAY": ",".join(map(str, range(28, days[0] + 1))), "BYSETPOS": "-1"}
    return (
        clock + timedelta(skip == "FORWARD" and clock.day < days[0])
        for clock in _clocks(parts | latest, begin, last, budget)
    )


def _until(value: bytes, start: Moment) -> datetime:
    until = parse_moment(value, start.zone, start.zone)
    if until.is_date:
        return instant(until.clock + timedelta(seconds=_DAY - 1), start.zone)
    if start.is_date and until.zone is utc and not until.clock.second:
        # Exchange gives the last day's midnight in a zone that it does not name.
        return instant(nearest_midnight(until.clock), start.zone)
    return until.instant


def nearest_midnight(clock: datetime) -> datetime:
    return (clock + timedelta(hours=13)).replace(hour=0, minute=0, second=0)


def _step(parts: dict[str, str]) -> int:
    """The seconds from one period to the next, for a rule that is at most weekly."""
    return _SECONDS[parts["FREQ"]] * int(parts["INTERVAL"])


def _refuse_dense(parts: dict[str, str], count: int | None, start: datetime) -> None:
    a_day = float(prod(parts.get(name, "").count(",") + 1 for name in _TIME_PARTS))
    filters = any(name.startswith("BY") for name in parts)
    if parts["FREQ"] in ("SECONDLY", "MINUTELY"):
        a_day = float("inf") if filters else min(_DAY / _step(parts), count or _DAY)
    elif parts["FREQ"] == "HOURLY" and "BYHOUR" not in parts:
        a_day *= _DAY / _step(parts)
    if a_day > _MOST_A_DAY:
        raise PolycalError(
            tr(
                "The event that starts on {day} repeats more often than every 15 minutes. "
                "Remove it and export again."
            ).format(day=start.date())
        )


def _state_defaults(parts: dict[str, str], start: datetime) -> None:
    """Spell out what a monthly or yearly rule takes from its start, so that the start can move."""
    if parts["FREQ"] in _MONTHS and not any(name in parts for name in _DAY_PARTS):
        parts["BYMONTHDAY"] = str(start.day)
        if parts["FREQ"] == "YEARLY":
            parts.setdefault("BYMONTH", str(start.month))


def _ends_before(parts: dict[str, str], count: int, start: datetime, first: datetime) -> bool:
    """True only where every period is sure to have an occurrence, as in most old series."""
    filters = {name for name in parts if name.startswith("BY")}
    if parts["FREQ"] in _MONTHS or filters - ({"BYDAY"} if parts["FREQ"] == "WEEKLY" else set()):
        return False
    return (count + 1) * _step(parts) < (first - start).total_seconds()


def _skip_ahead(parts: dict[str, str], start: datetime, first: datetime) -> datetime:
    """A start a whole number of periods later, from which the rule still reaches `first`."""
    if parts["FREQ"] in _SECONDS:
        periods = int((first - start).total_seconds()) // _step(parts) - 1
        return start + timedelta(seconds=max(periods, 0) * _step(parts))
    step = _MONTHS[parts["FREQ"]] * int(parts["INTERVAL"])
    month = start.year * 12 + (start.month - 1) * (parts["FREQ"] == "MONTHLY")
    periods = (first.year * 12 + first.month - 2 - month) // step
    if periods < 1:
        return start
    year, month = divmod(month + periods * step, 12)
    return start.replace(year=year, month=month + 1, day=1)


@lru_cache(maxsize=1024)
def _shift(first_year: int, last_year: int) -> int:
    """The most years by which these can move later and keep their weekdays and leap days."""

    def shape(year: int) -> tuple[bool, int]:
        return calendar.isleap(year), calendar.weekday(year, 1, 1)

    years = range(max(first_year - 1, 1), last_year + 2)
    shifts = range(MAXYEAR - years[-1], -1, -1)
    return next(n for n in shifts if all(shape(year) == shape(year + n) for year in years))


def _clocks(
    parts: dict[str, str], begin: datetime, last: datetime, budget: ReadingBudget
) -> Iterator[datetime]:
    # dateutil looks for a next match until the year 9999, whatever end it is given. A rule that
    # never matches, such as 30 February, is therefore run in identical years just before that.
    shift = _shift(begin.year, last.year)
    reached = begin.replace(year=begin.year + shift)
    steps_a_day = {"HOURLY": 100, "DAILY": 4, "WEEKLY": 1}.get(parts["FREQ"], 0.4)
    if "BYSETPOS" in parts:
        steps_a_day *= 2 + parts["BYSETPOS"].count(",")
    budget.require(int((datetime.max - reached).days * steps_a_day))
    budget.spend(60 + 20 * (last.year - begin.year))
    text = ";".join(f"{name}={value}" for name, value in parts.items())
    try:
        for clock in rrulestr(text, dtstart=reached):
            budget.spend(8 + int((clock - reached).days * steps_a_day))
            reached = clock
            if (clock.year - shift, clock.month) > (last.year, last.month):
                return
            if (real := clock.replace(year=clock.year - shift)) > last:
                return
            yield real
    except (IndexError, TypeError, OverflowError) as error:
        raise ValueError(text) from error
    except ValueError as error:
        # A week that runs into the year 10000 is only the end of the search.
        if "10000" not in str(error):
            raise
    budget.spend(int((datetime.max - reached).days * steps_a_day))
