"""The cycle as bookings, with a time for each meetup where hours are planned."""

from collections import Counter
from collections.abc import Mapping

from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.masks import days_in, every_week, mask_of
from polycal.scheduling.problem import MINUTES_PER_DAY, Problem
from polycal.scheduling.resources import RoomLedger
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.slots import Slot, Slots
from polycal.scheduling.times.clocks import CycleClock
from polycal.scheduling.times.day_book import DayBook, Occurrence
from polycal.scheduling.times.steadying import steady_times
from polycal.scheduling.tuning.weeks import TIMES
from polycal.scheduling.validation import has_weekly_rule
from polycal.scheduling.weeks.bookings import Bookings
from polycal.scheduling.weeks.displacement import book_nearby


def cycle_bookings(problem: Problem, length: int) -> Bookings:
    """An empty cycle."""
    takes, hours = [each.takes() for each in problem.relationships], problem.hours
    eves = [dict.fromkeys(problem.on_eve(each), -1) for each in range(len(takes))]
    times = DayBook(takes, CycleClock(hours, length)) if hours else None
    return Bookings(RoomLedger(problem.resources, takes, length, eves), times)


def book_turns(bookings: Bookings, relationship: int, slots: Slots) -> list[tuple[Slot, int]]:
    """Book every turn in the cycle that fits, for good; return the others."""
    missed = []
    for slot in slots:
        for day in slot.in_cycle(bookings.ledger.length):
            if bookings.times:
                bookings.times.prefer((relationship, day), slot.start)
                bookings.times.lock((relationship, day))
            if not bookings.add(relationship, day, may_retime=False):
                missed.append((slot, day))
    return missed


def book_slots(problem: Problem, bookings: Bookings, slots: Mapping[int, Slots]) -> Counter[int]:
    """Book everyone's turns, and count those of each that had to give way."""
    order, length = (
        sorted(slots, key=problem.has_right_of_way, reverse=True),
        bookings.ledger.length,
    )
    missed = [(each, *turn) for each in order for turn in book_turns(bookings, each, slots[each])]
    for each, slot, day in missed:
        wish = problem.relationships[each]
        reach = mask_of(other % length for other in slot.reach(day) if other % 7 in wish.weekdays)
        book_nearby(bookings, (each, day), reach, wish.if_need_be, length)
    return Counter(each for each, _, _ in missed)


