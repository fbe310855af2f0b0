import gzip
import logging
import sys
import time
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from polycal.errors import PolycalError
from polycal.formats.document import decode, encode
from polycal.sync import links
from tests.formats.ics.calendars import MONDAY, day, household
from tests.sync.fixtures import busy_calendar
from tests.sync.servers import HANG_UP, Site

PATH = "/private-s3cret/basic.ics?key=s3cret"


@pytest.fixture
def linked(site):
    site.pages[PATH] = busy_calendar(day(1), day(9))
    reading = links.read(household(), "a", [site.url.replace("http", "webcal") + PATH], MONDAY)
    links.keep(reading)
    return replace(links.with_readings(household(), [reading]), plan=None)


def refreshed(group, today=MONDAY):
    links.keep(reading := links.refresh(group, "a", today))
    return links.with_readings(group, [reading])


def test_the_document_holds_the_times_and_nothing_of_the_link(linked, site, private_home):
    assert not any(word in encode(linked) for word in (b"s3cret", b"127.0.0.1", b"Therapy"))
    (file,) = private_home.rglob("*.json")
    assert sys.platform == "win32" or file.stat().st_mode & 0o077 == 0
    site.pages[PATH] = busy_calendar(day(3))
    group = refreshed(decode(encode(linked), "").group)
    assert [start.date() for start, _ in group.person["a"].busy.intervals] == [day(3)]
    assert links.last_read(group.person["a"]) == pytest.approx(time.time(), abs=60)
    # Its times are not the ones last read, so they are as old as their horizon shows.
    assert datetime.fromtimestamp(links.last_read(linked.person["a"]), UTC).date() == MONDAY


def test_an_unchanged_calendar_is_no_edit_until_it_reaches_much_further(linked, site):
    site.pages[PATH] = busy_calendar(day(1), day(9), day(100))
    group = refreshed(linked)
    assert refreshed(group, day(20)) is group
    assert refreshed(group, day(60)).person["a"].busy.until == day(426)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((200, {}, busy_calendar()), "no busy times at all"),
        ((200, {}, b""), "not a calendar"),
        ((200, {}, busy_calendar(day(2))[:-20]), "cut short"),
        ((200, {}, b"<!DOCTYPE html><p>Sign in"), "web page"),
        ((404, {}, b""), "may have been reset"),
        ((503, {}, b""), "fault of its own"),
        ((200, {"Content-Length": 2**40}, b""), "more than the limit of 100 MB"),
        ((200, {"Content-Length": 999, "Connection": "close"}, b"BEGIN"), "broke off"),
        ((302, {"Location": "file:///s3cret"}, b""), "not secure"),
        (HANG_UP, "broke off"),
    ],
)
def test_a_failed_or_empty_looking_fetch_says_why_without_the_link(linked, site, answer, cause):
    site.intercept = lambda request: answer
    with pytest.raises(PolycalError, match=cause) as failure:
        refreshed(linked)
    assert "s3cret" not in str(failure.value)


def test_a_packed_answer_is_unpacked_within_the_limit(site, monkeypatch):
    def read(data):
        site.intercept = lambda request: (200, {"Content-Encoding": "gzip"}, gzip.compress(data))
        return links.read(household(), "a", [site.url], MONDAY).busy

    assert len(read(busy_calendar(day(1))).intervals) == 1
    monkeypatch.setattr(links, "MAX_CALENDAR_MEGABYTES", 1)
    with pytest.raises(PolycalError, match="more than the limit of 1 MB"):
        read(bytes(2**21))


@pytest.mark.parametrize("answer", [(500, {}, b""), (302, {"Location": "/error"}, b"")])
def test_a_link_that_answers_only_browsers_is_read(linked, site, answer):
    site.pages[PATH] = busy_calendar(day(3))
    site.intercept = lambda request: "Chrome/" not in request.headers["User-Agent"] and answer
    assert len(refreshed(linked).person["a"].busy.intervals) == 1
    assert all("polycal/" in each.headers["User-Agent"] for each in site.requests)


def test_no_log_holds_the_link(linked, caplog):
    caplog.set_level(logging.DEBUG)
    refreshed(linked)
    assert "s3cret" not in caplog.text


def test_a_links_own_password_does_not_follow_it_to_another_site(site, start):
    other = start(Site())
    other.pages["/a.ics"] = busy_calendar(day(1))
    site.intercept = lambda request: (302, {"Location": f"{other.url}/a.ics"}, b"")
    link = site.url.replace("//", "//ada:s3cret@") + "/my calendar é.ics"
    assert links.read(household(), "a", [link], MONDAY).busy.intervals
    assert "Authorization" in site.requests[0].headers
    assert not {"Authorization", "Referer"} & other.requests[0].headers.keys()


def test_a_document_alone_cannot_make_polycal_connect(linked, site):
    links.forget(linked.person["a"])
    site.requests.clear()
    with pytest.raises(PolycalError, match="does not have the link"):
        refreshed(linked)
    assert site.requests == []
