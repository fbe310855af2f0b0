"""Rows about the group as a whole, which the dialog that makes its first plan asks as well."""

from dataclasses import replace

from polycal.group.edits.history import is_under_way
from polycal.group.edits.starting import LATEST_START, first_day, start_plan_on
from polycal.group.fields import GROUP
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY
from polycal.language import tr
from polycal.ui.dialogs.editors import DayEditor, RegionEditor
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.widgets import check_box
from polycal.ui.state.region import likely_region
from polycal.ui.state.session import Session


def awaits_first_plan(session: Session) -> bool:
    return not (session.group.relationships or session.group.history)


class BeginningRows:
    """When the plan starts, while that can change, and whose public holidays it keeps clear."""

    def __init__(self, dialog: FormDialog, is_first_plan: bool) -> None:
        self._dialog, self._session = dialog, dialog.session
        group, today = dialog.session.group, dialog.session.today
        self._first = first_day(group, today)
        day = max(self._first, today + DAY) if is_first_plan else self._first
        self._day = DayEditor(day, today, today, max(day, today + LATEST_START))
        self._can_start = not is_under_way(group, today)
        region = group.public_holidays or likely_region(group.options.timezone)
        is_kept = bool(group.public_holidays or (is_first_plan and region))
        self._keep = check_box(tr("Not on holidays"), is_kept, name="keep_holidays")
        self._keep.setAccessibleName(tr("No meetups on public holidays"))
        self._keep.setToolTip(tr("Nobody is booked on this region’s public holidays."))
        self._region = RegionEditor(region)
        self._region.setObjectName("public_holidays")
        self._region.setEnabled(is_kept)
        self._keep.toggled.connect(self._region.setEnabled)
        dialog.add_field(GROUP["starts_on"], self._day)
        dialog.add_choice(self._keep, self._region)
        self.set_visible(True)

    def set_visible(self, visible: bool) -> None:
        self._dialog.form.setRowVisible(self._day, visible and self._can_start)
        self._dialog.form.setRowVisible(self._region, visible)

    def applied(self, group: Group) -> Group:
        region = self._region.entered() if self._keep.isChecked() else ""
        group, today = replace(group, public_holidays=region), self._session.today
        if not self._can_start or self._day.day() == self._first:
            return group
        return start_plan_on(group, self._day.day(), today)

    def show_first_day(self) -> None:
        """So that a plan which starts next month does not open on an empty one."""
        session = self._session
        if self._can_start:
            session.set_day(max(session.day, first_day(session.group, session.today)))
