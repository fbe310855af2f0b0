"""Puts a group to the scheduler in day numbers, and dates its answer."""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Any

from polycal.errors import PolycalError
from polycal.group.edits.history import is_under_way
from polycal.group.model.commitments import commitments
from polycal.group.model.dated_plan import planned_start
from polycal.group.model.group import Group
from polycal.group.model.obstacles import why_never
from polycal.group.model.posing import Posing
from polycal.group.model.timeline import Timeline
from polycal.group.rules.stretch import MARGIN_DAYS
from polycal.group.values.dates import DAY, day_number, monday_of
from polycal.group.values.limits import MAX_DAYS_AHEAD
from polycal.group.values.meetups import Meetup, Status
from polycal.group.values.monthly import MonthlyDay
from polycal.group.values.people import RelationshipKey
from polycal.group.values.plan import LowerBound, Plan, RelationshipPlan
from polycal.language import tr
from polycal.scheduling.outcome import Bound, Cause, InvalidSchedule
from polycal.scheduling.problem import DAYS_AHEAD, ByMonth, Pace, Previous, Problem, Wish
from polycal.scheduling.schedule import Schedule
from polycal.scheduling.slots import shifted
from polycal.scheduling.validation import check_schedule

# Rotas, holidays and changing clocks never end, so the planner takes in this much of them.
ENDLESS_RULES_DAYS = 56 * 7
# Only so many past meetups can stand for a turn that is still to come: a week's, at most.
_LAST_HELD = 7


