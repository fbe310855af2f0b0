"""Groups whose wishes are hard to meet."""

from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

from polycal.group.planning.steps import Approach, Request, adopt, best_plan
from polycal.group.values.busy import BusyTimes
from polycal.group.values.dates import DateRange
from tests.groups import ADA_BO, ADA_CY, MONDAY, day, group_of, weekdays, with_pair, with_person


def roughly_planned(group, work=3_000):
    """What is said of a plan must be true however little work went into it."""
    return adopt(group, best_plan(Request(group, MONDAY, Approach.FRESH, work=work)))


def busy(offsets, opens=18, closes=22):
    """A calendar that is taken between those hours, in Berlin, on each of these days."""

    def instant(offset, hour):
        return datetime.combine(day(offset), time(hour), ZoneInfo("Europe/Berlin")).astimezone(UTC)

    intervals = tuple((instant(n, opens), instant(n, closes)) for n in sorted(offsets))
    return BusyTimes("calendar.ics", day(max(offsets)), intervals)


def over_asked():
    group = group_of("Ada Bo weekly", "Ada Cy weekly", "Ada Di weekly")
    return with_person(group, "Ada", weekly_cap=2)


def weekenders(*others):
    """Their heat reaches 150% every Saturday, and no plan could meet their wish better."""
    group = group_of("Ada Bo twice a week", *others)
    return with_pair(group, *ADA_BO, weekdays=weekdays("Sat Sun"), last_met=day(-1))


def night_into_morning():
    group = group_of("Ada Bo weekly", "Ada Cy weekly")
    group = with_pair(group, *ADA_BO, title="Overnight", minutes=1020, weekdays=weekdays("Sat"))
    return with_pair(group, *ADA_CY, title="Brunch", start=time(10), weekdays=weekdays("Sun"))


def on_mondays(away=(), **options):
    """Steady, with Bo away on those days."""
    group = with_pair(group_of("Ada Bo weekly", steady=True, **options), *ADA_BO, last_met=day(-7))
    trips = tuple(DateRange(day(n), day(n)) for n in away)
    return roughly_planned(with_person(group, "Bo", away=trips))


def strangers():
    group = with_person(group_of("Ada Bo weekly", "Bo Cy weekly"), "Ada", weekdays=weekdays("Mon"))
    return with_person(group, "Bo", weekdays=weekdays("Tue Wed"))
