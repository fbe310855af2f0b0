"""A whole valid plan while it is being improved: dated meetups, and the cycle that follows."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from operator import mul, sub

from polycal.scheduling.masks import between, days_in
from polycal.scheduling.problem import Effort
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.slots import shifted
from polycal.scheduling.times.clocks import REACH_DAYS, DatedClock
from polycal.scheduling.times.day_book import DayBook
from polycal.scheduling.weeks.bookings import Bookings
from polycal.scheduling.weeks.horizon import Horizon
from polycal.scheduling.weeks.promises import Promises
from polycal.scheduling.weeks.timed_cycle import TimedCycle


class Timetable:
    """Begins empty, but for the room that the cycle takes on the eve of its first day."""

    def __init__(self, horizon: Horizon, usual: TimedCycle, effort: Effort) -> None:
        self.horizon, self.usual, self.effort = horizon, usual, effort
        hours, nothing = horizon.problem.hours, [0] * len(horizon.relationships)
        self.times = (
            DayBook(
                horizon.resources_of,
                DatedClock(hours, horizon.end, horizon.today),
                horizon.takes_on,
            )
            if hours
            else None
        )
        self.bookings = Bookings(horizon.open_ledger(), self.times)
        self.days = self.bookings.days
        self.promises = Promises(list(horizon.pins), nothing[:], nothing[:], nothing[:])
        self.in_cycle = nothing[:]
        self.recurring_gaps: dict[int, list[int]] = {}
        cycle = usual.cycle
        self.cycle_peak = max(map(mul, cycle.longest_gaps(), horizon.rates))
        # At the fastest pace rates are relative, so on time is as good as the cycle does.
        self.due = horizon.floor or self.cycle_peak
        self.due_gaps = [
            max(1, horizon.longest_gap(each, self.due)) for each in horizon.relationships
        ]
        for relationship in horizon.relationships:
            self.follow_cycle(relationship)
            if usual.first_from(relationship, horizon.end) == horizon.end:
                for resource in horizon.problem.on_eve(relationship):
                    self.bookings.ledger.use(resource, horizon.end - 1)

    def follow_cycle(self, relationship: int) -> None:
        """Take note of the relationship's days and times in the cycle."""
        end = self.horizon.end
        self.in_cycle[relationship] = (
            self.usual.unrolled(relationship, end) & -1 << self.horizon.today
        )
        if self.times:
            unplanned = self.in_cycle[relationship] & ~self.promises.planned[relationship]
            for day in days_in(unplanned):
                self.times.prefer((relationship, day), self.usual.start(relationship, day))

    def note_recurring_gaps(self) -> None:
        """Those that the weeks ahead have more than once, and later weeks may have as well."""
        ahead = between(0, self.horizon.last_day_ahead)
        for each in self.horizon.flexible:
            days = days_in(self.days[each] & ahead & ~self.horizon.pins[each])
            counts = Counter(map(sub, days[1:], days))
            self.recurring_gaps[each] = [gap for gap, count in counts.items() if count > 1]

    def route(self, relationship: int) -> list[int]:
        """The relationship's last meetup, its dated ones, and its first in the cycle after them."""
        following = self.usual.first_from(relationship, self.horizon.end)
        return [self.horizon.last_met[relationship], *days_in(self.days[relationship]), following]

    def movable(self, relationship: int, first: int, end: int) -> int:
        return self.days[relationship] & between(first, end) & ~self.promises.firm[relationship]

    def open_days(self, relationship: int) -> int:
        """The days that it has or might take, leaving aside other relationships."""
        closed = self.promises.closed[relationship]
        return self.horizon.possible[relationship] & ~closed | self.days[relationship]

    def peak_ahead(self, relationships: Iterable[int]) -> Fraction:
        peak_of = self.horizon.peak_ahead
        peaks = (peak_of(each, days_in(self.days[each])) for each in relationships)
        return max(peaks, default=Fraction())

    def spare_moves(self) -> int:
        promises = self.promises
        if not promises.relied_until:
            return 0
        return promises.most_moves - sum(map(promises.moves, self.horizon.relationships, self.days))

    def schedule(self) -> Schedule:
        """The lead-in ends with the last day on which the meetups depart from the cycle."""
        today, usual = self.horizon.today, self.usual
        self._clear_the_seam()
        seam = max(today, *map(self._rejoins_on, self.horizon.relationships))
        cycle, end = usual.cycle, seam + usual.length
        all_days = [
            days_in(days & (1 << seam) - 1) + cycle.unrolled(relationship, seam, end)
            for relationship, days in enumerate(self.days)
        ]
        times: tuple[tuple[int, ...], ...] = ()
        if self.times:
            times = tuple(
                tuple(
                    (self.times if day < seam else usual).start(relationship, day) for day in days
                )
                for relationship, days in enumerate(all_days)
            )
        from_today = tuple(tuple(day - today for day in days) for days in all_days)
        return Schedule(seam - today, usual.length, from_today, times, shifted(usual.slots, -today))

    def _clear_the_seam(self) -> None:
        """Only the cycle's own meetups are known not to run into its next day."""
        end, times = self.horizon.end, self.times
        for each in self.horizon.relationships if times else ():
            own = self.days[each] & between(end - REACH_DAYS, self._rejoins_on(each))
            for day in days_in(own):
                if times and day + times.days_on(each, day) >= end:
                    self.bookings.cancel(each, 1 << day)

    def _rejoins_on(self, relationship: int) -> int:
        rejoins = (self.days[relationship] ^ self.in_cycle[relationship]).bit_length()
        if self.times:
            for day in reversed(days_in(self.days[relationship] & -1 << rejoins)):
                if self.times.start(relationship, day) != self.usual.start(relationship, day):
                    return day + 1
        return rejoins
