"""Meetups that someone moved or deleted in the calendar, and how the plan takes them in."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, time
from zoneinfo import ZoneInfo

from polycal.errors import PolycalError
from polycal.formats.ics.checklist import PLAIN, Spelling
from polycal.group.edits.history import advance, log_meetup, mark_missed
from polycal.group.edits.meetup_edits import move_meetup, skip_meetup
from polycal.group.edits.one_offs import put_one_off, remove_one_off
from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.group.values.keys import number_of
from polycal.group.values.meetups import OneOff, Setting, Status
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.sync.caldav.marks import Span


@dataclass(frozen=True)
class RemoteChange:
    # The event's name on the server.
    name: str
    title: str
    key: RelationshipKey
    # The plan's day for it, or if it is not `planned` any more, the day that polycal last wrote.
    day: date
    planned: bool
    is_deletion: bool
    # Where it was moved to. None too if that cannot be read.
    span: Span | None
    zone: str

    def meetup_text(self, spelling: Spelling = PLAIN) -> str:
        return tr("{day}: {title}").format(day=spelling.day(self.day), title=self.title)

    def change_text(self, spelling: Spelling = PLAIN) -> str:
        if self.is_deletion:
            return tr("Deleted")
        if self.span is None:
            return tr("Moved to a time that polycal cannot read")
        return tr("Moved to {when}").format(when=spelling.when(*self._target(self.span)))

    def __str__(self) -> str:
        return f"{self.meetup_text()}. {self.change_text()} in the calendar."

    def take(self, group: Group, today: date) -> Group:
        """The group with it as a move or a skip. Refuses where the same edit by hand would."""
        group = advance(group, today)
        if self.is_deletion:
            return self._without(group, today)
        if self.span is None:
            raise PolycalError(tr("Its new time cannot be read."))
        if not (self.key and all(person in group.person for person in self.key)):
            raise PolycalError(tr("Its people are no longer in the group."))
        target, start, minutes = self._target(self.span)
        setting, recorded = group.setting(self.key, self.day), group.recorded(self.key, self.day)
        if start is None:
            minutes = _over_whole_days(setting, target, self.span.last_day(ZoneInfo(self.zone)))
        if self.planned and not recorded and target >= today:
            return move_meetup(group, self.key, self.day, target, today, start, minutes or None)
        setting = Setting(start or setting.start, minutes or setting.minutes, setting.place)
        if recorded and target == self.day:
            # A stay under way ends sooner or later than was planned.
            history = (replace(m, setting=setting) if m is recorded else m for m in group.history)
            plan = group.plan and replace(group.plan, basis="")
            return replace(group, history=tuple(history), plan=plan)
        if self.planned and target < today:
            return log_meetup(self._without(group, today), self.key, target, today, setting=setting)
        # Its day has passed, or the plan has dropped it, so there is nothing left to move.
        people = tuple(person.id for person in group.people_in(self.key))
        one_off = OneOff(people, target, setting, number=number_of(self.key))
        if recorded and recorded.status is Status.HELD:
            group = mark_missed(group, self.key, self.day, True, today)
            one_off = replace(one_off, title=recorded.title)
        return put_one_off(group, one_off, today)

    def _without(self, group: Group, today: date) -> Group:
        if one_off := group.one_off_at.get((self.key, self.day)):
            return remove_one_off(group, one_off.id, today)
        if self.day < today:
            return mark_missed(group, self.key, self.day, True, today)
        return skip_meetup(group, self.key, self.day, today)

    def _target(self, span: Span) -> tuple[date, time | None, int]:
        zone = ZoneInfo(self.zone)
        local = span.local_start(zone)
        return span.day(zone), local.time() if local else None, span.length(zone)


def _over_whole_days(setting: Setting, first: date, last: date) -> int:
    """The length of an all-day event with those days, which keeps its times. 0 if unchanged."""
    if setting.last_day(first) == last:
        return 0
    end = (minute_of(setting.start) + setting.minutes - 1) % MINUTES_PER_DAY + 1
    minutes = (last - first).days * MINUTES_PER_DAY + end - minute_of(setting.start)
    if minutes <= MINUTES_PER_DAY:
        raise PolycalError(tr("An all-day event does not say when it ends. Set that in polycal."))
    return minutes


def take_all(
    group: Group, changes: Iterable[RemoteChange], today: date
) -> tuple[Group, dict[RemoteChange, str]]:
    """The group with those that it can take, and why not for each of the others."""
    waiting = sorted(changes, key=lambda each: (not each.is_deletion, each.day))
    # One move may make room for another.
    while True:
        refused = {}
        for change in waiting:
            try:
                group = change.take(group, today)
            except PolycalError as error:
                refused[change] = str(error)
        if len(refused) in (0, len(waiting)):
            return group, refused
        waiting = list(refused)
