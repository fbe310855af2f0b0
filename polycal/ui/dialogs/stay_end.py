"""Leaving early or staying on, once a stay has begun."""

from datetime import datetime

from PySide6.QtWidgets import QWidget

from polycal.group.edits.meetup_edits import end_stay
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY
from polycal.group.values.limits import MAX_MEETUP_DAYS
from polycal.language import tr
from polycal.ui.dialogs.editors import DayEditor
from polycal.ui.dialogs.editors.times import TimeBox
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.text import brief_time, one_line, short_date, wall_span
from polycal.ui.look.widgets import holder, named, row
from polycal.ui.state.agenda import Entry
from polycal.ui.state.session import Session


class StayEndDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget, entry: Entry) -> None:
        super().__init__(session, parent, tr("Change End of Stay"), tr("Save"))
        self._entry, (key, day, _) = entry, entry
        start, end = wall_span(day, session.agenda.setting(entry))
        summary = self.add_heading(one_line(session.timeline.appointment(key, day).label))
        began = tr("It began on {day} at {time}. This changes only this stay.")
        summary.setText(began.format(day=short_date(day), time=brief_time(start.time())))
        self._day = DayEditor(end.date(), session.today, day, day + DAY * MAX_MEETUP_DAYS)
        self._time = named(TimeBox(end.time()), "end", tr("End"))
        self.add(tr("Until"), self._day, "last_day")
        self.add(tr("Time"), holder(row(self._time, None)), "time")

    def changed(self, group: Group) -> Group:
        end = datetime.combine(self._day.day(), self._time.value())
        return end_stay(group, self._entry.key, self._entry.day, end, self.session.today)
