"""Working the fields that only these dialogs have."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from tests.ui.user import LEFT, PLAIN


def tick(user, *names, among="ticks"):
    """Or untick."""
    ticks = user.find(among)
    for name in names:
        (item,) = ticks.findItems(name, Qt.MatchFlag.MatchExactly)
        QTest.mouseClick(ticks.viewport(), LEFT, PLAIN, ticks.visualItemRect(item).center())


def type_time(user, name, digits):
    box = user.find(name)
    box.setFocus()
    box.setSelectedSection(box.Section.HourSection)
    QTest.keyClicks(box, digits)


def notes(user):
    line = user.dialog.findChild(QLabel, "notes")
    user.qtbot.waitUntil(line.isVisible)
    return line.text()
