"""What "on time" means, for every sentence that says so. Heat is only a measure of the wait."""

from datetime import date
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise

from polycal.group.model.group import Group
from polycal.group.model.steadiness import slots_of, turns
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, day_number
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.scheduling.problem import Pace


def is_overdue(timeline: Timeline, key: RelationshipKey, day: date) -> bool:
    """Just before any meetup of that day."""
    group, since = timeline.group, timeline.waiting_since(key, day)
    if since is None or since >= day or key not in group.relationship:
        return False
    is_long = group.relationship[key].growing_days(since, day) > on_time_gap(group, key)
    return is_long and not is_excused(timeline, key, since)


def is_ever_overdue(timeline: Timeline, key: RelationshipKey, first: date, last: date) -> bool:
    days = [*timeline.meeting_dates(key, first, last), last]
    return any(is_overdue(timeline, key, day) for day in days)


def is_excused(timeline: Timeline, key: RelationshipKey, since: date) -> bool:
    """Whether they are steady and skip nothing after that meetup, however far the next moves."""
    group = timeline.group
    if not ((slots := slots_of(group, key)) and (until := timeline.reading(key, since + DAY).next)):
        return False
    # Past turns are not on record, so there the gap's length tells whether one went by. Of a gap
    # from before they had slots, only the end can have moved.
    every, relationship = slots[0].every, group.relationship[key]
    had_slots = day_number(since) >= min(slot.reach(slot.begins).start for slot in slots)
    usual = relationship.rhythm.interval if relationship.rhythm.monthly else every
    longest = 2 * every - 1 if had_slots else usual + max(6, every // 2)
    # Months differ in length, so there it is a turn out of reach of both ends that tells.
    middle = day_number(since) + every // 2, day_number(until) - every // 2 + 1
    is_next = had_slots and slots[0].offsets and not slots[0].turns(*middle)
    if not is_next and relationship.growing_days(since, until) > longest:
        return False
    return all(turn.day for turn in turns(group, key, since, until) if turn.usual_day < until)


def on_time_gap(group: Group, key: RelationshipKey) -> int:
    """The most days that they can wait, pauses aside, without being overdue or excused."""
    relationship = group.relationship[key]
    if group.options.pace is Pace.FASTEST and group.plan:
        # There are no wishes, so what people can expect is the cycle's peak.
        return gap_within(relationship, group.plan.peak_heat)
    if per_week := relationship.rhythm.per_week:
        return evenest_gap(group.availability.usual_weekdays(key), per_week)
    return gap_within(relationship, Fraction(1))


@cache
def evenest_gap(weekdays: frozenset[int], times: int) -> int:
    """The longest gap that so many meetups a week leave, spread as evenly as the weekdays allow."""
    return min(
        max(later - earlier for earlier, later in pairwise([*week, week[0] + 7]))
        for week in combinations(sorted(weekdays or range(7)), min(times, len(weekdays) or 7))
    )


def gap_within(relationship: Relationship, heat: Fraction) -> int:
    """The most days that they can wait without passing that heat."""
    rate = relationship.rhythm.rate
    return heat.numerator * rate.denominator // (heat.denominator * rate.numerator)
