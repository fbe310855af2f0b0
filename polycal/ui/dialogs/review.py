"""The meetups since last time, to untick those that did not happen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from polycal.group.edits.history import awaiting_review, finish_review
from polycal.group.model.group import Group
from polycal.group.values.meetups import Status
from polycal.language import tr
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.text import one_line, short_date
from polycal.ui.look.widgets import label
from polycal.ui.state.session import Session

_MISSED = Qt.CheckState.Unchecked


class ReviewDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, tr("Review Past Meetups"), tr("Done"))
        group, year = session.group, session.today.year
        self._meetups = awaiting_review(group, session.today)[::-1]
        self._list = QListWidget()
        self._list.setSpacing(2)
        self._list.setMinimumHeight(260)
        self._list.setAccessibleName(tr("Past meetups"))
        for meetup in self._meetups:
            day = short_date(meetup.day, year=meetup.day.year != year)
            title = one_line(meetup.title or group.title_of(meetup.key))
            state = _MISSED if meetup.status is Status.MISSED else Qt.CheckState.Checked
            QListWidgetItem(f"{day} · {title}", self._list).setCheckState(state)
        self.form.addRow(label(tr("These count as held. Untick any that did not happen.")))
        self.form.addRow(self._list)

    def changed(self, group: Group) -> Group:
        rows = enumerate(self._meetups)
        missed = {(m.key, m.day) for row, m in rows if self._list.item(row).checkState() == _MISSED}
        return finish_review(group, missed, self.session.today)
