"""Adding a relationship, or editing one."""

from dataclasses import replace
from itertools import combinations

from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from polycal.group.edits import membership
from polycal.group.edits.cautions import not_shared
from polycal.group.edits.regrouping import change
from polycal.group.fields import RELATIONSHIP
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.rhythm_words import usual_time
from polycal.group.model.steadiness import slots_of
from polycal.group.planning.unsteady import why_flexible
from polycal.group.values.people import Relationship, tidy_name
from polycal.language import listed, tr
from polycal.ui.dialogs.beginning import BeginningRows, awaits_first_plan
from polycal.ui.dialogs.editors import (
    PeopleEditor,
    QuorumRows,
)
from polycal.ui.dialogs.relationship_form import RelationshipForm
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import brief_time, one_line
from polycal.ui.look.widgets import Remark, button
from polycal.ui.state.session import Selection, Session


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
        self._add_shares([shown] if shown else [])
        self._quorum = QuorumRows(self, shown)
        if shown:
            another = button(tr("Add Another Rhythm…"), self._add_another, name="another_rhythm")
            another.setToolTip(
                tr("Save, and add one more for these people, such as a weekend away")
            )
            self.buttons.addButton(another, self.buttons.ButtonRole.ResetRole)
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
        self._rhythm.edited.connect(self._follow_rhythm)
        self._follow_rhythm()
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

    def _follow_rhythm(self) -> None:
        monthly = self._rhythm.monthly()
        self._steady_row.set_offered(not monthly)
        if isinstance(caption := self.form.labelForField(self._weekdays), QLabel):
            caption.setText(tr("May move to") if monthly else RELATIONSHIP["days"].caption())

    def _follow_people(self) -> None:
        people, group = self._people.people(), self.session.group
        self._time.set_flexible(any(group.person[each].free_hours for each in people))
        self._quorum.set_people(people)
        self._shares.suggest_carers(people or list(group.person))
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
