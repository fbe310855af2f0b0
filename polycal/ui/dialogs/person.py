"""One person's name, colour and availability, or the availability of several."""

from dataclasses import replace

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QLineEdit, QWidget

from polycal.group.edits import membership
from polycal.group.edits.cautions import newly_impossible
from polycal.group.fields import PERSON
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange
from polycal.group.values.limits import MAX_TEXT_LENGTH
from polycal.group.values.people import Person, tidy_name
from polycal.language import listed, tr
from polycal.ui.dialogs.availability import AvailabilityRows
from polycal.ui.dialogs.editors import PersonBox, RangeEditor, RangesEditor, swatch
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.text import ago, one_line, short_date, tooltip
from polycal.ui.look.widgets import button, holder, label, named, row
from polycal.ui.state.session import Selection, Session

# Room for a line of free hours, so that adding one does not widen the dialog.
_WIDTH = 760


class PersonDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget, person_id: str | None = None) -> None:
        title = tr("Edit Person") if person_id else tr("Add Person")
        super().__init__(session, parent, title, tr("Save") if person_id else tr("Add"))
        self.setMinimumWidth(_WIDTH)
        group = session.group
        person = group.person[person_id] if person_id else membership.new_people(group, ["?"])[0]
        self._person, self._forgets_busy = person, False
        self._name = QLineEdit(person.name if person_id else "", maxLength=2 * MAX_TEXT_LENGTH)
        named(self._name, "name", tr("Name"))
        self._colour = button(tr("Colour…"), self._choose_colour, name="colour")
        self._colour.setIcon(swatch(person.colour))
        self.form.addRow(tr("Name"), row(self._name, self._colour))
        self._availability = AvailabilityRows(self, person)
        self._away = RangesEditor(person.away, session.today, tr("+ Add time away"))
        self.add_field(PERSON["away"], self._away)
        if person.busy:
            forget = button(tr("Forget"), self._forget_busy, "quiet", "forget_busy")
            self._busy = holder(row(_busy_label(person, person.busy), forget, None))
            self.add(tr("Calendar"), self._busy, "busy")

    def _choose_colour(self) -> None:
        colour = QColorDialog.getColor(QColor(self._person.colour), self)
        if colour.isValid():
            self._person = replace(self._person, colour=colour.name())
            self._colour.setIcon(swatch(colour.name()))

    def _forget_busy(self) -> None:
        self._forgets_busy = True
        self.form.setRowVisible(self._busy, False)

    def changed(self, group: Group) -> Group:
        # Their busy times may have been read again while the dialog was open.
        latest = group.person.get(self._person.id, self._person)
        person = replace(
            self._person,
            name=tidy_name(self._name.text()),
            away=self._away.ranges(),
            busy=None if self._forgets_busy else latest.busy,
        )
        return membership.put_people(group, [self._availability.applied(person)])

    def warnings(self) -> list[str]:
        group = self.session.group
        keys = (each.key for each in group.relationships_of.get(self._person.id, ()))
        return newly_impossible(group, self.changed(group), keys)

    def submit(self) -> None:
        super().submit()
        if self._forgets_busy and self._person.busy and self._person.busy.link_id:
            from polycal.sync import links

            links.forget(self._person)
        self.session.select(Selection(people=(self._person.id,)))


def _busy_label(person: Person, busy: BusyTimes) -> QWidget:
    if busy.link_id:
        from polycal.sync.links import last_read

        return label(tr("Busy times from a link, read {ago}").format(ago=ago(last_read(person))))
    known = label(
        tr("Busy times known until {date}").format(date=short_date(busy.until, year=True))
    )
    known.setToolTip(tooltip(busy.source))
    return known


class PeopleDialog(FormDialog):
    """Gives several people the same hours, zone or limits."""

    def __init__(self, session: Session, parent: QWidget, people: tuple[str, ...]) -> None:
        super().__init__(session, parent, tr("Edit People"), tr("Save"))
        self.setMinimumWidth(_WIDTH)
        self._people = people
        names = listed([one_line(session.group.person[each].name) for each in people])
        self.add_heading(names).setText(tr("Add the rows that should be the same for all of them."))
        self._availability = AvailabilityRows(self, Person("?"), many=True)

    def changed(self, group: Group) -> Group:
        changed = [self._availability.applied(group.person[each]) for each in self._people]
        return membership.put_people(group, changed)

    def warnings(self) -> list[str]:
        group = self.session.group
        keys = (each.key for person in self._people for each in group.relationships_of[person])
        return newly_impossible(group, self.changed(group), keys)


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
