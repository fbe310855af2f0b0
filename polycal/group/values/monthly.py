"""A day such as "the fourth Thursday" or "the last Friday", every month or every few."""

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Self

from polycal.errors import PolycalError
from polycal.group.values.dates import DAY
from polycal.group.values.limits import LAST_DATE
from polycal.language import tr, weekday_name

LAST = -1
# As files spell them, whatever the language of the window.
ORDINALS = {1: "first", 2: "second", 3: "third", 4: "fourth", LAST: "last"}
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True, slots=True)
class MonthlyDay:
    nth: int
    weekday: int
    months: int = 1

    def __post_init__(self) -> None:
        if self.nth not in ORDINALS:
            raise PolycalError(tr("Not every month has a fifth of a weekday. Choose the last."))
        if not 1 <= self.months <= 3:
            raise PolycalError(
                tr("A day of the month can come every month, or every two or three.")
            )

    @property
    def gaps(self) -> tuple[int, int]:
        """The fewest and the most days from one to the next."""
        return 28 * self.months, 28 * self.months + (14 if self.months == 3 else 7)

    def like(self, day: date) -> Self:
        """The same rhythm through that day."""
        is_last = (day + DAY * 7).month != day.month
        nth = LAST if is_last and (self.nth == LAST or day.day > 28) else (day.day + 6) // 7
        return type(self)(nth, day.weekday(), self.months)

    def in_month(self, year: int, month: int) -> date:
        first, length = monthrange(year, month)
        days = range(1 + (self.weekday - first) % 7, length + 1, 7)
        return date(year, month, days[LAST if self.nth == LAST else self.nth - 1])

    def days_from(self, first: date, months: int | None = None) -> Iterator[date]:
        """From that day's month on, every so many `months` if not as usual."""
        for count in range(
            12 * first.year + first.month - 1, 12 * LAST_DATE.year, months or self.months
        ):
            yield self.in_month(count // 12, count % 12 + 1)

    def describe(self) -> str:
        nth = {1: tr("first"), 2: tr("second"), 3: tr("third"), 4: tr("fourth"), LAST: tr("last")}
        text = (
            tr("{nth} {weekday} of the month"),
            tr("{nth} {weekday} of every second month"),
            tr("{nth} {weekday} of every third month"),
        )[self.months - 1]
        return text.format(nth=nth[self.nth], weekday=weekday_name(self.weekday))

    def __str__(self) -> str:
        month = "the month" if self.months == 1 else f"every {ORDINALS[self.months]} month"
        return f"{ORDINALS[self.nth]} {_WEEKDAYS[self.weekday]} of {month}"
