"""The end of a meetup that lasts several days."""

from datetime import time

from PySide6.QtCore import QSignalBlocker

from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY
from polycal.group.values.limits import MAX_MEETUP_DAYS
from polycal.language import counted, tr, weekday_name
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY
from polycal.ui.dialogs.editors.days import DayEditor, WeekdaysEditor
from polycal.ui.dialogs.editors.times import TimeBox, TimeEditor
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import nights_text, short_date
from polycal.ui.look.widgets import Editor, label, named, row

# A new stay is a weekend: from Friday, for two nights, until the afternoon.
_FRIDAY, _NIGHTS, _END = frozenset({4}), 2, time(16)
# A meetup that runs past midnight for so many minutes is a night together, not a late evening.
_NIGHT_MINUTES = 8 * 60


class StayRow(Editor):
    """The optional row "Until Sunday at 16:00". While it is shown, it sets the length in `time`.

    It adds itself to the form. `begins` is where the form asks for the day or weekdays.
    """

    def __init__(
        self, form: FormDialog, time: TimeEditor, begins: DayEditor | WeekdaysEditor
    ) -> None:
        super().__init__()
        self._time, self._begins = time, begins
        self._short_minutes, self._has_chosen_friday = form.session.group.options.minutes, False
        self._nights = named(ChoiceBox[int](characters=12), "last_day", tr("Last day"))
        self._end = named(TimeBox(_END), "end", tr("End"))
        self._summary = label(role="muted", name="nights")
        self.setLayout(row(self._nights, label(tr("at"), "muted"), self._end, self._summary, None))
        self._row = form.add_optional(tr("Until"), self, "stay", False)
        self._row.offer.setText("+ " + tr("Several days"))
        self._row.offer.setAccessibleName(tr("Add: {field}").format(field=tr("Several days")))
        self._row.offer.setToolTip(tr("A night, a weekend or a visit of up to 14 days"))
        self._name_days(_NIGHTS)
        self._follow_suggestion()
        self._row.toggled.connect(self._follow_row)
        begins.edited.connect(lambda: self._name_days(self._nights.value()))
        time.suggested.connect(self._follow_suggestion)
        time.start_box.timeChanged.connect(self._set_length)
        self._nights.currentIndexChanged.connect(self._set_length)
        self._end.timeChanged.connect(self._set_length)

    def offer(self, offered: bool) -> None:
        """For a form in which the time itself is optional."""
        if offered:
            self._follow_suggestion()
        else:
            with QSignalBlocker(self._row):
                self._row.set_shown(False)
            self._row.offer.hide()

    def _follow_suggestion(self) -> None:
        minutes = self._time.minutes()
        nights, end = divmod(minute_of(self._time.start()) + minutes, MINUTES_PER_DAY)
        is_stay = nights > 0 and (self._row.shown or minutes >= _NIGHT_MINUTES)
        with QSignalBlocker(self._row), QSignalBlocker(self._end):
            if is_stay:
                self._name_days(nights)
                self._end.set_value(time_of(end))
            self._row.set_shown(is_stay)
        self._time.show_length(not is_stay)

    def _follow_row(self, shown: bool) -> None:
        self._time.show_length(not shown)
        if shown:
            self._short_minutes = self._time.minutes()
            self._set_length()
        else:
            self._time.set_minutes(self._short_minutes)
        if isinstance(self._begins, WeekdaysEditor):
            was, then = (EVERY_WEEKDAY, _FRIDAY) if shown else (_FRIDAY, EVERY_WEEKDAY)
            is_ours = self._begins.entered() == was and (shown or self._has_chosen_friday)
            self._has_chosen_friday = is_ours and shown
            if is_ours:
                self._begins.set_weekdays(then)
                self._begins.edited.emit()

    def _set_length(self) -> None:
        if self._row.shown:
            end = self._nights.value() * MINUTES_PER_DAY + minute_of(self._end.value())
            self._time.set_minutes(end - minute_of(self._time.start()))
            self._summarise()

    def _weekday(self) -> int | None:
        """On which a relationship's stays begin, if they all begin on the same."""
        weekdays = self._begins.entered() if isinstance(self._begins, WeekdaysEditor) else ()
        return min(weekdays) if len(weekdays) == 1 else None

    def _name_days(self, chosen: int) -> None:
        choices = ((nights, self._last_day(nights)) for nights in range(1, MAX_MEETUP_DAYS + 1))
        self._nights.set_choices(choices, chosen)
        self._summarise()

    def _last_day(self, nights: int) -> str:
        if isinstance(self._begins, DayEditor):
            return short_date(self._begins.day() + DAY * nights)
        if (weekday := self._weekday()) is None:
            return counted(nights, tr("The next day"), tr("{n} days later"))
        text = "{weekday}" if nights <= 7 else tr("Second {weekday}")
        return text.format(weekday=weekday_name((weekday + nights) % 7))

    def _summarise(self) -> None:
        text = nights_text(self._nights.value())
        if (weekday := self._weekday()) is not None:
            text = tr("{nights} from {weekday}").format(nights=text, weekday=weekday_name(weekday))
        self._summary.setText(text)
