"""Which addresses polycal will connect to. No message holds more of one than its host."""

import re
from base64 import b64encode
from ipaddress import ip_address
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit, urlunsplit

from polycal.errors import PolycalError
from polycal.language import tr

_PORTS = {"https": 443, "http": 80}


class Credentials(NamedTuple):
    user: str
    password: str

    def __repr__(self) -> str:
        return f"Credentials({self.user!r})"

    @property
    def basic(self) -> str:
        """As a header of Basic authentication."""
        return "Basic " + b64encode(":".join(self).encode(errors="surrogateescape")).decode()


class Site(NamedTuple):
    scheme: str
    host: str
    port: int

    @property
    def is_loopback(self) -> bool:
        return is_loopback(self.host)

    def covers(self, other: "Site") -> bool:
        """Whether a password meant for this site may follow a redirect to `other`."""
        if other == self:
            return True
        domain = self.host.removeprefix("www.")
        within = other.host == domain or other.host.endswith(f".{domain}")
        return within and other.scheme == "https" and other.port in (443, self.port)


def is_link(text: str) -> bool:
    return bool(re.match(r"\s*(https?|webcals?):", text, re.IGNORECASE))


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def site_of(url: str) -> Site:
    """Refuses anything but https, and http to this computer."""
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").rstrip(".").encode("idna").decode()
        port = parts.port
    except ValueError:
        host = ""
    if not re.fullmatch(r"[\w.:-]+", host) or parts.scheme not in _PORTS:
        raise PolycalError(tr("That is not an address such as https://calendar.example.org/."))
    if parts.scheme == "http" and not is_loopback(host):
        raise PolycalError(
            tr("An http: address is not encrypted. Use the https: address of {host}.").format(
                host=host
            )
        )
    return Site(parts.scheme, host, port or _PORTS[parts.scheme])


def split_link(link: str) -> tuple[str, Credentials | None]:
    """The address to fetch, and the user and password that the link may hold."""
    url = re.sub(r"^webcals?:", "https:", link.strip(), flags=re.IGNORECASE)
    site, parts = site_of(url), urlsplit(url)
    is_plain = site.is_loopback and link.strip().lower().startswith("webcal:")
    scheme, host = "http" if is_plain else site.scheme, parts.netloc.rpartition("@")[2]
    credentials = None
    if parts.username:
        credentials = Credentials(unquote(parts.username), unquote(parts.password or ""))
    return urlunsplit((scheme, host, parts.path, parts.query, "")), credentials


def request_target(url: str) -> str:
    parts = urlsplit(url)
    target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return quote(target, safe="%/?:@!$&'()*+,;=~", errors="replace")


def last_segment(url: str) -> str:
    return unquote(url.partition("?")[0].rstrip("/").rpartition("/")[2])
