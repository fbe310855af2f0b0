"""How quickly the window starts, turns pages and stays live: `python -m benchmarks.window`.

Set QT_QPA_PLATFORM, or run under xvfb-run, to measure a real window system.
"""

import gc
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from unittest.mock import patch

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QCheckBox, QFileDialog, QPushButton

from polycal.formats.document import save_document
from polycal.formats.samples import load_sample
from polycal.group.edits import membership
from polycal.group.model.group import Group
from polycal.group.parsing.times import parse_free_hours
from polycal.group.planning.steps import with_current_plan
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY
from polycal.group.values.people import Relationship, RelationshipKey, relationship_key
from polycal.group.values.rhythm import Rhythm
from polycal.ui.app import application
from polycal.ui.main_window import MainWindow
from polycal.ui.state.garbage import collect_when_idle

LAUNCHES = 15
TURNS = 12
HOUR = timedelta(hours=1)

# Both programs leave at the first turn of the event loop after a paint.
_LEAVE = "QTimer.singleShot(0, lambda: os._exit(0))"
_BARE = f"""
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow
class Label(QLabel):
    def paintEvent(self, event):
        super().paintEvent(event)
        {_LEAVE}
app = QApplication([])
window = QMainWindow()
window.setCentralWidget(Label("Hello"))
window.resize(1280, 800)
window.show()
app.exec()
"""
_POLYCAL = f"""
import os, sys
from PySide6.QtCore import QTimer
from polycal.cli import main
from polycal.ui.views.month.view import MonthView
paint = MonthView.paintEvent
def paint_and_leave(self, event):
    paint(self, event)
    {_LEAVE}
MonthView.paintEvent = paint_and_leave
main(sys.argv[1:])
"""


def random_group(people: int, relationships: int) -> Group:
    chance = random.Random(relationships)
    group = membership.add_people(Group(), (f"Person {number}" for number in range(people)))
    chosen: dict[RelationshipKey, None] = {}
    while len(chosen) < relationships:
        one, other = chance.sample(group.people, 2)
        chosen[relationship_key(one.id, other.id)] = None
    intervals = (7, 14, 14, 21, 28, 30, 42, 90)
    for position, days in enumerate(intervals):
        group = membership.connect(
            group, list(chosen)[position :: len(intervals)], Rhythm.every(days)
        )
    return group


def with_hours(group: Group) -> Group:
    """Office hours in two zones, two meetups a day, busy mornings, and teams of five."""
    hours, chance = parse_free_hours("Mon-Fri 09:00-17:00"), random.Random(len(group.people))
    today = datetime.combine(date.today(), datetime.min.time(), UTC)
    people = []
    for number, person in enumerate(group.people):
        starts = (today + DAY * day + HOUR * chance.randrange(8, 12) for day in range(84))
        busy = BusyTimes("", date.today() + DAY * 84, tuple((at, at + HOUR) for at in starts))
        zone = ("Europe/London", "Europe/Berlin")[number % 2]
        people.append(replace(person, free_hours=hours, daily_cap=2, timezone=zone, busy=busy))
    ids = [person.id for person in people]
    teams = (Relationship(tuple(ids[at : at + 5]), Rhythm.every(7)) for at in range(0, len(ids), 5))
    options = replace(group.options, timezone="Europe/London", minutes=60)
    group = replace(group, people=tuple(people), options=options)
    return membership.add_relationships(group, list(teams))


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def report_launch(folder: Path) -> None:
    programs = {"a bare PySide6 window": [_BARE]}
    for name, group in (
        ("9 relationships", load_sample("polycule")),
        ("500 relationships", random_group(100, 500)),
    ):
        path = folder / f"{name}.polycal"
        save_document(with_current_plan(group, date.today()), path)
        programs[f"a saved plan of {name}"] = [_POLYCAL, str(path)]
    times: dict[str, list[float]] = {name: [] for name in programs}
    for _ in range(LAUNCHES):
        for name, program in programs.items():
            launch = partial(
                subprocess.run, [sys.executable, "-c", *program], stderr=subprocess.DEVNULL
            )
            times[name].append(milliseconds(partial(launch, check=True)))
    bare = median(times["a bare PySide6 window"])
    for name, each in times.items():
        print(f"Launch to {name}: {median(each):.0f} ms ({median(each) / bare:.2f} × bare)")


