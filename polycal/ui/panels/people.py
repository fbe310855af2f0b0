"""The people, each with a load bar and their relationships beneath."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QShowEvent

from polycal.group.model.obstacles import why_never
from polycal.group.planning.verdict.clauses import short_number
from polycal.group.planning.verdict.room import asked_per_week, room_of
from polycal.group.values.people import Person, RelationshipKey
from polycal.language import tr
from polycal.scheduling.problem import Pace
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    RIGHT,
    draw_dot,
    draw_line,
    draw_text,
    fill_rounded,
    first_fitting,
    fitted_names,
)
from polycal.ui.look.wording import relationship_text, rhythm_forms
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.rows import RowList

# Larger groups start folded, so that everyone is in sight.
_MOST_UNFOLDED_ROWS = 60
_FOLD_WIDTH = 24
_BAR_WIDTH = 36
# The tip, and the ends of the wings.
_OPEN_ARROW = ((15, 2), (11.5, -1.5), (18.5, -1.5))
_FOLDED_ARROW = ((17, 0), (13.5, -3.5), (13.5, 3.5))


class PersonRow(NamedTuple):
    person: str
    key: RelationshipKey | None = None


class PeopleList(RowList[PersonRow]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("People and relationships"))
        self.setObjectName("sidebar")
        self.placeholder = tr("Nobody yet")
        self._unfolded: dict[str, bool] = {}
        session.changed.connect(self._refresh)
        session.opened.connect(self._reset_folds)

    def _is_unfolded(self, person: str) -> bool:
        group = self.session.group
        small = len(group.people) + 2 * len(group.relationships) <= _MOST_UNFOLDED_ROWS
        return self._unfolded.get(person, small)

    def _reset_folds(self) -> None:
        self._unfolded = {}
        self._refresh()

    def _refresh(self) -> None:
        group, rows = self.session.group, []
        for person in group.people:
            rows.append(PersonRow(person.id))
            if self._is_unfolded(person.id):
                rows += [PersonRow(person.id, tie.key) for tie in group.relationships_of[person.id]]
        self.set_rows(rows)

    def _fold(self, person: str, unfolded: bool) -> None:
        self._unfolded[person] = unfolded
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._folds(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._folds(event):
            super().mouseDoubleClickEvent(event)

    def _folds(self, event: QMouseEvent) -> bool:
        index = self.indexAt(event.position().toPoint())
        if not index.isValid() or event.position().x() > _FOLD_WIDTH:
            return False
        person, key = self.rows[index.row()]
        if key is None:
            self._fold(person, not self._is_unfolded(person))
        return key is None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.currentIndex().isValid():
            person = self.rows[self.currentIndex().row()].person
            self.session.select(Selection(people=(person,)))
            self._fold(person, event.key() == Qt.Key.Key_Right)
        else:
            super().keyPressEvent(event)

    def row_height(self) -> int:
        return self.fontMetrics().height() + 9

    def is_selected(self, row: PersonRow, selection: Selection) -> bool:
        return row.key in selection.keys if row.key else row.person in selection.people

    def choose(self, rows: list[PersonRow]) -> None:
        # A range that spans people's rows means the relationships in it.
        keys = tuple(dict.fromkeys(row.key for row in rows if row.key))
        people = () if keys else tuple(row.person for row in rows)
        self.session.select(Selection(people, keys))

    def _asked(self, person: Person) -> float:
        """At the fastest pace rates are relative: this is what the best plan would need."""
        asked = asked_per_week(self.session.group, person.id)
        fastest = self.session.group.options.pace is Pace.FASTEST
        return asked / self.session.timeline.due_heat if fastest else asked

    def _room(self, person: Person) -> float:
        return room_of(self.session.group, person.id).meetups

    def describe(self, row: PersonRow) -> str:
        group = self.session.group
        if row.key:
            text = relationship_text(group, row.key)
            return "\n".join(filter(None, (text, why_never(group, row.key))))
        person = group.person[row.person]
        return tr("{name}: asked for {asked} meetups a week, with room for {room}").format(
            name=person.name,
            asked=short_number(self._asked(person)),
            room=short_number(self._room(person)),
        )

    def paint_row(self, painter: QPainter, rect: QRectF, row: PersonRow) -> None:
        rect = rect.adjusted(0, 0, -12, 0)
        if row.key:
            self._paint_relationship(painter, rect, row.person, row.key)
        else:
            self._paint_person(painter, rect, self.session.group.person[row.person])

    def _paint_person(self, painter: QPainter, rect: QRectF, person: Person) -> None:
        colours, middle = theme.current(), rect.center().y()
        if self.session.group.relationships_of[person.id]:
            arrow = _OPEN_ARROW if self._is_unfolded(person.id) else _FOLDED_ARROW
            tip, *wings = (QPointF(x, middle + y) for x, y in arrow)
            for wing in wings:
                draw_line(painter, tip, wing, colours.muted, 1.4)
        draw_dot(painter, QPointF(_FOLD_WIDTH + 6, middle), 5, person.colour)
        asked, room = self._asked(person), self._room(person)
        over = asked > room + 0.05
        small = theme.scaled_font(self.font(), 0.88, bold=over)
        load = tr("{asked} of {room}").format(
            asked=short_number(round(asked, 1)), room=short_number(round(room, 1))
        )
        # The bars keep to the edge, so that they line up whatever the figures' width.
        bar = QRectF(rect.right() - _BAR_WIDTH, middle - 2.5, _BAR_WIDTH, 5)
        name = rect.adjusted(_FOLD_WIDTH + 17, 0, -_BAR_WIDTH - 8, 0)
        ink = colours.danger if over else colours.muted
        name.adjust(0, 0, -draw_text(painter, name, load, ink, small, RIGHT) - 6, 0)
        fill_rounded(painter, bar, colours.outline, 2.5)
        if asked:
            filled = QRectF(bar)
            filled.setWidth(max(4, bar.width() * min(1, asked / room if room else 1)))
            fill_rounded(painter, filled, colours.danger if over else colours.accent, 2.5)
        bold = theme.scaled_font(self.font(), bold=True)
        used = draw_text(painter, name, person.name, colours.text, bold)
        if person.id == self.session.group.me:
            plain = theme.scaled_font(self.font(), 0.88)
            draw_text(painter, name.adjusted(used + 5, 0, 0, 0), tr("me"), colours.muted, plain)

    def _paint_relationship(
        self, painter: QPainter, rect: QRectF, person: str, key: RelationshipKey
    ) -> None:
        group, colours = self.session.group, theme.current()
        others = [each for each in group.people_in(key) if each.id != person]
        rect, small = rect.adjusted(_FOLD_WIDTH + 17, 0, 0, 0), theme.scaled_font(self.font(), 0.88)
        note = first_fitting(rhythm_forms(group, key), small, rect.width() * 0.6)
        colour = colours.muted
        if why_never(group, key):
            note, colour = tr("cannot meet"), colours.danger
        elif group.relationship[key].pause_on(self.session.today):
            note = tr("paused")
        note_rect = rect.adjusted(rect.width() / 3, 0, 0, 0)
        used = draw_text(painter, note_rect, note, colour, small, RIGHT)
        rect = rect.adjusted(0, 0, -used - 8, 0)
        text, title = others[0].name, group.relationship[key].title
        if others[1:]:
            text = title or fitted_names(group, others, self.font(), rect.width())
        elif title and len(group.relationships_between(key)) > 1:
            # A pair's title alone, such as "One-to-one", would not say with whom.
            text = f"{group.short_name[others[0].id]} · {title}"
        draw_text(painter, rect, text, colours.text, self.font())
