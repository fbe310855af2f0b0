"""Groups whose wishes cannot all be met."""

from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

from polycal.group.values.busy import BusyTimes
from tests.groups import day, group_of, weekdays, with_person


def busy(offsets, opens=18, closes=22):
    """A calendar that is taken between those hours, in Berlin, on each of these days."""

    def instant(offset, hour):
        return datetime.combine(day(offset), time(hour), ZoneInfo("Europe/Berlin")).astimezone(UTC)

    intervals = tuple((instant(n, opens), instant(n, closes)) for n in sorted(offsets))
    return BusyTimes("calendar.ics", day(max(offsets)), intervals)


def over_asked():
    group = group_of("Ada Bo weekly", "Ada Cy weekly", "Ada Di weekly")
    return with_person(group, "Ada", weekly_cap=2)


def strangers():
    group = with_person(group_of("Ada Bo weekly", "Bo Cy weekly"), "Ada", weekdays=weekdays("Mon"))
    return with_person(group, "Bo", weekdays=weekdays("Tue Wed"))
