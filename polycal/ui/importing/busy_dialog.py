"""Previews a calendar's busy times, and asks whose they are."""

from collections.abc import Callable
from datetime import datetime, time
from pathlib import Path
from zoneinfo import ZoneInfo

from PySide6.QtWidgets import QTableView, QWidget

from polycal.errors import PolycalError
from polycal.formats.preview.busy import effect_on, likely_owner
from polycal.group.edits.membership import with_busy_times
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY
from polycal.language import counted, tr
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.table import TextTable, set_up_table
from polycal.ui.look.text import one_line, short_date, time_text
from polycal.ui.look.widgets import label, row
from polycal.ui.state.background import Cancelled


class _BusyModel(TextTable[tuple[datetime, datetime]]):
    def __init__(self, busy: BusyTimes, timezone: str) -> None:
        super().__init__((tr("Day"), tr("Busy ({zone})").format(zone=timezone)), busy.intervals)
        self._zone = ZoneInfo(timezone)

    def text(self, row: tuple[datetime, datetime], column: int) -> str:
        start, end = (moment.astimezone(self._zone) for moment in row)
        return _span(start, end) if column else short_date(start.date(), year=True)


def _span(start: datetime, end: datetime) -> str:
    if start.time() == end.time() == time():
        last = end.date() - DAY
        until = tr("All day, until {day}").format(day=short_date(last))
        return tr("All day") if last == start.date() else until
    end_day = "" if end.date() == start.date() else f"{short_date(end.date())}, "
    return f"{time_text(start.time())} – {end_day}{time_text(end.time())}"


class BusyDialog(Sheet):
    def __init__(
        self,
        parent: QWidget | None,
        group: Group,
        person_id: str | None,
        read: Callable[[str | None], tuple[BusyTimes, list[str]]],
    ) -> None:
        """With no `person_id`, the dialog asks. `read` gives the calendar as someone's."""
        busy, notes = read(person_id)
        self._read, self._read_as = read, person_id
        path = Path(busy.source)
        super().__init__(parent, tr("Import"), tr("Import"))
        self.summary = self.add_heading(path.name)
        self._before, self._busy, self.group = group, busy, group
        times = counted(len(busy.intervals), tr("1 busy time"), tr("{n} busy times"))
        self.summary.setText(
            tr("{times} up to {day}. Only the times are kept, never titles or places.").format(
                times=times, day=short_date(busy.until, weekday=False, year=True)
            )
        )
        people = sorted(group.people, key=lambda person: person.name_key)
        owner = person_id or likely_owner(group, path)
        self.whose = ChoiceBox(((each.id, each.name) for each in people), owner, 20, tr("Choose…"))
        self.whose.currentIndexChanged.connect(self._choose)
        prompt = label(tr("Whose calendar is this?"))
        prompt.setBuddy(self.whose)
        self.effect = label(wrap=True)
        self.table = QTableView()
        set_up_table(self.table, _BusyModel(busy, group.options.timezone), tr("Busy times"))
        self.table.setColumnWidth(0, 22 * self.fontMetrics().averageCharWidth())
        self.table.horizontalHeader().setStretchLastSection(True)

        self.body.addLayout(row(prompt, self.whose, None))
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.effect)
        prompt.setVisible(person_id is None)
        self.whose.setVisible(person_id is None)
        self.show_notes(notes)
        self._choose()
        self.resize(560, 520)

    def _choose(self) -> None:
        person_id = self.whose.value_or_none()
        self.confirm.setEnabled(person_id is not None)
        if person_id is not None:
            self.effect.setText(one_line(effect_on(self._before, person_id, self._busy)))

    def submit(self) -> None:
        person_id, busy = self.whose.value(), self._busy
        if person_id != self._read_as and self._before.person[person_id].timezone:
            try:
                busy, _ = self._read(person_id)
            except Cancelled:
                raise PolycalError(tr("The calendar has not been read to its end.")) from None
        self.group = with_busy_times(self._before, person_id, busy)
