"""A plan's delays in a few figures, to compare two plans and say how they differ."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Self

from polycal.group.model.group import Group
from polycal.group.planning.explanation import WEEKS_AHEAD, plain_date
from polycal.group.planning.verdict.account import YEAR_DAYS, Account
from polycal.group.planning.verdict.reasons import is_regular
from polycal.group.planning.verdict.waits import Delay, Wait
from polycal.group.values.people import RelationshipKey
from polycal.language import counted, tr
from polycal.scheduling.problem import Pace

# Re-planning alone shifts the overdue days by up to this share, so a gain must be larger.
_NOISE = 0.05


@dataclass(frozen=True)
class Trouble:
    """Over the coming year, with every turn of the cycle."""

    all_met: bool
    has_clash: bool
    left_out: int
    cycle_peak: Fraction
    waits: list[Wait]
    # The one that the banner names, and the others that matter, the worst first.
    lead: Delay | None
    notable: list[Wait]
    is_lead_regular: bool
    # Days and meetups lost to delays that matter.
    notable_loss: float
    overdue_days: float
    overdue_ahead: int
    peak_ahead: Fraction
    # Those that "so many a week" lacks.
    meetups_lacking: float

    @classmethod
    def of(cls, account: Account) -> Self:
        def turns(delay: Delay) -> float:
            if delay.repeats:
                return YEAR_DAYS / account.plan.cycle
            return account.is_within_a_year(delay) or delay == account.lead

        def lost(delays: Iterable[Delay]) -> float:
            return sum(turns(each) * _loss(account, each) for each in delays)

        lead, notable = account.lead, (each for each in account.notable if isinstance(each, Wait))
        return cls(
            account.all_met,
            account.has_clash,
            len(account.left_out),
            account.plan.peak_heat,
            account.waits,
            lead,
            sorted(notable, key=lambda wait: (wait != lead, -wait.severity)),
            bool(lead and is_regular(account, lead)),
            lost(account.notable) + account.overdue_days,
            lost(account.waits),
            account.overdue_days,
            max(account.ahead.peak_heat, Fraction(account.group.options.pace is Pace.WISHED)),
            lost(account.short_weeks),
        )

    @property
    def peak(self) -> float:
        return max((wait.severity for wait in self.notable), default=1)

    @property
    def amount(self) -> float:
        """One figure for ranking: days and meetups lost, scaled by how bad the worst wait is."""
        return self.peak * (self.overdue_days + self.overdue_ahead + self.meetups_lacking)

    def is_clearly_less_than(self, other: "Trouble", share: float = _NOISE) -> bool:
        if self.left_out != other.left_out or self.all_met != other.all_met:
            return (self.left_out, other.all_met) < (other.left_out, self.all_met)
        is_less = self.peak * self.notable_loss < (1 - share) * other.peak * other.notable_loss
        return is_less and self.amount <= (1 + _NOISE) * other.amount


def _loss(account: Account, delay: Delay) -> int:
    """Overdue days, or missing meetups."""
    course = account.courses[delay.key]
    if isinstance(delay, Wait):
        return max(delay.days - course.on_time, len(delay.skipped))
    return course.per_week - delay.meetups


def difference(group: Group, old: Trouble, new: Trouble, touched: list[RelationshipKey]) -> str:
    """The most telling gain, in terms of the dates. Empty if there is none to be seen."""
    if old.has_clash and not new.has_clash:
        return tr("no clash, but some wait longer") if new.amount > old.amount else tr("no clash")
    if group.options.pace is Pace.FASTEST and new.left_out == old.left_out:
        if percent := max(0, round(100 * (1 - new.cycle_peak / old.cycle_peak))):
            return tr("longest wait {percent}% shorter").format(percent=percent)
    elif new.all_met and group.options.pace is Pace.WISHED:
        return tr("every wish met")
    if new.left_out < old.left_out:
        everyone = len(group.relationships)
        text = tr("{n:,} of {all:,} relationships planned")
        return text.format(n=everyone - new.left_out, all=everyone)
    if not (new.overdue_days or new.meetups_lacking) and (old.overdue_days or old.meetups_lacking):
        return tr("nobody late for a year")
    if old.overdue_ahead and not (new.lead or new.left_out):
        return tr("nobody late for {n} weeks").format(n=WEEKS_AHEAD)
    return _shorter_wait(group, old, new, touched) or _fewer_delays(old, new)


def _shorter_wait(group: Group, old: Trouble, new: Trouble, touched: list[RelationshipKey]) -> str:
    """For the banner's wait or else the worst that the change shortens, unless another pays."""
    is_spread = len(touched) > 1 and new.peak == old.peak and len(new.notable) >= len(old.notable)
    if is_spread or new.peak > old.peak:
        return ""
    for wait in old.notable:
        if old.is_lead_regular and not (wait == old.lead or wait.repeats):
            # One date is no answer to a wait that keeps coming back.
            continue
        if wait == old.lead or wait.key in touched or not touched:
            is_usual = old.is_lead_regular if wait == old.lead else wait.repeats
            after = [each for each in new.waits if each.key == wait.key]
            name = group.relationship_name(wait.key)
            who = tr("they") if touched == [wait.key] and wait == old.lead else name
            if is_usual and after and not any(each.repeats for each in after):
                return tr("{who} are usually on time").format(who=who)
            if not (is_always := is_usual or not after):
                after = [w for w in after if w.since < wait.until and wait.since < w.until]
            is_short = new.meetups_lacking and group.relationship[wait.key].rhythm.per_week
            days = max((each.days for each in after), default=0)
            if days < wait.days and (days or not is_short):
                text = _gain(wait, bool(days), wait == old.lead, is_always)
                return text.format(
                    who=who,
                    new=days,
                    old=wait.days,
                    day=plain_date((wait.skipped and wait.late_from) or wait.until, False),
                )
    return ""


