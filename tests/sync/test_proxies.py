"""A proxy on the loopback address, which itself leads to the invented host that it is asked for."""

import select
import socket
import socketserver
import threading

import pytest

from polycal.errors import PolycalError
from polycal.sync.addresses import Credentials
from polycal.sync.client import Client
from tests.sync.servers import PASSWORD, USER

URL = "https://dav.example.test/s3cret"


class Tunnel(socketserver.StreamRequestHandler):
    def handle(self):
        proxy = self.server
        proxy.heard.append(b"".join(iter(self.rfile.readline, b"\r\n")).decode())
        self.wfile.write(b"HTTP/1.1 %d Answer\r\n\r\n" % proxy.status)
        if proxy.status == 200:
            with socket.create_connection(("127.0.0.1", proxy.site.port)) as far:
                other = {far: self.connection, self.connection: far}
                while data := (ready := select.select(other, [], [])[0][0]).recv(2**16):
                    other[ready].sendall(data)


@pytest.fixture
def proxy(secure, hosts, monkeypatch):
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Tunnel) as proxy:
        proxy.daemon_threads, proxy.heard, proxy.status = True, [], 200
        proxy.site, proxy.port = secure("dav.example.test"), proxy.server_address[1]
        proxy.site.pages["/s3cret"] = b"here"
        # Only the proxy knows the way.
        hosts.clear()
        monkeypatch.setenv("https_proxy", f"127.0.0.1:{proxy.port}")
        threading.Thread(target=proxy.serve_forever, args=(0.02,), daemon=True).start()
        yield proxy
        proxy.shutdown()


def get(url=URL):
    with Client(Credentials(USER, PASSWORD)) as client:
        return client.request("GET", url).body


def test_the_proxy_learns_the_host_and_its_own_password_only(proxy, monkeypatch):
    monkeypatch.setenv("https_proxy", f"http://office:p%40ss@127.0.0.1:{proxy.port}/")
    assert get() == b"here"
    (heard,), (request,) = proxy.heard, proxy.site.requests
    assert heard.startswith("CONNECT dav.example.test:443 ")
    assert f"Proxy-Authorization: {Credentials('office', 'p@ss').basic}" in heard
    assert not any(secret in heard for secret in ("s3cret", request.headers["Authorization"]))
    assert "Proxy-Authorization" not in request.headers


def test_the_certificate_is_verified_through_the_tunnel(proxy):
    with pytest.raises(PolycalError, match=r"certificate of other\.test is not trusted"):
        get("https://other.test/")
    assert proxy.site.requests == []


def test_this_computer_and_the_systems_exceptions_are_reached_directly(
    proxy, site, secure, hosts, monkeypatch
):
    local = secure("127.0.0.1")
    hosts["dav.example.test", 443] = proxy.site.port
    for name in ("http_proxy", "all_proxy"):
        monkeypatch.setenv(name, f"http://127.0.0.1:{proxy.port}")
    monkeypatch.setenv("no_proxy", ".example.test")
    site.pages["/"] = local.pages["/"] = b"here"
    assert ([get(url) for url in (site.url, local.url, URL)], proxy.heard) == ([b"here"] * 3, [])


@pytest.mark.parametrize(
    ("setting", "status", "cause"),
    [
        (
            "127.0.0.1:PORT",
            403,
            r"proxy, 127\.0\.0\.1, did not connect to dav\.example\.test \(403",
        ),
        ("127.0.0.1:PORT", 407, "wants a valid user name and password"),
        ("http://office:s3cret@proxy.test:8080", 407, "sends only to an https: proxy"),
        ("http://office:s3cret@gone.test:8080", 200, r"proxy, gone\.test, cannot be reached"),
        ("socks5://office:s3cret@127.0.0.1:PORT", 200, "not an http: or https: address"),
        ("http://[s3cret", 200, "not an http: or https: address"),
    ],
)
def test_a_proxy_that_fails_is_named(proxy, hosts, monkeypatch, setting, status, cause):
    proxy.status, hosts["proxy.test", 8080] = status, proxy.port
    monkeypatch.setenv("https_proxy", setting.replace("PORT", str(proxy.port)))
    with pytest.raises(PolycalError, match=cause) as failure:
        get()
    assert "s3cret" not in str(failure.value)
    assert "Authorization" not in "".join(proxy.heard)
