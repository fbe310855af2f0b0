"""Regenerates the pictures in docs/images from the real window: `python -m docs.screenshots`."""

import os
import tempfile
import time
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QLocale
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QWidget

from polycal.formats.samples import load_sample
from polycal.group.edits import meetup_edits, membership
from polycal.group.model.group import Group
from polycal.group.values import clock
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY, DateRange
from polycal.ui.app import application
from polycal.ui.exporting.dialog import ExportDialog
from polycal.ui.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"
FIRST_DAY = date(2027, 3, 1)
ZONE = "Europe/London"
# A fictional calendar: days after a Monday, and the hours from and to.
BUSY_HOURS = ((0, 13, 16), (1, 9, 10), (1, 15, 17), (2, 14, 17), (3, 12, 14), (4, 9, 11))


class Studio:
    def __init__(self) -> None:
        self.today = FIRST_DAY
        self.window = MainWindow(lambda: self.today)
        self.window.start()
        self.window.resize(1280, 720)
        self.window.does.viewing.set_appearance("light")

    def settle(self) -> None:
        quiet_turns = 0
        while quiet_turns < 10:
            QApplication.processEvents()
            time.sleep(0.01)
            working = self.window.background.busy or self.window.planner.advising
            quiet_turns = 0 if working else quiet_turns + 1

    def now(self) -> datetime:
        return datetime(self.today.year, self.today.month, self.today.day, 12, 40, tzinfo=UTC)

    def open(self, group: Group, days_later: int) -> None:
        self.today = FIRST_DAY
        self.window.session.open(group)
        self.settle()
        self.today += DAY * days_later
        self.window.session.check_clock()
        self.window.session.edit("", lambda group: replace(group, review_from=self.today))

    def shoot(self, name: str, widget: QWidget | None = None) -> None:
        self.settle()
        (widget or self.window).grab().save(str(IMAGES / f"{name}.png"))


def with_busy_times(group: Group, name: str) -> Group:
    monday = datetime(FIRST_DAY.year, FIRST_DAY.month, FIRST_DAY.day, tzinfo=UTC)
    intervals = tuple(
        (
            monday + timedelta(7 * week + day, hours=start),
            monday + timedelta(7 * week + day, hours=end),
        )
        for week in range(4)
        for day, start, end in BUSY_HOURS
    )
    busy = BusyTimes("", FIRST_DAY + DAY * 365, intervals)
    return membership.put_people(group, [replace(group.named(name), busy=busy)])


def take_pictures(studio: Studio) -> None:
    window, session = studio.window, studio.window.session
    studio.open(load_sample("polycule", ZONE), days_later=9)
    away = DateRange(FIRST_DAY + DAY * 21, FIRST_DAY + DAY * 24)
    session.edit("", lambda group: membership.add_time_away(group, group.named("Fern").id, away))
    studio.settle()
    meetup = session.timeline.between(FIRST_DAY + DAY * 17, away.first)[0]
    session.edit("", lambda g: meetup_edits.pin_meetup(g, meetup.key, meetup.day, studio.today))
    studio.shoot("month")
    export = ExportDialog(session.group, studio.today, window.background, window)
    export.show()
    studio.shoot("export", export)
    export.reject()

    studio.open(load_sample("friends", ZONE), days_later=0)
    session.set_day(FIRST_DAY + DAY * 24)
    window.run("heat")
    studio.shoot("heat")

    studio.open(with_busy_times(load_sample("team", ZONE), "Lyra"), days_later=16)
    window.run("week")
    session.set_focus(session.group.named("Lyra").id)
    studio.shoot("week")

    session.set_focus(None)
    session.set_day(FIRST_DAY + DAY * 17)
    window.does.viewing.set_appearance("dark")
    window.run("network")
    studio.shoot("network")


def main() -> None:
    os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "1.5"}
    with tempfile.TemporaryDirectory() as folder:
        os.environ["POLYCAL_HOME"] = folder
        QLocale.setDefault(QLocale("en_GB"))
        application().setFont(QFont("Noto Sans", 10))
        IMAGES.mkdir(exist_ok=True)
        studio = Studio()
        with patch.object(clock, "now", studio.now):
            take_pictures(studio)
        studio.window.shut_down()


if __name__ == "__main__":
    main()
