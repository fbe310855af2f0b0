"""The bar across the top: the page, whose meetups are shown, the view, and Export."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtWidgets import QFrame, QSizePolicy

from polycal.language import tr
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import first_weekday, month_text, months_text
from polycal.ui.look.widgets import Tabs, button, heading, icon_button, label, named, row
from polycal.ui.state.agenda import Focus
from polycal.ui.state.session import Session
from polycal.ui.views.pages import week_days

# In a larger group a relationship is listed once it is selected.
_MOST_LISTED_RELATIONSHIPS = 200


def view_names() -> dict[str, str]:
    return {
        "month": tr("Month"),
        "week": tr("Week"),
        "agenda": tr("Agenda"),
        "heat": tr("Heat"),
        "network": tr("Network"),
    }


class FocusBox(ChoiceBox[Focus]):
    def __init__(self, session: Session) -> None:
        super().__init__(characters=12)
        self._session = session
        self._listed: object = None
        named(self, "focus", tr("Show only one person or relationship"))
        self.activated.connect(self._choose)
        for signal in (session.changed, session.focus_changed, session.selection_changed):
            signal.connect(self._refresh)

    def _choose(self) -> None:
        self._session.set_focus(self.value())

    def _refresh(self) -> None:
        session, group = self._session, self._session.group
        listed = list(group.relationships)
        if len(listed) > _MOST_LISTED_RELATIONSHIPS:
            wanted = (session.focus, *session.selection.keys[:1])
            listed = [each for each in listed if each.key in wanted]
        if self._listed != (group.people, group.me, listed):
            self._listed = group.people, group.me, listed
            me = [person for person in group.people if person.id == group.me]
            # Sorting is stable, so mine lead and the rest keep their order.
            keys = sorted((each.key for each in listed), key=lambda key: group.me not in key)
            self.set_choices(
                [
                    (None, tr("Everyone")),
                    *((person.id, tr("{name} (me)").format(name=person.name)) for person in me),
                    *((person.id, person.name) for person in group.people if person.id != group.me),
                    *((key, group.title_of(key)) for key in keys),
                ]
            )
        self.set_value(session.focus)


class Header(QFrame):
    def __init__(
        self, session: Session, show_view: Callable[[str], None], run: Callable[[str], None]
    ) -> None:
        """`run` runs a command by its name."""
        super().__init__()
        self._session, self._is_week = session, False
        self.setObjectName("header")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._month = heading(scale=1.35)
        # A fixed width keeps the tabs still from month to month.
        firsts = [date(2000, month, 1) for month in range(1, 13)]
        months = [*map(month_text, firsts), *map(months_text, firsts, firsts[1:])]
        self._month.setFixedWidth(
            max(map(self._month.fontMetrics().horizontalAdvance, months)) + 12
        )
        tabs = Tabs({f"{name}_tab": caption for name, caption in view_names().items()})
        self.tabs = {name: tabs.buttons[f"{name}_tab"] for name in view_names()}
        for name, tab in self.tabs.items():
            tab.clicked.connect(lambda _, name=name: show_view(name))
        self._export = button(tr("Export…"), partial(run, "export"), "primary", "export_calendar")
        self._turners = [icon_button(name, "", partial(run, name)) for name in ("previous", "next")]
        layout = row(
            button(tr("Today"), lambda: session.set_day(session.today), name="today"),
            *self._turners,
            self._month,
            None,
            tabs,
            None,
            label(tr("Show"), "muted"),
            FocusBox(session),
            self._export,
            margins=(12, 6, 12, 8),
        )
        self.setLayout(layout)
        session.changed.connect(self._refresh)
        session.day_changed.connect(self._refresh)

    def follow_view(self, name: str) -> None:
        self.tabs[name].setChecked(True)
        self._is_week = name == "week"
        captions = (tr("Previous month"), tr("Next month"))
        if self._is_week:
            captions = (tr("Previous week"), tr("Next week"))
        for turner, caption in zip(self._turners, captions, strict=True):
            turner.setAccessibleName(caption)
            turner.setToolTip(caption)
        self._refresh()

    def _refresh(self) -> None:
        day, group = self._session.day, self._session.group
        days = week_days(day, first_weekday()) if self._is_week else [day]
        self._month.setText(months_text(days[0], days[-1]))
        self._export.setEnabled(bool(group.relationships or group.one_offs))
