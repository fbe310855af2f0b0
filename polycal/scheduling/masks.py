"""Sets of days or minutes as big integers, in which bit n stands for day or minute n."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import compress, count

WHOLE_WEEK = 0b1111111
QUARTER_HOURS = sum(1 << minute for minute in range(0, 24 * 60, 15))


def mask_of(days: Iterable[int]) -> int:
    mask = 0
    for day in days:
        mask |= 1 << day
    return mask


def days_in(mask: int) -> list[int]:
    return list(compress(count(), bin(mask)[:1:-1].encode().replace(b"0", b"\0")))


minutes_in = days_in


def between(first: int, end: int) -> int:
    """The mask from `first` up to `end`, leaving out anything below zero."""
    first = max(0, first)
    return (1 << end - first) - 1 << first if end > first else 0


def lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def nearest(mask: int, ideal: int) -> int | None:
    """The member of a mask that is nearest to `ideal`; the earlier, of two that are as near."""
    below, above = (mask & between(0, ideal)).bit_length() - 1, ideal + lowest(mask >> ideal)
    if mask >> ideal and (below < 0 or above - ideal < ideal - below):
        return above
    return below if below >= 0 else None


def reaching(mask: int, length: int) -> int:
    """The starts from which so many minutes would touch the mask (a dilation, by doubling)."""
    covered = 1
    while mask and covered < length:
        step = min(covered, length - covered)
        mask |= mask >> step
        covered += step
    return mask


@lru_cache(maxsize=1024)
def every_week(weekdays: int, length: int) -> int:
    """The mask of those weekdays over `length` days from a Monday."""
    weeks = length // 7 + 1
    return ((1 << 7 * weeks) - 1) // WHOLE_WEEK * weekdays & (1 << length) - 1
