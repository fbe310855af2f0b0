"""Weekdays, dates and runs of dates."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QLocale

from polycal.group.values.dates import DAY, DateRange, merged
from polycal.group.values.limits import FIRST_DATE, LAST_DATE
from polycal.language import tr, weekday_name
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.text import first_weekday, relative_day, weekday_text
from polycal.ui.look.widgets import (
    DateBox,
    Editor,
    button,
    check_box,
    column,
    icon_button,
    label,
    named,
    row,
)


class WeekdaysEditor(Editor):
    def __init__(self, weekdays: frozenset[int], name: str = "weekday", purpose: str = "") -> None:
        """`purpose` tells screen readers which of several such rows this is."""
        super().__init__()
        self._buttons = {}
        for weekday in ((first_weekday() + offset) % 7 for offset in range(7)):
            toggle = button(weekday_text(weekday), self.edited.emit, "day", f"{name}{weekday}")
            toggle.setAccessibleName(", ".join(filter(None, (weekday_name(weekday), purpose))))
            toggle.setCheckable(True)
            self._buttons[weekday] = toggle
        self.set_weekdays(weekdays)
        self.setLayout(row(*self._buttons.values(), None, spacing=4))

    def entered(self) -> frozenset[int]:
        return frozenset(day for day, toggle in self._buttons.items() if toggle.isChecked())

    def set_weekdays(self, weekdays: frozenset[int]) -> None:
        for weekday, toggle in self._buttons.items():
            toggle.setChecked(weekday in weekdays)


class DayEditor(Editor):
    """A date, with its weekday beside it."""

    def __init__(
        self, day: date, today: date, first: date = FIRST_DATE, last: date = LAST_DATE
    ) -> None:
        super().__init__()
        self._today = today
        self._box = named(DateBox(day, first, last), "date", tr("Day"))
        self._weekday = label(role="muted")
        self.setLayout(row(self._box, self._weekday, None))
        self._box.dateChanged.connect(self._name_weekday)
        self._box.dateChanged.connect(self.edited)
        self._name_weekday()

    def setAccessibleName(self, name: str) -> None:
        self._box.setAccessibleName(name)

    def day(self) -> date:
        return self._box.day()

    def set_day(self, day: date) -> None:
        self._box.set_day(day)

    def _name_weekday(self) -> None:
        day, today = self.day(), self._today
        words = [QLocale().dayName(day.isoweekday())]
        if abs(day - today) <= DAY:
            words.append(relative_day(day, today, today))
        self._weekday.setText(", ".join(words))


class OptionalDate(Editor):
    def __init__(self, caption: str, day: date | None, suggestion: date, span: DateRange) -> None:
        super().__init__()
        self._given = check_box(caption, day is not None)
        self._box = DateBox(day or suggestion, span.first, span.last)
        self._box.setAccessibleName(caption)
        self._box.setEnabled(day is not None)
        self.setLayout(row(self._given, self._box, None))
        self._given.toggled.connect(self._box.setEnabled)
        self._given.toggled.connect(self.edited)
        self._box.dateChanged.connect(self.edited)

    def day(self) -> date | None:
        return self._box.day() if self._given.isChecked() else None


class RangeEditor(Editor):
    """A first and a last day. Moving the first keeps the length."""

    def __init__(self, days: DateRange) -> None:
        super().__init__()
        self._first = named(DateBox(days.first), "first", tr("First day"))
        self._last = named(DateBox(days.last), "last", tr("Last day"))
        self._previous_first = days.first
        self.line = row(self._first, label(tr("to"), "muted"), self._last, None)
        self.setLayout(self.line)
        self._first.dateChanged.connect(self._shift_last)

    def _shift_last(self) -> None:
        self._last.set_day(self._last.day() + (self._first.day() - self._previous_first))
        self._previous_first = self._first.day()

    def days(self) -> DateRange:
        return DateRange(self._first.day(), self._last.day())


class RangesEditor(Editor):
    """Any number of runs of days. Those that are over are kept but not shown."""

    def __init__(self, ranges: Sequence[DateRange], today: date, add_text: str) -> None:
        super().__init__()
        self._over = [days for days in ranges if days.last < today]
        self._editors: list[RangeEditor] = []
        self._suggestion = DateRange(today + DAY, today + DAY * 7)
        self._adder = button(add_text, self._add_another, "quiet", "add_range")
        self._lines = column(row(self._adder, None), spacing=6)
        self.setLayout(self._lines)
        for days in ranges:
            if days.last >= today:
                self._add(days)

    def _add_another(self) -> None:
        self._add(self._suggestion)
        self._editors[-1].show()
        focus_first(self._editors[-1])

    def _add(self, days: DateRange) -> None:
        editor = RangeEditor(days)
        remover = icon_button("close", tr("Remove these days"), lambda: self._remove(editor))
        editor.line.insertWidget(3, remover)
        self._lines.insertWidget(len(self._editors), editor)
        self._editors.append(editor)

    def _remove(self, editor: RangeEditor) -> None:
        self._editors.remove(editor)
        self._adder.setFocus()
        editor.deleteLater()

    def ranges(self) -> tuple[DateRange, ...]:
        return merged([*self._over, *(editor.days() for editor in self._editors)])
