"""One calendar on a server. Every write is conditional, so none replaces an unseen change."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlsplit

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync.addresses import last_segment, site_of
from polycal.sync.caldav.dav import (
    CALDAV,
    DAV,
    Answer,
    DavResource,
    NotThere,
    ServerFault,
    multiget,
    propfind,
)
from polycal.sync.client import Client, Misdirected, refusal
from polycal.sync.transport import Response

_ETAG, _TOKEN, _DATA = f"{DAV}getetag", f"{DAV}sync-token", f"{CALDAV}calendar-data"
KIND = f"{DAV}resourcetype"
_BATCH = 100


class CalendarGone(PolycalError):
    """Someone deleted the whole calendar."""


class Overtaken(PolycalError):
    """The event is no longer as it was last seen."""

    def __init__(self) -> None:
        super().__init__(tr("It kept changing meanwhile (412). Try again later."))


class Refused(PolycalError):
    """The server turned down one change, and may take others."""


class Fetched(NamedTuple):
    etag: str
    text: str


class Collection:
    """Its members go by their names within it."""

    def __init__(self, client: Client, url: str) -> None:
        self._client, self._url = client, url

    def token(self) -> str:
        """It changes with any member (RFC 6578, section 4). Empty if the server has none."""
        resources = self._ask(0, _TOKEN, KIND).resources
        # A calendar in Nextcloud's bin goes on answering, as another kind of thing.
        if any(KIND in each.properties and not is_calendar(each) for each in resources[:1]):
            raise self._gone()
        return resources[0].text(_TOKEN) if resources else ""

    def etags(self) -> dict[str, str]:
        resources, own = self._ask(1, _ETAG).resources, last_segment(self._url)
        return {name: r.text(_ETAG) for r in resources if (name := last_segment(r.href)) != own}

    def fetch(self, names: Sequence[str]) -> tuple[dict[str, Fetched], dict[str, PolycalError]]:
        """Those that it hands over, and why not for the others. The rest do not exist."""
        found: dict[str, Fetched] = {}
        withheld: dict[str, PolycalError] = {}
        unanswered: list[str] = []
        path = urlsplit(self._url).path
        for start in range(0, len(names), _BATCH):
            batch = names[start : start + _BATCH]
            try:
                answer = multiget(self._client, self._url, [path + name for name in batch])
            except (NotThere, ServerFault):
                # One bad event can fail a whole request.
                unanswered += batch
                continue
            for each in answer.resources:
                if (name := last_segment(each.href)) not in batch:
                    continue
                if each.text(_DATA) and each.text(_ETAG):
                    found[name] = Fetched(each.text(_ETAG), each.text(_DATA))
                elif each.status not in (404, 410):
                    unanswered.append(name)
        for name in unanswered:
            response = self._client.request("GET", self._url + name)
            check_server(response)
            if response.status == 200 and (etag := response.headers.get("ETag")):
                found[name] = Fetched(etag, response.body.decode(errors="replace"))
            elif response.status not in (404, 410):
                text = tr("{host} lists an event but does not hand it over ({status}).")
                host = site_of(self._url).host
                withheld[name] = PolycalError(text.format(host=host, status=response.status))
        return found, withheld

    def put(self, name: str, data: bytes, etag: str | None) -> str:
        """Without an `etag` it must be new. Returns the new one, or "" if the server gave none."""
        condition = {"If-None-Match": "*"} if etag is None else {"If-Match": etag}
        headers = {"Content-Type": "text/calendar; charset=utf-8", **condition}
        response = _checked(self._change("PUT", name, data, headers))
        given: str = response.headers.get("ETag", "")
        return "" if given.startswith("W/") else given

    def delete(self, name: str, etag: str) -> None:
        response = self._change("DELETE", name, None, {"If-Match": etag} if etag else {})
        if response.status not in (404, 410):
            _checked(response)

    def remove(self) -> None:
        """The calendar itself, with whatever it holds."""
        self.delete("", "")

    def _change(
        self, method: str, name: str, data: bytes | None, headers: dict[str, str]
    ) -> Response:
        try:
            return self._client.request(method, self._url + name, data, headers)
        except Misdirected as error:
            raise Refused(error) from None

    def _gone(self) -> CalendarGone:
        text = tr("The calendar is no longer at {host}. Connect again to make a new one.")
        return CalendarGone(text.format(host=site_of(self._url).host))

    def _ask(self, depth: int, *names: str) -> Answer:
        try:
            answer = propfind(self._client, self._url, depth, *names)
            # Xandikos says so inside a multistatus.
            if [each.status for each in answer.resources] == [404]:
                raise NotThere("", 404)
        except NotThere as error:
            if error.status not in (404, 410):
                raise
            raise self._gone() from None
        if last_segment(answer.url) != last_segment(self._url):
            text = tr("{host} redirects to something other than polycal’s calendar.")
            raise PolycalError(text.format(host=site_of(self._url).host))
        self._url = answer.url.rstrip("/") + "/"
        return answer


def is_calendar(resource: DavResource) -> bool:
    is_binned = resource.has(KIND, "{http://nextcloud.com/ns}deleted-calendar")
    return resource.has(KIND, f"{CALDAV}calendar") and not is_binned


def check_server(response: Response) -> None:
    """These are about the account or the server, so they would meet every other request too."""
    if response.status in (401, 502, 503, 504, 507):
        raise refusal(response)


def _checked(response: Response) -> Response:
    if response.status == 412:
        raise Overtaken
    check_server(response)
    if response.status not in (200, 201, 204):
        raise Refused(refusal(response))
    return response
