"""The relationship graph. Dragging from one person to another relates them."""

from functools import partial
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAccessibleValueChangeEvent,
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAccessibleWidget, QToolTip, QWidget

from polycal.faults import log_failure
from polycal.group.values.people import RelationshipKey
from polycal.language import counted, tr
from polycal.ui.look import theme
from polycal.ui.look.painting import CENTRE, draw_heat_legend, draw_text, outline_rounded
from polycal.ui.look.text import tooltip
from polycal.ui.look.widgets import button, has_keyboard_focus
from polycal.ui.look.wording import reading_text
from polycal.ui.state.background import Background, Job
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.network.layout import Point, layout_steps
from polycal.ui.views.network.painting import Scene

T = TypeVar("T")

_MARGIN = 52
_FOOTER = 34
_ZOOM_KEYS: dict[int, float] = {Qt.Key.Key_Plus: 1.3, Qt.Key.Key_Equal: 1.3, Qt.Key.Key_Minus: 0.77}


class NetworkView(QWidget):
    edit_requested = Signal()
    # Two people's ids.
    relate_requested = Signal(str, str)

    def __init__(self, session: Session, background: Background) -> None:
        super().__init__()
        self._session = session
        self.spots: dict[str, Point] = {}
        self._job = Job(background)
        self._zoom, self._pan = 1.0, QPointF()
        self._scene: Scene | None = None
        self._picture: QPixmap | None = None
        self._pressed: QPointF | None = None
        self._drawing: tuple[str, QPointF] | None = None
        self._anchor: str | None = None
        self._tidy = button(tr("Tidy up"), self._start_over, "quiet", "tidy")
        self._tidy.setParent(self)
        self.setAccessibleName(tr("Network"))
        self.setAccessibleDescription(
            tr("Left and Right choose a person, Up and Down one of their relationships.")
        )
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        session.opened.connect(self._start_over)
        session.changed.connect(self._seat_newcomers)
        session.focus_changed.connect(self._redraw)
        session.day_changed.connect(self._repaint)
        session.selection_changed.connect(self._repaint)

    @property
    def scene(self) -> Scene:
        if self._scene is None:
            area = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN - 16, -_MARGIN, -_MARGIN - _FOOTER)
            across, down = area.width() / 2 * self._zoom, area.height() / 2 * self._zoom
            across = min(across, 1.5 * down)
            middle, people = area.center() + self._pan, self._session.group.person
            centres = {
                person: middle + QPointF(x * across, y * down)
                for person, (x, y) in self.spots.items()
                if person in people
            }
            self._scene = Scene(self._session, centres, min(across, down))
        return self._scene

    def value(self) -> str:
        """For screen readers: what is selected."""
        session, selection = self._session, self._session.selection
        if selection.people:
            return describe(session, selection.people[0])
        if selection.keys and selection.keys[0] in session.group.relationship:
            return describe(session, selection.keys[0])
        return tr("People: {people}. Relationships: {relationships}.").format(
            people=len(session.group.people), relationships=len(session.group.relationships)
        )

    def _start_over(self) -> None:
        self.spots, self._zoom, self._pan = {}, 1.0, QPointF()
        self._job.cancel()
        self._seat_newcomers()

    def _seat_newcomers(self) -> None:
        group = self._session.group
        if self.isVisible() and not self._job.busy and group.person.keys() - self.spots.keys():
            steps = partial(layout_steps, list(group.person), list(group.relationship), self.spots)
            self._job.start(steps, self._take_spots, self._on_laid_out)
        self._redraw()

    def _take_spots(self, spots: dict[str, Point]) -> None:
        # Someone who was removed keeps their seat for an undo.
        self.spots = self.spots | spots

    def _on_laid_out(self, failure: BaseException | None) -> None:
        log_failure(failure)
        self._redraw() if failure else self._seat_newcomers()

    def _redraw(self) -> None:
        self._scene = None
        self._repaint()

    def _repaint(self) -> None:
        """Where no shape has moved."""
        self._picture = None
        self.update()
        if self.hasFocus() and QAccessible.isActive():
            QAccessible.updateAccessibility(QAccessibleValueChangeEvent(self, self.value()))

    def showEvent(self, event: QShowEvent) -> None:
        self._seat_newcomers()

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = self._tidy.sizeHint()
        self._tidy.resize(size)
        top = self.height() - (_FOOTER + size.height()) // 2
        self._tidy.move(self.width() - size.width() - 8, top)
        self._redraw()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange:
            self._picture = None
        if isinstance(event, QHelpEvent):
            point = QPointF(event.pos())
            subject = self.scene.person_at(point) or self.scene.relationship_at(point)
            QToolTip.showText(
                event.globalPos(), tooltip(describe(self._session, subject)) if subject else ""
            )
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        if self._picture is None:
            self._picture = self._render()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._drawing and self._drawing[0] in self.scene.centres:
                source, pointer = self._drawing
                target = self.scene.person_at(pointer)
                style = Qt.PenStyle.SolidLine if target else Qt.PenStyle.DashLine
                painter.setPen(QPen(QColor(colours.accent), 3, style, Qt.PenCapStyle.RoundCap))
                centres = self.scene.centres
                painter.drawLine(centres[source], centres[target] if target else pointer)
            if has_keyboard_focus(self):
                outline_rounded(painter, QRectF(self.rect()), colours.accent, 0, 1)

    def _render(self) -> QPixmap:
        colours, ratio = theme.current(), self.devicePixelRatioF()
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(colours.surface))
        small = theme.scaled_font(self.font(), 0.88)
        with QPainter(picture) as painter:
            self.scene.paint(painter, self.font())
            if self._job.busy and not self.scene.centres:
                draw_text(
                    painter, QRectF(self.rect()), tr("Arranging…"), colours.muted, small, CENTRE
                )
            footer = QRectF(0, self.height() - _FOOTER, self.width(), _FOOTER)
            painter.fillRect(footer, QColor(colours.surface))
            footer.adjust(12, 0, -self._tidy.width() - 12, 0)
            footer.adjust(draw_heat_legend(painter, footer, small) + 24, 0, 0, 0)
            hint = tr("Drag between two people to add a relationship")
            draw_text(painter, footer, hint, colours.muted, small)
        return picture

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, left = event.position(), event.button() == Qt.MouseButton.LeftButton
        adding = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if person := self.scene.person_at(point):
            self._drawing = (person, point) if left else None
            others = self._session.selection.people if adding else ()
            self._session.select(Selection(people=tuple(dict.fromkeys((*others, person)))))
        elif key := self.scene.relationship_at(point):
            earlier = self._session.selection.keys if adding else ()
            self._session.select(Selection(keys=tuple(dict.fromkeys((*earlier, key)))))
        else:
            self._pressed = point if left else None
            self._session.select(Selection())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drawing:
            self._drawing = self._drawing[0], event.position()
            self.update()
        elif self._pressed is not None and self._zoom > 1:
            self._pan += event.position() - self._pressed
            self._pressed = event.position()
            self._redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drawing, self._drawing, self._pressed = self._drawing, None, None
        self.update()
        if drawing and (target := self.scene.person_at(event.position())) and target != drawing[0]:
            self.relate_requested.emit(drawing[0], target)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.edit_requested.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom_by(
            1.0015 ** event.angleDelta().y(), event.position() - QRectF(self.rect()).center()
        )

    def _zoom_by(self, factor: float, about: QPointF) -> None:
        zoom = min(max(self._zoom * factor, 1.0), 16.0)
        self._pan = about + (self._pan - about) * (zoom / self._zoom) if zoom > 1 else QPointF()
        self._zoom = zoom
        self._redraw()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, session = event.key(), self._session
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit_requested.emit()
        elif key == Qt.Key.Key_Escape:
            self._drawing = None
            session.select(Selection())
        elif key in _ZOOM_KEYS:
            people = [each for each in session.selection.people if each in self.scene.centres]
            middle = QRectF(self.rect()).center()
            self._zoom_by(
                _ZOOM_KEYS[key], self.scene.centres[people[0]] - middle if people else QPointF()
            )
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._step_selection(key)
        else:
            event.ignore()

    def _step_selection(self, key: int) -> None:
        group, selection = self._session.group, self._session.selection
        direction = 1 if key in (Qt.Key.Key_Right, Qt.Key.Key_Down) else -1
        chosen = selection.keys[0] if selection.keys else None
        if selection.people:
            self._anchor = selection.people[0]
        elif chosen is None or self._anchor not in chosen:
            self._anchor = chosen[0] if chosen else None
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self._anchor:
            if theirs := [tie.key for tie in group.relationships_of[self._anchor]]:
                self._session.select(Selection(keys=(_neighbour(theirs, chosen, direction),)))
        elif group.people:
            person = _neighbour(list(group.person), self._anchor, direction)
            self._session.select(Selection(people=(person,)))


def _neighbour(items: list[T], current: T | None, direction: int) -> T:
    if current is None or current not in items:
        return items[0]
    return items[(items.index(current) + direction) % len(items)]


def describe(session: Session, subject: str | RelationshipKey) -> str:
    if isinstance(subject, tuple):
        reading = session.timeline.reading(subject, session.day)
        return reading_text(session.agenda, reading, session.day)
    ties = len(session.group.relationships_of[subject])
    number = counted(ties, tr("1 relationship"), tr("{n} relationships"))
    return f"{session.group.person[subject].name}\n{number}"


class _AccessibleChart(QAccessibleWidget):
    def text(self, kind: QAccessible.Text) -> str:
        view = self.widget()
        if kind == QAccessible.Text.Value and isinstance(view, NetworkView):
            return view.value()
        return super().text(kind)


def _accessible(class_name: str, widget: QObject) -> QAccessibleWidget | None:
    return (
        _AccessibleChart(widget, QAccessible.Role.Chart)
        if isinstance(widget, NetworkView)
        else None
    )


QAccessible.installFactory(_accessible)
