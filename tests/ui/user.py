"""Works the real window with clicks and keys, as a person would."""

import vobject
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QMessageBox, QWidget

from polycal.ui.main_window import MainWindow
from tests.groups import MONDAY, day

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
PATIENCE_MS = 60_000


class User:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.today = MONDAY
        self.windows, self.messages, self._answers = [], [], []
        # Modal dialogs block the test, so a timer answers them from inside their event loop.
        self._watch = QTimer(interval=10)
        self._watch.timeout.connect(self._answer)
        self._watch.start()

    def launch(self, path=None, group=None):
        self.window = MainWindow(lambda: self.today)
        self.windows.append(self.window)
        self.session, self.workspace = self.window.session, self.window.workspace
        self.window.resize(1280, 720)
        self.window.start(path)
        if group:
            self.session.open(group)
        self.settle()
        return self

    def leave(self):
        self._watch.stop()
        for window in self.windows:
            window.shut_down()
            window.hide()
            window.deleteLater()
        while dialog := self.dialog:
            dialog.reject()
        assert not self._answers

    def show(self, group):
        self.session.open(group)
        self.settle()

    @property
    def group(self):
        return self.session.group

    @property
    def dialog(self):
        return QApplication.activeModalWidget()

    @property
    def notices(self):
        self.qtbot.wait(60)
        return " | ".join(self.window.notices.texts.values())

    def settle(self):
        background, planner = self.window.background, self.window.planner
        self.qtbot.waitUntil(lambda: not (background.busy or planner.advising), timeout=PATIENCE_MS)
        QApplication.processEvents()

    def find(self, name):
        found = [
            w for w in (self.dialog or self.window).findChildren(QWidget, name) if w.isVisible()
        ]
        assert len(found) == 1, f"{len(found)} visible widgets are called {name}"
        return found[0]

    def click(self, name):
        widget = self.find(name)
        assert widget.isEnabled()
        at_the_left = QPoint(min(12, widget.width() // 2), widget.height() // 2)
        QTest.mouseClick(widget, LEFT, PLAIN, at_the_left)
        QApplication.processEvents()

    def type(self, name, text):
        widget = self.find(name)
        widget.setFocus()
        QTest.keyClick(widget, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClick(widget, Qt.Key.Key_Delete)
        QTest.keyClicks(widget, text)

    def choose(self, name, text):
        box = self.find(name)
        assert isinstance(box, QComboBox)
        QTest.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text)):
            QTest.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == text

    def press(self, *shortcuts):
        for keys in shortcuts:
            top = self.dialog or self.window
            top.activateWindow()
            self.qtbot.waitUntil(top.isActiveWindow)
            QTest.keySequence(QApplication.focusWidget() or top, keys)
            QApplication.processEvents()

    def save(self):
        self.press("Ctrl+S")
        self.settle()

    def confirm(self):
        dialog = self.dialog
        self.click("confirm")
        assert self.dialog is not dialog, dialog.error.text()
        self.settle()

    def refusal(self):
        """Confirm a dialog that should stay open, and return why it does."""
        self.click("confirm")
        return self.find("error").text()

    def click_row(self, rows, position, double=False, modifier=PLAIN):
        index = rows.index_of(position)
        rows.scrollTo(index)
        point = rows.visualRect(index).center()
        QTest.mouseClick(rows.viewport(), LEFT, modifier, point)
        if double:
            QTest.mouseDClick(rows.viewport(), LEFT, modifier, point)
        QApplication.processEvents()

    def chip(self, key, when):
        return next(r for e, r in self.workspace.month.cell(when).chips if e.key == key).center()

    def click_month(self, point):
        QTest.mouseClick(self.workspace.month.viewport(), LEFT, PLAIN, point.toPoint())

    def drag(self, widget, start, end):
        QTest.mousePress(widget, LEFT, PLAIN, start.toPoint())
        for share in (0.5, 1):
            QTest.mouseMove(widget, (start + (end - start) * share).toPoint())
            widget.repaint()
        QTest.mouseRelease(widget, LEFT, PLAIN, end.toPoint())
        self.settle()

    def send_away(self, name, first, last):
        self.press("Ctrl+Shift+W")
        self.choose("who", name)
        self.find("first").set_day(day(first))
        self.find("last").set_day(day(last))
        self.confirm()

    def export(self, path):
        """The events that a second parser finds in the exported file."""
        self.will_pick(path)
        self.click("export_calendar")
        self.settle()
        if self.dialog.findChild(QWidget, "everything").isVisible():
            self.click("everything")
        self.click("export")
        self.settle()
        self.click("done")
        self.settle()
        return vobject.readOne(path.read_text("utf-8")).vevent_list

    def calendar(self):
        """What the month view has drawn."""
        month = self.workspace.month
        return {
            (e.day, self.group.relationship_name(e.key))
            for d in month.days
            for e, _ in month.cell(d).chips
        }

    def gauges(self):
        return [
            (self.group.relationship_name(r.key), r.heat) for r in self.workspace.gauges.list.rows
        ]

    def will_pick(self, path):
        """The system's file dialogs are the one thing replaced."""
        for name in ("getSaveFileName", "getOpenFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))

    def will_answer(self, *answers):
        """Each is the text of a message box's button, or a function that works another dialog."""
        self._answers += answers

    def _answer(self):
        dialog = self.dialog
        if isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
            wanted = self._answers.pop(0) if self._answers else None
            chosen = [button for button in dialog.buttons() if button.text() == wanted]
            QTimer.singleShot(0, dialog, chosen[0].click if chosen else dialog.reject)
            assert chosen, f"unexpected message: {dialog.text()}"
        elif dialog and self._answers and callable(self._answers[0]):
            try:
                self._answers.pop(0)()
            except BaseException:
                dialog.reject()
                raise
