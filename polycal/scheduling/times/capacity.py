"""What the hours of a day can hold."""

from collections.abc import Iterable

from polycal.scheduling.masks import lowest


def most_in_a_day(choices: Iterable[tuple[int, int]], cap: int) -> int:
    """How many meetups, up to `cap`, could follow one another, of those starts and minutes.

    Always taking the meetup that ends first is optimal, given that any may be taken twice.
    """
    distinct, free_from = set(choices), 0
    for count in range(cap):
        later = ((starts & -1 << free_from, minutes) for starts, minutes in distinct)
        if not (ends := [lowest(starts) + minutes for starts, minutes in later if starts]):
            return count
        free_from = min(ends)
    return cap
