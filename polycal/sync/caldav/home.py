"""The calendars in an account: which is polycal's, which the user means, and making a new one."""

import secrets
from collections.abc import Sequence
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync.addresses import last_segment, site_of
from polycal.sync.caldav.collection import KIND, check_server, is_calendar
from polycal.sync.caldav.dav import CALDAV, DAV, DavResource, make_calendar, propfind
from polycal.sync.caldav.naming import Owner
from polycal.sync.client import Client, Misdirected, referred_to

_NAME, _ABOUT = f"{DAV}displayname", f"{CALDAV}calendar-description"
_HOLDS, _RIGHTS = f"{CALDAV}supported-calendar-component-set", f"{DAV}current-user-privilege-set"


class Listed(NamedTuple):
    url: str
    name: str
    description: str = ""
    takes_events: bool = True

    def was_made_for(self, owner: Owner) -> bool:
        return last_segment(self.url).startswith(owner.stem) or owner.stem in self.description


class ChoiceNeeded(PolycalError):
    """The user must say which of the account's `calendars` to use."""

    def __init__(self, cause: str, calendars: Sequence[Listed]) -> None:
        super().__init__(cause)
        self.calendars = [each for each in calendars if each.takes_events]

    def labels(self) -> list[str]:
        """Two of one name are told apart by their addresses."""
        names = [each.name.casefold() for each in self.calendars]
        return [
            each.name if names.count(each.name.casefold()) == 1 else each.url
            for each in self.calendars
        ]


class CalendarHome:
    def __init__(self, client: Client, url: str) -> None:
        self._client, self.url, self._host = client, url, site_of(url).host
        self.calendars = self._list()

    def named(self, wanted: str) -> Listed:
        """By its address, its name, or the last part of its address."""
        wanted, usable = wanted.strip(), [each for each in self.calendars if each.takes_events]
        found = (
            [each for each in usable if each.url == wanted.rstrip("/") + "/"]
            or [each for each in usable if each.name.casefold() == wanted.casefold()]
            or [each for each in usable if last_segment(each.url) == wanted]
        )
        if len(found) == 1:
            return found[0]
        text = tr("{host} has no calendar called “{name}” that this account can add events to.")
        if found:
            text = tr("{host} has several calendars called “{name}”.")
        raise ChoiceNeeded(text.format(host=self._host, name=wanted), usable)

    def new_address(self, owner: Owner) -> str:
        # A deleted calendar may keep its address for a while, in the server's bin.
        return f"{self.url}{owner.stem}-{secrets.token_hex(3)}/"

    def make(self, owner: Owner, name: str) -> str:
        """Returns its address, which some servers choose themselves."""
        before = {each.url for each in self.calendars}
        try:
            response = make_calendar(self._client, self.new_address(owner), name, owner.stem)
        except Misdirected:
            response = None
        # Whatever it answered, the list says what it did.
        self.calendars = self._list()
        new = [each for each in self.calendars if each.url not in before]
        if own := [e for e in new if e.was_made_for(owner)] or [e for e in new if e.name == name]:
            return own[0].url
        if response and response.status in (200, 201):
            given = referred_to(response.url, response.headers.get("Location", ""))
            return new[0].url if len(new) == 1 else given.rstrip("/") + "/"
        if response:
            check_server(response)
        text = tr("{host} does not let this account make a calendar.")
        raise ChoiceNeeded(text.format(host=self._host), self.calendars)

    def _list(self) -> list[Listed]:
        answer = propfind(self._client, self.url, 1, KIND, _NAME, _ABOUT, _HOLDS, _RIGHTS)
        self.url = answer.url.rstrip("/") + "/"
        return sorted(
            Listed(
                referred_to(answer.url, each.href).rstrip("/") + "/",
                " ".join(each.text(_NAME).split()) or last_segment(each.href),
                each.text(_ABOUT),
                _takes_events(each),
            )
            for each in answer.resources
            if is_calendar(each)
        )


def _takes_events(calendar: DavResource) -> bool:
    """Unless the server says that it is for tasks, or only to be read."""
    holds, rights = (calendar.properties.get(name) for name in (_HOLDS, _RIGHTS))
    kinds = set() if holds is None else {each.get("name") for each in holds}
    granted = set() if rights is None else {each.tag for each in rights.iterfind("*/*")}
    writing = {f"{DAV}{name}" for name in ("all", "write", "write-content", "bind")}
    return (not kinds or "VEVENT" in kinds) and (not granted or bool(granted & writing))
