from dataclasses import replace

import pytest

from polycal.errors import PolycalError
from polycal.formats.ics import export_status, keep_folder, refresh_folder
from polycal.group.edits.history import advance
from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.edits.membership import add_people, put_people
from polycal.group.edits.regrouping import remove_people
from polycal.group.values.export_log import Audience, ExportOptions
from tests.formats.ics.calendars import (
    ADA_BO,
    MONDAY,
    day,
    export,
    household,
    meetups_in,
    planned_meetups,
    read_events,
    stored,
    with_days,
)

EACH = Audience(each=True)


def kept(group, folder, audience=EACH):
    return stored(group, keep_folder(group, folder, MONDAY, ExportOptions(days=60), audience))


def names_in(folder):
    return sorted(path.stem for path in folder.iterdir())


def test_without_a_folder_nothing_happens():
    group = household()
    assert refresh_folder(group, MONDAY) is group.exports


def test_a_save_rewrites_only_the_files_that_changed(tmp_path):
    group = kept(household(), tmp_path)
    assert refresh_folder(group, MONDAY) == group.exports
    before, inode = read_events(tmp_path / "Ada.ics"), (tmp_path / "Cy.ics").stat().st_ino
    group = move_meetup(group, ADA_BO, day(7), day(8), MONDAY)
    refresh_folder(group, MONDAY)
    after = read_events(tmp_path / "Ada.ics")
    assert meetups_in(after) == planned_meetups(group, MONDAY, 60, "a")
    assert (after[1].uid, after[1].sequence) == (before[1].uid, 1)
    assert (tmp_path / "Cy.ics").stat().st_ino == inode


def test_the_period_rolls_on_with_each_save(tmp_path):
    group = advance(kept(household(), tmp_path, Audience()), day(50))
    assert "save to extend" in export_status(group, day(50))
    group = replace(group, exports=refresh_folder(group, day(50)))
    assert meetups_in(read_events(tmp_path / "Home.ics")) == planned_meetups(group, day(50), 60)
    assert export_status(group, day(50)) is None


def test_links_keep_working_when_people_are_renamed_added_and_removed(tmp_path):
    group = kept(household(), tmp_path)
    group = add_people(put_people(group, [replace(group.person["a"], name="Adam")]), ["Ada"])
    (tmp_path / "Cy.ics").rename(tmp_path / "Cyrus.ics")
    group = with_days(remove_people(group, ["d"]))
    refresh_folder(group, MONDAY)
    assert names_in(tmp_path) == ["Ada", "Ada (2)", "Bo", "Cyrus", "Dee"]
    assert {event.title for event in read_events(tmp_path / "Ada.ics")} == {"Adam & Bo"}
    assert read_events(tmp_path / "Dee.ics") == read_events(tmp_path / "Ada (2).ics") == []
    assert not any("Dee" in path.read_text("utf-8") for path in tmp_path.iterdir())


def test_other_files_are_never_touched(tmp_path):
    (tmp_path / "Ada.ics").write_text("mine", "utf-8")
    export(household(), tmp_path / "Bo.ics", person_id="b")
    kept(replace(household(), id="neighbours"), tmp_path, Audience("c"))
    others = {path: path.read_bytes() for path in tmp_path.iterdir()}
    group = kept(household(), tmp_path)
    refresh_folder(with_days(remove_people(group, ["a", "b", "c"])), day(1))
    assert {path: path.read_bytes() for path in others} == others
    with pytest.raises(PolycalError, match="kept current for subscribers"):
        export(group, tmp_path / "Dee.ics")


def test_audiences_add_up_in_one_folder(tmp_path):
    group = kept(kept(household(), tmp_path, Audience("a")), tmp_path, Audience())
    refresh_folder(group, day(1))
    assert names_in(tmp_path) == ["Ada", "Home"]
    assert set(read_events(tmp_path / "Ada.ics")) < set(read_events(tmp_path / "Home.ics"))
    assert read_events(tmp_path / "Ada.ics")[0].day == day(7)


def test_a_folder_that_is_gone_or_is_another_is_reported_and_left_alone(tmp_path):
    folder = tmp_path / "synced"
    folder.mkdir()
    group = kept(household(), folder)
    folder.rename(tmp_path / "elsewhere")
    with pytest.raises(PolycalError, match="cannot be opened"):
        refresh_folder(group, MONDAY)
    folder.mkdir()
    with pytest.raises(PolycalError, match="no longer in"):
        refresh_folder(group, MONDAY)
    assert names_in(folder) == []
