"""The coloured ground of a meetup."""

from functools import lru_cache

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter
from PySide6.QtWidgets import QWidget

from polycal.ui.look import theme

EDGE = 3
RADIUS = 4
# A month has hundreds of small plates, in few colours and sizes. Larger ones are not worth keeping.
_LARGEST_KEPT = 6000


def fill_plate(painter: QPainter, rect: QRectF, colours: tuple[str, ...]) -> None:
    """Its people's tints, and their solid colours down the edges."""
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
    painter.drawRoundedRect(rect, RADIUS, RADIUS)
    half = (len(colours) + 1) // 2
    for left, side in ((rect.left(), colours[:half]), (rect.right() - EDGE, colours[half:])):
        for at, colour in enumerate(side):
            height = rect.height() / len(side)
            painter.save()
            band = QRectF(left, rect.top() + at * height, EDGE, height)
            painter.setClipRect(band, Qt.ClipOperation.IntersectClip)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(rect, RADIUS, RADIUS)
            painter.restore()
