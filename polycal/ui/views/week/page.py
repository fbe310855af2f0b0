"""One week's meetups as rectangles, for given widths of its days."""

from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QRectF

from polycal.ui.state.agenda import Agenda, Focus
from polycal.ui.views.week.blocks import Block, Overflow, Piece, arrange, pieces_on

# The least width of a lane, and of one beside a count of meetups that found none.
_LANES = (42, 52)
# Beside a widened day, the others only show how full they are.
_SLIVERS = (10, 10)
_COUNT_WIDTH = 24
# Left free beside the blocks, so that there is always somewhere to add another.
_FREE_MARGIN = 7
# As shares of an ordinary day's width.
_UNUSED_DAY = 0.55
_WIDENED_DAY = 8.0


class DayColumn(NamedTuple):
    day: date
    left: int
    width: int
    blocks: list[tuple[Piece, QRectF]]
    overflows: list[tuple[Overflow, QRectF]]


class Page:
    """Rectangles are measured from midnight, whatever has been scrolled out of sight."""

    def __init__(
        self,
        agenda: Agenda,
        focus: Focus,
        days: list[date],
        widened: date | None,
        width: int,
        hour_height: int,
    ) -> None:
        self._hour_height, self.widened = hour_height, widened
        self.pieces = {day: pieces_on(agenda, day, focus) for day in days}
        usable = {weekday for person in agenda.group.people for weekday in person.usable_weekdays}
        shares = [
            _WIDENED_DAY
            if day == widened
            else (1 if self.pieces[day] or day.weekday() in usable else _UNUSED_DAY)
            for day in days
        ]
        edges = [round(width * sum(shares[:at]) / sum(shares)) for at in range(len(days) + 1)]
        self.columns = [
            self._column(day, left, right - left)
            for day, left, right in zip(days, edges, edges[1:], strict=False)
        ]

    def y_of(self, minute: float) -> int:
        return round(minute * self._hour_height / 60)

    def minute_at(self, y: float) -> int:
        return int(y * 60 // self._hour_height)

    def column_at(self, x: float) -> DayColumn:
        """The nearest, for a point beside the page."""
        return next((each for each in self.columns if x < each.left + each.width), self.columns[-1])

    def band(self, column: DayColumn, start: int, end: int) -> QRectF:
        top = self.y_of(start)
        return QRectF(column.left, top, column.width - 1, self.y_of(end) - top)

    def whole_width(self, column: DayColumn, piece: Piece) -> QRectF:
        return self.band(column, piece.start, piece.drawn_end).adjusted(2, 1, -_FREE_MARGIN, -1)

    def _column(self, day: date, left: int, width: int) -> DayColumn:
        column = DayColumn(day, left, width, [], [])
        tight, roomy = _LANES if self.widened in (None, day) else _SLIVERS
        most_lanes = max(2, (width - _FREE_MARGIN) // tight)
        crowded_lanes = max(1, (width - _COUNT_WIDTH) // roomy)
        blocks, overflows = arrange(self.pieces[day], most_lanes, crowded_lanes)
        column.blocks.extend((block.piece, self._rect(column, block)) for block in blocks)
        for overflow in overflows:
            rect = self.band(column, overflow.start, overflow.end).adjusted(0, 1, -1, -1)
            rect.setLeft(rect.right() - _COUNT_WIDTH + 2)
            column.overflows.append((overflow, rect))
        return column

    def _rect(self, column: DayColumn, block: Block) -> QRectF:
        rect = self.whole_width(column, block.piece)
        room = rect.width() + 2 - (_COUNT_WIDTH - _FREE_MARGIN + 1 if block.crowded else 0)
        left, right = (
            round(room * at / block.lanes) for at in (block.lane, block.lane + block.width)
        )
        return QRectF(rect.left() + left, rect.top(), right - left - 2, rect.height())
