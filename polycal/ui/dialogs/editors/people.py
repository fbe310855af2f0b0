"""Choosing one person, or any number."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QLineEdit

from polycal.group.model.group import Group
from polycal.group.values.people import name_key
from polycal.language import tr
from polycal.ui.dialogs.editors.ticks import TickGrid
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.painting import draw_dot
from polycal.ui.look.widgets import Editor, button, column, holder, label, named, row

_MOST_UNSEARCHED = 15


def swatch(colour: str) -> QIcon:
    picture = QPixmap(32, 32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_dot(painter, picture.rect().toRectF().center(), 11, colour)
    return QIcon(picture)


def _swatches(group: Group) -> dict[str, QIcon]:
    return {colour: swatch(colour) for colour in {person.colour for person in group.people}}


class PersonBox(ChoiceBox[str]):
    """Its value is a person's id."""

    def __init__(self, group: Group, chosen: str | None = None) -> None:
        super().__init__(((person.id, person.name) for person in group.people), chosen, 10)
        icons = _swatches(group)
        for position, person in enumerate(group.people):
            self.setItemIcon(position, icons[person.colour])


def offer_people(
    grid: TickGrid[str], group: Group, people: Iterable[str], ticked: Collection[str]
) -> None:
    grid.set_choices({each: group.person[each].name for each in people}, ticked)
    icons = _swatches(group)
    with QSignalBlocker(grid):
        for person, item in grid.item_of.items():
            item.setIcon(icons[group.person[person].colour])


class PeopleTicks(Editor):
    """Everyone in the group, each with a tick. A long list gets a search line."""

    def __init__(self, group: Group, ticked: Collection[str]) -> None:
        super().__init__()
        self._grid = named(TickGrid[str](), "ticks", tr("People"))
        offer_people(self._grid, group, group.person, ticked)
        search = QLineEdit(placeholderText=tr("Find a name"), clearButtonEnabled=True)
        search.textChanged.connect(self._narrow)
        self._count = label(role="muted")
        bottom = row(
            button(tr("Tick all"), self._tick_shown, "quiet", "tick_all"),
            button(tr("Tick none"), lambda: self.set_ticked(()), "quiet", "tick_none"),
            None,
            self._count,
            spacing=0,
        )
        self.setLayout(column(named(search, "search", tr("Find a name")), self._grid, bottom))
        search.setVisible(len(group.people) > _MOST_UNSEARCHED)
        self._grid.itemChanged.connect(self._report)
        self._report()

    def ticked(self) -> list[str]:
        return self._grid.ticked()

    def set_ticked(self, people: Collection[str]) -> None:
        self._grid.set_ticked(people)
        self._report()

    def _tick_shown(self) -> None:
        shown = [person for person, item in self._grid.item_of.items() if not item.isHidden()]
        self.set_ticked([*self.ticked(), *shown])

    def _narrow(self, text: str) -> None:
        wanted = name_key(text)
        for item in self._grid.item_of.values():
            item.setHidden(wanted not in name_key(item.text()))

    def _report(self) -> None:
        self._count.setText(tr("{n} ticked").format(n=len(self.ticked())))
        self.edited.emit()


class PeopleEditor(Editor):
    """Two people, until more are wanted."""

    def __init__(self, group: Group, people: Sequence[str]) -> None:
        super().__init__()
        self._group, self._order = group, tuple(people)
        self._list: PeopleTicks | None = None
        self._one = named(PersonBox(group, people[0]), "one", tr("First person"))
        self._other = named(PersonBox(group, people[1]), "other", tr("Second person"))
        more = button(tr("+ More people"), self._ask_for_more, "quiet", "more_people")
        line = row(self._one, label(tr("and"), "muted"), self._other, more)
        line.setStretch(0, 1)
        line.setStretch(2, 1)
        self._pair = holder(line)
        self._layout = column(self._pair)
        self.setLayout(self._layout)
        more.setVisible(len(group.people) > 2)
        for box in (self._one, self._other):
            box.currentIndexChanged.connect(self.edited)
        if len(people) > 2:
            self._show_list()

    def people(self) -> tuple[str, ...]:
        """Those who were there before keep their order."""
        if self._list is None:
            return self._one.value(), self._other.value()
        ticked = self._list.ticked()
        return tuple(dict.fromkeys([*(each for each in self._order if each in ticked), *ticked]))

    def _ask_for_more(self) -> None:
        self._order = self.people()
        focus_first(self._show_list())

    def _show_list(self) -> PeopleTicks:
        self._list = PeopleTicks(self._group, self._order)
        self._list.edited.connect(self.edited)
        self._layout.addWidget(self._list)
        self._list.show()
        self._pair.hide()
        return self._list
