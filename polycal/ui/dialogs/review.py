"""Correcting the past: unticking meetups that did not happen, and people who did not come."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from polycal.group.edits.history import awaiting_review, finish_review, mark_absent, mark_missed
from polycal.group.model.group import Group
from polycal.group.values.meetups import Meetup, Status
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.text import one_line, short_date, without_text
from polycal.ui.look.widgets import label, named
from polycal.ui.state.session import Session

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class PastMeetups(QTreeWidget):
    """Each with a tick. A gathering unfolds into its people, who have ticks too."""

    def __init__(self, session: Session, meetups: Sequence[Meetup]) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setStyleSheet("QTreeView::item { padding: 3px 0; }")
        named(self, "past_meetups", tr("Past meetups"))
        self._group, self._today = session.group, session.today
        self._rows = [(meetup, QTreeWidgetItem(self)) for meetup in meetups]
        self.has_gatherings = any(len(meetup.key) > 2 for meetup in meetups)
        self.setRootIsDecorated(self.has_gatherings)
        for meetup, row in self._rows:
            row.setCheckState(0, _UNTICKED if meetup.status is Status.MISSED else _TICKED)
            absent = self._group.absent(meetup.key, meetup.day)
            for person in self._group.people_in(meetup.key) if len(meetup.key) > 2 else ():
                tick = QTreeWidgetItem(row, [one_line(person.name)])
                tick.setCheckState(0, _UNTICKED if person.id in absent else _TICKED)
            self._describe(meetup, row)
        self.itemChanged.connect(self._follow_tick)

    def missed(self) -> set[tuple[RelationshipKey, date]]:
        return {(m.key, m.day) for m, row in self._rows if row.checkState(0) == _UNTICKED}

    def with_absences(self, group: Group) -> Group:
        for meetup, row in self._rows:
            key, day, absent = meetup.key, meetup.day, self._absent(meetup, row)
            if row.checkState(0) == _TICKED and set(absent) != set(group.absent(key, day)):
                group = mark_absent(group, key, day, absent, self._today)
        return group

    def _absent(self, meetup: Meetup, row: QTreeWidgetItem) -> list[str]:
        ticks = (row.child(at) for at in range(row.childCount()))
        people = zip(self._group.people_in(meetup.key), ticks, strict=False)
        return [person.id for person, tick in people if tick and tick.checkState(0) == _UNTICKED]

    def _follow_tick(self, item: QTreeWidgetItem) -> None:
        if row := item.parent():
            self._describe(*self._rows[self.indexOfTopLevelItem(row)])

    def _describe(self, meetup: Meetup, row: QTreeWidgetItem) -> None:
        parts = (
            short_date(meetup.day, year=meetup.day.year != self._today.year),
            meetup.title or self._group.title_of(meetup.key),
            without_text([self._group.person[each].name for each in self._absent(meetup, row)]),
        )
        row.setText(0, one_line(" · ".join(filter(None, parts))))


class ReviewDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, tr("Review Past Meetups"), tr("Done"))
        self._list = PastMeetups(session, awaiting_review(session.group, session.today)[::-1])
        self._list.setMinimumHeight(260)
        self.form.addRow(label(tr("These count as held. Untick any that did not happen.")))
        self.form.addRow(self._list)
        if self._list.has_gatherings:
            self.add_note(tr("Unfold a gathering to correct who came."))

    def changed(self, group: Group) -> Group:
        reviewed = finish_review(group, self._list.missed(), self.session.today)
        return self._list.with_absences(reviewed)


class WhoCameDialog(FormDialog):
    """For one gathering that was held."""

    def __init__(self, session: Session, parent: QWidget, key: RelationshipKey, day: date) -> None:
        super().__init__(session, parent, tr("Who Came"), tr("Save"))
        self._list = PastMeetups(session, [session.group.recorded(key, day) or Meetup(key, day)])
        self._list.expandAll()
        self.form.addRow(label(tr("Untick anyone who was missing.")))
        self.form.addRow(self._list)

    def changed(self, group: Group) -> Group:
        for key, day in self._list.missed():
            group = mark_missed(group, key, day, True, self.session.today)
        return self._list.with_absences(group)
