"""The mouse and the keys in the week: choosing a time, and moving or resizing a meetup."""

from datetime import date
from enum import Enum, auto

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent

from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.look.widgets import has_keyboard_focus
from polycal.ui.state.agenda import Entry, people_shown
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.carry import STEP, Carry
from polycal.ui.views.grid import Spot
from polycal.ui.views.week.canvas import ROW, WeekCanvas

# Days across and rows down.
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
# A dragged meetup snaps to a possible start within so many minutes of the pointer.
_SNAP_MINUTES = 90
_GRIP_PIXELS = 5
_SCROLL_MS = 30


class Grip(Enum):
    START = auto()
    BODY = auto()
    END = auto()


class WeekGrid(WeekCanvas):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        # How the pressed meetup is held, and how long after its day's midnight.
        self._grip, self._held_at = Grip.BODY, 0
        # The minute at which a drag over empty time began.
        self._marking_from: int | None = None
        self._scroller = QTimer(self, interval=_SCROLL_MS)
        self._scroller.timeout.connect(self._scroll_towards_pointer)
        self.setAccessibleName(tr("Week"))
        self.setAccessibleDescription(
            tr(
                "Arrows choose a time and Space a meetup. Shift and arrows move it, "
                "and with Ctrl change its length. Plus widens the day."
            )
        )
        self.setMouseTracking(True)
        self.day_header.day_clicked.connect(self._toggle_width)

    @property
    def spot(self) -> Spot:
        session, chosen = self.session, self.chosen
        is_chosen = (self.shows_chosen or has_keyboard_focus(self)) and not session.selection.day
        start = time_of(chosen.start) if is_chosen else None
        minutes = len(chosen) if is_chosen and len(chosen) > ROW else None
        return Spot(session.day, start, people_shown(session.focus), minutes)

    def open_day(self) -> None:
        self.shows_chosen = True
        self.add_requested.emit(self.spot)

    def first_for_space(self, entries: list[Entry]) -> Entry:
        """The first that is not over by the chosen time."""
        since = self.chosen.start if self.shows_chosen else 0
        ends = {piece.entry: piece.end for piece in self.page.pieces[self.session.day]}
        return next((entry for entry in entries if ends.get(entry, 0) > since), entries[0])

    def _toggle_width(self, day: date) -> None:
        self.session.set_day(day)
        self.widen(None if day == self.widened else day)

    def _place(self, point: QPointF) -> tuple[date, int]:
        minute = self.page.minute_at(point.y() + self.verticalOffset())
        return self.page.column_at(point.x()).day, min(max(minute, 0), MINUTES_PER_DAY)

    def _row_at(self, point: QPointF) -> int:
        return min(self._place(point)[1] // ROW, self.row_count() - 1)

    def _grip_at(self, point: QPointF) -> Grip:
        found = self.piece_at(point)
        if not found or not found[0].entry.movable:
            return Grip.BODY
        (piece, rect), y = found, point.y() + self.verticalOffset()
        reach = min(_GRIP_PIXELS, rect.height() / 4)
        if piece.ends and y >= rect.bottom() - reach:
            return Grip.END
        return Grip.START if piece.begins and y <= rect.top() + reach else Grip.BODY

    def _choose(self, day: date, first_row: int, last_row: int) -> None:
        self.chosen, self.shows_chosen = range(first_row * ROW, (last_row + 1) * ROW), True
        self.session.set_day(day)
        self.refresh()

    def _follows_a_count(self, point: QPointF) -> bool:
        """Acts on a click on the number of meetups that are out of sight, or have no lane."""
        column, on_page = self.page.column_at(point.x()), point + self.in_sight.topLeft()
        for _, pieces, rect in self.out_of_sight(column):
            if rect.contains(on_page):
                self.reveal(pieces[0].start, pieces[-1].end)
                return True
        if self.entry_at(point) or not any(rect.contains(on_page) for _, rect in column.overflows):
            return False
        self.session.set_day(column.day)
        self.day_opened.emit() if column.day == self.widened else self.widen(column.day)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.end_carry()
        point, left = event.position(), event.button() == Qt.MouseButton.LeftButton
        (day, minute), row = self._place(point), self._row_at(point)
        self._marking_from, self.shows_chosen = None, False
        if left and self._follows_a_count(point):
            self.session.select(Selection())
        elif entry := self.entry_at(point):
            self._grip = self._grip_at(point)
            self._held_at = minute + (day - entry.day).days * MINUTES_PER_DAY
            self.press_entry(entry, event, day)
        else:
            self._marking_from = min(minute, MINUTES_PER_DAY - 1) if left else None
            self.session.select(Selection())
            self._choose(day, row, row)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._marking_from is not None:
            # A click that slips over a line is still a click.
            first = self._marking_from // ROW
            is_far = abs(self._place(point)[1] - self._marking_from) >= STEP
            self._choose(
                self.session.day, *sorted((first, self._row_at(point) if is_far else first))
            )
        elif not event.buttons():
            shapes, at_an_end = Qt.CursorShape, self._grip_at(point) is not Grip.BODY
            self.viewport().setCursor(shapes.SizeVerCursor if at_an_end else shapes.ArrowCursor)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        marked, self._marking_from = self._marking_from is not None and len(self.chosen) > ROW, None
        super().mouseReleaseEvent(event)
        if marked:
            self.add_requested.emit(self.spot)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if self.session.selected_entry:
            self.edit_requested.emit()
        elif self.shows_chosen:
            self.add_requested.emit(self.spot)

    def drag_to(self, carry: Carry, point: QPointF) -> None:
        (day, minute), entry = self._place(point), carry.entry
        if self._grip is Grip.BODY:
            held_for = self._held_at - minute_of(self.session.agenda.setting(entry).start)
            days, start = divmod(minute - held_for, MINUTES_PER_DAY)
            if days < 0 and self._held_at < MINUTES_PER_DAY:
                days, start = 0, 0
            carry.aim_near(day + DAY * days, start, _SNAP_MINUTES)
        elif self._grip is Grip.START:
            carry.stretch(minute, at_start=True)
        elif self.session.agenda.is_stay(entry):
            carry.stretch(minute + MINUTES_PER_DAY * (day - entry.day).days)
        else:
            # An end passes midnight only if it is pulled into the next day's earlier hours.
            runs_on = day > entry.day and minute < carry.start
            carry.stretch(minute + MINUTES_PER_DAY * runs_on)
        self._scroller.start()

    def _scroll_towards_pointer(self) -> None:
        carry, point, bar = self.carry, self.pointer, self.verticalScrollBar()
        if carry is None or point is None:
            self._scroller.stop()
        elif beyond := min(0, point.y() - 8) + max(0, point.y() + 8 - self.viewport().height()):
            bar.setValue(bar.value() + round(min(max(beyond / 2, -20), 20)))
            self.drag_to(carry, point)
            self.show_aim()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.widen(None if key == Qt.Key.Key_Minus else self.session.day)
        elif key not in _ARROWS:
            super().keyPressEvent(event)
        elif carry := self.carry_by_keys(event):
            resizing = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            self._carry_on(carry, *_ARROWS[key], resizing)
        else:
            self._step(*_ARROWS[key])

    def _carry_on(self, carry: Carry, across: int, down: int, resizing: bool) -> None:
        if across:
            carry.aim_near(carry.day + DAY * across, carry.start)
        elif resizing:
            carry.stretch(carry.start + carry.setting.minutes + STEP * down)
        else:
            carry.step(down)
        self.show_aim()
        end = carry.start + carry.setting.minutes
        if resizing and carry.setting.is_stay:
            self.reveal(end % MINUTES_PER_DAY, end % MINUTES_PER_DAY)
        else:
            self.reveal(carry.start, end)

    def _step(self, across: int, down: int) -> None:
        session, row = self.session, self.chosen.start // ROW
        if entry := session.selected_entry:
            if entry.day == session.day:
                row = minute_of(session.agenda.setting(entry).start) // ROW
            session.select(Selection())
        row = min(max(row + down, 0), self.row_count() - 1)
        if self.widened == session.day:
            self.widened = session.day + DAY * across
        self._choose(session.day + DAY * across, row, row)
        self.reveal(self.chosen.start, self.chosen.stop)
