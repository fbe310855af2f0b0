"""The past: meetups count as held once their day has gone by, unless marked missed."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date

from polycal.errors import PolycalError
from polycal.group.model.commitments import contradicted_pins
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY, check_date
from polycal.group.values.limits import MAX_MEETUP_DAYS
from polycal.group.values.meetups import Meetup, Setting, Status, in_order
from polycal.group.values.people import RelationshipKey, check_members, check_text
from polycal.language import tr


def advance(group: Group, today: date) -> Group:
    """Move the meetups before today from the plan into the history. No date changes."""
    plan = group.plan
    if plan is None or today <= plan.start:
        return group
    passed = [one_off.day for one_off in group.one_offs if one_off.day < today]
    first = min([plan.start, *passed])
    plan = group.dated_plan.written_out(today + DAY).reframed(today, today)
    advanced = replace(
        group,
        history=in_order((*group.history, *_held(group, first, today))),
        review_from=group.review_from or first,
        one_offs=tuple(one_off for one_off in group.one_offs if one_off.day >= today),
        plan=plan,
    )
    if passed and group.plan_is_current:
        # The basis has lost those one-offs. A pin that one of them stood in the way of is news.
        waiting = {pin for pin in contradicted_pins(group, first) if pin.day >= today}
        if waiting == set(contradicted_pins(advanced, today)):
            return replace(advanced, plan=replace(plan, basis=advanced.basis))
    return advanced


def _held(group: Group, first: date, end: date) -> list[Meetup]:
    """The planned meetups of those days, as the history keeps them."""
    timeline, held = Timeline(group), []
    for day in (first + DAY * offset for offset in range((end - first).days)):
        for key in timeline.planned_keys(day):
            if group.recorded(key, day):
                continue
            meetup = Meetup(
                key, day, Status.HELD, group.setting(key, day), absent=group.absent(key, day)
            )
            if one_off := group.one_off_at.get((key, day)):
                meetup = replace(meetup, title=one_off.title, one_off_id=one_off.id)
            held.append(meetup)
    return held


def with_same_past(other: Group, actual: Group, first: date, today: date) -> Group:
    """`other`, an undone or redoable version of `actual`, after the days from `first` went by.

    Either may already have records of those days, if the date has been there before.
    """

    def in_question(meetup: Meetup) -> bool:
        return first <= meetup.day < today and meetup.status is not Status.UNPLANNED

    rolled = advance(other, today)
    records = {
        (meetup.key, meetup.day): replace(meetup, status=Status.HELD)
        for meetup in advance(actual, today).history
        if in_question(meetup) and all(person in other.person for person in meetup.key)
    }
    for meetup in rolled.history:
        at = (meetup.key, meetup.day)
        if not in_question(meetup) or (at in records and other.recorded(*at)):
            records[at] = meetup
    history = in_order(records.values())
    if rolled.history == history or rolled.plan is None:
        return other
    same_days = [(m.key, m.day) for m in history] == [(m.key, m.day) for m in rolled.history]
    plan = rolled.plan if same_days else replace(rolled.plan, basis="")
    return replace(rolled, history=history, plan=plan)


def is_under_way(group: Group, today: date) -> bool:
    """Whether people may rely on the plan's dates, so that re-planning must be calm."""
    plan = group.plan
    if plan is None:
        return False
    # A copy is for trying out what a change would do to the original.
    exported = any(each.exports.ever_exported for each in (group, group.original) if each)
    if exported or any((group.pins, group.skips, group.settings, group.one_offs)):
        return True
    if any(slot.is_chosen for each in plan.relationships.values() for slot in each.slots):
        return True
    elapsed = (today - plan.start).days
    return any(meetup.status is not Status.UNPLANNED for meetup in group.history) or any(
        each.days and each.days[0] < elapsed for each in plan.relationships.values()
    )


