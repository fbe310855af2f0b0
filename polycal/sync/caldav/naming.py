"""What polycal calls its calendars and events on a server.

An event's name is its UID, which some servers require and no program changes. It is random, with
two digests by which only the document can tell whose calendar and which meetup it was made for.
"""

import re
import secrets
from datetime import date
from hashlib import blake2s, sha256
from typing import NamedTuple

from polycal.group.values.export_log import Source

_NAME = re.compile(r"polycal-(?P<salt>[0-9a-f]{16})(?P<owner>[0-9a-f]{12})[0-9a-f]{12}\.ics")
# As polycal 1.1 named them, in calendars of its own only.
_PLAIN_NAME = re.compile(r"polycal-([0-9a-f]{32})\.ics")


class Owner(NamedTuple):
    """Whose meetups a calendar shows."""

    group_id: str
    # None for the whole group's.
    person_id: str | None

    @property
    def stem(self) -> str:
        """How the address begins of a calendar that polycal makes for them."""
        return "polycal-" + sha256(f"{self.group_id} {self.person_id!r}".encode()).hexdigest()[:16]

    def new_name(self, source: Source, day: date) -> str:
        """Some servers refuse a UID that another calendar has, or that one ever had."""
        salt = secrets.token_hex(8)
        return f"polycal-{salt}{_digest(salt, *self)}{_digest(salt, *source, day)}.ics"

    def has_named(self, name: str, calendar_url: str) -> bool:
        if match := _NAME.fullmatch(name):
            return match["owner"] == _digest(match["salt"], *self)
        return bool(_PLAIN_NAME.fullmatch(name)) and f"/{self.stem}" in calendar_url


def was_made_for(name: str, source: Source, day: date) -> bool:
    match = _NAME.fullmatch(name)
    return bool(match and name.endswith(f"{_digest(match['salt'], *source, day)}.ics"))


def uid_of(name: str) -> str | None:
    """None for a name that polycal cannot have given."""
    if match := _PLAIN_NAME.fullmatch(name):
        return f"{match[1]}@polycal"
    return name.removesuffix(".ics") if _NAME.fullmatch(name) else None


def _digest(*parts: object) -> str:
    return blake2s(" ".join(map(str, parts)).encode(), digest_size=6).hexdigest()
