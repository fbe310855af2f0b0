"""A plan's delays in a few figures, to compare two plans and say how they differ."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Self

from polycal.group.model.group import Group
from polycal.group.planning.verdict.account import YEAR_DAYS, Account
from polycal.group.planning.verdict.waits import Delay
from polycal.group.values.people import RelationshipKey
from polycal.language import counted, tr
from polycal.scheduling.problem import DAYS_AHEAD, Pace

# Re-planning alone shifts the overdue days by up to this share, so a gain must be larger.
_NOISE = 0.05


@dataclass(frozen=True)
class Trouble:
    """Over the coming year, with every turn of the cycle."""

    all_met: bool
    has_clash: bool
    left_out: int
    cycle_peak: Fraction
    # For each relationship that is late: its longest wait, and that wait's severity.
    longest: dict[RelationshipKey, tuple[int, float]]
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
            return account.is_within_a_year(delay)

        waits = [wait for wait in account.waits if turns(wait)]
        courses = account.courses
        return cls(
            account.all_met,
            account.has_clash,
            len(account.left_out),
            account.plan.peak_heat,
            {w.key: (w.days, w.severity) for w in sorted(waits, key=lambda wait: wait.days)},
            sum(turns(wait) * (wait.days - courses[wait.key].on_time) for wait in waits),
            account.overdue_days,
            max(account.ahead.peak_heat, Fraction(account.group.options.pace is Pace.WISHED)),
            sum(turns(w) * (courses[w.key].per_week - w.meetups) for w in account.short_weeks),
        )

    @property
    def peak(self) -> float:
        return max((severity for _, severity in self.longest.values()), default=1)

    @property
    def amount(self) -> float:
        """One figure for ranking: days and meetups lost, scaled by how bad the worst wait is."""
        return self.peak * (self.overdue_days + self.overdue_ahead + self.meetups_lacking)

    def is_clearly_less_than(self, other: "Trouble", share: float = _NOISE) -> bool:
        if self.left_out != other.left_out or self.all_met != other.all_met:
            return (self.left_out, other.all_met) < (other.left_out, self.all_met)
        return self.amount < (1 - share) * other.amount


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
    if not (new.longest or new.meetups_lacking) and (old.longest or old.meetups_lacking):
        return tr("nobody late for a year")
    return _shorter_wait(group, old, new, touched) or _fewer_delays(old, new)


def _shorter_wait(group: Group, old: Trouble, new: Trouble, touched: list[RelationshipKey]) -> str:
    """For the worst off of those whom the change is about, unless someone else pays for it."""
    late = [key for key in touched or old.longest if key in old.longest]
    if not late or new.peak > old.peak:
        return ""
    key = max(late, key=lambda key: old.longest[key][1])
    before, (after, _) = old.longest[key][0], new.longest.get(key, (0, 0))
    if len(touched) > 1 and len(new.longest) >= len(old.longest) and new.peak == old.peak:
        return ""
    who = tr("they") if touched == [key] else group.relationship_name(key)
    if not after:
        is_short = new.meetups_lacking and group.relationship[key].rhythm.per_week
        return "" if is_short else tr("{who} stay on time").format(who=who)
    if after < before:
        return tr("{who} wait {new} days, not {old}").format(who=who, new=after, old=before)
    return ""


def _fewer_delays(old: Trouble, new: Trouble) -> str:
    if new.overdue_ahead < old.overdue_ahead:
        text = tr("{new:,} overdue days in {weeks} weeks, not {old:,}")
        if not new.overdue_ahead:
            text = tr("nobody overdue for {weeks} weeks")
        elif new.overdue_ahead == 1:
            text = tr("1 overdue day in {weeks} weeks, not {old:,}")
        return text.format(new=new.overdue_ahead, old=old.overdue_ahead, weeks=DAYS_AHEAD // 7)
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
        yield tr("Found a plan that is fairer in the next {n} weeks.").format(n=DAYS_AHEAD // 7)
    elif new.amount < old.amount:
        yield tr("Found a slightly fairer plan.")
    else:
        yield tr("No fairer plan was found.")
