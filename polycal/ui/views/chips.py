"""One meetup as a coloured shape with words: a chip or bar in the month, or a block in the week."""

from collections.abc import Callable
from datetime import date, time
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QPainter

from polycal.group.values.meetups import Setting
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    RIGHT,
    draw_text,
    first_fitting,
    fitted_names,
    mark_of,
    outline_rounded,
    text_width,
)
from polycal.ui.look.text import (
    brief_time,
    last_day_text,
    time_range_text,
    until_text,
    wall_span,
    weekday_text,
    without_text,
)
from polycal.ui.state.agenda import Agenda, Entry, Focus, Kind
from polycal.ui.state.session import Selection
from polycal.ui.views.plates import EDGE, RADIUS, fill_plate

_MARK_WIDTH = 11
_SPACE = 4
_MOST_COLOURS = 6
# Narrower shapes give their margins to the words.
_NARROW = 64
_NARROWEST_WITH_WORDS = 34


class Bar(NamedTuple):
    """The days of a stay that lie in one week of a month."""

    entry: Entry
    rect: QRectF
    # Whether the stay itself begins and ends here.
    begins: bool
    ends: bool


# Where a meetup that is being carried would go.
Moved = tuple[date, Setting]
# Wordings of one thing, from the fullest to the briefest.
_Forms = tuple[str, ...]


class _Label(NamedTuple):
    title: str
    # Those whom it names: in one person's calendar, their own name goes without saying.
    people: list[Person]
    # The title's words, or else those people's short names, and the width of all on one line.
    parts: list[str]
    width: float
    colours: tuple[str, ...]
    mark: Callable[[QPainter, QPointF, str], None] | None
    # Who is missing. Empty if all come.
    absence: _Forms


