"""How often people want to meet. Growth rate and interval are two views of one number."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Self

from polycal.errors import PolycalError
from polycal.group.values.limits import MAX_INTERVAL_DAYS, MAX_RATE, MIN_RATE
from polycal.group.values.monthly import MonthlyDay
from polycal.language import tr


@dataclass(frozen=True, slots=True)
class Rhythm:
    rate: Fraction
    # Set for "twice a week" and the like, whose gaps cannot all be equal.
    per_week: int | None = None
    # Set for "the fourth Thursday" and the like, which are steady by nature.
    monthly: MonthlyDay | None = None

    def __post_init__(self) -> None:
        if self.rate <= 0:
            raise PolycalError(tr("A growth rate must be more than zero."))
        if not MIN_RATE <= self.rate <= MAX_RATE or self.rate.denominator > 10**30:
            raise PolycalError(tr("A growth rate must lie between a billionth and a billion."))
        if self.per_week is not None and not 2 <= self.per_week <= 6:
            raise PolycalError(tr("People can meet between once and seven times a week."))

    @classmethod
    def every(cls, days: int | Fraction) -> Self:
        if days <= 0:
            raise PolycalError(tr("An interval must be more than zero days."))
        if days > MAX_INTERVAL_DAYS:
            raise PolycalError(tr("An interval can be at most 5 years."))
        return cls(1 / Fraction(days))

    @classmethod
    def times_a_week(cls, times: int) -> Self:
        """On time at the longest gap that so many evenly spread meetups leave."""
        if not 1 <= times <= 7:
            raise PolycalError(tr("People can meet between once and seven times a week."))
        return cls(Fraction(1, ceil(7 / times)), times if 1 < times < 7 else None)

    @classmethod
    def by_the_month(cls, day: MonthlyDay) -> Self:
        """On time at the longest gap that the calendar makes."""
        return cls(Fraction(1, day.gaps[1]), monthly=day)

    @property
    def shortest_gap(self) -> Fraction | int:
        if self.monthly:
            return self.monthly.gaps[0]
        return 7 // self.per_week if self.per_week else self.interval

    @property
    def interval(self) -> Fraction:
        return 1 / self.rate

    @property
    def meetups_per_week(self) -> float:
        if self.monthly:
            return 12 / self.monthly.months * 7 / 365.25
        return self.per_week or 7 * float(self.rate)

    def describe(self) -> str:
        """In words that read back as the same rhythm: "every 2 weeks"."""
        if self.monthly:
            return self.monthly.describe()
        if self.per_week == 2:
            return tr("twice a week")
        if self.per_week:
            return tr("{n} times a week").format(n=self.per_week)
        for length, one, many in (
            (365, tr("every year"), tr("every {n} years")),
            (7, tr("every week"), tr("every {n} weeks")),
            (30, tr("every month"), tr("every {n} months")),
        ):
            if self.interval % length == 0:
                return one if self.interval == length else many.format(n=self.interval // length)
        if self.interval == 1:
            return tr("every day")
        return tr("every {n} days").format(n=exact_text(self.interval))


def exact_text(number: Fraction) -> str:
    """A short decimal where that is exact, or else a fraction: "2.5", "1/14"."""
    decimal = f"{float(number):.4f}".rstrip("0").rstrip(".")
    return decimal if Fraction(decimal) == number else str(number)
