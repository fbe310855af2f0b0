"""Adding a relationship, and editing one or many."""

from dataclasses import replace
from datetime import date
from itertools import combinations

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from polycal.errors import PolycalError
from polycal.group.edits import membership
from polycal.group.edits.cautions import newly_impossible
from polycal.group.edits.regrouping import change_members
from polycal.group.fields import RELATIONSHIP
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.rhythm_words import planned_rhythm
from polycal.group.model.steadiness import slots_of
from polycal.group.planning.unsteady import why_flexible
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.limits import FIRST_DATE, MAX_DAYS_AHEAD
from polycal.group.values.meetups import Status
from polycal.group.values.people import Relationship, RelationshipKey, relationship_key, tidy_name
from polycal.language import tr
from polycal.scheduling.problem import EVERY_WEEKDAY
from polycal.ui.dialogs.beginning import BeginningRows, awaits_first_plan
from polycal.ui.dialogs.editors import (
    OptionalDate,
    PeopleEditor,
    RhythmEditor,
    TimingEditor,
    WeekdaysEditor,
)
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import brief_time, one_line, short_date
from polycal.ui.state.session import Selection, Session

_WIDTH = 580


class RelationshipForm(FormDialog):
    """The rows that one relationship and several have in common."""

    def _add_fields(self, shown: Relationship | None, many: bool = False) -> None:
        """With `many`, each row has a tick that says whether to change it."""
        options, today = self.session.group.options, self.session.today
        self.setMinimumWidth(_WIDTH)
        pause = shown.pause_on(today) if shown else None
        self._shown_last_met = self._last_held(shown) if shown else None
        self._shown_resumes = pause.last + DAY if pause else None
        self._rhythm = RhythmEditor(options.pace, shown.rhythm if shown else None)
        self._time = TimingEditor(options, shown)
        self._place = QLineEdit(shown.place if shown else "", placeholderText=tr("Optional"))
        self._weekdays = WeekdaysEditor(shown.weekdays if shown else EVERY_WEEKDAY)
        self._last_met = OptionalDate(
            tr("Known"), self._shown_last_met, today - DAY, DateRange(FIRST_DATE, today)
        )
        self._pause = OptionalDate(
            tr("Until"),
            self._shown_resumes,
            today + DAY * 28,
            DateRange(today + DAY, today + DAY * MAX_DAYS_AHEAD),
        )
        self._ticks: dict[QWidget, QCheckBox] = {}
        for key, editor, edited in (
            ("rhythm", self._rhythm, self._rhythm.edited),
            ("time", self._time, self._time.edited),
            ("place", self._place, self._place.textEdited),
            ("days", self._weekdays, self._weekdays.edited),
            ("last_met", self._last_met, self._last_met.edited),
            ("paused", self._pause, self._pause.edited),
        ):
            caption = tr("How often") if key == "rhythm" else RELATIONSHIP[key].caption()
            if many:
                tick = self._ticks[editor] = QCheckBox(caption)
                edited.connect(lambda *_, tick=tick: tick.setChecked(True))
                self.take_in(caption, editor, key)
                self.add_choice(tick, editor)
            else:
                self.add(caption, editor, key)

    def _last_held(self, relationship: Relationship) -> date | None:
        session = self.session
        earlier = session.timeline.reading(relationship.key, session.today).last
        recorded = session.timeline.last_recorded(relationship.key)
        return max(filter(None, (earlier, recorded)), default=None)

    def _changes(self, editor: QWidget, differs: bool = True) -> bool:
        return self._ticks[editor].isChecked() if self._ticks else differs

    def _applied(self, group: Group, relationship: Relationship) -> Relationship:
        last_met, resumes = self._last_met.day(), self._pause.day()
        if self._changes(self._rhythm):
            relationship = replace(relationship, rhythm=self._rhythm.rhythm())
        if self._changes(self._time):
            relationship = self._time.applied(relationship)
        if self._changes(self._place):
            relationship = replace(relationship, place=tidy_name(self._place.text()))
        if self._changes(self._weekdays):
            relationship = replace(relationship, weekdays=self._weekdays.entered())
        if self._changes(self._last_met, last_met != self._shown_last_met):
            _check_last_met(group, relationship.key, last_met)
            relationship = replace(relationship, last_met=last_met)
        if self._changes(self._pause, resumes != self._shown_resumes):
            relationship = membership.paused(relationship, self.session.today, resumes)
        return relationship


def _check_last_met(group: Group, key: RelationshipKey, last_met: date | None) -> None:
    for meetup in reversed(group.history):
        if last_met and meetup.day <= last_met:
            return
        if meetup.key == key and meetup.status is not Status.MISSED:
            raise PolycalError(
                tr("{people} met on {date}. If they did not, mark that meetup as missed.").format(
                    people=group.relationship_name(key), date=short_date(meetup.day)
                )
            )


