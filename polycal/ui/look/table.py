"""What the dialogs' tables share."""

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView

from polycal.ui.look import theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()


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
