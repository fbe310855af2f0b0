"""Public holidays by region: a country's ISO 3166 code, perhaps with a subdivision's ("DE-BY").

The `holidays` library is slow to load, so only a group that names a region imports it.
"""

import re
import warnings
from collections import Counter
from datetime import date
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from polycal.errors import PolycalError
from polycal.group.values.zones import country_zones, tzdata_lines
from polycal.language import tr

if TYPE_CHECKING:
    from holidays import HolidayBase


@cache
def countries() -> dict[str, str]:
    """Each country's English name, by its code."""
    from holidays.registry import COUNTRIES

    return {
        code: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name, code, *_ in COUNTRIES.values()
    }


@cache
def subdivisions(country: str) -> dict[str, str]:
    """The name of each region within a country, by its whole code."""
    calendar = _calendar(country, None)
    names = {code: name for name, code in reversed(calendar.subdivisions_aliases.items())}
    return {f"{country}-{code}": names.get(code, code) for code in calendar.subdivisions}


def country_names() -> list[tuple[str, str]]:
    """Each name and code that a country goes by, with its code of two letters."""
    from holidays.registry import COUNTRIES

    names = [(name, each[1]) for each in COUNTRIES.values() for name in each]
    for code, name in (line.split("\t") for line in tzdata_lines("iso3166.tab")):
        names += [(name, code)] if code in countries() else []
    return names


def subdivision_names(country: str) -> list[tuple[str, str]]:
    """Each name and code that a part of the country goes by, with its whole code."""
    calendar = _calendar(country, None)
    names = {code: code for code in calendar.subdivisions} | calendar.subdivisions_aliases
    return [(name, f"{country}-{code}") for name, code in names.items()]


@cache
def mostly_kept(region: str, year: int) -> list[str]:
    """The holidays that most parts of a country keep, but not the country as a whole."""
    parts = [] if "-" in region else [_holidays_in(each, year) for each in subdivisions(region)]
    kept = Counter(each for part in parts for each in part.items())
    return [
        name
        for (day, name), count in sorted(kept.items())
        if 2 * count > len(parts) and day not in _holidays_in(region, year)
    ]


def country_of_zone(zone: str) -> str:
    """The code of the country that a time zone lies in, or "" for one such as UTC."""
    return country_zones().get(zone, "")


def region_name(region: str) -> str:
    country = region.partition("-")[0]
    return countries()[country] if region == country else subdivisions(country)[region]


@cache
def check_region(region: str) -> None:
    country, has_part, _ = region.partition("-")
    if region and (
        country not in countries() or (has_part and region not in subdivisions(country))
    ):
        raise PolycalError(
            tr("“{region}” is not a region’s code, such as FR or DE-BY.").format(region=region[:60])
        )


def holiday_name(region: str, day: date) -> str | None:
    return _holidays_in(region, day.year).get(day) if region else None


@lru_cache(maxsize=4096)
def _holidays_in(region: str, year: int) -> dict[date, str]:
    return dict(_calendar(region, year))


def _calendar(region: str, year: int | None) -> "HolidayBase":
    import holidays

    country, _, part = region.partition("-")
    # It warns of years for which it lacks a lunar calendar's dates, and gives the rest.
    with warnings.catch_warnings(action="ignore"):
        return holidays.country_holidays(country, part or None, year, language="en_US")