class Framing:
    """The problem that `group` poses from `start`, which is its plan's start if it has one."""

    def __init__(self, group: Group, start: date, dated_until: date | None = None) -> None:
        """`dated_until` is how far endless rules are taken in, if not as far as usual."""
        self.group, self.start = group, start
        self.keys = [key for key in group.relationship if not why_never(group, key)]
        self._commitments = commitments(group, start)
        self._until = max(start, dated_end(group))
        if group.has_endless_rules:
            days = max(ENDLESS_RULES_DAYS, sent_days(group, start) + 2 * DAYS_AHEAD)
            self._until = dated_until or max(self._until, start + DAY * days)
        self._posing = posing = Posing(group, self.keys, start, self._until)
        # The last meetups held, and one-offs that the plan does not hold.
        since = monday_of(start) - DAY * 7
        self._held = [m for m in group.history if m.day >= since and m.status is not Status.MISSED]
        self._held += [
            Meetup(m.key, m.day, setting=m.setting) for m in self._commitments.engagements
        ]
        pins = {(pin.key, pin.day): 1 << minute for pin, minute in self._commitments.pins.items()}
        self.problem = Problem(
            posing.resources(self._held),
            self._relationships(),
            group.options.pace,
            start.weekday(),
            hours=posing.hours(pins),
        )

    @property
    def counts_every_meetup(self) -> bool:
        """If not, a one-off or a smaller turnout helps in a way that the bounds know nothing of."""
        return not self.group.quorums and not any(
            each.key in self.group.relationship for each in self._commitments.engagements
        )

    def _relationships(self) -> tuple[Wish, ...]:
        group, start, posing = self.group, self.start, self._posing
        timeline, pinned = Timeline(group), defaultdict(set)
        for pin in self._commitments.pins:
            pinned[pin.key].add(posing.number(pin.day))
        this_week = Counter(m.key for m in self._held if monday_of(start) <= m.day <= start)
        relationships = []
        for key in self.keys:
            relationship = group.relationship[key]
            resumes = max([start, *(pause.last + DAY for pause in relationship.pauses)])
            last_met = timeline.last_recorded(key)
            since = min(start, last_met or self._counted_from(key))
            posed = posing.relationship(key, self._commitments.cleared.get(key, ()), resumes)
            relationships.append(
                replace(
                    posed,
                    blocked_days=posed.blocked_days - pinned[key],
                    pinned_days=frozenset(pinned[key]),
                    waited=relationship.growing_days(since, resumes),
                    resumes_on=posing.number(resumes),
                    has_met=last_met is not None,
                    met_this_week=this_week[key],
                    **self._steadiness(key),
                )
            )
        return tuple(relationships)

    def _steadiness(self, key: RelationshipKey) -> dict[str, Any]:
        group, number = self.group, self._posing.number
        if not group.wants_steady(key):
            return {}
        trips = (*group.days_off, *(days for each in group.people_in(key) for days in each.away))
        excused = {day for days in trips if days.last >= self.start for day in days}
        excused.update(self._commitments.cleared.get(key, ()))
        monthly = group.relationship[key].rhythm.monthly
        # Where no weekday suits everyone, a usual one would always leave out the same person.
        if (
            key in group.quorums
            and not monthly
            and group.availability.casting.absences_in_turn(key)[1:]
        ):
            return {}
        return {
            "is_steady": True,
            "by_month": monthly and self._by_month(monthly),
            "excused_days": frozenset(map(number, excused)),
            "settled_days": tuple(map(number, self._settled.get(key, ()))),
        }

    def _by_month(self, monthly: MonthlyDay) -> ByMonth:
        days = monthly.days_from(self.start, months=1)
        numbers = (self._posing.number(day) for day in days if day >= self.start)
        return ByMonth(tuple(numbers), monthly.months, self._posing.number(self._until))

    @cached_property
    def _settled(self) -> dict[RelationshipKey, list[date]]:
        """For each meetup that the planner has no say in, the day that it was planned for."""
        group, found = self.group, defaultdict(list)
        meetups = [
            (key, day) for key, days in group.days_held.items() for day in days[-_LAST_HELD:]
        ]
        meetups += [(pin.key, pin.day) for pin in self._commitments.pins]
        meetups += [(skip.key, skip.day) for skip in group.skips]
        meetups += [(each.key, each.day) for each in self._commitments.engagements]
        for key, day in meetups:
            found[key].append(group.origin_of(key, day))
        return found

    def _counted_from(self, key: RelationshipKey) -> date:
        planned = self.group.plan.relationships.get(key) if self.group.plan else None
        return planned.counted_from if planned else self.start - DAY

    def schedule_of(self, plan: Plan) -> Schedule:
        days = tuple(plan.days_of(key) for key in self.keys)
        times = (
            tuple(planned_start(self.group, plan, key, plan.start + DAY * day) for day in own)
            for key, own in zip(self.keys, days, strict=True)
            if self.problem.hours
        )
        slots = shifted(map(plan.slots_of, self.keys), -day_number(plan.start))
        return Schedule(plan.lead_in, plan.cycle, days, tuple(times), slots if any(slots) else ())

    def present_schedule(self) -> Schedule:
        """The group's plan as people see it, with what endless rules have displaced."""
        assert self.group.plan
        if self.group.plan.dated_until and self.group.has_endless_rules:
            return self.schedule_of(self.group.dated_plan.written_out(self._until))
        return self.schedule_of(self.group.plan)

    def starting_from(self, plan: Plan) -> Problem:
        """The problem of moving as little as possible of `plan`, which is the group's."""
        planned = (plan.relationships.get(key) for key in self.keys)
        rates = tuple(each.rate if each else None for each in planned)
        fixed, sent = self.group.options.fixed_days, sent_days(self.group, self.start)
        if plan.is_steady and not (plan.was_stored or is_under_way(self.group, self.start)):
            fixed = 0
        return replace(self.problem, previous=Previous(self.present_schedule(), rates, fixed, sent))

    def witness(self, bound: Bound) -> LowerBound:
        known = self._posing.people
        people = tuple(known[person].id for person in bound.people if person < len(known))
        keys = tuple(self.keys[index] for index in bound.relationships)
        if bound.cause is not Cause.WEEKDAYS and not self.group.quorums.keys().isdisjoint(keys):
            # The proof takes everyone who is booked for a gathering to be needed.
            rates = (self.group.relationship[key].rhythm.rate for key in self.keys)
            return LowerBound(Fraction(1) if self.group.options.pace is Pace.WISHED else max(rates))
        return LowerBound(bound.heat, bound.cause, people, keys)

    def plan_of(self, schedule: Schedule, bound: LowerBound) -> Plan:
        group, times = self.group, schedule.times or [()] * len(self.keys)
        relationships = {
            key: RelationshipPlan(
                group.relationship[key].rhythm.rate, days, self._counted_from(key), own
            )
            for key, days, own in zip(self.keys, schedule.days, times, strict=True)
        }
        for key, slots in zip(
            self.keys, shifted(schedule.slots, day_number(self.start)), strict=False
        ):
            if not self.problem.hours:
                ideal = group.availability.ideal(key)
                slots = tuple(slot._replace(start=ideal, asked=ideal) for slot in slots)
            relationships[key] = relationships[key]._replace(slots=slots)
        until = self._until if group.has_endless_rules else None
        plan = Plan(
            self.start, schedule.lead_in, schedule.cycle, relationships, bound, group.basis, until
        )
        return replace(plan, was_stored=bool(group.plan and group.plan.was_stored))


