"""Bounds the work that one calendar can cause, however it is written."""

from collections.abc import Callable

from polycal.errors import PolycalError
from polycal.language import tr

# A step is about a microsecond of work.
_MAX_STEPS = 12_000_000
_MAX_INTERVALS = 400_000
_MAX_COMPONENTS = 600_000


class ReadingBudget:
    def __init__(self, checkpoint: Callable[[], None]) -> None:
        """`checkpoint` is called often, and may raise to abandon the reading."""
        self.checkpoint = checkpoint
        self._steps = self._intervals = self._components = 0

    def require(self, steps: int) -> None:
        if self._steps + steps > _MAX_STEPS:
            raise PolycalError(
                tr("It has too many events or repeats to read. Export a shorter period.")
            )

    def spend(self, steps: int) -> None:
        self.require(steps)
        self._steps += steps
        self.checkpoint()

    def count_component(self) -> None:
        self._components += 1
        if self._components > _MAX_COMPONENTS:
            self.require(_MAX_STEPS + 1)

    def count_interval(self) -> None:
        self._intervals += 1
        if self._intervals > _MAX_INTERVALS:
            raise PolycalError(
                tr("It has more than {n:,} busy times in a year.").format(n=_MAX_INTERVALS)
            )
