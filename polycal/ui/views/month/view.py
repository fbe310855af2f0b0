"""The month on screen: choosing days and meetups, and carrying a meetup to another day."""

from datetime import date

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView

from polycal.group.values.dates import DAY
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.painting import LEFT, outline_rounded, veil
from polycal.ui.look.text import first_weekday
from polycal.ui.look.wording import day_text
from polycal.ui.state.agenda import Entry, people_shown
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.carry import Carry
from polycal.ui.views.grid import CalendarGrid, Spot
from polycal.ui.views.month.layout import Cell, MonthLayout
from polycal.ui.views.month.painting import paint_cell
from polycal.ui.views.pages import days_on_screen, month_days, months_later

_ARROWS: dict[int, int] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Up: -7,
    Qt.Key.Key_Down: 7,
}


class MonthView(CalendarGrid):
    def __init__(self, session: Session) -> None:
        super().__init__(session, month_days(session.day, first_weekday()))
        # None while the grid has slid on into the next month.
        self._month: int | None = session.day.month
        # All that the last painting depended on, but for the selected day.
        self._picture: object = None
        self.setAccessibleName(tr("Month"))
        self.setAccessibleDescription(
            tr("Arrows choose a day and Space a meetup. Shift and arrows move it.")
        )
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setSectionsClickable(False)
            header.setHighlightSections(False)
            header.setMinimumSectionSize(10)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag(LEFT))

    def row_count(self) -> int:
        return len(self.days) // 7

    def describe(self, row: int, column: int) -> str:
        return day_text(self.session.agenda, self.days[row * 7 + column], self.session.focus)

    def refresh(self) -> None:
        if wanted := self.day_to_show():
            days = days_on_screen(wanted, first_weekday(), self.session.agenda.earliest)
            self._month = wanted.month if days == month_days(wanted, first_weekday()) else None
            self.set_days(days)
        if (day := self.session.day) in self.days:
            self.setCurrentIndex(self.model().index(*divmod(self.days.index(day), 7)))
        session = self.session
        picture = (
            session.agenda,
            session.focus,
            session.selection,
            self.days,
            self._month,
            self.carry,
        )
        if picture != self._picture or self.carry:
            self.viewport().update()
        # If only the day has changed, the table itself repaints the two cells concerned.
        self._picture = picture

    def turn(self, pages: int) -> None:
        self.session.set_day(months_later(self.session.day, pages))

    def _layout(self) -> MonthLayout:
        session, port = self.session, self.viewport()
        least = QRectF(0, 0, port.width() // 7, port.height() // self.row_count()).size()
        return MonthLayout(
            session.agenda,
            session.focus,
            session.selection,
            self.font(),
            self.days,
            self._rect,
            least,
        )

    def _rect(self, day: date) -> QRectF:
        return QRectF(self.visualRect(self.model().index(*divmod(self.days.index(day), 7))))

    def cell(self, day: date) -> Cell:
        return self._layout().cell(day)

    def _day_at(self, point: QPointF) -> date | None:
        index = self.indexAt(point.toPoint())
        return self.days[index.row() * 7 + index.column()] if index.isValid() else None

    def entry_at(self, point: QPointF) -> Entry | None:
        cell = self.cell(day) if (day := self._day_at(point)) else None
        shapes = cell.stays + cell.chips if cell else []
        return next((entry for entry, rect in shapes if rect.contains(point)), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        layout, colours, carry, session = self._layout(), theme.current(), self.carry, self.session
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            days = [day for day in self.days if event.region().intersects(self._rect(day).toRect())]
            for day in days:
                outside = day.month != self._month if self._month else day < session.agenda.earliest
                ground = colours.selected if day == session.day else None
                if carry:
                    ground = colours.good_fill if carry.is_possible(day - carry.held) else None
                paint_cell(painter, layout, layout.cell(day), outside, ground)
            ringed = carry.held_day if carry else session.day
            if ringed in days and self.hasFocus():
                ring = colours.danger if carry and carry.refusal else colours.accent
                outline_rounded(painter, self._rect(ringed), ring, 3, 2 if carry else 1.5)
            for bar in layout.bars:
                painter.setOpacity(0.35 if carry and bar.entry == carry.entry else 1)
                layout.chips.paint_bar(painter, bar)
            painter.setOpacity(1)
            if carry:
                for day in days:
                    if day != ringed and not carry.is_possible(day - carry.held):
                        veil(painter, self._rect(day))
                if ringed in self.days:
                    self.paint_hint(painter, self._paint_carried(painter, layout, carry))

    def _paint_carried(self, painter: QPainter, layout: MonthLayout, carry: Carry) -> QRectF:
        """Returns where it is held."""
        target, moved = self._rect(carry.held_day), (carry.day, carry.setting)
        ghost = QRectF(0, 0, target.width() - 7, layout.chips.height)
        ghost.moveCenter(self.pointer or target.center())
        if not carry.setting.is_stay:
            layout.chips.paint(painter, ghost, carry.entry, moved)
            return ghost
        last = carry.setting.last_day(carry.day)
        for bar in layout.bars_of(carry.entry, carry.day, last, 0, self.days):
            layout.chips.paint_bar(painter, bar, moved)
        ghost.moveCenter(target.center())
        return ghost

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.end_carry()
        point = event.position()
        if entry := self.entry_at(point):
            self.press_entry(entry, event, self._day_at(point))
        elif day := self._day_at(point):
            cell = self.cell(day)
            self.session.set_day(day)
            self.session.select(Selection())
            left = event.button() == Qt.MouseButton.LeftButton
            if left and cell.hidden and cell.corner.contains(point):
                self.day_opened.emit()

    def drag_to(self, carry: Carry, point: QPointF) -> None:
        day = self._day_at(point)
        carry.aim_at_day(day - carry.held if day else carry.entry.day)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        # The first click chose the day, and may have turned the page since.
        if event.button() == Qt.MouseButton.LeftButton:
            self.edit_requested.emit() if self.session.selected_entry else self._add()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _ARROWS:
            super().keyPressEvent(event)
        elif carry := self.carry_by_keys(event):
            carry.aim_at_day(carry.day + DAY * _ARROWS[event.key()])
            self.show_aim()
        else:
            self.session.set_day(self.session.day + DAY * _ARROWS[event.key()])

    def open_day(self) -> None:
        session = self.session
        self.day_opened.emit() if session.agenda.during(session.day, session.focus) else self._add()

    def _add(self) -> None:
        self.add_requested.emit(Spot(self.session.day, None, people_shown(self.session.focus)))
