"""The dated stage's entry point: a cycle laid on the calendar at once, then improved."""

from collections.abc import Iterator
from fractions import Fraction

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.cycles.cycle import Cycle
from polycal.scheduling.masks import days_in
from polycal.scheduling.problem import Effort, Problem
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.times.steadying import steady_times
from polycal.scheduling.tuning.weeks import TIMES, WEEKS
from polycal.scheduling.weeks.bound import Freedom, covering_bound, solo_bound
from polycal.scheduling.weeks.horizon import Horizon
from polycal.scheduling.weeks.improving import Improver
from polycal.scheduling.weeks.levelling import Levelling
from polycal.scheduling.weeks.network import WeekRange
from polycal.scheduling.weeks.opening import fill
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.rejoining import rejoin
from polycal.scheduling.weeks.timed_cycle import TimedCycle
from polycal.scheduling.weeks.timetable import Timetable


def allowance(problem: Problem, effort: Effort) -> float:
    if effort is Effort.THOROUGH:
        return WEEKS.thorough_work
    work = WEEKS.quick_work + WEEKS.quick_work_per_relationship * len(problem.relationships)
    return min(work, WEEKS.most_repair_work if problem.previous else WEEKS.most_quick_work)


class DatedWeeks:
    """A valid plan from the moment it is made, which each method can only make better.

    No plan keeps the weeks ahead under the heat `bound`.
    """

    def __init__(
        self,
        problem: Problem,
        cycle: Cycle,
        earlier: Earlier | None,
        effort: Effort = Effort.QUICK,
        moves_displaced: bool = False,
    ) -> None:
        """With `moves_displaced`, a meetup that loses its day takes the nearest that it can."""
        usual = TimedCycle(problem, cycle, earlier.schedule if earlier else None)
        margin = max(WEEKS.least_margin, WEEKS.gaps_in_margin * max(usual.cycle.longest_gaps()))
        margin, at_least = min(margin, WEEKS.most_margin), 0
        if earlier:
            settled = max(earlier.fixed_days, earlier.relied_days)
            at_least = max(settled + margin, earlier.schedule.lead_in)
        self._earlier, self._horizon = earlier, Horizon(problem, at_least, margin, cycle.slots)
        self._table = table = Timetable(self._horizon, usual, effort)
        fill(table, earlier, moves_displaced)
        if earlier:
            table.note_recurring_gaps()
        self.bound = solo_bound(self._horizon, self._horizon.possible)
        self._is_repair = is_repair = bool(earlier and earlier.relied_days)
        peak = solo_bound(self._horizon, self._freedom().possible) if earlier else self.bound
        has_stay = any(map(problem.has_right_of_way, self._horizon.flexible))
        if has_stay or len(problem.relationships) > WEEKS.largest_whole:
            # Beating the cycle's peak would take a change everywhere at once, or put off a stay.
            peak = max(peak, table.cycle_peak)
        self._improver = Improver(table, max(table.due, peak), is_repair)
        # An edit that hits no meetup has lifted a limit or changed the past, so it is about
        # whoever now stands to gain.
        self._may_all_gain = is_repair and not (table.promises.renewed or table.promises.is_any_hit)

    def schedule(self, is_final: bool = True) -> Schedule:
        """An interim one has times that fit, but they are not yet steady."""
        if is_final and (times := self._table.times):
            for relationship in [*self._horizon.flexible] * TIMES.passes:
                steady_times(times, relationship, days_in(self._table.days[relationship]))
        return self._table.schedule()

    def mend(self, budget: Budget) -> None:
        """Give those in trouble, the worst first, the best days that the others leave free."""
        search, horizon = self._improver.search, self._horizon
        for relationship in self._improver.in_trouble(horizon.flexible, WeekRange(0, horizon.end)):
            if not budget.left:
                return
            if window := search.troubled_weeks(relationship):
                search.reroute(relationship, window, budget, self._may_all_gain)

    def improve(self, budget: Budget) -> Steps[None]:
        """The peak of the weeks ahead, their overdue days, each later window, crowded weeks."""
        if not self._horizon.flexible:
            return
        improver, is_quick = self._improver, self._table.effort is Effort.QUICK
        rounds = WEEKS.rounds if is_quick else WEEKS.thorough_rounds
        first, *later = self._windows(0)
        self._rejoin(budget)
        ahead = budget.share(1 - WEEKS.later_share)
        target = self._lowest_peak(ahead.share(WEEKS.bound_share))
        yield from improver.lower_peak(target, first, rounds, ahead.share(WEEKS.peak_share))
        if self._is_repair:
            yield from self._spare_long_waits(first, rounds, ahead)
        if is_quick and self._is_repair:
            budget = budget.part(WEEKS.repair_work_after_peak)
            ahead = budget.share(1 - WEEKS.later_share)
        is_large, least = len(self._horizon.flexible) > WEEKS.neighbourhood, 0.0
        if is_quick and improver.search.peak <= self._table.due:
            rounds, least = WEEKS.rounds_if_on_time, WEEKS.least_trouble * is_large
        yield from improver.improve(first, WEEKS.sweeps, rounds, ahead, least)
        self._rejoin(budget)
        yield from self._improve_later(later, min(rounds, WEEKS.rounds), budget)
        self.mend(Budget(WEEKS.finishing_work))
        Levelling(improver.search).level(Budget(WEEKS.finishing_work))

    def refine(self, first_day: int, budget: Budget) -> Steps[None]:
        """Give the weeks from that day the effort that the weeks ahead get."""
        window = next(self._windows(self._horizon.today + first_day))
        return self._improver.improve(window, WEEKS.sweeps, WEEKS.rounds, budget)

    def _improve_later(self, windows: list[WeekRange], rounds: int, budget: Budget) -> Steps[None]:
        improver, flexible, least = self._improver, self._horizon.flexible, WEEKS.least_trouble
        self._table.note_recurring_gaps()
        improver.aim_at(improver.search.peak)
        windows = [each for each in windows if improver.in_trouble(flexible, each, least)]
        # A single window of trouble is the way back into the cycle, which deserves full care.
        # In a small group, full care costs little.
        is_long = len(windows) > 1 and len(flexible) > WEEKS.polish_relationships
        is_hasty = is_long and self._table.effort is Effort.QUICK
        sweeps, rounds = (WEEKS.later_sweeps, 1) if is_hasty else (WEEKS.sweeps, rounds)
        for position, window in enumerate(windows):
            share = budget.share(2 / (len(windows) - position + 1))
            wider = WeekRange(window.first - WEEKS.back_days, window.end)
            yield from improver.improve(wider, sweeps, rounds, share, least)

    def _spare_long_waits(self, window: WeekRange, rounds: int, budget: Budget) -> Steps[None]:
        """Raise the limit on moves, in a small group none, until the peak is near a fresh one."""
        table, horizon, promises = self._table, self._horizon, self._table.promises
        limit, slack = promises.most_moves, WEEKS.peak_slack * table.due
        if table.peak_ahead(horizon.flexible) <= max(table.due, self.bound) + slack:
            return
        unlimited = self._freedom()._replace(protected=())
        low = max(table.due, self.bound, solo_bound(horizon, unlimited.possible))
        fair = self._covering_bound(unlimited, low, budget.share(WEEKS.bound_share))
        for extra in WEEKS.extra_moves:
            if table.peak_ahead(horizon.flexible) <= fair + slack:
                break
            promises.most_moves += extra
            target = self._covering_bound(self._freedom(), fair, budget.share(WEEKS.bound_share))
            yield from self._improver.lower_peak(target, window, rounds, budget.share(0.5))
        promises.most_moves = max(limit, promises.most_moves - table.spare_moves())
        self._improver.aim_at(self._improver.search.peak)

    def _windows(self, day: int) -> Iterator[WeekRange]:
        first, end = day - day % 7, self._horizon.end
        while first < end:
            window = WeekRange(first, min(end, first + WEEKS.window_days + WEEKS.overlap_days))
            yield window
            first = first + WEEKS.window_days if window.end < end else end

    def _rejoin(self, budget: Budget) -> None:
        horizon, renewed = self._horizon, self._table.promises.renewed
        free_to_turn = sorted(renewed) if self._is_repair else horizon.flexible
        first = max(0, horizon.today + horizon.dated_days - WEEKS.window_days)
        window = WeekRange(first - first % 7, horizon.end)
        for relationship in self._improver.in_trouble(free_to_turn, window):
            if budget.left:
                rejoin(self._improver.search, relationship, window, budget)

    def _freedom(self) -> Freedom:
        """What the earlier plan leaves open."""
        table, promises = self._table, self._table.promises
        possible = [table.open_days(each) for each in self._horizon.relationships]
        return Freedom(possible, promises.firm, promises.protected, promises.most_moves)

    def _lowest_peak(self, budget: Budget) -> Fraction:
        """Raise the bound, and return the peak to aim at, which an earlier plan may put higher."""
        table, horizon = self._table, self._horizon
        if table.peak_ahead(horizon.flexible) <= table.due:
            return table.due
        free, low = Freedom(horizon.possible, horizon.pins), max(self.bound, horizon.floor)
        self.bound = self._covering_bound(free, low, budget.share(0.5 if self._earlier else 1))
        target = max(self.bound, self._improver.search.peak)
        return self._covering_bound(self._freedom(), target, budget) if self._earlier else target

    def _covering_bound(self, freedom: Freedom, low: Fraction, budget: Budget) -> Fraction:
        table, horizon = self._table, self._horizon
        hottest = max(horizon.flexible, key=lambda each: table.peak_ahead([each]))
        near = horizon.neighbourhood([hottest, *horizon.flexible], WEEKS.largest_whole)
        return covering_bound(horizon, freedom, near, low, table.peak_ahead([hottest]), budget)
