"""Why a relationship that asks for a usual day is planned as flexible."""

from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.steadiness import slots_of
from polycal.group.planning.verdict.room import asked_per_week, needed_in, room_of
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.problem import Method, Pace, Wish
from polycal.scheduling.steady.periods import weeks_for


def why_flexible(group: Group, key: RelationshipKey) -> str | None:
    """None if they have one, or do not ask for one."""
    relationship, options = group.relationship[key], group.options
    asks = options.steady if relationship.steady is None else relationship.steady
    if not asks or not group.plan_is_current or slots_of(group, key) or why_never(group, key):
        return None
    if options.pace is Pace.FASTEST:
        return tr("The group meets as often as possible, which leaves no usual days.")
    if options.method is Method.DEADLINE:
        return tr("Deadline-Driven Only keeps no usual days.")
    rhythm, people = relationship.rhythm, [group.person[each] for each in needed_in(group, key)]
    if not weeks_for(Wish((), rhythm.rate, rhythm.per_week)):
        text = tr("Meeting {rhythm} does not come to whole weeks.")
        return text.format(rhythm=rhythm.describe())
    if key in group.quorums and group.availability.casting.absences_in_turn(key)[1:]:
        return tr("No weekday suits everyone, so they take turns to miss it.")
    for person in people:
        if round(asked_per_week(group, person.id) - room_of(group, person.id).meetups, 6) > 0:
            text = tr("{name} is asked for more meetups than there is room for.")
            return text.format(name=person.name)
    for person in people:
        if person.rota:
            text = tr("{name}’s rota and their other meetups leave no day that is usually free.")
            return text.format(name=person.name)
    for thing in relationship.things:
        if sum(thing in each.things for each in group.relationships) > 1:
            text = tr("No day is usually free, and “{thing}” means one meetup at a time.")
            return text.format(thing=group.thing_names[thing])
    if any(person.busy for person in people):
        return tr("Their busy times and other meetups leave no time that is usually free.")
    return tr("Their other meetups leave no day that is usually free.")
