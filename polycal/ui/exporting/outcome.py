"""What an export wrote, and what is left to do by hand."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from polycal.formats.ics import Exported
from polycal.language import counted, tr
from polycal.ui.look.widgets import button, column, heading, label, named, row


class ExportOutcome(QWidget):
    def __init__(self, exported: Exported, kept: bool, checklist: QWidget | None) -> None:
        super().__init__()
        self._layout = column(spacing=8)
        self.setLayout(self._layout)
        title = counted(exported.meetups, tr("1 meetup exported"), tr("{n} meetups exported"))
        self._layout.addWidget(heading(title, 1.4))
        if exported.files:
            self._show_files(exported, kept)
        if checklist:
            self._layout.addSpacing(8)
            self._layout.addWidget(checklist, 1)
        else:
            self._layout.addStretch()

    def _show_files(self, exported: Exported, kept: bool) -> None:
        folder = QUrl.fromLocalFile(exported.files[0].absolute().parent)
        count = len(exported.files)
        if kept:
            note = counted(
                count,
                tr("This file is brought up to date on every save."),
                tr("These {n} files are brought up to date on every save."),
            )
        else:
            note = counted(count, tr("The file is ready."), tr("{n} files are ready."))
        reveal = button(tr("Open the folder"), lambda: QDesktopServices.openUrl(folder), "quiet")
        self._layout.addLayout(row(label(note), None, reveal))
        lines = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        named(lines, "files", tr("Files written"))
        lines.setLineWrapMode(lines.LineWrapMode.NoWrap)
        lines.setPlainText("\n".join(map(str, exported.files)))
        shown = min(count, 3 if exported.checklist else 12)
        lines.setFixedHeight(lines.fontMetrics().lineSpacing() * shown + 30)
        self._layout.addWidget(lines)
