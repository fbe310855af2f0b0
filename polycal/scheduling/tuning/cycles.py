"""The numbers that steer the search for a cycle."""

from dataclasses import dataclass
from fractions import Fraction

from polycal.scheduling.problem import RELIED_DAYS
from polycal.scheduling.tuning.weeks import WEEKS


@dataclass(frozen=True)
class CycleWork:
    """How much work the cycle gets, and how often it reports."""

    # Quick effort grows with a small group up to a ceiling, and slowly with a large one.
    base: int = 400_000
    per_relationship: int = 50_000
    ceiling_wished: int = 1_300_000
    ceiling_fastest: int = 1_000_000
    per_relationship_at_scale: int = 1_200
    largest_scale: int = 10_000
    # Thorough effort is this much or a multiple of quick, and its searches that much more patient.
    thorough: int = 22_000_000
    thorough_over_quick: int = 2
    thorough_patience: int = 10
    # Shares for the odd sets, then for the peak. Fairness has the rest.
    odd_set_share: float = 0.1
    peak_share_wished: float = 0.35
    peak_share_fastest: float = 0.9
    # For bounding a cycle that is to stay as it is. Clashes have what odd sets leave.
    bound_alone: int = 150_000
    bound_alone_per_relationship: int = 100
    bound_alone_odd_set_share: float = 0.7
    between_reports: int = 200_000
    # An interim cycle has to be thinned and dated, so a large group gets fewer of them.
    between_cycles_per_relationship: int = 1_800
    interim_thinning: int = 66_000
    # The interim cycles of a larger group are only turned as a whole.
    most_relationships_finished_early: int = 300


@dataclass(frozen=True)
class Rhythms:
    """What counts as a good rhythm for one relationship."""

    # An interval is rounded down to whole weeks if that multiplies its meetups by at most this:
    # 30 days become 28, while 10 days stay 10.
    most_surplus_for_a_weekday: float = 1.08
    # A gap under this share of the interval is bunched.
    bunched_under: float = 0.5
    # Untidiness is in meetups per wished one. These are added for the share of gaps that are
    # bunched, for the spread of the gaps, and for the share that change weekday.
    bunching: float = 4.0
    unevenness: float = 0.25
    changing_weekday: float = 0.02
    # A rhythm of whole weeks pays this once for leaving its weekday at all, and again by share.
    leaving_weekday: float = 1 / 3
    # The cycle avoids a weekday that is blocked in this many weeks, and in this share of them.
    habit_weeks: int = 5
    habit_share: float = 0.7
    # A week with this many blocked days is time away, and says nothing about habits.
    days_of_a_week_away: int = 6
    # How many over-asked people may get their busy weekdays back before everyone does.
    habit_retries: int = 5


@dataclass(frozen=True)
class FirstCycle:
    """Closing the Deadline-Driven run, and the safety net."""

    # Limits on the run, for rates so far apart that some relationship is never due.
    most_days: int = 25_000
    most_relationship_days: int = 15_000_000
    # A stretch starts within this many days, a whole number of weeks.
    warm_up: int = 364
    # Random stretches start up to this share earlier, and are up to this share shorter.
    start_spread: float = 0.8
    length_spread: float = 0.4
    # Gaps across a seam to try over all stretches, and the most stretches.
    seam_trials: int = 4_000
    most_stretches: int = 80
    safety_net_bisections: int = 6


@dataclass(frozen=True)
class OddSets:
    """Which odd sets of people are counted."""

    # Sets are grown round so many of the busiest people, up to this size.
    most_seeds: int = 60
    largest: int = 15


@dataclass(frozen=True)
class CycleLengths:
    """Which lengths a cycle may have, and how they are ranked."""

    usual_longest: int = 364
    # A wish for a longer interval than this is met more often than it asks.
    longest_wish: int = 6 * 364
    # Lack of room justifies this length, or a multiple of a first cycle that is longer still.
    longest_for_room: int = 3 * 364
    longest_over_first: int = 4
    # Such long cycles are tried in steps that short gaps divide.
    long_step: int = 12
    # People times days: a negotiation over more would take too much memory.
    most_resource_days: int = 6_000_000
    # Lengths are compared on the tightest quotas, with about this many relationships between them.
    sample: int = 400
    sample_for_room: int = 100
    # A quota on only some of a person's weekdays counts once it is this full.
    binding_load: float = 0.6
    # Keeps a quota with no day to spare from counting as infinitely hard.
    least_slack: float = 0.04
    # In surplus meetups per needed one: the longest usual cycle over the shortest; mean lateness.
    length: float = 0.091
    lateness: float = 8.0
    # The worst suited relationship counts once it meets this many times too often.
    tolerated_misfit: float = 1.3