class RelationshipDialog(RelationshipForm):
    """Adds a relationship of these people, or edits the one that is `shown`."""

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        people: tuple[str, ...] = (),
        shown: Relationship | None = None,
    ) -> None:
        title = tr("Edit Relationship") if shown else tr("Add Relationship")
        super().__init__(session, parent, title, tr("Save") if shown else tr("Add"))
        self._shown, group = shown, session.group
        people = shown.people if shown else people
        self._people = PeopleEditor(group, people if people[1:] else _likely_people(group, people))
        self.add(tr("Between"), self._people, "people")
        self._title = QLineEdit(shown.title if shown else "")
        self._title.setPlaceholderText(tr("Such as “House dinner”"))
        self._title_row = self.add_optional(
            RELATIONSHIP["title"].caption(), self._title, "title", bool(self._title.text())
        )
        self._add_fields(shown)
        self._add_steadiness()
        self.form.setRowVisible(self._pause, shown is not None)
        self._note = QLineEdit(one_line(shown.note) if shown else "")
        self._note_row = self.add_optional(
            RELATIONSHIP["note"].caption(),
            self._note,
            "note",
            bool(self._note.text()),
            tr("It is exported only if you ask."),
        )
        self._beginning = BeginningRows(self, True) if awaits_first_plan(session) else None
        self._was_gathering = False
        self._people.edited.connect(self._follow_people)
        self._follow_people()
        if people[1:]:
            focus_first(self._rhythm)

    def _add_steadiness(self) -> None:
        """What the plan has made of them, and a way to differ from the group."""
        group, shown = self.session.group, self._shown
        own = shown.steady if shown else None
        kinds = {
            True: tr("Keep the same day and time"),
            False: tr("Let the day shift, for the shortest waits"),
        }
        self._steady = ChoiceBox(kinds.items(), not group.options.steady if own is None else own)
        self._steady_row = self.add_optional(
            RELATIONSHIP["steady"].caption(), self._steady, "steady", own is not None
        )
        if group.options.steady:
            self._steady_row.offer.setText(tr("+ No usual day"))
        if shown and (rhythm := planned_rhythm(group, shown.key, brief_time)):
            text = tr("Planned {rhythm}.")
            if slots_of(group, shown.key):
                text = tr("Usually {rhythm}. To change that, move one of their meetups.")
            elif why_flexible(group, shown.key):
                text = tr("Planned {rhythm}, with no usual day. {reason}")
            summary = self.add_heading(one_line(group.title_of(shown.key)))
            summary.setObjectName("planned_rhythm")
            summary.setText(text.format(rhythm=rhythm, reason=why_flexible(group, shown.key)))

    def _follow_people(self) -> None:
        people, person = self._people.people(), self.session.group.person
        self._time.set_flexible(any(person[each].free_hours for each in people))
        if len(people) > 2 and not self._was_gathering:
            self._was_gathering = True
            self._title_row.set_shown(True)

    def changed(self, group: Group) -> Group:
        people = self._people.people()
        old = group.relationship[self._shown.key] if self._shown else None
        new = self._applied(group, old or Relationship(people, self._rhythm.rhythm()))
        note = self._note.text() if self._note_row.shown else ""
        new = replace(
            new,
            title=tidy_name(self._title.text()) if self._title_row.shown else "",
            steady=self._steady.value() if self._steady_row.shown else None,
            note=new.note if note == one_line(new.note) else tidy_name(note),
        )
        if old:
            return change_members(membership.put_relationships(group, [new]), old.key, people)
        group = membership.add_relationships(group, [new])
        return self._beginning.applied(group) if self._beginning else group

    def warnings(self) -> list[str]:
        group, key = self.session.group, relationship_key(*self._people.people())
        changed = self.changed(group)
        found = list(filter(None, [why_never(changed, key)]))
        if self._shown and self._shown.key != key:
            found.append(tr("Its history, pins and calendar events go to these people."))
        return found

    def submit(self) -> None:
        super().submit()
        if self._beginning:
            self._beginning.show_first_day()
        key = relationship_key(*self._people.people())
        if not (self._shown and self._shown.key == key):
            self.session.select(Selection(keys=(key,)))


def _likely_people(group: Group, preferred: tuple[str, ...]) -> tuple[str, ...]:
    """Two who have no relationship yet, or else three, since only a gathering can be new."""
    everyone = dict.fromkeys((*preferred[:1], *group.person))
    unrelated = (
        people
        for size in (2, 3)
        for people in combinations(everyone, size)
        if relationship_key(*people) not in group.relationship
    )
    return next(unrelated, (group.people[0].id, group.people[-1].id))


class RelationshipsDialog(RelationshipForm):
    """Changes the same things about several relationships."""

    def __init__(
        self, session: Session, parent: QWidget, keys: tuple[RelationshipKey, ...]
    ) -> None:
        super().__init__(session, parent, tr("Edit Relationships"), tr("Save"))
        self._keys, group = keys, session.group
        summary = self.add_heading(tr("{n} relationships").format(n=len(keys)))
        summary.setText(tr("Only the ticked rows change."))
        self._add_fields(group.relationship[keys[0]], many=True)
        self._time.set_flexible(any(group.person[p].free_hours for key in keys for p in key))
        focus_first(self._rhythm)

    def changed(self, group: Group) -> Group:
        changed = [self._applied(group, group.relationship[key]) for key in self._keys]
        return membership.put_relationships(group, changed)

    def warnings(self) -> list[str]:
        if not (self._changes(self._time) or self._changes(self._weekdays)):
            return []
        return newly_impossible(self.session.group, self.changed(self.session.group), self._keys)
