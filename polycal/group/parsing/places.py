"""Reads time zones, and the regions whose public holidays are known."""

import re
from collections.abc import Mapping

from polycal.errors import PolycalError
from polycal.group.values.public_holidays import countries, subdivisions
from polycal.group.values.zones import check_zone, portable_zone, zone_names
from polycal.language import tr


def parse_zone(text: str) -> str:
    """The IANA name, from itself in any letter case or from its city: "new york"."""
    wanted = "_".join(text.casefold().split())
    names = zone_names()
    found = [name for name in names if name.casefold() == wanted]
    found = found or [name for name in names if name.casefold().endswith(f"/{wanted}")]
    name = found[0] if len(found) == 1 else portable_zone(text.strip())
    check_zone(name)
    return name


def parse_region(text: str) -> str:
    """The code, from itself in any letter case or from names: "de-by", "Germany-Bayern"."""
    whole, _, part = (each.strip() for each in re.sub("[_/–]", "-", text).partition("-"))
    country = _code_for("GB" if whole.upper() == "UK" else whole, countries())
    if country is None:
        raise PolycalError(
            tr(
                "“{region}” is not a region whose public holidays are known. "
                "Use a code such as FR or DE-BY."
            ).format(region=text[:60])
        )
    if not part:
        return country
    known = subdivisions(country)
    region = _code_for(f"{country}-{part}", known) or _code_for(part, known)
    if region is None:
        raise PolycalError(
            tr("“{region}” is not a region of {country}. Use one of: {codes}.").format(
                region=text[:60], country=countries()[country], codes=", ".join([country, *known])
            )
        )
    return region


def _code_for(text: str, names: Mapping[str, str]) -> str | None:
    wanted = text.casefold()
    return next((c for c, name in names.items() if wanted in (c.casefold(), name.casefold())), None)
