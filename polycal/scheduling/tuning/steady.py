"""The numbers that steer people's load, and the choice of usual days and times."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LoadCosts:
    """With two meetups of one person on one day as the unit."""

    # Meetups repel each other over so many times their usual spacing, or so many days.
    spacings: float = 2.0
    least_reach: float = 2.5
    same_week: float = 0.3
    # Two with no break between them. The cost then falls off over so many minutes.
    back_to_back: float = 1.5
    close_together: float = 0.4
    breathing_minutes: int = 180
    # A daytime meetup that starts in the lunch hour, or at a quarter past or to.
    over_lunch: float = 0.3
    odd_quarter: float = 0.04


@dataclass(frozen=True)
class SlotCosts:
    """In the same unit."""

    # A slot must work this often to be chosen, and more often than the second share to be kept.
    # A slot with fewer turns in a year is kept whatever becomes of them.
    works_to_choose: float = 0.66
    works_to_keep: float = 0.5
    turns_to_judge: int = 4
    # An interval becomes whole weeks if that multiplies its meetups by at most this.
    most_surplus: float = 1.1
    # Weeks in the cycle: at most, times the relationships at most, and their cost in surplus.
    most_weeks: int = 520
    most_relationship_weeks: int = 300_000
    per_week_of_cycle: float = 0.0005
    # A slot that never works, or is on an if-need-be day.
    missing: float = 6.0
    if_need_be: float = 8.0
    # One person missing from every turn, and the weight of a turn in the weeks ahead.
    someone_missing: float = 3.0
    weight_ahead: int = 3
    # For "so many a week", the square of the days by which a gap is off their mean.
    uneven: float = 0.8
    # The first meetup: a whole interval from now, late or early, or bunched with the last.
    waiting: float = 0.5
    late: float = 2.0
    early: float = 0.7
    bunched: float = 1.5
    # A new slot whose very first turn cannot be kept.
    opening_closed: float = 1.5
    # Leaving the days that an earlier plan had, and taking one that a flexible neighbour needs.
    moving: float = 4.0
    needed_by_others: float = 3.0
    # A day of the month drifts through every week, so it needs its weekday this sorely.
    needed_by_month: float = 0.7
    # Slots that cost a flexible neighbour more heat than this over the bound are given up, in so
    # many attempts. The last slots go only if the sum of such heat is over the third number.
    fair_delay: float = 0.3
    attempts: int = 2
    most_delay: float = 0.75
    # The flexible ones are negotiated at these multiples of the bound, with a share of the work.
    heat_factors: tuple[float, ...] = (1, 1.15, 1.3, 1.5, 2, 3, 8)
    attempt_share: float = 0.15
    # Where stays leave too few days in a week, the others share those of so many.
    weeks_to_share: int = 4
    # Rounds in which each may take a better slot, of which a larger group gets one, and attempts
    # to make room for those with none.
    rounds: int = 3
    most_for_rounds: int = 1_000
    most_evictions: int = 600


LOAD, SLOTS = LoadCosts(), SlotCosts()
