"""The events that an export would write, as a table."""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from polycal.formats.ics.events import Event
from polycal.formats.ics.recurrence import describe
from polycal.formats.ics.scope import Scope
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.export_log import Audience
from polycal.language import counted, tr
from polycal.ui.look.table import TextTable, set_up_table
from polycal.ui.look.text import date_range_text, short_date, time_text, until_text, zone_text
from polycal.ui.look.widgets import column, heading, label, row

_PATIENCE_MS = 120
_DATE, _TIME, _TITLE, _PLACE, _REPEATS = range(5)


class Listing(NamedTuple):
    """An export's events in order of time, with what the table must know of them all."""

    days: DateRange
    events: list[Event]
    meetups: int
    has_places: bool
    # The zone of the times, if someone lives in another.
    zone: str


def list_events(scope: Scope, audience: Audience) -> Listing:
    """Slow for a large group, and safe in any thread."""
    events = scope.events_for(audience)
    events.sort(key=lambda event: (event.days[0], event.details.start or time()))
    meetups = sum(len(event.days) for event in events)
    has_places = any(event.details.place for event in events)
    group, zone = scope.group, scope.group.options.timezone
    is_shared = all(group.zone_of(person) == zone for person in group.people)
    return Listing(scope.days, events, meetups, has_places, "" if is_shared else zone)


class _EventModel(TextTable[Event]):
    def text(self, row: Event, column: int) -> str:
        with_year = (self.rows[-1].days[0] - self.rows[0].days[0]).days > 300
        details, hours, repeats = row.details, tr("All day"), ""
        start = datetime.combine(row.days[0], details.start or time())
        end = start + timedelta(minutes=details.minutes)
        if details.start is None and details.minutes:
            hours = tr("Until {day}").format(day=short_date(end.date()))
        elif end - start > DAY:
            hours = f"{time_text(start.time())} {until_text(start, end)}"
        elif details.start is not None:
            hours = f"{time_text(start.time())}–{time_text(end.time())}"
        if row.step:
            repeats = f"{describe(row.step, row.instances)}, {len(row.days)}×"
        day = short_date(row.days[0], year=with_year)
        return (day, hours, details.title, details.place, repeats)[column]


class EventPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._count, self._period = heading(name="count"), label(role="muted")
        headings = tr("Date"), tr("Time"), tr("Title"), tr("Place"), tr("Repeats")
        self._model = _EventModel(headings, [])
        self._counting = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._counting.timeout.connect(lambda: self.clear(tr("Listing the meetups…")))
        self._table = QTableView()
        self._table.setAlternatingRowColors(True)
        self._table.setObjectName("preview")
        set_up_table(self._table, self._model, tr("Events to export"))
        header = self._table.horizontalHeader()
        header.setSectionResizeMode(_TITLE, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(_PLACE, QHeaderView.ResizeMode.Stretch)
        header.setResizeContentsPrecision(40)
        self.setLayout(column(row(self._count, None, self._period), self._table, spacing=6))

    def show_listing(self, listing: Listing) -> None:
        events, meetups = listing.events, listing.meetups
        self._counting.stop()
        self._model.show_rows(events)
        count = counted(meetups, tr("1 meetup"), tr("{n} meetups"))
        if len(events) < meetups:
            as_events = counted(len(events), tr("1 event"), tr("{n} events"))
            count = tr("{meetups} as {events}").format(meetups=count, events=as_events)
        self._count.setText(count if meetups else tr("No meetups in this period"))
        period = date_range_text(listing.days.first, listing.days.last)
        if listing.zone:
            period = tr("{period}, {zone} time").format(period=period, zone=zone_text(listing.zone))
        self._period.setText(period)
        self._table.setColumnHidden(_PLACE, not listing.has_places)
        self._table.setColumnHidden(_REPEATS, len(events) == meetups)
        for part in (_DATE, _TIME, _REPEATS):
            self._table.resizeColumnToContents(part)
            self._table.setColumnWidth(part, self._table.columnWidth(part) + 12)

    def expect_listing(self) -> None:
        """What is shown is out of date, and goes unless the next listing comes at once."""
        if not self._counting.isActive():
            self._counting.start()

    def clear(self, message: str) -> None:
        self._counting.stop()
        self._model.show_rows([])
        self._count.setText(message)
        self._period.clear()
