"""The frame of every dialog."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QPushButton,
    QWidget,
)

from polycal.errors import PolycalError
from polycal.language import tr
from polycal.ui.look.widgets import Remark, button, column, heading, label, on_ctrl_enter

# An allowance, since a title bar's height is not known before it is shown.
TITLE_BAR_HEIGHT = 48
_MOST_NOTES = 4
_Role = QDialogButtonBox.ButtonRole


class Sheet(QDialog):
    """A `body`, then notes and an error if there are any, then the buttons.

    `action` is the caption of the button that confirms; without one there is only Close.
    It deletes itself once closed, so after `exec()` only its Python attributes are left.
    """

    def __init__(self, parent: QWidget | None, title: str, action: str | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setMinimumWidth(480)
        self.body = column(spacing=10)
        self.error = Remark("error", "error")
        self._notes = Remark("warning", "notes")
        self.buttons = QDialogButtonBox()
        self._confirm: QPushButton | None = None
        if action:
            self._confirm = self.buttons.addButton(action, _Role.AcceptRole)
            self._confirm.setObjectName("confirm")
        self.dismiss = self.buttons.addButton(
            tr("Cancel") if action else tr("Close"), _Role.RejectRole
        )
        self.dismiss.setObjectName("cancel")
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        content = column(self.body, self._notes, self.error, spacing=10)
        content.setStretch(0, 1)
        self._layout = column(spacing=16, margins=(20, 18, 20, 16))
        self._layout.addLayout(content, 1)
        self.setLayout(self._layout)
        on_ctrl_enter(self, self._confirm_by_key)

    @property
    def confirm(self) -> QPushButton:
        """The button of the `action`."""
        assert self._confirm is not None
        return self._confirm

    def add_heading(self, text: str) -> QLabel:
        """Head the body with `text`, and return the line beneath it, for a summary."""
        title, summary = heading(text, 1.25), label(wrap=True)
        title.setWordWrap(True)
        self.body.insertLayout(0, column(title, summary, spacing=4, margins=(0, 0, 0, 2)))
        return summary

    def add_detour(self, text: str, name: str, go: Callable[[], object]) -> QPushButton:
        """A button, apart from the others, that leaves this dialog for another."""
        detour = button(text, self.reject, name=name)
        detour.clicked.connect(lambda: go())
        self.buttons.addButton(detour, _Role.ResetRole)
        return detour

    def show_notes(self, notes: Sequence[str]) -> None:
        """Warnings that do not stand in the way of confirming."""
        shown = list(notes[:_MOST_NOTES])
        if len(notes) > _MOST_NOTES:
            shown.append(tr("And {n} more like these.").format(n=len(notes) - _MOST_NOTES))
        self._notes.say("\n".join(shown))

    def submit(self) -> None:
        """Do what was confirmed. A PolycalError keeps the dialog open, and is shown in it."""

    def accept(self) -> None:
        try:
            self.submit()
        except PolycalError as error:
            self.error.say(error)
            tallest = self.screen().availableGeometry().height() - TITLE_BAR_HEIGHT
            self.resize(self.width(), max(self.height(), min(tallest, self.sizeHint().height())))
        else:
            super().accept()

    def add_buttons(self) -> None:
        """They join last, on showing, so that focus starts in the content and Tab ends there."""
        if self.buttons.parent() is None:
            self._layout.addWidget(self.buttons)
            if self._confirm:
                self._confirm.setDefault(True)

    def setVisible(self, visible: bool) -> None:
        if visible:
            self.add_buttons()
        super().setVisible(visible)

    def _confirm_by_key(self) -> None:
        # Plain Enter would have settled a half-typed number or date first.
        if isinstance(field := self.focusWidget(), QAbstractSpinBox):
            field.interpretText()
        (self._confirm or self.dismiss).click()
