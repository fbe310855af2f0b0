"""The Agenda view: what is next and who is overdue, above a list that runs on as it is read."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from polycal.group.values.dates import DAY
from polycal.group.values.limits import LAST_DATE
from polycal.language import tr
from polycal.ui.look.widgets import column
from polycal.ui.state.session import Session
from polycal.ui.views.agenda.head import AgendaHead
from polycal.ui.views.agenda.rows import AgendaRow, MeetupRows, MonthHeading

# The list grows by at least so many rows, unless so many days hold no more.
_BATCH_ROWS = 60
_BATCH_DAYS = 370


class AgendaView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.head, self.list = AgendaHead(session), RunningList(session)
        self.setLayout(column(self.head, self.list))
        self.setFocusProxy(self.list)


class RunningList(MeetupRows):
    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Agenda"), with_dates=True)
        self.placeholder = tr("No meetups in the year from this day.")
        # The rows cover the days from the first up to the end.
        self._first = self._end = session.day
        session.changed.connect(self._refresh)
        for signal in (session.opened, session.today_changed, session.focus_changed):
            signal.connect(self._start_over)
        session.day_changed.connect(self._follow_day)
        self.verticalScrollBar().valueChanged.connect(self._run_on)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._start_over()

    def _rows_on(self, day: date) -> list[AgendaRow]:
        heading = [AgendaRow(day, MonthHeading(), False)] if day.day == 1 else []
        return heading + self.rows_of(day)

    def _batch(self) -> list[AgendaRow]:
        rows: list[AgendaRow] = []
        limit = min(self._end + DAY * _BATCH_DAYS, LAST_DATE + DAY)
        while len(rows) < _BATCH_ROWS and self._end < limit:
            rows += self._rows_on(self._end)
            self._end += DAY
        return rows if any(not isinstance(row.content, MonthHeading) for row in rows) else []

    def _between(self, first: date, end: date) -> list[AgendaRow]:
        return [row for n in range((end - first).days) for row in self._rows_on(first + DAY * n)]

    def _start_over(self) -> None:
        self._first = self._end = self.session.day
        self.set_rows(self._batch() if self.isVisible() else [])
        self.scrollToTop()
        self.reveal_selected()

    def _refresh(self) -> None:
        if not self.isVisible():
            self.set_rows([])
        elif not self._first <= self.session.day < self._end or not self.rows:
            self._start_over()
        else:
            self.set_rows(self._between(self._first, self._end))
            self._run_on()

    def _follow_day(self) -> None:
        day, current = self.session.day, self.currentIndex()
        if not self.isVisible() or (current.isValid() and self.rows[current.row()].day == day):
            self.viewport().update()
        else:
            self._start_over()

    def _run_on(self) -> None:
        bar = self.verticalScrollBar()
        if self.rows and bar.value() > bar.maximum() - self.viewport().height():
            self.insert_rows(len(self.rows), self._batch())

    def _run_back(self) -> None:
        """By a day that has rows, for someone who goes on scrolling up at the top."""
        rows: list[AgendaRow] = []
        while not rows and self._first > self.session.agenda.earliest:
            self._first -= DAY
            rows = self._rows_on(self._first)
        self.insert_rows(0, rows)
        self.verticalScrollBar().setValue(len(rows) * self.row_height())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.angleDelta().y() > 0 and not self.verticalScrollBar().value():
            self._run_back()
        super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_PageUp) and self.currentIndex().row() == 0:
            self._run_back()
        super().keyPressEvent(event)
