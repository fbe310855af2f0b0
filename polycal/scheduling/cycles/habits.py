"""Keeping the cycle off weekdays that are blocked week after week, as by an evening class."""

from collections import Counter

from polycal.scheduling.cycles.bounds.counting import person_bound
from polycal.scheduling.cycles.demand import Demand
from polycal.scheduling.cycles.history import History
from polycal.scheduling.cycles.weekdays import shortest_gap
from polycal.scheduling.masks import WHOLE_WEEK, days_in, every_week, mask_of
from polycal.scheduling.outcome import Bound
from polycal.scheduling.problem import Problem
from polycal.scheduling.tuning.cycles import RHYTHMS


def avoiding_habits(problem: Problem, history: History, demand: Demand, bound: Bound) -> Demand:
    """`demand` without those weekdays, except where giving them up would make anyone late."""
    weekdays = list(demand.weekdays)
    for relationship, mask in enumerate(weekdays):
        rest = mask & ~_habitually_busy(history.blocked[relationship])
        enough = demand.per_week[relationship] or 1
        if rest.bit_count() >= enough and shortest_gap(rest) <= demand.due_gaps[relationship]:
            weekdays[relationship] = rest
    for _ in range(RHYTHMS.habit_retries):
        if weekdays == demand.weekdays:
            break
        narrowed = Demand(problem, weekdays)
        obstacle = person_bound(narrowed)
        if obstacle.heat <= bound.heat:
            return narrowed
        for resource in obstacle.people:
            for relationship in demand.relationships_of[resource]:
                weekdays[relationship] = demand.weekdays[relationship]
    return demand


def _habitually_busy(blocked: int) -> int:
    """The weekdays that are blocked in most weeks, not counting weeks spent away."""
    if blocked.bit_count() < RHYTHMS.habit_weeks:
        return 0
    weekly = Counter(day // 7 for day in days_in(blocked))
    away = [week for week, days in weekly.items() if days >= RHYTHMS.days_of_a_week_away]
    at_home = blocked & ~sum(WHOLE_WEEK << 7 * week for week in away)
    weeks = -(-at_home.bit_length() // 7) - len(away)
    needed = max(RHYTHMS.habit_weeks, RHYTHMS.habit_share * weeks)
    return mask_of(
        weekday
        for weekday in range(7)
        if (at_home & every_week(1 << weekday, blocked.bit_length())).bit_count() >= needed
    )
