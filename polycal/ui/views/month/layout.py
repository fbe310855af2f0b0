"""What goes where in a day of the month, on the screen and on paper."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont

from polycal.group.values.dates import DAY
from polycal.ui.look import theme
from polycal.ui.look.day_wording import Note, busy_notes, day_notes
from polycal.ui.look.painting import text_width
from polycal.ui.look.text import short_date
from polycal.ui.state.agenda import Agenda, Entry, Focus
from polycal.ui.state.session import Selection
from polycal.ui.views.chips import Bar, ChipPainter

_GAP = 2
_MARGINS = 7


class Cell(NamedTuple):
    day: date
    rect: QRectF
    number: tuple[str, QRectF]
    # Holidays, a day off and who is away, above the meetups.
    notes: list[tuple[Note, QRectF]]
    chips: list[tuple[Entry, QRectF]]
    # This day's part of each stay's bar. They lie above all else.
    stays: list[tuple[Entry, QRectF]]
    # Beneath the meetups, or else in the corner.
    busy: list[tuple[Note, QRectF]]
    hidden: int
    # Beside the date, where "+N more" costs no meetup its place.
    corner: QRectF


class MonthLayout:
    def __init__(
        self,
        agenda: Agenda,
        focus: Focus,
        selection: Selection,
        font: QFont,
        days: list[date],
        rect_of: Callable[[date], QRectF],
        least: QSizeF,
        with_busy_times: bool = True,
    ) -> None:
        """Cells can differ by a pixel, so the `least` of them decides what fits in each."""
        self.agenda, self._focus, self._with_busy_times = agenda, focus, with_busy_times
        self._rect_of = rect_of
        self.chips = ChipPainter(agenda, focus, selection, font)
        self.font, self.bold = theme.scaled_font(font, 0.9), theme.scaled_font(font, 0.9, True)
        self.small = theme.scaled_font(font, 0.82)
        self._top = self.chips.height + 6
        self._room = least.height() - self._top - 1
        self._rows = max(0, int(self._room // (self.chips.height + _GAP)))
        # One look for the whole page: times go beneath the names unless all fit beside them.
        self._wants_tall = not all(
            self.chips.fits_time(entry, least.width() - _MARGINS)
            for day in days
            for entry in agenda.entries(day, focus)[: self._rows]
            if not agenda.is_stay(entry)
        )
        # Each day's stays by lane. A stay keeps its lane through a week.
        self._lanes: dict[date, dict[int, Entry]] = {day: {} for day in days}
        self.bars: list[Bar] = []
        for at in range(0, len(days), 7):
            self._lay_bars(days[at : at + 7])

    def _lay_bars(self, week: list[date]) -> None:
        agenda, focus = self.agenda, self._focus
        beginning = (e for day in week for e in agenda.entries(day, focus) if agenda.is_stay(e))
        for entry in (*agenda.continuing(week[0], focus), *beginning):
            last = agenda.last_day(entry)
            days = [day for day in week if entry.day <= day <= last]
            # Stays leave a row for the day's other meetups.
            lanes = range(max(self._rows - 1, min(self._rows, 1)))
            lane = next((each for each in lanes if each not in self._lanes[days[0]]), None)
            if lane is not None:
                for day in days:
                    self._lanes[day][lane] = entry
                self.bars += self.bars_of(entry, entry.day, last, lane, week)

    def bars_of(
        self, entry: Entry, first: date, last: date, lane: int, days: list[date]
    ) -> list[Bar]:
        """One for each week of these `days` that a stay from `first` to `last` touches."""
        bars = []
        for start in days[::7]:
            left, right = max(first, start), min(last, start + DAY * 6)
            if left <= right:
                begins, ends = left == first, right == last
                rect = self._in_lane(self._rect_of(left) | self._rect_of(right), lane)
                bars.append(Bar(entry, rect.adjusted(3 * begins, 0, -4 * ends, 0), begins, ends))
        return bars

    def _in_lane(self, rect: QRectF, lane: int) -> QRectF:
        top = rect.top() + self._top + lane * (self.chips.height + _GAP)
        return QRectF(rect.left(), top, rect.width(), self.chips.height)

    def cell(self, day: date) -> Cell:
        agenda, rect, line = self.agenda, self._rect_of(day), self.chips.height
        stays = [(entry, self._in_lane(rect, lane)) for lane, entry in self._lanes[day].items()]
        lanes = max(self._lanes[day], default=-1) + 1
        everything, rows = agenda.during(day, self._focus), self._rows - lanes
        entries = [entry for entry in everything if not agenda.is_stay(entry)]
        notes = day_notes(agenda, day, self._focus)
        busy = busy_notes(agenda, day, self._focus) if self._with_busy_times else []
        # The rows of bars that have ended are used only where the day needs them.
        vacant = [lane for lane in range(lanes) if lane not in self._lanes[day]]
        vacant = vacant[: max(0, len(notes) + len(entries) - rows)]
        rows += len(vacant)
        if len(notes) > max(1, rows - len(entries)):
            notes = [Note.joined(notes)]
        # Where a bar has left one row, a meetup needs it more than a note.
        notes = notes[: rows - bool(lanes and entries and rows == 1)]
        shown = entries[: rows - len(notes)]
        spare = rows - len(notes) - len(shown)
        lines = (lanes + len(notes) + min(len(busy), spare)) * (line + _GAP)
        tall = self.chips.tall_height
        fits_tall = not vacant and lines + len(shown) * (tall + _GAP) <= self._room
        height = tall if self._wants_tall and fits_tall else line
        top = self._in_lane(rect, lanes).top()

        def slot(height: float) -> QRectF:
            nonlocal top
            if vacant:
                return self._in_lane(rect, vacant.pop(0)).adjusted(3, 0, 3 - _MARGINS, 0)
            top += height + _GAP
            return QRectF(rect.left() + 3, top - height - _GAP, rect.width() - _MARGINS, height)

        number, badge = self._number(day, rect)
        corner = QRectF(badge.topRight(), QPointF(rect.right() - 6, badge.bottom()))
        placed_notes = [(note, slot(line)) for note in notes]
        chips = [(entry, slot(height)) for entry in shown]
        hidden = len(everything) - len(shown) - len(stays)
        if len(busy) <= spare:
            placed_busy = [(note, slot(line)) for note in busy]
        else:
            placed_busy = [] if hidden else [(Note.joined(busy), slot(line) if spare else corner)]
        return Cell(
            day, rect, (number, badge), placed_notes, chips, stays, placed_busy, hidden, corner
        )

    def _number(self, day: date, rect: QRectF) -> tuple[str, QRectF]:
        number = str(day.day)
        if day.day == 1:
            dated = short_date(day, weekday=False)
            # The month is named unless that would leave no room for "+N".
            if text_width(self.bold, f"{dated} +00") + 19 <= rect.width():
                number = dated
        width = max(self.chips.height + 2, text_width(self.bold, number) + 10)
        return number, QRectF(rect.left() + 3, rect.top() + 3, width, self.chips.height)
