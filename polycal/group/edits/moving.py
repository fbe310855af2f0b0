"""Where a meetup can go. Others give way unless they are pinned, one-offs or in the fixed days."""

from dataclasses import replace
from datetime import date, time

from polycal.errors import PolycalError
from polycal.group.availability.diary import Diary
from polycal.group.availability.ordinary_week import candidate_starts
from polycal.group.edits.history import is_under_way
from polycal.group.edits.one_offs import other_one_offs, why_not_one_off
from polycal.group.model.obstacles import why_never, why_not_on
from polycal.group.model.timeline import Timeline
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, monday_of
from polycal.group.values.limits import MAX_DAYS_AHEAD
from polycal.group.values.meetups import Meetup, Setting, Status
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.masks import QUARTER_HOURS, nearest


class Move:
    """Taking the meetup of `key` on `day` to the day `target`, which may be the same."""

    def __init__(
        self, timeline: Timeline, key: RelationshipKey, day: date, target: date, today: date
    ) -> None:
        self._timeline, self._group = timeline, timeline.group
        self._key, self._day, self._target, self._today = key, day, target, today
        self._one_off = self._group.one_off_at.get((key, day))
        self._current = self._group.setting(key, day)
        self._resources, self._days_on = {*key, *self._group.things_of(key)}, 1

    def setting(self, start: time | None = None, minutes: int | None = None) -> Setting:
        """What it would have there: without a `start`, the nearest free time. Or else refuses."""
        group, key, target = self._group, self._key, self._target
        wanted = replace(
            self._current,
            start=self._current.start if start is None else start,
            minutes=self._current.minutes if minutes is None else minutes,
        )
        self._days_on = wanted.days_on + 1
        if self._one_off:
            moved = replace(self._one_off, day=target, setting=wanted)
            _refuse(why_not_one_off(group, moved, self._today))
            return wanted
        _refuse(self._why_not_then())
        firm = self.others(only_firm=True)
        if start is None and (choices := self._choices(wanted.minutes)):
            for others in (self.staying(), firm):
                clear = others.open_starts(key, target, wanted.minutes, choices)
                if (minute := nearest(clear, minute_of(wanted.start))) is not None:
                    return replace(wanted, start=time_of(minute))
            _refuse(firm.why_full(key, target))
            raise PolycalError(tr("Meetups that must stay leave no time for it that day."))
        is_same = wanted == self._current
        as_planned = is_same and (target == self._day or not group.own_setting(key, self._day))
        if start is None and as_planned:
            _refuse(why_not_on(group, key, target))
        if start is not None or not (is_same and target == self._day):
            _refuse(why_not_on(group, key, target, wanted))
        _refuse(firm.why_not(key, target, wanted))
        return wanted

    def refusal(self, start: time | None = None, minutes: int | None = None) -> str | None:
        try:
            self.setting(start, minutes)
        except PolycalError as error:
            return str(error)
        return None

    def possible_starts(self, minutes: int | None = None) -> int:
        """The mask of starts that `setting` accepts, among quarter hours and its present one."""
        group, key, target = self._group, self._key, self._target
        length = minutes or self._current.minutes
        among = QUARTER_HOURS | 1 << minute_of(self._current.start)
        if self._one_off:
            is_taken = target != self._day and (key, target) in group.one_off_at
            is_near = 0 <= (target - self._today).days <= MAX_DAYS_AHEAD
            if is_taken or not is_near or group.recorded(key, target):
                return 0
            return other_one_offs(group, self._one_off.id).clear_starts(key, target, length, among)
        if self._why_not_then():
            return 0
        firm = self.others(only_firm=True)
        free = group.availability.free_starts(key, target, length, among)
        return firm.open_starts(key, target, length, free)

    def others(self, only_firm: bool = False) -> Diary:
        """These people's other meetups in the target's week and the days on either side."""
        group, monday, people = self._group, monday_of(self._target), self._resources
        fixed_days = group.options.fixed_days if is_under_way(group, self._today) else 0
        diary, reach = Diary(group), DAY * max(group.longest_meetup_days, self._days_on)
        for meetup in self._timeline.between(monday - reach, monday + DAY * 6 + reach):
            if people.isdisjoint([*meetup.key, *group.things_of(meetup.key)]) or meetup == Meetup(
                self._key, self._day
            ):
                continue
            at = (meetup.key, meetup.day)
            is_firm = (
                (meetup.day - self._today).days < fixed_days
                or meetup.status is not Status.PLANNED
                or at in group.pin
                or at in group.one_off_at
                or at == (self._key, self._target)
            )
            if meetup.status is not Status.MISSED and (is_firm or not only_firm):
                # A logged meetup need not have a time.
                is_timed = meetup.status is Status.PLANNED or meetup.setting
                diary.add(*at, group.setting(*at) if is_timed else None)
        return diary

    def staying(self) -> Diary:
        """The meetups worth keeping clear of. Over a cap, those that can will leave anyway."""
        everyone = self.others()
        return (
            self.others(only_firm=True) if everyone.why_not(self._key, self._target) else everyone
        )

    def _choices(self, minutes: int) -> int:
        """The free starts of a meetup whose time is flexible."""
        availability = self._group.availability
        if candidate_starts(self._group, self._key) != QUARTER_HOURS:
            return 0
        among = availability.offered_starts(self._key, self._target)
        among |= 1 << minute_of(self._current.start)
        return availability.free_starts(self._key, self._target, minutes, among)

    def _why_not_then(self) -> str | None:
        plan, today = self._group.plan, self._today
        if self._day < today:
            return tr("That meetup is in the past.")
        if plan is None or self._target < today:
            return tr("A meetup cannot move into the past.")
        if self._target < plan.start:
            return tr("The plan starts on {day}.").format(day=plan.start)
        if (self._target - today).days > MAX_DAYS_AHEAD:
            return tr("A meetup can be pinned at most 5 years ahead.")
        return why_never(self._group, self._key)


def _refuse(reason: str | None) -> None:
    if reason:
        raise PolycalError(reason)
