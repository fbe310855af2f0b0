"""The week's hours on screen: which week, what is in sight, and painting it."""

from datetime import date

from PySide6.QtCore import QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QShowEvent

from polycal.group.values.clock import time_of
from polycal.group.values.dates import DAY
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.look import theme
from polycal.ui.look.day_wording import day_notes
from polycal.ui.look.text import first_weekday, long_date, time_text
from polycal.ui.look.widgets import has_keyboard_focus
from polycal.ui.look.wording import entries_text
from polycal.ui.state.agenda import Entry, people_shown
from polycal.ui.state.session import Session
from polycal.ui.views.grid import CalendarGrid
from polycal.ui.views.pages import week_days
from polycal.ui.views.week.blocks import Piece
from polycal.ui.views.week.first_sight import hours_to_show
from polycal.ui.views.week.headers import Corner, DayHeader, HourHeader
from polycal.ui.views.week.page import DayColumn, Page
from polycal.ui.views.week.painting import WeekPainter
from polycal.ui.views.week.shading import Shading

# The minutes in a row of the table.
ROW = 30
_NOW_MS = 30_000


class WeekCanvas(CalendarGrid):
    """`WeekGrid` adds the mouse and the keys."""

    # The week, the chosen time or a day's width may be different.
    refreshed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, week_days(session.day, first_weekday()))
        # The stretch of the selected day where a new meetup would go. The keys move it.
        self.chosen = range(ROW)
        self.shows_chosen = False
        # The day that has most of the width, for a closer look.
        self.widened: date | None = None
        self._page: Page | None = None
        self._made_for: object = None
        self._shading = Shading(session.agenda)
        self._is_framed = False
        self.day_header, self.hour_header = DayHeader(session, self), HourHeader(session, self)
        self._corner = Corner(self.hour_header, self)
        self.setHorizontalHeader(self.day_header)
        self.setVerticalHeader(self.hour_header)
        self.setCornerButtonEnabled(False)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.hour_header.setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalScrollBar().setSingleStep(self.rowHeight(0))
        self.verticalScrollBar().valueChanged.connect(lambda: self.viewport().update())
        self.verticalScrollBar().valueChanged.connect(lambda: self.hour_header.viewport().update())
        session.changed.connect(self._take_agenda)
        session.opened.connect(self._start_over)
        session.focus_changed.connect(self._start_over)
        session.selection_changed.connect(self._reveal_selected)
        minutes = QTimer(self, interval=_NOW_MS)
        minutes.timeout.connect(lambda: self.viewport().update())
        minutes.start()

    @property
    def page(self) -> Page:
        session, width = self.session, self.viewport().width()
        wanted = (session.agenda, session.focus, self.days, self.widened, width)
        if self._page is None or wanted != self._made_for:
            self._page, self._made_for = Page(*wanted, self.rowHeight(0) * 60 // ROW), wanted
        return self._page

    @property
    def shaded_people(self) -> tuple[str, ...]:
        """Those of a meetup being carried, or those shown, or else those selected."""
        session, selection = self.session, self.session.selection
        if self.carry:
            return self.carry.entry.key
        selected = selection.keys[0] if len(selection.keys) == 1 else selection.people
        return people_shown(session.focus) or selected

    @property
    def in_sight(self) -> QRectF:
        """On the page."""
        return QRectF(self.viewport().rect()).translated(0, self.verticalOffset())

    def row_count(self) -> int:
        return MINUTES_PER_DAY // ROW

    def describe(self, row: int, column: int) -> str:
        session, day, start = self.session, self.days[column], row * ROW
        during = [p.entry for p in self.page.pieces[day] if p.start < start + ROW and start < p.end]
        lines = [f"{long_date(day)}, {time_text(time_of(start))}"]
        lines += entries_text(session.agenda, during)
        reasons = self._shading.reasons(day, start, self.shaded_people)
        notes = (note.text for note in day_notes(session.agenda, day, session.focus))
        return "\n".join([*lines, *(reasons or notes)])

    def turn(self, pages: int) -> None:
        self.session.set_day(self.session.day + DAY * 7 * pages)

    def widen(self, day: date | None) -> None:
        self.widened = day
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        before = self.days
        if wanted := self.day_to_show():
            self.set_days(week_days(wanted, first_weekday()))
        if self.widened not in self.days:
            self.widened = None
        self.day_header.show_days(self.days, self.widened)
        self.hour_header.follow_focus()
        self.updateGeometries()
        self._fit_columns()
        pieces = [piece for each in self.page.pieces.values() for piece in each]
        is_lost = self.days != before and not self.carry and not self._any_in_sight(pieces)
        if not self._is_framed or (is_lost and pieces):
            self._frame(pieces)
        if self.session.day in self.days:
            column = self.days.index(self.session.day)
            self.setCurrentIndex(self.model().index(self.chosen.start // ROW, column))
        self.viewport().update()
        self.refreshed.emit()

    def reveal(self, start: int, end: int) -> None:
        """Scroll no further than it takes, and to the start if both ends do not fit."""
        bar, page, margin = self.verticalScrollBar(), self.page, self.rowHeight(0) // 2
        lowest = page.y_of(end) + margin - self.viewport().height()
        bar.setValue(min(max(bar.value(), lowest), page.y_of(start) - margin))

    def out_of_sight(self, column: DayColumn) -> list[tuple[int, list[Piece], QRectF]]:
        """The meetups above (-1) and below (1) what is in sight, and where each lot is counted."""
        sight, height, found = self.in_sight, self.fontMetrics().height(), []
        first, last = self._minutes_in_sight()
        is_stay = self.session.agenda.is_stay
        pieces = [p for p in self.page.pieces[column.day] if p.begins or is_stay(p.entry)]
        for direction, top, side in (
            (-1, sight.top() + 3, [piece for piece in pieces if piece.drawn_end <= first]),
            (1, sight.bottom() - height - 3, [piece for piece in pieces if piece.start >= last]),
        ):
            if side:
                width = 24 + 7 * len(str(len(side)))
                rect = QRectF(column.left + column.width - width - 4, top, width, height)
                found.append((direction, side, rect))
        return found

    def piece_at(self, point: QPointF) -> tuple[Piece, QRectF] | None:
        column, point = self.page.column_at(point.x()), point + self.in_sight.topLeft()
        raised = [
            (piece, self.page.whole_width(column, piece))
            for overflow, _ in column.overflows
            for piece in overflow.pieces
            if self.session.selection.is_meetup(piece.entry)
        ]
        return next((each for each in (*raised, *column.blocks) if each[1].contains(point)), None)

    def entry_at(self, point: QPointF) -> Entry | None:
        found = self.piece_at(point)
        return found[0].entry if found else None

    def _minutes_in_sight(self) -> tuple[int, int]:
        sight = self.in_sight.adjusted(0, 8, 0, -8)
        return self.page.minute_at(sight.top()), self.page.minute_at(sight.bottom())

    def _any_in_sight(self, pieces: list[Piece]) -> bool:
        first, last = self._minutes_in_sight()
        return any(piece.start < last and piece.drawn_end > first for piece in pieces)

    def _take_agenda(self) -> None:
        self._shading = Shading(self.session.agenda)

    def _start_over(self) -> None:
        self._is_framed, self.shows_chosen, self.widened = False, False, None
        self.refresh()

    def _frame(self, pieces: list[Piece]) -> None:
        room = self.page.minute_at(self.viewport().height())
        first, last = hours_to_show(self.session.group, self.session.focus, pieces, room - ROW)
        self.verticalScrollBar().setValue(self.page.y_of((first + last - room) / 2))
        if not self.shows_chosen:
            self.chosen = range(first - first % ROW, first - first % ROW + ROW)
        self._is_framed = True
        self._reveal_selected()

    def _reveal_selected(self) -> None:
        entry = self.session.selected_entry
        if entry and self.isVisible():
            pieces = [p for each in self.page.pieces.values() for p in each if p.entry == entry]
            if pieces and not self._any_in_sight(pieces):
                self.reveal(pieces[0].start, pieces[0].end)

    def _fit_columns(self) -> None:
        for section, column in enumerate(self.page.columns):
            self.setColumnWidth(section, column.width)
        self._corner.setGeometry(0, 0, self.hour_header.width(), self.day_header.height())
        self._corner.raise_()
        self._corner.update()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._start_over()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.isVisible():
            self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        session, page, carry, sight = self.session, self.page, self.carry, self.in_sight
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(theme.current().surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(0, -sight.top())
            painter.setBrushOrigin(0, 0)
            week = WeekPainter(painter, page, session, self.font(), sight)
            shaded = self.shaded_people
            for column in page.columns:
                week.paint_ground(column, self._shading.on(column.day, shaded), carry)
                week.paint_meetups(column, carry)
                is_wanted = self.shows_chosen or has_keyboard_focus(self)
                if column.day == session.day and is_wanted and not session.selection.day:
                    week.paint_chosen(column, self.chosen.start, self.chosen.stop, self.hasFocus())
                for direction, pieces, rect in self.out_of_sight(column):
                    week.paint_count(rect, len(pieces), direction)
            week.paint_now(session.agenda.now)
            if carry:
                ghost = week.paint_carried(carry)
                painter.resetTransform()
                self.paint_hint(painter, ghost.translated(0, -sight.top()))
