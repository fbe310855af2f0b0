"""Previews people or relationships before they are imported."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from polycal.errors import PolycalError
from polycal.formats.contents import Subject
from polycal.formats.importing import merge
from polycal.formats.preview.draft import Draft
from polycal.formats.tables.reading import Column
from polycal.language import counted, tr
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.dialogs.waiting import wait_for
from polycal.ui.importing.lines import ROW, LineModel, LineView
from polycal.ui.importing.questions import PartnerPanel, QuestionPanel
from polycal.ui.importing.reading_panel import ReadingPanel
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import button, check_box, restyle, row
from polycal.ui.state.background import Cancelled

# So few contacts were picked for the purpose, and so few lines need no filter.
_A_HANDFUL = 10


class PreviewDialog(Sheet):
    def __init__(self, parent: QWidget | None, draft: Draft) -> None:
        self._attempt = wait_for(parent, draft.source.name, lambda _: draft.attempt())
        super().__init__(parent, tr("Import"), tr("Import"))
        self.summary = self.add_heading(draft.source.name)
        self._draft, self.group = draft, draft.group
        self._was_contacts = False

        table = self._attempt.table
        self.reading = ReadingPanel(table, draft.source.sheets) if table else None
        if self.reading:
            self.reading.sheet_chosen.connect(self._choose_sheet)
            self.reading.header_chosen.connect(self._choose_header)
            self.reading.view.picked.connect(self._pick)
            self.reading.started_over.connect(self._start_over)
            self.body.addWidget(self.reading, 6)
        self.partner = PartnerPanel([person.name for person in draft.group.people])
        self.partner.named.connect(self._name_partner)
        self.questions = QuestionPanel()
        self.questions.answered.connect(self._answer)
        self.lines = LineModel(self._attempt.preview)
        self.lines.ticks_changed.connect(self._update_summary)
        self.table = LineView(self.lines)
        self.filter = QLineEdit(placeholderText=tr("Find a name"), clearButtonEnabled=True)
        self.filter.setAccessibleName(tr("Find a name"))
        self.filter.textChanged.connect(self.lines.set_filter)
        self.tick_all = button(tr("Tick all shown"), lambda: self.lines.tick_shown(True), "quiet")
        self.tick_none = button(
            tr("Untick all shown"), lambda: self.lines.tick_shown(False), "quiet"
        )
        self.replace_all = QCheckBox(
            tr("Remove the group’s relationships that are not listed here")
        )
        self.replace_all.toggled.connect(self._set_replace_all)
        self.go_on = check_box("", True)

        self.body.addWidget(self.partner)
        self.body.addWidget(self.questions)
        self.body.addLayout(row(self.filter, self.tick_all, self.tick_none))
        self.body.addWidget(self.table, 4)
        self.body.addLayout(row(self.go_on, self.replace_all, None))
        self._show()
        is_long = len(self._attempt.preview.lines) > _A_HANDFUL
        width = 1100 if table and len(table.reading.columns) > 4 else 880 if table else 680
        is_tall = is_long or (table and (len(table.reading.grid.rows) > 5 or draft.source.sheets))
        self.resize(width, 680 if table and is_tall else 560)
        if table and table.needs_partner:
            self.partner.name.setFocus()
        else:
            (self.filter if is_long else self.table).setFocus()

    @property
    def _is_contacts(self) -> bool:
        return self._attempt.preview.contents.kind is Subject.CONTACTS

    def _choose_sheet(self, name: str) -> None:
        self._draft.choose_sheet(name)
        self._read_again()

    def _choose_header(self, number: int) -> None:
        self._draft.choose_header(number)
        self._read_again()

    def _pick(self, position: int, column: Column) -> None:
        assert self._attempt.table
        self._draft.pick(self._attempt.table, position, column)
        self._read_again()

    def _start_over(self) -> None:
        assert self._attempt.table
        self._draft.start_over(self._attempt.table)
        self._read_again()

    def _name_partner(self, name: str) -> None:
        self._draft.partner = name
        self._read_again()

    def _answer(self, question: str, choice: int) -> None:
        self._draft.answers[question] = choice
        self._read_again()

    def _set_replace_all(self, replace_all: bool) -> None:
        self._draft.replace_all = replace_all
        self._read_again()

    def _read_again(self) -> None:
        try:
            self._attempt = wait_for(self, self._draft.source.name, lambda _: self._draft.attempt())
        except Cancelled:
            self.reject()
        except PolycalError as error:
            self.error.say(error)
            self.confirm.setEnabled(False)
        else:
            self._show()

    def _show(self) -> None:
        table, doubts, preview = self._attempt.table, self._attempt.doubts, self._attempt.preview
        if self.reading and table:
            self.reading.show_table(table, self._draft.is_changed)
        self.partner.setVisible(bool(table and table.needs_partner))
        self.questions.ask(doubts.questions)
        is_long = len(preview.lines) > _A_HANDFUL
        self.filter.setVisible(is_long or bool(self.filter.text()))
        self.tick_all.setVisible(self._is_contacts and is_long)
        self.tick_none.setVisible(self._is_contacts and is_long)
        is_pairs = preview.contents.kind is Subject.PAIRS
        self.replace_all.setVisible(is_pairs and bool(self._draft.group.relationships))
        companion = one_line(self._attempt.companion).replace("&", "&&")
        self.go_on.setText(tr("Then go on to the sheet “{name}”").format(name=companion))
        self.go_on.setVisible(bool(companion))
        self.lines.show(preview)
        if self._is_contacts and not self._was_contacts:
            self.lines.tick_shown(not is_long)
        self._was_contacts = self._is_contacts
        self.table.setColumnHidden(ROW, table is None)
        self.table.fit_columns()
        self.error.say("")
        self.show_notes(doubts.notes)
        self._update_summary()

    def _update_summary(self) -> None:
        preview = self._attempt.preview
        summary, action = preview.summary, tr("Import")
        has_effect = preview.group != self._draft.group
        if self._is_contacts:
            ticked = len(self.lines.ticked())
            if any(map(preview.can_tick, preview.lines)):
                summary = tr("Tick whom to add. Only their names are kept.")
            adding = counted(ticked, tr("Add 1 person"), tr("Add {n} people"))
            action, has_effect = adding if ticked else tr("Add"), ticked > 0
        obstacle = self._attempt.problem
        self.summary.setText(obstacle or one_line(summary))
        restyle(self.summary, "role", "warning" if obstacle else "")
        self.confirm.setText(action)
        self.confirm.setEnabled(has_effect and not obstacle)

    def submit(self) -> None:
        preview = self._attempt.preview
        self.group = preview.group
        self._draft.next_sheet = self._attempt.companion if self.go_on.isChecked() else ""
        if self._is_contacts:
            chosen = replace(preview.contents, entries=self.lines.ticked())
            self.group = merge(self._draft.group, chosen, self._attempt.doubts)
        if self._attempt.table:
            self._draft.remember(self._attempt.table)
