"""A dialog of captioned editors, whose `submit` makes one edit."""

from contextlib import suppress

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from polycal.errors import PolycalError
from polycal.group.fields.field import Field
from polycal.group.model.group import Group
from polycal.language import tr
from polycal.ui.dialogs.scrolling import FittedArea
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.widgets import (
    Editor,
    button,
    column,
    form_layout,
    holder,
    icon_button,
    label,
    row,
)
from polycal.ui.state.session import Session

_WARNING_DELAY_MS = 120


class FormDialog(Sheet):
    def __init__(self, session: Session, parent: QWidget, title: str, action: str) -> None:
        """The `title` also names the undo step."""
        super().__init__(parent, title, action)
        self.session = session
        self.form = form_layout(14, 10)
        self._offers = row(None, spacing=0)
        self._area = FittedArea(self, column(self.form, self._offers, spacing=10))
        self.body.addWidget(self._area)
        self._warning_delay = QTimer(self, singleShot=True, interval=_WARNING_DELAY_MS)
        self._warning_delay.timeout.connect(self._warn)
        self.finished.connect(self._warning_delay.stop)

    def add(self, caption: str, editor: QWidget, name: str) -> None:
        self.take_in(caption, editor, name)
        self.form.addRow(_caption(caption, editor), editor)

    def add_field(self, field: Field, editor: QWidget) -> None:
        self.add(field.caption(), editor, field.key)

    def add_choice(self, choice: QWidget, editor: QWidget) -> None:
        """A row with a tick or a radio button for its caption."""
        choice.setFixedHeight(min(editor.sizeHint().height(), self.fontMetrics().height() + 14))
        self.form.addRow(choice, editor)

    def add_note(self, text: str) -> None:
        self.form.addRow(label(text, "muted", wrap=True))

    def add_optional(
        self,
        caption: str,
        editor: QWidget,
        name: str,
        shown: bool,
        hint: str = "",
        removable: bool = True,
    ) -> "OptionalRow":
        """A row that a button beneath the form brings in, and a cross takes out again."""
        self.take_in(caption, editor, name)
        optional = OptionalRow(self.form, caption, editor, hint, removable)
        self._offers.insertWidget(self._offers.count() - 1, optional.offer)
        optional.set_shown(shown)
        optional.toggled.connect(self._follow_edit)
        return optional

    def changed(self, group: Group) -> Group:
        """The group as the entries would have it."""
        raise NotImplementedError

    def submit(self) -> None:
        self.session.edit(self.windowTitle(), self.changed)

    def warnings(self) -> list[str]:
        """What the entries as they stand would lead to. A PolycalError waits for `submit`."""
        return []

    def setVisible(self, visible: bool) -> None:
        if visible:
            self.add_buttons()
            self._warn()
            self._area.follow_content()
        super().setVisible(visible)
        if visible:
            self._area.follow_content()

    def take_in(self, caption: str, editor: QWidget, name: str) -> None:
        """Name an editor, and bring the warnings up to date whenever it is edited."""
        editor.setObjectName(name)
        if caption:
            editor.setAccessibleName(caption)
        if isinstance(editor, Editor):
            editor.edited.connect(self._follow_edit)
        elif isinstance(editor, QComboBox):
            editor.currentTextChanged.connect(self._follow_edit)
        elif isinstance(editor, QSpinBox):
            editor.valueChanged.connect(self._follow_edit)

    def _follow_edit(self) -> None:
        self.error.say("")
        self._warning_delay.start()

    def _warn(self) -> None:
        found = []
        with suppress(PolycalError):
            found = self.warnings()
        self.show_notes(found)


def _caption(text: str, editor: QWidget) -> QWidget:
    """Level with the first line of its editor."""
    caption = label(text)
    caption.setFixedHeight(min(editor.sizeHint().height(), caption.fontMetrics().height() + 14))
    return caption


class OptionalRow(QObject):
    toggled = Signal(bool)

    def __init__(
        self, form: QFormLayout, caption: str, editor: QWidget, hint: str, removable: bool
    ) -> None:
        super().__init__(form)
        self._form, self._editor = form, editor
        self.shown = self._is_offered = self._was_shown = True
        self.offer = button(f"+ {caption}", self._bring_in, "quiet", f"offer_{editor.objectName()}")
        self.offer.setAccessibleName(tr("Add: {field}").format(field=caption))
        self.offer.setToolTip(hint)
        line = row(editor)
        line.setStretch(0, 100)
        line.addStretch(1)
        if removable:
            remover = icon_button("close", tr("Remove: {field}").format(field=caption), self._drop)
            remover.setObjectName(f"drop_{editor.objectName()}")
            line.addLayout(column(remover, None))
        lines = column(line, spacing=4)
        if hint:
            lines.addWidget(label(hint, "muted", wrap=True))
        self._frame = holder(lines)
        form.addRow(_caption(caption, editor), self._frame)

    def set_shown(self, shown: bool) -> None:
        self._form.setRowVisible(self._frame, shown)
        self.offer.setVisible(self._is_offered and not shown)
        if shown != self.shown:
            self.shown = shown
            self.toggled.emit(shown)

    def set_offered(self, offered: bool) -> None:
        """While the row makes no sense it is gone, and then it comes back as it was."""
        if offered != self._is_offered:
            self._is_offered, was_shown = offered, self.shown
            self.set_shown(offered and self._was_shown)
            self._was_shown = was_shown

    def _bring_in(self) -> None:
        self.set_shown(True)
        focus_first(self._editor)

    def _drop(self) -> None:
        self.set_shown(False)
        self.offer.setFocus()
