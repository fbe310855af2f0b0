"""Arranges the commands in the menu bar and the context menu, and keeps them up to date."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from polycal.language import tr
from polycal.ui.look.text import button_text
from polycal.ui.menus.command import Command, Popup, Section, Table
from polycal.ui.state.preferences import Preferences

# Sections from the top, with a line before each; one with a title is a submenu, without the line.
Layout = tuple[Section | tuple[str, Section], ...]
_ROLES = {
    "quit": QAction.MenuRole.QuitRole,
    "about": QAction.MenuRole.AboutRole,
}


def _bar() -> dict[str, Layout]:
    return {
        tr("&File"): (
            Section.OPEN,
            (tr("Open &Recent"), Section.RECENT),
            (tr("Open Samp&le"), Section.SAMPLES),
            Section.SAVE,
            Section.TRANSFER,
            (tr("Export as &CSV"), Section.CSV),
            Section.PRINT,
            Section.QUIT,
        ),
        tr("&Edit"): (
            Section.UNDO,
            Section.CLIPBOARD,
            Section.ADD,
            Section.SELECTION,
            Section.BUSY_TIMES,
            Section.SETTINGS,
        ),
        tr("&Plan"): (Section.MEETUP, Section.DATES, Section.SEARCH, Section.REPORTS),
        tr("&View"): (
            Section.VIEWS,
            Section.TURN,
            Section.FOCUS,
            Section.PANELS,
            (tr("Appea&rance"), Section.APPEARANCE),
        ),
        tr("&Help"): (Section.HELP,),
    }


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        tables: list[Table],
        preferences: Preferences,
        open_file: Callable[[Path], None],
    ) -> None:
        super().__init__(window)
        self._window = window
        self._preferences, self._open_file = preferences, open_file
        self.actions: dict[str, QAction] = {}
        self._commands: dict[str, Command] = {}
        self._sections: dict[Section, list[QAction]] = {section: [] for section in Section}
        for table in tables:
            for section, commands in table.items():
                self._sections[section] += [self._add(*each) for each in commands.items()]
        for title, layout in _bar().items():
            menu = QMenu(title, window)
            window.menuBar().addMenu(menu)
            menu.aboutToShow.connect(self.refresh)
            self._fill(menu, layout)
        self.refresh()

    def _add(self, name: str, command: Command) -> QAction:
        assert name not in self.actions, f"two commands are called {name}"
        action = QAction(self._window, checkable=command.checked is not None)
        action.setObjectName(name)
        action.setMenuRole(_ROLES.get(name, QAction.MenuRole.NoRole))
        keys = (command.keys,) if isinstance(command.keys, str) else command.keys
        if isinstance(keys, tuple):
            action.setShortcuts([QKeySequence(each) for each in keys if each])
        else:
            action.setShortcuts(keys)
        action.triggered.connect(lambda: command.run())
        action.triggered.connect(self.refresh)
        self._window.addAction(action)
        self.actions[name], self._commands[name] = action, command
        return action

    def _fill(self, menu: QMenu, layout: Layout) -> None:
        for part in layout:
            if isinstance(part, Section):
                menu.addSeparator()
                menu.addActions(self._sections[part])
                continue
            title, section = part
            submenu = QMenu(title, menu)
            menu.addMenu(submenu)
            submenu.addActions(self._sections[section])
            if section is Section.RECENT:
                self.recent = submenu
                submenu.aboutToShow.connect(self._fill_recent)

    def _fill_recent(self) -> None:
        self.recent.clear()
        paths = self._preferences.recent_files()
        for path in paths:
            action = self.recent.addAction(button_text(f"{path.stem} — {path.parent.name}"))
            action.triggered.connect(lambda _, path=path: self._open_file(path))
        self.recent.addSeparator()
        forget = self.recent.addAction(tr("Clear This List"))
        forget.setEnabled(bool(paths))
        forget.triggered.connect(lambda: self._preferences.set_recent_files([]))

    def refresh(self) -> None:
        for name, command in self._commands.items():
            action = self.actions[name]
            action.setText(command.text if isinstance(command.text, str) else command.text())
            action.setEnabled(bool(command.applies()))
            if command.checked:
                action.setChecked(command.checked())

    def show_context_menu(self, position: QPoint) -> None:
        menu = QMenu(QApplication.activeWindow() or self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for section in Popup:
            menu.addSeparator()
            for name, command in self._commands.items():
                if command.popup is section and command.applies() and command.in_popup():
                    menu.addAction(self.actions[name])
        menu.popup(position)
