import shutil
import ssl

import pytest
import trustme

from polycal.sync import store, transport
from polycal.sync.addresses import Credentials
from polycal.sync.caldav.connecting import connect
from polycal.sync.caldav.syncing import sync
from tests.formats.ics.calendars import MONDAY, household, planned_meetups
from tests.sync.fixtures import hosts, ring, server, site, start  # noqa: F401
from tests.sync.servers import PASSWORD, USER, Phone, Server, Site


@pytest.fixture(scope="session")
def authority():
    return trustme.CA()


@pytest.fixture
def secure(authority, start, hosts, tmp_path, monkeypatch):  # noqa: F811
    """Starts a site or a server under a name, with a certificate that polycal trusts."""
    own_context = transport.tls_context

    def trusting():
        context = own_context()
        context.load_verify_locations(cadata=authority.cert_pem.bytes().decode())
        return context

    def start_at(name, is_server=False, certified=None, issuer=authority):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        issuer.issue_cert(certified or name).configure_cert(context)
        started = start(Server(tmp_path, context) if is_server else Site(context))
        hosts[name, 443] = started.port
        return started

    monkeypatch.setattr(transport, "tls_context", trusting)
    return start_at


class Account:
    """The household's calendar on the server, and a phone that shows it."""

    def __init__(self, server):  # noqa: F811
        self.server = server

    def connect(self, group=None, person_id=None, days=21, existing=None, **choices):
        credentials, chosen = (
            Credentials(USER, PASSWORD),
            choices | ({"days": days} if days else {}),
        )
        group, url = group or household(), self.server.url
        self.calendar = connect(
            group, MONDAY, url, credentials, person_id, chosen, existing=existing
        )[0]
        self.phone = Phone(self.server, self.calendar.url)
        return self

    def forget(self):
        """As on another computer."""
        shutil.rmtree(store.folder("calendars"))
        return self

    def sync(self, group, today=MONDAY, **how):
        self.server.requests.clear()
        return sync(self.calendar, group, today, PASSWORD, **how)

    def settle(self, group, today=MONDAY, **how):
        """Sync, and see that the server then holds exactly the plan."""
        report = self.sync(group, today, **how)
        assert (report.failure, report.remote_changes) == (None, [])
        options = report.form
        planned = planned_meetups(
            group, today, options.days, self.calendar.person_id, options.all_day
        )
        if options.discreet:
            planned = [(start, end, "Meetup", "") for start, end, *_ in planned]
        assert self.phone.meetups(today) == planned
        return report


@pytest.fixture
def account(server):  # noqa: F811
    return Account(server)


@pytest.fixture
def synced(account):
    account.connect().settle(household())
    return account
