"""Keeping to given gaps in a cycle of one length, by local search with constraint weighting.

A relationship keeps to a gap of g days if each window of g days holds one of its meetups. Here no
cap is ever broken, but windows may be empty. A step picks an empty window, makes it weigh more, as
in the breakout method (Morris, 1993), and fills it on the day that ejects least weight.
Negotiation moves whole relationships and keeps them even; this moves single meetups, and so finds
the irregular patterns that a tight group needs.
"""

from bisect import bisect_left
from math import inf

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.negotiation.rerouting import PathFinder
from polycal.scheduling.cycles.weekdays import shortest_gap
from polycal.scheduling.resources import RoomLedger
from polycal.scheduling.tuning.cycles import COVERING

_STEPS_PER_CHARGE = 20
_Users = dict[int, list[list[int]]]


def cover(
    negotiation: PathFinder, gaps: dict[int, int], work: float, move_weight: float = 0
) -> Steps[float]:
    """Keep to `gaps`, which cover all who are booked, without conflicts; return the miss.

    That is 0 on success. Otherwise the negotiation is left as it was, and the miss is the mean
    number of gaps that were too long, which tells a near miss from a hopeless one. Each meetup
    that is booked now weighs `move_weight` more, so that few move.
    """
    demand, bookings = negotiation.demand, negotiation.bookings
    setting_up = sum([len(bookings[each].days) for each in gaps]) * 5
    negotiation.budget.spend(len(gaps) / 2)
    if setting_up > min(work, negotiation.budget.left):
        return inf
    if any(gap < shortest_gap(demand.weekdays[each]) for each, gap in gaps.items()):
        return inf
    negotiation.budget.spend(40 + setting_up + len(gaps) * (3 + negotiation.length / 30))
    covering = _Breakout(negotiation, gaps, move_weight)
    if miss := (yield from covering.run(negotiation.budget.part(work))):
        return miss
    moved = {
        each: days for each in gaps if (days := tuple(covering.days[each])) != bookings[each].days
    }
    negotiation.restore({each: negotiation.costs.booking(each, moved[each]) for each in moved})
    return 0


