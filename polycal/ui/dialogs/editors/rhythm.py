"""How often people meet."""

from contextlib import suppress

from PySide6.QtWidgets import QComboBox, QLineEdit

from polycal.errors import PolycalError
from polycal.group.parsing.intervals import parse_interval, parse_rate
from polycal.group.values.rhythm import Rhythm, exact_text
from polycal.language import tr
from polycal.scheduling.problem import Pace
from polycal.ui.look.widgets import Editor, label, named, row

_OFFERED_RHYTHMS = (
    Rhythm.times_a_week(2),
    *(Rhythm.every(days) for days in (7, 10, 14, 21, 28, 30, 42, 56, 90, 180, 365)),
)


class RhythmEditor(Editor):
    """The interval and the growth rate, each following the other."""

    def __init__(self, pace: Pace, rhythm: Rhythm | None = None) -> None:
        super().__init__()
        relative = pace is Pace.FASTEST
        rhythm = rhythm or Rhythm.every(1 if relative else 14)
        self._offered = {each.describe(): each for each in (*_OFFERED_RHYTHMS, rhythm)}
        self._rate_leads = False
        self._interval = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        named(self._interval, "interval", tr("Interval"))
        self._interval.addItems([each.describe() for each in _OFFERED_RHYTHMS])
        self._interval.setMaxVisibleItems(len(_OFFERED_RHYTHMS))
        self._interval.setCurrentIndex(self._interval.findText(rhythm.describe()))
        self._interval.setEditText(rhythm.describe())
        self._interval.setMinimumWidth(160)
        self._rate = named(QLineEdit(exact_text(rhythm.rate)), "rate", tr("Growth rate"))
        self._rate.setMaximumWidth(80)
        self._rate.setToolTip(tr("How much their heat rises each day: every 2 weeks is 1/14."))
        caption = label(tr("Growth rate") if relative else tr("or growth rate"), "muted")
        layout = row(self._interval, caption, self._rate)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        if relative:
            self._interval.hide()
            layout.addWidget(label(tr("higher means more often"), "muted"), 1)
        self._interval.editTextChanged.connect(self._follow_interval)
        self._rate.textEdited.connect(self._follow_rate)

    def rhythm(self) -> Rhythm:
        if self._rate_leads:
            return parse_rate(self._rate.text())
        text = self._interval.currentText()
        return self._offered.get(text) or parse_interval(text)

    def _follow_interval(self) -> None:
        self._rate_leads = False
        self._rate.clear()
        with suppress(PolycalError):
            self._rate.setText(exact_text(self.rhythm().rate))
        self.edited.emit()

    def _follow_rate(self) -> None:
        self._rate_leads, text = True, ""
        with suppress(PolycalError):
            text = self.rhythm().describe()
        self._interval.blockSignals(True)
        self._interval.setEditText(text)
        self._interval.blockSignals(False)
        self.edited.emit()
