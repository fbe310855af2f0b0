"""Paints the hours of a week: shading, lines, meetups, and a meetup being carried."""

from datetime import datetime

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter

from polycal.group.values.clock import minute_of
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    CENTRE,
    draw_dot,
    draw_line,
    draw_text,
    fill_rounded,
    first_fitting,
    outline_rounded,
    veil,
)
from polycal.ui.state.session import Session
from polycal.ui.views.carry import Carry
from polycal.ui.views.chips import ChipPainter
from polycal.ui.views.week.blocks import piece_of, pieces_on, wall_hours
from polycal.ui.views.week.page import DayColumn, Page
from polycal.ui.views.week.shading import DayShading, covered


def paint_closed(painter: QPainter, rect: QRectF) -> None:
    colours = theme.current()
    painter.fillRect(rect, theme.mix(colours.surface, colours.outline, 0.24))


def paint_possible(painter: QPainter, rect: QRectF) -> None:
    colours = theme.current()
    painter.fillRect(rect, theme.mix(colours.surface, colours.good, 0.18))


def paint_busy(painter: QPainter, rect: QRectF) -> None:
    colours = theme.current()
    fill_rounded(painter, rect, theme.mix(colours.surface, colours.outline, 0.3), 3)
    stripes = theme.mix(colours.surface, colours.outline, 0.75)
    painter.setBrush(QBrush(stripes, Qt.BrushStyle.BDiagPattern))
    painter.drawRoundedRect(rect, 3, 3)


class WeekPainter:
    def __init__(
        self, painter: QPainter, page: Page, session: Session, font: QFont, sight: QRectF
    ) -> None:
        self._sight = sight
        self._painter, self._page, self._session = painter, page, session
        self._chips = ChipPainter(session.agenda, session.focus, session.selection, font)
        self._small, self._bold = theme.scaled_font(font, 0.82), theme.scaled_font(font, 0.82, True)

    def paint_ground(self, column: DayColumn, shading: DayShading, carry: Carry | None) -> None:
        painter, page, colours = self._painter, self._page, theme.current()
        for shade in shading.closed:
            paint_closed(painter, page.band(column, shade.start, shade.end))
        for shade in (
            covered(carry.possible_starts(column.day), carry.setting.minutes) if carry else ()
        ):
            paint_possible(painter, page.band(column, shade.start, shade.end))
        # The usual lines would vanish in the green of what is possible.
        line = theme.mix(colours.line, colours.outline, 0.9 if carry else 0.2)
        for hour in range(1, 24):
            painter.fillRect(QRectF(column.left, page.y_of(60 * hour), column.width, 1), line)
        edge = QRectF(column.left + column.width - 1, 0, 1, page.y_of(MINUTES_PER_DAY))
        painter.fillRect(edge, line)
        for shade in shading.busy:
            rect = page.band(column, shade.start, shade.end).adjusted(1, 1, -1, 0)
            paint_busy(painter, rect)
            self._label(rect, shade.forms)
        self._paint_other_meetups(column)

    def _paint_other_meetups(self, column: DayColumn) -> None:
        """What else takes the time of the people in the relationship shown."""
        agenda, focus = self._session.agenda, self._session.focus
        if not isinstance(focus, tuple):
            return
        others = (piece for person in focus for piece in pieces_on(agenda, column.day, person))
        for piece in dict.fromkeys(others):
            if piece.entry.key != focus and piece.entry.takes_place:
                rect = self._page.band(column, piece.start, piece.drawn_end).adjusted(1, 1, -1, 0)
                paint_busy(self._painter, rect)
                self._label(rect, (agenda.timeline.appointment(*piece.entry[:2]).label,))

    def _label(self, rect: QRectF, forms: tuple[str, ...]) -> None:
        rect = rect & self._sight
        line = QRectF(rect.left() + 6, rect.top(), rect.width() - 8, self._chips.height)
        if rect.height() >= line.height() - 2:
            text = first_fitting(forms, self._small, line.width())
            draw_text(self._painter, line, text, theme.current().muted, self._small)

    def paint_meetups(self, column: DayColumn, carry: Carry | None) -> None:
        painter, colours, selection = self._painter, theme.current(), self._session.selection
        opacity = 1 if self._page.widened in (None, column.day) else 0.6
        for piece, rect in column.blocks:
            if rect.intersects(self._sight):
                painter.setOpacity(0.35 if carry and piece.entry == carry.entry else opacity)
                # Cut to what is in sight, so that its name does not scroll away before it does.
                top = min(self._sight.top() - 2, rect.bottom() - self._chips.tall_height)
                shown = rect.adjusted(0, max(0, top - rect.top()), 0, 0)
                self._chips.paint(painter, shown, piece.entry)
        painter.setOpacity(1)
        for overflow, rect in column.overflows:
            fill_rounded(painter, rect, colours.selected, 4)
            line = QRectF(rect.left() - 3, rect.top(), rect.width() + 6, self._chips.height)
            draw_text(painter, line, f"+{len(overflow.pieces)}", colours.accent, self._bold, CENTRE)
            for piece in overflow.pieces if selection.day else ():
                if selection.is_meetup(piece.entry) and not carry:
                    self._chips.paint(painter, self._page.whole_width(column, piece), piece.entry)
        if carry and not carry.possible_starts(column.day):
            veil(painter, self._page.band(column, 0, MINUTES_PER_DAY))

    def paint_carried(self, carry: Carry) -> QRectF:
        """Returns where it begins."""
        hours = wall_hours(self._session.group.availability.clock, carry.day, carry.setting)
        rects = []
        for column in self._page.columns:
            if piece := piece_of(carry.entry, *hours, (column.day - carry.day).days):
                rects.append(rect := self._page.whole_width(column, piece))
                self._chips.paint(self._painter, rect, carry.entry, (carry.day, carry.setting))
                if carry.refusal:
                    ring = rect.adjusted(-1, -1, 1, 1)
                    outline_rounded(self._painter, ring, theme.current().danger, 5, 2)
        return rects[0] if rects else QRectF()

    def paint_chosen(self, column: DayColumn, start: int, end: int, focused: bool) -> None:
        rect, colours = self._page.band(column, start, end).adjusted(0, 1, 0, 0), theme.current()
        wash = QColor(colours.accent)
        wash.setAlphaF(0.14)
        fill_rounded(self._painter, rect, wash, 3)
        if focused:
            outline_rounded(self._painter, rect, colours.accent, 3, 1.5)

    def paint_now(self, now: datetime) -> None:
        colour, y = theme.current().danger, self._page.y_of(minute_of(now.time()))
        for column in self._page.columns:
            if column.day == now.date():
                left = QPointF(column.left, y)
                draw_line(self._painter, left, left + QPointF(column.width - 1, 0), colour, 2)
                draw_dot(self._painter, left + QPointF(1, 0), 4.5, colour)

    def paint_count(self, rect: QRectF, count: int, direction: int) -> None:
        """Of the meetups above or below what is in sight."""
        painter, colours = self._painter, theme.current()
        fill_rounded(painter, rect, colours.accent, rect.height() / 2)
        tip = QPointF(rect.left() + 11, rect.center().y() + 2 * direction)
        for side in (-3.5, 3.5):
            draw_line(painter, tip, tip + QPointF(side, -4 * direction), colours.on_accent, 1.5)
        number = rect.adjusted(14, 0, -2, 0)
        draw_text(painter, number, str(count), colours.on_accent, self._bold, CENTRE)
