"""Small building blocks. Whatever shows users' text shows it as plain text."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import TypeVar

from PySide6.QtCore import QLocale, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QButtonGroup,
    QCheckBox,
    QDateEdit,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from polycal.group.values.limits import FIRST_DATE, LAST_DATE
from polycal.language import tr
from polycal.ui.look.text import from_qdate, to_qdate
from polycal.ui.look.theme import scaled_font

# In a row or a column; None is stretch.
Item = QWidget | QLayout | None
# Left, top, right and bottom.
Margins = tuple[int, int, int, int]
W = TypeVar("W", bound=QWidget)


def label(text: str = "", role: str = "", wrap: bool = False, name: str = "") -> QLabel:
    """`role` is "muted", "warning" or "error"."""
    result = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    result.setObjectName(name)
    result.setProperty("role", role)
    return result


def heading(text: str = "", scale: float = 1.0, name: str = "") -> QLabel:
    result = label(text, name=name)
    result.setFont(scaled_font(QApplication.font(), scale, bold=True))
    return result


def button(
    text: str, clicked: Callable[[], object] | None = None, role: str = "", name: str = ""
) -> QPushButton:
    """`role` is one of the style sheet's, such as "primary" or "quiet"."""
    result = QPushButton(text, autoDefault=role != "day")
    result.setObjectName(name)
    result.setProperty("role", role)
    # A click should not leave a focus ring behind; the keyboard still reaches it.
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if clicked:
        result.clicked.connect(lambda: clicked())
    return result


def check_box(text: str, checked: bool = False, name: str = "") -> QCheckBox:
    result = QCheckBox(text)
    result.setObjectName(name)
    result.setChecked(checked)
    return result


def icon_button(role: str, description: str, clicked: Callable[[], object]) -> QPushButton:
    """`role` is "previous", "next" or "close"."""
    result = button("", clicked, role, role)
    result.setAccessibleName(description)
    result.setToolTip(description)
    return result


def row(*items: Item, spacing: int = 8, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    """Widgets and layouts side by side."""
    return _fill(QHBoxLayout(), items, spacing, margins)


def column(*items: Item, spacing: int = 0, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    """Widgets and layouts one above another."""
    return _fill(QVBoxLayout(), items, spacing, margins)


def _fill(layout: QBoxLayout, items: Iterable[Item], spacing: int, margins: Margins) -> QBoxLayout:
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


class Remark(QLabel):
    """Takes no room until there is something to say."""

    def __init__(self, role: str, name: str) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setObjectName(name)
        self.setProperty("role", role)
        self.hide()

    def say(self, message: object) -> None:
        self.setText(str(message))
        self.setVisible(bool(self.text()))


class DateBox(QDateEdit):
    def __init__(self, day: date, first: date = FIRST_DATE, last: date = LAST_DATE) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        short = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
        self.setDisplayFormat(short if "yyyy" in short else short.replace("yy", "yyyy"))
        self.setDateRange(to_qdate(first), to_qdate(last))
        self.set_day(day)

    def day(self) -> date:
        return from_qdate(self.date())

    def set_day(self, day: date) -> None:
        self.setDate(to_qdate(day))


def on_ctrl_enter(dialog: QWidget, confirm: Callable[[], object]) -> None:
    """With either Enter key, and also from a text area, which keeps plain Enter for itself."""
    shortcut = QShortcut(dialog)
    shortcut.setKeys([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
    shortcut.setAutoRepeat(False)
    shortcut.activated.connect(confirm)


def ask(parent: QWidget | None, title: str, text: str, *choices: str) -> int:
    """The position of the chosen button. The first is the default, and the last is Escape's."""
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    roles = QMessageBox.ButtonRole
    buttons = [box.addButton(choice, roles.AcceptRole) for choice in choices[:-1]]
    buttons.append(box.addButton(choices[-1], roles.RejectRole))
    for each in buttons:
        # The style sheet's least width would let the box squeeze a longer caption.
        each.ensurePolished()
        each.setMinimumWidth(each.sizeHint().width())
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    on_ctrl_enter(box, buttons[0].click)
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((i for i, each in enumerate(buttons) if each is clicked), len(buttons) - 1)


def tell(parent: QWidget | None, title: str, text: object) -> None:
    ask(parent, title, str(text), tr("OK"))


def holder(layout: QLayout, name: str = "") -> QFrame:
    frame = QFrame()
    frame.setObjectName(name)
    frame.setLayout(layout)
    return frame


def form_layout(across: int, down: int) -> QFormLayout:
    """Captioned fields, with so much space between them."""
    layout = QFormLayout(horizontalSpacing=across, verticalSpacing=down)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def has_keyboard_focus(widget: QWidget) -> bool:
    """Focus that came by a key, and so should show."""
    by_keys = widget.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
    return widget.hasFocus() and by_keys


def restyle(widget: QWidget, name: str, value: str) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class Editor(QWidget):
    """Several widgets that edit one value."""

    edited = Signal()


def named(widget: W, name: str, caption: str) -> W:
    """Tests find it by `name`, and screen readers say `caption`."""
    widget.setObjectName(name)
    widget.setAccessibleName(caption)
    return widget


class Tabs(QFrame):
    changed = Signal()

    def __init__(self, captions: Mapping[str, str], first: int = 0) -> None:
        """`captions` are by object name."""
        super().__init__()
        self.setObjectName("tabs")
        self.buttons: dict[str, QPushButton] = {}
        self._group = QButtonGroup(self)
        for number, (name, caption) in enumerate(captions.items()):
            self.buttons[name] = tab = button(caption, role="tab", name=name)
            tab.setCheckable(True)
            tab.setAutoDefault(False)
            tab.setChecked(number == first)
            self._group.addButton(tab, number)
        self._group.idToggled.connect(lambda _, checked: self.changed.emit() if checked else None)
        self.setLayout(row(*self._group.buttons(), spacing=0, margins=(2, 2, 2, 2)))

    @property
    def current(self) -> int:
        return self._group.checkedId()
