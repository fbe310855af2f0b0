"""The versions of a group that undo and redo step through."""

from dataclasses import dataclass
from datetime import date

from polycal.formats.document.copies import with_identity_of
from polycal.group.edits.history import with_same_past
from polycal.group.model.group import Group

MOST_STEPS = 100


@dataclass
class UndoStep:
    group: Group
    # The edit that led here.
    label: str = ""
    # False while its plan is still to be made or improved.
    settled: bool = True
    # The first day that went by while another version was current.
    behind_from: date | None = None


class UndoHistory:
    """A plan that arrives later belongs to the edit that asked for it: set `current.group`."""

    def __init__(self, group: Group) -> None:
        self._versions = [UndoStep(group, settled=group.plan_is_current)]
        self._index = 0
        self._today = date.min

    @property
    def current(self) -> UndoStep:
        return self._versions[self._index]

    @property
    def undo_label(self) -> str | None:
        return self.current.label if self._index else None

    @property
    def redo_label(self) -> str | None:
        later = self._versions[self._index + 1 :]
        return later[0].label if later else None

    def push(self, group: Group, label: str) -> None:
        version = UndoStep(group, label, self.current.settled and group.plan_is_current)
        self._versions = [*self._versions[: self._index + 1][-MOST_STEPS:], version]
        self._index = len(self._versions) - 1

    def step(self, direction: int) -> None:
        """-1 undoes and 1 redoes. What was exported stays exported, and a copy stays a copy."""
        actual = self.current.group
        self._index = min(max(self._index + direction, 0), len(self._versions) - 1)
        version = self.current
        if version.behind_from and version.behind_from < self._today:
            version.group = with_same_past(version.group, actual, version.behind_from, self._today)
            version.settled = version.settled and version.group.plan_is_current
        version.behind_from = None
        self._carry(actual)

    def swap(self, old: Group, new: Group) -> None:
        """Put `new` wherever `old` still is. The current version gets its id and exports."""
        for version in self._versions:
            if version.group is old:
                version.group = new
        if not _same_identity(old, new):
            self._carry(new)

    def _carry(self, other: Group) -> None:
        if not _same_identity(self.current.group, other):
            self.current.group = with_identity_of(self.current.group, other)

    def pass_days(self, first: date, today: date) -> None:
        """The date has gone from `first` to `today`, forward or back.

        Undoing must not rewrite the days that went by. A version takes them in only when it is
        stepped to, so that a date which was wrong for a while leaves no trace in it.
        """
        self._today = today
        for version in self._versions:
            if version is not self.current and first < today:
                version.behind_from = min(version.behind_from or first, first)


def _same_identity(one: Group, other: Group) -> bool:
    return one.id == other.id and one.exports is other.exports
