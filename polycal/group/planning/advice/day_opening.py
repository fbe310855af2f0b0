"""Remedies that open days to a relationship, ranked without re-planning.

If a relationship met on every day that it can, it would still be overdue on some. A change is
worth trying to the degree that it lowers that number.
"""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from polycal.errors import PolycalError
from polycal.group.availability.ordinary_week import candidate_starts
from polycal.group.model.group import Group
from polycal.group.model.on_time import evenest_gap
from polycal.group.planning.advice import remedies
from polycal.group.planning.advice.remedies import Remedy
from polycal.group.planning.verdict.account import YEAR_DAYS, Account
from polycal.group.planning.verdict.openings import open_days
from polycal.group.planning.verdict.reasons import better_start
from polycal.group.planning.verdict.room import needed_in
from polycal.group.values.clock import seasons
from polycal.group.values.dates import DAY
from polycal.group.values.hours import Window
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.masks import nearest
from polycal.scheduling.problem import DAYS_AHEAD, EVERY_WEEKDAY, MINUTES_PER_DAY

_WINDOW_MARGIN_MINUTES = 120
_MOST_HOURS_WIDER = 4
_SHORTEST_MINUTES, _EARLIEST_START = 15, 8 * 60
# Of a gathering, only so many people's weekdays and hours are tried.
_MOST_PEOPLE = 4
# An overdue day after the weeks ahead, and one more open day, beside an overdue day within them.
_LATER, _OPEN_DAY = 0.3, 0.01


def more_days(account: Account, late: list[RelationshipKey]) -> Iterator[Remedy]:
    """The most promising first, and for each relationship only the best of each kind."""
    group, gains = account.group, dict[Remedy, float]()
    for key in late:
        now = _scarcity(account, group, key)
        best: dict[object, tuple[float, Remedy]] = {}
        for remedy in (*_other_times(account, key), *_weekdays(account, key), *_hours(group, key)):
            try:
                gain = now - _scarcity(account, remedy.apply(group), key)
            except PolycalError:
                continue
            # A larger change of one kind must be clearly better than the smaller ones before it.
            if gain > 1.1 * best.get(remedy.kind, (0, None))[0]:
                best[remedy.kind] = gain, remedy
        # Advice is about different things, so each further one for them counts for less.
        for rank, (gain, remedy) in enumerate(sorted(best.values(), key=lambda b: -round(b[0])), 1):
            gains[remedy] = gains.get(remedy, 0) + gain / rank
    yield from sorted(gains, key=lambda remedy: -gains[remedy])


def shorter_nights(group: Group, late: list[RelationshipKey]) -> Iterator[Remedy]:
    """Where a night runs into the next morning's meetup: a later morning, or a shorter night."""
    # The night on which the clocks go forward ends an hour later.
    spare = 60 * (len(seasons((group.options.timezone,))) > 1)
    for key in late:
        others = {each.key: None for person in key for each in group.relationships_of[person]}
        for night, morning in (pair for other in others for pair in ((key, other), (other, key))):
            start, minutes = group.availability.ideal(morning), group.usual_setting(night).minutes
            overlap = group.availability.ideal(night) + minutes + spare - MINUTES_PER_DAY - start
            mornings = {(day + 1) % 7 for day in group.availability.usual_weekdays(night)}
            is_next = mornings & group.availability.usual_weekdays(morning)
            if overlap > 0 and is_next and not group.usual_setting(night).is_stay:
                yield remedies.start_at(morning, start + overlap)
                yield remedies.shorten(night, minutes - overlap)


def one_after_another(group: Group, late: list[RelationshipKey]) -> Iterator[Remedy]:
    """Where meetups that share a thing are set for the same hours: one ends as the other starts."""
    availability = group.availability
    for key in late:
        usual, minutes = availability.ideal(key), group.usual_setting(key).minutes
        rivals = (
            each.key
            for each in group.relationships
            if each.key != key
            and set(each.things) & set(group.things_of(key))
            and availability.usual_weekdays(each.key) & availability.usual_weekdays(key)
        )
        start = min(map(availability.ideal, rivals), default=0) - minutes
        if _EARLIEST_START <= start < usual and not group.has_planned_time(key):
            yield remedies.start_at(key, start)
            return


