import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

import polycal
from polycal.formats.document import load_document, save_document
from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.edits.membership import add_time_away
from polycal.group.values.dates import DateRange
from polycal.sync.caldav.calendars import calendars_of
from polycal.ui.dialogs.waiting import WaitDialog
from tests.formats.ics.calendars import ADA_BO, MONDAY, day, household, planned_meetups
from tests.sync.fixtures import busy_calendar
from tests.sync.servers import PASSWORD, USER, Phone


@pytest.fixture
def path(tmp_path):
    save_document(household(), tmp_path / "us.polycal")
    return tmp_path / "us.polycal"


def rest(user):
    """Saving ends, and then the sync that it starts."""
    for _ in range(2):
        user.settle()


def connect(user, server, path):
    def fill_in():
        user.choose("service", "Another CalDAV server")
        user.choose("days", "The next 4 weeks")
        for name, text in (("address", server.url), ("user", USER), ("password", "wrong")):
            user.type(name, text)
        user.click("confirm")
        user.settle()
        assert "refused the user name or password" in user.find("error").text()
        user.type("password", PASSWORD)
        user.click("confirm")

    user.launch(path).window.run("calendars")
    user.will_answer(fill_in)
    user.click("connect")
    rest(user)
    assert user.find("state").text() == "Synced just now: 7 added."
    user.click("cancel")
    return Phone(server, calendars_of("home")[0].url)


def move(user):
    user.session.edit("", lambda group: move_meetup(group, ADA_BO, day(14), day(15), MONDAY))


def test_a_calendar_follows_each_save_until_it_is_disconnected(user, server, ring, path):
    phone = connect(user, server, path)
    move(user)
    rest(user)
    assert phone.on(day(14)), "nothing unsaved is sent"
    user.save()
    rest(user)
    assert phone.meetups(MONDAY) == planned_meetups(user.group, MONDAY, 28)
    assert (user.session.modified, load_document(path).group.exports.synced.days) == (False, 28)

    user.click("calendars_state")
    user.will_answer(lambda: (user.click("discreet"), user.click("confirm")))
    user.click("options")
    rest(user)
    user.session.step(-1)
    user.settle()
    user.click("sync_now")
    rest(user)
    assert phone.on(day(14)), "undo takes back the move, and not the discretion"
    assert {each.summary.value for each in phone.events()} == {"Meetup"}
    user.will_answer(lambda: (user.click("remove"), user.click("confirm")))
    user.click("disconnect")
    rest(user)
    assert (phone.ask("GET")[0], ring, user.group.exports.synced) == (404, {}, None)


def test_a_calendar_is_picked_and_keeps_the_form_that_another_computer_gave_it(
    user, server, ring, path
):
    phone = Phone(server, "/ada/default/").make_calendar("Family")
    account = {"caldav": server.url, "user": USER, "password": PASSWORD, "today": MONDAY}
    polycal.Group.open(path).sync(calendar="Family", days=7, discreet=True, **account)
    polycal.Group.open(path).disconnect(today=MONDAY)

    def fill_in():
        user.choose("service", "Another CalDAV server")
        user.choose("calendar", "One that I already have…")
        for name, text in (("address", server.url), ("user", USER), ("password", PASSWORD)):
            user.type(name, text)
        user.click("confirm")
        assert "choose one of yours" in user.find("notes").text()
        user.choose("calendar", "Family")
        user.choose("reminder", "An hour before")
        user.click("confirm")

    user.launch(path).window.run("calendars")
    user.will_answer(fill_in)
    user.click("connect")
    rest(user)
    assert user.find("form").text() == "Shows discreet titles."
    assert [(e.summary.value, "valarm" in e.contents) for e in phone.events()] == [
        ("Meetup", True)
    ] * 3


def test_giving_up_on_a_slow_server_keeps_what_was_entered(user, server, path):
    release = threading.Event()
    server.intercept = lambda request: release.wait() and None
    seen = []

    def give_up():
        if isinstance(user.dialog, WaitDialog):
            user.click("cancel")
        else:
            QTimer.singleShot(10, give_up)

    def fill_in():
        user.choose("service", "Another CalDAV server")
        for name, text in (("address", server.url), ("user", USER), ("password", PASSWORD)):
            user.type(name, text)
        give_up()
        user.click("confirm")
        seen.append(user.find("user").text())
        user.click("cancel")

    user.launch(path).window.run("calendars")
    user.will_answer(fill_in)
    user.click("connect")
    release.set()
    assert (seen, calendars_of("home")) == ([USER], [])


