"""Meetups as rows with their times, and the list of one day's."""

from datetime import date, time
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter

from polycal.group.model.on_time import is_overdue
from polycal.language import counted, listed, tr
from polycal.ui.look import theme
from polycal.ui.look.day_wording import Note, day_notes
from polycal.ui.look.painting import (
    RIGHT,
    draw_line,
    draw_people,
    draw_text,
    fill_rounded,
    mark_of,
    text_width,
)
from polycal.ui.look.text import (
    brief_time,
    long_date,
    month_text,
    short_date,
    time_range_text,
    until_text,
    wall_span,
)
from polycal.ui.look.wording import (
    entry_absence,
    entry_details,
    entry_hours,
    entry_nights,
    entry_state,
)
from polycal.ui.state.agenda import Agenda, Entry, Kind
from polycal.ui.state.session import Selection, Session
from polycal.ui.views.rows import RowList

_ROOM_FOR_WAIT = 320


class MonthHeading:
    """Stands before a month's first day."""


class AgendaRow(NamedTuple):
    day: date
    content: Entry | Note | MonthHeading
    first_of_day: bool


def _hours_and_length(agenda: Agenda, entry: Entry, day: date) -> tuple[str, str]:
    """Its part of that day, and for a stay how long it goes on."""
    setting = agenda.setting(entry)
    if not (setting.is_stay and agenda.is_timed(entry)):
        return entry_hours(agenda, entry), ""
    start, end = wall_span(entry.day, setting)
    if day == entry.day:
        length = ", ".join(filter(None, (entry_nights(agenda, entry), until_text(start, end))))
        return tr("from {time}").format(time=brief_time(setting.start)), length
    if day < end.date():
        return tr("all day"), until_text(start, end)
    return tr("until {time}").format(time=brief_time(end.time())), ""