def _gain(wait: Wait, is_still_late: bool, is_lead: bool, is_always: bool) -> str:
    """A wait that the banner has not named is told by its date."""
    if not is_still_late:
        if is_always:
            return tr("{who} stay on time")
        if wait.skipped:
            return tr("{who} skip nothing around {day}")
        return tr("{who} are not late on {day}")
    if wait.skipped:
        return tr("{who} wait {new} days around {day}, not {old}")
    if is_lead:
        return tr("{who} wait {new} days, not {old}")
    if is_always:
        return tr("{who} wait {new} days at most, not {old}")
    return tr("{who} wait {new} days, not the {old} that end on {day}")


def _fewer_delays(old: Trouble, new: Trouble) -> str:
    if new.overdue_ahead < old.overdue_ahead:
        text = tr("{new:,} overdue days in {weeks} weeks, not {old:,}")
        if not new.overdue_ahead:
            text = tr("nobody overdue for {weeks} weeks")
        elif new.overdue_ahead == 1:
            text = tr("1 overdue day in {weeks} weeks, not {old:,}")
        return text.format(new=new.overdue_ahead, old=old.overdue_ahead, weeks=WEEKS_AHEAD)
    if (fewer := round(old.overdue_days - new.overdue_days)) > 0:
        return counted(fewer, tr("1 overdue day fewer a year"), tr("{n} overdue days fewer a year"))
    if (fewer := round(old.meetups_lacking - new.meetups_lacking)) > 0:
        return counted(
            fewer, tr("1 missing meetup fewer a year"), tr("{n} fewer missing meetups a year")
        )
    return ""


def conclusion_steps(before: Group, after: Group, today: date) -> Iterator[str]:
    """What came of trying harder, in the form that a job runs."""
    old, new = (Trouble.of(Account(group, today)) for group in (before, after))
    gain = difference(after, old, new, []) if new != old else ""
    if old.all_met and after.options.pace is Pace.WISHED:
        yield tr("Every wish was already met.")
    elif gain and (new.amount <= old.amount or old.has_clash):
        yield tr("Found a fairer plan: {gain}.").format(gain=gain)
    elif new.cycle_peak < old.cycle_peak:
        yield tr("Found a plan that is fairer in the long run.")
    elif new.overdue_ahead < old.overdue_ahead or new.peak_ahead < old.peak_ahead:
        yield tr("Found a plan that is fairer in the next {n} weeks.").format(n=WEEKS_AHEAD)
    elif new.amount < old.amount:
        yield tr("Found a slightly fairer plan.")
    else:
        yield tr("No fairer plan was found.")