@dataclass(frozen=True)
class ExactSearch:
    """The depth-first search over waits, and the cores that it is given."""

    # So many of the busiest people have cores grown round them, step by step.
    most_seeds: int = 8
    core_growth: float = 1.3
    largest_core: int = 18
    # A core with more ways than this to fill a day is left undecided.
    most_moves: int = 400
    # Days ahead over which the meetups that fall due are counted against the room.
    horizon: int = 48
    # The newest dead ends of a kind that a state is compared with.
    most_compared: int = 48
    # Work for one core: in its first turn, in an attempt at a patience of 1, in one that can settle
    # the peak, and in all, which also bounds its memory.
    least_work: int = 3_000
    work: int = 20_000
    decisive_work: int = 150_000
    most_work: int = 2_000_000
    # Paring a clash down takes this much at most, and each trial a multiple of the first proof.
    paring: int = 100_000
    paring_trial: float = 2.0


@dataclass(frozen=True)
class PeakSearch:
    """Bisecting over heats. Patience scales what one attempt may spend."""

    first_patience: float = 0.6
    patience_growth: float = 2.5
    # The lengths that have been tried at a heat, for each unit of patience.
    lengths: float = 3.0
    # So many of the nearest misses are tried again, in restarts of at most this patience.
    nearest_misses: int = 2
    restart_patience: float = 2.0
    # For booking the others round a core's exact cycle.
    core_patience: float = 0.3
    # Reroutes for a negotiation, and more for each relationship and unit of patience.
    turns: int = 30
    turns_per_relationship: int = 3
    # The tightest relationships are settled first, then ever larger batches.
    first_batch: int = 60
    batch_growth: int = 3
    # Looking for clashes gets this share of what is left at the end, and one heat a share of that.
    clash_share: float = 0.5
    clash_heat_share: float = 0.6


@dataclass(frozen=True)
class NegotiatedCongestion:
    """Costs, as multiples of the cost of one conflict, and the pace of rerouting."""

    meetup: float = 0.2
    bunched_meetup: float = 3.0
    # For each meetup too few or too many in a week, under "so many a week".
    missed_count: float = 2.0
    # A meetup on an "if need be" weekday costs as much as this many more meetups.
    if_need_be: float = 3.0
    # A penalty that is not worth a reroute.
    trifle: float = 0.01
    # Being 100% late. While booking it starts high, so that those with least to lose give way
    # first, and falls with the budget, so that someone does.
    first_urgency: float = 30.0
    last_urgency: float = 0.5
    reroutes_per_urgency: int = 50
    # The same for those who are pushed aside, and in judging the outcome. The latter is multiplied
    # in a group with weekly counts or "if need be" days, whose costs add up over the whole cycle.
    pushed_urgency: float = 10.0
    lateness: float = 200.0
    lateness_over_weekly_wishes: float = 10.0
    # The chances that a reroute avoids bunching, and that it tries a longer gap, not a shorter.
    chance_spaced: float = 0.6
    chance_longer: float = 0.7
    # How much a relationship's own costs weigh against congestion: taking free days, or pushing in.
    polite_weight: float = 2.0**-14
    pushy_weight: float = 8.0
    turns_after_push: int = 20
    # The share of its history that a day keeps after a push, and the least that is remembered.
    history_kept: float = 0.8
    least_history: float = 0.1
    # The most lateness that a push may add to leave a local optimum, given this much work for each
    # late relationship to recover with.
    most_setback: float = 0.1
    work_to_recover: int = 20_000
    # A round of pushes takes the untidier half and a few more, and must gain this much.
    extra_pushes: int = 3
    least_gain: float = 0.125


@dataclass(frozen=True)
class WindowCovering:
    """Local search on single meetups."""

    # A window starts at this weight over the cube of its gap, and gains 1 each time it is picked.
    first_weight: float = 200.0
    # The chance that a step may not eject the meetup that the last one added.
    chance_of_tabu: float = 0.6
    # Work after a failed negotiation, at a patience of 1.
    work: int = 30_000


