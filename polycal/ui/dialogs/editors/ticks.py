"""Short names in columns, each with a tick."""

from collections.abc import Collection, Mapping
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy

from polycal.ui.look.text import one_line, tooltip

T = TypeVar("T")

# In lines of text: a tick and a dot, the widest name shown whole, and the list's least width.
_TICK_WIDTH, _MOST_NAME_WIDTH, _LIST_WIDTH = 5, 9, 28
_MOST_ROWS = 5
# In pixels, with room for a scroll bar.
_MARGINS = 24
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class TickGrid(QListWidget, Generic[T]):
    """A click anywhere on a name ticks it, as on a check box."""

    def __init__(self) -> None:
        super().__init__()
        self.item_of: dict[T, QListWidgetItem] = {}
        self._cell = QSize(1, 1)
        self.setProperty("role", "ticks")
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(self.fontMetrics().height() * _LIST_WIDTH + _MARGINS)

    def set_choices(self, names: Mapping[T, str], ticked: Collection[T] = ()) -> None:
        """Replace them all, without signalling a change."""
        metrics, line = self.fontMetrics(), self.fontMetrics().height()
        longest = max(names.values(), key=len, default="")
        widest = min(metrics.horizontalAdvance(longest), line * _MOST_NAME_WIDTH)
        columns = line * _LIST_WIDTH // (widest + line * _TICK_WIDTH)
        self._cell = QSize(line * _LIST_WIDTH // columns, line + 10)
        with QSignalBlocker(self):
            self.clear()
            self.item_of = {value: QListWidgetItem(one_line(names[value]), self) for value in names}
            for value, item in self.item_of.items():
                item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
                item.setSizeHint(self._cell)
                item.setToolTip(tooltip(names[value]))
        self.set_ticked(ticked)
        self._fit_rows(self.width() if self.isVisible() else self.minimumWidth())

    def _fit_rows(self, width: int) -> None:
        columns = max(1, (width - _MARGINS) // self._cell.width())
        rows = min(_MOST_ROWS, -(-self.count() // columns)) or 1
        self.setFixedHeight(rows * self._cell.height() + 10)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows(self.width())

    def ticked(self) -> list[T]:
        return [value for value, item in self.item_of.items() if item.checkState() == _CHECKED]

    def set_ticked(self, values: Collection[T]) -> None:
        """Without signalling a change."""
        wanted = set(values)
        with QSignalBlocker(self):
            for value, item in self.item_of.items():
                item.setCheckState(_CHECKED if value in wanted else _UNCHECKED)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if item := self.itemAt(event.position().toPoint()):
            self.setCurrentItem(item)
            self._toggle(item)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and (item := self.currentItem()):
            self._toggle(item)
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.clearSelection()
        return super().event(event)

    def _toggle(self, item: QListWidgetItem) -> None:
        item.setCheckState(_UNCHECKED if item.checkState() == _CHECKED else _CHECKED)