def longest_stall(window: MainWindow, action: Callable[[], object], seconds: float = 0.2) -> float:
    """The longest wait of a 5 ms timer, from `action` until all background work is done.

    It ends once nothing has run for `seconds`.
    """
    loop, ticks = QEventLoop(), [time.perf_counter()]
    quiet: list[float] = []

    def tick() -> None:
        ticks.append(time.perf_counter())
        if window.background.busy or window.planner.advising:
            quiet.clear()
        quiet.append(ticks[-1])
        # What follows from the work, such as a repaint or a reminder, counts too.
        if quiet[-1] - quiet[0] > seconds:
            loop.quit()

    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, action)
    loop.exec()
    timer.stop()
    return 1000 * max(later - earlier for earlier, later in pairwise(ticks))


def painted(action: Callable[[], object]) -> float:
    def act_and_paint() -> None:
        action()
        for _ in range(2):
            QApplication.processEvents()

    return milliseconds(act_and_paint)


def report_writing(window: MainWindow, folder: Path) -> None:
    """Saving and exporting by the window's own commands, with only the file dialogs replaced."""

    def report(name: str, action: Callable[[], object]) -> None:
        print(f"  longest stall {name}: {longest_stall(window, action):.0f} ms")

    def click(kind: type[QPushButton] | type[QCheckBox], name: str) -> None:
        dialog = QApplication.activeModalWidget()
        control = dialog.findChild(kind, name) if dialog else None
        assert control, f"no {name} to click"
        control.click()

    def export(name: str, keep: bool) -> None:
        report(f"opening Export {name}", partial(window.run, "export"))
        if keep:
            longest_stall(window, partial(click, QPushButton, "everything"))
            longest_stall(window, partial(click, QCheckBox, "keep"))
        report(f"exporting {name}", partial(click, QPushButton, "export"))
        report("closing Export, which saves", partial(click, QPushButton, "done"))

    def save_and_turn() -> None:
        window.run("save")
        QTimer.singleShot(50, partial(window.run, "next"))

    def pick(parent: object, title: str, suggestion: str, kind: str) -> tuple[str, str]:
        return str(folder / Path(suggestion).name), kind

    folder.mkdir()
    with (
        patch.object(QFileDialog, "getSaveFileName", pick),
        patch.object(QFileDialog, "getExistingDirectory", return_value=str(folder)),
    ):
        # Any sign of change has the unsaved group copied again, after a delay.
        window.session.save_ended.emit()
        print(f"  longest stall autosaving: {longest_stall(window, lambda: None, 2):.0f} ms")
        report("saving", partial(window.run, "save"))
        export("to a file", keep=False)
        export("to a kept folder", keep=True)
        report("saving with a kept folder", partial(window.run, "save"))
        report("turning the month while saving", save_and_turn)
        report("exporting CSV", partial(window.run, "export_pairs"))
    assert not window.session.modified


def report_use(group: Group, folder: Path) -> None:
    window = MainWindow()
    session = window.session
    collect_when_idle(session, window.background)
    window.start()
    window.resize(1280, 800)
    size = len(group.relationships)
    longest_stall(window, partial(session.open, group))
    slower = replace(group.relationships[0], rhythm=Rhythm.every(10))
    edit = partial(session.edit, "Edit", lambda each: membership.put_relationships(each, [slower]))
    print(f"\n{len(group.people):,} people, {size:,} relationships")
    print(f"  longest stall from an edit until planned: {longest_stall(window, edit):.0f} ms")
    for view in window.header.tabs:
        session.set_day(session.today)
        longest_stall(window, partial(window.workspace.show_view, view))
        days = [painted(lambda: session.set_day(session.day + DAY)) for _ in range(TURNS)]
        pages = [painted(partial(window.workspace.turn, 1)) for _ in range(TURNS)]
        print(
            f"  {view:<8} day {median(days):4.0f} ms (worst {max(days):.0f}),"
            f" page {median(pages):4.0f} ms (worst {max(pages):.0f})"
        )
    longest_stall(window, partial(window.run, "month"))
    window.run("today")
    report_writing(window, folder / f"{size} relationships")
    print(f"  a full garbage collection, made in a pause: {milliseconds(gc.collect):.0f} ms")
    window.shut_down()
    window.hide()


def main() -> None:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["POLYCAL_HOME"] = folder
        # Both launches read compiled modules, as an installed copy does.
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        report_launch(Path(folder))
        print(f"Platform: {application().platformName()}")
        report_use(with_hours(random_group(60, 160)), Path(folder))
        report_use(random_group(100, 500), Path(folder))
        report_use(random_group(1000, 5000), Path(folder))


if __name__ == "__main__":
    main()
