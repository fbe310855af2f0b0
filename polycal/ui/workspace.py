"""The people, the chosen view and the gauges, side by side."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QAbstractScrollArea, QSplitter, QStackedWidget, QWidget

from polycal.language import tr
from polycal.ui.look.widgets import button, column, heading, holder, row
from polycal.ui.panels.gauges import GaugePanel
from polycal.ui.panels.people import PeopleList
from polycal.ui.panels.welcome import NextStep
from polycal.ui.state.agenda import people_shown
from polycal.ui.state.background import Background
from polycal.ui.state.session import Session
from polycal.ui.views.grid import CalendarGrid, Spot
from polycal.ui.views.month.view import MonthView

if TYPE_CHECKING:
    from polycal.ui.views.agenda.view import AgendaView
    from polycal.ui.views.heat.view import HeatView
    from polycal.ui.views.network.view import NetworkView
    from polycal.ui.views.rows import RowList
    from polycal.ui.views.week.view import WeekView


class Workspace(QSplitter):
    edit_requested = Signal()
    # At this point on the screen.
    menu_requested = Signal(QPoint)
    # Each with a Spot.
    add_requested = Signal(object)
    pointed_at = Signal(object)
    day_opened = Signal()
    hinted = Signal(str)
    view_changed = Signal(str)
    relate_requested = Signal(str, str)

    def __init__(
        self, session: Session, background: Background, run: Callable[[str], None]
    ) -> None:
        """`run` runs a command by its name."""
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._session = session
        self.people, self.gauges = PeopleList(session), GaugePanel(session)
        self._background = background
        self.view_name = "month"
        steps = (
            partial(run, name) for name in ("add_people", "import", "connect", "add_relationship")
        )
        self._next_step = NextStep(session, *steps)
        self._stack = QStackedWidget()
        self._stack.setMinimumWidth(440)
        self._stack.addWidget(self._next_step)
        self.month = MonthView(session)
        self._add(self.month, self.month)
        self._edit = button(tr("Edit"), self.edit_requested.emit, "quiet", "edit_selected")
        self.people_panel = self._people_panel(run)
        for position, part in enumerate((self.people_panel, self._stack, self.gauges)):
            self.addWidget(part)
            self.setStretchFactor(position, int(part is self._stack))
        self.setSizes([240, 784, 254])
        self._listen_to(self.people)
        self._listen_to(self.gauges.list)
        session.changed.connect(self._refresh)
        session.selection_changed.connect(self._refresh)

    # The other views are made when they are first shown, to start up sooner.
    @cached_property
    def week(self) -> "WeekView":
        from polycal.ui.views.week.view import WeekView

        view = WeekView(self._session)
        view.grid.refreshed.connect(self._point)
        self._add(view, view.grid)
        return view

    @cached_property
    def agenda(self) -> "AgendaView":
        from polycal.ui.views.agenda.view import AgendaView

        view = AgendaView(self._session)
        self._add(view, view.list)
        return view

    @cached_property
    def heat(self) -> "HeatView":
        from polycal.ui.views.heat.view import HeatView

        view = HeatView(self._session)
        self._add(view, view)
        return view

    @cached_property
    def network(self) -> "NetworkView":
        from polycal.ui.views.network.view import NetworkView

        view = NetworkView(self._session, self._background)
        view.relate_requested.connect(self.relate_requested)
        self._add(view, view)
        return view

    def _add(self, view: QWidget, surface: "CalendarGrid | NetworkView | RowList[Any]") -> None:
        self._stack.addWidget(view)
        self._listen_to(surface)

    def _listen_to(self, view: "CalendarGrid | NetworkView | RowList[Any]") -> None:
        view.edit_requested.connect(self.edit_requested)
        view.customContextMenuRequested.connect(partial(self._request_menu, view))
        if isinstance(view, CalendarGrid):
            view.add_requested.connect(self.add_requested)
            view.day_opened.connect(self.day_opened)
            view.hinted.connect(self.hinted)

    def _point(self) -> None:
        """At where a new meetup would go."""
        day = Spot(self._session.day, None, people_shown(self._session.focus))
        self.pointed_at.emit(self.week.grid.spot if self.view_name == "week" else day)

    def turn(self, pages: int) -> None:
        """By weeks in the Week view, and by months in the others."""
        (self.week.grid if self.view_name == "week" else self.month).turn(pages)

    def _people_panel(self, run: Callable[[str], None]) -> QWidget:
        top = row(heading(tr("People")), None, self._edit, margins=(12, 6, 6, 2))
        bottom = row(
            button(tr("+ Person"), partial(run, "add_person"), "quiet", "new_person"),
            button(
                tr("+ Relationship"), partial(run, "add_relationship"), "quiet", "new_relationship"
            ),
            None,
            spacing=0,
            margins=(6, 4, 6, 4),
        )
        return holder(column(top, self.people, bottom))

    def _request_menu(self, view: QWidget, point: QPoint) -> None:
        surface = view.viewport() if isinstance(view, QAbstractScrollArea) else view
        self._point()
        self.menu_requested.emit(surface.mapToGlobal(point))

    def show_view(self, name: str) -> None:
        self.view_name = name
        self._refresh()
        (self._stack.currentWidget() or self).setFocus()
        self._point()
        self.view_changed.emit(name)

    def _refresh(self) -> None:
        group, selection = self._session.group, self._session.selection
        drawable = self.view_name == "network" and len(group.people) > 1
        ready = group.relationships or group.history or group.one_offs or drawable
        self._stack.setCurrentWidget(getattr(self, self.view_name) if ready else self._next_step)
        self._edit.setEnabled(bool(selection.people or selection.keys))