def _scarcity(account: Account, group: Group, key: RelationshipKey) -> float:
    course, first = account.courses[key], account.first
    days = [(day - first).days for day in open_days(group, key, first, first + DAY * YEAR_DAYS)]
    # Not the longer gap that few weekdays excuse, since more weekdays are what is being weighed.
    on_time = min(course.on_time, int(course.relationship.rhythm.interval))
    overdue = sum(
        (later - earlier - on_time) * (1 if earlier < DAYS_AHEAD else _LATER)
        for earlier, later in pairwise([(course.since - first).days, *days, YEAR_DAYS])
        if later - earlier > on_time
    )
    return overdue - _OPEN_DAY * len(days)


def _other_times(account: Account, key: RelationshipKey) -> Iterator[Remedy]:
    group, first = account.group, account.first
    own = group.relationship[key]
    minutes, usual = group.usual_setting(key).minutes, group.availability.ideal(key)
    if not own.between and candidate_starts(group, key).bit_count() == 1:
        days = [first + DAY * number for number in range(YEAR_DAYS)]
        late = [(each.late_from - DAY, each.until) for each in account.delays if each.key == key]
        days = [day for day in days if any(since <= day < end for since, end in late)] or days
        if (start := _start_for(group, key, days)) is not None:
            yield remedies.start_at(key, start)
    if group.usual_setting(key).is_stay:
        return
    if own.between or candidate_starts(group, key).bit_count() == 1:
        now = own.between or Window(usual, usual + minutes)
        start = max(0, now.start - _WINDOW_MARGIN_MINUTES)
        end = max(now.end, min(MINUTES_PER_DAY, now.end + _WINDOW_MARGIN_MINUTES))
        if end - start <= MINUTES_PER_DAY:
            yield remedies.allow_window(key, Window(start, end))
    for shorter in (minutes * 3 // 4 // 15 * 15, minutes // 2 // 15 * 15):
        if shorter >= _SHORTEST_MINUTES:
            yield remedies.shorten(key, shorter)


def _start_for(group: Group, key: RelationshipKey, days: list[date]) -> int | None:
    if group.availability.usual_weekdays(key):
        return better_start(group, key, days)
    # They have no day at all at their own time, so ask as if they could choose any.
    usual = group.availability.ideal(key)
    anytime = remedies.allow_window(key, Window(0, MINUTES_PER_DAY)).apply(group).availability
    starts = (nearest(anytime.ordinary_week.starts(key, weekday), usual) for weekday in range(7))
    return min((s for s in starts if s is not None), key=lambda s: abs(s - usual), default=None)


def _weekdays(account: Account, key: RelationshipKey) -> Iterator[Remedy]:
    """Those that only one side lacks, with the one that evens out their week most first."""
    group = account.group
    own, common = group.relationship[key].weekdays, group.availability.usual_weekdays(key)
    is_usual = key in account.left_out or any(d.repeats for d in account.delays if d.key == key)
    days, monthly = EVERY_WEEKDAY - common, group.relationship[key].rhythm.monthly
    if monthly and monthly.weekday in days:
        days = frozenset([monthly.weekday])
    elif group.usual_setting(key).is_stay and common:
        # A weekend that began in midweek would be something else.
        days &= {(day + step) % 7 for day in common for step in (-1, 1)}
    spare, needed = len(key) - group.relationship[key].least, needed_in(group, key)
    for day in sorted(days, key=lambda day: evenest_gap(common | {day}, 7)):
        lacking = [person for person in group.people_in(key) if day not in person.starting_weekdays]
        # A gathering can spare some, though none whom it needs.
        optional = [person for person in lacking if person.id not in needed]
        lacking = [person for person in lacking if person not in optional[:spare]]
        if not lacking and day not in own:
            yield remedies.add_weekday(key, own, day)
        elif len(lacking) == 1 and day in own:
            yield remedies.free_weekday(lacking[0], day, is_usual)


def _hours(group: Group, key: RelationshipKey) -> Iterator[Remedy]:
    with_hours = [person for person in group.people_in(key) if person.free_hours][:_MOST_PEOPLE]
    most = 1 if group.availability.usual_weekdays(key) else _MOST_HOURS_WIDER
    for hours in range(1, most + 1):
        for person in with_hours:
            yield from (remedies.widen_hours(person, each) for each in (hours, -hours))
