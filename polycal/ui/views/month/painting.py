"""Paints a day of the month, on the screen and on paper."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    CENTRE,
    LEFT,
    RIGHT,
    draw_note,
    draw_text,
    fill_rounded,
    first_fitting,
)
from polycal.ui.views.month.layout import Cell, MonthLayout


def paint_cell(
    painter: QPainter, layout: MonthLayout, cell: Cell, outside: bool, ground: str | None = None
) -> bool:
    """Returns whether every meetup and its time found room."""
    colours, rect = theme.current(), cell.rect
    painter.fillRect(rect, QColor(ground or (colours.window if outside else colours.surface)))
    line = QColor(colours.line)
    painter.fillRect(QRectF(rect.right() - 1, rect.top(), 1, rect.height()), line)
    painter.fillRect(QRectF(rect.left(), rect.bottom() - 1, rect.width(), 1), line)
    if layout.agenda.is_closed(cell.day):
        painter.fillRect(rect, QBrush(line, Qt.BrushStyle.BDiagPattern))
    _paint_number(painter, layout, cell, outside)
    if cell.hidden:
        forms = (tr("+{n} more").format(n=cell.hidden), f"+{cell.hidden}")
        more = first_fitting(forms, layout.bold, cell.corner.width())
        draw_text(painter, cell.corner, more, colours.accent, layout.bold, RIGHT)
    for note, place in cell.notes:
        draw_note(painter, place, note, layout.small)
    for note, place in cell.busy:
        in_corner = place is cell.corner
        if not in_corner:
            edge = QRectF(place.x(), place.y() + 3, 3, place.height() - 6)
            fill_rounded(painter, edge, colours.outline, 1.5)
            place = place.adjusted(6, 0, 0, 0)
        text = first_fitting(note.forms, layout.small, place.width())
        draw_text(painter, place, text, colours.muted, layout.small, RIGHT if in_corner else LEFT)
    timed = [layout.chips.paint(painter, chip, entry) for entry, chip in cell.chips]
    return all(timed) and not cell.hidden


def _paint_number(painter: QPainter, layout: MonthLayout, cell: Cell, outside: bool) -> None:
    colours, (number, badge), today = theme.current(), cell.number, layout.agenda.today
    if cell.day == today:
        fill_rounded(painter, badge, colours.accent, badge.height() / 2)
        draw_text(painter, badge, number, colours.on_accent, layout.bold, CENTRE)
    else:
        ink = colours.muted if outside or cell.day < today else colours.text
        draw_text(painter, badge, number, ink, layout.font, CENTRE)
