from dataclasses import replace
from datetime import date
from threading import Event

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QMessageBox

from polycal.group.edits import membership
from polycal.group.model.group import Group
from polycal.group.values.options import Options
from polycal.group.values.rhythm import Rhythm
from polycal.ui.dialogs.waiting import WaitDialog, wait_for
from polycal.ui.importing import import_busy, import_file, import_text, refresh_busy
from polycal.ui.state.background import Cancelled

TODAY = date(2027, 1, 4)
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def group():
    group = membership.add_people(Group(options=Options(timezone="UTC")), ["Ada", "Bo", "Cy"])
    ada, bo, cy = (person.id for person in group.people)
    return membership.connect(group, [(ada, bo), (ada, cy)], Rhythm.every(7))


@pytest.fixture
def driving(qtbot):
    """Runs `call`, and `act` on the modal dialog that it opens."""

    def drive(call, act, waits=False):
        failures, seen = [], []

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog is None or isinstance(dialog, WaitDialog) != waits:
                return
            timer.stop()
            seen.append(dialog)
            try:
                act(dialog)
                assert not dialog.isVisible()
            except BaseException as failure:
                failures.append(failure)
                dialog.reject()

        timer = QTimer(interval=5, timeout=look)
        timer.start()
        try:
            result = call()
        finally:
            timer.stop()
            if failures:
                raise failures[0]
        assert seen
        return result

    return drive


def lines(dialog):
    model = dialog.table.model()
    columns = range(min(3, model.columnCount()))
    return [tuple(model.index(row, c).data() for c in columns) for row in range(model.rowCount())]


def intervals(group):
    return {group.relationship_name(each.key): each.rhythm.interval for each in group.relationships}


def calendar(path, day):
    path.write_text(
        f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:Secret\nDTSTART:202701{day}T193000Z\n"
        "DURATION:PT1H\nEND:VEVENT\nEND:VCALENDAR\n",
        "utf-8",
    )
    return path


def test_the_preview_says_what_happens_and_enter_imports(qtbot, driving, group, tmp_path):
    path = tmp_path / "pairs.csv"
    path.write_text("a,b,every\nAda,Bo,14\nAda,Cy,7\nBo,<b>Di</b>,monthly\nBo,Cy,soon\n", "utf-8")

    def act(dialog):
        skipped, *others = lines(dialog)
        assert skipped[:2] == ("Bo & Cy", "Skip") and "“soon” is not an interval" in skipped[2]
        assert others == [
            ("Ada & Bo", "Update", "every 2 weeks (was every week)"),
            ("Bo & <b>Di</b>", "Add", "every month"),
            ("Ada & Cy", "Already here", "every week"),
        ]
        assert "1 person (<b>Di</b>)" in dialog.summary.text()
        assert {each.textFormat() for each in dialog.findChildren(QLabel)} == {Qt.PlainText}
        qtbot.keyClick(dialog.table, Qt.Key.Key_Return)

    result = driving(lambda: import_file(None, group, path, TODAY), act)
    assert intervals(result) == {"Ada & Bo": 14, "Ada & Cy": 7, "Bo & <b>Di</b>": 30}


def test_ambiguity_must_be_answered(qtbot, driving):
    text = "a\tb\tevery\tlast met\nAda\tBo\t7\t03/04/2026\nBo\tAda\t14\t\n"

    def act(dialog):
        for box in dialog.questions.findChildren(QComboBox):
            assert not dialog.confirm.isEnabled()
            qtbot.keyClick(box, Qt.Key.Key_End)
        qtbot.mouseClick(dialog.confirm, LEFT)

    (relationship,) = driving(lambda: import_text(None, Group(), text, TODAY), act).relationships
    assert (relationship.last_met, relationship.rhythm.interval) == (date(2026, 3, 4), 14)


def test_unlisted_relationships_go_only_when_asked(qtbot, driving, group):
    def act(dialog):
        assert not dialog.confirm.isEnabled()
        qtbot.keyClick(dialog.replace_all, Qt.Key.Key_Space)
        assert lines(dialog)[0][:2] == ("Ada & Cy", "Remove")
        qtbot.mouseClick(dialog.confirm, LEFT)

    result = driving(lambda: import_text(None, group, "Ada\tBo\tweekly", TODAY), act)
    assert intervals(result) == {"Ada & Bo": 7}


