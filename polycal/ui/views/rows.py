"""A list of painted rows, which stays quick with thousands because only visible ones are drawn."""

import sys
from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from polycal.ui.look import theme
from polycal.ui.look.painting import fill_rounded, outline_rounded
from polycal.ui.look.table import Index
from polycal.ui.look.text import tooltip
from polycal.ui.state.session import Selection, Session

Row = TypeVar("Row")


class RowList(QListView, Generic[Row]):
    """Follows and sets the session's selection. Subclasses say what a row is, and paint it."""

    # Enter or a double click on the selection.
    edit_requested = Signal()

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.session = session
        self.rows: Sequence[Row] = ()
        self.placeholder = ""
        self._following = False
        self._model = _Model(self)
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(name)
        self.setUniformItemSizes(True)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.doubleClicked.connect(self.edit_requested)
        self.selectionModel().selectionChanged.connect(self._on_user_selection)
        # A row may be marked already, for one of its meetups, and then Qt sees no change.
        self.pressed.connect(self._on_user_selection)
        session.selection_changed.connect(self.reveal_selected)

    def row_height(self) -> int:
        raise NotImplementedError

    def paint_row(self, painter: QPainter, rect: QRectF, row: Row) -> None:
        raise NotImplementedError

    def describe(self, row: Row) -> str:
        """For screen readers and tooltips."""
        raise NotImplementedError

    def is_selected(self, row: Row, selection: Selection) -> bool:
        raise NotImplementedError

    def choose(self, rows: list[Row]) -> None:
        """The user selected these rows."""
        raise NotImplementedError

    def set_rows(self, rows: Sequence[Row]) -> None:
        following, self._following = self._following, True
        if len(rows) == len(self.rows):
            self.rows = rows
            self.viewport().update()
        else:
            scrolled = self.verticalScrollBar().value()
            self._model.beginResetModel()
            self.rows = rows
            self._model.endResetModel()
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
        self._follow()
        self._following = following

    def insert_rows(self, position: int, rows: Sequence[Row]) -> None:
        """Unlike `set_rows`, this keeps the keyboard's place."""
        if rows:
            self._model.beginInsertRows(QModelIndex(), position, position + len(rows) - 1)
            self.rows = [*self.rows[:position], *rows, *self.rows[position:]]
            self._model.endInsertRows()
            self.doItemsLayout()

    def index_of(self, position: int) -> QModelIndex:
        return self._model.index(position)

    def _selected_positions(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedIndexes())

    def _follow(self) -> list[int]:
        self._following = True
        selection, wanted = self.session.selection, []
        if selection.people or selection.keys:
            wanted = [at for at, row in enumerate(self.rows) if self.is_selected(row, selection)]
        marks = QItemSelection()
        for first, last in _runs(wanted):
            marks.select(self.index_of(first), self.index_of(last))
        model = self.selectionModel()
        model.select(marks, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if wanted and self.currentIndex().row() not in wanted:
            self.setAutoScroll(False)
            model.setCurrentIndex(self.index_of(wanted[0]), model.SelectionFlag.NoUpdate)
            self.setAutoScroll(True)
        self._following = False
        self.viewport().update()
        return wanted

    def reveal_selected(self) -> None:
        if not self._following and self.isVisible() and self._follow():
            self.scrollTo(self.currentIndex())

    def _on_user_selection(self) -> None:
        if not self._following:
            self._following = True
            self.choose([self.rows[position] for position in self._selected_positions()])
            self._following = False
            self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit_requested.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.current().muted)
                flags = int(Qt.AlignmentFlag.AlignHCenter) | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(20, 28, -20, 0), flags, self.placeholder)


def _runs(positions: list[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for position in positions:
        if runs and runs[-1][1] == position - 1:
            runs[-1][1] = position
        else:
            runs.append([position, position])
    return runs


class _Model(QAbstractListModel):
    def __init__(self, view: RowList[Any]) -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self._view.rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        roles = Qt.ItemDataRole
        if role in (roles.DisplayRole, roles.AccessibleTextRole, roles.ToolTipRole):
            text = self._view.describe(self._view.rows[index.row()])
            return tooltip(text) if role == roles.ToolTipRole else text
        return None


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: RowList[Any]) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(1, self._view.row_height())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, rect, state = theme.current(), QRectF(option.rect), QStyle.StateFlag
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        plate = rect.adjusted(4, 0, -4, 0)
        if option.state & state.State_Selected:
            fill_rounded(painter, plate, colours.selected, 6)
        elif option.state & state.State_MouseOver:
            fill_rounded(painter, plate, colours.hover, 6)
        try:
            self._view.paint_row(painter, rect, self._view.rows[index.row()])
        except Exception as error:
            # Raised into Qt, it would stay pending while the other rows are painted.
            sys.excepthook(type(error), error, error.__traceback__)
        if option.state & state.State_HasFocus:
            outline_rounded(painter, plate, colours.accent, 6, 1)
        painter.restore()
