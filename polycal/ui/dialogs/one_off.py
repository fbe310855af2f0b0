"""A meetup of any people outside the plan: one that is to come, or one that has happened."""

from dataclasses import replace
from datetime import date, time

from PySide6.QtWidgets import QLineEdit, QWidget

from polycal.group.edits import history
from polycal.group.edits.cautions import one_off_cautions
from polycal.group.edits.one_offs import likely_start, put_one_off
from polycal.group.model.group import Group
from polycal.group.model.timeline import keys_within
from polycal.group.values.dates import DAY
from polycal.group.values.keys import number_of
from polycal.group.values.limits import MAX_DAYS_AHEAD, MAX_PEOPLE_PER_MEETUP
from polycal.group.values.meetups import Meetup, OneOff, Setting
from polycal.group.values.people import tidy_name
from polycal.language import counted, tr
from polycal.ui.dialogs.editors import CountsForBox, DayEditor, PeopleEditor, StayRow, TimeEditor
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.look.widgets import check_box, label
from polycal.ui.state.session import Session

_WIDTH = 560


def _likely_people(group: Group, people: tuple[str, ...]) -> tuple[str, ...]:
    """At least two: these, or me, with someone whom they usually meet."""
    if len(people) > 1:
        return people[:MAX_PEOPLE_PER_MEETUP]
    first = people[0] if people else group.me or group.people[0].id
    partners = (person for each in group.relationships_of[first] for person in each.people)
    return first, next(person for person in (*partners, *group.person) if person != first)


def _what_it_counts_for(group: Group, box: CountsForBox) -> str:
    """Empty where the box has a choice to offer, and so says it itself."""
    if box.count() > 1:
        return ""
    if (key := box.value()) in group.relationship:
        return tr("It counts for {title}.").format(title=group.title_of(key))
    return tr("These people have no relationship of their own for it to count towards.")


class OneOffDialog(FormDialog):
    """Changes a one-off. `adding` makes the dialog for a new one."""

    @classmethod
    def adding(
        cls,
        session: Session,
        parent: QWidget,
        day: date,
        people: tuple[str, ...],
        start: time | None,
        minutes: int | None,
    ) -> "OneOffDialog":
        """Without a `start`, it follows the people and the day until the user sets one."""
        group, likely = session.group, _likely_people(session.group, people)
        key = people if people in group.relationship else group.key_for(likely)
        usual = group.usual_setting(key)
        setting = Setting(usual.start if start is None else start, minutes or usual.minutes)
        one_off = OneOff(likely, day, setting, number=number_of(key))
        dialog = cls(session, parent, one_off, is_new=True)
        dialog._is_start_chosen, dialog._is_length_chosen = start is not None, bool(minutes)
        dialog._follow_people_and_day()
        return dialog

    def __init__(
        self, session: Session, parent: QWidget, one_off: OneOff, is_new: bool = False
    ) -> None:
        title = tr("Add a Meetup") if is_new else tr("Change Meetup")
        super().__init__(session, parent, title, tr("Add") if is_new else tr("Save"))
        self.setMinimumWidth(_WIDTH)
        self._one_off, setting, today = one_off, one_off.setting, session.today
        self._is_start_chosen = self._is_length_chosen = True
        self._people = PeopleEditor(session.group, one_off.people)
        self._title = QLineEdit(
            one_off.title, placeholderText=tr("Optional, such as “Anniversary”")
        )
        self._day = DayEditor(one_off.day, today, today, today + DAY * MAX_DAYS_AHEAD)
        self._time = TimeEditor(setting.start, setting.minutes)
        self._place = QLineEdit(setting.place, placeholderText=tr("Optional"))
        self._counts = label(role="muted", wrap=True)
        self._counts_for = CountsForBox(session.group, one_off.key, with_quorums=False)
        self.add(tr("Who"), self._people, "people")
        self.add(tr("Counts for"), self._counts_for, "counts_for")
        self.add(tr("Title"), self._title, "title")
        self.add(tr("Day"), self._day, "day")
        self.add(tr("Time"), self._time, "time")
        StayRow(self, self._time, self._day)
        self.add(tr("Place"), self._place, "place")
        self.form.addRow(self._counts)
        self._people.edited.connect(self._follow_people_and_day)
        self._day.edited.connect(self._follow_people_and_day)
        self._counts_for.currentIndexChanged.connect(self._follow_people_and_day)
        self._time.edited.connect(self._keep_time)
        self._follow_people_and_day()

    def _keep_time(self) -> None:
        self._is_start_chosen = self._is_length_chosen = True

    def _follow_people_and_day(self) -> None:
        session, people = self.session, self._people.people()
        self._counts_for.follow(people)
        self.form.setRowVisible(self._counts_for, self._counts_for.count() > 1)
        key, start, minutes = self._counts_for.value(), self._time.start(), self._time.minutes()
        if len(set(key)) < 2:
            self._counts.setText(tr("Choose at least two people."))
            return
        counts = _what_it_counts_for(session.group, self._counts_for)
        self._counts.setText(f"{tr('It happens once.')} {counts}".strip())
        if not self._is_length_chosen:
            minutes = session.group.usual_setting(key).minutes
        if not self._is_start_chosen:
            start = likely_start(session.timeline, key, self._day.day(), minutes)
        self._time.suggest(start, minutes)

    def _entered(self) -> OneOff:
        return replace(
            self._one_off,
            people=self._people.people(),
            day=self._day.day(),
            setting=Setting(
                self._time.start(), self._time.minutes(), tidy_name(self._place.text())
            ),
            title=tidy_name(self._title.text()),
            number=number_of(self._counts_for.value()),
        )

    def warnings(self) -> list[str]:
        return one_off_cautions(self.session.timeline, self._entered(), self.session.today)

    def changed(self, group: Group) -> Group:
        return put_one_off(group, self._entered(), self.session.today)

    def submit(self) -> None:
        self.show_notes([])
        super().submit()
        self.session.select_meetup(self._entered().key, self._day.day())


