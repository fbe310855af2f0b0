"""Reasons in words, each a clause that can follow a colon."""

from collections.abc import Sequence

from polycal.group.model.group import Group
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.reasons import Reason, Why, reasons_for
from polycal.group.planning.verdict.room import Limit, asked_per_week, is_over_asked, room_of
from polycal.group.planning.verdict.waits import Delay
from polycal.group.rules.caps import Cap
from polycal.group.rules.free_hours import NotFree
from polycal.group.rules.rota import RotaRule
from polycal.group.rules.rule import Rule
from polycal.group.rules.time_away import AwayRule
from polycal.group.values.clock import time_of
from polycal.group.values.people import RelationshipKey
from polycal.language import counted, listed, tr, weekday_name
from polycal.scheduling.problem import Method

_EVENING_HOUR = 17


def short_number(number: float) -> str:
    return f"{number:,.1f}".removesuffix(".0") if number >= 0.1 or not number else f"{number:.2g}"


def days_text(days: int) -> str:
    return counted(days, tr("1 day"), tr("{n} days"))


def because(account: Account, delay: Delay) -> str:
    return in_words(account, delay.key, reasons_for(account, delay))


def in_words(account: Account, key: RelationshipKey, reasons: Sequence[Reason]) -> str:
    clauses: dict[str, str] = {}
    for reason in reasons:
        clause, frame = _clause(account, key, reason), _frame(account.group, key, reason)
        # Two rules may have the same words, and one account of who cannot come is enough.
        clauses.setdefault(frame or clause, frame.format(why=clause) or clause)
    first, *others = clauses.values()
    return tr("{one}, and {other}").format(one=first, other=others[0]) if others else first


def _frame(group: Group, key: RelationshipKey, reason: Reason) -> str:
    """Says why somebody's absence matters to a gathering that can do without some."""
    if key not in group.quorums or not reason.people or reason.why is Why.OVER_ASKED:
        return ""
    if set(reason.people) <= set(group.quorums[key].needs):
        return tr("someone needed cannot come, as {why}")
    return tr("too few can come while {why}")


def _clause(account: Account, key: RelationshipKey, reason: Reason) -> str:
    group, why = account.group, reason.why
    if why is Why.OVER_ASKED:
        return _over_asked(group, reason.people[0])
    weekdays, usual = group.availability.usual_weekdays(key), group.usual_setting(key).start
    if why is Why.WEEKDAYS and len(weekdays) == 7:
        return tr("people can meet at most once a day")
    if why is Why.NOT_FOUND and group.options.method is Method.DEADLINE:
        return tr("the Deadline-Driven rule does not look ahead")
    is_evening = usual.hour >= _EVENING_HOUR and not group.has_planned_time(key)
    if why is Why.NO_SHARED_TIME and is_evening:
        return tr("their calendars share no free evening")
    rivals = account.plan.bound.relationships if why in (Why.CLASH, Why.SHORTAGE) else ()
    rivals = tuple(each for each in rivals if why is Why.CLASH or each != key)
    if key in group.quorums and reason.people and isinstance(why, Rule) and why.is_weekly:
        reason = reason._replace(why=NotFree())
    text = _wordings(reason)[-1 if len(reason.people) > 1 else 0]
    if why is Why.WEEKDAYS and key in group.quorums:
        text = tr("enough can come only {weekdays}")
    if isinstance(why, AwayRule | RotaRule) and group.usual_setting(key).is_stay:
        text = tr("{why} on days that the stay needs").format(why=text)
    if why is Why.STAY and reason.name:
        text += " ({name})"
    return text.format(
        thing=group.thing_names.get(reason.thing),
        name=reason.name or tr("another meetup"),
        names=listed(sorted(group.person[person].name for person in reason.people), most=4),
        weekdays=_weekdays_text(weekdays),
        usual=f"{usual:%H:%M}",
        other=f"{time_of(reason.start):%H:%M}",
        days=days_text(group.options.fixed_days),
        cap=isinstance(why, Cap) and why.of(group.person[reason.people[0]]),
        rivals=listed([group.relationship_name(k) for k in rivals if k in group.relationship], 3),
    )


def _wordings(reason: Reason) -> list[str]:
    """For one person and, where it differs, for several."""
    if not isinstance(why := reason.why, Why):
        return why.clauses() if isinstance(why, Cap) else why.clauses(reason.name)
    return {
        Why.OVERDUE: [tr("they are already overdue")],
        Why.WENT_BY: [tr("their usual day went by without a meetup")],
        Why.SKIPPED: [tr("you skipped a meetup")],
        Why.MOVED: [tr("you moved a meetup")],
        Why.USUAL_TIME: [
            tr("{usual} never works with {names}’s calendar, but {other} does"),
            tr("{usual} never works with their calendars, but {other} does"),
        ],
        Why.NO_SHARED_TIME: [tr("their calendars share no free time for it")],
        Why.ODD_SET: [tr("{names} ask a lot of one another, and one always has to sit out")],
        Why.CLASH: [tr("the rhythms of {rivals} keep falling on the same days")],
        Why.SHORTAGE: [
            tr("they take turns with {rivals}, as “{thing}” means one meetup at a time")
        ],
        Why.STAY: [tr("{names} is on a stay"), tr("{names} are on a stay")],
        Why.TAKEN: [tr("the time is taken by {name}, and “{thing}” means one meetup at a time")],
        Why.FIXED_DAYS: [tr("the plan stays fixed for the next {days}")],
        Why.OVERLAP: [tr("their meetup would overlap {name}")],
        Why.WEEKDAYS: [tr("they can meet only {weekdays}")],
        Why.NO_OTHER_TIME: [tr("no other time was found")],
        Why.NOT_FOUND: [tr("an earlier day would unsettle their rhythm")],
    }[why]


def _over_asked(group: Group, person_id: str) -> str:
    person, room = group.person[person_id], room_of(group, person_id)
    limit = {
        Limit.WEEKLY_CAP: tr("their weekly limit"),
        Limit.DAYS: tr("{cap} a day") if len(room.weekdays) == 7 else tr("{cap} a day, {weekdays}"),
        Limit.HOURS: tr("all that their hours hold"),
        Limit.ROTA: tr("what their rota leaves"),
        Limit.STAYS: tr("what their stays leave"),
    }[room.limit].format(cap=person.daily_cap, weekdays=_weekdays_text(room.weekdays))
    if is_over_asked(group, person_id):
        text = tr("{name} is asked for {asked} meetups a week and has room for {room} ({limit})")
    else:
        text = tr("{name}’s meetups cannot all be on time with room for {room} a week ({limit})")
    return text.format(
        name=person.name,
        asked=short_number(asked_per_week(group, person_id)),
        room=short_number(room.meetups),
        limit=limit,
    )


def _weekdays_text(weekdays: frozenset[int]) -> str:
    days = sorted(weekdays)
    if len(days) > 3 and days[-1] - days[0] < len(days):
        first, last = weekday_name(days[0]), weekday_name(days[-1])
        return tr("{first} to {last}").format(first=first, last=last)
    names = [tr("{weekday}s").format(weekday=weekday_name(day)) for day in days]
    return tr("on {weekdays}").format(weekdays=listed(names, most=7))
