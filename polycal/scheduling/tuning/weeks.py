"""The numbers that steer the dated weeks and the times of day."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class GapCosts:
    """What the dated weeks mind."""

    # An overdue day, wherever it falls, and how much dearer for each interval already overdue.
    overdue: float = 2.0
    per_interval_overdue: float = 0.16
    # Thorough effort minds those days more, and a change of weekday less.
    overdue_if_thorough: float = 3.0
    unsteady_if_thorough: float = 0.12
    # A day over the peak being aimed at, or over the cycle's for one that is late in the cycle.
    too_hot: float = 3.0
    # What enforces that peak in the weeks ahead.
    over_peak: float = 100.0
    # Breaks ties: of two equal waits the later is better, since it may yet be mended.
    rather_later: float = 0.25
    # The next four count for less where a relationship could be on time from its next meetup
    # on, so that it is.
    tidiness_if_punctual: float = 0.4
    # One more meetup, and the square of the share by which a gap is short.
    meetup: float = 1.5
    uneven: float = 0.3
    # Another weekday than last time. With hours another time counts too, and for more.
    unsteady: float = 0.28
    unsteady_with_hours: float = 0.7
    # With hours, where the peak being aimed at already keeps everyone on time.
    unsteady_if_all_on_time: float = 1.0
    # A gap under half the interval.
    bunched: float = 24.0
    # A gap under this share of the interval is a token, which not even a lower peak is worth.
    token_under: float = 1 / 6
    token: float = 1_000.0
    # A day that the cycle does not have. Among dated rules it costs less, unless a slow
    # relationship strays over so many days from the cycle's, which unsettles the load.
    off_cycle: float = 0.3
    near_cycle: float = 0.02
    slow_over: int = 14
    near_days: int = 3
    # Each meetup by which a week is crowded.
    crowded_week: float = 1.8
    # An if-need-be day is dearer than any untidiness, and so an overdue day gets dearer too.
    if_need_be: float = 1.7
    overdue_with_if_need_be: float = 1.5
    # Each person whom a gathering goes without: worth a move, but not an overdue day.
    someone_missing: float = 1.9
    # Each day that a first meetup is from the cycle's, which staggers them.
    other_start: float = 0.03
    # Each meetup that a week lacks, or has too many, for "so many a week".
    weekly_number: float = 3.0
    over_weekly_number: float = 2.0
    # Changes to an earlier plan. A move is one dropped and one added, and is worth less than an
    # overdue day, so the limit on moves is what keeps a plan calm.
    dropped: float = 1.0
    added: float = 0.3


@dataclass(frozen=True)
class Weeks:
    """The search for the dated weeks."""

    # After an edit, at most this share of the others' meetups in the relied days may move.
    most_moved: float = 0.09
    # More may, so many at a time, while the limit holds the peak up by over this share of due.
    peak_slack: Fraction = Fraction(1, 4)
    extra_moves: tuple[int, ...] = (1, 1, 2, 4)
    # So many days on either side of an edit's damage are planned again.
    repair_days: int = 21
    # Days after the last dated rule in which to find the way back into the cycle.
    least_margin: int = 112
    most_margin: int = 364
    gaps_in_margin: int = 3
    # A window of days is planned at once, and overlaps the next so that it leaves no debts.
    window_days: int = 84
    overlap_days: int = 28
    # A later window reaches back so far, to mend a gap that lies across its edge.
    back_days: int = 14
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
    # Less trouble than this is not worth negotiating in later weeks, or in a large group that
    # is on time.
    least_trouble: float = 0.9
    # The penalty on a clash grows from the first to the last over so many sweeps.
    sweeps: int = 40
    later_sweeps: int = 16
    first_penalty: float = 0.1
    last_penalty: float = 9.0
    # A price moves by the penalty for each meetup too many or too few, but by at least this.
    least_step: float = 0.65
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
    polishes: float = 1.2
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
    # Kept back for the last mending, and again for levelling the weeks.
    finishing_work: float = 300_000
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
    # On dates, what a start costs in itself counts for less than keeping one time.
    dated_start: float = 0.1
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
