"""Turns meetups into calendar events: single ones, and repeating series on request."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Self

from polycal.errors import PolycalError
from polycal.formats.ics.events import Details, Event, Instance
from polycal.formats.ics.recurrence import is_weekly, keep_to
from polycal.formats.ics.series import split_into_runs
from polycal.formats.ics.zones import ZoneRules, zone_rules
from polycal.group.model.group import Group
from polycal.group.model.steadiness import Turn, turns
from polycal.group.model.timeline import Timeline
from polycal.group.planning.framing import check_plan
from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.dates import DAY, DateRange, day_of
from polycal.group.values.export_log import Audience, ExportOptions, Source, SourceLog
from polycal.group.values.keys import number_of
from polycal.group.values.limits import LAST_DATE, MAX_MEETUP_DAYS
from polycal.group.values.meetups import OneOff, Setting, Status
from polycal.group.values.people import RelationshipKey, joined_names
from polycal.group.values.plan import Plan
from polycal.language import listed, tr

# Keeps an export to seconds, and its log well within the size of a document.
MAX_MEETUPS = 250_000


@dataclass(frozen=True)
class Scope:
    """The stretch of a group's plan that is exported, and the form that it takes."""

    group: Group
    plan: Plan
    days: DateRange
    options: ExportOptions

    @classmethod
    def checked(cls, group: Group, today: date, options: ExportOptions) -> Self:
        plan = check_plan(group)
        return cls(group, plan, days_covered(plan, today, options, group.one_offs), options)

    @property
    def zone_rules(self) -> ZoneRules:
        return zone_rules(self.group.options.timezone, self.days.first)

    @cached_property
    def people(self) -> dict[Source, RelationshipKey]:
        return people_by_source(self.group) | {s: each.key for s, each in self._one_offs.items()}

    @cached_property
    def _under_way(self) -> dict[Source, tuple[RelationshipKey, date]]:
        """The stays that began before the period and reach into it."""
        group, first, found = self.group, self.days.first, {}
        for meetup in Timeline(group).between(first - DAY * MAX_MEETUP_DAYS, first - DAY):
            at = meetup.key, meetup.day
            is_on = meetup.status in (Status.PLANNED, Status.HELD)
            if is_on and group.setting(*at).last_day(meetup.day) >= first:
                own = one_off.id if (one_off := group.one_off_at.get(at)) else meetup.one_off_id
                if source := (own,) if own else group.source_of.get(meetup.key):
                    found[source] = at
        return found

    @cached_property
    def _one_offs(self) -> dict[Source, OneOff]:
        """With those under way, which are in the history."""
        group, found = self.group, {}
        for source, at in self._under_way.items():
            if (held := group.recorded(*at)) and held.one_off_id:
                sent = group.exports.sources.get(source, SourceLog()).events
                shown = (each.shown.people for each in sent if each.shown)
                people = next((each for each in shown if {*each} == {*held.key}), held.key)
                found[source] = OneOff(
                    people, held.day, group.setting(*at), held.title, source[0], number_of(held.key)
                )
        return found | {(each.id,): each for each in group.one_offs}

    def one_off(self, source: Source) -> OneOff | None:
        return self._one_offs.get(source)

    def first_day(self, source: Source) -> date:
        """The period's, or else that of their stay which is under way."""
        return self._under_way[source][1] if source in self._under_way else self.days.first

    def misses(self, person_id: str | None, source: Source, day: date) -> bool:
        """Whether that gathering goes ahead without them."""
        key = self.people.get(source)
        return bool(person_id and key and person_id in self.group.absent(key, day))

    def attended(self, event: Event, person_id: str | None) -> Event | None:
        """What is left of it for one person's calendar."""
        if not any(self.misses(person_id, event.source, day) for day in event.days):
            return event
        instances = event.instances.values()
        theirs = [each for each in instances if not self.misses(person_id, event.source, each.day)]
        return event.having(theirs).simplified() if theirs else None

    def sources_of(self, audience: Audience) -> list[Source]:
        person = audience.person_id
        if person is None:
            return list(self.people)
        group = self.group
        theirs = [group.source_of[each.key] for each in group.relationships_of.get(person, ())]
        return theirs + [source for source, each in self._one_offs.items() if person in each.people]

    def members(self, source: Source) -> tuple[str, ...]:
        """In the order in which a title names them."""
        return (self.one_off(source) or self.group.relationship[self.people[source]]).people

    def dates(self, source: Source, first: date, last: date) -> list[date]:
        """A one-off is an event of its own, even where it counts for a relationship."""
        if one_off := self.one_off(source):
            return [one_off.day] if first <= one_off.day <= last else []
        key = self.people.get(source, ())
        dates = self.group.dated_plan.dates(key, first, last)
        return [day for day in dates if (key, day) not in self.group.one_off_at]

    def meets(self, source: Source, day: date, person_id: str | None = None) -> bool:
        return bool(self.dates(source, day, day)) and not self.misses(person_id, source, day)

    def details_on(self, source: Source, day: date) -> Details:
        group, key = self.group, self.people[source]
        return self.details(source, group.setting(key, day), group.absent(key, day))

    def details(self, source: Source, setting: Setting, absent: tuple[str, ...] = ()) -> Details:
        options, title, description = self.options, tr("Meetup"), ""
        if not options.discreet:
            title, description = self._words(source, absent)
        reminder = options.reminder_minutes
        if options.all_day and reminder is not None:
            # The event begins at midnight, but the reminder is of the meetup.
            reminder -= minute_of(setting.start)
        whole_days = setting.last_day(self.days.first) - self.days.first
        return Details(
            title,
            "" if options.discreet else setting.place,
            None if options.all_day else setting.start,
            whole_days // timedelta(minutes=1) if options.all_day else setting.minutes,
            self.group.options.timezone,
            reminder,
            description,
        )

    def _words(self, source: Source, absent: tuple[str, ...]) -> tuple[str, str]:
        """The description says who comes wherever the title does not."""
        group = self.group
        relationship = group.relationship.get(self.people[source])
        subject = self.one_off(source) or group.relationship[self.people[source]]
        names = [group.person[person].name for person in subject.people]
        title = subject.title or (relationship and relationship.title) or joined_names(names)
        lines = [] if title == " & ".join(names) else [listed(names, len(names))]
        if absent:
            come = [group.person[each].name for each in subject.people if each not in absent]
            missing = [group.person[each].name for each in subject.people if each in absent]
            text = tr("{names}, without {absent}")
            lines = [
                text.format(names=listed(come, len(come)), absent=listed(missing, len(missing)))
            ]
        if self.options.notes and relationship and relationship.note:
            lines.append(relationship.note)
        return title, "\n".join(lines)

    def details_by_day(self, source: Source) -> dict[date, Details]:
        group, key = self.group, self.people[source]
        days = self.dates(source, self.days.first, self.days.last)
        if not (group.has_planned_time(key) or key in group.own_settings or key in group.quorums):
            return dict.fromkeys(days, self.details(source, group.usual_setting(key)))
        facts = {day: (group.setting(key, day), group.absent(key, day)) for day in days}
        alike = {each: self.details(source, *each) for each in set(facts.values())}
        return {day: alike[each] for day, each in facts.items()}

    def events_for(self, audience: Audience) -> list[Event]:
        events = (
            each for theirs in self.events(self.sources_of(audience)).values() for each in theirs
        )
        return [theirs for each in events if (theirs := self.attended(each, audience.person_id))]

    def events(self, sources: list[Source]) -> dict[Source, list[Event]]:
        found, meetups = {}, 0
        for source in sources:
            details = self.details_by_day(source)
            meetups += len(details)
            if meetups > MAX_MEETUPS:
                raise PolycalError(
                    tr("An export holds at most {most:,} meetups. Choose a shorter period.").format(
                        most=MAX_MEETUPS
                    )
                )
            series = []
            if self.options.series and len(details) > 1:
                make = self._steady_series if self.is_steady(source) else self._series
                series = make(source, details)
            repeating = {day for event in series for day in event.days}
            singles = [Event(source, (d,), details[d]) for d in details if d not in repeating]
            if (began := self.first_day(source)) < self.days.first:
                singles.insert(0, Event(source, (began,), self.details_on(source, began)))
            found[source] = series + singles
        return found

    def is_steady(self, source: Source) -> bool:
        return not self.one_off(source) and bool(self.plan.slots_of(self.people.get(source, ())))

    def can_repeat(self, day: date, details: Details) -> bool:
        """Whether a series, which goes by the zone's yearly rules, puts it at the right time."""
        return details.start is None or self.zone_rules.are_right_for(
            datetime.combine(day, details.start), details.minutes
        )

    def _steady_series(self, source: Source, details: dict[date, Details]) -> list[Event]:
        """One for each usual time of day, from when all of their present slots hold."""
        group, key = self.group, self.people[source]
        slots, usual = self.plan.slots_of(key), group.usual_setting(key)
        step = (slots[0].offsets and group.relationship[key].rhythm.monthly) or slots[0].every
        if isinstance(step, int) and not is_weekly(step):
            return []
        same = {s: self.details(source, replace(usual, start=time_of(s.start))) for s in slots}
        since = day_of(max(slot.begins for slot in slots) - slots[0].every)
        theirs = turns(group, key, self.days.first, self.days.last)
        theirs = [turn for turn in theirs if turn.usual_day > since]
        found = [
            (same[turn.slot], Instance(turn.usual_day, turn.day, details[turn.day]))
            for at, turn in enumerate(theirs)
            if turn.day in details
            and not _overtakes(turn, theirs[max(0, at - len(slots)) : at + len(slots) + 1])
        ]
        # Earlier meetups belong too, unless they had another rhythm.
        earlier = {day for day in details if day <= since} - {turn.day for turn in theirs}
        if all(
            any(details[day] == same[s] and keep_to(step, (day, day_of(s.begins))) for s in slots)
            for day in earlier
        ):
            found += [(details[day], Instance(day, day, details[day])) for day in earlier]
        runs = defaultdict(list)
        for alike, each in found:
            if self.can_repeat(each.usual_day, alike) and self.can_repeat(each.day, each.details):
                runs[alike].append(each)
        series = (Event(source, (), alike, step).having(run) for alike, run in runs.items())
        return [event for event in series if event.step]

    def _series(self, source: Source, details: dict[date, Details]) -> list[Event]:
        """Runs for each time of day in the cycle. A meetup that strays leaves a hole."""
        group, plan, key = self.group, self.plan, self.people[source]
        usual, positions = group.usual_setting(key), defaultdict(set)
        tells_time = not self.options.all_day or self.options.reminder_minutes is not None
        tells_time = tells_time and group.has_planned_time(key)
        for number, minute in plan.relationships[key].starts(minute_of(usual.start)).items():
            if number >= plan.lead_in:
                start = time_of(minute) if tells_time else usual.start
                positions[start].add(number - plan.lead_in)
        series = []
        for start, in_cycle in positions.items():
            same = self.details(source, replace(usual, start=start))
            days = [d for d in details if details[d] == same and self.can_repeat(d, same)]
            runs = split_into_runs(plan, in_cycle, days)
            series += [Event(source, run, same, step) for step, run in runs]
        return series


def _overtakes(turn: Turn, near: list[Turn]) -> bool:
    """Outlook refuses an occurrence that is moved onto or past another."""
    first, last = sorted((turn.usual_day, turn.day or turn.usual_day))
    return any(each.day and each is not turn and first <= each.day <= last for each in near)


def people_by_source(group: Group) -> dict[Source, RelationshipKey]:
    """Who is now in each relationship and one-off."""
    relationships = {group.source_of[key]: key for key in group.relationship}
    return relationships | {(each.id,): each.key for each in group.one_offs}


def days_covered(
    plan: Plan, today: date, options: ExportOptions, one_offs: tuple[OneOff, ...] = ()
) -> DateRange:
    """From today, or else from the plan's start or a one-off before it."""
    first = max(today, min([plan.start, *(each.day for each in one_offs)]))
    return DateRange(first, min(first + DAY * (options.days - 1), LAST_DATE))
