"""The way back from a clock that was ahead, under which meetups to come were recorded as held."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace
from datetime import date

from polycal.group.model.group import Group
from polycal.group.values.clock import minute_of
from polycal.group.values.dates import DAY
from polycal.group.values.keys import number_of
from polycal.group.values.meetups import Meetup, OneOff, Status
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import Plan
from polycal.language import counted, tr
from polycal.scheduling.problem import DAYS_AHEAD

# A date that moves by more than this at once is as likely a wrong clock as a long absence.
LEAP = DAY * 60


def ahead_notice(group: Group, today: date) -> str | None:
    """Words for a group that was last changed on a day that has not come yet."""
    plan = group.plan
    if plan is None or plan.start <= _first_day(group, today):
        return None
    if early := [meetup for meetup in group.history if _is_early(meetup, today)]:
        words = counted(
            len(early),
            tr("1 meetup that is still to come is recorded as past."),
            tr("{n} meetups that are still to come are recorded as past."),
        )
        if logged := sum(meetup.status is Status.UNPLANNED for meetup in early):
            loss = tr("Planning from today removes the {n} that you logged.")
            return f"{words} {loss.format(n=logged)}"
        return words
    if plan.start - _first_day(group, today) > LEAP:
        return tr("Nothing is planned until then.")
    return None


def rewind(group: Group, today: date) -> Group:
    """The group with its plan starting today again, and the records from today on back in it.

    Edits made meanwhile stay, so the plan is left for a calm repair, which keeps all that fits.
    """
    plan, start = group.plan, _first_day(group, today)
    if plan is None or plan.start <= start:
        return group
    early = [m for m in group.history if m.day >= today and m.status is not Status.UNPLANNED]
    rewound = replace(
        group,
        history=tuple(m for m in group.history if not _is_early(m, today)),
        review_from=group.review_from and min(group.review_from, start),
        one_offs=(*_one_offs(group, early), *group.one_offs),
        relationships=tuple(
            replace(each, last_met=None) if each.last_met and each.last_met > today else each
            for each in group.relationships
        ),
    )
    earlier = _from(start, plan, rewound, early)
    if not earlier.relationships:
        return replace(rewound, plan=None)
    return replace(rewound, plan=earlier)


def _first_day(group: Group, today: date) -> date:
    return max(today, group.starts_on or today)


def _is_early(meetup: Meetup, today: date) -> bool:
    """Only a logged meetup can be on record on its own day."""
    return meetup.day > today if meetup.status is Status.UNPLANNED else meetup.day >= today


def _one_offs(group: Group, early: list[Meetup]) -> list[OneOff]:
    found = {
        m.one_off_id: OneOff(
            tuple(m.key),
            m.day,
            group.setting(m.key, m.day),
            m.title,
            m.one_off_id,
            number_of(m.key),
        )
        for m in early
        if m.one_off_id and m.one_off_id not in group.one_off
    }
    return list(found.values())


def _from(start: date, plan: Plan, group: Group, meetups: list[Meetup]) -> Plan:
    """The plan with these meetups before it, less the relationships first planned after `start`."""
    shift, theirs = (plan.start - start).days, defaultdict[RelationshipKey, list[Meetup]](list)
    for meetup in meetups:
        if meetup.day >= start:
            theirs[meetup.key].append(meetup)
    relationships, lead_in = {}, 0
    for key, planned in plan.relationships.items():
        if key not in group.relationship or planned.counted_from >= start:
            continue
        usual = group.availability.ideal(key)
        starts = {day + shift: at for day, at in planned.starts(usual).items()}
        for meetup in theirs[key]:
            held = meetup.setting if planned.times else None
            starts[(meetup.day - start).days] = minute_of(held.start) if held else usual
        relationships[key] = planned.with_starts(starts, usual)
        # The cycle begins after the last day that differs from the day one cycle later.
        for day in {*starts, *(day - plan.cycle for day in starts)}:
            if day < plan.lead_in + shift and starts.get(day) != starts.get(day + plan.cycle):
                lead_in = max(lead_in, day + 1)
    for key, planned in relationships.items():
        kept = bisect_left(planned.days, lead_in + plan.cycle)
        relationships[key] = planned._replace(days=planned.days[:kept], times=planned.times[:kept])
    return replace(
        plan,
        start=start,
        lead_in=lead_in,
        relationships=relationships,
        basis="",
        refined_until=plan.refined_until and min(plan.refined_until, start + DAY * DAYS_AHEAD),
        ahead_bound=None,
    )
