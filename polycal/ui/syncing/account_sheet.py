"""The frame of the dialogs whose button asks something of a server."""

from contextlib import suppress

from PySide6.QtWidgets import QWidget

from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.widgets import form_layout, holder
from polycal.ui.state.background import Cancelled


class AccountSheet(Sheet):
    def __init__(self, parent: QWidget, title: str, action: str) -> None:
        super().__init__(parent, title, action)
        self.form = form_layout(14, 8)
        self.body.addWidget(holder(self.form))
        self.body.addStretch()

    def add(self, caption: str, field: QWidget, name: str) -> None:
        field.setObjectName(name)
        if caption:
            field.setAccessibleName(caption.replace("&", ""))
        self.form.addRow(caption, field)

    def accept(self) -> None:
        """It stays open, with what was entered, if the user stops waiting for the server."""
        self.error.say("")
        with suppress(Cancelled):
            super().accept()
