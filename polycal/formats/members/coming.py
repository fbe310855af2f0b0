"""One person's coming meetups, as they may be shown to that person."""

from datetime import date, datetime
from typing import NamedTuple

from polycal.group.model.timeline import Timeline
from polycal.group.values.clock import clock_in
from polycal.group.values.dates import DAY, DateRange
from polycal.group.values.meetups import Status
from polycal.group.values.people import Person

# A day in one zone can be two days off in another.
_MARGIN = 2 * DAY


class ComingMeetup(NamedTuple):
    # On the person's own clock. The end may be on a later day.
    start: datetime
    end: datetime
    title: str = ""
    others: tuple[Person, ...] = ()
    place: str = ""
    absent: tuple[Person, ...] = ()


def coming_meetups(
    timeline: Timeline, person: Person, days: DateRange, discreet: bool
) -> list[ComingMeetup]:
    """Those that touch these days. If `discreet`, nothing but their times."""
    zone, found = clock_in(timeline.group.zone_of(person)).zone, []
    first = days.first - _MARGIN - DAY * timeline.group.longest_meetup_days
    # A stay joins the history when its first day is over.
    meetups = [
        timeline.appointment(each.key, each.day)
        for each in timeline.between(first, days.last + _MARGIN)
        if each.status is Status.PLANNED
        or (each.status is not Status.MISSED and each.setting and each.setting.is_stay)
    ]
    for meetup in sorted(meetups, key=lambda each: each.start):
        others = tuple(each for each in meetup.people if each.id != person.id)
        start, end = meetup.start.astimezone(zone), meetup.end.astimezone(zone)
        is_within = start.date() <= days.last and last_day(end) >= days.first
        if is_within and len(others) < len(meetup.people):
            details = () if discreet else (meetup.title, others, meetup.place, meetup.absent)
            found.append(ComingMeetup(start, end, *details))
    return found


def last_day(end: datetime) -> date:
    """A meetup that ends at midnight belongs to the day before."""
    return end.date() if end.hour or end.minute else end.date() - DAY
