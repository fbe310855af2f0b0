"""The rows that say when a person can meet. Only the weekdays and a cap show unasked."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QSpinBox

from polycal.errors import PolycalError
from polycal.group.values.limits import MAX_DAILY_CAP
from polycal.group.values.people import Person
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY
from polycal.ui.dialogs.fields import FreeHoursField, RegionField, RotaField, WeekdaysField, ZoneBox
from polycal.ui.dialogs.form import FormDialog, OptionalRow
from polycal.ui.state.region import likely_region


class AvailabilityRows:
    def __init__(self, dialog: FormDialog, person: Person, many: bool = False) -> None:
        """With `many`, no row shows unasked, and one that is not shown changes nothing."""
        self._dialog, self._person, self._many = dialog, person, many
        group, options = dialog.session.group, dialog.session.group.options
        self._hours = FreeHoursField(person, options.start)
        free = (self._hours.weekdays() or person.weekdays) - person.if_need_be
        self._weekdays = WeekdaysField(free, purpose=tr("free"))
        self._shown_week = self._week()
        self._if_need_be = WeekdaysField(person.if_need_be, "if_need_be", tr("if need be"))
        self._weekly = _cap_box(-1, 7 * MAX_DAILY_CAP, person.weekly_cap, tr("a week"))
        self._weekly.setSpecialValueText(tr("No limit"))
        self._daily = _cap_box(1, MAX_DAILY_CAP, person.daily_cap, tr("a day"))
        self._rota = RotaField(person.rota, dialog.session.today)
        self._zone = ZoneBox(group.zone_of(person))
        self._region = RegionField(person.public_holidays)
        self._add_rows()
        self._weekdays.edited.connect(lambda: _give_way(self._if_need_be, self._weekdays))
        self._if_need_be.edited.connect(lambda: _give_way(self._weekdays, self._if_need_be))
        self._hours.edited.connect(self._drop_empty_hours)
        self._hours_row.toggled.connect(self._follow_hours)
        self._daily_row.offer.clicked.connect(lambda: self._daily.setValue(2))
        self._region_row.offer.clicked.connect(self._suggest_region)

    def _add_rows(self) -> None:
        dialog, person = self._dialog, self._person
        optional, zone = dialog.add_optional, dialog.session.group.options.timezone
        has_hours = person.free_hours is not None
        self._weekdays_row = self._usual_row(tr("Free on"), self._weekdays, "weekdays")
        self._hours_row = optional(
            tr("Free hours"), self._hours, "hours", has_hours, removable=False
        )
        self._if_need_be_row = optional(
            tr("If need be"),
            self._if_need_be,
            "if_need_be",
            bool(person.if_need_be),
            tr("These days are used only to keep someone on time."),
        )
        self._rota_row = optional(tr("Rota"), self._rota, "rota", bool(person.rota))
        self._zone_row = optional(
            tr("Time zone"),
            self._zone,
            "zone",
            bool(person.timezone),
            tr("Their days and hours are on this clock. The calendar stays on {zone}.").format(
                zone=zone.replace("_", " ")
            ),
        )
        self._region_row = optional(
            tr("Holidays"),
            self._region,
            "region",
            bool(person.public_holidays),
            tr("They are not booked on this region’s public holidays."),
        )
        self._weekly_row = self._usual_row(tr("Weekly limit"), self._weekly, "cap")
        self._daily_row = optional(
            tr("Daily limit"), self._daily, "daily_cap", has_hours or person.daily_cap > 1
        )
        if not self._many:
            dialog.form.setRowVisible(self._weekdays, not has_hours)

    def _usual_row(
        self, caption: str, field: WeekdaysField | QSpinBox, name: str
    ) -> OptionalRow | None:
        if self._many:
            return self._dialog.add_optional(caption, field, name, False)
        self._dialog.add(caption, field, name)
        return None

    def applied(self, person: Person) -> Person:
        """For one person, a row that is not shown means that they have no such rule."""
        kept = person if self._many else Person(person.name)
        weekdays, hours = person.weekdays, person.free_hours
        if self._hours_row.shown:
            if self._many or self._week() != self._shown_week:
                weekdays, hours = EVERY_WEEKDAY, self._hours.free_hours()
        elif self._weekdays_row:
            weekdays = self._weekdays.weekdays() if self._weekdays_row.shown else weekdays
        elif self._week() != self._shown_week or self._reluctant(kept) != person.if_need_be:
            weekdays, hours = self._weekdays.weekdays(), None
        weekly = None if self._weekly.value() < 0 else self._weekly.value()
        return replace(
            person,
            weekdays=weekdays,
            free_hours=hours,
            if_need_be=self._reluctant(kept),
            weekly_cap=kept.weekly_cap
            if self._weekly_row and not self._weekly_row.shown
            else weekly,
            daily_cap=self._daily.value() if self._daily_row.shown else kept.daily_cap,
            rota=self._rota.rota() if self._rota_row.shown else kept.rota,
            timezone=self._zone.zone() if self._zone_row.shown else kept.timezone,
            public_holidays=(
                self._region.region() if self._region_row.shown else kept.public_holidays
            ),
        )

    def _reluctant(self, kept: Person) -> frozenset[int]:
        return self._if_need_be.weekdays() if self._if_need_be_row.shown else kept.if_need_be

    def _week(self) -> object:
        """To tell whether it was edited, since the rows cannot show every stored week exactly."""
        return self._hours.free_hours() or self._weekdays.weekdays()

    def _follow_hours(self, shown: bool) -> None:
        """Hours have weekdays of their own, so they take the place of the plain ones."""
        if shown:
            self._hours.begin_with(self._weekdays.weekdays())
            self._daily_row.set_shown(self._daily_row.shown or not self._many)
        if self._weekdays_row:
            self._weekdays_row.set_shown(False)
            self._weekdays_row.offer.setVisible(not shown)
        else:
            self._dialog.form.setRowVisible(self._weekdays, not shown)

    def _drop_empty_hours(self) -> None:
        if self._hours.is_empty():
            self._hours_row.set_shown(False)
            self._hours_row.offer.setFocus()
        elif weekdays := self._hours.weekdays():
            self._weekdays.set_weekdays(weekdays)

    def _suggest_region(self) -> None:
        with suppress(PolycalError):
            self._region.set_region(likely_region(self._zone.zone()))


def _cap_box(least: int, most: int, cap: int | None, unit: str) -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=max(most, cap or 0), suffix=f" {unit}")
    box.setValue(least if cap is None else cap)
    box.setMaximumWidth(box.fontMetrics().height() * 9)
    return box


def _give_way(other: WeekdaysField, edited: WeekdaysField) -> None:
    other.set_weekdays(other.weekdays() - edited.weekdays())
