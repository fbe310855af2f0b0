"""Puts the window's parts together."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from polycal.formats.document import is_document
from polycal.ui import dialogs
from polycal.ui.actions.all import Actions
from polycal.ui.context import Context
from polycal.ui.look.text import one_line
from polycal.ui.look.widgets import column, holder
from polycal.ui.menus import editing, files, plan, transfers, view
from polycal.ui.menus.bar import Menus
from polycal.ui.panels.header import Header
from polycal.ui.panels.notices import Notices
from polycal.ui.panels.status import StatusBar
from polycal.ui.panels.verdict import VerdictBanner
from polycal.ui.panels.welcome import Welcome
from polycal.ui.state.background import Background
from polycal.ui.state.location import Location
from polycal.ui.state.planner import Planner
from polycal.ui.state.preferences import Preferences
from polycal.ui.state.session import Session
from polycal.ui.window_layout import remember_layout, restore_layout
from polycal.ui.workspace import Workspace

_MESSAGE_MS = 5000
_WARM_UP_DELAY_MS = 400


class MainWindow(QMainWindow):
    def __init__(self, clock: Callable[[], date] | None = None) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.session = session = Session(clock, self)
        self.background = Background(self)
        self.planner = planner = Planner(session, self.background)
        self.notices = Notices()
        self.location = Location(session, self.preferences)
        context = Context(
            self, session, planner, self.background, self.preferences, self.notices, self._say
        )
        # Not `actions`, which is a method of every widget.
        self.does = does = Actions(context, self.location)
        self.workspace = Workspace(session, self.background, self.run)
        self.banner = VerdictBanner(session, planner)
        self.header = Header(session, self.workspace.show_view, self.run)
        # Within a section, an earlier subject's commands come first.
        tables = [each.table(context, does) for each in (files, editing, plan, transfers)]
        tables.append(view.table(context, does, self.workspace))
        self.menus = Menus(self, tables, self.preferences, does.files.open)
        body = column(self.header, self.banner, self.workspace, self.notices)
        body.setStretchFactor(self.workspace, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(holder(body))
        self.setCentralWidget(self._pages)
        self._status = StatusBar(session, planner, does.planning.show_details)
        self.setStatusBar(self._status)
        self.setAcceptDrops(True)
        # Background work begins after the first paint, or soon anyway if the window is hidden.
        self._begin_work = QTimer(self, singleShot=True)
        self._begin_work.timeout.connect(self.background.release)
        self._warm_up = QTimer(self, singleShot=True)
        self._warm_up.timeout.connect(self.background.warm_up)
        self._connect_parts()
        # Styling last spares restyling each widget as it is put in its place.
        does.viewing.follow_appearance()
        restore_layout(self, self.workspace, self.preferences)
        self._show_title()

    def _connect_parts(self) -> None:
        session, workspace = self.session, self.workspace
        for signal in (
            session.changed,
            session.selection_changed,
            session.focus_changed,
            self.planner.state_changed,
        ):
            signal.connect(self.menus.refresh)
        session.changed.connect(self._show_title)
        session.opened.connect(self._show_workspace)
        session.edited.connect(self._show_workspace)
        session.save_ended.connect(self._show_title)
        self.location.changed.connect(self._show_title)
        self.does.writer.state_changed.connect(self._status.show_writing)
        self.planner.concluded.connect(self._say)
        workspace.edit_requested.connect(self.does.editing.edit_selection)
        workspace.menu_requested.connect(self.menus.show_context_menu)
        workspace.view_changed.connect(self.header.follow_view)
        workspace.view_changed.connect(self.menus.refresh)
        workspace.add_requested.connect(self.does.meetups.add_meetup)
        workspace.pointed_at.connect(self.does.meetups.point_at)
        workspace.day_opened.connect(self._show_day)
        workspace.hinted.connect(self._say)
        workspace.relate_requested.connect(self.does.editing.add_relationship)

    def start(self, path: Path | None = None) -> None:
        """Show the window with `path`, recovered work, the last document or the welcome."""
        self.background.hold()
        importing = path is not None and not is_document(path)
        if importing:
            self.does.files.new()
        elif not self.does.files.start(path):
            self.session.open(self.does.files.blank_group())
            self._show_welcome()
        self.show()
        if path and importing:
            self.does.imports.take_files_later([path])
        self._begin_work.start(_WARM_UP_DELAY_MS)
        self._warm_up.start(_WARM_UP_DELAY_MS)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._begin_work.isActive():
            self._begin_work.start(0)

    def run(self, command: str) -> None:
        self.menus.actions[command].trigger()

    def _say(self, message: str) -> None:
        self.statusBar().showMessage(one_line(message), _MESSAGE_MS)

    def _show_title(self) -> None:
        # Doubled, a name's own [*] is not taken for Qt's mark of unsaved changes.
        name = one_line(self.location.title).replace("[*]", "[*][*]")
        self.setWindowTitle(
            f"{name}[*] — polycal" if self._pages.currentIndex() == 0 else "polycal[*]"
        )
        self.setWindowModified(self.session.modified)

    def _show_welcome(self) -> None:
        does = self.does
        welcome = Welcome(does.files.new, does.imports.open_any, does.files.open_sample)
        self._pages.setCurrentIndex(self._pages.addWidget(welcome))
        self.statusBar().hide()
        self._show_title()

    def _show_workspace(self) -> None:
        if self._pages.currentIndex():
            self._pages.setCurrentIndex(0)
            self.statusBar().show()
            self.workspace.show_view(self.workspace.view_name)
            self._show_title()

    def _show_day(self) -> None:
        day = dialogs.DayDialog(
            self.session, self, self.does.editing.edit_selection, self.menus.show_context_menu
        )
        day.addAction(self.menus.actions["remove"])
        day.open()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.session.check_clock()
            self.does.files.look_for_outside_change()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, so that the file manager is not left waiting on our dialogs.
        self.does.imports.take_files_later(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.does.files.may_leave() and self.does.syncing.finish()):
            event.ignore()
            return
        remember_layout(self, self.workspace, self.preferences)
        self.shut_down()

    def shut_down(self) -> None:
        """Stop all work in the background, without asking. A file being written is finished."""
        for timer in self.findChildren(QTimer):
            timer.stop()
        self.background.shut_down()
        self.does.files.recovery.discard()