class TimedCycle:
    """A cycle is found in whole days, so meetups on one day may turn out to share no time.

    Their relationship then moves as a whole, or else those meetups go to the nearest day with
    room. A relationship with no room at all gets it from a week added to the cycle, unless
    there are slots: those go first and never move, and may leave it with no days.
    """

    def __init__(self, problem: Problem, cycle: Cycle, earlier: Schedule | None) -> None:
        if problem.hours and cycle.length % 7 and has_weekly_rule(problem):
            # The cycle was found under daily caps so low that no weekly cap could matter.
            cycle = cycle.cut_to(7 * cycle.length)
        if problem.hours and not any(cycle.slots):
            # A stay must be over before the cycle comes round to it again.
            longest = max(map(problem.hours.minutes, range(len(cycle.days))))
            cycle = cycle.cut_to(cycle.length * -(-longest // (MINUTES_PER_DAY * cycle.length)))
        self._problem, self.length = problem, cycle.length
        self.days, self.slots = list(cycle.days), cycle.slots
        self._bookings: Bookings | None = None
        if problem.hours:
            while not (self._give_times(cycle, earlier) or any(self.slots)):
                self.length += 7
            self.days = [tuple(days_in(days)) for days in self.bookings.days]

    @property
    def cycle(self) -> Cycle:
        return Cycle(self.length, tuple(self.days), self.slots)

    @property
    def bookings(self) -> Bookings:
        if not self._bookings:
            self._bookings = cycle_bookings(self._problem, self.length)
            for relationship, days in enumerate(self.days):
                self._bookings.book(relationship, mask_of(days))
        return self._bookings

    def schedule(self) -> Schedule:
        """The cycle alone, from day 0."""
        today = self._problem.first_weekday
        days = self.cycle.turned(-today).days
        starts = (
            tuple(self.start(each, today + day) for day in own) for each, own in enumerate(days)
        )
        return Schedule(0, self.length, days, tuple(starts) if self._problem.hours else ())

    def unrolled(self, relationship: int, end: int, shift: int = 0) -> int:
        """The mask of the relationship's days before `end`, were it turned by `shift`."""
        once, length = self._turned(mask_of(self.days[relationship]), shift), self.length
        rounds = end // length + 1
        return once * (((1 << rounds * length) - 1) // ((1 << length) - 1)) & (1 << end) - 1

    def first_from(self, relationship: int, day: int, shift: int = 0) -> int:
        return day + min((each + shift - day) % self.length for each in self.days[relationship])

    def start(self, relationship: int, day: int) -> int:
        assert self.bookings.times
        return self.bookings.times.start(relationship, day % self.length)

    def turn(self, relationship: int, shift: int) -> bool:
        """Move all the relationship's meetups so many days on, if those are free."""
        days = self._turned(mask_of(self.days[relationship]), shift)
        if days & ~self._allowed(relationship):
            return False
        with self.bookings.trial() as trial:
            self.bookings.cancel(relationship, -1)
            trial.is_kept = not self.bookings.book(relationship, days)
        if trial.is_kept:
            self.days[relationship] = tuple(days_in(days))
            if self.bookings.times:
                steady_times(self.bookings.times, relationship, self.days[relationship])
        return trial.is_kept

    def _turned(self, days: int, shift: int) -> int:
        shift %= self.length
        return (days << shift | days >> self.length - shift) & (1 << self.length) - 1

    def _allowed(self, relationship: int) -> int:
        """Its weekdays, leaving out those that it has done without and would rather not use."""
        given = self._problem.relationships[relationship]
        used = {day % 7 for day in self.days[relationship]}
        weekdays = given.weekdays - (given.if_need_be - used)
        return every_week(mask_of(weekdays), self.length)

    def _give_times(self, cycle: Cycle, earlier: Schedule | None) -> bool:
        self._bookings = bookings = cycle_bookings(self._problem, self.length)
        times = bookings.times
        assert times
        self.days = list(cycle.days)
        relied_on = self._starts_in(earlier) if earlier else {}
        for meetup, start in relied_on.items():
            times.prefer(meetup, start, is_relied_on=True)
        book_slots(self._problem, bookings, {n: own for n, own in enumerate(self.slots) if own})
        # Those with a start to keep go first, then stays, then those with the fewest starts.
        order = sorted(
            (each for each, days in enumerate(bookings.days) if not days),
            key=lambda each: (
                (each, self.days[each][0]) not in relied_on,
                -(times.clock.minutes(each, 0) // MINUTES_PER_DAY),
                times.clock.starts_of(each)[self.days[each][0]].bit_count(),
            ),
        )
        refused = {each: bookings.book(each, mask_of(self.days[each])) for each in order}
        for relationship in filter(refused.__getitem__, order):
            shifts = sorted(range(-6, 7), key=abs)[1:]
            if not any(self.turn(relationship, shift) for shift in shifts):
                self._displace(relationship, refused[relationship])
        for relationship in order * TIMES.passes:
            steady_times(times, relationship, days_in(bookings.days[relationship]))
        return all(bookings.days)

    def _displace(self, relationship: int, days: int) -> None:
        given, length = self._problem.relationships[relationship], self.length
        reach = every_week(mask_of(given.weekdays), length)
        for day in days_in(days):
            if not book_nearby(self.bookings, (relationship, day), reach, given.if_need_be, length):
                return

    def _starts_in(self, earlier: Schedule) -> dict[Occurrence, int]:
        starts: dict[Occurrence, int] = {}
        today, end = self._problem.first_weekday, earlier.lead_in + max(earlier.cycle, self.length)
        for relationship in range(len(self.days)):
            for day, start in earlier.times_before(relationship, end).items():
                if day >= earlier.lead_in:
                    starts.setdefault((relationship, (today + day) % self.length), start)
        return starts
