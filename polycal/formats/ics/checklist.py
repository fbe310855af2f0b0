"""What importing cannot put right: the events to move, change or delete by hand."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import permutations
from typing import NamedTuple

from polycal.formats.ics.events import Details, Event, Instance
from polycal.formats.ics.ledger import Change, Difference, Issued
from polycal.formats.ics.recurrence import describe, holes, keep_to, step_of
from polycal.formats.ics.scope import Scope
from polycal.group.values.export_log import Occurrence, Sent, Source
from polycal.group.values.monthly import MonthlyDay
from polycal.group.values.people import joined_names
from polycal.language import listed, tr, weekday_name
from polycal.scheduling.problem import MINUTES_PER_DAY


class Spelling(NamedTuple):
    """How to write days and times. The window uses the locale's forms."""

    day: Callable[[date], str] = lambda day: f"{weekday_name(day.weekday())} {day}"
    clock: Callable[[time], str] = lambda start: f"{start:%H:%M}"

    def when(self, day: date, start: time | None, minutes: int) -> str:
        end = datetime.combine(day, start or time()) + timedelta(minutes=minutes)
        first, last = self.day(day), self.day(end.date())
        if start is not None:
            first, last = f"{first}, {self.clock(start)}", f"{last}, {self.clock(end.time())}"
            if minutes <= MINUTES_PER_DAY:
                return f"{first}–{self.clock(end.time())}"
        return tr("{first} until {last}").format(first=first, last=last) if minutes else first


PLAIN = Spelling()


@dataclass(frozen=True)
class Chore:
    # As the calendar shows it.
    title: str
    held: Sent
    # Its days from the first that needs work on, or else its last.
    days: tuple[date, ...]
    wanted: Issued | None
    # One for each calendar that has the event.
    differences: tuple[Difference, ...]

    @property
    def is_deletion(self) -> bool:
        return self.wanted is None

    @property
    def is_move(self) -> bool:
        if self.wanted is None:
            return False
        was, now = self.held.shown, self.wanted.shown
        if was is None:
            # Nothing but the zone's rules can have changed an event of the same content.
            same_content = self.held.content == self.wanted.event.details.digest
            return same_content or self.held.days != self.wanted.event.days
        is_rearranged = self.held.days != self.wanted.event.days or self._strays(self.wanted)
        return bool(is_rearranged) or replace(was, people=now.people) != now

    def event_text(self, spelling: Spelling = PLAIN) -> str:
        line = tr("{day}: {title}")
        if self.is_deletion and len(self.days) > 1:
            line = tr("{day}: {title}, and the rest of that series")
        return line.format(day=spelling.day(self.days[0]), title=self.title)

    def instruction(self, spelling: Spelling = PLAIN) -> str:
        if self.wanted is None:
            if len(self.held.days) == 1:
                return tr("Delete it")
            is_whole = self.days == self.held.days
            return tr("Delete the series") if is_whole else tr("Delete this and following events")
        details, steps = self.wanted.event.details, []
        if self.is_move:
            steps += self._moves(self.wanted, spelling)
        if self.title != _one_line(details.title):
            steps.append(tr("Rename it “{title}”").format(title=_one_line(details.title)))
        as_it_was = replace(details, title=self.title)
        if was := self.held.shown:
            as_it_was = replace(as_it_was, start=was.start, minutes=was.minutes)
        if as_it_was.digest != self.held.content:
            steps.append(_other_details(details, knows_time=bool(was), spelling=spelling))
        else:
            steps += self._own_details(self.wanted, spelling)
        return ". ".join(steps)

    def line(self, spelling: Spelling = PLAIN) -> str:
        return f"{self.event_text(spelling)}. {self.instruction(spelling)}."

    def _moves(self, wanted: Issued, spelling: Spelling) -> list[str]:
        old, new, now = self.held.occurrences, wanted.event.instances, wanted.shown
        start = spelling.when(min(new), now.start, now.minutes)
        if len(old) == len(new) == 1:
            return [tr("Move it to {when}").format(when=start)]

        def when(instance: Instance) -> str:
            return spelling.when(instance.day, instance.details.start, instance.details.minutes)

        if (step := wanted.event.step) and len(old) > 1 and self._changes_rule(wanted.event):
            text = tr("Start the series on {when}, and have it repeat: {rhythm}")
            steps = [text.format(when=start, rhythm=describe(step, new))]
            if days := [spelling.day(day) for day in holes(step, new)]:
                steps.append(tr("Take out {days}").format(days=listed(days, len(days))))
            return steps + [
                tr("Move {day} to {when}").format(day=spelling.day(each.usual_day), when=when(each))
                for each in wanted.event.overrides
            ]
        # A series that keeps none of its days is moved as a whole.
        shift = min(new) - min(old) if old.keys().isdisjoint(new) else timedelta()
        left = sorted(each.day + shift for day, each in old.items() if day + shift not in new)
        within = [day for day in left if day < wanted.event.days[-1]]
        is_cut = len(left) > len(within) + 1
        added = [each for day, each in new.items() if day - shift not in old]
        own, taken_out = wanted.event.overrides, within if is_cut else left
        steps = [
            text.format(days=listed(days, len(days)))
            for text, days in (
                (tr("Take out {days}"), [spelling.day(day) for day in taken_out]),
                (tr("Add {days}"), [when(e) if e in own else spelling.day(e.day) for e in added]),
            )
            if days
        ]
        if is_cut:
            text = tr("Delete {day} and following events")
            steps.append(text.format(day=spelling.day(left[len(within)])))
        text = tr("Move {day} to {when}")
        moved = [(each.day, instance) for each, instance in self._strays(wanted)]
        moved += [(each.usual_day, each) for each in own if shift and each not in added]
        steps += [text.format(day=spelling.day(day), when=when(each)) for day, each in moved]
        was = self.held.shown
        if shift or not steps or (was and (was.start, was.minutes) != (now.start, now.minutes)):
            steps.insert(0, tr("Start the series on {when}").format(when=start))
        return steps

    def _changes_rule(self, event: Event) -> bool:
        """To or from a day of the month, which no shift by so many days can do."""
        old, new = self.held.occurrences.keys(), event.instances.keys()
        if isinstance(event.step, MonthlyDay):
            return not keep_to(event.step, old | new)
        return isinstance(step_of(old), MonthlyDay) and len(new - old) > 1

    def _overridden(self, wanted: Issued) -> list[tuple[Occurrence, Instance]]:
        """Meetups that a series keeps, and that are or were exceptions to it."""
        old, new = self.held.occurrences, wanted.event.instances
        days = {each.usual_day for each in self.held.overrides}
        days |= {each.usual_day for each in wanted.event.overrides}
        return [(old[day], new[day]) for day in sorted(days) if day in old and day in new]

    def _strays(self, wanted: Issued) -> list[tuple[Occurrence, Instance]]:
        """Those of them whose day or time has changed."""
        return [
            (was, now)
            for was, now in self._overridden(wanted)
            if was._replace(content=now.details.digest) != now.as_sent
        ]

    def _own_details(self, wanted: Issued, spelling: Spelling) -> list[str]:
        steps = []
        for was, now in self._overridden(wanted):
            as_it_was = replace(now.details, title=self.title, start=was.start, minutes=was.minutes)
            if self.held.shown and as_it_was.digest != was.content:
                check = _other_details(now.details, knows_time=True, spelling=spelling)
                steps.append(f"{spelling.day(now.day)}: {check}")
        return steps


