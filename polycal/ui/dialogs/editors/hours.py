"""A person's weekly free hours, as lines of weekdays with a stretch of hours each."""

from collections import defaultdict
from datetime import time
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from polycal.errors import PolycalError
from polycal.group.values.hours import FreeHours, Window
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY
from polycal.ui.dialogs.editors.days import WeekdaysEditor
from polycal.ui.dialogs.editors.times import WindowEditor
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.widgets import Editor, button, column, holder, icon_button, row

_DAYTIME = Window.between(time(9), time(17))
_EVENING = Window.between(time(18), time(23))


class _HoursLine(NamedTuple):
    weekdays: WeekdaysEditor
    window: WindowEditor


class FreeHoursEditor(Editor):
    """With no lines, the person has no free hours: any time will do."""

    def __init__(self, person: Person, usual_start: time) -> None:
        super().__init__()
        self._suggestion = _DAYTIME if usual_start < time(17) else _EVENING
        self._lines: dict[QWidget, _HoursLine] = {}
        self._adder = button(tr("+ Add other hours"), self._add_another, "quiet", "add_hours")
        self._layout = column(row(self._adder, None), spacing=6)
        self.setLayout(self._layout)
        weekdays_of: dict[Window, set[int]] = defaultdict(set)
        if person.free_hours:
            for weekday in sorted(person.starting_weekdays):
                for window in person.free_hours.days[weekday]:
                    weekdays_of[window].add(weekday)
        for window, weekdays in weekdays_of.items():
            self._add(frozenset(weekdays), window)

    def is_empty(self) -> bool:
        return not self._lines

    def begin_with(self, weekdays: frozenset[int]) -> None:
        self._add(weekdays, self._suggestion)
        self.edited.emit()

    def weekdays(self) -> frozenset[int]:
        return frozenset().union(*(line.weekdays.entered() for line in self._lines.values()))

    def free_hours(self) -> FreeHours | None:
        entries = [(line.weekdays.entered(), line.window.hours()) for line in self._lines.values()]
        for weekdays, window in entries:
            if not weekdays:
                raise PolycalError(
                    tr("The free hours {hours} are on no weekday. Choose one.").format(hours=window)
                )
        return FreeHours.of(entries) if entries else None

    def _add_another(self) -> None:
        focus_first(self._add(EVERY_WEEKDAY - self.weekdays(), self._suggestion))
        self.edited.emit()

    def _add(self, weekdays: frozenset[int], window: Window) -> QWidget:
        line = _HoursLine(WeekdaysEditor(weekdays, "hours", tr("free hours")), WindowEditor(window))
        remover = icon_button("close", tr("Remove these hours"), lambda: self._remove(frame))
        frame = holder(row(*line, None, remover))
        self._layout.insertWidget(len(self._lines), frame)
        # At once, so that the keyboard can find it and it is above the button.
        frame.show()
        self._layout.activate()
        self._lines[frame] = line
        for field in line:
            field.edited.connect(self.edited)
        return frame

    def _remove(self, frame: QWidget) -> None:
        del self._lines[frame]
        self._adder.setFocus()
        frame.deleteLater()
        self.edited.emit()
