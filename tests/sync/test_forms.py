"""A calendar's form belongs to the calendar, whichever computer writes to it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from polycal.errors import PolycalError
from polycal.formats.document import load_document
from polycal.formats.document.copies import as_copy
from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.edits.membership import put_relationships
from polycal.group.values.export_log import ExportOptions
from polycal.sync import store
from polycal.sync.caldav import connecting
from polycal.sync.caldav.calendars import calendars_of
from tests.formats.ics.calendars import ADA_BO, MONDAY, day, household
from tests.sync.servers import Phone, stripped

RELEASED = Path(__file__).parents[1] / "fixtures" / "calendar-1.1"
FORMS = [
    {"discreet": True, "reminder_minutes": 30},
    {"notes": True},
    {"all_day": True, "reminder_minutes": 60},
]


@pytest.fixture
def group():
    home = household()
    return put_relationships(home, [replace(home.relationship[ADA_BO], note="Ask, about Tom")])


@pytest.fixture
def computer(monkeypatch, tmp_path):
    return lambda name: monkeypatch.setenv("POLYCAL_HOME", str(tmp_path / name))


def tells(account, words="Ada|Bo|park|garden|Tom"):
    return bool(re.search(words, account.phone.ask("GET")[1].partition("BEGIN:VEVENT")[2]))


@pytest.mark.parametrize("is_stripped", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_another_computer_learns_the_form(account, group, form, is_stripped):
    account.connect(group, days=5, **form).settle(group)
    if is_stripped:
        account.phone.strip()
    report = account.forget().connect(group, days=None).settle(group)
    assert report.form == ExportOptions(5, **form)
    assert (report.added, report.changed, report.deleted) == (0, 3 * is_stripped, 0)


@pytest.mark.parametrize(
    "choices", [{"discreet": True}, {"notes": False}, {"days": 3}, {"reminder_minutes": None}]
)
def test_two_computers_agree_on_a_change_of_form(account, group, computer, choices):
    first = ExportOptions(5, notes=True, reminder_minutes=15)
    for name in "ab":
        computer(name)
        account.connect(group, days=5, notes=True, reminder_minutes=15).settle(group)
    connecting.choose_form(account.calendar, choices)
    for name in "bab":
        account.settle(group)
        computer(name)
        assert account.settle(group).form == first.with_choices(choices)
        assert account.server.writes == []


def test_names_come_back_everywhere_once_they_are_asked_for(account, group, computer):
    for name in "ab":
        computer(name)
        account.connect(group, days=5, discreet=True).settle(group)
    connecting.choose_form(account.calendar, {"discreet": False})
    account.settle(group)
    computer("a")
    assert (account.settle(group).writes, tells(account)) == (0, True)


def test_a_choice_on_a_computer_that_is_behind_changes_only_that(account, group, computer):
    for name in "ab":
        computer(name)
        account.connect(group, days=5).settle(group)
    for name, choices in (("a", {"discreet": True}), ("b", {"reminder_minutes": 5})):
        computer(name)
        connecting.choose_form(account.calendar, choices)
        report = account.settle(group)
    assert report.form == ExportOptions(5, reminder_minutes=5, discreet=True)


@pytest.mark.parametrize(
    ("choices", "words"), [({"discreet": True}, "Ada"), ({"notes": False}, "Tom")]
)
def test_a_server_that_keeps_no_marks_shows_no_more_either(
    account, group, computer, choices, words
):
    server = account.server
    server.intercept = lambda request: server.answer(request._replace(body=stripped(request.body)))
    for name in "ab":
        computer(name)
        account.connect(group, days=5, notes=True).settle(group)
    connecting.choose_form(account.calendar, choices)
    account.settle(group)
    computer("a")
    assert account.settle(group, day(3)).added == 1
    assert not tells(account, words)
    assert account.settle(group, day(3)).writes == 0


def test_retitled_and_stripped_events_are_no_leave_to_tell_names(account, group):
    account.connect(group, days=1, discreet=True).settle(group)
    account.phone.edit(MONDAY, ("SUMMARY:Meetup", "SUMMARY:Dinner"))
    account.phone.strip()
    assert account.forget().connect(group, days=5).settle(group).form.discreet


def test_editing_the_calendar_cannot_make_it_tell_names(account, group):
    account.connect(group, days=5, discreet=True).settle(group)
    account.phone.edit(MONDAY, ("FORM:1 5 - discreet", "FORM:9 5 - notes"))
    assert account.settle(group, day(3)).added == 1
    assert not tells(account)


def test_a_moved_event_turns_discreet_too_and_stays_where_it_is(account, group):
    account.connect(group, days=3, notes=True, reminder_minutes=5).settle(group)
    account.phone.move(MONDAY, day(1))
    account.phone.edit(day(1), ("LOCATION", "X-APPLE-STRUCTURED-LOCATION:The park\r\nLOCATION"))
    connecting.choose_form(account.calendar, {"discreet": True})
    for writes in (2, 0):
        report = account.sync(group)
        assert (report.writes, len(report.remote_changes), tells(account)) == (writes, 1, False)
    account.settle(move_meetup(group, ADA_BO, MONDAY, day(1), MONDAY))


@pytest.mark.parametrize("told_by", ["document", "name"])
def test_a_calendar_without_events_stays_discreet(account, group, told_by):
    account.connect(group, days=5, discreet=told_by == "name")
    if told_by == "document":
        connecting.choose_form(account.calendar, {"discreet": True})
        group = replace(group, exports=connecting.log_with_reach(group, MONDAY))
    assert account.forget().connect(group, days=5).settle(group).form.discreet


def test_nothing_is_written_to_a_calendar_whose_form_cannot_be_seen(account, group):
    account.connect(group, days=5, discreet=True).settle(group)
    account.server.intercept = lambda request: request.method != "PROPFIND" and (500, {}, b"")
    with pytest.raises(PolycalError, match="does not hand it over"):
        account.forget().connect(group)
    assert calendars_of("home") == []


def test_a_deleted_calendars_successor_has_its_form(account, group):
    account.connect(group, days=5, discreet=True).phone.ask("DELETE")
    assert account.connect(group, days=None).settle(group).form == ExportOptions(5, discreet=True)


@pytest.mark.parametrize("is_copy", [False, True])
def test_a_persons_calendar_does_not_become_everyones(account, group, is_copy):
    Phone(account.server, "/ada/shared/").make_calendar("Shared")
    account.connect(group, "a", days=5, existing="Shared").settle(group)
    other = as_copy(group, Path("us.polycal")) if is_copy else group
    with pytest.raises(PolycalError, match="for Ada’s meetups alone"):
        account.forget().connect(other, existing="Shared")


def test_a_copy_is_discreet_in_its_originals_discreet_calendar(account, group):
    Phone(account.server, "/ada/shared/").make_calendar("Shared")
    account.connect(group, days=1, existing="Shared", discreet=True).settle(group)
    copy = as_copy(group, Path("us.polycal"))
    assert account.connect(copy, days=1, existing="Shared").sync(copy).summary() == "1 added"
    assert (len(account.phone.events()), tells(account)) == (2, False)


@pytest.mark.parametrize("where", ["here", "elsewhere", "stripped"])
def test_a_discreet_calendar_of_release_1_1_carries_on(account, where):
    """The fixture is what polycal 1.1 sent and stored for `--days 21 --discreet --reminder 30`."""
    group = load_document(RELEASED / "us.polycal").group
    text = (RELEASED / "calendar.json").read_text("utf-8").replace("SERVER", account.server.url)
    written = json.loads(text)
    account.phone = phone = Phone(account.server, written["record"]["url"]).make_calendar("Ours")
    for name, event in written["events"].items():
        phone.ask("PUT", name, stripped(event.encode()) if where == "stripped" else event.encode())
    if where == "here":
        store.write(store.folder("calendars") / written["file"], written["record"])
        (account.calendar,) = calendars_of(group.id)
    else:
        account.connect(group, days=None)
    report = account.settle(group)
    assert report.form == ExportOptions(21, reminder_minutes=30, discreet=True)
    assert report.summary() == ("5 changed" if where == "stripped" else "")
    key = group.relationships[0].key
    moved = move_meetup(group, key, day(9), day(10), MONDAY)
    assert account.settle(moved, day(3)).summary() == "1 added, 1 changed"
