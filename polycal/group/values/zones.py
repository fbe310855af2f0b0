"""Time zones by name, from the newer of the system's rules and those that come with polycal."""

import re
import zoneinfo
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from zoneinfo import ZoneInfo

import tzdata  # type: ignore[import-untyped]

from polycal.errors import PolycalError
from polycal.language import tr

# Files in a system's zone folder that stand for whatever that computer is set to.
_THIS_COMPUTERS = ("localtime", "posixrules")
_NO_PLACE = "Factory"


def prefer_newer_rules() -> None:
    """zoneinfo takes the system's rules however old they are, and laws change several times a year.

    The system's folders stay on its path, for names that only they have.
    """
    packaged = Path(tzdata.__file__).absolute().with_name("zoneinfo")
    first = next((Path(each) for each in zoneinfo.TZPATH if Path(each).is_dir()), packaged)
    if first != packaged and _version_in(first) < tzdata.IANA_VERSION:
        zoneinfo.reset_tzpath([packaged, *zoneinfo.TZPATH])
        ZoneInfo.clear_cache()


def _version_in(folder: Path) -> str:
    """Such as "2026c", as Linux or macOS notes it. Empty, and so the oldest, if it does not say."""
    for name in ("tzdata.zi", "+VERSION"):
        with suppress(OSError), (folder / name).open("rb") as file:
            if found := re.search(rb"\d{4}[a-z]+", file.readline(100)):
                return found[0].decode()
    return ""


def system_timezone() -> str:
    import tzlocal

    try:
        name = ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
    except (LookupError, ValueError, OSError):
        return "UTC"
    return "UTC" if name in _THIS_COMPUTERS else name


@cache
def zone_names() -> frozenset[str]:
    """The zones to offer."""
    return frozenset(zoneinfo.available_timezones() - {*_THIS_COMPUTERS, _NO_PLACE})


@cache
def country_zones() -> dict[str, str]:
    """The code of the country that each zone lies in. A country's main zone comes first."""
    rows = (line.split("\t") for line in tzdata_lines("zone.tab"))
    return {zone: country for country, _, zone, *_ in rows}


def tzdata_lines(table: str) -> list[str]:
    text = (files("tzdata") / "zoneinfo" / table).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


def is_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        return False
    return True


def check_zone(name: str) -> None:
    if not is_zone(name):
        raise PolycalError(
            tr("“{zone}” is not a time zone. Use a name such as Europe/Berlin.").format(
                zone=name[:60]
            )
        )


def portable_zone(name: str) -> str:
    """For a name that only some systems take, the one that means the same on all of them."""
    if name in _THIS_COMPUTERS:
        return system_timezone()
    name = re.sub("^(posix|right)/", "", name)
    if is_zone(name):
        return name
    # Windows and macOS find a zone's file in any letter case.
    return next((each for each in zone_names() if each.casefold() == name.casefold()), name)
