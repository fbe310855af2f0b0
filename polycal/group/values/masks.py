"""Sets of minutes as big integers, in which bit m stands for minute m.

One machine instruction then covers an hour, and intersecting two calendars is a single `&`.
"""

from collections.abc import Iterator

from polycal.scheduling.problem import MINUTES_PER_DAY

QUARTER_HOURS = sum(1 << minute for minute in range(0, MINUTES_PER_DAY, 15))


def reaching(mask: int, length: int) -> int:
    """The starts from which so many minutes would touch the mask (a dilation, by doubling)."""
    covered = 1
    while mask and covered < length:
        step = min(covered, length - covered)
        mask |= mask >> step
        covered += step
    return mask


def minutes_in(mask: int) -> Iterator[int]:
    """In rising order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
