"""A group's fields, and ways to look them up. Only `Group` is ever made: it adds the rules."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cached_property

from polycal.errors import PolycalError
from polycal.group.values.dates import DateRange
from polycal.group.values.export_log import ExportLog, Original, Source
from polycal.group.values.keys import as_texts, relationship_key
from polycal.group.values.limits import MAX_MEETUP_DAYS
from polycal.group.values.meetups import Engagement, Meetup, OneOff, Pin, Setting, Skip, Status
from polycal.group.values.options import Options
from polycal.group.values.people import (
    Person,
    Relationship,
    RelationshipKey,
    joined_names,
    name_key,
    new_id,
    thing_key,
)
from polycal.group.values.plan import Plan
from polycal.group.values.public_holidays import holiday_name
from polycal.language import tr
from polycal.scheduling.problem import Method, Pace


@dataclass(frozen=True)
class Facts:
    name: str = ""
    people: tuple[Person, ...] = ()
    relationships: tuple[Relationship, ...] = ()
    options: Options = field(default_factory=Options)
    days_off: tuple[DateRange, ...] = ()
    # Meetups before the plan's start, and those logged since, in order of date.
    history: tuple[Meetup, ...] = ()
    # Past meetups from this day on have not been offered for review yet.
    review_from: date | None = None
    pins: tuple[Pin, ...] = ()
    skips: tuple[Skip, ...] = ()
    # Single meetups that differ from their relationship's usual time or place.
    settings: Mapping[tuple[RelationshipKey, date], Setting] = field(default_factory=dict)
    plan: Plan | None = None
    exports: ExportLog = field(default_factory=ExportLog)
    id: str = field(default_factory=lambda: new_id() + new_id())
    # The region whose public holidays everyone keeps clear.
    public_holidays: str = ""
    # The id of the person who keeps this document.
    me: str | None = None
    # The plan books nothing before this day.
    starts_on: date | None = None
    one_offs: tuple[OneOff, ...] = ()
    # For a copy: the document that it was made from, the one which that was made from, and so on.
    originals: tuple[Original, ...] = ()

    @property
    def original(self) -> Original | None:
        """The nearest of a copy's originals that calendars follow, or else the first of all."""
        followed = (each for each in self.originals if each.exports.ever_exported)
        return next(followed, self.originals[-1] if self.originals else None)

    @cached_property
    def person(self) -> dict[str, Person]:
        return {person.id: person for person in self.people}

    @cached_property
    def relationship(self) -> dict[RelationshipKey, Relationship]:
        return {relationship.key: relationship for relationship in self.relationships}

    @cached_property
    def relationships_of(self) -> dict[str, list[Relationship]]:
        found: dict[str, list[Relationship]] = {person.id: [] for person in self.people}
        for relationship in self.relationships:
            for person_id in relationship.people:
                found[person_id].append(relationship)
        return found

    @cached_property
    def _by_people(self) -> dict[frozenset[str], list[Relationship]]:
        found: dict[frozenset[str], list[Relationship]] = {}
        for relationship in self.relationships:
            found.setdefault(frozenset(relationship.people), []).append(relationship)
        return found

    def relationships_between(self, people: Iterable[str]) -> list[Relationship]:
        """Those of exactly these people."""
        return self._by_people.get(frozenset(people), [])

    def titled(self, people: Iterable[str], title: str) -> Relationship | None:
        """Titles that differ only in letter case or spacing are one."""
        theirs = self.relationships_between(people)
        return next((each for each in theirs if name_key(each.title) == name_key(title)), None)

    def key_for(self, people: Iterable[str], title: str = "") -> RelationshipKey:
        """What a meetup of theirs counts for: the one with its title, or else the most frequent."""
        key = relationship_key(*people)
        usual = max(self.relationships_between(key), key=lambda r: r.rhythm.rate, default=None)
        found = (title and self.titled(key, title)) or usual
        return found.key if found else key

    @cached_property
    def _by_name(self) -> dict[str, Person]:
        return {person.name_key: person for person in self.people}

    def find_person(self, name: str) -> Person | None:
        return self._by_name.get(name_key(name))

    def named(self, name: str) -> Person:
        if person := self.find_person(name):
            return person
        raise PolycalError(tr("Nobody in the group is called “{name}”.").format(name=name))

    def people_in(self, key: RelationshipKey) -> tuple[Person, ...]:
        ids = self.relationship[key].people if key in self.relationship else key
        return tuple([self.person[person_id] for person_id in ids])

    def names_of(self, key: RelationshipKey) -> str:
        """Past five, the rest are counted."""
        return joined_names([person.name for person in self.people_in(key)])

    def relationship_name(self, key: RelationshipKey) -> str:
        """To stand in a sentence: the people's names, and which it is if they have several."""
        relationship = self.relationship.get(key)
        if relationship is None or len(self.relationships_between(key)) == 1:
            return self.names_of(key)
        return f"{self.names_of(key)} ({relationship.title or relationship.rhythm.describe()})"

    def title_of(self, key: RelationshipKey) -> str:
        """For a label: its title, or else its people's names. Both, if others share it."""
        title = self.relationship[key].title if key in self.relationship else ""
        if title and self._bearers_of_title[title] > 1:
            return f"{self.names_of(key)} ({title})"
        return title or self.names_of(key)

    @cached_property
    def _bearers_of_title(self) -> Counter[str]:
        return Counter(each.title for each in self.relationships)

    @cached_property
    def short_name(self) -> dict[str, str]:
        """For tight spaces: each person's first name, unless someone shares it."""
        firsts = {person.id: person.name.split()[0] for person in self.people}
        bearers = Counter(first.casefold() for first in firsts.values())
        return {
            person_id: first if bearers[first.casefold()] == 1 else self.person[person_id].name
            for person_id, first in firsts.items()
        }

    def zone_of(self, person: Person) -> str:
        return person.timezone or self.options.timezone

    def is_day_off(self, day: date) -> bool:
        return any(day in days for days in self.days_off)

    def holidays_on(self, day: date) -> dict[str, tuple[str, ...]]:
        """The names of that day's public holidays, each with who keeps it: nobody for the group."""
        shared = holiday_name(self.public_holidays, day)
        found: dict[str, tuple[str, ...]] = {}
        for person in self.people:
            if name := holiday_name(person.public_holidays, day):
                found[name] = (*found.get(name, ()), person.id)
        return found | {shared: ()} if shared else found

    @cached_property
    def related_people(self) -> list[Person]:
        return [person for person in self.people if self.relationships_of[person.id]]

    def wants_steady(self, key: RelationshipKey) -> bool:
        """Whether they ask for a usual day and time. The plan says whether they have one."""
        own = self.relationship[key].steady
        is_possible = self.options.aim == (Pace.WISHED, Method.BEST)
        own = True if self.relationship[key].rhythm.monthly else own
        return is_possible and (self.options.steady if own is None else own)

    def has_planned_time(self, key: RelationshipKey) -> bool:
        """Whether the planner chooses when their meetups start."""
        relationship = self.relationship.get(key)
        if relationship and (relationship.between or relationship.start is not None):
            return bool(relationship.between)
        return any(self.person[person].free_hours for person in key)

    @cached_property
    def times_differ(self) -> bool:
        """Whether a list of meetups needs to give their times."""
        is_any_set = any(each.start is not None for each in self.relationships)
        is_any_planned = any(map(self.has_planned_time, self.relationship))
        return is_any_set or is_any_planned or bool(self.own_settings)

    def usual_setting(self, key: RelationshipKey) -> Setting:
        relationship = self.relationship.get(key)
        if relationship is None:
            return Setting(self.options.start, self.options.minutes)
        return Setting(
            self.options.start if relationship.start is None else relationship.start,
            relationship.minutes or self.options.minutes,
            relationship.place,
        )

    def own_setting(self, key: RelationshipKey, day: date) -> Setting | None:
        """What was chosen by hand for that one meetup."""
        return self.own_settings[key].get(day) if key in self.own_settings else None

    @cached_property
    def own_settings(self) -> dict[RelationshipKey, dict[date, Setting]]:
        found: dict[RelationshipKey, dict[date, Setting]] = {}
        of_one_offs = {at: one_off.setting for at, one_off in self.one_off_at.items()}
        for (key, day), setting in {**self.settings, **of_one_offs}.items():
            found.setdefault(key, {})[day] = setting
        return found

    def recorded(self, key: RelationshipKey, day: date) -> Meetup | None:
        return self._record_at.get((key, day))

    @cached_property
    def _record_at(self) -> dict[tuple[RelationshipKey, date], Meetup]:
        return {(meetup.key, meetup.day): meetup for meetup in self.history}

    @cached_property
    def days_held(self) -> dict[RelationshipKey, list[date]]:
        """Of the past meetups that the plan had, missed ones too."""
        found: dict[RelationshipKey, list[date]] = {}
        for meetup in self.history:
            if meetup.status is not Status.UNPLANNED:
                found.setdefault(meetup.key, []).append(meetup.day)
        return found

    @cached_property
    def history_on(self) -> dict[date, list[Meetup]]:
        found: dict[date, list[Meetup]] = {}
        for meetup in self.history:
            found.setdefault(meetup.day, []).append(meetup)
        return found

    @cached_property
    def engagements_of(self) -> dict[str, list[Engagement]]:
        """By person or thing: one-offs, and past meetups that run on into the plan."""
        taken = [(one.key, Engagement(one.day, one.setting, one.title)) for one in self.one_offs]
        start = self.plan.start if self.plan else date.min
        for held in reversed(self.history):
            if (elapsed := (start - held.day).days) > MAX_MEETUP_DAYS + 1:
                break
            setting = held.setting if held.status is not Status.MISSED else None
            if setting and setting.is_overnight and 0 < elapsed <= setting.days_on:
                title = held.title or self.title_of(held.key)
                taken.append((held.key, Engagement(held.day, setting, title)))
        found: dict[str, list[Engagement]] = {}
        for key, engagement in taken:
            recorded = self.recorded(key, engagement.day)
            for each in {*key, *self.things_of(key)}.difference(
                recorded.absent if recorded else ()
            ):
                found.setdefault(each, []).append(engagement)
        return found

    def things_of(self, key: RelationshipKey) -> tuple[str, ...]:
        """Keys for what their meetups share with others."""
        return self.relationship[key].things if key in self.relationship else ()

    @cached_property
    def thing_names(self) -> dict[str, str]:
        """Each shared thing as it was first spelt, by its key."""
        names = [name for each in reversed(self.relationships) for name in each.shares]
        return {thing_key(name): name for name in names}

    @cached_property
    def quorums(self) -> dict[RelationshipKey, Relationship]:
        """The gatherings that can go ahead without some of their people."""
        return {each.key: each for each in self.relationships if each.least < len(each.people)}

    @cached_property
    def longest_meetup_days(self) -> int:
        """How many days later than it begins any meetup may end: at least one."""
        settings = {*map(self.usual_setting, self.relationship)}
        settings.update(each for own in self.own_settings.values() for each in own.values())
        settings.update(each.setting for own in self.engagements_of.values() for each in own)
        return max([1, *(each.days_on for each in settings)])

    @cached_property
    def source_of(self) -> dict[RelationshipKey, Source]:
        """What each relationship's calendar events are known by. No two share a source."""
        found, taken = {}, set()
        for relationship in sorted(self.relationships, key=lambda each: not each.source):
            source = relationship.source or as_texts(relationship.key)
            while source in taken:
                source = (*source, "again")
            taken.add(source)
            found[relationship.key] = source
        return found

    @cached_property
    def one_off(self) -> dict[str, OneOff]:
        return {one_off.id: one_off for one_off in self.one_offs}

    @cached_property
    def one_off_at(self) -> dict[tuple[RelationshipKey, date], OneOff]:
        return {(one_off.key, one_off.day): one_off for one_off in self.one_offs}

    @cached_property
    def pin(self) -> dict[tuple[RelationshipKey, date], Pin]:
        return {(pin.key, pin.day): pin for pin in self.pins}

    def origin_of(self, key: RelationshipKey, day: date) -> date:
        """The day that a meetup was planned for, before any move by hand."""
        pin = self.pin.get((key, day))
        return (pin and pin.moved_from) or day

    @cached_property
    def g_star(self) -> Fraction:
        """The largest sum of growth rates at one person."""
        loads = (
            sum((relationship.rhythm.rate for relationship in theirs), Fraction(0))
            for theirs in self.relationships_of.values()
        )
        return max(loads, default=Fraction(0))
