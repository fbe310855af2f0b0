"""How often people meet."""

from contextlib import suppress

from PySide6.QtWidgets import QComboBox, QLineEdit

from polycal.errors import PolycalError
from polycal.group.parsing.intervals import parse_interval, parse_rate
from polycal.group.values.monthly import LAST, MonthlyDay
from polycal.group.values.rhythm import Rhythm, exact_text
from polycal.language import tr, weekday_name
from polycal.scheduling.problem import Pace
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import first_weekday
from polycal.ui.look.widgets import Editor, column, holder, label, named, row

_OFFERED_RHYTHMS = (
    Rhythm.times_a_week(2),
    *(Rhythm.every(days) for days in (7, 10, 14, 21, 28, 30, 42, 56, 90, 180, 365)),
)


class _MonthlyDayEditor(Editor):
    def __init__(self, day: MonthlyDay) -> None:
        super().__init__()
        nths = {1: tr("first"), 2: tr("second"), 3: tr("third"), 4: tr("fourth"), LAST: tr("last")}
        weekdays = (
            (each % 7, weekday_name(each % 7))
            for each in range(first_weekday(), first_weekday() + 7)
        )
        months = {1: tr("every month"), 2: tr("every second month"), 3: tr("every third month")}
        self._nth = named(ChoiceBox(nths.items(), day.nth), "nth", tr("Which in the month"))
        self._weekday = named(ChoiceBox(weekdays, day.weekday), "month_weekday", tr("Weekday"))
        self._months = named(ChoiceBox(months.items(), day.months), "months", tr("Which months"))
        the, of = label(tr("The"), "muted"), label(tr("of"), "muted")
        self.setLayout(row(the, self._nth, self._weekday, of, self._months, None))
        for box in (self._nth, self._weekday, self._months):
            box.currentIndexChanged.connect(self.edited)

    def day(self) -> MonthlyDay:
        return MonthlyDay(self._nth.value(), self._weekday.value(), self._months.value())


class RhythmEditor(Editor):
    """The interval and the growth rate, each following the other."""

    def __init__(self, pace: Pace, rhythm: Rhythm | None = None, monthly: bool = False) -> None:
        """With `monthly`, a day of the month is among the intervals."""
        super().__init__()
        relative = pace is Pace.FASTEST
        rhythm = rhythm or Rhythm.every(1 if relative else 14)
        self._offered = {each.describe(): each for each in (*_OFFERED_RHYTHMS, rhythm)}
        self._rate_leads = False
        self._interval = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        named(self._interval, "interval", tr("Interval"))
        self._interval.addItems([each.describe() for each in _OFFERED_RHYTHMS])
        self._by_month = tr("on a day of the month")
        self._month_day = _MonthlyDayEditor(rhythm.monthly or MonthlyDay(4, 3))
        if monthly:
            after = self._interval.findText(Rhythm.every(30).describe())
            self._interval.insertItem(after + 1, self._by_month)
        self._interval.setMaxVisibleItems(self._interval.count())
        text = self._by_month if rhythm.monthly else rhythm.describe()
        self._interval.setCurrentIndex(self._interval.findText(text))
        self._interval.setEditText(text)
        self._interval.setMinimumWidth(160)
        self._rate = named(QLineEdit(exact_text(rhythm.rate)), "rate", tr("Growth rate"))
        self._rate.setMaximumWidth(80)
        self._rate.setToolTip(tr("How much their heat rises each day: every 2 weeks is 1/14."))
        caption = label(tr("Growth rate") if relative else tr("or growth rate"), "muted")
        self._rate_part = holder(row(caption, self._rate))
        layout = row(self._interval, self._rate_part)
        layout.setStretch(0, 1)
        self.setLayout(column(layout, self._month_day, spacing=6))
        self._show_month_day()
        self._month_day.edited.connect(self.edited)
        if relative:
            self._interval.hide()
            layout.addWidget(label(tr("higher means more often"), "muted"), 1)
        self._interval.editTextChanged.connect(self._follow_interval)
        self._rate.textEdited.connect(self._follow_rate)

    def rhythm(self) -> Rhythm:
        if self._rate_leads:
            return parse_rate(self._rate.text())
        text = self._interval.currentText()
        if text == self._by_month:
            return Rhythm.by_the_month(self._month_day.day())
        return self._offered.get(text) or parse_interval(text)

    def monthly(self) -> MonthlyDay | None:
        """Whether chosen or typed."""
        with suppress(PolycalError):
            return self.rhythm().monthly
        return None

    def _show_month_day(self) -> None:
        self._month_day.setVisible(self._interval.currentText() == self._by_month)
        self._rate_part.setVisible(not self.monthly())

    def _follow_interval(self) -> None:
        self._rate_leads = False
        self._rate.clear()
        with suppress(PolycalError):
            self._rate.setText(exact_text(self.rhythm().rate))
        self._show_month_day()
        self.edited.emit()

    def _follow_rate(self) -> None:
        self._rate_leads, text = True, ""
        with suppress(PolycalError):
            text = self.rhythm().describe()
        self._interval.blockSignals(True)
        self._interval.setEditText(text)
        self._interval.blockSignals(False)
        self.edited.emit()
