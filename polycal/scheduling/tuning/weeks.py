"""The numbers that steer the dated weeks and the times of day."""

from dataclasses import dataclass


@dataclass(frozen=True)
class GapCosts:
    """What the dated weeks mind, in overdue days."""

    # A day of waiting is dearer by this share for each interval that the wait is overdue.
    per_interval_overdue: float = 0.1
    # An overdue day in the weeks ahead counts so much more than a later one.
    ahead: float = 0.6
    # Thorough effort minds those days more, and a change of weekday less.
    ahead_if_thorough: float = 1.3
    unsteady_if_thorough: float = 0.12
    # A day over the peak being aimed at, in the weeks ahead and after them.
    over_peak: float = 100.0
    over_peak_later: float = 0.5
    # A day over the cycle's peak, for a relationship that is late in the cycle, or in a group
    # where nobody need wait at all in the weeks ahead.
    over_cycle_peak: float = 4.0
    # The next four count for less where a relationship could be on time from its next meetup
    # on, so that it is.
    tidiness_if_punctual: float = 0.4
    # One more meetup, and the square of the share by which a gap is short.
    meetup: float = 1.5
    uneven: float = 0.3
    # Another weekday than last time. With hours another time counts too, and for more.
    unsteady: float = 0.25
    unsteady_with_hours: float = 0.7
    # With hours, where the peak being aimed at already keeps everyone on time.
    unsteady_if_all_on_time: float = 1.0
    # A gap under half the interval.
    bunched: float = 16.0
    # A day that the cycle does not have, while there are dated rules and after them.
    off_cycle: float = 0.02
    off_cycle_later: float = 0.3
    # An if-need-be day is dearer than any untidiness, and so an overdue day must be dearer still.
    if_need_be: float = 1.7
    overdue_with_if_need_be: float = 2.5
    # Each day that a first meetup is later than the cycle's, or than so many days from now.
    late_start: float = 0.03
    start_within_days: int = 14
    # Each meetup that a week lacks, or has too many, for "so many a week".
    weekly_number: float = 3.0
    over_weekly_number: float = 2.0
    # Changes to an earlier plan. A move is one dropped and one added, and is worth less than an
    # overdue day, so the limit on moves is what keeps a plan calm.
    dropped: float = 0.6
    dropped_later: float = 0.15
    added: float = 0.2


@dataclass(frozen=True)
class Weeks:
    """The search for the dated weeks."""

    # After an edit, at most this share of the others' meetups in the relied days may move.
    most_moved: float = 0.09
    # So many days on either side of an edit's damage are planned again.
    repair_days: int = 21
    # Days after the last dated rule in which to find the way back into the cycle.
    least_margin: int = 112
    most_margin: int = 364
    gaps_in_margin: int = 3
    # A window of days is planned at once, and overlaps the next so that it leaves no debts.
    window_days: int = 84
    overlap_days: int = 28
    # Gaps up to so many days overdue are weighed, and longer ones only where they are forced.
    reach_days: int = 12
    # The furthest that a relationship's cycle is turned, and the least gain worth it.
    furthest_turn: int = 14
    least_gain_from_turn: float = 0.2
    # A group up to the first size is negotiated whole, if one in so many of its relationships
    # is in trouble. Otherwise a neighbourhood of the last size is, and then the next.
    largest_whole: int = 200
    most_per_seed: int = 12
    neighbourhood: int = 40
    # After the weeks ahead, trouble that is less than an overdue day is not worth negotiating.
    least_trouble_later: float = 0.9
    # The penalty on a clash grows from the first to the last over so many sweeps.
    sweeps: int = 60
    later_sweeps: int = 16
    first_penalty: float = 0.1
    last_penalty: float = 6.0
    # A price moves by the penalty for each meetup too many or too few, but by at least this.
    least_step: float = 0.5
    # Negotiations of the weeks ahead, at quick and at thorough effort.
    rounds: int = 4
    thorough_rounds: int = 40
    # Attempts at the peak, of which the first few aim no higher than its bound.
    peak_attempts_per_round: int = 3
    attempts_at_target: int = 2
    cooling_sweeps: int = 30
    # Once nobody is late, only tidiness is left to gain.
    rounds_if_on_time: int = 1
    # After each of those, small neighbourhoods in short windows: so many for each in trouble.
    polishes: float = 0.25
    polish_relationships: int = 10
    polish_days: int = 56
    polish_sweeps: int = 20
    # Work for the first plan, for the rest at each effort, and for a repair at quick effort.
    first_plan_work: float = 150_000
    quick_work: float = 1_000_000
    quick_work_per_relationship: float = 50_000
    most_quick_work: float = 5_000_000
    thorough_work: float = 25_000_000
    most_repair_work: float = 3_000_000
    # Most repairs reach their peak at once, and then get only so much more.
    repair_work_after_peak: float = 500_000
    # The share for the later weeks. Of the rest, the bound and the peak get theirs, and of each
    # window's work the negotiation of everyone together.
    later_share: float = 0.3
    bound_share: float = 0.25
    peak_share: float = 0.9
    together_share: float = 0.6
    # The cycle's share of the progress shown, and how often the dated weeks report theirs.
    cycle_progress: float = 0.4
    reports: int = 8
    # Measured costs of a pass through a network and of a step of the simplex method.
    work_per_node: float = 1.2
    work_per_arc: float = 0.035
    work_per_row: float = 0.3
    work_per_simplex_iteration: float = 40
    # Building a network takes as long as so many passes through it.
    building: float = 6


@dataclass(frozen=True)
class Times:
    """Times of day, with a change from one meetup to the next as the unit of cost."""

    # A change of time matters less where the weekday changes too.
    change_with_weekday: float = 0.3
    per_minute_from_ideal: float = 0.1 / 60
    # Worth of a start that people already rely on.
    relied_on: float = 100.0
    # Worth of the cycle's start, where it is free for this share of the meetups in the weeks ahead.
    habit: float = 2.0
    habit_share: float = 0.65
    # Sending a meetup that keeps no time of its own elsewhere, and how many one may set moving.
    displacing: float = 0.1
    most_displaced: int = 24
    passes: int = 2


COSTS, WEEKS, TIMES = GapCosts(), Weeks(), Times()
