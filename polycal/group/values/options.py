"""How a group is planned, and the usual time of its meetups."""

from dataclasses import dataclass, field
from datetime import time

from polycal.errors import PolycalError
from polycal.group.values import limits
from polycal.group.values.people import check_minutes
from polycal.group.values.zones import check_zone, system_timezone
from polycal.language import tr
from polycal.scheduling.problem import Method, Pace


@dataclass(frozen=True)
class Options:
    pace: Pace = Pace.WISHED
    method: Method = Method.BEST
    timezone: str = field(default_factory=system_timezone)
    start: time = time(19)
    minutes: int = 120
    # So many days from today keep their meetups when the plan is repaired.
    fixed_days: int = 7
    # Whether relationships keep a usual day and time, unless they say otherwise.
    steady: bool = False

    @property
    def aim(self) -> tuple[Pace, Method]:
        """A plan made for another aim is no place to start from."""
        return self.pace, self.method

    def __post_init__(self) -> None:
        check_zone(self.timezone)
        check_minutes(self.minutes)
        if not 0 <= self.fixed_days <= limits.MAX_FIXED_DAYS:
            raise PolycalError(
                tr("Between 0 and {most} days can stay fixed.").format(most=limits.MAX_FIXED_DAYS)
            )
