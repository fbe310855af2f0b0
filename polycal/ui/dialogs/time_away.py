"""Time away for one person, or days off for everyone."""

from PySide6.QtWidgets import QWidget

from polycal.group.edits import membership
from polycal.group.model.group import Group
from polycal.group.values.dates import DateRange
from polycal.language import tr
from polycal.ui.dialogs.editors import PersonBox, RangeEditor
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.state.session import Session


class TimeAwayDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget, person_id: str | None) -> None:
        """It begins as the selected day. Without a person, it is a day off."""
        title = tr("Time Away") if person_id else tr("Day Off")
        super().__init__(session, parent, title, tr("Add"))
        self._who = PersonBox(session.group)
        self._who.add_choice("", tr("Everyone (days off)"))
        self._who.set_value(person_id or "")
        day = max(session.day, session.today)
        self._days = RangeEditor(DateRange(day, day))
        self.add(tr("Who"), self._who, "who")
        self.add(tr("Away from"), self._days, "days")
        self.add_note(tr("To change it later, edit the person; days off are in Group Settings."))

    def changed(self, group: Group) -> Group:
        if who := self._who.value():
            return membership.add_time_away(group, who, self._days.days())
        return membership.add_days_off(group, self._days.days())

    def submit(self) -> None:
        self.session.edit(tr("Time Away") if self._who.value() else tr("Day Off"), self.changed)
