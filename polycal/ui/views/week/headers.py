"""The days above the week's hours, and the clocks beside them."""

from datetime import date, time

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QToolTip, QWidget

from polycal.group.values.clock import clock_in
from polycal.language import listed, tr
from polycal.ui.look import theme
from polycal.ui.look.day_wording import Note, day_notes
from polycal.ui.look.painting import (
    CENTRE,
    RIGHT,
    draw_line,
    draw_note,
    draw_text,
    fill_rounded,
    text_width,
)
from polycal.ui.look.text import brief_time, long_date, tooltip, weekday_text, zone_text
from polycal.ui.state.agenda import people_shown
from polycal.ui.state.session import Session

_MOST_NOTE_ROWS = 2
_MOST_OTHER_ZONES = 2


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, session: Session, parent: QWidget) -> None:
        super().__init__(orientation, parent)
        self._session = session
        self._line = self.fontMetrics().height()
        self.setMinimumSectionSize(1)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)


class DayHeader(_Header):
    day_clicked = Signal(date)

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, session, parent)
        self._notes: dict[date, list[Note]] = {}
        self._widened: date | None = None

    def show_days(self, days: list[date], widened: date | None) -> None:
        self._notes, self._widened = {day: self._notes_on(day) for day in days}, widened
        self.viewport().update()

    def _notes_on(self, day: date) -> list[Note]:
        session = self._session
        notes = day_notes(session.agenda, day, session.focus)
        shown = (session.group.person[each] for each in people_shown(session.focus))
        if names := [person.name for person in shown if day.weekday() in person.if_need_be]:
            whose = tr("Only if need be, for {names}").format(names=listed(names))
            notes.append(Note((whose, tr("Only if need be"), tr("If need be"))))
        last = _MOST_NOTE_ROWS - 1
        return [*notes[:last], Note.joined(notes[last:])] if notes[last:] else notes

    def sizeHint(self) -> QSize:
        rows = max(map(len, self._notes.values()), default=0)
        return QSize(0, self._line + 16 + rows * (self._line + 3))

    def _day_at(self, x: float) -> date | None:
        section = self.logicalIndexAt(int(x))
        return list(self._notes)[section] if 0 <= section < len(self._notes) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (
            day := self._day_at(event.position().x())
        ):
            self.day_clicked.emit(day)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (day := self._day_at(event.pos().x())):
            offer = tr("Click to narrow it") if day == self._widened else tr("Click to widen it")
            lines = (long_date(day), *(note.text for note in self._notes[day]), offer)
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)))
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, small = theme.current(), theme.scaled_font(self.font(), 0.82)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(colours.surface))
            for section, (day, notes) in enumerate(self._notes.items()):
                left, width = self.sectionViewportPosition(section), self.sectionSize(section)
                self._paint_date(painter, QRectF(left, 5, width, self._line + 6), day)
                for at, note in enumerate(notes):
                    top = self._line + 14 + at * (self._line + 3)
                    draw_note(
                        painter, QRectF(left + 2, top, width - 5, self._line + 1), note, small
                    )
                tick = QRectF(left + width - 1, self._line, 1, self.height())
                painter.fillRect(tick, QColor(colours.line))
            painter.fillRect(QRectF(0, self.height() - 1, self.width(), 1), QColor(colours.outline))

    def _paint_date(self, painter: QPainter, rect: QRectF, day: date) -> None:
        session, colours = self._session, theme.current()
        bold = theme.scaled_font(self.font(), bold=True)
        name, badge = weekday_text(day.weekday()), QRectF(rect)
        widest = max(text_width(self.font(), weekday_text(weekday)) for weekday in range(7))
        used = (
            text_width(self.font(), name) + 3 if widest + rect.height() + 5 <= rect.width() else 0
        )
        rect.setLeft(rect.center().x() - (used + rect.height()) / 2)
        if used:
            draw_text(painter, rect, name, colours.muted, self.font())
        badge.setLeft(rect.left() + used)
        badge.setWidth(badge.height())
        ink = colours.muted if day < session.today else colours.text
        if day == session.today:
            fill_rounded(painter, badge, colours.accent, badge.height() / 2)
            ink = colours.on_accent
        elif day == session.day:
            fill_rounded(painter, badge, colours.selected, badge.height() / 2)
            ink = colours.accent
        draw_text(painter, badge, str(day.day), ink, bold, CENTRE)


class HourHeader(_Header):
    """The group's clock, and before it those of the people shown where they differ."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, session, parent)
        self._font = theme.scaled_font(self.font(), 0.82)
        self.zones: list[str] = []
        self._names_zones = False

    def follow_focus(self) -> None:
        group = self._session.group
        own, shown = group.options.timezone, people_shown(self._session.focus)
        others = dict.fromkeys(group.zone_of(group.person[each]) for each in shown)
        self.zones = [*[zone for zone in others if zone != own][:_MOST_OTHER_ZONES], own]
        self._names_zones = any(group.zone_of(person) != own for person in group.people)
        self.viewport().update()

    def times_at(self, hour: int) -> list[time]:
        """On each clock, as they stand on the selected day."""
        clock = self._session.group.availability.clock
        instant = clock.instant(self._session.day, 60 * hour)
        return [*(clock_in(zone).moment(instant).time() for zone in self.zones[:-1]), time(hour)]

    def _zone_width(self) -> int:
        names = map(zone_text, self.zones) if self._names_zones else ()
        texts = (brief_time(time(22, 30 if self._names_zones else 0)), *names)
        return min(round(max(text_width(self._font, text) for text in texts)), 64) + 12

    def sizeHint(self) -> QSize:
        return QSize(self._zone_width() * len(self.zones) + 4, 0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.ignore()

    def _paint_row(self, painter: QPainter, middle: float, texts: list[str]) -> None:
        colours, width = theme.current(), self._zone_width()
        for at, text in enumerate(texts):
            ink = colours.muted if at == len(texts) - 1 else colours.accent
            rect = QRectF(at * width + 4, middle - self._line / 2, width - 8, self._line)
            draw_text(painter, rect, text, ink, self._font, RIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            for hour in range(1, 24):
                y = self.length() * hour // 24 - self.offset()
                if self._line / 2 <= y <= self.height() - self._line / 2:
                    self._paint_row(painter, y, [brief_time(each) for each in self.times_at(hour)])
            right = QPointF(self.width() - 0.5, 0)
            draw_line(painter, right, right + QPointF(0, self.height()), colours.line)

    def paint_names(self, painter: QPainter, bottom: float) -> None:
        """Whose clocks they are, in a group that has several."""
        if self._names_zones:
            self._paint_row(painter, bottom - self._line / 2 - 3, list(map(zone_text, self.zones)))


class Corner(QWidget):
    def __init__(self, hours: HourHeader, parent: QWidget) -> None:
        super().__init__(parent)
        self._hours = hours

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            painter.fillRect(QRectF(0, self.height() - 1, self.width(), 1), QColor(colours.outline))
            self._hours.paint_names(painter, self.height())
