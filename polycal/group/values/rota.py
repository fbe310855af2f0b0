"""Busy and free days that repeat without regard to the week, such as four on, four off."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.group.values.dates import check_date
from polycal.group.values.limits import MAX_ROTA_DAYS
from polycal.language import tr


class Run(NamedTuple):
    days: int
    busy: bool


@dataclass(frozen=True)
class Rota:
    """The runs follow one another from `start`, and repeat both after and before it."""

    runs: tuple[Run, ...]
    start: date

    def __post_init__(self) -> None:
        check_date(self.start)
        if len({run.busy for run in self.runs}) < 2 or any(run.days < 1 for run in self.runs):
            raise PolycalError(tr("A rota needs both busy and free days, at least one of each."))
        if sum(run.days for run in self.runs) > MAX_ROTA_DAYS:
            raise PolycalError(
                tr("A rota must repeat within {most} days.").format(most=MAX_ROTA_DAYS)
            )

    @cached_property
    def _pattern(self) -> list[bool]:
        return [run.busy for run in self.runs for _ in range(run.days)]

    def is_busy(self, day: date) -> bool:
        return self._pattern[(day - self.start).days % len(self._pattern)]

    def busy_weekdays(self) -> frozenset[int]:
        """Those that are never free, which takes a rota that is whole weeks long."""
        if len(self._pattern) % 7:
            return frozenset()
        first = self.start.weekday()
        return frozenset((first + n) % 7 for n in range(7) if all(self._pattern[n::7]))

    def __str__(self) -> str:
        runs = " ".join(f"{run.days} {'busy' if run.busy else 'free'}" for run in self.runs)
        return f"{runs} from {self.start}"
