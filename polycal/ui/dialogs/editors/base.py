"""What editors made of several widgets have in common."""

from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

W = TypeVar("W", bound=QWidget)


class Editor(QWidget):
    edited = Signal()


def named(widget: W, name: str, caption: str) -> W:
    """Tests find it by `name`, and screen readers say `caption`."""
    widget.setObjectName(name)
    widget.setAccessibleName(caption)
    return widget
