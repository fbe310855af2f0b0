"""A plan as `polycal plan` prints it."""

import json
from datetime import date
from fractions import Fraction
from itertools import groupby

from polycal.group.model.group import Group
from polycal.group.model.rhythm_words import planned_rhythm
from polycal.group.model.timeline import Appointment, Timeline
from polycal.group.planning.advice import Suggestion
from polycal.group.planning.explanation import cycle_text, explain, repeats_from
from polycal.group.planning.verdict.account import Account
from polycal.group.values.dates import DAY, WEEKDAY_CODES
from polycal.group.values.people import joined_names

DAYS_IN_TEXT = 28


def plan_json(group: Group, today: date, days: int | None, advice: list[Suggestion]) -> str:
    account = Account(group, today)
    plan, ahead = account.plan, account.ahead
    days = days or plan.lead_in + 2 * plan.cycle
    return json.dumps(
        {
            "start": str(plan.start),
            "days": days,
            "cycle": {"start": str(plan.cycle_start), "days": plan.cycle},
            "peak_heat": float(plan.peak_heat),
            "lower_bound": float(plan.bound.heat),
            "optimal": plan.optimal,
            "all_met": account.all_met,
            "ahead": ahead._asdict()
            | {"peak_heat": float(ahead.peak_heat), "lower_bound": float(ahead.lower_bound)},
            "explanation": explain(account),
            "advice": [
                {"change": each.remedy.describe(group), "effect": each.effect(group)}
                for each in advice
            ],
            "meetings": [_meeting(*each) for each in _listed(group, plan.start, days)],
        }
    )


def plan_text(group: Group, today: date, days: int | None, advice: list[Suggestion]) -> str:
    account = Account(group, today)
    plan, ahead = account.plan, account.ahead
    lines = [explain(account)]
    lines += [f"  {each.remedy.describe(group)}: {each.effect(group)}" for each in advice]
    if plan.relationships:
        since = f" from {start}" if (start := repeats_from(account)) else ""
        lines += [
            f"{ahead.days // 7} weeks from {account.first}. "
            f"{_heats(ahead.peak_heat, ahead.lower_bound)} Overdue days: {account.overdue_days}.",
            f"{cycle_text(plan)}{since}. {_heats(plan.peak_heat, plan.bound.heat)}",
            "",
        ]
    meetings = _listed(group, plan.start if days else account.first, days or DAYS_IN_TEXT)
    for day, listed in groupby(meetings, lambda each: each[0]):
        meetups = ", ".join(_words(appointment, group.times_differ) for _, appointment in listed)
        lines.append(f"{WEEKDAY_CODES[day.weekday()]} {day}  {meetups}")
    if rhythms := _rhythms(group):
        lines += ["", *rhythms]
    return "\n".join(lines)


def _rhythms(group: Group) -> list[str]:
    rows = ((group.title_of(key), planned_rhythm(group, key)) for key in group.relationship)
    return [" ".join(f"{who}: {when}".split()) for who, when in rows if when]


def _heats(peak: Fraction, bound: Fraction) -> str:
    optimal = ", optimal" if peak <= bound else ""
    return f"Peak heat {float(peak):.4g}, lower bound {float(bound):.4g}{optimal}."


def _listed(group: Group, first: date, days: int) -> list[tuple[date, Appointment]]:
    return Timeline(group).appointments(first, first + DAY * (days - 1))


def _meeting(day: date, appointment: Appointment) -> dict[str, object]:
    where_set = {
        "title": appointment.title,
        "place": appointment.place,
        "absent": [person.name for person in appointment.absent],
        "one_off": bool(appointment.one_off_id),
    }
    return {
        "date": str(day),
        "people": [person.name for person in appointment.people],
        "start": appointment.start.isoformat(),
        "end": appointment.end.isoformat(),
        **{name: value for name, value in where_set.items() if value},
    }


def _words(appointment: Appointment, with_time: bool) -> str:
    words = joined_names([person.name for person in appointment.people])
    if appointment.title:
        words = f"{appointment.title} ({words})"
    if appointment.absent:
        words += f" without {joined_names([person.name for person in appointment.absent])}"
    start, end = appointment.start, appointment.end
    if end - start >= DAY:
        words = f"{start:%H:%M} until {WEEKDAY_CODES[end.weekday()]} {end:%Y-%m-%d %H:%M} {words}"
    elif with_time:
        words = f"{start:%H:%M}-{end:%H:%M} {words}"
    return " ".join(words.split())
