"""Reads time zones, and the regions whose public holidays are known."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from polycal.errors import PolycalError
from polycal.group.parsing.words import bare_letters, glossary, unaccented
from polycal.group.values import public_holidays
from polycal.group.values.public_holidays import countries, subdivisions
from polycal.group.values.zones import check_zone, country_zones, is_zone, portable_zone, zone_names
from polycal.language import listed, tr

# People mean the region by these, summer time and all. The zone data has the other abbreviations.
_ZONES = glossary(
    {
        "America/New_York": "et est edt",
        "America/Chicago": "ct cst cdt",
        "America/Denver": "mt mst mdt",
        "America/Los_Angeles": "pt pst pdt",
        "Europe/London": "british british_summer",
        "Europe/Berlin": "cest mez mesz central_european central_european_summer",
        "Europe/Athens": "eest eastern_european",
        "Australia/Sydney": "aet australian_eastern",
        "GMT": "greenwich_mean",
    }
)
# The `holidays` library names countries in English only, and their parts in their own language.
_REGIONS = glossary(
    {
        "DE": "deutschland allemagne alemania duitsland germania alemanha",
        "AT": "österreich autriche oostenrijk",
        "CH": "schweiz suisse svizzera suiza zwitserland",
        "FR": "frankreich francia frankrijk frança",
        "ES": "españa spanien espagne spanje spagna espanha",
        "NL": "nederland holland niederlande pays-bas",
        "BE": "belgië belgique belgien",
        "IT": "italia italien italie",
        "BR": "brasil",
        "GB": "britain great_britain",
        "US": "usa united_states_of_america estados_unidos états-unis",
        "SE": "sverige",
        "NO": "norge",
        "DK": "danmark",
        "FI": "suomi",
        "PL": "polska",
        "TR": "türkiye",
        "GB-ENG": "england_and_wales england_&_wales",
        "DE-NW": "nrw",
        "DE-BY": "bavaria",
        "ES-CT": "catalonia catalunya",
    }
)
_OFFSET = re.compile(r"(?:utc|gmt|^) ?([-+]) ?(\d\d?)(?:[:.]?([0-5]\d)|([.,]5))?(?!\d) ?h?")
_SEASONS = (datetime(2035, 1, 15), datetime(2035, 7, 15))


def parse_zone(text: str) -> str:
    """The IANA name, from itself, a city, a country, a name such as "EST", or an offset."""
    plain = unaccented(re.sub("[−–]", "-", text[:100])).replace("(utc)", "(utc+0)")
    offset = _OFFSET.search(plain)
    if offset and offset[0] == plain:
        found = _zone_at(_offset(offset))
    else:
        named = (zone for name in _names_in(plain) if (zone := _zone_named(name)))
        # A label's offset tells apart two places of one name.
        found = next((each for each in named if not offset or _keeps(each, _offset(offset))), "")
        found = found or (_zone_at(_offset(offset)) if offset and _is_label(plain) else "")
    name = found or portable_zone(text.strip())
    check_zone(name)
    return name


def zone_remark(text: str) -> str:
    """What to tell someone who did not type the zone's own name. Empty if they did."""
    zone = parse_zone(text)
    own = zone.casefold().replace("_", " ")
    if unaccented(text.replace("_", " ")) in (own, own.rpartition("/")[2]):
        return ""
    if zone.startswith("Etc/GMT") and zone[7:]:
        note = tr("The time zone “{text}” is read as UTC{hours:+} all year, with no summer time.")
        return note.format(text=text, hours=-int(zone[7:]))
    return tr("The time zone “{text}” is read as {zone}.").format(text=text, zone=zone)


def _is_label(plain: str) -> bool:
    return bool(re.match(r"\(?(utc|gmt) ?[-+]", plain))


def _names_in(plain: str) -> Iterator[str]:
    """The whole, then the pieces of "(UTC+01:00) Amsterdam, Berlin" or "EST/EDT"."""
    yield plain
    label = re.sub(rf"\(?{_OFFSET.pattern}\)?", "", plain).strip()
    yield label
    place, comma, whereabouts = label.partition(", ")
    if comma and label == plain:
        # "Paris, Texas" is not in France.
        country = country_zones().get(_zone_named(place))
        if country and (
            _country_named(whereabouts.upper()) == country
            or _part_named(whereabouts, [country], is_code=True)
        ):
            yield place
    else:
        yield from map(str.strip, re.split(r"[(),:;]| - |(?<=^\w{3})/(?=\w{3,4}$)", label))


def _zone_named(name: str) -> str:
    bare = re.sub(r"( standard| daylight( savings?)?)? time( ?zone)?\b", "", name)
    wanted = bare.replace(" ", "_")
    if bare in _ZONES:
        return _ZONES[bare]
    exact = [each for each in zone_names() if each.casefold() == name.replace(" ", "_")]
    cities = sorted(each for each in zone_names() if each.casefold().endswith(f"/{wanted}"))
    cities.sort(key=lambda each: each not in country_zones())
    if exact:
        return exact[0]
    city = cities[0] if _agree(cities) else ""
    return _zone_of_country(bare) or _windows_zone(name, bare) or city or _abbreviated(bare)


