"""The proxy that the system names for a site: in the environment, or on Windows and macOS."""

from dataclasses import dataclass, field
from urllib.parse import unquote
from urllib.request import getproxies, proxy_bypass

from urllib3.util import parse_url

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync.addresses import Credentials, Site, is_loopback


@dataclass(frozen=True)
class Proxy:
    # Without a user or a password.
    url: str
    host: str
    headers: dict[str, str] = field(repr=False)
    # Its settings hold a password, which would have crossed the network unencrypted.
    is_password_withheld: bool

    def refusal(self, host: str, status: int) -> str:
        text = tr("The system’s proxy, {proxy}, did not connect to {host} ({status}).")
        if status == 407:
            text = tr("The system’s proxy, {proxy}, wants a valid user name and password (407).")
        if status == 407 and self.is_password_withheld:
            text = tr(
                "The system’s proxy, {proxy}, wants its password, which polycal sends only to an "
                "https: proxy or one on this computer."
            )
        return text.format(proxy=self.host, host=host, status=status)


def proxy_for(site: Site) -> Proxy | None:
    settings = {} if site.is_loopback else getproxies()
    setting = settings.get("https") or settings.get("all")
    if not setting or proxy_bypass(site.host if site.port == 443 else f"{site.host}:{site.port}"):
        return None
    try:
        parts = parse_url(setting if "://" in setting else f"http://{setting}")
    except ValueError:
        parts = None
    if not (parts and parts.host and parts.scheme in ("http", "https")):
        raise PolycalError(
            tr("The system’s proxy is not an http: or https: address, as polycal needs.")
        )
    is_safe, headers = parts.scheme == "https" or is_loopback(parts.host.strip("[]")), {}
    if parts.auth and is_safe:
        user, _, password = parts.auth.partition(":")
        headers["Proxy-Authorization"] = Credentials(unquote(user), unquote(password)).basic
    url = f"{parts.scheme}://{parts.netloc}"
    return Proxy(url, parts.host, headers, bool(parts.auth) and not is_safe)
