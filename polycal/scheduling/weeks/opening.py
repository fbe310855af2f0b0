"""A first timetable: the earlier plan and the cycle, less whatever the dates rule out."""

from itertools import pairwise

from polycal.scheduling.masks import between, days_in, mask_of
from polycal.scheduling.problem import DAYS_AHEAD, RELIED_DAYS
from polycal.scheduling.tuning.weeks import WEEKS
from polycal.scheduling.weeks.displacement import book_in_place, book_nearby
from polycal.scheduling.weeks.exceptions import Exceptions
from polycal.scheduling.weeks.promises import Earlier
from polycal.scheduling.weeks.timetable import Timetable


def fill(table: Timetable, earlier: Earlier | None, moves_displaced: bool) -> None:
    """Book the pins, the earlier plan and the cycle, and perhaps days near those that are lost."""
    horizon = table.horizon
    # Of two that want one day, the faster relationship has more to lose.
    order = sorted(horizon.relationships, key=horizon.rates.__getitem__, reverse=True)
    _book(table, order, horizon.pins)
    planned, wanted = _keep_fixed_days(table, earlier, order) if earlier else ([], table.in_cycle)
    steady = Exceptions(table, earlier)
    order = sorted(horizon.flexible, key=horizon.rates.__getitem__, reverse=True)
    steady.book_unchanged()
    if earlier:
        _book(table, order, planned)
    steady.book_displaced()
    if earlier and earlier.relied_days:
        _protect(table, earlier, planned)
    # Nobody relies on the cycle's starts yet, so here the faster relationship has first choice.
    for each in order:
        table.bookings.book(each, wanted[each] & table.open_days(each))
    for each in order if moves_displaced else ():
        gap, if_need_be = table.due_gaps[each], horizon.problem.relationships[each].if_need_be
        for day in days_in(wanted[each] & ~table.days[each]):
            reach = table.open_days(each) & between(day - gap, day + gap + 1)
            book_nearby(table.bookings, (each, day), reach, if_need_be)


def _book(table: Timetable, order: list[int], days: list[int]) -> None:
    meetups = ((each, day) for each in order for day in days_in(days[each] & table.open_days(each)))
    book_in_place(table.bookings, meetups)


def _keep_fixed_days(
    table: Timetable, earlier: Earlier, order: list[int]
) -> tuple[list[int], list[int]]:
    """Book them; return the earlier days that are to stay, and those with the cycle's after."""
    horizon, promises = table.horizon, table.promises
    fixed = between(0, horizon.today + earlier.fixed_days)
    planned, wanted = [], []
    for each in horizon.relationships:
        before = horizon.mask_of(earlier.schedule.days_before(each, horizon.end - horizon.today))
        kept = fixed if each in earlier.changed else _kept_days(table, earlier, each)
        planned.append(before & kept)
        wanted.append(before & kept | table.in_cycle[each] & ~kept)
        _prefer_times(table, earlier, each, before & kept)
    _book(table, order, [days & fixed for days in planned])
    for each in horizon.relationships:
        promises.firm[each] |= table.days[each] & fixed
        if table.times:
            for day in days_in(table.days[each] & fixed):
                table.times.lock((each, day))
    if not earlier.relied_days:
        promises.closed = [fixed] * len(planned)
    return planned, wanted


def _keeps_its_cycle(table: Timetable, earlier: Earlier, relationship: int) -> bool:
    schedule, usual = earlier.schedule, table.usual
    end = table.horizon.today + schedule.lead_in + max(schedule.cycle, usual.length)
    days = schedule.days_before(relationship, end - table.horizon.today)
    differences = mask_of(days) << table.horizon.today ^ usual.unrolled(relationship, end)
    return not differences >> table.horizon.today + schedule.lead_in


def _kept_days(table: Timetable, earlier: Earlier, relationship: int) -> int:
    """The days on which the earlier plan counts for more than the cycle."""
    today, lead_in = table.horizon.today, earlier.schedule.lead_in
    if _keeps_its_cycle(table, earlier, relationship):
        return -1
    relied_days = earlier.relied_days or max(DAYS_AHEAD, earlier.fixed_days)
    return between(0, today + max(relied_days, min(lead_in, table.horizon.dated_days)))


def _prefer_times(table: Timetable, earlier: Earlier, relationship: int, days: int) -> None:
    """Prefer the starts that those days had."""
    today = table.horizon.today
    for day, start in earlier.schedule.times_before(
        relationship, days.bit_length() - today
    ).items():
        if table.times and days >> today + day & 1:
            table.times.prefer((relationship, today + day), start, is_relied_on=True)


def _protect(table: Timetable, earlier: Earlier, all_planned: list[int]) -> None:
    horizon, promises = table.horizon, table.promises
    promises.fixed_until = horizon.today + earlier.fixed_days
    promises.relied_until = horizon.today + earlier.relied_days
    near = between(0, horizon.today + RELIED_DAYS)
    for each in horizon.flexible:
        planned = all_planned[each]
        promises.planned[each] = planned & table.days[each]
        # With every rate as it was, only a changed limit can have given it other days in the cycle.
        has_new_cycle = not earlier.changed and not _keeps_its_cycle(table, earlier, each)
        if each in earlier.changed or has_new_cycle:
            promises.renewed.add(each)
        elif planned & ~table.days[each]:
            promises.is_any_hit = True
        else:
            promises.protected[each] = planned & near
        if each not in earlier.changed:
            _keep_gaps_beside_pins(table, each, planned)
        if not _falls_overdue_while_fixed(table, each):
            promises.closed[each] |= between(0, promises.fixed_until)
    protected = sum(days.bit_count() for days in promises.protected)
    promises.most_moves = int(WEEKS.most_moved * protected)


def _keep_gaps_beside_pins(table: Timetable, relationship: int, planned: int) -> None:
    """Someone who moves a meetup leaves its odd gaps on purpose, short of a whole one missed."""
    pins, promises = table.horizon.pins[relationship], table.promises
    due = table.due_gaps[relationship]
    for earlier, later in pairwise(days_in(planned) if pins else ()):
        ends = 1 << earlier | 1 << later
        is_odd = due < later - earlier < 2 * due or 2 * (later - earlier) < due
        if is_odd and ends & pins and not ends & ~table.days[relationship]:
            promises.firm[relationship] |= ends
            promises.closed[relationship] |= between(earlier + 1, later)


def _falls_overdue_while_fixed(table: Timetable, relationship: int) -> bool:
    """Whether it would run late even if it met on its first possible day after the fixed ones."""
    until, horizon = table.promises.fixed_until, table.horizon
    later = horizon.possible[relationship] & -1 << until | 1 << horizon.end
    days = days_in(table.days[relationship] & between(0, until) | later & -later)
    gaps = pairwise([horizon.last_met[relationship], *days])
    return any(end - start > table.due_gaps[relationship] for start, end in gaps)
