"""What a start costs: near the ideal, or spread through daytime hours with breaks between."""

from collections import Counter
from collections.abc import Sequence

from polycal.scheduling.masks import lowest
from polycal.scheduling.times.clocks import listed_starts
from polycal.scheduling.times.day_book import DayBook, Occurrence
from polycal.scheduling.tuning.steady import LOAD
from polycal.scheduling.tuning.weeks import TIMES

_LUNCH, _LATE_AFTERNOON, _LEAST_BREAK = range(11 * 60 + 45, 13 * 60 + 30), 15 * 60, 15


def start_costs(
    book: DayBook, meetups: Sequence[Occurrence], starts: int, ideal: int | None = None
) -> dict[int, float]:
    """Each of those starts, if all these meetups of one relationship and weekday had it.

    An `ideal` replaces the relationship's own.
    """
    relationship, day = meetups[0]
    hours = book.clock.hours
    usual = hours.usual_starts(relationship, day % 7) or starts
    earliest, latest = lowest(usual), usual.bit_length() - 1
    # An evening's usual time says nothing about people who are free only by day.
    is_daytime = earliest < _LATE_AFTERNOON and latest < hours.ideal_start(relationship)
    if ideal is None:
        ideal = (earliest + latest) // 2 if is_daytime else hours.ideal_start(relationship)
    costs = {at: abs(at - ideal) * TIMES.per_minute_from_ideal for at in listed_starts(starts)}
    if is_daytime and len(costs) > 1:
        minutes = book.clock.minutes(relationship, day)
        others = Counter(span for meetup in meetups for span in book.spans_beside(meetup))
        for start in costs:
            costs[start] += LOAD.over_lunch * (start in _LUNCH) + LOAD.odd_quarter * (
                start % 30 > 0
            )
            for (begins, ends), count in others.items():
                gap = max(begins - start - minutes, start - ends)
                costs[start] += _crowding(gap) * count / len(meetups)
    return costs


def _crowding(gap: int) -> float:
    if gap < _LEAST_BREAK:
        return LOAD.back_to_back
    return LOAD.close_together * max(0, 1 - gap / LOAD.breathing_minutes)
