"""Times of day."""

from datetime import time

from PySide6.QtCore import QSignalBlocker, QTime, Signal
from PySide6.QtWidgets import QSpinBox, QTimeEdit

from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.hours import Window
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.look.text import time_format
from polycal.ui.look.widgets import Editor, holder, label, named, row


class TimeBox(QTimeEdit):
    """Its arrows go round the clock, and by quarter hours in the minutes."""

    def __init__(self, start: time) -> None:
        super().__init__()
        self.setDisplayFormat(time_format())
        self.setWrapping(True)
        self.set_value(start)

    def value(self) -> time:
        return time(self.time().hour(), self.time().minute())

    def set_value(self, start: time) -> None:
        self.setTime(QTime(start.hour, start.minute))

    def stepBy(self, steps: int) -> None:
        if self.currentSection() != self.Section.MinuteSection:
            super().stepBy(steps)
            return
        minute = minute_of(self.value())
        quarter = minute // 15 if steps > 0 else -(-minute // 15)
        self.set_value(time_of(15 * (quarter + steps)))
        self.setSelectedSection(self.Section.MinuteSection)


class TimeEditor(Editor):
    """A start and a length. A `StayRow` lets it last several days."""

    suggested = Signal()

    def __init__(self, start: time, minutes: int) -> None:
        super().__init__()
        self.start_box = named(TimeBox(start), "start", tr("Start"))
        self._minutes = QSpinBox(minimum=1, singleStep=15)
        self.set_minutes(minutes)
        self._minutes.setSuffix(" " + tr("minutes"))
        named(self._minutes, "minutes", tr("Length"))
        self._length = holder(row(label(tr("for"), "muted"), self._minutes))
        self.setLayout(row(self.start_box, self._length, None))
        self.start_box.timeChanged.connect(self.edited)
        self._minutes.valueChanged.connect(self.edited)

    def start(self) -> time:
        return self.start_box.value()

    def minutes(self) -> int:
        return self._minutes.value()

    def set_minutes(self, minutes: int) -> None:
        self._minutes.setMaximum(max(minutes, self._minutes.value(), MINUTES_PER_DAY))
        self._minutes.setValue(minutes)
        self._minutes.setMaximum(max(minutes, MINUTES_PER_DAY))

    def show_length(self, shown: bool) -> None:
        self._length.setVisible(shown)

    def suggest(self, start: time, minutes: int) -> None:
        """Show these without counting as an edit."""
        with QSignalBlocker(self):
            self.start_box.set_value(start)
            self.set_minutes(minutes)
        self.suggested.emit()


class WindowEditor(Editor):
    """From one time to another, which may be on the next day."""

    def __init__(self, window: Window) -> None:
        super().__init__()
        self._opens = named(TimeBox(time()), "opens", tr("From"))
        self._closes = named(TimeBox(time()), "closes", tr("Until"))
        self._overnight = label(tr("next day"), "muted")
        self.setLayout(row(self._opens, label(tr("to"), "muted"), self._closes, self._overnight))
        self.set_hours(window)
        for box in (self._opens, self._closes):
            box.timeChanged.connect(self._mark_overnight)
            box.timeChanged.connect(self.edited)

    def hours(self) -> Window:
        return Window.between(self._opens.value(), self._closes.value())

    def set_hours(self, window: Window) -> None:
        self._opens.set_value(time_of(window.start))
        self._closes.set_value(time_of(window.end))
        self._mark_overnight()

    def _mark_overnight(self) -> None:
        self._overnight.setVisible(self.hours().end > MINUTES_PER_DAY)
