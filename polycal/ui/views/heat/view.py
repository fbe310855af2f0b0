"""Relationships by days: heat rising and resetting over the weeks."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QWidget

from polycal.group.model.on_time import is_ever_overdue
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    RIGHT,
    draw_dot,
    draw_heat_legend,
    draw_line,
    draw_relationship,
    draw_text,
    text_width,
)
from polycal.ui.look.text import first_weekday, percent, short_date
from polycal.ui.look.wording import reading_text
from polycal.ui.state.agenda import in_focus
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.heat.strips import cycle_starts, heat_strip, legible_days, span_around
from polycal.ui.views.rows import RowList

_PEAK_WIDTH = 58
_MOST_STRIPS_KEPT = 200


class HeatView(RowList[RelationshipKey]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Heat over time"))
        self.placeholder = tr("No relationships to show.")
        self._most_days = legible_days(session.timeline)
        self.span = span_around(None, session.day, session.today, self._most_days)
        self._strips: dict[tuple[RelationshipKey, int, int, str], tuple[QPixmap, float]] = {}
        self._line = self.fontMetrics().height()
        self._axis, self._legend = _Margin(self, top=True), _Margin(self, top=False)
        self.setViewportMargins(0, 2 * self._line + 12, 0, self._line + 16)
        session.changed.connect(self._refresh)
        session.focus_changed.connect(self._refresh)
        session.day_changed.connect(self._follow_day)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        port = self.viewport().geometry()
        self._axis.setGeometry(0, 0, self.width(), port.top())
        self._legend.setGeometry(0, port.bottom() + 1, self.width(), self.height() - port.bottom())
        self._measure_rows()

    def _measure_rows(self) -> None:
        # The list remembers its rows' height until this is set again.
        self.setUniformItemSizes(True)
        self.doItemsLayout()

    def _refresh(self) -> None:
        group, focus = self.session.group, self.session.focus
        self._strips = {}
        shown = group.relationship if self.isVisible() else {}
        if shown:
            self._most_days = legible_days(self.session.timeline)
        self.set_rows([key for key in shown if in_focus(key, focus)])
        self._follow_day()

    def _follow_day(self) -> None:
        session = self.session
        span = span_around(session.group.plan, session.day, session.today, self._most_days)
        if span != self.span:
            self.span, self._strips = span, {}
        self.viewport().update()
        self._axis.update()

    def row_height(self) -> int:
        fitting = self.viewport().height() // max(1, len(self.rows))
        return min(max(fitting, self._line + 1), self._line + 20)

    def describe(self, row: RelationshipKey) -> str:
        session = self.session
        return reading_text(session.agenda, session.timeline.reading(row, session.day), session.day)

    def is_selected(self, row: RelationshipKey, selection: Selection) -> bool:
        return row in selection.keys

    def choose(self, rows: list[RelationshipKey]) -> None:
        self.session.select(Selection(keys=tuple(rows)))

    def x_of(self, offset: float) -> float:
        """Where the day so many after the span's first begins."""
        left = min(170, self.viewport().width() * 0.28)
        return left + (self.viewport().width() - left - _PEAK_WIDTH) * offset / self.span.days

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        offset = (event.position().x() - self.x_of(0)) / (self.x_of(1) - self.x_of(0))
        if 0 <= offset < self.span.days:
            self.session.set_day(self.span.first + DAY * int(offset))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.session.set_day(
                self.session.day + (DAY if event.key() == Qt.Key.Key_Right else -DAY)
            )
        else:
            super().keyPressEvent(event)

    def _strip(self, row: RelationshipKey, size: QSize) -> tuple[QPixmap, float]:
        """With its peak. Kept, since choosing another day moves only the mark on top of it."""
        key = (row, size.width(), size.height(), theme.current().name)
        if key not in self._strips:
            if len(self._strips) > _MOST_STRIPS_KEPT:
                self._strips = {}
            curve = self.session.timeline.heat_curve(row, self.span.first, self.span.days)
            peak = max(heat or 0 for heat, _ in curve)
            self._strips[key] = heat_strip(curve, size, self.devicePixelRatioF()), peak
        return self._strips[key]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        bottom = min(self.viewport().height(), len(self.rows) * self.row_height())
        with QPainter(self.viewport()) as painter:
            self.paint_marks(painter, 0, bottom)

    def paint_marks(self, painter: QPainter, top: float, bottom: float) -> None:
        """The cycle's boundaries and the selected day."""
        plan, colours = self.session.group.plan, theme.current()
        painter.setPen(QPen(QColor(colours.text), 1, Qt.PenStyle.DashLine))
        for offset in cycle_starts(plan, self.span) if plan else ():
            x = round(self.x_of(offset))
            painter.drawLine(QPointF(x, top), QPointF(x, bottom))
        x = round(self.x_of((self.session.day - self.span.first).days + 0.5))
        draw_line(painter, QPointF(x, top), QPointF(x, bottom), colours.accent, 2)

    def paint_row(self, painter: QPainter, rect: QRectF, row: RelationshipKey) -> None:
        group, colours, days = self.session.group, theme.current(), self.span.days
        font = theme.scaled_font(self.font(), 0.9)
        names = QRectF(12, rect.top(), self.x_of(0) - 18, rect.height())
        draw_relationship(painter, names, group, row, colours.text, font)
        inset = 1 if rect.height() < 24 else 3
        band = QRectF(self.x_of(0), rect.top(), self.x_of(days) - self.x_of(0), rect.height())
        strip = band.adjusted(0, inset, 0, -inset).toRect()
        picture, peak = self._strip(row, strip.size())
        painter.drawPixmap(strip.topLeft(), picture)
        if peak:
            first = self.span.first
            late = is_ever_overdue(self.session.timeline, row, first, first + DAY * (days - 1))
            ink = colours.danger if late else colours.muted
            font = theme.scaled_font(self.font(), 0.9, bold=late)
            draw_text(painter, rect.adjusted(0, 0, -12, 0), percent(peak), ink, font, RIGHT)


