"""From what the user typed to the place where their account keeps calendars (RFC 6764)."""

import re
from collections.abc import Iterator
from urllib.parse import urljoin, urlsplit

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync.addresses import Site, site_of
from polycal.sync.caldav.dav import CALDAV, DAV, NotThere, ServerFault, propfind
from polycal.sync.client import Client, Misdirected, OtherSite, SignInRefused, referred_to
from polycal.sync.transport import Unreachable

_PRINCIPAL, _HOME = f"{DAV}current-user-principal", f"{CALDAV}calendar-home-set"
_NEXTCLOUD = "/remote.php/dav/"
_DOMAIN = re.compile(r"([^@/\s]+@)?(?P<domain>([^@/:.\s]+\.)+[^@/:.\s\d][^@/:.\s]*)\.?/?")


def find_home(client: Client, address: str) -> str:
    """`address` is a server's URL, a domain or an email address.

    The client is left with the form of the user name that the server took.
    """
    failures: list[PolycalError] = []
    down: set[Site] = set()
    for url in _candidates(address.strip(), failures):
        try:
            if site_of(url) not in down:
                return _signed_in_home(client, url)
        except Unreachable as error:
            down.add(site_of(url))
            failures.append(error)
        except (NotThere, OtherSite, Misdirected, ServerFault) as error:
            failures.append(error)
    for kind in (OtherSite, Unreachable, Misdirected, ServerFault):
        for failure in failures:
            if isinstance(failure, kind):
                raise failure
    for failure in failures:
        if isinstance(failure, NotThere) and failure.status == 403:
            raise failure
    text = tr("No CalDAV account was found at {host}. Look up the service’s CalDAV address.")
    raise PolycalError(text.format(host=site_of(url).host))


def _candidates(address: str, failures: list[PolycalError]) -> Iterator[str]:
    if match := _DOMAIN.fullmatch(address):
        from polycal.sync.caldav.srv import service_addresses

        address = f"https://{match['domain']}/"
        named = site_of(address)
        for url in service_addresses(named.host):
            # DNS can be forged, so a server outside the domain needs the user's word (section 8).
            if named.covers(site_of(url)._replace(port=named.port)):
                yield url
            else:
                failures.append(OtherSite(named.host, site_of(url)))
    elif "://" not in address:
        address = f"https://{address}"
    site_of(address)
    if urlsplit(address).username is not None:
        raise PolycalError(tr("Give the user name and the password apart from the address."))
    # Nextcloud may live in a subfolder, and people copy the address of one of its pages.
    folder = re.split(r"/(?:index\.php|remote\.php|apps|login)\b", urlsplit(address).path)[0]
    own = [address] if urlsplit(address).path.strip("/") else []
    paths = ["/.well-known/caldav", "/", _NEXTCLOUD]
    if folder := folder.strip("/"):
        paths.insert(0, f"/{folder}{_NEXTCLOUD}")
    yield from dict.fromkeys([*own, *(urljoin(address, path) for path in paths)])


def _signed_in_home(client: Client, url: str) -> str:
    """An email address that is refused as a user name is tried without its domain (section 6)."""
    try:
        return _home(client, url)
    except SignInRefused:
        given = client.credentials
        if given is None or "@" not in given.user:
            raise
    client.credentials = given._replace(user=given.user.rpartition("@")[0])
    return _home(client, url)


def _home(client: Client, url: str) -> str:
    """The server that took the password may name other hosts, as iCloud's does."""
    for name in (_PRINCIPAL, _HOME):
        answer = propfind(client, url, 0, name)
        link = next((each.link(name) for each in answer.resources if each.link(name)), None)
        # Without a principal, the address may be that of one.
        if link is None and name == _HOME:
            raise NotThere("", 404)
        url = referred_to(answer.url, link or "")
    return url.rstrip("/") + "/"
