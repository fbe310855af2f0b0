"""Whether a delay could be less: impossible, or only not found."""

from fractions import Fraction

from polycal.group.planning.verdict.account import Account
from polycal.group.planning.verdict.openings import open_days, unavoidable_days
from polycal.group.planning.verdict.reasons import Why, is_regular, reasons_for
from polycal.group.planning.verdict.room import Limit, is_over_asked, needed_in, room_of
from polycal.group.planning.verdict.waits import Delay, ShortWeek, Wait
from polycal.group.values.dates import DAY
from polycal.language import tr
from polycal.scheduling.problem import Method, Pace


def outlook(account: Account, delay: Delay) -> str:
    """A sentence to follow the one about the delay. Empty if the user chose it, or a slot did."""
    if account.courses[delay.key].is_steady:
        return ""
    whys = {reason.why for reason in reasons_for(account, delay)}
    if whys & {Why.SKIPPED, Why.MOVED}:
        return ""
    proof = _of_wait(account, delay) if isinstance(delay, Wait) else _of_week(account, delay)
    if proof:
        return proof
    dated_until, regular = account.plan.dated_until, is_regular(account, delay)
    if dated_until and delay.until >= dated_until and not regular:
        return tr("Those weeks get a closer look as they come near.")
    if Why.FIXED_DAYS in whys:
        return tr("Re-planning from scratch may help.")
    if _is_partly_unavoidable(account, delay, regular):
        return tr("Meeting every wish is impossible, but a fairer plan may exist.")
    return not_found(account)


def not_found(account: Account) -> str:
    if account.group.options.method is Method.DEADLINE:
        return tr("A fairer plan may exist: “Deadline-Driven Only” does not look for one.")
    return tr("A fairer plan may exist.")


def _of_wait(account: Account, wait: Wait) -> str:
    plan, ahead = account.plan, account.ahead
    heat = account.heat_of(wait)
    if is_regular(account, wait) and plan.optimal and heat == plan.peak_heat:
        return tr("No plan can do better for the most overdue.")
    if wait.until == account.first:
        return tr("They cannot meet sooner.")
    if account.is_unavoidable(wait):
        return tr("As things stand, no plan can shorten that wait.")
    if account.is_ahead(wait) and ahead.optimal and heat == ahead.peak_heat:
        return tr("No plan can do better for the most overdue.")
    return ""


def _of_week(account: Account, week: ShortWeek) -> str:
    group, wished = account.group, account.courses[week.key].per_week
    if is_regular(account, week):
        rooms = (room_of(group, person) for person in needed_in(group, week.key))
        # Stays could be fewer, so what they take proves nothing.
        most = [room.meetups for room in rooms if room.limit is not Limit.STAYS]
        if min([len(group.availability.usual_weekdays(week.key)), *most]) < wished:
            return tr("Meeting {n} times a week is impossible.").format(n=wished)
    days = open_days(group, week.key, week.late_from, week.until + DAY)
    met = account.timeline.meeting_dates(week.key, week.late_from, week.until)
    if len({*days, *met}) < wished:
        return tr("Meeting {n} times that week is impossible.").format(n=wished)
    return ""


def _is_partly_unavoidable(account: Account, delay: Delay, regular: bool) -> bool:
    group, course = account.group, account.courses[delay.key]
    if isinstance(delay, Wait) and unavoidable_days(group, delay, account.first) > course.on_time:
        return True
    if regular and any(is_over_asked(group, person) for person in delay.key):
        return group.options.pace is Pace.WISHED
    # "So many a week" on few weekdays can be on time above 100%.
    on_time = (each.on_time * each.relationship.rhythm.rate for each in account.courses.values())
    return regular and not course.per_week and account.plan.bound.heat > max(Fraction(1), *on_time)
