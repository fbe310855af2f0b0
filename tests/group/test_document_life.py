"""The life of a group among its copies, with exports and a clock that cannot be trusted."""

import os
import re
import shutil
from dataclasses import replace
from datetime import UTC, timedelta
from itertools import count
from pathlib import Path
from unittest import mock

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, precondition, rule

from polycal.formats.document.copies import may_publish, open_group
from polycal.formats.ics import export_calendar, keep_folder
from polycal.formats.saving import save_group
from polycal.group.edits import history
from polycal.group.model.timeline import Timeline
from polycal.group.planning.rewinding import ahead_notice, rewind
from polycal.group.planning.steps import with_current_plan
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.group.values.meetups import Status
from polycal.ui.state.undo import UndoHistory
from tests.group.test_state_machine import START, Life, pick, positions

OPTIONS = ExportOptions(days=21)


def events_in(path):
    """Each UID's start and sequence."""
    blocks = path.read_text("utf-8").split("BEGIN:VEVENT")[1:]
    found = [dict(re.findall(r"^(UID|DTSTART|SEQUENCE):(.*)", b, re.MULTILINE)) for b in blocks]
    assert len({each["UID"] for each in found}) == len(found)
    return {each["UID"]: (each["DTSTART"], int(each.get("SEQUENCE", 0))) for each in found}


class DocumentLife(Life):
    # Left to the plain machine, so that more steps go to files and dates.
    add_person = limit_person = import_calendar = pause = restore = unpin = go_away = relate = None
    share = gather_enough = None

    def __init__(self):
        super().__init__()
        self.root = Path(self.folder.name).resolve()
        self.home = mock.patch.dict(os.environ, POLYCAL_HOME=str(self.root / "home"))
        self.home.start()
        self.names = (self.root / f"{number}.polycal" for number in count())
        # The open file, and the one that the kept folder should follow.
        self.path = self.followed = next(self.names)
        self.files, self.digest, self.uid_owners = [self.path], None, {}

    def teardown(self):
        self.home.stop()
        super().teardown()

    @initialize()
    def publish(self):
        (self.root / "feed").mkdir()
        kept = keep_folder(self.group, self.root / "feed", self.today, OPTIONS, Audience())
        (self.feed,) = kept.files
        self.versions.current.group = replace(self.group, exports=kept.log)
        self.save(self.path)

    def save(self, path, **options):
        before, group = self.feed.read_bytes(), self.group
        expected = self.digest if path == self.path else None
        saved = save_group(group, path, self.today, expected, source=self.path, **options)
        self.versions.swap(group, saved.group)
        self.path, self.digest = path, saved.digest
        assert (saved.warning, open_group(path).group) == (None, self.group)
        assert may_publish(self.group, path)
        if options and self.group.id == START.id:
            self.followed = path
        if path == self.followed:
            self.check_events(self.feed)
        else:
            assert self.feed.read_bytes() == before

    def check_events(self, path):
        events, first = events_in(path), max(self.today, self.group.plan.start)
        coming = Timeline(self.group).appointments(first, first + timedelta(OPTIONS.days - 1))
        starts = {f"{each.start.astimezone(UTC):%Y%m%dT%H%M%SZ}" for _, each in coming}
        assert starts <= {start for start, _ in events.values()} or self.today < first
        assert len(events) == len(coming) or self.today < first
        for uid in events:
            assert self.uid_owners.setdefault(uid, self.group.id) == self.group.id

    def set_date(self, today):
        self.versions.pass_days(self.today, today)
        self.today = today

    @rule()
    def save_and_load(self):
        self.save(self.path)
        self.open(self.path)

    def open(self, path):
        opened = open_group(path)
        self.versions, self.path, self.digest = UndoHistory(opened.group), path, opened.digest

    @rule(which=positions)
    def switch_documents(self, which):
        self.save(self.path)
        self.open(pick(self.files, which))

    @rule()
    def save_as(self):
        self.files.append(next(self.names))
        self.save(self.files[-1])

    @rule(which=positions)
    def copy_by_hand(self, which):
        self.files.append(shutil.copy(pick(self.files, which), next(self.names)))

    @rule()
    def rename_by_hand(self):
        self.save(self.path)
        moved = self.path.rename(next(self.names))
        self.files[self.files.index(self.path)] = moved
        self.followed = moved if self.followed == self.path else self.followed
        self.open(moved)

    @precondition(lambda self: self.group.original)
    @rule()
    def replace_original(self):
        self.save(self.path, replace_original=True)

    @rule()
    def export(self):
        exported = export_calendar(self.group, self.root / "out.ics", self.today, OPTIONS)
        self.versions.current.group = replace(self.group, exports=exported.log)
        self.check_events(self.root / "out.ics")
        self.save(self.path)

    @rule(back=st.integers(1, 3).map(timedelta))
    def date_slips_back(self, back):
        self.set_date(self.today - back)

    @rule(leap=st.sampled_from([2, 9, 70]).map(timedelta), saves=st.booleans())
    def clock_is_wrong_for_a_while(self, leap, saves):
        today = self.today
        if self.group.plan.start > today:
            return
        past, one_offs = self.past(), set(history.advance(self.group, today).one_off)
        self.set_date(today + leap)
        self.edit(lambda g: replace(g, name=g.name + "!"))
        if saves:
            self.save(self.path)
        self.set_date(today)
        self.go_back()
        assert (self.past(), set(self.group.one_off)) == (past, one_offs)

    @precondition(lambda self: ahead_notice(self.group, self.today))
    @rule()
    def rewind(self):
        self.go_back()

    def go_back(self):
        self.versions.push(with_current_plan(rewind(self.group, self.today), self.today), "Back")
        assert ahead_notice(self.group, self.today) is None
        assert all(m.day < self.today or m.status is Status.UNPLANNED for m in self.group.history)

    @invariant()
    def nothing_is_recorded_twice(self):
        records = history.advance(self.group, self.today).history
        assert len({(m.key, m.day) for m in records}) == len(records)

    @invariant()
    def one_file_is_followed(self):
        if self.digest:
            ids = {file: open_group(file).group.id for file in self.files}
            assert len(set(ids.values())) == len(ids)
            assert ids[self.followed] == START.id


TestDocumentLife = DocumentLife.TestCase
TestDocumentLife.settings = settings(
    max_examples=8, stateful_step_count=25, phases=[Phase.generate]
)
