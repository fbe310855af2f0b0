"""The rows that say when a person can meet. Only the weekdays and a cap show unasked."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QSpinBox

from polycal.errors import PolycalError
from polycal.group.fields import PERSON
from polycal.group.values.limits import MAX_DAILY_CAP
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY
from polycal.ui.dialogs.editors import (
    FreeHoursEditor,
    RegionEditor,
    RotaEditor,
    WeekdaysEditor,
    ZoneBox,
)
from polycal.ui.dialogs.form import FormDialog, OptionalRow
from polycal.ui.state.region import likely_region


class _CapBox(QSpinBox):
    """A `least` below zero stands for no limit."""

    def __init__(self, least: int, most: int, cap: int | None, unit: str) -> None:
        super().__init__(minimum=least, maximum=max(most, cap or 0), suffix=f" {unit}")
        self.setValue(least if cap is None else cap)
        self.setMaximumWidth(self.fontMetrics().height() * 9)
        self.setSpecialValueText(tr("No limit") if least < 0 else "")

    def entered(self) -> int | None:
        return None if self.value() < 0 else self.value()


class AvailabilityRows:
    def __init__(self, dialog: FormDialog, person: Person, many: bool = False) -> None:
        """With `many`, no row shows unasked, and one that is not shown changes nothing."""
        self._dialog, self._person, self._many = dialog, person, many
        # By the field's key.
        self._rows: dict[str, OptionalRow] = {}
        self._readers: dict[str, Callable[[], object]] = {}
        group, has_hours = dialog.session.group, person.free_hours is not None
        self._hours = FreeHoursEditor(person, group.options.start)
        free = (self._hours.weekdays() or person.weekdays) - person.if_need_be
        self._weekdays = WeekdaysEditor(free, purpose=tr("free"))
        self._shown_week = self._week()
        if_need_be = WeekdaysEditor(person.if_need_be, "if_need_be", tr("if need be"))
        zone, region = ZoneBox(group.zone_of(person)), RegionEditor(person.public_holidays)
        daily = _CapBox(1, MAX_DAILY_CAP, person.daily_cap, tr("a day"))
        weekly = _CapBox(-1, 7 * MAX_DAILY_CAP, person.weekly_cap, tr("a week"))
        clocks = tr("Their days and hours are on this clock. The calendar stays on {zone}.")

        self._add("days", self._weekdays, is_usual=True)
        self._rows["free_hours"] = dialog.add_optional(
            PERSON["free_hours"].caption(), self._hours, "free_hours", has_hours, removable=False
        )
        self._add("if_need_be", if_need_be, tr("These days are used only to keep someone on time."))
        self._add("rota", RotaEditor(person.rota, dialog.session.today))
        self._add("timezone", zone, clocks.format(zone=group.options.timezone.replace("_", " ")))
        self._add(
            "public_holidays", region, tr("They are not booked on this region’s public holidays.")
        )
        self._add("max_per_week", weekly, is_usual=True)
        self._add("max_per_day", daily)
        if has_hours:
            dialog.form.setRowVisible(self._weekdays, False)
            self._rows["max_per_day"].set_shown(True)

        self._weekdays.edited.connect(lambda: _give_way(if_need_be, self._weekdays))
        if_need_be.edited.connect(lambda: _give_way(self._weekdays, if_need_be))
        self._hours.edited.connect(self._drop_empty_hours)
        self._rows["free_hours"].toggled.connect(self._follow_hours)
        self._rows["max_per_day"].offer.clicked.connect(lambda: daily.setValue(2))
        self._rows["public_holidays"].offer.clicked.connect(lambda: _suggest_region(region, zone))

    def _add(self, key: str, editor: Any, hint: str = "", is_usual: bool = False) -> None:
        """The editor is a widget whose `entered` gives the field's value."""
        field = PERSON[key]
        self._readers[key] = editor.entered
        if is_usual and not self._many:
            self._dialog.add_field(field, editor)
        else:
            is_set = getattr(self._person, field.attribute) != field.default
            self._rows[key] = self._dialog.add_optional(field.caption(), editor, key, is_set, hint)

    def applied(self, person: Person) -> Person:
        """For one person, a row that is not shown means that they have no such rule."""
        changes: dict[str, Any] = {}
        for key, entered in self._readers.items():
            if key not in self._rows or self._rows[key].shown:
                changes[PERSON[key].attribute] = entered()
            elif not self._many:
                changes[PERSON[key].attribute] = PERSON[key].default
        is_same_week = not self._many and self._week() == self._shown_week
        has_hours = self._rows["free_hours"].shown
        if is_same_week and (has_hours or changes["if_need_be"] == person.if_need_be):
            del changes["weekdays"]
        elif has_hours:
            changes |= {"weekdays": EVERY_WEEKDAY, "free_hours": self._hours.free_hours()}
        elif not self._many:
            changes["free_hours"] = None
        return replace(person, **changes)

    def _week(self) -> object:
        """To tell whether it was edited, since the rows cannot show every stored week exactly."""
        return self._hours.free_hours() or self._weekdays.entered()

    def _follow_hours(self, shown: bool) -> None:
        """Hours have weekdays of their own, so they take the place of the plain ones."""
        if shown:
            self._hours.begin_with(self._weekdays.entered())
            if not self._many:
                self._rows["max_per_day"].set_shown(True)
        if self._many:
            self._rows["days"].set_shown(False)
            self._rows["days"].offer.setVisible(not shown)
        else:
            self._dialog.form.setRowVisible(self._weekdays, not shown)

    def _drop_empty_hours(self) -> None:
        if self._hours.is_empty():
            self._rows["free_hours"].set_shown(False)
            self._rows["free_hours"].offer.setFocus()
        elif weekdays := self._hours.weekdays():
            self._weekdays.set_weekdays(weekdays)


def _suggest_region(region: RegionEditor, zone: ZoneBox) -> None:
    with suppress(PolycalError):
        region.set_region(likely_region(zone.entered()))


def _give_way(other: WeekdaysEditor, edited: WeekdaysEditor) -> None:
    other.set_weekdays(other.entered() - edited.entered())
