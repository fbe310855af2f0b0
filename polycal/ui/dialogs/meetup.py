"""Moving or changing one planned meetup."""

from contextlib import suppress
from dataclasses import replace
from datetime import time

from PySide6.QtWidgets import QLineEdit, QRadioButton, QWidget

from polycal.errors import PolycalError
from polycal.group.edits import meetup_edits
from polycal.group.edits.moving import Move
from polycal.group.model.group import Group
from polycal.group.model.rhythm_words import usual_time
from polycal.group.model.steadiness import slots_of
from polycal.group.values.meetups import Setting
from polycal.group.values.people import tidy_name
from polycal.language import listed, tr
from polycal.ui.dialogs.editors import DayEditor, StayRow, TimeEditor
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.text import brief_time, button_text, one_line, without_text
from polycal.ui.look.widgets import check_box, column, holder, label
from polycal.ui.look.wording import exception_text
from polycal.ui.state.agenda import Entry
from polycal.ui.state.session import Session
from polycal.ui.views.for_good import ForGood


class MeetupDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget, entry: Entry) -> None:
        super().__init__(session, parent, tr("Change Meetup"), tr("Save"))
        group, self._entry = session.group, entry
        self._setting = setting = group.setting(entry.key, entry.day)
        self._was_pinned = (entry.key, entry.day) in group.pin
        self._is_time_chosen = False
        summary = self.add_heading(one_line(group.title_of(entry.key)))
        summary.setText(tr("This changes only this meetup."))
        if slots_of(group, entry.key):
            usual = tr("Usually {rhythm}.").format(rhythm=usual_time(group, entry.key, brief_time))
            summary.setText(exception_text(session.agenda, entry) or usual)
        self._day = DayEditor(entry.day, session.today, session.today)
        self._time = TimeEditor(setting.start, setting.minutes)
        self._place = QLineEdit(setting.place, placeholderText=tr("Optional"))
        self._who = label(wrap=True)
        self._pinned = check_box(tr("Pinned: re-planning leaves it here"), self._was_pinned)
        self.add(tr("Day"), self._day, "day")
        self.add(tr("Time"), self._time, "time")
        StayRow(self, self._time, self._day)
        self.add(tr("Place"), self._place, "place")
        self.add(tr("Who"), self._who, "who")
        self.add("", self._pinned, "pinned")
        self._for_good: ForGood | None = None
        self._only, self._always = QRadioButton(tr("Only this one")), QRadioButton()
        self._only.setObjectName("only_this")
        self._always.setObjectName("from_now_on")
        self._only.setChecked(True)
        self._why_not = label(role="muted", wrap=True, name="why_not_for_good")
        self._reach = holder(column(self._only, self._always, self._why_not, spacing=6))
        self.add(tr("Move"), self._reach, "reach")
        self._always.toggled.connect(self._follow_edit)
        self._place.textEdited.connect(self._check)
        self._day.edited.connect(self._follow_day)
        self._time.edited.connect(self._follow_time)
        self._check()

    def _chosen_time(self) -> tuple[time | None, int | None]:
        return (self._time.start(), self._time.minutes()) if self._is_time_chosen else (None, None)

    def _follow_day(self) -> None:
        """A flexible meetup shows the time that it would get on that day."""
        session, entry, setting = self.session, self._entry, self._setting
        if not self._is_time_chosen:
            move = Move(session.timeline, entry.key, entry.day, self._day.day(), session.today)
            with suppress(PolycalError):
                setting = move.setting() if self._day.day() != entry.day else setting
            self._time.suggest(setting.start, setting.minutes)
        self._check()

    def _follow_time(self) -> None:
        self._is_time_chosen = True
        self._check()

    def _is_moved(self) -> bool:
        is_retimed = self._chosen_time() not in (
            (None, None),
            (self._setting.start, self._setting.minutes),
        )
        return self._day.day() != self._entry.day or is_retimed

    def _check(self) -> None:
        self._pinned.setChecked(self._is_moved() or self._was_pinned)
        self._pinned.setEnabled(not self._is_moved())
        refusal = self._move().refusal(*self._chosen_time()) or ""
        self._offer_for_good(self._is_moved() and not refusal)
        self._show_who(refusal)
        self.error.say(refusal)

    def _show_who(self, refusal: str) -> None:
        """For a gathering that goes ahead without someone, at the day and time entered."""
        group, (key, day, _) = self.session.group, self._entry
        absent = group.absent(key, day)
        if key in group.quorums and self._is_moved() and not refusal:
            setting = self._move().setting(*self._chosen_time())
            free = group.availability.free_people(key, self._day.day(), setting)
            absent = tuple(each for each in key if each not in free)
        people = group.people_in(key)
        coming = listed([each.name for each in people if each.id not in absent], 12)
        missing = without_text([each.name for each in people if each.id in absent])
        self._who.setText(one_line(f"{coming}, {missing}"))
        self.form.setRowVisible(self._who, bool(absent) and not refusal)

    def _offer_for_good(self, is_moved: bool) -> None:
        offer, setting = None, self._setting
        if is_moved:
            offer = ForGood.offered(self.session, self._entry, self._day.day(), self._time.start())
        if offer and (self._time.minutes(), self._place.text()) != (setting.minutes, setting.place):
            text = tr("The usual length and place are changed in Edit Relationship.")
            offer = replace(offer, refusal=offer.refusal or text)
        self._for_good = offer
        self.form.setRowVisible(self._reach, offer is not None)
        self.form.setRowVisible(self._pinned, offer is None)
        if offer:
            self._always.setText(button_text(offer.caption))
            self._always.setEnabled(not offer.refusal)
            self._why_not.setText(offer.refusal)
            self._why_not.setVisible(bool(offer.refusal))
        if offer is None or offer.refusal:
            self._only.setChecked(True)

    def _move(self) -> Move:
        session, entry = self.session, self._entry
        return Move(session.timeline, entry.key, entry.day, self._day.day(), session.today)

    def warnings(self) -> list[str]:
        if not self._is_moved():
            return []
        move = self._move()
        setting = move.setting(*self._chosen_time())
        clash = move.others().why_not(self._entry.key, self._day.day(), setting)
        return [tr("{clash} Another meetup will make way.").format(clash=clash)] if clash else []

    def submit(self) -> None:
        if self._for_good and self._always.isChecked():
            self._for_good.apply()
            return
        key, day, _ = self._entry
        target, today = self._day.day(), self.session.today
        setting = Setting(self._time.start(), self._time.minutes(), tidy_name(self._place.text()))

        def change(group: Group) -> Group:
            if self._is_moved() or (self._pinned.isChecked() and not self._was_pinned):
                group = meetup_edits.move_meetup(
                    group, key, day, target, today, *self._chosen_time()
                )
            group = meetup_edits.change_setting(group, key, target, setting, today)
            if self._was_pinned and not self._pinned.isChecked():
                return meetup_edits.unpin_meetup(group, key, day)
            return group

        self.session.edit(tr("Change Meetup"), change)
        self.session.select_meetup(key, target)
