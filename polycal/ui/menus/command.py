"""What a command is, and the places where one can stand."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtGui import QKeySequence

Key = QKeySequence.StandardKey


class Section(Enum):
    """A run of items between two lines of a menu, or a submenu. `bar.py` arranges them."""

    OPEN = auto()
    RECENT = auto()
    SAMPLES = auto()
    SAVE = auto()
    TRANSFER = auto()
    CSV = auto()
    PRINT = auto()
    QUIT = auto()
    UNDO = auto()
    CLIPBOARD = auto()
    ADD = auto()
    SELECTION = auto()
    BUSY_TIMES = auto()
    SETTINGS = auto()
    MEETUP = auto()
    DATES = auto()
    SEARCH = auto()
    REPORTS = auto()
    VIEWS = auto()
    TURN = auto()
    FOCUS = auto()
    PANELS = auto()
    APPEARANCE = auto()
    HELP = auto()


class Popup(Enum):
    """The sections of the context menu, from the top."""

    ITEM = auto()
    PEOPLE = auto()
    ADD = auto()
    REMOVE = auto()


class Command(NamedTuple):
    text: str | Callable[[], str]
    run: Callable[[], object]
    keys: str | Key | tuple[str, ...] = ""
    applies: Callable[[], object] = lambda: True
    checked: Callable[[], bool] | None = None
    # Where the context menu offers it too, while it applies.
    popup: Popup | None = None
    # Narrows that, for a command that applies but not to what was clicked.
    in_popup: Callable[[], bool] = lambda: True


# A subject's commands by name, in the order of their menu items. Subjects may share a section.
Table = dict[Section, dict[str, Command]]
