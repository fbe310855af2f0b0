"""What the editing commands do to the selected people, relationships or meetup."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from polycal.group.edits import history, membership, regrouping
from polycal.group.edits.one_offs import remove_one_off
from polycal.group.edits.regrouping import removal_effects
from polycal.group.model.group import Group
from polycal.group.values.people import RelationshipKey
from polycal.group.values.public_holidays import region_name
from polycal.language import listed, tr
from polycal.ui import dialogs
from polycal.ui.actions.meetups import Meetups
from polycal.ui.context import Context
from polycal.ui.look.text import short_date
from polycal.ui.panels.notices import Offer
from polycal.ui.state.agenda import Entry, in_focus
from polycal.ui.state.region import likely_region
from polycal.ui.state.session import Selection

_MOST_EFFECTS = 3


class Editing(QObject):
    # Something was removed without asking, which Undo brings back.
    removed = Signal(str)

    def __init__(self, context: Context, meetups: Meetups) -> None:
        super().__init__(context.window)
        self._window, self._session = context.window, context.session
        self._notices, self._meetups = context.notices, meetups
        self._session.edited.connect(self._offer_holidays)

    def add_relationship(self, *people: str) -> None:
        """Of these people, or else those selected. It may be a further one of theirs."""
        session = self._session
        people = people or session.selection.people
        if len(session.group.people) < 2:
            dialogs.AddPeopleDialog(session, self._window).open()
        else:
            dialogs.RelationshipDialog(session, self._window, people).open()

    def add_rhythm(self) -> None:
        [key] = self.selected_relationships()
        self.add_relationship(*self._session.group.relationship[key].people)

    def edit_selection(self) -> None:
        session, people = self._session, self._session.selection.people
        if self._meetups.can_change:
            self._meetups.change()
        elif len(people) == 1:
            dialogs.PersonDialog(session, self._window, people[0]).open()
        elif people:
            dialogs.PeopleDialog(session, self._window, people).open()
        else:
            self.edit_relationships()

    def selected_relationships(self) -> tuple[RelationshipKey, ...]:
        """Those selected, or all of the selected people's."""
        group, selection = self._session.group, self._session.selection
        theirs = (each.key for p in selection.people for each in group.relationships_of[p])
        chosen = filter(group.relationship.__contains__, selection.keys)
        return tuple(dict.fromkeys([*chosen, *theirs]))

    def edit_relationships(self) -> None:
        session, keys = self._session, self.selected_relationships()
        if len(keys) == 1:
            shown = session.group.relationship[keys[0]]
            dialogs.RelationshipDialog(session, self._window, shown=shown).open()
        elif keys:
            dialogs.RelationshipsDialog(session, self._window, keys).open()

    def edit_settings(self) -> None:
        dialogs.GroupSettingsDialog(self._session, self._window).open()

    def select_all_relationships(self) -> None:
        session = self._session
        shown = (key for key in session.group.relationship if in_focus(key, session.focus))
        session.select(Selection(keys=tuple(shown)))

    def remove_selection(self) -> None:
        session = self._session
        group, people, keys = session.group, session.selection.people, session.selection.keys
        if entry := session.selected_entry:
            self._remove_meetup(entry)
            return
        if people:
            names = [group.person[each].name for each in people]
            effects = removal_effects(history.advance(group, session.today), people)
            done = session.attempt(
                tr("Remove Person"), partial(regrouping.remove_people, ids=people)
            )
        else:
            names, effects = list(map(group.title_of, keys)), []
            done = session.attempt(
                tr("Remove Relationship"), partial(membership.remove_relationships, keys=keys)
            )
        if more := len(effects[_MOST_EFFECTS:]):
            effects[_MOST_EFFECTS:] = [tr("And {n} more like these.").format(n=more)]
        if done:
            removed = tr("Removed {names}.").format(names=listed(names, most=3))
            self.removed.emit(" ".join([removed, *effects]))

    def _remove_meetup(self, entry: Entry) -> None:
        session, one_off = self._session, self._meetups.one_off
        title = session.timeline.appointment(entry.key, entry.day).label

        def change(group: Group) -> Group:
            if one_off:
                return remove_one_off(group, one_off.id, session.today)
            return history.forget_logged_meetup(group, entry.key, entry.day)

        if session.attempt(tr("Remove Meetup"), change):
            text = tr("Removed {title} on {day}.")
            self.removed.emit(text.format(title=title, day=short_date(entry.day)))

    def _offer_holidays(self, before: Group) -> None:
        """After an import that makes the first plan. A dialog that does so has asked already."""
        session, group = self._session, self._session.group
        if _keeps_holidays(group):
            self._notices.withdraw("holidays")
        elif group.relationships and not (before.relationships or QApplication.activeModalWidget()):
            offers: list[Offer] = [(tr("Choose a Region…"), self.edit_settings)]
            if region := likely_region(group.options.timezone):
                keep = partial(replace, public_holidays=region)
                caption = tr("Avoid Holidays in {region}").format(region=region_name(region))
                offers.insert(0, (caption, partial(session.attempt, tr("Public Holidays"), keep)))
            self._notices.post("holidays", tr("Meetups may fall on public holidays."), *offers)


def _keeps_holidays(group: Group) -> bool:
    """Whether the group names a region, or else someone in every relationship does."""
    return bool(group.public_holidays) or all(
        any(person.public_holidays for person in group.people_in(key)) for key in group.relationship
    )