class ChipPainter:
    def __init__(self, agenda: Agenda, focus: Focus, selection: Selection, font: QFont) -> None:
        self._agenda, self._focus, self._selection = agenda, focus, selection
        self._labels: dict[Entry, _Label] = {}
        self._font, self._small = theme.scaled_font(font, 0.9), theme.scaled_font(font, 0.82)
        metrics, small = QFontMetricsF(self._font), QFontMetricsF(self._small)
        self._line = round(metrics.height())
        # Fonts differ in how much space their own height leaves between lines.
        self._pitch = max(self._line - 2, round(1.17 * QFontInfo(self._font).pixelSize()))
        # Lowers the time onto the baseline of the names beside it.
        self._drop = (metrics.ascent() - metrics.descent() - small.ascent() + small.descent()) / 2
        # Of a chip with one line, and of one with its time beneath.
        self.height, self.tall_height = self._line + 3, self._line + self._pitch + 2

    def fits_time(self, entry: Entry, width: float) -> bool:
        """Whether one line of a chip this wide holds the time as well as the names."""
        label, start = self._label(entry), self._agenda.setting(entry).start
        room = _words(QRectF(0, 0, width, 0)).width() - (_MARK_WIDTH if label.mark else 0)
        return self._fits_beside(label, start, room)

    def paint(
        self, painter: QPainter, rect: QRectF, entry: Entry, moved: Moved | None = None
    ) -> bool:
        """Returns whether its time, and who is missing, found room."""
        label, width, height = self._label(entry), rect.width(), rect.height()
        ink, font = self._paint_plate(painter, rect, entry, label.colours)
        if width < _NARROWEST_WITH_WORDS or height < self._line - 5:
            return False
        line, tall = _words(rect), height >= self.tall_height
        line.setHeight(min(self.height, height))
        if label.mark and width >= _NARROW:
            label.mark(painter, QPointF(line.right() - 5, line.center().y()), ink)
            line.adjust(0, 0, -_MARK_WIDTH, 0)
        timed = self._agenda.is_timed(entry)
        day, setting = moved or (entry.day, self._agenda.setting(entry))
        beside = timed and not tall and self._fits_beside(label, setting.start, line.width())
        if beside:
            start, muted = brief_time(setting.start), theme.current().muted
            used = draw_text(painter, line.translated(0, self._drop), start, muted, self._small)
            line.adjust(used + _SPACE, 0, 0, 0)
        if label.absence and not tall:
            return self._paint_names(painter, line, label, ink, font)[1] and (beside or not timed)
        # A block's place already tells its time, so names come first. A chip's does not.
        most_lines = int(height // self._line) if height > self.tall_height else 1
        for name in self._names(label, font, line.width(), most_lines):
            draw_text(painter, line, name, ink, font)
            line.translate(0, self._pitch)
        if tall:
            rest = _words(rect)
            rest.setTop(line.top())
            hours = _hours_forms(day, setting) if timed else ()
            return self._paint_details(painter, rest, hours, label.absence, setting.place)
        return beside or not timed

    def paint_bar(self, painter: QPainter, bar: Bar, moved: Moved | None = None) -> bool:
        """A stay's days in one week. Returns whether its times, and who is missing, found room."""
        entry, rect, label = bar.entry, bar.rect, self._label(bar.entry)
        day, setting = moved or (entry.day, self._agenda.setting(entry))
        # An end at which the stay runs on is cut off square.
        before, after = (0 if is_end else 3 * RADIUS for is_end in (bar.begins, bar.ends))
        painter.save()
        painter.setClipRect(rect.adjusted(-bar.begins, -1, bar.ends, 1))
        ink, font = self._paint_plate(
            painter, rect.adjusted(-before, 0, after, 0), entry, label.colours
        )
        painter.restore()
        line, muted = _words(rect), theme.current().muted
        if label.mark and rect.width() >= _NARROW:
            label.mark(painter, QPointF(line.right() - 5, line.center().y()), ink)
            line.adjust(0, 0, -_MARK_WIDTH - 2, 0)
        has_start = bar.begins and self._fits_beside(label, setting.start, line.width())
        if has_start:
            lowered, start = line.translated(0, self._drop), brief_time(setting.start)
            line.adjust(draw_text(painter, lowered, start, muted, self._small) + _SPACE, 0, 0, 0)
        used, is_whole = self._paint_names(painter, line, label, ink, font)
        line.adjust(used + 2 * _SPACE, self._drop, -2, self._drop)
        begins, ends = wall_span(day, setting)
        brief = tr("until {time}").format(time=brief_time(ends.time())) if bar.ends else ""
        until = first_fitting((until_text(begins, ends), brief, ""), self._small, line.width())
        draw_text(painter, line, until, muted, self._small, RIGHT)
        return is_whole and has_start == bar.begins and bool(until or not bar.ends)

    def _paint_names(
        self, painter: QPainter, line: QRectF, label: _Label, ink: str, font: QFont
    ) -> tuple[float, bool]:
        """On one line with who is missing. Returns the width used, and whether those are named."""
        absence, room = "", line.width()
        if label.absence:
            absence = first_fitting(
                label.absence, self._small, room - min(label.width, room / 2) - _SPACE
            )
            room -= text_width(self._small, absence) + _SPACE
        [name] = self._names(label, font, room, 1)
        used = draw_text(painter, line.adjusted(0, 0, room - line.width(), 0), name, ink, font)
        if absence:
            rest = line.adjusted(used + _SPACE, self._drop, 0, self._drop)
            used += _SPACE + draw_text(painter, rest, absence, theme.current().muted, self._small)
        return used, not absence or absence != label.absence[-1]

    def _label(self, entry: Entry) -> _Label:
        if entry not in self._labels:
            self._labels[entry] = self._new_label(entry)
        return self._labels[entry]

    def _new_label(self, entry: Entry) -> _Label:
        agenda = self._agenda
        group, people, title = agenda.group, agenda.people(entry), agenda.title(entry)
        named = [person for person in people if person.id != self._focus]
        parts = title.split() or [group.short_name[person.id] for person in named]
        width = text_width(self._font, title or (" & " if len(parts) == 2 else ", ").join(parts))
        colours = tuple([person.colour for person in people[:_MOST_COLOURS]])
        absent = [group.short_name[each.id] for each in agenda.absent(entry)]
        absence = _absence_forms(absent, len(people))
        return _Label(title, named, parts, width, colours, mark_of(agenda, entry), absence)

    def _fits_beside(self, label: _Label, start: time, width: float) -> bool:
        room = width - label.width - _SPACE
        if label.absence:
            room -= text_width(self._small, label.absence[0]) + _SPACE
        return room > 0 and text_width(self._small, brief_time(start)) <= room

    def _names(self, label: _Label, font: QFont, width: float, most_lines: int) -> list[str]:
        """On several lines where one is too short and the block is tall enough."""
        if most_lines > 1 and label.width > width:
            lines = _wrapped(label.parts, " " if label.title else ", ", font, width)
            if len(lines) <= most_lines:
                return lines
        return [label.title or fitted_names(self._agenda.group, label.people, font, width)]

    def _paint_details(
        self, painter: QPainter, rect: QRectF, hours: _Forms, absence: _Forms, place: str
    ) -> bool:
        """Returns whether those who are missing are named."""
        line = QRectF(rect.left(), rect.top() + 2, rect.width(), self._line - 1)
        if hours and absence and line.bottom() + self._pitch > rect.bottom() + 1:
            # They share the only line.
            absence = (*(f"{hours[-1]} · {each}" for each in absence), absence[-1])
            hours = ()
        when = first_fitting((*hours, ""), self._small, rect.width())
        missing = first_fitting(absence or ("",), self._small, rect.width())
        for text in filter(None, (when, missing, place)):
            if line.bottom() <= rect.bottom() + 1:
                draw_text(painter, line, text, theme.current().muted, self._small)
            line.translate(0, self._pitch)
        return not absence or not missing.endswith(absence[-1])

    def _paint_plate(
        self, painter: QPainter, rect: QRectF, entry: Entry, theirs: tuple[str, ...]
    ) -> tuple[str, QFont]:
        """Returns the colour and font for its names."""
        colours = theme.current()
        font, ink = self._font, colours.text
        if not entry.takes_place:
            flagged = entry.kind is Kind.CONTRADICTED
            ink = colours.danger if flagged else colours.muted
            outline_rounded(painter, rect, ink, RADIUS, 1, Qt.PenStyle.DashLine)
            font = QFont(font)
            font.setStrikeOut(not flagged)
        else:
            fill_plate(painter, rect, theirs)
        if self._selection.is_meetup(entry):
            outline_rounded(painter, rect.adjusted(-1, -1, 1, 1), colours.accent, RADIUS + 1, 2)
        elif self._selection.includes(entry.key):
            outline_rounded(painter, rect, colours.accent, RADIUS, 1.2)
        return ink, font


def _hours_forms(day: date, setting: Setting) -> _Forms:
    start = brief_time(setting.start)
    if not setting.is_stay:
        return time_range_text(setting.start, setting.minutes), start
    begins, ends = wall_span(day, setting)
    until = until_text(begins, ends)
    last = tr("until {day}").format(day=last_day_text(begins, ends))
    return f"{weekday_text(day.weekday())} {start} {until}", until, last


def _absence_forms(names: list[str], coming: int) -> _Forms:
    if not names:
        return ()
    count = tr("{coming} of {all}").format(coming=coming, all=coming + len(names))
    return without_text(names), tr("no {names}").format(names=", ".join(names)), count


def _words(rect: QRectF) -> QRectF:
    roomy = rect.width() >= _NARROW
    return rect.adjusted(EDGE + (3 if roomy else 1), 0, -EDGE - roomy, 0)


def _wrapped(parts: list[str], link: str, font: QFont, width: float) -> list[str]:
    lines = parts[:1]
    for part in parts[1:]:
        if text_width(font, lines[-1] + link + part) <= width:
            lines[-1] += link + part
        else:
            lines.append(part)
    return lines
