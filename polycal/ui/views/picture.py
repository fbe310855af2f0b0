"""One person's coming weeks as pictures, each the size of a phone's screen at most."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QImage, QPainter
from PySide6.QtWidgets import QApplication

from polycal.formats.members.coming import ComingMeetup, coming_meetups, last_day
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DateRange, monday_of
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    CENTRE,
    RIGHT,
    draw_line,
    draw_text,
    fill_rounded,
    first_fitting,
    fitted_names,
    text_width,
)
from polycal.ui.look.text import brief_time, date_range_text, short_date, without_text, zone_text

# In a phone's own points, each of which is three pixels.
WIDTH, _SCALE = 360, 3
_LEAST_HEIGHT, _MOST_HEIGHT = 400, 740
_MARGIN, _HEAD, _FOOT = 16, 80, 40
_LINE, _PADDING, _GAP, _WEEK_GAP = 22, 8, 6, 14
_TEXT_LEFT = _MARGIN + 14
_TEXT_WIDTH = WIDTH - 2 * _TEXT_LEFT + 4


def _font(size: int, bold: bool = False) -> QFont:
    font = theme.scaled_font(QApplication.font(), bold=bold)
    font.setPixelSize(size)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


class _MeetupCard(NamedTuple):
    meetup: ComingMeetup
    top: int
    # Beneath the day and time, each with whether it is muted.
    lines: list[tuple[str, bool]]

    @property
    def day(self) -> date:
        return self.meetup.start.date()

    @property
    def height(self) -> int:
        return _LINE * (1 + len(self.lines)) + 2 * _PADDING


def _stack(page: list[_MeetupCard], card: _MeetupCard) -> None:
    top = _HEAD
    if page:
        last = page[-1]
        is_new_week = monday_of(last.day) != monday_of(card.day)
        top = last.top + last.height + _GAP + _WEEK_GAP * is_new_week
    page.append(card._replace(top=top))


class WeeksPicture:
    def __init__(self, timeline: Timeline, person: Person, days: DateRange, discreet: bool) -> None:
        self._group, self._person = timeline.group, person
        self._days, self._discreet = days, discreet
        self.pages = self._laid_out(coming_meetups(timeline, person, days, discreet))

    def _laid_out(self, meetups: Sequence[ComingMeetup]) -> list[list[_MeetupCard]]:
        """A day's meetups stay on one page, unless they alone are too many for it."""
        pages: list[list[_MeetupCard]] = [[]]
        for meetup in meetups:
            page = pages[-1]
            _stack(page, _MeetupCard(meetup, _HEAD, self._lines(meetup)))
            if page[-1].top + page[-1].height + _FOOT > _MOST_HEIGHT:
                cut = [card.day for card in page].index(page[-1].day) or len(page) - 1
                pages[-1:] = page[:cut], []
                for card in page[cut:]:
                    _stack(pages[-1], card)
        return pages

    def _lines(self, meetup: ComingMeetup) -> list[tuple[str, bool]]:
        font, lines = _font(16), []
        if _ends_later(meetup):
            day, end = short_date(meetup.end.date()), brief_time(meetup.end.time())
            lines.append((tr("until {day}, {time}").format(day=day, time=end), False))
        if meetup.title:
            lines += [(part, False) for part in _two_lines(meetup.title, font)]
        if meetup.others:
            company = tr("with {names}")
            room = _TEXT_WIDTH - text_width(font, company.format(names="x"))
            names = fitted_names(self._group, meetup.others, font, room)
            lines.append((company.format(names=names), False))
        if absence := without_text([self._group.short_name[each.id] for each in meetup.absent]):
            lines += [(part, True) for part in _two_lines(absence, font)]
        if meetup.place:
            lines += [(part, True) for part in _two_lines(meetup.place, font)]
        return lines

    def words(self, page: int) -> str:
        """What a page says, for a screen reader."""
        lines = [self._title(), self._dates(page)]
        for card in self.pages[page]:
            when = [short_date(card.day), _hours(card.meetup)]
            lines.append(", ".join([*when, *(text for text, _ in card.lines)]))
        return "\n".join([*lines, self._clock()])

    def _title(self) -> str:
        if self._discreet:
            return tr("Coming up")
        names = (self._person.name, self._group.short_name[self._person.id])
        titles = [tr("{name}’s meetups").format(name=name) for name in names]
        return first_fitting([*titles, names[-1]], _font(24, bold=True), WIDTH - 2 * _MARGIN)

    def _dates(self, page: int) -> str:
        """A page may be sent alone, so it claims only the days that it covers."""
        days = [card.day for card in self.pages[page]]
        first = days[0] if page else self._days.first
        last = self._days.last if page == len(self.pages) - 1 else days[-1]
        return date_range_text(first, last)

    def _clock(self) -> str:
        if self._discreet:
            return tr("In your own time zone")
        return tr("{zone} time").format(zone=zone_text(self._group.zone_of(self._person)))

    def image(self, page: int) -> QImage:
        """In the window's theme."""
        cards, colours = self.pages[page], theme.current()
        height = max([_LEAST_HEIGHT, *(card.top + card.height + _FOOT for card in cards)])
        image = QImage(WIDTH * _SCALE, height * _SCALE, QImage.Format.Format_RGB32)
        image.fill(QColor(colours.surface))
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(_SCALE, _SCALE)
            line = QRectF(_MARGIN, 16, WIDTH - 2 * _MARGIN, 30)
            draw_text(painter, line, self._title(), colours.text, _font(24, bold=True))
            draw_text(painter, line.translated(0, 27), self._dates(page), colours.muted, _font(15))
            for card in cards:
                self._paint_card(painter, card)
            if not cards:
                line.moveTop(height / 2)
                draw_text(painter, line, tr("Nothing planned"), colours.muted, _font(18), CENTRE)
            line.moveTop(height - _FOOT + 5)
            draw_text(painter, line, self._clock(), colours.muted, _font(14))
            if len(self.pages) > 1:
                count = tr("{page} of {pages}").format(page=page + 1, pages=len(self.pages))
                draw_text(painter, line, count, colours.muted, _font(14), RIGHT)
        return image

    def _paint_card(self, painter: QPainter, card: _MeetupCard) -> None:
        colours, meetup = theme.current(), card.meetup
        colour = meetup.others[0].colour if len(meetup.others) == 1 else colours.accent
        plate = QRectF(_MARGIN, card.top, WIDTH - 2 * _MARGIN, card.height)
        fill_rounded(painter, plate, theme.tint(colour), 8)
        edge = QPointF(_MARGIN + 6, card.top + _PADDING)
        draw_line(painter, edge, edge + QPointF(0, card.height - 2 * _PADDING), colour, 3)
        line = QRectF(_TEXT_LEFT, card.top + _PADDING, _TEXT_WIDTH, _LINE)
        used = draw_text(painter, line, _hours(meetup), colours.text, _font(16), RIGHT)
        day, room = short_date(meetup.start.date()), line.adjusted(0, 0, -used - 6, 0)
        draw_text(painter, room, day, colours.text, _font(17, bold=True))
        for text, is_muted in card.lines:
            line.translate(0, _LINE)
            draw_text(painter, line, text, colours.muted if is_muted else colours.text, _font(16))


def _two_lines(text: str, font: QFont) -> list[str]:
    """Or one, if it fits. The second is cut short when it is drawn."""
    words = text.split()
    starts = [" ".join(words[:count]) for count in range(len(words), 0, -1)] or [""]
    first = first_fitting(starts, font, _TEXT_WIDTH)
    return list(filter(None, (first, starts[0][len(first) + 1 :])))


def _ends_later(meetup: ComingMeetup) -> bool:
    return last_day(meetup.end) > meetup.start.date()


def _hours(meetup: ComingMeetup) -> str:
    start = brief_time(meetup.start.time())
    if _ends_later(meetup):
        return tr("from {time}").format(time=start)
    return f"{start}–{brief_time(meetup.end.time())}"
