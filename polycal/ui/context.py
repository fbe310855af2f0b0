"""What an action may use, in place of the whole window."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from polycal.ui.panels.notices import Notices
from polycal.ui.state.background import Background
from polycal.ui.state.planner import Planner
from polycal.ui.state.preferences import Preferences
from polycal.ui.state.session import Session


class Context(NamedTuple):
    # The parent of dialogs and timers.
    window: QWidget
    session: Session
    planner: Planner
    background: Background
    preferences: Preferences
    notices: Notices
    # Shows a passing message in the status bar.
    say: Callable[[str], None]