def test_connecting_from_the_export_dialog_first_gives_the_group_a_file(user, tmp_path):
    user.launch(group=household())
    user.will_pick(tmp_path / "new.polycal")
    titles = []
    user.click("export_calendar")
    user.settle()

    def look():
        if user.dialog.windowTitle() == "Connect a Calendar":
            titles.append(user.find("service").currentText())
            user.click("cancel")
        else:
            user.will_answer(look)

    user.will_answer("Save…", look)
    user.click("connect")
    assert (titles, user.window.location.path.name) == (["iCloud"], "new.polycal")


def test_changes_on_a_phone_are_offered_on_opening(user, server, ring, path, qtbot):
    phone = connect(user, server, path)
    phone.move(day(7), day(8))
    phone.delete(day(2))
    phone.move(day(21), day(22))
    server.requests.clear()
    user.window.does.files.open(path)
    qtbot.waitUntil(lambda: "3 meetups were moved or deleted" in user.notices)
    assert server.writes == []
    user.session.edit("", lambda g: add_time_away(g, "a", DateRange(day(22), day(22))))
    user.settle()

    def decide():
        user.click("confirm")
        assert "Mon 25 Jan: Ada & Bo. Ada is away" in user.find("notes").text()
        user.settle()
        user.click("put_back")

    user.will_answer(decide)
    user.click("remote0")
    rest(user)
    assert ([p.day for p in user.group.pins], [s.day for s in user.group.skips]) == (
        [day(8)],
        [day(2)],
    )
    assert phone.meetups(MONDAY) == planned_meetups(user.group, MONDAY, 28)
    assert "moved or deleted" not in user.notices


def test_without_a_keyring_each_sync_asks(user, server, path, qtbot):
    phone, asked = connect(user, server, path), []

    def enter():
        user.type("password", PASSWORD)
        asked.append(user.click("confirm"))

    move(user)
    for count in (1, 2):
        user.will_answer(enter)
        user.save()
        qtbot.waitUntil(lambda count=count: len(asked) == count)
        rest(user)
    assert phone.on(day(15))


def test_the_window_stays_live_reports_failure_and_lets_a_sync_end_before_quitting(
    user, server, ring, path, qtbot
):
    phone, release = connect(user, server, path), threading.Event()
    server.intercept = lambda request: request.method == "PUT" and release.wait() and (403, {}, b"")
    move(user)
    user.press("Ctrl+S")
    qtbot.waitUntil(lambda: user.find("calendars_state").text() == "Syncing 1 of 1…")
    user.click("next")
    release.set()
    rest(user)
    failed = "is not up to date. 1 event failed (Monday 2027-01-18: Ada & Bo). 127.0.0.1 does not"
    assert failed in user.notices
    release.clear()
    server.intercept = lambda request: release.wait() and None
    user.click("sync0")
    user.will_answer(release.set)
    assert user.window.close()
    assert phone.on(day(15))


def test_a_link_is_read_when_pasted_on_opening_and_on_demand(user, site, path, qtbot):
    site.pages["/s3cret"] = busy_calendar(day(7))
    user.launch(path)
    QApplication.clipboard().setText(f"{site.url}/s3cret")
    user.will_answer(lambda: (user.choose("who", "Ada"), user.click("confirm")))
    user.press("Ctrl+V")
    rest(user)
    assert "new busy times of Ada, which clashed with 1 meetup" in user.notices
    assert user.find("calendars_state").text() == "Busy times read just now"
    assert (
        user.group.dated_plan.meets(ADA_BO, day(7)),
        user.group.dated_plan.meets(ADA_BO, MONDAY),
    ) == (False, True)
    user.save()
    assert "s3cret" not in path.read_text("utf-8")

    site.pages["/s3cret"] = busy_calendar(day(7), day(40))
    user.window.does.files.open(path)
    qtbot.waitUntil(lambda: len(user.group.person["a"].busy.intervals) == 2)
    rest(user)
    site.pages["/s3cret"] = busy_calendar()
    user.press("F5")
    rest(user)
    assert "The busy times of Ada stay as they were" in user.notices
    assert len(user.group.person["a"].busy.intervals) == 2

    user.click("links0")
    user.will_answer("Forget")
    user.click("remove_link")
    assert user.group.person["a"].busy is None


def test_a_document_without_calendars_loads_no_network_code(path):
    script = (
        "import sys; from pathlib import Path; from PySide6.QtTest import QTest;"
        "from polycal.ui.app import application; from polycal.ui.main_window import MainWindow;"
        "app = application(); window = MainWindow(); window.start(Path(sys.argv[1]));"
        "QTest.qWait(350); window.shut_down();"
        "sys.exit(any(name in sys.modules for name in ('ssl', 'keyring', 'polycal.ui.syncing')))"
    )
    assert subprocess.call([sys.executable, "-c", script, path], cwd=Path(__file__).parents[3]) == 0