def chores_of(scope: Scope, differences: Iterable[Difference]) -> tuple[Chore, ...]:
    """In order of date. An event that is wrong in several calendars is one chore."""
    alike: dict[object, Chore] = {}
    for each in differences:
        if each.change is Change.NONE or (held := each.held) is None:
            continue
        key = each.source, held.id, held.sequence, each.wanted and each.wanted.event
        if chore := alike.get(key):
            alike[key] = replace(chore, differences=(*chore.differences, each))
        else:
            first = max(scope.days.first, _first_changed(held, each.wanted))
            days = tuple(day for day in held.days if day >= first) or held.days[-1:]
            title = _one_line(_title(scope, each.source, held))
            alike[key] = Chore(title, held, days, each.wanted, (each,))
    return tuple(sorted(alike.values(), key=lambda chore: (chore.days, chore.title, chore.held.id)))


def _first_changed(held: Sent, wanted: Issued | None) -> date:
    """Where to open the calendar."""
    if wanted is None or held.content != wanted.event.details.digest:
        return date.min
    was, now = held.occurrences, wanted.event.instances
    changed = (each.day for day, each in was.items() if not (day in now and now[day].is_as(each)))
    return min([*changed, *(now.keys() - was.keys())], default=date.min)


def _other_details(details: Details, knows_time: bool, spelling: Spelling) -> str:
    """The log keeps only a digest of these, so it cannot say which of them changed."""
    facts = [tr("place: {place}").format(place=_one_line(details.place) or tr("none"))]
    if details.description:
        facts.append(tr("description: {text}").format(text=_one_line(details.description)))
    if not knows_time and details.start is not None:
        facts.insert(0, tr("time: {time}").format(time=spelling.clock(details.start)))
    if details.reminder_minutes is not None:
        facts.append(tr("its reminder"))
    return tr("Check its details ({facts})").format(facts="; ".join(facts))


def _title(scope: Scope, source: Source, held: Sent) -> str:
    if held.shown and held.shown.title:
        return held.shown.title
    group, last = scope.group, scope.group.exports.last
    if last and last.options.discreet:
        return tr("Meetup")
    if source in scope.people and not held.shown:
        one_off = scope.one_off(source)
        return (one_off and one_off.title) or group.title_of(scope.people[source])
    people = held.shown.people if held.shown else source
    names = [group.person[person].name for person in people if person in group.person]
    if len(names) == len(people):
        return _released_title(scope, names, held)
    if names:
        return tr("{names} & someone who has left the group").format(names=joined_names(names))
    return tr("People who have left the group")


def _released_title(scope: Scope, names: list[str], held: Sent) -> str:
    """polycal 1.0 recorded only a digest, which may still tell the order of a pair's names."""
    last, usual = scope.group.exports.last, scope.group.options
    options = last.options if last else scope.options
    start, minutes = (None, 0) if options.all_day else (usual.start, usual.minutes)
    for title in map(" & ".join, permutations(names[:2])):
        details = Details(title, "", start, minutes, usual.timezone, options.reminder_minutes)
        if details.digest == held.content:
            return title
    return joined_names(names)


def _one_line(text: str) -> str:
    return " ".join(text.split())
