"""Previews a calendar's busy times, and asks whose they are."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QTableView, QWidget

from polycal.errors import PolycalError
from polycal.group.edits import membership
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY
from polycal.language import counted, tr
from polycal.ui.dialogs.sheet import Sheet
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.table import TOP, Index, Role, set_up_table
from polycal.ui.look.text import one_line, short_date, time_text
from polycal.ui.look.widgets import label, row
from polycal.ui.state.background import Cancelled


def with_busy_times(group: Group, person_id: str, busy: BusyTimes) -> Group:
    return membership.put_people(group, [replace(group.person[person_id], busy=busy)])


class _BusyModel(QAbstractTableModel):
    def __init__(self, busy: BusyTimes, timezone: str) -> None:
        super().__init__()
        self._intervals, self._zone = busy.intervals, ZoneInfo(timezone)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._intervals)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else 2

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return tr("Busy ({zone})").format(zone=self._zone.key) if section else tr("Day")
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        start, end = (moment.astimezone(self._zone) for moment in self._intervals[index.row()])
        return _span(start, end) if index.column() else short_date(start.date(), year=True)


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
        owner = person_id or _likely_owner(group, path)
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
        if person_id is None:
            return
        group, person = self._before, self._before.person[person_id]
        settings = [group.usual_setting(each.key) for each in group.relationships_of[person_id]]
        slots = {(each.start, each.minutes) for each in settings}
        days = {
            day
            for slot in slots or {(group.options.start, group.options.minutes)}
            for day in self._busy.clashing_days(group.options.timezone, *slot)
        }
        if days:
            effect = tr("{name} is busy at a usual meetup time on {days}. The plan avoids those.")
        else:
            effect = tr("None of this falls on a time at which {name} usually meets.")
        count = counted(len(days), tr("1 day"), tr("{n} days"))
        sentences = [effect.format(name=one_line(person.name), days=count)]
        if person.busy:
            sentences.append(tr("This replaces the busy times that were imported before."))
        self.effect.setText(" ".join(sentences))

    def submit(self) -> None:
        person_id, busy = self.whose.value(), self._busy
        if person_id != self._read_as and self._before.person[person_id].timezone:
            try:
                busy, _ = self._read(person_id)
            except Cancelled:
                raise PolycalError(tr("The calendar has not been read to its end.")) from None
        self.group = with_busy_times(self._before, person_id, busy)


def _likely_owner(group: Group, path: Path) -> str | None:
    """Whoever had this file before, or else the one person whose first name is in its name."""
    words = re.findall(r"[^\W_]+", path.stem.casefold())
    had_it = [each for each in group.people if each.busy and each.busy.source == str(path)]
    owners = had_it or [each for each in group.people if each.name_key.split()[0] in words]
    return owners[0].id if len(owners) == 1 else None
