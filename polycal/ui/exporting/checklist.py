"""The events to put right by hand, each with a box to tick."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from polycal.formats.ics import Changes
from polycal.formats.ics.checklist import Chore
from polycal.language import counted, tr
from polycal.ui.exporting.tick_list import LOCAL, TickList
from polycal.ui.look.widgets import button, column, heading, label, row


class Checklist(QWidget):
    # The export log, with all that is ticked so far.
    ticked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._changes: Changes | None = None
        self._title = heading(name="chores")
        self._list = TickList("checklist", tr("Checklist"), tr("Day"), tr("Event"), tr("To do"))
        self._list.ticks_changed.connect(self._record)
        self._buttons = (
            button(tr("Tick all"), self._list.tick_all, "quiet", "tick_all"),
            button(tr("Copy the list"), self._copy, "quiet", "copy_list"),
        )
        self._hint = label(role="muted", wrap=True)
        self.setLayout(
            column(row(self._title, None, *self._buttons), self._hint, self._list, spacing=4)
        )

    def show_changes(self, changes: Changes) -> None:
        self._changes = changes
        self._list.set_rows(
            [(LOCAL.day(c.days[0]), c.title, c.instruction(LOCAL)) for c in changes.checklist]
        )
        for part in (self._list, *self._buttons):
            part.setVisible(bool(changes.checklist))
        self._hint.setText(
            tr("Importing will not do these. Each line stays until you tick it.")
            if changes.checklist
            else tr("The events that the calendar already has are all as planned.")
        )
        self._count()

    def _chores(self, ticked: bool) -> list[Chore]:
        chores = self._changes.checklist if self._changes else ()
        return [c for c, tick in zip(chores, self._list.ticks(), strict=True) if tick == ticked]

    def _count(self) -> None:
        left = len(self._chores(ticked=False))
        text = counted(
            left, tr("1 event to put right by hand"), tr("{n} events to put right by hand")
        )
        self._title.setText(text if left else tr("Nothing to put right by hand"))

    def _record(self) -> None:
        assert self._changes
        self._count()
        self.ticked.emit(self._changes.ticked_off(self._chores(ticked=True)))

    def _copy(self) -> None:
        lines = (each.line(LOCAL) for each in self._chores(ticked=False))
        QApplication.clipboard().setText("\n".join(lines))