def mark_missed(group: Group, key: RelationshipKey, day: date, missed: bool, today: date) -> Group:
    group = advance(group, today)
    status = Status.MISSED if missed else Status.HELD
    history = list(group.history)
    for index, meetup in enumerate(history):
        if (meetup.day, meetup.key) == (day, key) and meetup.status is not Status.UNPLANNED:
            history[index] = replace(meetup, status=status)
            return replace(group, history=tuple(history))
    raise PolycalError(tr("Only a planned meetup whose day has passed can be missed."))


def mark_absent(
    group: Group, key: RelationshipKey, day: date, absent: Collection[str], today: date
) -> Group:
    """Record that exactly these of its people were missing from a past gathering."""
    group = advance(group, today)
    held, missing = group.recorded(key, day), tuple(each for each in key if each in absent)
    if held is None:
        raise PolycalError(tr("Only a meetup whose day has passed has people who were missing."))
    if len(key) - len(missing) < 2:
        text = tr("{title} on {day} needs at least two who came. Otherwise it was missed.")
        raise PolycalError(text.format(title=held.title or group.title_of(key), day=day))
    corrected = replace(held, absent=missing)
    return replace(group, history=tuple(corrected if m is held else m for m in group.history))


def log_meetup(
    group: Group,
    people: Iterable[str],
    day: date,
    today: date,
    *,
    counts_within: bool = False,
    setting: Setting | None = None,
    title: str = "",
    counts_for: RelationshipKey | None = None,
) -> Group:
    """Record a meetup of any people that the plan did not have.

    `counts_for` chooses among several relationships of theirs.

    With `counts_within` it also counts for the pairs and other relationships among them, while
    staying one meetup in the calendar and against their caps.
    """
    key = counts_for or group.key_for(people, title)
    check_members(key)
    check_text(title)
    if not all(person in group.person for person in key):
        raise PolycalError(tr("That person is not in the group."))
    if check_date(day) > today:
        raise PolycalError(tr("Only a meetup that has happened can be logged."))
    group = advance(group, today)
    known = group.recorded(key, day)
    if known and (known.status is Status.MISSED or counts_within > known.counts_within):
        meetup = replace(
            known,
            status=Status.HELD if known.status is Status.MISSED else known.status,
            setting=setting or known.setting,
            title=title or known.title,
            counts_within=counts_within,
        )
    elif known or key in Timeline(group).planned_keys(day):
        raise PolycalError(
            tr("{people} already have a meetup that day.").format(
                people=group.relationship_name(key)
            )
        )
    else:
        meetup = Meetup(key, day, Status.UNPLANNED, setting, title, counts_within)
    return replace(group, history=in_order([*(m for m in group.history if m is not known), meetup]))


def forget_logged_meetup(group: Group, key: RelationshipKey, day: date) -> Group:
    logged = (key, day, Status.UNPLANNED)
    return replace(
        group, history=tuple(m for m in group.history if (m.key, m.day, m.status) != logged)
    )


def awaiting_review(group: Group, today: date) -> list[Meetup]:
    """The planned meetups that have passed since the last review. A stay must have ended."""
    if group.plan is None:
        return []
    first = group.review_from or group.plan.start
    return [
        meetup
        for meetup in Timeline(group).between(first - DAY * MAX_MEETUP_DAYS, today - DAY)
        if meetup.status is not Status.UNPLANNED
        and first <= group.setting(meetup.key, meetup.day).last_day(meetup.day) < today
    ]


def finish_review(group: Group, missed: set[tuple[RelationshipKey, date]], today: date) -> Group:
    """Mark exactly these of the meetups awaiting review as missed."""
    group = advance(group, today)
    reviewed = {(meetup.key, meetup.day) for meetup in awaiting_review(group, today)}
    history = tuple(
        meetup
        if (meetup.key, meetup.day) not in reviewed
        else replace(
            meetup, status=Status.MISSED if (meetup.key, meetup.day) in missed else Status.HELD
        )
        for meetup in group.history
    )
    return replace(group, history=history, review_from=today)
