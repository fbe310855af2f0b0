"""A heat gauge for each relationship, on the selected day."""

from datetime import date, time
from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from polycal.group.model.on_time import is_overdue
from polycal.group.model.timeline import HeatReading
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey, name_key
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.painting import (
    RIGHT,
    draw_dot,
    draw_line,
    draw_relationship,
    draw_text,
    fill_rounded,
    first_fitting,
    text_width,
)
from polycal.ui.look.text import percent, short_date, whole_percent
from polycal.ui.look.widgets import column, heading, label, named, row
from polycal.ui.look.wording import last_and_next, reading_text, rhythm_forms
from polycal.ui.state.agenda import Entry, Kind, in_focus
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.rows import RowList

# The bar is full at this heat, which puts "due" two thirds along.
_FULL_HEAT = 1.5
_CURVE_WIDTH = 58


class _Order(Enum):
    HOTTEST = auto()
    SOONEST = auto()
    NAME = auto()


class GaugeList(RowList[HeatReading]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Heat gauges"))
        self.setObjectName("sidebar")

    def row_height(self) -> int:
        return 3 * self.fontMetrics().height() + 28

    def describe(self, row: HeatReading) -> str:
        return reading_text(self.session.agenda, row, self.session.day)

    def is_selected(self, row: HeatReading, selection: Selection) -> bool:
        return row.key in selection.keys

    def choose(self, rows: list[HeatReading]) -> None:
        self.session.select(Selection(keys=tuple(reading.key for reading in rows)))

    def paint_row(self, painter: QPainter, rect: QRectF, row: HeatReading) -> None:
        session, colours, line = self.session, theme.current(), self.fontMetrics().height()
        rect = rect.adjusted(12, 6, -12, -6)
        title = QRectF(rect.left(), rect.top(), rect.width(), line)
        overdue = is_overdue(session.timeline, row.key, session.day)
        used = draw_text(
            painter,
            title,
            "–" if row.heat is None else percent(row.heat),
            colours.danger if overdue else colours.text,
            theme.scaled_font(self.font(), bold=True),
            RIGHT,
        )
        title.adjust(0, 0, -used - 8, 0)
        draw_relationship(painter, title, session.group, row.key, colours.text, self.font())
        small = theme.scaled_font(self.font(), 0.88)
        beneath = QRectF(rect.left(), title.bottom(), rect.width(), line)
        rhythm = first_fitting(rhythm_forms(session.group, row.key), small, rect.width())
        draw_text(painter, beneath, rhythm[:1].upper() + rhythm[1:], colours.muted, small)
        middle = round((beneath.bottom() + rect.bottom() - line) / 2) + 0.5
        bar = QRectF(rect.left(), middle - 3, rect.width() - _CURVE_WIDTH - 12, 6)
        self._paint_bar(painter, bar, row.heat)
        curve = QRectF(rect.right() - _CURVE_WIDTH, middle - 6, _CURVE_WIDTH, 13)
        self._paint_curve(painter, curve, row)
        words = QRectF(rect.left(), rect.bottom() - line + 1, rect.width(), line)
        text = last_and_next(session.agenda, row, session.day, timed=True)
        if text_width(small, text) > rect.width():
            text = last_and_next(session.agenda, row, session.day)
        draw_text(painter, words, text, colours.muted, small)

    def _paint_bar(self, painter: QPainter, bar: QRectF, heat: float | None) -> None:
        colours = theme.current()
        fill_rounded(painter, bar, colours.line, 3)
        if heat:
            filled = QRectF(bar)
            filled.setWidth(max(6, bar.width() * min(1, heat / _FULL_HEAT)))
            # The coolest colours are too close to the track to show a length.
            fill_rounded(painter, filled, theme.heat_colour(max(heat, 0.7)), 3)
        due = round(bar.left() + bar.width() / _FULL_HEAT)
        draw_line(
            painter, QPointF(due, bar.top() - 2), QPointF(due, bar.bottom() + 2), colours.text, 1.5
        )

    def _paint_curve(self, painter: QPainter, rect: QRectF, reading: HeatReading) -> None:
        """The heat over about three intervals, with the selected day as a dot."""
        timeline, colours = self.session.timeline, theme.current()
        interval = timeline.due_heat / timeline.group.relationship[reading.key].rhythm.rate
        days = min(max(round(3.5 * interval), 10), 240)
        past = days * 2 // 3
        curve = timeline.heat_curve(reading.key, self.session.day - DAY * past, days)
        top = max(1.0, *(heat or 0 for heat, _ in curve))

        def point(offset: int, heat: float) -> QPointF:
            x = rect.left() + rect.width() * offset / (days - 1)
            return QPointF(x, rect.bottom() - rect.height() * heat / top)

        points = []
        for offset, (heat, meets) in enumerate(curve):
            if heat is not None:
                points.append(point(offset, heat))
            if meets:
                points.append(point(offset, 0))
        draw_line(painter, rect.bottomLeft(), rect.bottomRight(), colours.line)
        painter.setPen(QPen(QColor(colours.muted), 1, j=Qt.PenJoinStyle.RoundJoin))
        painter.drawPolyline(points)
        if reading.heat is not None:
            draw_dot(painter, point(past, reading.heat), 2.5, colours.accent)


class GaugePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.list = GaugeList(session)
        self._title, self._not_begun = heading(), label(role="muted", wrap=True)
        self._not_begun.setObjectName("not_begun")
        self._search = QLineEdit(placeholderText=tr("Find a name"))
        # Not before it is needed: finding its icon would be a tenth of the window's start.
        self._search.textEdited.connect(lambda: self._search.setClearButtonEnabled(True))
        named(self._search, "gauge_search", tr("Find a name among the gauges"))
        self._order = ChoiceBox(
            [
                (_Order.HOTTEST, tr("Hottest")),
                (_Order.SOONEST, tr("Soonest")),
                (_Order.NAME, tr("By name")),
            ]
        )
        named(self._order, "gauge_order", tr("Order of the gauges"))
        finding = row(self._search, self._order, spacing=6)
        top = column(self._title, self._not_begun, finding, spacing=8, margins=(12, 10, 12, 4))
        self.setLayout(column(top, self.list, spacing=2))
        for signal in (
            session.changed,
            session.day_changed,
            session.focus_changed,
            self._search.textChanged,
            self._order.currentIndexChanged,
        ):
            signal.connect(self._refresh)

    def _in_order(self, readings: list[HeatReading]) -> list[HeatReading]:
        """Of gauges that read the same, the one with the soonest meetup leads."""
        agenda, order = self._session.agenda, self._order.value()
        if order is _Order.NAME:
            return sorted(readings, key=lambda each: agenda.group.title_of(each.key).casefold())
        # Each sort keeps the order of the one before among its equals.
        if agenda.group.times_differ:
            readings.sort(key=self._next_start)
        readings.sort(key=lambda each: each.next or date.max)
        if order is _Order.HOTTEST:
            readings.sort(key=lambda each: 1 if each.heat is None else -whole_percent(each.heat))
        return readings

    def _next_start(self, reading: HeatReading) -> time:
        if reading.next is None:
            return time.min
        return self._session.agenda.setting(Entry(reading.key, reading.next, Kind.PLANNED)).start

    def _found(self) -> list[RelationshipKey]:
        """Those shown that have each word of the search in a name or their title."""
        group, focus = self._session.group, self._session.focus
        found = [each for each in group.relationships if in_focus(each.key, focus)]
        for word in name_key(self._search.text()).replace("&", " ").split():
            named = {person.id for person in group.people if word in person.name_key}
            found = [r for r in found if not named.isdisjoint(r.key) or word in name_key(r.title)]
        return [each.key for each in found]

    def start_search(self) -> None:
        self.show()
        self._search.setFocus()
        self._search.selectAll()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        session, group = self._session, self._session.group
        day = session.day
        self._title.setText(
            tr("Heat today")
            if day == session.today
            else tr("Heat on {date}").format(date=short_date(day))
        )
        keys = self._found() if self.isVisible() else []
        readings = [session.timeline.reading(key, day) for key in keys]
        start = group.plan.start if group.plan else session.today
        self._not_begun.setText(tr("The plan starts on {date}.").format(date=short_date(start)))
        self._not_begun.setVisible(session.today < start)
        self.list.placeholder = (
            tr("No relationship matches.")
            if group.relationships
            else tr("Each relationship gets a gauge that fills as its next meetup falls due.")
        )
        self.list.set_rows(self._in_order(readings))
