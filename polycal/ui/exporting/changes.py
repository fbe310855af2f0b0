"""What has changed since the last export: the page that the dialog leads with after the first."""

from concurrent.futures import Future
from datetime import date
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from polycal.errors import PolycalError
from polycal.formats.ics import Changes, changes_texts
from polycal.formats.ics.ledger import Change
from polycal.group.model.group import Group
from polycal.group.values.export_log import Audience, ExportOptions
from polycal.language import counted, tr
from polycal.ui.exporting.checklist import Checklist
from polycal.ui.exporting.form import audiences
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import date_range_text
from polycal.ui.look.widgets import button, column, heading, label, row
from polycal.ui.state.background import Task

_CHARACTERS = 18


def exported_audiences(group: Group) -> list[tuple[Audience, str]]:
    return [each for each in audiences(group) if group.exports.options_of(each[0])]


class ChangesPage(QWidget):
    # Another audience was chosen, so `compare` is due.
    chosen = Signal()
    # With the error, if the comparison failed.
    compared = Signal(object)

    def __init__(self, group: Group, audience: Audience, task: Task) -> None:
        super().__init__()
        self._audience = ChoiceBox(exported_audiences(group), audience, _CHARACTERS)
        self._audience.setObjectName("changes_for")
        self._audience.currentIndexChanged.connect(self.chosen)
        caption = label(tr("&Calendar of"))
        caption.setBuddy(self._audience)
        self._new, self._how = heading(scale=1.25, name="new"), label(role="muted", wrap=True)
        self.checklist = Checklist()
        self.options, self.new_meetups = ExportOptions(), 0
        self._task = task
        top = row(self._new, None, caption, self._audience)
        self._layout = column(column(top, self._how, spacing=2), self.checklist, None, spacing=16)
        self.setLayout(self._layout)
        for part in (caption, self._audience):
            part.setVisible(self._audience.count() > 1)

    def audience(self) -> Audience:
        return self._audience.value()

    def compare(self, group: Group, today: date) -> None:
        self.options = group.exports.options_of(self.audience()) or ExportOptions()
        self.new_meetups = 0
        self._new.setText(tr("Comparing with the last export…"))
        self.checklist.setEnabled(False)
        self._task.run(partial(Changes, group, today, self.options, self.audience()), self._show)

    def _show(self, outcome: Future[Changes]) -> None:
        try:
            changes = outcome.result()
        except PolycalError as error:
            self._new.setText(tr("Nothing to export"))
            self.compared.emit(error)
            return
        self.new_meetups = count = changes.new_meetups
        new = (each.wanted for each in changes.differences if each.change is Change.ADD)
        days = [day for each in new if each for day in each.event.days] or [changes.scope.days.last]
        text = counted(count, tr("1 new meetup to import"), tr("{n} new meetups to import"))
        self._new.setText(text if count else tr("No new meetups to import"))
        how = tr("The calendar has every meetup up to {days}.")
        if count:
            how = tr(
                "{days}. The file holds only these, so it imports cleanly into the same calendar."
            )
        self._how.setText(how.format(days=date_range_text(min(days), max(days))))
        self.checklist.show_changes(changes)
        self.checklist.setEnabled(True)
        self._layout.setStretchFactor(self.checklist, 1 if changes.checklist else 0)
        self.compared.emit(None)


class NewsRow(QWidget):
    """Copies one person's changes, as they were when the dialog opened."""

    def __init__(self, group: Group, today: date, task: Task) -> None:
        super().__init__()
        self._group, self._today = group, today
        log, people = group.exports, sorted(group.people, key=lambda person: person.name_key)
        known = [p for p in people if log.options_of(Audience(p.id)) or log.options_of(Audience())]
        self._who = ChoiceBox([(p.id, p.name) for p in known], None, _CHARACTERS)
        self._who.setObjectName("tell")
        self._copy = button(tr("Copy their changes"), self._ask, name="copy_changes")
        self._copied = label(role="muted")
        self._who.currentIndexChanged.connect(self._copied.clear)
        self._task = task
        caption = label(tr("A &message for"))
        caption.setBuddy(self._who)
        self.setLayout(row(caption, self._who, self._copy, self._copied, None))

    def _ask(self) -> None:
        if person_id := self._who.value_or_none():
            self._task.run(
                partial(changes_texts, self._group, [person_id], self._today), self._take
            )

    def _take(self, outcome: Future[list[str]]) -> None:
        try:
            (text,) = outcome.result()
        except PolycalError as error:
            self._copied.setText(str(error))
            return
        QApplication.clipboard().setText(text)
        has_news = "\n" in text
        self._copied.setText(tr("Copied") if has_news else tr("Nothing has changed for them."))
