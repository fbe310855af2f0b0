"""What the dialogs for one relationship and for several are built on."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from polycal.errors import PolycalError
from polycal.group.edits import membership
from polycal.group.fields import RELATIONSHIP
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.limits import FIRST_DATE, MAX_DAYS_AHEAD
from polycal.group.values.meetups import Status
from polycal.group.values.people import Relationship, RelationshipKey, tidy_name
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY
from polycal.ui.dialogs.editors import (
    OptionalDate,
    RhythmEditor,
    SharesEditor,
    StayRow,
    TimingEditor,
    WeekdaysEditor,
)
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.text import short_date

# Room for a list of ticks, so that adding one does not widen the dialog.
_WIDTH = 720


class RelationshipForm(FormDialog):
    """The rows that one relationship and several have in common."""

    def _add_fields(self, shown: Relationship | None, many: bool = False) -> None:
        """With `many`, each row has a tick that says whether to change it."""
        options, today = self.session.group.options, self.session.today
        self.setMinimumWidth(_WIDTH)
        pause = shown.pause_on(today) if shown else None
        self._shown_last_met = self._last_held(shown) if shown else None
        self._shown_resumes = pause.last + DAY if pause else None
        self._rhythm = RhythmEditor(options.pace, shown.rhythm if shown else None, monthly=True)
        self._time = TimingEditor(options, shown)
        self._place = QLineEdit(shown.place if shown else "", placeholderText=tr("Optional"))
        self._weekdays = WeekdaysEditor(shown.weekdays if shown else EVERY_WEEKDAY)
        self._last_met = OptionalDate(
            tr("Known"), self._shown_last_met, today - DAY, DateRange(FIRST_DATE, today)
        )
        self._pause = OptionalDate(
            tr("Until"),
            self._shown_resumes,
            today + DAY * 28,
            DateRange(today + DAY, today + DAY * MAX_DAYS_AHEAD),
        )
        self._ticks: dict[QWidget, QCheckBox] = {}
        for key, editor, edited in (
            ("rhythm", self._rhythm, self._rhythm.edited),
            ("days", self._weekdays, self._weekdays.edited),
            ("time", self._time, self._time.edited),
            ("place", self._place, self._place.textEdited),
            ("last_met", self._last_met, self._last_met.edited),
            ("paused", self._pause, self._pause.edited),
        ):
            caption = tr("How often") if key == "rhythm" else RELATIONSHIP[key].caption()
            if many:
                tick = self._ticks[editor] = QCheckBox(caption)
                edited.connect(lambda *_, tick=tick: tick.setChecked(True))
                self.take_in(caption, editor, key)
                self.add_choice(tick, editor)
            else:
                self.add(caption, editor, key)
            if key == "time":
                StayRow(self, self._time.time, self._weekdays)
        self._rhythm.edited.connect(self._tick_monthly_weekday)
        self._weekdays.edited.connect(self._tick_monthly_weekday)

    def _add_shares(self, shown: Sequence[Relationship]) -> None:
        self._shares = SharesEditor(self.session.group, shown)
        self._shares_row = self.add_optional(
            RELATIONSHIP["shares"].caption(),
            self._shares,
            "shares",
            any(each.shares for each in shown),
            removable=False,
        )
        self._shares_row.offer.clicked.connect(self._shares.take_focus)
        self._shares_row.offer.setToolTip(
            tr("Someone stays home with the baby, or there is only one date at a time at the flat")
        )

    def _tick_monthly_weekday(self) -> None:
        """A day of the month could never come on a weekday that is not ticked."""
        monthly, days = self._rhythm.monthly(), self._weekdays.entered()
        if monthly and monthly.weekday not in days:
            others = days if len(days) > 1 else frozenset()
            self._weekdays.set_weekdays(others | {monthly.weekday})
            self._weekdays.edited.emit()

    def _last_held(self, relationship: Relationship) -> date | None:
        session = self.session
        earlier = session.timeline.reading(relationship.key, session.today).last
        recorded = session.timeline.last_recorded(relationship.key)
        return max(filter(None, (earlier, recorded)), default=None)

    def _changes(self, editor: QWidget, differs: bool = True) -> bool:
        return self._ticks[editor].isChecked() if self._ticks else differs

    def _applied(self, group: Group, relationship: Relationship) -> Relationship:
        last_met, resumes = self._last_met.day(), self._pause.day()
        if self._changes(self._rhythm):
            relationship = replace(relationship, rhythm=self._rhythm.rhythm())
        if self._changes(self._time):
            relationship = self._time.applied(relationship)
        if self._changes(self._place):
            relationship = replace(relationship, place=tidy_name(self._place.text()))
        if self._changes(self._weekdays):
            relationship = replace(relationship, weekdays=self._weekdays.entered())
        if self._changes(self._last_met, last_met != self._shown_last_met):
            _check_last_met(group, relationship.key, last_met)
            relationship = replace(relationship, last_met=last_met)
        if self._changes(self._pause, resumes != self._shown_resumes):
            relationship = membership.paused(relationship, self.session.today, resumes)
        return relationship


def _check_last_met(group: Group, key: RelationshipKey, last_met: date | None) -> None:
    for meetup in reversed(group.history):
        if last_met and meetup.day <= last_met:
            return
        if meetup.key == key and meetup.status is not Status.MISSED:
            raise PolycalError(
                tr("{people} met on {date}. If they did not, mark that meetup as missed.").format(
                    people=group.relationship_name(key), date=short_date(meetup.day)
                )
            )
