"""What real servers and programs are reported to do, each played by a front before Radicale."""

import re
from dataclasses import replace

import pytest

from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.values.export_log import ExportOptions
from polycal.sync.caldav import connecting
from polycal.sync.caldav.calendars import Calendar, calendars_of
from polycal.sync.routine import Routine
from tests.formats.ics.calendars import ADA_BO, MONDAY, day, household
from tests.sync.servers import PASSWORD, USER, Phone


@pytest.fixture
def week(account):
    """With meetups on days 0, 2 and 4."""
    account.connect(days=7).settle(household())
    return account


def moved():
    return move_meetup(household(), ADA_BO, MONDAY, day(1), MONDAY)


def remove(account):
    return connecting.remove_events(account.calendar, household(), PASSWORD)


def test_stripped_events_follow_a_plan_that_has_changed_and_keep_a_note(week):
    week.phone.edit(MONDAY, ("SUMMARY", "DESCRIPTION:Bring cake\r\nSUMMARY"))
    week.phone.strip()
    assert week.forget().connect(days=7).settle(moved()).summary() == "3 changed"
    assert week.phone.on(day(1)).description.value == "Bring cake"


def test_an_event_that_was_moved_and_stripped_is_offered_and_not_doubled(week):
    week.phone.move(MONDAY, day(1))
    week.phone.strip()
    (change,) = week.forget().connect(days=7).sync(household()).remote_changes
    assert str(change).startswith("Monday 2027-01-04: Ada & Bo. Moved to Tuesday")
    assert week.settle(change.take(household(), MONDAY)).added == 0


def test_a_calendar_in_the_bin_is_gone(week):
    kind = b'<x:deleted-calendar xmlns:x="http://nextcloud.com/ns"/>'

    def binned(request):
        status, headers, body = week.server.answer(request)
        own = re.escape(path.encode())
        body = re.sub(rb"(%s</href>.*?)<C:calendar ?/>" % own, rb"\1" + kind, body, count=1)
        return status, headers | {"Content-Length": len(body)}, body

    path, week.server.intercept = week.phone.path, binned
    assert "no longer at" in str(week.sync(moved()).failure)
    assert week.server.writes == []
    assert week.connect(days=7).settle(moved()).added == 3
    assert len(calendars_of("home")) == 1


def test_a_server_that_wants_the_uid_as_the_name_is_written_to(account):
    def zimbra(request):
        if request.method == "PUT":
            uid = re.search(rb"UID:(.*)\r", request.body)[1].decode()
            wanted = f"{request.path.rpartition('/')[0]}/{uid}.ics"
            return request.path != wanted and (302, {"Location": wanted}, b"")
        return None

    account.server.intercept = zimbra
    account.connect(days=7).settle(household())
    assert account.settle(moved()).summary() == "1 changed"


@pytest.mark.parametrize(("keeps_description", "status"), [(True, 201), (False, 201), (True, 303)])
def test_a_server_may_choose_the_calendars_address(account, keeps_description, status):
    def gmx(request):
        if request.method != "MKCALENDAR":
            return None
        made.append(f"/ada/{len(made)}/")
        body = request.body if keeps_description else request.body.replace(b"polycal-", b"")
        account.server.answer(request._replace(path=made[-1], body=body))
        return status, {"Location": made[-1]} if status == 303 else {}, b""

    made, account.server.intercept = [], gmx
    account.connect(days=7).settle(household())
    assert account.connect(days=7).settle(household()).writes == 0
    assert account.forget().connect(days=7).settle(household()).writes == 0
    # Without proof that polycal made it, it is never deleted.
    assert (made, remove(account)) == (["/ada/0/"], not keeps_description)


