"""Finding the account, and whom the password is given to on the way."""

import socketserver
import threading

import dns.message
import dns.rdata
import dns.resolver
import dns.rrset
import pytest
import trustme

from polycal.errors import PolycalError
from polycal.sync.addresses import Credentials
from polycal.sync.caldav import srv
from polycal.sync.caldav.discovery import find_home
from polycal.sync.client import Client
from tests.sync.servers import PASSWORD, USER

SERVICE = "_caldavs._tcp.example.test."


@pytest.fixture
def records(monkeypatch):
    """What a name server of the test's own answers, by type."""
    known = {}

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            query = dns.message.from_wire(self.request[0])
            answer, (question,) = dns.message.make_response(query), query.question
            kind = question.rdtype.name
            if isinstance(known.get(kind), bytes):
                cut_short = dns.rdata.GenericRdata(1, question.rdtype, known[kind])
                answer.answer.append(dns.rrset.from_rdata(SERVICE, 60, cut_short))
            elif str(question.name) == SERVICE and kind in known:
                answer.answer.append(dns.rrset.from_text(SERVICE, 60, "IN", kind, *known[kind]))
            self.request[1].sendto(answer.to_wire(), self.client_address)

    with socketserver.UDPServer(("127.0.0.1", 0), Handler) as name_server:
        threading.Thread(target=name_server.serve_forever, args=(0.02,), daemon=True).start()
        resolver = dns.resolver.Resolver(configure=False)
        resolver.port, resolver.nameservers = name_server.server_address[1], ["127.0.0.1"]
        monkeypatch.setattr(srv, "system_resolver", lambda: resolver)
        monkeypatch.setattr(srv, "_SECONDS", 0.5)
        yield known
        name_server.shutdown()


def home(address, user=USER, password=PASSWORD):
    with Client(Credentials(user, password)) as client:
        return find_home(client, address)


def redirect(site, target):
    site.intercept = lambda request: (301, {"Location": target}, b"")


@pytest.mark.parametrize("path", ["", "/", "/ada/", "/.well-known/caldav", "/nothing/here"])
def test_any_address_on_the_server_leads_to_the_account(server, path):
    assert home(server.url + path) == f"{server.url}/ada/"


def test_an_email_address_is_enough(secure, records):
    server = secure("dav.example.test", is_server=True)
    records["SRV"] = [
        "20 1 443 last.example.test.",
        "0 1 443 down.example.test.",
        "10 1 443 dav.example.test.",
    ]
    records["TXT"] = ['"path=/ada/"']
    assert home("ada@example.test", "ada@example.test") == "https://dav.example.test/ada/"
    assert server.requests[0].path == "/ada/"


@pytest.mark.parametrize("answer", [{}, {"SRV": ["0 0 0 ."]}])
def test_without_a_record_the_well_known_address_may_redirect_within_the_domain(
    secure, records, answer
):
    records |= answer
    secure("dav.example.test", is_server=True)
    redirect(secure("example.test"), "https://dav.example.test/")
    assert home("example.test") == "https://dav.example.test/ada/"


@pytest.mark.parametrize(
    "record", ["0 1 0 dav.example.test.", r"0 1 443 a\032b/.example.test.", "0 1 443 [.test.", None]
)
def test_a_malformed_record_falls_back_to_the_well_known_address(secure, records, record):
    records |= {"SRV": [record] if record else b"\0\1", "TXT": [r'"path=/\255\000 [" "\255"']}
    secure("example.test", is_server=True)
    assert home("example.test") == "https://example.test/ada/"


def test_a_redirect_to_the_servers_own_http_address_is_followed_over_https(secure, site, hosts):
    hosts["example.test", 80] = site.port
    moved = (301, {"Location": "http://example.test/ada/"}, b"")
    server = secure("example.test", is_server=True)
    server.intercept = lambda request: "well-known" in request.path and moved
    assert (home("https://example.test"), site.requests) == ("https://example.test/ada/", [])
    assert server.requests[1].path == "/ada/"


@pytest.mark.parametrize(
    ("folder", "typed", "elsewhere"),
    [
        ("", "/", (301, {"Location": "http://inner.test/remote.php/dav/"}, b"")),
        ("", "/", (500, {}, b"")),
        ("/cloud", "/cloud", (405, {}, b"")),
        ("/cloud", "/cloud/index.php/apps/calendar/", (302, {"Location": "/cloud/login"}, b"")),
    ],
)
def test_nextcloud_is_found_where_only_its_own_path_works(server, folder, typed, elsewhere):
    def nextcloud(request):
        if request.path == f"{folder}/remote.php/dav/":
            return server.answer(request._replace(path="/"))
        return request.path != "/ada/" and elsewhere

    server.intercept = nextcloud
    assert home(server.url + typed) == f"{server.url}/ada/"


def test_the_account_may_name_another_host_for_its_calendars(secure):
    links = "".join(
        f"<{name}><href xmlns='DAV:'>https://p7.cloud.test/9/</href></{name.split()[0]}>"
        for name in (
            "current-user-principal",
            "calendar-home-set xmlns='urn:ietf:params:xml:ns:caldav'",
        )
    )
    response = f"<response><propstat><prop>{links}</prop></propstat></response>"
    body = f"<multistatus xmlns='DAV:'>{response}</multistatus>"
    for name in ("dav.cloud.test", "p7.cloud.test"):
        secure(name).intercept = lambda request: (207, {}, body.encode())
    assert home("https://dav.cloud.test") == "https://p7.cloud.test/9/"


@pytest.mark.parametrize("how", ["dns", "redirect"])
@pytest.mark.parametrize("other", ["other.test", "notexample.test"])
def test_another_site_is_named_and_never_contacted(secure, records, how, other):
    stranger, own = secure(other), secure("example.test")
    if how == "dns":
        records["SRV"] = [f"0 1 443 {other}."]
    else:
        redirect(own, f"https://{other}/")
    with pytest.raises(PolycalError, match=f"another site, {other}, which was not sent"):
        home("example.test")
    assert stranger.requests == []


def test_no_redirect_leads_to_plain_http_or_to_this_computer(secure, site):
    own = secure("example.test")
    for target in ("http://dav.example.test/", "http://example.test:8080/", site.url):
        redirect(own, target)
        with pytest.raises(PolycalError, match="not secure"):
            home("https://example.test")
    assert site.requests == []


@pytest.mark.parametrize("fault", ["name", "issuer"])
def test_a_certificate_is_verified_before_anything_is_sent(secure, fault):
    wrong = {"certified": "other.test"} if fault == "name" else {"issuer": trustme.CA()}
    site = secure("example.test", **wrong)
    with pytest.raises(PolycalError, match=r"certificate of example\.test is not trusted"):
        home("https://example.test")
    assert site.requests == []


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("http://example.test/", "not encrypted"),
        ("ftp://example.test/", "not an address"),
        ("https://[/", "not an address"),
        ("https://example.test:port/", "not an address"),
        ("https://ada:secret@example.test/", "apart from the address"),
        ("nowhere.test", "was not found"),
    ],
)
def test_a_bad_address_is_named(address, cause):
    with pytest.raises(PolycalError, match=cause):
        home(address)


def test_a_wrong_password_and_a_site_without_caldav_are_told_apart(server, site):
    with pytest.raises(PolycalError, match="refused the user name or password"):
        home(server.url, password="wrong")
    site.pages["/"] = b"<html>Welcome"
    with pytest.raises(PolycalError, match="No CalDAV account"):
        home(site.url)
    redirect(site, "/")
    with pytest.raises(PolycalError, match="in a circle"):
        home(site.url)
