"""Many people, or many relationships, in one go."""

import re
from dataclasses import replace

from PySide6.QtCore import QMimeData, Signal
from PySide6.QtWidgets import QComboBox, QPlainTextEdit, QRadioButton, QWidget

from polycal.errors import PolycalError
from polycal.formats.members.replies import looks_like_replies
from polycal.group.edits import membership
from polycal.group.fields import OPTIONS
from polycal.group.model.group import Group
from polycal.group.values.people import name_key
from polycal.language import tr
from polycal.ui.dialogs.beginning import BeginningRows, awaits_first_plan
from polycal.ui.dialogs.editors import PeopleTicks, PersonBox, RhythmEditor, TimeEditor
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.dialogs.replies import RepliesDialog
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import label, named
from polycal.ui.state.session import Session


def split_names(text: str) -> list[str]:
    """One a line, or on a single line between commas. Bullets and repeats are dropped."""
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) == 1:
        lines = re.split("[,;\t，、]", lines[0])
    names = (one_line(re.sub(r"^\s*([-*•]|\d+[.)])\s+", "", line)).rstrip(",;") for line in lines)
    first_spellings: dict[str, str] = {}
    for name in filter(None, names):
        first_spellings.setdefault(name_key(name), name)
    return list(first_spellings.values())


def _radio(text: str, name: str) -> QRadioButton:
    return named(QRadioButton(text), name, text)


class _NamesBox(QPlainTextEdit):
    """Passes on pasted text that is about people rather than their names."""

    replies_pasted = Signal(str)

    def __init__(self, group: Group) -> None:
        super().__init__(tabChangesFocus=True)
        self._group = group

    def insertFromMimeData(self, source: QMimeData) -> None:
        if looks_like_replies(source.text(), self._group):
            self.replies_pasted.emit(source.text())
        else:
            super().insertFromMimeData(source)


class _Connecting(FormDialog):
    """Asks how often, and of a new group also at what time and from when."""

    def _add_rhythm(self) -> None:
        options = self.session.group.options
        self._rhythm = RhythmEditor(options.pace)
        self.add(tr("How often"), self._rhythm, "rhythm")
        self._beginning = None
        if awaits_first_plan(self.session):
            self._time = TimeEditor(options.start, options.minutes)
            self.add_field(OPTIONS["time"], self._time)
            self._beginning = BeginningRows(self, is_first_plan=True)

    def _begun(self, group: Group) -> Group:
        if not self._beginning:
            return group
        options = replace(group.options, start=self._time.start(), minutes=self._time.minutes())
        return self._beginning.applied(replace(group, options=options))

    def submit(self) -> None:
        super().submit()
        if self._beginning:
            self._beginning.show_first_day()


class AddPeopleDialog(_Connecting):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, tr("Add People"), tr("Add"))
        group = session.group
        self._names = named(_NamesBox(group), "names", tr("Names"))
        self._names.replies_pasted.connect(self._show_replies)
        self._trusts_names = False
        self._names.setFixedHeight(7 * self.fontMetrics().height())
        self._all = _radio(tr("They all meet one another"), "all_meet")
        self._each = _radio(tr("Each meets me"), "each_meets_me")
        self._nobody = _radio(tr("I will say later who meets whom"), "names_only")
        self._me = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._me.setCompleter(None)  # type: ignore[arg-type]
        if line := named(self._me, "me", tr("My name")).lineEdit():
            line.setPlaceholderText(tr("My name"))
        self._offer_names()
        self._me.setEditText(one_line(group.person[group.me].name) if group.me else "")
        self.form.addRow(label(tr("Type or paste names, one a line or between commas.")))
        self.form.addRow(self._names)
        self.form.addRow(self._all)
        self.add_choice(self._each, self._me)
        self.form.addRow(self._nobody)
        self._add_rhythm()
        self.add_note(tr("Everything can be changed afterwards, for each relationship."))
        (self._each if group.me else self._nobody if group.people else self._all).setChecked(True)
        for choice in (self._all, self._each, self._nobody):
            choice.toggled.connect(self._follow_choice)
        self._each.clicked.connect(self._offer_names)
        self._names.textChanged.connect(self._offer_names)
        self._follow_choice()

    def _show_replies(self, text: str) -> None:
        dialog = RepliesDialog(self.session, self, text)
        dialog.add_detour(tr("Read as Names"), "as_names", lambda: self._take_as_names(text))
        if self._names.toPlainText().strip() in ("", text.strip()):
            dialog.accepted.connect(self.reject)
        dialog.open()

    def _take_as_names(self, text: str) -> None:
        self._trusts_names = True
        if text != self._names.toPlainText():
            self._names.insertPlainText(text)

    def accept(self) -> None:
        text = self._names.toPlainText()
        if not self._trusts_names and looks_like_replies(text, self.session.group):
            self._show_replies(text)
        else:
            super().accept()

    def _offer_names(self) -> None:
        known = [one_line(person.name) for person in self.session.group.people]
        typed = self._me.currentText()
        self._me.clear()
        self._me.addItems(list(dict.fromkeys([*split_names(self._names.toPlainText()), *known])))
        self._me.setCurrentIndex(self._me.findText(typed))
        self._me.setEditText(typed)

    def _follow_choice(self) -> None:
        connects = not self._nobody.isChecked()
        self._me.setEnabled(self._each.isChecked())
        self._rhythm.setEnabled(connects)
        if self._beginning:
            self.form.setRowVisible(self._time, connects)
            self._beginning.set_visible(connects)

    def changed(self, group: Group) -> Group:
        names = split_names(self._names.toPlainText())
        me = one_line(self._me.currentText()) if self._each.isChecked() else None
        if not names:
            raise PolycalError(tr("Type at least one name."))
        if me == "":
            raise PolycalError(tr("Type or choose your own name beside “Each meets me”."))
        group = membership.with_names(group, [me, *names] if me else names)
        if self._nobody.isChecked():
            return group
        people, rhythm = [group.named(name).id for name in names], self._rhythm.rhythm()
        if me is None:
            return self._begun(membership.connect_all(group, people, rhythm))
        hub = group.named(me).id
        return self._begun(membership.connect_each(replace(group, me=hub), hub, people, rhythm))


class ConnectPeopleDialog(_Connecting):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, tr("Connect People"), tr("Connect"))
        group, selected = session.group, session.selection.people
        self._everyone = _radio(tr("The ticked people all meet one another, in pairs"), "all_meet")
        self._one = _radio(tr("Each meets"), "one_to_many")
        (self._one if len(selected) == 1 else self._everyone).setChecked(True)
        self._hub = PersonBox(group, next(iter(selected), group.me))
        named(self._hub, "hub", tr("The person whom each meets"))
        self._hub.activated.connect(lambda: self._one.setChecked(True))
        self._people = PeopleTicks(group, selected if len(selected) > 1 else group.person)
        self.form.addRow(self._people)
        self.form.addRow(self._everyone)
        self.add_choice(self._one, self._hub)
        self._add_rhythm()
        self.add_note(tr("Pairs who already have a relationship keep it as it is."))

    def changed(self, group: Group) -> Group:
        ticked, rhythm = self._people.ticked(), self._rhythm.rhythm()
        if self._everyone.isChecked():
            connected = membership.connect_all(group, ticked, rhythm)
        else:
            connected = membership.connect_each(group, self._hub.value(), ticked, rhythm)
        if len(connected.relationships) == len(group.relationships):
            raise PolycalError(tr("That adds no new relationship. Tick more people."))
        return self._begun(connected)
