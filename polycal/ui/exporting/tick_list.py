"""A table of events with a box before each, which a click on the row or Space ticks."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from polycal.formats.ics.checklist import Spelling
from polycal.ui.look.text import one_line, short_date, time_text, tooltip
from polycal.ui.look.widgets import named

LOCAL = Spelling(short_date, time_text)
_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_WIDEST_COLUMN = 260
_STYLE = """
    QTreeView { border: 1px solid palette(mid); }
    QTreeView:focus { border-color: palette(highlight); }
"""


class TickList(QTreeWidget):
    ticks_changed = Signal()

    def __init__(self, name: str, description: str, *headings: str) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setAllColumnsShowFocus(True)
        named(self, name, description)
        self.setHeaderLabels(list(headings))
        self.setAlternatingRowColors(True)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setStyleSheet(_STYLE)
        self._items: list[QTreeWidgetItem] = []
        self.itemClicked.connect(self._toggle)

    def set_rows(self, rows: Iterable[Sequence[str]], ticked: bool = False) -> None:
        self.clear()
        self._items = [QTreeWidgetItem(list(map(one_line, cells))) for cells in rows]
        for item in self._items:
            # Or else a click on the box itself would count twice.
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setCheckState(0, _TICKED if ticked else _CLEAR)
            for column in range(1, self.columnCount()):
                item.setToolTip(column, tooltip(item.text(column)))
            item.setSizeHint(self.columnCount() - 1, QSize(0, self.fontMetrics().height() + 10))
        self.addTopLevelItems(self._items)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 20, _WIDEST_COLUMN))

    def ticks(self) -> list[bool]:
        return [item.checkState(0) == _TICKED for item in self._items]

    def tick_all(self) -> None:
        for item in self._items:
            item.setCheckState(0, _TICKED)
        self.ticks_changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and (item := self.currentItem()):
            self._toggle(item)
        else:
            super().keyPressEvent(event)

    def _toggle(self, item: QTreeWidgetItem) -> None:
        item.setCheckState(0, _CLEAR if item.checkState(0) == _TICKED else _TICKED)
        self.ticks_changed.emit()
