"""Changes to who is in a relationship. It keeps its history, plan, pins and calendar events."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import chain

from polycal.group.edits.membership import numbered
from polycal.group.model.group import Group
from polycal.group.values.keys import number_of
from polycal.group.values.meetups import Meetup, OneOff, Status, in_order
from polycal.group.values.people import Relationship, RelationshipKey, name_key
from polycal.group.values.plan import LowerBound, Plan
from polycal.language import tr

# What each key's relationship becomes. None where it comes to an end.
_Changes = Mapping[RelationshipKey, Relationship | None]


def change_members(group: Group, key: RelationshipKey, people: Iterable[str]) -> Group:
    """Give a relationship these people instead. Its one-offs keep theirs."""
    return change(group, key, with_people(group.relationship[key], tuple(people)))


def change(group: Group, key: RelationshipKey, changed: Relationship) -> Group:
    """In one step, since other people may call for another title. It keeps its position."""
    if changed.key == key:
        return replace(group, relationships=tuple((group.relationship | {key: changed}).values()))
    [changed] = numbered(group, [changed])
    return _regrouped(group, {key: changed}, {key: changed.key})


def remove_people(group: Group, ids: Collection[str]) -> Group:
    """Remove them. What they shared with two or more others goes on for those.

    If the others have a relationship already, it stays as it is and gains the history.
    """
    gone = set(ids)
    keys = {meetup.key for meetup in group.history}.union(group.relationship)
    changes = _changes(group, gone)
    heirs = {
        key: _heir(group, changes, key, gone)
        for key in keys
        if 1 < len(_rest(key, gone)) < len(key)
    }
    one_offs = tuple(_one_offs_left(group, changes, gone).values())
    group = _regrouped(group, changes, heirs)
    plan = group.plan
    if plan:
        kept = {key: each for key, each in plan.relationships.items() if gone.isdisjoint(key)}
        plan = _without_witnesses(replace(plan, relationships=kept), gone)
    return replace(
        group,
        people=tuple(person for person in group.people if person.id not in gone),
        history=tuple(meetup for meetup in group.history if gone.isdisjoint(meetup.key)),
        settings={at: setting for at, setting in group.settings.items() if gone.isdisjoint(at[0])},
        one_offs=one_offs,
        me=None if group.me in gone else group.me,
        plan=plan,
    )


def removal_effects(group: Group, ids: Collection[str]) -> list[str]:
    """What removing them does to meetups of three or more and to one-offs, a sentence each."""
    gone, lines = set(ids), []
    changes = _changes(group, gone)
    for key, changed in changes.items():
        if len(_rest(key, gone)) > 1:
            if changed:
                line, names = tr("{title} goes on for {rest}."), group.names_of(changed.people)
            else:
                names = group.relationship_name(_heir(group, changes, key, gone))
                line = tr("{title} ends, and its history joins the relationship of {rest}.")
            lines.append(line.format(title=group.title_of(key), rest=names))
    left = _one_offs_left(group, changes, gone)
    lines += [
        tr("{title} on {day} is removed.").format(
            title=one_off.title or group.names_of(one_off.key), day=one_off.day
        )
        for one_off in group.one_offs
        if one_off.id not in left
    ]
    return lines


def regrouped_like(old: Group, new: Group) -> Group:
    """`old` with the changes of people that `new` has, so that their plans can be compared."""
    ended = {old.source_of[key]: key for key in old.relationship if key not in new.relationship}
    changes = {
        key: replace(with_people(old.relationship[key], each.people), number=each.number)
        for each in new.relationships
        if each.key not in old.relationship
        and all(person in old.person for person in each.people)
        and (key := ended.get(new.source_of[each.key]))
    }
    heirs = {key: changed.key for key, changed in changes.items()}
    return _regrouped(old, changes, heirs) if changes else old


def with_people(relationship: Relationship, people: tuple[str, ...]) -> Relationship:
    """It no longer needs those who have left, nor more people than it has."""
    needs = tuple(person for person in relationship.needs if person in people)
    at_least = relationship.at_least and min(relationship.at_least, max(2, len(people)))
    return replace(relationship, people=people, needs=needs, at_least=at_least)


def _rest(people: tuple[str, ...], gone: set[str]) -> tuple[str, ...]:
    return tuple(person for person in people if person not in gone)


def _changes(group: Group, gone: set[str]) -> _Changes:
    ending: dict[RelationshipKey, Relationship | None] = {}
    going_on: dict[tuple[frozenset[str], str], Relationship] = {}
    for relationship in group.relationships:
        if not gone.isdisjoint(relationship.key):
            rest = _rest(relationship.people, gone)
            ending[relationship.key] = None
            if len(rest) > 1 and not group.relationships_between(rest):
                going_on.setdefault((frozenset(rest), name_key(relationship.title)), relationship)
    olds = going_on.values()
    news = numbered(group, (with_people(each, _rest(each.people, gone)) for each in olds))
    return ending | {old.key: new for old, new in zip(olds, news, strict=True)}


def _heir(group: Group, changes: _Changes, key: RelationshipKey, gone: set[str]) -> RelationshipKey:
    """What its meetups count for once these people have left."""
    if changed := changes.get(key):
        return changed.key
    ended = group.relationship.get(key)
    return group.key_for(_rest(key, gone), ended.title if ended else "")


def _one_offs_left(group: Group, changes: _Changes, gone: set[str]) -> dict[str, OneOff]:
    left, taken = {}, set(group.one_off_at)
    for one_off in group.one_offs:
        rest, heir = _rest(one_off.people, gone), _heir(group, changes, one_off.key, gone)
        if rest == one_off.people:
            left[one_off.id] = one_off
        elif len(rest) > 1 and (heir, one_off.day) not in taken:
            left[one_off.id] = replace(one_off, people=rest, number=number_of(heir))
            taken.add((heir, one_off.day))
    return left


def _regrouped(
    group: Group, changes: _Changes, heirs: Mapping[RelationshipKey, RelationshipKey]
) -> Group:
    """`heirs` says which key each changed one's history goes to."""
    renamed = {key: changed.key for key, changed in changes.items() if changed}
    relationships = []
    for each in group.relationships:
        if changed := changes.get(each.key):
            relationships.append(replace(changed, source=group.source_of[each.key]))
        elif each.key not in changes:
            relationships.append(each)
    now = {key: key for key in group.relationship if key not in changes} | renamed
    history = _inherited(group, heirs, renamed)
    plan = group.plan
    if plan and heirs:
        planned = {now[key]: each for key, each in plan.relationships.items() if key in now}
        plan = replace(plan, relationships=planned, basis="")
        plan = _without_witnesses(plan, set(chain(*changes)))
    return replace(
        group,
        relationships=tuple(relationships),
        history=history,
        pins=tuple(pin._replace(key=now[pin.key]) for pin in group.pins if pin.key in now),
        skips=tuple(skip._replace(key=now[skip.key]) for skip in group.skips if skip.key in now),
        settings={(renamed.get(key, key), day): own for (key, day), own in group.settings.items()},
        plan=plan,
    )


