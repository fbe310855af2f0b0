"""What the month and the week share. They are tables, so that screen readers can walk them."""

from datetime import date, time
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QEvent, QPointF, QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
)
from PySide6.QtWidgets import QApplication, QMenu, QTableView, QToolTip, QWidgetAction

from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.painting import draw_bubble
from polycal.ui.look.table import Index
from polycal.ui.look.text import button_text, tooltip, weekday_text
from polycal.ui.look.widgets import label
from polycal.ui.look.wording import entry_details, entry_text
from polycal.ui.state.agenda import Entry
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.carry import Carry
from polycal.ui.views.for_good import ForGood

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_PAGES: dict[int, int] = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}


class Spot(NamedTuple):
    """Where in the calendar a new meetup would go, and whose calendar that is."""

    day: date
    start: time | None
    people: tuple[str, ...]
    minutes: int | None = None


class CalendarGrid(QTableView):
    edit_requested = Signal()
    # With a Spot.
    add_requested = Signal(object)
    day_opened = Signal()
    # What dropping here would do; empty when the move is over.
    hinted = Signal(str)

    def __init__(self, session: Session, days: list[date]) -> None:
        super().__init__()
        self.session, self.days = session, days
        self.carry: Carry | None = None
        # Where the mouse holds the carried meetup. None while the keys do.
        self.pointer: QPointF | None = None
        self._pressed: tuple[Entry, QPointF] | None = None
        # Open while a dropped meetup waits for "only this one, or from now on".
        self._question: QMenu | None = None
        self._ghost = QRectF()
        self._model = _GridModel(self)
        self.setModel(self._model)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hinted.connect(self._announce)
        session.changed.connect(self.end_carry)
        for signal in (
            session.changed,
            session.day_changed,
            session.focus_changed,
            session.selection_changed,
        ):
            signal.connect(self.refresh)

    def row_count(self) -> int:
        raise NotImplementedError

    def describe(self, row: int, column: int) -> str:
        """For screen readers and tooltips."""
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def entry_at(self, point: QPointF) -> Entry | None:
        raise NotImplementedError

    def drag_to(self, carry: Carry, point: QPointF) -> None:
        raise NotImplementedError

    def turn(self, pages: int) -> None:
        raise NotImplementedError

    def open_day(self) -> None:
        """Enter was pressed with no meetup selected."""
        raise NotImplementedError

    def day_to_show(self) -> date | None:
        """None while a press or a drag must not have the page pulled from under it."""
        wanted = self.carry.held_day if self.carry else self.session.day
        return None if (self._pressed or self.carry) and wanted in self.days else wanted

    def set_days(self, days: list[date]) -> None:
        if len(days) != len(self.days):
            self._model.beginResetModel()
            self.days = days
            self._model.endResetModel()
            # Told of stretched rows, the table would paint the whole page a second time.
            with QSignalBlocker(self.verticalHeader()):
                self.verticalHeader().resizeSections()
            self.executeDelayedItemsLayout()
        self.days = days

    def press_entry(self, entry: Entry, event: QMouseEvent, day: date | None) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        self._pressed = (entry, event.position()) if left else None
        self.session.select_meetup(entry.key, entry.day, day)

    def carry_by_keys(self, event: QKeyEvent) -> Carry | None:
        """The meetup that an arrow key moves: Shift picks the selected one up."""
        entry = self.session.selected_entry
        shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if not self.carry and shifted and entry and entry.movable:
            self.carry = Carry(self.session, entry)
        self.pointer = None
        return self.carry

    def show_aim(self) -> None:
        if self.carry:
            self.hinted.emit(self.carry.hint(by_keys=self.pointer is None))
        self.refresh()

    def paint_hint(self, painter: QPainter, beside: QRectF) -> None:
        self._ghost = beside
        if self.carry and not self._question:
            text = self.carry.hint(by_keys=self.pointer is None)
            ink = theme.current().danger if self.carry.refusal else theme.current().text
            font = theme.scaled_font(self.font(), 0.9)
            draw_bubble(painter, beside, QRectF(self.viewport().rect()), text, ink, font)

    def end_carry(self) -> None:
        if question := self._question:
            self._question = None
            question.hide()
            question.deleteLater()
        if self.carry:
            self.carry = self.pointer = self._pressed = None
            self.hinted.emit("")
            self.refresh()

    def _announce(self, text: str) -> None:
        if text and self.pointer is None and QAccessible.isActive():
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def _drop(self) -> None:
        carry = self.carry
        if carry and (for_good := carry.for_good()):
            self._ask(carry, for_good)
        else:
            self.end_carry()
            if carry:
                carry.drop()
        self.refresh()

    def _ask(self, carry: Carry, for_good: ForGood) -> None:
        """The meetup stays in the air meanwhile, and Escape or a click elsewhere puts it back."""
        menu = self._question = QMenu(self)
        menu.setAccessibleName(tr("Move only this meetup, or all from now on?"))
        menu.setAccessibleDescription(for_good.refusal)
        # Qt would not keep a bound method's object alive once the menu has closed.
        only = menu.addAction(tr("&Only this one"), lambda: carry.drop())
        always = menu.addAction("&" + button_text(for_good.caption), lambda: for_good.apply())
        if for_good.refusal:
            always.setEnabled(False)
            reason, line = label(for_good.refusal, "muted", wrap=True), QWidgetAction(menu)
            reason.setContentsMargins(27, 0, 12, 6)
            reason.setFixedSize(280, reason.heightForWidth(280))
            line.setDefaultWidget(reason)
            line.setEnabled(False)
            menu.addAction(line)
        menu.addSeparator()
        menu.addAction(tr("Cancel"))
        menu.aboutToHide.connect(self.end_carry)
        self.viewport().repaint()
        menu.popup(self.viewport().mapToGlobal(self._ghost.bottomLeft().toPoint()))
        menu.setActiveAction(only)
        self.hinted.emit("")

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (entry := self.entry_at(QPointF(event.pos()))):
            QToolTip.showText(event.globalPos(), tooltip(entry_details(self.session.agenda, entry)))
            return True
        return super().viewportEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if not self._question:
            self.end_carry()
        super().focusOutEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._pressed or not self._pressed[0].movable:
            return
        entry, origin = self._pressed
        far = (event.position() - origin).manhattanLength() >= QApplication.startDragDistance()
        if self.carry or far:
            self.carry, self.pointer = self.carry or Carry(self.session, entry), event.position()
            self.drag_to(self.carry, self.pointer)
            self.show_aim()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed = None
        self._drop()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        session, key = self.session, event.key()
        if self.carry and key in ENTER:
            self._drop()
        elif self.carry and key == Qt.Key.Key_Escape:
            self.end_carry()
        elif self.carry:
            event.ignore()
        elif key in ENTER:
            self.edit_requested.emit() if session.selected_entry else self.open_day()
        elif key == Qt.Key.Key_Escape:
            session.select(Selection())
        elif key in _PAGES:
            self.turn(_PAGES[key])
        elif key == Qt.Key.Key_Home:
            session.set_day(session.today)
        elif key == Qt.Key.Key_Space:
            self._select_next(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        else:
            event.ignore()

    def first_for_space(self, entries: list[Entry]) -> Entry:
        return entries[0]

    def _select_next(self, direction: int) -> None:
        session = self.session
        if entries := session.agenda.during(session.day, session.focus):
            if (current := session.selected_entry) in entries and current:
                entry = entries[(entries.index(current) + direction) % len(entries)]
            else:
                entry = self.first_for_space(entries)
            session.select_meetup(entry.key, entry.day, session.day)
            self.hinted.emit(entry_text(session.agenda, entry))


class _GridModel(QAbstractTableModel):
    def __init__(self, grid: CalendarGrid) -> None:
        super().__init__(grid)
        self._grid = grid

    def rowCount(self, parent: Index | None = None) -> int:
        return self._grid.row_count()

    def columnCount(self, parent: Index | None = None) -> int:
        return 7

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return weekday_text(self._grid.days[section].weekday())
        return None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role in (Qt.ItemDataRole.AccessibleTextRole, Qt.ItemDataRole.ToolTipRole):
            text = self._grid.describe(index.row(), index.column())
            return tooltip(text) if role == Qt.ItemDataRole.ToolTipRole else text
        return None
