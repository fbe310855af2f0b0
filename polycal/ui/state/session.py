"""What the window is looking at, and the one route by which every edit goes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from PySide6.QtCore import QObject, QTimer, Signal

from polycal.errors import PolycalError
from polycal.group.edits.history import advance
from polycal.group.edits.starting import first_day
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.planning.framing import check_reach
from polycal.group.planning.steps import adopt
from polycal.group.values.clock import today_in
from polycal.group.values.export_log import ExportLog
from polycal.group.values.limits import FIRST_DATE, LAST_DATE
from polycal.group.values.options import Options
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.ui.state.agenda import Agenda, Entry, Focus
from polycal.ui.state.undo import UndoHistory

_CLOCK_CHECK_MS = 20_000


@dataclass(frozen=True)
class Selection:
    """People, or relationships, or with `day` one meetup of a relationship."""

    people: tuple[str, ...] = ()
    keys: tuple[RelationshipKey, ...] = ()
    day: date | None = None

    def includes(self, key: RelationshipKey) -> bool:
        return key in self.keys or any(person in key for person in self.people)

    def is_meetup(self, entry: Entry) -> bool:
        return self.day == entry.day and self.keys == (entry.key,)


class Session(QObject):
    # The group or today's date changed, in any way.
    changed = Signal()
    # With the group as it was before.
    edited = Signal(object)
    # Another group was opened, or another version by undo or redo.
    opened = Signal()
    stepped = Signal()
    today_changed = Signal()
    day_changed = Signal()
    selection_changed = Signal()
    focus_changed = Signal()
    # A save succeeded or failed, so `modified` may be different.
    save_ended = Signal()
    # A save succeeded, with the group that was written.
    saved = Signal(object)
    # Why an edit by drag, key or menu was not made.
    refused = Signal(str)

    def __init__(self, clock: Callable[[], date] | None, parent: QObject | None = None) -> None:
        """Without `clock`, today is the date in the group's time zone."""
        super().__init__(parent)
        self._clock = clock
        # A stand-in until `open`; asking the system for its time zone is slow.
        self.versions = UndoHistory(Group(options=Options(timezone="UTC")))
        self.today = self.day = self.today_of(self.group)
        self.agenda = Agenda(Timeline(self.group), self.today)
        self.selection = Selection()
        self.focus: Focus = None
        self._saved: Group | None = self.group
        self._being_saved: Group | None = None
        self._untouched = True
        self._timer = QTimer(self, interval=_CLOCK_CHECK_MS)
        self._timer.timeout.connect(self.check_clock)
        self._timer.start()

    @property
    def group(self) -> Group:
        return self.versions.current.group

    @property
    def timeline(self) -> Timeline:
        return self.agenda.timeline

    @property
    def modified(self) -> bool:
        """During a save the file may hold either version, so the group must match both."""
        if self._being_saved is not None and self.group is not self._being_saved:
            return True
        return self.group is not self._saved

    @property
    def selected_entry(self) -> Entry | None:
        day, keys = self.selection.day, self.selection.keys
        return self.agenda.entry(keys[0], day) if day else None

    def today_of(self, group: Group) -> date:
        return self._clock() if self._clock else today_in(group.options.timezone)

    def open(self, group: Group, modified: bool = False, settled: bool = True) -> None:
        """Unless `settled`, the planner goes on to improve the group's plan."""
        self.today = self.today_of(group)
        self.versions = UndoHistory(group)
        self.versions.current.settled = settled and group.plan_is_current
        self._saved = None if modified else group
        self._untouched = group.plan is None and not modified
        self.selection, self.focus = Selection(), None
        self.day = first_day(group, self.today) if group.plan or group.relationships else self.today
        self._refresh()
        self.opened.emit()

    def edit(self, label: str, change: Callable[[Group], Group], plan: Plan | None = None) -> None:
        """One undo step. If `change` raises PolycalError, nothing has happened."""
        self.check_clock()
        before = advance(self.group, self.today)
        group = change(before)
        if plan:
            group = adopt(group, plan)
        elif group == before:
            return
        check_reach(group, self.today)
        self.versions.push(group, label)
        self._untouched = False
        self._refresh()
        self.edited.emit(before)
        # The group may be in another time zone now.
        self.check_clock()

    def attempt(self, label: str, change: Callable[[Group], Group]) -> bool:
        try:
            self.edit(label, change)
        except PolycalError as error:
            self.refused.emit(str(error))
            return False
        return True

    def checkpoint(self, label: str) -> None:
        """An undo step for a re-plan that no edit asked for."""
        self.check_clock()
        self.versions.push(self.group, label)
        self._untouched = False
        self._refresh()

    def step(self, direction: int) -> None:
        self.check_clock()
        self.versions.step(direction)
        self._refresh()
        self.stepped.emit()
        self.check_clock()

    def take_plan(self, plan: Plan, quietly: bool = False) -> None:
        """A plan that comes `quietly` is made again on the next opening, so need not be saved."""
        # Nor does merely looking at a sample or an empty group leave anything to save.
        stays_saved = self._untouched or (quietly and not self.modified)
        self.versions.current.group = adopt(self.group, plan)
        if stays_saved:
            self._saved = self.group
        self._refresh()

    def record_export(self, log: ExportLog) -> None:
        if log != self.group.exports:
            self.versions.current.group = replace(self.group, exports=log)
            self._untouched = False
            self._refresh()

    def begin_save(self) -> Group:
        """The group to write. Edits and undo may go on until `end_save`."""
        self._being_saved = self.group
        return self.group

    def end_save(self, written: Group | None, complete: bool = True) -> None:
        """`written` may have gained a plan, an id or an export's record. None if the save failed.

        Unless `complete`, the file lacks some of it.
        """
        source, shown, self._being_saved = self._being_saved, self.group, None
        if source is not None and written is not None:
            self.versions.swap(source, written)
            self._saved, self._untouched = written if complete else None, False
        if self.group is not shown:
            self._refresh()
        self.save_ended.emit()
        if written is not None:
            self.saved.emit(written)

    def check_clock(self) -> None:
        yesterday, today = self.today, self.today_of(self.group)
        if today != yesterday:
            self.versions.pass_days(yesterday, today)
            self.today = today
            if self.day == yesterday:
                self.day = today
            self._refresh()
            self.today_changed.emit()

    def set_day(self, day: date) -> None:
        day = min(max(day, FIRST_DATE), LAST_DATE)
        if day != self.day:
            self.day = day
            self.day_changed.emit()
        if self.selection.day not in (None, day):
            # A one-off's people may have no relationship.
            known = self.group.relationship
            self.select(Selection(keys=tuple(key for key in self.selection.keys if key in known)))

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def select_meetup(self, key: RelationshipKey, day: date, seen_on: date | None = None) -> None:
        """A stay can be chosen on any of its days, and the calendar stays on that one."""
        entry = self.agenda.entry(key, day)
        self.set_day(min(seen_on, self.agenda.last_day(entry)) if seen_on and entry else day)
        self.select(Selection(keys=(key,), day=day))

    def set_focus(self, focus: Focus) -> None:
        if focus != self.focus:
            self.focus = focus
            self.focus_changed.emit()

    def _refresh(self) -> None:
        group, old = self.group, self.selection
        self.agenda = Agenda(Timeline(group), self.today)
        if self.focus not in group.person and self.focus not in group.relationship:
            self.focus = None
        if not (old.day and self.agenda.entry(old.keys[0], old.day)):
            self.selection = Selection(
                tuple(person for person in old.people if person in group.person),
                tuple(key for key in old.keys if key in group.relationship),
            )
        self.changed.emit()
