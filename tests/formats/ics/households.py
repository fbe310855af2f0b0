"""A household with a stay, a quorum and monthly days, and a calendar that expands its events."""

from datetime import UTC, datetime, time
from functools import cache
from zoneinfo import ZoneInfo

import icalendar
import recurring_ical_events

from polycal.group.edits import membership
from polycal.group.edits.history import advance
from polycal.group.model.timeline import Timeline
from polycal.group.planning.steps import Approach
from polycal.group.values.dates import DAY, DateRange
from tests.groups import ADA_BO, MONDAY, day, group_of, planned, weekdays, with_gathering, with_pair

GAME = ("Bo", "Cy", "Di")
BERLIN = ZoneInfo("Europe/Berlin")


@cache
def household(books="fourth Thursday of the month", steady=True):
    """Ada & Bo stay from each Friday to Sunday. Berlin's clocks change on day 83."""
    group = group_of("Ada Bo weekly", f"Cy Di {books}", steady=steady)
    stay = {"weekdays": weekdays("Fri"), "start": time(18), "minutes": 46 * 60}
    group = with_pair(group, *ADA_BO, **stay, shares=("Baby",))
    return planned(with_gathering(group, *GAME, weekdays=weekdays("Tue"), at_least=2, title="Game"))


def calmly(group, today=MONDAY):
    return planned(advance(group, today), today, Approach.CALM)


def away(group, person, first, last, today=MONDAY):
    days = DateRange(day(first), day(last))
    return calmly(membership.add_time_away(group, person, days), today)


def shown(events, first, last):
    """What a calendar with these events shows on those days: starts, ends and who is missing."""
    calendar = icalendar.Calendar()
    calendar.subcomponents += events
    since, until = (datetime.combine(day(n), time(), BERLIN) for n in (first, last + 1))
    return sorted(
        (_utc(each.start), _utc(each.end), each.get("DESCRIPTION", "").partition("without ")[2])
        for each in recurring_ical_events.of(calendar).between(since, until)
    )


def in_plan(group, first, last, person=None, all_day=False):
    timeline, found = Timeline(group), []
    for meetup in timeline.between(day(first - 14), day(last)):
        each = timeline.appointment(meetup.key, meetup.day)
        if each.end.date() >= day(first) and person in (None, *(p.id for p in each.people)):
            span = (meetup.day, each.end.date() + DAY) if all_day else (each.start, each.end)
            found.append((*map(_utc, span), " and ".join(p.name for p in each.absent)))
    return sorted(found)


def events_in(text):
    return icalendar.Calendar.from_ical(text).events


def _utc(moment):
    return moment.astimezone(UTC) if isinstance(moment, datetime) else moment
