"""Changes to who is in a group and what they ask for. Each returns a new group."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain, combinations, count

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DAY, DateRange, merged
from polycal.group.values.keys import number_of
from polycal.group.values.limits import MAX_RELATIONSHIPS
from polycal.group.values.meetups import Pin
from polycal.group.values.people import (
    COLOURS,
    Person,
    Relationship,
    RelationshipKey,
    name_key,
    relationship_key,
    tidy_name,
)
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr


def new_people(group: Group, names: Iterable[str]) -> list[Person]:
    """People with these names, each in the colour that the group has used least."""
    used = Counter(person.colour for person in group.people)
    people = []
    for name in names:
        colour = min(COLOURS, key=used.__getitem__)
        used[colour] += 1
        people.append(Person(tidy_name(name), colour))
    return people


def put_people(group: Group, people: Iterable[Person]) -> Group:
    """Replace the people who have these ids, and add the others."""
    everyone = group.person | {person.id: person for person in people}
    return replace(group, people=tuple(everyone.values()))


def add_people(group: Group, names: Iterable[str]) -> Group:
    return put_people(group, new_people(group, names))


def with_names(group: Group, names: Iterable[str]) -> Group:
    """Add those whom the group lacks, each as first spelt."""
    new: dict[str, str] = {}
    for name in dict.fromkeys(names):
        if not group.find_person(name):
            new.setdefault(name_key(name), name)
    return add_people(group, new.values())


def needed(group: Group, people: Sequence[str], names: str | Iterable[str]) -> tuple[str, ...]:
    """The ids of those among `people` with these names. One text may hold several."""
    if isinstance(names, str):
        names = [names] if group.find_person(names) else re.split("[;,&\n]", names)
    found = []
    for name in filter(None, map(str.strip, map(str, names))):
        person = group.find_person(name)
        if person is None or person.id not in people:
            text = tr("It cannot need {name}, who is not one of its people.")
            raise PolycalError(text.format(name=name[:60]))
        found.append(person.id)
    return tuple(dict.fromkeys(found))


def add_relationships(group: Group, relationships: Iterable[Relationship]) -> Group:
    """Each gets its number here. They come last in `relationships`."""
    return replace(group, relationships=(*group.relationships, *numbered(group, relationships)))


def numbered(group: Group, new: Iterable[Relationship]) -> list[Relationship]:
    """With keys that the group's relationships do not have.

    One that comes back under its title finds its history. So does the only one that its people
    have, under any title. Any other starts afresh.
    """
    past = {(m.key, name_key(m.title)) for m in group.history if m.key not in group.relationship}
    returning = {(frozenset(key), title): number_of(key) for key, title in sorted(past)}
    planned = group.plan.relationships if group.plan else ()
    used = {*planned, *group.own_settings, *(key for key, _ in past)}
    taken, found = set(group.relationship), list(new)
    related = set(map(frozenset, taken))
    former = [returning.get((frozenset(each.people), name_key(each.title))) for each in found]
    for index in sorted(range(len(found)), key=lambda index: not former[index]):
        people = frozenset(found[index].people)
        own = former[index] or (None if people in related else 1)
        for number in chain([own] if own else [], count(1)):
            key = relationship_key(*people, number=number)
            if key not in taken and (number == own or key not in used):
                break
        if found[index].number != number:
            found[index] = replace(found[index], number=number)
        taken.add(key)
        related.add(people)
    return found


def put_relationships(group: Group, relationships: Iterable[Relationship]) -> Group:
    """Replace the relationships that have these keys, and add the others."""
    everything = group.relationship | {each.key: each for each in relationships}
    return replace(group, relationships=tuple(everything.values()))


def connect(group: Group, circles: Iterable[tuple[str, ...]], rhythm: Rhythm) -> Group:
    """Give each of these sets of people a relationship, unless they have one."""
    new = {
        relationship_key(*people): people
        for people in circles
        if not group.relationships_between(people)
    }
    return add_relationships(group, (Relationship(people, rhythm) for people in new.values()))


def connect_all(group: Group, people: list[str], rhythm: Rhythm) -> Group:
    if len(people) * (len(people) - 1) // 2 > MAX_RELATIONSHIPS:
        raise PolycalError(
            tr("That would make more than {most:,} relationships.").format(most=MAX_RELATIONSHIPS)
        )
    return connect(group, combinations(people, 2), rhythm)


def connect_each(group: Group, hub: str, people: list[str], rhythm: Rhythm) -> Group:
    return connect(group, [(hub, each) for each in people if each != hub], rhythm)


def remove_relationships(group: Group, keys: Collection[RelationshipKey]) -> Group:
    """Their history stays, and counts again if the relationship comes back."""
    gone = set(keys)
    # Where people have several, the title is how the right history is found again.
    titles = {
        key: group.relationship[key].title
        for key in gone.intersection(group.relationship)
        if number_of(key) > 1 or len(group.relationships_between(key)) > 1
    }
    return replace(
        group,
        history=tuple(
            replace(m, title=titles[m.key]) if m.key in titles and not m.title else m
            for m in group.history
        ),
        relationships=tuple(each for each in group.relationships if each.key not in gone),
        pins=tuple(pin for pin in group.pins if pin.key not in gone),
        skips=tuple(skip for skip in group.skips if skip.key not in gone),
    )


def pins_lost(before: Group, after: Group, today: date) -> list[Pin]:
    """The pins still to come that went with their relationship."""
    kept = set(after.source_of.values())
    return [
        pin
        for pin in before.pins
        if pin.day >= today
        and pin.key not in after.relationship
        and before.source_of[pin.key] not in kept
    ]


def add_time_away(group: Group, person_id: str, days: DateRange) -> Group:
    person = group.person[person_id]
    return put_people(group, [replace(person, away=merged([*person.away, days]))])


def with_busy_times(group: Group, person_id: str, busy: BusyTimes) -> Group:
    return put_people(group, [replace(group.person[person_id], busy=busy)])


def add_days_off(group: Group, days: DateRange) -> Group:
    return replace(group, days_off=merged([*group.days_off, days]))


def paused(relationship: Relationship, today: date, until: date | None) -> Relationship:
    """Pause from today until the day on which they may meet again; None resumes today."""
    if until is not None and until <= today:
        raise PolycalError(tr("A pause must end after today."))
    pauses = [
        DateRange(pause.first, min(pause.last, today - DAY))
        for pause in relationship.pauses
        if pause.first < today
    ]
    if until is not None:
        pauses.append(DateRange(today, until - DAY))
    return replace(relationship, pauses=merged(pauses))
