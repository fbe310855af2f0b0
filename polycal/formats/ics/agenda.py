"""A person's next meetups as plain text, to paste into a chat."""

from collections.abc import Iterator
from datetime import date, datetime
from itertools import islice
from operator import attrgetter
from zoneinfo import ZoneInfo

from polycal.formats.ics.checklist import PLAIN
from polycal.group.model.group import Group
from polycal.group.model.timeline import Timeline
from polycal.group.values.dates import DAY
from polycal.group.values.people import RelationshipKey
from polycal.language import listed, tr

_MOST_MEETUPS = 10
# Someone may be missing from every meetup of a gathering.
_MOST_TRIED = 100


def agenda_text(group: Group, person_id: str, today: date) -> str:
    """Times are on the person's own clock."""
    person, timeline = group.person[person_id], Timeline(group)
    coming = {
        (day, relationship.key)
        for relationship in group.relationships_of[person_id]
        for day in islice(_attended(group, person_id, relationship.key, today), _MOST_MEETUPS)
    }
    coming |= {(day, key) for key, day in group.one_off_at if day >= today and person_id in key}
    appointments = sorted((timeline.appointment(k, d) for d, k in coming), key=attrgetter("start"))
    name, lines = person.name, []
    for appointment in appointments[:_MOST_MEETUPS]:
        line = tr("{when}, with {names}")
        if appointment.title:
            line = tr("{when}, {title} with {names}")
        line = line.format(
            when=when_text(appointment.start, appointment.end, ZoneInfo(group.zone_of(person))),
            title=appointment.title,
            names=listed([other.name for other in appointment.people if other is not person]),
        )
        if absent := [other.name for other in appointment.absent]:
            line = tr("{names}, without {absent}").format(names=line, absent=listed(absent))
        lines.append(f"• {line} ({appointment.place})" if appointment.place else f"• {line}")
    title = tr("{name}’s next meetups:") if lines else tr("{name} has no meetups planned.")
    return "\n".join(" ".join(line.split()) for line in [title.format(name=name), *lines])


def when_text(start: datetime, end: datetime, zone: ZoneInfo) -> str:
    """On that zone's clock. Only a stay says when it ends."""
    first, last = (
        f"{PLAIN.day(moment.date())}, {moment:%H:%M}"
        for moment in (start.astimezone(zone), end.astimezone(zone))
    )
    return tr("{first} until {last}").format(first=first, last=last) if end - start > DAY else first


def _attended(group: Group, person_id: str, key: RelationshipKey, first: date) -> Iterator[date]:
    days = islice(group.dated_plan.dates_from(key, first), _MOST_TRIED)
    return (day for day in days if person_id not in group.absent(key, day))
