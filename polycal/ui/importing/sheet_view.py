"""The table as it is in the file, with a choice above each column."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QFont, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView, QWidget

from polycal.formats.preview import column_words
from polycal.formats.tables.grid import Row
from polycal.formats.tables.reading import Column, TableReading
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.table import TOP, Index, Role, TextTable, set_up_table
from polycal.ui.look.widgets import column

# Only a large matrix has more, and a unit chosen for one of its columns holds for all.
_MOST_PICKERS = 150
_WIDEST_LETTERS = 26
_MOST_SPANNED = 200
_LEAST_HEIGHT = 150
T = TypeVar("T")

_CHARACTERS = 6


class _Box(ChoiceBox[T]):
    focused = Signal()

    def __init__(self) -> None:
        super().__init__(characters=_CHARACTERS)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling past must not change a choice.

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 32)
        super().showPopup()


class ColumnPicker(QWidget):
    """The choice of meaning and unit that stands above a column."""

    picked = Signal(Column)
    focused = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.meaning: _Box[str] = _Box()
        self.unit: _Box[str] = _Box()
        self.meaning.set_choices(column_words.meanings())
        self._shown: tuple[Column, bool] | None = None
        self.setLayout(column(self.meaning, self.unit, None, spacing=4, margins=(4, 6, 4, 6)))
        self.meaning.activated.connect(lambda: self._pick(Column(self.meaning.value())))
        self.unit.activated.connect(
            lambda: self._pick(Column(self.meaning.value(), self.unit.value()))
        )
        self.meaning.focused.connect(self.focused)
        self.unit.focused.connect(self.focused)

    def _pick(self, chosen: Column) -> None:
        # Opening the meanings and leaving them as they were must not clear the unit.
        is_same = self._shown and self._shown[0].meaning == chosen.meaning
        if not (is_same and self.sender() is self.meaning):
            self.picked.emit(chosen)

    def full_height(self) -> int:
        return 2 * self.meaning.sizeHint().height() + 16

    def text_width(self) -> int:
        texts = (self.meaning.currentText(), self.unit.currentText())
        return max(map(self.fontMetrics().horizontalAdvance, texts)) + 48

    def show_column(self, shown: Column, is_read: bool, label: str) -> None:
        self.meaning.setAccessibleName(tr("Meaning of {column}").format(column=label))
        self.unit.setAccessibleName(tr("Unit of {column}").format(column=label))
        if self._shown == (shown, is_read):
            return
        self._shown = shown, is_read
        self.meaning.set_value(shown.meaning)
        self.unit.set_choices(column_words.units(shown.meaning), shown.unit)
        self.unit.setVisible(self.unit.count() > 0)
        colours = theme.current()
        look = f"background: {colours.selected};" if is_read else f"color: {colours.muted};"
        self.meaning.setStyleSheet(f"QComboBox {{ {look} }}")


class _SheetCells(TextTable[Row]):
    def __init__(self, reading: TableReading) -> None:
        super().__init__((), reading.grid.rows)
        self.reading = reading
        self.read: Collection[int] = ()
        self.skipped: Collection[int] = ()

    def text(self, row: Row, column: int) -> str:
        return row[column][:1000]

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.reading.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Vertical:
            return str(self.rows[section].number)
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, colours = self.rows[index.row()], theme.current()
        below_header = row.number - self.reading.header_row
        is_header = -self.reading.is_stacked <= below_header <= 0
        if role == Role.FontRole and is_header:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.ForegroundRole:
            is_read = index.column() in self.read and (is_header or below_header > 0)
            if row.number in self.skipped:
                return QColor(colours.warning)
            return QColor(colours.text if is_read else colours.muted)
        return super().data(index, role)


class SheetView(QTableView):
    # The column's position, and what it is to be read as.
    picked = Signal(int, Column)

    def __init__(self, reading: TableReading) -> None:
        super().__init__()
        self._cells = _SheetCells(reading)
        self.pickers: dict[int, ColumnPicker] = {}
        set_up_table(self, self._cells, tr("The file’s cells"))
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().show()
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setCornerButtonEnabled(False)
        self.setCornerWidget(QWidget())
        self.horizontalHeader().sectionResized.connect(self._place_pickers)
        self.horizontalScrollBar().valueChanged.connect(self._place_pickers)
        self._is_laid_out = False
        fill = f"background: {theme.current().window};"
        flat = f"QHeaderView {{ {fill} }} QTableCornerButton::section {{ {fill} border: none; }}"
        self.setStyleSheet(self.styleSheet() + flat + "QHeaderView::section { border: none; }")

    def show_reading(
        self,
        reading: TableReading,
        columns: Sequence[Column],
        read: Collection[int],
        skipped: Collection[int],
    ) -> None:
        """`columns` are the reading's, with the units that questions have settled."""
        before = self._cells.reading
        is_new = not self._is_laid_out or reading.grid is not before.grid
        is_new |= reading.header_row != before.header_row
        self._cells.reading, self._cells.read, self._cells.skipped = reading, read, skipped
        if is_new:
            self._cells.show_rows(reading.grid.rows)
            self._make_pickers(reading)
            self._fit_rows(reading)
        for position, picker in self.pickers.items():
            picker.show_column(columns[position], position in read, reading.label(position))
            width = self._natural_width(position) if is_new else self.columnWidth(position)
            self.setColumnWidth(position, max(width, picker.text_width()))
        self._place_pickers()
        self.viewport().update()
        if is_new:
            self.scrollTo(
                self._cells.index(max(len(reading.above) - 1, 0), 0), self.ScrollHint.PositionAtTop
            )
        self._is_laid_out = True

    def _fit_rows(self, reading: TableReading) -> None:
        """Titles and notes run across the columns, and a short table takes no more room."""
        self.clearSpans()
        rows, width = reading.grid.rows, len(reading.columns)
        for index, row in enumerate(rows[:_MOST_SPANNED] if width > 1 else ()):
            if len(row.filled) == 1 and len(row[0]) > 12 and row.number != reading.header_row:
                self.setSpan(index, 0, 1, width)
        lines = min(len(rows), _MOST_SPANNED) + 1
        cells = lines * self.verticalHeader().defaultSectionSize()
        self.setMaximumHeight(self.horizontalHeader().maximumHeight() + cells)
        self.setMinimumHeight(min(self.maximumHeight(), _LEAST_HEIGHT))

    def _natural_width(self, position: int) -> int:
        reading, metrics = self._cells.reading, self.fontMetrics()
        rows = reading.grid.rows[len(reading.above) :][:20]
        texts = [row[position][:_WIDEST_LETTERS] for row in rows if len(row.filled) > 1]
        return round(max(map(metrics.horizontalAdvance, texts), default=0) * 1.1) + 20

    def _make_pickers(self, reading: TableReading) -> None:
        for picker in self.pickers.values():
            picker.hide()
            picker.deleteLater()
        # An address book has dozens of columns with nothing in them.
        positions, filled = range(len(reading.columns)), reading.filled
        is_wide = len(positions) > 12
        shown = [at for at in positions if at in filled or (reading.headings[at] and not is_wide)]
        for position in positions:
            self.setColumnHidden(position, position not in shown)
        self.pickers = {at: ColumnPicker(self.horizontalHeader()) for at in shown[:_MOST_PICKERS]}
        previous: QWidget = self
        for position, picker in self.pickers.items():
            picker.picked.connect(partial(self.picked.emit, position))
            picker.focused.connect(partial(self._reveal, position))
            picker.show()
            self.horizontalHeader().setFixedHeight(picker.full_height())
            for box in (picker.meaning, picker.unit):
                QWidget.setTabOrder(previous, box)
                previous = box

    def _reveal(self, position: int) -> None:
        self.scrollTo(self._cells.index(max(self.rowAt(0), 0), position))

    def _place_pickers(self) -> None:
        header = self.horizontalHeader()
        for position, picker in self.pickers.items():
            left = header.sectionViewportPosition(position)
            picker.setGeometry(left, 0, header.sectionSize(position) - 2, picker.full_height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_pickers()
