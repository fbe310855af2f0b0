"""The order in which Tab visits a form whose rows come and go.

Editors set no focus proxy: once the order is changed, Qt would keep returning to it.
"""

from collections.abc import Iterator
from functools import cmp_to_key
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget


def put_in_reading_order(form: QWidget) -> None:
    """Qt would leave widgets that were added later at the end."""
    for earlier, later in pairwise(tab_stops(form)):
        QWidget.setTabOrder(earlier, later)


def focus_first(field: QWidget) -> None:
    next(tab_stops(field)).setFocus()


def tab_stops(widget: QWidget) -> Iterator[QWidget]:
    """The widgets within it that Tab reaches, in reading order."""
    if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
        return
    parts = widget.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    for part in sorted(
        (each for each in parts if not each.isHidden()), key=cmp_to_key(_precedence)
    ):
        yield from tab_stops(part)


def _precedence(one: QWidget, other: QWidget) -> int:
    is_beside = one.y() < other.y() + other.height() and other.y() < one.y() + one.height()
    return one.x() - other.x() if is_beside else one.y() - other.y()
