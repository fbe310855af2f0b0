"""One meetup as a coloured shape with words: a chip in the month, or a block in the week."""

from collections.abc import Callable
from datetime import time
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QImage, QLinearGradient, QPainter
from PySide6.QtWidgets import QWidget

from polycal.group.values.meetups import Setting
from polycal.group.values.people import Person
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    draw_text,
    fitted_names,
    mark_of,
    outline_rounded,
    text_width,
)
from polycal.ui.look.text import brief_time, time_range_text
from polycal.ui.state.agenda import Agenda, Entry, Focus, Kind
from polycal.ui.state.session import Selection

_MARK_WIDTH = 11
_SPACE = 4
_MOST_COLOURS = 6
# Narrower shapes give their margins to the words.
_NARROW = 64
_NARROWEST_WITH_WORDS = 34
_EDGE = 3
_RADIUS = 4
# A month has hundreds of small plates, in few colours and sizes. Larger ones are not worth keeping.
_LARGEST_KEPT = 6000


class _Label(NamedTuple):
    title: str
    # Those whom it names: in one person's calendar, their own name goes without saying.
    people: list[Person]
    # The title's words, or else those people's short names, and the width of all on one line.
    parts: list[str]
    width: float
    colours: tuple[str, ...]
    mark: Callable[[QPainter, QPointF, str], None] | None


