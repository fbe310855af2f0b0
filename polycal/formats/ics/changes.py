"""What has changed since the last export: for the checklist, and as text to send each person."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from polycal.formats.ics.agenda import when_text
from polycal.formats.ics.checklist import PLAIN, Chore, chores_of
from polycal.formats.ics.ledger import Change, Difference, ExportLedger, count_meetups
from polycal.formats.ics.scope import Scope
from polycal.group.model.group import Group
from polycal.group.values.export_log import (
    Audience,
    ExportLog,
    ExportOptions,
    Shown,
    Source,
)
from polycal.language import counted, listed, tr

_MOST_NEW_LINES = 10


class Changes:
    """How the audience's imported calendars differ from the plan. Slow for a large group."""

    def __init__(self, group: Group, today: date, options: ExportOptions, audience: Audience):
        self.scope = Scope.checked(group, today, options)
        self._ledger = ExportLedger(self.scope, today, only_new=True)
        self.differences = self._ledger.compare_all(audience)
        new = [each.wanted for each in self.differences if each.change is Change.ADD]
        self.new_meetups = count_meetups(new, self.scope)
        self.checklist = chores_of(self.scope, self.differences)

    def ticked_off(self, chores: Iterable[Chore]) -> ExportLog:
        """The log to store once these chores are done."""
        ledger = self._ledger.copy()
        ledger.acknowledge(each for chore in chores for each in chore.differences)
        return replace(self.scope.group.exports, sources=ledger.sources)


def changes_texts(group: Group, people: Iterable[str], today: date) -> list[str]:
    """Since each one's own calendar was exported, or else the group's, and on their own clock."""
    log = group.exports

    @cache
    def changes_of(audience: Audience) -> Changes:
        return Changes(group, today, log.options_of(audience) or ExportOptions(), audience)

    def audience_of(person_id: str) -> Audience:
        return Audience(person_id if log.options_of(Audience(person_id)) else None)

    return [_text(changes_of(audience_of(person_id)), person_id) for person_id in people]


def _text(changes: Changes, person_id: str) -> str:
    group = changes.scope.group
    writer, changed, new = _Lines(changes.scope, person_id), [], list[_Meetup]()
    for each in changes.differences:
        if each.change is not Change.NONE:
            was, now = writer.meetups(each)
            # Within a series, each meetup is known by its usual day.
            moves = [(was.pop(day), now.pop(day)) for day in sorted(was.keys() & now.keys())]
            moves += [(was.pop(a), now.pop(b)) for a, b in list(zip(was, now, strict=False))]
            changed += [(old.day, writer.moved(old, arrival)) for old, arrival in moves]
            changed += [(old.day, writer.cancelled(old)) for old in was.values()]
            new += now.values()
    # An event that is replaced by its like is no news.
    same = {writer.cancelled(each) for each in new} & {line for _, line in changed}
    new = sorted((m for m in new if writer.cancelled(m) not in same), key=lambda m: m.day)
    lines = [line for _, line in sorted(changed) if line not in same]
    lines += map(writer.added, new[:_MOST_NEW_LINES])
    if (more := len(new) - _MOST_NEW_LINES) > 0:
        lines.append(counted(more, tr("And 1 more new meetup"), tr("And {n} more new meetups")))
    title = tr("Changes to {name}’s meetups:") if lines else tr("Nothing has changed for {name}.")
    lines = [title.format(name=group.person[person_id].name), *(f"• {line}" for line in lines)]
    return "\n".join(" ".join(line.split()) for line in lines)


class _Meetup(NamedTuple):
    day: date
    shown: Shown
    # Where they are known.
    place: str = ""
    absent: tuple[str, ...] = ()


class _Lines:
    def __init__(self, scope: Scope, person_id: str) -> None:
        self._scope, self._group, self._person_id = scope, scope.group, person_id

    def meetups(self, difference: Difference) -> tuple[dict[date, _Meetup], dict[date, _Meetup]]:
        """The person's meetups in the event as it was and as it is, without those that stay."""
        held, wanted, source = difference.held, difference.wanted, difference.source
        first = self._scope.first_day(source)
        had = held.occurrences if held else {}
        instances = wanted.event.instances if wanted else {}
        was: dict[date, _Meetup] = {}
        now: dict[date, _Meetup] = {}
        if wanted and self._person_id in wanted.shown.people:
            now = {
                usual: _Meetup(
                    day,
                    replace(wanted.shown, start=details.start, minutes=details.minutes),
                    details.place,
                    self._absent(source, day),
                )
                for usual, day, details in instances.values()
                if day >= first
            }
        if held:
            people = self._scope.people.get(source, source)
            shown = held.shown or Shown(people, None, 0, "", "")
            if self._person_id in shown.people:
                was = {
                    usual: _Meetup(
                        each.day,
                        replace(shown, start=each.start, minutes=each.minutes),
                        "",
                        self._absent(source, each.day),
                    )
                    for usual, each in had.items()
                    if each.day >= first or len(had) == 1 or usual in now
                }
        for usual in was.keys() & now.keys():
            if instances[usual].is_as(had[usual]):
                del was[usual], now[usual]
        return was, {day: each for day, each in now.items() if self._person_id not in each.absent}

    def _absent(self, source: Source, day: date) -> tuple[str, ...]:
        scope = self._scope
        return self._group.absent(scope.people[source], day) if scope.meets(source, day) else ()

    def moved(self, old: _Meetup, new: _Meetup) -> str:
        before, after = self._when(old), self._when(new)
        if after.startswith(before):
            return tr("Changed: {meetup}").format(meetup=self._meetup(new))
        return tr("Moved: {meetup}, instead of {when}").format(
            meetup=self._meetup(new), when=before
        )

    def cancelled(self, old: _Meetup) -> str:
        text = tr("Cancelled: {meetup}")
        if self._person_id in old.absent:
            text = tr("Goes ahead without you: {meetup}")
        return text.format(meetup=self._meetup(old._replace(place="")))

    def added(self, new: _Meetup) -> str:
        return tr("New: {meetup}").format(meetup=self._meetup(new))

    def _meetup(self, meetup: _Meetup) -> str:
        _, shown, place, absent = meetup
        known = self._group.person
        names = [
            known[each].name if each in known else tr("someone who has left the group")
            for each in shown.people
            if each != self._person_id and each not in absent
        ]
        text = tr("{when}, with {names}").format(when=self._when(meetup), names=listed(names))
        if missing := [known[each].name for each in absent if each != self._person_id]:
            text = tr("{names}, without {absent}").format(names=text, absent=listed(missing))
        return f"{text} ({place})" if place else text

    def _when(self, meetup: _Meetup) -> str:
        day, start, minutes = meetup.day, meetup.shown.start, meetup.shown.minutes
        if start is None:
            return PLAIN.when(day, None, minutes)
        begins = datetime.combine(day, start, self._scope.zone_rules.zone)
        zone = ZoneInfo(self._group.zone_of(self._group.person[self._person_id]))
        return when_text(begins, begins + timedelta(minutes=minutes), zone)