class MeetupRows(RowList[AgendaRow]):
    def __init__(self, session: Session, name: str, with_dates: bool) -> None:
        super().__init__(session, name)
        self._with_dates = with_dates
        self.setSelectionMode(RowList.SelectionMode.SingleSelection)

    def rows_of(self, day: date) -> list[AgendaRow]:
        agenda, focus = self.session.agenda, self.session.focus
        contents: list[Entry | Note] = [*day_notes(agenda, day, focus), *agenda.during(day, focus)]
        if day == agenda.today and not contents:
            contents.append(Note((tr("Nothing today"),)))
        return [AgendaRow(day, content, at == 0) for at, content in enumerate(contents)]

    def row_height(self) -> int:
        return self.fontMetrics().height() + 16

    def describe(self, row: AgendaRow) -> str:
        content = row.content
        if isinstance(content, MonthHeading):
            return month_text(row.day)
        agenda = self.session.agenda
        text = content.text if isinstance(content, Note) else entry_details(agenda, content)
        return f"{long_date(row.day)}\n{text}"

    def is_selected(self, row: AgendaRow, selection: Selection) -> bool:
        if not (isinstance(row.content, Entry) and selection.is_meetup(row.content)):
            return False
        return row.day == self.session.day or not self.session.agenda.is_stay(row.content)

    def choose(self, rows: list[AgendaRow]) -> None:
        if rows and isinstance(rows[0].content, Entry):
            self.session.select_meetup(rows[0].content.key, rows[0].content.day, rows[0].day)
        elif rows:
            self.session.set_day(rows[0].day)
            self.session.select(Selection())

    def paint_row(self, painter: QPainter, rect: QRectF, row: AgendaRow) -> None:
        colours = theme.current()
        if row.first_of_day and row is not self.rows[0]:
            edge = QPointF(0, 0.5)
            draw_line(painter, rect.topLeft() + edge, rect.topRight() + edge, colours.line)
        rect = rect.adjusted(14, 0, -14, 0)
        if isinstance(row.content, MonthHeading):
            font = theme.scaled_font(self.font(), 1.15, bold=True)
            draw_text(painter, rect.adjusted(0, 6, 0, 0), month_text(row.day), colours.text, font)
            return
        if self._with_dates:
            bold = theme.scaled_font(self.font(), bold=True)
            if row.first_of_day:
                self._paint_date(painter, rect, row.day, bold)
            rect.adjust(text_width(bold, short_date(date(2000, 5, 24))) + 28, 0, 0, 0)
        if isinstance(row.content, Entry):
            self._paint_meetup(painter, rect, row.content, row.day)
        else:
            italic = QFont(self.font())
            italic.setItalic(not row.content.is_holiday)
            ink = colours.warning if row.content.is_holiday else colours.muted
            draw_text(painter, rect, row.content.text, ink, italic)

    def _paint_date(self, painter: QPainter, rect: QRectF, day: date, font: QFont) -> None:
        colours, text = theme.current(), short_date(day)
        colour = colours.muted if day < self.session.today else colours.text
        if day == self.session.today:
            badge = QRectF(
                rect.left() - 6, rect.top() + 5, text_width(font, text) + 12, rect.height() - 10
            )
            fill_rounded(painter, badge, colours.accent, badge.height() / 2)
            colour = colours.on_accent
        elif day == self.session.day:
            colour = colours.accent
        draw_text(painter, rect, text, colour, font)

    def _paint_meetup(self, painter: QPainter, rect: QRectF, entry: Entry, day: date) -> None:
        agenda, colours = self.session.agenda, theme.current()
        hours, length = _hours_and_length(agenda, entry, day)
        draw_text(painter, rect, hours, colours.muted, self.font())
        widest = time_range_text(time(22, 30), 60)
        rect = rect.adjusted(text_width(self.font(), widest) + 16, 0, 0, 0)
        # A stay's later rows do not repeat what its first says.
        is_first = day == (agenda.today if agenda.is_under_way(entry) else entry.day)
        if is_first and (state := entry_state(agenda, entry)):
            ink = colours.danger if entry.kind is Kind.CONTRADICTED else colours.muted
            half = rect.adjusted(rect.width() * 0.35, 0, 0, 0)
            used = draw_text(painter, half, state, ink, self.font(), RIGHT)
            if mark := mark_of(agenda, entry):
                mark(painter, QPointF(rect.right() - used - 9, rect.center().y()), ink)
            rect.adjust(0, 0, -used - 24, 0)
        elif rect.width() > _ROOM_FOR_WAIT and day == entry.day:
            rect.adjust(0, 0, -self._paint_wait(painter, rect, entry) - 12, 0)
        font = theme.scaled_font(self.font(), bold=self.session.selection.includes(entry.key))
        font.setStrikeOut(entry.kind in (Kind.MISSED, Kind.SKIPPED, Kind.LEFT_OUT))
        people, title = agenda.people(entry), agenda.title(entry)
        absence = entry_absence(agenda, entry)
        # However long the names are, who is missing keeps some room.
        kept = min(text_width(self.font(), absence) + 18, rect.width() / 2) if absence else 0
        room = rect.adjusted(0, 0, -kept, 0)
        used = draw_people(painter, room, agenda.group, people, title, colours.text, font)
        names = listed([agenda.group.short_name[each.id] for each in people]) if title else ""
        details = " · ".join(filter(None, (absence, length, agenda.setting(entry).place, names)))
        rest = rect.adjusted(max(used + 16, min(190, room.width())), 0, 0, 0)
        if rest.width() > 30:
            draw_text(painter, rest, details, colours.muted, self.font())

    def _paint_wait(self, painter: QPainter, rect: QRectF, entry: Entry) -> float:
        """How long they will have waited. Returns the width used."""
        reading, colours = self.session.timeline.reading(entry.key, entry.day), theme.current()
        if reading.last is None:
            return 0
        text = counted((entry.day - reading.last).days, tr("after 1 day"), tr("after {n} days"))
        is_late = is_overdue(self.session.timeline, entry.key, entry.day)
        ink = colours.danger if is_late else colours.muted
        return draw_text(painter, rect, text, ink, theme.scaled_font(self.font(), 0.92), RIGHT)


class MeetupList(MeetupRows):
    """The meetups of one day."""

    def __init__(self, session: Session, day: date) -> None:
        super().__init__(session, long_date(day), with_dates=False)
        self._day = day
        self.placeholder = tr("No meetups on this day.")
        session.changed.connect(self._refresh)
        session.focus_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.set_rows(self.rows_of(self._day))