class _Margin(QWidget):
    """The dates above the rows, or the legend below them."""

    def __init__(self, view: HeatView, top: bool) -> None:
        super().__init__(view)
        self._view, self._top = view, top

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().surface))
            (self._paint_axis if self._top else self._paint_legend)(painter)

    def _paint_axis(self, painter: QPainter) -> None:
        view, colours = self._view, theme.current()
        span, plan, height = view.span, view.session.group.plan, self.height() / 2 - 4
        font = theme.scaled_font(self.font(), 0.88)
        bold = theme.scaled_font(self.font(), 0.88, bold=True)
        end, free_from = view.x_of(span.days), 0.0
        for offset in range((first_weekday() - span.first.weekday()) % 7, span.days, 7):
            x, text = round(view.x_of(offset)), short_date(span.first + DAY * offset, weekday=False)
            if free_from <= x <= end - text_width(font, text):
                foot = QPointF(x, self.height())
                draw_line(painter, foot - QPointF(0, 4), foot, colours.outline)
                draw_text(painter, QRectF(x, height + 4, 90, height), text, colours.muted, font)
                free_from = x + text_width(font, "00 MMM") + 10
        peak = QRectF(0, height + 4, view.viewport().width() - 12, height)
        draw_text(painter, peak, tr("Peak"), colours.muted, font, RIGHT)
        if plan:
            parts = [(offset, tr("Cycle")) for offset in cycle_starts(plan, span)]
            begins = max(0, (plan.start - span.first).days)
            if begins < (parts[0][0] if parts else span.days):
                in_lead_in = span.first < plan.cycle_start
                parts.insert(0, (begins, tr("Lead-in") if in_lead_in else tr("Cycle")))
            for (offset, text), (following, _) in pairwise([*parts, (span.days, "")]):
                part = QRectF(
                    QPointF(view.x_of(offset), 4), QPointF(view.x_of(following), 4 + height)
                )
                painter.fillRect(part.adjusted(0, 1, -2, -1), QColor(colours.hover))
                if part.width() > text_width(bold, text) + 10:
                    draw_text(painter, part.adjusted(6, 0, 0, 0), text, colours.muted, bold)

    def _paint_legend(self, painter: QPainter) -> None:
        colours, font = theme.current(), theme.scaled_font(self.font(), 0.88)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        rect = QRectF(self.rect()).adjusted(12, 0, -12, 0)
        rect.adjust(draw_heat_legend(painter, rect, font) + 24, 0, 0, 0)
        draw_dot(painter, QPointF(rect.left(), rect.center().y()), 3, colours.text)
        draw_text(painter, rect.adjusted(9, 0, 0, 0), tr("meetup"), colours.muted, font)
