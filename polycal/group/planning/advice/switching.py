"""The choice between steady and flexible, and the figures by which people would make it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, Self

from polycal.group.model.group import Group
from polycal.group.planning.advice.remedies import Remedy, make_steady
from polycal.group.planning.verdict.account import YEAR_DAYS, Account
from polycal.group.planning.verdict.openings import longest_gap
from polycal.group.planning.verdict.waits import Wait
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey
from polycal.language import tr
from polycal.scheduling.problem import Method, Pace

# Usual days are worth offering if they put this much more of the meetups in their slot.
_CLEARLY_STEADIER = 0.1


class Habits(NamedTuple):
    """Of some relationships, over the coming year."""

    meetups: int
    # On their commonest weekday at their commonest time, or so many of those as they meet a week.
    in_usual_slot: int
    skips: int
    # Each one's longest wait in days, with its heat.
    longest: dict[RelationshipKey, tuple[Fraction, int]]

    @classmethod
    def of(cls, account: Account, keys: Sequence[RelationshipKey]) -> Self:
        group, first = account.group, account.first
        last, meetups, usual, longest = first + DAY * (YEAR_DAYS - 1), 0, 0, {}
        for key in keys:
            relationship = group.relationship[key]
            days, rhythm = account.timeline.meeting_dates(key, first, last), relationship.rhythm
            slots = Counter((day.weekday(), group.setting(key, day).start) for day in days)
            meetups += len(days)
            usual += sum(n for _, n in slots.most_common(max(1, round(rhythm.meetups_per_week))))
            gap = longest_gap(relationship, [account.courses[key].since, *days, last])
            longest[key] = gap * rhythm.rate, gap
        skipped = (turn for wait in account.waits for turn in wait.skipped)
        skips = sum(turn.key in longest and turn.usual_day <= last for turn in skipped)
        return cls(meetups, usual, skips, longest)

    @property
    def usual_share(self) -> float:
        return self.in_usual_slot / self.meetups if self.meetups else 1

    @property
    def longest_heat(self) -> Fraction:
        return max(self.longest.values())[0]

    def is_clearly_steadier_than(self, other: "Habits") -> bool:
        return self.usual_share >= other.usual_share + _CLEARLY_STEADIER


def switch_for(account: Account) -> Remedy | None:
    """To flexible where steady meetups have to be skipped, or to steady where days wander."""
    group, options = account.group, account.group.options
    if options.aim != (Pace.WISHED, Method.BEST):
        return None
    waits = (each for each in account.notable if isinstance(each, Wait))
    skipping = {turn.key: None for wait in waits for turn in wait.skipped if not turn.skipped_on}
    if skipping := {key: None for key in skipping if not group.relationship[key].rhythm.monthly}:
        follow_group = [key for key in skipping if group.relationship[key].steady is None]
        return make_steady(() if len(follow_group) > 1 else next(iter(skipping)), False)
    flexible = [key for key in account.plan.relationships if not group.wants_steady(key)]
    follow_group = [key for key in flexible if group.relationship[key].steady is None]
    shares = {key: Habits.of(account, [key]).usual_share for key in follow_group or flexible}
    if min(shares.values(), default=1) > 1 - _CLEARLY_STEADIER:
        return None
    return make_steady(() if follow_group else min(shares, key=shares.__getitem__), True)


def contrast(group: Group, old: Habits, new: Habits) -> str:
    """What is gained and what it costs. The wait is theirs who fare worst in either plan."""
    text = tr("{new:.0%} of meetups in their usual slot, not {old:.0%}")
    parts = [text.format(new=new.usual_share, old=old.usual_share)]
    if new.skips and old.skips:
        parts.append(tr("{new} skipped in a year, not {old}").format(new=new.skips, old=old.skips))
    elif old.skips:
        parts.append(tr("none skipped in a year, not {old}").format(old=old.skips))
    else:
        parts.append(tr("{n} skipped in a year").format(n=new.skips or tr("none")))
    key = max(old.longest, key=lambda key: max(old.longest[key], new.longest[key]))
    (_, before), (_, after) = old.longest[key], new.longest[key]
    text = tr("{who} wait up to {new} days, not {old}")
    if before == after:
        text = tr("{who} still wait up to {new} days")
    who = group.relationship_name(key) if len(old.longest) > 1 else tr("they")
    return "; ".join([*parts, text.format(who=who, new=after, old=before)])
