"""How many must come for a gathering to go ahead."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QSpinBox

from polycal.group.edits.membership import needed
from polycal.group.fields import RELATIONSHIP
from polycal.group.values.limits import MAX_PEOPLE_PER_MEETUP
from polycal.group.values.people import Relationship
from polycal.language import tr
from polycal.ui.dialogs.editors.people import offer_people
from polycal.ui.dialogs.editors.ticks import TickGrid
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.widgets import Editor, label, named, row


class QuorumRows(Editor):
    """The optional rows "Enough of us" and "Never without", which add themselves to the form.

    What was entered stays when the people change, so that a contradiction can be named.
    """

    def __init__(self, form: FormDialog, shown: Relationship | None) -> None:
        super().__init__()
        self._group, self._size = form.session.group, 0
        self._least = QSpinBox(minimum=2, maximum=MAX_PEOPLE_PER_MEETUP)
        named(self._least, "least", tr("The least number who must come"))
        self._everyone = label(role="muted")
        self.setLayout(
            row(label(tr("It goes ahead if"), "muted"), self._least, self._everyone, None)
        )
        self._needs = TickGrid[str]()
        is_set = bool(shown and (shown.at_least or shown.needs))
        if shown:
            offer_people(self._needs, self._group, shown.people, shown.needs)
            self._least.setValue(shown.at_least or len(shown.people))
        self._row = form.add_optional(RELATIONSHIP["at_least"].caption(), self, "at_least", is_set)
        self._row.offer.setToolTip(tr("It goes ahead even if not everyone can come"))
        self._row.offer.clicked.connect(lambda: self._least.setValue(self._size - 1))
        form.add(tr("Never without"), self._needs, "needs")
        form.form.setRowVisible(self._needs, is_set)
        self._row.toggled.connect(lambda shown: form.form.setRowVisible(self._needs, shown))
        self._least.valueChanged.connect(self.edited)
        self._needs.itemChanged.connect(self.edited)

    def set_people(self, people: Sequence[str]) -> None:
        self._size, needs = len(people), self._needs.ticked()
        self._everyone.setText(tr("of the {n} can come").format(n=len(people)))
        offered = filter({*people, *needs}.__contains__, self._group.person)
        offer_people(self._needs, self._group, offered, needs)
        self._row.set_offered(len(people) > 2)

    def applied(self, relationship: Relationship, people: tuple[str, ...]) -> Relationship:
        """With these people, since it must change together with them."""
        if not self._row.shown:
            return replace(relationship, people=people, at_least=None, needs=())
        names = [self._group.person[each].name for each in self._needs.ticked()]
        needs = needed(self._group, people, names)
        return replace(relationship, people=people, at_least=self._least.value(), needs=needs)
