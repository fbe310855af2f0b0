"""What the network says in tooltips and to screen readers."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QAccessibleWidget, QWidget

from polycal.group.values.people import RelationshipKey
from polycal.language import counted, tr
from polycal.ui.look.wording import reading_text
from polycal.ui.state.session import Session


def describe(session: Session, subject: str | RelationshipKey) -> str:
    if isinstance(subject, tuple):
        reading = session.timeline.reading(subject, session.day)
        return reading_text(session.agenda, reading, session.day)
    ties = len(session.group.relationships_of[subject])
    number = counted(ties, tr("1 relationship"), tr("{n} relationships"))
    return f"{session.group.person[subject].name}\n{number}"


class Chart(QWidget):
    """A picture whose value, for screen readers, is what is selected."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def value(self) -> str:
        session, selection = self._session, self._session.selection
        if selection.people:
            return describe(session, selection.people[0])
        if selection.keys and selection.keys[0] in session.group.relationship:
            return describe(session, selection.keys[0])
        return tr("People: {people}. Relationships: {relationships}.").format(
            people=len(session.group.people), relationships=len(session.group.relationships)
        )


class _AccessibleChart(QAccessibleWidget):
    def text(self, kind: QAccessible.Text) -> str:
        view = self.widget()
        if kind == QAccessible.Text.Value and isinstance(view, Chart):
            return view.value()
        return super().text(kind)


def _accessible(class_name: str, widget: QObject) -> QAccessibleWidget | None:
    return _AccessibleChart(widget, QAccessible.Role.Chart) if isinstance(widget, Chart) else None


QAccessible.installFactory(_accessible)
