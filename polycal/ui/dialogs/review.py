"""The meetups since last time, to untick those that did not happen."""

from PySide6.QtCore import QAbstractListModel, Qt
from PySide6.QtWidgets import QListView, QWidget

from polycal.group.edits.history import awaiting_review, finish_review
from polycal.group.model.group import Group
from polycal.group.values.meetups import Status
from polycal.language import tr
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.table import Index
from polycal.ui.look.text import one_line, short_date
from polycal.ui.look.widgets import label
from polycal.ui.state.session import Session


class ReviewDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, tr("Review Past Meetups"), tr("Done"))
        self._model = _Passed(session, self)
        meetups = QListView(uniformItemSizes=True, spacing=2)
        meetups.setMinimumHeight(260)
        meetups.setAccessibleName(tr("Past meetups"))
        meetups.setModel(self._model)
        self.form.addRow(label(tr("These count as held. Untick any that did not happen.")))
        self.form.addRow(meetups)

    def changed(self, group: Group) -> Group:
        return finish_review(group, self._model.missed, self.session.today)


class _Passed(QAbstractListModel):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._group, self._year = session.group, session.today.year
        self._meetups = awaiting_review(session.group, session.today)[::-1]
        self.missed = {(m.key, m.day) for m in self._meetups if m.status is Status.MISSED}

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self._meetups)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        meetup = self._meetups[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            day = short_date(meetup.day, year=meetup.day.year != self._year)
            return f"{day} · {one_line(meetup.title or self._group.title_of(meetup.key))}"
        if role == Qt.ItemDataRole.CheckStateRole:
            missed = (meetup.key, meetup.day) in self.missed
            return Qt.CheckState.Unchecked if missed else Qt.CheckState.Checked
        return None

    def setData(self, index: Index, value: object, role: int = Qt.ItemDataRole.EditRole) -> bool:
        meetup = self._meetups[index.row()]
        self.missed ^= {(meetup.key, meetup.day)}
        self.dataChanged.emit(index, index)
        return True