def _inherited(
    group: Group,
    heirs: Mapping[RelationshipKey, RelationshipKey],
    renamed: Mapping[RelationshipKey, RelationshipKey],
) -> tuple[Meetup, ...]:
    """People meet once a day, so two records that come to coincide become the one that was held."""
    history = {(m.key, m.day): m for m in group.history if m.key not in heirs}
    for meetup in group.history:
        if meetup.key in heirs:
            at, ended = (heirs[meetup.key], meetup.day), group.relationship.get(meetup.key)
            if ended and meetup.key not in renamed:
                is_untimed = meetup.status is Status.UNPLANNED and not meetup.setting
                setting = None if is_untimed else group.setting(meetup.key, meetup.day)
                meetup = replace(meetup, setting=setting, title=meetup.title or ended.title)
            if at not in history or history[at].status is Status.MISSED:
                history[at] = replace(
                    meetup, key=at[0], absent=tuple(p for p in meetup.absent if p in at[0])
                )
    return in_order(history.values())


def _without_witnesses(plan: Plan, people: set[str]) -> Plan:
    """With no bound that names one of these people."""

    def names_one(bound: LowerBound) -> bool:
        return not people.isdisjoint(chain(bound.people, *bound.relationships))

    if plan.ahead_bound and names_one(plan.ahead_bound[1]):
        plan = replace(plan, ahead_bound=None)
    return replace(plan, bound=LowerBound(plan.bound.heat)) if names_one(plan.bound) else plan
