"""Adding a relationship, and editing one or many."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from polycal.errors import PolycalError
from polycal.group.edits import membership
from polycal.group.edits.cautions import newly_impossible, not_shared
from polycal.group.edits.regrouping import change
from polycal.group.fields import RELATIONSHIP
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.rhythm_words import usual_time
from polycal.group.model.steadiness import slots_of
from polycal.group.planning.unsteady import why_flexible
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.limits import FIRST_DATE, MAX_DAYS_AHEAD
from polycal.group.values.meetups import Status
from polycal.group.values.people import Relationship, RelationshipKey, tidy_name
from polycal.language import listed, tr
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY
from polycal.ui.dialogs.beginning import BeginningRows, awaits_first_plan
from polycal.ui.dialogs.editors import (
    OptionalDate,
    PeopleEditor,
    QuorumRows,
    RhythmEditor,
    SharesEditor,
    StayRow,
    TimingEditor,
    WeekdaysEditor,
)
from polycal.ui.dialogs.form import FormDialog
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import brief_time, one_line, short_date
from polycal.ui.look.widgets import Remark, button
from polycal.ui.state.session import Selection, Session

# Room for a list of ticks, so that adding one does not widen the dialog.
_WIDTH = 720


class RelationshipForm(FormDialog):
    """The rows that one relationship and several have in common."""

    def _add_fields(self, shown: Relationship | None, many: bool = False) -> None:
        """With `many`, each row has a tick that says whether to change it."""
        options, today = self.session.group.options, self.session.today
        self.setMinimumWidth(_WIDTH)
        pause = shown.pause_on(today) if shown else None
        self._shown_last_met = self._last_held(shown) if shown else None
        self._shown_resumes = pause.last + DAY if pause else None
        self._rhythm = RhythmEditor(options.pace, shown.rhythm if shown else None, monthly=True)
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
            ("days", self._weekdays, self._weekdays.edited),
            ("time", self._time, self._time.edited),
            ("place", self._place, self._place.textEdited),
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
            if key == "time":
                StayRow(self, self._time.time, self._weekdays)
        self._rhythm.edited.connect(self._tick_monthly_weekday)
        self._weekdays.edited.connect(self._tick_monthly_weekday)

    def _add_shares(self, shown: Sequence[Relationship], first: str) -> None:
        self._shares = SharesEditor(self.session.group, shown, first)
        self._shares_row = self.add_optional(
            RELATIONSHIP["shares"].caption(),
            self._shares,
            "shares",
            any(each.shares for each in shown),
            removable=False,
        )
        self._shares_row.offer.setToolTip(
            tr("Someone stays home with the baby, or there is only one date at a time at the flat")
        )

    def _tick_monthly_weekday(self) -> None:
        """A day of the month could never come on a weekday that is not ticked."""
        monthly, days = self._rhythm.monthly(), self._weekdays.entered()
        if monthly and monthly.weekday not in days:
            others = days if len(days) > 1 else frozenset()
            self._weekdays.set_weekdays(others | {monthly.weekday})
            self._weekdays.edited.emit()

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
        self._siblings = Remark("muted", "other_rhythms")
        self.form.addRow("", self._siblings)
        self._title = QLineEdit(shown.title if shown else "")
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
        self.begin_offer_line()
        self._add_shares([shown] if shown else [], self._people.people()[0])
        self._quorum = QuorumRows(self, shown)
        if shown:
            another = button(tr("+ Another rhythm…"), self._add_another, "quiet", "another_rhythm")
            another.setToolTip(
                tr("Save, and add one more for these people, such as a weekend away")
            )
            self.add_offer(another)
        self._beginning = BeginningRows(self, True) if awaits_first_plan(session) else None
        self._was_title_offered = False
        self._people.edited.connect(self._follow_people)
        self._follow_people()
        if people[1:]:
            needs_title = not shown and group.relationships_between(people)
            focus_first(self._title if needs_title else self._rhythm)

    def _add_another(self) -> None:
        parent, people = self.parentWidget(), self._people.people()
        self.accept()
        if parent and self.result() == self.DialogCode.Accepted:
            RelationshipDialog(self.session, parent, people).open()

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
        self._rhythm.edited.connect(self._offer_steadiness)
        self._offer_steadiness()
        if shown and (rhythm := usual_time(group, shown.key, brief_time)):
            text = tr("Planned {rhythm}.")
            if shown.rhythm.monthly and slots_of(group, shown.key):
                text = tr("Usually {rhythm}.")
            elif slots_of(group, shown.key):
                text = tr("Usually {rhythm}. To change that, move one of their meetups.")
            elif why_flexible(group, shown.key):
                text = tr("Planned {rhythm}, with no usual day. {reason}")
            summary = self.add_heading(one_line(group.title_of(shown.key)))
            summary.setObjectName("planned_rhythm")
            summary.setText(text.format(rhythm=rhythm, reason=why_flexible(group, shown.key)))

    def _offer_steadiness(self) -> None:
        self._steady_row.set_offered(not self._rhythm.monthly())

    def _follow_people(self) -> None:
        people, group = self._people.people(), self.session.group
        self._time.set_flexible(any(group.person[each].free_hours for each in people))
        self._quorum.set_people(people)
        own = self._shown and self._shown.key
        others = [each for each in group.relationships_between(people) if each.key != own]
        text = tr("They also meet {rhythms}. A title tells this one apart.")
        self._siblings.say(text.format(rhythms=listed(list(map(_titled_rhythm, others)))))
        is_further = bool(others) and not (self._shown and set(people) == set(self._shown.people))
        self.form.setRowVisible(self._siblings, is_further)
        example = tr("Such as “Weekend away”") if others else tr("Such as “House dinner”")
        self._title.setPlaceholderText(example)
        if is_further or (len(people) > 2 and not self._was_title_offered):
            self._was_title_offered = True
            self._title_row.set_shown(True)

    def changed(self, group: Group) -> Group:
        people = self._people.people()
        title = tidy_name(self._title.text()) if self._title_row.shown else ""
        if self._shown:
            old = group.relationship[self._shown.key]
        else:
            blank = Relationship(people, self._rhythm.rhythm(), title=title)
            [old] = membership.numbered(group, [blank])
        note = self._note.text() if self._note_row.shown else ""
        new = replace(
            self._quorum.applied(self._applied(group, old), people),
            title=title,
            steady=self._steady.value() if self._steady_row.shown else None,
            note=old.note if note == one_line(old.note) else tidy_name(note),
        )
        group = (
            change(group, old.key, new)
            if self._shown
            else membership.add_relationships(group, [new])
        )
        group = self._shares.applied(group, [self._entered(group).key])
        return self._beginning.applied(group) if self._beginning else group

    def _entered(self, changed: Group) -> Relationship:
        """Its key may be new, but not its people and title, which no other has."""
        title = tidy_name(self._title.text()) if self._title_row.shown else ""
        entered = changed.titled(self._people.people(), title)
        assert entered is not None
        return entered

    def warnings(self) -> list[str]:
        changed = self.changed(self.session.group)
        entered = self._entered(changed)
        found = list(filter(None, [why_never(changed, entered.key)]))
        if not self._shown:
            found += not_shared(changed, entered)
        elif self._shown.key != entered.key:
            found.append(tr("Its history, pins and calendar events go to these people."))
        return found

    def submit(self) -> None:
        super().submit()
        if self._beginning:
            self._beginning.show_first_day()
        key = self._entered(self.session.group).key
        if not (self._shown and self._shown.key == key):
            self.session.select(Selection(keys=(key,)))


def _titled_rhythm(relationship: Relationship) -> str:
    rhythm = relationship.rhythm.describe()
    if relationship.rhythm.monthly:
        rhythm = tr("on the {day}").format(day=rhythm)
    return f"{rhythm} ({one_line(relationship.title)})" if relationship.title else rhythm


def _likely_people(group: Group, preferred: tuple[str, ...]) -> tuple[str, ...]:
    """Two who have no relationship yet, or else three, who are likelier than a second rhythm."""
    everyone = dict.fromkeys((*preferred[:1], *group.person))
    unrelated = (
        people
        for size in (2, 3)
        for people in combinations(everyone, size)
        if not group.relationships_between(people)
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
        shown = [group.relationship[key] for key in keys]
        first = min(shown, key=lambda each: group.usual_setting(each.key).is_stay)
        self._shows_stay = group.usual_setting(first.key).is_stay
        self._add_fields(first, many=True)
        self._add_shares(shown, first.people[0])
        self._shares_row.set_shown(False)
        self._time.set_flexible(any(group.person[p].free_hours for key in keys for p in key))
        focus_first(self._rhythm)

    def changed(self, group: Group) -> Group:
        changed = [self._applied(group, group.relationship[key]) for key in self._keys]
        if not self._shows_stay and self._time.time.minutes() <= MINUTES_PER_DAY:
            changed = [_still_staying(group, each) for each in changed]
        return self._shares.applied(membership.put_relationships(group, changed), self._keys)

    def warnings(self) -> list[str]:
        if not any(map(self._changes, (self._rhythm, self._time, self._weekdays))):
            return []
        return newly_impossible(self.session.group, self.changed(self.session.group), self._keys)


def _still_staying(group: Group, changed: Relationship) -> Relationship:
    """A stay that is given an evening's time takes its start, and ends when it did."""
    was = group.usual_setting(changed.key)
    if not was.is_stay:
        return changed
    start = group.options.start if changed.start is None else changed.start
    return replace(changed, minutes=was.minutes + minute_of(was.start) - minute_of(start))
