"""Where the search spends its work: on which relationships, in which weeks."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from polycal.scheduling.budget import Budget, Steps
from polycal.scheduling.masks import between
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.costs import Strain
from polycal.scheduling.weeks.network import WeekRange, weeks_around
from polycal.scheduling.weeks.search import Search
from polycal.scheduling.weeks.timetable import Timetable


class Improver:
    def __init__(self, table: Timetable, peak: Fraction, is_repair: bool) -> None:
        self._table, self._horizon, self._is_repair = table, table.horizon, is_repair
        self.search, self._random = Search(table, peak), Random(0)

    def aim_at(self, peak: Fraction) -> None:
        self.search = Search(self._table, peak)

    def in_trouble(self, among: Iterable[int], window: WeekRange, least: float = 0) -> list[int]:
        """Those that do worse in the window than in the cycle, the worst first."""
        totals = {each: self.search.trouble(each, window) for each in among}
        return sorted(
            (each for each in totals if totals[each] > least), key=lambda each: -totals[each]
        )

    def lower_peak(
        self, target: Fraction, window: WeekRange, rounds: int, budget: Budget
    ) -> Steps[None]:
        """Aim at `target`; where that keeps failing, ever nearer to the peak that was reached.

        Attempts on the whole window take turns with attempts on each gap that is too hot.
        """
        table, aim = self._table, target
        for attempt in range(WEEKS.peak_attempts_per_round * rounds):
            heats = {each: table.peak_ahead([each]) for each in self._horizon.flexible}
            peak = max(heats.values())
            if peak <= target or not budget.left:
                break
            if attempt >= WEEKS.attempts_at_target:
                aim = ((aim if aim < peak else target) + peak) / 2
            self.aim_at(aim)
            too_hot = sorted(
                (each for each in heats if heats[each] > aim), key=lambda each: -heats[each]
            )
            if attempt % WEEKS.peak_attempts_per_round:
                yield from self._cool(too_hot, window, budget.share(0.5))
            else:
                yield from self._negotiate_around(
                    too_hot, window, WEEKS.sweeps, 1, budget.share(0.5)
                )
        self.aim_at(max(target, table.peak_ahead(self._horizon.flexible)))

    def improve(
        self, window: WeekRange, sweeps: int, rounds: int, budget: Budget, least: float = 0
    ) -> Steps[None]:
        """Negotiate among all in more than the `least` trouble at once, then polish the rest."""
        troubles = {each: self._troubles(each, window) for each in self._horizon.flexible}
        totals = {each: sum(trouble.cost for trouble in own) for each, own in troubles.items()}
        seeds = sorted(
            (each for each in totals if totals[each] > least), key=lambda each: -totals[each]
        )
        # The next window will polish the overlap.
        own = WeekRange(window.first, window.first + WEEKS.window_days)
        if seeds and (self._is_repair or least):
            around = weeks_around(
                [trouble for each in seeds for trouble in troubles[each]], WEEKS.repair_days
            )
            window = around.within(window)
        yield from self._negotiate_around(
            seeds, window, sweeps, rounds, budget.share(WEEKS.together_share)
        )
        yield from self._polish({each: totals[each] for each in seeds}, own, window, rounds, budget)

    def _cool(self, too_hot: list[int], window: WeekRange, budget: Budget) -> Steps[None]:
        search = self.search
        for each in too_hot:
            troubles = search.costs(each).troubles(search.stretch(each, window))
            if troubles and budget.left and self._table.peak_ahead([each]) > search.peak:
                worst = max(troubles, key=lambda trouble: trouble.cost)
                around = weeks_around([worst], WEEKS.repair_days).within(window)
                near = self._horizon.neighbourhood([each], WEEKS.neighbourhood)
                yield from search.renegotiate(
                    near, around, WEEKS.cooling_sweeps, 1, budget, self._random
                )

    def _troubles(self, relationship: int, window: WeekRange) -> list[Strain]:
        """After an edit, a gap that people already had is no reason to move anything."""
        search, promises = self.search, self._table.promises
        troubles = search.costs(relationship).troubles(search.stretch(relationship, window))
        if not self._is_repair or relationship in promises.renewed:
            return troubles
        planned = promises.planned[relationship]

        def is_new(first: int, last: int) -> bool:
            if first < self._horizon.today:
                return last >= promises.fixed_until
            return planned & between(first, last + 1) != 1 << first | 1 << last

        return [trouble for trouble in troubles if is_new(trouble.first, trouble.last)]

    def _negotiate_around(
        self, seeds: list[int], window: WeekRange, sweeps: int, rounds: int, budget: Budget
    ) -> Steps[None]:
        everyone = len(self._horizon.flexible)
        is_whole = everyone <= min(WEEKS.largest_whole, WEEKS.most_per_seed * len(seeds))
        while seeds and budget.left:
            near = self._horizon.neighbourhood(seeds, everyone if is_whole else WEEKS.neighbourhood)
            seeds = [each for each in seeds if each not in near]
            times = 1 if seeds else rounds
            yield from self.search.renegotiate(near, window, sweeps, times, budget, self._random)

    def _polish(
        self,
        seeds: dict[int, float],
        own: WeekRange,
        window: WeekRange,
        rounds: int,
        budget: Budget,
    ) -> Steps[None]:
        """Large neighbourhood search: a few relationships and weeks, around a bad gap in `own`."""
        random, search = self._random, self.search
        for _ in range(rounds * (1 + int(WEEKS.polishes * len(seeds)))):
            if not (seeds and budget.left):
                return
            (seed,) = random.choices(list(seeds), [each**0.5 for each in seeds.values()])
            if not (troubles := self._troubles(seed, own)):
                del seeds[seed]
                continue
            (gap,) = random.choices(troubles, [trouble.cost for trouble in troubles])
            first = (gap.first + gap.last) // 2 - random.randrange(14, WEEKS.polish_days - 14)
            first = max(window.first, min(first - first % 7, window.end - WEEKS.polish_days))
            part = WeekRange(first, min(window.end, first + WEEKS.polish_days))
            near = self._horizon.neighbourhood([seed], WEEKS.polish_relationships)
            yield from search.renegotiate(near, part, WEEKS.polish_sweeps, 1, budget, random)
