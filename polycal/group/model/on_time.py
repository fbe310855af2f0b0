"""What "on time" means, for every sentence that says so. Heat is only a measure of the wait."""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise

from polycal.group.model.group import Group
from polycal.group.values.people import Relationship, RelationshipKey
from polycal.scheduling.problem import Pace


def on_time_gap(group: Group, key: RelationshipKey) -> int:
    """The most days that they can wait, pauses aside, without being overdue."""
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
