"""Where a meetup goes that cannot be as it was wanted.

All that can stay as they are go first. One that cannot takes the nearest possible time that day,
or else the nearest possible day within reach, or else is left out.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from polycal.scheduling.masks import WHOLE_WEEK, between, days_in
from polycal.scheduling.problem import Problem
from polycal.scheduling.times.clocks import DatedClock
from polycal.scheduling.times.day_book import DayBook, Occurrence
from polycal.scheduling.validation import check_meetups
from polycal.scheduling.weeks.bookings import Bookings
from polycal.scheduling.weeks.horizon import Horizon


def book_in_place(bookings: Bookings, meetups: Iterable[Occurrence]) -> list[Occurrence]:
    """Book those that can stay on their days; return the others."""
    hit = [each for each in meetups if not bookings.add(*each, may_retime=False)]
    return [each for each in hit if not bookings.add(*each)]


def book_nearby(
    bookings: Bookings,
    meetup: Occurrence,
    reach: int,
    if_need_be: Collection[int],
    cycle: int = 0,
    book: Callable[[int], bool] | None = None,
) -> bool:
    """Book the nearest day of the mask `reach` that will do, round a `cycle` of that length.

    `book` tries one day, where that takes more than finding the nearest time.
    """
    relationship, day = meetup

    def distance(other: int) -> tuple[bool, int]:
        apart = abs(other - day)
        return other % 7 in if_need_be, min(apart, abs(cycle - apart)) if cycle else apart

    for other in sorted(days_in(reach & ~bookings.days[relationship]), key=distance):
        if bookings.times:
            bookings.times.carry_over(meetup, other)
        if book(other) if book else bookings.add(relationship, other):
            return True
    return False


def fit(
    problem: Problem, wanted: Sequence[Mapping[int, int | None]], days: int
) -> list[dict[int, int | None]]:
    """Each relationship's meetups in the first `days`, as a start by day; None without hours.

    A displaced meetup stays in its week, and ends with the last day, so that what follows need
    not know of it. Pins go first, and then the earlier day and the earlier relationship.
    """
    horizon, hours, times = Horizon(problem, days, 0), problem.hours, None
    today, end = horizon.today, horizon.today + days
    pins = [(each, day) for each, own in enumerate(horizon.pins) for day in days_in(own)]
    listed = sorted((today + day, each) for each, own in enumerate(wanted) for day in own)
    meetups = [(each, day) for day, each in listed]
    if hours:
        clock = DatedClock(hours, horizon.end, today)
        times = DayBook(horizon.resources_of, clock, horizon.takes_on, may_displace=False)
        for each, day in meetups:
            if (start := wanted[each][day - today]) is not None:
                times.prefer((each, day), start)
        times.confine_to(end)
    bookings = Bookings(horizon.open_ledger(), times)
    book_in_place(bookings, pins)
    book_in_place(bookings, [(each, day) for each, day in meetups if horizon.allows(each, day)])
    for each, day in [(each, day) for each, day in meetups if not bookings.days[each] >> day & 1]:
        reach = horizon.possible[each] & WHOLE_WEEK << day - day % 7 & between(0, end)
        book_nearby(bookings, (each, day), reach, problem.relationships[each].if_need_be)
    placed = [
        {day - today: times.start(each, day) if times else None for day in days_in(own)}
        for each, own in enumerate(bookings.days)
    ]
    check_meetups(problem, placed)
    return placed
