"""Why a meetup is late: what stood in its way on the days when it was due."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from enum import Enum, auto
from typing import Any, NamedTuple

from polycal.group.availability.diary import Diary
from polycal.group.availability.ordinary_week import candidate_starts
from polycal.group.edits.moving import Move
from polycal.group.model.group import Group
from polycal.group.model.on_time import evenest_gap
from polycal.group.model.steadiness import Turn
from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.openings import cleared_days, open_days
from polycal.group.planning.verdict.room import is_over_asked, needed_in
from polycal.group.planning.verdict.waits import Delay, ShortWeek, Wait
from polycal.group.rules.busy import BusyRule
from polycal.group.rules.caps import CAPS, DAILY, Cap, counting_day
from polycal.group.rules.engagements import EngagementRule
from polycal.group.rules.free_hours import NotFree
from polycal.group.rules.rule import Rule
from polycal.group.rules.rulebook import RULES
from polycal.group.values.dates import DAY, day_number, day_of, monday_of
from polycal.group.values.meetups import Meetup, Skip, Status
from polycal.group.values.people import RelationshipKey
from polycal.scheduling.masks import minutes_in
from polycal.scheduling.outcome import Cause
from polycal.scheduling.slots import turns_of

# Of a long wait, only so many days are asked about.
_DAYS_SAMPLED = 42
# A usual time "never works" after so many days, if one at most so many minutes off does.
_NEVER_DAYS, _NEARBY_MINUTES = 28, 90


class Why(Enum):
    """The causes that are neither a rule nor a cap."""

    OVERDUE = auto()
    WENT_BY = auto()  # a steady relationship's usual day
    SKIPPED = auto()
    MOVED = auto()
    USUAL_TIME = auto()
    NO_SHARED_TIME = auto()
    OVER_ASKED = auto()
    ODD_SET = auto()
    CLASH = auto()
    SHORTAGE = auto()  # of a shared thing
    STAY = auto()
    TAKEN = auto()  # a shared thing
    FIXED_DAYS = auto()
    OVERLAP = auto()
    WEEKDAYS = auto()
    NO_OTHER_TIME = auto()
    NOT_FOUND = auto()  # a day was free


class Reason(NamedTuple):
    why: Why | Rule[Any] | Cap
    people: tuple[str, ...] = ()
    # Of what is in the way, such as a holiday or another meetup.
    name: str = ""
    # For USUAL_TIME, the start in minutes that does work.
    start: int = 0
    # For SHORTAGE and TAKEN, the key of what is shared.
    thing: str = ""


_CROWDING = (Why.STAY, *reversed(CAPS), Why.TAKEN, Why.OVERLAP)
_UNEXPLAINED = (Why.NO_OTHER_TIME, Why.NOT_FOUND)
# What can take a day. Of two that take as many, the earlier is named first.
_BLAME = (Why.SKIPPED, Why.MOVED, *RULES, NotFree(), Why.FIXED_DAYS, *_CROWDING, *_UNEXPLAINED)


def is_regular(account: Account, delay: Delay) -> bool:
    """Whether the cycle has as bad a one, so that it needs no dated rule to explain it."""
    plan, key = account.plan, delay.key
    if delay.repeats or key not in account.lasting or account.courses[key].is_steady:
        return delay.repeats
    if isinstance(delay, Wait):
        return delay.days <= plan.longest_gaps[key]
    weeks = account.short_weeks
    return any(w.key == key and w.repeats and w.meetups <= delay.meetups for w in weeks)


def reasons_for(account: Account, delay: Delay) -> list[Reason]:
    """The one or two that weigh most."""
    if isinstance(delay, Wait) and delay.skipped:
        return _of_skips(account, delay.skipped)
    if is_regular(account, delay):
        if lasting := _in_every_cycle(account, delay):
            return [lasting]
        # A trip that falls within this one is not why it keeps coming back.
        alike = (each for each in account.delays if each.repeats and type(each) is type(delay))
        delay = delay if delay.repeats else next((d for d in alike if d.key == delay.key), delay)
    group, key = account.group, delay.key
    days = _displaced_days(account, delay) or _days_missed(account, delay)
    late = delay.until if isinstance(delay, Wait) else None
    found = _weightiest(_on_day(account, key, day, late) for day in _sampled(days))
    if any(reason.why in _CROWDING for reason in found) and days[0] < account.fixed_until:
        found.append(Reason(Why.FIXED_DAYS))
    if isinstance(delay, Wait):
        found = [_more_exactly(account, delay, reason) for reason in found]
        pins = (group.pin.get((key, day)) for day in (delay.since, delay.until))
        if any(pin and pin.moved_from for pin in pins):
            found.insert(0, Reason(Why.MOVED))
        if delay.late_from <= account.first:
            gone = day_number(delay.since) + 1, day_number(account.first)
            went_by = turns_of(account.plan.slots_of(key), *gone)
            found.insert(0, Reason(Why.WENT_BY if went_by else Why.OVERDUE))
    if known := [reason for reason in dict.fromkeys(found) if reason.why is not Why.NOT_FOUND]:
        return known[:2]
    return found[:1] or [Reason(Why.WEEKDAYS)]


def skipped_alike(account: Account, wait: Wait) -> tuple[list[Turn], Reason]:
    """Everyone's skips in the weeks of this wait's that have the cause of its first, and that."""
    first, last = (monday_of(wait.skipped[at].usual_day) for at in (0, -1))
    cause, alike = _of_skip(account, wait.skipped[0]), {}
    for turn in (turn for each in account.waits for turn in each.skipped):
        if first <= monday_of(turn.usual_day) <= last:
            reason = _of_skip(account, turn)
            is_theirs = not cause.people or not set(cause.people).isdisjoint(reason.people)
            if reason.why == cause.why and is_theirs:
                alike[turn] = reason
    return sorted(alike, key=lambda turn: turn.usual_day), _weightiest(alike.values())[0]


def _of_skip(account: Account, turn: Turn) -> Reason:
    """What took the usual day."""
    if turn.skipped_on:
        return Reason(Why.SKIPPED)
    reason = _on_day(account, turn.key, turn.usual_day)
    return Reason(Why.NO_OTHER_TIME) if reason.why is Why.NOT_FOUND else reason


def _of_skips(account: Account, skipped: Sequence[Turn]) -> list[Reason]:
    """What took the usual days, and then what took the others within reach."""
    key, found = skipped[0].key, _weightiest(_of_skip(account, turn) for turn in skipped)
    weekdays = account.group.availability.usual_weekdays(key)
    forced = (turn for turn in skipped if not turn.skipped_on)
    reach = (day_of(day) for turn in forced for day in turn.slot.reach(day_number(turn.usual_day)))
    met = set(account.courses[key].dates)
    days = [d for d in reach if d >= account.first and d.weekday() in weekdays and d not in met]
    named = {Why.NOT_FOUND, *(reason.why for reason in found)}
    others = _weightiest(_on_day(account, key, day) for day in _sampled(days))
    return [*found, *(reason for reason in others if reason.why not in named)][:2]


def _in_every_cycle(account: Account, delay: Delay) -> Reason | None:
    group, bound, key = account.group, account.plan.bound, delay.key
    weekdays, course = group.availability.usual_weekdays(key), account.courses[key]
    if isinstance(delay, ShortWeek):
        is_forced = len(weekdays) <= delay.meetups
    else:
        is_forced = evenest_gap(weekdays, 7) >= delay.days and not course.per_week
    if is_forced:
        return Reason(Why.WEEKDAYS)
    suspects = sorted(needed_in(group, key), key=lambda person: person not in bound.people)
    if over_asked := next((each for each in suspects if is_over_asked(group, each)), None):
        return Reason(Why.OVER_ASKED, (over_asked,))
    if bound.heat > 1 and key in bound.relationships:
        if bound.cause is Cause.ODD_SET:
            return Reason(Why.ODD_SET, bound.people)
        if bound.cause is Cause.CLASH:
            return Reason(Why.CLASH)
        if bound.cause is Cause.PERSON and bound.people:
            return Reason(Why.OVER_ASKED, bound.people[:1])
        rivals = [group.things_of(each) for each in bound.relationships]
        shared = [thing for thing in group.things_of(key) if all(thing in own for own in rivals)]
        if bound.cause is Cause.PERSON and shared:
            return Reason(Why.SHORTAGE, thing=shared[0])
    return None


def _displaced_days(account: Account, delay: Delay) -> list[date]:
    """The cycle's days that an endless rule has taken, beyond the weeks that were planned."""
    plan, key, availability = account.plan, delay.key, account.group.availability
    if not plan.dated_until or delay.until < plan.dated_until:
        return []
    first = monday_of(delay.since if isinstance(delay, Wait) else delay.late_from)
    days = plan.dates(key, max(first, plan.dated_until), delay.until)
    return [day for day in days if not availability.starts(key, day)]


