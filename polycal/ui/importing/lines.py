"""A preview's lines as a table that can be filtered and, for contacts, ticked."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from polycal.formats.preview.effects import Effect, Line, Preview, Spellings
from polycal.group.edits.merging import Statement
from polycal.group.fields import forms
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.table import Index, Role, TextTable, set_up_table
from polycal.ui.look.text import date_range_text, short_date, time_text, weekday_text

WHO, EFFECT, DETAILS, ROW = range(4)


def _weekdays_text(weekdays: frozenset[int]) -> str:
    names = " ".join(map(weekday_text, sorted(weekdays)))
    return tr("any day") if len(weekdays) == 7 else names or tr("no days")


_SPELLINGS: Spellings = {
    forms.DATE: lambda day: short_date(day, weekday=False, year=True),
    forms.RANGES: lambda ranges: ", ".join(date_range_text(r.first, r.last) for r in ranges),
    forms.TIME: time_text,
    forms.WEEKDAYS: _weekdays_text,
}


class LineModel(TextTable[Line]):
    ticks_changed = Signal()

    def __init__(self, preview: Preview) -> None:
        super().__init__((tr("Who"), tr("What happens"), tr("Details"), tr("Row")), preview.lines)
        self._preview, self._filter = preview, ""
        # Rows of the file, which stay the same when an answer changes how names read.
        self._ticked: set[int] = set()

    def show(self, preview: Preview) -> None:
        self._preview = preview
        self.set_filter(self._filter)

    def set_filter(self, text: str) -> None:
        self._filter = text
        self.show_rows(self._preview.matching(text))

    def ticked(self) -> list[Statement]:
        lines = filter(self._preview.can_tick, self._preview.lines)
        return [line.entry for line in lines if line.entry and line.row in self._ticked]

    def tick_shown(self, ticked: bool) -> None:
        self._tick(self.rows, ticked)

    def toggle(self, index: Index) -> None:
        if index.isValid():
            line = self.rows[index.row()]
            self._tick([line], line.row not in self._ticked)

    def _tick(self, lines: Iterable[Line], ticked: bool) -> None:
        rows = {line.row for line in lines if self._preview.can_tick(line)}
        self._ticked = self._ticked | rows if ticked else self._ticked - rows
        if self.rows:
            self.dataChanged.emit(self.index(0, WHO), self.index(len(self.rows) - 1, EFFECT))
        self.ticks_changed.emit()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        line, column = self.rows[index.row()], index.column()
        if role == Role.CheckStateRole and column == WHO and self._preview.can_tick(line):
            return Qt.CheckState.Checked if line.row in self._ticked else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole:
            return QColor(self._colour(line, column))
        return super().data(index, role)

    def text(self, line: Line, column: int) -> str:
        if column == WHO:
            return line.title[:300] or tr("(no name)")
        if column == DETAILS:
            return self._preview.details(line, _SPELLINGS)
        if column == ROW:
            return str(line.row or "")
        if self._preview.can_tick(line) and line.row not in self._ticked:
            return ""
        return {
            Effect.ADDED: tr("Add"),
            Effect.MERGED: tr("Update"),
            Effect.UNCHANGED: tr("Already here"),
            Effect.REMOVED: tr("Remove"),
            Effect.SKIPPED: tr("Skip"),
        }[line.effect]

    def _colour(self, line: Line, column: int) -> str:
        colours = theme.current()
        if column == EFFECT:
            return {
                Effect.ADDED: colours.good,
                Effect.MERGED: colours.accent,
                Effect.UNCHANGED: colours.muted,
                Effect.REMOVED: colours.danger,
                Effect.SKIPPED: colours.warning,
            }[line.effect]
        is_inert = line.effect is Effect.UNCHANGED or (column == WHO and line.entry is None)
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
        self.setColumnWidth(EFFECT, self.horizontalHeader().sectionSizeHint(EFFECT) + 2 * letter)
        self.setColumnWidth(ROW, 8 * letter)
