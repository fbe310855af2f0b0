"""Whole weeks for each steady rhythm, chosen so that all of them fit one short cycle."""

from collections import Counter
from collections.abc import Mapping
from functools import cache
from itertools import combinations
from math import ceil, inf

from polycal.scheduling.problem import Wish
from polycal.scheduling.tuning.steady import SLOTS

# Enough meetups to go round any pattern of weekdays several times.
_STRIDES = 42


def slots_wanted(wish: Wish) -> int:
    return wish.per_week or (7 if wish.rate == 1 else 1)


def weeks_for(wish: Wish) -> range:
    """The numbers of weeks that it could repeat in: a month is four, and ten days are none."""
    if wish.by_month:
        return range(4 * wish.by_month.months, 4 * wish.by_month.months + 1)
    weeks = 1 if slots_wanted(wish) > 1 else 1 / wish.rate / 7
    fewest = weeks if weeks % 1 == 0 else weeks / SLOTS.most_surplus
    return range(ceil(fewest), int(weeks) + 1)


@cache
def weekdays_needed(gap: int, weekdays: frozenset[int]) -> tuple[int, ...]:
    """The fewest of these weekdays that keep to a gap without many more meetups, or else all."""
    for size in range(1, len(weekdays)):
        for chosen in combinations(sorted(weekdays), size):
            day = chosen[0]
            for _ in range(_STRIDES):
                day = max(d for d in range(day + gap - 6, day + gap + 1) if d % 7 in chosen)
            if (day - chosen[0]) * SLOTS.most_surplus >= _STRIDES * gap:
                return chosen
    return tuple(weekdays)


def common_cycle(choices: Mapping[int, range]) -> tuple[int, dict[int, int]]:
    """A number of weeks, and for all whom it suits the longest of their choices that divides it."""
    kinds = Counter(choices.values())
    most = min(SLOTS.most_weeks, SLOTS.most_relationship_weeks // max(1, len(choices)))
    best, least = 1, inf
    for weeks in range(1, max(most, 52) + 1):
        cost = SLOTS.per_week_of_cycle * weeks
        for kind, count in kinds.items():
            own = _longest_dividing(kind, weeks)
            cost += count * (kind[-1] / own - 1 if own else 1)
        if cost < least:
            best, least = weeks, cost
    own_weeks = {kind: _longest_dividing(kind, best) for kind in kinds}
    return best, {each: own_weeks[kind] for each, kind in choices.items() if own_weeks[kind]}


def _longest_dividing(choices: range, weeks: int) -> int:
    return next((each for each in reversed(choices) if weeks % each == 0), 0)
