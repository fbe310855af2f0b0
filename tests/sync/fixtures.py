"""Fixtures for every test that connects. None can reach anything that it has not started."""

import os
import socket
import urllib.request

import keyring
import pytest
from keyring.backend import KeyringBackend

from polycal.sync import client, proxies
from polycal.sync.caldav import srv
from tests.sync.servers import Server, Site


@pytest.fixture(autouse=True)
def hosts(monkeypatch):
    """Maps (name, port) to a port on the loopback address. No other name exists."""
    known, real = {}, socket.getaddrinfo

    def look_up(host, port, *rest, **named):
        if host != "127.0.0.1" and (host, port) not in known:
            raise socket.gaierror
        return real("127.0.0.1", known.get((host, port), port), *rest, **named)

    def no_resolver():
        raise OSError

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    monkeypatch.setattr(srv, "system_resolver", no_resolver)
    for name in [each for each in os.environ if each.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setattr(proxies, "getproxies", urllib.request.getproxies_environment)
    monkeypatch.setattr(client, "PAUSE_SECONDS", 0)
    return known


@pytest.fixture
def start():
    started = []
    yield lambda site: started.append(site) or site
    for site in started:
        site.close()


@pytest.fixture
def server(start, tmp_path_factory):
    return start(Server(tmp_path_factory.mktemp("radicale")))


@pytest.fixture
def site(start):
    return start(Site())


@pytest.fixture
def ring():
    """A keyring in memory, and what it holds."""
    held = {}

    class InMemory(KeyringBackend):
        priority = 1

        def get_password(self, service, username):
            return held.get((service, username))

        def set_password(self, service, username, password):
            held[service, username] = password

        def delete_password(self, service, username):
            del held[service, username]

    before = keyring.get_keyring()
    keyring.set_keyring(InMemory())
    yield held
    keyring.set_keyring(before)


def busy_calendar(*days):
    """Busy on each of those evenings."""
    events = "".join(
        f"BEGIN:VEVENT\nUID:{day}\nDTSTART:{day:%Y%m%d}T160000Z\nDTEND:{day:%Y%m%d}T220000Z\n"
        "SUMMARY:Therapy\nEND:VEVENT\n"
        for day in days
    )
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{events}END:VCALENDAR\n".encode()