def test_escape_changes_nothing(qtbot, driving, group):
    def act(dialog):
        assert [line[:2] for line in lines(dialog)] == [("Di", "Add"), ("ada", "Already here")]
        qtbot.keyClick(dialog, Qt.Key.Key_Escape)

    assert driving(lambda: import_text(None, group, "ada\nDi", TODAY), act) is None


def test_choosing_among_thousands_of_contacts(qtbot, driving, group, tmp_path):
    path = tmp_path / "contacts.vcf"
    names = [f"Person {n}" for n in range(6000)] + ["Zoë Lind", "Zoë Ng", "Di", "Eve"]
    path.write_bytes("".join(f"BEGIN:VCARD\nFN:{name}\nEND:VCARD\n" for name in names).encode())

    def act(dialog):
        assert not dialog.confirm.isEnabled()
        qtbot.mouseClick(dialog.tick_all, LEFT)
        qtbot.mouseClick(dialog.confirm, LEFT)
        assert "at most 5,000 people" in dialog.error.text()
        qtbot.mouseClick(dialog.tick_none, LEFT)
        first = dialog.table.visualRect(dialog.lines.index(0, 0))
        qtbot.mouseClick(dialog.table.viewport(), LEFT, pos=first.center())
        qtbot.keyClick(dialog.table, Qt.Key.Key_Down)
        qtbot.keyClick(dialog.table, Qt.Key.Key_Space)
        qtbot.keyClicks(dialog.filter, "zoe")
        qtbot.mouseClick(dialog.tick_all, LEFT)
        assert dialog.confirm.text() == "Add 4 people"
        qtbot.mouseClick(dialog.confirm, LEFT)

    result = driving(lambda: import_file(None, group, path, TODAY), act)
    assert [person.name for person in result.people[3:]] == ["Di", "Eve", "Zoë Lind", "Zoë Ng"]


def test_a_calendar_asks_whose_it_is(qtbot, driving, group, tmp_path):
    path = calendar(tmp_path / "export.ics", "12")

    def act(dialog):
        assert lines(dialog) == [("Tue 12 Jan 2027", "19:30 – 20:30")]
        assert not dialog.confirm.isEnabled()
        qtbot.keyClicks(dialog.whose, "B")
        assert "Bo is busy at a usual meetup time on 1 day" in dialog.effect.text()
        qtbot.mouseClick(dialog.confirm, LEFT)

    result = driving(lambda: import_file(None, group, path, TODAY), act)
    assert [person.name for person in result.people if person.busy] == ["Bo"]


def test_busy_times_refresh_from_their_file_and_survive_its_loss(qtbot, driving, group, tmp_path):
    path, ada = calendar(tmp_path / "work.ics", "12"), group.people[0].id
    group = driving(
        lambda: import_busy(None, group, ada, path, TODAY),
        lambda dialog: qtbot.mouseClick(dialog.confirm, LEFT),
    )
    calendar(path, "20")
    assert refresh_busy(None, group, ada, TODAY).person[ada].busy.intervals[0][0].day == 20
    path.unlink()

    def act(box):
        assert isinstance(box, QMessageBox) and "work.ics cannot be read" in box.text()
        qtbot.keyClick(box, Qt.Key.Key_Return)

    assert driving(lambda: refresh_busy(None, group, ada, TODAY), act) is None


def test_a_slow_read_leaves_the_window_live_and_can_be_cancelled(qtbot, driving):
    stopped = Event()

    def endless(checkpoint):
        try:
            while not stopped.wait(0.005):
                checkpoint()
        finally:
            stopped.set()

    with pytest.raises(Cancelled):
        driving(
            lambda: wait_for(None, "big.ics", endless),
            lambda dialog: qtbot.keyClick(dialog, Qt.Key.Key_Escape),
            waits=True,
        )
    qtbot.waitUntil(stopped.is_set)


def test_a_whole_day_is_that_of_the_calendars_owner(qtbot, driving, group, tmp_path):
    group = membership.put_people(group, [replace(group.people[1], timezone="Asia/Tokyo")])
    path = tmp_path / "bo.ics"
    path.write_text(
        "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20270112\nEND:VEVENT\nEND:VCALENDAR\n", "utf-8"
    )
    result = driving(
        lambda: import_file(None, group, path, TODAY),
        lambda dialog: qtbot.mouseClick(dialog.confirm, LEFT),
    )
    assert f"{result.people[1].busy.intervals[0][0]:%d %H}" == "11 15"
