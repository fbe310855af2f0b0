"""Editing several relationships at once."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from polycal.group.edits import membership
from polycal.group.edits.cautions import newly_impossible
from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.dialogs.relationship_form import RelationshipForm
from polycal.ui.dialogs.tab_order import focus_first
from polycal.ui.state.session import Session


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
        self._add_shares(shown)
        self._shares.suggest_carers(first.people)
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
