"""The checks that keep a group whose parts contradict one another from being made."""

from polycal.errors import PolycalError
from polycal.group.values import limits
from polycal.group.values.dates import check_date
from polycal.group.values.facts import Facts
from polycal.group.values.people import Relationship, check_text, check_window
from polycal.group.values.public_holidays import check_region
from polycal.group.values.rhythm import Rhythm
from polycal.language import tr
from polycal.scheduling.problem import MINUTES_PER_DAY, Pace, is_stay


def check_group(group: Facts) -> None:
    check_text(group.name)
    _check_people(group)
    _check_relationships(group)
    _check_one_offs(group)
    check_region(group.public_holidays)
    if group.starts_on:
        check_date(group.starts_on)


def _check_people(group: Facts) -> None:
    if len(group.people) > limits.MAX_PEOPLE:
        raise PolycalError(
            tr("A group can have at most {most:,} people.").format(most=limits.MAX_PEOPLE)
        )
    named = {person.name_key: person for person in group.people}
    for person in group.people:
        if named[person.name_key] is not person:
            raise PolycalError(
                tr("There is already someone called {name}.").format(name=person.name)
            )
    if len(group.person) < len(group.people):
        raise PolycalError(tr("Two people have the same id."))
    if group.me is not None and group.me not in group.person:
        raise PolycalError(tr("“Me” must be someone in the group."))


def _check_relationships(group: Facts) -> None:
    if len(group.relationships) > limits.MAX_RELATIONSHIPS:
        raise PolycalError(
            tr("A group can have at most {most:,} relationships.").format(
                most=limits.MAX_RELATIONSHIPS
            )
        )
    wished = group.options.pace is Pace.WISHED
    for relationship in group.relationships:
        key, rate = relationship.key, relationship.rhythm.rate
        if not all(map(group.person.__contains__, key)):
            raise PolycalError(tr("A relationship names someone who is not in the group."))
        if len(group.relationships_between(key)) > 1:
            _check_told_apart(group, relationship)
        if wished and rate.denominator > rate.numerator * limits.MAX_INTERVAL_DAYS:
            raise PolycalError(
                tr("{people}: an interval can be at most 5 years.").format(
                    people=group.relationship_name(key)
                )
            )
        try:
            _check_timing(group, relationship)
        except PolycalError as error:
            raise PolycalError(f"{group.title_of(key)}: {error}") from None


def _check_told_apart(group: Facts, relationship: Relationship) -> None:
    key, title = relationship.key, relationship.title
    if group.titled(key, title) is not relationship:
        text = tr("{people} already have a relationship. Give a further one a title of its own.")
        if title:
            text = tr("{people} already have a relationship called “{title}”. Use another title.")
    elif sum(each.key == key for each in group.relationships_between(key)) > 1:
        text = tr("Two relationships of {people} have the same number.")
    else:
        return
    raise PolycalError(text.format(people=group.names_of(key), title=title))


def _check_timing(group: Facts, relationship: Relationship) -> None:
    rhythm, minutes = relationship.rhythm, relationship.minutes or group.options.minutes
    check_window(relationship.between, minutes)
    if rhythm.monthly and not group.wants_steady(relationship.key):
        text = tr("“{rhythm}” needs the wished pace and the usual method of planning.")
        raise PolycalError(text.format(rhythm=rhythm.describe()))
    check_stay(rhythm, minutes, group.options.pace)


def check_stay(rhythm: Rhythm, minutes: int, pace: Pace) -> None:
    is_wished_stay = is_stay(minutes) and pace is Pace.WISHED
    if is_wished_stay and minutes > MINUTES_PER_DAY * rhythm.shortest_gap:
        text = tr("A stay of {days:.3g} days is too long to be held {rhythm}.")
        raise PolycalError(text.format(days=minutes / MINUTES_PER_DAY, rhythm=rhythm.describe()))


def _check_one_offs(group: Facts) -> None:
    for one_off in group.one_offs:
        if not all(map(group.person.__contains__, one_off.people)):
            raise PolycalError(tr("A one-off names someone who is not in the group."))
        if group.one_off_at[one_off.key, one_off.day] is not one_off:
            raise PolycalError(
                tr("{people} already have a one-off on {day}.").format(
                    people=group.relationship_name(one_off.key), day=one_off.day
                )
            )
    if len(group.one_off) < len(group.one_offs):
        raise PolycalError(tr("Two one-offs have the same id."))
