"""One HTTP exchange at a time, with TLS verified, within limits of size and time."""

import logging
import re
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import suppress
from http.client import HTTPException, IncompleteRead
from typing import NamedTuple

import truststore
import urllib3
from urllib3 import exceptions
from urllib3.util.ssl_match_hostname import CertificateError

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.sync.addresses import Site, request_target, site_of
from polycal.sync.proxies import Proxy, proxy_for

SILENCE_SECONDS = 20.0
MOST_SECONDS = 120.0
_POLL_SECONDS = 0.05
_CHUNK_BYTES = 2**16
_THREAD = "polycal request"

# urllib3 logs addresses, and a link is a secret. A script's own requests are logged as ever.
for _part in ("connection", "connectionpool", "response"):
    logging.getLogger(f"urllib3.{_part}").addFilter(lambda record: record.threadName != _THREAD)


class Stopped(PolycalError):
    def __init__(self) -> None:
        super().__init__(tr("It was stopped before it finished."))


class Unreachable(PolycalError):
    """No answer came, though the request may have arrived."""


class Response(NamedTuple):
    url: str
    status: int
    headers: urllib3.HTTPHeaderDict
    body: bytes


def tls_context() -> ssl.SSLContext:
    """Trusts what the system trusts. Python alone finds no certificates on macOS or in a bundle."""
    context: ssl.SSLContext = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    return context


class Transport:
    """Keeps its connection open between requests. Setting `stop` abandons one at once."""

    def __init__(self, most_megabytes: int, stop: threading.Event) -> None:
        self._most_megabytes, self._stop = most_megabytes, stop
        self._open: tuple[Site, urllib3.HTTPConnectionPool] | None = None

    def close(self) -> None:
        if self._open:
            self._open[1].close()
        self._open = None

    def send(
        self, method: str, url: str, body: bytes | None, headers: Mapping[str, str]
    ) -> Response:
        site = site_of(url)
        if self._stop.is_set():
            raise Stopped
        was_open, proxy = bool(self._open and self._open[0] == site), proxy_for(site)
        try:
            if not (was_open and self._open):
                self.close()
                self._open = site, _pool(site, proxy)
            return self._within_time(self._open[1], method, url, body, headers)
        except (exceptions.HTTPError, HTTPException, OSError, ValueError) as error:
            self.close()
            if was_open and _involves(error, ConnectionError, ssl.SSLEOFError):
                # Servers close idle connections, and every write is conditional.
                return self.send(method, url, body, headers)
            # The error's own text may quote a secret link.
            raise Unreachable(_cause(error, site, proxy)) from None

    def _within_time(
        self,
        pool: urllib3.HTTPConnectionPool,
        method: str,
        url: str,
        body: bytes | None,
        headers: Mapping[str, str],
    ) -> Response:
        """In a thread, because neither a name's look-up nor a trickle of bytes ever times out."""
        outcome, abandoned = Future[Response](), threading.Event()
        answers: list[urllib3.BaseHTTPResponse] = []

        class Body:
            """Read only once the connection stands, by when the request may be unwanted."""

            def __iter__(self) -> Iterator[bytes]:
                if abandoned.is_set():
                    raise Stopped
                yield body or b""

        def exchange() -> None:
            try:
                length = {"Content-Length": str(len(body))} if body else {}
                answer = pool.urlopen(
                    method,
                    request_target(url),
                    Body() if body else None,
                    {**headers, **length},
                    retries=False,
                    redirect=False,
                    preload_content=False,
                )
                answers.append(answer)
                with answer:
                    outcome.set_result(self._read(url, answer, abandoned))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=exchange, name=_THREAD, daemon=True).start()
        deadline = time.monotonic() + MOST_SECONDS
        while not wait([outcome], _POLL_SECONDS).done:
            if self._stop.is_set() or time.monotonic() > deadline:
                abandoned.set()
                for answer in answers:
                    with suppress(OSError, RuntimeError, ValueError):
                        answer.shutdown()
                self.close()
                raise Stopped if self._stop.is_set() else TimeoutError
        return outcome.result()

    def _read(
        self, url: str, answer: urllib3.BaseHTTPResponse, abandoned: threading.Event
    ) -> Response:
        """The limit holds for the bytes that are announced, and for those that they unpack to."""
        most, body = self._most_megabytes * 2**20, bytearray()
        while max(len(body), answer.length_remaining or 0) <= most:
            if abandoned.is_set() or not (chunk := answer.read(_CHUNK_BYTES)):
                return Response(url, answer.status, answer.headers, bytes(body))
            body += chunk
        raise PolycalError(
            tr("{host} sent more than the limit of {n} MB.").format(
                host=site_of(url).host, n=self._most_megabytes
            )
        )


def _pool(site: Site, proxy: Proxy | None) -> urllib3.HTTPConnectionPool:
    """A proxy only ever carries a tunnel, since plain http goes nowhere but this computer."""
    if site.scheme == "http":
        return urllib3.HTTPConnectionPool(site.host, site.port, timeout=SILENCE_SECONDS)
    if proxy is None:
        manager = urllib3.PoolManager(timeout=SILENCE_SECONDS, ssl_context=tls_context())
    else:
        manager = urllib3.ProxyManager(
            proxy.url,
            proxy_headers=proxy.headers,
            proxy_ssl_context=tls_context(),
            timeout=SILENCE_SECONDS,
            ssl_context=tls_context(),
        )
    return manager.connection_from_host(site.host, site.port, site.scheme)


def _involves(error: BaseException, *kinds: type[BaseException]) -> bool:
    """urllib3 wraps an error in its own, as a cause or as an argument."""
    inner = (each for each in (error.__cause__, *error.args) if isinstance(each, BaseException))
    return isinstance(error, kinds) or any(_involves(each, *kinds) for each in inner)


def _cause(error: Exception, site: Site, proxy: Proxy | None) -> str:
    if proxy and (refusal := re.search(r"Tunnel connection failed: (\d+)", str(error))):
        return proxy.refusal(site.host, int(refusal[1]))
    if proxy and isinstance(error, exceptions.ProxyError):
        text = tr("The system’s proxy, {proxy}, cannot be reached. Check its settings.")
        return text.format(proxy=proxy.host)
    causes: dict[tuple[type[BaseException], ...], str] = {
        (ssl.SSLCertVerificationError, CertificateError): tr(
            "The certificate of {host} is not trusted, so nothing was sent to it."
        ),
        (exceptions.NameResolutionError,): tr(
            "{host} was not found. Check the address and the internet connection."
        ),
        (TimeoutError,): tr("{host} took too long to answer."),
        (ConnectionResetError, BrokenPipeError, IncompleteRead): tr(
            "The connection to {host} broke off."
        ),
        (ssl.SSLError,): tr("No secure connection could be made to {host}."),
        (OSError,): tr("{host} cannot be reached. Check the address and the internet connection."),
    }
    found = (text for kinds, text in causes.items() if _involves(error, *kinds))
    return next(found, tr("{host} did not answer as a web server does.")).format(host=site.host)
