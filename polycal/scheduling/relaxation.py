"""A problem as the cycle stage takes it: in whole days, with the room that its hours leave.

Every valid plan is valid in it too, so its bounds hold. Giving times mends what it lets through.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from polycal.scheduling.masks import lowest
from polycal.scheduling.problem import Problem, Wish


def in_whole_days(problem: Problem) -> Problem:
    """Resource `len(problem.resources) + n`, if there is one, is the small hours of resource n.

    Someone who allows three meetups a day, all at 19:00, has room for one.
    """
    if not (hours := problem.hours):
        return problem
    resources, given = list(problem.resources), problem.relationships
    relationships = tuple(_split(problem, index) for index in range(len(given)))
    users = defaultdict(list)
    for index, relationship in enumerate(relationships):
        for number in relationship.resources:
            users[number].append(index)
    if any(map(problem.on_eve, range(len(given)))):
        for number, resource in enumerate(problem.resources, len(resources)):
            # Monday's small hours count in the week before, which the cycle stage cannot express.
            has_monday = any(0 in given[index].weekdays for index in users[number])
            weekly_cap = None if has_monday else resource.weekly_cap
            resources.append(replace(resource, weekly_cap=weekly_cap, used_days=()))
    for number, own in users.items():
        if (cap := resources[number].daily_cap) > 1:
            days = (
                [(hours.usual_starts(n, day), hours.minutes(n)) for n in own] for day in range(7)
            )
            most = max(1, *(most_in_a_day(choices, cap) for choices in days))
            resources[number] = replace(resources[number], daily_cap=most)
    return replace(problem, resources=tuple(resources), relationships=relationships)


def _split(problem: Problem, index: int) -> Wish:
    """A meetup that counts on the eve does not compete with the others of its own day."""
    given, on_eve = problem.relationships[index], problem.on_eve(index)
    numbers = (each + len(problem.resources) * (each in on_eve) for each in given.takes())
    return replace(given, resources=tuple(numbers), absences=None)


def most_in_a_day(choices: Iterable[tuple[int, int]], cap: int) -> int:
    """How many meetups, up to `cap`, could follow one another, of those starts and minutes.

    Always taking the meetup that ends first is optimal, given that any may be taken twice.
    """
    distinct, free_from = set(choices), 0
    for count in range(cap):
        later = ((starts & -1 << free_from, minutes) for starts, minutes in distinct)
        if not (ends := [lowest(starts) + minutes for starts, minutes in later if starts]):
            return count
        free_from = min(ends)
    return cap
