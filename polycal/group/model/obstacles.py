"""Why people cannot meet, in words: ever, or on one day."""

from datetime import date

from polycal.group.model.group import Group
from polycal.group.rules.closures import Kind, Obstacle
from polycal.group.values.meetups import Setting
from polycal.group.values.people import RelationshipKey
from polycal.language import listed, tr, weekday_name


def why_never(group: Group, key: RelationshipKey) -> str | None:
    people = group.people_in(key)
    for person in people:
        if not person.room_per_week:
            return tr("{name} has no room for meetups.").format(name=person.name)
    if group.availability.usual_weekdays(key):
        return None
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
    if relationship.between:
        text = tr("{names} never share {n} free minutes within their window, {window}.")
    elif relationship.start is None and any(person.free_hours for person in people):
        text = tr("{names} share no free hours that hold {n} minutes.")
    else:
        text = tr("{names} are never free together for {n} minutes from {time}.")
    return text.format(
        names=names, n=usual.minutes, window=relationship.between, time=f"{usual.start:%H:%M}"
    )


def why_not_on(
    group: Group, key: RelationshipKey, day: date, setting: Setting | None = None
) -> str | None:
    """What rules that day out, or that setting on it, whatever else is planned."""
    if obstacle := group.availability.obstacle(key, day, setting):
        return describe(group, key, day, obstacle)
    return why_never(group, key) if key in group.relationship else None


def describe(group: Group, key: RelationshipKey, day: date, obstacle: Obstacle) -> str:
    """One sentence about what stands in the way of these people on that day."""
    relationship = group.relationship.get(key)
    return _sentence(obstacle).format(
        names=listed([group.person[person].name for person in obstacle.people]),
        people=group.relationship_name(key),
        name=obstacle.name or tr("a one-off"),
        weekday=weekday_name(day.weekday()),
        window=relationship and relationship.between,
    )


def _sentence(obstacle: Obstacle) -> str:
    """By whether the rule is nobody's in particular, one person's or several people's."""
    return {
        Kind.DAY_OFF: [tr("That is a day off for the whole group.")],
        Kind.PAUSE: [tr("{people} are paused that day.")],
        Kind.WINDOW: [tr("That does not fit their window, {window}.")],
        Kind.HOLIDAY: [
            tr("That is a public holiday: {name}."),
            *[tr("That is a public holiday for {names}: {name}.")] * 2,
        ],
        Kind.WEEKDAY: [
            tr("{people} do not meet on {weekday}s."),
            tr("{names} is not free on {weekday}s."),
            tr("{names} are not free together on {weekday}s."),
        ],
        Kind.AWAY: ["", tr("{names} is away that day."), tr("{names} are away that day.")],
        Kind.ROTA: [
            "",
            tr("{names} is busy that day, by their rota."),
            tr("{names} are busy that day, by their rotas."),
        ],
        Kind.HOURS: [
            "",
            tr("That does not fit {names}’s free hours."),
            tr("{names} share no free hours for it on {weekday}s."),
        ],
        Kind.BUSY: [
            "",
            tr("{names}’s calendar is busy at that time."),
            tr("The calendars of {names} leave no time free for it."),
        ],
        Kind.ONE_OFF: [
            "",
            tr("{names} already has {name} at that time."),
            tr("{names} already have {name} at that time."),
        ],
    }[obstacle.kind][min(2, len(obstacle.people))]
