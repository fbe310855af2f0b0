"""A preview's lines as a table that can be filtered and, for contacts, ticked."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from polycal.formats.contents import Kind
from polycal.group.edits.merging import Entry
from polycal.group.parsing.words import bare_letters
from polycal.language import tr
from polycal.ui.importing.preview import Line, Outcome, Preview
from polycal.ui.importing.table import TOP, Index, Role, set_up_table
from polycal.ui.look import theme
from polycal.ui.look.text import one_line, tooltip

WHO, OUTCOME, DETAILS, ROW = range(4)


class LineModel(QAbstractTableModel):
    ticks_changed = Signal()

    def __init__(self, preview: Preview) -> None:
        super().__init__()
        self._preview, self._shown, self._filter = preview, preview.lines, ""
        # Rows of the file, which stay the same when an answer changes how names read.
        self._ticked: set[int] = set()

    def show(self, preview: Preview) -> None:
        self._preview = preview
        self.set_filter(self._filter)

    def set_filter(self, text: str) -> None:
        self.beginResetModel()
        self._filter, self._shown = text, self._preview.lines
        if words := [letters for word in text.split() if (letters := bare_letters(word))]:
            titles = ((line, bare_letters(line.title)) for line in self._shown)
            self._shown = [line for line, title in titles if all(word in title for word in words)]
        self.endResetModel()

    def _can_tick(self, line: Line) -> bool:
        return self._preview.contents.kind is Kind.CONTACTS and line.outcome is Outcome.ADDED

    def ticked(self) -> list[Entry]:
        lines = filter(self._can_tick, self._preview.lines)
        return [line.entry for line in lines if line.entry and line.row in self._ticked]

    def tick_shown(self, ticked: bool) -> None:
        self._tick(self._shown, ticked)

    def toggle(self, index: Index) -> None:
        if index.isValid():
            line = self._shown[index.row()]
            self._tick([line], line.row not in self._ticked)

    def _tick(self, lines: Iterable[Line], ticked: bool) -> None:
        rows = {line.row for line in lines if self._can_tick(line)}
        self._ticked = self._ticked | rows if ticked else self._ticked - rows
        if self._shown:
            self.dataChanged.emit(self.index(0, WHO), self.index(len(self._shown) - 1, OUTCOME))
        self.ticks_changed.emit()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._shown)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else ROW + 1

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return (tr("Who"), tr("What happens"), tr("Details"), tr("Row"))[section]
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        line, column = self._shown[index.row()], index.column()
        if role == Role.DisplayRole:
            return one_line(self._text(line, column))
        if role == Role.ToolTipRole and column in (WHO, DETAILS):
            return (text := self._text(line, column)) and tooltip(text)
        if role == Role.CheckStateRole and column == WHO and self._can_tick(line):
            return Qt.CheckState.Checked if line.row in self._ticked else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole:
            return QColor(self._colour(line, column))
        return None

    def _text(self, line: Line, column: int) -> str:
        if column == WHO:
            return line.title[:300] or tr("(no name)")
        if column == DETAILS:
            return self._preview.details(line)
        if column == ROW:
            return str(line.row or "")
        if self._can_tick(line) and line.row not in self._ticked:
            return ""
        return {
            Outcome.ADDED: tr("Add"),
            Outcome.MERGED: tr("Update"),
            Outcome.UNCHANGED: tr("Already here"),
            Outcome.REMOVED: tr("Remove"),
            Outcome.SKIPPED: tr("Skip"),
        }[line.outcome]

    def _colour(self, line: Line, column: int) -> str:
        colours = theme.current()
        if column == OUTCOME:
            return {
                Outcome.ADDED: colours.good,
                Outcome.MERGED: colours.accent,
                Outcome.UNCHANGED: colours.muted,
                Outcome.REMOVED: colours.danger,
                Outcome.SKIPPED: colours.warning,
            }[line.outcome]
        is_inert = line.outcome is Outcome.UNCHANGED or (column == WHO and line.entry is None)
        return colours.muted if is_inert or column == ROW else colours.text


class LineView(QTableView):
    """A click anywhere on a contact's row, or the space bar, ticks it."""

    def __init__(self, model: LineModel) -> None:
        super().__init__()
        self._lines = model
        set_up_table(self, model, tr("What will be imported"))
        self.clicked.connect(model.toggle)
        self.horizontalHeader().setSectionResizeMode(DETAILS, QHeaderView.ResizeMode.Stretch)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._lines.toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def fit_columns(self) -> None:
        letter = self.fontMetrics().averageCharWidth()
        widest = self.sizeHintForColumn(WHO) + 3 * letter
        self.setColumnWidth(WHO, min(max(widest, 22 * letter), 38 * letter))
        self.setColumnWidth(OUTCOME, self.horizontalHeader().sectionSizeHint(OUTCOME) + 2 * letter)
        self.setColumnWidth(ROW, 8 * letter)
