"""The one check of every hard rule. It shares no code with the search that it judges."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from polycal.scheduling.outcome import InvalidSchedule
from polycal.scheduling.problem import EVERY_WEEKDAY, MINUTES_PER_DAY, Hours, Problem
from polycal.scheduling.schedule import Schedule

# Far beyond any real plan, and still within the calendar's year 9999.
MOST_DAYS = 1_000_000
# More than a week, and than the longest stay.
_SEAM_DAYS = 16

# For each relationship, the start of its meetups by ascending day; None without hours.
_Meetups = Sequence[Mapping[int, int | None]]


def check_schedule(problem: Problem, schedule: Schedule) -> None:
    """Raise InvalidSchedule for the first broken rule, however malformed the schedule is."""
    _check_shape(problem, schedule)
    if schedule.cycle % 7 and has_weekly_rule(problem):
        raise InvalidSchedule("the cycle is not a whole number of weeks")
    dated = [schedule.lead_in, problem.hours.dated_days if problem.hours else 0]
    for each in problem.relationships:
        dated.append(max(each.blocked_days | each.pinned_days, default=0))
    dated += (day for resource in problem.resources for day in resource.used_days)
    # One whole cycle after everything dated, and what reaches across its seam.
    end, meetups = max(dated) + schedule.cycle + _SEAM_DAYS, list[Mapping[int, int | None]]()
    for index in range(len(problem.relationships)):
        timed = schedule.times_before(index, end) if problem.hours else None
        meetups.append(timed or dict.fromkeys(schedule.days_before(index, end)))
    check_meetups(problem, meetups)


def check_meetups(problem: Problem, meetups: _Meetups) -> None:
    """The same for a stretch of days that does not repeat."""
    users: list[list[int]] = [[] for _ in problem.resources]
    for index, relationship in enumerate(problem.relationships):
        _check_relationship(problem, meetups[index], index)
        for resource in relationship.resources:
            users[resource].append(index)
    on_eve = [
        {day: problem.on_eve(index, day) for day in days} if problem.hours else {}
        for index, days in enumerate(meetups)
    ]
    for resource, own in enumerate(users):
        taken = [
            (day - (resource in on_eve[index].get(day, ())), day, index)
            for index in own
            for day in meetups[index]
            if resource in problem.relationships[index].takes(day)
        ]
        _check_caps(problem, resource, taken)
    if problem.hours:
        _check_times(problem, problem.hours, meetups, users)


def has_weekly_rule(problem: Problem) -> bool:
    """Whether weekdays, hours that differ between them or a weekly cap limit any relationship."""
    is_capped = [
        each.weekly_cap is not None and each.weekly_cap < 7 * each.daily_cap
        for each in problem.resources
    ]
    return bool(problem.hours and problem.hours.varies_by_weekday) or any(
        any(is_capped[resource] for resource in relationship.resources)
        or relationship.weekdays != EVERY_WEEKDAY
        for relationship in problem.relationships
    )


def _is_list_of(length: int, items: object) -> bool:
    return isinstance(items, tuple | list) and len(items) == length


def _check_shape(problem: Problem, schedule: Schedule) -> None:
    lead_in, cycle = schedule.lead_in, schedule.cycle
    if type(lead_in) is not int or type(cycle) is not int or lead_in < 0 or cycle < 1:
        raise InvalidSchedule("the lead-in or the cycle has no sensible length")
    if lead_in + cycle > MOST_DAYS:
        raise InvalidSchedule("the plan is absurdly long")
    if not _is_list_of(len(problem.relationships), schedule.days):
        raise InvalidSchedule("the plan does not list every relationship once")
    for index, days in enumerate(schedule.days):
        if not isinstance(days, tuple | list) or not set(map(type, days)) <= {int}:
            raise InvalidSchedule("a relationship's days are not whole numbers", index)
        if any(earlier >= later for earlier, later in pairwise(days)):
            raise InvalidSchedule("a relationship's days are out of order", index)
        if days and (days[0] < 0 or days[-1] >= lead_in + cycle):
            raise InvalidSchedule("a meetup lies outside the plan", index)
        if not days or days[-1] < lead_in:
            raise InvalidSchedule("a relationship never meets in the cycle", index)
    if not problem.hours:
        return
    if not _is_list_of(len(schedule.days), schedule.times):
        raise InvalidSchedule("the plan has no times")
    for index, times in enumerate(schedule.times):
        if not _is_list_of(len(schedule.days[index]), times) or not all(
            type(start) is int and 0 <= start < MINUTES_PER_DAY for start in times
        ):
            raise InvalidSchedule("a meetup has no sensible time", index)


def _check_relationship(problem: Problem, days: Mapping[int, object], index: int) -> None:
    relationship = problem.relationships[index]
    for day in days:
        if day < relationship.resumes_on:
            raise InvalidSchedule("a relationship meets while paused", index, day)
        # A pin stands for something agreed, such as an anniversary, whatever the weekday.
        is_free = (problem.first_weekday + day) % 7 in relationship.weekdays
        if not is_free and day not in relationship.pinned_days:
            raise InvalidSchedule("a meetup is on a weekday that is not free", index, day)
        if day in relationship.blocked_days:
            raise InvalidSchedule("a meetup is on a blocked day", index, day)
    if missing := relationship.pinned_days.difference(days):
        raise InvalidSchedule("a pinned meetup is missing", index, min(missing))


def _check_caps(problem: Problem, number: int, taken: list[tuple[int, int, int]]) -> None:
    """`taken` has the day that each meetup counts on, its own day, and its relationship."""
    resource, weekday = problem.resources[number], problem.first_weekday
    daily = Counter(resource.used_days)
    weekly = Counter((weekday + day) // 7 for day in resource.used_days)
    for counts_on, day, index in sorted(taken):
        daily[counts_on] += 1
        if daily[counts_on] > resource.daily_cap:
            raise InvalidSchedule("someone has too many meetups on one day", index, day)
        if resource.weekly_cap is not None:
            weekly[week := (weekday + counts_on) // 7] += 1
            if weekly[week] > resource.weekly_cap:
                raise InvalidSchedule("someone is over their weekly cap", index, day)


def _check_times(problem: Problem, hours: Hours, meetups: _Meetups, users: list[list[int]]) -> None:
    spans = defaultdict(list)
    for index, starts in enumerate(meetups):
        for day, start in starts.items():
            is_known = hours.is_exact or day < hours.dated_days
            if start is None or (is_known and not hours.starts(index, day) >> start & 1):
                raise InvalidSchedule("a meetup is at a time that is not free", index, day)
            begins = hours.instant(day, start)
            spans[index].append((begins, begins + hours.minutes(index, day), index, day))
    for resource, own in enumerate(users):
        theirs = (span for index in own for span in spans[index])
        taking = (
            span for span in theirs if resource in problem.relationships[span[2]].takes(span[3])
        )
        for earlier, later in pairwise(sorted(taking)):
            if later[0] < earlier[1]:
                raise InvalidSchedule("someone has two meetups at once", *later[2:])
