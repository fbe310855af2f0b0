"""What the commands do to the selected meetup or day, and to meetups that have passed."""

from collections.abc import Callable

from polycal.group.edits import history, meetup_edits
from polycal.group.model.group import Group
from polycal.group.values.meetups import OneOff
from polycal.language import tr
from polycal.ui import dialogs
from polycal.ui.context import Context
from polycal.ui.state.agenda import Entry, Kind, people_shown
from polycal.ui.views.grid import Spot


class Meetups:
    def __init__(self, context: Context) -> None:
        self._window, self._session = context.window, context.session
        self._planner, self._background = context.planner, context.background
        self._spot: Spot | None = None

    @property
    def kind(self) -> Kind | None:
        entry = self._session.selected_entry
        return entry.kind if entry else None

    @property
    def is_pinned(self) -> bool:
        entry = self._session.selected_entry
        return bool(entry and entry.movable and (entry.key, entry.day) in self._session.group.pin)

    @property
    def one_off(self) -> OneOff | None:
        entry = self._session.selected_entry
        return self._session.group.one_off_at.get((entry.key, entry.day)) if entry else None

    @property
    def can_change(self) -> bool:
        entry = self._session.selected_entry
        if entry and entry.kind is Kind.HELD:
            return len(entry.key) > 2 or self._has_nights(entry)
        return self.kind in (Kind.PLANNED, Kind.CONTRADICTED, Kind.UNPLANNED)

    def _has_nights(self, entry: Entry) -> bool:
        """A stay that was cut down to one night can still be put right."""
        return self._session.agenda.setting(entry).is_overnight

    def change(self) -> None:
        session, window, entry = self._session, self._window, self._session.selected_entry
        if entry and entry.movable:
            one_off = self.one_off
            dialog = (
                dialogs.OneOffDialog(session, window, one_off)
                if one_off
                else dialogs.MeetupDialog(session, window, entry)
            )
            dialog.add_detour(tr("Find Another Time…"), "find_time", self.find_another_time)
            dialog.open()
        elif entry and entry.kind is Kind.HELD:
            self._correct(entry)
        elif entry and (logged := session.group.recorded(entry.key, entry.day)):
            dialogs.LogMeetupDialog(session, window, entry.day, entry.key, logged=logged).open()

    def _correct(self, held: Entry) -> None:
        def ask_who_came() -> None:
            dialogs.WhoCameDialog(self._session, self._window, held.key, held.day).open()

        if not self._has_nights(held):
            ask_who_came()
            return
        dialog = dialogs.StayEndDialog(self._session, self._window, held)
        if len(held.key) > 2:
            dialog.add_detour(tr("Who Came…"), "who_came", ask_who_came)
        dialog.open()

    def find_another_time(self) -> None:
        if entry := self._session.selected_entry:
            dialogs.AnotherTimeDialog(
                self._session, self._planner, self._background, self._window, entry, self.change
            ).open()

    def point_at(self, spot: Spot) -> None:
        """Where a context menu was asked for, for the commands that it offers."""
        self._spot = spot

    def _take_spot(self) -> Spot:
        """The selected day, with the hour pointed at and whoever is selected or shown."""
        session, spot, self._spot = self._session, self._spot, None
        shown = people_shown(session.focus)
        people = session.selection.people or next(iter(session.selection.keys), shown)
        if spot and spot.day == session.day:
            return spot._replace(people=people or spot.people)
        return Spot(session.day, None, people)

    def add_meetup(self, spot: Spot) -> None:
        """A one-off, or on a day that has passed a meetup to log."""
        session, window, (day, start, people, minutes) = self._session, self._window, spot
        if len(session.group.people) < 2:
            dialogs.AddPeopleDialog(session, window).open()
        elif day < session.today:
            dialogs.LogMeetupDialog(session, window, day, people, start).open()
        else:
            dialogs.OneOffDialog.adding(session, window, day, people, start, minutes).open()

    def add_on_selected_day(self) -> None:
        day, start, people, _ = self._take_spot()
        self.add_meetup(Spot(max(day, self._session.today), start, people))

    def log(self) -> None:
        session, (day, start, people, _) = self._session, self._take_spot()
        dialogs.LogMeetupDialog(
            session, self._window, min(day, session.today), people, start
        ).open()

    def add_time_away(self) -> None:
        group = self._session.group
        person = (*self._take_spot().people, group.me or group.people[0].id)[0]
        dialogs.TimeAwayDialog(self._session, self._window, person).open()

    def add_day_off(self) -> None:
        dialogs.TimeAwayDialog(self._session, self._window, None).open()

    def toggle_pin(self) -> None:
        if self.is_pinned:
            self._edit(tr("Unpin"), meetup_edits.unpin_meetup)
        else:
            self._edit(tr("Pin"), meetup_edits.pin_meetup, self._session.today)

    def toggle_skip(self) -> None:
        if self.kind is Kind.SKIPPED:
            self._edit(tr("Restore Meetup"), meetup_edits.restore_meetup, self._session.today)
        else:
            self._edit(tr("Skip Meetup"), meetup_edits.skip_meetup, self._session.today)

    def toggle_missed(self) -> None:
        missed = self.kind is not Kind.MISSED
        label = tr("Mark as Missed") if missed else tr("Mark as Held")
        self._edit(label, history.mark_missed, missed, self._session.today)

    def _edit(self, label: str, change: Callable[..., Group], *more: object) -> None:
        """`change` takes the group, the selected meetup's key and day, and `more`."""
        if entry := self._session.selected_entry:
            self._session.attempt(label, lambda group: change(group, entry.key, entry.day, *more))

    def can_review(self) -> bool:
        group = self._session.group
        return bool(group.plan and (group.review_from or group.plan.start) < self._session.today)

    def review(self) -> None:
        dialogs.ReviewDialog(self._session, self._window).open()
