"""A month, or one person's agenda, on paper or as a PDF."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QFontMetricsF,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from polycal.group.model.rhythm_words import planned_rhythm
from polycal.group.values.dates import DAY
from polycal.language import listed, tr
from polycal.ui.look import theme
from polycal.ui.look.day_wording import day_notes
from polycal.ui.look.painting import RIGHT, draw_detour, draw_text, mark_of, outline_rounded
from polycal.ui.look.text import (
    brief_time,
    first_weekday,
    month_text,
    one_line,
    short_date,
    until_text,
    weekday_text,
)
from polycal.ui.look.wording import entry_absence, entry_hours, entry_state
from polycal.ui.state.agenda import Agenda, Entry, Focus, Kind, in_focus
from polycal.ui.state.session import Selection
from polycal.ui.views.month.layout import MonthLayout
from polycal.ui.views.month.painting import paint_cell
from polycal.ui.views.pages import month_days, months_later

_WRAPPED = int(Qt.AlignmentFlag.AlignLeft) | int(Qt.TextFlag.TextWordWrap)


@dataclass(frozen=True)
class Printout:
    agenda: Agenda
    focus: Focus
    # Any day of the first month.
    month: date
    months: int
    as_list: bool
    # Whether the private notes of the relationships shown are added at the end.
    with_notes: bool = False

    @property
    def orientation(self) -> QPageLayout.Orientation:
        orientations = QPageLayout.Orientation
        return orientations.Portrait if self.as_list else orientations.Landscape

    @property
    def subject(self) -> str:
        group, focus = self.agenda.group, self.focus
        if focus is None:
            return group.name
        return group.person[focus].name if isinstance(focus, str) else group.title_of(focus)


def pdf_bytes(printout: Printout) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    imperial = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    size = QPageSize(QPageSize.PageSizeId.Letter if imperial else QPageSize.PageSizeId.A4)
    writer.setPageLayout(QPageLayout(size, printout.orientation, QMarginsF(36, 36, 36, 36)))
    writer.setCreator("polycal")
    print_to(writer, printout)
    return bytes(buffer.data().data())


def print_to(device: QPagedPaintDevice, printout: Printout) -> None:
    font = QFont()
    font.setPixelSize(13)
    firsts = [months_later(printout.month.replace(day=1), n) for n in range(printout.months)]
    with theme.on_paper(), QPainter(device) as painter:
        # Lay out in screen pixels, whatever the printer's resolution.
        scale = device.logicalDpiX() / 96
        painter.scale(scale, scale)
        page = QRectF(0, 0, device.width() / scale, device.height() / scale)
        notes = _notes_html(printout) if printout.with_notes else ""
        rhythms = _rhythms(printout)
        if printout.as_list:
            markup = _list_html(printout, firsts) + _rhythms_html(rhythms) + notes
            _paint_list(device, painter, page, markup, font)
            return
        foot = _foot(rhythms, page, font)
        if foot is None:
            notes = _rhythms_html(rhythms) + notes
        for first in firsts:
            if first != firsts[0]:
                device.newPage()
            # Paper has no "+N more" and no tooltips, so a crowded month is followed by its list.
            if not _paint_month(painter, page, printout, first, font, foot or ""):
                device.newPage()
                _paint_list(device, painter, page, _list_html(printout, [first]), font)
        if notes:
            device.newPage()
            _paint_list(device, painter, page, notes, font)


def _rhythms(printout: Printout) -> list[tuple[str, str]]:
    group = printout.agenda.group
    keys = (key for key in group.relationship if in_focus(key, printout.focus))
    rows = ((group.title_of(key), planned_rhythm(group, key, brief_time)) for key in keys)
    return sorted(row for row in rows if row[1])


def _rhythms_html(rhythms: list[tuple[str, str]]) -> str:
    return _table(tr("Rhythms"), rhythms, (34, 66)) if rhythms else ""


def _foot(rhythms: list[tuple[str, str]], page: QRectF, font: QFont) -> str | None:
    """The rhythms as a few lines beneath each month. None if they need a page of their own."""
    text = "  ·  ".join(one_line(f"{who}: {when}").replace(" ", "\xa0") for who, when in rhythms)
    return text if _foot_height(text, page, font) <= page.height() / 9 else None


def _foot_height(text: str, page: QRectF, font: QFont) -> float:
    metrics = QFontMetricsF(theme.scaled_font(font, 0.82))
    return metrics.boundingRect(page, _WRAPPED, text).height() if text else 0


def _paint_month(
    painter: QPainter, page: QRectF, printout: Printout, first: date, font: QFont, foot: str
) -> bool:
    """Whether every meetup fitted, with its time."""
    colours, days = theme.current(), month_days(first, first_weekday())
    title = QRectF(0, 0, page.width() / 2, 36)
    draw_text(painter, title, month_text(first), colours.text, theme.scaled_font(font, 1.8, True))
    draw_text(
        painter, title.translated(title.width(), 0), printout.subject, colours.muted, font, RIGHT
    )
    grid = page.adjusted(0, 62, 0, -_foot_height(foot, page, font) - 6 * bool(foot))
    painter.setFont(small := theme.scaled_font(font, 0.82))
    painter.setPen(QColor(colours.muted))
    painter.drawText(page.adjusted(0, grid.bottom() + 6, 0, 0), _WRAPPED, foot)
    entries = (entry for day in days for entry in printout.agenda.during(day, printout.focus))
    if any(mark_of(printout.agenda, entry) is draw_detour for entry in entries):
        key = QRectF(0, 26, page.width(), 16)
        used = draw_text(painter, key, tr("not the usual day or time"), colours.muted, small, RIGHT)
        draw_detour(painter, QPointF(key.right() - used - 9, key.center().y()), colours.muted)
    width, height = grid.width() / 7, grid.height() / (len(days) // 7)
    least, fitted = QSizeF(width, height), True

    def rect_of(day: date) -> QRectF:
        week, column = divmod((day - days[0]).days, 7)
        return QRectF(column * width, grid.top() + week * height, width, height)

    layout = MonthLayout(
        printout.agenda,
        printout.focus,
        Selection(),
        font,
        days,
        rect_of,
        least,
        with_busy_times=False,
    )
    for day in days:
        if day in days[:7]:
            caption = QRectF(rect_of(day).left() + 6, 40, width, 22)
            draw_text(painter, caption, weekday_text(day.weekday()), colours.muted, font)
        outside = day.month != first.month
        fitted &= paint_cell(painter, layout, layout.cell(day), outside) or outside
    for bar in layout.bars:
        fitted &= layout.chips.paint_bar(painter, bar)
    outline_rounded(painter, grid, colours.outline, 0, 1)
    return fitted


def _list_html(printout: Printout, firsts: list[date]) -> str:
    parts = [
        f"<p style='font-size:24px'><b>{html.escape(printout.subject or tr('Meetups'))}</b></p>"
    ]
    for first in firsts:
        days = (first + DAY * offset for offset in range((months_later(first, 1) - first).days))
        rows = [row for day in days for row in _day_rows(printout, day)]
        parts.append(_table(month_text(first), rows or [(tr("No meetups"),)], (15, 19, 41, 25)))
    return "".join(parts)


def _day_rows(printout: Printout, day: date) -> list[tuple[str, ...]]:
    agenda, focus = printout.agenda, printout.focus
    holidays = (note.text for note in day_notes(agenda, day, focus) if note.is_holiday)
    rows = [(tr("Public holiday"), name, "") for name in holidays]
    shown = (e for e in agenda.entries(day, focus) if e.takes_place or e.kind is Kind.LEFT_OUT)
    # A stay is listed on its first day, and again where it runs into a new month.
    earlier = agenda.continuing(day, focus) if day.day == 1 else []
    rows += [_meetup_row(agenda, entry, day) for entry in (*earlier, *shown)]
    return [("" if at else short_date(day), *row) for at, row in enumerate(rows)]


def _meetup_row(agenda: Agenda, entry: Entry, day: date) -> tuple[str, str, str]:
    meetup = agenda.timeline.appointment(entry.key, entry.day)
    names = listed([person.name for person in meetup.people], 12)
    who = f"{meetup.title} ({names})" if meetup.title else meetup.label
    if entry.kind is Kind.LEFT_OUT:
        return tr("Skipped"), who, ""
    if absence := entry_absence(agenda, entry):
        who = f"{who}, {absence}"
    # Not why: busy times are never printed.
    if agenda.exception(entry):
        who = f"{who}, {entry_state(agenda, entry)}"
    hours = entry_hours(agenda, entry) if day == entry.day else until_text(meetup.start, meetup.end)
    return hours, who, meetup.place


def _notes_html(printout: Printout) -> str:
    group = printout.agenda.group
    shown = (each for each in group.relationships if in_focus(each.key, printout.focus))
    rows = [(group.title_of(each.key), each.note) for each in shown if each.note]
    return _table(tr("Private notes"), rows, (34, 66)) if rows else ""


def _table(title: str, rows: Sequence[tuple[str, ...]], widths: tuple[int, ...]) -> str:
    body = "".join(
        "<tr>"
        + "".join(
            f"<td width='{width}%' style='white-space:pre-wrap'>{html.escape(cell)}</td>"
            for cell, width in zip(row, widths, strict=False)
        )
        + "</tr>"
        for row in rows
    )
    return (
        f"<p style='font-size:17px; margin-top:18px'><b>{title}</b></p>"
        f"<table width='100%' cellspacing='0' cellpadding='3'>{body}</table>"
    )


def _paint_list(
    device: QPagedPaintDevice, painter: QPainter, page: QRectF, markup: str, font: QFont
) -> None:
    text = QTextDocument(defaultFont=font, documentMargin=0)
    text.setHtml(markup)
    text.setPageSize(QSizeF(page.size()))
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette = QPalette(QColor("white"))
    for number in range(text.pageCount()):
        if number:
            device.newPage()
        context.clip = page.translated(0, number * page.height())
        painter.save()
        painter.translate(0, -context.clip.top())
        painter.setClipRect(context.clip)
        text.documentLayout().draw(painter, context)
        painter.restore()
