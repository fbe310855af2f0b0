"""A row of tabs."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QFrame, QPushButton

from polycal.ui.look.widgets import button, row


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
