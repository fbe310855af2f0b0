"""A model of rows under headings. Only the cells that come into view are put in words."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, Qt

from polycal.ui.look.table import TOP, Index, Role
from polycal.ui.look.text import one_line, tooltip

T = TypeVar("T")


class TextTable(QAbstractTableModel, Generic[T]):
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