class LogMeetupDialog(FormDialog):
    """Logs a meetup of these people, or corrects the one that was `logged`."""

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        day: date,
        people: tuple[str, ...],
        start: time | None = None,
        logged: Meetup | None = None,
    ) -> None:
        title = tr("Change Logged Meetup") if logged else tr("Log a Meetup")
        super().__init__(session, parent, title, tr("Save") if logged else tr("Log"))
        self.setMinimumWidth(_WIDTH)
        group, self._logged = session.group, logged
        chosen = people if logged or people in group.relationship else None
        came = tuple(each for each in people if not (logged and each in logged.absent))
        people = _likely_people(group, came)
        own = logged.setting if logged else None
        usual = own or group.usual_setting(chosen or group.key_for(people))
        self._counts_for = CountsForBox(group, chosen, with_quorums=True)
        self._place = own.place if own else ""
        self._people = PeopleEditor(group, people)
        self._day = DayEditor(day, session.today, last=session.today)
        self._title = QLineEdit(logged.title if logged else "")
        self._time = TimeEditor(usual.start if start is None else start, usual.minutes)
        self._within = check_box("", bool(logged and logged.counts_within))
        self._counts = label(role="muted", wrap=True)
        self.add(tr("Who met"), self._people, "people")
        self.add(tr("Counts for"), self._counts_for, "counts_for")
        self.add(tr("When"), self._day, "day")
        self._time_row = self.add_optional(
            tr("Time"), self._time, "time", own is not None or start is not None
        )
        self._stay = StayRow(self, self._time, self._day)
        self._stay.offer(self._time_row.shown)
        self._time_row.toggled.connect(self._stay.offer)
        self._title_row = self.add_optional(
            tr("Title"), self._title, "title", bool(self._title.text())
        )
        self.add("", self._within, "counts_within")
        self.form.addRow(self._counts)
        self._people.edited.connect(self._follow_people)
        self._counts_for.currentIndexChanged.connect(self._follow_people)
        self._follow_people()

    def _follow_people(self) -> None:
        group, people = self.session.group, self._people.people()
        self._counts_for.follow(people)
        self.form.setRowVisible(self._counts_for, self._counts_for.count() > 1)
        within = [
            key for key in keys_within(group, self._counts_for.value()) if set(key) <= set(people)
        ]
        self._within.setText(
            counted(
                len(within),
                tr("Also count it for the 1 relationship among them"),
                tr("Also count it for the {n} relationships among them"),
            )
        )
        self._has_within = bool(within)
        self.form.setRowVisible(self._within, self._has_within)
        self._counts.setText(_what_it_counts_for(group, self._counts_for))
        self.form.setRowVisible(self._counts, bool(self._counts.text()))

    def changed(self, group: Group) -> Group:
        setting = Setting(self._time.start(), self._time.minutes(), self._place)
        if self._logged:
            group = history.forget_logged_meetup(group, self._logged.key, self._logged.day)
        people, key = self._people.people(), self._counts_for.value()
        day, today = self._day.day(), self.session.today
        group = history.log_meetup(
            group,
            people,
            day,
            today,
            counts_for=key,
            counts_within=self._has_within and self._within.isChecked(),
            setting=setting if self._time_row.shown else None,
            title=tidy_name(self._title.text()) if self._title_row.shown else "",
        )
        return history.mark_absent(group, key, day, set(key) - set(people), today)

    def submit(self) -> None:
        super().submit()
        self.session.select_meetup(self._counts_for.value(), self._day.day())
