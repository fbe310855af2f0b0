"""Marks that several views draw alike."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import cos, pi, sin

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QLinearGradient, QPainter, QPen

from polycal.group.model.group import Group
from polycal.group.values.people import Person, RelationshipKey
from polycal.language import tr
from polycal.ui.look import theme
from polycal.ui.look.day_wording import Note
from polycal.ui.look.text import one_line
from polycal.ui.state.agenda import Agenda, Entry, Kind

# As plain numbers, because combining Qt's flags is slow.
LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
CENTRE = int(Qt.AlignmentFlag.AlignCenter)
_UNCLIPPED = int(Qt.AlignmentFlag.AlignAbsolute) | int(Qt.TextFlag.TextDontClip)
# Keep a right-to-left name from swapping places with its neighbours.
_ISOLATED = "\u2068{}\u2069"
# Where the dots of two, three, and four or more people lie, and their radius. All are as wide.
_DOTS = {
    2: (((4, 0), (13, 0)), 4.0),
    3: (((8.5, -3.4), (4.6, 3.4), (12.4, 3.4)), 3.5),
    4: (((4.8, -3.7), (12.2, -3.7), (4.8, 3.7), (12.2, 3.7)), 3.3),
}
DOTS_WIDTH = 23


@lru_cache(maxsize=8192)
def _fitted(font: QFont, text: str, width: int) -> tuple[str, float]:
    """Shaping text is most of the cost of painting, and the same names come again and again."""
    metrics = QFontMetricsF(font)
    shown = metrics.elidedText(one_line(text), Qt.TextElideMode.ElideRight, width + 0.99)
    return shown, metrics.horizontalAdvance(shown)


@lru_cache(maxsize=64)
def _pen(colour: str) -> QPen:
    return QPen(QColor(colour))


def text_width(font: QFont, text: str) -> float:
    return _fitted(font, text, 10**6)[1]


def draw_text(
    painter: QPainter,
    rect: QRectF,
    text: str,
    colour: str,
    font: QFont,
    align: int = LEFT,
) -> float:
    """One line, elided to fit. Returns its width."""
    shown, width = _fitted(font, text, int(rect.width()))
    painter.setFont(font)
    painter.setPen(_pen(colour))
    painter.drawText(rect, align | _UNCLIPPED, shown)
    return width


def first_fitting(forms: Sequence[str], font: QFont, width: float) -> str:
    """Or else the last."""
    return next((text for text in forms if text_width(font, text) <= width), forms[-1])


def fitted_names(group: Group, people: Sequence[Person], font: QFont, width: float) -> str:
    """Shortens two names fairly, so that the second never vanishes. Of more, it counts the rest."""
    full = tuple([person.name for person in people])
    short = tuple([group.short_name[person.id] for person in people])
    return _fitted_names(font, full, short, int(width))


@lru_cache(maxsize=4096)
def _fitted_names(font: QFont, full: tuple[str, ...], short: tuple[str, ...], width: int) -> str:
    def joined(names: Iterable[str], link: str = " & ") -> str:
        return link.join(
            name if name.rstrip("…").isascii() else _ISOLATED.format(name) for name in names
        )

    link = " & " if len(full) == 2 else ", "
    for text in (joined(full, link), joined(short, link)):
        if text_width(font, text) <= width:
            return text
    if len(short) == 1:
        return short[0]
    if len(short) > 2:
        counts = range(len(short) - 1, 0, -1)
        forms = [f"{joined(short[:named], ', ')} +{len(short) - named}" for named in counts]
        least = f"{joined([short[0][0]])}+{len(short) - 1}"
        return first_fitting([*forms, least], font, width)
    room = width - text_width(font, "x & x") + text_width(font, "xx") - 2
    shares = [max(room / 2, room - text_width(font, other)) for other in reversed(short)]
    cut = [_fitted(font, name, int(share))[0] for name, share in zip(short, shares, strict=True)]
    if all(len(name) > 3 or name in short for name in cut):
        return joined(cut)
    # So narrow that an ellipsis would crowd out the letters.
    tight = [name.replace(" ", "") for name in short]
    squeezed = (joined((name[:letters] for name in tight), "·") for letters in range(6, 0, -1))
    return next((text for text in squeezed if text_width(font, text) <= width), "")


def fill_rounded(painter: QPainter, rect: QRectF, colour: str | QColor, radius: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(rect, radius, radius)


def outline_rounded(
    painter: QPainter,
    rect: QRectF,
    colour: str,
    radius: float,
    width: float = 1.5,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    painter.setPen(QPen(QColor(colour), width, style))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    inset = width / 2
    painter.drawRoundedRect(rect.adjusted(inset, inset, -inset, -inset), radius, radius)


def draw_line(
    painter: QPainter, start: QPointF, end: QPointF, colour: str, width: float = 1
) -> None:
    painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap))
    painter.drawLine(start, end)


def draw_dot(painter: QPainter, centre: QPointF, radius: float, colour: str | QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawEllipse(centre, radius, radius)


def draw_people(
    painter: QPainter,
    rect: QRectF,
    group: Group,
    people: Sequence[Person],
    title: str,
    colour: str,
    font: QFont,
) -> float:
    """Their dots, and the title or else their names. Returns the width used."""
    spots, radius = _DOTS[min(max(len(people), 2), 4)]
    for (x, y), person in zip(spots, people, strict=False):
        draw_dot(painter, QPointF(rect.left() + x, rect.center().y() + y), radius, person.colour)
    words = rect.adjusted(DOTS_WIDTH, 0, 0, 0)
    text = title or fitted_names(group, people, font, words.width())
    return DOTS_WIDTH + draw_text(painter, words, text, colour, font)


def draw_relationship(
    painter: QPainter, rect: QRectF, group: Group, key: RelationshipKey, colour: str, font: QFont
) -> float:
    title = group.relationship[key].title and group.title_of(key)
    return draw_people(painter, rect, group, group.people_in(key), title, colour, font)


def draw_note(painter: QPainter, rect: QRectF, note: Note, font: QFont) -> None:
    colours, words = theme.current(), rect.adjusted(6, 0, -3, 0)
    fill_rounded(painter, rect, colours.warning_fill if note.is_holiday else colours.hover, 4)
    font = QFont(font)
    font.setItalic(not note.is_holiday)
    ink = colours.warning if note.is_holiday else colours.muted
    draw_text(painter, words, first_fitting(note.forms, font, words.width()), ink, font)


def veil(painter: QPainter, rect: QRectF) -> None:
    """Fades what is there, where a meetup cannot be dropped."""
    colour = QColor(theme.current().window)
    colour.setAlphaF(0.7)
    painter.fillRect(rect, colour)


def draw_bubble(
    painter: QPainter, beside: QRectF, within: QRectF, text: str, ink: str, font: QFont
) -> None:
    """A few lines beneath `beside`, or above it where there is no room."""
    flags = int(Qt.AlignmentFlag.AlignLeft) | int(Qt.TextFlag.TextWordWrap)
    room = QRectF(0, 0, min(320, within.width() - 24), 0)
    plate = QFontMetricsF(font).boundingRect(room, flags, text).adjusted(0, 0, 17, 10)
    left = min(beside.left(), within.right() - plate.width() - 4)
    top = beside.bottom() + 6
    if top + plate.height() > within.bottom():
        top = min(beside.top(), within.bottom()) - plate.height() - 6
    plate.moveTo(round(max(left, within.left() + 4)), round(max(top, within.top() + 4)))
    fill_rounded(painter, plate.translated(0, 2), QColor(0, 0, 0, 36), 7)
    fill_rounded(painter, plate, theme.current().control, 6)
    outline_rounded(painter, plate, theme.current().outline, 6, 1)
    painter.setFont(font)
    painter.setPen(QColor(ink))
    painter.drawText(plate.adjusted(8, 5, -8, -5), flags, text)


def draw_star(painter: QPainter, centre: QPointF, colour: str) -> None:
    """The mark of a one-off."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    rays = ((2 if at % 2 else 4.8, pi * at / 5) for at in range(10))
    painter.drawPolygon([centre + QPointF(r * sin(turn), -r * cos(turn)) for r, turn in rays])


