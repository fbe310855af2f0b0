"""A naive account of the rules, with none of the product's masks or its validator."""

from collections import Counter, defaultdict
from datetime import UTC, datetime, time, timedelta
from functools import cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from polycal.group.model.timeline import Timeline

DAY = timedelta(1)


@cache
def holidays_of(region):
    import holidays

    return holidays.country_holidays(*region.split("-")) if region else ()


def lies_within(start, end, zone, windows_on):
    """Whether the windows that open on each weekday cover it, alone or end to end."""
    first = datetime.combine(start.astimezone(zone).date() - DAY, time(), zone)
    spans = sorted(
        [(midnight + timedelta(minutes=m)).astimezone(UTC) for m in (window.start, window.end)]
        for midnight in (first + DAY * offset for offset in range(4))
        for window in windows_on(midnight.weekday())
    )
    for opens, closes in spans:
        if opens <= start < closes:
            start = closes
    return start >= end


def days_touched(start, end, zone):
    first, last = (each.astimezone(zone).date() for each in (start, end - timedelta(minutes=1)))
    return [first + DAY * offset for offset in range((last - first).days + 1)]


def on_duty(rota, day):
    position = (day - rota.start).days % sum(run.days for run in rota.runs)
    for run in rota.runs:
        position -= run.days
        if position < 0:
            return run.busy
    raise AssertionError


def in_small_hours(group, person, start):
    """Whether all their free hours around that moment pass midnight, from an earlier day."""
    home, zone = ZoneInfo(group.options.timezone), ZoneInfo(group.zone_of(person))
    first = datetime.combine(start.astimezone(zone).date() - DAY, time(), zone)
    is_late = [
        window.end > 1440 and opens.astimezone(home).date() < start.astimezone(home).date()
        for midnight in (first, first + DAY)
        for window in person.hours_on(midnight.weekday())
        if (opens := midnight + timedelta(minutes=window.start)).astimezone(UTC) <= start
        and start < (midnight + timedelta(minutes=window.end)).astimezone(UTC)
    ]
    return bool(is_late) and all(is_late)


def broken_rules(group, key, start, end, people=None):
    """What a meetup between these two UTC moments breaks, other planned meetups aside."""
    home, relationship = ZoneInfo(group.options.timezone), group.relationship[key]
    days = days_touched(start, end, home)
    # Free hours bind only the start of a stay.
    hours_end = start + timedelta(minutes=1) if end - start > DAY else end
    if days[0].weekday() not in relationship.weekdays or relationship.pause_on(days[0]):
        yield "their weekdays or pause"
    if any(day in off for day in days for off in group.days_off):
        yield "day off"
    if any(day in holidays_of(group.public_holidays) for day in days):
        yield "the group's holiday"
    if relationship.between and not lies_within(
        start,
        hours_end,
        home,
        lambda weekday: [relationship.between] * (weekday in relationship.weekdays),
    ):
        yield "window"
    for person in group.people_in(key) if people is None else people:
        zone = ZoneInfo(person.timezone or group.options.timezone)
        own = days_touched(start, end, zone)
        if own[0].weekday() not in person.weekdays | person.if_need_be:
            yield "weekday"
        if person.free_hours and not lies_within(start, hours_end, zone, person.hours_on):
            yield "hours"
        if any(person.is_away(day) for day in own):
            yield "away"
        if any(day in holidays_of(person.public_holidays) for day in own):
            yield "holiday"
        if person.rota and any(on_duty(person.rota, day) for day in own):
            yield "rota"
        if person.busy and any(a < end and start < b for a, b in person.busy.intervals):
            yield "busy"


def assert_keeps_the_rules(group, days=120):
    """One-offs may break any rule, but leave the others less room."""
    first, booked, used = group.plan.start, defaultdict(list), defaultdict(list)
    timeline = Timeline(group)
    dates = (first + DAY * offset for offset in range(days))
    meetups = [(key, day) for day in dates for key in timeline.planned_keys(day)]
    for key, day in meetups:
        meetup = timeline.appointment(key, day)
        start, end = meetup.start.astimezone(UTC), meetup.end.astimezone(UTC)
        for person in meetup.people:
            counts_on = day - DAY * in_small_hours(group, person, start)
            booked[person.id].append((start, end, counts_on, bool(meetup.one_off_id)))
        if meetup.one_off_id:
            continue
        relationship, own = group.relationship[key], group.settings.get((key, day))
        for thing in relationship.shares:
            used[thing.casefold()].append((start, end))
        assert not list(broken_rules(group, key, start, end, meetup.people)), (key, meetup.start)
        assert len(meetup.people) >= (relationship.at_least or len(key)), (key, day)
        assert not {person.id for person in meetup.absent}.intersection(relationship.needs)
        usual = own or group.usual_setting(key)
        # A stay ends by the wall clock.
        length = meetup.end - meetup.start if usual.is_stay else end - start
        assert length == timedelta(minutes=usual.minutes)
        has_hours = relationship.start is None and any(p.free_hours for p in group.people_in(key))
        if own or not (relationship.between or has_hours):
            assert start == datetime.combine(day, usual.start, meetup.start.tzinfo).astimezone(UTC)
    for thing, spans in used.items():
        assert all(one[1] <= other[0] for one, other in pairwise(sorted(spans))), thing
    for person_id, theirs in booked.items():
        person = group.person[person_id]
        assert all(one[1] <= other[0] for one, other in pairwise(sorted(theirs))), person.name
        for length, cap in ((1, person.daily_cap), (7, person.weekly_cap)):
            periods = [((day.toordinal() - 1) // length, one_off) for *_, day, one_off in theirs]
            counts = Counter(period for period, _ in periods)
            assert cap is None or all(counts[p] <= cap for p, one_off in periods if not one_off)
