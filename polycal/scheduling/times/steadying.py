"""Times that stay the same from meetup to meetup, and near the ideal.

For one relationship with the others held still, this is a shortest path through its meetups'
possible starts (the Viterbi algorithm), in which each change of time has a cost. A meetup that
keeps no time of its own has little to lose, so it makes way for one that would.
"""

from collections.abc import Sequence
from itertools import pairwise

from polycal.scheduling.problem import DAYS_AHEAD
from polycal.scheduling.times.choosing import start_costs
from polycal.scheduling.times.clocks import listed_starts
from polycal.scheduling.times.day_book import DayBook, Occurrence
from polycal.scheduling.tuning.weeks import TIMES


def steady_times(book: DayBook, relationship: int, days: Sequence[int]) -> None:
    """Choose the starts on those ascending days anew."""
    meetups = [(relationship, day) for day in days]
    if not _are_settled(book, meetups):
        costs = _costs_of_starts(book, meetups)
        # Only trying shows whether those in the way have somewhere to go.
        is_done = False
        while not is_done:
            is_done, chosen = True, _cheapest_starts(meetups, costs)
            for meetup, own, start in zip(meetups, costs, chosen, strict=True):
                if not book.move(meetup, start) and len(own) > 1:
                    del own[start]
                    is_done = False
    starts = [book.start(*meetup) for meetup in meetups]
    book.steady.difference_update(meetups)
    for place in range(1, len(meetups)):
        if starts[place] == starts[place - 1] and (days[place] - days[place - 1]) % 7 == 0:
            book.steady.update(meetups[place - 1 : place + 1])


def _are_settled(book: DayBook, meetups: list[Occurrence]) -> bool:
    """Whether all have the start that they had before, or that the cycle chose for them."""
    if book.clock.repeats and not book.relied_on.issuperset(meetups):
        return False
    return all(book.start(*meetup) == book.preferred.get(meetup) for meetup in meetups)


def _costs_of_starts(book: DayBook, meetups: list[Occurrence]) -> list[dict[int, float]]:
    stages = [_own_costs(book, meetup) for meetup in meetups]
    usual = [
        (totals, book.preferred.get(each)) for totals, each in zip(stages, meetups, strict=True)
    ]
    soon = sum(day < DAYS_AHEAD for _, day in meetups)
    # Where the usual time mostly works, an exception stays one and sets no new time.
    works = [start in totals for totals, start in usual[:soon]]
    if not book.clock.repeats and sum(works) >= TIMES.habit_share * len(works):
        for totals, start in usual:
            if start is not None and start in totals:
                totals[start] -= TIMES.habit
    return stages


def _cheapest_starts(meetups: list[Occurrence], costs: list[dict[int, float]]) -> list[int]:
    stages = [dict(own) for own in costs]
    for place, (earlier, totals) in enumerate(pairwise(stages), 1):
        changing = min(earlier.values()) + _change_cost(meetups, place)
        for start in totals:
            kept = earlier.get(start, changing)
            totals[start] += kept if kept < changing else changing
    chosen: list[int] = []
    for place, totals in reversed(list(enumerate(stages))):
        best = min(totals, key=totals.__getitem__)
        if chosen and chosen[-1] in totals:
            changing = totals[best] + _change_cost(meetups, place + 1)
            best = chosen[-1] if totals[chosen[-1]] <= changing else best
        chosen.append(best)
    return chosen[::-1]


def _own_costs(book: DayBook, meetup: Occurrence) -> dict[int, float]:
    """What each start that it could have costs, whatever its other meetups do."""
    if meetup in book.locked:
        return {book.start(*meetup): 0.0}
    free, obtainable = book.open_starts(meetup)
    weight = 1 if book.clock.repeats else TIMES.dated_start
    costs = {at: weight * cost for at, cost in start_costs(book, [meetup], obtainable).items()}
    if (preferred := book.preferred.get(meetup)) in costs:
        costs[preferred] = -TIMES.relied_on if meetup in book.relied_on else 0.0
    for start in listed_starts(obtainable & ~free):
        costs[start] += TIMES.displacing
    return costs or {book.start(*meetup): 0.0}


def _change_cost(meetups: list[Occurrence], place: int) -> float:
    same_weekday = (meetups[place][1] - meetups[place - 1][1]) % 7 == 0
    return 1.0 if same_weekday else TIMES.change_with_weekday