def draw_pin(painter: QPainter, centre: QPointF, colour: str) -> None:
    draw_line(painter, centre, centre + QPointF(-3.5, 4.5), colour, 1.4)
    draw_dot(painter, centre + QPointF(1, -1.5), 3, colour)


def draw_detour(painter: QPainter, centre: QPointF, colour: str) -> None:
    """The mark of a meetup that is not at its usual time: an arrow that hops."""
    painter.setPen(QPen(QColor(colour), 1.3, c=Qt.PenCapStyle.RoundCap))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawArc(QRectF(centre.x() - 4.5, centre.y() - 3.5, 7.5, 11), 25 * 16, 165 * 16)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon([centre + QPointF(*at) for at in ((0, 0.2), (5.2, -0.8), (3.4, 4))])


def mark_of(agenda: Agenda, entry: Entry) -> Callable[[QPainter, QPointF, str], None] | None:
    at = entry.key, entry.day
    if at in agenda.group.one_off_at:
        return draw_star
    if at in agenda.group.pin and entry.movable:
        return draw_pin
    return draw_detour if entry.kind is Kind.PLANNED and agenda.exception(entry) else None


def draw_heat_legend(painter: QPainter, rect: QRectF, font: QFont) -> float:
    """Returns the width used."""
    muted = theme.current().muted
    left = rect.left()
    for heat, word in ((0.0, tr("just met")), (1.0, tr("due")), (2.0, tr("long overdue"))):
        if heat:
            bar = QRectF(left + 6, rect.center().y() - 4, 44, 8)
            gradient = QLinearGradient(bar.topLeft(), bar.topRight())
            for stop in (0, 0.5, 1):
                gradient.setColorAt(stop, theme.heat_colour(heat - 1 + stop))
            painter.fillRect(bar, gradient)
            left = bar.right() + 6
        left += draw_text(painter, QRectF(left, rect.top(), 200, rect.height()), word, muted, font)
    return left - rect.left()