class ChipPainter:
    def __init__(self, agenda: Agenda, focus: Focus, selection: Selection, font: QFont) -> None:
        self._agenda, self._focus, self._selection = agenda, focus, selection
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
        self, painter: QPainter, rect: QRectF, entry: Entry, setting: Setting | None = None
    ) -> bool:
        """`setting` is for a meetup being moved. Returns whether its time found room."""
        label, width, height = self._label(entry), rect.width(), rect.height()
        ink, font = self._paint_plate(painter, rect, entry, label.colours)
        if width < _NARROWEST_WITH_WORDS or height < self._line - 5:
            return False
        line, tall = _words(rect), height >= self.tall_height
        line.setHeight(min(self.height, height))
        if label.mark and width >= _NARROW:
            label.mark(painter, QPointF(line.right() - 5, line.center().y()), ink)
            line.adjust(0, 0, -_MARK_WIDTH, 0)
        timed, setting = self._agenda.is_timed(entry), setting or self._agenda.setting(entry)
        beside = timed and not tall and self._fits_beside(label, setting.start, line.width())
        if beside:
            start, muted = brief_time(setting.start), theme.current().muted
            used = draw_text(painter, line.translated(0, self._drop), start, muted, self._small)
            line.adjust(used + _SPACE, 0, 0, 0)
        # A block's place already tells its time, so names come first. A chip's does not.
        most_lines = int(height // self._line) if height > self.tall_height else 1
        for name in self._names(label, font, line.width(), most_lines):
            draw_text(painter, line, name, ink, font)
            line.translate(0, self._pitch)
        if tall:
            rest = _words(rect)
            rest.setTop(line.top())
            self._paint_details(painter, rest, setting, timed)
        return beside or tall or not timed

    def _label(self, entry: Entry) -> _Label:
        agenda = self._agenda
        group, people, title = agenda.group, agenda.people(entry), agenda.title(entry)
        named = [person for person in people if person.id != self._focus]
        parts = title.split() or [group.short_name[person.id] for person in named]
        width = text_width(self._font, title or (" & " if len(parts) == 2 else ", ").join(parts))
        colours = tuple([person.colour for person in people[:_MOST_COLOURS]])
        return _Label(title, named, parts, width, colours, mark_of(agenda, entry))

    def _fits_beside(self, label: _Label, start: time, width: float) -> bool:
        room = width - label.width - _SPACE
        return room > 0 and text_width(self._small, brief_time(start)) <= room

    def _names(self, label: _Label, font: QFont, width: float, most_lines: int) -> list[str]:
        """On several lines where one is too short and the block is tall enough."""
        if most_lines > 1 and label.width > width:
            lines = _wrapped(label.parts, " " if label.title else ", ", font, width)
            if len(lines) <= most_lines:
                return lines
        return [label.title or fitted_names(self._agenda.group, label.people, font, width)]

    def _paint_details(
        self, painter: QPainter, rect: QRectF, setting: Setting, timed: bool
    ) -> None:
        whole = time_range_text(setting.start, setting.minutes)
        fitting = (
            text
            for text in (whole, brief_time(setting.start))
            if timed and text_width(self._small, text) <= rect.width()
        )
        line = QRectF(rect.left(), rect.top() + 2, rect.width(), self._line - 1)
        for text in filter(None, (next(fitting, ""), setting.place)):
            if line.bottom() <= rect.bottom() + 1:
                draw_text(painter, line, text, theme.current().muted, self._small)
            line.translate(0, self._pitch)

    def _paint_plate(
        self, painter: QPainter, rect: QRectF, entry: Entry, theirs: tuple[str, ...]
    ) -> tuple[str, QFont]:
        """Returns the colour and font for its names."""
        colours = theme.current()
        font, ink = self._font, colours.text
        if not entry.takes_place:
            flagged = entry.kind is Kind.CONTRADICTED
            ink = colours.danger if flagged else colours.muted
            outline_rounded(painter, rect, ink, _RADIUS, 1, Qt.PenStyle.DashLine)
            font = QFont(font)
            font.setStrikeOut(not flagged)
        else:
            _fill_plate(painter, rect, theirs)
        if self._selection.is_meetup(entry):
            outline_rounded(painter, rect.adjusted(-1, -1, 1, 1), colours.accent, _RADIUS + 1, 2)
        elif self._selection.includes(entry.key):
            outline_rounded(painter, rect, colours.accent, _RADIUS, 1.2)
        return ink, font


def _words(rect: QRectF) -> QRectF:
    roomy = rect.width() >= _NARROW
    return rect.adjusted(_EDGE + (3 if roomy else 1), 0, -_EDGE - roomy, 0)


def _wrapped(parts: list[str], link: str, font: QFont, width: float) -> list[str]:
    lines = parts[:1]
    for part in parts[1:]:
        if text_width(font, lines[-1] + link + part) <= width:
            lines[-1] += link + part
        else:
            lines.append(part)
    return lines


def _fill_plate(painter: QPainter, rect: QRectF, colours: tuple[str, ...]) -> None:
    """The ground of a meetup: its people's tints, and their solid colours down the edges."""
    on_screen = isinstance(device := painter.device(), QWidget)
    if on_screen and 0 < rect.width() * rect.height() <= _LARGEST_KEPT:
        ratio = device.devicePixelRatioF()
        picture = _plate_picture(rect.width(), rect.height(), ratio, colours, theme.current().name)
        painter.drawImage(rect.topLeft(), picture)
    else:
        _draw_plate(painter, rect, colours)


@lru_cache(maxsize=512)
def _plate_picture(
    width: float, height: float, ratio: float, colours: tuple[str, ...], theme_name: str
) -> QImage:
    size = (QSizeF(width, height) * ratio).toSize().expandedTo(QSizeF(1, 1).toSize())
    picture = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _draw_plate(painter, QRectF(0, 0, width, height), colours)
    return picture


def _draw_plate(painter: QPainter, rect: QRectF, colours: tuple[str, ...]) -> None:
    gradient = QLinearGradient(rect.topLeft(), rect.topRight())
    for at, colour in enumerate(colours):
        gradient.setColorAt((at + 0.7) / (len(colours) + 0.4), theme.tint(colour))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(gradient)
    painter.drawRoundedRect(rect, _RADIUS, _RADIUS)
    half = (len(colours) + 1) // 2
    for left, side in ((rect.left(), colours[:half]), (rect.right() - _EDGE, colours[half:])):
        for at, colour in enumerate(side):
            height = rect.height() / len(side)
            painter.save()
            band = QRectF(left, rect.top() + at * height, _EDGE, height)
            painter.setClipRect(band, Qt.ClipOperation.IntersectClip)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(rect, _RADIUS, _RADIUS)
            painter.restore()