def sent_days(group: Group, start: date) -> int:
    """How many days from `start` some calendar has been sent."""
    last_day = group.exports.last_day_sent
    return min(MAX_DAYS_AHEAD, max(0, (last_day - start).days + 1)) if last_day else 0


def dated_end(group: Group) -> date:
    """A day from which no rule that ends has any bearing, in any time zone."""
    chosen = (day for _, day in (*group.pin, *group.settings))
    return max([date.min, *filter(None, group.availability.rules.last_days), *chosen]) + DAY * (
        MARGIN_DAYS + group.longest_meetup_days - 1
    )


def check_reach(group: Group, today: date) -> None:
    """Refuse dates that a plan starting today could not take in."""
    start = max(today, group.plan.start) if group.plan else today
    latest = start + DAY * MAX_DAYS_AHEAD
    spans = [(tr("The group’s days off"), group.days_off)]
    spans += [(person.name, person.away) for person in group.people if person.away]
    spans += [
        (group.relationship_name(each.key), each.pauses)
        for each in group.relationships
        if each.pauses
    ]
    for whose, ranges in spans:
        if any(days.last > latest for days in ranges):
            raise PolycalError(
                tr("{whose}: time away and pauses can reach at most 5 years ahead.").format(
                    whose=whose
                )
            )
    for relationship in group.relationships:
        if relationship.last_met and relationship.last_met > start:
            raise PolycalError(
                tr("{pair} cannot have last met on {day}, which is after today.").format(
                    pair=group.relationship_name(relationship.key), day=relationship.last_met
                )
            )


def check_plan(group: Group) -> Plan:
    """The group's plan, if it is current and keeps every rule."""
    plan = group.plan
    if plan is None or not group.plan_is_current:
        raise PolycalError(tr("The plan does not take in the latest changes."))
    framing = Framing(group, plan.start, plan.dated_until or max(plan.start, dated_end(group)))
    rates = {key: group.relationship[key].rhythm.rate for key in framing.keys}
    if rates != {key: planned.rate for key, planned in plan.relationships.items()}:
        raise PolycalError(tr("The plan does not match the group’s relationships."))
    if plan.is_inherited:
        return plan
    try:
        check_schedule(framing.problem, framing.schedule_of(plan))
    except InvalidSchedule as fault:
        where = []
        if fault.relationship is not None:
            where.append(group.relationship_name(framing.keys[fault.relationship]))
        if fault.day is not None:
            where.append(str(plan.start + DAY * fault.day))
        rule = f"{fault.rule} ({', '.join(where)})" if where else fault.rule
        raise PolycalError(tr("The plan breaks a rule: {rule}.").format(rule=rule)) from None
    return plan
