"""Slow, obvious versions of the rule and of the optimum, to check the planner against."""

from collections import Counter
from itertools import combinations

from polycal.scheduling.problem import Pace
from tests.scheduling.groups import g_star


def naive_deadline_driven(problem, days):
    """The definition, with every heat kept as a fraction; each day's relationships as a set."""
    relationships, people = problem.relationships, problem.resources
    due = g_star(problem) if problem.pace is Pace.FASTEST else 1
    heat = [relationship.rate * relationship.waited for relationship in relationships]
    used = Counter(
        {number: sum(day < 0 for day in each.used_days) for number, each in enumerate(people)}
    )
    for day in range(days):
        weekday = (problem.first_weekday + day) % 7
        if weekday == 0 and day > 0:
            used.clear()
        if weekday == 0 or day == 0:
            for relationship in relationships:
                for _ in relationship.pinned_days.intersection(range(day, day + 7 - weekday)):
                    used.update(relationship.resources)
            for number, person in enumerate(people):
                used[number] += sum(day <= each < day + 7 - weekday for each in person.used_days)
        today = {
            index
            for index, relationship in enumerate(relationships)
            if day in relationship.pinned_days
        }
        active = [
            index
            for index, relationship in enumerate(relationships)
            if day >= relationship.resumes_on
        ]
        eligible = [index for index in active if heat[index] >= due]
        for index in sorted(eligible, key=lambda i: (2 * due - heat[i]) / relationships[i].rate):
            relationship = relationships[index]
            busy = Counter(person for other in today for person in relationships[other].resources)
            has_room = all(
                busy[number] + people[number].used_days.count(day) < people[number].daily_cap
                for number in relationship.resources
            )
            if index not in today and has_room and _can_meet(problem, relationship, day, used):
                today.add(index)
                used.update(relationship.resources)
        yield today
        for index in active:
            heat[index] = (0 if index in today else heat[index]) + relationships[index].rate


def _can_meet(problem, relationship, day, used):
    people = {number: problem.resources[number] for number in relationship.resources}
    return (
        (problem.first_weekday + day) % 7 in relationship.weekdays
        and day not in relationship.blocked_days
        and all(m.weekly_cap is None or used[n] < m.weekly_cap for n, m in people.items())
    )


def is_achievable(problem, gaps):
    """Whether any endless schedule keeps to the gaps: a loop among the reachable states."""
    relationships = problem.relationships
    caps = [person.weekly_cap for person in problem.resources]
    days = [
        (chosen, met)
        for size in range(len(relationships) + 1)
        for chosen in combinations(range(len(relationships)), size)
        for met in [Counter(person for i in chosen for person in relationships[i].resources)]
        if all(count <= problem.resources[person].daily_cap for person, count in met.items())
    ]

    def successors(state):
        weekday, waits, used = state
        for chosen, met in days:
            now = [count + met[n] if caps[n] else 0 for n, count in enumerate(used)]
            after = tuple(1 if i in chosen else wait + 1 for i, wait in enumerate(waits))
            if (
                all(weekday in relationships[i].weekdays for i in chosen)
                and all(wait <= gap for wait, gap in zip(after, gaps, strict=True))
                and all(not cap or count <= cap for count, cap in zip(now, caps, strict=True))
            ):
                yield (weekday + 1) % 7, after, tuple(count * (weekday < 6) for count in now)

    first = 0, (1,) * len(relationships), (0,) * len(caps)
    path, dead_ends = {first: successors(first)}, set()
    while path:
        state = next(reversed(path))
        following = next((each for each in path[state] if each not in dead_ends), None)
        if following in path:
            return True
        if following:
            path[following] = successors(following)
        else:
            del path[state]
            dead_ends.add(state)
    return False


def can_stay_under(problem, heat):
    """Whether any schedule peaks strictly below `heat`."""
    return is_achievable(
        problem, [-(-heat // relationship.rate) - 1 for relationship in problem.relationships]
    )
