"""Dialogs that only show something: a day, a re-plan's changes, help."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QStringListModel
from PySide6.QtWidgets import QListView, QTextBrowser, QWidget

from polycal import __version__
from polycal.group.model.group import Group
from polycal.group.planning.changes import Shift
from polycal.language import tr
from polycal.resources import RESOURCES
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.text import long_date, one_line, short_date, time_text
from polycal.ui.look.widgets import heading, label
from polycal.ui.look.wording import changes_summary
from polycal.ui.state.session import Session
from polycal.ui.views.agenda.rows import MeetupList


class DayDialog(Sheet):
    def __init__(
        self,
        session: Session,
        parent: QWidget,
        edit: Callable[[], None],
        show_menu: Callable[[QPoint], None],
    ) -> None:
        super().__init__(parent, long_date(session.day))
        self.list = MeetupList(session, session.day)
        rows = len(session.agenda.during(session.day, session.focus)) + 1
        self.list.setMinimumSize(500, self.list.row_height() * min(max(rows, 3), 12))
        self.list.edit_requested.connect(self.accept)
        self.list.edit_requested.connect(edit)
        self.list.customContextMenuRequested.connect(
            lambda point: show_menu(self.list.viewport().mapToGlobal(point))
        )
        self.body.addWidget(heading(long_date(session.day), 1.15))
        self.body.addWidget(self.list)
        self.resize(self.minimumSizeHint())


class ChangesDialog(Sheet):
    def __init__(self, group: Group, changes: list[Shift], parent: QWidget) -> None:
        super().__init__(parent, tr("What Changed"))
        lines = QListView(uniformItemSizes=True, spacing=3)
        lines.setMinimumHeight(260)
        lines.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        lines.setAccessibleName(tr("Changes"))
        known = [change for change in changes if change.key in group.relationship]
        lines.setModel(QStringListModel([_change_text(group, change) for change in known], lines))
        self.body.addWidget(heading(changes_summary(known) or tr("Nothing moved"), 1.15))
        self.body.addWidget(
            label(tr("In the next 8 weeks, or until the plan settles into its cycle."), "muted")
        )
        self.body.addWidget(lines)


def _change_text(group: Group, change: Shift) -> str:
    if change.old and change.new:
        old, new = short_date(change.old), short_date(change.new)
        if change.times:
            was, now = map(time_text, change.times)
            old, new = f"{old}, {was}", now if change.old == change.new else f"{new}, {now}"
        what = tr("moved from {old} to {new}").format(old=old, new=new)
    else:
        text = tr("added on {date}") if change.new else tr("dropped from {date}")
        what = text.format(date=short_date(change.day))
    return f"{one_line(group.title_of(change.key))}: {what}"


class HelpDialog(Sheet):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("polycal Help"))
        page = QTextBrowser(openLinks=False)
        page.setAccessibleName(tr("Help"))
        page.document().setDocumentMargin(16)
        page.setMarkdown((RESOURCES / "help.md").read_text(encoding="utf-8"))
        self.body.addWidget(page)
        self.resize(680, 620)


class AboutDialog(Sheet):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("About polycal"))
        icon = label()
        icon.setPixmap(self.windowIcon().pixmap(64))
        self.body.addWidget(icon)
        self.body.addWidget(heading(f"polycal {__version__}", 1.4))
        for text, role in (
            (tr("A planner for groups who want to keep seeing each other."), ""),
            (tr("polycal connects only to the calendars and links that you give it."), ""),
            (tr("MIT licence. Built with Qt and PySide6 (LGPL 3), networkx and HiGHS."), "muted"),
        ):
            self.body.addWidget(label(text, role, wrap=True))
