"""What the dialogs' tables share: their look, and a model of rows under headings."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtWidgets import QAbstractItemView, QTableView

from polycal.ui.look import theme
from polycal.ui.look.text import one_line, tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
T = TypeVar("T")


def set_up_table(table: QTableView, model: QAbstractItemModel, name: str) -> None:
    """Read-only rows of one height, so that thousands cost no more than a few."""
    model.setParent(table)
    table.setModel(model)
    table.setAccessibleName(name)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setTabKeyNavigation(False)
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 12)
    header = table.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    header.setHighlightSections(False)
    header.setSectionsClickable(False)
    colours = theme.current()
    table.setStyleSheet(
        f"QTableView {{ border: 1px solid {colours.line}; outline: none; }}"
        f"QTableView:focus {{ border-color: {colours.accent}; }}"
        "QTableView::item { padding: 0 4px; }"
        f"QTableView::item:selected {{ background: {colours.selected}; color: {colours.text}; }}"
    )


class TextTable(QAbstractTableModel, Generic[T]):
    """Only the cells that come into view are put in words."""

    def __init__(self, headings: Sequence[str], rows: Sequence[T]) -> None:
        super().__init__()
        self._headings, self.rows = headings, rows

    def text(self, row: T, column: int) -> str:
        raise NotImplementedError

    def show_rows(self, rows: Sequence[T]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_heading = role == Role.DisplayRole and orientation is Qt.Orientation.Horizontal
        return self._headings[section] if is_heading else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        text = self.text(self.rows[index.row()], index.column())
        return one_line(text) if role == Role.DisplayRole else text and tooltip(text)
