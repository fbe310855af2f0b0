"""What holds for the whole group."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from polycal.group.edits.cautions import newly_impossible
from polycal.group.fields import GROUP, OPTIONS
from polycal.group.model.group import Group
from polycal.group.values.limits import MAX_FIXED_DAYS
from polycal.group.values.people import tidy_name
from polycal.language import tr
from polycal.scheduling.problem import Pace
from polycal.ui.dialogs.beginning import BeginningRows
from polycal.ui.dialogs.editors import PersonBox, RangesEditor, TimeEditor, ZoneBox
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import check_box
from polycal.ui.state.session import Session


class GroupSettingsDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, tr("Group Settings"), tr("Save"))
        group, options = session.group, session.group.options
        self._name = QLineEdit(group.name, placeholderText=tr("Also names the exported calendar"))
        self._me = PersonBox(group)
        self._me.add_choice("", tr("Nobody in particular"))
        self._me.set_value(group.me or "")
        self._me.setToolTip(tr("Show and Export offer this person first."))
        paces = {
            Pace.WISHED: tr("As often as asked, and no more"),
            Pace.FASTEST: tr("As often as possible, in proportion to the rates"),
        }
        self._pace = ChoiceBox(paces.items(), options.pace)
        self._steady = check_box(
            tr("Keep each relationship on the same day and time"), options.steady
        )
        self._steady.setToolTip(
            tr("Otherwise days shift from week to week, to keep every wait as short as can be.")
        )
        self._zone = ZoneBox(options.timezone)
        self._time = TimeEditor(options.start, options.minutes)
        self._fixed = QSpinBox(maximum=MAX_FIXED_DAYS, value=options.fixed_days)
        self._fixed.setSuffix(" " + tr("days, once the plan is in use"))
        self._days_off = RangesEditor(group.days_off, session.today, tr("+ Add days off"))
        self.add_field(GROUP["name"], self._name)
        self.add(tr("I am"), self._me, "me")
        self.add_field(OPTIONS["pace"], self._pace)
        self.add_field(OPTIONS["steady"], self._steady)
        self.add_field(OPTIONS["time"], self._time)
        self.add_field(OPTIONS["timezone"], self._zone)
        self.add_field(OPTIONS["fixed_days"], self._fixed)
        self._beginning = BeginningRows(self, is_first_plan=False)
        self.add_field(GROUP["days_off"], self._days_off)

    def changed(self, group: Group) -> Group:
        options = replace(
            group.options,
            pace=self._pace.value(),
            steady=self._steady.isChecked(),
            timezone=self._zone.entered(),
            start=self._time.start(),
            minutes=self._time.minutes(),
            fixed_days=self._fixed.value(),
        )
        return replace(
            self._beginning.applied(group),
            name=tidy_name(self._name.text()),
            me=self._me.value() or None,
            options=options,
            days_off=self._days_off.ranges(),
        )

    def warnings(self) -> list[str]:
        before, after = self.session.group, self.changed(self.session.group)
        is_same = before.options == after.options
        return [] if is_same else newly_impossible(before, after, after.relationship)

    def submit(self) -> None:
        super().submit()
        self._beginning.show_first_day()
