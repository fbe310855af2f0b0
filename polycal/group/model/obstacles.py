"""Why people cannot meet, in words: ever, or on one day."""

from datetime import date

from polycal.group.availability.circumstances import Circumstances
from polycal.group.rules.holidays import HolidayRule
from polycal.group.rules.rota import RotaRule
from polycal.group.rules.rule import Obstacle
from polycal.group.rules.time_away import AwayRule
from polycal.group.rules.weekdays import WeekdayRule
from polycal.group.values.meetups import Setting
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.language import listed, tr, weekday_name


def why_never(group: Circumstances, key: RelationshipKey) -> str | None:
    if gathering := group.quorums.get(key):
        return _why_never_enough(group, gathering) or _why_never_monthly(group, key)
    people = group.people_in(key)
    for person in people:
        if not person.room_per_week:
            return tr("{name} has no room for meetups.").format(name=person.name)
    if group.availability.usual_weekdays(key):
        return _why_never_monthly(group, key)
    relationship, usual = group.relationship[key], group.usual_setting(key)
    names = listed([person.name for person in people])
    if len(set(map(group.zone_of, people))) == 1:
        shared = frozenset.intersection(*(person.usable_weekdays for person in people))
        if not shared:
            return tr("{names} have no free weekday in common.").format(names=names)
        if shared.isdisjoint(relationship.weekdays):
            text = tr("{people} are not all free on any of their own weekdays.")
            if len(people) == 2:
                text = tr("{people} are not both free on any of their own weekdays.")
            return text.format(people=group.relationship_name(key))
    if usual.is_stay:
        text = tr("{names} are never free together when their stay could start.")
    elif relationship.between:
        text = tr("{names} never share {n} free minutes within their window, {window}.")
    elif relationship.start is None and any(person.free_hours for person in people):
        text = tr("{names} share no free hours that hold {n} minutes.")
    else:
        text = tr("{names} are never free together for {n} minutes from {time}.")
    return text.format(
        names=names, n=usual.minutes, window=relationship.between, time=f"{usual.start:%H:%M}"
    )


def _why_never_enough(group: Circumstances, gathering: Relationship) -> str | None:
    roomless = [each for each in group.people_in(gathering.key) if not each.room_per_week]
    for person in roomless:
        if person.id in gathering.needs or len(gathering.people) - len(roomless) < gathering.least:
            return tr("{name} has no room for meetups.").format(name=person.name)
    if group.availability.usual_weekdays(gathering.key):
        return None
    needed = listed([group.person[each].name for each in gathering.needs])
    text = tr("No {n} of {people} are ever free together.")
    if needed:
        text = tr("No {n} of {people} that include {needed} are ever free together.")
    return text.format(
        n=gathering.least, people=group.relationship_name(gathering.key), needed=needed
    )


def _why_never_monthly(group: Circumstances, key: RelationshipKey) -> str | None:
    monthly = key in group.relationship and group.relationship[key].rhythm.monthly
    if not monthly or monthly.weekday in group.availability.usual_weekdays(key):
        return None
    text, people = tr("{names} are never free together on a {weekday}."), group.people_in(key)
    lacking = tuple(each for each in people if monthly.weekday not in each.usable_weekdays)
    if key in group.quorums:
        text = tr("Too few of {names} can ever come on a {weekday}.")
    elif len(lacking) == 1:
        text, people = tr("{names} is never free on a {weekday}."), lacking
    names = listed([each.name for each in people])
    return text.format(names=names, weekday=weekday_name(monthly.weekday))


def why_not_on(
    group: Circumstances, key: RelationshipKey, day: date, setting: Setting | None = None
) -> str | None:
    """What rules that day out, or that setting on it, whatever else is planned."""
    if not (obstacle := group.availability.obstacle(key, day, setting)):
        return why_never(group, key) if key in group.relationship else None
    sentence, people = describe(group, key, day, obstacle), obstacle.people
    if (setting or group.own_setting(key, day) or group.usual_setting(key)).is_stay:
        sentence = _within_stay(group, obstacle) or sentence
    if not (people and (gathering := group.quorums.get(key))):
        return sentence
    if needed := [group.person[each].name for each in people if each in gathering.needs]:
        text = tr("{sentence} It cannot go ahead without {needed}.")
        return text.format(sentence=sentence, needed=listed(needed))
    return tr("{sentence} That leaves too few.").format(sentence=sentence)


def _within_stay(group: Circumstances, obstacle: Obstacle) -> str | None:
    """For the rules that speak of "that day", which need not be the one that they close."""
    rule, people = obstacle.rule, obstacle.people
    if isinstance(rule, HolidayRule):
        return tr("The stay would take in a public holiday: {name}.").format(name=obstacle.name)
    if not isinstance(rule, AwayRule | RotaRule):
        return None
    names = listed([group.person[person].name for person in people])
    clause = rule.clauses("")[-(len(people) > 1)].format(names=names)
    return tr("During the stay, {clause}.").format(clause=clause)


def describe(group: Circumstances, key: RelationshipKey, day: date, obstacle: Obstacle) -> str:
    """One sentence about what stands in the way of these people on that day."""
    relationship, rule, people = group.relationship.get(key), obstacle.rule, obstacle.people
    sentence = rule.sentences()[-(len(people) > 1)] if people else rule.shared_sentence()
    if isinstance(rule, WeekdayRule) and not people and group.usual_setting(key).is_stay:
        sentence = tr("The stay of {people} does not begin on {weekday}s.")
    return sentence.format(
        names=listed([group.person[person].name for person in people]),
        people=group.relationship_name(key),
        name=obstacle.name or tr("a one-off"),
        weekday=weekday_name(day.weekday()),
        window=relationship and relationship.between,
        thing=next(
            (
                group.thing_names[thing]
                for thing in group.things_of(key)
                if any(each.title == obstacle.name for each in group.engagements_of.get(thing, ()))
            ),
            "",
        ),
    )