def test_a_chosen_calendar_is_shared_found_again_and_never_deleted(account):
    Phone(account.server, "/ada/family/").make_calendar("Family").add_own_event()
    home, club = household(), replace(household(), id="club")
    for group in (club, home):
        assert account.connect(group, days=1, existing="Family").sync(group).summary() == "1 added"
    home = replace(home, exports=connecting.log_with_reach(home, MONDAY))
    assert account.forget().connect(home, days=None).sync(home).writes == 0
    assert (remove(account), len(account.phone.events())) == (True, 2)
    account.phone.ask("DELETE", "own.ics")
    account.connect(club, existing="family")
    assert connecting.remove_events(account.calendar, club, PASSWORD)
    assert account.phone.events() == []


def without(account, name, status, whole):
    """The event is listed, but asking for it fails: alone, or with the whole request."""

    def intercept(request):
        if name in request.path and request.method != "DELETE":
            return status, {}, b""
        if request.method != "REPORT" or name.encode() not in request.body:
            return None
        if whole:
            return status, {}, b""
        _, _, body = account.server.answer(request)
        failed = f"<status>HTTP/1.1 {status} Sorry</status></response>".encode()
        pattern = rb"(?s)(%s</href>).*?</response>" % name.encode()
        return 207, {}, re.sub(pattern, rb"\1" + failed, body)

    account.server.intercept = intercept


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("status", [404, 500])
def test_an_event_that_is_listed_and_not_handed_over_blocks_nothing(week, status, whole):
    week.phone.edit(day(2), ("SUMMARY:", "SUMMARY:!"))
    without(week, week.phone.name_on(day(2)), status, whole)
    report = week.sync(moved())
    named = report.failure if status == 500 else report.remote_changes[0]
    assert (report.summary(), "2027-01-06: Bo & Cy" in str(named)) == ("1 changed", True)
    assert (remove(week), week.phone.ask("GET")[0]) == (False, 404)


def test_an_event_that_cannot_be_read_is_not_doubled_from_another_computer(week):
    without(week, week.phone.name_on(day(2)), 500, whole=False)
    report = week.forget().connect(days=7).sync(household())
    assert (report.writes, "1 event failed" in str(report.failure)) == (0, True)


@pytest.mark.parametrize("status", [400, 403, 409, 412, 415, 500])
def test_an_event_that_is_refused_is_named_and_the_rest_are_written(account, status):
    account.connect(days=7)
    account.server.intercept = lambda request: b"Ada & Bo" in request.body and (status, {}, b"")
    report = account.sync(household())
    assert (report.added, f"({status})" in str(report.failure)) == (2, True)
    assert "1 event failed (Monday 2027-01-04: Ada & Bo)" in str(report.failure)


def test_a_server_may_answer_404_to_the_deletion_of_a_calendar(week):
    def cyrus(request):
        is_calendar = request.method == "DELETE" and request.path == week.phone.path
        return is_calendar and week.server.answer(request) and (404, {}, b"")

    week.server.intercept = cyrus
    assert (remove(week), week.phone.ask("GET")[0]) == (False, 404)


def test_a_stored_password_is_found_for_a_home_on_another_host(secure, tmp_path):
    secure("p7.cloud.test", is_server=True)
    link = (
        "<current-user-principal><href>https://p7.cloud.test/ada/</href></current-user-principal>"
    )
    body = (
        f"<multistatus xmlns='DAV:'><response><propstat><prop>{link}</prop></propstat></response>"
    )
    secure("dav.cloud.test").intercept = lambda r: (207, {}, f"{body}</multistatus>".encode())
    asked = []

    def password_for(account, whose):
        asked.append(account)
        return PASSWORD

    for _ in range(2):
        routine = Routine(household(), MONDAY, None, None, password_for, print, print)
        routine.connect("https://dav.cloud.test", USER, None, {})
    assert asked == [None, "ada at p7.cloud.test"]


@pytest.mark.parametrize(
    ("address", "is_same"),
    [("caldav.icloud.com", True), ("icloud.com", False), ("https://caldav.icloud.com:8443", False)],
)
def test_a_record_of_release_1_1_knows_its_partition_hosts_front(address, is_same):
    calendar = Calendar("home", "https://p7-caldav.icloud.com/1/a/", USER, None, ExportOptions())
    assert calendar.is_at(address) == is_same
