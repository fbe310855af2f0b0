"""Finds up to three small changes that help, each checked by really re-planning."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from polycal.errors import PolycalError
from polycal.group.model.group import Group
from polycal.group.planning.advice.day_opening import more_days, one_after_another, shorter_nights
from polycal.group.planning.advice.going_ahead import Misses, smaller_turnouts
from polycal.group.planning.advice.remedies import Remedy
from polycal.group.planning.advice.room_making import higher_caps, more_time, slower_rhythms
from polycal.group.planning.advice.switching import Habits, contrast, switch_for
from polycal.group.planning.advice.trouble import Trouble, difference
from polycal.group.planning.steps import Approach, Request, adopt, best_plan, usual_approach
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.room import asked_per_week, room_of
from polycal.group.planning.verdict.waits import Wait
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.language import tr
from polycal.scheduling.problem import Pace

MOST_SUGGESTIONS = 3
# Moving everyone's dates is only worth this much less trouble.
_CLEARLY_BETTER = 0.15
# Changes tried, where re-planning is quick and where it is slow.
_TRIALS, _FEW_TRIALS = 9, 5
# It is slow past so many relationships, or so many dated days summed over them.
_LARGE_GROUP, _MANY_DATED_DAYS = 300, 2_000
# The work of one trial on dated weeks, which start from the present plan.
_TRIAL_WORK = 400_000


class Suggestion(NamedTuple):
    remedy: Remedy
    # The plan of the changed group, so that applying it gives exactly the effect shown.
    plan: Plan
    before: Trouble
    after: Trouble
    # For a switch between steady and flexible, before it and after.
    habits: tuple[Habits, Habits] | None = None
    # For a lower least number, who would miss it.
    misses: Misses | None = None

    def effect(self, group: Group) -> str:
        if self.habits:
            return contrast(group, *self.habits)
        gain = difference(group, self.before, self.after, self.remedy.touches(group))
        return f"{gain}; {self.misses.describe(group)}" if gain and self.misses else gain


def needs_advice(account: Account) -> bool:
    if account.has_clash or account.left_out or _troubled(account):
        return True
    is_fastest = account.group.options.pace is Pace.FASTEST
    return is_fastest and not account.plan.optimal and account.replans_calmly


def advice_steps(group: Group, today: date, asked: bool = True) -> Iterator[list[Suggestion]]:
    """The best suggestions so far, each time they change. The group's plan is current.

    Steady or flexible is a matter of taste, so unless `asked` only lasting skips bring it up.
    """
    account, found = Account(group, today), list[Suggestion]()
    for found in _mending_steps(account) if needs_advice(account) else ():
        yield found
    is_pressing = any(account.courses[key].is_steady for key in account.lasting)
    if (asked or is_pressing) and (switch := _switch(account)):
        offers = [*found[: MOST_SUGGESTIONS - 1], switch]
        yield sorted(offers, key=lambda each: each.remedy.attribute == "rhythm" and is_pressing)


def switch_steps(group: Group, today: date) -> Iterator[Suggestion]:
    """The switch between steady and flexible, if it helps, in the form that a job runs."""
    if switch := _switch(Account(group, today)):
        yield switch


def _switch(account: Account) -> Suggestion | None:
    if account.has_clash or not (remedy := switch_for(account)):
        return None
    group, today, changed = account.group, account.today, remedy.apply(account.group)
    try:
        plan = best_plan(Request(changed, today, usual_approach(changed, today, group)))
    except PolycalError:
        return None
    then = Account(adopt(changed, plan), today)
    keys = remedy.touches(group) or list(account.plan.relationships)
    old, new = Habits.of(account, keys), Habits.of(then, keys)
    before, after = Trouble.of(account), Trouble.of(then)
    if remedy.value:
        helps = new.is_clearly_steadier_than(old) and then.lasting <= account.lasting
    else:
        helps = new.longest_heat < old.longest_heat or new.meetups > old.meetups
        helps = helps and after.peak <= before.peak and after.notable_loss < before.notable_loss
    return Suggestion(remedy, plan, before, after, (old, new)) if helps else None


def _mending_steps(account: Account) -> Iterator[list[Suggestion]]:
    group, today = account.group, account.today
    now, found = Trouble.of(account), list[Suggestion]()
    if account.has_clash:
        # Until it is mended, the waits that other advice would go by are not the real ones.
        plan = best_plan(Request(group, today, usual_approach(group, today)))
        after = Trouble.of(Account(adopt(group, plan), today))
        yield [Suggestion(Remedy(tr("Re-plan what clashes")), plan, now, after)]
        return
    for remedy in _remedies(account):
        if any(_is_no_more_needed(each, remedy) for each in found):
            continue
        if suggestion := _tried(account, now, remedy):
            found.append(suggestion)
            # The sort is stable, so of two that help alike the likelier, smaller one leads.
            found.sort(key=_rank)
            yield found[:MOST_SUGGESTIONS]
        if sum(each.after.all_met for each in found) >= MOST_SUGGESTIONS:
            return


def _rank(suggestion: Suggestion) -> tuple[int, bool, bool, float]:
    """Wishing for less is the last resort."""
    after, wishes_less = suggestion.after, suggestion.remedy.attribute in ("rhythm", "at_least")
    return after.left_out, not after.all_met, wishes_less, after.amount


def _troubled(account: Account) -> list[RelationshipKey]:
    """Those whose delays matter and could still be spared them: the banner's, then the worst."""
    witnesses, worst = set(account.plan.bound.relationships), dict[RelationshipKey, float]()
    for delay in account.notable:
        skipped, severity = (delay.skipped, delay.severity) if isinstance(delay, Wait) else ((), 1)
        is_by_hand = skipped and all(turn.skipped_on for turn in skipped)
        if delay.until > account.first and not is_by_hand:
            worst[delay.key] = max(severity, worst.get(delay.key, 0))
    named = account.lead and account.lead.key
    return sorted(worst, key=lambda key: (key != named, -worst[key], key not in witnesses))


