"""`polycal export`, `polycal sync` and `--busy NAME=LINK`, and the API's same powers."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import keyring.errors
import pytest

import polycal
from polycal.cli import main
from polycal.formats.document import load_document, save_document
from polycal.formats.ics import keep_folder
from polycal.group.edits.meetup_edits import move_meetup, skip_meetup
from polycal.group.edits.membership import remove_relationships
from polycal.group.edits.regrouping import remove_people
from polycal.group.planning import steps
from polycal.group.planning.steps import Approach
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.sync import link_store
from polycal.sync.caldav.calendars import calendars_of
from tests.formats.ics.calendars import (
    ADA_BO,
    BO_CY,
    MONDAY,
    day,
    household,
    planned_meetups,
    read_events,
    with_days,
)
from tests.sync.fixtures import busy_calendar, hosts, ring, server, site, start  # noqa: F401
from tests.sync.servers import PASSWORD, USER, Phone

DOCUMENT = Path("us.polycal")


@pytest.fixture(autouse=True)
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_document(household(), DOCUMENT)

    def run(line, today=MONDAY, status=0):
        code = main([*line.split(), "--today", str(today)])
        printed = "".join(capsys.readouterr())
        assert code == status, printed
        return printed

    return run


@pytest.fixture
def phone(run, server, monkeypatch):
    monkeypatch.setenv("POLYCAL_PASSWORD", PASSWORD)
    assert "6 added" in run(f"sync us.polycal --caldav {server.url} --user {USER} --days 21")
    return Phone(server, calendars_of("home")[0].url)


def stored():
    return load_document(DOCUMENT).group


def edit(change):
    save_document(change(stored()), DOCUMENT)


def test_a_top_up_holds_only_new_events_and_the_checklist_lasts(run):
    run("export us.polycal -o a.ics --days 21 --discreet")
    edit(
        lambda g: skip_meetup(
            move_meetup(g, ADA_BO, day(14), day(15), MONDAY), BO_CY, day(16), MONDAY
        )
    )
    printed = run("export us.polycal -o b.ics --only-new --changes", day(1))
    assert [(each.day, each.title) for each in read_events(Path("b.ics"))] == [(day(21), "Meetup")]
    assert "Changes to Cy’s meetups:\n• Cancelled: Wednesday 2027-01-20" in printed
    for printed in (printed, run("export us.polycal -o b.ics --only-new --tick-off", day(1))):  # noqa: B020
        assert "Move by hand: Monday 2027-01-18: Meetup. Move it to Tuesday" in printed
        assert "Delete by hand: Wednesday 2027-01-20: Meetup\n" in printed
    assert "by hand" not in run("export us.polycal -o b.ics --only-new", day(1))


def test_export_refreshes_the_kept_folder(run, tmp_path):
    exported = keep_folder(household(), tmp_path, MONDAY, ExportOptions(), Audience())
    edit(lambda g: with_days(remove_relationships(replace(g, exports=exported.log), [BO_CY])))
    run("export us.polycal -o a.ics")
    assert {each.title for each in read_events(exported.files[0])} == {"Ada & Bo", "Cy & Dee"}


@pytest.mark.parametrize("name", ["other.polycal", "other.ics"])
def test_export_refuses_to_overwrite_a_document(run, name):
    before = Path(shutil.copy(DOCUMENT, name)).read_bytes()
    run(f"export us.polycal -o {name}", status=2)
    assert Path(name).read_bytes() == DOCUMENT.read_bytes() == before


@pytest.mark.parametrize("command", ["export us.polycal -o a.ics", "sync us.polycal"])
def test_unsent_weeks_are_improved_before_they_are_sent(run, phone, monkeypatch, command):
    asked, best_plan = [], steps.best_plan
    monkeypatch.setattr(steps, "best_plan", lambda r: asked.append(r.approach) or best_plan(r))
    edit(lambda g: move_meetup(g, ADA_BO, day(70), day(71), MONDAY))
    edit(lambda g: replace(g, plan=replace(g.plan, refined_until=day(30))))
    run(command)
    assert (asked, stored().plan.refined_until > day(84)) == ([Approach.ONWARD], True)


def test_sync_keeps_the_calendar_current_and_the_document_free_of_addresses(run, phone, server):
    assert not any(
        word in DOCUMENT.read_text("utf-8") for word in ("127.0.0.1", PASSWORD, "polycal-")
    )
    before = DOCUMENT.read_bytes()
    assert "nothing to write" in run("sync us.polycal")
    assert "1 added in a dry run" in run("sync us.polycal --dry-run", day(1))
    assert DOCUMENT.read_bytes() == before
    run("sync us.polycal --days 14", day(10))
    assert phone.meetups(day(10)) == planned_meetups(stored(), day(10), 14)
    assert stored().exports.last_day_sent == day(23)
    assert "It has been removed" in run("sync us.polycal --disconnect --remove-events")
    assert (phone.ask("GET")[0], stored().exports.synced) == (404, None)


def test_a_calendar_stays_discreet_until_that_is_taken_back(run, phone, server):
    for flags in ("--discreet", "--reminder 30", f"--caldav {server.url} --user {USER}"):
        run(f"sync us.polycal {flags}")
        assert {each.summary.value for each in phone.events()} == {"Meetup"}
    assert "valarm" in phone.on(MONDAY).contents
    run("sync us.polycal --no-discreet --no-reminder")
    assert (phone.on(MONDAY).summary.value, "valarm" in phone.on(MONDAY).contents) == (
        "Ada & Bo",
        False,
    )


def test_a_second_computer_keeps_the_form_and_says_so(run, phone, server, private_home):
    assert "shows discreet titles from now on" in run("sync us.polycal --discreet --reminder 30")
    shutil.rmtree(private_home / "calendars")
    printed = run(f"sync us.polycal --caldav {server.url} --user {USER}")
    assert ("show discreet titles" in printed, "nothing to write" in printed) == (True, True)
    shutil.rmtree(private_home / "calendars")
    result = polycal.Group.open(DOCUMENT).sync(caldav=server.url, user=USER, today=MONDAY)
    assert (result.added, result.changed, result.deleted) == (0, 0, 0)


def test_an_existing_calendar_is_chosen_where_none_can_be_made(run, server, monkeypatch):
    monkeypatch.setenv("POLYCAL_PASSWORD", PASSWORD)
    phone = Phone(server, "/ada/default/").make_calendar("Family")
    server.intercept = lambda request: request.method == "MKCALENDAR" and (403, {}, b"")
    line = f"sync us.polycal --caldav {server.url} --user {USER} --days 7"
    for wrong in ("", "--calendar Work"):
        assert "with --calendar: “Family”" in run(f"{line} {wrong}", status=2)
    assert "3 added" in run(f"{line} --calendar family")
    assert "It stays" in run("sync us.polycal --disconnect --remove-events")
    assert phone.events() == []
    account = {"caldav": server.url, "user": USER, "today": MONDAY}
    polycal.Group.open(DOCUMENT).sync(calendar=f"{server.url}/ada/default", **account)
    assert phone.meetups(MONDAY) == planned_meetups(stored(), MONDAY, 7)


def test_a_locked_keyring_is_named(run, ring, phone, server, monkeypatch):
    def locked(*_):
        raise keyring.errors.KeyringLocked

    for method in ("get_password", "set_password", "delete_password"):
        monkeypatch.setattr(keyring.get_keyring(), method, locked)
    assert "keyring is locked" in run(f"sync us.polycal --caldav {server.url} --user {USER}")
    monkeypatch.delenv("POLYCAL_PASSWORD")
    assert "keyring is locked" in run("sync us.polycal", status=2)
    assert "Delete “ada at 127.0.0.1”" in run("sync us.polycal --disconnect")


def test_an_export_that_shows_more_than_the_last_says_so(run):
    run("export us.polycal -o a.ics --person Ada --discreet")
    assert "these are everyone’s meetups" in run("export us.polycal -o b.ics --only-new")
    assert {each.title for each in read_events(Path("b.ics"))} == {"Meetup"}
    assert "it shows names and places" in run("export us.polycal -o a.ics --person Ada")


def test_a_dry_run_of_connecting_makes_nothing(run, server, monkeypatch):
    monkeypatch.setenv("POLYCAL_PASSWORD", PASSWORD)
    printed = run(f"sync us.polycal --caldav {server.url} --user {USER} --person Ada --dry-run")
    assert "Ada’s calendar at 127.0.0.1: 13 added in a dry run" in printed
    assert (server.writes, calendars_of("home")) == ([], [])


def test_remote_changes_wait_for_a_flag(run, phone):
    phone.move(day(7), day(8))
    assert "Left as it is: Monday 2027-01-11" in run("sync us.polycal")
    assert "Taken into the plan" in run("sync us.polycal --take-changes")
    assert [pin.day for pin in stored().pins] == [day(8)]
    phone.delete(day(8))
    run("sync us.polycal --put-back")
    assert phone.meetups(MONDAY) == planned_meetups(stored(), MONDAY, 21)


def test_a_copy_does_not_publish_but_a_renamed_document_does(run, phone, server):
    shutil.copy(DOCUMENT, "what-if.polycal")
    server.requests.clear()
    assert "This is a copy" in run("sync what-if.polycal", status=2)
    assert "polycal sync" not in run("plan us.polycal --time 18:00 --save other.polycal")
    assert "This is a copy" in run("sync other.polycal", status=2)
    assert server.requests == []
    assert "next `polycal sync us.polycal`" in run("plan us.polycal --time 18:00 --save us.polycal")
    DOCUMENT.rename("ours.polycal")
    assert "1 added" in run("sync ours.polycal", day(1))


def test_the_password_comes_from_the_keyring_or_is_missed(run, ring, phone, monkeypatch):
    monkeypatch.delenv("POLYCAL_PASSWORD")
    run("sync us.polycal")
    ring.clear()
    assert "Set POLYCAL_PASSWORD" in run("sync us.polycal", status=2)


def test_a_link_is_planned_around_and_read_again_by_sync(run, site):
    site.pages["/s3cret.ics?a=b"] = busy_calendar(day(7))
    printed = run(f"plan us.polycal --busy Ada={site.url}/s3cret.ics?a=b --json --save us.polycal")
    meetings = json.JSONDecoder().raw_decode(printed)[0]["meetings"]
    assert {"Ada" in m["people"] for m in meetings if m["date"] == str(day(7))} <= {False}
    site.pages["/s3cret.ics?a=b"] = busy_calendar(day(7), day(21))
    assert "Re-planned: Ada & Bo moved from 2027-01-25" in run("sync us.polycal")
    known, site.pages["/s3cret.ics?a=b"] = stored().person["a"].busy, busy_calendar()
    for line in (
        "sync us.polycal",
        f"plan us.polycal --busy Ada={site.url}/s3cret.ics?a=b --save us.polycal",
    ):
        assert "Ada’s busy times stay as they were" in run(line)
    assert stored().person["a"].busy == known


def test_a_link_is_deleted_once_no_saved_document_uses_it(run, site):
    def on_disk():
        return {link.addresses[0][-5:] for _, link in link_store.known()}

    site.pages["/a.ics"] = site.pages["/b.ics"] = busy_calendar(day(7))
    run(f"plan us.polycal --busy Ada={site.url}/a.ics --save us.polycal")
    run("plan us.polycal --save copy.polycal")
    run(f"plan us.polycal --busy Ada={site.url}/b.ics --save us.polycal")
    assert on_disk() == {"a.ics", "b.ics"}
    run(f"plan copy.polycal --busy Ada={site.url}/b.ics --save copy.polycal")
    assert on_disk() == {"b.ics"}
    edit(lambda group: steps.ready_to_send(remove_people(group, ["a"]), MONDAY))
    run("plan us.polycal --save us.polycal")
    assert on_disk() == {"b.ics"}
    Path("ada.ics").write_bytes(site.pages["/a.ics"])
    run("plan copy.polycal --busy Ada=ada.ics --save copy.polycal")
    assert on_disk() == set()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("plan us.polycal --busy https://x.test/s3cret?a=b", "not a link alone"),
        ("plan us.polycal --busy Zed=https://x.test/s3cret?a=b", "called “Zed”"),
        ("plan us.polycal --busy Ada=http://x.test/s3cret", "not encrypted"),
        ("plan us.polycal --busy Ada=ftp://x.test/s3cret", "begin with https:"),
        ("plan us.polycal --busy Ada=webcal://x.test/s3cret", "x.test was not found"),
        ("sync us.polycal", "No calendar is connected"),
        ("sync us.polycal --caldav https://x.test", "go together"),
    ],
)
def test_bad_input_is_named_without_the_secret(run, line, cause):
    printed = run(line, status=2)
    assert (cause in printed, "s3cret" in printed) == (True, False)


def test_the_api_has_the_same_powers(server, site):
    group, site.pages["/a.ics"] = polycal.Group.open(DOCUMENT), busy_calendar(day(7))
    group.export("a.ics", today=MONDAY, days=21)
    account = {"password": PASSWORD, "today": MONDAY}
    assert group.sync(caldav=server.url, user=USER, days=21, **account).added == 6
    group.set_busy_calendar("Ada", f"{site.url}/a.ics", today=MONDAY)
    assert "instead of Monday 2027-01-11" in group.changes_for("Bo", today=MONDAY)
    assert group.checklist(today=MONDAY, tick_off=True)
    assert group.checklist(today=MONDAY) == []
    group.export("b.ics", today=MONDAY, days=28, only_new=True)
    first, top_up = ({each.uid for each in read_events(Path(f))} for f in ("a.ics", "b.ics"))
    assert top_up
    assert top_up.isdisjoint(first)
    phone = Phone(server, calendars_of("home")[0].url)
    phone.delete(day(4))
    result = group.sync(**account)
    assert (result.changed > 0, len(result.remote_changes)) == (True, 1)
    assert group.sync(remote_changes="take", **account).remote_changes == ()
    assert phone.meetups(MONDAY) == planned_meetups(stored(), MONDAY, 21)
    with pytest.raises(polycal.PolycalError, match="refused the user name"):
        group.sync(password="wrong", today=MONDAY)
    group.disconnect(today=MONDAY)
    assert calendars_of("home") == []
    with pytest.raises(polycal.PolycalError, match="Save the group first"):
        polycal.Group().sync()