@dataclass(frozen=True)
class Fairness:
    """Building cycles at the best peak, and refining them."""

    # A crowded group is much easier to arrange in a cycle this short, repeated afterwards.
    short: int = 112
    # How many of the best lengths, and of the best short ones, are built: at quick effort, then
    # at thorough.
    lengths: tuple[int, int] = (2, 4)
    short_lengths: tuple[int, int] = (1, 3)
    # Shares: all building, then of that one cycle, then of that the first booking.
    building_share: float = 0.7
    build_share: float = 0.6
    booking_share: float = 0.7
    # A build needs this much for each relationship, and for each of its days, or is skipped.
    least_work: int = 400
    least_work_per_day: float = 1.5
    # Building stops at a cycle with no more than this many meetups per needed one.
    tolerated_surplus: float = 1.02
    # Shares and patience for refining.
    tidying_share: float = 0.5
    lateness_share: float = 0.7
    lateness_patience: int = 15
    penalty_patience: int = 4


@dataclass(frozen=True)
class CatchingUp:
    """Prices of a free day for a relationship that is rerouted on its own."""

    old_day: float = 2.0
    new_day: float = 3.0
    if_need_be_day: float = 1_000.0
    # Routes that are tried for one that cannot do without "if need be" days.
    most_starts: int = 4


@dataclass(frozen=True)
class Turning:
    """Where each rhythm starts, with two meetups of one person on one day as the unit of cost."""

    # Joining the cycle a whole interval early, and each day late.
    early: float = 4.0
    day_late: float = 2.0
    # With no history, waiting a whole interval for the first meetup.
    waiting: float = 0.5
    # How many days after it is due are tried.
    reach: int = 28
    # How many of its other meetups it tries on each of those days.
    other_meetups: int = 3
    rounds: int = 4
    # Fewer rounds are run where they would turn more relationships than this in all.
    most_turns: int = 1_500
    # The whole cycle's turn is judged on a sample, in about this many trials.
    sample: int = 120
    trials: int = 3_000


@dataclass(frozen=True)
class CalmCycle:
    """Adapting the previous cycle after an edit."""

    # The peak may exceed a fresh cycle's by this share of the heat that is due.
    peak_slack: Fraction = Fraction(1, 7)
    # In negotiation, the price in conflicts of moving a meetup: within the near days, after them,
    # and of a relationship that the edit is about.
    near_days: int = RELIED_DAYS
    near_move: float = 4.0
    far_move: float = 2.0
    edited_move: float = 0.05
    # In choosing between cycles, all is counted as summed lateness: moving every meetup of the
    # compared days, a meetup a week that is missed or on an "if need be" day, and untidiness.
    compared_days: int = 112
    moving_all: float = 0.4
    moving_all_per_relationship: float = 0.02
    weekly_wish: float = 2.0
    untidiness: float = 0.04
    # Moving counts for this much once an edit has made room for those who were late.
    after_lifting: float = 0.1
    # In ranking lengths, the price of one that the previous length does not divide.
    other_length: float = 0.3
    lengths_ranked: int = 8
    lengths_tried: int = 2
    # The first cycle tries these multiples of the lowest heat that it could hope for.
    heat_factors: tuple[Fraction, ...] = tuple(map(Fraction, ("1", "8/7", "3/2", "4")))
    # Work for each of those, and the multiple of it for approaching a fresh one.
    work: int = 200_000
    work_per_relationship: int = 400
    approach_over_first: int = 2
    # Approaching tries one length after another, until it moves no more than this share.
    few_moved: float = WEEKS.most_moved
    # Shares for one attempt, then of that for booking, for covering instead, and for lateness.
    attempt_share: float = 0.4
    booking_share_wished: float = 0.5
    booking_share_fastest: float = 0.2
    covering_share: float = 0.8
    lateness_share: float = 0.6
    # In covering, the weight of keeping a meetup where it is.
    covering_move: float = 2.0
    lateness_patience: int = 6
    penalty_patience: int = 2


CYCLE_WORK = CycleWork()
RHYTHMS = Rhythms()
FIRST_CYCLE = FirstCycle()
ODD_SETS = OddSets()
LENGTHS = CycleLengths()
EXACT = ExactSearch()
PEAK = PeakSearch()
NEGOTIATION = NegotiatedCongestion()
FAIRNESS = Fairness()
CATCHING_UP = CatchingUp()
TURNING = Turning()
CALM = CalmCycle()
COVERING = WindowCovering()