@cache
def _windows_zones() -> dict[str, str]:
    from tzlocal.windows_tz import win_tz

    return {
        bare_letters(name.replace("Standard Time", "")): zone
        for name, zone in win_tz.items()
        if is_zone(zone) and not name.startswith("UTC")
    }


def _windows_zone(name: str, bare: str) -> str:
    """To Windows, "US Mountain Standard Time" is Arizona's. To people, "US Mountain" is not."""
    wanted = bare if "standard" in name else bare.removeprefix("us ")
    return _windows_zones().get(bare_letters(wanted), "")


def _abbreviated(name: str) -> str:
    """Not "IST", which is India's, Ireland's and Israel's."""
    zones = [
        zone
        for zone in _windows_zones().values()
        if len(name) < 6 and name.upper() in (ZoneInfo(zone).tzname(each) for each in _SEASONS)
    ]
    return zones[0] if len({min(_clock(zone)) for zone in zones}) == 1 else ""


def _zone_of_country(name: str) -> str:
    country = _country_named(name) if len(name) > 2 or name == "uk" else None
    zones = [zone for zone, code in country_zones().items() if code == country]
    return zones[0] if _agree(zones) else ""


def _clock(zone: str) -> tuple[timedelta, ...]:
    return tuple(ZoneInfo(zone).utcoffset(each) or timedelta() for each in _SEASONS)


def _agree(zones: Iterable[str]) -> bool:
    return len(set(map(_clock, zones))) == 1


def _keeps(zone: str, offset: timedelta) -> bool:
    return offset in _clock(zone)


def _offset(match: re.Match[str]) -> timedelta:
    size = timedelta(hours=int(match[2]), minutes=30 if match[4] else int(match[3] or 0))
    return -size if match[1] == "-" else size


def _zone_at(offset: timedelta) -> str:
    hours, rest = divmod(offset, timedelta(hours=1))
    if not rest:
        # IANA's signs are the other way round.
        zone = f"Etc/GMT{-hours:+}" if hours else "UTC"
        return zone if is_zone(zone) else ""
    zones = [zone for zone in country_zones() if min(_clock(zone)) == offset]
    return min(zones, key=lambda zone: max(_clock(zone)), default="")


def parse_region(text: str) -> str:
    """The code, from itself or from names: "de-by", "USA", "Scotland", "Bayern, Germany"."""
    name = text[:100].strip()
    if found := _country_named(name) or _part_named(name, countries()):
        return found
    named = []
    for mark in re.finditer(r"[-_/–,:( ]+", name):
        one, other = name[: mark.start()], name[mark.end() :]
        # Codes put the country first, and an address puts it last.
        for whole, part in ((one, other), (other, one)):
            if country := _country_named(whole):
                if found := _part_named(part, [country], is_code=True):
                    return found
                named.append(country)
    if named:
        problem = tr("“{region}” is not a region of {country}. Use one of: {codes}.")
        codes = ", ".join([named[0], *subdivisions(named[0])])
        raise PolycalError(
            problem.format(region=text[:60], country=countries()[named[0]], codes=codes)
        )
    raise PolycalError(
        tr(
            "“{region}” is not a region whose public holidays are known. "
            "Use a code such as FR or DE-BY."
        ).format(region=text[:60])
    )


def region_remark(region: str, year: int) -> str:
    """What a whole country leaves out that most of its parts keep. Empty if nothing."""
    if not (missed := public_holidays.mostly_kept(region, year)):
        return ""
    note = tr(
        "The holidays of all of {country} leave out {missed}. "
        "To keep those clear, name a part of it, such as {example}."
    )
    return note.format(
        country=countries()[region], missed=listed(missed), example=next(iter(subdivisions(region)))
    )


@cache
def _country_codes() -> dict[str, str]:
    names = [*public_holidays.country_names(), *_REGIONS.items()]
    return {bare_letters(name): code for name, code in names if "-" not in code}


def _country_named(name: str) -> str | None:
    letters = bare_letters(unaccented(name).removeprefix("the "))
    # "Mar" and "Can" are words, and "MAR" and "CAN" codes.
    is_word = len(letters) == 3 and not name.isupper() and letters not in _REGIONS
    return None if is_word or "-" in name[:3] else _country_codes().get(letters)


def _part_named(name: str, among: Iterable[str], is_code: bool = False) -> str | None:
    letters = bare_letters(name)
    if (region := _REGIONS.get(unaccented(name).strip(")"), ""))[:2] in among:
        return region
    found = {
        region
        for country in (among if is_code or len(letters) > 3 else ())
        if (region := _part_codes(country).get(letters, ""))
    }
    return found.pop() if len(found) == 1 else None


@cache
def _part_codes(country: str) -> dict[str, str]:
    return {bare_letters(name): code for name, code in public_holidays.subdivision_names(country)}
