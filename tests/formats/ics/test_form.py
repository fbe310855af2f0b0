"""No kept folder or top-up shows more than it did, unless the user asks for that."""

import re
from dataclasses import replace

import pytest

from polycal.formats.ics.folder import WouldReveal, keep_folder, refresh_folder
from polycal.formats.ics.form import last_form
from polycal.group.edits.membership import put_relationships
from polycal.group.values.export_log import Audience, ExportOptions
from tests.formats.ics.calendars import ADA_BO, MONDAY, export, household, stored

DISCREET, PLAIN = ExportOptions(7, discreet=True), ExportOptions(7)


def kept(group, folder, options, audience=None, may_reveal=False):
    exported = keep_folder(group, folder, MONDAY, options, audience or Audience(), may_reveal)
    return stored(group, exported)


def shown(folder):
    return " ".join(path.name + path.read_text("utf-8") for path in sorted(folder.iterdir()))


def with_note():
    group = household()
    return put_relationships(group, [replace(group.relationship[ADA_BO], note="Ask about Tom")])


@pytest.mark.parametrize("is_forgotten", [False, True])
@pytest.mark.parametrize(
    ("first", "then", "news"),
    [
        (DISCREET, PLAIN, "names and places"),
        (PLAIN, ExportOptions(7, notes=True), "private notes"),
        (PLAIN, ExportOptions(14), "meetups further ahead"),
    ],
)
def test_a_further_file_does_not_make_the_others_show_more(
    tmp_path, first, then, news, is_forgotten
):
    group, before = kept(with_note(), tmp_path, first, Audience("a")), shown(tmp_path)
    if is_forgotten:
        group = replace(group, exports=replace(group.exports, folder=None))
    with pytest.raises(WouldReveal, match=f"would also see {news}") as refusal:
        kept(group, tmp_path, then, Audience("b"))
    assert (refusal.value.reserved, shown(tmp_path)) == (first, before)
    assert kept(group, tmp_path, then, Audience("b"), True).exports.folder.options == then


@pytest.mark.parametrize("states_its_form", [True, False])
def test_an_older_version_of_the_document_leaves_a_folder_discreet(tmp_path, states_its_form):
    older = kept(with_note(), tmp_path, ExportOptions(7, notes=True))
    kept(older, tmp_path, DISCREET)
    (file,) = tmp_path.iterdir()
    if not states_its_form:
        file.write_bytes(re.sub(rb"X-POLYCAL-FORM.*\n", b"", file.read_bytes()))
    assert refresh_folder(older, MONDAY).folder.options.discreet
    assert not re.search("Ada|park|Tom", shown(tmp_path))


def test_a_discreet_folder_does_not_name_the_group(tmp_path):
    kept(with_note(), tmp_path, replace(DISCREET, series=True, notes=True, reminder_minutes=5))
    assert not re.search("Home|Ada|park|Tom", shown(tmp_path))


def test_asking_for_names_is_not_asking_for_notes():
    assert ExportOptions(discreet=True, notes=True).but(discreet=False) == ExportOptions()


def test_a_top_up_for_each_is_as_reserved_as_anyones_own_export(tmp_path):
    group = export(household(), tmp_path / "a.ics", days=7, notes=True)[0]
    each = replace(group.exports.last, audience=Audience(each=True))
    group = replace(group, exports=group.exports.after(each))
    group = export(group, tmp_path / "a.ics", person_id="a", days=7)[0]
    assert last_form(group, Audience(each=True)) == PLAIN
    group = export(group, tmp_path / "a.ics", person_id="b", days=7, discreet=True)[0]
    assert last_form(group, Audience(each=True)) == DISCREET


def test_a_top_up_stays_discreet_after_a_folder_is_kept(tmp_path):
    group = export(household(), tmp_path / "a.ics", days=7, discreet=True)[0]
    assert last_form(kept(group, tmp_path, PLAIN), Audience()) == DISCREET


@pytest.mark.parametrize("discreet", [True, False])
@pytest.mark.parametrize("has_titles", [True, False])
def test_a_form_that_a_release_forgot_is_read_from_the_events(tmp_path, discreet, has_titles):
    log = export(household(), tmp_path / "a.ics", MONDAY, "a", days=7, discreet=discreet)[0].exports
    sources = {
        source: replace(each, events=tuple(replace(sent, shown=None) for sent in each.events))
        for source, each in log.sources.items()
    }
    log = replace(log, last=None, sources=log.sources if has_titles else sources)
    form = last_form(replace(household(), exports=log), Audience("a"))
    assert form == (ExportOptions(discreet=True) if discreet else None)
