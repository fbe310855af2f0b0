"""A meetup on its way to another day, time or length, by mouse or by keys."""

from dataclasses import replace
from datetime import date, timedelta

from polycal.errors import PolycalError
from polycal.group.edits.meetup_edits import move_meetup
from polycal.group.edits.moving import Move
from polycal.group.edits.one_offs import rule_set_aside
from polycal.group.model.steadiness import slots_of
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.limits import MAX_MEETUP_MINUTES
from polycal.group.values.meetups import Setting
from polycal.language import tr
from polycal.scheduling.masks import between, minutes_in, nearest
from polycal.scheduling.problem import MINUTES_PER_DAY
from polycal.ui.look.text import hours_text, short_date, wall_span
from polycal.ui.state.agenda import Entry
from polycal.ui.state.session import Session
from polycal.ui.views.for_good import ForGood

STEP = 15


class Carry:
    """Aim it, and `day`, `setting` and `refusal` say what dropping it would do."""

    def __init__(self, session: Session, entry: Entry) -> None:
        self._session, self.entry = session, entry
        self._original = session.agenda.setting(entry)
        self._one_off = session.group.one_off_at.get((entry.key, entry.day))
        self.day, self.setting, self.refusal = entry.day, self._original, ""
        # How long after its first day a stay was picked up.
        is_held_later = entry.day < session.day <= session.agenda.last_day(entry)
        self.held = session.day - entry.day if is_held_later else timedelta()
        # Why it stopped short of where it was pulled.
        self._limit = ""
        # None leaves the time to the planner's rules.
        self._start: int | None = None
        self._outcomes: dict[tuple[date, int | None, int], Setting | str] = {}
        self._starts: dict[tuple[date, int], int] = {}

    @property
    def start(self) -> int:
        return minute_of(self.setting.start)

    @property
    def held_day(self) -> date:
        return self.day + self.held

    def is_possible(self, day: date) -> bool:
        """Whether it could be dropped on that day, with no time chosen."""
        return isinstance(self._outcome(day, None, self._original.minutes), Setting)

    def possible_starts(self, day: date) -> int:
        at = (day, self.setting.minutes)
        if at not in self._starts:
            self._starts[at] = self._move(day).possible_starts(self.setting.minutes)
        return self._starts[at]

    def aim_at_day(self, day: date) -> None:
        self._aim(day, None, self._original.minutes)

    def aim_near(self, day: date, minute: int, reach: int = MINUTES_PER_DAY) -> None:
        """At the nearest possible start within `reach` minutes, or else refused right there."""
        minute = min(max(minute, 0), MINUTES_PER_DAY - STEP)
        start = nearest(self.possible_starts(day), minute)
        if start is None or abs(start - minute) > reach:
            start = round(minute / STEP) * STEP
        self._aim(day, start, self.setting.minutes)

    def step(self, direction: int) -> None:
        """On to the next possible start that day, earlier or later."""
        side = between(self.start + 1, MINUTES_PER_DAY) if direction > 0 else between(0, self.start)
        if starts := list(minutes_in(self.possible_starts(self.day) & side)):
            self._aim(self.day, starts[0 if direction > 0 else -1], self.setting.minutes)
        elif 0 <= (beyond := self.start + STEP * direction) < MINUTES_PER_DAY:
            outcome = self._outcome(self.day, beyond, self.setting.minutes)
            self._limit = outcome if isinstance(outcome, str) else ""

    def stretch(self, minute: int, at_start: bool = False) -> None:
        """Pull one end towards that minute of its day, as far as is possible."""
        start, end = self.start, self.start + self.setting.minutes
        minute = round(minute / STEP) * STEP
        if at_start:
            first = min(
                max(minute, 0, end - MAX_MEETUP_MINUTES), end - STEP, MINUTES_PER_DAY - STEP
            )
            tries = [(each, end - each) for each in range(first, max(first + 1, start), STEP)]
        else:
            last = max(min(minute, start + MAX_MEETUP_MINUTES), start + STEP)
            tries = [(start, each - start) for each in range(last, min(last - 1, end), -STEP)]
        possible = (each for each in tries if isinstance(self._outcome(self.day, *each), Setting))
        self._aim(self.day, *next(possible, (start, end - start)))
        wanted = self._outcome(self.day, *tries[0])
        self._limit = wanted if isinstance(wanted, str) else ""

    def hint(self, by_keys: bool) -> str:
        if self.refusal:
            return self.refusal
        text = tr("Enter moves it to {when}") if by_keys else tr("Drop to move it to {when}")
        if self._one_off:
            moved = replace(self._one_off, day=self.day, setting=self.setting)
            remark = self._limit or rule_set_aside(self._session.group, moved)
        else:
            if not slots_of(self._session.group, self.entry.key):
                text = tr("Enter pins it on {when}") if by_keys else tr("Drop to pin it on {when}")
            remark = self._limit or self._giving_way()
        hours = hours_text(*wall_span(self.day, self.setting), self.setting.is_stay)
        return "\n".join(
            filter(None, (text.format(when=f"{short_date(self.day)}, {hours}"), remark))
        )

    def for_good(self) -> ForGood | None:
        """What dropping it could also mean. A new length is only ever this meetup's."""
        is_moved = (self.day, self.setting) != (self.entry.day, self._original)
        if self.refusal or not is_moved or self.setting.minutes != self._original.minutes:
            return None
        return ForGood.offered(self._session, self.entry, self.day, self.setting.start)

    def drop(self) -> None:
        session, key, day, target = self._session, self.entry.key, self.entry.day, self.day
        if (target, self.setting) == (day, self._original):
            return
        start = None if self._start is None else time_of(self._start)
        minutes = None if self.setting.minutes == self._original.minutes else self.setting.minutes
        if session.attempt(
            tr("Change Meetup’s Length") if minutes else tr("Move Meetup"),
            lambda group: move_meetup(group, key, day, target, session.today, start, minutes),
        ):
            session.select_meetup(key, target, self.held_day)

    def _giving_way(self) -> str:
        clash = self._move(self.day).others().why_not(self.entry.key, self.day, self.setting)
        return tr("{clash} Other meetups will make way.").format(clash=clash) if clash else ""

    def _aim(self, day: date, start: int | None, minutes: int) -> None:
        outcome = self._outcome(day, start, minutes)
        self.day, self._start, self._limit = day, start, ""
        if isinstance(outcome, str):
            wanted = self._original.start if start is None else time_of(start)
            self.setting = replace(self._original, start=wanted, minutes=minutes)
            self.refusal = outcome
        else:
            # Put back on its own day, it stays as it was.
            stays = start is None and day == self.entry.day
            self.setting, self.refusal = self._original if stays else outcome, ""

    def _move(self, day: date) -> Move:
        session = self._session
        return Move(session.timeline, self.entry.key, self.entry.day, day, session.today)

    def _outcome(self, day: date, start: int | None, minutes: int) -> Setting | str:
        """What it would get there, or why it cannot go there."""
        at = (day, start, minutes)
        if at not in self._outcomes:
            try:
                chosen = None if start is None else time_of(start)
                self._outcomes[at] = self._move(day).setting(chosen, minutes)
            except PolycalError as error:
                self._outcomes[at] = str(error)
        return self._outcomes[at]