class _Breakout:
    """Meetups that keep all weekdays and caps, at first those of the negotiation that do.

    A meetup goes by the number `relationship * length + day`, and a window by its first day.
    """

    def __init__(self, negotiation: PathFinder, gaps: dict[int, int], move_weight: float) -> None:
        demand, length = negotiation.demand, negotiation.length
        self._demand, self._length, self._chance = demand, length, negotiation.chance
        self._gaps = gaps
        self.days: dict[int, list[int]] = {each: [] for each in gaps}
        # Two laps, so that a run of windows is one slice. A short gap leaves less choice.
        self._weights = {
            each: [COVERING.first_weight / gap**3] * 2 * length for each, gap in gaps.items()
        }
        self._extra_weights = {
            each: dict.fromkeys(negotiation.bookings[each].days, move_weight) for each in gaps
        }
        # The weight of the windows that each meetup alone fills.
        self._losses: dict[int, float] = {}
        # The gaps that are exceeded, by the meetup before, or by day 0 if there is none.
        self._holes = {each * length: gap for each, gap in gaps.items()}
        self._ledger = RoomLedger(demand.capacities, (), length)
        # The meetups that use each resource, by day and by week.
        used = {resource for each in gaps for resource in demand.takes[each]}
        self._daily: _Users = {each: [[] for _ in range(length)] for each in used}
        self._weekly: _Users = {each: [[] for _ in range(0, length, 7)] for each in used}
        for each in sorted(gaps, key=gaps.__getitem__):
            for day in negotiation.bookings[each].days:
                if not any(self._rivals(resource, day) for resource in demand.takes[each]):
                    self._add(each, day)

    def run(self, budget: Budget) -> Steps[float]:
        """Fill windows until none is empty or the budget is spent; return the miss."""
        holes, chance, losses, length = self._holes, self._chance, self._losses, self._length
        newest, counts = -1, [len(holes)]
        while holes and budget.left:
            work = 0.0
            for _ in range(_STEPS_PER_CHARGE):
                if not holes:
                    break
                # Short gaps mostly go first, since they have least choice.
                hole = min(holes, key=lambda hole: holes[hole] ** 2 * chance())
                each, last = divmod(hole, length)
                work += 10 + len(holes) / 6 + 0.8 * self._gaps[each]
                tabu = newest if chance() < COVERING.chance_of_tabu else -1
                day = self._best_day(each, last, tabu)
                if day is not None:
                    for resource in self._demand.takes[each]:
                        if rivals := self._rivals(resource, day):
                            self._remove(*divmod(min(rivals, key=losses.__getitem__), length))
                    self._add(each, day)
                    newest = each * length + day
            budget.spend(work)
            counts.append(len(holes))
            yield
        return sum(counts) / len(counts) if holes else 0

    def _best_day(self, each: int, last: int, tabu: int) -> int | None:
        """Weight an empty window after the meetup on day `last`, and choose a day to fill it."""
        length, gap, days = self._length, self._gaps[each], self.days[each]
        weights, losses, weekdays = self._weights[each], self._losses, self._demand.weekdays[each]
        following = self._around(days, bisect_left(days, last))[1] if days else length + gap
        first = last + 1 + int(self._chance() * (following - last - gap))
        weights[first % length] += 1
        weights[first % length + length] += 1
        best, highest = None, -inf
        for unrolled in range(first, first + gap):
            day = unrolled % length
            if weekdays >> day % 7 & 1:
                before, after = (unrolled - last, following - unrolled) if days else (gap, gap)
                gain = self._worth(each, day, before, after)
                for resource in self._demand.takes[each]:
                    if gain > highest and (rivals := self._rivals(resource, day)):
                        rival = min(rivals, key=losses.__getitem__) if rivals[1:] else rivals[0]
                        gain -= inf if rival == tabu else losses[rival]
                if gain > highest:
                    best, highest = day, gain
        return best

    def _rivals(self, resource: int, day: int) -> list[int] | None:
        """The meetups of which one must go for the resource to serve another on that day."""
        if self._ledger.day_room[resource][day] <= 0:
            return self._daily[resource][day]
        if self._ledger.week_room[resource][day // 7] <= 0:
            return self._weekly[resource][day // 7]
        return None

    def _worth(self, each: int, day: int, before: int, after: int) -> float:
        """The weight of the windows that only a meetup on `day` fills, given the gaps round it."""
        gap, end = self._gaps[each], day + self._length + 1
        first = end - (before if before < gap else gap)
        weights = self._weights[each][first : end + after - gap if after < gap else end]
        return sum(weights, self._extra_weights[each].get(day, 0))

    def _around(self, days: list[int], place: int) -> tuple[int, int]:
        """The days of the meetups before and after one, across the seam too."""
        before = days[place - 1] if place else days[-1] - self._length
        return before, days[place + 1] if place + 1 < len(days) else days[0] + self._length

    def _add(self, each: int, day: int) -> None:
        days, meetup = self.days[each], each * self._length + day
        if not days:
            del self._holes[each * self._length]
        place = bisect_left(days, day)
        days.insert(place, day)
        for resource in self._demand.takes[each]:
            self._daily[resource][day].append(meetup)
            self._weekly[resource][day // 7].append(meetup)
            self._ledger.use(resource, day)
        self._reassess(each, place - 1, place, place + 1)

    def _remove(self, each: int, day: int) -> None:
        days, meetup = self.days[each], each * self._length + day
        place = bisect_left(days, day)
        del days[place], self._losses[meetup]
        self._holes.pop(meetup, None)
        for resource in self._demand.takes[each]:
            self._daily[resource][day].remove(meetup)
            self._weekly[resource][day // 7].remove(meetup)
            self._ledger.use(resource, day, -1)
        if days:
            self._reassess(each, place - 1, place)
        else:
            self._holes[each * self._length] = self._gaps[each]

    def _reassess(self, each: int, *places: int) -> None:
        """Bring the losses and holes of the meetups at those places up to date."""
        days, gap = self.days[each], self._gaps[each]
        for place in places:
            day = days[place % len(days)]
            before, after = self._around(days, place % len(days))
            meetup = each * self._length + day
            self._losses[meetup] = self._worth(each, day, day - before, after - day)
            if after - day > gap:
                self._holes[meetup] = gap
            else:
                self._holes.pop(meetup, None)
