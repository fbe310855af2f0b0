"""A copy never publishes as its original, and a document that has moved carries on."""

import errno
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import polycal
from polycal.cli import main
from polycal.formats import storage
from polycal.formats.document import encode, load_document, save_document
from polycal.formats.document.copies import may_publish, open_group
from polycal.formats.document.places import path_at
from polycal.formats.ics import keep_folder
from polycal.formats.saving import save_group
from polycal.group.edits.history import is_under_way
from polycal.group.values.export_log import Audience, ExportOptions
from tests.groups import MONDAY, day, household

US, COPY = Path("us.polycal"), Path("what-if.polycal")
TODAY = ("--today", str(MONDAY))
WHOLE, CUT = 33, 13


@pytest.fixture(autouse=True)
def published(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("feed").mkdir()
    Path("few.csv").write_text("person_a,person_b,every\nAda,Bo,7\n", "utf-8")
    log = keep_folder(household(), Path("feed"), MONDAY, ExportOptions(), Audience()).log
    save_document(replace(household(), exports=log), US)
    assert len(feed()) == WHOLE


def uids(path):
    return set(re.findall(r"^UID:(.*)", path.read_text("utf-8"), re.MULTILINE))


def feed():
    (file,) = Path("feed").iterdir()
    return uids(file)


def plan(*arguments):
    assert main(["plan", *TODAY, *map(str, arguments)]) == 0


def cut(path, *arguments, save_as=None):
    plan(path, "--pairs", "few.csv", "--save", save_as or path, *arguments)


def exported(path):
    assert main(["export", str(path), "-o", "out.ics", *TODAY]) == 0
    return uids(Path("out.ics"))


def is_original(path):
    return open_group(Path(path)).group.id == household().id


def test_saving_under_another_name_makes_a_copy_and_says_so(capsys):
    before = feed()
    cut(US, save_as=COPY)
    assert "This is a copy. Calendars go on following the original, us" in capsys.readouterr().err
    own = exported(COPY)
    assert (feed(), own & before, len(own)) == (before, set(), CUT)
    cut(US, save_as=COPY)
    assert exported(COPY) == own


@pytest.mark.parametrize("name", ["what-if.polycal", "elsewhere/us.polycal"])
@pytest.mark.parametrize("copy", [shutil.copy, shutil.copy2])
def test_a_file_copied_by_hand_is_a_copy(copy, name):
    Path("elsewhere").mkdir()
    before, path = feed(), Path(copy(US, name))
    assert open_group(path).group.id == open_group(path).group.id != household().id
    assert is_under_way(open_group(path).group, MONDAY)
    cut(path)
    assert (feed(), exported(path) & before, is_original(US)) == (before, set(), True)
    US.unlink()
    assert not is_original(path)


@pytest.mark.parametrize("name", ["ours.polycal", "elsewhere/us.polycal"])
def test_a_moved_document_carries_on_and_an_old_copy_stays_a_copy(name, capsys):
    Path("elsewhere").mkdir()
    before = feed()
    Path("attic").mkdir()
    shutil.copy(US, "attic")
    cut(US.rename(name))
    assert len(feed()) == CUT and feed() < before
    assert "copy" not in capsys.readouterr().err
    assert not is_original("attic/us.polycal")


def test_a_copy_stays_one_when_its_original_is_renamed():
    shutil.copy(US, COPY)
    cut(US)
    assert (is_original(US.rename("ours.polycal")), is_original(COPY)) == (True, False)


def test_a_copy_is_told_in_a_folder_that_another_computer_knows_by_another_path():
    US.write_bytes(encode(load_document(US).group, "D:/Dropbox/us.polycal"))
    COPY.write_bytes(US.read_bytes() + b"\n")
    assert (is_original(US), is_original(COPY)) == (True, False)


def test_of_two_files_in_format_1_the_younger_is_the_copy():
    old = Path(
        shutil.copy(Path(__file__).parents[2] / "fixtures" / "format-1.polycal", "z.polycal")
    )
    os.utime(old, (10**9, 10**9))
    young = Path(shutil.copy(old, "a.polycal"))
    assert [bool(open_group(each).group.original) for each in (old, young)] == [False, True]


def test_a_copy_that_replaces_the_original_takes_over_and_can_hand_back(monkeypatch, tmp_path):
    before, opened = feed(), open_group(US).group
    cut(US, save_as=COPY)
    plan(COPY, "--save", COPY, "--replace-original")
    assert len(feed()) == CUT and feed() < before
    assert not may_publish(opened, US)
    monkeypatch.setenv("POLYCAL_HOME", str(tmp_path / "another computer"))
    plan(US, "--save", US)
    assert (len(feed()), len(load_document(US).group.relationships)) == (CUT, 3)
    plan(US, "--save", US, "--replace-original")
    assert (len(feed()), is_original(COPY)) == (WHOLE, False)


def test_a_copy_of_a_copy_saved_over_the_original_takes_its_place():
    before, data = feed(), US.read_bytes()
    cut(US, save_as=COPY)
    plan(COPY, "--save", "third.polycal")
    plan("third.polycal", "--save", US)
    assert len(feed()) == CUT and feed() < before
    kept = Path("us.replaced-2027-01-04.polycal")
    assert (kept.read_bytes(), is_original(kept)) == (data, False)


def test_a_script_that_renames_its_output_over_the_original_carries_on():
    before = feed()
    cut(US, save_as=COPY)
    COPY.replace(US)
    plan(US, "--save", US)
    assert len(feed()) == CUT and feed() < before


def test_the_backup_is_a_copy_unless_it_is_put_back():
    cut(US)
    assert not is_original("us.polycal.bak")
    US.write_bytes(b"")
    plan("us.polycal.bak", "--save", US)
    assert (is_original(US), len(feed())) == (True, WHOLE)


def test_a_replaced_document_is_kept_for_good_and_can_be_put_back(capsys):
    data, kept = US.read_bytes(), Path("us.replaced-2027-01-04.polycal")
    for _ in range(3):
        plan("few.csv", "--save", US)
    assert capsys.readouterr().err == f"polycal: The file that was replaced is kept as {kept}.\n"
    plan("few.csv", "--save", US, "--time", "18:00")
    assert (kept.read_bytes(), len(list(Path().glob("us.replaced-*")))) == (data, 2)
    plan(kept, "--save", US)
    assert (is_original(US), is_original(kept)) == (True, False)


def test_the_api_follows_the_same_rules(caplog):
    before, group = feed(), polycal.Group.open(US)
    group.add_relationship("Cy", "Di", every=7)
    group.save(COPY, today=MONDAY)
    assert "This is a copy" in caplog.text
    assert feed() == before
    assert not uids(*group.export("out.ics", today=MONDAY)) & before
    group.save(US, today=MONDAY)
    assert len(feed()) > WHOLE and not list(Path().glob("*.replaced-*"))
    with pytest.raises(polycal.PolycalError, match="is a polycal document"):
        group.export(COPY, today=MONDAY)
    group.save("new.polycal", today=MONDAY, replace_original=True)
    assert (is_original("new.polycal"), is_original(US)) == (True, False)


def test_a_script_that_saves_a_backup_goes_on_as_the_original():
    before, group = feed(), polycal.Group.open(US)
    for days in (7, 14):
        group.save("backup.polycal", today=MONDAY)
        group.add_relationship("Cy", f"Every {days}", every=days)
        assert uids(*group.export("out.ics", today=MONDAY)) & before
        group.save(US, today=MONDAY)
    assert (is_original(US), is_original("backup.polycal")) == (True, False)
    assert not exported("backup.polycal") & feed()


def test_a_script_that_renames_the_old_file_away_before_saving_carries_on():
    group = polycal.Group.open(US)
    US.rename("old.polycal")
    group.save(US, today=MONDAY)
    assert (is_original(US), is_original("old.polycal")) == (True, False)


def test_when_the_second_write_fails_the_first_still_counts(monkeypatch):
    write, written = storage._replace, []

    def only_once(path, data):
        if path.name in written:
            raise OSError(errno.ENOSPC, "No space left on device")
        written.append(path.name)
        write(path, data)

    opened = open_group(US)
    with monkeypatch.context() as patch:
        patch.setattr(storage, "_replace", only_once)
        saved = save_group(replace(opened.group, name="Ours"), US, day(7), opened.digest)
    assert "Your changes were saved" in saved.warning and not saved.complete
    assert load_document(US).group.name == "Ours"
    again = save_group(saved.group, US, day(7), saved.digest)
    assert (again.warning, load_document(US).group) == (None, saved.group)


def test_a_document_does_not_give_the_accounts_name_away(monkeypatch, tmp_path):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    plan(US, "--save", US)
    assert load_document(US).saved_as == "~/us.polycal"
    assert not is_original(shutil.copy(US, "feed"))


@pytest.mark.parametrize("place", ["//server.invalid/share/us.polycal", r"\\server.invalid\a\b"])
def test_a_document_cannot_send_polycal_to_a_network_share(place):
    assert path_at(place, US) is None


def nights(*arguments):
    for night in range(4, 7):
        assert main(["plan", *map(str, arguments), "--today", f"2027-01-0{night}"]) == 0


def test_a_nightly_backup_replaces_the_last_one_unless_that_was_worked_on():
    before = feed()
    for night in range(3):
        group = polycal.Group.open(US)
        group.add_person(f"Newcomer {night}")
        group.save(US, today=MONDAY)
        group.save(COPY, today=MONDAY)
    nights(US, "--save", COPY)
    assert (list(Path().glob("*.replaced-*")), feed(), is_original(US)) == ([], before, True)
    cut(COPY)
    data = COPY.read_bytes()
    nights(US, "--save", COPY)
    assert [each.read_bytes() for each in Path().glob("*.replaced-*")] == [data]


def test_a_table_planned_every_night_leaves_nothing_but_another_group_is_kept():
    nights("few.csv", "--save", "other.polycal")
    assert not list(Path().glob("*.replaced-*"))
    plan(US, "--save", COPY)
    data = COPY.read_bytes()
    nights("other.polycal", "--save", COPY)
    assert [each.read_bytes() for each in Path().glob("*.replaced-*")] == [data]


def test_saving_under_dated_names_keeps_the_uids_with_replace_original():
    before, last = feed(), US
    for name in ("us-1.polycal", "us-2.polycal"):
        plan(last, "--save", name, "--replace-original")
        last = name
    assert uids(*polycal.Group.open(last).export("out.ics", today=MONDAY)) == before


def test_a_backup_in_format_1_never_becomes_the_original():
    old, backup = Path("old.polycal"), Path("backups/old.polycal")
    backup.parent.mkdir()
    for file in (old, backup):
        shutil.copy(Path(__file__).parents[2] / "fixtures" / "format-1.polycal", file)
    for _ in range(3):
        polycal.Group.open(old).save(backup, today=day(7))
    assert (is_original(old), is_original(backup)) == (True, False)
    assert len(list(backup.parent.glob("*.replaced-*"))) == 1
