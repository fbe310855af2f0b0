"""Requests as polycal makes them: who gets the password, which redirects count, when to retry."""

import re
import threading
import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from math import ceil
from typing import Self
from urllib.parse import urljoin, urlsplit

from polycal import __version__
from polycal.errors import PolycalError
from polycal.language import counted, tr
from polycal.sync.addresses import Credentials, Site, last_segment, site_of
from polycal.sync.transport import Response, Stopped, Transport

PAUSE_SECONDS = 1.0
_LONGEST_WAIT_SECONDS = 30
_LONGEST_HOLD_SECONDS = 24 * 3600
_MOST_TRIES = 3
_MOST_REDIRECTS = 5
_REDIRECTS = (301, 302, 303, 307, 308)


class SignInRefused(PolycalError):
    """The user name or the password is wrong."""


class Misdirected(PolycalError):
    """A redirect or a reference that polycal will not follow."""


class OtherSite(PolycalError):
    """Going on would give the password to a site that the user did not name."""

    def __init__(self, named: str, other: Site) -> None:
        where = other.host if other.port == 443 else f"{other.host}:{other.port}"
        text = tr(
            "{host} points to another site, {other}, which was not sent your password. "
            "If you trust it, connect with that address."
        )
        super().__init__(text.format(host=named, other=where))


class TooBusy(PolycalError):
    def __init__(self, host: str, seconds: float) -> None:
        self.seconds = seconds
        wait = counted(max(1, ceil(seconds / 60)), tr("a minute"), tr("{n} minutes"))
        super().__init__(tr("{host} is busy. Try again in {wait}.").format(host=host, wait=wait))


class Client:
    def __init__(
        self,
        credentials: Credentials | None,
        stop: threading.Event | None = None,
        most_megabytes: int = 32,
    ) -> None:
        self.credentials, self.stop = credentials, stop or threading.Event()
        self._transport = Transport(most_megabytes, self.stop)
        # Once a 500 has outlasted the tries, it is about what was asked and not about the moment.
        self._passing_faults = {429, 500, 502, 503, 504}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._transport.close()

    def request(
        self, method: str, url: str, body: bytes | None = None, headers: Mapping[str, str] = {}
    ) -> Response:
        """Only a GET follows a redirect to another site, and then without the credentials."""
        named = site_of(url)
        for _ in range(_MOST_REDIRECTS + 1):
            sent = {"User-Agent": f"polycal/{__version__}", **headers}
            if self.credentials and named.covers(site_of(url)):
                sent["Authorization"] = self.credentials.basic
            response = self._patiently(method, url, body, sent)
            if response.status not in _REDIRECTS or "Location" not in response.headers:
                return response
            url = _redirected(method, named, response)
        raise Misdirected(tr("{host} redirects in a circle.").format(host=named.host))

    def _patiently(
        self, method: str, url: str, body: bytes | None, headers: Mapping[str, str]
    ) -> Response:
        tries = 0
        while True:
            response, tries = self._transport.send(method, url, body, headers), tries + 1
            if response.status not in self._passing_faults:
                return response
            asked = _retry_after(response)
            if tries == _MOST_TRIES or (asked or 0) > _LONGEST_WAIT_SECONDS:
                if asked is None and response.status != 429:
                    self._passing_faults -= {500}
                    return response
                raise TooBusy(site_of(url).host, asked or 0)
            if self.stop.wait(PAUSE_SECONDS * tries if asked is None else asked):
                raise Stopped


def referred_to(base: str, reference: str) -> str:
    """An address that a server names. One elsewhere cannot point polycal at this computer."""
    host = site_of(base).host
    try:
        url = _as_secure_as(base, urljoin(base, reference.strip()))
        is_allowed = site_of(base).is_loopback or not site_of(url).is_loopback
        site_of(url)
    except (PolycalError, ValueError):
        is_allowed = False
    if not is_allowed:
        raise Misdirected(tr("{host} points to an address that is not secure.").format(host=host))
    return url


def _as_secure_as(base: str, url: str) -> str:
    """A server behind a front that does its TLS may name its own addresses with http:."""
    own, parts = urlsplit(base), urlsplit(url)
    is_own = parts.hostname == own.hostname and parts.port in (None, 80, own.port or 443)
    if is_own and (own.scheme, parts.scheme) == ("https", "http"):
        return parts._replace(scheme=own.scheme, netloc=own.netloc).geturl()
    return url


def refusal(response: Response) -> PolycalError:
    """What an unwelcome status means."""
    host, status = site_of(response.url).host, response.status
    if status == 401:
        offered = " ".join(response.headers.getlist("WWW-Authenticate")).lower()
        if offered and "basic" not in offered:
            text = tr("{host} does not take passwords by Basic authentication, as polycal needs.")
            return PolycalError(text.format(host=host))
        text = tr("{host} refused the user name or password. Most services need an app password.")
        return SignInRefused(text.format(host=host))
    texts = {
        403: tr("{host} does not allow that for this account (403)."),
        404: tr("{host} has nothing at that address (404)."),
        507: tr("The account at {host} is full (507)."),
    }
    text = tr("{host} has a fault of its own ({status}). Try again later.")
    if status < 500:
        text = tr("{host} refused the request ({status}).")
    return PolycalError(texts.get(status, text).format(host=host, status=status))


def _redirected(method: str, named: Site, response: Response) -> str:
    url = referred_to(response.url, response.headers["Location"])
    if method != "GET" and not named.covers(site_of(url)):
        raise OtherSite(named.host, site_of(url))
    # A sign-in page would answer a write with "200 OK".
    is_write = method in ("PUT", "DELETE", "MKCALENDAR")
    if is_write and last_segment(url) != last_segment(response.url):
        raise Misdirected(tr("{host} redirected a change elsewhere.").format(host=named.host))
    return url


def _retry_after(response: Response) -> float | None:
    text = response.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]{1,12}", text):
        return min(int(text), _LONGEST_HOLD_SECONDS)
    try:
        moment = parsedate_tz(text)
        return moment and min(max(0, mktime_tz(moment) - time.time()), _LONGEST_HOLD_SECONDS)
    except (ValueError, OverflowError):
        return None
