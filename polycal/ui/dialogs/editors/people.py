"""Choosing one person, or any number."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QIcon, QKeyEvent, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QSizePolicy

from polycal.group.model.group import Group
from polycal.group.values.people import name_key
from polycal.language import tr
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.painting import draw_dot
from polycal.ui.look.text import one_line, tooltip
from polycal.ui.look.widgets import Editor, button, column, holder, label, named, row

# In lines of text: a tick and a dot, the widest name shown whole, and the list's least width.
_TICK_WIDTH, _MOST_NAME_WIDTH, _LIST_WIDTH = 5, 9, 28
_MOST_UNSEARCHED = 15
_MOST_ROWS = 5
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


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


class _Grid(QListWidget):
    """Names in columns. A click anywhere on one ticks it, as on a check box."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        metrics, line = self.fontMetrics(), self.fontMetrics().height()
        widest = min(metrics.horizontalAdvance(max(names, key=len)), line * _MOST_NAME_WIDTH)
        columns = line * _LIST_WIDTH // (widest + line * _TICK_WIDTH)
        self.cell = QSize(line * _LIST_WIDTH // columns, line + 10)
        rows = min(_MOST_ROWS, -(-len(names) // columns))
        self.setFixedHeight(rows * self.cell.height() + 10)
        self.setMinimumWidth(line * _LIST_WIDTH + 24)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if item := self.itemAt(event.position().toPoint()):
            self.setCurrentItem(item)
            self._toggle(item)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and (item := self.currentItem()):
            self._toggle(item)
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.clearSelection()
        return super().event(event)

    def _toggle(self, item: QListWidgetItem) -> None:
        item.setCheckState(_UNCHECKED if item.checkState() == _CHECKED else _CHECKED)


class PeopleTicks(Editor):
    """Everyone in the group, each with a tick. A long list gets a search line."""

    def __init__(self, group: Group, ticked: Collection[str]) -> None:
        super().__init__()
        self._grid = named(_Grid([each.name for each in group.people]), "ticks", tr("People"))
        self._items, icons = {}, _swatches(group)
        for person in group.people:
            item = QListWidgetItem(icons[person.colour], one_line(person.name), self._grid)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
            item.setSizeHint(self._grid.cell)
            item.setToolTip(tooltip(person.name))
            self._items[person.id] = item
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
        self.set_ticked(ticked)

    def ticked(self) -> list[str]:
        return [person for person, item in self._items.items() if item.checkState() == _CHECKED]

    def set_ticked(self, people: Collection[str]) -> None:
        wanted = set(people)
        self._grid.blockSignals(True)
        for person, item in self._items.items():
            item.setCheckState(_CHECKED if person in wanted else _UNCHECKED)
        self._grid.blockSignals(False)
        self._report()

    def _tick_shown(self) -> None:
        shown = [person for person, item in self._items.items() if not item.isHidden()]
        self.set_ticked([*self.ticked(), *shown])

    def _narrow(self, text: str) -> None:
        wanted = name_key(text)
        for item in self._items.values():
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