def _days_missed(account: Account, delay: Delay) -> list[date]:
    """Their weekdays without a meetup, from the last one that would have been on time."""
    weekdays = account.group.availability.usual_weekdays(delay.key)
    first, end = delay.late_from, delay.until + DAY
    if isinstance(delay, Wait):
        first, end = first - DAY, delay.until
        while first.weekday() not in weekdays:
            first -= DAY
        first = max(first, delay.since + DAY, account.first)
    days = (first + DAY * number for number in range((end - first).days))
    met = set(account.courses[delay.key].dates)
    return [day for day in days if day.weekday() in weekdays and day not in met]


def _sampled(days: Sequence[date]) -> list[date]:
    count = min(len(days), _DAYS_SAMPLED)
    return [days[number * len(days) // count] for number in range(count)]


def _weightiest(reasons: Iterable[Reason]) -> list[Reason]:
    """One of each kind with all its people, the commonest first."""
    kinds: dict[Why | Rule[Any] | Cap, list[Reason]] = defaultdict(list)
    for reason in reasons:
        kinds[reason.why].append(reason)
    found = []
    for why in sorted(kinds, key=lambda why: (-len(kinds[why]), _BLAME.index(why))):
        people = tuple(dict.fromkeys(person for each in kinds[why] for person in each.people))
        names = {each.name for each in kinds[why]}
        name = names.pop() if len(names) == 1 else ""
        found.append(Reason(why, people, name, thing=kinds[why][0].thing))
    return found


def _on_day(account: Account, key: RelationshipKey, day: date, late: date | None = None) -> Reason:
    group = account.group
    if cleared_by := cleared_days(group, key).get(day):
        return Reason(Why.SKIPPED if isinstance(cleared_by, Skip) else Why.MOVED)
    if obstacle := group.availability.obstacle(key, day):
        is_meetup = isinstance(obstacle.rule, EngagementRule)
        held = _in_the_way(account, key, day) if is_meetup else None
        if held and held.why in (Why.STAY, Why.TAKEN):
            return held
        return Reason(obstacle.rule, obstacle.people, obstacle.name)
    held = _in_the_way(account, key, day)
    if held and held.why is Why.STAY:
        return held
    # Had the late meetup come that day, it would have left its own place free.
    diary = Move(account.timeline, key, late or day, day, account.today).others()
    free = Reason(Why.FIXED_DAYS if day < account.fixed_until else Why.NOT_FOUND)
    return _without_room(group, diary, key, day) or held or free


def _to_blame(group: Group, key: RelationshipKey, day: date, people: list[str]) -> tuple[str, ...]:
    """Of those who are taken up that day: one who is needed, or all if that leaves too few."""
    if needed := [each for each in people if each in needed_in(group, key)]:
        return tuple(needed[:1])
    if not people or key not in group.quorums:
        return ()
    free = group.availability.turnout(key, day)
    blamed = tuple(each for each in dict.fromkeys(people) if each in free)
    return blamed if len(free) - len(blamed) < group.quorums[key].least else ()


def _without_room(group: Group, diary: Diary, key: RelationshipKey, day: date) -> Reason | None:
    """The widest cap whose being reached keeps them from meeting."""
    starts, full = group.availability.starts(key, day), list[str]()
    for cap in reversed(CAPS):
        for person in group.people_in(key):
            on, most = counting_day(group, person, day, starts), cap.of(person)
            if most is not None and diary.count(cap, person.id, on) >= most:
                full.append(person.id)
        if people := _to_blame(group, key, day, full):
            return Reason(cap, people)
    return None


def _in_the_way(account: Account, key: RelationshipKey, day: date) -> Reason | None:
    """The meetup that takes the last of their starts. Stays are asked first."""
    group, timeline, diary = account.group, account.timeline, Diary(account.group)
    availability, reach = group.availability, DAY * group.longest_meetup_days
    starts = availability.starts(key, day) or availability.offered_starts(key, day)
    minutes = availability.length(key, day)

    def rank(meetup: Meetup) -> tuple[bool, int]:
        return not group.setting(meetup.key, meetup.day).is_stay, abs((meetup.day - day).days)

    own = {*(person.id for person in availability.cast(key, day)), *group.things_of(key)}
    taken: list[str] = []
    rivals = [
        each
        for each in timeline.between(day - reach, day + reach)
        if each.key != key
        and each.status is not Status.MISSED
        and not own.isdisjoint([*each.key, *group.things_of(each.key)])
    ]
    for other in sorted(rivals, key=rank):
        people = [each.id for each in availability.cast(other.key, other.day) if each.id in own]
        things = [each for each in group.things_of(other.key) if each in own]
        diary.add(other.key, other.day, setting := group.setting(other.key, other.day))
        if diary.clear_starts(key, day, minutes, starts):
            continue
        one_off = group.one_off_at.get((other.key, other.day))
        name = (one_off and one_off.title) or group.title_of(other.key)
        taken = [*people, *taken]
        if blamed := _to_blame(group, key, day, taken):
            if setting.is_stay and other.day <= day:
                return Reason(Why.STAY, blamed if key in group.quorums else tuple(people), name)
            return Reason(DAILY, blamed) if other.day == day else Reason(Why.OVERLAP, name=name)
        if things:
            return Reason(Why.TAKEN, name=name, thing=things[0])
        # The gathering can spare them, so only what else is in its way counts.
        diary = Diary(group)
    return None


def _more_exactly(account: Account, wait: Wait, reason: Reason) -> Reason:
    """Busy calendars may leave no day at all, and perhaps only because of the hour."""
    group, first = account.group, max(account.first, wait.since + DAY)
    if not isinstance(reason.why, BusyRule) or open_days(group, wait.key, first, wait.until):
        return reason
    days = _days_missed(account, wait)
    if (wait.until - first).days >= _NEVER_DAYS:
        start = better_start(group, wait.key, days)
        if start is not None and abs(start - group.availability.ideal(wait.key)) <= _NEARBY_MINUTES:
            return Reason(Why.USUAL_TIME, reason.people, start=start)
    return Reason(Why.NO_SHARED_TIME, reason.people) if len(reason.people) > 1 else reason


def better_start(group: Group, key: RelationshipKey, days: Sequence[date]) -> int | None:
    """For a meetup at a fixed time: the nearest waking start that frees most of these days."""
    if group.relationship[key].between or candidate_starts(group, key).bit_count() > 1:
        return None
    availability, minutes = group.availability, group.usual_setting(key).minutes
    usual = availability.ideal(key)
    earliest, latest = min(usual, 8 * 60), max(usual, 23 * 60 - minutes)
    free = Counter(
        start
        for day in _sampled(days)
        for start in minutes_in(availability.free_starts(key, day, minutes))
        if earliest <= start <= latest
    )
    enough = max(free[usual] + 1, 0.7 * max(free.values(), default=0))
    good = [start for start, count in free.items() if count >= enough]
    return min(good, key=lambda start: (abs(start - usual), start), default=None)
