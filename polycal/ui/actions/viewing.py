"""Whose meetups are shown, and in which colours."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from polycal.ui.context import Context
from polycal.ui.look import theme
from polycal.ui.state.agenda import Focus


class Viewing(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self._session, self._preferences = context.session, context.preferences
        QApplication.styleHints().colorSchemeChanged.connect(self.follow_appearance)

    @property
    def next_focus(self) -> Focus:
        """The selection, or everyone if the views already show only that."""
        session = self._session
        chosen: list[Focus] = [*session.selection.people, *session.selection.keys[:1], None]
        subject = chosen[0]
        known = subject in session.group.person or subject in session.group.relationship
        return subject if known and subject != session.focus else None

    @property
    def appearance(self) -> str:
        return self._preferences.text("appearance")

    def set_appearance(self, name: str) -> None:
        self._preferences.remember("appearance", name)
        self.follow_appearance()

    def follow_appearance(self) -> None:
        chosen = {"light": theme.LIGHT, "dark": theme.DARK}.get(self.appearance)
        theme.apply(chosen or theme.system_theme())
