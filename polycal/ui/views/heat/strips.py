"""The days that the Heat view spans, and one relationship's heat over them as a picture."""

from dataclasses import dataclass
from datetime import date
from functools import cache
from statistics import median

from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QColor, QImage, QPainter, QPixmap

from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY
from polycal.group.values.plan import Plan
from polycal.ui.look import theme
from polycal.ui.look.painting import draw_dot

_SHADES = 64
_NO_HEAT = _SHADES + 1
_LEAST_DAYS = 56
_LEGIBLE_WEEKS, _MOST_WEEKS = 13, 53
_INTERVALS_SHOWN = 6


@dataclass(frozen=True)
class HeatSpan:
    first: date
    days: int


def legible_days(timeline: Timeline) -> int:
    """Whole weeks that hold a few meetups of a typical relationship."""
    rates = [float(each.rhythm.rate) for each in timeline.group.relationships]
    weeks = _INTERVALS_SHOWN * timeline.due_heat / median(rates) / 7 if rates else 0
    return 7 * min(max(round(weeks), _LEGIBLE_WEEKS), _MOST_WEEKS)


def span_around(plan: Plan | None, day: date, today: date, most_days: int) -> HeatSpan:
    """The lead-in and a whole cycle if `most_days` hold them, paged so as to hold `day`."""
    if plan is None:
        return HeatSpan(day, _LEAST_DAYS)
    first = min(plan.start, today)
    days = min(max((plan.cycle_start - first).days + plan.cycle + 7, _LEAST_DAYS), most_days)
    return HeatSpan(first + DAY * ((day - first).days // days * days), days)


def cycle_starts(plan: Plan, span: HeatSpan) -> range:
    offset = (plan.cycle_start - span.first).days
    return range(offset if offset >= 0 else offset % plan.cycle, span.days, plan.cycle)


@cache
def _shade_colours(colours: theme.Theme) -> list[int]:
    ramp = [theme.heat_colour(2 * shade / _SHADES).rgb() for shade in range(_NO_HEAT)]
    return [*ramp, QColor(colours.window).rgb()]


def heat_strip(curve: list[tuple[float | None, bool]], size: QSize, ratio: float) -> QPixmap:
    """A shade for each day, and a dot on each meetup."""
    colours, days = theme.current(), len(curve)
    shades = bytes(
        _NO_HEAT if heat is None else min(_SHADES, round(heat * _SHADES / 2)) for heat, _ in curve
    )
    image = QImage(shades, days, 1, days, QImage.Format.Format_Indexed8)
    image.setColorTable(_shade_colours(colours))
    strip = QPixmap.fromImage(image).scaled(size * ratio)
    strip.setDevicePixelRatio(ratio)
    step = size.width() / days
    with QPainter(strip) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for offset, (heat, meets) in enumerate(curve):
            if meets:
                centre = QPointF((offset + 0.5) * step, size.height() / 2)
                ink = colours.surface if heat and heat > 1.3 else colours.text
                draw_dot(painter, centre, min(max(step / 2 - 1, 1.3), 3), ink)
    return strip