def _remedies(account: Account) -> Iterator[Remedy]:
    """The likeliest first, taking the kinds of change in turn."""
    group, plan = account.group, account.plan
    late = (account.left_out[:2] + _troubled(account))[:6]
    if group.options.pace is Pace.WISHED or late:
        involved = sorted(
            dict.fromkeys(person for key in late for person in group.relationship[key].people),
            key=lambda person: room_of(group, person).meetups - asked_per_week(group, person),
        )
        blamed = plan.bound.people[:3] if plan.bound.heat > 1 else ()
        people = [group.person[person] for person in dict.fromkeys([*blamed, *involved])]
        if group.options.pace is Pace.FASTEST:
            people = [person for person in people if not person.room_per_week]
        openers = more_days(account, late[:4])
        kinds = [higher_caps(group, people), smaller_turnouts(group, late[:2]), openers]
        kinds += [one_after_another(group, late), more_time(group, people), openers]
        if group.options.pace is Pace.WISHED:
            kinds.append(slower_rhythms(account, late, people[:2]))
        in_turn = filter(None, chain(shorter_nights(group, late), *zip_longest(*kinds)))
        yield from islice(dict.fromkeys(in_turn), _trials(account))
    if account.replans_calmly and (account.may_improve or _is_held_up(account)):
        yield Remedy(tr("Re-plan from scratch"))


def _trials(account: Account) -> int:
    count = len(account.group.relationships)
    if count > _LARGE_GROUP:
        return MOST_SUGGESTIONS
    return _FEW_TRIALS if count * account.plan.lead_in > _MANY_DATED_DAYS else _TRIALS


def _is_held_up(account: Account) -> bool:
    """Whether the fixed days may be all that keeps someone waiting."""
    early = (wait for wait in account.waits if wait.late_from <= account.fixed_until)
    return not all(account.courses[w.key].is_steady or account.is_unavoidable(w) for w in early)


def _tried(account: Account, now: Trouble, remedy: Remedy) -> Suggestion | None:
    group, today = account.group, account.today
    try:
        changed = remedy.apply(group)
        plan = best_plan(_request(account, changed, remedy))
    except PolycalError:
        return None
    then = Account(adopt(changed, plan), today)
    after, misses = Trouble.of(then), None
    if remedy.attribute:
        helps = after.is_clearly_less_than(now)
    elif group.options.pace is Pace.FASTEST:
        helps = after.cycle_peak * (1 + _CLEARLY_BETTER) < now.cycle_peak
    else:
        helps = after.is_clearly_less_than(now, _CLEARLY_BETTER)
    if helps and remedy.attribute == "at_least":
        (key,) = remedy.touches(group)
        misses = Misses.of(then, key)
        helps = not misses.drops_someone_from(Misses.of(account, key))
    suggestion = Suggestion(remedy, plan, now, after, misses=misses)
    return suggestion if helps and suggestion.effect(group) else None


def _request(account: Account, changed: Group, remedy: Remedy) -> Request:
    today = account.today
    if not remedy.attribute:
        return Request(changed, today, Approach.FRESH)
    approach = usual_approach(changed, today, account.group)
    if approach is Approach.FRESH and _trials(account) == _FEW_TRIALS:
        if account.plan.is_steady:
            # A repair would keep the slots that are in the way.
            return Request(changed, today, approach, work=_TRIAL_WORK)
        # Repairing is far quicker than planning a year of calendars anew.
        unfixed = replace(changed, options=replace(changed.options, fixed_days=0))
        return Request(unfixed, today, Approach.CALM, work=_TRIAL_WORK)
    return Request(changed, today, approach)


def _is_no_more_needed(found: Suggestion, remedy: Remedy) -> bool:
    """Whether a smaller change of this kind, to the same people, already meets every wish."""
    is_alike = (found.remedy.whose, found.remedy.attribute) == (remedy.whose, remedy.attribute)
    return is_alike and found.after.all_met
