"""The question that moving a steady meetup raises: only this one, or from now on."""

from dataclasses import dataclass
from datetime import date, time
from typing import Self

from polycal.errors import PolycalError
from polycal.group.edits.slot_edits import can_move_for_good, move_for_good
from polycal.group.model.rhythm_words import usual_time
from polycal.group.values.clock import minute_of
from polycal.language import tr
from polycal.ui.look.text import brief_time, short_date
from polycal.ui.state.agenda import Entry
from polycal.ui.state.session import Selection, Session


@dataclass(frozen=True)
class ForGood:
    """Making a meetup's new day and time the usual ones."""

    session: Session
    entry: Entry
    target: date
    start: time
    caption: str
    # Why it cannot be done, or empty.
    refusal: str

    @classmethod
    def offered(cls, session: Session, entry: Entry, target: date, start: time) -> Self | None:
        """None where there is nothing to ask: they are flexible, or it goes back to its slot."""
        group, (key, day, _) = session.group, entry
        slot = session.agenda.departures.slot_on(key, target)
        if not can_move_for_good(group, key, day) or (slot and slot.start == minute_of(start)):
            return None
        try:
            moved = move_for_good(group, key, day, target, session.today, start)
        except PolycalError as error:
            return cls(session, entry, target, start, tr("From now on"), str(error))
        rhythm, text = usual_time(moved, key, brief_time), tr("From now on: {rhythm}")
        if rhythm == usual_time(group, key, brief_time):
            # Only the weeks differ.
            text = tr("From now on: {rhythm}, counted from {day}")
        caption = text.format(rhythm=rhythm, day=short_date(target))
        return cls(session, entry, target, start, caption, "")

    def apply(self) -> None:
        session, (key, day, _) = self.session, self.entry
        if session.attempt(
            tr("Change Usual Time"),
            lambda group: move_for_good(group, key, day, self.target, session.today, self.start),
        ):
            session.select(Selection(keys=(key,)))
            session.set_day(self.target)
