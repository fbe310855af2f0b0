"""What an edit would lead to that its dialog should say beforehand."""

from collections.abc import Iterable
from datetime import date
from itertools import islice

from polycal.group.edits.moving import Move
from polycal.group.edits.one_offs import rule_set_aside, why_not_one_off
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.timeline import Timeline
from polycal.group.values.meetups import OneOff
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.language import listed, tr

# These run as the user types. The banner names the rest once the edit is made.
_MOST_CHECKED = 60


def newly_impossible(before: Group, after: Group, keys: Iterable[RelationshipKey]) -> list[str]:
    """Which of these relationships could no longer meet at all, and why."""
    titles: dict[str, list[str]] = {}
    for key in islice(dict.fromkeys(keys), _MOST_CHECKED):
        was_possible = key not in before.relationship or not why_never(before, key)
        if was_possible and (reason := why_never(after, key)):
            titles.setdefault(reason, []).append(after.title_of(key))
    text = tr("{reason} That leaves out {titles}.")
    return [text.format(reason=why, titles=listed(each, most=3)) for why, each in titles.items()]


def not_shared(group: Group, new: Relationship) -> list[str]:
    """What it lacks that one of its people shares whomever they meet, as a parent does."""
    text = tr("All of {name}’s other meetups have “{thing}” ticked under One at a time.")
    found: dict[str, str] = {}
    for person in group.people_in(new.key):
        others = [each for each in group.relationships_of[person.id] if each is not new]
        if len({frozenset(each.people) for each in others}) > 1:
            always = set.intersection(*(set(each.things) for each in others))
            for thing in sorted(always.difference(new.things)):
                found[thing] = text.format(name=person.name, thing=group.thing_names[thing])
    return list(found.values())


def one_off_cautions(timeline: Timeline, one_off: OneOff, today: date) -> list[str]:
    """Why it would be refused, or else which rule it sets aside and what it would displace."""
    group, key, day = timeline.group, one_off.key, one_off.day
    if reason := why_not_one_off(group, one_off, today):
        return [reason]
    found = []
    if rule := rule_set_aside(group, one_off):
        found.append(tr("{rule} A one-off goes ahead all the same.").format(rule=rule))
    old = group.one_off.get(one_off.id)
    move = Move(timeline, key, old.day if old else day, day, today)
    is_planned = old is None and group.dated_plan.meets(key, day)
    if is_planned:
        found.append(tr("It takes the place of their meetup that day."))
    elif clash := move.others().why_not(key, day, one_off.setting):
        found.append(tr("{clash} Planned meetups make way for a one-off.").format(clash=clash))
    return found
