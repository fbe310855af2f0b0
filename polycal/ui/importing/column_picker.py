"""The choice of meaning and unit that stands above a column."""

from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from polycal.formats.preview import column_words
from polycal.formats.tables.reading import Column
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import column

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
